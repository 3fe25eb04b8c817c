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
 * @param detours whether the program may first recover what the target is defined from
 * @param candidates the assumptions worth suggesting if the task is refuted, simplest first
 */
public record Options(
    Logic logic,
    boolean simplify,
    boolean domain,
    boolean detours,
    Function<Task, List<Assumption>> candidates) {
  public static final Options DEFAULT =
      new Options(Logic.CLASSICAL, true, true, true, Candidates::of);

  /** A verdict and the extracted program, with nothing further. */
  public static final Options BARE =
      new Options(Logic.CLASSICAL, false, false, false, task -> List.of());

  public Options withLogic(Logic allowed) {
    return new Options(allowed, simplify, domain, detours, candidates);
  }

  public Options withSimplify(boolean wanted) {
    return new Options(logic, wanted, domain, detours, candidates);
  }

  public Options withDomain(boolean wanted) {
    return new Options(logic, simplify, wanted, detours, candidates);
  }

  public Options withDetours(boolean allowed) {
    return new Options(logic, simplify, domain, allowed, candidates);
  }

  public Options withCandidates(Function<Task, List<Assumption>> source) {
    return new Options(logic, simplify, domain, detours, source);
  }
}
