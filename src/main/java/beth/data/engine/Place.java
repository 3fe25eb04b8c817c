package beth.data.engine;

import static beth.compile.Dialect.DUCKDB;

import java.util.function.UnaryOperator;

/**
 * A place inside the rows of a table.
 *
 * @param path what messages call it, such as {@code orders[].item}
 * @param value its value in SQL, which inside a list reads the variable of a lambda
 * @param sample an expression of the same SQL type that needs no lambda
 * @param somewhere turns a condition on the value into one on the row: that it holds at least once
 */
record Place(String path, String value, String sample, UnaryOperator<String> somewhere, int depth) {
  /** The row of the table with this alias. */
  static Place row(String alias) {
    return new Place("", alias, alias, condition -> condition, 0);
  }

  boolean isRow() {
    return path.isEmpty();
  }

  /** A column of the row or a field of a struct. */
  Place field(String label, String name) {
    UnaryOperator<String> step =
        outer -> isRow() ? outer + "." + DUCKDB.identifier(name) : DUCKDB.field(outer, name);
    String longer = isRow() && !label.isEmpty() ? label : path + "." + label;
    return new Place(longer, step.apply(value), step.apply(sample), somewhere, depth);
  }

  /** The members of a list. */
  Place member() {
    String member = "member_" + depth;
    UnaryOperator<String> inner =
        condition ->
            somewhere.apply(DUCKDB.isEmpty(DUCKDB.filter(value, member, condition), false));
    return new Place(path + "[]", member, sample + "[1]", inner, depth + 1);
  }
}
