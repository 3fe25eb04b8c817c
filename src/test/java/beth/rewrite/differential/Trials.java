package beth.rewrite.differential;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.sql.SQLException;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;

/**
 * Runs a check on many problems, and counts the outcomes. The property {@code beth.scale} asks for
 * more problems, {@code beth.seed} for others, and {@code beth.problem} for one by its number.
 */
final class Trials {
  private final Map<String, Integer> outcomes = new TreeMap<>();
  private final Map<String, Integer> reasons = new TreeMap<>();
  private int faults;

  /** What is done with a problem that the engine holds. */
  interface Check {
    void run(RandomProblem problem, Engine engine, Trials trials) throws Exception;
  }

  static Trials run(String name, boolean postgres, int count, Check check) throws Exception {
    Trials trials = new Trials();
    Long only = Long.getLong("beth.problem");
    long first = only == null ? Long.getLong("beth.seed", 0) * 1_000_000 : only;
    long end = first + (only == null ? (long) count * Integer.getInteger("beth.scale", 1) : 1);
    try (Engine engine = new Engine(postgres)) {
      for (long seed = first; seed < end; seed++) {
        if (seed > first && (seed - first) % 250 == 0) {
          System.out.println("-- after " + (seed - first) + " problems: " + trials.outcomes);
        }
        RandomProblem problem = RandomProblem.of(seed, postgres);
        try {
          engine.install(problem);
        } catch (SQLException e) {
          trials.count("refused by the engine", problem, e.getMessage());
          continue;
        }
        check.run(problem, engine, trials);
      }
    }
    System.out.println(name + (postgres ? " on PostgreSQL: " : " on DuckDB: ") + trials.outcomes);
    trials.reasons.entrySet().stream()
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .limit(8)
        .forEach(entry -> System.out.printf("%6d %s%n", entry.getValue(), entry.getKey()));
    assertEquals(0, trials.faults, "the faults are printed above");
    return trials;
  }

  void count(String outcome) {
    outcomes.merge(outcome, 1, Integer::sum);
  }

  /** Counts a problem that was not settled, and prints it if {@code beth.verbose} is set. */
  void count(String outcome, RandomProblem problem, String reason) {
    count(outcome);
    String line = reason.lines().findFirst().orElse("").replaceAll("\\S*:\\d+:\\d+: ", "");
    reasons.merge(outcome + ": " + line.replaceAll("\\d+", "N"), 1, Integer::sum);
    if (Boolean.getBoolean("beth.verbose")) {
      System.out.println(problem + "-- " + outcome + ": " + reason + "\n");
    }
  }

  void fault(String kind, RandomProblem problem, String details) {
    faults++;
    count("FAULT, " + kind);
    System.out.println(problem + "-- FAULT, " + kind + ": " + details + "\n");
  }

  /** The share of the problems that had an outcome. */
  double share(String outcome) {
    return outcomes.getOrDefault(outcome, 0)
        / (double) outcomes.values().stream().mapToInt(n -> n).sum();
  }
}
