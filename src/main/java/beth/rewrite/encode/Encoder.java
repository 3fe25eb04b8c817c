package beth.rewrite.encode;

import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.Value;
import beth.sql.Catalog;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Encodes plans over one catalog, with one theory. It is for one thread. */
public final class Encoder {
  /**
   * The name of the query that may break ties in any way, where the other must be taken as it
   * comes.
   */
  public static final String QUERY = "query";

  static final String NOW = "now";

  /** Each costs a fact for every call. */
  private static final int MOST_EQUATED = 6;

  private final Set<Scalar.Literal> equated = new LinkedHashSet<>();
  private final Catalog catalog;
  private final Set<Relation> stored;
  private final Deadline deadline;
  private final Theory theory = new Theory();
  private final TimeBuckets calendar = new TimeBuckets(theory);
  private final ComparisonEncoder comparisons = new ComparisonEncoder(theory, calendar);
  private final TableEncoder tables;
  private final CallEncoder calls;
  private final AggregateEncoder aggregates;
  private final WindowEncoder windows;
  private final ConstraintEncoder assumptions;

  /** An encoder that unfolds every view but the given ones, which it takes for tables. */
  public Encoder(Catalog catalog, Set<Relation> stored, Deadline deadline) {
    this.catalog = catalog;
    this.stored = stored;
    this.deadline = deadline;
    this.tables = new TableEncoder(catalog, theory);
    this.calls = new CallEncoder(catalog.dialect(), theory, calendar, comparisons);
    this.aggregates = new AggregateEncoder(this);
    this.windows = new WindowEncoder(this);
    this.assumptions = new ConstraintEncoder(this, catalog);
  }

  /**
   * Some values for each row of a plan, with new generators on each call.
   *
   * @param query names the query that the plan is part of
   * @throws UnsupportedSql if they depend on what has no meaning here
   */
  public List<BagTerm<List<Cell>>> rows(String query, Plan plan, List<Scalar> values) {
    return BagTerm.map(
        plan(plan, Environment.of(query, NOW)), row -> row.with(scalars(values, row.head())));
  }

  /** What holds of the tables that have the given variables, and of some views. */
  public List<Expr> assumptions(
      Collection<String> variables, Collection<Relation> views, Set<Value> literals) {
    Set<Relation> relations = new LinkedHashSet<>();
    variables.forEach(name -> tables.relation(name).ifPresent(relations::add));
    relations.addAll(views);
    return assumptions.of(relations, literals);
  }

  /** That the constant for NULL is in no column of the given tables that is never NULL. */
  public List<Expr> present(Collection<String> variables) {
    return variables.stream()
        .flatMap(name -> tables.relation(name).stream())
        .map(assumptions::neverNull)
        .filter(formula -> !formula.equals(Exprs.TRUE))
        .toList();
  }

  /** Whether the values of two types can stand for one another in a result or in its order. */
  public static boolean interchangeable(SqlType a, SqlType b) {
    return ComparisonEncoder.comparable(a, b)
        && (a.kind() != SqlType.Kind.FLOAT || a.size() == b.size());
  }

  public Theory theory() {
    return theory;
  }

  void noteEquation(Scalar.Comparison test) {
    if (test.comparator() == Scalar.Comparator.EQUAL) {
      test.operands().stream()
          .filter(Scalar.Literal.class::isInstance)
          .map(Scalar.Literal.class::cast)
          .forEach(equated::add);
    }
  }

  /** Some literals of equations, as values of a type that has no other spelling of them. */
  List<Scalar> equated(SqlType type) {
    return equated.stream()
        .filter(
            literal ->
                literal.type().kind() == type.kind()
                    && type.equalityIsIdentity()
                    && !Cell.hasForm(type)
                    && ComparisonEncoder.comparable(literal.type(), type))
        .limit(MOST_EQUATED)
        .<Scalar>map(literal -> new Scalar.Literal(literal.value(), type))
        .toList();
  }

  boolean isStored(Relation relation) {
    return relation.definition().isEmpty() || stored.contains(relation);
  }

  List<BagTerm<Environment>> plan(Plan plan, Environment outer) {
    deadline.check();
    return plan.accept(new PlanEncoder(this, outer));
  }

  Cell scalar(Scalar scalar, Environment environment) {
    return scalar.accept(new ScalarEncoder(this, environment));
  }

  List<Cell> scalars(List<Scalar> scalars, Environment environment) {
    return scalars.stream().map(scalar -> scalar(scalar, environment)).toList();
  }

  /** The values with their forms. */
  List<Cell> exactly(List<Scalar> scalars, Environment environment) {
    return scalars(scalars, environment).stream()
        .flatMap(
            cell ->
                (cell.type().isExactNumber() ? cell.retyped(SqlType.NUMERIC) : cell)
                    .exactly().stream())
        .toList();
  }

  Ternary condition(Scalar scalar, Environment environment) {
    return new ScalarEncoder(this, environment).condition(scalar);
  }

  /** A value in a column of a wider type. */
  Cell converted(Cell cell, SqlType type) {
    return calls.cast(cell, type);
  }

  SqlDialect dialect() {
    return catalog.dialect();
  }

  TableEncoder tables() {
    return tables;
  }

  ComparisonEncoder comparisons() {
    return comparisons;
  }

  CallEncoder calls() {
    return calls;
  }

  AggregateEncoder aggregates() {
    return aggregates;
  }

  WindowEncoder windows() {
    return windows;
  }
}
