package beth.synth;

import beth.kernel.Lemma;
import beth.kernel.Theorem;
import beth.nrc.Expr;
import beth.nrc.Subexpressions;
import beth.nrc.Task;
import beth.search.Prover;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Solves a task whose target is a let by recovering what that is defined from. This is what a
 * person does when the views lose nothing. A lemma that is refuted says nothing about the task.
 */
final class Recoveries {
  /** The highest levels are tried, and the lowest. Those between seldom differ from both. */
  private static final int MOST_LEVELS = 3;

  private final Task task;
  private final Subtasks subtasks;
  private final List<Decision> open = new ArrayList<>();
  private final boolean chosenByModels;

  /** If {@code guided}, only objects that Z3's small models show to be determined are tried. */
  Recoveries(Task task, Subtasks subtasks, boolean guided) {
    this.task = task;
    this.subtasks = subtasks;
    Map<String, Boolean> asked = new HashMap<>();
    Predicate<String> determined =
        name ->
            !guided
                || asked.computeIfAbsent(
                    name,
                    unused -> subtasks.seemsDetermined(Lemma.Recovery.goal(task, List.of(name))));
    for (List<String> level : levels(task, determined)) {
      open.add(subtasks.begin(Lemma.Recovery.goal(task, level)));
    }
    chosenByModels = asked.containsValue(false);
  }

  /** Sets of determined objects that define the target: what it reads, then what that reads. */
  static List<List<String>> levels(Task task, Predicate<String> determined) {
    List<List<String>> levels = new ArrayList<>();
    boolean single = task.targets().size() == 1 && !task.inputs().contains(task.name());
    List<String> level = single ? task.targets() : List.of();
    while (true) {
      Set<String> next = new LinkedHashSet<>();
      for (String name : level) {
        next.addAll(sources(task, name, determined).orElse(List.of(name)));
      }
      if (next.isEmpty() || next.equals(Set.copyOf(level))) {
        return levels;
      }
      level = List.copyOf(next);
      levels.subList(Math.min(levels.size(), MOST_LEVELS - 1), levels.size()).clear();
      levels.add(level);
    }
  }

  /**
   * The hidden objects that a let reads, if all are determined. One that is not cannot be defined
   * from any that are, so nothing below it is worth asking about.
   */
  private static Optional<List<String>> sources(
      Task task, String name, Predicate<String> determined) {
    Expr definition = task.specification().definitions().get(name);
    if (definition == null) {
      return Optional.empty();
    }
    List<String> read = new ArrayList<>(Subexpressions.freeNames(definition));
    read.removeAll(task.inputs());
    return read.stream().allMatch(determined) ? Optional.of(read) : Optional.empty();
  }

  /** The solution from the first lemma that is proved once each has had so many rounds in all. */
  Optional<Verdict.Synthesized> after(int rounds) {
    for (Decision decision : List.copyOf(open)) {
      if (subtasks.search(decision, rounds) instanceof Prover.Derived derived) {
        open.remove(decision);
        Verdict.Synthesized part =
            subtasks.solve(subtasks.check(decision, derived), derived.engine());
        Lemma lemma = new Lemma.Recovery(task, part.theorem());
        Theorem theorem = Theorem.byDefinition(lemma.rest()).after(lemma);
        return Optional.of(
            new Verdict.Synthesized(
                theorem.program(unproved -> part.program()),
                Optional.empty(),
                theorem,
                chosenByModels ? Prover.Engine.GUIDED : derived.engine()));
      } else if (decision.isOver()) {
        open.remove(decision);
      }
    }
    return Optional.empty();
  }
}
