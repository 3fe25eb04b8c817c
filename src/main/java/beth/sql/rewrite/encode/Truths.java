package beth.sql.rewrite.encode;

import beth.nrc.Expr;
import beth.nrc.Expr.Relation;
import beth.sql.rewrite.encode.Rows.Cell;
import beth.sql.rewrite.plan.Attribute;
import beth.sql.rewrite.plan.Datum;
import beth.sql.rewrite.plan.Domain;
import beth.sql.rewrite.plan.Plan;
import beth.sql.rewrite.plan.Predicate;
import beth.sql.rewrite.plan.Scalar;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;

/**
 * Encodes values and three-valued conditions. A condition has two formulas, one for when it is true
 * and one for when it is false. Where neither holds, it is unknown.
 */
final class Truths {
  private final Codecs codecs;
  private final BiFunction<Plan, Rows, Rows> subqueries;

  Truths(Codecs codecs, BiFunction<Plan, Rows, Rows> subqueries) {
    this.codecs = codecs;
    this.subqueries = subqueries;
  }

  Cell none(Domain domain) {
    return new Cell(new Expr.Literal(codecs.of(domain).none()), true);
  }

  Expr present(Cell cell, Domain domain) {
    return cell.nullable() ? relate(Relation.NOT_EQUAL, cell, none(domain)) : Expr.Truth.TRUE;
  }

  Expr absent(Cell cell, Domain domain) {
    return cell.nullable() ? relate(Relation.EQUAL, cell, none(domain)) : Expr.Truth.FALSE;
  }

  static Expr relate(Relation relation, Cell left, Cell right) {
    return new Expr.Comparison(relation, left.code(), right.code());
  }

  /** That two rows agree, NULLs too. */
  static Expr same(List<Cell> left, List<Cell> right) {
    List<Expr> parts = new ArrayList<>();
    for (int i = 0; i < left.size(); i++) {
      parts.add(relate(Relation.EQUAL, left.get(i), right.get(i)));
    }
    return Expr.And.of(parts);
  }

  /** That any two rows, one from each of two scans, that agree on some columns agree on others. */
  static Expr determine(Rows a, Rows b, List<Attribute> given, List<Attribute> rest) {
    return a.then(b)
        .where(same(a.cells(given), b.cells(given)))
        .every(same(a.cells(rest), b.cells(rest)));
  }

  Cell value(Scalar scalar, Rows rows) {
    if (scalar instanceof Scalar.Read read) {
      return rows.cell(read.column());
    } else if (scalar instanceof Scalar.Constant constant) {
      Domain domain = constant.domain();
      return constant.text() == null
          ? none(domain)
          : literal(domain.datum(constant.text()), domain);
    }
    Scalar.Case choice = (Scalar.Case) scalar;
    Cell yes = value(choice.yes(), knowing(choice.condition(), rows));
    Cell no = value(choice.no(), rows);
    return new Cell(
        new Expr.If(is(true, choice.condition(), rows), yes.code(), no.code()),
        yes.nullable() || no.nullable());
  }

  Cell literal(Datum datum, Domain domain) {
    return new Cell(new Expr.Literal(codecs.of(domain).encode(datum)), false);
  }

  /** That a condition has the given truth value. */
  Expr is(boolean truth, Predicate predicate, Rows rows) {
    if (predicate instanceof Predicate.Compare p) {
      return compare(truth ? p.relation() : opposite(p.relation()), p.left(), p.right(), rows);
    } else if (predicate instanceof Predicate.Same p) {
      Cell left = value(p.left(), rows);
      if (isNull(p.right())) {
        return truth ? absent(left, p.left().domain()) : present(left, p.left().domain());
      }
      return relate(truth ? Relation.EQUAL : Relation.NOT_EQUAL, left, value(p.right(), rows));
    } else if (predicate instanceof Predicate.Not p) {
      return is(!truth, p.operand(), rows);
    } else if (predicate instanceof Predicate.IsTrue p) {
      return truth ? is(true, p.operand(), rows) : new Expr.Not(is(true, p.operand(), rows));
    } else if (predicate instanceof Predicate.Junction p) {
      List<Expr> parts = p.parts().stream().map(part -> is(truth, part, rows)).toList();
      return p.conjunctive() == truth ? Expr.And.of(parts) : Expr.Or.of(parts);
    }
    Predicate.Any any = (Predicate.Any) predicate;
    Rows inner = subqueries.apply(any.rows(), rows);
    Expr test = is(truth, any.test(), rows.then(inner));
    return truth ? inner.some(test) : inner.every(test);
  }

  private static boolean isNull(Scalar scalar) {
    return scalar instanceof Scalar.Constant constant && constant.text() == null;
  }

  /** That neither side is NULL, and the relation holds. */
  private Expr compare(Relation relation, Scalar left, Scalar right, Rows rows) {
    Domain domain = left.domain();
    if (isNull(left) || isNull(right)) {
      return Expr.Truth.FALSE;
    } else if (right instanceof Scalar.Constant b && b.text() != null) {
      Datum bound = domain.datum(b.text());
      return left instanceof Scalar.Constant a && a.text() != null
          ? new Expr.Truth(holds(relation, domain.datum(a.text()).compareTo(bound)))
          : compare(relation, value(left, rows), bound, domain);
    }
    Cell a = value(left, rows);
    Cell b = value(right, rows);
    List<Expr> parts = new ArrayList<>(List.of(relate(relation, a, b)));
    if (relation != Relation.EQUAL) {
      parts.addAll(List.of(present(a, domain), present(b, domain)));
    } else if (b.nullable()) {
      parts.add(present(a, domain));
    }
    return Expr.And.of(parts);
  }

  private Expr compare(Relation relation, Cell value, Datum bound, Domain domain) {
    if (codecs.of(domain) instanceof Line line && !line.represents(bound)) {
      return switch (relation) {
        case EQUAL -> Expr.Truth.FALSE;
        case NOT_EQUAL -> present(value, domain);
        case LESS, AT_MOST -> compare(Relation.AT_MOST, value, line.floor(bound), domain);
        default -> compare(Relation.GREATER, value, line.floor(bound), domain);
      };
    }
    Expr test = relate(relation, value, literal(bound, domain));
    // NULL's code is below every literal, so only what holds down there needs a guard.
    return holds(relation, -1) ? Expr.And.of(List.of(test, present(value, domain))) : test;
  }

  private static boolean holds(Relation relation, int order) {
    return switch (relation) {
      case EQUAL -> order == 0;
      case NOT_EQUAL -> order != 0;
      case LESS -> order < 0;
      case AT_MOST -> order <= 0;
      case GREATER -> order > 0;
      default -> order >= 0;
    };
  }

  private static Relation opposite(Relation relation) {
    return switch (relation) {
      case EQUAL -> Relation.NOT_EQUAL;
      case NOT_EQUAL -> Relation.EQUAL;
      case LESS -> Relation.AT_LEAST;
      case AT_MOST -> Relation.GREATER;
      case GREATER -> Relation.AT_MOST;
      default -> Relation.LESS;
    };
  }

  /** The same rows, with the columns that a true condition shows not to be NULL marked as such. */
  static Rows knowing(Predicate condition, Rows rows) {
    List<Attribute> columns =
        notNull(true, condition).stream().filter(rows.cells()::containsKey).toList();
    return rows.binding(
        columns, rows.cells(columns).stream().map(cell -> new Cell(cell.code(), false)).toList());
  }

  private static Set<Attribute> notNull(boolean truth, Predicate predicate) {
    Set<Attribute> found = new HashSet<>();
    if (predicate instanceof Predicate.Compare p) {
      addColumn(p.left(), found);
      addColumn(p.right(), found);
    } else if (predicate instanceof Predicate.Same p && !truth && isNull(p.right())) {
      addColumn(p.left(), found);
    } else if (predicate instanceof Predicate.Not p) {
      return notNull(!truth, p.operand());
    } else if (predicate instanceof Predicate.Any p && truth) {
      return notNull(true, p.test());
    } else if (predicate instanceof Predicate.Junction p) {
      List<Set<Attribute>> parts = p.parts().stream().map(part -> notNull(truth, part)).toList();
      parts.forEach(found::addAll);
      if (p.conjunctive() != truth) {
        parts.forEach(found::retainAll);
      }
    }
    return found;
  }

  private static void addColumn(Scalar scalar, Set<Attribute> into) {
    if (scalar instanceof Scalar.Read read) {
      into.add(read.column());
    }
  }
}
