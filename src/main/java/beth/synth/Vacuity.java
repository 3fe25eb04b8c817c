package beth.synth;

import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Specification.Assumption;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.refute.Sampler;
import beth.search.Claims;
import beth.search.Prover;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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
   * @param empty the object that has no members, or none if the assumptions are contradictory
   * @param core the assumptions, less those that a search could do without
   */
  record Forced(Optional<String> empty, List<Assumption> core) {}

  Vacuity(Prover prover, Deadline deadline) {
    this.prover = prover;
    this.deadline = deadline;
  }

  /** A contradiction, or else the inputs, targets and variables under them that are empty. */
  List<Forced> find(Task task) {
    List<String> named = new ArrayList<>(task.inputs());
    named.addAll(task.targets());
    Specification specification = task.specification().restrictedTo(named);
    Set<String> reached = specification.reachedFrom(named);
    Set<String> suspects = new LinkedHashSet<>(specification.variables().keySet());
    suspects.retainAll(specification.assumptions().isEmpty() ? Set.of() : reached);
    suspects.addAll(named);
    suspects.removeIf(name -> !specification.typeOf(name).isCollection());
    Consumer<Map<String, Value>> clear =
        instance -> suspects.removeIf(name -> !Value.SetValue.EMPTY.equals(instance.get(name)));
    List<Map<String, Value>> samples =
        new Sampler(specification, specification.literals(), deadline)
            .draw(SAMPLES, UnaryOperator.identity());
    samples.forEach(clear);
    if (samples.isEmpty() && decide(specification, Expr.Truth.FALSE) instanceof Claims.Holds) {
      return List.of(new Forced(Optional.empty(), core(specification, Expr.Truth.FALSE)));
    }
    List<Forced> found = new ArrayList<>();
    for (int i = 0; i < MOST_SEARCHES && !suspects.isEmpty() && !prover.spent(); i++) {
      String name = suspects.iterator().next();
      suspects.remove(name);
      Expr claim = isEmpty(name, specification);
      Claims.Result result = decide(specification, claim);
      if (result instanceof Claims.Fails fails) {
        clear.accept(fails.instance());
      } else if (result instanceof Claims.Holds) {
        // What is defined from an empty object, or empty by the same statements, is no further
        // news.
        List<Assumption> core = core(specification, claim);
        if (found.stream()
            .noneMatch(old -> !old.core().isEmpty() && core.containsAll(old.core()))) {
          found.add(new Forced(Optional.of(name), core));
        }
        suspects.removeIf(other -> specification.reachedFrom(List.of(other)).contains(name));
      }
    }
    return found;
  }

  static Expr isEmpty(String name, Specification specification) {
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
