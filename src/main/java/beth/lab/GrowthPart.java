package beth.lab;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Beth and Z3 on the growing families. A prover leaves a family at its first failure. */
final class GrowthPart {
  /** With the benchmark's default limit, this gives the default limit of {@code synth}. */
  private static final int LIMIT_FACTOR = 3;

  private final Setup setup;
  private final Duration limit;
  private final Table rows = Trial.table();
  private final Map<String, Duration> answered = new HashMap<>();

  GrowthPart(Setup setup) {
    this.setup = setup;
    this.limit = setup.limit().multipliedBy(LIMIT_FACTOR);
  }

  private static List<Integer> sizes(Growth family) {
    return switch (family) {
      case WIDE -> List.of(10, 20, 40, 70, 100);
      case VIEWS -> List.of(20, 50, 100, 150, 200);
      case CHAIN -> List.of(2, 3, 4, 5, 6);
      case DEEP -> List.of(2, 3, 5, 8, 12);
      case COLUMNS -> List.of(5, 10, 20, 40);
      case MIGRATIONS -> List.of(3, 4, 6, 8, 12);
      case SHARDS -> List.of(5, 15, 30, 60);
    };
  }

  String run() throws IOException {
    setup.log().println("warming up");
    List<Specimen> warmUp = new ArrayList<>(setup.problems());
    for (Growth family : Growth.values()) {
      warmUp.add(family.specimen(sizes(family).get(0)));
    }
    InProcess.warmUp(warmUp, limit);
    List<Chart> charts = new ArrayList<>();
    for (Growth family : Growth.values()) {
      Chart chart = new Chart(family.word() + " N", "N");
      for (Peer prover : InProcess.values()) {
        chart.add(prover.title(), curve(family, prover));
      }
      charts.add(chart);
    }
    rows.writeCsv(setup.results().resolve("growth.csv"));
    Files.writeString(setup.results().resolve("growth.svg"), Chart.svg(charts));
    return String.join(
        "\n",
        "At " + Table.seconds(limit) + " s each. Each trial is in [growth.csv](growth.csv).\n",
        targets().markdown(),
        "![Time against size for each family](growth.svg)\n");
  }

  private List<Chart.Point> curve(Growth family, Peer prover) throws IOException {
    List<Chart.Point> points = new ArrayList<>();
    for (int size : sizes(family)) {
      Specimen problem = family.specimen(size);
      setup.log().println(prover.title() + ": " + problem.source().name());
      Trial trial = prover.measure(problem, limit);
      rows.add(trial.row(problem, prover));
      if (!trial.decided()) {
        break;
      }
      points.add(new Chart.Point(size, trial.time()));
      if (prover == InProcess.BETH) {
        answered.put(problem.source().name(), trial.time());
      }
    }
    return points;
  }

  private Targets targets() {
    Targets targets = new Targets();
    ratio(targets, "wide 100", "wide 10", 15);
    ratio(targets, "views 200", "views 20", 15);
    // Four times the size, so these say that time grows at most quadratically.
    ratio(targets, "columns 40", "columns 10", 16);
    ratio(targets, "migrations 12", "migrations 3", 16);
    ratio(targets, "shards 60", "shards 15", 16);
    for (Growth family : Growth.values()) {
      String problem = family.word() + " " + Collections.max(sizes(family));
      Duration time = answered.get(problem);
      targets.add(
          "`" + problem + "` is answered within the limit",
          time == null ? "not answered" : Table.millis(time) + " ms",
          time != null);
    }
    return targets;
  }

  private void ratio(Targets targets, String large, String small, int most) {
    String quotient = "The time of `" + large + "` over that of `" + small + "`";
    Duration slow = answered.get(large);
    Duration quick = answered.get(small);
    if (slow == null || quick == null) {
      targets.add(quotient, "not answered", false);
    } else {
      targets.ratio(quotient, slow, quick, most);
    }
  }
}
