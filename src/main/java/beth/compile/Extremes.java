package beth.compile;

import beth.logic.Formula;
import beth.logic.Formula.Equality;
import beth.logic.Formula.Order;
import beth.logic.Formulas;
import beth.logic.Term;
import beth.nrc.Type.OptionalType;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Answers "does a row of my group differ from me, or exceed me?" by grouping. If any row does, then
 * the least or the greatest does. A join would list all pairs in the group, and keys, functional
 * dependencies, latest versions and {@code get} all ask this question.
 */
final class Extremes {
  /** {@code inner operator outer}. */
  private record Comparison(Term inner, String operator, Term outer) {}

  private Extremes() {}

  /** The condition that the match has a row, if the match has this shape. */
  static Optional<String> exists(
      Statement statement, Joins joins, Frame frame, Match match, Set<Term> key) {
    if (match.anchored(key, statement.variables()).isPresent()) {
      return Optional.empty();
    }
    Match opened = match.openingAll(key);
    for (Formula conjunct : opened.conjuncts()) {
      List<Comparison> comparisons = new ArrayList<>();
      conjunct.parts(false).forEach(part -> comparison(part, opened).ifPresent(comparisons::add));
      if (!comparisons.isEmpty() && comparisons.size() == conjunct.parts(false).size()) {
        Match rest = opened.replacing(conjunct, Formulas.TRUE);
        Set<Term> group = rest.free(statement.variables());
        if (rest.anchored(group, statement.variables()).isPresent()) {
          Subquery subquery = new Subquery(statement, frame, group, List.of(rest));
          return Optional.of(lookUp(statement, joins, frame, subquery, comparisons));
        }
      }
    }
    return Optional.empty();
  }

  private static Optional<Comparison> comparison(Formula formula, Match match) {
    Comparison forward;
    String backward;
    if (formula instanceof Equality f && !f.positive()) {
      forward = new Comparison(f.left(), "<>", f.right());
      backward = "<>";
    } else if (formula instanceof Order f) {
      forward = new Comparison(f.low(), f.strict() ? "<" : "<=", f.high());
      backward = f.strict() ? ">" : ">=";
    } else {
      return Optional.empty();
    }
    boolean inner = binds(match, forward.inner);
    boolean computed =
        forward.inner instanceof Term.Compound || forward.outer instanceof Term.Compound;
    return computed || inner == binds(match, forward.outer)
        ? Optional.empty()
        : Optional.of(
            inner
                ? forward
                : new Comparison(/* inner= */ forward.outer, backward, /* outer= */ forward.inner));
  }

  private static boolean binds(Match match, Term term) {
    return match.generators().stream().anyMatch(generator -> generator.row().owns(term));
  }

  private static String lookUp(
      Statement statement, Joins joins, Frame outer, Subquery subquery, List<Comparison> tests) {
    List<Term> compared = tests.stream().map(Comparison::inner).toList();
    List<Select> arms = new ArrayList<>();
    List<String> columns = new ArrayList<>();
    for (Frame frame : subquery.frames(joins, 0, compared)) {
      Select arm = subquery.select(frame, columns);
      compared.forEach(term -> columns.add(arm.append(frame.value(term), Frame.hint(term))));
      arms.add(arm);
    }
    int width = subquery.link().size();
    Select grouped = Select.from(statement.define("rows", "", arms));
    columns.subList(0, width).forEach(grouped::groupBy);
    String table = statement.define("extremes", grouped);
    subquery.joinBack("LEFT", table, columns);
    List<String> cases = new ArrayList<>();
    for (int i = 0; i < tests.size(); i++) {
      Comparison test = tests.get(i);
      for (String end : List.of("min", "max")) {
        if (test.operator.contains(end.equals("min") ? "<" : ">")) {
          String column = grouped.column(end + "(" + columns.get(width + i) + ")", end);
          cases.add(table + "." + column + " " + test.operator + " " + outer.operand(test.outer));
        }
      }
      // Both aggregates skip nulls.
      String inner = columns.get(width + i);
      if (test.operator.equals("<>") && test.outer.type() instanceof OptionalType) {
        String some = grouped.column("bool_or(" + inner + " IS NOT NULL)", "somevalue");
        cases.add("(%s.%s AND %s IS NULL)".formatted(table, some, outer.operand(test.outer)));
      }
      if (test.operator.equals("<>") && test.inner.type() instanceof OptionalType) {
        String some = grouped.column("bool_or(" + inner + " IS NULL)", "somenull");
        cases.add("(%s.%s AND %s IS NOT NULL)".formatted(table, some, outer.operand(test.outer)));
      }
    }
    return "coalesce(" + String.join(" OR ", cases) + ", FALSE)";
  }
}
