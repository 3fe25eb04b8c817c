package beth.sql.rewrite.print;

import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.sql.rewrite.encode.Translation;
import beth.sql.rewrite.plan.Attribute;
import beth.sql.rewrite.plan.ColumnType;
import beth.sql.rewrite.plan.Identifier;
import beth.sql.rewrite.plan.Kind;
import beth.sql.rewrite.plan.Report;
import beth.sql.rewrite.print.Operand.Column;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;

/** Writes a synthesized program as a query that SQLite, DuckDB and PostgreSQL all run. */
public final class Rewriting {
  private final Report report;
  private final List<Attribute> columns;
  private final List<Select> selects;
  private final boolean star;

  private Rewriting(Report report, List<Select> selects, boolean star) {
    this.report = report;
    this.columns = report.plan().columns();
    this.selects = selects;
    this.star = star;
  }

  /**
   * The SQL for a program, which returns each row once and has no closing semicolon.
   *
   * @param star whether {@code *} may stand for all the columns of a view
   */
  public static String sql(Translation translation, Expr program, boolean star, Deadline deadline) {
    List<Attribute> columns = translation.report().plan().columns();
    List<Select> selects = new ArrayList<>();
    for (Select select : new Decoder(translation).selects(program, deadline)) {
      deadline.check();
      Select simple = simplified(select, columns);
      if (!simple.where().equals(Clause.FALSE) && !selects.contains(simple)) {
        selects.add(simple);
      }
    }
    if (selects.isEmpty()) {
      List<Operand> nulls = Collections.nCopies(columns.size(), new Operand.Null());
      selects.add(new Select(nulls, List.of(), List.of(), Clause.FALSE));
    }
    selects.sort(
        Comparator.comparingInt(
            select -> Collections.frequency(select.head(), new Operand.Null())));
    return new Rewriting(translation.report(), Unions.merge(selects), star).text();
  }

  private static Select simplified(Select select, List<Attribute> columns) {
    Clause where = Nullness.DECLARED.simplify(select.where());
    List<Operand> head = new ArrayList<>();
    for (int i = 0; i < columns.size(); i++) {
      Operand value = Nullness.DECLARED.given(where).simplify(select.head().get(i));
      head.add(new Equalities(where).best(value, columns.get(i)));
    }
    return select.withHead(head).withWhere(where);
  }

  private String text() {
    List<Block> lines = new ArrayList<>();
    if (!report.computes()) {
      lines.addAll(union(columns.stream().map(Attribute::name).toList()));
    } else if (selects.size() == 1) {
      Select only = selects.get(0);
      Writer writer = Writer.of(only);
      lines.add(computed(column -> argument(only, columns.indexOf(column), writer)));
      lines.addAll(writer.clauses(only.from(), only.outer(), only.where()));
    } else {
      List<Identifier> names = distinctNames();
      lines.add(computed(column -> names.get(columns.indexOf(column)).sql()));
      lines.add(Block.enclosed("from (", union(names), ") t"));
    }
    if (!report.orderBy().isEmpty()) {
      lines.add(Block.list("order by ", report.orderBy(), ""));
    }
    return Block.lines(lines);
  }

  private Block computed(Function<Attribute, String> arguments) {
    List<String> items = new ArrayList<>();
    report
        .outputs()
        .forEach(output -> items.add(named(output.value().fill(arguments), output.name())));
    return Block.list("select distinct ", items, "");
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
        String value = report.computes() ? argument(select, i, writer) : value(select, i, writer);
        items.add(first ? named(value, names.get(i)) : value);
      }
      if (!first) {
        lines.add(Block.of("union"));
      }
      List<String> list =
          isWholeView(select, names) ? List.of("*") : items.isEmpty() ? List.of("1") : items;
      lines.add(Block.list(selects.size() == 1 ? "select distinct " : "select ", list, ""));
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

  /** PostgreSQL types a union two SELECTs at a time, and takes two NULLs for text. */
  private String value(Select select, int index, Writer writer) {
    boolean needsType =
        selects.size() > 2
            && selects.indexOf(select) == 0
            && select.head().get(index) instanceof Operand.Null
            && selects.get(1).head().get(index) instanceof Operand.Null;
    String value = writer.value(select.head().get(index));
    return needsType ? columns.get(index).type().cast(value) : value;
  }

  /**
   * A value that is computed with must have the query's type: an equal integer divides otherwise.
   */
  private String argument(Select select, int index, Writer writer) {
    Operand value = select.head().get(index);
    ColumnType type = columns.get(index).type();
    String text = writer.value(value);
    if (report.shown().contains(columns.get(index))) {
      return value(select, index, writer);
    } else if (value instanceof Column column) {
      boolean numeric = type.kind() == Kind.NUMBER || type.kind() == Kind.FLOAT;
      return numeric && !column.attribute().type().equals(type) ? type.cast(text) : text;
    }
    boolean typed =
        type.kind() == Kind.TEXT || type.kind() == Kind.DATE || type.kind() == Kind.BOOLEAN;
    return typed && !(value instanceof Operand.Null) ? text : type.cast(text);
  }
}
