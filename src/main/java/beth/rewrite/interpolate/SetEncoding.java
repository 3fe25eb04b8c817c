package beth.rewrite.interpolate;

import static beth.rewrite.encode.Exprs.TRUE;
import static beth.rewrite.encode.Exprs.and;
import static beth.rewrite.encode.Exprs.concat;
import static beth.rewrite.encode.Exprs.conjuncts;
import static beth.rewrite.encode.Exprs.exists;
import static beth.rewrite.encode.Exprs.not;
import static beth.rewrite.encode.Exprs.row;

import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Subexpressions;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.rewrite.encode.Aggregation;
import beth.rewrite.encode.BagTerm;
import beth.rewrite.encode.Cell;
import beth.rewrite.encode.Encoder;
import beth.rewrite.encode.Theory;
import beth.rewrite.task.RewriteTask;
import beth.sql.Column;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.UnsupportedSql;
import beth.syntax.Printer;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * SQL as sets of flat records. NULL is one literal of each sort, and an extremum is any member of
 * the set of best values, or NULL if there is none. A view's column that counts or adds is left
 * out.
 */
public final class SetEncoding {
  static final Value NULL_NUMBER = Value.number(BigDecimal.TEN.pow(40).negate());
  static final Value NULL_STRING = new Value.Text("\u0000null");

  private final Encoder encoder;
  private final Theory theory;

  /** Formulas that hold every term of the encoding, for its facts and constraints. */
  private final List<Expr> mentioned = new ArrayList<>();

  private final Map<String, Expr> definitions = new LinkedHashMap<>();
  private final Map<String, Input> inputs = new LinkedHashMap<>();
  private boolean counts;
  private int generators;

  /** A relation that a program may read, with the position of the column behind each field. */
  record Input(Relation relation, Map<String, Integer> fields) {}

  SetEncoding(Encoder encoder) {
    this.encoder = encoder;
    this.theory = encoder.theory();
  }

  /**
   * The question whether a task's inputs determine its query, all taken as sets.
   *
   * @throws UnsupportedSql if the query depends on how often rows occur
   */
  public static Task task(RewriteTask task, String name, Deadline deadline) {
    return new SetEncoding(new Encoder(task.catalog(), Set.of(), deadline))
        .task(task, name, task.query(), task.query().columns());
  }

  /** The set of a plan's rows, over the given relations. Each aggregate is a function symbol. */
  public static Expr expression(RewriteTask task, Plan plan, Deadline deadline) {
    SetEncoding encoding =
        new SetEncoding(new Encoder(task.catalog(), Set.copyOf(task.inputs()), deadline));
    encoding.counts = true;
    return encoding.set(withoutCopies(plan), plan.columns());
  }

  /** To a set, a series is one row or none. */
  private static Plan withoutCopies(Plan plan) {
    return plan instanceof Plan.Series series
        ? new Plan.Filter(
            Plan.Values.ONE_ROW,
            new Scalar.Comparison(Scalar.Comparator.AT_LEAST, series.count(), Scalar.Literal.of(1)))
        : plan.map(SetEncoding::withoutCopies, SetEncoding::withoutCopies);
  }

  private static Scalar withoutCopies(Scalar scalar) {
    return scalar.map(SetEncoding::withoutCopies, SetEncoding::withoutCopies);
  }

  Map<String, Input> inputs() {
    return inputs;
  }

  Task task(RewriteTask task, String name, Plan query, List<Column> columns) {
    Expr target = set(query, columns);
    List<Relation> related = task.related();
    Map<Input, Expr> sets = new LinkedHashMap<>();
    for (Relation relation : related) {
      Plan scan = Plan.Scan.of(relation);
      List<Column> usable =
          scan.columns().stream().filter(column -> isSet(scan, List.of(column))).toList();
      if (!usable.isEmpty()) {
        Map<String, Integer> fields = new HashMap<>();
        List<String> labels = labels(usable);
        IntStream.range(0, usable.size())
            .forEach(i -> fields.put(labels.get(i), scan.columns().indexOf(usable.get(i))));
        sets.put(new Input(relation, fields), set(scan, usable));
      }
    }
    sets.forEach((input, set) -> inputs.put(define(input.relation().toString(), set), input));
    String defined = define(name, target);
    Expr all = Expr.And.of(mentioned);
    Set<String> tables = Subexpressions.freeNames(all);
    List<Expr> assumed =
        new ArrayList<>(encoder.assumptions(tables, related, Subexpressions.literals(all)));
    assumed.addAll(theory.facts(concat(mentioned, assumed), false));
    assumed.addAll(encoder.present(tables));
    List<Specification.Assumption> assumptions = new ArrayList<>();
    for (Expr formula : assumed) {
      try {
        Expr plain = plain(formula);
        assumptions.add(new Specification.Assumption("assume " + Printer.line(plain), plain));
      } catch (UnsupportedSql e) {
        // A guess can do without it.
      }
    }
    List<String> given = List.copyOf(inputs.keySet());
    return new Task(
        new Specification(theory.variables(), definitions, assumptions)
            .restrictedTo(concat(given, List.of(defined))),
        given,
        List.of(defined));
  }

  private String define(String hint, Expr set) {
    String name = hint.replaceAll("[`\\p{Cntrl}]", "_");
    while (theory.variables().containsKey(name) || definitions.putIfAbsent(name, set) != null) {
      name += "_";
    }
    return name;
  }

  /** The fields for some columns. */
  static List<String> labels(List<Column> columns) {
    Set<String> labels = new LinkedHashSet<>();
    for (Column column : columns) {
      String label = column.name().text().replaceAll("[`\\p{Cntrl}]", "_");
      while (label.isEmpty() || !labels.add(label)) {
        label += "_";
      }
    }
    return List.copyOf(labels);
  }

  private boolean isSet(Plan plan, List<Column> columns) {
    int before = mentioned.size();
    try {
      set(plan, columns);
      return true;
    } catch (UnsupportedSql e) {
      return false;
    } finally {
      mentioned.subList(before, mentioned.size()).clear();
    }
  }

  private Expr set(Plan plan, List<Column> columns) {
    List<String> labels = labels(columns);
    List<Expr> parts = new ArrayList<>();
    for (BagTerm<List<Cell>> term :
        encoder.rows("", plan, columns.stream().<Scalar>map(Column::ref).toList())) {
      Map<String, Expr> fields = new LinkedHashMap<>();
      IntStream.range(0, labels.size())
          .forEach(i -> fields.put(labels.get(i), atom(term.head().get(i))));
      Expr row = new Expr.RecordOf(fields);
      parts.add(plain(comprehension(term, row, TRUE)));
      mentioned.add(
          exists(
              term.generators(),
              and(term.condition(), new Expr.Comparison(Expr.Relation.EQUAL, row, row))));
    }
    Map<String, Type> sorts = new LinkedHashMap<>();
    IntStream.range(0, labels.size())
        .forEach(i -> sorts.put(labels.get(i), Theory.sort(columns.get(i).type())));
    return union(parts, new Type.RecordType(sorts));
  }

  /** An extremum is NULL of itself where its set is empty. */
  private Expr atom(Cell cell) {
    boolean extremum =
        !counts
            && theory
                .aggregation(cell.key())
                .filter(Aggregation.Extremum.class::isInstance)
                .isPresent();
    return extremum && cell.isNull() instanceof Expr.Not ? cell.key() : theory.atom(cell);
  }

  private static Expr comprehension(BagTerm<?> term, Expr head, Expr more) {
    List<Expr.Qualifier> qualifiers =
        concat(
            term.generators(),
            conjuncts(and(term.condition(), more)).stream().map(Expr.Filter::new).toList());
    return qualifiers.isEmpty()
        ? Expr.SetOf.single(head)
        : new Expr.Comprehension(head, qualifiers);
  }

  private static Expr union(List<Expr> parts, Type member) {
    return parts.stream()
        .reduce((a, b) -> new Expr.SetOperation(Expr.SetOperator.UNION, a, b))
        .orElse(Expr.SetOf.empty(new Type.SetType(member)));
  }

  /**
   * An expression with a generator or a quantifier for each extremum, around the place that reads
   * it.
   */
  private Expr plain(Expr expr) {
    if (theory.isSentinel(expr)) {
      return new Expr.Literal(expr.type() == Type.AtomType.STRING ? NULL_STRING : NULL_NUMBER);
    } else if (counts) {
      return Subexpressions.map(expr, this::plain);
    } else if (expr instanceof Expr.Apply && theory.aggregation(expr).isPresent()) {
      throw new UnsupportedSql(
          "the query depends on how often rows occur, so it is no question about sets");
    }
    Expr reader =
        expr instanceof Expr.Comprehension set
            ? set.head()
            : expr instanceof Expr.SetOf || expr instanceof Expr.Comparison ? expr : TRUE;
    Aggregation.Extremum best = extrema(reader).findFirst().orElse(null);
    if (best != null) {
      Expr term = best.results().get(0);
      Expr.Generator value = new Expr.Generator("best'" + ++generators, values(best));
      Expr rest = replaced(expr, term, row(value));
      if (rest instanceof Expr.Comprehension set) {
        Map<Boolean, List<Expr.Qualifier>> split =
            set.qualifiers().stream()
                .collect(Collectors.partitioningBy(Expr.Generator.class::isInstance));
        return plain(
            new Expr.Comprehension(
                set.head(),
                concat(
                    concat(split.getOrDefault(true, List.of()), List.of(value)),
                    split.getOrDefault(false, List.of()))));
      }
      return plain(
          rest instanceof Expr.SetOf set
              ? new Expr.Comprehension(set.members().get(0), List.of(value))
              : exists(List.of(value), rest));
    }
    return Subexpressions.map(expr, this::plain);
  }

  /** Those outside quantifiers, innermost first. */
  private Stream<Aggregation.Extremum> extrema(Expr expr) {
    return expr instanceof Expr.Quantified
        ? Stream.empty()
        : Stream.concat(
            Subexpressions.of(expr).stream().flatMap(this::extrema),
            theory.aggregation(expr).stream()
                .filter(meaning -> meaning.results().get(0).equals(expr))
                .filter(Aggregation.Extremum.class::isInstance)
                .map(Aggregation.Extremum.class::cast));
  }

  private Expr values(Aggregation.Extremum best) {
    Expr term = best.results().get(0);
    Expr absent = new Expr.Literal(term.type() == Type.AtomType.STRING ? NULL_STRING : NULL_NUMBER);
    List<Expr> parts = new ArrayList<>();
    best.members()
        .get()
        .forEach(
            member ->
                parts.add(
                    comprehension(
                        member,
                        member.head().get(0).key(),
                        BagTerm.every(
                            best.members().get(),
                            other ->
                                best.yields().apply(other.head().get(0), member.head().get(0))))));
    parts.add(
        new Expr.Comprehension(
            absent,
            List.of(new Expr.Filter(not(BagTerm.some(best.members().get(), member -> TRUE))))));
    return union(parts, term.type());
  }

  private static Expr replaced(Expr expr, Expr term, Expr by) {
    return expr.equals(term) ? by : Subexpressions.map(expr, part -> replaced(part, term, by));
  }
}
