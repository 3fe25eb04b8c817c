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

  /** The first lines of a file: its format's version, and its task, counted from 1. */
  public record Header(int version, int number) {}

  private ProofFile() {}

  /** The first lines of a file for a task. */
  public static String header(int number, String name) {
    return "beth proof "
        + VERSION
        + "\ntask "
        + number
        + "  # "
        + name.replaceAll("\\p{Cntrl}", " ")
        + "\n";
  }

  /** Reads the first lines of a file for one of so many tasks. */
  public static Header header(ProofLines lines, int tasks) {
    List<String> words = lines.words();
    if (words.size() != 3 || !words.subList(0, 2).equals(List.of("beth", "proof"))) {
      throw lines.error("not a proof file: expected \"beth proof " + VERSION + "\"");
    } else if (!List.of("1", "2").contains(words.get(2))) {
      throw lines.error(
          "this proof has format version "
              + words.get(2)
              + ", and this release of Beth reads versions 1 and 2");
    }
    lines.advance();
    if (lines.words().size() != 2
        || !lines.words().get(0).equals("task")
        || !lines.words().get(1).matches("[0-9]{1,9}")) {
      throw lines.expected("\"task\" and its number in the problem file");
    }
    int number = Integer.parseInt(lines.words().get(1));
    if (number < 1 || number > tasks) {
      throw lines.error("there is no task " + number + ": the problem has " + tasks);
    }
    lines.advance();
    return new Header(Integer.parseInt(words.get(2)), number);
  }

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
