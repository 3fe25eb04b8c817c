package beth.logic;

import static beth.logic.Formulas.and;
import static beth.logic.Formulas.junction;
import static beth.logic.Formulas.not;
import static beth.logic.Formulas.or;

import beth.logic.Query.Block;
import beth.logic.Query.Generator;
import beth.nrc.Deadline;
import beth.nrc.LimitExceeded;
import beth.nrc.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** States membership, inclusion and equality of computed items as Δ0 formulas over terms. */
public final class Unfolding {
  /** The most occurrences of terms that one normalisation may copy. */
  public static final int SIZE_LIMIT = 2_000_000;

  private final Deadline deadline;
  private final int limit;
  private long spent;

  public Unfolding(Deadline deadline) {
    this(SIZE_LIMIT, deadline);
  }

  Unfolding(int limit, Deadline deadline) {
    this.limit = limit;
    this.deadline = deadline;
  }

  /** Accounts for a copy. Inlining can grow exponentially, and only by copying. */
  void spend(int size) {
    deadline.check();
    spent += size + 1L;
    if (spent > limit) {
      throw new LimitExceeded(
          "with its lets and macros expanded, the problem passes the limit of " + limit + " terms");
    }
  }

  /** The blocks of a set, with generators that occur nowhere else. */
  public List<Block> open(Item set) {
    spend(Terms.count(set));
    if (set instanceof Query query) {
      return Substitution.exact().apply(query).blocks();
    } else if (set instanceof Term term) {
      Row row = Row.memberOf("x", term);
      List<Item> head = List.copyOf(row.leaves());
      return List.of(
          head.isEmpty()
              ? new Block(List.of(), new Formula.Membership(true, List.of(), term), head)
              : new Block(List.of(new Generator(row, term)), Formulas.TRUE, head));
    }
    List<Block> blocks = new ArrayList<>();
    for (Block alternative : alternatives(set)) {
      blocks.addAll(within(alternative, open(alternative.head().get(0))));
    }
    return blocks;
  }

  /** Puts blocks under the generators and the condition of an outer one. */
  public List<Block> within(Block outer, List<Block> inner) {
    List<Block> blocks = new ArrayList<>();
    for (Block block : inner) {
      spend(outer.generators().size() + Terms.count(outer.condition()));
      List<Generator> generators = new ArrayList<>(outer.generators());
      generators.addAll(block.generators());
      Formula condition = and(outer.condition(), block.condition());
      if (!condition.isFalse()) {
        blocks.add(new Block(generators, condition, block.head()));
      }
    }
    return blocks;
  }

  /** A conditional item as blocks with one-item heads, whose union is the item's singleton. */
  private List<Block> alternatives(Item item) {
    spend(Terms.count(item));
    if (item instanceof Item.Choice choice) {
      return List.of(
          new Block(List.of(), choice.condition(), List.of(choice.yes())),
          new Block(List.of(), not(choice.condition()), List.of(choice.no())));
    } else if (item instanceof Item.Computed computed) {
      return alternatives(computed);
    }
    Item.Only only = (Item.Only) item;
    List<Block> blocks = new ArrayList<>();
    for (Block block : open(only.set())) {
      Formula condition =
          only.single()
              ? block.condition()
              : and(block.condition(), isOnly(block.head(), only.set()));
      blocks.add(new Block(block.generators(), condition, List.of(block.head().get(only.leaf()))));
    }
    if (!only.single()) {
      Formula single = some(only.set(), member -> isOnly(member, only.set()));
      blocks.add(new Block(List.of(), not(single), List.of(new Term.Default(only.type()))));
    }
    return blocks;
  }

  /** Those of the first argument that is no term. */
  private List<Block> alternatives(Item.Computed item) {
    int first = 0;
    while (item.arguments().get(first) instanceof Term) {
      first++;
    }
    List<Block> blocks = new ArrayList<>();
    for (Block block : alternatives(item.arguments().get(first))) {
      List<Item> arguments = new ArrayList<>(item.arguments());
      arguments.set(first, block.head().get(0));
      Item result = Compounds.item(item.operation(), arguments);
      blocks.add(new Block(block.generators(), block.condition(), List.of(result)));
    }
    return blocks;
  }

  private Formula isOnly(List<Item> member, Item set) {
    return every(set, other -> equal(other, member));
  }

  /** That some member of the set has a property. */
  public Formula some(Item set, Function<List<Item>, Formula> property) {
    return quantify(true, open(set), property);
  }

  /** That every member of the set has a property. */
  public Formula every(Item set, Function<List<Item>, Formula> property) {
    return quantify(false, open(set), property);
  }

  static Formula quantify(
      boolean existential, List<Block> blocks, Function<List<Item>, Formula> property) {
    List<Formula> parts = new ArrayList<>();
    for (Block block : blocks) {
      Formula holds = property.apply(block.head());
      Formula body =
          existential ? and(block.condition(), holds) : or(not(block.condition()), holds);
      parts.add(Formulas.quantify(existential, block.generators(), body));
    }
    return junction(!existential, parts);
  }

  /** That an item has a property, with any conditional lifted out of the item. */
  private Formula lifted(Item item, Function<Item, Formula> property) {
    return item instanceof Term || item instanceof Query
        ? property.apply(item)
        : quantify(true, alternatives(item), head -> lifted(head.get(0), property));
  }

  public Formula member(List<Item> element, Item set) {
    List<Term> terms = new ArrayList<>();
    List<Type.Leaf> places = set.type().element().leaves();
    for (Item leaf : element) {
      if (leaf instanceof Term term && places.get(terms.size()).type().accepts(term.type())) {
        terms.add(term);
      }
    }
    return set instanceof Term term && terms.size() == element.size()
        ? new Formula.Membership(true, terms, term)
        : some(set, other -> equal(other, element));
  }

  public Formula subset(Item small, Item large) {
    return every(small, element -> member(element, large));
  }

  public Formula equal(List<Item> left, List<Item> right) {
    List<Formula> parts = new ArrayList<>();
    for (int i = 0; i < left.size(); i++) {
      Item other = right.get(i);
      parts.add(lifted(left.get(i), a -> lifted(other, b -> equalLeaves(a, b))));
    }
    return junction(true, parts);
  }

  private Formula equalLeaves(Item left, Item right) {
    return left instanceof Term a && right instanceof Term b
        ? Formulas.equality(true, a, b)
        : and(subset(left, right), subset(right, left));
  }

  public Formula order(boolean strict, Item low, Item high) {
    return lifted(low, a -> lifted(high, b -> Formulas.order(strict, (Term) a, (Term) b)));
  }
}
