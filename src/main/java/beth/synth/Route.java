package beth.synth;

import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Subexpressions;
import beth.nrc.Task;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * A way to a task's target: directly, or through objects that its definition reads. A program for
 * those, followed by the definition, is a program for the target. That stands in for the lemma
 * which the calculus lacks, and is what a person writes when the views lose nothing.
 *
 * @param through the objects to recover first, or none for the direct way
 */
public record Route(Task task, List<String> through) {
  private static final int MOST_DETOURS = 3;

  /**
   * Checks the route.
   *
   * @throws IllegalArgumentException unless the inputs and those objects define the target
   */
  public Route {
    through = List.copyOf(through);
    if (!through.isEmpty()) {
      if (!hasDefinedTarget(task)) {
        throw new IllegalArgumentException("only a target that is a let is reached through others");
      } else if (Set.copyOf(through).size() < through.size()
          || through.contains(task.name())
          || through.stream().anyMatch(task.inputs()::contains)) {
        throw new IllegalArgumentException("name each object once, and no input or target");
      }
      Set<String> missing = hidden(task, definition(task, through));
      through.forEach(missing::remove);
      if (!missing.isEmpty()) {
        throw new IllegalArgumentException("the target also reads " + String.join(", ", missing));
      }
    }
  }

  static Route direct(Task task) {
    return new Route(task, List.of());
  }

  /** Through what the target's definition reads, then through what that reads, and so on. */
  static List<Route> detours(Task task) {
    List<List<String>> levels = new ArrayList<>();
    Specification specification = task.specification();
    List<String> level = hasDefinedTarget(task) ? task.targets() : List.of();
    while (level.stream().anyMatch(specification.definitions()::containsKey)) {
      Set<String> next = new LinkedHashSet<>();
      for (String name : level) {
        Expr definition = specification.definitions().get(name);
        next.addAll(definition == null ? Set.of(name) : hidden(task, definition));
      }
      level = List.copyOf(next);
      if (!level.isEmpty()) {
        // The last place is kept for the deepest level, which is the variables.
        levels.subList(Math.min(levels.size(), MOST_DETOURS - 1), levels.size()).clear();
        levels.add(level);
      }
    }
    return levels.stream().map(names -> new Route(task, names)).toList();
  }

  private static boolean hasDefinedTarget(Task task) {
    return task.targets().size() == 1
        && task.specification().definitions().containsKey(task.name())
        && !task.inputs().contains(task.name());
  }

  private static Set<String> hidden(Task task, Expr expr) {
    Set<String> names = new LinkedHashSet<>(Subexpressions.freeNames(expr));
    task.inputs().forEach(names::remove);
    return names;
  }

  /** The target's definition, under a let for each definition that it needs but those given. */
  private static Expr definition(Task task, Collection<String> through) {
    List<String> given = new ArrayList<>(task.inputs());
    given.addAll(through);
    Expr body = Objects.requireNonNull(task.specification().definitions().get(task.name()));
    return task.specification().withDefinitions(body, given);
  }

  /** The task that is left to prove. */
  public Task goal() {
    return through.isEmpty() ? task : new Task(task.specification(), task.inputs(), through);
  }

  /** The program for the task, given one for the {@link #goal}. */
  Expr finish(Expr program) {
    if (through.isEmpty()) {
      return program;
    }
    Task goal = goal();
    Expr result = definition(task, through);
    for (int i = through.size() - 1; i >= 0; i--) {
      result = new Expr.Let(through.get(i), goal.partFor(through.get(i), program), result);
    }
    return result;
  }
}
