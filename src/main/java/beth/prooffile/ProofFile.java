package beth.prooffile;

import beth.kernel.Rejection;
import beth.kernel.Theorem;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Problem;
import beth.nrc.Task;
import beth.syntax.InputException;
import beth.syntax.Source;
import beth.synth.Extractor;
import beth.synth.Logic;
import java.util.List;

/** Writes and checks proof files. The format is described in docs/proofs.md. */
public final class ProofFile {
  /** The largest proof file that is read. */
  public static final int MEGABYTES = 32;

  /** The version that is written. */
  static final int VERSION = 2;

  /**
   * A proof file that the kernel has accepted.
   *
   * @param program the certified one, or else one that was extracted
   */
  public record Checked(Theorem theorem, Expr program) {
    public Task task() {
      return theorem.task();
    }

    public Logic logic() {
      return Logic.of(theorem);
    }
  }

  private ProofFile() {}

  /** The file for the theorem of a task, which is counted from 1 within its problem. */
  public static String write(Theorem theorem, int taskNumber) {
    return ProofWriter.write(theorem, taskNumber);
  }

  /** The start of a file for a task: the hypotheses by name, with the steps left to write. */
  public static String skeleton(Task task, int taskNumber) {
    return ProofWriter.skeleton(task, taskNumber);
  }

  /**
   * Replays a proof of one of a problem's tasks.
   *
   * @throws InputException at the place where the file is malformed or a step does not follow
   */
  public static Checked check(Problem problem, Source proof) {
    return check(problem.tasks(), proof);
  }

  /** The same, given the tasks in the order that proofs count them. */
  public static Checked check(List<Task> tasks, Source proof) {
    ProofLines lines = new ProofLines(proof);
    StepReader steps = new StepReader(lines);
    ProofReader reader = new ProofReader(lines, steps);
    Task task = reader.header(tasks);
    try {
      Theorem theorem = reader.theorem(task);
      return new Checked(theorem, Extractor.program(theorem, Deadline.never()));
    } catch (Rejection e) {
      throw steps.locate(e);
    } catch (LimitExceeded e) {
      throw new InputException(proof.name(), String.valueOf(e.getMessage()));
    }
  }
}
