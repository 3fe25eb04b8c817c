package beth.synth;

import beth.kernel.Proof;
import beth.logic.Lowering;
import beth.logic.Lowering.Determinacy;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Specification;
import beth.nrc.Task;
import beth.refute.Counterexample;
import beth.refute.Shrinker;
import beth.search.Claims;
import beth.search.Prover;
import beth.simplify.Programs;
import beth.synth.Timings.Phase;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * Answers tasks. Calls share no state, so any number of threads may make them at once. The work
 * runs on the calling thread and recurses along proofs, so that thread needs a large stack.
 */
public final class Synthesizer {
  private static final int CLAIM_ROUNDS = 2;

  /** The extra time to check and extract a proof that was found at the last moment. */
  private static final Duration GRACE = Duration.ofMillis(400);

  private final Task task;
  private final Options options;
  private final Deadline deadline;
  private final Timings timings;
  private final Prover prover;

  private Synthesizer(
      Task task, Options options, Deadline deadline, Timings timings, Prover prover) {
    this.task = task;
    this.options = options;
    this.deadline = deadline;
    this.timings = timings;
    this.prover = prover;
  }

  public static Verdict answer(Task task, Options options, Deadline deadline) {
    return answer(task, options, deadline, new Timings());
  }

  /** The verdict on a task. The deadline and the limits on size give {@link Verdict.Unknown}. */
  public static Verdict answer(Task task, Options options, Deadline deadline, Timings timings) {
    try (Prover prover = new Prover(deadline)) {
      return new Synthesizer(task, options, deadline, timings, prover).answer();
    } catch (Deadline.Expired e) {
      return new Verdict.Unknown("the time limit was reached");
    } catch (LimitExceeded e) {
      return new Verdict.Unknown(String.valueOf(e.getMessage()));
    }
  }

  /** Whether a short search finds a proof, which the kernel accepts, that a claim follows. */
  public static boolean proves(Specification specification, Expr claim, Deadline deadline) {
    try (Prover prover = new Prover(deadline)) {
      Claims claims = new Claims(specification, prover, deadline);
      return claims.decide(claim, CLAIM_ROUNDS) instanceof Claims.Holds;
    } catch (Deadline.Expired | LimitExceeded e) {
      return false;
    }
  }

  private Verdict answer() {
    Determinacy lowered = timings.time(Phase.LOWER, () -> Lowering.determinacy(task, deadline));
    Prover.Preference preference =
        options.logic() == Logic.CLASSICAL
            ? Prover.Preference.INTUITIONISTIC_FIRST
            : Prover.Preference.INTUITIONISTIC_ONLY;
    Decision decision =
        timings.time(
            Phase.SEARCH,
            () -> Decision.search(task, lowered, prover, preference, Prover.UNLIMITED, deadline));
    if (decision.outcome() instanceof Prover.Derived derived) {
      return synthesized(lowered, derived);
    } else if (decision.outcome() instanceof Prover.Open open) {
      return new Verdict.Unknown(reason(open));
    }
    Counterexample found = decision.counterexample().orElseThrow();
    Counterexample small = timings.time(Phase.CHECK, () -> Shrinker.shrink(task, found, deadline));
    return new Verdict.Refuted(
        small, timings.time(Phase.SUGGEST, () -> Suggestions.find(task, small, options, deadline)));
  }

  private Verdict synthesized(Determinacy lowered, Prover.Derived derived) {
    Deadline grace = deadline.plus(GRACE);
    List<Proof> proofs =
        timings.time(Phase.CHECK, () -> Certifier.proofs(lowered, derived.derivations(), grace));
    Expr raw = timings.time(Phase.EXTRACT, () -> Certifier.extract(task, lowered, proofs, grace));
    Programs programs = new Programs(task, raw, prover, deadline);
    Optional<Certificate.Certified> simplified =
        options.simplify()
            ? timings
                .time(Phase.SIMPLIFY, programs::simplify)
                .map(
                    best -> new Certificate.Certified(best.program(), best.equality().derivation()))
            : Optional.empty();
    Expr program = simplified.map(Certificate.Certified::program).orElse(raw);
    Optional<Expr> domain =
        options.domain()
            ? timings.time(Phase.DOMAIN, () -> programs.domain(program))
            : Optional.empty();
    return new Verdict.Synthesized(
        program,
        Certifier.logic(proofs),
        domain,
        new Certificate(derived.derivations(), simplified));
  }

  private static String reason(Prover.Open open) {
    if (open.classical()) {
      return "the target is determined, but only a classical proof was found in the time limit";
    } else if (open.unconfirmed()) {
      return "no proof was found, and the only counterexample found depends on"
          + " what get returns for a set that is not a singleton";
    }
    String searched =
        open.bound() == 0
            ? ""
            : "; no counterexample has only sets of size " + open.bound() + " or less";
    return "the time limit was reached with neither a proof nor a counterexample" + searched;
  }
}
