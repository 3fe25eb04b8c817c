package beth.lab;

import beth.export.Export;
import beth.export.SmtLib;
import beth.lab.Trial.Outcome;
import beth.nrc.Deadline;
import beth.smt.QuantifierEngine;
import beth.synth.Options;
import beth.synth.Synthesizer;
import beth.synth.Timings;
import beth.synth.Verdict;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** The provers that run inside the benchmark's own process. */
enum InProcess implements Peer {
  BETH {
    @Override
    public Trial attempt(Specimen problem, Duration limit) {
      Timings timings = new Timings();
      long start = System.nanoTime();
      Verdict verdict =
          Synthesizer.answer(problem.task(), Options.DEFAULT, Deadline.after(limit), timings);
      Duration time = Duration.ofNanos(System.nanoTime() - start);
      Outcome outcome = verdict instanceof Verdict.Refuted ? Outcome.REFUTED : Outcome.DETERMINED;
      return new Trial(
          verdict instanceof Verdict.Unknown ? Outcome.UNKNOWN : outcome,
          time,
          Optional.of(timings));
    }
  },
  Z3 {
    @Override
    public Trial attempt(Specimen problem, Duration limit) {
      String script = Export.of(problem.task(), new SmtLib(), Deadline.never());
      QuantifierEngine.Reply reply = QuantifierEngine.check(script, limit);
      return new Trial(
          reply
              .satisfiable()
              .map(satisfiable -> satisfiable ? Outcome.REFUTED : Outcome.DETERMINED)
              .orElse(Outcome.UNKNOWN),
          reply.time());
    }
  };

  private static final int WARM_UP_ROUNDS = 5;
  private static final Duration WARM_UP_LIMIT = Duration.ofMillis(200);

  @Override
  public String title() {
    return this == BETH ? "Beth" : "Z3";
  }

  /** Runs each prover over the problems a few times, so that classes are loaded and compiled. */
  static void warmUp(List<Specimen> problems, Duration limit) throws IOException {
    for (int round = 0; round < WARM_UP_ROUNDS; round++) {
      for (Specimen problem : problems) {
        for (Peer prover : values()) {
          prover.attempt(problem, Collections.min(List.of(limit, WARM_UP_LIMIT)));
        }
      }
    }
  }
}
