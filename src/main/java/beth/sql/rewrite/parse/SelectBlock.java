package beth.sql.rewrite.parse;

import beth.sql.rewrite.parse.Scope.Entry;
import beth.sql.rewrite.plan.Attribute;
import beth.sql.rewrite.plan.Identifier;
import beth.sql.rewrite.plan.Plan;
import beth.sql.rewrite.plan.Plan.Binding;
import beth.sql.rewrite.plan.Predicate;
import beth.sql.rewrite.plan.Report;
import beth.sql.rewrite.plan.Scalar;
import beth.sql.rewrite.plan.Template;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.sf.jsqlparser.expression.Alias;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.Function;
import net.sf.jsqlparser.expression.operators.relational.ExpressionList;
import net.sf.jsqlparser.expression.operators.relational.ParenthesedExpressionList;
import net.sf.jsqlparser.schema.Column;
import net.sf.jsqlparser.statement.select.AllColumns;
import net.sf.jsqlparser.statement.select.AllTableColumns;
import net.sf.jsqlparser.statement.select.PlainSelect;
import net.sf.jsqlparser.statement.select.SelectItem;

/** Resolves one SELECT, from its WHERE clause to its select list. */
final class SelectBlock {
  /**
   * A column of the select list, which is a column of the FROM clause if {@code *} put it there.
   */
  private record Item(Identifier name, SelectItem<?> written, Optional<Entry> entry) {}

  private final Tree tree;
  private final Queries queries;
  private final PlainSelect select;
  private final Plan filtered;
  private final Scope rows;
  private final Scope scope;
  private final Scalars scalars;
  private final List<Item> items = new ArrayList<>();
  private final List<Binding> bindings = new ArrayList<>();
  private final List<Entry> aliases = new ArrayList<>();

  SelectBlock(Tree tree, Queries queries, PlainSelect select, FromClause.Rows from, Scope outer) {
    this.tree = tree;
    this.queries = queries;
    this.select = select;
    this.rows = outer.withColumns(from.entries());
    this.filtered =
        select.getWhere() == null
            ? from.plan()
            : new Plan.Filter(
                from.plan(), new Scalars(tree, queries, rows).condition(select.getWhere()));
    select.getSelectItems().forEach(this::expand);
    this.scope = isGrouped() ? rows.grouped(grouping()) : rows;
    this.scalars = new Scalars(tree, queries, scope);
  }

  private void expand(SelectItem<?> written) {
    if (!(written.getExpression() instanceof AllColumns all)) {
      items.add(new Item(name(written), written, Optional.empty()));
      return;
    } else if (!all.toString().endsWith("*")) {
      throw tree.at(written).unsupported("* with exceptions");
    }
    Optional<Identifier> table =
        all instanceof AllTableColumns of
            ? Optional.of(tree.name(of.getTable().getName()))
            : Optional.empty();
    if (rows.all(table).isEmpty()) {
      throw tree.at(written).error("'" + tree.at(written).text() + "' names no table here");
    }
    rows.all(table)
        .forEach(entry -> items.add(new Item(entry.name(), written, Optional.of(entry))));
  }

  /** Without an alias, an expression is named by its text, as in SQLite. */
  private Identifier name(SelectItem<?> written) {
    Expression expression = written.getExpression();
    while (expression instanceof ParenthesedExpressionList<?> list && list.size() == 1) {
      expression = list.get(0);
    }
    if (written.getAlias() != null) {
      return tree.name(written.getAlias().getName());
    } else if (expression instanceof Column column) {
      Identifier name = tree.name(column.getColumnName());
      return rows.all(Optional.ofNullable(column.getTableName()).map(tree::name)).stream()
          .map(Entry::name)
          .filter(name::matches)
          .findFirst()
          .orElse(name);
    }
    return new Identifier(tree.at(written).text().replaceAll("\\p{Cntrl}", " "), true);
  }

  private boolean isGrouped() {
    return select.getGroupBy() != null
        || select.getHaving() != null
        || select.getSelectItems().stream()
            .flatMap(item -> Tree.mentions(item).stream())
            .anyMatch(node -> node.jjtGetValue() instanceof Function f && Scalars.isExtremum(f));
  }

  private Grouping grouping() {
    Grouping grouping = new Grouping(tree, filtered, rows);
    Scalars keys = new Scalars(tree, queries, rows);
    ExpressionList<?> written =
        select.getGroupBy() == null
            ? new ExpressionList<Expression>()
            : select.getGroupBy().getGroupByExpressionList();
    for (Expression key : written.stream().flatMap(SelectBlock::flattened).toList()) {
      Optional<Item> item =
          isInputColumn(key)
              ? Optional.empty()
              : queries.output(key, items.stream().map(Item::name).toList()).map(items::get);
      Expression meant = item.<Expression>map(i -> i.written().getExpression()).orElse(key);
      grouping.groupBy(
          meant, item.flatMap(Item::entry).map(Entry::value).orElseGet(() -> keys.grouped(meant)));
    }
    return grouping;
  }

  private static Stream<? extends Expression> flattened(Expression key) {
    return key instanceof ParenthesedExpressionList<?> list ? list.stream() : Stream.of(key);
  }

  private boolean isInputColumn(Expression key) {
    return key instanceof Column column
        && rows.all(Optional.empty()).stream()
            .anyMatch(entry -> entry.name().matches(tree.name(column.getColumnName())));
  }

  Plan plan() {
    items.forEach(this::output);
    return distinctIfAsked(projection());
  }

  /** As {@link #plan}, but an item that cannot be resolved is computed from what it reads. */
  Report report() {
    List<Report.Output> outputs = new ArrayList<>();
    for (Item item : items) {
      Template template;
      try {
        template = Template.of(output(item));
      } catch (Unsupported e) {
        if (item.entry().isPresent()) {
          throw e;
        }
        template = Templates.copy(tree, item.written(), end(item.written()), this::hole);
      }
      outputs.add(new Report.Output(item.name(), template));
    }
    Report report = new Report(projection(), outputs, select.getDistinct() != null, List.of());
    return report.computes() ? report : Report.of(distinctIfAsked(report.plan()));
  }

  /** The position after an item's expression. */
  private int end(SelectItem<?> written) {
    Alias alias = written.getAlias();
    return tree.last(written) + 1 - (alias == null ? 0 : alias.isUseAs() ? 2 : 1);
  }

  private Attribute hole(Expression read) {
    Scalar value = scalars.resolve(read);
    Identifier name =
        value instanceof Scalar.Read own ? own.column().name() : new Identifier("value", false);
    return bindings.stream()
        .filter(binding -> binding.value().equals(value))
        .map(Binding::column)
        .findFirst()
        .orElseGet(() -> bind(name, value));
  }

  private Attribute output(Item item) {
    Scalar value = value(item);
    aliases.add(new Entry(Optional.empty(), item.name(), value, true));
    return bind(item.name(), value);
  }

  private Attribute bind(Identifier name, Scalar value) {
    bindings.add(Binding.of(name, value));
    return bindings.get(bindings.size() - 1).column();
  }

  private Scalar value(Item item) {
    return item.entry()
        .map(entry -> scope.value(entry, tree.at(item.written())))
        .orElseGet(() -> scalars.resolve(item.written().getExpression()));
  }

  private Plan projection() {
    Optional<Predicate> having = Optional.ofNullable(select.getHaving()).map(this::having);
    Plan groups = scalars.withSubqueries(scope.grouping().map(Grouping::plan).orElse(filtered));
    Plan kept = having.isPresent() ? new Plan.Filter(groups, having.get()) : groups;
    return new Plan.Project(kept, List.copyOf(bindings));
  }

  /** As in SQLite and DuckDB, HAVING may use the names of the select list. */
  private Predicate having(Expression condition) {
    return new Scalars(tree, queries, scope.orElse(aliases)).condition(condition);
  }

  private Plan distinctIfAsked(Plan plan) {
    return select.getDistinct() == null ? plan : new Plan.Distinct(plan);
  }

  /** The position of the item that an expression repeats. */
  OptionalInt position(Expression key) {
    return IntStream.range(0, items.size()).filter(i -> repeats(key, items.get(i))).findFirst();
  }

  private boolean repeats(Expression key, Item item) {
    Expression written = item.written().getExpression();
    if (key instanceof Column && (item.entry().isPresent() || written instanceof Column)) {
      return scalars.resolve(key).equals(value(item));
    }
    return tree.spelling(key).equals(tree.spelling(written));
  }
}
