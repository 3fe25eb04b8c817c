package beth.sql;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The type of an expression, under the dialect's meaning. A domain is its base type.
 *
 * @param name how the dialect spells the type in a cast, without length, precision or scale
 * @param size the bits of an integer or a float, the digits of a decimal, the length of a string or
 *     the fractional digits of a time; else {@link #FREE}
 * @param scale the digits after the point that every value of a decimal has; else {@link #FREE}
 * @param labels the values of an enum, in order
 */
public record SqlType(
    Kind kind, String name, int size, int scale, Collation collation, List<String> labels) {
  /** No declared size or scale. */
  public static final int FREE = -1;

  public static final SqlType BOOLEAN = of(Kind.BOOLEAN, "boolean");
  public static final SqlType INTEGER = of(Kind.INTEGER, "integer").sized(32, FREE);
  public static final SqlType BIGINT = of(Kind.INTEGER, "bigint").sized(64, FREE);
  public static final SqlType NUMERIC = of(Kind.DECIMAL, "numeric");
  public static final SqlType DOUBLE = of(Kind.FLOAT, "double precision").sized(64, FREE);
  public static final SqlType TEXT = of(Kind.TEXT, "text");
  public static final SqlType DATE = of(Kind.DATE, "date");
  public static final SqlType TIMESTAMP = of(Kind.TIMESTAMP, "timestamp");
  public static final SqlType TIMESTAMPTZ = of(Kind.TIMESTAMPTZ, "timestamptz");
  public static final SqlType INTERVAL = of(Kind.INTERVAL, "interval");
  public static final SqlType UNKNOWN = of(Kind.UNKNOWN, "unknown");

  /** The families of types, each with the {@link Datum} that holds its values. */
  public enum Kind {
    /** {@link Datum.Bool}. */
    BOOLEAN,
    /** {@link Datum.Exact}. */
    INTEGER,
    /** {@link Datum.Exact}, whose scale is the one that the engine shows. */
    DECIMAL,
    /** {@link Datum.Real}. */
    FLOAT,
    /** {@link Datum.Text}. */
    TEXT,
    /** {@link Datum.Text}, with its padding, which comparisons ignore. */
    CHAR,
    /** {@link Datum.Exact}: days since 1970-01-01. */
    DATE,
    /** {@link Datum.Exact}: microseconds since midnight. */
    TIME,
    /** {@link Datum.Exact}: microseconds since 1970-01-01. */
    TIMESTAMP,
    /**
     * {@link Datum.Exact}: microseconds since 1970-01-01 in UTC. A literal without an offset
     * depends on the session, so it is a cast of a {@link #TIMESTAMP}.
     */
    TIMESTAMPTZ,
    /** {@link Datum.Interval}. */
    INTERVAL,
    /** {@link Datum.Text}: one of the labels. */
    ENUM,
    /** {@link Datum.Text}, as written. Different texts may be equal values, as for jsonb. */
    OTHER,
    /** {@link Datum.Text}, of a type such as json that has no equality, and so no DISTINCT. */
    INCOMPARABLE,
    /** The result of a function that Beth has no signature for. */
    UNKNOWN
  }

  /**
   * How strings compare.
   *
   * @param name as in a COLLATE clause; empty for the database's own, whose order is not known
   * @param deterministic whether only identical strings are equal
   * @param codePoints whether the order is known to be that of code points
   */
  public record Collation(String name, boolean deterministic, boolean codePoints) {
    /** The database's own in PostgreSQL, and what any type but a string has. */
    public static final Collation DEFAULT = new Collation("", true, false);
  }

  public SqlType {
    labels = List.copyOf(labels);
  }

  public static SqlType of(Kind kind, String name) {
    return new SqlType(kind, name, FREE, FREE, Collation.DEFAULT, List.of());
  }

  public SqlType sized(int newSize, int newScale) {
    return new SqlType(kind, name, newSize, newScale, collation, labels);
  }

  public SqlType collated(Collation other) {
    return new SqlType(kind, name, size, scale, other, labels);
  }

  public boolean isExactNumber() {
    return kind == Kind.INTEGER || kind == Kind.DECIMAL;
  }

  public boolean isString() {
    return kind == Kind.TEXT || kind == Kind.CHAR;
  }

  /** Whether no function can tell two equal values of this type apart, as it can 1.0 and 1.00. */
  public boolean equalityIsIdentity() {
    return switch (kind) {
      case BOOLEAN, INTEGER, DATE, TIME, TIMESTAMP, TIMESTAMPTZ, ENUM -> true;
      case DECIMAL -> scale != FREE;
      case TEXT -> collation.deterministic();
      case CHAR -> collation.deterministic() && size != FREE;
      case OTHER -> name.equals("uuid") || name.equals("bytea");
      case FLOAT, INTERVAL, INCOMPARABLE, UNKNOWN -> false;
    };
  }

  @Override
  public String toString() {
    boolean shown = size != FREE && kind != Kind.INTEGER && kind != Kind.FLOAT;
    return shown ? name + "(" + size + (scale == FREE ? "" : ", " + scale) + ")" : name;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof SqlType that
            && kind == that.kind
            && name.equals(that.name)
            && size == that.size
            && scale == that.scale
            && collation.equals(that.collation)
            && labels.equals(that.labels));
  }

  /** A plan's hash takes in a type at every node, so this one is kept cheap. */
  @Override
  public int hashCode() {
    return name.hashCode();
  }
}
