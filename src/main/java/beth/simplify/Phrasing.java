package beth.simplify;

import beth.logic.Compounds;
import beth.logic.Formula;
import beth.logic.Formula.Membership;
import beth.logic.Formulas;
import beth.logic.Item;
import beth.logic.Query;
import beth.logic.Query.Block;
import beth.logic.Query.Generator;
import beth.logic.Row;
import beth.logic.Term;
import beth.nrc.Expr;
import beth.nrc.Expr.SetOperator;
import beth.nrc.Records;
import beth.nrc.Specification;
import beth.nrc.Symbol;
import beth.nrc.Type;
import beth.nrc.Value;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes the normal form as people do: with set operations, whole records and short names. */
final class Phrasing {
  /** Every pair of blocks is compared, with no look at the deadline, so more are not pooled. */
  private static final int MOST_POOLED = 256;

  private final Names names;
  private final FormulaPhrasing formulas;

  /** Bound variables avoid the names that the specification declares. */
  Phrasing(Map<String, Row> inputs, Specification specification, Set<Value> literals) {
    Set<String> functions =
        specification.symbols().stream().map(Symbol::name).collect(Collectors.toSet());
    this.names =
        new Names(
            inputs,
            name ->
                specification.variables().containsKey(name)
                    || specification.definitions().containsKey(name)
                    || functions.contains(name));
    this.formulas = new FormulaPhrasing(names, literals);
  }

  /** See {@link Names#abbreviate}. */
  Row abbreviate(Expr set) {
    return names.abbreviate(set);
  }

  Expr union(List<Term> sets) {
    return sets.stream()
        .map(names::of)
        .reduce((a, b) -> new Expr.SetOperation(SetOperator.UNION, a, b))
        .orElseThrow();
  }

  /** A whole program, with names for what it repeats. */
  Expr shared(Expr program) {
    return Sharing.of(program, names::isReserved);
  }

  /** The program with {@link Lookups} for its outer joins, which may change its meaning. */
  Expr withLookups(Expr program) {
    return Lookups.guess(program, names::isReserved);
  }

  /** The value with the given leaves. */
  Expr value(Type type, List<Item> leaves) {
    List<Expr> parts = new ArrayList<>();
    for (Item leaf : leaves) {
      parts.add(item(leaf));
    }
    return Records.assemble(type, parts);
  }

  Expr item(Item item) {
    if (item instanceof Term term) {
      return names.of(term);
    } else if (item instanceof Item.Choice c) {
      return new Expr.If(formulas.of(c.condition()), item(c.yes()), item(c.no()));
    } else if (item instanceof Item.Only only) {
      return Records.leaves(new Expr.Get(query(only.set()))).get(only.leaf());
    } else if (item instanceof Item.Computed c) {
      return Compounds.written(c.operation(), c.arguments().stream().map(this::item).toList());
    }
    return query((Query) item);
  }

  private Expr query(Query query) {
    if (query.type().isBool()) {
      List<Formula> cases = new ArrayList<>();
      query.blocks().forEach(block -> cases.add(Tidy.quantified(true, block)));
      return formulas.of(Formulas.junction(false, cases));
    }
    Item.Choice cases = Conditionals.betweenSets(query);
    if (cases != null) {
      return item(cases);
    }
    List<Expr> operands = new ArrayList<>();
    List<Expr> members = new ArrayList<>();
    List<Block> blocks = new ArrayList<>(query.blocks());
    blocks.sort(
        Comparator.comparingInt(
            block ->
                block.generators().isEmpty() ? 0 : names.place(block.generators().get(0).set())));
    for (Block block : pooled(Conditionals.inHeads(blocks))) {
      Expr set = block(query.type(), block);
      if (set instanceof Expr.SetOf listed) {
        members.addAll(listed.members());
      } else {
        operands.add(set);
      }
    }
    // Set operations group to the left, so a difference needs no parentheses if it comes first.
    operands.sort((a, b) -> rank(a) - rank(b));
    if (!members.isEmpty() || operands.isEmpty()) {
      operands.add(new Expr.SetOf(members, query.type()));
    }
    Expr union = operands.get(0);
    for (Expr operand : operands.subList(1, operands.size())) {
      union = new Expr.SetOperation(SetOperator.UNION, union, operand);
    }
    return union;
  }

  /** {@code {e | x <- a} ∪ {e | x <- b}} as {@code {e | x <- a ∪ b}}. */
  private List<Block> pooled(List<Block> given) {
    List<Block> blocks = new ArrayList<>(given);
    for (int i = 0; i < blocks.size() && given.size() <= MOST_POOLED; i++) {
      for (int j = i + 1; j < blocks.size(); j++) {
        Block first = blocks.get(i);
        Block second = blocks.get(j);
        for (int g = 0; g < Math.min(first.generators().size(), second.generators().size()); g++) {
          Term ours = first.generators().get(g).set();
          Term theirs = second.generators().get(g).set();
          if (ours.type().equals(theirs.type())
              && !new Equations(first).local(ours)
              && !new Equations(second).local(theirs)
              && Fingerprint.of(first).equals(Fingerprint.of(over(second, g, ours)))) {
            Expr both = union(List.of(ours, theirs));
            blocks.set(i, over(first, g, abbreviate(both).leaves().get(0)));
            blocks.remove(j--);
            break;
          }
        }
      }
    }
    return blocks;
  }

  private static Block over(Block block, int generator, Term set) {
    Generator moved = new Generator(block.generators().get(generator).row(), set);
    return new Block(
        Pruner.replaced(block.generators(), generator, moved), block.condition(), block.head());
  }

  private static int rank(Expr operand) {
    return operand instanceof Expr.SetOperation ? 0 : operand instanceof Expr.Comprehension ? 2 : 1;
  }

  private Expr block(Type type, Block given) {
    Block block = Arrangement.of(type.element(), given);
    if (block.generators().isEmpty() && block.condition().isTrue()) {
      return Expr.SetOf.single(value(type.element(), block.head()));
    }
    Expr algebraic = algebraic(type, block);
    if (algebraic != null) {
      return algebraic;
    }
    int mark = names.mark();
    Schedule schedule = Schedule.of(block);
    List<Expr.Qualifier> qualifiers = new ArrayList<>();
    for (int i = 0; i <= schedule.generators().size(); i++) {
      for (Expr condition : formulas.parts(true, schedule.conditions().get(i))) {
        qualifiers.add(new Expr.Filter(condition));
      }
      if (i < schedule.generators().size()) {
        Generator generator = schedule.generators().get(i);
        Expr set = names.of(generator.set());
        qualifiers.add(new Expr.Generator(names.bind(generator.row(), generator.set()), set));
      }
    }
    Expr head = value(type.element(), block.head());
    names.release(mark);
    return new Expr.Comprehension(head, qualifiers);
  }

  /**
   * The block as a set, or a flattened set, cut down by other sets; null if it is more than that.
   */
  private @Nullable Expr algebraic(Type type, Block block) {
    List<Generator> generators = block.generators();
    if (generators.isEmpty()) {
      return null;
    }
    Generator last = generators.get(generators.size() - 1);
    if (!block.head().equals(last.row().leaves()) || !last.set().type().equals(type)) {
      return null;
    }
    Expr set = names.of(generators.get(0).set());
    for (int i = 1; i < generators.size(); i++) {
      if (!generators.get(i - 1).row().type().equals(generators.get(i).set().type())
          || !generators.get(i - 1).row().owns(generators.get(i).set())) {
        return null;
      }
      set = new Expr.Flatten(set);
    }
    for (Formula part : block.condition().parts(true)) {
      if (!(part instanceof Membership m)
          || !m.element().equals(block.head())
          || !m.set().type().equals(type)
          || generators.stream().anyMatch(generator -> generator.row().owns(m.set()))) {
        return null;
      }
      SetOperator operator = m.positive() ? SetOperator.INTERSECT : SetOperator.MINUS;
      set = new Expr.SetOperation(operator, set, names.of(m.set()));
    }
    return set;
  }
}
