package beth.undo;

import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Plan;
import beth.sql.Scalar;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import beth.undo.Contents.Branch;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** What statements do to the rows of tables. */
final class RowChanges {
  /** Of one value. Each conditional update of a column doubles it. */
  private static final int MOST_PARTS = 20_000;

  private final Execution run;
  private final SchemaState state;
  private final Inlining inlining;

  /** Expressions of a statement over the columns of its table. */
  record PerRow(List<Column> columns, List<Scalar> values) {}

  RowChanges(Execution run) {
    this.run = run;
    this.state = run.state();
    this.inlining = new Inlining(run);
  }

  /** The default of a column, as SQL. */
  static String fallback(ColumnDef column) {
    return column.counts()
        ? "nextval('')"
        : column.fallback().isEmpty() ? "null" : column.fallback();
  }

  PerRow perRow(String with, List<String> expressions, String range) {
    Plan plan = run.query(with + "select " + String.join(", ", expressions) + " from " + range);
    List<Scalar> values = Plans.refs(plan.columns());
    while (plan instanceof Plan.Project project) {
      Map<Column, Scalar> row = Plans.zip(project.columns(), project.scalars());
      values = values.stream().map(value -> Algebra.substitute(value, row)).toList();
      plan = project.input();
    }
    if (!(plan instanceof Plan.Scan)) {
      throw new UnsupportedSql("a value that is not one of a single row is not supported");
    }
    return new PerRow(plan.columns(), values);
  }

  private Scalar value(PerRow given, int index, TableDef table, Branch branch) {
    Scalar value =
        inlining.scalar(given.values().get(index), branch.as(given.columns(), table.columns()));
    if (Plans.parts(value).size() > MOST_PARTS) {
      throw new UnsupportedSql("the rows of " + table.name() + " are changed too many times");
    }
    return value;
  }

  void insert(TableDef table, List<ColumnDef> columns, Plan source) {
    List<Branch> all = new ArrayList<>(run.contents(table).branches());
    for (Inlining.Part part : inlining.parts(source)) {
      Map<ColumnDef, Scalar> row = new LinkedHashMap<>();
      List<Scalar> values = part.values(source.columns());
      for (ColumnDef column : table.stored()) {
        int at = columns.indexOf(column);
        row.put(column, at < 0 ? fallbackValue(column) : values.get(at));
      }
      all.add(assigned(table, new Branch(part.from(), Map.of(), false), Scalar.Literal.TRUE, row));
    }
    run.write(table, new Contents(all), true);
  }

  private Scalar fallbackValue(ColumnDef column) {
    if (fallback(column).equals("null")) {
      if (state
          .object(column.type().name(), "domain")
          .filter(
              domain -> !Collections.disjoint(PgNames.in(domain.sql()), Set.of("default", "null")))
          .isPresent()) {
        throw new UnsupportedSql("the default of the domain " + column.type() + " is not known");
      }
      return Plans.absent(column.type());
    }
    Plan plan = run.query("select " + Assignments.sql(fallback(column), column));
    return inlining.parts(plan).get(0).values(plan.columns()).get(0);
  }

  /** A branch whose rows get some values where a condition holds. */
  private Branch assigned(TableDef table, Branch old, Scalar where, Map<ColumnDef, Scalar> row) {
    Branch branch = old;
    for (Map.Entry<ColumnDef, Scalar> entry : row.entrySet()) {
      ColumnDef column = entry.getKey();
      if (!Generators.isCall(entry.getValue())) {
        Scalar value = run.store(old.where(where).from(), entry.getValue(), table, column);
        branch = branch.with(Map.of(column.id(), value));
      }
    }
    for (Map.Entry<ColumnDef, Scalar> entry : row.entrySet()) {
      if (Generators.isCall(entry.getValue())) {
        branch = run.generators().keyed(branch, entry.getKey(), state);
      }
    }
    for (ColumnDef column :
        where.equals(Scalar.Literal.TRUE) ? Set.<ColumnDef>of() : row.keySet()) {
      Scalar value = Plans.choice(where, branch.value(column.id()), old.value(column.id()));
      branch = branch.with(Map.of(column.id(), value));
    }
    for (ColumnDef column : table.columns()) {
      if (!column.isStored()) {
        List<Column> named = state.relation(table).columns();
        Scalar formula = state.read(column.formula(), table, named, column.type());
        branch =
            branch.with(
                Map.of(
                    column.id(), Algebra.substitute(formula, branch.as(named, table.columns()))));
      }
    }
    return branch;
  }

  void added(TableDef table, ColumnDef column) {
    Map<ColumnDef, Scalar> row =
        column.isStored() ? Map.of(column, fallbackValue(column)) : Map.of();
    run.write(
        table, run.contents(table).map(b -> assigned(table, b, Scalar.Literal.TRUE, row)), false);
  }

  void retype(TableDef table, ColumnDef column, String using) {
    PerRow given = perRow("", List.of(Assignments.sql(using, column)), table.name());
    run.write(
        table,
        run.contents(table)
            .map(
                b ->
                    assigned(
                        table, b, Scalar.Literal.TRUE, Map.of(column, value(given, 0, table, b)))),
        false);
  }

  /** Gives a column of an enum the type that the enum has become. */
  void relabel(TableDef table, ColumnDef column, SqlType type) {
    List<String> old = column.type().labels();
    UnaryOperator<Scalar> converted =
        value ->
            type.labels().containsAll(old)
                ? new Scalar.Cast(new Scalar.Cast(value, SqlType.TEXT, false), type, false)
                : Laws.decoded(value, old, type.labels(), type);
    run.write(
        table,
        run.contents(table)
            .map(b -> b.with(Map.of(column.id(), converted.apply(b.value(column.id()))))),
        false);
  }

  /**
   * Runs an UPDATE.
   *
   * @param given the condition, and then the value of each column
   * @param joins whether each value is a subquery, which is NULL where the condition fails
   */
  void update(TableDef table, List<ColumnDef> columns, PerRow given, boolean joins) {
    List<Integer> ids = columns.stream().map(ColumnDef::id).toList();
    for (SchemaState.Owned child : children(table)) {
      ConstraintDef key = child.constraint();
      if (key.acts("update") && !Collections.disjoint(key.referenced(), ids)) {
        throw new UnsupportedSql("the ON UPDATE action of " + key.name() + " is not supported");
      }
    }
    UnaryOperator<Branch> change =
        branch -> {
          Map<ColumnDef, Scalar> row = new LinkedHashMap<>();
          columns.forEach(column -> row.put(column, value(given, row.size() + 1, table, branch)));
          boolean fills =
              run.mode() != Execution.Mode.PROOF_BY_CASES
                  && joins
                  && ids.stream().map(branch::value).allMatch(Plans::isAbsent);
          return assigned(
              table, branch, fills ? Scalar.Literal.TRUE : condition(given, table, branch), row);
        };
    run.write(table, run.contents(table).map(change), true);
  }

  private Scalar condition(PerRow given, TableDef table, Branch branch) {
    return Algebra.and(List.of(value(given, 0, table, branch)));
  }

  private List<SchemaState.Owned> children(TableDef table) {
    return state.constraints(key -> key.parent() == table.id());
  }

  void delete(TableDef table, PerRow given) {
    delete(table, branch -> condition(given, table, branch), Set.of());
  }

  private void delete(TableDef table, Function<Branch, Scalar> doomed, Set<Integer> above) {
    if (above.contains(table.id())) {
      throw new UnsupportedSql(
          "a cascade that comes back to " + table.name() + " is not supported");
    }
    List<Branch> gone = new ArrayList<>();
    List<Branch> left = new ArrayList<>();
    for (Branch branch : run.contents(table).branches()) {
      Scalar condition = doomed.apply(branch);
      gone.add(branch.where(condition));
      if (!condition.equals(Scalar.Literal.TRUE)) {
        left.add(branch.where(Plans.untrue(condition)));
      }
    }
    run.write(table, new Contents(left), true);
    Set<Integer> path = new HashSet<>(above);
    path.add(table.id());
    for (SchemaState.Owned owned : children(table)) {
      TableDef child = owned.table();
      ConstraintDef key = owned.constraint();
      Function<Branch, Scalar> orphaned = branch -> refers(branch, key, new Contents(gone));
      if (key.has("on delete cascade")) {
        delete(child, orphaned, path);
      } else if (key.has("on delete set null")) {
        Map<ColumnDef, Scalar> row = new LinkedHashMap<>();
        key.columns().stream()
            .map(id -> child.find(id).orElseThrow())
            .forEach(column -> row.put(column, Plans.absent(column.type())));
        run.write(
            child, run.contents(child).map(b -> assigned(child, b, orphaned.apply(b), row)), true);
      } else if (key.acts("delete")) {
        throw new UnsupportedSql("ON DELETE SET DEFAULT of " + key.name() + " is not supported");
      }
    }
  }

  /** Whether a row has its parent among some rows. */
  private static Scalar refers(Branch child, ConstraintDef key, Contents parents) {
    List<Scalar> tests = new ArrayList<>();
    for (Branch parent : parents.map(Branch::fresh).branches()) {
      List<Scalar> equations = new ArrayList<>();
      for (int id : key.columns()) {
        equations.add(
            Plans.equal(parent.value(key.referenced().get(equations.size())), child.value(id)));
      }
      tests.add(
          new Scalar.Exists(
              Plans.select(
                  parent.where(Algebra.and(equations)).from(), List.of(Scalar.Literal.of(1)))));
    }
    return Algebra.or(tests);
  }

  /** The tables that refer to one are emptied with it, or else the statement fails. */
  void truncate(TableDef table, Set<Integer> done) {
    if (done.add(table.id())) {
      run.write(table, Contents.EMPTY, true);
      children(table).forEach(child -> truncate(child.table(), done));
    }
  }
}
