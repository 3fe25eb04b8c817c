package beth.compile;

import beth.logic.Formula;
import beth.logic.Formula.Equality;
import beth.logic.Query.Generator;
import beth.logic.Term;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Turns a match into joins. Each table starts as a frame of its own, a conjunct is applied as soon
 * as one frame has its variables, and frames are joined on equations. Where no equation links them,
 * one is sought inside a quantifier or a disjunction, and a product is the last resort.
 */
final class Joins {
  /** Splitting disjunctions multiplies the arms of the union. */
  private static final int MOST_ARMS = 32;

  private final Statement statement;
  private final Conditions conditions;

  Joins(Statement statement, Conditions conditions) {
    this.statement = statement;
    this.conditions = conditions;
  }

  /**
   * Frames whose union gives the variables that are read exactly their values in the matches.
   *
   * @param keys the values of the match's free variables, if it has any
   */
  List<Frame> plan(Match match, @Nullable Frame keys, Collection<Term> read) {
    Match narrowed = match.narrowed(read, statement.variables());
    List<Frame> arms = plan(narrowed, keys == null ? List.of() : List.of(keys), MOST_ARMS);
    arms.forEach(frame -> narrowed.aliases().forEach(frame::alias));
    return arms;
  }

  private List<Frame> plan(Match match, List<Frame> start, int mostArms) {
    List<Frame> frames = new ArrayList<>(start.stream().map(Frame::copy).toList());
    List<Generator> pending = new ArrayList<>(match.generators());
    List<Formula> conjuncts = new ArrayList<>(match.conjuncts());
    if (frames.isEmpty() && pending.isEmpty()) {
      frames.add(new Frame(statement));
    }
    do {
      frames.forEach(frame -> applyCovered(frame, conjuncts));
    } while (generate(pending, frames) || joinOnEquations(frames, conjuncts));
    if (frames.size() == 1) {
      return frames;
    }
    Match rest = new Match(List.of(), conjuncts, Map.of());
    for (Formula conjunct : conjuncts) {
      if (Match.isExistential(conjunct) && mayLink(conjunct)) {
        return plan(rest.opening(conjunct), frames, mostArms);
      }
    }
    for (Formula conjunct : conjuncts) {
      List<Formula> cases = conjunct.parts(false);
      if (cases.size() > 1 && cases.size() <= mostArms && mayLink(conjunct)) {
        List<Frame> arms = new ArrayList<>();
        for (Formula taken : cases) {
          arms.addAll(plan(rest.replacing(conjunct, taken), frames, mostArms / cases.size()));
        }
        return arms;
      }
    }
    frames.set(0, frames.get(0).join(frames.remove(1), List.of()));
    return plan(rest, frames, mostArms);
  }

  /** Whether an equation between variables could come to the top of the formula. */
  private boolean mayLink(Formula formula) {
    if (formula instanceof Formula.Junction f) {
      return f.parts().stream().anyMatch(this::mayLink);
    } else if (formula instanceof Formula.Quantified f) {
      return f.existential() && mayLink(f.body());
    }
    return Match.isExistential(formula)
        || (formula instanceof Equality e
            && e.positive()
            && statement.variables().of(e).size() > 1);
  }

  private void applyCovered(Frame frame, List<Formula> conjuncts) {
    List<Formula> covered = new ArrayList<>();
    for (Formula conjunct : conjuncts) {
      if (frame.bindsAll(statement.variables().of(conjunct))) {
        covered.add(conjunct);
      }
    }
    conjuncts.removeAll(covered);
    conditions.require(frame, covered);
  }

  /** Starts the first generator whose set has a value. */
  private boolean generate(List<Generator> pending, List<Frame> frames) {
    for (Generator generator : pending) {
      if (!statement.variables().isVariable(generator.set())) {
        frames.add(Frame.scan(statement, generator));
        return pending.remove(generator);
      }
      for (int i = 0; i < frames.size(); i++) {
        if (frames.get(i).binds(generator.set())) {
          frames.set(i, frames.get(i).unnest(generator));
          return pending.remove(generator);
        }
      }
    }
    return false;
  }

  private static boolean joinOnEquations(List<Frame> frames, List<Formula> conjuncts) {
    for (int i = 0; i < frames.size(); i++) {
      for (int j = i + 1; j < frames.size(); j++) {
        List<Map.Entry<Term, Term>> on = takeEquations(frames.get(i), frames.get(j), conjuncts);
        if (!on.isEmpty()) {
          frames.set(i, frames.get(i).join(frames.remove(j), on));
          return true;
        }
      }
    }
    return false;
  }

  private static List<Map.Entry<Term, Term>> takeEquations(
      Frame left, Frame right, List<Formula> conjuncts) {
    List<Map.Entry<Term, Term>> equations = new ArrayList<>();
    conjuncts.removeIf(
        conjunct -> {
          if (!(conjunct instanceof Equality e)
              || !e.positive()
              || (!Encoding.isScalar(e.left().type())
                  && !e.left().type().equals(e.right().type()))) {
            return false;
          }
          Map.Entry<Term, Term> sides =
              left.gives(e.left())
                  ? Map.entry(e.left(), e.right())
                  : Map.entry(e.right(), e.left());
          return left.gives(sides.getKey())
              && right.gives(sides.getValue())
              && equations.add(sides);
        });
    return equations;
  }
}
