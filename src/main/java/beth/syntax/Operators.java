package beth.syntax;

import beth.nrc.Expr.Operator;
import beth.nrc.Expr.Relation;
import beth.nrc.Expr.SetOperator;
import java.util.List;
import java.util.Locale;

/** How operators are spelled and how tightly they bind, for the parser and the printer alike. */
final class Operators {
  /** Precedence, loosest first. */
  enum Level {
    IFF,
    IMPLIES,
    OR,
    AND,
    NOT,
    COMPARISON,
    FALLBACK,
    SUM,
    PRODUCT,
    SIGN,
    PRIMARY;

    private static final List<Level> ALL = List.of(values());

    Level tighter() {
      return ALL.get(ALL.indexOf(this) + 1);
    }

    boolean looserThan(Level other) {
      return compareTo(other) < 0;
    }
  }

  private Operators() {}

  static String spelling(Relation relation) {
    return switch (relation) {
      case EQUAL -> "=";
      case NOT_EQUAL -> "!=";
      case IN -> "in";
      case NOT_IN -> "not in";
      case SUBSET -> "subset";
      case LESS -> "<";
      case AT_MOST -> "<=";
      case GREATER -> ">";
      case AT_LEAST -> ">=";
    };
  }

  static String spelling(Operator operator) {
    return switch (operator) {
      case PLUS -> "+";
      case MINUS -> "-";
      case TIMES -> "*";
    };
  }

  static String spelling(SetOperator operator) {
    return operator.name().toLowerCase(Locale.ROOT);
  }
}
