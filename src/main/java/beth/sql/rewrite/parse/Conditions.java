package beth.sql.rewrite.parse;

import beth.nrc.Expr.Relation;
import beth.sql.rewrite.plan.Attribute;
import beth.sql.rewrite.plan.ColumnType;
import beth.sql.rewrite.plan.Plan;
import beth.sql.rewrite.plan.Predicate;
import beth.sql.rewrite.plan.Predicate.Junction;
import beth.sql.rewrite.plan.Scalar;
import beth.sql.rewrite.plan.Scalar.Constant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import net.sf.jsqlparser.expression.AnyComparisonExpression;
import net.sf.jsqlparser.expression.AnyType;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.operators.relational.Between;
import net.sf.jsqlparser.expression.operators.relational.ComparisonOperator;
import net.sf.jsqlparser.expression.operators.relational.ExistsExpression;
import net.sf.jsqlparser.expression.operators.relational.InExpression;
import net.sf.jsqlparser.expression.operators.relational.IsBooleanExpression;
import net.sf.jsqlparser.expression.operators.relational.IsDistinctExpression;
import net.sf.jsqlparser.expression.operators.relational.IsNullExpression;
import net.sf.jsqlparser.expression.operators.relational.IsUnknownExpression;
import net.sf.jsqlparser.expression.operators.relational.ParenthesedExpressionList;
import net.sf.jsqlparser.statement.select.Select;

/** Resolves conditions. */
final class Conditions {
  private static final Map<String, Relation> RELATIONS =
      Map.of(
          "=", Relation.EQUAL,
          "<>", Relation.NOT_EQUAL,
          "!=", Relation.NOT_EQUAL,
          "<", Relation.LESS,
          "<=", Relation.AT_MOST,
          ">", Relation.GREATER,
          ">=", Relation.AT_LEAST);

  private final Tree tree;
  private final Scalars scalars;

  Conditions(Tree tree, Scalars scalars) {
    this.tree = tree;
    this.scalars = scalars;
  }

  /** Whether an expression has the form of a condition. */
  static boolean isCondition(Expression e) {
    return Connectives.isConnective(e)
        || (e instanceof ComparisonOperator c && RELATIONS.containsKey(c.getStringExpression()))
        || e instanceof InExpression
        || e instanceof Between
        || e instanceof ExistsExpression
        || e instanceof IsNullExpression
        || e instanceof IsDistinctExpression
        || e instanceof IsBooleanExpression
        || e instanceof IsUnknownExpression;
  }

  Predicate resolve(Expression condition) {
    return Connectives.resolve(condition, part -> scalars.overSubqueries(() -> atom(part)));
  }

  private Predicate atom(Expression e) {
    if (e instanceof ParenthesedExpressionList<?> list && list.size() == 1) {
      return resolve(list.get(0));
    } else if (e instanceof InExpression in) {
      return negatedIf(in.isNot(), in(in));
    } else if (e instanceof Between between) {
      return negatedIf(between.isNot(), between(between));
    } else if (e instanceof ExistsExpression exists) {
      Plan rows = subquery(exists.getRightExpression());
      return negatedIf(exists.isNot(), new Predicate.Any(rows, Predicate.TRUE));
    } else if (e instanceof IsNullExpression test) {
      Scalar value = operand(test.getLeftExpression());
      value.domain().markCompared();
      return negatedIf(test.isNot() || test.isUseNotNull(), Predicate.isNull(value));
    } else if (e instanceof IsUnknownExpression test) {
      return negatedIf(test.isNot(), Predicate.isNull(operand(test.getLeftExpression())));
    } else if (e instanceof IsBooleanExpression test) {
      Predicate operand = negatedIf(!test.isTrue(), resolve(unambiguous(test.getLeftExpression())));
      return negatedIf(test.isNot(), new Predicate.IsTrue(operand));
    } else if (e instanceof IsDistinctExpression test) {
      List<Scalar> left = row(test.getLeftExpression());
      return negatedIf(!test.isNot(), same(left, row(test.getRightExpression()), tree.at(e)));
    } else if (e instanceof ComparisonOperator comparison && isCondition(e)) {
      return comparison(comparison);
    }
    Scalar value = scalars.resolve(e);
    Scalars.meet(value, Constant.nullOf(ColumnType.BOOLEAN), tree.at(e));
    value.domain().markCondition();
    return compare(Relation.EQUAL, value, Constant.of(true), tree.at(e));
  }

  private static Predicate negatedIf(boolean negated, Predicate predicate) {
    return negated ? new Predicate.Not(predicate) : predicate;
  }

  private Predicate between(Between between) {
    Phrase place = tree.at(between.getLeftExpression());
    Scalar value = operand(between.getLeftExpression());
    Scalar low = operand(Tree.bound(between.getBetweenExpressionStart()));
    Scalar high = operand(Tree.bound(between.getBetweenExpressionEnd()));
    return new Junction(
        true,
        List.of(
            compare(Relation.AT_LEAST, value, low, place),
            compare(Relation.AT_MOST, value, high, place)));
  }

  private Predicate in(InExpression in) {
    Phrase place = tree.at(in.getLeftExpression());
    List<Scalar> left = row(in.getLeftExpression());
    Expression right = in.getRightExpression();
    if (right instanceof Select) {
      Plan rows = subquery(right);
      return new Predicate.Any(rows, compare(Relation.EQUAL, left, reads(rows), place));
    } else if (right instanceof ParenthesedExpressionList<?> list) {
      List<Predicate> parts = new ArrayList<>();
      list.forEach(member -> parts.add(compare(Relation.EQUAL, left, row(member), place)));
      return new Junction(false, parts);
    }
    throw tree.at(right).unsupported("this right side of IN");
  }

  private Predicate comparison(ComparisonOperator e) {
    Phrase place = tree.at(e);
    if (e.getOldOracleJoinSyntax() != 0 || e.getOraclePriorPosition() != 0) {
      throw place.unsupported("Oracle's join syntax");
    }
    Relation relation = RELATIONS.getOrDefault(e.getStringExpression(), Relation.EQUAL);
    List<Scalar> left = row(e.getLeftExpression());
    if (e.getRightExpression() instanceof AnyComparisonExpression any) {
      boolean all = any.getAnyType() == AnyType.ALL;
      Plan rows = subquery(any.getSelect());
      Predicate test = negatedIf(all, compare(relation, left, reads(rows), place));
      return negatedIf(all, new Predicate.Any(rows, test));
    }
    return compare(relation, left, row(e.getRightExpression()), place);
  }

  private Plan subquery(Expression e) {
    if (e instanceof Select select) {
      return scalars.subquery(select);
    }
    throw tree.at(e).error("expected a subquery");
  }

  private static List<Scalar> reads(Plan rows) {
    return rows.columns().stream().map(Attribute::read).toList();
  }

  /** The members of {@code (a, b)}, or else one value. */
  private List<Scalar> row(Expression e) {
    return e instanceof ParenthesedExpressionList<?> list && list.size() > 1
        ? list.stream().map(scalars::resolve).toList()
        : List.of(operand(e));
  }

  private Scalar operand(Expression e) {
    return scalars.resolve(unambiguous(e));
  }

  /** Engines disagree on how a comparison binds inside another. */
  private Expression unambiguous(Expression e) {
    if (isCondition(e)) {
      throw tree.at(e).unsupported("a condition as an operand, without parentheses,");
    }
    return e;
  }

  private static void requireSameWidth(List<Scalar> left, List<Scalar> right, Phrase place) {
    if (left.size() != right.size()) {
      throw place.error("this compares " + left.size() + " columns with " + right.size());
    }
  }

  private static Predicate same(List<Scalar> left, List<Scalar> right, Phrase place) {
    requireSameWidth(left, right, place);
    List<Predicate> parts = new ArrayList<>();
    for (int i = 0; i < left.size(); i++) {
      Scalars.meet(left.get(i), right.get(i), place);
      left.get(i).domain().markCompared();
      parts.add(new Predicate.Same(left.get(i), right.get(i)));
    }
    return parts.size() == 1 ? parts.get(0) : new Junction(true, parts);
  }

  private static Predicate compare(
      Relation relation, List<Scalar> left, List<Scalar> right, Phrase place) {
    requireSameWidth(left, right, place);
    if (left.size() > 1 && isOrder(relation)) {
      throw place.unsupported("order on rows");
    }
    List<Predicate> parts = new ArrayList<>();
    for (int i = 0; i < left.size(); i++) {
      parts.add(compare(relation, left.get(i), right.get(i), place));
    }
    return parts.size() == 1 ? parts.get(0) : new Junction(relation == Relation.EQUAL, parts);
  }

  /** A comparison of two values. If just one is a literal, it stands on the right. */
  static Predicate compare(Relation relation, Scalar left, Scalar right, Phrase place) {
    if (left instanceof Constant && !(right instanceof Constant)) {
      return compare(converse(relation), /* left= */ right, /* right= */ left, place);
    }
    boolean threshold = right instanceof Constant && !(left instanceof Constant);
    Scalars.meet(left, right, threshold, place);
    left.domain().markCompared();
    if (isOrder(relation)) {
      Scalars.order(left, place);
    }
    return new Predicate.Compare(relation, left, right);
  }

  private static boolean isOrder(Relation relation) {
    return relation != Relation.EQUAL && relation != Relation.NOT_EQUAL;
  }

  private static Relation converse(Relation relation) {
    return switch (relation) {
      case LESS -> Relation.GREATER;
      case AT_MOST -> Relation.AT_LEAST;
      case GREATER -> Relation.LESS;
      case AT_LEAST -> Relation.AT_MOST;
      default -> relation;
    };
  }
}
