package beth.simplify;

import beth.logic.Formula;
import beth.logic.Formulas;
import beth.logic.Item;
import beth.logic.Query.Block;
import beth.logic.Query.Generator;
import beth.logic.Row;
import beth.logic.Term;
import beth.logic.Terms;
import beth.nrc.Type;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Chooses among the equivalent ways to write a block: which of several equal terms the head names,
 * and which generators are only tests, to be written with {@code in} or {@code exists}.
 */
final class Arrangement {
  private Arrangement() {}

  static Block of(Type element, Block block) {
    return headFirst(
        element, linksToGenerators(testsToConditions(reorder(element, Tidy.flat(block)))));
  }

  /**
   * Puts first the generators that can supply the most of the head, so that unification names their
   * leaves. A head that equals one of the rows becomes that row.
   */
  private static Block reorder(Type element, Block block) {
    Equations equations = new Equations(block);
    Set<Term> wanted = new HashSet<>();
    for (Item item : block.head()) {
      if (item instanceof Term term) {
        wanted.add(equations.representative(term));
      }
    }
    Generator best = null;
    int most = 0;
    for (Generator generator : block.generators()) {
      int supplied = 0;
      for (Term leaf : generator.row().leaves()) {
        boolean useful = wanted.contains(equations.representative(leaf));
        supplied += useful ? 2 : generator.row().leaves().size() > 1 ? 0 : -1;
      }
      supplied += supplied > 0 && supplied < 2 * generator.row().leaves().size() ? 1 : 0;
      if (supplied > most && !equations.local(generator.set())) {
        best = generator;
        most = supplied;
      }
    }
    List<Generator> order = new ArrayList<>(block.generators());
    if (best != null && covers(best.row(), order.get(0).row(), equations)) {
      order.remove(best);
      order.add(0, best);
    }
    Block unified = Rewrites.unify(new Block(order, block.condition(), block.head()));
    for (Generator generator : order) {
      if (generator.row().type().equals(element)
          && isRow(unified.head(), generator.row(), equations)) {
        return new Block(
            unified.generators(), unified.condition(), List.copyOf(generator.row().leaves()));
      }
    }
    List<Item> head = new ArrayList<>(unified.head());
    head.replaceAll(
        item ->
            item instanceof Term term
                    && equations.representative(term) instanceof Term.Constant literal
                ? literal
                : item);
    return new Block(unified.generators(), unified.condition(), head);
  }

  /** Whether every leaf of one row equals a leaf of another, so that it is a mere membership. */
  private static boolean covers(Row wide, Row narrow, Equations equations) {
    Set<Term> offered = new HashSet<>();
    wide.leaves().forEach(leaf -> offered.add(equations.representative(leaf)));
    return narrow.leaves().stream()
        .map(equations::representative)
        .allMatch(t -> offered.contains(t) || !equations.local(t));
  }

  private static boolean isRow(List<Item> head, Row row, Equations equations) {
    for (int i = 0; i < head.size(); i++) {
      if (!(head.get(i) instanceof Term term && equations.equal(term, row.leaves().get(i)))) {
        return false;
      }
    }
    return true;
  }

  /** Quantifies the generators that the head does not need, unless they link two that it does. */
  private static Block testsToConditions(Block block) {
    List<Generator> all = block.generators();
    List<Generator> needed = new ArrayList<>();
    for (int i = all.size() - 1; i >= 0; i--) {
      Row row = all.get(i).row();
      if (Terms.any(block.head(), row::owns) || needed.stream().anyMatch(g -> row.owns(g.set()))) {
        needed.add(0, all.get(i));
      }
    }
    List<Generator> tests = new ArrayList<>(all);
    tests.removeAll(needed);
    List<Formula> conditions = new ArrayList<>();
    List<Generator> generators = new ArrayList<>(needed);
    List<Formula> parts = Formulas.quantify(true, tests, block.condition()).parts(true);
    for (Formula part : parts) {
      if (needed.stream().filter(g -> Terms.reads(part, g.row())).count() < 2) {
        conditions.add(part);
      } else {
        Block link = Rewrites.existsToGenerators(new Block(List.of(), part, List.of()));

        generators.addAll(link.generators());
        conditions.add(link.condition());
      }
    }
    return new Block(generators, Formulas.junction(true, conditions), block.head());
  }

  /** Makes a generator of each membership that alone keeps two rows from being a cross product. */
  private static Block linksToGenerators(Block given) {
    Block block = given;
    for (Formula part : given.condition().parts(true)) {
      if (part instanceof Formula.Membership m && !new Equations(block).local(m.set())) {
        List<Formula> others = new ArrayList<>(block.condition().parts(true));
        others.remove(part);
        Block without = new Block(block.generators(), Formulas.junction(true, others), List.of());
        if (Schedule.of(without).crossProducts() > Schedule.of(block).crossProducts()) {
          Block link =
              Rewrites.membershipsToGenerators(new Block(block.generators(), part, List.of()));
          block =
              new Block(
                  link.generators(),
                  Formulas.and(without.condition(), link.condition()),
                  block.head());
        }
      }
    }
    return block;
  }

  /** Starts with the generator of the head's first field, so that a path reads from its start. */
  private static Block headFirst(Type element, Block block) {
    int leaf = 0;
    if (element instanceof Type.RecordType record && !record.fields().isEmpty()) {
      leaf = record.firstLeaf(record.fields().keySet().iterator().next());
    }
    List<Generator> order = new ArrayList<>(block.generators());
    for (Generator generator : block.generators()) {
      if (leaf < block.head().size()
          && block.head().get(leaf) instanceof Term first
          && generator.row().owns(first)
          && !new Equations(block).local(generator.set())) {
        order.remove(generator);
        order.add(0, generator);
      }
    }
    return new Block(order, block.condition(), block.head());
  }
}
