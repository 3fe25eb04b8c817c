package beth.logic;

import beth.logic.Formula.Equality;
import beth.logic.Formula.Junction;
import beth.logic.Formula.Membership;
import beth.logic.Formula.Order;
import beth.logic.Formula.Quantified;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Replaces terms by terms. Every binder that it passes gets a new row, so nothing is captured, and
 * the empty substitution makes a copy that shares no binder with the original.
 */
public final class Substitution {
  private final Map<Term, Term> terms = new HashMap<>();
  private final Map<Row, List<Term>> rows = new HashMap<>();
  private final boolean folding;

  private Substitution(boolean folding) {
    this.folding = folding;
  }

  /** A substitution that keeps the shape of formulas. */
  public static Substitution exact() {
    return new Substitution(false);
  }

  /** A substitution that also folds the literals that become trivial. */
  public static Substitution folding() {
    return new Substitution(true);
  }

  /** Replaces each leaf of a row. */
  public Substitution bind(Row row, List<Term> leaves) {
    rows.put(row, leaves);
    return this;
  }

  /** Replaces one free term. */
  public Substitution bind(Term term, Term replacement) {
    terms.put(term, replacement);
    return this;
  }

  public Term apply(Term term) {
    if (term instanceof Term.Variable variable) {
      List<Term> leaves = rows.get(variable.row());
      if (leaves != null) {
        return leaves.get(variable.index());
      }
    }
    if (term instanceof Term.Compound compound && !terms.containsKey(term)) {
      List<Term> arguments = new ArrayList<>();
      for (Term argument : compound.arguments()) {
        arguments.add(apply(argument));
      }
      return folding
          ? Compounds.term(compound.operation(), arguments)
          : new Term.Compound(compound.operation(), arguments);
    }
    return terms.getOrDefault(term, term);
  }

  public Formula apply(Formula formula) {
    if (formula instanceof Equality f) {
      return folding
          ? Formulas.equality(f.positive(), apply(f.left()), apply(f.right()))
          : new Equality(f.positive(), apply(f.left()), apply(f.right()));
    } else if (formula instanceof Order f) {
      return folding
          ? Formulas.order(f.strict(), apply(f.low()), apply(f.high()))
          : new Order(f.strict(), apply(f.low()), apply(f.high()));
    } else if (formula instanceof Membership f) {
      List<Term> element = new ArrayList<>(f.element().size());
      for (Term leaf : f.element()) {
        element.add(apply(leaf));
      }
      return new Membership(f.positive(), element, apply(f.set()));
    } else if (formula instanceof Junction f) {
      List<Formula> parts = new ArrayList<>(f.parts().size());
      for (Formula part : f.parts()) {
        parts.add(apply(part));
      }
      return folding
          ? Formulas.junction(f.conjunctive(), parts)
          : new Junction(f.conjunctive(), parts);
    }
    Quantified f = (Quantified) formula;
    Term set = apply(f.set());
    Row fresh = new Row(f.row().name(), f.row().type());
    List<Term> hidden = rows.put(f.row(), fresh.leaves());
    Formula body = apply(f.body());
    restore(f.row(), hidden);
    boolean trivial = folding && (f.existential() ? body.isFalse() : body.isTrue());
    return trivial ? body : new Quantified(f.existential(), fresh, set, body);
  }

  public Item apply(Item item) {
    if (item instanceof Term term) {
      return apply(term);
    } else if (item instanceof Item.Choice c) {
      return new Item.Choice(apply(c.condition()), apply(c.yes()), apply(c.no()));
    } else if (item instanceof Item.Only only) {
      return new Item.Only(apply(only.set()), only.leaf(), only.single());
    } else if (item instanceof Item.Computed c) {
      return new Item.Computed(c.operation(), c.arguments().stream().map(this::apply).toList());
    }
    return apply((Query) item);
  }

  public Query apply(Query query) {
    List<Query.Block> blocks = new ArrayList<>();
    for (Query.Block block : query.blocks()) {
      blocks.add(apply(block));
    }
    return new Query(query.type(), blocks);
  }

  public Query.Block apply(Query.Block block) {
    List<Query.Generator> generators = new ArrayList<>();
    List<@Nullable List<Term>> hidden = new ArrayList<>();
    for (Query.Generator generator : block.generators()) {
      Row fresh = new Row(generator.row().name(), generator.row().type());
      generators.add(new Query.Generator(fresh, apply(generator.set())));
      hidden.add(rows.put(generator.row(), fresh.leaves()));
    }
    Formula condition = apply(block.condition());
    List<Item> head = new ArrayList<>();
    for (Item item : block.head()) {
      head.add(apply(item));
    }
    for (int i = generators.size() - 1; i >= 0; i--) {
      restore(block.generators().get(i).row(), hidden.get(i));
    }
    return new Query.Block(generators, condition, head);
  }

  private void restore(Row row, @Nullable List<Term> hidden) {
    if (hidden == null) {
      rows.remove(row);
    } else {
      rows.put(row, hidden);
    }
  }
}
