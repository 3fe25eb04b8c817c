package beth.undo;

import beth.sql.SqlType;
import java.util.List;
import java.util.Set;

/**
 * Something other than a table, which is made again by the statement that made it.
 *
 * @param kind as DROP names it, or {@link #SETTING}
 * @param table the number of the table that it is on, or else 0
 * @param uses the tables and columns that the statement may have meant when it ran
 * @param labels of an enum
 */
record ObjectDef(
    int id,
    String kind,
    String name,
    int table,
    String sql,
    Set<String> uses,
    List<String> labels) {
  /** Of a table, such as row security. It is only known to be there. */
  static final String SETTING = "setting";

  static ObjectDef ofEnum(int id, String name, List<String> labels) {
    String list = String.join(", ", labels.stream().map(PgNames::string).toList());
    String sql = "create type %s as enum (%s)".formatted(name, list);
    return new ObjectDef(id, "type", name, 0, sql, Set.of(), labels);
  }

  boolean is(String... kinds) {
    return List.of(kinds).contains(kind);
  }

  /** Whether it rests on tables, rather than they on it. */
  boolean isDependent() {
    return table != 0 || is("view", "materialized view");
  }

  SqlType enumType() {
    return new SqlType(
        SqlType.Kind.ENUM, name, SqlType.FREE, SqlType.FREE, SqlType.Collation.DEFAULT, labels);
  }
}
