package beth.simplify;

import beth.logic.Formula;
import beth.logic.Formulas;
import beth.logic.Item;
import beth.logic.Query.Block;
import beth.logic.Query.Generator;
import beth.logic.Row;
import beth.logic.Substitution;
import beth.logic.Term;
import beth.logic.Terms;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Ways to take out a generator or a get. They are guesses, and may change the meaning. */
final class Removal {
  private Removal() {}

  /**
   * Drops a generator, with those that range inside its row. A leaf that equals a term which stays
   * is replaced by it, and conditions on the other leaves go. There is no result if the head needs
   * one.
   */
  static Optional<Block> drop(Block block, int index) {
    return drop(block, index, true);
  }

  private static Optional<Block> drop(Block block, int index, boolean mayWeaken) {
    Set<Row> gone = new HashSet<>(Set.of(block.generators().get(index).row()));
    Predicate<Term> lost = term -> term instanceof Term.Variable v && gone.contains(v.row());
    List<Generator> kept = new ArrayList<>();
    for (Generator generator : block.generators()) {
      if (lost.test(generator.set())) {
        gone.add(generator.row());
      } else if (!gone.contains(generator.row())) {
        kept.add(generator);
      }
    }
    Equations equations = new Equations(block);
    Map<Term, List<Term>> classes = equations.classes();
    Substitution standIns = Substitution.folding();
    for (Term term : equations.terms()) {
      if (Terms.any(term, lost)) {
        List<Term> equals = classes.getOrDefault(equations.representative(term), List.of());
        equals.stream()
            .filter(t -> !Terms.any(t, lost))
            .findFirst()
            .ifPresent(t -> standIns.bind(term, t));
      }
    }
    List<Formula> conditions = new ArrayList<>(standIns.apply(block.condition()).parts(true));
    boolean weakened = conditions.removeIf(condition -> Terms.any(condition, lost));
    if (!mayWeaken && (weakened || gone.size() > 1)) {
      return Optional.empty();
    }
    Block result =
        Rewrites.substituted(kept, Formulas.junction(true, conditions), block.head(), standIns);
    return Terms.any(result.head(), lost) ? Optional.empty() : Optional.of(result);
  }

  /** Drops each generator that repeats another's set and that no condition needs. */
  static Block selfJoins(Block start) {
    Block block = start;
    for (int i = start.generators().size() - 1; i >= 0; i--) {
      Term set = block.generators().get(i).set();
      if (block.generators().stream().filter(other -> other.set().equals(set)).count() > 1) {
        block = drop(block, i, false).orElse(block);
      }
    }
    return block;
  }

  /** {@code get({a | c} ∪ {b | d})} as {@code if c then a else b}, if no block has generators. */
  static Optional<Item> firstCase(List<Block> blocks, int leaf) {
    if (blocks.isEmpty() || !blocks.get(0).generators().isEmpty()) {
      return Optional.empty();
    }
    Block first = blocks.get(0);
    return blocks.size() == 1
        ? Optional.of(first.head().get(leaf))
        : firstCase(blocks.subList(1, blocks.size()), leaf)
            .map(rest -> new Item.Choice(first.condition(), first.head().get(leaf), rest));
  }

  /** Replaces a generator's row by one of the same type that is bound before it. */
  static Block fold(Block block, int index, Row onto) {
    List<Generator> kept = new ArrayList<>(block.generators());
    Substitution replacement = Substitution.folding().bind(kept.remove(index).row(), onto.leaves());
    return Rewrites.substituted(
        kept, replacement.apply(block.condition()), block.head(), replacement);
  }
}
