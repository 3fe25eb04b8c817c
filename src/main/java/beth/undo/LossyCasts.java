package beth.undo;

import beth.sql.Datum;
import beth.sql.Scalar;
import beth.sql.SqlType;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.stream.Stream;

/** Values that a cast may make the same. They guide the search for a counterexample. */
final class LossyCasts {
  private static final int LONGEST = 10_000;
  private static final long MIDNIGHT = Instant.parse("2024-01-01T00:00:00Z").toEpochMilli() * 1000;
  private static final String UUID = "00000000-0000-4000-8000-00000000000";

  private LossyCasts() {}

  static Stream<Scalar> of(Scalar.Cast cast) {
    SqlType from = cast.operand().type();
    SqlType to = cast.type();
    if (from.isString() && to.kind() == SqlType.Kind.TEXT && to.size() != SqlType.FREE) {
      int added =
          Plans.parts(cast).stream()
              .filter(part -> part instanceof Scalar.Call call && call.routine().is("||"))
              .flatMap(part -> part.operands().stream().flatMap(side -> Laws.word(side).stream()))
              .mapToInt(String::length)
              .sum();
      String full = "a".repeat(Math.max(0, Math.min(to.size() - added, LONGEST)));
      return Stream.of(full, full + " ").map(text -> Plans.text(text, SqlType.TEXT));
    } else if (from.isString()) {
      return spellings(to).map(text -> Plans.text(text, SqlType.TEXT));
    } else if (from.isExactNumber() || from.kind() == SqlType.Kind.FLOAT) {
      return numbers(from, to)
          .map(n -> from.isExactNumber() ? new Datum.Exact(n) : new Datum.Real(n.doubleValue()))
          .map(n -> new Scalar.Literal(n, from.isExactNumber() ? SqlType.NUMERIC : from));
    } else if (from.name().startsWith("timestamp") && to.size() != SqlType.FREE) {
      long step =
          (long) Math.pow(10, from.size() == SqlType.FREE ? 0 : Math.max(0, 6 - from.size()));
      return Stream.of(MIDNIGHT, MIDNIGHT + step).map(t -> new Scalar.Literal(Datum.of(t), from));
    }
    return Stream.empty();
  }

  private static Stream<String> spellings(SqlType type) {
    return switch (type.kind()) {
      case INTEGER, DECIMAL, FLOAT -> Stream.of("1", "01");
      case BOOLEAN -> Stream.of("t", "true");
      case DATE -> Stream.of("2024-01-01", " 2024-01-01");
      case TIMESTAMP -> Stream.of("2024-01-01", "2024-01-01 00:00:00");
      case CHAR -> Stream.of("a", "a ");
      case OTHER -> type.name().equals("uuid") ? Stream.of(UUID + "a", UUID + "A") : Stream.empty();
      case TEXT, TIME, TIMESTAMPTZ, INTERVAL, ENUM, INCOMPARABLE, UNKNOWN -> Stream.empty();
    };
  }

  private static Stream<BigDecimal> numbers(SqlType from, SqlType to) {
    if (from.kind() == SqlType.Kind.INTEGER) {
      BigDecimal last = BigDecimal.valueOf(2).pow(to.size() == 32 ? 24 : 53);
      return to.kind() == SqlType.Kind.FLOAT
          ? Stream.of(last, last.add(BigDecimal.ONE))
          : Stream.empty();
    } else if (to.kind() == SqlType.Kind.FLOAT) {
      return Stream.of("1", "1.00000001", "1.00000000000000001").map(BigDecimal::new);
    }
    return to.isExactNumber()
        ? Stream.of(BigDecimal.ZERO, BigDecimal.ONE.movePointLeft(Math.max(0, to.scale()) + 1))
        : Stream.empty();
  }
}
