package beth.search;

import beth.kernel.Derivation;
import beth.kernel.Kernel;
import beth.kernel.Rule;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A depth-first search for a derivation. It extends a branch until it closes, then walks back. A
 * step that the closure did not need is dropped, and with a split, so are all its other cases.
 */
final class Tableau {
  /** Larger proofs would not fit in a proof file. */
  private static final int MOST_STEPS = 200_000;

  private final Branch branch;
  private final Budget budget;
  private final Valuation valuation;
  private final Agenda agenda;
  private final Guide guide;
  private final boolean intuitionistic;
  private @Nullable Model model;

  /**
   * A closed subtree.
   *
   * @param needed the earlier steps that it uses
   * @param oldestGoal the step that introduced the oldest goal that it uses
   */
  private record Closed(Derivation derivation, BitSet needed, int oldestGoal, int steps) {}

  Tableau(Patterns patterns, Strategy strategy, Guide guide, Budget budget) {
    this.branch = new Branch(patterns, guide.probing() || !guide.script().isEmpty(), budget);
    this.budget = budget;
    this.valuation = new Valuation(branch, budget);
    this.agenda = new Agenda(branch, valuation, strategy);
    this.guide = guide;
    this.intuitionistic = strategy.intuitionistic();
  }

  Finding run(Start start) {
    try {
      branch.start(start.facts());
      valuation.focusOn(start.loneGoal());
      agenda.allowCuts(guide == Guide.NONE && !start.inclusion());
      Closed closed = search(0);
      if (closed == null) {
        return model == null ? Finding.NOTHING : new Finding.Satisfied(model);
      }
      Derivation proof = closed.derivation();
      return new Finding.Derived(
          start.inclusion()
              ? new Derivation(Start.OPENING, Rule.SUBSET, List.of(), List.of(), List.of(proof))
              : proof);
    } catch (Budget.Exhausted e) {
      return Finding.NOTHING;
    } finally {
      branch.clear();
    }
  }

  /** Closes every extension of the steps before {@code base}, and leaves just those steps. */
  private @Nullable Closed search(int base) {
    Closed closed = extend();
    for (int i = branch.steps.size() - 1; i >= base && closed != null; i--) {
      if (closed.needed().get(i)) {
        Branch.Step step = branch.steps.get(i);
        branch.undo(i);
        closed = complete(step.move(), step.choice(), closed);
      }
    }
    branch.undo(base);
    return closed;
  }

  private @Nullable Closed extend() {
    int checked = branch.version - 1;
    while (true) {
      budget.spend(20 + branch.facts.size() / 16);
      if (branch.steps.size() >= Kernel.DEPTH_LIMIT) {
        throw new Budget.Exhausted();
      }
      Move move = checked == branch.version ? null : branch.conflict();
      checked = branch.version;
      move = move != null ? move : scripted();
      move = move != null ? move : agenda.next();
      if (move == null) {
        model = intuitionistic ? null : Model.of(branch);
        return null;
      }
      List<Integer> cases = branch.cases(move);
      if (cases.isEmpty()) {
        return conclude(move, List.of());
      } else if (!(intuitionistic && move.rule == Rule.MEMBER)) {
        branch.apply(move, choice(move, cases));
      } else {
        Closed closed = attempt(move);
        if (closed != null) {
          return closed;
        }
      }
    }
  }

  /**
   * The move of the guide's script that leaves the fewest cases open. The goal's own splits go
   * before the others: each of its cases needs only a few of those, which above it would multiply.
   */
  private @Nullable Move scripted() {
    Move best = null;
    int fewest = Integer.MAX_VALUE;
    List<Move> script = guide.script();
    budget.spend(script.size() / 4);
    for (int i = 0; i < script.size() && fewest > 1; i++) {
      Move move = script.get(i);
      if (branch.allows(move)) {
        List<Integer> cases = branch.cases(move);
        int open = 0;
        for (int index : cases) {
          open += valuation.refuted(move, index) ? 0 : 1;
        }
        open += open > 1 && !move.distance().wanted() ? Short.MAX_VALUE : 0;
        boolean usable = !guide.probing() || guide.choice(move, cases) >= 0;
        if (usable && open < fewest) {
          best = move;
          fewest = guide.probing() ? 0 : open;
        }
      }
    }
    return best;
  }

  /**
   * The case to follow first: the one that invents the least, in case the split is not needed.
   * Those that close at once wait until it proves to be.
   */
  private int choice(Move move, List<Integer> cases) {
    int advised = guide.choice(move, cases);
    if (advised >= 0 || cases.size() == 1) {
      return advised >= 0 ? advised : cases.get(0);
    }
    int best = cases.get(0);
    int least = Integer.MAX_VALUE;
    for (int index : cases) {
      // A split on the value of an integer could go on for ever in either of its outer cases.
      boolean endless = move.rule == Rule.SPLIT && move.onLiteral() && index != 1;
      int inventions =
          move.rule == Rule.OR ? move.principal().pattern.parts[index].inventions : endless ? 1 : 0;
      if (inventions < least && !valuation.refuted(move, index)) {
        best = index;
        least = inventions;
      }
    }
    return best;
  }

  /** Tries a candidate for the goal without the outer goals, on a share of the budget. */
  private @Nullable Closed attempt(Move candidate) {
    int step = branch.steps.size();
    int barrier = branch.barrier;
    long limit = budget.limit;
    budget.limit = budget.spent() + (limit - budget.spent()) * 2 / 3;
    branch.barrier = step;
    Closed closed;
    try {
      closed = guide.admits(candidate, branch) ? complete(candidate, -1, null) : null;
    } catch (Budget.Exhausted e) {
      closed = null;
      branch.undo(step);
    }
    budget.limit = limit;
    branch.barrier = barrier;
    budget.check();
    agenda.reset();
    if (closed == null) {
      agenda.fail(candidate);
    }
    return closed;
  }

  /** Closes the cases of a move other than the one that is closed already. */
  private @Nullable Closed complete(Move move, int done, @Nullable Closed first) {
    int step = branch.steps.size();
    List<Closed> premises = new ArrayList<>();
    for (int index : branch.cases(move)) {
      Closed closed = first;
      if (index != done) {
        if (guide.probing() && !valuation.refuted(move, index)) {
          continue;
        }
        agenda.reset();
        branch.apply(move, index);
        closed = search(step + 1);
        branch.undo(step);
      }
      if (closed == null || !closed.needed().get(step)) {
        return closed;
      }
      premises.add(closed);
    }
    return conclude(move, premises);
  }

  private Closed conclude(Move move, List<Closed> premises) {
    guide.needed(move);
    int step = branch.steps.size();
    BitSet needed = new BitSet();
    int oldestGoal = Integer.MAX_VALUE;
    int steps = 1;
    List<Derivation> proofs = new ArrayList<>();
    for (Closed premise : premises) {
      needed.or(premise.needed());
      oldestGoal = Math.min(oldestGoal, premise.oldestGoal());
      proofs.add(premise.derivation());
      steps += premise.steps();
    }
    if (steps > MOST_STEPS) {
      throw new Budget.Exhausted();
    }
    needed.clear(step);
    branch.explain(move, needed);
    Rule rule = move.rule == Rule.MEMBER && oldestGoal < step ? Rule.MEMBER_CLASSICAL : move.rule;
    if (move.rule == Rule.MEMBER) {
      oldestGoal = Math.min(oldestGoal, move.principal().origin);
    }
    List<String> arguments = new ArrayList<>();
    for (Fact argument : move.arguments) {
      arguments.add(argument.name());
    }
    if (rule == Rule.SUBST && proofs.get(0).rule() == Rule.SUBST) {
      arguments.addAll(proofs.get(0).arguments());
      proofs = proofs.get(0).premises();
    }
    Derivation derivation =
        new Derivation(Integer.toString(step), rule, arguments, move.numbers, proofs);
    return new Closed(derivation, needed, oldestGoal, steps);
  }
}
