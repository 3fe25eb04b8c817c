package beth.lab;

import beth.data.Atoms;
import beth.data.Losses;
import beth.data.engine.Database;
import beth.data.engine.DuckDbEngine;
import beth.data.engine.Engine;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.Task;
import beth.syntax.Language;
import beth.syntax.Source;
import beth.synth.Options;
import beth.synth.Synthesizer;
import beth.synth.Verdict;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Times the SQL of synthesized programs against SQL written directly, and on a large input. */
final class DataBenchmark {
  private static final long MEMORY = 2_000_000_000L;
  private static final int RUNS = 21;

  private record Times(double beth, double direct) {}

  private final List<String> lines = new ArrayList<>();
  private final PrintStream log;

  private DataBenchmark(PrintStream log) {
    this.log = log;
  }

  /** Writes {@code data.csv} into a folder, and each of its lines to the log as it is measured. */
  static void run(Path folder, PrintStream log) throws IOException {
    run(folder, 100_000, log);
  }

  /** The same for sizes of 1, 10 and 100 times a number of rows. */
  static void run(Path folder, long rows, PrintStream log) throws IOException {
    Files.createDirectories(folder);
    DataBenchmark benchmark = new DataBenchmark(log);
    benchmark.record(
        "workload,rows,measure,beth_ms,direct_ms,beth_over_direct,growth,direct_growth");
    for (Workload workload : Workload.ALL) {
      Task task = Language.problem(new Source(workload.name(), workload.problem())).tasks().get(0);
      Verdict verdict =
          Synthesizer.answer(task, Options.DEFAULT.withDomain(false), Deadline.never());
      if (!(verdict instanceof Verdict.Synthesized found)) {
        throw new IllegalStateException(workload.name() + " has no program: " + verdict);
      }
      Times small = benchmark.compare(workload, task, found.program(), rows, Optional.empty());
      benchmark.compare(workload, task, found.program(), 10 * rows, Optional.of(small));
      benchmark.fileToFile(workload, task, found.program(), 100 * rows);
    }
    Files.write(folder.resolve("data.csv"), benchmark.lines);
  }

  /** The two queries take turns, so that they share any noise. */
  private Times compare(
      Workload workload, Task task, Expr program, long rows, Optional<Times> before)
      throws IOException {
    try (DuckDbEngine engine = new DuckDbEngine(Optional.of(MEMORY))) {
      Database database = engine.database();
      load(engine, task, generate(database, workload, rows));
      double[] beth = new double[RUNS];
      double[] direct = new double[RUNS];
      for (int run = 0; run < RUNS; run++) {
        database.execute("DROP TABLE IF EXISTS ours; DROP TABLE IF EXISTS theirs");
        long start = System.nanoTime();
        database.execute("CREATE TABLE ours AS " + engine.query(program));
        beth[run] = millisSince(start);
        start = System.nanoTime();
        database.execute("CREATE TABLE theirs AS " + workload.direct());
        direct[run] = millisSince(start);
      }
      String differing =
          "SELECT count(*) FROM ours POSITIONAL JOIN theirs WHERE ours IS DISTINCT FROM theirs";
      if (!database.row(differing).equals(List.of("0"))) {
        throw new IllegalStateException("the two queries of " + workload.name() + " disagree");
      }
      double ours = median(beth);
      double theirs = median(direct);
      String growth =
          before
              .map(b -> String.format(Locale.ROOT, "%.2f,%.2f", ours / b.beth, theirs / b.direct))
              .orElse(",");
      record(
          String.format(
              Locale.ROOT,
              "%s,%d,query,%.1f,%.1f,%.2f,%s",
              workload.name(),
              rows,
              ours,
              theirs,
              ours / theirs,
              growth));
      return new Times(ours, theirs);
    }
  }

  private void fileToFile(Workload workload, Task task, Expr program, long rows)
      throws IOException {
    try (DuckDbEngine engine = new DuckDbEngine(Optional.of(MEMORY))) {
      Map<String, Path> files = generate(engine.database(), workload, rows);
      long start = System.nanoTime();
      load(engine, task, files);
      engine.writeParquet(program, engine.database().scratchFile("result.parquet"));
      record(
          String.format(
              Locale.ROOT,
              "%s,%d,parquet-to-parquet,%.1f,,,,",
              workload.name(),
              rows,
              millisSince(start)));
    }
  }

  private static Map<String, Path> generate(Database database, Workload workload, long rows)
      throws IOException {
    database.execute(Workload.SCRAMBLED);
    Map<String, Path> files = new TreeMap<>();
    for (Map.Entry<String, String> table : workload.tables().entrySet()) {
      Path file = database.scratchFile(table.getKey() + ".parquet");
      String query = table.getValue().replace("$n", Long.toString(rows));
      database.execute("COPY (" + query + ") TO " + Database.toWrite(file));
      files.put(table.getKey(), file);
    }
    return files;
  }

  private static void load(Engine engine, Task task, Map<String, Path> files) throws IOException {
    for (Map.Entry<String, Path> file : files.entrySet()) {
      String name = file.getKey();
      engine.loadParquet(
          name, task.specification().typeOf(name), file.getValue(), new Atoms(), new Losses());
    }
  }

  private static double millisSince(long start) {
    return (System.nanoTime() - start) / 1e6;
  }

  private static double median(double[] times) {
    Arrays.sort(times);
    return times[times.length / 2];
  }

  private void record(String line) {
    lines.add(line);
    log.println(line);
  }
}
