package beth.sql.print;

import beth.sql.Binding;
import beth.sql.Column;
import beth.sql.Scalar;
import beth.sql.SortKey;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/** One {@code SELECT}, or a chain of set operations, whose clauses are filled in turn. */
final class SelectBlock {
  /** The sides of the set operations. If there are any, the clauses up to DISTINCT are empty. */
  final List<SelectBlock> operands = new ArrayList<>();

  /** The words between the operands. */
  final List<String> operators = new ArrayList<>();

  final List<FromItem> from = new ArrayList<>();
  final List<Scalar> where = new ArrayList<>();

  /** The grouping sets; none if the rows are not grouped. */
  List<List<Scalar>> sets = List.of();

  final List<Scalar> having = new ArrayList<>();
  boolean windowed;

  /** The plan's columns, and their values in this block. */
  List<Binding> outputs = List.of();

  boolean distinct;
  List<SortKey> order = List.of();
  long offset;
  OptionalLong limit = OptionalLong.empty();

  boolean compound() {
    return !operands.isEmpty();
  }

  boolean grouped() {
    return !sets.isEmpty();
  }

  /** Whether only an aggregate in the select list makes this a group. */
  boolean total() {
    return sets.equals(List.of(List.of()));
  }

  boolean cuts() {
    return offset > 0 || limit.isPresent();
  }

  /** Whether the rows depend on the select list, so that it cannot be changed. */
  boolean fixed() {
    return distinct || compound();
  }

  /** Whether it only joins, filters and computes. */
  boolean simple() {
    return !fixed() && !grouped() && !windowed && !cuts();
  }

  List<Scalar> values() {
    return outputs.stream().map(Binding::value).toList();
  }

  /** Whether a column comes from this block's own {@code FROM}. */
  boolean has(Column column) {
    return from.stream().anyMatch(item -> item.columns.contains(column));
  }
}
