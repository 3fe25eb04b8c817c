package beth.lab;

import beth.lab.RandomExpressions.Scope;
import beth.nrc.Expr;
import beth.nrc.Type;
import beth.nrc.Type.Keyed;
import beth.nrc.Type.OptionalType;
import beth.nrc.Value;
import beth.nrc.Widening;
import java.util.List;
import java.util.Optional;

/**
 * Random expressions for optional values, lists, maps and times. Each has its type when printed
 * alone, except a {@link #literal}. No die is cast for a type of plain NRC.
 */
final class RandomContainers {
  private final Dice dice;
  private final RandomExpressions expressions;

  RandomContainers(Dice dice, RandomExpressions expressions) {
    this.dice = dice;
    this.expressions = expressions;
  }

  /** A name or a field as text reads it, and the sets that it holds. */
  static List<Expr> readings(Expr path) {
    Type type = path.type();
    if (type.equals(Type.json())) {
      // No declaration can name the type of its members.
      return List.of(path);
    } else if (type instanceof OptionalType) {
      boolean twice = type.element() instanceof OptionalType;
      return List.of(new Expr.Members(path), twice ? new Expr.Flatten(path) : path);
    } else if (type instanceof Type.ListType) {
      return List.of(new Expr.Members(path), new Expr.Entries(path), path);
    }
    return type instanceof Keyed ? List.of(new Expr.Entries(path), path) : List.of(path);
  }

  /** Often an expression computed from the given one, if that is optional, a list or entries. */
  Expr around(Expr expr, Scope scope) {
    Type type = expr.type();
    if (type instanceof OptionalType && dice.percent(50)) {
      Type wanted = dice.percent(25) ? type : type.element();
      return literal(type.element())
          .or(() -> expressions.ofType(wanted, scope, 0))
          .<Expr>map(other -> new Expr.Coalesce(expr, other))
          .orElse(expr);
    } else if (type instanceof Type.ListType list && dice.percent(50)) {
      Expr.Name item = expressions.fresh(list.item());
      Scope inner = Scope.of(item);
      return new Expr.ListMap(
          item.name(),
          expr,
          dice.percent(25)
              ? expressions.condition(scope.with(item), 0)
              : around(expressions.any(inner, 0), scope));
    } else if (expr instanceof Expr.Entries e && dice.percent(50)) {
      Expr.Name entry = expressions.fresh(type.element());
      Expr test = dice.percent(60) ? Expr.Truth.TRUE : expressions.condition(Scope.of(entry), 0);
      List<Expr.Qualifier> kept =
          List.of(new Expr.Generator(entry.name(), e), new Expr.Filter(test));
      return new Expr.Collect(new Expr.Comprehension(entry, kept), (Keyed) e.collection().type());
    }
    return expr;
  }

  /** At times a null or a time, which takes its type from what it stands beside. */
  Optional<Expr> literal(Type type) {
    if (type.isTime() && dice.percent(50)) {
      return Optional.of(new Expr.Literal(Value.Int.of(dice.between(0, 3)), type));
    }
    return type instanceof OptionalType && dice.percent(50)
        ? Optional.of(new Expr.Null(type))
        : Optional.empty();
  }

  /** Any other condition could ask for an optional value again, without end. */
  private Expr test(Scope scope) {
    Expr left = dice.pickLate(scope.paths());
    return new Expr.Comparison(
        Expr.Relation.EQUAL, left, dice.pick(scope.where(left.type()::equals)));
  }

  /** An optional value or a list, if this try finds one. */
  Optional<Expr> ofType(Type type, Scope scope) {
    if (type instanceof OptionalType && !(type.element() instanceof OptionalType)) {
      return expressions
          .ofType(type.element(), scope, 0)
          .map(value -> new Expr.If(test(scope), Widening.some(value), new Expr.Null(type)));
    } else if (type instanceof Type.ListType list) {
      return expressions
          .ofType(list.item(), scope, 0)
          .map(
              item ->
                  new Expr.ListOf(
                      dice.percent(50)
                          ? List.of(item)
                          : List.of(item, expressions.like(item, scope, 0)),
                      type));
    }
    return Optional.empty();
  }
}
