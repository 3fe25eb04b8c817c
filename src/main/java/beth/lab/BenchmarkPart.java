package beth.lab;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** The parts of the benchmark. Each can run alone, and writes its own files and summary section. */
public enum BenchmarkPart {
  PEERS("Beside the general provers"),
  ABLATION("Ablation"),
  GROWTH("Growth"),
  START("Cold start"),
  BATCH("Batches"),
  UNDO("Migrations"),
  DATA("Data");

  /** Enough for the rarer engines to win some, and few enough for a run of minutes. */
  private static final int RANDOM_PROBLEMS = 3000;

  private final String heading;

  BenchmarkPart(String heading) {
    this.heading = heading;
  }

  /** Measures, on a thread that needs a large stack, and returns the section as Markdown. */
  public String run(Setup setup) throws IOException {
    Files.createDirectories(setup.results());
    Path scratch = Files.createTempDirectory("beth-bench");
    try {
      String body =
          switch (this) {
            case PEERS -> new PeerPart(setup).run(scratch);
            case ABLATION ->
                new AblationPart(setup).run(setup.hard().isEmpty() ? 0 : RANDOM_PROBLEMS);
            case GROWTH -> new GrowthPart(setup).run();
            case START -> StartPart.run(setup, scratch);
            case UNDO -> UndoPart.run(setup, scratch);
            case BATCH -> new BatchPart(setup, scratch).run();
            case DATA -> DataPart.run(setup);
          };
      return Summary.update(setup.results(), heading, body);
    } finally {
      try (Stream<Path> files = Files.walk(scratch)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }
}
