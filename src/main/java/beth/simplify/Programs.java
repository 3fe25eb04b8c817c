package beth.simplify;

import beth.logic.Unfolding;
import beth.nrc.Deadline;
import beth.nrc.Defaults;
import beth.nrc.Evaluator;
import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Specification;
import beth.nrc.Subexpressions;
import beth.nrc.Task;
import beth.nrc.Value;
import beth.refute.Sampler;
import beth.search.Prover;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Simplifies a program for one task, or works out its domain. */
public final class Programs {
  private static final Simplifier.Effort EFFORT =
      new Simplifier.Effort(3, 80, 6, 400_000_000, Unfolding.SIZE_LIMIT);
  private static final int SAMPLES = 18;

  /** Larger programs are too slow to guess the target of a sample with. */
  private static final int LARGEST_GUESS = 400;

  private static final int GUESS_STEPS = 100_000;

  private final Task task;
  private final Expr program;
  private final Prover prover;
  private final Deadline deadline;

  /** {@code program} must equal the target whenever the assumptions hold. */
  public Programs(Task task, Expr program, Prover prover, Deadline deadline) {
    this.task = task;
    this.program = program;
    this.prover = prover;
    this.deadline = deadline;
  }

  /** The best program that was proved equal to the target in time, if any was. */
  public Optional<Simplifier.Result> simplify() {
    return simplify(null);
  }

  /** The same in the terms of a task of which this one is the {@link beth.logic.Opaque} form. */
  public Optional<Simplifier.Result> simplifyFor(Task original) {
    return simplify(original);
  }

  private Optional<Simplifier.Result> simplify(@Nullable Task original) {
    Set<String> used = new LinkedHashSet<>(task.inputs());
    used.retainAll(Subexpressions.freeNames(program));
    List<Expr> starts = new ArrayList<>();
    for (int depth = 0; depth < 3; depth++) {
      Expr start = depth < 2 ? Filters.dropFrom(depth, program) : program;
      if (starts.isEmpty()
          || Subexpressions.size(start) > Subexpressions.size(starts.get(starts.size() - 1))) {
        starts.add(start);
      }
    }
    Simplifier simplifier =
        new Simplifier(task.specification(), task.target(), used, EFFORT, prover, deadline);
    simplifier.writeFor(original);
    try {
      Sampler sampler = sampler(used);
      Defaults defaults = original == null ? Defaults.UNUSUAL : sampler.callsNearLiterals();
      Expr guess = Subexpressions.size(program) <= LARGEST_GUESS ? program : starts.get(0);
      instances(sampler, used, guess).forEach(instance -> simplifier.addSample(instance, defaults));
    } catch (Deadline.Expired e) {
      return Optional.empty();
    }
    return simplifier.simplify(starts);
  }

  /**
   * A formula over the inputs that holds exactly when a solution exists. There is none if a
   * variable is hidden: it could constrain the inputs beyond first-order logic.
   */
  public Optional<Expr> domain() {
    if (!task.target().type().accepts(program.type())) {
      // No formula says that a Number is whole.
      return Optional.empty();
    }
    Set<String> inputs = Set.copyOf(task.inputs());
    return Domain.of(task, program, () -> instances(sampler(inputs), inputs, program), deadline);
  }

  /** The part of the specification that some inputs and the target depend on. */
  private Specification part(Set<String> inputs) {
    List<String> roots = new ArrayList<>(inputs);
    roots.addAll(task.targets());
    return task.specification().restrictedTo(roots);
  }

  private Sampler sampler(Set<String> inputs) {
    Specification part = part(inputs);
    return new Sampler(part, part.literals(), deadline);
  }

  /** Valid instances of that part. */
  private List<Map<String, Value>> instances(Sampler sampler, Set<String> inputs, Expr guess) {
    Specification part = part(inputs);
    boolean free =
        part.variables().keySet().containsAll(task.targets())
            && Collections.disjoint(part.reachedFrom(inputs), task.targets())
            && Subexpressions.size(guess) <= LARGEST_GUESS;
    Specification unconstrained =
        new Specification(part.variables(), part.definitions(), List.of());
    UnaryOperator<Map<String, Value>> guessed =
        drawn -> free ? withTarget(unconstrained, drawn, guess) : drawn;
    List<Map<String, Value>> instances = new ArrayList<>(sampler.draw(SAMPLES, guessed));
    // Whatever reads an input that is always empty would seem to be of no use.
    Set<String> empty = new HashSet<>(inputs);
    instances.forEach(instance -> fills(instance, empty));
    for (int tries = empty.size(); tries > 0 && empty.size() > 1; tries--) {
      sampler.draw(SAMPLES, guessed).stream()
          .filter(instance -> fills(instance, empty))
          .forEach(instances::add);
    }
    return instances;
  }

  /** Strikes off the inputs that an instance gives a member, and tells whether there were any. */
  private static boolean fills(Map<String, Value> instance, Set<String> empty) {
    return empty.removeIf(name -> !Value.SetValue.EMPTY.equals(instance.get(name)));
  }

  private Map<String, Value> withTarget(
      Specification definitions, Map<String, Value> drawn, Expr guess) {
    Map<String, Value> objects = new LinkedHashMap<>(drawn);
    Evaluator evaluator = new Evaluator(objects, Defaults.PLAIN, deadline).limitedTo(GUESS_STEPS);
    Value target;
    try {
      evaluator.completes(definitions);
      target = evaluator.value(guess);
    } catch (LimitExceeded e) {
      return drawn;
    }
    Map<String, Value> variables = new LinkedHashMap<>(drawn);
    for (String name : task.targets()) {
      variables.put(name, task.targets().size() == 1 ? target : target.field(name));
    }
    return variables;
  }
}
