package beth.undo;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import beth.Undoing;
import beth.rewrite.differential.Engine;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;

/** Runs migrations and their answers on PostgreSQL. */
final class RoundTrips implements AutoCloseable {
  private static final int DATABASES = 4;
  private static final int MOST_TRIES = 30;

  private static final String DECLARATIONS =
      """
      select concat_ws(' ', attrelid::regclass, attname, format_type(atttypid, atttypmod), attnotnull,
          attidentity, regexp_replace(pg_get_expr(adbin, adrelid), 'nextval.*', 'nextval'))
      from pg_attribute join pg_class c on c.oid = attrelid
        left join pg_attrdef on adrelid = attrelid and adnum = attnum
      where relnamespace = current_schema::regnamespace and relkind in ('r', 'v')
        and attnum > 0 and not attisdropped
      union all select concat_ws(' ', conrelid::regclass, conname, pg_get_constraintdef(oid))
      from pg_constraint where connamespace = current_schema::regnamespace
      union all select concat_ws(' ', data_type, start_value, increment_by, max_value, cycle)
      from pg_sequences where schemaname = current_schema
      union all select indexdef from pg_indexes where schemaname = current_schema
      union all select concat_ws(' ', typname, enumlabel)
      from pg_enum join pg_type t on t.oid = enumtypid where typnamespace = current_schema::regnamespace
      """;

  private static final String TABLES =
      "select oid::regclass::text from pg_class"
          + " where relnamespace = current_schema::regnamespace and relkind = 'r' order by oid";

  private final Engine engine;

  RoundTrips() throws SQLException {
    engine = new Engine(true);
  }

  /** Holds an answer to be right, and says on how many databases with rows the migration ran. */
  int confirm(String schema, String migration, Undoing answer, Random random) throws SQLException {
    engine.reset();
    engine.run(schema);
    if (answer instanceof Undoing.Lossy lossy) {
      List<List<String>> first = beforeAndAfter(lossy.first(), migration);
      List<List<String>> second = beforeAndAfter(lossy.second(), migration);
      assertNotEquals(first.get(0), second.get(0), migration);
      assertEquals(first.get(1), second.get(1), migration);
      return 1;
    }
    int ran = 0;
    for (int i = 0;
        i < MOST_TRIES && ran < DATABASES && answer instanceof Undoing.Script script;
        i++) {
      engine.run("begin");
      try {
        int rows = fill(schema + migration, random);
        List<String> before = state();
        if (attempt(migration)) {
          String sql = script.guardedSql().replaceAll("(?m)^(begin|commit);$", "");
          try {
            engine.run(sql);
          } catch (SQLException e) {
            throw new AssertionError(migration + "\n" + sql, e);
          }
          assertEquals(before, state(), migration + "\n" + sql);
          ran += Math.min(rows, 1);
        }
      } finally {
        engine.run("rollback");
      }
    }
    return ran;
  }

  /** Whether a script runs in a new schema. */
  boolean runs(String sql) throws SQLException {
    engine.reset();
    engine.run("begin");
    try {
      return attempt(sql.replaceAll("(?m)^(begin|commit);$", ""));
    } finally {
      engine.run("rollback");
    }
  }

  private List<List<String>> beforeAndAfter(List<String> inserts, String migration)
      throws SQLException {
    engine.run("begin");
    try {
      engine.run(String.join("", inserts) + "set constraints all immediate");
      List<String> before = state();
      engine.run(migration);
      return List.of(before, state());
    } finally {
      engine.run("rollback");
    }
  }

  /** False if the data is at fault. */
  private boolean attempt(String sql) throws SQLException {
    engine.run("savepoint attempt");
    try {
      engine.run(sql + "; set constraints all immediate");
      return true;
    } catch (SQLException e) {
      if (!e.getSQLState().matches("2[23].*|P0001")) {
        throw e;
      }
      engine.run("rollback to attempt");
      return false;
    }
  }

  /** Few values, so that rows meet and repeat. The strings are those of the SQL. */
  private int fill(String sql, Random random) throws SQLException {
    List<String> words = new ArrayList<>(List.of("'a'", "''"));
    Pattern.compile("'[^']*'").matcher(sql).results().forEach(word -> words.add(word.group()));
    int made = 0;
    for (String table : column(TABLES)) {
      List<String> types =
          column(
              "select typcategory::text || attnotnull from pg_attribute join pg_type t on t.oid ="
                  + " atttypid"
                  + " where attrelid = '%s'::regclass and attnum > 0 order by attnum"
                      .formatted(table));
      for (int i = random.nextInt(10); i > 0; i--) {
        List<String> row = new ArrayList<>();
        for (String type : types) {
          List<String> pool =
              switch (type.charAt(0)) {
                case 'N' -> List.of("0", "1", "2", "1.25", "7", "-3");
                case 'B' -> List.of("true", "false");
                case 'D' -> List.of("'2023-12-31 10:30'", "'2024-01-01'");
                default -> words;
              };
          boolean absent = type.endsWith("false") && random.nextInt(4) == 0;
          row.add(absent ? "null" : pool.get(random.nextInt(pool.size())));
        }
        String insert = "insert into %s overriding system value values (%s)";
        made += attempt(insert.formatted(table, String.join(", ", row))) ? 1 : 0;
      }
    }
    return made;
  }

  private List<String> state() throws SQLException {
    List<String> lines = column(DECLARATIONS);
    for (String table : column(TABLES)) {
      column("select to_jsonb(whole) from " + table + " whole")
          .forEach(row -> lines.add(table + row));
    }
    Collections.sort(lines);
    return lines;
  }

  private List<String> column(String query) throws SQLException {
    try (Statement statement = engine.connection().createStatement();
        ResultSet rows = statement.executeQuery(query)) {
      List<String> values = new ArrayList<>();
      while (rows.next()) {
        values.add(rows.getString(1));
      }
      return values;
    }
  }

  @Override
  public void close() throws SQLException {
    engine.close();
  }
}
