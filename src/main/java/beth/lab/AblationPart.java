package beth.lab;

import beth.nrc.Deadline;
import beth.search.Prover.Engine;
import beth.search.Statistics;
import beth.syntax.Source;
import beth.synth.Options;
import beth.synth.Search;
import beth.synth.Synthesizer;
import beth.synth.Verdict;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** What each engine wins, and which of those wins no other engine could have had. */
final class AblationPart {
  /** Random problems get a tenth of the limit, as they are small and many. */
  private static final int RANDOM_SHARE = 10;

  private final Setup setup;
  private final Table rows =
      new Table(List.of("problem", "engines", "outcome", "search", "total_ms"));

  /** How a problem ended, from worst to best. */
  private enum Outcome {
    UNKNOWN,
    UNCERTIFIED,
    SETTLED
  }

  private record Answer(Outcome outcome, boolean proved, Optional<Engine> search) {}

  AblationPart(Setup setup) {
    this.setup = setup;
  }

  String run(int seeds) throws IOException {
    Map<Specimen, Duration> limits = new LinkedHashMap<>();
    setup.all().forEach(problem -> limits.put(problem, setup.limit()));
    for (int seed = 1; seed <= seeds; seed++) {
      Source source = new Source("random " + seed, RandomProblems.of(seed).source().text());
      limits.put(Specimen.of(source), setup.limit().dividedBy(RANDOM_SHARE));
    }
    Statistics statistics = new Statistics();
    Map<Specimen, Answer> answers = new LinkedHashMap<>();
    setup.log().println("all engines");
    limits.forEach(
        (problem, limit) ->
            answers.put(problem, answer(problem, Search.AUTO.engines(), limit, statistics)));
    Table table =
        new Table(
            List.of(
                "engine",
                "work",
                "Z3 queries",
                "wins",
                "unknown without it",
                "not certified without it"));
    Targets targets = new Targets();
    for (Engine engine : Engine.values()) {
      setup.log().println("without " + engine.word());
      Set<Engine> others = EnumSet.complementOf(EnumSet.of(engine));
      List<Outcome> lost = new ArrayList<>();
      limits.forEach(
          (problem, limit) -> {
            Answer with = Objects.requireNonNull(answers.get(problem));
            if (with.search().equals(Optional.of(engine))) {
              Outcome without = answer(problem, others, limit, new Statistics()).outcome();
              lost.add(without.compareTo(with.outcome()) < 0 ? without : Outcome.SETTLED);
            }
          });
      int unknown = Collections.frequency(lost, Outcome.UNKNOWN);
      int uncertified = Collections.frequency(lost, Outcome.UNCERTIFIED);
      Statistics.Totals totals = statistics.of(engine);
      table.add(
          List.of(
              engine.word(), totals.work(), totals.queries(), lost.size(), unknown, uncertified));
      targets.add(
          "`" + engine.word() + "` has wins of its own",
          String.valueOf(unknown + uncertified),
          unknown + uncertified > 0);
    }
    alone(answers, targets);
    rows.writeCsv(setup.results().resolve("ablation.csv"));
    return String.join(
        "\n",
        "%d problems at %s s each, and %d random ones at a tenth of that. Trials are in [ablation.csv](ablation.csv).\n"
            .formatted(setup.all().size(), Table.seconds(setup.limit()), seeds),
        table.markdown(),
        targets.markdown());
  }

  /** The targets for the two values of {@code --search} that leave engines out. */
  private void alone(Map<Specimen, Answer> answers, Targets targets) {
    setup.log().println("each search alone");
    List<Specimen> solvable = new ArrayList<>(setup.problems());
    solvable.removeIf(problem -> !Objects.requireNonNull(answers.get(problem)).proved());
    long guided =
        solvable.stream().filter(problem -> alone(problem, Search.GUIDED).proved()).count();
    targets.add(
        "`--search guided` proves every solvable problem outside `hard`",
        guided + " of " + solvable.size(),
        guided == solvable.size());
    int proofs = 0;
    int certified = 0;
    int refutations = 0;
    for (Specimen problem : setup.hard()) {
      Answer all = Objects.requireNonNull(answers.get(problem));
      Outcome tableau = alone(problem, Search.TABLEAU).outcome();
      boolean better = tableau.compareTo(all.outcome()) < 0;
      proofs += better && all.proved() && tableau == Outcome.UNKNOWN ? 1 : 0;
      certified += better && tableau == Outcome.UNCERTIFIED ? 1 : 0;
      refutations += better && !all.proved() ? 1 : 0;
    }
    if (!setup.hard().isEmpty()) {
      String more = "On `hard`, the default %s at least 5 that `--search tableau` does not";
      targets.add(more.formatted("proves"), String.valueOf(proofs), proofs >= 5);
      int any = proofs + certified + refutations;
      targets.add(
          more.formatted("proves, certifies or refutes"),
          "%d + %d + %d".formatted(proofs, certified, refutations),
          any >= 5);
    }
  }

  private Answer alone(Specimen problem, Search search) {
    return answer(problem, search.engines(), setup.limit(), new Statistics());
  }

  /** A random problem gets a row only if an engine other than the tableau matters to it. */
  private Answer answer(Specimen problem, Set<Engine> engines, Duration limit, Statistics book) {
    Options options = Options.DEFAULT.withDomain(false).withCandidates(task -> List.of());
    long start = System.nanoTime();
    Verdict verdict =
        Synthesizer.answer(
            problem.task(),
            options.withEngines(engines).withStatistics(book),
            Deadline.after(limit));
    Duration time = Duration.ofNanos(System.nanoTime() - start);
    Answer answer = new Answer(Outcome.UNKNOWN, false, Optional.empty());
    if (verdict instanceof Verdict.Synthesized found) {
      answer =
          new Answer(
              found.certified() ? Outcome.SETTLED : Outcome.UNCERTIFIED,
              true,
              Optional.of(found.search()));
    } else if (verdict instanceof Verdict.Refuted refuted) {
      answer = new Answer(Outcome.SETTLED, false, Optional.of(refuted.search()));
    }
    boolean routine =
        answer.outcome() == Outcome.SETTLED
            && (!engines.contains(Engine.TABLEAU)
                || (engines.equals(Search.AUTO.engines())
                    && answer.search().equals(Optional.of(Engine.TABLEAU))));
    if (!routine || !problem.source().name().startsWith("random ")) {
      rows.add(
          List.of(
              problem.source().name(),
              engines.stream().map(Engine::word).collect(Collectors.joining(" ")),
              answer.outcome().name().toLowerCase(Locale.ROOT),
              answer.search().map(Engine::word).orElse(""),
              Table.millis(time)));
    }
    return answer;
  }
}
