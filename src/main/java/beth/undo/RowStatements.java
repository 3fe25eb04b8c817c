package beth.undo;

import beth.sql.Plan;
import beth.sql.Scalar;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import beth.sql.read.Fragment;
import beth.sql.read.SqlTokens;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads INSERT, UPDATE, DELETE and TRUNCATE. */
final class RowStatements {
  private final Execution run;
  private final RowChanges rows;
  private final SqlTokens tokens;

  /** The WITH clause in front, or else empty. */
  private String with = "";

  RowStatements(Execution run, RowChanges rows, SqlTokens tokens) {
    this.run = run;
    this.rows = rows;
    this.tokens = tokens;
  }

  void read() {
    if (tokens.at("with") && tokens.peek(2).is("as") && tokens.peek(4).is("delete")) {
      move();
      return;
    } else if (tokens.at("with")) {
      with = Phrases.until(tokens, "insert", "update", "delete", "select").text() + " ";
      if (!Collections.disjoint(PgNames.in(with), Set.of("insert", "update", "delete"))) {
        throw tokens.unsupported("a WITH query that changes rows");
      }
    }
    if (tokens.accept("insert", "into")) {
      insert(run.state().table(tokens));
    } else if (Phrases.accept(tokens, "update only", "update")) {
      update(run.state().table(tokens));
    } else if (Phrases.accept(tokens, "delete from only", "delete from")) {
      delete(run.state().table(tokens));
    } else if (Phrases.accept(tokens, "truncate table", "truncate")) {
      List<TableDef> tables = tokens.list(() -> run.state().table(tokens));
      Phrases.accept(tokens, "restart identity", "continue identity");
      Phrases.accept(tokens, "cascade", "restrict");
      tables.forEach(table -> rows.truncate(table, new HashSet<>()));
    } else {
      throw tokens.unsupported("'" + Phrases.gist(tokens.fragment()) + "'");
    }
    if (tokens.accept("returning")) {
      Phrases.until(tokens, "(");
    }
    Phrases.end(tokens);
  }

  /** {@code WITH moved AS (DELETE … RETURNING …) INSERT …}, whose parts see the same rows. */
  private void move() {
    tokens.expect("with");
    String name = PgNames.of(tokens.name());
    tokens.expect("as", "(", "delete", "from");
    TableDef table = run.state().table(tokens);
    String range = alias(table, "using", "where", "returning");
    String test = test(others("using"), condition());
    tokens.expect("returning");
    with =
        "with %s as (select %s from %s where %s) "
            .formatted(name, Phrases.until(tokens).text(), range, test);
    if (!tokens.accept(")", "insert", "into")) {
      throw tokens.unsupported("this WITH query that changes rows");
    }
    TableDef target = run.state().table(tokens);
    if (PgNames.in(with).contains(PgNames.bare(target.name()))) {
      throw tokens.unsupported("moving rows to a table that the DELETE reads");
    }
    insert(target);
    Phrases.end(tokens);
    rows.delete(table, rows.perRow("", List.of(test), range));
  }

  private void insert(TableDef table) {
    if (tokens.accept("default", "values")) {
      rows.insert(table, List.of(), Plan.Values.ONE_ROW);
      return;
    }
    boolean named = tokens.at("(") && !tokens.peek(1).keyword().matches("select|with|values|\\(");
    List<ColumnDef> columns = named ? tokens.group(() -> table.column(tokens)) : table.columns();
    tokens.accept("overriding", "system", "value");
    Plan source;
    if (tokens.accept("values")) {
      List<List<String>> values =
          tokens.list(() -> tokens.group(() -> Phrases.until(tokens, ",").text()));
      int width = values.get(0).size();
      if (values.stream().anyMatch(row -> row.size() != width) || width > columns.size()) {
        throw tokens.error("the values of this INSERT do not match its columns");
      }
      // A column that is generated in every row is left to be generated.
      List<Integer> given =
          IntStream.range(0, width)
              .filter(i -> !values.stream().allMatch(row -> isDefault(row.get(i))))
              .boxed()
              .toList();
      List<ColumnDef> all = columns;
      List<String> tuples = new ArrayList<>();
      for (List<String> row : values) {
        tuples.add(
            given.stream()
                .map(i -> value(row.get(i), all.get(i)))
                .collect(Collectors.joining(", ", "(", ")")));
      }
      source =
          given.isEmpty() && values.size() == 1
              ? Plan.Values.ONE_ROW
              : run.query(with + "values " + String.join(", ", tuples));
      columns = given.stream().map(all::get).toList();
    } else {
      Fragment query = Phrases.until(tokens, "on conflict", "returning");
      source = with.isEmpty() ? run.query(query) : run.query(with + "(" + query.text() + ")");
      int width = source.columns().size();
      if (width > columns.size() || (named && width < columns.size())) {
        throw tokens.error("the query of this INSERT does not match its columns");
      }
      columns = columns.subList(0, width);
    }
    rows.insert(
        table, columns, tokens.at("on", "conflict") ? conflicts(table, columns, source) : source);
  }

  private static boolean isDefault(String value) {
    return value.equalsIgnoreCase("default");
  }

  private static String value(String written, ColumnDef column) {
    return Assignments.sql(isDefault(written) ? RowChanges.fallback(column) : written, column);
  }

  /** Which rows are left out is not known, and harms only a proof that needs them. */
  private Plan conflicts(TableDef table, List<ColumnDef> columns, Plan source) {
    UnsupportedSql unknown = tokens.unsupported("ON CONFLICT");
    Phrases.until(tokens, "do");
    if (!tokens.accept("do", "nothing")) {
      throw tokens.unsupported("ON CONFLICT DO UPDATE");
    }
    return cannotConflict(table, columns, source)
        ? source
        : new Plan.Filter(
            source, new Scalar.Unread(unknown.diagnostic().orElseThrow(), SqlType.BOOLEAN));
  }

  /**
   * Whether distinct rows go into an empty table, each of whose keys takes them whole or counts.
   */
  private boolean cannotConflict(TableDef table, List<ColumnDef> columns, Plan source) {
    List<Integer> given = columns.stream().map(ColumnDef::id).toList();
    List<Integer> counting =
        table.columns().stream()
            .filter(c -> c.counts() && !columns.contains(c))
            .map(ColumnDef::id)
            .toList();
    return source instanceof Plan.Distinct
        && run.contents(table).branches().isEmpty()
        && IntStream.range(0, columns.size())
            .allMatch(i -> columns.get(i).type().equals(source.columns().get(i).type()))
        && table.constraints().stream().noneMatch(c -> c.kind() == ConstraintDef.Kind.EXCLUDE)
        && table.constraints().stream()
            .filter(ConstraintDef::isKey)
            .allMatch(
                key ->
                    key.keys().stream().allMatch(Template::isColumn)
                        && (key.columns().containsAll(given)
                            || !Collections.disjoint(key.columns(), counting)));
  }

  private String alias(TableDef table, String... next) {
    boolean aliased = tokens.accept("as") || !(tokens.atEnd() || Phrases.sees(tokens, next));
    return table.name() + (aliased ? " as " + PgNames.of(tokens.name()) : "");
  }

  private void update(TableDef table) {
    String range = alias(table, "set");
    tokens.expect("set");
    Map<ColumnDef, String> values = new LinkedHashMap<>();
    do {
      boolean row = tokens.at("(");
      List<ColumnDef> columns =
          row ? tokens.group(() -> table.column(tokens)) : List.of(table.column(tokens));
      if (!tokens.accept("=") || (row && tokens.peek(1).is("select"))) {
        throw tokens.unsupported("this form of assignment");
      }
      Supplier<String> item = () -> Phrases.until(tokens, ",", "from", "where", "returning").text();
      List<String> written = row ? tokens.group(item) : List.of(item.get());
      if (written.size() != columns.size()) {
        throw tokens.error("these values do not match their columns");
      }
      for (int i = 0; i < columns.size(); i++) {
        values.put(columns.get(i), value(written.get(i), columns.get(i)));
      }
    } while (tokens.accept(","));
    String others = others("from");
    String condition = condition();
    List<String> items = new ArrayList<>(List.of(test(others, condition)));
    for (String value : values.values()) {
      // Of several matches PostgreSQL takes any, and of such a subquery the certifier knows
      // nothing.
      items.add(
          others.isEmpty()
              ? value
              : "(select %s from %s where %s)".formatted(value, others, condition));
    }
    rows.update(
        table, List.copyOf(values.keySet()), rows.perRow(with, items, range), !others.isEmpty());
  }

  private void delete(TableDef table) {
    String range = alias(table, "using", "where", "returning");
    String others = others("using");
    rows.delete(table, rows.perRow(with, List.of(test(others, condition())), range));
  }

  private String others(String word) {
    return tokens.accept(word) ? Phrases.until(tokens, "where", "returning").text() : "";
  }

  private String condition() {
    return tokens.accept("where") ? Phrases.until(tokens, "returning").text() : "true";
  }

  private static String test(String others, String condition) {
    return others.isEmpty()
        ? "(" + condition + ") and true"
        : "exists (select 1 from " + others + " where " + condition + ")";
  }
}
