package beth.synth;

import beth.nrc.Specification.Assumption;
import beth.nrc.Task;
import beth.refute.Candidates;
import java.util.List;
import java.util.function.Function;

/**
 * How to answer a task.
 *
 * @param logic the strongest calculus allowed
 * @param simplify whether to improve the program, or give it as extracted
 * @param domain whether to work out for which inputs a solution exists
 * @param candidates the assumptions worth suggesting if the task is refuted, simplest first
 */
public record Options(
    Logic logic, boolean simplify, boolean domain, Function<Task, List<Assumption>> candidates) {
  public static final Options DEFAULT = new Options(Logic.CLASSICAL, true, true, Candidates::of);

  /** A verdict and the extracted program, with nothing further. */
  public static final Options BARE = new Options(Logic.CLASSICAL, false, false, task -> List.of());

  public Options withLogic(Logic allowed) {
    return new Options(allowed, simplify, domain, candidates);
  }

  public Options withSimplify(boolean wanted) {
    return new Options(logic, wanted, domain, candidates);
  }

  public Options withDomain(boolean wanted) {
    return new Options(logic, simplify, wanted, candidates);
  }

  public Options withCandidates(Function<Task, List<Assumption>> source) {
    return new Options(logic, simplify, domain, source);
  }
}
