package beth.synth;

import beth.kernel.Consequence;
import beth.kernel.Lemma;
import beth.kernel.Theorem;
import beth.logic.Lowering;
import beth.logic.Lowering.Determinacy;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Specification;
import beth.nrc.Subexpressions;
import beth.nrc.Task;
import beth.refute.Counterexample;
import beth.refute.Shrinker;
import beth.search.Claims;
import beth.search.Prover;
import beth.simplify.Programs;
import beth.simplify.Simplifier;
import beth.syntax.InputException;
import beth.syntax.Language;
import beth.syntax.Printer;
import beth.syntax.Source;
import beth.synth.Timings.Phase;
import beth.synth.Verdict.Synthesized;
import java.time.Duration;
import java.util.Optional;

/**
 * Answers tasks. Calls share no state, so any number of threads may make them at once. The work
 * runs on the calling thread and recurses along proofs, so that thread needs a large stack.
 */
public final class Synthesizer {
  private static final int CLAIM_ROUNDS = 2;

  /** The direct search has these rounds to itself, and then stays one ahead of the detours. */
  private static final int ROUNDS_ALONE = 3;

  /** The extra time to check and extract a proof that was found at the last moment. */
  private static final Duration GRACE = Duration.ofMillis(400);

  private final Task task;
  private final Options options;
  private final Deadline deadline;
  private final Timings timings;
  private final Prover prover;
  private final Prover claims;
  private final Prover.Preference preference;
  private final Detours detours;

  private Synthesizer(
      Task task,
      Options options,
      Deadline deadline,
      Timings timings,
      Prover prover,
      Prover claims) {
    this.claims = claims;
    this.task = task;
    this.options = options;
    this.deadline = deadline;
    this.timings = timings;
    this.prover = prover;
    this.preference =
        options.logic() == Logic.CLASSICAL
            ? Prover.Preference.INTUITIONISTIC_FIRST
            : Prover.Preference.INTUITIONISTIC_ONLY;
    this.detours = new Detours(task, prover, preference, deadline);
  }

  public static Verdict answer(Task task, Options options, Deadline deadline) {
    return answer(task, options, deadline, new Timings());
  }

  /** The verdict on a task. The deadline and the limits on size give {@link Verdict.Unknown}. */
  public static Verdict answer(Task task, Options options, Deadline deadline, Timings timings) {
    try (Prover prover = options.prover(deadline);
        Prover claims = options.claimProver(deadline)) {
      return new Synthesizer(task, options, deadline, timings, prover, claims).answer();
    } catch (Deadline.Expired e) {
      return new Verdict.Unknown("the time limit was reached");
    } catch (LimitExceeded e) {
      return new Verdict.Unknown(String.valueOf(e.getMessage()));
    }
  }

  /** Whether a short search finds a proof, which the kernel accepts, that a claim follows. */
  public static boolean proves(
      Specification specification, Expr claim, Options options, Deadline deadline) {
    try (Prover prover = options.claimProver(deadline)) {
      Claims claims = new Claims(specification, prover, deadline);
      return claims.decide(claim, CLAIM_ROUNDS) instanceof Claims.Holds;
    } catch (Deadline.Expired | LimitExceeded e) {
      return false;
    }
  }

  private Verdict answer() {
    Determinacy lowered = timings.time(Phase.LOWER, () -> Lowering.determinacy(task, deadline));
    Decision direct =
        timings.time(Phase.SEARCH, () -> new Decision(task, lowered, prover, preference, deadline));
    for (int rounds = ROUNDS_ALONE; ; rounds++) {
      int total = rounds;
      Prover.Outcome outcome = timings.time(Phase.SEARCH, () -> direct.after(total));
      if (outcome instanceof Prover.Derived derived) {
        return withDomain(best(lowered, derived));
      } else if (outcome instanceof Prover.Refuted refuted) {
        return refuted(direct.counterexample().orElseThrow(), refuted.engine());
      } else if (direct.isOver()) {
        return new Verdict.Unknown(reason((Prover.Open) outcome));
      }
      Optional<Synthesized> indirect = detour(total - 1);
      if (indirect.isPresent()) {
        return withDomain(indirect.get());
      }
    }
  }

  private Verdict refuted(Counterexample found, Prover.Engine engine) {
    options.statistics().win(engine);
    Counterexample small = timings.time(Phase.CHECK, () -> Shrinker.shrink(task, found, deadline));
    return new Verdict.Refuted(
        small,
        timings.time(Phase.SUGGEST, () -> Suggestions.find(task, small, options, deadline)),
        engine);
  }

  private Optional<Synthesized> detour(int rounds) {
    if (!options.lemmas()) {
      return Optional.empty();
    }
    try {
      return timings
          .time(Phase.SEARCH, () -> detours.after(rounds))
          .map(found -> through(solve(found.lowered(), found.derived())));
    } catch (Deadline.Expired | LimitExceeded e) {
      return Optional.empty();
    }
  }

  /** The solution from a direct proof, unless a detour is much shorter and no more classical. */
  private Synthesized best(Determinacy lowered, Prover.Derived derived) {
    Synthesized direct;
    try {
      direct = solve(lowered, derived);
    } catch (LimitExceeded e) {
      return detour(ROUNDS_ALONE).orElseThrow(() -> e);
    }
    int size = Subexpressions.size(direct.program());
    Expr definition = task.specification().definitions().get(task.name());
    if (!options.simplify() || definition == null || !muchShorter(definition, size)) {
      return direct;
    }
    return detour(ROUNDS_ALONE - 1)
        .filter(other -> muchShorter(other.program(), size))
        .filter(other -> other.logic() == Logic.INTUITIONISTIC || other.logic() == direct.logic())
        .orElse(direct);
  }

  private static boolean muchShorter(Expr program, int size) {
    return 3 * Subexpressions.size(program) <= 2 * size;
  }

  private Synthesized through(Synthesized part) {
    Lemma lemma = new Lemma.Recovery(task, part.theorem());
    Theorem theorem = Theorem.byDefinition(lemma.rest()).after(lemma);
    return new Synthesized(
        theorem.program(unproved -> part.program()), Optional.empty(), theorem, part.search());
  }

  private Synthesized solve(Determinacy lowered, Prover.Derived derived) {
    Task goal = lowered.task();
    Deadline grace = deadline.plus(GRACE);
    Theorem bare =
        timings.time(Phase.CHECK, () -> Theorem.of(lowered, derived.derivations(), grace));
    Expr raw = timings.time(Phase.EXTRACT, () -> Extractor.program(bare, grace));
    Theorem theorem =
        timings
            .time(Phase.SIMPLIFY, () -> simplified(goal, raw).or(() -> certified(goal, raw)))
            .map(bare::withProgram)
            .orElse(bare);
    return new Synthesized(
        theorem.program(unproved -> raw), Optional.empty(), theorem, derived.engine());
  }

  private Optional<Consequence> simplified(Task goal, Expr raw) {
    return options.simplify()
        ? new Programs(goal, raw, claims, deadline).simplify().map(Simplifier.Result::equality)
        : Optional.empty();
  }

  /** A proof that a program, as its printed text is read, equals the target. */
  private Optional<Consequence> certified(Task goal, Expr program) {
    try {
      Source text = new Source("program", Printer.line(program));
      Expr read =
          Language.expression(
              text, goal.inputTypes(), goal.specification().symbols(), goal.target().type());
      return new Claims(goal.specification(), claims, deadline)
                  .decide(goal.equalsTarget(read), CLAIM_ROUNDS)
              instanceof Claims.Holds holds
          ? Optional.of(holds.consequence())
          : Optional.empty();
    } catch (Deadline.Expired | LimitExceeded | InputException e) {
      return Optional.empty();
    }
  }

  private Verdict withDomain(Synthesized found) {
    options.statistics().win(found.search());
    Optional<Expr> domain =
        options.domain()
            ? timings.time(
                Phase.DOMAIN, () -> new Programs(task, found.program(), claims, deadline).domain())
            : Optional.empty();
    return new Synthesized(found.program(), domain, found.theorem(), found.search());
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
