package beth.lab;

import beth.lab.RandomExpressions.Scope;
import beth.nrc.Expr;
import beth.nrc.Expr.Operator;
import beth.nrc.Symbol;
import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import beth.nrc.Value;
import java.math.BigDecimal;
import java.util.List;

/** Random arithmetic and calls around a given atom. */
final class RandomTerms {
  static final List<Symbol> SYMBOLS =
      List.of(
          new Symbol("fa", List.of(AtomType.ATOM), AtomType.ATOM),
          new Symbol("fs", List.of(AtomType.STRING), AtomType.STRING),
          new Symbol("fi", List.of(AtomType.INT), AtomType.INT),
          new Symbol("fn", List.of(AtomType.NUMBER), AtomType.NUMBER),
          new Symbol("ga", List.of(AtomType.ATOM, AtomType.INT), AtomType.INT),
          new Symbol("gs", List.of(AtomType.NUMBER, AtomType.STRING), AtomType.STRING),
          new Symbol("gn", List.of(AtomType.NUMBER, AtomType.NUMBER), AtomType.INT));

  private final Dice dice;

  RandomTerms(Dice dice) {
    this.dice = dice;
  }

  /** Half the time an expression computed from the given one, if that is an atom. */
  Expr around(Expr atom, Scope scope) {
    if (!(atom.type() instanceof AtomType) || !atom.type().isPlain() || dice.percent(50)) {
      return atom;
    }
    Expr term =
        atom.type().isNumeric() && dice.percent(65) ? arithmetic(atom, scope) : call(atom, scope);
    return dice.percent(35) ? around(term, scope) : term;
  }

  private Expr arithmetic(Expr number, Scope scope) {
    Operator operator = dice.pick(List.of(Operator.values()));
    boolean unknown = dice.percent(operator == Operator.TIMES ? 20 : 65);
    Expr other = unknown ? number(scope) : literal(number.type());
    return dice.percent(70)
        ? new Expr.Arithmetic(operator, number, other)
        : new Expr.Arithmetic(operator, other, number);
  }

  private Expr call(Expr atom, Scope scope) {
    Symbol function =
        dice.pick(SYMBOLS.stream().filter(symbol -> takes(symbol, 0, atom.type())).toList());
    if (function.parameters().size() == 1) {
      return new Expr.Apply(function, List.of(atom));
    }
    List<Expr> others = scope.where(type -> takes(function, 1, type));
    return others.isEmpty() ? atom : new Expr.Apply(function, List.of(atom, dice.pickLate(others)));
  }

  private static boolean takes(Symbol function, int position, Type type) {
    Type parameter = function.parameters().get(position);
    return parameter == type || (parameter == AtomType.NUMBER && type == AtomType.INT);
  }

  /** An Int or a Number that is in scope, or else a literal. */
  Expr number(Scope scope) {
    List<Expr> numbers = scope.where(Type::isNumeric);
    return numbers.isEmpty() ? literal(AtomType.INT) : dice.pickLate(numbers);
  }

  /** One that is not zero, and that divides any decimal. */
  Expr literal(Type type) {
    List<String> choices =
        type == AtomType.INT ? List.of("1", "2", "-1", "2") : List.of("0.5", "2", "-2.5");
    return new Expr.Literal(Value.number(new BigDecimal(dice.pick(choices))));
  }
}
