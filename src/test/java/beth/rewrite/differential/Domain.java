package beth.rewrite.differential;

import java.util.List;

/** The generator's types, each with the few values that both its rows and its literals take. */
enum Domain {
  INTEGER("1", "2", "3", "0", "9", "10", "-1"),
  DECIMAL("1", "1.5", "2", "2.25", "9", "9.4", "9.99", "10", "1.00", "-0.5"),
  FLOAT("1", "1.5", "2", "0", "-0.0", "0.1", "9.5"),
  TEXT("a", "b", "A", "B", "a ", "", "o'k", "ab"),
  CHAR("a", "b", "A", "a ", "ab"),
  CASELESS("a", "A", "b", "B"),
  DATE("2023-12-31", "2024-01-01", "2024-01-15", "2024-01-31", "2024-02-01", "2024-04-01"),
  TIMESTAMP(
      "2023-12-31 23:59:59",
      "2024-01-01 00:00:00",
      "2024-01-01 09:30:00",
      "2024-01-31 12:00:00",
      "2024-02-01 00:00:00",
      "2024-04-01 09:00:00"),
  BOOLEAN("true", "false");

  final List<String> values;

  Domain(String... values) {
    this.values = List.of(values);
  }

  boolean isNumber() {
    return this == INTEGER || this == DECIMAL || this == FLOAT;
  }

  boolean isString() {
    return this == TEXT || this == CHAR || this == CASELESS;
  }

  boolean isTime() {
    return this == DATE || this == TIMESTAMP;
  }

  /** Whether SQL compares the two without a cast. */
  boolean meets(Domain other) {
    return this == other
        || (isNumber() && other.isNumber())
        || (isString() && other.isString())
        || (isTime() && other.isTime());
  }

  /** The type of a result that may come from either. */
  Domain with(Domain other) {
    return compareTo(other) > 0 ? this : other;
  }

  static String quoted(String value) {
    return value == null ? "null" : "'" + value.replace("'", "''") + "'";
  }
}
