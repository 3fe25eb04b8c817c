package beth.lab;

import beth.lab.RandomProblems.Family;
import beth.lab.Soak.Finding;
import beth.lab.Soak.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Records a soak run: its counts, the seeds left unknown, and a file for each failure. */
public final class SoakReport {
  private static final int FEW_INSTANCES = 5;

  private final Path results;
  private final Map<Family, Map<Outcome, Long>> byFamily = new EnumMap<>(Family.class);
  private final Map<Outcome, Long> overall = new EnumMap<>(Outcome.class);
  private final List<Long> unknown = new ArrayList<>();
  private long barelyTried;
  private long failures;

  public SoakReport(Path results) throws IOException {
    this.results = Files.createDirectories(results);
  }

  /** Counts a finding. A failure is written at once, so that an interrupted run keeps it. */
  public synchronized void add(Finding finding) throws IOException {
    Outcome outcome = finding.outcome();
    byFamily
        .computeIfAbsent(
            RandomProblems.familyOf(finding.seed()), family -> new EnumMap<>(Outcome.class))
        .merge(outcome, 1L, Long::sum);
    overall.merge(outcome, 1L, Long::sum);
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
    byFamily.forEach(
        (family, counts) -> table.add(row(family.name().toLowerCase(Locale.ROOT), counts)));
    table.add(row("all", overall));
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

  private static List<String> row(String name, Map<Outcome, Long> counts) {
    List<String> cells = new ArrayList<>(List.of(name));
    for (Outcome outcome : Outcome.values()) {
      cells.add(counts.getOrDefault(outcome, 0L).toString());
    }
    return cells;
  }
}
