package beth.undo;

import beth.sql.SqlType;

/**
 * A column as it is declared. A text is empty where nothing is declared.
 *
 * @param id stays when the column is renamed or retyped
 * @param typeSql as written, with any collation
 * @param fallback the default, which may be {@link #SERIAL}
 * @param sequence the one that the column owns, other than for an identity
 * @param counter the options of that sequence
 * @param identity from {@code generated} on
 * @param formula of a generated column
 */
record ColumnDef(
    int id,
    String name,
    String typeSql,
    SqlType type,
    boolean notNull,
    String fallback,
    String sequence,
    SequenceOptions counter,
    String identity,
    Template formula) {
  /** The default that is the next value of the column's own sequence. */
  static final String SERIAL = "nextval()";

  static ColumnDef of(int id, String name, String typeSql, SqlType type) {
    return new ColumnDef(
        id, name, typeSql, type, false, "", "", SequenceOptions.NONE, "", Template.NONE);
  }

  ColumnDef named(int number, String other) {
    return new ColumnDef(
        number, other, typeSql, type, notNull, fallback, sequence, counter, identity, formula);
  }

  ColumnDef typed(String sql, SqlType other) {
    return new ColumnDef(
        id, name, sql, other, notNull, fallback, sequence, counter, identity, formula);
  }

  ColumnDef required(boolean is) {
    return new ColumnDef(
        id, name, typeSql, type, is, fallback, sequence, counter, identity, formula);
  }

  ColumnDef defaulting(String value, String owned) {
    return new ColumnDef(
        id,
        name,
        typeSql,
        type,
        notNull,
        value,
        owned,
        owned.isEmpty() ? SequenceOptions.NONE : counter,
        identity,
        formula);
  }

  ColumnDef counting(SequenceOptions other) {
    return new ColumnDef(
        id, name, typeSql, type, notNull, fallback, sequence, other, identity, formula);
  }

  ColumnDef generated(String counting, Template value) {
    return new ColumnDef(
        id, name, typeSql, type, notNull, fallback, sequence, counter, counting, value);
  }

  boolean isStored() {
    return formula.isEmpty();
  }

  /** Whether its values come from a sequence of its own. */
  boolean counts() {
    return fallback.equals(SERIAL) || !identity.isEmpty();
  }

  boolean hasTypeOf(ColumnDef other) {
    return type.equals(other.type)
        && (type.kind() != SqlType.Kind.INTERVAL || typeSql.equalsIgnoreCase(other.typeSql));
  }

  /** The type with which to declare it anew, which brings a serial column's default. */
  String declaredType() {
    if (!fallback.equals(SERIAL) || type.kind() != SqlType.Kind.INTEGER) {
      return typeSql;
    }
    return type.size() == 64 ? "bigserial" : type.size() == 16 ? "smallserial" : "serial";
  }

  /** As in CREATE TABLE. */
  String sql(TableDef table) {
    return name + " " + declaredType() + options(table);
  }

  String options(TableDef table) {
    return (notNull ? " not null" : "")
        + (fallback.isEmpty() || counts() ? "" : " default " + fallback)
        + (identity.isEmpty() ? "" : " " + identity)
        + (isStored() ? "" : " generated always as (" + formula.sql(table) + ") stored");
  }
}
