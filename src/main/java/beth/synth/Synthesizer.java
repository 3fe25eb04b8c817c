package beth.synth;

import beth.kernel.Derivation;
import beth.kernel.Lemma;
import beth.kernel.Theorem;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Specification;
import beth.nrc.Subexpressions;
import beth.nrc.Task;
import beth.refute.Counterexample;
import beth.refute.Judge;
import beth.refute.Shrinker;
import beth.search.Claims;
import beth.search.Prover;
import beth.synth.Timings.Phase;
import beth.synth.Verdict.Synthesized;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Answers tasks: directly if that is quick and gives a short program, and else by lemmas. Calls
 * share no state, so any number of threads may make them at once. The work runs on the calling
 * thread and recurses along proofs, so that thread needs a large stack.
 */
public final class Synthesizer {
  /** Past this many steps, a proof has multiplied cases, and its program is slow to simplify. */
  private static final int LARGE_PROOF = 1_000;

  /** What the cases of one optional value may add to a proof without multiplying any. */
  private static final int STEPS_OF_OPTIONAL = 50;

  /** The rounds of a lemma whose only use is a shorter program. */
  private static final int OPTIONAL_ROUNDS = 2;

  /** A task in which the meaning of {@code ??} matters should not wait long for its turn. */
  private static final int OPAQUE_ROUNDS = 1;

  private final Task task;
  private final Subtasks subtasks;
  private final Options options;
  private @Nullable Recoveries recoveries;

  private Synthesizer(Task task, Subtasks subtasks) {
    this.task = task;
    this.subtasks = subtasks;
    this.options = subtasks.options;
  }

  public static Verdict answer(Task task, Options options, Deadline deadline) {
    return answer(task, options, deadline, new Timings());
  }

  /** The verdict on a task. The deadline and the limits on size give {@link Verdict.Unknown}. */
  public static Verdict answer(Task task, Options options, Deadline deadline, Timings timings) {
    try (Subtasks subtasks = new Subtasks(options, deadline, timings)) {
      return new Synthesizer(task, subtasks).answer(options.lemmas());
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
      return claims.decide(claim, Subtasks.CLAIM_ROUNDS) instanceof Claims.Holds;
    } catch (Deadline.Expired | LimitExceeded e) {
      return false;
    }
  }

  private Verdict answer(boolean redefine) {
    Optional<Synthesized> opaque =
        redefine && options.simplify()
            ? optional(() -> Fallbacks.solve(task, subtasks, OPAQUE_ROUNDS))
            : Optional.empty();
    if (opaque.isPresent()) {
      return finished(opaque.get());
    }
    boolean large = redefine && Redefinitions.isLarge(task);
    Optional<Verdict> early = large ? redefined() : Optional.empty();
    if (early.isPresent()) {
      return early.get();
    }
    Decision direct;
    try {
      direct = subtasks.begin(task);
    } catch (LimitExceeded e) {
      // A target that is too large to state may still be defined from what can be recovered.
      return finished(recovered(OPTIONAL_ROUNDS, false).orElseThrow(() -> e));
    }
    for (int rounds = 1; ; rounds++) {
      Prover.Outcome outcome = subtasks.search(direct, rounds);
      if (outcome instanceof Prover.Derived derived) {
        return finished(best(subtasks.check(direct, derived), derived));
      } else if (outcome instanceof Prover.Refuted refuted) {
        return refuted(direct.counterexample().orElseThrow(), refuted.engine());
      } else if (direct.isOver()) {
        return new Verdict.Unknown(reason((Prover.Open) outcome));
      }
      int given = rounds;
      Optional<Verdict> other = rounds == 1 && redefine && !large ? redefined() : Optional.empty();
      other = other.or(() -> byLemmas(given, Optional.empty()).map(this::finished));
      if (other.isPresent()) {
        return other.get();
      }
    }
  }

  /** The verdict on the task with its lets shortened, if they can be. It has the same instances. */
  private Optional<Verdict> redefined() {
    List<Lemma> lemmas =
        optional(() -> Optional.of(Redefinitions.of(task, subtasks))).orElse(List.of());
    if (lemmas.isEmpty()) {
      return Optional.empty();
    }
    Verdict verdict = new Synthesizer(lemmas.get(lemmas.size() - 1).rest(), subtasks).answer(false);
    if (verdict instanceof Synthesized found) {
      Theorem theorem = found.theorem().after(lemmas);
      return Optional.of(new Synthesized(found.program(), found.domain(), theorem, found.search()));
    } else if (verdict instanceof Verdict.Refuted refuted
        && !new Judge(task, subtasks.deadline.plus(Subtasks.GRACE))
            .confirms(refuted.counterexample())) {
      return Optional.empty();
    }
    return Optional.of(verdict);
  }

  /** A solution by lemmas that each get so many rounds. */
  private Optional<Synthesized> byLemmas(int rounds, Optional<Synthesized> known) {
    return optional(() -> Rowwise.solve(task, subtasks, rounds, known))
        .or(() -> optional(() -> Columns.solve(task, subtasks, rounds, known)))
        .or(() -> optional(() -> Levels.solve(task, subtasks, rounds)))
        .or(() -> recovered(rounds, subtasks.guided()));
  }

  /** Whole objects go first, as they keep their names. Fewer columns must be much shorter. */
  private Optional<Synthesized> recovered(int rounds, boolean guided) {
    Optional<Synthesized> whole =
        optional(
            () -> {
              recoveries = recoveries == null ? new Recoveries(task, subtasks, guided) : recoveries;
              return recoveries.after(rounds);
            });
    int size =
        whole.map(found -> Subexpressions.size(found.program())).orElse(Integer.MAX_VALUE / 2);
    return optional(() -> Projections.solve(task, subtasks, rounds))
        .filter(found -> muchShorter(found.program(), size))
        .or(() -> whole);
  }

  /** Work on lemmas, where running out of time or past a limit says nothing about the task. */
  private <T> Optional<T> optional(Supplier<Optional<T>> work) {
    try {
      return options.lemmas() ? work.get() : Optional.empty();
    } catch (Deadline.Expired | LimitExceeded e) {
      return Optional.empty();
    }
  }

  /** The solution from a direct proof, unless lemmas give a much shorter one. */
  private Synthesized best(Theorem bare, Prover.Derived derived) {
    Optional<Synthesized> known =
        Optional.of(new Synthesized(task.target(), Optional.empty(), bare, derived.engine()));
    Predicate<Synthesized> noMoreClassical =
        other -> bare.classical() || !other.theorem().classical();
    int optionals =
        task.inputTypes().values().stream().mapToInt(Decision::optionals).sum()
            + Decision.optionals(task.target().type());
    boolean large =
        options.simplify()
            && steps(derived.derivations()) > LARGE_PROOF + STEPS_OF_OPTIONAL * optionals;
    Optional<Synthesized> early =
        large ? byLemmas(OPTIONAL_ROUNDS, known).filter(noMoreClassical) : Optional.empty();
    if (!large && options.simplify() && Rowwise.isPromising(task)) {
      early = optional(() -> Rowwise.solve(task, subtasks, OPTIONAL_ROUNDS, known));
    }
    if (early.isPresent()) {
      return early.get();
    }
    Synthesized direct;
    try {
      direct = subtasks.solve(bare, derived.engine());
    } catch (LimitExceeded e) {
      return recovered(OPTIONAL_ROUNDS, false).orElseThrow(() -> e);
    }
    int size = Subexpressions.size(direct.program());
    Expr definition = task.specification().definitions().get(task.name());
    Optional<Synthesized> other = Optional.empty();
    if (large || !options.simplify()) {
      return direct;
    } else if (size > 2 * Redefinitions.writtenSize(task) + 50) {
      other = byLemmas(OPTIONAL_ROUNDS, known);
    } else if (definition != null && muchShorter(definition, size)) {
      other = recovered(OPTIONAL_ROUNDS, false);
    }
    return other
        .filter(noMoreClassical)
        .filter(found -> muchShorter(found.program(), size))
        .orElse(direct);
  }

  private static int steps(List<Derivation> derivations) {
    int steps = derivations.size();
    for (Derivation derivation : derivations) {
      steps += steps(derivation.premises());
    }
    return steps;
  }

  private static boolean muchShorter(Expr program, int size) {
    return 3 * Subexpressions.size(program) <= 2 * size;
  }

  private Verdict finished(Synthesized found) {
    Optional<String> illegible = Legibility.reason(task, found.program());
    if (illegible.isPresent()) {
      return new Verdict.Unknown(illegible.get());
    }
    options.statistics().win(found.search());
    Optional<Expr> domain =
        options.domain() ? subtasks.domain(task, found.program()) : Optional.empty();
    return new Synthesized(found.program(), domain, found.theorem(), found.search());
  }

  private Verdict refuted(Counterexample found, Prover.Engine engine) {
    options.statistics().win(engine);
    Deadline deadline = subtasks.deadline;
    Counterexample small =
        subtasks.timings.time(Phase.CHECK, () -> Shrinker.shrink(task, found, deadline));
    List<String> suggestions =
        subtasks.timings.time(
            Phase.SUGGEST, () -> Suggestions.find(task, small, options, deadline));
    return new Verdict.Refuted(small, suggestions, engine);
  }

  private String reason(Prover.Open open) {
    if (open.classical()) {
      return "the target is determined, but only a classical proof was found";
    } else if (open.unconfirmed()) {
      return "no proof was found, and the only counterexample found depends on "
          + Judge.doubts(task);
    }
    String searched =
        open.bound() == 0
            ? ""
            : "; no counterexample has only sets of size " + open.bound() + " or less";
    return "the time limit was reached with neither a proof nor a counterexample" + searched;
  }
}
