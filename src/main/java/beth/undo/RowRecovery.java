package beth.undo;

import beth.rewrite.encode.Lazy;
import beth.rewrite.match.Matcher;
import beth.rewrite.task.RewriteTask;
import beth.sql.Algebra;
import beth.sql.Binding;
import beth.sql.Datum;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.eval.Bags;
import beth.sql.print.SqlPrinter;
import beth.undo.Scope.Example;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Guesses the statements that bring back the rows of one old table. */
final class RowRecovery {
  private static final int MOST_MATCHES = 16;

  private final Execution run;
  private final SchemaState state;
  private final Trace trace;
  private final Samples samples;
  private final TableDef old;
  private final TableDef table;
  private final Relation wanted;
  private final Scopes scopes;
  private final Lazy<Scope> stayed = new Lazy<>(this::stayed);

  /**
   * The way back for a column of the rows that stayed.
   *
   * @param value for the rows that find all that the scope looks up
   * @param otherwise for the others
   */
  record Recovered(ColumnDef column, Scope scope, Scalar value, Scalar otherwise, Scalar present) {}

  /** For the rows as they are now, in which the table and its columns have their old names. */
  RowRecovery(Execution run, Trace trace, Samples samples, TableDef old) {
    this.run = run;
    this.state = run.state();
    this.trace = trace;
    this.samples = samples;
    this.old = old;
    this.table = state.find(old.name()).orElseThrow();
    this.wanted = run.old().relation(old.id());
    this.scopes = new Scopes(run, samples, wanted);
  }

  private boolean isOwn(Example example) {
    return run.contents(table).branches().get(example.branch()).own();
  }

  private Scope stayed() {
    return scopes.of(table).only(this::isOwn);
  }

  private Optional<Scalar> value(Scope scope, ColumnDef column, Scalar present) {
    int at = old.columns().indexOf(column);
    return new DecisionLists(scope, samples).value(wanted.columns().get(at), at, present);
  }

  Optional<Recovered> column(ColumnDef column) {
    ColumnDef now = table.find(column.name()).orElseThrow();
    boolean added = now.id() != column.id();
    Scalar holder = OldTables.columns(table, state.relation(table), List.of(now.id())).get(0).ref();
    Scalar present = added && !now.counts() ? Plans.absent(column.type()) : holder;
    return scopes.first(
        stayed.get(),
        scope -> {
          Scope rest = stayed.get();
          Scope unmatched =
              new Scope(
                  rest.tables(),
                  List.of(),
                  rest.row(),
                  IntStream.range(0, rest.examples().size())
                      .filter(i -> !scope.examples().get(i).matched())
                      .mapToObj(rest.examples()::get)
                      .toList());
          if (!scope.links().isEmpty() && !now.hasTypeOf(column)) {
            return Optional.empty();
          }
          Optional<Scalar> otherwise =
              unmatched.examples().isEmpty()
                  ? Optional.of(present)
                  : value(unmatched, column, present)
                      .filter(found -> added || found.equals(present));
          return otherwise.flatMap(
              other ->
                  value(scope.only(Example::matched), column, present)
                      .map(found -> new Recovered(column, scope, found, other, present)));
        });
  }

  /** The UPDATE statements for some columns, of which those with one look-up share one. */
  List<String> updates(List<Recovered> columns) {
    Map<String, List<String>> byClause = new LinkedHashMap<>(Map.of("", new ArrayList<>()));
    for (Recovered found : columns) {
      Scope scope = found.scope();
      String clause =
          scope.links().isEmpty()
              ? ""
              : "\nfrom %s\nwhere %s"
                  .formatted(
                      String.join(
                          ", ",
                          scope.tables().stream().skip(1).map(v -> v.table().name()).toList()),
                      scope.sql(Algebra.and(scope.links()), state));
      String target = found.column().name() + " = ";
      if (!found.otherwise().equals(found.present())) {
        byClause
            .computeIfAbsent("", k -> new ArrayList<>())
            .add(target + stayed.get().sql(found.otherwise(), state));
      }
      if (!found.value().equals(found.otherwise())) {
        byClause
            .computeIfAbsent(clause, k -> new ArrayList<>())
            .add(target + scope.sql(found.value(), state));
      }
    }
    byClause.values().removeIf(List::isEmpty);
    return byClause.entrySet().stream()
        .map(
            e ->
                "update "
                    + table.name()
                    + " set "
                    + String.join(",\n  ", e.getValue())
                    + e.getKey())
        .toList();
  }

  /** The DELETE of the rows that the migration added. */
  Optional<String> deletion() {
    String start = "delete from " + table.name();
    if (run.contents(table).branches().stream().noneMatch(Contents.Branch::own)) {
      return Optional.of(start);
    }
    return scopes.first(
        scopes.of(table),
        scope -> {
          List<String> others = scope.tables().stream().skip(1).map(v -> v.table().name()).toList();
          if (!scope.examples().stream().allMatch(example -> example.matched() || isOwn(example))) {
            return Optional.empty();
          }
          return new DecisionLists(scope.only(Example::matched), samples)
              .condition(example -> !isOwn(example))
              .map(
                  test ->
                      Algebra.and(Stream.concat(scope.links().stream(), Stream.of(test)).toList()))
              .map(
                  test ->
                      start
                          + (others.isEmpty() ? "" : " using " + String.join(", ", others))
                          + (" where " + scope.sql(test, state)));
        });
  }

  /** The INSERT statements for the rows that are gone. */
  Optional<List<String>> insertions() {
    List<List<List<Datum>>> all = samples.rows(Plan.Scan.of(wanted));
    List<List<Object>> missing = new ArrayList<>();
    for (int s = 0; s < all.size(); s++) {
      for (List<Datum> row : all.get(s)) {
        missing.add(List.of(s, row));
      }
    }
    stayed
        .get()
        .examples()
        .forEach(example -> missing.remove(List.of(example.sample(), example.old())));
    List<String> statements = new ArrayList<>();
    for (Scope carrier : carriers()) {
      List<Predicate<Example>> parts = new ArrayList<>(List.of(example -> true));
      carrier.examples().stream()
          .map(Example::branch)
          .distinct()
          .forEach(branch -> parts.add(example -> example.branch() == branch));
      for (Predicate<Example> part : parts) {
        List<List<Object>> left = new ArrayList<>(missing);
        Set<List<Object>> chosen = new HashSet<>();
        for (Example example : carrier.examples()) {
          if (part.test(example) && left.remove(List.of(example.sample(), example.old()))) {
            chosen.add(identity(carrier, example));
          }
        }
        Optional<String> query =
            chosen.isEmpty()
                ? Optional.empty()
                : selection(carrier, e -> chosen.contains(identity(carrier, e)));
        if (query.isPresent()) {
          statements.add(insert(query.get()));
          missing.clear();
          missing.addAll(left);
        }
      }
    }
    return missing.isEmpty() ? Optional.of(statements) : matched().map(q -> List.of(insert(q)));
  }

  private static List<Object> identity(Scope carrier, Example example) {
    List<Datum> cells = example.cells().subList(0, carrier.row().columns().size());
    return List.of(example.sample(), example.branch(), cells, example.old());
  }

  /** The tables with rows that are made from the wanted ones, and then those with their keys. */
  private List<Scope> carriers() {
    List<Scope> made = new ArrayList<>();
    List<Scope> keyed = new ArrayList<>();
    for (TableDef other : run.written()) {
      Contents contents = run.contents(other);
      if (contents.branches().stream().anyMatch(b -> !b.own() && b.origin(wanted).isPresent())) {
        made.add(scopes.of(other));
      } else if (other.id() != table.id()
          && Algebra.scanned(contents.plan(other.columns())).contains(wanted)) {
        old.constraints().stream()
            .filter(ConstraintDef::isKey)
            .flatMap(
                key ->
                    scopes.aligned(other, OldTables.columns(old, wanted, key.columns())).stream())
            .forEach(keyed::add);
      }
    }
    made.sort(Comparator.comparingInt(scope -> -scope.row().columns().size()));
    return Stream.concat(made.stream(), keyed.stream()).toList();
  }

  private Optional<String> selection(Scope carrier, Predicate<Example> chosen) {
    Optional<Scalar> own = new DecisionLists(carrier, samples).condition(chosen);
    return scopes.first(
        own.isPresent() ? carrier.only(chosen) : carrier,
        scope ->
            own.or(() -> new DecisionLists(scope, samples).condition(chosen))
                .flatMap(condition -> query(scope.only(chosen), condition)));
  }

  private Optional<String> query(Scope scope, Scalar condition) {
    List<String> values = new ArrayList<>();
    for (ColumnDef column : old.stored()) {
      Optional<Scalar> value = value(scope, column, Plans.absent(column.type()));
      if (value.isEmpty()) {
        return Optional.empty();
      }
      values.add(scope.sql(value.get(), state));
    }
    StringBuilder sql = new StringBuilder("select " + String.join(", ", values));
    sql.append("\nfrom ").append(scope.tables().get(0).table().name());
    for (int i = 0; i < scope.links().size(); i++) {
      sql.append("\n  left join ").append(scope.tables().get(i + 1).table().name());
      sql.append(" on ").append(scope.sql(scope.links().get(i), state));
    }
    boolean every = condition.equals(Scalar.Literal.TRUE);
    return Optional.of(sql + (every ? "" : "\nwhere " + scope.sql(condition, state)));
  }

  /** A rewriting of the whole old table over the tables that there are now. */
  private Optional<String> matched() {
    if (run.contents(table).branches().stream().anyMatch(Contents.Branch::own)) {
      return Optional.empty();
    }
    List<Relation> views = trace.tables(run);
    Plan scan = Plan.Scan.of(wanted);
    List<Integer> stored = old.stored().stream().map(old.columns()::indexOf).toList();
    Plan query =
        new Plan.Project(
            scan, stored.stream().map(i -> Binding.keep(scan.columns().get(i))).toList());
    RewriteTask task =
        new RewriteTask(run.old().catalog(views, List.of()), query, views, true, Map.of());
    List<List<List<Datum>>> expected = samples.rows(query);
    Iterator<Plan> guesses = Matcher.candidates(task, run.old().deadline());
    for (int i = 0; i < MOST_MATCHES && guesses.hasNext(); i++) {
      Plan guess = guesses.next();
      List<List<List<Datum>>> found = samples.rows(guess);
      if (IntStream.range(0, found.size())
          .allMatch(s -> Bags.sameBag(found.get(s), expected.get(s)))) {
        return Optional.of(SqlPrinter.query(guess, task.catalog()));
      }
    }
    return Optional.empty();
  }

  private String insert(String query) {
    boolean overrides =
        table.columns().stream().anyMatch(c -> c.identity().startsWith("generated always"));
    return "insert into %s (%s)%s\n%s"
        .formatted(
            table.name(),
            String.join(", ", old.stored().stream().map(ColumnDef::name).toList()),
            overrides ? " overriding system value" : "",
            query);
  }
}
