package beth.undo;

import beth.sql.Column;
import beth.sql.Datum;
import beth.sql.Identifier;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.SqlDialect;
import beth.sql.print.SqlPrinter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * A table, with others in which each of its rows looks up at most one, and its rows on samples.
 *
 * @param links the condition for each table after the first
 * @param row has the columns of all the tables
 */
record Scope(List<Vocabulary> tables, List<Scalar> links, Relation row, List<Example> examples) {
  /**
   * A row on one sample.
   *
   * @param branch the position of the branch that it comes from
   * @param old the row of the wanted table that it is made from, or else empty
   * @param matched whether every look-up finds a row
   */
  record Example(int sample, int branch, List<Datum> cells, List<Datum> old, boolean matched) {}

  static Relation row(List<Vocabulary> tables) {
    return Relation.table(
        List.of(Identifier.of("row")),
        tables.stream().flatMap(table -> table.columns().stream()).toList(),
        Set.of(),
        Map.of());
  }

  Scope only(Predicate<Example> wanted) {
    return new Scope(tables, links, row, examples.stream().filter(wanted).toList());
  }

  /** An expression, whose columns are qualified if there are several tables. */
  String sql(Scalar value, SchemaState state) {
    Map<Column, Relation> owners = new HashMap<>();
    for (Vocabulary table : links.isEmpty() ? List.<Vocabulary>of() : tables) {
      table.columns().forEach(column -> owners.put(column, state.relation(table.table())));
    }
    return SqlPrinter.scalar(value, SqlDialect.POSTGRES, owners);
  }
}
