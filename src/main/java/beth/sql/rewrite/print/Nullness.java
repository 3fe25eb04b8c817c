package beth.sql.rewrite.print;

import static beth.sql.rewrite.print.Clause.Junction.FALSE;
import static beth.sql.rewrite.print.Clause.Junction.TRUE;

import beth.sql.rewrite.print.Clause.Comparison;
import beth.sql.rewrite.print.Clause.Exists;
import beth.sql.rewrite.print.Clause.Junction;
import beth.sql.rewrite.print.Clause.NullTest;
import beth.sql.rewrite.print.Clause.Operator;
import beth.sql.rewrite.print.Operand.Column;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What is known of NULLs at one place in a condition. It lets plain comparisons stand for null-safe
 * ones, and removes the tests for NULL that other parts make anyway.
 *
 * @param known for some columns, whether they are NULL
 */
record Nullness(Map<Column, Boolean> known) {
  /** Only what the views' definitions show. */
  static final Nullness DECLARED = new Nullness(Map.of());

  private boolean isNull(Operand operand) {
    return operand instanceof Column column
        && column.nullable()
        && known.getOrDefault(column, false);
  }

  private boolean isPresent(Operand operand) {
    return !(operand instanceof Column column)
        || !column.nullable()
        || !known.getOrDefault(column, true);
  }

  private Nullness with(Set<Column> columns, boolean isNull) {
    Map<Column, Boolean> more = new HashMap<>(known);
    columns.forEach(column -> more.put(column, isNull));
    return new Nullness(more);
  }

  /** What is known where a clause is true. */
  Nullness given(Clause clause) {
    return with(tested(clause.parts(true), true), true).with(required(clause), false);
  }

  /** Columns that are not NULL wherever the clause is true. */
  static Set<Column> required(Clause clause) {
    Set<Column> columns = new LinkedHashSet<>();
    if (clause instanceof NullTest test && !test.isNull()) {
      columns.add(test.column());
    } else if (clause instanceof Comparison c && !c.operator().isNullSafe()) {
      columns.add(c.left());
      if (c.right() instanceof Column right) {
        columns.add(right);
      }
    } else if (clause instanceof Exists exists && exists.positive()) {
      columns.addAll(required(exists.where()));
      columns.removeIf(column -> exists.from().contains(column.table()));
    } else if (clause instanceof Junction junction) {
      List<Set<Column>> parts = junction.parts().stream().map(Nullness::required).toList();
      parts.forEach(columns::addAll);
      if (!junction.conjunctive()) {
        parts.forEach(columns::retainAll);
      }
    }
    return columns;
  }

  private static Set<Column> tested(Set<Clause> parts, boolean isNull) {
    Set<Column> columns = new LinkedHashSet<>();
    for (Clause part : parts) {
      if (part instanceof NullTest test && test.isNull() == isNull) {
        columns.add(test.column());
      }
    }
    return columns;
  }

  /** A clause that is true at this place exactly when the given one is. */
  Clause simplify(Clause clause) {
    if (clause instanceof NullTest test) {
      boolean decided = isNull(test.column()) || isPresent(test.column());
      return !decided ? test : isNull(test.column()) == test.isNull() ? TRUE : FALSE;
    } else if (clause instanceof Comparison comparison) {
      return comparison(comparison);
    } else if (clause instanceof Exists exists) {
      Clause simple = Clause.exists(exists.positive(), exists.from(), simplify(exists.where()));
      return simple instanceof Exists rest ? rest.flattened() : simple;
    }
    Junction junction = (Junction) clause;
    return junction.conjunctive() ? conjunction(junction) : disjunction(junction);
  }

  private Clause comparison(Comparison c) {
    boolean same = c.operator() == Operator.SAME;
    if (!c.operator().isNullSafe()) {
      return isNull(c.left()) || isNull(c.right()) ? FALSE : c;
    } else if (isNull(c.right())) {
      return simplify(new NullTest(c.left(), same));
    } else if (isNull(c.left()) && c.right() instanceof Column right) {
      return simplify(new NullTest(right, same));
    }
    boolean left = isPresent(c.left());
    boolean right = isPresent(c.right());
    boolean plain = same ? left || right : left && right;
    return plain
        ? new Comparison(c.left(), same ? Operator.EQUAL : Operator.NOT_EQUAL, c.right())
        : c;
  }

  /**
   * The parts are simplified under all that the whole implies. That may cost a part the very test
   * that implied something, so whatever the new parts no longer imply is tested again.
   */
  private Clause conjunction(Clause whole) {
    Set<Column> absent = tested(whole.parts(true), true);
    Set<Column> present = required(whole);
    if (absent.stream().anyMatch(present::contains)) {
      return FALSE;
    }
    Nullness inside = given(whole);
    Clause rest = Clause.junction(true, whole.parts(true).stream().map(inside::simplify).toList());
    present.removeAll(required(rest));
    List<Clause> parts = new ArrayList<>();
    present.forEach(column -> parts.add(simplify(new NullTest(column, false))));
    absent.forEach(column -> parts.add(simplify(new NullTest(column, true))));
    parts.add(rest);
    Clause result = Clause.junction(true, parts);
    // A comparison that has become plain shows that its other side is not NULL either.
    boolean more = required(result).stream().anyMatch(column -> !inside.isPresent(column));
    return more ? conjunction(result) : result;
  }

  /** The other parts matter only where every test for NULL is false. */
  private Clause disjunction(Junction whole) {
    Set<Column> absent = tested(whole.parts(), true);
    Set<Column> present = tested(whole.parts(), false);
    if (absent.stream().anyMatch(present::contains)) {
      return TRUE;
    }
    Nullness inside = with(absent, false).with(present, true);
    Clause rest = Clause.junction(false, whole.parts().stream().map(inside::simplify).toList());
    for (Clause part : rest.parts(false)) {
      if (part instanceof Exists exists && !exists.positive()) {
        absent.removeAll(required(exists.negated()));
      }
    }
    List<Clause> parts = new ArrayList<>(List.of(rest));
    absent.forEach(column -> parts.add(simplify(new NullTest(column, true))));
    present.forEach(column -> parts.add(simplify(new NullTest(column, false))));
    return Clause.junction(false, parts);
  }

  /** As {@link #simplify(Clause)}, for the conditions in a value. */
  Operand simplify(Operand operand) {
    if (!(operand instanceof Operand.Case choice)) {
      return operand;
    }
    Clause condition = simplify(choice.condition());
    Operand yes = given(condition).simplify(choice.yes());
    Operand no = given(condition.negated()).simplify(choice.no());
    if (condition.equals(TRUE) || yes.equals(no)) {
      return yes;
    }
    return condition.equals(FALSE) ? no : new Operand.Case(condition, yes, no);
  }
}
