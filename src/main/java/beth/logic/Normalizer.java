package beth.logic;

import static beth.logic.Formulas.and;
import static beth.logic.Formulas.not;
import static beth.logic.Formulas.or;

import beth.logic.Query.Block;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.Type;
import beth.nrc.Type.RecordType;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates NRC symbolically, to normal form. Types are erased, records become lists of leaves,
 * lets are inlined, and generators and quantifiers are pushed through computed sets until they
 * range over terms.
 *
 * <p>A result may use one binder in two places, never with different meanings in one scope. Copy it
 * with {@link Substitution} if binders must be unique.
 */
public final class Normalizer {
  private final Function<String, List<? extends Item>> objects;
  private final Unfolding unfolding;
  private final UnaryOperator<Type> types;

  private record Scope(String name, List<Item> leaves, @Nullable Scope outer) {}

  /** A normalizer that asks {@code objects} for the leaves of each free name. */
  public Normalizer(Function<String, List<? extends Item>> objects, Deadline deadline) {
    this(objects, Unfolding.SIZE_LIMIT, deadline);
  }

  /** One that copies at most so many terms. */
  public Normalizer(Function<String, List<? extends Item>> objects, int limit, Deadline deadline) {
    this(objects, new Unfolding(limit, deadline));
  }

  Normalizer(Function<String, List<? extends Item>> objects, Unfolding unfolding) {
    this(objects, unfolding, Type::erased);
  }

  /** One whose queries keep the types of their expressions, where the others erase them. */
  public static Normalizer keepingTypes(Function<String, List<? extends Item>> objects) {
    return new Normalizer(objects, new Unfolding(Deadline.never()), type -> type);
  }

  private Normalizer(
      Function<String, List<? extends Item>> objects,
      Unfolding unfolding,
      UnaryOperator<Type> types) {
    this.types = types;
    this.objects = objects;
    this.unfolding = unfolding;
  }

  /** An expression of set type as a query. */
  public Query query(Expr set) {
    return query(set, null);
  }

  private Query query(Expr set, @Nullable Scope scope) {
    return new Query(types.apply(set.type()), blocks(set, scope));
  }

  /** An expression of any type, leaf by leaf. */
  public List<Item> items(Expr expr) {
    return items(expr, null);
  }

  private List<Item> items(Expr expr, @Nullable Scope scope) {
    unfolding.spend(0);
    if (expr instanceof Expr.Name e) {
      return lookUp(e.name(), scope);
    } else if (expr instanceof Expr.Literal e) {
      return List.of(new Term.Constant(e.value()));
    } else if (expr instanceof Expr.Field e) {
      return field(items(e.record(), scope), (RecordType) e.record().type(), e.label());
    } else if (expr instanceof Expr.RecordOf e) {
      List<Item> leaves = new ArrayList<>();
      for (String label : e.type().labels()) {
        leaves.addAll(items(Objects.requireNonNull(e.fields().get(label)), scope));
      }
      unfolding.spend(leaves.size());
      return leaves;
    } else if (expr instanceof Expr.Let e) {
      return items(e.body(), new Scope(e.name(), items(e.value(), scope), scope));
    } else if (expr instanceof Expr.If e) {
      return choose(formula(e.condition(), scope), items(e.yes(), scope), items(e.no(), scope));
    } else if (expr instanceof Expr.Get e) {
      return only(query(e.set(), scope), false);
    } else if (expr instanceof Expr.Coalesce e) {
      Item optional = items(e.optional(), scope).get(0);
      List<Item> value =
          e.type() instanceof Type.OptionalType
              ? List.of(optional)
              : only(new Query(optional.type(), unfolding.open(optional)), true);
      return choose(
          unfolding.some(optional, member -> Formulas.TRUE), value, items(e.fallback(), scope));
    } else if (expr instanceof Expr.Apply e) {
      return computed(new Operation.Call(e.function()), e.arguments(), scope);
    } else if (expr instanceof Expr.Arithmetic e) {
      return computed(Compounds.operation(e.operator()), List.of(e.left(), e.right()), scope);
    }
    Expr plain = Erasure.step(expr);
    return plain == expr ? List.of(query(expr, scope)) : items(plain, scope);
  }

  private List<Item> computed(Operation operation, List<Expr> operands, @Nullable Scope scope) {
    List<Item> arguments = new ArrayList<>();
    for (Expr operand : operands) {
      arguments.addAll(items(operand, scope));
    }
    Item result = Compounds.item(operation, arguments);
    unfolding.spend(Terms.count(result));
    return List.of(result);
  }

  /** An expression of type {@code Bool} as a formula. */
  public Formula formula(Expr expr) {
    return formula(expr, null);
  }

  private Formula formula(Expr expr, @Nullable Scope scope) {
    unfolding.spend(0);
    if (expr instanceof Expr.Truth e) {
      return Formulas.truth(e.value());
    } else if (expr instanceof Expr.Not e) {
      return not(formula(e.operand(), scope));
    } else if (expr instanceof Expr.And e) {
      return junction(true, e.operands(), scope);
    } else if (expr instanceof Expr.Or e) {
      return junction(false, e.operands(), scope);
    } else if (expr instanceof Expr.Implies e) {
      return or(not(formula(e.premise(), scope)), formula(e.conclusion(), scope));
    } else if (expr instanceof Expr.Iff e) {
      Formula left = formula(e.left(), scope);
      Formula right = formula(e.right(), scope);
      unfolding.spend(Terms.count(left) + Terms.count(right));
      return and(or(not(left), right), or(not(right), left));
    } else if (expr instanceof Expr.Comparison e) {
      return comparison(e.relation(), items(e.left(), scope), items(e.right(), scope));
    } else if (expr instanceof Expr.Quantified e) {
      return Unfolding.quantify(
          e.quantifier() == Expr.Quantifier.EXISTS,
          named(e.name(), blocks(e.range(), scope)),
          member -> formula(e.body(), new Scope(e.name(), member, scope)));
    } else if (expr instanceof Expr.Let e) {
      return formula(e.body(), new Scope(e.name(), items(e.value(), scope), scope));
    }
    return Unfolding.quantify(true, blocks(expr, scope), member -> Formulas.TRUE);
  }

  private Formula junction(boolean conjunctive, List<Expr> operands, @Nullable Scope scope) {
    List<Formula> parts = new ArrayList<>();
    for (Expr operand : operands) {
      Formula part = formula(operand, scope);
      if (conjunctive ? part.isFalse() : part.isTrue()) {
        return part;
      }
      parts.add(part);
    }
    return Formulas.junction(conjunctive, parts);
  }

  private Formula comparison(Expr.Relation relation, List<Item> left, List<Item> right) {
    return switch (relation) {
      case EQUAL -> unfolding.equal(left, right);
      case NOT_EQUAL -> not(unfolding.equal(left, right));
      case IN -> unfolding.member(left, right.get(0));
      case NOT_IN -> not(unfolding.member(left, right.get(0)));
      case SUBSET -> unfolding.subset(left.get(0), right.get(0));
      case LESS -> unfolding.order(true, left.get(0), right.get(0));
      case AT_MOST -> unfolding.order(false, left.get(0), right.get(0));
      case GREATER -> unfolding.order(true, right.get(0), left.get(0));
      case AT_LEAST -> unfolding.order(false, right.get(0), left.get(0));
    };
  }

  /** The blocks of a set, with generators that occur nowhere else. */
  private List<Block> blocks(Expr expr, @Nullable Scope scope) {
    List<Block> blocks = new ArrayList<>();
    if (expr instanceof Expr.Condition) {
      blocks.addAll(Query.truth(formula(expr, scope)).blocks());
    } else if (expr instanceof Expr.SetOf e) {
      for (Expr member : e.members()) {
        blocks.add(new Block(List.of(), Formulas.TRUE, items(member, scope)));
      }
    } else if (expr instanceof Expr.Comprehension e) {
      blocks.addAll(comprehension(e, 0, scope));
    } else if (expr instanceof Expr.Flatten e) {
      for (Block outer : blocks(e.sets(), scope)) {
        blocks.addAll(unfolding.within(outer, unfolding.open(outer.head().get(0))));
      }
    } else if (expr instanceof Expr.SetOperation e && e.operator() == Expr.SetOperator.UNION) {
      blocks.addAll(blocks(e.left(), scope));
      blocks.addAll(blocks(e.right(), scope));
    } else if (expr instanceof Expr.SetOperation e) {
      Item right = items(e.right(), scope).get(0);
      for (Block block : blocks(e.left(), scope)) {
        Formula inRight = unfolding.member(block.head(), right);
        Formula kept = e.operator() == Expr.SetOperator.MINUS ? not(inRight) : inRight;
        blocks.addAll(unfolding.within(block, List.of(new Block(List.of(), kept, block.head()))));
      }
    } else {
      blocks.addAll(unfolding.open(items(expr, scope).get(0)));
    }
    return blocks;
  }

  private List<Block> comprehension(Expr.Comprehension expr, int at, @Nullable Scope scope) {
    if (at == expr.qualifiers().size()) {
      return List.of(new Block(List.of(), Formulas.TRUE, items(expr.head(), scope)));
    }
    if (expr.qualifiers().get(at) instanceof Expr.Filter filter) {
      Block guard = new Block(List.of(), formula(filter.condition(), scope), List.of());
      return guard.condition().isFalse()
          ? List.of()
          : unfolding.within(guard, comprehension(expr, at + 1, scope));
    }
    Expr.Generator generator = (Expr.Generator) expr.qualifiers().get(at);
    List<Block> blocks = new ArrayList<>();
    for (Block outer : named(generator.name(), blocks(generator.source(), scope))) {
      Scope inner = new Scope(generator.name(), outer.head(), scope);
      blocks.addAll(unfolding.within(outer, comprehension(expr, at + 1, inner)));
    }
    return blocks;
  }

  /** Gives the user's name to a generator that stands for the whole member. */
  private static List<Block> named(String name, List<Block> blocks) {
    if (blocks.size() != 1 || blocks.get(0).generators().size() != 1) {
      return blocks;
    }
    Block block = blocks.get(0);
    Query.Generator generator = block.generators().get(0);
    if (!block.condition().isTrue() || !block.head().equals(generator.row().leaves())) {
      return blocks;
    }
    Row row = Row.memberOf(name, generator.set());
    List<Query.Generator> renamed = List.of(new Query.Generator(row, generator.set()));
    return List.of(new Block(renamed, Formulas.TRUE, List.copyOf(row.leaves())));
  }

  private List<Item> choose(Formula condition, List<Item> yes, List<Item> no) {
    if (condition.isTrue() || condition.isFalse()) {
      return condition.isTrue() ? yes : no;
    }
    List<Item> leaves = new ArrayList<>();
    for (int i = 0; i < yes.size(); i++) {
      boolean same = yes.get(i) instanceof Term term && term.equals(no.get(i));
      leaves.add(same ? yes.get(i) : new Item.Choice(condition, yes.get(i), no.get(i)));
      unfolding.spend(Terms.count(leaves.get(i)));
    }
    return leaves;
  }

  private List<Item> only(Query set, boolean single) {
    List<Block> blocks = set.blocks();
    if (blocks.size() == 1
        && blocks.get(0).generators().isEmpty()
        && blocks.get(0).condition().isTrue()) {
      return blocks.get(0).head();
    }
    List<Item> leaves = new ArrayList<>();
    for (Type.Leaf leaf : set.type().element().leaves()) {
      unfolding.spend(Terms.count(set));
      leaves.add(
          blocks.isEmpty()
              ? new Term.Default(leaf.type())
              : new Item.Only(set, leaves.size(), single));
    }
    return leaves;
  }

  private static List<Item> field(List<Item> leaves, RecordType type, String label) {
    int start = type.firstLeaf(label);
    return leaves.subList(start, start + type.field(label).leaves().size());
  }

  private List<Item> lookUp(String name, @Nullable Scope scope) {
    Scope inner = scope;
    while (inner != null && !inner.name().equals(name)) {
      inner = inner.outer();
    }
    List<Item> leaves = inner == null ? List.copyOf(objects.apply(name)) : inner.leaves();
    for (Item leaf : leaves) {
      if (!(leaf instanceof Term) || leaf instanceof Term.Compound) {
        unfolding.spend(Terms.count(leaf));
      }
    }
    return leaves;
  }
}
