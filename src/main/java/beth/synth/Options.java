package beth.synth;

import beth.nrc.Deadline;
import beth.nrc.Specification.Assumption;
import beth.nrc.Task;
import beth.refute.Candidates;
import beth.search.Prover;
import beth.search.Statistics;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/**
 * How to answer a task.
 *
 * @param logic the strongest calculus allowed
 * @param simplify whether to improve the program, or give it as extracted
 * @param domain whether to work out for which inputs a solution exists
 * @param lemmas whether the proof may use lemmas, and so the program lets
 * @param candidates the assumptions worth suggesting if the task is refuted, most plausible first
 * @param engines those that may settle the task
 * @param statistics where the engines book their work
 */
public record Options(
    Logic logic,
    boolean simplify,
    boolean domain,
    boolean lemmas,
    Function<Task, List<Assumption>> candidates,
    Set<Prover.Engine> engines,
    Statistics statistics) {
  public static final Options DEFAULT =
      new Options(
          Logic.CLASSICAL,
          true,
          true,
          true,
          Candidates::plausible,
          Search.AUTO.engines(),
          new Statistics());

  /** A verdict and the extracted program, with nothing further. */
  public static final Options BARE =
      DEFAULT
          .withSimplify(false)
          .withDomain(false)
          .withLemmas(false)
          .withCandidates(task -> List.of());

  /** A prover for the task itself. */
  public Prover prover(Deadline deadline) {
    return new Prover(deadline, engines, statistics);
  }

  /** A prover for claims about a program, which may always use the tableau. */
  public Prover claimProver(Deadline deadline) {
    Set<Prover.Engine> all = EnumSet.of(Prover.Engine.TABLEAU);
    all.addAll(engines);
    return new Prover(deadline, all, statistics);
  }

  public Options withLogic(Logic allowed) {
    return new Options(allowed, simplify, domain, lemmas, candidates, engines, statistics);
  }

  public Options withSimplify(boolean wanted) {
    return new Options(logic, wanted, domain, lemmas, candidates, engines, statistics);
  }

  public Options withDomain(boolean wanted) {
    return new Options(logic, simplify, wanted, lemmas, candidates, engines, statistics);
  }

  public Options withLemmas(boolean allowed) {
    return new Options(logic, simplify, domain, allowed, candidates, engines, statistics);
  }

  public Options withCandidates(Function<Task, List<Assumption>> source) {
    return new Options(logic, simplify, domain, lemmas, source, engines, statistics);
  }

  public Options withEngines(Set<Prover.Engine> allowed) {
    return new Options(logic, simplify, domain, lemmas, candidates, allowed, statistics);
  }

  public Options withStatistics(Statistics book) {
    return new Options(logic, simplify, domain, lemmas, candidates, engines, book);
  }
}
