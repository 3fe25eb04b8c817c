package beth.search;

import beth.kernel.Consequence;
import beth.kernel.Proof;
import beth.logic.Formula;
import beth.logic.Lowering;
import beth.nrc.Deadline;
import beth.nrc.Defaults;
import beth.nrc.Evaluator;
import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Decides whether formulas follow from a specification. */
public final class Claims {
  private final Specification specification;
  private final Prover prover;
  private final Deadline deadline;

  /** What came of a claim. */
  public sealed interface Result {}

  /** The kernel accepted a proof. */
  public record Holds(Consequence consequence) implements Result {
    public Proof proof() {
      return consequence.proof();
    }
  }

  /** The evaluator found the claim false on these values of all variables and definitions. */
  public record Fails(Map<String, Value> instance, Defaults defaults) implements Result {}

  /** Neither happened within the budget. */
  public record Undecided() implements Result {}

  public Claims(Specification specification, Prover prover, Deadline deadline) {
    this.specification = specification;
    this.prover = prover;
    this.deadline = deadline;
  }

  /** Searches for the given number of the prover's rounds. */
  public Result decide(Expr claim, int rounds) {
    Lowering.Entailment entailment = Lowering.entailment(specification, claim, deadline);
    List<Formula> denial = new ArrayList<>(entailment.sequent().hypotheses().values());
    List<Fails> failures = new ArrayList<>();
    Prover.Question question =
        new Prover.Question(
            List.of(entailment.sequent()),
            denial,
            model -> {
              failure(claim, model.values(entailment.copy().variables()), model.defaults())
                  .ifPresent(failures::add);
              return !failures.isEmpty();
            });
    if (prover.decide(question, Prover.Preference.ANY, rounds) instanceof Prover.Derived derived) {
      return new Holds(Consequence.of(entailment, derived.derivations().get(0), deadline));
    }
    deadline.check();
    return failures.isEmpty() ? new Undecided() : failures.get(0);
  }

  private Optional<Fails> failure(Expr claim, Map<String, Value> variables, Defaults defaults) {
    return Evaluator.complete(specification, specification.fitted(variables), defaults, deadline)
        .filter(instance -> !new Evaluator(instance, defaults, deadline).holds(claim))
        .map(instance -> new Fails(instance, defaults));
  }
}
