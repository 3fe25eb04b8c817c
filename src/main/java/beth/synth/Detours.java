package beth.synth;

import beth.kernel.Lemma;
import beth.logic.Lowering;
import beth.logic.Lowering.Determinacy;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Subexpressions;
import beth.nrc.Task;
import beth.search.Prover;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The searches for a task's indirect routes. One that is refuted, or passes a limit, says nothing
 * about the task.
 */
final class Detours {
  private final Task task;
  private final Prover prover;
  private final Prover.Preference preference;
  private final Deadline deadline;
  private @Nullable Map<Task, Decision> open;

  /** A route whose goal has derivations, for the kernel to check. */
  record Found(Determinacy lowered, Prover.Derived derived) {}

  Detours(Task task, Prover prover, Prover.Preference preference, Deadline deadline) {
    this.task = task;
    this.prover = prover;
    this.preference = preference;
    this.deadline = deadline;
  }

  /** The first route that is proved once each has had so many rounds in all. */
  Optional<Found> after(int rounds) {
    try {
      Map<Task, Decision> searches = searches();
      for (Map.Entry<Task, Decision> entry : List.copyOf(searches.entrySet())) {
        Decision decision = entry.getValue();
        if (decision.after(rounds) instanceof Prover.Derived derived) {
          return Optional.of(new Found(decision.lowered(), derived));
        } else if (decision.isOver()) {
          searches.remove(entry.getKey());
        }
      }
    } catch (Deadline.Expired | LimitExceeded e) {
      open = new LinkedHashMap<>();
    }
    return Optional.empty();
  }

  /** What the target's definition reads, then what that reads, and so on. */
  static List<List<String>> levels(Task task) {
    List<List<String>> levels = new ArrayList<>();
    Map<String, Expr> definitions = task.specification().definitions();
    boolean defined = task.targets().size() == 1 && !task.inputs().contains(task.name());
    List<String> level = defined ? task.targets() : List.of();
    while (level.stream().anyMatch(definitions::containsKey)) {
      Set<String> next = new LinkedHashSet<>();
      for (String name : level) {
        Expr definition = definitions.get(name);
        next.addAll(definition == null ? Set.of(name) : Subexpressions.freeNames(definition));
      }
      task.inputs().forEach(next::remove);
      level = List.copyOf(next);
      if (!level.isEmpty()) {
        // The last place is kept for the deepest level, which is the variables.
        levels.subList(Math.min(levels.size(), 2), levels.size()).clear();
        levels.add(level);
      }
    }
    return levels;
  }

  private Map<Task, Decision> searches() {
    if (open == null) {
      open = new LinkedHashMap<>();
      for (List<String> level : levels(task)) {
        Task route = Lemma.Recovery.goal(task, level);
        Determinacy lowered = Lowering.determinacy(route, deadline);
        open.put(route, new Decision(route, lowered, prover, preference, deadline));
      }
    }
    return open;
  }
}
