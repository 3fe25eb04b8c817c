package beth.lab;

import beth.synth.Timings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;

/**
 * One prover's attempt at one problem.
 *
 * @param phases Beth's time in each phase; the peers have none
 */
record Trial(Outcome outcome, Duration time, Optional<Timings> phases) {
  /** How an attempt ended. */
  enum Outcome {
    DETERMINED,
    REFUTED,
    UNKNOWN,
    /** The prover cannot read the problem's order on integers. */
    UNSUPPORTED,
    /** The verdict is not the one that the problem expects. */
    WRONG
  }

  Trial(Outcome outcome, Duration time) {
    this(outcome, time, Optional.empty());
  }

  boolean decided() {
    return outcome == Outcome.DETERMINED || outcome == Outcome.REFUTED;
  }

  /** This trial, marked wrong if it contradicts the problem's expected verdict. */
  Trial judged(Specimen problem) {
    String contrary = outcome == Outcome.DETERMINED ? "refuted" : "synthesized";
    return decided() && problem.expected().equals(Optional.of(contrary))
        ? new Trial(Outcome.WRONG, time, phases)
        : this;
  }

  /** The time to a verdict: for Beth a checked proof or counterexample, before any extraction. */
  Duration timeToVerdict() {
    return phases
        .map(
            t ->
                t.of(Timings.Phase.LOWER)
                    .plus(t.of(Timings.Phase.SEARCH))
                    .plus(t.of(Timings.Phase.CHECK)))
        .orElse(time);
  }

  /** The middle item by time; of two, the slower. */
  static <T> T median(List<T> items, Function<T, Duration> time) {
    return items.stream().sorted(Comparator.comparing(time)).toList().get(items.size() / 2);
  }

  /** An empty table with a column for each of {@link #row}'s cells. */
  static Table table() {
    List<String> header = new ArrayList<>(List.of("problem", "prover", "outcome", "total_ms"));
    for (Timings.Phase phase : Timings.Phase.values()) {
      header.add(phase.name().toLowerCase(Locale.ROOT) + "_ms");
    }
    return new Table(header);
  }

  List<String> row(Specimen problem, Peer prover) {
    List<String> cells = new ArrayList<>(List.of(problem.source().name(), prover.title()));
    cells.add(outcome.name().toLowerCase(Locale.ROOT));
    cells.add(Table.millis(time));
    for (Timings.Phase phase : Timings.Phase.values()) {
      cells.add(phases.map(timings -> Table.millis(timings.of(phase))).orElse(""));
    }
    return cells;
  }
}
