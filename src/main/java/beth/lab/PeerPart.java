package beth.lab;

import beth.lab.Trial.Outcome;
import beth.smt.QuantifierEngine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Beth and the general provers on the same problems, one after another. */
final class PeerPart {
  private final Setup setup;
  private final Map<Peer, List<Trial>> trials = new LinkedHashMap<>();

  PeerPart(Setup setup) {
    this.setup = setup;
  }

  String run(Path scratch) throws IOException {
    List<Peer> provers = new ArrayList<>(List.of(InProcess.values()));
    Set<String> notes = new TreeSet<>(List.of(QuantifierEngine.version()));
    for (External peer : External.all(scratch)) {
      Optional<String> version = peer.version();
      version.ifPresent(found -> provers.add(peer));
      notes.add(version.orElse(peer.title() + " is skipped, as it is not installed"));
    }
    notes.forEach(setup.log()::println);
    setup.log().println("warming up");
    InProcess.warmUp(setup.problems(), setup.limit());
    Table rows = Trial.table();
    for (Peer prover : provers) {
      List<Trial> own = new ArrayList<>();
      for (Specimen problem : setup.problems()) {
        setup.log().println(prover.title() + ": " + problem.source().name());
        Trial trial = prover.measure(problem, setup.limit());
        own.add(trial);
        rows.add(trial.row(problem, prover));
      }
      trials.put(prover, own);
    }
    Targets targets = targets();
    if (!setup.hard().isEmpty()) {
      hard(rows, targets);
    }
    rows.writeCsv(setup.results().resolve("peers.csv"));
    Files.writeString(setup.results().resolve("cactus.svg"), Chart.svg(List.of(cactus())));
    return String.join(
        "\n",
        "%s problems at %s s each. Peers: %s. Each trial is in [peers.csv](peers.csv).\n"
            .formatted(
                setup.problems().size(), Table.seconds(setup.limit()), String.join("; ", notes)),
        totals().markdown(),
        targets.markdown(),
        "![Problems decided within a time](cactus.svg)\n");
  }

  /** Beth's whole job on the problems of real size, beside Z3's time only to decide them. */
  private void hard(Table rows, Targets targets) throws IOException {
    List<Duration> totals = new ArrayList<>();
    List<Integer> decided = new ArrayList<>();
    for (Peer prover : InProcess.values()) {
      List<Trial> own = new ArrayList<>();
      for (Specimen problem : setup.hard()) {
        setup.log().println(prover.title() + ": " + problem.source().name());
        own.add(prover.measure(problem, setup.limit()));
        rows.add(own.get(own.size() - 1).row(problem, prover));
      }
      totals.add(total(own));
      decided.add((int) own.stream().filter(Trial::decided).count());
    }
    targets.add(
        "Beth decides all of `hard`",
        "%d of %d; Z3 decides %d".formatted(decided.get(0), setup.hard().size(), decided.get(1)),
        decided.get(0) == setup.hard().size());
    targets.ratio("On `hard`, Beth's total over Z3's", totals.get(0), totals.get(1), 0.1);
  }

  private List<Trial> of(Peer prover) {
    return Objects.requireNonNull(trials.get(prover));
  }

  private List<Duration> decidedTimes(Peer prover) {
    return of(prover).stream().filter(Trial::decided).map(Trial::time).sorted().toList();
  }

  private Duration total(Peer prover) {
    return total(of(prover));
  }

  private Duration total(List<Trial> own) {
    return own.stream()
        .map(trial -> trial.decided() ? trial.time() : setup.limit())
        .reduce(Duration.ZERO, Duration::plus);
  }

  private Table totals() {
    Table table =
        new Table(
            List.of(
                "prover", "decided", "wrong", "unsupported", "time on decided (s)", "total (s)"));
    trials.forEach(
        (prover, own) ->
            table.add(
                List.of(
                    prover.title(),
                    decidedTimes(prover).size(),
                    own.stream().filter(trial -> trial.outcome() == Outcome.WRONG).count(),
                    own.stream().filter(trial -> trial.outcome() == Outcome.UNSUPPORTED).count(),
                    Table.seconds(
                        decidedTimes(prover).stream().reduce(Duration.ZERO, Duration::plus)),
                    Table.seconds(total(prover)))));
    return table;
  }

  private Targets targets() {
    Targets targets = new Targets();
    Peer best =
        trials.keySet().stream()
            .skip(1)
            .min(Comparator.comparing((Peer peer) -> total(peer)))
            .orElseThrow();
    targets.ratio(
        "Beth's total over the best peer's (" + best.title() + ")",
        total(InProcess.BETH),
        total(best),
        0.2);
    List<Duration> ours = new ArrayList<>();
    for (int i = 0; i < setup.problems().size(); i++) {
      Trial beth = of(InProcess.BETH).get(i);
      if (of(InProcess.Z3).get(i).decided()) {
        ours.add(beth.decided() ? beth.timeToVerdict() : setup.limit());
      }
    }
    String medians = "Where Z3 decides, Beth's median time to a checked verdict over Z3's";
    if (ours.isEmpty()) {
      targets.unmeasured(medians, "Z3 decided nothing");
    } else {
      Duration theirs = Trial.median(decidedTimes(InProcess.Z3), time -> time);
      targets.ratio(medians, Trial.median(ours, time -> time), theirs, 1);
    }
    return targets;
  }

  private Chart cactus() {
    Chart chart = new Chart("Time for each problem, quickest first", "problems decided");
    for (Peer prover : trials.keySet()) {
      List<Chart.Point> points = new ArrayList<>();
      decidedTimes(prover).forEach(time -> points.add(new Chart.Point(points.size() + 1, time)));
      chart.add(prover.title(), points);
    }
    return chart;
  }
}
