package beth.sql.eval;

import beth.sql.Datum;
import beth.sql.Scalar;
import beth.sql.SortKey;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Equality and order under SQL's meaning, as far as they are certain. */
final class DatumOrder {
  private static final Pattern USUAL_COLLATION =
      Pattern.compile(
          "(?i)|default|nocase|unicode|(en|und)([-_].*)?|(utf8(mb.)?|latin1)_(general|unicode|0900|swedish|uca1400).*");
  private static final Pattern INCREASING =
      Pattern.compile(
          "(ln|log|log10|log2|exp|sqrt|cbrt|degrees|radians|atan)\\((numeric|double|double precision)\\)");
  private static final Pattern PLAIN = Pattern.compile("[ -~]*");
  private static final Pattern IGNORABLE = Pattern.compile("[^a-z0-9]|(?<![0-9])0+");

  private final Semantics semantics;

  /** What is known of two values that are not NULL. */
  private enum Outcome {
    LESS,
    EQUAL,
    GREATER,
    UNEQUAL,
    UNKNOWN;

    static Outcome of(int sign) {
      return sign < 0 ? LESS : sign > 0 ? GREATER : EQUAL;
    }
  }

  DatumOrder(Semantics semantics) {
    this.semantics = semantics;
  }

  Datum compare(Scalar.Comparator comparator, Datum left, Datum right, SqlType type) {
    if (left.isNull() || right.isNull()) {
      if (!comparator.nullSafe()) {
        return Datum.Null.VALUE;
      }
      Datum both = semantics.isNull(left.isNull() ? right : left);
      return comparator == Scalar.Comparator.NOT_DISTINCT ? both : semantics.not(both);
    }
    boolean nullable = mayBeNull(left) || mayBeNull(right);
    Outcome outcome =
        nullable && !comparator.nullSafe() ? Outcome.UNKNOWN : relate(left, right, type);
    boolean ordering =
        switch (comparator) {
          case EQUAL, NOT_EQUAL, NOT_DISTINCT, DISTINCT -> false;
          case LESS, AT_MOST, GREATER, AT_LEAST -> true;
        };
    if (outcome == Outcome.UNKNOWN || (outcome == Outcome.UNEQUAL && ordering)) {
      String name = "a comparison of " + type + " " + type.collation().name() + comparator;
      return semantics.symbol(
          name, List.of(left, right), SqlType.BOOLEAN, nullable && !comparator.nullSafe());
    }
    return SqlValues.truth(
        switch (comparator) {
          case EQUAL, NOT_DISTINCT -> outcome == Outcome.EQUAL;
          case NOT_EQUAL, DISTINCT -> outcome != Outcome.EQUAL;
          case LESS -> outcome == Outcome.LESS;
          case AT_MOST -> outcome != Outcome.GREATER;
          case GREATER -> outcome == Outcome.GREATER;
          case AT_LEAST -> outcome != Outcome.LESS;
        });
  }

  private static boolean mayBeNull(Datum value) {
    return value instanceof Datum.Symbolic symbol && symbol.nullable();
  }

  /** Whether two rows fall into one group. */
  boolean same(List<Datum> left, List<Datum> right, List<SqlType> types) {
    return Semantics.holds(notDistinct(left, right, types));
  }

  Datum notDistinct(List<Datum> left, List<Datum> right, List<SqlType> types) {
    Datum all = Datum.Bool.TRUE;
    for (int i = 0; i < types.size() && !all.equals(Datum.Bool.FALSE); i++) {
      Datum cell = compare(Scalar.Comparator.NOT_DISTINCT, left.get(i), right.get(i), types.get(i));
      all = semantics.junction(true, all, cell);
    }
    return all;
  }

  /** The order of two values that are not NULL. */
  int order(Datum left, Datum right, SqlType type) {
    if (Semantics.holds(compare(Scalar.Comparator.NOT_DISTINCT, left, right, type))) {
      return 0;
    }
    return Semantics.holds(compare(Scalar.Comparator.LESS, left, right, type)) ? -1 : 1;
  }

  /** The order of two rows, given the values of their sort keys. */
  int order(List<Datum> left, List<Datum> right, List<SortKey> keys) {
    for (int i = 0; i < keys.size(); i++) {
      SortKey key = keys.get(i);
      boolean leftNull = Semantics.holds(semantics.isNull(left.get(i)));
      boolean rightNull = Semantics.holds(semantics.isNull(right.get(i)));
      if (leftNull != rightNull) {
        return leftNull == key.nullsFirst() ? -1 : 1;
      }
      int sign = leftNull ? 0 : order(left.get(i), right.get(i), key.value().type());
      if (sign != 0) {
        return key.descending() ? -sign : sign;
      }
    }
    return 0;
  }

  /** Which of two equal values the engine shows. */
  Datum either(Datum left, Datum right) {
    return left.equals(right)
        ? left
        : semantics.arbitrary("the engine may show either of two equal values", left);
  }

  /** The least of some values that are not NULL, or the greatest. */
  Datum extreme(List<Datum> values, SqlType type, boolean least) {
    Datum best = Datum.Null.VALUE;
    Datum shown = best;
    for (Datum value : values) {
      int sign = best.isNull() ? -1 : order(value, best, type) * (least ? 1 : -1);
      if (sign < 0) {
        best = value;
        shown = value;
      } else if (sign == 0) {
        shown = either(shown, value);
      }
    }
    return shown;
  }

  private Outcome relate(Datum left, Datum right, SqlType type) {
    if (left instanceof Datum.Exact a && right instanceof Datum.Exact b) {
      return Outcome.of(a.value().compareTo(b.value()));
    } else if (left.equals(right) && !Semantics.isArbitrary(left)) {
      return Outcome.EQUAL;
    } else if (left instanceof Datum.Text a && right instanceof Datum.Text b) {
      return texts(a.value(), b.value(), type);
    } else if (left instanceof Datum.Bool a && right instanceof Datum.Bool b) {
      return Outcome.of(Boolean.compare(a.value(), b.value()));
    } else if (left instanceof Datum.Real a && right instanceof Datum.Real b) {
      // Adding zero makes -0.0 equal to 0.0. NaN equals itself and exceeds all else, as here.
      return Outcome.of(Double.compare(a.value() + 0.0, b.value() + 0.0));
    } else if (left instanceof Datum.Interval a && right instanceof Datum.Interval b) {
      return Outcome.of(TimeArithmetic.length(a).compareTo(TimeArithmetic.length(b)));
    } else if (left instanceof Datum.Symbolic a
        && right instanceof Datum.Symbolic b
        && a.function().equals(b.function())
        && !a.nullable()
        && !b.nullable()
        && INCREASING.matcher(a.function()).matches()
        && Stream.of(a, b)
            .allMatch(call -> NumberFunctions.isModerate(call.arguments().get(0), 100))) {
      // The last digits are the library's own, but they cannot bridge such a gap.
      double gap = SqlValues.real(a.arguments().get(0)) - SqlValues.real(b.arguments().get(0));
      return Math.abs(gap) < 0.01 ? Outcome.UNKNOWN : Outcome.of((int) Math.signum(gap));
    }
    return Outcome.UNKNOWN;
  }

  private Outcome texts(String left, String right, SqlType type) {
    if (type.kind() == SqlType.Kind.ENUM) {
      int a = type.labels().indexOf(left);
      int b = type.labels().indexOf(right);
      if (a < 0 || b < 0) {
        return Outcome.UNKNOWN;
      }
      // MySQL sorts an enum by position, but compares it by label.
      boolean agree = (a < b) == (strings(left, right, SqlType.TEXT) == Outcome.LESS);
      return agree || semantics.dialect() != SqlDialect.MYSQL ? Outcome.of(a - b) : Outcome.UNEQUAL;
    } else if (SqlValues.asString(type).isString()) {
      return strings(left, right, SqlValues.asString(type));
    } else if (semantics.guessing()) {
      return Outcome.of(left.compareTo(right));
    } else if (SqlValues.isCanonical(type, left) && SqlValues.isCanonical(type, right)) {
      return type.name().equals("uuid") && semantics.postgres()
          ? Outcome.of(left.compareTo(right))
          : Outcome.UNEQUAL;
    }
    return Outcome.UNKNOWN;
  }

  private Outcome strings(String first, String second, SqlType type) {
    boolean padded = type.kind() == SqlType.Kind.CHAR;
    String left = padded ? SqlValues.unpadded(first) : first;
    String right = padded ? SqlValues.unpadded(second) : second;
    SqlType.Collation collation = type.collation();
    if (left.equals(right)) {
      return Outcome.EQUAL;
    } else if (semantics.guessing() && !collation.deterministic()) {
      return Outcome.of(left.compareToIgnoreCase(right));
    } else if (semantics.guessing() || (collation.codePoints() && collation.deterministic())) {
      return Outcome.of(Arrays.compare(left.codePoints().toArray(), right.codePoints().toArray()));
    }
    boolean usual =
        semantics.mode() != Semantics.Mode.CONSTANT
            && (collation.name().isEmpty() || USUAL_COLLATION.matcher(collation.name()).matches());
    if (!collation.deterministic() && !differUnderAnyCollation(left, right)) {
      return Outcome.UNKNOWN;
    }
    return usual ? usualOrder(left, right) : Outcome.UNEQUAL;
  }

  /** A collation may ignore case, accents, punctuation and leading zeros. */
  private static boolean differUnderAnyCollation(String left, String right) {
    return PLAIN.matcher(left + right).matches() && !skeleton(left).equals(skeleton(right));
  }

  private static String skeleton(String text) {
    return IGNORABLE.matcher(text.toLowerCase(Locale.ROOT)).replaceAll("");
  }

  /** The order of different strings, where code points and the alphabet agree on it. */
  private static Outcome usualOrder(String left, String right) {
    int at = Arrays.mismatch(left.toCharArray(), right.toCharArray());
    int a = at < left.length() ? left.charAt(at) : -1;
    int b = at < right.length() ? right.charAt(at) : -1;
    int alphabet = Integer.compare(Character.toLowerCase(a), Character.toLowerCase(b));
    return endsOrIsAlphanumeric(a) && endsOrIsAlphanumeric(b) && alphabet == Integer.compare(a, b)
        ? Outcome.of(alphabet)
        : Outcome.UNEQUAL;
  }

  private static boolean endsOrIsAlphanumeric(int character) {
    return character < 0 || (character < 128 && Character.isLetterOrDigit(character));
  }
}
