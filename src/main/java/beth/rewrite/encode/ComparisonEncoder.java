package beth.rewrite.encode;

import static beth.rewrite.encode.Exprs.FALSE;
import static beth.rewrite.encode.Exprs.TRUE;
import static beth.rewrite.encode.Exprs.and;
import static beth.rewrite.encode.Exprs.atMost;
import static beth.rewrite.encode.Exprs.equal;
import static beth.rewrite.encode.Exprs.less;
import static beth.rewrite.encode.Exprs.not;
import static beth.rewrite.encode.Exprs.text;

import beth.nrc.Expr;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.sql.Scalar;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/**
 * Equality and order. Numbers and times are ordered as their keys are. Any other type is ordered by
 * an unknown one-to-one rank, which is another for each collation.
 */
final class ComparisonEncoder {
  private final Theory theory;
  private final TimeBuckets calendar;
  private final Map<SqlType.Collation, TreeSet<String>> literals = new HashMap<>();

  ComparisonEncoder(Theory theory, TimeBuckets calendar) {
    this.theory = theory;
    this.calendar = calendar;
  }

  Ternary compare(Scalar.Comparator comparator, Cell a, Cell b) {
    if (!comparable(a.type(), b.type())) {
      throw new UnsupportedSql(
          "a comparison of " + a.type() + " with " + b.type() + " is not supported");
    }
    calendar.compared(comparator, a, b);
    Expr holds =
        switch (comparator) {
          case NOT_DISTINCT -> a.same(b);
          case DISTINCT -> not(a.same(b));
          case EQUAL -> equal(a.key(), b.key());
          case NOT_EQUAL -> not(equal(a.key(), b.key()));
          case LESS -> less(rank(a), rank(b));
          case AT_MOST -> atMost(rank(a), rank(b));
          case GREATER -> less(rank(b), rank(a));
          case AT_LEAST -> atMost(rank(b), rank(a));
        };
    Expr known = comparator.nullSafe() ? TRUE : and(not(a.isNull()), not(b.isNull()));
    return new Ternary(and(known, holds), and(known, not(holds)));
  }

  /** Whether the keys of two types mean the same, and are ordered alike. */
  static boolean comparable(SqlType a, SqlType b) {
    return order(a).equals(order(b));
  }

  /** A name for the order of a type. */
  static String order(SqlType type) {
    return switch (type.kind()) {
      case INTEGER, DECIMAL -> "number";
      case TEXT, CHAR -> type.kind() + " " + type.collation();
      case ENUM, OTHER, INCOMPARABLE, UNKNOWN -> type.kind() + " " + type.name();
      case BOOLEAN, FLOAT, DATE, TIME, TIMESTAMP, TIMESTAMPTZ, INTERVAL -> type.kind().toString();
    };
  }

  private Expr rank(Cell cell) {
    SqlType type = cell.type();
    if (Theory.sort(type) != Type.AtomType.STRING) {
      return cell.key();
    }
    Expr rank = rank(type, cell.key());
    if (type.isString()
        && cell.key() instanceof Expr.Literal literal
        && literal.value() instanceof Value.Text text) {
      literals.computeIfAbsent(type.collation(), unused -> new TreeSet<>()).add(text.text());
    }
    theory.state(
        rank,
        () ->
            and(
                equal(
                    cell.key(),
                    theory.apply(
                        "unrank " + order(type),
                        "unrank",
                        Type.AtomType.STRING,
                        List.of(Cell.of(SqlType.NUMERIC, FALSE, rank)))),
                belowOtherLiterals(type, cell.key())));
    return rank;
  }

  private Expr rank(SqlType type, Expr key) {
    return theory.apply(
        "rank " + order(type), "rank", Type.AtomType.NUMBER, List.of(Cell.of(type, FALSE, key)));
  }

  private Expr belowOtherLiterals(SqlType type, Expr key) {
    List<Expr> facts = new ArrayList<>();
    if (type.isString()
        && key instanceof Expr.Literal literal
        && literal.value() instanceof Value.Text text) {
      for (String other : literals.getOrDefault(type.collation(), new TreeSet<>())) {
        if (precedes(text.text(), other, type.collation())) {
          facts.add(less(rank(type, key), rank(type, text(other))));
        }
      }
    }
    return Expr.And.of(facts);
  }

  /** The database's own collation is not known, so it is given only what the usual ones share. */
  private boolean precedes(String a, String b, SqlType.Collation collation) {
    if (Arrays.compare(a.codePoints().toArray(), b.codePoints().toArray()) >= 0) {
      return false;
    } else if (collation.codePoints()) {
      return true;
    } else if (!collation.equals(SqlType.Collation.DEFAULT)) {
      return false;
    }
    int at = Arrays.mismatch(a.toCharArray(), b.toCharArray());
    String differing = at < a.length() ? "" + a.charAt(at) + b.charAt(at) : "" + b.charAt(at);
    if (differing.matches("[a-z0-9]+|[A-Z0-9]+")) {
      theory.caveat(
          "strings are taken to sort by the English alphabet, with digits first; name a collation"
              + " to be sure");
      return true;
    }
    return false;
  }
}
