package beth.simplify;

import static beth.logic.Formulas.junction;

import beth.logic.Formula;
import beth.logic.Formula.Equality;
import beth.logic.Formula.Membership;
import beth.logic.Formula.Quantified;
import beth.logic.Formulas;
import beth.logic.Item;
import beth.logic.Query;
import beth.logic.Query.Block;
import beth.logic.Query.Generator;
import beth.logic.Row;
import beth.logic.Substitution;
import beth.logic.Term;
import beth.nrc.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Equivalences on the normal form. Each holds on every instance, whatever is assumed. */
final class Rewrites {
  private Rewrites() {}

  /** {@code {e | ∃x ∈ s. φ}} is {@code {e | x <- s, φ}}. */
  static Block existsToGenerators(Block block) {
    List<Generator> generators = new ArrayList<>(block.generators());
    List<Formula> conditions = new ArrayList<>();
    lift(block.condition(), generators, conditions);
    return new Block(generators, junction(true, conditions), block.head());
  }

  private static void lift(Formula formula, List<Generator> generators, List<Formula> conditions) {
    for (Formula part : formula.parts(true)) {
      if (part instanceof Quantified f && f.existential()) {
        generators.add(new Generator(f.row(), f.set()));
        lift(f.body(), generators, conditions);
      } else {
        conditions.add(part);
      }
    }
  }

  /**
   * {@code {e | t ∈ s}} is {@code {e | x <- s, x = t}}, where {@code x} can stand in for others.
   */
  static Block membershipsToGenerators(Block block) {
    List<Generator> generators = new ArrayList<>(block.generators());
    List<Formula> conditions = new ArrayList<>();
    for (Formula part : block.condition().parts(true)) {
      if (part instanceof Membership f && f.positive() && !f.element().isEmpty()) {
        Row row = Row.memberOf("x", f.set());
        generators.add(new Generator(row, f.set()));
        for (int i = 0; i < f.element().size(); i++) {
          conditions.add(new Equality(true, row.leaves().get(i), f.element().get(i)));
        }
      } else {
        conditions.add(part);
      }
    }
    return new Block(generators, junction(true, conditions), block.head());
  }

  /**
   * Terms that the block equates are all written as one: a literal, else an outer term, else the
   * leaf of the earliest generator. Each of the others keeps just its equation with that one. The
   * head names a leaf rather than its literal, so that blocks which differ only in the literal can
   * merge.
   */
  static Block unify(Block block) {
    Equations equations = new Equations(block);
    List<Formula> conditions = new ArrayList<>();
    Substitution substitution = Substitution.folding();
    for (Term term : equations.terms()) {
      Term chosen = equations.representative(term);
      conditions.add(Formulas.equality(true, term, chosen));
      if (equations.local(term) && term.type().accepts(chosen.type())) {
        substitution.bind(term, chosen);
      }
    }
    for (Formula part : block.condition().parts(true)) {
      if (!(part instanceof Equality e && e.positive())) {
        conditions.add(substitution.apply(part));
      }
    }
    Block unified =
        substituted(block.generators(), junction(true, conditions), block.head(), substitution);
    List<Item> head = new ArrayList<>(unified.head());
    for (int i = 0; i < head.size(); i++) {
      if (head.get(i) instanceof Term.Constant literal) {
        Type type = block.head().get(i).type();
        head.set(
            i,
            equations.terms().stream()
                .filter(
                    term ->
                        equations.local(term)
                            && equations.equal(term, literal)
                            && type.accepts(term.type()))
                .findFirst()
                .orElse(literal));
      }
    }
    return new Block(unified.generators(), unified.condition(), head);
  }

  /** A block with a substitution applied to the generators' sets and the head, and not the rows. */
  static Block substituted(
      List<Generator> generators, Formula condition, List<Item> head, Substitution substitution) {
    List<Generator> moved = new ArrayList<>();
    for (Generator generator : generators) {
      moved.add(new Generator(generator.row(), substitution.apply(generator.set())));
    }
    List<Item> items = new ArrayList<>();
    for (Item item : head) {
      items.add(substitution.apply(item));
    }
    return new Block(moved, condition, items);
  }

  /** {@code φ ∧ φ} is {@code φ}, and {@code φ ∧ ¬φ} is false; dually for disjunctions. */
  static Formula dropRepeats(Formula formula) {
    if (!(formula instanceof Formula.Junction f)) {
      return formula;
    }
    Set<List<Object>> seen = new HashSet<>();
    List<Formula> kept = new ArrayList<>();
    for (Formula part : f.parts()) {
      if (seen.contains(Fingerprint.of(Formulas.not(part)))) {
        return Formulas.truth(!f.conjunctive());
      } else if (seen.add(Fingerprint.of(part))) {
        kept.add(part);
      }
    }
    return junction(f.conjunctive(), kept);
  }

  /** {@code a ⊆ b ∧ b ⊆ a} is {@code a = b}; dually for {@code a ≠ b}. */
  static Formula mutualInclusion(Formula formula) {
    if (!(formula instanceof Formula.Junction f)) {
      return formula;
    }
    Map<List<Term>, Integer> inclusions = new HashMap<>();
    List<Formula> parts = new ArrayList<>();
    for (Formula part : f.parts()) {
      Integer converse = null;
      if (part instanceof Quantified q && q.existential() != f.conjunctive() && isInclusion(q)) {
        Term large = ((Membership) q.body()).set();
        converse = inclusions.remove(List.of(large, q.set()));
        if (converse != null) {
          parts.set(converse, Formulas.equality(f.conjunctive(), large, q.set()));
        } else {
          inclusions.put(List.of(q.set(), large), parts.size());
        }
      }
      if (converse == null) {
        parts.add(part);
      }
    }
    return junction(f.conjunctive(), parts);
  }

  /** {@code a < b ∨ a = b} is {@code a ≤ b}; dually, {@code a ≤ b ∧ a ≠ b} is {@code a < b}. */
  static Formula orEqual(Formula formula) {
    if (!(formula instanceof Formula.Junction f)) {
      return formula;
    }
    List<Formula> parts = new ArrayList<>(f.parts());
    for (Formula part : f.parts()) {
      if (part instanceof Formula.Order o
          && o.strict() != f.conjunctive()
          && (parts.remove(new Equality(o.strict(), o.low(), o.high()))
              || parts.remove(new Equality(o.strict(), o.high(), o.low())))) {
        parts.set(parts.indexOf(part), new Formula.Order(!o.strict(), o.low(), o.high()));
      }
    }
    return junction(f.conjunctive(), parts);
  }

  /** Whether a formula is {@code ∀x ∈ a. x ∈ b} or its negation, for sets of one type. */
  static boolean isInclusion(Quantified f) {
    return f.body() instanceof Membership m
        && m.positive() != f.existential()
        && m.element().equals(f.row().leaves())
        && m.set().type().equals(f.set().type())
        && !f.row().owns(m.set());
  }

  /** {@code (φ ∧ ψ) ∨ (φ ∧ χ)} is {@code φ ∧ (ψ ∨ χ)}; dually for conjunctions. */
  static Formula factor(Formula formula) {
    if (!(formula instanceof Formula.Junction f) || f.parts().size() < 2) {
      return formula;
    }
    boolean inner = !f.conjunctive();
    Map<List<Object>, Formula> common = new LinkedHashMap<>();
    for (Formula piece : f.parts().get(0).parts(inner)) {
      common.put(Fingerprint.of(piece), piece);
    }
    for (int i = 1; i < f.parts().size() && !common.isEmpty(); i++) {
      Set<List<Object>> own = new HashSet<>();
      f.parts().get(i).parts(inner).forEach(piece -> own.add(Fingerprint.of(piece)));
      common.keySet().retainAll(own);
    }
    if (common.isEmpty()) {
      return formula;
    }
    List<Formula> rests = new ArrayList<>();
    for (Formula part : f.parts()) {
      List<Formula> rest = new ArrayList<>(part.parts(inner));
      rest.removeIf(piece -> common.containsKey(Fingerprint.of(piece)));
      rests.add(junction(inner, rest));
    }
    List<Formula> outer = new ArrayList<>(common.values());
    outer.add(junction(f.conjunctive(), rests));
    return junction(inner, outer);
  }

  /** {@code {e | g, φ} ∪ {e | g, ψ}} is {@code {e | g, φ ∨ ψ}}. */
  static Query mergeBlocks(Query query) {
    Map<List<Object>, Block> merged = new LinkedHashMap<>();
    for (Block block : query.blocks()) {
      if (!block.condition().isFalse()) {
        Block bare = new Block(block.generators(), Formulas.TRUE, block.head());
        merged.merge(Fingerprint.of(bare), block, Rewrites::either);
      }
    }
    return new Query(query.type(), List.copyOf(merged.values()));
  }

  private static Block either(Block first, Block second) {
    Formula both = Formulas.or(first.condition(), onto(first, second).apply(second.condition()));
    return new Block(first.generators(), factor(dropRepeats(both)), first.head());
  }

  /** Renames the generators of one block to those of another with the same sets. */
  static Substitution onto(Block kept, Block other) {
    Substitution renaming = Substitution.exact();
    for (int i = 0; i < other.generators().size(); i++) {
      renaming.bind(other.generators().get(i).row(), kept.generators().get(i).row().leaves());
    }
    return renaming;
  }

  /** {@code {e | g, φ ∨ ψ}} is {@code {e | g, φ} ∪ {e | g, ψ}}, for the given conjunct. */
  static List<Block> splitBlock(Block block, int conjunct) {
    List<Block> blocks = new ArrayList<>();
    for (Formula alternative : block.condition().parts(true).get(conjunct).parts(false)) {
      List<Formula> parts = new ArrayList<>(block.condition().parts(true));
      parts.set(conjunct, alternative);
      Block part = new Block(block.generators(), junction(true, parts), block.head());
      blocks.add(Substitution.exact().apply(part));
    }
    return blocks;
  }

  /** {@code {x | x <- s}} is {@code s}. */
  static Item wholeSet(Query query) {
    if (query.blocks().size() != 1) {
      return query;
    }
    Block block = query.blocks().get(0);
    Term set = null;
    if (block.generators().isEmpty() && block.condition() instanceof Membership m) {
      set = m.positive() && m.element().isEmpty() && block.head().isEmpty() ? m.set() : null;
    } else if (block.generators().size() == 1 && block.condition().isTrue()) {
      Generator only = block.generators().get(0);
      set = block.head().equals(only.row().leaves()) ? only.set() : null;
    }
    return set != null && set.type().equals(query.type()) ? set : query;
  }

  /**
   * {@code if true then a else b} is {@code a}, and {@code if c then true else false} is {@code c}.
   */
  static Item trivialChoice(Item.Choice choice) {
    Formula test = choice.condition();
    if (test.isTrue() || test.isFalse()) {
      return test.isTrue() ? choice.yes() : choice.no();
    }
    for (boolean positive : new boolean[] {true, false}) {
      if (choice.yes().equals(Query.truth(Formulas.truth(positive)))
          && choice.no().equals(Query.truth(Formulas.truth(!positive)))) {
        return wholeSet(Query.truth(positive ? test : Formulas.not(test)));
      }
    }
    return choice;
  }

  /** {@code get({e})} is {@code e}. */
  static Item getSingleton(Item.Only only) {
    List<Block> blocks = only.set().blocks();
    boolean single =
        blocks.size() == 1
            && blocks.get(0).generators().isEmpty()
            && blocks.get(0).condition().isTrue();
    return single ? blocks.get(0).head().get(only.leaf()) : only;
  }
}
