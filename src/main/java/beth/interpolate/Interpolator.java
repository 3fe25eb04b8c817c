package beth.interpolate;

import beth.extract.Extraction;
import beth.kernel.Derivation;
import beth.kernel.Kernel;
import beth.kernel.Proof;
import beth.logic.Erasure;
import beth.logic.Formula;
import beth.logic.Normalizer;
import beth.logic.Row;
import beth.logic.Sequent;
import beth.logic.Term;
import beth.logic.Unfolding;
import beth.nrc.Deadline;
import beth.nrc.Defaults;
import beth.nrc.Evaluator;
import beth.nrc.Expr;
import beth.nrc.FunctionTables;
import beth.nrc.LimitExceeded;
import beth.nrc.Records;
import beth.nrc.Specification;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.search.Claims;
import beth.search.Model;
import beth.search.Prover;
import beth.simplify.Programs;
import beth.simplify.Resugaring;
import beth.simplify.Simplifier;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Proves or refutes a {@link Partition}, and extracts from the proof what its sides share. */
public final class Interpolator {
  /** How many of the prover's rounds go to the proof about the final text. */
  private static final int CERTIFYING_ROUNDS = 6;

  /** The answer for a partition. */
  public sealed interface Outcome {}

  /**
   * The entailment holds.
   *
   * @param expression reads only shared variables
   * @param certified whether the kernel has also proved the promise of this very expression
   */
  public record Found(Expr expression, boolean certified) implements Outcome {}

  /** The evaluator has found the entailment false of these values of all variables. */
  public record Refuted(Map<String, Value> instance, FunctionTables functions) implements Outcome {}

  /** Neither was shown. */
  public record Unknown(String reason) implements Outcome {}

  private final Partition partition;
  private final Map<String, Type> variables;
  private final Map<String, Row> rows = new LinkedHashMap<>();
  private final Normalizer normalizer;
  private final Prover prover;
  private final Deadline deadline;
  private @Nullable Refuted refutation;

  private Interpolator(Partition partition, Prover prover, Deadline deadline) {
    this.partition = partition;
    this.prover = prover;
    this.deadline = deadline;
    variables = partition.specification().variables();
    variables.forEach((name, type) -> rows.put(name, new Row(name, type.erased())));
    normalizer = new Normalizer(name -> Objects.requireNonNull(rows.get(name)).leaves(), deadline);
  }

  /** Runs on the calling thread, which needs a large stack. */
  public static Outcome answer(Partition partition, Deadline deadline) {
    try (Prover prover = new Prover(deadline)) {
      return new Interpolator(partition, prover, deadline).answer();
    }
  }

  private Outcome answer() {
    List<Sequent> sequents = sequents();
    List<Formula> denial = new ArrayList<>(normalizer.formula(partition.denial()).parts(true));
    denial.addAll(hypotheses(variables.keySet()));
    Prover.Question question = new Prover.Question(sequents, denial, this::confirms);
    Prover.Outcome outcome =
        prover.decide(question, Prover.Preference.INTUITIONISTIC_FIRST, Prover.UNLIMITED);
    if (outcome instanceof Prover.Derived derived) {
      List<Proof> proofs = new ArrayList<>();
      for (Derivation derivation : derived.derivations()) {
        proofs.add(Kernel.check(sequents.get(proofs.size()), derivation, deadline));
      }
      Expr raw = Resugaring.of(extract(proofs), partition.shared(), partition.type());
      Optional<Expr> simple = simplified(raw);
      return new Found(simple.orElse(raw), simple.isPresent() && keepsThePromise(simple.get()));
    } else if (outcome instanceof Prover.Open open) {
      return new Unknown(
          open.unconfirmed()
              ? "no proof was found in the time limit, and the only counterexample found depends"
                  + " on what get returns for a set that is not a singleton"
              : "the time limit was reached with neither a proof nor a counterexample");
    }
    return Objects.requireNonNull(refutation);
  }

  /**
   * For an equation, an inclusion for each leaf, and after them the converses for the sets. The
   * assumptions read only shared variables, so one side is enough to hold them.
   */
  private List<Sequent> sequents() {
    List<Formula> left =
        hypotheses(partition.leftNames(), partition.left(), partition.background());
    List<Formula> right = hypotheses(partition.rightNames(), partition.right());
    Expr.Comparison goal = partition.goal();
    if (goal == null) {
      return List.of(new Sequent(left, right, Optional.empty()));
    } else if (goal.relation() != Expr.Relation.EQUAL) {
      Expr small =
          goal.relation() == Expr.Relation.IN ? Expr.SetOf.single(goal.left()) : goal.left();
      return List.of(inclusion(left, small, right, goal.right()));
    }
    List<Sequent> sequents = new ArrayList<>();
    List<Sequent> converses = new ArrayList<>();
    List<Expr> others = Records.leaves(Erasure.of(goal.right()));
    for (Expr ours : Records.leaves(Erasure.of(goal.left()))) {
      Expr theirs = others.get(sequents.size());
      if (ours.type() instanceof Type.SetType) {
        sequents.add(inclusion(left, ours, right, theirs));
        converses.add(inclusion(right, theirs, left, ours));
      } else {
        sequents.add(inclusion(left, Expr.SetOf.single(ours), right, Expr.SetOf.single(theirs)));
      }
    }
    sequents.addAll(converses);
    return sequents;
  }

  /** Some formulas, and what the types of some variables say of them. */
  private List<Formula> hypotheses(Set<String> names, Expr... formulas) {
    List<Expr> all = new ArrayList<>(List.of(formulas));
    variables.forEach(
        (name, type) -> {
          if (names.contains(name) && !type.isPlain()) {
            all.add(Erasure.invariant(new Expr.Name(name, type)));
          }
        });
    return all.stream().map(normalizer::formula).toList();
  }

  /** What lies between every subset of one set and every superset of another lies between them. */
  private Sequent inclusion(List<Formula> left, Expr small, List<Formula> right, Expr large) {
    Type type = Type.join(small.type(), large.type()).erased();
    Term below = new Row("small", type).leaves().get(0);
    Term above = new Row("large", type).leaves().get(0);
    Unfolding unfolding = new Unfolding(deadline);
    List<Formula> ours = new ArrayList<>(left);
    List<Formula> theirs = new ArrayList<>(right);
    ours.add(unfolding.subset(below, normalizer.query(small)));
    theirs.add(unfolding.subset(normalizer.query(large), above));
    return new Sequent(ours, theirs, Optional.of(new Sequent.Inclusion(below, above)));
  }

  private boolean confirms(Model model) {
    Map<String, Value> values = partition.specification().fitted(model.values(rows));
    FunctionTables.Recorder called = new FunctionTables.Recorder(model.functions());
    for (Defaults defaults : Defaults.STANDARD) {
      if (!new Evaluator(values, defaults.with(called), deadline).holds(partition.denial())) {
        return false;
      }
    }
    refutation = new Refuted(values, called.tables());
    return true;
  }

  private Expr extract(List<Proof> proofs) {
    Map<String, Row> shared = new LinkedHashMap<>(rows);
    shared.keySet().retainAll(partition.shared().keySet());
    Expr.Comparison goal = partition.goal();
    if (goal == null) {
      return Extraction.interpolant(proofs.get(0), shared, deadline);
    }
    return goal.relation() == Expr.Relation.EQUAL
        ? Extraction.program(partition.type().erased(), proofs, shared, deadline)
        : Extraction.between(proofs.get(0), shared, deadline);
  }

  /**
   * An expression, as it reads when printed, that equals the raw one wherever a promise is made.
   */
  private Optional<Expr> simplified(Expr raw) {
    Expr.Comparison goal = partition.goal();
    Expr target = goal != null && goal.relation() == Expr.Relation.EQUAL ? goal.left() : raw;
    String name = "raw";
    while (variables.containsKey(name)) {
      name += "'";
    }
    Specification specification = partition.given(Map.of(name, target));
    Task task = new Task(specification, List.copyOf(partition.shared().keySet()), List.of(name));
    return new Programs(task, raw, prover, deadline).simplify().map(Simplifier.Result::program);
  }

  /** Asks the kernel about the text itself, so that extraction need not be trusted. */
  private boolean keepsThePromise(Expr expression) {
    Claims claims = new Claims(partition.given(Map.of()), prover, deadline);
    try {
      return partition.promise(expression).stream()
          .allMatch(claim -> claims.decide(claim, CERTIFYING_ROUNDS) instanceof Claims.Holds);
    } catch (Deadline.Expired | LimitExceeded e) {
      return false;
    }
  }
}
