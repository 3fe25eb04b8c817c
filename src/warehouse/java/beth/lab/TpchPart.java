package beth.lab;

import beth.lab.Tpch.Report;
import beth.rewrite.differential.Engine;
import beth.rewrite.differential.Rows;
import beth.sql.SqlDialect;
import io.trino.tpch.TpchEntity;
import io.trino.tpch.TpchTable;
import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.postgresql.PGConnection;

/** Beth's rewritings of reports on TPC-H, against the queries and model-written rewritings. */
final class TpchPart {
  private static final double SCALE = 0.1;
  private static final double MOST = 1.2;

  private final Table rows =
      new Table(
          List.of(
              "engine",
              "report",
              "rows",
              "query_ms",
              "beth_ms",
              "reference_ms",
              "beth_over_reference",
              "gain"));
  private final Targets targets = new Targets();
  private final StringBuilder printed = new StringBuilder();

  static String run(Path results) throws Exception {
    TpchPart part = new TpchPart();
    Table gains = new Table(List.of("engine", "least gain over the query", "median", "greatest"));
    for (SqlDialect dialect : List.of(SqlDialect.DUCKDB, SqlDialect.POSTGRES)) {
      try (Engine engine = new Engine(dialect == SqlDialect.POSTGRES)) {
        load(engine, dialect);
        gains.add(part.measure(engine));
      }
    }
    part.rows.writeCsv(results.resolve("tpch.csv"));
    Files.writeString(
        results.resolve("tpch-rewritings.txt"), part.printed.toString().strip() + "\n");
    return "At scale %s. Each time is in [tpch.csv](tpch.csv), and Beth's SQL in [tpch-rewritings.txt](tpch-rewritings.txt).\n\n"
            .formatted(SCALE)
        + (gains.markdown() + "\n" + part.targets.markdown());
  }

  private static void load(Engine engine, SqlDialect dialect) throws IOException, SQLException {
    engine.reset();
    engine.run(Tpch.text("tables"));
    Path file = Files.createTempFile("tpch", ".csv");
    try {
      for (TpchTable<?> table : TpchTable.getTables()) {
        try (Writer out = Files.newBufferedWriter(file)) {
          for (TpchEntity row : table.createGenerator(SCALE, 1, 1)) {
            String line = row.toLine();
            out.append(line, 0, line.length() - 1).append('\n');
          }
        }
        String copy =
            "copy " + table.getTableName() + " from %s (format csv, header false, delimiter '|')";
        if (dialect == SqlDialect.DUCKDB) {
          engine.run(copy.formatted("'" + file.toString().replace("'", "''") + "'"));
        } else {
          try (Reader in = Files.newBufferedReader(file)) {
            engine
                .connection()
                .unwrap(PGConnection.class)
                .getCopyAPI()
                .copyIn(copy.formatted("stdin"), in);
          }
        }
      }
    } finally {
      Files.delete(file);
    }
    if (dialect == SqlDialect.DUCKDB) {
      engine.run(Tpch.text("views").replace("materialized view", "table"));
    } else {
      engine.run(Tpch.text("references") + Tpch.text("views"));
      engine.run("vacuum analyze");
      engine.run("set max_parallel_workers_per_gather = 0");
    }
  }

  /** Times each report, and gives the engine's name and its least, median and greatest gain. */
  private List<String> measure(Engine engine) throws Exception {
    String title =
        engine.connection().getMetaData().getDatabaseProductName()
            + " "
            + engine.connection().getMetaData().getDatabaseProductVersion().split(" ", -1)[0];
    List<Report> reports = Tpch.reports();
    Rewritings beth =
        new Rewritings(Tpch.declarations(), Tpch.KEPT, sizes(engine), SqlDialect.PORTABLE);
    List<Double> gains = new ArrayList<>();
    List<String> slow = new ArrayList<>();
    double worst = 0;
    for (Report report : reports) {
      Rows wanted = engine.rows(report.query());
      if (!wanted.matches(engine.rows(report.reference()), true, List.of())) {
        throw new IllegalStateException("the reference for '" + report.name() + "' is wrong");
      }
      Optional<String> sql = beth.of(report.query());
      printed.append(
          "-- %s, on %s\n%s;\n\n".formatted(report.name(), title, sql.orElse("-- none")));
      if (sql.isEmpty() || !wanted.matches(engine.rows(sql.get()), true, List.of())) {
        rows.add(
            List.of(
                title,
                report.name(),
                sql.isEmpty() ? "no rewriting" : "wrong",
                "",
                "",
                "",
                "",
                ""));
        continue;
      }
      Duration query =
          Stopwatch.medians(List.of(() -> fetch(engine, report.query())), 3, Duration.ZERO).get(0);
      List<Duration> times =
          Stopwatch.medians(
              List.of(() -> fetch(engine, sql.get()), () -> fetch(engine, report.reference())),
              21,
              Duration.ofSeconds(1));
      double ratio = Stopwatch.ratio(times.get(0), times.get(1));
      double gain = Stopwatch.ratio(query, times.get(0));
      rows.add(
          List.of(
              title,
              report.name(),
              wanted.rows().size(),
              Table.millis(query),
              Table.millis(times.get(0)),
              Table.millis(times.get(1)),
              Table.decimal(ratio),
              Table.decimal(gain)));
      gains.add(gain);
      worst = Math.max(worst, ratio);
      if (ratio > MOST) {
        slow.add(report.name());
      }
    }
    targets.add(
        "On " + title + ", each report has a rewriting that returns its rows",
        gains.size() + " of " + reports.size(),
        gains.size() == reports.size());
    targets.add(
        "On "
            + title
            + ", each rewriting's time over the reference's is at most "
            + Table.decimal(MOST),
        "at most "
            + Table.decimal(worst)
            + (slow.isEmpty() ? "" : "; above for " + String.join(", ", slow)),
        slow.isEmpty());
    Collections.sort(gains);
    Stream<String> spread =
        IntStream.of(0, gains.size() / 2, gains.size() - 1)
            .mapToObj(i -> gains.isEmpty() ? "" : Table.decimal(gains.get(i)));
    return Stream.concat(Stream.of(title), spread).toList();
  }

  private static Map<String, Long> sizes(Engine engine) throws IOException, SQLException {
    Map<String, Long> sizes = new HashMap<>();
    for (String input :
        Stream.concat(Rewritings.views(Tpch.text("views")).keySet().stream(), Tpch.KEPT.stream())
            .toList()) {
      sizes.put(input, (long) fetch(engine, "select 1 from " + input));
    }
    return sizes;
  }

  private static int fetch(Engine engine, String sql) throws SQLException {
    try (Statement statement = engine.connection().createStatement();
        ResultSet result = statement.executeQuery(sql)) {
      int count = 0;
      while (result.next()) {
        count++;
      }
      return count;
    }
  }
}
