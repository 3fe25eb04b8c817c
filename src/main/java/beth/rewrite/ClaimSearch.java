package beth.rewrite;

import beth.kernel.Derivation;
import beth.logic.Lowering;
import beth.logic.Sequent;
import beth.nrc.Deadline;
import beth.nrc.LimitExceeded;
import beth.rewrite.certify.Oracle;
import beth.search.Prover;
import beth.synth.Options;
import beth.synth.Search;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Looks for the derivation of each claim, for some rounds. */
final class ClaimSearch implements Oracle, AutoCloseable {
  /** Z3 is loaded only for claims that a tableau has not settled in so many rounds. */
  private static final int TABLEAU_ROUNDS = 2;

  /** Each costs a whole budget, and a proof seldom comes after many. */
  private static final int MOST_UNDECIDED = 4;

  private final Prover prover;
  private int undecided;
  private final int rounds;
  private final boolean definitions;
  private Prover.Engine engine;

  ClaimSearch(Options options, int rounds, boolean definitions, Deadline deadline) {
    boolean tableau = options.engines().contains(Prover.Engine.TABLEAU);
    this.prover =
        (tableau && rounds <= TABLEAU_ROUNDS
                ? options.withEngines(Search.TABLEAU.engines())
                : options)
            .prover(deadline);
    this.rounds = rounds;
    this.definitions = definitions;
    this.engine = tableau ? Prover.Engine.TABLEAU : Prover.Engine.GUIDED;
  }

  @Override
  public Optional<Derivation> derive(int turn, Supplier<Lowering.Entailment> question) {
    if (undecided >= MOST_UNDECIDED * rounds) {
      throw new LimitExceeded("too many claims were neither proved nor refuted");
    }
    Sequent sequent = question.get().sequent();
    Prover.Outcome outcome =
        prover.decide(
            new Prover.Question(
                List.of(sequent), List.copyOf(sequent.hypotheses().values()), model -> true),
            Prover.Preference.ANY,
            rounds);
    if (outcome instanceof Prover.Derived derived) {
      engine = derived.engine() == Prover.Engine.GUIDED ? derived.engine() : engine;
      return Optional.of(derived.derivations().get(0));
    }
    undecided += outcome instanceof Prover.Open ? 1 : 0;
    return Optional.empty();
  }

  @Override
  public boolean usesDefinitions() {
    return definitions;
  }

  /** The guided search if it found any derivation, and else the tableau. */
  Prover.Engine engine() {
    return engine;
  }

  @Override
  public void close() {
    prover.close();
  }
}
