package beth.sql.print;

import beth.sql.Algebra;
import beth.sql.Catalog;
import beth.sql.Column;
import beth.sql.Constraint;
import beth.sql.Datum;
import beth.sql.Identifier;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * SQL text for the algebra, without a closing semicolon. Each method throws {@link UnsupportedSql}
 * if the text needs a value that was not read, or a construct that the dialect lacks.
 */
public final class SqlPrinter {
  private SqlPrinter() {}

  public static String query(Plan plan, Catalog catalog) {
    Referents referents = new Referents();
    SelectBlock block = plan.accept(new BlockBuilder(referents, Map.of()));
    // DuckDB may take a qualifier for a column that holds a struct.
    Set<String> names = new HashSet<>();
    Algebra.scanned(plan).forEach(relation -> names.add(relation.name().folded()));
    Algebra.walk(
        plan, node -> node.columns().forEach(c -> names.add(c.name().folded())), unused -> {});
    return new SelectWriter(catalog.dialect(), referents, names).statement(block);
  }

  /** The columns that it reads from outside are written by their bare names. */
  public static String scalar(Scalar scalar, SqlDialect dialect) {
    Referents referents = new Referents();
    Scalar resolved = new BlockBuilder(referents, Map.of()).resolve(scalar);
    return new SelectWriter(dialect, referents, Set.of()).expression(resolved);
  }

  /**
   * An expression of a statement that changes rows.
   *
   * @param outer the table of each column that is read from outside and must be qualified
   */
  public static String scalar(Scalar scalar, SqlDialect dialect, Map<Column, Relation> outer) {
    Referents referents = new Referents();
    Scalar resolved = new BlockBuilder(referents, Map.of()).resolve(scalar);
    return new SelectWriter(dialect, referents, Set.of()).within(outer).expression(resolved);
  }

  /** A value as an {@code INSERT} gives it to a column of this type. */
  public static String literal(Datum value, SqlType type, SqlDialect dialect) {
    return new LiteralWriter(dialect).plain(new Scalar.Literal(value, type)).text();
  }

  public static String name(Identifier name, SqlDialect dialect) {
    return Quoting.name(name, dialect);
  }

  public static String name(Relation relation, SqlDialect dialect) {
    return relation.path().stream().map(p -> name(p, dialect)).collect(Collectors.joining("."));
  }

  /** The statement that adds a constraint: {@code ALTER TABLE}, or else a unique index. */
  public static String constraint(Constraint constraint, SqlDialect dialect) {
    String alter = "alter table " + name(constraint.relation(), dialect);
    if (constraint instanceof Constraint.NotNull notNull) {
      String column = name(notNull.column().name(), dialect);
      return dialect == SqlDialect.MYSQL
          ? alter + " add check (" + column + " is not null)"
          : alter + " alter column " + column + " set not null";
    } else if (constraint instanceof Constraint.ForeignKey key) {
      return (alter + " add foreign key " + names(key.columns(), dialect))
          + (" references " + name(key.parent(), dialect) + " " + names(key.referenced(), dialect));
    } else if (constraint instanceof Constraint.Check check) {
      return alter + " add check (" + scalar(check.condition(), dialect) + ")";
    }
    Constraint.Unique unique = (Constraint.Unique) constraint;
    String nulls = unique.nullsDistinct() ? "" : " nulls not distinct";
    return unique
        .columns()
        .filter(unused -> unique.relation().kind() == Relation.Kind.TABLE)
        .map(columns -> alter + " add unique" + nulls + " " + names(columns, dialect))
        .orElseGet(() -> index(unique, nulls, dialect));
  }

  private static String index(Constraint.Unique unique, String nulls, SqlDialect dialect) {
    Relation relation = unique.relation();
    String keys =
        unique.keys().stream()
            .map(k -> k instanceof Scalar.Ref ? scalar(k, dialect) : "(" + scalar(k, dialect) + ")")
            .collect(Collectors.joining(", ", " (", ")"));
    return ("create unique index "
            + name(Identifier.of(relation.name().folded() + "_key"), dialect))
        + (" on " + name(relation, dialect) + keys + nulls)
        + (unique.where().equals(Scalar.Literal.TRUE)
            ? ""
            : " where " + scalar(unique.where(), dialect));
  }

  private static String names(List<Column> columns, SqlDialect dialect) {
    return columns.stream()
        .map(column -> name(column.name(), dialect))
        .collect(Collectors.joining(", ", "(", ")"));
  }
}
