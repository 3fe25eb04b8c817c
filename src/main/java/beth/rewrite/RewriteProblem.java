package beth.rewrite;

import beth.nrc.Deadline;
import beth.nrc.Task;
import beth.rewrite.interpolate.SetEncoding;
import beth.rewrite.task.RewriteTask;
import beth.sql.Catalog;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.UnsupportedSql;
import beth.sql.print.SqlPrinter;
import beth.sql.read.Fragment;
import beth.sql.read.QueryReader;
import beth.sql.script.ScriptQuery;
import beth.sql.script.SqlScript;
import beth.syntax.Diagnostic;
import beth.syntax.InputException;
import beth.syntax.Spelling;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** One query of a script, to be rewritten over the views above it. */
public final class RewriteProblem {
  private final ScriptQuery query;
  private final Settings settings;

  /**
   * What the user asks of every query.
   *
   * @param kept the tables and plain views that a rewriting may read too, or {@code *} for all
   *     tables
   * @param exact whether only a rewriting with the query's duplicates will do
   * @param rows how many rows some relations have
   */
  public record Settings(List<String> kept, boolean exact, Map<String, Long> rows) {
    public static final Settings DEFAULT = new Settings(List.of(), false, Map.of());
  }

  private RewriteProblem(ScriptQuery query, Settings settings) {
    this.query = query;
    this.settings = settings;
  }

  /**
   * The queries of a script, of which there is at least one.
   *
   * @throws InputException if there is none, or the settings name a relation that none of them sees
   */
  public static List<RewriteProblem> of(SqlScript script, Settings settings) {
    if (script.queries().isEmpty()) {
      throw new InputException(
          script.name(),
          "there is no query; add a SELECT after the views, or pass this file as --schema");
    }
    settings.kept().stream()
        .filter(name -> !name.equals("*"))
        .forEach(name -> require(script, name, "to keep"));
    settings.rows().keySet().forEach(name -> require(script, name, "to give rows to"));
    return script.queries().stream().map(query -> new RewriteProblem(query, settings)).toList();
  }

  private static void require(SqlScript script, String name, String purpose) {
    List<Catalog> catalogs =
        script.queries().stream().map(ScriptQuery::catalog).distinct().toList();
    if (catalogs.stream().allMatch(catalog -> find(catalog, name).isEmpty())) {
      List<String> known =
          catalogs.get(catalogs.size() - 1).relations().stream().map(Relation::toString).toList();
      throw new InputException(
          script.name(),
          "there is no table '"
              + name
              + "' "
              + purpose
              + (name.contains(",")
                  ? "; repeat the option for each table"
                  : Spelling.suggestion(name, known)));
    }
  }

  private static Optional<Relation> find(Catalog catalog, String name) {
    return Stream.<Predicate<Relation>>of(
            relation -> relation.toString().equals(name),
            relation -> SqlPrinter.name(relation, catalog.dialect()).equals(name),
            relation -> relation.toString().equalsIgnoreCase(name),
            relation -> ("public." + relation).equalsIgnoreCase(name))
        .flatMap(spelling -> catalog.relations().stream().filter(spelling))
        .findFirst();
  }

  /** {@code query1}, {@code query2} and so on. */
  public String name() {
    return query.name();
  }

  public String text() {
    return query.text();
  }

  /** The text with its place. */
  public Fragment fragment() {
    return query.fragment();
  }

  /** What was left out that may bear on the answer. */
  public List<Diagnostic> warnings() {
    return query.warnings();
  }

  /**
   * The question.
   *
   * @throws InputException if the query is not valid SQL
   * @throws UnsupportedSql if it is not understood
   */
  public RewriteTask task() {
    Plan plan = query.plan();
    Catalog catalog = query.catalog();
    Set<Relation> inputs = new LinkedHashSet<>();
    catalog.relations().stream()
        .filter(relation -> relation.kind() == Relation.Kind.MATERIALIZED_VIEW)
        .forEach(inputs::add);
    for (String name : settings.kept()) {
      inputs.addAll(
          name.equals("*")
              ? catalog.relations().stream()
                  .filter(relation -> relation.kind() == Relation.Kind.TABLE)
                  .toList()
              : find(catalog, name).stream().toList());
    }
    Map<Relation, Long> rows = new HashMap<>();
    settings
        .rows()
        .forEach(
            (name, count) -> find(catalog, name).ifPresent(relation -> rows.put(relation, count)));
    return new RewriteTask(catalog, plan, List.copyOf(inputs), settings.exact(), rows);
  }

  /**
   * Whether the inputs determine the query, all taken as sets.
   *
   * @throws InputException if the query is not valid, or is no question about sets
   */
  public Task determinacy() {
    try {
      return SetEncoding.task(task(), name(), Deadline.never());
    } catch (UnsupportedSql e) {
      throw new InputException(
          e.diagnostic()
              .orElseGet(
                  () -> Diagnostic.of(query.fragment().file(), name() + ": " + e.getMessage())));
    }
  }

  /** What a text means in the query's place. */
  public Plan read(String sql) {
    return query.read(Fragment.of("the rewriting", sql));
  }

  /** The same, as if the relations of a changed catalog had been declared. */
  Plan read(String sql, Catalog changed) {
    return QueryReader.query(
        Fragment.of("the rewriting", sql),
        new ChangedSchema(
            query.schema(),
            old ->
                changed.relations().stream()
                    .filter(other -> other.path().equals(old.path()))
                    .findFirst()
                    .orElse(old)));
  }

  /** The relations that a text names, even where they cannot affect its rows. */
  Set<Relation> names(String sql) {
    Set<Relation> named = new HashSet<>();
    QueryReader.query(
        Fragment.of("the rewriting", sql),
        new ChangedSchema(
            query.schema(),
            relation -> {
              named.add(relation);
              return relation;
            }));
    return named;
  }

  /** What the script declares by its end. */
  Catalog lastCatalog() {
    return query.lastCatalog();
  }
}
