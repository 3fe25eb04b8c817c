package beth.undo;

import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Datum;
import beth.sql.Identifier;
import beth.sql.Plan;
import beth.sql.Scalar;
import beth.sql.SqlType;
import beth.sql.read.Fragment;
import beth.sql.read.QueryReader;
import beth.sql.read.Schema;
import beth.sql.read.SqlToken;
import beth.sql.read.SqlTokens;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What becomes of a value that is stored in a column. */
final class Assignments {
  private Assignments() {}

  static SqlType unsized(SqlType type) {
    return type.kind() == SqlType.Kind.TEXT || type.kind() == SqlType.Kind.DECIMAL
        ? type.sized(SqlType.FREE, SqlType.FREE)
        : type;
  }

  /** The type to cast to. A cast cuts a string that is too long, where storing it fails. */
  static SqlType target(SqlType column) {
    return column.kind() == SqlType.Kind.TEXT ? unsized(column) : column;
  }

  static Scalar stored(Scalar value, SqlType column) {
    if (Plans.isAbsent(value)) {
      return Plans.absent(column);
    }
    boolean asItIs =
        value.type().equals(column)
            || (column.kind() == SqlType.Kind.TEXT
                && value.type().kind() == column.kind()
                && value.type().collation().equals(column.collation()));
    return asItIs ? value : new Scalar.Cast(value, target(column), false);
  }

  /** An expression as SQL that has its column's type, unless its own is sure to do. */
  static String sql(String expression, ColumnDef column) {
    SqlTokens tokens = PgNames.tokens(expression);
    boolean untyped =
        tokens.peek(1).kind() == SqlToken.Kind.END
            && (tokens.at("null") || tokens.peek().kind() == SqlToken.Kind.STRING);
    return untyped
        ? "cast(" + expression + " as " + target(column.type()) + ")"
        : "(" + expression + ")";
  }

  /** The type that CREATE TABLE AS gives a column. */
  static SqlType declaredType(Column column) {
    SqlType type = column.type();
    return type.kind() == SqlType.Kind.DECIMAL && type.size() == SqlType.FREE
        ? unsized(type)
        : type;
  }

  /** The values among which a string is chosen, where its own type does not bound it. */
  private static List<Scalar> choices(Scalar value) {
    if (value.type().kind() != SqlType.Kind.TEXT || value.type().size() != SqlType.FREE) {
      return List.of();
    } else if (value instanceof Scalar.Case choice) {
      return Stream.concat(
              choice.branches().stream().map(Scalar.When::result), Stream.of(choice.otherwise()))
          .toList();
    } else if (value instanceof Scalar.Subquery query && query.plan() instanceof Plan.Project row) {
      return row.scalars();
    }
    boolean passes =
        value instanceof Scalar.Call call
            ? call.routine().is("coalesce") || call.routine().is("nullif")
            : value instanceof Scalar.Cast cast
                && cast.operand().type().kind() == SqlType.Kind.TEXT;
    return passes ? value.operands() : List.of();
  }

  /** Whether a string may be too long for a column. */
  static boolean mayBeCut(Scalar value, SqlType column) {
    if (!column.isString() || column.size() == SqlType.FREE) {
      return false;
    } else if (value instanceof Scalar.Literal literal) {
      return literal.value() instanceof Datum.Text text && text.value().length() > column.size();
    }
    List<Scalar> choices = choices(value);
    if (!choices.isEmpty()) {
      return choices.stream().anyMatch(choice -> mayBeCut(choice, column));
    }
    SqlType type = value.type();
    return !type.isString() || type.size() == SqlType.FREE || type.size() > column.size();
  }

  /** Whether storing a value may silently cut spaces from its end. */
  static boolean losesSpaces(Scalar value, SqlType column) {
    if (!mayBeCut(value, column)) {
      return false;
    } else if (!choices(value).isEmpty()) {
      return choices(value).stream().anyMatch(choice -> losesSpaces(choice, column));
    } else if (value instanceof Scalar.Call call && call.routine().is("||")) {
      return Laws.word(call.operands().get(1)).filter(end -> end.matches("(?s).*[^ ]")).isEmpty();
    }
    SqlType from = value instanceof Scalar.Cast cast ? cast.operand().type() : value.type();
    return (value.type().isString() && value.type().size() != SqlType.FREE)
        || switch (from.kind()) {
          case TEXT, INCOMPARABLE, UNKNOWN -> true;
          case OTHER -> !from.name().matches("uuid|jsonb");
          case ENUM -> from.labels().stream().anyMatch(label -> label.endsWith(" "));
          case BOOLEAN,
              INTEGER,
              DECIMAL,
              FLOAT,
              CHAR,
              DATE,
              TIME,
              TIMESTAMP,
              TIMESTAMPTZ,
              INTERVAL ->
              false;
        };
  }

  /** What must not be false of a value for it to be stored, as far as that is a condition. */
  static Scalar fits(Scalar value, SqlType column, Schema schema) {
    if (mayBeCut(value, column)) {
      return of("length(x) <= " + column.size(), schema, value);
    } else if (value instanceof Scalar.Cast cast && cast.operand().type().isExactNumber()) {
      SqlType from = cast.operand().type();
      boolean narrows = from.kind() != column.kind() || from.size() > column.size();
      if (column.kind() == SqlType.Kind.INTEGER && narrows) {
        BigInteger bound = BigInteger.TWO.pow(column.size() - 1);
        String range =
            "x between %s and %s".formatted(bound.negate(), bound.subtract(BigInteger.ONE));
        return from.kind() == column.kind()
            ? of(range, schema, cast.operand())
            : Scalar.Literal.TRUE;
      }
    } else if (value instanceof Scalar.Cast cast && column.kind() == SqlType.Kind.ENUM) {
      Scalar word = cast.operand();
      return word.type().kind() != SqlType.Kind.TEXT
          ? Scalar.Literal.TRUE
          : Algebra.or(
              column.labels().stream()
                  .map(label -> Plans.equal(word, Plans.text(label, SqlType.TEXT)))
                  .toList());
    }
    return Scalar.Literal.TRUE;
  }

  /** What an expression says of {@code x}, and perhaps of {@code y}. */
  static Scalar of(String sql, Schema schema, Scalar... values) {
    List<Column> holes = new ArrayList<>();
    for (Scalar value : values) {
      holes.add(new Column(Identifier.of(holes.isEmpty() ? "x" : "y"), value.type(), true));
    }
    return Algebra.substitute(
        QueryReader.scalar(Fragment.of("an expression", sql), schema, holes, SqlType.UNKNOWN),
        Plans.zip(holes, List.of(values)));
  }
}
