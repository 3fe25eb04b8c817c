package beth.sql.rewrite.print;

import static beth.sql.rewrite.print.Clause.Junction.FALSE;
import static beth.sql.rewrite.print.Clause.Junction.TRUE;

import beth.logic.Formula;
import beth.logic.Formulas;
import beth.logic.Item;
import beth.logic.Normalizer;
import beth.logic.Query;
import beth.logic.Row;
import beth.logic.Term;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Type.RecordType;
import beth.nrc.Value;
import beth.sql.rewrite.encode.Codec;
import beth.sql.rewrite.encode.Line;
import beth.sql.rewrite.encode.Part;
import beth.sql.rewrite.encode.Translation;
import beth.sql.rewrite.plan.Attribute;
import beth.sql.rewrite.plan.Relation;
import beth.sql.rewrite.print.Clause.NullTest;
import beth.sql.rewrite.print.Clause.Operator;
import beth.sql.rewrite.print.Operand.Alias;
import beth.sql.rewrite.print.Operand.Column;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Turns a program over codes into SELECTs over values. It assumes nothing about where NULLs can be:
 * equality becomes the null-safe sort, and order puts NULL first, as its code does.
 */
final class Decoder {
  /** The aliases in scope, and the column that each variable stands for. */
  private record Scope(List<Alias> aliases, Map<Term, Column> columns) {}

  private final Translation translation;
  private final Map<String, List<Term>> sets = new HashMap<>();
  private final Map<Term, Relation> relations = new HashMap<>();

  Decoder(Translation translation) {
    this.translation = translation;
    for (Relation input : translation.inputs()) {
      String name = input.name().text();
      Row set = new Row(name, translation.task().specification().typeOf(name));
      sets.put(name, set.leaves());
      relations.put(set.leaves().get(0), input);
    }
  }

  /** The SELECTs for one part of the query, with NULL in the columns that it lacks. */
  List<Select> selects(Expr program, Part part, Deadline deadline) {
    Query query =
        new Normalizer(name -> Objects.requireNonNull(sets.get(name)), deadline).query(program);
    List<Attribute> columns = translation.report().plan().columns();
    List<String> labels = Translation.labels(columns);
    RecordType type = (RecordType) query.type().element();
    List<Select> selects = new ArrayList<>();
    for (Query.Block block : query.blocks()) {
      Scope scope = new Scope(List.of(), Map.of());
      for (Query.Generator generator : block.generators()) {
        scope = bind(generator.row(), generator.set(), scope);
      }
      List<Operand> head = new ArrayList<>();
      for (int i = 0; i < columns.size(); i++) {
        head.add(
            part.positions().contains(i)
                ? output(block.head().get(type.firstLeaf(labels.get(i))), columns.get(i), scope)
                : new Operand.Null());
      }
      selects.add(new Select(head, scope.aliases(), List.of(), clause(block.condition(), scope)));
    }
    return selects;
  }

  private Scope bind(Row row, Term set, Scope outer) {
    Relation relation = relations.get(set);
    if (relation == null) {
      throw noSql();
    }
    int number = (int) outer.aliases().stream().filter(a -> a.relation() == relation).count();
    Alias alias = new Alias(relation, number);
    Scope scope = new Scope(new ArrayList<>(outer.aliases()), new HashMap<>(outer.columns()));
    scope.aliases().add(alias);
    List<String> labels = Translation.labels(relation.columns());
    for (int i = 0; i < labels.size(); i++) {
      Attribute column = relation.columns().get(i);
      Term leaf = row.leaves().get(((RecordType) row.type()).firstLeaf(labels.get(i)));
      scope
          .columns()
          .put(leaf, new Column(alias, column, translation.isNullable(relation, column)));
    }
    return scope;
  }

  /** The program is right, so it never outputs a code that is foreign to the column. */
  private Operand output(Item item, Attribute target, Scope scope) {
    if (item instanceof Item.Choice choice) {
      return new Operand.Case(
          clause(choice.condition(), scope),
          output(choice.yes(), target, scope),
          output(choice.no(), target, scope));
    } else if (item instanceof Term.Constant constant) {
      return translation
          .codec(target.domain())
          .decode(constant.value())
          .<Operand>map(datum -> new Operand.Literal(datum, target.domain()))
          .orElse(new Operand.Null());
    }
    Column column = column(item, scope);
    return none(column).equals(translation.codec(target.domain()).none())
        ? column
        : new Operand.Null();
  }

  private static Column column(Item item, Scope scope) {
    Column column = item instanceof Term term ? scope.columns().get(term) : null;
    if (column == null) {
      throw noSql();
    }
    return column;
  }

  private static LimitExceeded noSql() {
    return new LimitExceeded("a rewriting exists, but the one found uses get and has no SQL form");
  }

  private Codec codec(Column column) {
    return translation.codec(column.attribute().domain());
  }

  private Value none(Column column) {
    return codec(column).none();
  }

  private Clause clause(Formula formula, Scope scope) {
    if (formula instanceof Formula.Junction f) {
      return Clause.junction(
          f.conjunctive(), f.parts().stream().map(p -> clause(p, scope)).toList());
    } else if (formula instanceof Formula.Equality f) {
      Clause equal = equality(f.left(), f.right(), scope);
      return f.positive() ? equal : equal.negated();
    } else if (formula instanceof Formula.Order f) {
      return order(f, scope);
    } else if (formula instanceof Formula.Membership f) {
      Row row = Row.memberOf("member", f.set());
      List<Formula> equations = new ArrayList<>();
      for (int i = 0; i < f.element().size(); i++) {
        equations.add(Formulas.equality(true, row.leaves().get(i), f.element().get(i)));
      }
      return exists(f.positive(), row, f.set(), Formulas.junction(true, equations), scope);
    }
    Formula.Quantified f = (Formula.Quantified) formula;
    Formula body = f.existential() ? f.body() : Formulas.not(f.body());
    return exists(f.existential(), f.row(), f.set(), body, scope);
  }

  private Clause exists(boolean positive, Row row, Term set, Formula body, Scope outer) {
    Scope scope = bind(row, set, outer);
    Alias alias = scope.aliases().get(outer.aliases().size());
    return Clause.exists(positive, List.of(alias), clause(body, scope));
  }

  private Clause equality(Term left, Term right, Scope scope) {
    if (left.equals(right) || (left instanceof Term.Constant && right instanceof Term.Constant)) {
      return left.equals(right) ? TRUE : FALSE;
    } else if (left instanceof Term.Constant) {
      return equality(/* left= */ right, /* right= */ left, scope);
    }
    Column column = column(left, scope);
    if (!(right instanceof Term.Constant constant)) {
      Column other = column(right, scope);
      return none(column).equals(none(other))
          ? Clause.compare(column, Operator.SAME, other)
          : FALSE;
    } else if (constant.value().equals(none(column))) {
      return new NullTest(column, true);
    }
    return codec(column)
        .decode(constant.value())
        .map(
            d ->
                Clause.compare(
                    column, Operator.EQUAL, new Operand.Literal(d, column.attribute().domain())))
        .orElse(FALSE);
  }

  private Clause order(Formula.Order order, Scope scope) {
    BigInteger low = order.low().number();
    BigInteger high = order.high().number();
    BigInteger step = order.strict() ? BigInteger.ONE : BigInteger.ZERO;
    if (low != null && high != null) {
      return low.add(step).compareTo(high) <= 0 ? TRUE : FALSE;
    } else if (low != null) {
      return atLeast(column(order.high(), scope), low.add(step), order.strict());
    } else if (high != null) {
      BigInteger excluded = high.add(BigInteger.ONE).subtract(step);
      return atLeast(column(order.low(), scope), excluded, !order.strict()).negated();
    }
    Column below = column(order.low(), scope);
    Column above = column(order.high(), scope);
    if (!none(below).equals(none(above))) {
      return none(below).compareTo(none(above)) < 0 ? TRUE : FALSE;
    }
    return Clause.or(
        Clause.compare(below, order.strict() ? Operator.LESS : Operator.AT_MOST, above),
        Clause.and(new NullTest(below, true), order.strict() ? new NullTest(above, false) : TRUE));
  }

  private Clause atLeast(Column column, BigInteger code, boolean strict) {
    Line.Threshold threshold = ((Line) codec(column)).atLeast(code, strict);
    if (threshold instanceof Line.From from) {
      Operand bound = new Operand.Literal(from.bound(), column.attribute().domain());
      return Clause.compare(column, from.strict() ? Operator.GREATER : Operator.AT_LEAST, bound);
    }
    return switch ((Line.Extreme) threshold) {
      case ALL -> TRUE;
      case ALL_BUT_NULL -> new NullTest(column, false);
      case NONE -> FALSE;
    };
  }
}
