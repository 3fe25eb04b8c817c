package beth;

import beth.extract.Extraction;
import beth.kernel.Kernel;
import beth.kernel.Proof;
import beth.logic.Formula;
import beth.logic.Item;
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
import beth.nrc.Specification;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.search.Model;
import beth.search.Prover;
import beth.simplify.Programs;
import beth.simplify.Simplifier;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Proves or refutes a {@link Partition}, and extracts from the proof what its sides share. */
final class Interpolator {
  private final Partition partition;
  private final Map<String, Type> variables;
  private final Map<String, Row> rows = new LinkedHashMap<>();
  private final Normalizer normalizer;
  private final Prover prover;
  private final Deadline deadline;
  private @Nullable Map<String, Value> counterexample;

  private FunctionTables functions = FunctionTables.NONE;

  private Interpolator(Partition partition, Prover prover, Deadline deadline) {
    this.partition = partition;
    this.prover = prover;
    this.deadline = deadline;
    variables = partition.specification().variables();
    variables.forEach((name, type) -> rows.put(name, new Row(name, type)));
    normalizer = new Normalizer(name -> Objects.requireNonNull(rows.get(name)).leaves(), deadline);
  }

  static Interpolation answer(Partition partition, Deadline deadline) {
    try (Prover prover = new Prover(deadline)) {
      return new Interpolator(partition, prover, deadline).answer();
    }
  }

  private Interpolation answer() {
    Sequent sequent = sequent();
    List<Formula> denial = normalizer.formula(partition.denial()).parts(true);
    Prover.Question question = new Prover.Question(List.of(sequent), denial, this::confirms);
    Prover.Outcome outcome =
        prover.decide(question, Prover.Preference.INTUITIONISTIC_FIRST, Prover.UNLIMITED);
    if (outcome instanceof Prover.Derived derived) {
      Expr raw = extract(Kernel.check(sequent, derived.derivations().get(0), deadline));
      return new Interpolation.Found(new Expression(simplified(raw), partition.shared()));
    } else if (outcome instanceof Prover.Open open) {
      return new Interpolation.Unknown(
          open.unconfirmed()
              ? "no proof was found in the time limit, and the only counterexample found depends"
                  + " on what get returns for a set that is not a singleton"
              : "the time limit was reached with neither a proof nor a counterexample");
    }
    return new Interpolation.Refuted(
        JavaValues.write(Objects.requireNonNull(counterexample), variables),
        JavaValues.write(functions));
  }

  /** The assumptions read only shared variables, so one side is enough to hold them. */
  private Sequent sequent() {
    List<Formula> left = new ArrayList<>(List.of(normalizer.formula(partition.left())));
    left.add(normalizer.formula(partition.background()));
    List<Formula> right = new ArrayList<>(List.of(normalizer.formula(partition.right())));
    Partition.Inclusion goal = partition.goal();
    if (goal == null) {
      return new Sequent(left, right, Optional.empty());
    }
    // What lies between every subset of one set and every superset of another lies between them.
    Item small = normalizer.query(goal.small());
    Item large = normalizer.query(goal.large());
    Term below = new Row("small", small.type()).leaves().get(0);
    Term above = new Row("large", large.type()).leaves().get(0);
    Unfolding unfolding = new Unfolding(deadline);
    left.add(unfolding.subset(below, small));
    right.add(unfolding.subset(large, above));
    return new Sequent(left, right, Optional.of(new Sequent.Inclusion(below, above)));
  }

  private boolean confirms(Model model) {
    Map<String, Value> values = model.values(rows);
    FunctionTables.Recorder called = new FunctionTables.Recorder(model.functions());
    for (Defaults defaults : Defaults.STANDARD) {
      if (!new Evaluator(values, defaults.with(called), deadline).holds(partition.denial())) {
        return false;
      }
    }
    counterexample = values;
    functions = called.tables();
    return true;
  }

  private Expr extract(Proof proof) {
    Map<String, Row> shared = new LinkedHashMap<>(rows);
    shared.keySet().retainAll(partition.shared().keySet());
    return partition.goal() == null
        ? Extraction.interpolant(proof, shared, deadline)
        : Extraction.between(proof, shared, deadline);
  }

  /** An expression that is proved to equal the raw one wherever the result makes a promise. */
  private Expr simplified(Expr raw) {
    Expr given =
        partition.goal() == null
            ? partition.background()
            : Expr.And.of(List.of(partition.background(), partition.left(), partition.right()));
    String name = "raw";
    while (variables.containsKey(name)) {
      name += "'";
    }
    Specification specification =
        new Specification(
            variables, Map.of(name, raw), List.of(new Specification.Assumption("", given)));
    beth.nrc.Task task =
        new beth.nrc.Task(specification, List.copyOf(partition.shared().keySet()), List.of(name));
    return new Programs(task, raw, prover, deadline)
        .simplify()
        .map(Simplifier.Result::program)
        .orElse(raw);
  }
}
