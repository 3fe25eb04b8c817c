package beth.undo;

import beth.nrc.Deadline;
import beth.rewrite.PlanEquality;
import beth.rewrite.refute.PlanDifference;
import beth.sql.AggregateCall;
import beth.sql.Algebra;
import beth.sql.Binding;
import beth.sql.Catalog;
import beth.sql.Column;
import beth.sql.Constraint;
import beth.sql.Identifier;
import beth.sql.Plan;
import beth.sql.PlanCopy;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import beth.sql.print.SqlPrinter;
import beth.synth.Options;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.IntFunction;

/**
 * Queries over the new tables that list the rows which cannot go back: those that an old constraint
 * refuses, and those that the migration would not make again. They are computed, not proved.
 */
public final class UndoDomain {
  private final OldTables start;
  private final Options options;

  /** For leaving out queries that never have a row. */
  private final Deadline soon;

  private final Laws laws = new Laws();
  private final List<Obstacle> found = new ArrayList<>();

  /** A query, and what is the matter with its rows. */
  public record Obstacle(String reason, String query) {}

  private UndoDomain(OldTables start, Options options, Deadline soon) {
    this.soon = soon;
    this.start = start;
    this.options = options;
  }

  static List<Obstacle> of(MigrationStep step, String script, Options options, Deadline deadline) {
    UndoDomain domain =
        new UndoDomain(
            new OldTables(step.after(), Deadline.never()),
            options,
            deadline.within(deadline.remaining().dividedBy(2)));
    Execution back =
        new Execution(domain.start, Execution.Mode.PROOF)
            .copy()
            .run(MigrationStep.statements("the undo script", script));
    domain.refused(back);
    Execution again = back.copy().run(step.statements());
    for (TableDef table : step.after().tables()) {
      if (!again.isRestored(table)) {
        domain.lost(table, again);
      }
    }
    return domain.found;
  }

  /** A statement that fails if any of the queries has a row. */
  public static String guard(List<Obstacle> obstacles) {
    StringBuilder body = new StringBuilder("begin\n");
    for (Obstacle obstacle : obstacles) {
      body.append("  if exists (\n").append(obstacle.query().indent(4)).append("  ) then\n");
      body.append("    raise exception using message = ");
      body.append(PgNames.string("cannot undo: " + obstacle.reason())).append(";\n  end if;\n");
    }
    String quote = "$guard$";
    while (body.indexOf(quote) >= 0) {
      quote = "$_" + quote.substring(1);
    }
    return "do " + quote + "\n" + body + "end " + quote + ";\n";
  }

  private void refused(Execution back) {
    for (Execution.Requirement needed : back.requirements()) {
      Plan rows = new Plan.Filter(needed.rows(), new Scalar.Not(needed.condition()));
      add("values that do not fit in " + needed.column(), rows);
    }
    for (TableDef table : back.state().tables()) {
      if (back.written().contains(table)
          || !start.state().find(table.id()).equals(Optional.of(table))) {
        IntFunction<Relation> named = id -> back.state().relation(back.state().table(id));
        for (Constraint constraint : back.newConstraints(table, named, plan -> true)) {
          String rule =
              SqlPrinter.constraint(constraint, SqlDialect.POSTGRES)
                  .replaceFirst("^alter table .*? add ", "");
          add(
              "rows of the old " + table.name() + " that would break " + rule,
              new Inlining(back).plan(violations(constraint)));
        }
      }
    }
  }

  private static Plan violations(Constraint constraint) {
    Plan rows = new Plan.Scan(constraint.relation(), constraint.relation().columns());
    if (constraint instanceof Constraint.ForeignKey key) {
      Plan parents = Plan.Scan.of(key.parent());
      List<Scalar> equations = new ArrayList<>();
      List<Scalar> tests = new ArrayList<>();
      for (Column column : key.columns()) {
        int at = key.parent().columns().indexOf(key.referenced().get(tests.size()));
        equations.add(Plans.equal(parents.columns().get(at).ref(), column.ref()));
        tests.add(Plans.present(column.ref()));
      }
      tests.add(
          new Scalar.Not(new Scalar.Exists(new Plan.Filter(parents, Algebra.and(equations)))));
      return new Plan.Filter(rows, Algebra.and(tests));
    } else if (constraint instanceof Constraint.Unique key) {
      List<Scalar> tests = new ArrayList<>(List.of(key.where()));
      key.keys().stream()
          .filter(unused -> key.nullsDistinct())
          .map(Plans::present)
          .forEach(tests::add);
      Column count = new Column(Identifier.of("copies"), SqlType.BIGINT, false);
      return new Plan.Filter(
          new Plan.Aggregate(
              Algebra.filter(rows, Algebra.and(tests)),
              key.keys().stream()
                  .map(
                      k ->
                          Binding.of(
                              k instanceof Scalar.Ref r
                                  ? r.column().name()
                                  : Identifier.of("value"),
                              k))
                  .toList(),
              List.of(AggregateCall.of(count, "count"))),
          new Scalar.Comparison(Scalar.Comparator.GREATER, count.ref(), Scalar.Literal.of(1)));
    }
    Scalar condition = ((Constraint.Check) constraint).condition();
    return new Plan.Filter(
        rows, condition instanceof Scalar.Not not ? not.operand() : new Scalar.Not(condition));
  }

  /** What would be made anew, such as a generated key or the time, is not compared. */
  private void lost(TableDef table, Execution again) {
    TableDef remade = again.state().find(table.name()).orElseThrow();
    Contents contents = again.contents(remade);
    Contents own = start.contents(table.id());
    Relation relation = start.relation(table.id());
    String reason = "rows of " + table.name() + " with data that the old tables have no place for";
    List<ColumnDef> compared =
        table.stored().stream()
            .filter(c -> isRepeatable(contents.plan(List.of(remade.find(c.name()).orElseThrow()))))
            .toList();
    if (contents.branches().isEmpty()) {
      add(reason, Plan.Scan.of(relation));
    } else if (contents.hasOwnRows()) {
      Contents.Branch branch = contents.branches().get(0);
      List<Column> row = branch.origin(relation).orElseThrow();
      List<Scalar> tests = new ArrayList<>();
      for (ColumnDef column : compared) {
        Scalar was = row.get(table.columns().indexOf(column)).ref();
        Scalar is = branch.value(remade.find(column.name()).orElseThrow().id());
        if (!laws.scalar(is).equals(was)) {
          tests.add(
              Plans.isAbsent(is)
                  ? Plans.present(was)
                  : new Scalar.Comparison(
                      Scalar.Comparator.DISTINCT, comparable(was), comparable(is)));
        }
      }
      add(reason, new Plan.Filter(branch.from(), Algebra.or(tests)));
    } else if (!compared.isEmpty()) {
      List<ColumnDef> theirs =
          compared.stream().map(c -> remade.find(c.name()).orElseThrow()).toList();
      Plan left = comparable(own.plan(compared));
      List<Column> columns = left.columns().stream().map(Column::fresh).toList();
      Plan right = comparable(contents.plan(theirs));
      add(reason, new Plan.SetOperation(Plan.SetOperator.EXCEPT, true, left, right, columns));
    }
  }

  private static boolean isRepeatable(Plan plan) {
    List<Scalar> parts = Plans.parts(plan);
    return Generators.in(parts).isEmpty()
        && parts.stream()
            .noneMatch(part -> part instanceof Scalar.Unread || Plans.isUnstable(part));
  }

  private static Scalar comparable(Scalar value) {
    return value.type().kind() == SqlType.Kind.INCOMPARABLE
        ? new Scalar.Cast(value, SqlType.TEXT, false)
        : value;
  }

  private static Plan comparable(Plan plan) {
    return new Plan.Project(
        plan, plan.columns().stream().map(c -> Binding.of(c.name(), comparable(c.ref()))).toList());
  }

  /** Adds a query, unless a short search proves that it never has a row. */
  private void add(String reason, Plan rows) {
    if (!isRepeatable(rows)) {
      return;
    }
    Catalog catalog = start.catalog(List.of(), List.of());
    Plan shown = simplified(runnable(rows));
    if (!isVoid(shown) && !isEmpty(simplified(rows), catalog)) {
      found.add(new Obstacle(reason, SqlPrinter.query(PlanCopy.fresh(shown), catalog)));
    }
  }

  /** Without the tests that cannot hold, and the branches that have one. */
  private static Plan simplified(Plan plan) {
    Plan node = plan.map(UndoDomain::simplified, UndoDomain::simplified);
    if (node instanceof Plan.Filter filter) {
      return Algebra.filter(filter.input(), filter.condition());
    } else if (node instanceof Plan.SetOperation both
        && both.operator() == Plan.SetOperator.UNION
        && both.all()) {
      for (int side = 0; side < 2; side++) {
        if (isVoid(both.inputs().get(side))) {
          Plan other = both.inputs().get(1 - side);
          return Plans.union(
              List.of(Plans.select(other, Plans.refs(other.columns()))), both.columns());
        }
      }
    }
    return node;
  }

  private static Scalar simplified(Scalar scalar) {
    Scalar node = scalar.map(UndoDomain::simplified, UndoDomain::simplified);
    if (node instanceof Scalar.IsNull test) {
      Scalar value = test.operands().get(0);
      while (value instanceof Scalar.Cast cast
          && !cast.operand().type().name().startsWith("json")) {
        value = cast.operand();
      }
      return value.nullable() ? new Scalar.IsNull(value) : Scalar.Literal.FALSE;
    } else if (node instanceof Scalar.Not not && not.operand().equals(Scalar.Literal.FALSE)) {
      return Scalar.Literal.TRUE;
    } else if (node instanceof Scalar.Comparison test
        && test.comparator() == Scalar.Comparator.DISTINCT) {
      return test.left().equals(test.right()) ? Scalar.Literal.FALSE : node;
    } else if (node instanceof Scalar.Junction junction) {
      Scalar neutral = junction.conjunctive() ? Scalar.Literal.TRUE : Scalar.Literal.FALSE;
      Scalar deciding = junction.conjunctive() ? Scalar.Literal.FALSE : Scalar.Literal.TRUE;
      List<Scalar> open = node.operands().stream().filter(part -> !part.equals(neutral)).toList();
      return open.contains(deciding)
          ? deciding
          : junction.conjunctive() ? Algebra.and(open) : Algebra.or(open);
    }
    return node;
  }

  private static boolean isVoid(Plan plan) {
    return plan instanceof Plan.Filter filter
        ? filter.condition().equals(Scalar.Literal.FALSE) || isVoid(filter.input())
        : plan instanceof Plan.Project project && isVoid(project.input());
  }

  private boolean isEmpty(Plan rows, Catalog catalog) {
    Plan some = Plans.select(laws.plan(rows), List.of(Scalar.Literal.of(1)));
    Plan none = Plans.union(List.of(), List.of(some.columns().get(0).fresh()));
    try {
      return PlanDifference.search(catalog, some, none, 0, soon).isEmpty()
          && new PlanEquality(catalog, some, none).search(options, 1, soon).isPresent();
    } catch (Deadline.Expired | UnsupportedSql e) {
      return false;
    }
  }

  private Plan runnable(Plan plan) {
    boolean passing =
        Plans.parts(plan).stream()
            .map(Scalar::type)
            .anyMatch(
                type ->
                    type.kind() == SqlType.Kind.ENUM
                        && !start
                            .state()
                            .type(PgNames.path(type.name()))
                            .equals(Optional.of(type)));
    return runnable(plan, passing);
  }

  private static Plan runnable(Plan plan, boolean words) {
    return plan.map(input -> runnable(input, words), scalar -> runnable(scalar, words));
  }

  /**
   * In new data a look-up may find several rows, of which UPDATE takes one.
   *
   * @param words whether to treat enums as text, because one of them is not among the new types
   */
  private static Scalar runnable(Scalar scalar, boolean words) {
    Scalar inner = scalar.map(part -> runnable(part, words), plan -> runnable(plan, words));
    if (inner instanceof Scalar.Subquery subquery) {
      return new Scalar.Subquery(new Plan.Sort(subquery.plan(), List.of(), 0, OptionalLong.of(1)));
    } else if (words
        && inner instanceof Scalar.Cast cast
        && cast.operand().type().equals(SqlType.TEXT)) {
      return cast.type().kind() == SqlType.Kind.ENUM || cast.type().equals(SqlType.TEXT)
          ? cast.operand()
          : cast;
    } else if (!words || inner.type().kind() != SqlType.Kind.ENUM) {
      return inner;
    } else if (inner instanceof Scalar.Literal literal) {
      return new Scalar.Literal(literal.value(), SqlType.TEXT);
    } else if (inner instanceof Scalar.Case choice) {
      return new Scalar.Case(choice.branches(), choice.otherwise(), SqlType.TEXT);
    }
    return new Scalar.Cast(
        inner instanceof Scalar.Cast cast ? cast.operand() : inner, SqlType.TEXT, false);
  }
}
