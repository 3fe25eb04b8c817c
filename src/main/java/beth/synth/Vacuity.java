package beth.synth;

import beth.nrc.Deadline;
import beth.nrc.Evaluator;
import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Specification.Assumption;
import beth.nrc.Subexpressions;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.refute.Candidates;
import beth.refute.Sampler;
import beth.search.Claims;
import beth.search.Prover;
import beth.syntax.Printer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * Finds what makes an answer true for the wrong reason: assumptions that no instance meets, or an
 * object that is empty in all that do. Samples clear most objects, and each finding is a claim that
 * the kernel has accepted.
 */
final class Vacuity {
  private static final int SAMPLES = 6;
  private static final int MOST_SEARCHES = 8;

  private final Prover prover;
  private final Deadline deadline;

  /**
   * What some assumptions are proved to force.
   *
   * @param empty the name of the set that has no members, or none if the assumptions are
   *     contradictory
   * @param core the assumptions, less those that a search could do without
   */
  record Forced(Optional<String> empty, Expr claim, List<Assumption> core) {}

  Vacuity(Prover prover, Deadline deadline) {
    this.prover = prover;
    this.deadline = deadline;
  }

  /** A contradiction, or else the inputs, targets and sets in the variables that are empty. */
  List<Forced> find(Task task) {
    List<String> named = new ArrayList<>(task.inputs());
    named.addAll(task.targets());
    Specification specification = task.specification().restrictedTo(named);
    Map<String, Expr> suspects = new LinkedHashMap<>();
    if (!specification.assumptions().isEmpty()) {
      suspects.putAll(Candidates.emptiness(task));
    }
    named.stream()
        .filter(name -> specification.typeOf(name).isCollection())
        .forEach(name -> suspects.put(Printer.name(name), isEmpty(name, specification)));
    Consumer<Map<String, Value>> clear =
        instance -> suspects.values().removeIf(claim -> !holds(claim, instance));
    List<Map<String, Value>> samples =
        new Sampler(specification, specification.literals(), deadline)
            .draw(SAMPLES, UnaryOperator.identity());
    samples.forEach(clear);
    if (samples.isEmpty() && decide(specification, Expr.Truth.FALSE) instanceof Claims.Holds) {
      return List.of(
          new Forced(Optional.empty(), Expr.Truth.FALSE, core(specification, Expr.Truth.FALSE)));
    }
    List<Forced> found = new ArrayList<>();
    for (int i = 0; i < MOST_SEARCHES && !suspects.isEmpty() && !prover.spent(); i++) {
      String name = suspects.keySet().iterator().next();
      Expr claim = Objects.requireNonNull(suspects.remove(name));
      Claims.Result result = decide(specification, claim);
      if (result instanceof Claims.Fails fails) {
        clear.accept(fails.instance());
      } else if (result instanceof Claims.Holds) {
        // What is defined from an empty object, or empty by the same statements, is no further
        // news.
        List<Assumption> core = core(specification, claim);
        if (found.stream()
            .noneMatch(old -> !old.core().isEmpty() && core.containsAll(old.core()))) {
          found.add(new Forced(Optional.of(name), claim, core));
        }
        named.stream()
            .filter(other -> specification.reachedFrom(List.of(other)).contains(name))
            .forEach(other -> suspects.remove(Printer.name(other)));
      }
    }
    return found;
  }

  private static boolean holds(Expr claim, Map<String, Value> instance) {
    return instance.keySet().containsAll(Subexpressions.freeNames(claim))
        && !Value.SetValue.EMPTY.equals(Evaluator.evaluate(claim, instance));
  }

  private static Expr isEmpty(String name, Specification specification) {
    Type type = specification.typeOf(name);
    return new Expr.Comparison(
        Expr.Relation.EQUAL, new Expr.Name(name, type), Expr.SetOf.empty(type));
  }

  private List<Assumption> core(Specification specification, Expr claim) {
    Specification bare =
        new Specification(specification.variables(), specification.definitions(), List.of());
    List<Assumption> core = specification.assumptions();
    for (int i = core.size() - 1; i >= 0 && !prover.spent(); i--) {
      List<Assumption> fewer = new ArrayList<>(core);
      fewer.remove(i);
      core = decide(bare.assuming(fewer), claim) instanceof Claims.Holds ? fewer : core;
    }
    return core;
  }

  private Claims.Result decide(Specification specification, Expr claim) {
    return new Claims(specification, prover, deadline).decide(claim, 1);
  }
}
