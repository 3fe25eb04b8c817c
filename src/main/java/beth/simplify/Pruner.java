package beth.simplify;

import beth.logic.Formula;
import beth.logic.Formulas;
import beth.logic.Item;
import beth.logic.Query;
import beth.logic.Query.Block;
import beth.logic.Query.Generator;
import beth.logic.Row;
import beth.logic.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * One greedy pass of deletions over an item, from the outside in. Each method takes a test that
 * tells whether the whole program is acceptable with its part replaced, and returns the last part
 * that passed.
 */
final class Pruner {
  /** More comparisons than this between two rows stand or fall together, as one of records. */
  private static final int SEPARATE_COMPARISONS = 3;

  /** The rows in scope, outermost first. */
  private final List<Row> scope;

  private final boolean newestFirst;

  /** {@code newestFirst} tells from which end of a list deletions are tried. */
  Pruner(List<Row> inputs, boolean newestFirst) {
    this.scope = new ArrayList<>(inputs);
    this.newestFirst = newestFirst;
  }

  Item item(Item item, Predicate<Item> acceptable) {
    if (item instanceof Term && !(item instanceof Term.Compound)) {
      return item;
    }
    for (int i = scope.size() - 1; i >= 0; i--) {
      for (Term term : scope.get(i).leaves()) {
        if (term.type().equals(item.type()) && acceptable.test(term)) {
          return term;
        }
      }
    }
    if (item instanceof Item.Only only) {
      Query set =
          query(only.set(), smaller -> acceptable.test(new Item.Only(smaller, only.leaf())));
      return Removal.firstCase(set.blocks(), only.leaf())
          .filter(acceptable)
          .orElse(new Item.Only(set, only.leaf()));
    }
    return item instanceof Query query ? query(query, acceptable::test) : item;
  }

  private Query query(Query query, Predicate<Query> acceptable) {
    Predicate<List<Block>> with = blocks -> acceptable.test(new Query(query.type(), blocks));
    List<Block> blocks = thin(query.blocks(), with);
    for (int i = 0; i < blocks.size(); i++) {
      List<Block> current = blocks;
      int at = i;
      blocks = replaced(blocks, i, block(blocks.get(i), b -> with.test(replaced(current, at, b))));
    }
    return new Query(query.type(), blocks);
  }

  private Block block(Block start, Predicate<Block> acceptable) {
    Block block = conditions(start, acceptable, Pruner::compound);
    block = generators(block, acceptable);
    block = conditions(block, acceptable, part -> true);
    List<Generator> generators = block.generators();
    List<Item> head = block.head();
    int depth = scope.size();
    generators.forEach(generator -> scope.add(generator.row()));
    List<Item> given = head;
    Formula condition =
        parts(block.condition(), true, f -> acceptable.test(new Block(generators, f, given)));
    for (int i = 0; i < head.size(); i++) {
      List<Item> current = head;
      int at = i;
      Predicate<Item> with =
          item -> acceptable.test(new Block(generators, condition, replaced(current, at, item)));
      head = replaced(head, i, item(head.get(i), with));
    }
    scope.subList(depth, scope.size()).clear();
    return new Block(generators, condition, head);
  }

  private static boolean compound(Formula formula) {
    return formula instanceof Formula.Quantified || formula instanceof Formula.Junction;
  }

  /** Deletes some of the conditions of a given kind. */
  private Block conditions(Block block, Predicate<Block> acceptable, Predicate<Formula> kind) {
    List<Formula> fixed = new ArrayList<>();
    List<Formula> open = new ArrayList<>();
    block.condition().parts(true).forEach(part -> (kind.test(part) ? open : fixed).add(part));
    Function<List<Formula>, Block> with =
        kept -> {
          List<Formula> all = new ArrayList<>(fixed);
          all.addAll(kept);
          return new Block(block.generators(), Formulas.junction(true, all), block.head());
        };
    return with.apply(thin(open, kept -> acceptable.test(with.apply(kept))));
  }

  private Block generators(Block start, Predicate<Block> acceptable) {
    Block block = start;
    List<Generator> all = start.generators();
    for (int n = 0; n < all.size(); n++) {
      Row row = all.get(newestFirst ? all.size() - 1 - n : n).row();
      for (int i = 0; i < block.generators().size(); i++) {
        if (block.generators().get(i).row() == row) {
          block = without(block, i, acceptable).orElse(block);
        }
      }
    }
    return block;
  }

  private Optional<Block> without(Block block, int index, Predicate<Block> acceptable) {
    Optional<Block> result = Removal.drop(block, index).map(Rewrites::unify).filter(acceptable);
    List<Row> earlier = new ArrayList<>(scope);
    block.generators().subList(0, index).forEach(generator -> earlier.add(generator.row()));
    for (int i = earlier.size() - 1; i >= 0 && result.isEmpty(); i--) {
      if (earlier.get(i).type().equals(block.generators().get(index).row().type())) {
        result =
            Optional.of(Rewrites.unify(Removal.fold(block, index, earlier.get(i))))
                .filter(acceptable);
      }
    }
    return result;
  }

  private Formula formula(Formula formula, Predicate<Formula> acceptable) {
    if (formula instanceof Formula.Quantified f) {
      Predicate<Block> with = block -> acceptable.test(Tidy.quantified(f.existential(), block));
      return Tidy.quantified(f.existential(), block(Tidy.flat(Tidy.witnesses(f)), with));
    } else if (formula instanceof Formula.Junction f) {
      Function<List<Formula>, Formula> join = kept -> Formulas.junction(f.conjunctive(), kept);
      List<Formula> kept = thin(grouped(f), some -> acceptable.test(join.apply(some)));
      boolean whole =
          kept.size() == 1
              && kept.get(0) instanceof Formula.Junction j
              && j.conjunctive() == f.conjunctive();
      return whole ? kept.get(0) : parts(join.apply(kept), f.conjunctive(), acceptable);
    }
    return formula;
  }

  /** Prunes inside each part of a junction. */
  private Formula parts(Formula formula, boolean conjunctive, Predicate<Formula> acceptable) {
    List<Formula> parts = formula.parts(conjunctive);
    for (int i = 0; i < parts.size(); i++) {
      if (compound(parts.get(i))) {
        List<Formula> current = parts;
        int at = i;
        Predicate<Formula> with =
            part -> acceptable.test(Formulas.junction(conjunctive, replaced(current, at, part)));
        parts = replaced(parts, i, formula(parts.get(i), with));
      }
    }
    return Formulas.junction(conjunctive, parts);
  }

  private static List<Formula> grouped(Formula.Junction junction) {
    Map<Object, List<Formula>> groups = new LinkedHashMap<>();
    for (Formula part : junction.parts()) {
      Object key =
          part instanceof Formula.Equality e
                  && e.left() instanceof Term.Variable a
                  && e.right() instanceof Term.Variable b
              ? List.of(a.row(), b.row())
              : groups.size();
      groups.computeIfAbsent(key, unused -> new ArrayList<>()).add(part);
    }
    List<Formula> units = new ArrayList<>();
    for (List<Formula> group : groups.values()) {
      if (group.size() > SEPARATE_COMPARISONS) {
        units.add(Formulas.junction(junction.conjunctive(), group));
      } else {
        units.addAll(group);
      }
    }
    return units;
  }

  /** Deletes runs of a list: all of it, or else each half in the same way. */
  private <T> List<T> thin(List<T> list, Predicate<List<T>> acceptable) {
    boolean[] gone = new boolean[list.size()];
    thin(list, gone, 0, list.size(), acceptable);
    return without(list, gone, 0, 0);
  }

  private <T> void thin(
      List<T> list, boolean[] gone, int from, int to, Predicate<List<T>> acceptable) {
    boolean worthTrying = to - from == 1 || to - from > 3;
    if (worthTrying && acceptable.test(without(list, gone, from, to))) {
      Arrays.fill(gone, from, to, true);
    } else if (to - from > 1) {
      int middle = (from + to) / 2;
      thin(list, gone, newestFirst ? middle : from, newestFirst ? to : middle, acceptable);
      thin(list, gone, newestFirst ? from : middle, newestFirst ? middle : to, acceptable);
    }
  }

  private static <T> List<T> without(List<T> list, boolean[] gone, int from, int to) {
    List<T> kept = new ArrayList<>();
    for (int i = 0; i < gone.length; i++) {
      if (!gone[i] && (i < from || i >= to)) {
        kept.add(list.get(i));
      }
    }
    return kept;
  }

  static <T> List<T> replaced(List<T> list, int index, T element) {
    List<T> copy = new ArrayList<>(list);
    copy.set(index, element);
    return copy;
  }
}
