package beth.data.engine;

import static beth.compile.Dialect.DUCKDB;

import beth.compile.Origins;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A place inside the rows of a table.
 *
 * @param path what messages call it, such as {@code orders[].item}
 * @param origin what {@link Origins} calls it
 * @param names what SQL calls the fields on the way to it
 * @param value its value in SQL, which inside a list reads the variable of a lambda
 * @param sample an expression of the same SQL type that needs no lambda
 * @param total turns a number for the value into one for the row: the sum over all occurrences
 */
record Place(
    String path,
    String origin,
    List<String> names,
    String value,
    String sample,
    UnaryOperator<String> total,
    int depth) {
  private static final String ROW = "t";

  /** The row of the table with the alias {@code t}. */
  static Place row(String origin) {
    return new Place("", origin, List.of(), ROW, ROW, number -> number, 0);
  }

  boolean isRow() {
    return value.equals(ROW);
  }

  /** A column of the row or a field of a struct. */
  Place field(String label, String name) {
    Place inner =
        through(
            outer -> isRow() ? outer + "." + DUCKDB.identifier(name) : DUCKDB.field(outer, name));
    String longer = path.isEmpty() && !label.isEmpty() ? label : path + "." + label;
    List<String> way = Stream.concat(names.stream(), Stream.of(name)).toList();
    return new Place(
        longer, Origins.field(origin, label), way, inner.value, inner.sample, total, depth);
  }

  /** The same place, with its value changed. */
  Place through(UnaryOperator<String> step) {
    return new Place(path, origin, names, step.apply(value), step.apply(sample), total, depth);
  }

  /** The same place, where it is not null. */
  Place present() {
    UnaryOperator<String> inner =
        number -> total.apply("CASE WHEN " + value + " IS NOT NULL THEN " + number + " END");
    return new Place(path, origin, names, value, sample, inner, depth);
  }

  /** The members of a list. */
  Place member() {
    String member = "member_" + depth;
    UnaryOperator<String> inner =
        number -> total.apply("list_sum(" + DUCKDB.transform(value, member, number) + ")");
    return new Place(path + "[]", origin, names, member, sample + "[1]", inner, depth + 1);
  }

  /** How often a condition on the value holds in a row. It is null if there is no value. */
  String count(String condition) {
    return total.apply("CAST((" + condition + ") AS INTEGER)");
  }
}
