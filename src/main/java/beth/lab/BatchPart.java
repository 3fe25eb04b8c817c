package beth.lab;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The wall time and peak memory of {@code beth synth} on folders of 100 and 1,000 problems. */
final class BatchPart {
  private static final int RUNS = 5;
  private static final int SMALL = 100;
  private static final int LARGE = 1_000;
  private static final double MEGABYTE = 1e6;

  /** The highest exit status of a run that took every file: some task is unknown. */
  private static final int WORST_STATUS = 3;

  private final Setup setup;
  private final Path scratch;
  private final Table rows =
      new Table(List.of("problems", "jobs", "seconds", "peak_mb", "unknown"));

  BatchPart(Setup setup, Path scratch) {
    this.setup = setup;
    this.scratch = scratch;
  }

  String run() throws IOException {
    // Any build that the launcher owes is done before the clock starts.
    Child.run(List.of(setup.launcher(), "--version"), Duration.ofMinutes(5), scratch)
        .expecting(0, "beth --version");
    List<Child> small = medians(SMALL);
    List<Child> large = medians(LARGE);
    rows.writeCsv(setup.results().resolve("batch.csv"));
    Targets targets = new Targets();
    Duration one = large.get(0).time();
    Duration two = large.get(1).time();
    targets.add(
        "The time of 1,000 problems on one job over that on two is at least 1.60",
        Targets.measured(one, two),
        one.toNanos() >= 1.6 * (double) two.toNanos());
    memory(targets, "one job", small.get(0).peakBytes(), large.get(0).peakBytes());
    memory(targets, "two jobs", small.get(1).peakBytes(), large.get(1).peakBytes());
    return rows.markdown() + "\n" + targets.markdown();
  }

  private static void memory(Targets targets, String jobs, long small, long large) {
    String peak = "The peak memory of 1,000 problems on " + jobs;
    if (small == 0 || large == 0) {
      targets.unmeasured(peak, "this system does not report it");
      return;
    }
    double ratio = large / (double) small;
    targets.add(peak + " is under 1 GB", megabytes(large) + " MB", large < 1000 * MEGABYTE);
    targets.add(peak + " over that of 100 is at most 1.50", Table.decimal(ratio), ratio <= 1.5);
  }

  private static long megabytes(long bytes) {
    return Math.round(bytes / MEGABYTE);
  }

  /** The runs of median time on one job and on two, which take turns so as to share any noise. */
  private List<Child> medians(int size) throws IOException {
    Path folder = folder(size);
    List<List<Child>> runs = List.of(new ArrayList<>(), new ArrayList<>());
    for (int run = 0; run < 2 * RUNS; run++) {
      runs.get(run % 2).add(batch(folder, size, 1 + run % 2));
    }
    List<Child> medians = new ArrayList<>();
    for (List<Child> children : runs) {
      Child child = Trial.median(children, Child::time);
      medians.add(child);
      long unknown = child.output().lines().filter(line -> has(line, "unknown")).count();
      String seconds = Table.seconds(child.time());
      rows.add(List.of(size, medians.size(), seconds, megabytes(child.peakBytes()), unknown));
    }
    return medians;
  }

  private Path folder(int size) throws IOException {
    Path folder = Files.createDirectories(scratch.resolve("batch-" + size));
    for (int i = 0; i < size; i++) {
      Specimen problem = setup.problems().get(i % setup.problems().size());
      Path file = folder.resolve(String.format(Locale.ROOT, "%04d.beth", i));
      Files.writeString(file, problem.source().text());
    }
    return folder;
  }

  private Child batch(Path folder, int size, int jobs) throws IOException {
    setup.log().println("a batch of " + size + " with --jobs " + jobs);
    List<String> command =
        List.of(
            setup.launcher(),
            "synth",
            "--json",
            "--jobs=" + jobs,
            "--timeout=" + setup.limit().toNanos() / 1e9,
            folder.toString());
    Duration limit = Duration.ofHours(3);
    Child child = Child.run(command, limit, scratch).expecting(WORST_STATUS, "beth synth");
    List<String> answers = child.output().lines().filter(line -> line.startsWith("{")).toList();
    if (answers.size() < size || answers.stream().anyMatch(line -> has(line, "error"))) {
      throw new IOException("beth synth did not answer every problem of the batch");
    }
    return child;
  }

  private static boolean has(String answer, String verdict) {
    return answer.replace(" ", "").contains("\"verdict\":\"" + verdict + '"');
  }
}
