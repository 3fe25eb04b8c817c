package beth.lab;

import beth.nrc.Expr;
import beth.nrc.Expr.Relation;
import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import beth.nrc.Type.RecordType;
import beth.nrc.Type.SetType;
import beth.nrc.Value;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Random well-typed expressions of every form. They lean towards what people write: generators are
 * joined to what is already bound, and the newest variables are read most. Every binder has a name
 * of its own, so substitution cannot capture.
 */
public final class RandomExpressions {
  private static final List<Relation> ORDERS =
      List.of(Relation.LESS, Relation.AT_MOST, Relation.GREATER, Relation.AT_LEAST);

  private final Dice dice;
  private final @Nullable RandomTerms terms;
  private final RandomContainers containers;
  private int binders;

  /** What an expression may read: names and their projections, oldest first. Never empty. */
  public record Scope(List<Expr> paths) {
    public static Scope of(Map<String, Type> names) {
      Scope scope = new Scope(List.of());
      for (Map.Entry<String, Type> name : names.entrySet()) {
        scope = scope.with(new Expr.Name(name.getKey(), name.getValue()));
      }
      return scope;
    }

    static Scope of(Expr root) {
      return new Scope(List.of()).with(root);
    }

    Scope with(Expr root) {
      List<Expr> more = new ArrayList<>(paths);
      more.addAll(RandomContainers.readings(root));
      Scope scope = new Scope(more);
      if (root.type() instanceof RecordType record) {
        for (String label : record.fields().keySet()) {
          scope = scope.with(new Expr.Field(root, label));
        }
      }
      return scope;
    }

    List<Expr> where(Predicate<Type> test) {
      return paths.stream().filter(path -> test.test(path.type())).toList();
    }
  }

  /** The qualifiers of a comprehension, with the scope after them and what they alone bind. */
  record Loop(List<Expr.Qualifier> qualifiers, Scope scope, Scope bound) {}

  public RandomExpressions(Dice dice) {
    this(dice, null);
  }

  /** With {@code terms}, the expressions also have arithmetic and calls. */
  RandomExpressions(Dice dice, @Nullable RandomTerms terms) {
    this.dice = dice;
    this.terms = terms;
    this.containers = new RandomContainers(dice, this);
  }

  Optional<RandomTerms> terms() {
    return Optional.ofNullable(terms);
  }

  private Expr computed(Expr expr, Scope scope) {
    Expr changed = containers.around(expr, scope);
    return terms == null ? changed : terms.around(changed, scope);
  }

  Expr.Name fresh(Type type) {
    return new Expr.Name("x" + ++binders, type);
  }

  /** An expression of any type. */
  public Expr any(Scope scope, int depth) {
    if (depth <= 0) {
      return dice.pickLate(scope.paths());
    }
    return switch (dice.between(0, 7)) {
      case 0 -> condition(scope, depth);
      case 1 -> new Expr.Get(query(scope, depth - 1));
      case 2 -> record(List.of(any(scope, depth - 1), any(scope, depth - 1)));
      case 3 -> choice(any(scope, depth - 1), scope, depth - 1);
      default -> query(scope, depth);
    };
  }

  /** A set. At depth 1 it is mostly one comprehension; each further level may nest another. */
  public Expr query(Scope scope, int depth) {
    if (depth <= 0) {
      List<Expr> sets = scope.where(Type::isCollection);
      return sets.isEmpty() ? Expr.SetOf.single(any(scope, 0)) : dice.pickLate(sets);
    }
    int roll = dice.between(0, 99);
    if (roll < 16) {
      Expr left = query(scope, dice.between(depth - 1, depth));
      return new Expr.SetOperation(
          dice.pick(List.of(Expr.SetOperator.values())), left, like(left, scope, depth));
    } else if (roll < 20) {
      return choice(query(scope, depth - 1), scope, depth);
    } else if (roll < 22) {
      Expr value = query(scope, depth - 1);
      Expr.Name name = fresh(value.type());
      return new Expr.Let(name.name(), value, query(scope.with(name), depth));
    }
    Loop loop = loop(scope, depth);
    Expr set = new Expr.Comprehension(head(loop, depth - 1), loop.qualifiers());
    return set.type().element().isCollection() && dice.percent(40) ? new Expr.Flatten(set) : set;
  }

  Loop loop(Scope outer, int depth) {
    List<Expr.Qualifier> qualifiers = new ArrayList<>();
    Scope scope = outer;
    Scope bound = new Scope(List.of());
    for (int left = dice.percent(60) ? 1 : 2; left > 0; left--) {
      Expr source = query(scope, dice.percent(12) ? depth - 1 : 0);
      if (dice.percent(4)) {
        source = choice(source, scope, 0);
      }
      Expr.Name member = fresh(source.type().element());
      qualifiers.add(new Expr.Generator(member.name(), source));
      if (!(source instanceof Expr.Field) && dice.percent(80)) {
        join(member, scope).ifPresent(join -> qualifiers.add(new Expr.Filter(join)));
      }
      scope = scope.with(member);
      bound = bound.with(member);
    }
    if (dice.percent(qualifiers.size() == 1 ? 55 : 25)) {
      qualifiers.add(new Expr.Filter(condition(scope, dice.between(0, depth))));
    }
    return new Loop(qualifiers, scope, bound);
  }

  private Optional<Expr> join(Expr member, Scope scope) {
    for (Expr column : dice.shuffled(Scope.of(member).where(AtomType.class::isInstance))) {
      List<Expr> partners = scope.where(column.type()::equals);
      if (!partners.isEmpty()) {
        return Optional.of(new Expr.Comparison(Relation.EQUAL, column, dice.pickLate(partners)));
      }
    }
    return Optional.empty();
  }

  Expr head(Loop loop, int depth) {
    List<Expr> columns = dice.shuffled(loop.bound().where(type -> !(type instanceof RecordType)));
    if (columns.isEmpty() || dice.percent(15)) {
      return any(loop.bound(), 0);
    }
    List<Expr> fields =
        new ArrayList<>(columns.subList(0, Math.min(columns.size(), dice.between(1, 3))));
    fields.replaceAll(field -> computed(field, loop.scope()));
    if (depth > 0) {
      fields.set(fields.size() - 1, query(loop.scope(), depth));
      if (fields.size() == 1 && dice.percent(70)) {
        fields.add(0, columns.get(0));
      }
    } else if (dice.percent(10)) {
      fields.add(condition(loop.scope(), dice.between(0, 1)));
    } else if (dice.percent(8)) {
      fields.set(0, choice(fields.get(0), loop.scope(), 0));
    } else if (dice.percent(4)) {
      fields.add(new Expr.Get(query(loop.scope(), 1)));
    }
    return fields.size() == 1 ? fields.get(0) : record(fields);
  }

  private Expr record(List<Expr> values) {
    boolean tuple = dice.percent(30);
    Map<String, Expr> fields = new LinkedHashMap<>();
    values.forEach(value -> fields.put(RandomTypes.label(fields.size(), tuple), value));
    return new Expr.RecordOf(fields);
  }

  private Expr choice(Expr yes, Scope scope, int depth) {
    Expr no =
        yes.type().isCollection() && dice.percent(20)
            ? Expr.SetOf.empty(yes.type())
            : like(yes, scope, depth);
    return new Expr.If(condition(scope, 0), yes, no);
  }

  /** An expression of the model's type: another one if a few tries find it, or else the model. */
  public Expr like(Expr model, Scope scope, int depth) {
    for (int tries = 0; tries < 4; tries++) {
      Optional<Expr> other = ofType(model.type(), scope, depth);
      if (other.isPresent() && !other.get().equals(model)) {
        return other.get();
      }
    }
    return model;
  }

  /** An expression of a given type, if this try finds one: {@code Atom} has no literals. */
  public Optional<Expr> ofType(Type type, Scope scope, int depth) {
    List<Expr> paths = scope.where(type::equals);
    if (!paths.isEmpty() && dice.percent(type instanceof SetType && depth > 0 ? 40 : 75)) {
      return Optional.of(dice.pickLate(paths));
    } else if (type instanceof RecordType record) {
      Map<String, Expr> fields = new LinkedHashMap<>();
      record.fields().forEach((k, v) -> ofType(v, scope, depth).ifPresent(e -> fields.put(k, e)));
      return fields.size() == record.fields().size()
          ? Optional.of(new Expr.RecordOf(fields, record.omissible()))
          : Optional.empty();
    } else if (type == AtomType.INT) {
      return Optional.of(new Expr.Literal(Value.Int.of(dice.between(-1, 3))));
    } else if (type == AtomType.NUMBER) {
      return Optional.of(
          new Expr.Literal(Value.number(BigDecimal.valueOf(5 + 10L * dice.between(-1, 2), 1))));
    } else if (type == AtomType.STRING) {
      return Optional.of(new Expr.Literal(new Value.Text(dice.pick(List.of("p", "q")))));
    } else if (type.isBool()) {
      return Optional.of(depth > 0 ? comparison(scope) : new Expr.Truth(dice.percent(50)));
    } else if (!(type instanceof SetType)) {
      return containers
          .ofType(type, scope)
          .or(() -> paths.isEmpty() ? Optional.empty() : Optional.of(dice.pick(paths)));
    } else if (depth <= 0) {
      return ofType(type.element(), scope, 0).map(Expr.SetOf::single);
    }
    Loop loop = loop(scope, depth);
    return ofType(type.element(), loop.scope(), depth - 1)
        .map(head -> new Expr.Comprehension(head, loop.qualifiers()));
  }

  /** A formula with at most {@code depth} levels of connectives and quantifiers. */
  public Expr condition(Scope scope, int depth) {
    if (depth <= 0) {
      return comparison(scope);
    } else if (dice.percent(55)) {
      return quantified(dice.pick(List.of(Expr.Quantifier.values())), scope, depth);
    }
    Expr left = condition(scope, depth - 1);
    Expr right = condition(scope, depth - 1);
    return switch (dice.between(0, 6)) {
      case 0 -> new Expr.Not(left);
      case 1 -> new Expr.Implies(left, right);
      case 2 -> new Expr.Iff(left, right);
      case 3, 4 -> new Expr.And(List.of(left, right));
      default -> new Expr.Or(List.of(left, right));
    };
  }

  Expr quantified(Expr.Quantifier quantifier, Scope scope, int depth) {
    Expr range = query(scope, dice.percent(10) ? depth - 1 : 0);
    Expr.Name member = fresh(range.type().element());
    Expr body = condition(scope.with(member), depth - 1);
    Optional<Expr> join = dice.percent(50) ? join(member, scope) : Optional.empty();
    if (join.isPresent()) {
      body =
          quantifier == Expr.Quantifier.EXISTS
              ? new Expr.And(List.of(join.get(), body))
              : new Expr.Implies(join.get(), body);
    }
    return new Expr.Quantified(quantifier, member.name(), range, body);
  }

  private Expr comparison(Scope scope) {
    Expr left = computed(any(scope, 0), scope);
    Type type = left.type();
    if (type instanceof RecordType && dice.percent(60)) {
      return comparison(scope);
    } else if (type.isBool() && dice.percent(80)) {
      return dice.percent(60) ? left : new Expr.Not(left);
    }
    List<Expr> sets = scope.where(new SetType(type)::equals);
    if (!sets.isEmpty() && dice.percent(type instanceof RecordType ? 30 : 45)) {
      Relation relation = dice.percent(60) ? Relation.IN : Relation.NOT_IN;
      return new Expr.Comparison(relation, left, dice.pick(sets));
    }
    Expr right =
        terms != null && type.isNumeric() && dice.percent(40)
            ? terms.number(scope)
            : containers.literal(type).orElseGet(() -> like(left, scope, 0));
    Relation relation = dice.percent(60) ? Relation.EQUAL : Relation.NOT_EQUAL;
    if (type instanceof SetType && (right.equals(left) || dice.percent(35))) {
      right = Expr.SetOf.empty(type);
    } else if (type instanceof SetType && dice.percent(50)) {
      relation = Relation.SUBSET;
    } else if ((type.isNumeric() || type.isTime()) && dice.percent(70)) {
      relation = dice.pick(ORDERS);
    } else if (right.equals(left) && dice.percent(90)) {
      return comparison(scope);
    }
    return new Expr.Comparison(relation, left, right);
  }
}
