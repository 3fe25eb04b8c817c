package beth.sql.rewrite.parse;

import beth.nrc.Expr.SetOperator;
import beth.sql.rewrite.plan.Attribute;
import beth.sql.rewrite.plan.Identifier;
import beth.sql.rewrite.plan.Plan;
import beth.sql.rewrite.plan.Plan.Binding;
import beth.sql.rewrite.plan.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.LongValue;
import net.sf.jsqlparser.schema.Column;
import net.sf.jsqlparser.statement.select.OrderByElement;
import net.sf.jsqlparser.statement.select.ParenthesedSelect;
import net.sf.jsqlparser.statement.select.PlainSelect;
import net.sf.jsqlparser.statement.select.Select;
import net.sf.jsqlparser.statement.select.SetOperation;
import net.sf.jsqlparser.statement.select.SetOperationList;
import net.sf.jsqlparser.statement.select.WithItem;
import org.jspecify.annotations.Nullable;

/** Resolves the queries of one statement: WITH, set operations and ORDER BY. */
final class Queries {
  private final Tree tree;
  private final Declarations declarations;
  private final Clauses clauses;

  Queries(Tree tree, Declarations declarations) {
    this.tree = tree;
    this.declarations = declarations;
    this.clauses = new Clauses(tree);
  }

  /** The library has null for a list that was not written. */
  static <T> List<T> orEmpty(@Nullable List<T> list) {
    return list == null ? List.of() : list;
  }

  /** A view or a subquery. Without LIMIT, its ORDER BY means nothing. */
  Plan plan(Select select, Scope outer) {
    Scope scope = enter(select, outer);
    if (select instanceof PlainSelect plain) {
      return block(plain, scope).plan();
    } else if (select instanceof ParenthesedSelect parenthesized) {
      return plan(parenthesized.getSelect(), scope);
    }
    return combine((SetOperationList) select, scope);
  }

  /** A query whose result the user sees. */
  Report report(Select select, Scope outer) {
    if (select instanceof PlainSelect plain) {
      SelectBlock block = block(plain, enter(select, outer));
      return ordered(block.report(), select, block::position);
    }
    Report report =
        select instanceof ParenthesedSelect parenthesized
            ? report(parenthesized.getSelect(), enter(select, outer))
            : Report.of(plan(select, outer));
    return ordered(report, select, expression -> OptionalInt.empty());
  }

  private SelectBlock block(PlainSelect select, Scope scope) {
    FromClause from = new FromClause(tree, this, declarations, scope);
    return new SelectBlock(
        tree, this, select, from.resolve(select.getFromItem(), select.getJoins()), scope);
  }

  private Scope enter(Select select, Scope outer) {
    clauses.check(select);
    Scope scope = outer;
    for (WithItem<?> item : orEmpty(select.getWithItemsList())) {
      Phrase place = tree.at(item.getParenthesedStatement());
      if (item.isRecursive()) {
        throw place.unsupported("WITH RECURSIVE");
      } else if (!(item.getParenthesedStatement() instanceof Select)) {
        throw place.unsupported("changing data in WITH");
      }
      List<Identifier> names =
          orEmpty(item.getWithItemList()).stream().map(name -> tree.name(name.toString())).toList();
      Plan plan = renamed(plan(item.getSelect(), scope), names, place);
      scope = scope.withQuery(tree.name(item.getAliasName()), plan);
    }
    return scope;
  }

  /** The same rows in new columns, the first of which take the given names. */
  static Plan renamed(Plan plan, List<Identifier> names, Phrase place) {
    List<Attribute> columns = plan.columns();
    requireNames(names, columns.size(), place);
    List<Binding> bindings = new ArrayList<>();
    for (int i = 0; i < columns.size(); i++) {
      Attribute column = columns.get(i);
      bindings.add(Binding.of(i < names.size() ? names.get(i) : column.name(), column.read()));
    }
    return new Plan.Project(plan, bindings);
  }

  static void requireNames(List<Identifier> names, int columns, Phrase place) {
    if (names.size() > columns) {
      throw place.error(names.size() + " names are given for " + columns + " columns");
    }
  }

  /** INTERSECT binds tighter than UNION and EXCEPT, which the library leaves to its caller. */
  private Plan combine(SetOperationList list, Scope scope) {
    List<Plan> operands = new ArrayList<>(List.of(plan(list.getSelect(0), scope)));
    List<Integer> loose = new ArrayList<>();
    for (int i = 0; i < list.getOperations().size(); i++) {
      Plan next = plan(list.getSelect(i + 1), scope);
      if (operator(list.getOperation(i)) == SetOperator.INTERSECT) {
        operands.add(combine(operands.remove(operands.size() - 1), list, i, next));
      } else {
        operands.add(next);
        loose.add(i);
      }
    }
    Plan result = operands.get(0);
    for (int i = 0; i < loose.size(); i++) {
      result = combine(result, list, loose.get(i), operands.get(i + 1));
    }
    return result;
  }

  private Plan combine(Plan left, SetOperationList list, int index, Plan right) {
    Phrase place =
        tree.slice(tree.last(list.getSelect(index)) + 1, tree.first(list.getSelect(index + 1)));
    SetOperator operator = operator(list.getOperation(index));
    boolean all = place.tokens().get(place.size() - 1).is("all");
    List<Attribute> columns = left.columns();
    if (columns.size() != right.columns().size()) {
      throw place.error(
          "the left side has "
              + columns.size()
              + " columns and the right "
              + right.columns().size());
    } else if (all && operator == SetOperator.MINUS && !left.plainlyDistinct()) {
      throw place.unsupported("EXCEPT ALL after a query that may have duplicates");
    }
    for (int i = 0; i < columns.size(); i++) {
      Scalars.meet(columns.get(i).read(), right.columns().get(i).read(), place);
    }
    return new Plan.Combine(
        operator, all, left, right, columns.stream().map(Attribute::copy).toList());
  }

  private static SetOperator operator(SetOperation operation) {
    String word = operation.toString();
    return word.startsWith("UNION")
        ? SetOperator.UNION
        : word.startsWith("INTERSECT") ? SetOperator.INTERSECT : SetOperator.MINUS;
  }

  private Report ordered(Report report, Select select, Function<Expression, OptionalInt> position) {
    List<String> items = new ArrayList<>();
    for (OrderByElement element : orEmpty(select.getOrderByElements())) {
      Expression key = element.getExpression();
      int index =
          output(key, report.outputs().stream().map(Report.Output::name).toList())
              .orElseGet(() -> position.apply(key).orElse(-1));
      if (index < 0) {
        throw tree.at(key).unsupported("ORDER BY on a value that the query does not return");
      }
      Identifier name = report.outputs().get(index).name();
      boolean unique = report.outputs().stream().filter(o -> o.name().matches(name)).count() == 1;
      String nulls =
          element.getNullOrdering() == null
              ? ""
              : element.getNullOrdering() == OrderByElement.NullOrdering.NULLS_FIRST
                  ? " nulls first"
                  : " nulls last";
      items.add((unique ? name.sql() : index + 1) + (element.isAsc() ? "" : " desc") + nulls);
    }
    return items.isEmpty() ? report : report.orderedBy(items);
  }

  /** The output that a key of ORDER BY or GROUP BY names, by its number or by its name. */
  Optional<Integer> output(Expression key, List<Identifier> names) {
    if (key instanceof LongValue number) {
      int position = number.getStringValue().length() > 9 ? 0 : (int) number.getValue();
      if (position < 1 || position > names.size()) {
        throw tree.at(key).error("the select list has no column " + number);
      }
      return Optional.of(position - 1);
    } else if (key instanceof Column column && column.getTableName() == null) {
      Identifier name = tree.name(column.getColumnName());
      return IntStream.range(0, names.size())
          .filter(i -> names.get(i).matches(name))
          .boxed()
          .findFirst();
    }
    return Optional.empty();
  }
}
