package beth.lab;

import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a benchmark run works with.
 *
 * @param home the folder that holds the launcher and {@code specs}
 * @param problems for the comparison with peers, and for batches
 * @param hard problems of real size, for the comparison with Z3 and for the ablation
 * @param limit for each prover on each of these problems
 * @param results where files are written
 * @param log takes a line before each step
 */
public record Setup(
    Path home,
    List<Specimen> problems,
    List<Specimen> hard,
    Duration limit,
    Path results,
    PrintStream log) {
  List<Specimen> all() {
    return Stream.concat(problems.stream(), hard.stream()).toList();
  }

  String launcher() {
    return home.resolve("beth").toString();
  }
}
