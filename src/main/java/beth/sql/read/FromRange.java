package beth.sql.read;

import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Identifier;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Scalar;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * The rows of a {@code FROM} clause or of a part of one, and the names that they bring.
 *
 * @param visible what a name without a table can refer to, in the order of {@code *}
 */
record FromRange(Plan plan, List<Member> members, List<Field> visible) {
  static final FromRange NONE = new FromRange(Plan.Values.ONE_ROW, List.of(), List.of());

  /** A column under its name. After {@code USING}, it may be computed from two. */
  record Field(Identifier name, Scalar value) {
    static List<Field> of(List<Column> columns) {
      return columns.stream().map(column -> new Field(column.name(), column.ref())).toList();
    }
  }

  /**
   * A table under its name.
   *
   * @param path empty if any name will do
   * @param table the relation, if it is one and has no alias
   * @param key the columns of its primary key, if it has one
   * @param open whether it has no rows and may have other columns, which are then NULL
   */
  record Member(
      List<Identifier> path,
      Optional<Relation> table,
      List<Field> fields,
      Supplier<List<Column>> key,
      boolean open) {
    static Member of(List<Identifier> path, List<Field> fields) {
      return new Member(path, Optional.empty(), fields, List::of, false);
    }
  }

  static FromRange ofAnyName(List<Column> columns) {
    return of(new Plan.Values(List.of(), columns), List.of());
  }

  static FromRange of(Plan plan, List<Identifier> name) {
    List<Field> fields = Field.of(plan.columns());
    return new FromRange(plan, List.of(Member.of(name, fields)), fields);
  }

  /** Whether a table or a column has this name, in any case. */
  boolean declares(Identifier name) {
    return members.stream()
        .flatMap(m -> Stream.concat(m.path().stream(), m.fields().stream().map(Field::name)))
        .anyMatch(own -> own.folded().equals(name.folded()));
  }

  /** The same names, as they are seen above an outer join that pads these rows. */
  FromRange padded() {
    Map<Column, Scalar> values = new HashMap<>();
    plan.columns().forEach(column -> values.put(column, column.orNull().ref()));
    UnaryOperator<List<Field>> pad =
        fields ->
            fields.stream()
                .map(f -> new Field(f.name(), Algebra.substitute(f.value(), values)))
                .toList();
    return new FromRange(
        plan,
        members.stream()
            .map(m -> new Member(m.path(), m.table(), pad.apply(m.fields()), m.key(), m.open()))
            .toList(),
        pad.apply(visible));
  }
}
