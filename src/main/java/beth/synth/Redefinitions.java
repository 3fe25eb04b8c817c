package beth.synth;

import beth.kernel.Consequence;
import beth.kernel.Lemma;
import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Subexpressions;
import beth.nrc.Task;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Shortens a chain of lets step by step. Lowering inlines them, so each one that reads the last
 * twice doubles the sequent. Here each is simplified in turn, over the variables and the inputs,
 * and the next one then starts from that.
 */
final class Redefinitions {
  /** A task that inlining its lets makes this many times longer is slow even to lower. */
  private static final int LARGE_GROWTH = 4;

  /** A let that is longer than this when inlined is too slow to simplify for a mere lemma. */
  private static final int LONGEST = 2_000;

  private Redefinitions() {}

  /** The size of what a task reads, as written. */
  static long writtenSize(Task task) {
    return relevant(task).expressions().stream().mapToLong(Subexpressions::size).sum();
  }

  /** The same with the lets inlined that are not inputs. */
  static double inlinedSize(Task task) {
    Specification specification = relevant(task);
    Map<String, Double> sizes = sizes(task, specification);
    double size = 0;
    for (Specification.Assumption assumption : specification.assumptions()) {
      size += size(assumption.formula(), task, sizes);
    }
    for (String name : roots(task)) {
      size += sizes.getOrDefault(name, 0.0);
    }
    return size;
  }

  /** Lemmas that lead to a task of at most half the size, or else none. */
  static List<Lemma> of(Task whole, Subtasks subtasks) {
    List<Lemma> lemmas = new ArrayList<>();
    if (inlinedSize(whole) < 2 * writtenSize(whole)) {
      return lemmas;
    }
    Task task = whole;
    for (String name : relevant(whole).definitions().keySet()) {
      subtasks.deadline.check();
      Optional<Consequence> shorter = shorter(task, name, subtasks);
      if (shorter.isPresent()) {
        lemmas.add(new Lemma.Redefinition(task, name, shorter.get()));
        task = lemmas.get(lemmas.size() - 1).rest();
      }
    }
    return 2 * inlinedSize(task) <= inlinedSize(whole) ? lemmas : List.of();
  }

  private static Optional<Consequence> shorter(Task task, String name, Subtasks subtasks) {
    Specification before = Lemma.Redefinition.before(task.specification(), name);
    Expr definition = Objects.requireNonNull(before.definitions().get(name));
    double inlined = size(definition, task, sizes(task, before));
    if (inlined < 1.5 * Subexpressions.size(definition) || inlined > LONGEST) {
      return Optional.empty();
    }
    Expr closed = before.withDefinitions(definition, task.inputs());
    Task part = new Task(before, List.copyOf(Subexpressions.freeNames(closed)), List.of(name));
    return subtasks
        .simplify(part, closed)
        .filter(found -> Subexpressions.size(found.rightSide()) < inlined)
        .filter(found -> found.rightSide().type().equals(definition.type()));
  }

  private static List<String> roots(Task task) {
    List<String> roots = new ArrayList<>(task.inputs());
    roots.addAll(task.targets());
    return roots;
  }

  private static Specification relevant(Task task) {
    return task.specification().restrictedTo(roots(task));
  }

  private static Map<String, Double> sizes(Task task, Specification specification) {
    Map<String, Double> sizes = new HashMap<>();
    specification.definitions().forEach((name, value) -> sizes.put(name, size(value, task, sizes)));
    return sizes;
  }

  /** A bound name that hides a let is counted as the let, which an estimate can afford. */
  private static double size(Expr expr, Task task, Map<String, Double> sizes) {
    if (expr instanceof Expr.Name name && !task.inputs().contains(name.name())) {
      return sizes.getOrDefault(name.name(), 1.0);
    }
    double size = 1;
    for (Expr part : Subexpressions.of(expr)) {
      size += size(part, task, sizes);
    }
    return size;
  }

  /** Whether the task is slow even to lower. */
  static boolean isLarge(Task task) {
    return inlinedSize(task) > LARGE_GROWTH * writtenSize(task);
  }
}
