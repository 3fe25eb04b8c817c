package beth.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import beth.lab.RandomInstances;
import beth.nrc.Deadline;
import beth.nrc.Defaults;
import beth.nrc.Evaluator;
import beth.nrc.Problem;
import beth.nrc.Value;
import beth.prooffile.ProofFile;
import beth.syntax.Language;
import beth.syntax.Printer;
import beth.syntax.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Proof files, each after the text of its problem, so that both are changed. The program of a proof
 * that is accepted must equal the target on random instances.
 */
final class ProofTarget implements Fuzz.Target {
  private static final String SEPARATOR = "\n====\n";
  private static final int INSTANCES = 3;

  private final Set<Integer> evaluated = new HashSet<>();

  @Override
  public List<byte[]> seeds() throws IOException {
    List<byte[]> seeds = new ArrayList<>();
    for (Path proof : Fuzz.files("src/test/resources/proofs-1", ".proof")) {
      Path problem = Path.of(proof.toString().replaceFirst("proof$", "beth"));
      if (!Files.exists(problem)) {
        // The proof is of a SQL problem, which this target does not read.
        continue;
      }
      String both = Files.readString(problem) + SEPARATOR + Files.readString(proof);
      // Changes to comments would use up most of the run.
      seeds.add(both.replaceAll("(?m)^ *#.*\n|^ +", "").getBytes(UTF_8));
    }
    return seeds;
  }

  @Override
  public void read(byte[] input) {
    String[] parts = new String(input, UTF_8).split(SEPARATOR, 2);
    if (parts.length < 2) {
      return;
    }
    Problem problem = Language.problem(new Source("problem", parts[0]));
    ProofFile.Checked checked = ProofFile.check(problem, new Source("proof", parts[1]));
    String claim = Printer.problem(checked.task()) + Printer.line(checked.program());
    if (!evaluated.add(claim.hashCode())) {
      return;
    }
    for (Map<String, Value> instance :
        new RandomInstances(checked.task().specification(), Map.of(), 1).take(INSTANCES)) {
      Evaluator evaluator = new Evaluator(instance, Defaults.PLAIN, Deadline.never());
      if (!evaluator.holds(checked.task().equalsTarget(checked.program()))) {
        throw new AssertionError("a wrong program is certified:\n" + claim + "\n" + instance);
      }
    }
  }
}
