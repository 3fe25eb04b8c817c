package beth.synth;

import beth.kernel.Theorem;
import beth.logic.Lowering;
import beth.logic.Lowering.Determinacy;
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
import beth.refute.Counterexample;
import beth.search.Prover;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Finds assumptions that provably make a refuted task solvable: single ones, or failing that,
 * pairs. A candidate is worth a search only if it rules out every counterexample seen so far.
 */
final class Suggestions {
  private static final int MOST_SUGGESTIONS = 3;
  private static final int MOST_SEARCHES = 24;
  private static final int MOST_FAILURES = 12;
  private static final int MOST_PAIRED = 60;

  private final Task task;
  private final Prover prover;
  private final Prover.Preference preference;
  private final Deadline deadline;
  private final List<Seen> seen = new ArrayList<>();
  private final List<String> found = new ArrayList<>();
  private int searches;

  /** A counterexample, as evaluators for its two instances. */
  private record Seen(Evaluator first, Evaluator second) {
    boolean survives(List<Assumption> extra) {
      return extra.stream().allMatch(a -> first.holds(a.formula()) && second.holds(a.formula()));
    }
  }

  private Suggestions(Task task, Prover prover, Logic logic, Deadline deadline) {
    this.task = task;
    this.prover = prover;
    this.deadline = deadline;
    this.preference =
        logic == Logic.CLASSICAL ? Prover.Preference.ANY : Prover.Preference.INTUITIONISTIC_ONLY;
  }

  /** The statements to add. If time runs out, those that were proved by then. */
  static List<String> find(Task task, Counterexample pair, Options options, Deadline deadline) {
    try (Prover prover = Prover.modest(deadline, MOST_FAILURES)) {
      Suggestions suggestions = new Suggestions(task, prover, options.logic(), deadline);
      try {
        suggestions.search(pair, options.candidates().apply(task));
      } catch (Deadline.Expired | LimitExceeded e) {
        return suggestions.found;
      }
      return suggestions.found;
    }
  }

  private void search(Counterexample pair, List<Assumption> offered) {
    if (offered.isEmpty()) {
      return;
    }
    remember(pair);
    Set<Expr> tried = new HashSet<>();
    List<Assumption> candidates =
        offered.stream().filter(one -> tried.add(Subexpressions.anonymous(one.formula()))).toList();
    candidates.forEach(candidate -> attempt(List.of(candidate)));
    searches = 0;
    int paired = Math.min(candidates.size(), MOST_PAIRED);
    for (int later = 1; later < paired && found.isEmpty(); later++) {
      for (int earlier = 0; earlier < later && found.isEmpty(); earlier++) {
        attempt(List.of(candidates.get(earlier), candidates.get(later)));
      }
    }
  }

  private void attempt(List<Assumption> extra) {
    deadline.check();
    if (searches >= MOST_SEARCHES
        || prover.spent()
        || found.size() >= MOST_SUGGESTIONS
        || seen.stream().anyMatch(pair -> pair.survives(extra))) {
      return;
    }
    searches++;
    Specification stronger = task.specification().assuming(extra);
    Task repaired = new Task(stronger, task.inputs(), task.targets());
    Determinacy lowered = Lowering.determinacy(repaired, deadline);
    Decision decision = new Decision(lowered, prover, preference, deadline);
    Prover.Outcome outcome = decision.after(1);
    decision.counterexample().ifPresent(this::remember);
    if (outcome instanceof Prover.Derived derived) {
      Theorem.of(lowered, derived.derivations(), deadline);
      // To contradict the other assumptions, or to empty a set, solves a task and helps nobody.
      if (new Vacuity(prover, deadline)
          .find(repaired).stream().allMatch(forced -> Collections.disjoint(forced.core(), extra))) {
        found.add(extra.stream().map(Assumption::text).collect(Collectors.joining("\n")));
      }
    }
  }

  private void remember(Counterexample pair) {
    seen.add(
        new Seen(
            evaluator(pair.first(), pair.defaults()), evaluator(pair.second(), pair.defaults())));
  }

  private Evaluator evaluator(Map<String, Value> variables, Defaults defaults) {
    Map<String, Value> objects =
        Evaluator.complete(task.specification(), variables, defaults, deadline).orElseThrow();
    return new Evaluator(objects, defaults, deadline);
  }
}
