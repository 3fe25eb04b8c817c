package beth.bench;

import beth.soak.Specimen;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/**
 * What a benchmark run works with.
 *
 * @param home the folder that holds the launcher and {@code specs}
 * @param problems for the comparison with peers, and for batches
 * @param limit for each prover on each of these problems
 * @param results where files are written
 * @param log takes a line before each step
 */
public record Setup(
    Path home, List<Specimen> problems, Duration limit, Path results, PrintStream log) {
  String launcher() {
    return home.resolve("beth").toString();
  }
}
