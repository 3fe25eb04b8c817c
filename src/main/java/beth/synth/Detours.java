package beth.synth;

import beth.logic.Lowering;
import beth.logic.Lowering.Determinacy;
import beth.nrc.Deadline;
import beth.nrc.LimitExceeded;
import beth.nrc.Task;
import beth.search.Prover;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
  private @Nullable Map<Route, Decision> open;

  /** A route whose goal has derivations, for the kernel to check. */
  record Found(Route route, Determinacy lowered, Prover.Derived derived) {}

  Detours(Task task, Prover prover, Prover.Preference preference, Deadline deadline) {
    this.task = task;
    this.prover = prover;
    this.preference = preference;
    this.deadline = deadline;
  }

  /** The first route that is proved once each has had so many rounds in all. */
  Optional<Found> after(int rounds) {
    try {
      Map<Route, Decision> searches = searches();
      for (Map.Entry<Route, Decision> entry : List.copyOf(searches.entrySet())) {
        Decision decision = entry.getValue();
        if (decision.after(rounds) instanceof Prover.Derived derived) {
          return Optional.of(new Found(entry.getKey(), decision.lowered(), derived));
        } else if (decision.isOver()) {
          searches.remove(entry.getKey());
        }
      }
    } catch (Deadline.Expired | LimitExceeded e) {
      open = new LinkedHashMap<>();
    }
    return Optional.empty();
  }

  private Map<Route, Decision> searches() {
    if (open == null) {
      open = new LinkedHashMap<>();
      for (Route route : Route.detours(task)) {
        Determinacy lowered = Lowering.determinacy(route.goal(), deadline);
        open.put(route, new Decision(route.goal(), lowered, prover, preference, deadline));
      }
    }
    return open;
  }
}
