package beth.sql.rewrite.print;

import beth.sql.rewrite.plan.Attribute;
import beth.sql.rewrite.plan.ColumnType;
import beth.sql.rewrite.plan.Identifier;
import beth.sql.rewrite.plan.Kind;
import beth.sql.rewrite.plan.Report;
import beth.sql.rewrite.print.Operand.Column;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Writes a draft as a whole statement, with the query's select list and order. */
final class Statement {
  private final Report report;
  private final List<Attribute> columns;
  private final Draft draft;
  private final List<Select> selects;
  private final boolean distinct;
  private final boolean star;

  /**
   * A writer for one draft.
   *
   * @param distinct whether the draft needs DISTINCT to return each row once
   */
  Statement(Report report, Draft draft, boolean distinct, boolean star) {
    this.report = report;
    this.columns = report.plan().columns();
    this.draft = draft;
    this.selects = draft.selects();
    this.distinct = distinct;
    this.star = star;
  }

  String text() {
    List<Block> lines = new ArrayList<>();
    if (!report.computes() && !draft.isGrouped()) {
      lines.addAll(union(columns.stream().map(Attribute::name).toList()));
    } else if (selects.size() == 1) {
      Select only = selects.get(0);
      Writer writer = Writer.of(only);
      lines.addAll(
          over(
              i -> value(only, i, writer),
              writer.clauses(only.from(), only.outer(), only.where())));
    } else {
      List<Identifier> names = distinctNames();
      lines.addAll(
          over(i -> names.get(i).sql(), List.of(Block.enclosed("from (", union(names), ") t"))));
    }
    if (!report.orderBy().isEmpty()) {
      lines.add(Block.list("order by ", report.orderBy(), ""));
    }
    return Block.lines(lines);
  }

  /** The last select list and any GROUP BY, around the clauses that give the draft's columns. */
  private List<Block> over(IntFunction<String> column, List<Block> clauses) {
    List<String> items = new ArrayList<>();
    for (Report.Output output : report.outputs()) {
      items.add(
          named(output.value().fill(c -> grouped(columns.indexOf(c), column)), output.name()));
    }
    List<Block> lines = new ArrayList<>();
    lines.add(Block.list(report.computes() ? "select distinct " : "select ", items, ""));
    lines.addAll(clauses);
    List<String> keys =
        IntStream.range(0, columns.size())
            .filter(i -> draft.isGrouped() && !draft.extrema().containsKey(i))
            .mapToObj(column)
            .toList();
    if (!keys.isEmpty()) {
      lines.add(Block.list("group by ", keys, ""));
    }
    return lines;
  }

  private String grouped(int index, IntFunction<String> column) {
    Boolean greatest = draft.extrema().get(index);
    return greatest == null
        ? column.apply(index)
        : (greatest ? "max(" : "min(") + column.apply(index) + ")";
  }

  private List<Identifier> distinctNames() {
    List<Identifier> names = new ArrayList<>();
    for (Attribute column : columns) {
      Identifier name = column.name();
      for (int n = 2; names.stream().anyMatch(name::matches); n++) {
        name = new Identifier(column.name().text() + "_" + n, column.name().quoted());
      }
      names.add(name);
    }
    return names;
  }

  private List<Block> union(List<Identifier> names) {
    List<Block> lines = new ArrayList<>();
    for (Select select : selects) {
      boolean first = lines.isEmpty();
      Writer writer = Writer.of(select);
      List<String> items = new ArrayList<>();
      for (int i = 0; i < columns.size(); i++) {
        items.add(first ? named(value(select, i, writer), names.get(i)) : value(select, i, writer));
      }
      if (!first) {
        lines.add(Block.of("union"));
      }
      List<String> list =
          isWholeView(select, names) ? List.of("*") : items.isEmpty() ? List.of("1") : items;
      lines.add(Block.list(distinct ? "select distinct " : "select ", list, ""));
      lines.addAll(writer.clauses(select.from(), select.outer(), select.where()));
    }
    return lines;
  }

  private static String named(String value, Identifier name) {
    String sql = name.sql();
    boolean column = value.equals(sql) || value.replaceFirst("^\\w+\\.", "").equals(sql);
    return column ? value : value + " as " + sql;
  }

  private boolean isWholeView(Select select, List<Identifier> names) {
    if (!star || report.computes() || select.from().size() != 1 || !select.outer().isEmpty()) {
      return false;
    }
    List<Attribute> all = select.from().get(0).relation().columns();
    return all.size() > 2
        && all.stream().map(Attribute::name).toList().equals(names)
        && select.head().stream().allMatch(Column.class::isInstance)
        && select.head().stream().map(value -> ((Column) value).attribute()).toList().equals(all);
  }

  private String value(Select select, int index, Writer writer) {
    String text = writer.value(select.head().get(index));
    return needsType(select, index) ? columns.get(index).type().cast(text) : text;
  }

  /**
   * A value that is computed with must have the query's type, since an equal integer divides
   * otherwise. And PostgreSQL types a union two SELECTs at a time, taking two NULLs for text.
   */
  private boolean needsType(Select select, int index) {
    Operand value = select.head().get(index);
    Attribute column = columns.get(index);
    ColumnType type = column.type();
    if (report.arguments().contains(column)) {
      return value instanceof Column own
          ? type.kind().isNumeric() && !own.attribute().type().equals(type)
          : value instanceof Operand.Null
              || !Set.of(Kind.TEXT, Kind.DATE, Kind.BOOLEAN).contains(type.kind());
    }
    return selects.size() > 2
        && selects.indexOf(select) == 0
        && value instanceof Operand.Null
        && selects.get(1).head().get(index) instanceof Operand.Null;
  }
}
