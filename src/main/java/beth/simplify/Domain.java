package beth.simplify;

import beth.logic.Erasure;
import beth.nrc.Deadline;
import beth.nrc.Defaults;
import beth.nrc.Evaluator;
import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Specification;
import beth.nrc.Specification.Assumption;
import beth.nrc.Subexpressions;
import beth.nrc.Task;
import beth.nrc.Value;
import beth.refute.Candidates;
import beth.refute.Sampler;
import beth.search.Claims;
import beth.search.Prover;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/**
 * The inputs for which a task has a solution. Any solution equals the program, so one exists
 * exactly if the specification holds with the program in place of the target.
 */
public final class Domain {
  private static final Simplifier.Effort EFFORT =
      new Simplifier.Effort(1, 12, 1, 3_000_000, 100_000);
  private static final int RANDOM_SAMPLES = 10;
  private static final int MOST_FAILURES = 8;

  /**
   * Each condition is simplified given those before it, which for more is slow and ends no shorter.
   */
  private static final int MOST_CONDITIONS = 24;

  private final Task task;
  private final Expr program;
  private final Specification inputsAlone;
  private final List<Map<String, Value>> samples = new ArrayList<>();
  private final Prover prover;
  private final Deadline deadline;

  /** The samples that meet the first {@link #applied} parts of the domain. */
  private final List<Map<String, Value>> inside = new ArrayList<>();

  private int applied;

  private Domain(Task task, Expr program, Prover prover, Deadline deadline) {
    this.task = task;
    this.program = program;
    this.inputsAlone = new Specification(task.inputTypes(), Map.of(), List.of());
    this.prover = prover;
    this.deadline = deadline;
  }

  /** The domain, simplified as far as time allows. {@code valid} gives some instances inside it. */
  static Optional<Expr> of(
      Task task, Expr program, Supplier<List<Map<String, Value>>> valid, Deadline deadline) {
    if (hidesVariable(task)) {
      return Optional.empty();
    }
    try (Prover prover = Prover.modest(deadline, MOST_FAILURES)) {
      return Optional.of(new Domain(task, program, prover, deadline).best(valid));
    }
  }

  /** That a value of the target's type is a solution, unless a variable is hidden. */
  public static Optional<Expr> solvedBy(Task task, Expr value) {
    return hidesVariable(task)
        ? Optional.empty()
        : Optional.of(closed(task, value, Expr.And.of(conditions(task))));
  }

  private static boolean hidesVariable(Task task) {
    List<String> roots = new ArrayList<>(task.inputs());
    roots.addAll(task.targets());
    return !roots.containsAll(task.specification().restrictedTo(roots).variables().keySet());
  }

  private Expr best(Supplier<List<Map<String, Value>>> valid) {
    Expr plain = closed(task, program, Expr.And.of(conditions(task)));
    try {
      return plain instanceof Expr.Truth || conditions(task).size() > MOST_CONDITIONS
          ? plain
          : simplified(valid.get());
    } catch (Deadline.Expired | LimitExceeded e) {
      return plain;
    }
  }

  /** What must hold: the assumptions, and that each defined input has its given value. */
  private static List<Expr> conditions(Task task) {
    List<Expr> conditions = new ArrayList<>();
    Specification specification = task.specification();
    for (Specification.Assumption assumption : specification.assumptions()) {
      Expr formula = assumption.formula();
      conditions.addAll(formula instanceof Expr.And and ? and.operands() : List.of(formula));
    }
    for (String input : task.inputs()) {
      Expr definition = specification.definitions().get(input);
      if (definition != null) {
        Expr given = new Expr.Name(input, definition.type());
        conditions.add(new Expr.Comparison(Expr.Relation.EQUAL, given, definition));
      }
    }
    return conditions;
  }

  /** A condition with lets for the names in it that are not inputs. */
  private static Expr closed(Task task, Expr program, Expr condition) {
    Expr result = task.specification().withDefinitions(condition, task.inputs());
    for (String name : task.targets()) {
      if (task.specification().variables().containsKey(name)) {
        result = bind(task, name, task.partFor(name, program), result);
      }
    }
    return result;
  }

  private static Expr bind(Task task, String name, Expr value, Expr body) {
    boolean needed = !task.inputs().contains(name) && Subexpressions.freeNames(body).contains(name);
    return needed ? new Expr.Let(name, value, body) : body;
  }

  /**
   * Starts from the keys and foreign keys that every solution has, adds what they leave open of
   * each condition, and drops the parts that the others imply.
   */
  private Expr simplified(List<Map<String, Value>> valid) {
    drawSamples(valid);
    inside.addAll(samples);
    List<Expr> parts = familiar(new ArrayList<>(valid));
    // Where the conversions are known to change nothing, the other conditions can do without them.
    Claims claims = new Claims(task.specification(), prover, deadline);
    List<Expr> formed = Conversions.conditions(program);
    boolean sure =
        !formed.isEmpty()
            && formed.size() <= MOST_CONDITIONS
            && formed.stream()
                .allMatch(
                    part ->
                        claims.decide(part, EFFORT.rounds()) instanceof Claims.Holds
                            && add(part, parts));
    Expr value = sure ? Erasure.unconverted(program) : program;
    List<Expr> stubborn = new ArrayList<>();
    for (Expr condition : conditions(task)) {
      if (!add(closed(task, value, condition), parts)) {
        stubborn.add(condition);
      }
    }
    parts.removeIf(Expr.Truth.TRUE::equals);
    for (int i = parts.size() - 1; i >= 0 && parts.size() > 1; i--) {
      Expr part = parts.remove(i);
      if (!implies(Expr.And.of(parts), part)) {
        parts.add(i, part);
      }
    }
    parts.add(closed(task, program, Expr.And.of(stubborn)));
    return Expr.And.of(parts);
  }

  /** Adds to some parts what they leave open of a condition, unless that cannot be simplified. */
  private boolean add(Expr condition, List<Expr> parts) {
    for (; applied < parts.size(); applied++) {
      Expr part = parts.get(applied);
      inside.removeIf(sample -> !holds(part, sample));
    }
    Optional<Expr> rest = simplified(condition, Expr.And.of(parts));
    rest.ifPresent(
        found -> parts.addAll(found instanceof Expr.And and ? and.operands() : List.of(found)));
    return rest.isPresent();
  }

  /** Random inputs, and inputs in or near the domain. */
  private void drawSamples(List<Map<String, Value>> valid) {
    Sampler sampler = new Sampler(inputsAlone, task.specification().literals(), deadline);
    samples.addAll(sampler.draw(RANDOM_SAMPLES, drawn -> drawn));
    for (int i = 0; i < valid.size() && !task.inputs().isEmpty(); i++) {
      Map<String, Value> near = new LinkedHashMap<>(valid.get(i));
      String input = task.inputs().get(i % task.inputs().size());
      Value value = Objects.requireNonNull(near.get(input));
      near.put(
          input,
          i % 3 == 0 ? value : i % 3 == 1 ? sampler.thinned(value) : sampler.disturbed(value));
      samples.add(inputsAlone.fitted(near));
    }
  }

  /** The simple constraints on the inputs that the specification provably implies. */
  private List<Expr> familiar(List<Map<String, Value>> valid) {
    Claims claims = new Claims(task.specification(), prover, deadline);
    List<Expr> implied = new ArrayList<>();
    int searches = 0;
    for (Assumption candidate :
        Candidates.of(new Task(inputsAlone, task.inputs(), task.inputs()))) {
      Expr formula = candidate.formula();
      if (searches < EFFORT.searches()
          && valid.stream().allMatch(sample -> holds(formula, sample))) {
        searches++;
        Claims.Result result = claims.decide(formula, EFFORT.rounds());
        if (result instanceof Claims.Holds) {
          implied.add(formula);
        } else if (result instanceof Claims.Fails fails) {
          valid.add(0, fails.instance());
        }
      }
    }
    return implied;
  }

  private boolean implies(Expr given, Expr claim) {
    return samples.stream().noneMatch(sample -> !holds(claim, sample) && holds(given, sample))
        && new Claims(assuming(given), prover, deadline).decide(claim, EFFORT.rounds())
            instanceof Claims.Holds;
  }

  private boolean holds(Expr formula, Map<String, Value> sample) {
    return new Evaluator(sample, Defaults.UNUSUAL, deadline).holds(formula);
  }

  private Specification assuming(Expr given) {
    return inputsAlone.assuming(List.of(new Assumption("", given)));
  }

  private Optional<Expr> simplified(Expr condition, Expr given) {
    if (prover.spent()) {
      return Optional.empty();
    }

    Set<String> used = new LinkedHashSet<>(task.inputs());
    used.retainAll(Subexpressions.freeNames(condition));
    Simplifier simplifier =
        new Simplifier(assuming(given), condition, used, EFFORT, prover, deadline);
    inside.forEach(sample -> simplifier.addSample(sample, Defaults.UNUSUAL));
    return simplifier
        .simplify(List.of(condition))
        .map(Simplifier.Result::program)
        .filter(result -> Subexpressions.size(result) <= 2 * Subexpressions.size(condition));
  }
}
