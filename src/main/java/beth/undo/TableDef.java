package beth.undo;

import beth.sql.read.SqlTokens;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * A table as it is declared.
 *
 * @param id stays when the table is renamed
 * @param doubt why the declaration is not known, or else empty
 */
record TableDef(
    int id, String name, List<ColumnDef> columns, List<ConstraintDef> constraints, String doubt) {

  Optional<ColumnDef> find(String column) {
    return columns.stream().filter(found -> found.name().equals(column)).findFirst();
  }

  Optional<ColumnDef> find(int column) {
    return columns.stream().filter(found -> found.id() == column).findFirst();
  }

  /** The column whose name comes next. */
  ColumnDef column(SqlTokens tokens) {
    Optional<ColumnDef> found =
        tokens.peek().isName() ? find(PgNames.of(tokens.peek().name())) : Optional.empty();
    if (found.isEmpty()) {
      throw tokens.expected("a column of " + name);
    }
    tokens.next();
    return found.get();
  }

  Optional<ConstraintDef> constraint(String named) {
    return constraints.stream().filter(found -> found.name().equals(named)).findFirst();
  }

  /** The columns that are not generated from the others. */
  List<ColumnDef> stored() {
    return columns.stream().filter(ColumnDef::isStored).toList();
  }

  TableDef named(String other) {
    return new TableDef(id, other, columns, constraints, doubt);
  }

  TableDef doubted(String reason) {
    return new TableDef(id, name, columns, constraints, doubt.isEmpty() ? reason : doubt);
  }

  /** With a new column, or with one in place of that of its number. */
  TableDef with(ColumnDef column) {
    List<ColumnDef> all = new ArrayList<>(columns);
    find(column.id())
        .ifPresentOrElse(old -> all.set(all.indexOf(old), column), () -> all.add(column));
    return new TableDef(id, name, all, constraints, doubt);
  }

  TableDef with(ConstraintDef constraint) {
    List<ConstraintDef> all = new ArrayList<>(constraints);
    all.add(constraint);
    return new TableDef(id, name, columns, all, doubt);
  }

  TableDef without(ColumnDef column) {
    List<ColumnDef> rest = columns.stream().filter(other -> other.id() != column.id()).toList();
    return new TableDef(id, name, rest, constraints, doubt);
  }

  TableDef without(Predicate<ConstraintDef> gone) {
    return new TableDef(
        id, name, columns, constraints.stream().filter(gone.negate()).toList(), doubt);
  }
}
