package beth.simplify;

import beth.logic.Compounds;
import beth.logic.Formula;
import beth.logic.Formulas;
import beth.logic.Item;
import beth.logic.Query;
import beth.logic.Query.Block;
import java.util.ArrayList;
import java.util.List;

/** Applies the {@link Rewrites} throughout an item, whose binders must be unique. */
final class Tidy {
  private Tidy() {}

  static Item item(Item item) {
    if (item instanceof Item.Choice choice) {
      return Rewrites.trivialChoice(
          new Item.Choice(formula(choice.condition()), item(choice.yes()), item(choice.no())));
    } else if (item instanceof Item.Only only) {
      return Rewrites.getSingleton(new Item.Only(query(only.set()), only.leaf()));
    } else if (item instanceof Item.Computed c) {
      return Compounds.item(c.operation(), c.arguments().stream().map(Tidy::item).toList());
    }
    return item instanceof Query query ? Rewrites.wholeSet(query(query)) : item;
  }

  private static Query query(Query query) {
    if (query.type().element().leaves().isEmpty()) {
      List<Formula> cases = new ArrayList<>();
      for (Block block : query.blocks()) {
        cases.add(Formulas.quantify(true, block.generators(), block.condition()));
      }
      return new Query(
          query.type(), Query.truth(formula(Formulas.junction(false, cases))).blocks());
    }
    List<Block> blocks = new ArrayList<>();
    for (Block block : query.blocks()) {
      blocks.add(block(block));
    }
    return Rewrites.mergeBlocks(new Query(query.type(), blocks));
  }

  static Block block(Block block) {
    Block flat = flat(new Block(block.generators(), formula(block.condition()), block.head()));
    List<Item> head = new ArrayList<>();
    for (Item item : flat.head()) {
      head.add(item(item));
    }
    return new Block(flat.generators(), flat.condition(), head);
  }

  /** The block with all that it can have as generators, and its equations unified. */
  static Block flat(Block block) {
    Block unified =
        Rewrites.unify(Rewrites.membershipsToGenerators(Rewrites.existsToGenerators(block)));
    return new Block(
        unified.generators(), Rewrites.dropRepeats(unified.condition()), unified.head());
  }

  static Formula formula(Formula formula) {
    if (formula instanceof Formula.Quantified f) {
      return Formulas.quantify(f.existential(), f.row(), f.set(), formula(f.body()));
    } else if (formula instanceof Formula.Junction f) {
      List<Formula> parts = new ArrayList<>();
      for (Formula part : f.parts()) {
        parts.add(formula(part));
      }
      Formula distinct = Rewrites.dropRepeats(Formulas.junction(f.conjunctive(), parts));
      return Rewrites.factor(Rewrites.orEqual(Rewrites.mutualInclusion(distinct)));
    }
    return formula;
  }

  /** A quantified formula as the block of its witnesses, or if universal, of its exceptions. */
  static Block witnesses(Formula.Quantified formula) {
    Formula existential = formula.existential() ? formula : Formulas.not(formula);
    return Rewrites.existsToGenerators(new Block(List.of(), existential, List.of()));
  }

  /** The converse of {@link #witnesses}. */
  static Formula quantified(boolean existential, Block witnesses) {
    Formula some = Formulas.quantify(true, witnesses.generators(), witnesses.condition());
    return existential ? some : Formulas.not(some);
  }
}
