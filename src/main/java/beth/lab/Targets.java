package beth.lab;

import java.time.Duration;
import java.util.List;

/** The project's stated targets, each beside what a run measured. */
final class Targets {
  private final Table table = new Table(List.of("target", "measured", "holds"));

  void add(String target, String measured, boolean holds) {
    table.add(List.of(target, measured, holds ? "yes" : "**no**"));
  }

  /** A target that one time is at most a multiple of another. */
  void ratio(String quotient, Duration time, Duration other, double most) {
    double ratio = time.toNanos() / (double) other.toNanos();
    add(quotient + " is at most " + Table.decimal(most), measured(time, other), ratio <= most);
  }

  static String measured(Duration time, Duration other) {
    return "%s ms / %s ms = %s"
        .formatted(
            Table.millis(time),
            Table.millis(other),
            Table.decimal(time.toNanos() / (double) other.toNanos()));
  }

  void unmeasured(String target, String reason) {
    table.add(List.of(target, reason, "not measured"));
  }

  String markdown() {
    return table.markdown();
  }
}
