package beth.lab;

import beth.sql.Catalog;
import beth.sql.Column;
import beth.sql.Constraint;
import beth.sql.Relation;
import beth.sql.SqlType;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.RelReferentialConstraint;
import org.apache.calcite.rel.RelReferentialConstraintImpl;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.Statistic;
import org.apache.calcite.schema.Statistics;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.mapping.IntPair;

/** A table or a stored view as Calcite sees it: a row type, a size, keys and foreign keys. */
final class CalciteTable extends AbstractTable implements ScannableTable {
  private final RelDataType type;
  private final Statistic statistic;

  CalciteTable(RelDataType type, Statistic statistic) {
    this.type = type;
    this.statistic = statistic;
  }

  static CalciteTable of(Relation table, Catalog catalog, double rows, RelDataTypeFactory types) {
    RelDataTypeFactory.Builder row = types.builder();
    for (Column column : table.columns()) {
      row.add(column.name().folded(), type(column.type(), types))
          .nullable(!catalog.notNull(table, column));
    }
    List<ImmutableBitSet> keys =
        catalog.constraints(table, Constraint.Unique.class).stream()
            .flatMap(unique -> unique.columns().stream())
            .map(columns -> ImmutableBitSet.of(positions(table, columns)))
            .toList();
    List<RelReferentialConstraint> references = new ArrayList<>();
    for (Constraint.ForeignKey key : catalog.constraints(table, Constraint.ForeignKey.class)) {
      references.add(
          RelReferentialConstraintImpl.of(
              List.of(table.toString()),
              List.of(key.parent().toString()),
              IntPair.zip(
                  positions(table, key.columns()), positions(key.parent(), key.referenced()))));
    }
    return new CalciteTable(row.build(), Statistics.of(rows, keys, references, List.of()));
  }

  private static List<Integer> positions(Relation table, List<Column> columns) {
    return columns.stream().map(table.columns()::indexOf).toList();
  }

  private static RelDataType type(SqlType type, RelDataTypeFactory types) {
    return switch (type.kind()) {
      case INTEGER ->
          types.createSqlType(type.size() > 32 ? SqlTypeName.BIGINT : SqlTypeName.INTEGER);
      case DECIMAL ->
          type.size() == SqlType.FREE
              ? types.createSqlType(SqlTypeName.DECIMAL, 19, 6)
              : types.createSqlType(SqlTypeName.DECIMAL, type.size(), type.scale());
      case FLOAT -> types.createSqlType(SqlTypeName.DOUBLE);
      case TEXT, CHAR -> types.createSqlType(SqlTypeName.VARCHAR);
      case BOOLEAN, DATE, TIME, TIMESTAMP ->
          types.createSqlType(SqlTypeName.valueOf(type.kind().name()));
      default -> types.createSqlType(SqlTypeName.ANY);
    };
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory types) {
    return type;
  }

  @Override
  public Statistic getStatistic() {
    return statistic;
  }

  /** Nothing is run, but Calcite plans only for a table that it could scan. */
  @Override
  public Enumerable<Object[]> scan(DataContext context) {
    return Linq4j.emptyEnumerable();
  }
}
