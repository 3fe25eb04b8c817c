package beth.search;

import beth.kernel.Derivation;
import beth.logic.Formula;
import beth.logic.Sequent;
import beth.nrc.Deadline;
import beth.smt.Session;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides questions by running its engines in turn, in rounds of growing budget. Budgets count work
 * and not time, so a question gets the same answer on every run that does not hit the deadline. Z3
 * is loaded only when an engine first needs it.
 */
public final class Prover implements AutoCloseable {
  /** As many rounds as the deadline allows. */
  public static final int UNLIMITED = Integer.MAX_VALUE;

  private static final long FIRST_BUDGET = 300_000;
  private static final int LAST_GROWTH = 14;

  /** A refused model rules out a proof, so only a few more rounds go to finding a better one. */
  private static final int LAST_UNCONFIRMED = 4;

  /** An intuitionistic proof is seldom much harder than the classical one, if it exists at all. */
  private static final int INTUITIONISTIC_ROUNDS = 3;

  private final Deadline deadline;
  private final Set<Engine> engines;
  private final Statistics statistics;
  private final long firstBudget;
  private final List<Budget> budgets = new ArrayList<>();
  private long allowance;
  private @Nullable Session session;

  /** The ways to search. */
  public enum Engine {
    /** A tableau on its own. */
    TABLEAU,
    /** Random instances, which the question itself draws and judges. */
    SAMPLING,
    /** Finite models of growing size, by Z3. */
    BOUNDED,

    /** A search for proofs that Z3's models steer. */
    GUIDED;

    /** The name that users see. */
    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * Sequents to prove together.
   *
   * @param denial formulas that have a model exactly if some sequent is invalid
   * @param compact gives formulas like these, with as few sets as may be
   * @param confirms judges a model that a search found; the search goes on if it is refused
   * @param samples does the given amount of work on random instances, and tells whether they refute
   */
  public record Question(
      List<Sequent> sequents,
      List<Formula> denial,
      Supplier<List<Formula>> compact,
      Predicate<Model> confirms,
      LongPredicate samples) {
    /** A question that cannot be refuted by sampling. */
    public Question(List<Sequent> sequents, List<Formula> denial, Predicate<Model> confirms) {
      this(sequents, denial, () -> denial, confirms, work -> false);
    }
  }

  /** Which proofs are wanted. */
  public enum Preference {
    ANY,
    INTUITIONISTIC_FIRST,
    INTUITIONISTIC_ONLY
  }

  /** What came of a question. */
  public sealed interface Outcome {}

  /**
   * A derivation for each sequent, for the kernel to check.
   *
   * @param engine the guided search if it found any of them, and else the tableau
   */
  public record Derived(List<Derivation> derivations, Engine engine) implements Outcome {}

  /** A model was confirmed. */
  public record Refuted(Engine engine) implements Outcome {}

  /**
   * The search ended without an answer.
   *
   * @param bound no model has sets of at most this size
   * @param classical whether every sequent has a classical derivation, which was not wanted
   * @param unconfirmed whether a model was found and refused
   */
  public record Open(int bound, boolean classical, boolean unconfirmed) implements Outcome {}

  public Prover(Deadline deadline) {
    this(deadline, EnumSet.allOf(Engine.class));
  }

  public Prover(Deadline deadline, Set<Engine> engines) {
    this(deadline, engines, new Statistics());
  }

  /** A prover that adds its work to some statistics. */
  public Prover(Deadline deadline, Set<Engine> engines, Statistics statistics) {
    this(deadline, engines, statistics, FIRST_BUDGET, Long.MAX_VALUE);
  }

  private Prover(
      Deadline deadline,
      Set<Engine> engines,
      Statistics statistics,
      long firstBudget,
      long allowance) {
    this.statistics = statistics;
    this.deadline = deadline;
    this.engines = engines;
    this.firstBudget = firstBudget;
    this.allowance = allowance;
  }

  /** A prover for side questions: a short tableau for each, and none once a few have run out. */
  public static Prover modest(Deadline deadline, int failures) {
    long budget = FIRST_BUDGET / 2;
    return new Prover(
        deadline, EnumSet.of(Engine.TABLEAU), new Statistics(), budget, failures * budget);
  }

  /** Whether the work allowed for all questions together has been done. */
  public boolean spent() {
    return allowance <= 0;
  }

  /** Searches for some rounds, or until the deadline. */
  public Outcome decide(Question question, Preference preference, int rounds) {
    return begin(question, preference).decide(rounds);
  }

  /** Whether Z3's models may be asked what is worth proving. */
  public boolean guides() {
    return engines.contains(Engine.GUIDED);
  }

  /**
   * Whether Z3 finds a small model of some formulas. If it does, they have no refutation; if not,
   * one is worth looking for. Only a prover that {@link #guides} ever finds one.
   */
  public boolean hasSmallModel(List<Formula> formulas) {
    return guides()
        && account(
            Engine.GUIDED, () -> new BoundedSearch(formulas, session()).hasSmallModel(budget(2)));
  }

  /** A search that can be run a few rounds at a time. */
  public Search begin(Question question, Preference preference) {
    return new Search(question, preference);
  }

  private Session session() {
    if (session == null) {
      session = new Session(deadline);
    }
    return session;
  }

  private Budget budget(int round) {
    long limit = (long) (firstBudget * Math.pow(3, Math.min(round, LAST_GROWTH)));
    budgets.add(new Budget(limit, deadline));
    return budgets.get(budgets.size() - 1);
  }

  /** An encoding costs more than the first tableaux get, so Z3 starts one round ahead. */
  private Budget solverBudget(int round) {
    return budget(round < 2 ? round + 1 : round);
  }

  /** Runs an engine, and books what it spends. */
  private <T> T account(Engine engine, Supplier<T> work) {
    long queries = queries();
    try {
      return work.get();
    } finally {
      long spent = 0;
      for (Budget budget : budgets) {
        spent += budget.spent();
      }
      budgets.clear();
      statistics.spend(engine, spent, queries() - queries);
    }
  }

  private long queries() {
    return session == null ? 0 : session.queries();
  }

  @Override
  public void close() {
    if (session != null) {
      session.close();
    }
  }

  /** The search for one question. */
  public final class Search {
    private final Question question;
    private final Preference preference;
    private final Patterns patterns = new Patterns();
    private final List<Obligation> obligations = new ArrayList<>();
    private Engine last = Engine.TABLEAU;
    private @Nullable BoundedSearch bounded;
    private int classicalRounds;
    private int rounds;
    private int lead;
    private boolean over;
    private boolean accepted;
    private boolean refuted;
    private boolean unconfirmed;

    private Search(Question question, Preference preference) {
      this.question = question;
      this.preference = preference;
      for (Sequent sequent : question.sequents()) {
        obligations.add(new Obligation(sequent, question.denial(), patterns));
      }
    }

    /**
     * Gives the tableau the budget of so many rounds later, and starts with its most focused
     * strategy.
     */
    public void favourTableau(int lead) {
      this.lead = lead;
    }

    /** Goes on until so many rounds have been searched in all, or the search is over. */
    public Outcome decide(int total) {
      try {
        while (rounds < total && !isOver()) {
          int round = rounds++;
          for (Engine engine : Engine.values()) {
            if (engines.contains(engine) && !refuted && !proved()) {
              refuted = account(engine, () -> refutes(engine, round));
              last = engine;
            }
          }
          accepted = !refuted && proved() && improve(round);
          over =
              refuted
                  || accepted
                  || classicalRounds >= INTUITIONISTIC_ROUNDS
                  || (unconfirmed && round >= LAST_UNCONFIRMED);
        }
      } catch (Deadline.Expired e) {
        accepted = proved() && preference != Preference.INTUITIONISTIC_ONLY;
        over = true;
      }
      return refuted
          ? new Refuted(last)
          : accepted
              ? derived()
              : new Open(bounded == null ? 0 : bounded.bound(), proved(), unconfirmed);
    }

    /** Whether the outcome last returned is final. */
    public boolean isOver() {
      return over || spent();
    }

    private boolean proved() {
      for (Obligation obligation : obligations) {
        if (obligation.derivation() == null) {
          return false;
        }
      }
      return true;
    }

    private Outcome derived() {
      List<Derivation> derivations = new ArrayList<>();
      for (Obligation obligation : obligations) {
        derivations.add(Labels.renumber(Objects.requireNonNull(obligation.derivation())));
      }
      return new Derived(
          derivations,
          obligations.stream().anyMatch(Obligation::isGuided) ? Engine.GUIDED : Engine.TABLEAU);
    }

    /** Gives an engine its turn, and tells whether it found a model that was confirmed. */
    private boolean refutes(Engine engine, int round) {
      if (engine == Engine.BOUNDED) {
        bounded =
            bounded == null ? new BoundedSearch(question.compact().get(), session()) : bounded;
        return !unconfirmed && confirmed(bounded.run(round, () -> solverBudget(round)));
      } else if (engine == Engine.SAMPLING) {
        Budget budget = budget(round);
        budget.spend((int) Math.min(budget.limit / 6, Integer.MAX_VALUE));
        return question.samples().test(budget.limit / 6);
      }
      Strategy strategy = Strategy.forRound(lead > 0 ? round + 1 : round, false);
      for (Obligation obligation : obligations) {
        if (obligation.derivation() == null) {
          Budget budget = budget(engine == Engine.TABLEAU ? round + lead : round);
          Finding finding =
              engine == Engine.TABLEAU
                  ? obligation.tableau(strategy, budget)
                  : obligation.guided(strategy, () -> solverBudget(round), session());
          allowance -= budget.spent();
          if (confirmed(finding)) {
            return true;
          }
        }
      }
      return false;
    }

    private boolean confirmed(Finding finding) {
      if (finding instanceof Finding.Satisfied satisfied) {
        boolean confirmed = question.confirms().test(satisfied.model());
        unconfirmed |= !confirmed;
        return confirmed;
      }
      return false;
    }

    /** Looks for intuitionistic derivations in place of classical ones; tells whether to stop. */
    private boolean improve(int round) {
      Strategy strategy = Strategy.forRound(round, true);
      for (Obligation obligation : obligations) {
        boolean wanted = obligation.classical() && preference != Preference.ANY;
        if (wanted && engines.contains(Engine.TABLEAU) && obligation.isGuided()) {
          // A replayed core uses outer goals freely, where the tableau's next turn may need none.
          account(
              Engine.TABLEAU,
              () -> obligation.tableau(Strategy.forRound(round + 1, false), budget(round)));
          wanted = obligation.classical();
        }
        if (wanted && engines.contains(Engine.TABLEAU)) {
          Budget budget = budget(round);
          account(Engine.TABLEAU, () -> obligation.tableau(strategy, budget));
          // Unless a witness used up its share, all were seen to fail, and Z3 has none to rule out.
          wanted = obligation.classical() && 2 * budget.spent() > budget.limit;
        }
        if (wanted && guides()) {
          account(
              Engine.GUIDED, () -> obligation.witnessed(strategy, budget(round + 2), session()));
        }
      }
      classicalRounds++;
      return preference != Preference.INTUITIONISTIC_ONLY
          || obligations.stream().noneMatch(Obligation::classical);
    }
  }
}
