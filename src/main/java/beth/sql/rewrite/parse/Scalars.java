package beth.sql.rewrite.parse;

import beth.nrc.Expr.Relation;
import beth.sql.rewrite.plan.ColumnType;
import beth.sql.rewrite.plan.Identifier;
import beth.sql.rewrite.plan.Kind;
import beth.sql.rewrite.plan.Plan;
import beth.sql.rewrite.plan.Predicate;
import beth.sql.rewrite.plan.Scalar;
import beth.sql.rewrite.plan.Scalar.Constant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import net.sf.jsqlparser.expression.AnalyticExpression;
import net.sf.jsqlparser.expression.AnalyticType;
import net.sf.jsqlparser.expression.BinaryExpression;
import net.sf.jsqlparser.expression.BooleanValue;
import net.sf.jsqlparser.expression.CaseExpression;
import net.sf.jsqlparser.expression.CastExpression;
import net.sf.jsqlparser.expression.DoubleValue;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.Function;
import net.sf.jsqlparser.expression.LongValue;
import net.sf.jsqlparser.expression.NullValue;
import net.sf.jsqlparser.expression.SignedExpression;
import net.sf.jsqlparser.expression.StringValue;
import net.sf.jsqlparser.expression.WhenClause;
import net.sf.jsqlparser.expression.operators.relational.ParenthesedExpressionList;
import net.sf.jsqlparser.schema.Column;
import net.sf.jsqlparser.statement.select.Select;

/** Resolves the expressions of one scope. */
final class Scalars {
  private final Tree tree;
  private final Queries queries;
  private final Scope scope;
  private final Conditions conditions;

  /** The one-row subqueries that expressions have read, and that nothing has brought in yet. */
  private final List<Plan> pending = new ArrayList<>();

  Scalars(Tree tree, Queries queries, Scope scope) {
    this.tree = tree;
    this.queries = queries;
    this.scope = scope;
    this.conditions = new Conditions(tree, this);
  }

  Predicate condition(Expression e) {
    return conditions.resolve(e);
  }

  Plan subquery(Select select) {
    return queries.plan(select, scope);
  }

  /** A condition, tested on the one row of each subquery that it uses as a value. */
  Predicate overSubqueries(Supplier<Predicate> condition) {
    int before = pending.size();
    Predicate result = condition.get();
    while (pending.size() > before) {
      result = new Predicate.Any(pending.remove(pending.size() - 1), result);
    }
    return result;
  }

  /** The rows that resolved values can be computed from: the input, with any subqueries' rows. */
  Plan withSubqueries(Plan input) {
    Plan result = input;
    for (Plan row : pending) {
      result = new Plan.Join(Plan.JoinKind.INNER, result, row, Predicate.TRUE);
    }
    return result;
  }

  /** A key of GROUP BY, or the argument of an extremum. */
  Scalar grouped(Expression e) {
    Scalar value = resolve(e);
    if (!pending.isEmpty()) {
      throw tree.at(e).unsupported("grouping or aggregating the value of a subquery");
    }
    return value;
  }

  Scalar resolve(Expression e) {
    Optional<Scalar> key = scope.grouping().flatMap(grouping -> grouping.repeated(e));
    if (key.isPresent()) {
      return key.get();
    } else if (e instanceof Column column && column.getArrayConstructor() == null) {
      return column(column);
    } else if (e instanceof ParenthesedExpressionList<?> list && list.size() == 1) {
      return resolve(list.get(0));
    } else if (e instanceof CaseExpression choice) {
      return choice(choice);
    } else if (e instanceof Function call) {
      return call(call);
    } else if (e instanceof CastExpression cast) {
      return cast(cast);
    } else if (e instanceof Select select) {
      return onlyValue(select);
    } else if (Conditions.isCondition(e)) {
      Predicate condition = condition(e);
      Scalar unknown = Constant.nullOf(ColumnType.BOOLEAN);
      Scalar no = when(new Predicate.Not(condition), Constant.of(false), unknown, e);
      return when(condition, Constant.of(true), no, e);
    }
    return literal(e).orElseThrow(() -> tree.at(e).unsupported(construct(e)));
  }

  private Scalar column(Column column) {
    Optional<Identifier> table = Optional.ofNullable(column.getTableName()).map(tree::name);
    return scope.column(table, tree.name(column.getColumnName()), tree.at(column));
  }

  private Optional<Constant> literal(Expression e) {
    if (e instanceof NullValue) {
      return Optional.of(Constant.nullOf(ColumnType.UNKNOWN));
    } else if (e instanceof BooleanValue truth) {
      return Optional.of(Constant.of(truth.getValue()));
    } else if (e instanceof StringValue string) {
      return Optional.of(Constant.of(ColumnType.TEXT, tree.string(string)));
    }
    Expression digits = e instanceof SignedExpression signed ? signed.getExpression() : e;
    boolean number = digits instanceof LongValue || digits instanceof DoubleValue;
    return number && Kind.NUMBER.parse(e.toString()).isPresent()
        ? Optional.of(Constant.of(ColumnType.NUMERAL, e.toString()))
        : Optional.empty();
  }

  /** Only a cast that gives a literal its type, and leaves its value alone. */
  private Scalar cast(CastExpression cast) {
    Constant literal =
        literal(cast.getLeftExpression())
            .orElseThrow(() -> tree.at(cast).unsupported("a cast of anything but a literal"));
    return typed(literal, ColumnType.of(cast.getColDataType().toString()), cast);
  }

  private Scalar typed(Constant literal, ColumnType type, Expression place) {
    String text = literal.text();
    if (text == null) {
      return Constant.nullOf(type);
    }
    boolean readable = literal.domain().kind() == Kind.TEXT || type.kind().isBare();
    if (!readable || type.kind().parse(text).filter(type::holds).isEmpty()) {
      throw tree.at(place)
          .unsupported("the literal '" + text + "' as a value of type " + type.sql());
    }
    Constant constant = Constant.of(type, text);
    if (type.kind() == Kind.TEXT) {
      constant.domain().settle();
    }
    return constant;
  }

  private Scalar choice(CaseExpression choice) {
    Optional<Scalar> subject = Optional.ofNullable(choice.getSwitchExpression()).map(this::resolve);
    List<Predicate> tests = new ArrayList<>();
    List<Scalar> values = new ArrayList<>();
    for (WhenClause clause : choice.getWhenClauses()) {
      Expression test = clause.getWhenExpression();
      tests.add(
          subject.isPresent()
              ? Conditions.compare(Relation.EQUAL, subject.get(), resolve(test), tree.at(test))
              : condition(test));
      values.add(resolve(clause.getThenExpression()));
    }
    Expression otherwise = choice.getElseExpression();
    values.add(otherwise == null ? Constant.nullOf(ColumnType.UNKNOWN) : resolve(otherwise));
    return firstOf(tests, values, choice);
  }

  /** The value beside the first true test, or else the last value. */
  private Scalar firstOf(List<Predicate> tests, List<Scalar> values, Expression place) {
    Scalar result = values.get(tests.size());
    for (int i = tests.size() - 1; i >= 0; i--) {
      result = when(tests.get(i), values.get(i), result, place);
    }
    return result;
  }

  private Scalar when(Predicate condition, Scalar yes, Scalar no, Expression place) {
    meet(yes, no, tree.at(place));
    return new Scalar.Case(condition, yes, no);
  }

  private Scalar call(Function call) {
    String name = call.getName().toLowerCase(Locale.ROOT);
    List<? extends Expression> arguments = arguments(call);
    if (isExtremum(call)) {
      return extremum(call, name.equals("max"), arguments.get(0));
    } else if ((name.equals("coalesce") || name.equals("ifnull")) && !arguments.isEmpty()) {
      List<Scalar> values = arguments.stream().map(this::resolve).toList();
      List<Predicate> tests = new ArrayList<>();
      for (Scalar value : values.subList(0, values.size() - 1)) {
        tests.add(new Predicate.Not(Predicate.isNull(value)));
      }
      return firstOf(tests, values, call);
    } else if (name.equals("nullif") && arguments.size() == 2) {
      Scalar value = resolve(arguments.get(0));
      Scalar other = resolve(arguments.get(1));
      if (value instanceof Constant) {
        meet(value, other, tree.at(call));
      }
      Predicate equal = Conditions.compare(Relation.EQUAL, value, other, tree.at(call));
      return when(equal, Constant.nullOf(ColumnType.UNKNOWN), value, call);
    } else if (name.equals("date") && arguments.size() == 1) {
      Optional<Constant> literal = literal(arguments.get(0));
      if (literal.isPresent()) {
        return typed(literal.get(), ColumnType.of("date"), call);
      }
    }
    throw tree.at(call).unsupported(Functions.describe(tree.at(call).tokens().get(0).name()));
  }

  /** The arguments of a call, or none if it has anything besides them and DISTINCT. */
  private static List<? extends Expression> arguments(Function call) {
    Function plain = new Function().withName(call.getName()).withDistinct(call.isDistinct());
    plain.setParameters(call.getParameters());
    plain.setAllColumns(call.isAllColumns());
    boolean ordinary = call.getParameters() != null && plain.toString().equals(call.toString());
    return ordinary ? call.getParameters() : List.of();
  }

  static boolean isExtremum(Function call) {
    return call.getName().matches("(?i)min|max") && arguments(call).size() == 1;
  }

  private Scalar extremum(Function call, boolean greatest, Expression argument) {
    Phrase place = tree.at(call);
    Grouping grouping =
        scope.grouping().orElseThrow(() -> place.unsupported("MIN or MAX in this clause"));
    int before = grouping.rows().reads();
    Scalar value = new Scalars(tree, queries, grouping.rows()).grouped(argument);
    if (grouping.rows().reads() == before) {
      throw place.unsupported("MIN or MAX that reads no column of its own query");
    }
    order(value, place);
    return grouping.extremum(greatest, value);
  }

  /**
   * Any other subquery may have several rows, which is an error on some engines and not on others.
   */
  private Scalar onlyValue(Select select) {
    Plan plan = subquery(select);
    if (plan.columns().size() != 1) {
      throw tree.at(select).error("a subquery that stands for a value must have one column");
    } else if (!hasOneRow(plan)) {
      throw tree.at(select)
          .unsupported("a subquery as a value, other than an ungrouped MIN or MAX,");
    }
    pending.add(plan);
    return plan.columns().get(0).read();
  }

  private static boolean hasOneRow(Plan plan) {
    return plan instanceof Plan.Project project
        ? hasOneRow(project.input())
        : plan instanceof Plan.Unit || (plan instanceof Plan.Group group && group.by().isEmpty());
  }

  /** Puts two values in one domain. */
  static void meet(Scalar a, Scalar b, Phrase place) {
    meet(a, b, false, place);
  }

  static void meet(Scalar a, Scalar b, boolean threshold, Phrase place) {
    Optional<String> obstacle = a.domain().merge(b.domain(), threshold);
    if (obstacle.isPresent()) {
      throw place.unsupported(obstacle.get());
    }
  }

  static void order(Scalar value, Phrase place) {
    if (!value.domain().markOrdered()) {
      throw place.unsupported("order on type " + value.domain().type().sql());
    }
  }

  private String construct(Expression e) {
    if (e instanceof AnalyticExpression analytic) {
      return analytic.getType() == AnalyticType.FILTER_ONLY ? "FILTER" : "a window function";
    }
    String operator = e instanceof BinaryExpression binary ? binary.getStringExpression() : "";
    if (e instanceof SignedExpression || operator.matches("[-+*/%]")) {
      return "arithmetic";
    }
    return operator.isEmpty() ? "'" + tree.at(e).text() + "'" : "the operator " + operator.strip();
  }
}
