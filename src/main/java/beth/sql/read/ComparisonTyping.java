package beth.sql.read;

import beth.sql.Algebra;
import beth.sql.Datum;
import beth.sql.Scalar;
import beth.sql.Scalar.Comparator;
import beth.sql.Scalar.Literal;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.SqlType.Kind;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Comparisons of values and of rows, with the casts that the engine makes for them. */
record ComparisonTyping(Conversions conversions) {
  /** Rejects a type that cannot be compared, sorted or grouped. */
  static void requireEquality(SqlType type, String what) {
    if (type.kind() == Kind.INCOMPARABLE) {
      throw type.name().matches("(json|jsonpath|xml)(\\[])?") || !what.equals("a comparison")
          ? TypingFailure.invalid(what + " needs equality, which type " + type + " does not have")
          : TypingFailure.unsupported("a comparison of type " + type);
    }
  }

  Scalar.Comparison compare(Comparator comparator, Scalar left, Scalar right) {
    requireEquality(left.type(), "a comparison");
    requireEquality(right.type(), "a comparison");
    requireNoAffinity(left, right);
    requireNoAffinity(right, left);
    List<Scalar> written = List.of(truth(left, right), truth(right, left));
    // A literal's type is not printed, so the cast opposite it is what decides the comparison's.
    boolean decisive =
        written.stream().anyMatch(side -> side instanceof Literal && !side.type().isExactNumber())
            && written.stream()
                .anyMatch(
                    side ->
                        side instanceof Scalar.Cast cast
                            && !(cast.operand() instanceof Literal)
                            && cast.type().kind() != cast.operand().type().kind());
    List<SqlType> places = places(written);
    List<Scalar> sides =
        decisive
            ? List.of(
                conversions.coerce(written.get(0), places.get(0)),
                conversions.coerce(written.get(1), places.get(1)))
            : conversions.convert(written, this::places);
    boolean ordered =
        !comparator.nullSafe()
            && comparator != Comparator.EQUAL
            && comparator != Comparator.NOT_EQUAL;
    if (ordered && places.get(0).kind() == Kind.ENUM && !conversions.dialect().meansPostgres()) {
      throw TypingFailure.unsupported("the order of an enum");
    }
    return new Scalar.Comparison(comparator, plain(sides.get(0)), plain(sides.get(1)));
  }

  /**
   * Opposite one of its dates, SQLite takes a string of digits for a number, below every string.
   */
  private void requireNoAffinity(Scalar date, Scalar other) {
    if (TypeNames.isNumericText(conversions.dialect(), date.type())
        && !(date instanceof Literal)
        && other instanceof Literal literal
        && literal.value() instanceof Datum.Text text
        && text.value().strip().matches("[+-]?[\\d.]+([eE][+-]?\\d+)?")) {
      throw TypingFailure.unsupported(
          "comparing a " + date.type() + " with '" + text.value() + "', which counts as a number,");
    }
  }

  /** Where 0 and 1 are the truth values, such a literal in the type of what it stands opposite. */
  private Scalar truth(Scalar value, Scalar other) {
    if (conversions.dialect().meansPostgres()) {
      return value;
    } else if (other.type().kind() != Kind.BOOLEAN) {
      boolean numeric =
          other.type().isExactNumber()
              && !(other instanceof Literal)
              && (value.equals(Scalar.Literal.TRUE) || value.equals(Scalar.Literal.FALSE));
      return numeric ? Literal.of(value.equals(Scalar.Literal.TRUE) ? 1 : 0) : value;
    }
    return value.equals(Literal.of(1))
        ? Scalar.Literal.TRUE
        : value.equals(Literal.of(0)) ? Scalar.Literal.FALSE : value;
  }

  /** An exact number without what a comparison ignores: a wider type. */
  private Scalar plain(Scalar side) {
    if (!side.type().isExactNumber()) {
      return side;
    } else if (side instanceof Scalar.Cast cast
        && conversions.isWidening(cast)
        && cast.operand().type().isExactNumber()) {
      return plain(cast.operand());
    } else if (side instanceof Literal literal && literal.value() instanceof Datum.Exact exact) {
      BigDecimal value = exact.value();
      return value.scale() == 0 && value.toBigInteger().bitLength() < 64
          ? Literals.integer(value)
          : side;
    }
    return side;
  }

  /** The type in which each side is compared. */
  private List<SqlType> places(List<Scalar> sides) {
    SqlDialect dialect = conversions.dialect();
    SqlType left = Conversions.unsized(sides.get(0).type());
    SqlType right = Conversions.unsized(sides.get(1).type());
    if (left.isExactNumber() && right.isExactNumber()) {
      return List.of(left, right);
    }
    SqlType common = conversions.common("a comparison", sides);
    List<String> codes = List.of(Conversions.code(left), Conversions.code(right));
    if (common.kind() == Kind.FLOAT && dialect != SqlDialect.DUCKDB && !codes.contains("unknown")) {
      // A real is not compared in its own precision with any other number.
      SqlType wide = Conversions.named(dialect, "float8");
      return List.of(
          left.kind() == Kind.FLOAT ? left : wide, right.kind() == Kind.FLOAT ? right : wide);
    } else if (common.isString()) {
      boolean padded = codes.contains("bpchar") && !codes.contains("text");
      common = (padded ? TypeNames.BPCHAR : TypeNames.text(dialect)).collated(common.collation());
    }
    return List.of(common, common);
  }

  /** Rows of one value or more. Their order is that of a dictionary. */
  Scalar compare(Comparator comparator, List<Scalar> left, List<Scalar> right) {
    if (left.size() != right.size()) {
      throw TypingFailure.invalid(
          "the sides of this comparison have " + left.size() + " and " + right.size() + " columns");
    }
    if (conversions.dialect() == SqlDialect.DUCKDB
        && left.size() > 1
        && !comparator.nullSafe()
        && (left.stream().anyMatch(Scalar::nullable)
            || right.stream().anyMatch(Scalar::nullable))) {
      // DuckDB compares rows as structures, by rules for NULL that differ between its operators.
      throw TypingFailure.unsupported("a comparison of rows that may hold NULL");
    }
    List<Scalar> parts = new ArrayList<>();
    for (int i = 0; i < left.size(); i++) {
      parts.add(compare(comparator, left.get(i), right.get(i)));
    }
    if (comparator == Comparator.EQUAL || comparator == Comparator.NOT_DISTINCT) {
      return Algebra.and(parts);
    } else if (comparator == Comparator.NOT_EQUAL || comparator == Comparator.DISTINCT) {
      return Algebra.or(parts);
    } else if (parts.size() > 1
        && (conversions.dialect() == SqlDialect.DUCKDB || parts.size() > 32)) {
      throw TypingFailure.unsupported("the order of these rows");
    }
    Comparator strict =
        comparator == Comparator.LESS || comparator == Comparator.AT_MOST
            ? Comparator.LESS
            : Comparator.GREATER;
    Scalar rest = parts.get(parts.size() - 1);
    for (int i = parts.size() - 2; i >= 0; i--) {
      Scalar tied =
          Algebra.and(List.of(compare(Comparator.EQUAL, left.get(i), right.get(i)), rest));
      rest = Algebra.or(List.of(compare(strict, left.get(i), right.get(i)), tied));
    }
    return rest;
  }

  /**
   * The items of an IN list as they are compared. PostgreSQL first gives the constants the type
   * that they have in common with the left side, if there are several: against a real, they are
   * rounded.
   */
  List<Scalar> listed(Scalar left, List<Scalar> items, Predicate<Scalar> constant) {
    List<Scalar> all = new ArrayList<>(List.of(left));
    items.stream().filter(constant).forEach(all::add);
    if (all.size() < 3
        || !conversions.dialect().meansPostgres()
        || all.stream().allMatch(item -> item.type().isExactNumber())) {
      return items;
    }
    SqlType common;
    try {
      common = conversions.common("IN", all);
    } catch (TypingFailure e) {
      return items;
    }
    return items.stream()
        .map(item -> constant.test(item) ? conversions.coerce(item, common) : item)
        .toList();
  }
}
