package beth.cli;

import beth.answer.Answer.Outcome;
import beth.answer.Runner;
import beth.search.Prover;
import beth.search.Statistics;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;

/** Counts the outcomes of a batch, for its exit status and its closing table. */
final class Tally {
  private record Row(int tasks, Duration total, Duration longest, String slowest) {
    Row plus(Row other) {
      Row slower = other.longest.compareTo(longest) > 0 ? other : this;
      return new Row(tasks + other.tasks, total.plus(other.total), slower.longest, slower.slowest);
    }
  }

  private final long start = System.nanoTime();
  private final Map<Outcome, Row> rows = new EnumMap<>(Outcome.class);
  private Outcome weightiest = Outcome.SYNTHESIZED;
  private int tasks;

  void add(Outcome outcome, String title, Duration time) {
    weightiest = outcome.compareTo(weightiest) > 0 ? outcome : weightiest;
    Outcome shown = outcome == Outcome.BUG ? Outcome.ERROR : outcome;
    rows.merge(shown, new Row(1, time, time, title), Row::plus);
    tasks++;
  }

  int tasks() {
    return tasks;
  }

  int status() {
    return Status.of(weightiest);
  }

  String table() {
    String format = "%-12s %6s %10s %10s  %s";
    StringBuilder out = new StringBuilder();
    out.append(format.formatted("verdict", "tasks", "total", "longest", "").stripTrailing());
    rows.forEach(
        (outcome, row) ->
            out.append('\n')
                .append(
                    format.formatted(
                        outcome.word(),
                        row.tasks,
                        seconds(row.total),
                        seconds(row.longest),
                        row.slowest)));
    return out + "\n" + tasks + " tasks in " + seconds(Runner.since(start));
  }

  /** What each engine did. */
  static String table(Statistics statistics) {
    String format = "%-12s %14s %10s %6s";
    StringBuilder out = new StringBuilder(format.formatted("engine", "work", "Z3 queries", "wins"));
    for (Prover.Engine engine : Prover.Engine.values()) {
      Statistics.Totals totals = statistics.of(engine);
      out.append('\n')
          .append(format.formatted(engine.word(), totals.work(), totals.queries(), totals.wins()));
    }
    return out.toString();
  }

  private static String seconds(Duration time) {
    return String.format(Locale.ROOT, "%.2f s", time.toMillis() / 1000.0);
  }
}
