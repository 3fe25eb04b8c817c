package beth.bench;

import beth.soak.RandomProblems;
import beth.soak.RandomProblems.Family;
import beth.soak.Soak.Finding;
import beth.soak.Soak.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Records a soak run: its counts, the seeds left unknown, and a file for each failure. */
public final class SoakReport {
  private static final int FEW_INSTANCES = 5;

  private final Path results;
  private final long[][] counts = new long[Family.values().length + 1][Outcome.values().length];
  private final List<Long> unknown = new ArrayList<>();
  private long barelyTried;
  private long failures;

  public SoakReport(Path results) throws IOException {
    this.results = Files.createDirectories(results);
  }

  /** Counts a finding. A failure is written at once, so that an interrupted run keeps it. */
  public synchronized void add(Finding finding) throws IOException {
    Outcome outcome = finding.outcome();
    counts[RandomProblems.familyOf(finding.seed()).ordinal()][outcome.ordinal()]++;
    counts[Family.values().length][outcome.ordinal()]++;
    if (outcome == Outcome.UNKNOWN) {
      unknown.add(finding.seed());
    } else if (finding.failure().isPresent()) {
      failures++;
      Path folder = Files.createDirectories(results.resolve("failures"));
      Files.writeString(folder.resolve(finding.seed() + ".beth"), finding.failure().get());
    } else if (outcome != Outcome.REFUTED && finding.instances() < FEW_INSTANCES) {
      barelyTried++;
    }
  }

  public synchronized boolean failed() {
    return failures > 0;
  }

  /** Writes the counts, and returns the summary's section. */
  public synchronized String finish(long firstSeed, int count, Duration limit, Duration time)
      throws IOException {
    List<String> header = new ArrayList<>(List.of("family"));
    for (Outcome outcome : Outcome.values()) {
      header.add(outcome.name().toLowerCase(Locale.ROOT));
    }
    Table table = new Table(header);
    for (int i = 0; i < counts.length; i++) {
      String family = i < Family.values().length ? Family.values()[i].name() : "all";
      List<String> cells = new ArrayList<>(List.of(family.toLowerCase(Locale.ROOT)));
      for (long cell : counts[i]) {
        cells.add(Long.toString(cell));
      }
      table.add(cells);
    }
    table.writeCsv(results.resolve("soak.csv"));
    Files.write(
        results.resolve("soak-unknown.txt"),
        unknown.stream().sorted().map(String::valueOf).toList());
    String body =
        """
        %s random problems from seed %s, at %s s each, took %s s. The first two counts are of \
        problems proved, by logic.

        %s
        For %s programs the sampler found fewer than %s valid instances to try. The unknown seeds \
        are in [soak-unknown.txt](soak-unknown.txt).%s
        """
            .formatted(
                count,
                firstSeed,
                Table.seconds(limit),
                Table.seconds(time),
                table.markdown(),
                barelyTried,
                FEW_INSTANCES,
                failed() ? " Each failure is shrunk to a file in [failures](failures)." : "");
    return Summary.update(results, "Soak", body);
  }
}
