package beth.lab;

import beth.sql.SqlDialect;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Who rewrites which problems, Beth or Apache Calcite, and how fast. */
final class CalcitePart {
  private static final List<String> RIVALS = List.of("Beth", "Calcite, Volcano", "Calcite, Hep");

  private CalcitePart() {}

  /** A problem, and how each of the rivals finds its rewriting. */
  private record Contest(String name, boolean solvable, List<Callable<Optional<String>>> rivals) {
    static Contest of(Path file) throws IOException {
      String text = Files.readString(file);
      List<String> kept =
          Pattern.compile("(?m)^-- keep: (.*)")
              .matcher(text)
              .results()
              .flatMap(found -> Stream.of(found.group(1).split("[, ]+")))
              .toList();
      String sql = text.replaceAll("(?m)^--.*", "").strip().replaceFirst(";$", "");
      String declarations = sql.substring(0, sql.lastIndexOf(';') + 1);
      String query = sql.substring(declarations.length());
      Rewritings beth = new Rewritings(declarations, kept, Map.of(), SqlDialect.POSTGRES);
      CalciteRewriter calcite =
          new CalciteRewriter(beth.catalog(), Rewritings.views(declarations), kept);
      return new Contest(
          file.getFileName().toString().replaceFirst("\\.sql$", ""),
          text.contains("-- expect: synthesized"),
          List.of(() -> beth.of(query), () -> calcite.volcano(query), () -> calcite.hep(query)));
    }

    String outcome(int rival) throws Exception {
      try {
        return rivals.get(rival).call().isEmpty() ? "none" : solvable ? "rewritten" : "wrong";
      } catch (RuntimeException | AssertionError e) {
        System.err.println(
            RIVALS.get(rival)
                + " fails on "
                + name
                + ": "
                + e.toString().lines().findFirst().orElse(""));
        return "failed";
      }
    }
  }

  static String run(Path results, Path folder) throws Exception {
    List<Contest> contests = new ArrayList<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.filter(f -> f.toString().endsWith(".sql")).sorted().toList()) {
        contests.add(Contest.of(file));
      }
    }
    Map<List<?>, String> outcomes = new HashMap<>();
    Map<List<?>, Callable<?>> work = new LinkedHashMap<>();
    for (Contest contest : contests) {
      for (int rival = 0; rival < RIVALS.size(); rival++) {
        outcomes.put(List.of(contest, rival), contest.outcome(rival));
        if (outcomes.get(List.of(contest, rival)).equals("rewritten")) {
          work.put(List.of(contest, rival), contest.rivals().get(rival));
        }
      }
    }
    Stopwatch.medians(List.copyOf(work.values()), 3, Duration.ofSeconds(60));
    Iterator<Duration> medians =
        Stopwatch.medians(List.copyOf(work.values()), 7, Duration.ofSeconds(20)).iterator();
    Map<List<?>, Duration> times = new HashMap<>();
    work.keySet().forEach(key -> times.put(key, medians.next()));

    Table rows = new Table(List.of("problem", "solvable", "rewriter", "outcome", "ms"));
    Table counts = new Table(List.of("rewriter", "rewritten", "wrong", "failed"));
    Targets targets = new Targets();
    for (int rival = 0; rival < RIVALS.size(); rival++) {
      List<String> seen = new ArrayList<>();
      List<Duration> ours = new ArrayList<>();
      List<Duration> theirs = new ArrayList<>();
      for (Contest contest : contests) {
        Duration time = times.get(List.of(contest, rival));
        seen.add(outcomes.get(List.of(contest, rival)));
        rows.add(
            List.of(
                contest.name(),
                contest.solvable(),
                RIVALS.get(rival),
                seen.get(seen.size() - 1),
                time == null ? "" : Table.millis(time)));
        if (rival > 0 && time != null && times.containsKey(List.of(contest, 0))) {
          ours.add(times.get(List.of(contest, 0)));
          theirs.add(time);
        }
      }
      counts.add(
          List.of(
              RIVALS.get(rival),
              Collections.frequency(seen, "rewritten"),
              Collections.frequency(seen, "wrong"),
              Collections.frequency(seen, "failed")));
      if (!ours.isEmpty()) {
        targets.ratio(
            "On the %d problems that both rewrite, Beth's median time over that of %s"
                .formatted(ours.size(), RIVALS.get(rival)),
            Stopwatch.median(ours),
            Stopwatch.median(theirs),
            1);
      }
    }
    rows.writeCsv(results.resolve("calcite.csv"));
    return "Calcite %s on %d problems, of which %d have a rewriting. Each outcome is in [calcite.csv](calcite.csv).\n\n"
            .formatted(
                CalciteRewriter.version(),
                contests.size(),
                contests.stream().filter(Contest::solvable).count())
        + (counts.markdown() + "\n" + targets.markdown());
  }
}
