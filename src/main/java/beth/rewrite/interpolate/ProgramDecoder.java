package beth.rewrite.interpolate;

import beth.logic.Formula;
import beth.logic.Formulas;
import beth.logic.Item;
import beth.logic.Normalizer;
import beth.logic.Operation;
import beth.logic.Query;
import beth.logic.Row;
import beth.logic.Term;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.sql.Algebra;
import beth.sql.Binding;
import beth.sql.Column;
import beth.sql.Datum;
import beth.sql.Identifier;
import beth.sql.Plan;
import beth.sql.Routine;
import beth.sql.Scalar;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a program over encoded relations as a plan. NULL sorts first, as its literal does. */
final class ProgramDecoder {
  private final Map<Term, SetEncoding.Input> sets = new HashMap<>();
  private final Map<Term, Scalar> columns = new HashMap<>();

  private ProgramDecoder() {}

  /**
   * A plan with the program's rows, each once, in columns like the given ones.
   *
   * @throws UnsupportedSql if the program has no counterpart in SQL
   */
  static Plan plan(
      Expr program,
      Task task,
      Map<String, SetEncoding.Input> inputs,
      List<Column> outputs,
      Deadline deadline) {
    ProgramDecoder decoder = new ProgramDecoder();
    Map<String, List<Term>> leaves = new HashMap<>();
    inputs.forEach(
        (name, input) -> {
          leaves.put(name, new Row(name, task.specification().typeOf(name)).leaves());
          decoder.sets.put(Objects.requireNonNull(leaves.get(name)).get(0), input);
        });
    Query query =
        new Normalizer(name -> Objects.requireNonNull(leaves.get(name)), deadline).query(program);
    List<String> order = ((Type.RecordType) task.target().type().element()).labels();
    return decoder.union(
        query, SetEncoding.labels(outputs).stream().map(order::indexOf).toList(), outputs);
  }

  private Plan union(Query query, List<Integer> leaves, List<Column> outputs) {
    List<Plan> parts = new ArrayList<>();
    for (Query.Block block : query.blocks()) {
      Plan rows = rows(block.generators(), block.condition(), Set.of());
      Set<Term> known = present(block.condition(), Set.of());
      parts.add(
          new Plan.Project(
              rows,
              IntStream.range(0, outputs.size())
                  .mapToObj(
                      i ->
                          Binding.of(
                              outputs.get(i).name(),
                              value(block.head().get(leaves.get(i)), outputs.get(i).type(), known)))
                  .toList()));
    }
    if (parts.isEmpty()) {
      return new Plan.Project(
          new Plan.Filter(Plan.Values.ONE_ROW, Scalar.Literal.FALSE),
          outputs.stream()
              .map(
                  column ->
                      Binding.of(
                          column.name(), new Scalar.Literal(Datum.Null.VALUE, column.type())))
              .toList());
    }
    return parts.stream()
        .skip(1)
        .reduce(
            parts.size() == 1 ? new Plan.Distinct(parts.get(0)) : parts.get(0),
            (a, b) ->
                new Plan.SetOperation(
                    Plan.SetOperator.UNION,
                    false,
                    a,
                    b,
                    outputs.stream().map(column -> column.fresh().orNull()).toList()));
  }

  private Plan rows(List<Query.Generator> generators, Formula condition, Set<Term> known) {
    Plan from =
        generators.stream()
            .map(this::scan)
            .reduce((a, b) -> new Plan.Join(Plan.JoinKind.INNER, a, b, Scalar.Literal.TRUE))
            .orElse(Plan.Values.ONE_ROW);
    return Algebra.filter(from, condition(condition, known));
  }

  private Plan scan(Query.Generator generator) {
    SetEncoding.Input input = sets.get(generator.set());
    if (input == null) {
      throw new UnsupportedSql("the program ranges over a nested set");
    }
    Plan scan = Plan.Scan.of(input.relation());
    List<String> labels = ((Type.RecordType) generator.row().type()).labels();
    for (int i = 0; i < labels.size(); i++) {
      columns.put(
          generator.row().leaves().get(i),
          scan.columns().get(Objects.requireNonNull(input.fields().get(labels.get(i)))).ref());
    }
    return scan;
  }

  private static boolean isNull(Item item) {
    return item instanceof Term.Constant c
        && (c.value().equals(SetEncoding.NULL_NUMBER) || c.value().equals(SetEncoding.NULL_STRING));
  }

  /** The terms that are not NULL where a formula holds, besides some known ones. */
  private static Set<Term> present(Formula formula, Set<Term> known) {
    Set<Term> all = new HashSet<>(known);
    for (Formula part : formula.parts(true)) {
      if (part instanceof Formula.Equality test
          && !test.positive()
          && (isNull(test.left()) || isNull(test.right()))) {
        all.add(isNull(test.left()) ? test.right() : test.left());
      }
    }
    return all;
  }

  private Scalar condition(Formula formula, Set<Term> known) {
    if (formula instanceof Formula.Junction junction) {
      Set<Term> inner = present(junction.conjunctive() ? formula : Formulas.not(formula), known);
      List<Scalar> parts = junction.parts().stream().map(part -> condition(part, inner)).toList();
      return junction.conjunctive() ? Algebra.and(parts) : Algebra.or(parts);
    } else if (formula instanceof Formula.Equality test) {
      return compare(
          test.positive() ? Scalar.Comparator.EQUAL : Scalar.Comparator.NOT_EQUAL,
          test.left(),
          test.right(),
          known);
    } else if (formula instanceof Formula.Order test) {
      return compare(
          test.strict() ? Scalar.Comparator.LESS : Scalar.Comparator.AT_MOST,
          unranked(test.low()),
          unranked(test.high()),
          known);
    } else if (formula instanceof Formula.Membership test) {
      Row row = Row.memberOf("member", test.set());
      Formula some =
          new Formula.Quantified(
              true,
              row,
              test.set(),
              Formulas.junction(
                  true,
                  IntStream.range(0, test.element().size())
                      .mapToObj(
                          i -> Formulas.equality(true, row.leaves().get(i), test.element().get(i)))
                      .toList()));
      return test.positive() ? condition(some, known) : new Scalar.Not(condition(some, known));
    }
    boolean existential = ((Formula.Quantified) formula).existential();
    List<Query.Generator> generators = new ArrayList<>();
    Formula body = existential ? formula : Formulas.not(formula);
    while (body instanceof Formula.Quantified bound && bound.existential()) {
      generators.add(new Query.Generator(bound.row(), bound.set()));
      body = bound.body();
    }
    Scalar some = new Scalar.Exists(rows(generators, body, known));
    return existential ? some : new Scalar.Not(some);
  }

  private static Term unranked(Term term) {
    return term instanceof Term.Compound call
            && call.operation() instanceof Operation.Call f
            && f.function().name().matches("rank\\d*")
        ? call.arguments().get(0)
        : term;
  }

  private Scalar compare(Scalar.Comparator comparator, Term left, Term right, Set<Term> known) {
    SqlType type =
        Stream.of(left, right)
            .filter(columns::containsKey)
            .map(term -> value(term, SqlType.NUMERIC, known).type())
            .findFirst()
            .orElse(SqlType.NUMERIC);
    Scalar a = value(left, type, known);
    Scalar b = value(right, type, known);
    boolean equality =
        comparator == Scalar.Comparator.EQUAL || comparator == Scalar.Comparator.NOT_EQUAL;
    if (equality && (isNull(left) || isNull(right))) {
      Scalar test = new Scalar.IsNull(isNull(left) ? b : a);
      return comparator == Scalar.Comparator.EQUAL ? test : new Scalar.Not(test);
    }
    boolean first = a.nullable() && !known.contains(left);
    boolean second = b.nullable() && !known.contains(right);
    if (equality) {
      boolean equal = comparator == Scalar.Comparator.EQUAL;
      return oriented(
          (equal ? first && second : first || second)
              ? (equal ? Scalar.Comparator.NOT_DISTINCT : Scalar.Comparator.DISTINCT)
              : comparator,
          a,
          b);
    }
    Scalar below =
        Algebra.and(
            List.of(
                first ? new Scalar.IsNull(a) : Scalar.Literal.FALSE,
                second && comparator == Scalar.Comparator.LESS
                    ? new Scalar.Not(new Scalar.IsNull(b))
                    : Scalar.Literal.TRUE));
    return Algebra.or(List.of(oriented(comparator, a, b), below));
  }

  private static Scalar oriented(Scalar.Comparator comparator, Scalar a, Scalar b) {
    return a instanceof Scalar.Literal
        ? new Scalar.Comparison(comparator.mirrored(), b, a)
        : new Scalar.Comparison(comparator, a, b);
  }

  /** A value, in which a literal has the given type. */
  private Scalar value(Item item, SqlType type, Set<Term> known) {
    if (item instanceof Term.Variable variable) {
      return Objects.requireNonNull(columns.get(variable));
    } else if (isNull(item) || item instanceof Term.Default) {
      return new Scalar.Literal(Datum.Null.VALUE, type);
    } else if (item instanceof Term.Constant constant) {
      return literal(constant.value(), type);
    } else if (item instanceof Item.Choice choice) {
      return new Scalar.Case(
          List.of(
              new Scalar.When(
                  condition(choice.condition(), known),
                  value(choice.yes(), type, present(choice.condition(), known)))),
          value(choice.no(), type, present(Formulas.not(choice.condition()), known)),
          type);
    } else if (item instanceof Item.Only only) {
      return new Scalar.Subquery(
          union(
              only.set(),
              List.of(only.leaf()),
              List.of(new Column(Identifier.of("value"), type, true))));
    } else if (item instanceof Term.Compound compound
        && !(compound.operation() instanceof Operation.Call)) {
      List<Scalar> operands =
          compound.arguments().stream()
              .map(argument -> value(argument, SqlType.NUMERIC, known))
              .toList();
      return compound.operation() instanceof Operation.Sum sum
          ? sum(sum, operands)
          : infix("*", operands.get(0), operands.get(1));
    }
    throw new UnsupportedSql("the program calls a function");
  }

  private static Scalar sum(Operation.Sum sum, List<Scalar> operands) {
    Scalar total = null;
    for (int sign : new int[] {1, -1}) {
      for (int i = 0; i <= operands.size(); i++) {
        BigDecimal coefficient = i < operands.size() ? sum.coefficients().get(i) : sum.constant();
        if (coefficient.signum() == sign) {
          Scalar factor = literal(Value.number(coefficient.abs()), SqlType.NUMERIC);
          Scalar part =
              i == operands.size()
                  ? factor
                  : coefficient.abs().compareTo(BigDecimal.ONE) == 0
                      ? operands.get(i)
                      : infix("*", factor, operands.get(i));
          total =
              total == null && sign > 0
                  ? part
                  : infix(sign > 0 ? "+" : "-", total == null ? Scalar.Literal.of(0) : total, part);
        }
      }
    }
    return total == null ? Scalar.Literal.of(0) : total;
  }

  private static Scalar infix(String operator, Scalar a, Scalar b) {
    return new Scalar.Call(
        Routine.of(operator, Routine.Notation.INFIX, Routine.Nulls.EXACTLY_FROM_ARGUMENTS),
        List.of(a, b),
        a.type());
  }

  private static Scalar literal(Value value, SqlType type) {
    if (value instanceof Value.Text text) {
      return new Scalar.Literal(new Datum.Text(text.text()), type.isString() ? type : SqlType.TEXT);
    }
    BigDecimal number = value.decimal();
    return switch (type.kind()) {
      case BOOLEAN -> number.signum() == 0 ? Scalar.Literal.FALSE : Scalar.Literal.TRUE;
      case ENUM ->
          new Scalar.Literal(
              new Datum.Text(
                  type.labels().get(Math.floorMod(number.intValue(), type.labels().size()))),
              type);
      case FLOAT -> new Scalar.Literal(new Datum.Real(number.doubleValue()), type);
      case DATE, TIME, TIMESTAMP, TIMESTAMPTZ -> new Scalar.Literal(new Datum.Exact(number), type);
      default ->
          new Scalar.Literal(
              new Datum.Exact(number),
              value instanceof Value.Int && number.abs().longValue() < Integer.MAX_VALUE
                  ? SqlType.INTEGER
                  : SqlType.NUMERIC);
    };
  }
}
