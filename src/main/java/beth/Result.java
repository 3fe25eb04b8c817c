package beth;

import beth.kernel.Rule;
import beth.kernel.Theorem;
import beth.nrc.Type;
import beth.prooffile.ProofFile;
import beth.synth.Verdict;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The answer to a {@link Task}. */
public sealed interface Result {
  /** The calculus that a proof keeps to. The program is equally right in both. */
  enum Logic {
    /** The calculus of Benedikt and Pradic, with one goal at a time. */
    INTUITIONISTIC,
    /** Its classical extension, used when no intuitionistic proof is found. */
    CLASSICAL
  }

  /** The inputs determine the target, by a proof that the kernel has checked. */
  final class Synthesized implements Result {
    private final beth.nrc.Task task;
    private final Verdict.Synthesized verdict;
    private final int number;
    private final Theorem theorem;
    private final Expression program;
    private final Optional<Expression> domain;
    private final Logic logic;
    private final List<String> warnings;

    Synthesized(
        beth.nrc.Task task, int number, Verdict.Synthesized verdict, List<String> warnings) {
      this.warnings = List.copyOf(warnings);
      this.task = task;
      this.verdict = verdict;
      this.number = number;
      theorem = verdict.theorem();
      program = new Expression(verdict.program(), task.inputTypes(), task.specification());
      domain =
          verdict
              .domain()
              .map(formula -> new Expression(formula, task.inputTypes(), task.specification()));
      logic = Logic.valueOf(verdict.logic().name());
    }

    /** A program over the task's inputs that equals the target whenever the assumptions hold. */
    public Expression program() {
      return program;
    }

    /**
     * A formula over the inputs that is true exactly when a solution exists. Elsewhere the value of
     * the program means nothing. Absent if some variable is neither an input nor the target.
     */
    public Optional<Expression> domain() {
      return domain;
    }

    /**
     * Whether the kernel has also proved this very program equal to the target, as it does unless a
     * limit is met.
     */
    public boolean certified() {
      return verdict.certified();
    }

    /**
     * Where the problem may not mean what its author thinks, as when assumptions contradict each
     * other.
     */
    public List<String> warnings() {
      return warnings;
    }

    /** The calculus of the proof that the inputs determine the target. */
    public Logic logic() {
      return logic;
    }

    /**
     * The rules that the proofs use which hold only of finite sets: {@code greatest}, {@code
     * least}.
     */
    public List<String> axioms() {
      return theorem.axioms().stream().map(Rule::word).toList();
    }

    /**
     * Runs the program on files with DuckDB, as {@code beth run} does.
     *
     * @return notes on what was read with a loss, or could not be checked
     * @throws ProblemException if a file is faulty, or the data lies outside the domain
     * @throws IllegalArgumentException if the files are not those of this task
     */
    public List<String> run(DataFiles files) throws IOException {
      return files.solve(task, verdict);
    }

    /** The text of a proof file, which {@code beth check} accepts for this problem. */
    public String proof() {
      return Workers.briefly(() -> ProofFile.write(theorem, number));
    }

    @Override
    public String toString() {
      return "synthesized: " + program;
    }
  }

  /**
   * There is no program: two instances meet the assumptions and agree on the inputs, but differ on
   * the target. The evaluator has confirmed them.
   */
  final class Refuted implements Result {
    private final Map<String, @Nullable Object> first;
    private final Map<String, @Nullable Object> second;
    private final Map<String, Map<List<Object>, Object>> functions;
    private final List<String> suggestions;
    private final List<String> warnings;

    Refuted(beth.nrc.Task task, Verdict.Refuted verdict, List<String> warnings) {
      this.warnings = List.copyOf(warnings);
      Map<String, Type> types = task.specification().variables();
      first = JavaValues.write(verdict.counterexample().first(), types);
      second = JavaValues.write(verdict.counterexample().second(), types);
      functions = JavaValues.write(verdict.counterexample().functions());
      suggestions = List.copyOf(verdict.suggestions());
    }

    /** A value for each {@code var} above the task, as {@link Expression} describes. */
    public Map<String, @Nullable Object> first() {
      return first;
    }

    /** The other instance. */
    public Map<String, @Nullable Object> second() {
      return second;
    }

    /**
     * For each function by name, its result in both instances at the arguments that they give it.
     */
    public Map<String, Map<List<Object>, Object>> functions() {
      return functions;
    }

    /** Statements, perhaps none, each of which provably makes the task solvable if it is added. */
    public List<String> suggestions() {
      return suggestions;
    }

    /** As {@link Synthesized#warnings}. */
    public List<String> warnings() {
      return warnings;
    }

    @Override
    public String toString() {
      return "refuted: " + first + " and " + second;
    }
  }

  /** Neither a proof nor a counterexample was found. */
  final class Unknown implements Result {
    private final String reason;

    Unknown(String reason) {
      this.reason = reason;
    }

    /** Why the search ended, in words for people. */
    public String reason() {
      return reason;
    }

    @Override
    public String toString() {
      return "unknown: " + reason;
    }
  }
}
