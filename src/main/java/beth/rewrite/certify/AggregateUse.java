package beth.rewrite.certify;

import static beth.rewrite.encode.Exprs.concat;

import beth.nrc.Expr;
import beth.nrc.Subexpressions;
import beth.rewrite.encode.Aggregation;
import beth.rewrite.encode.Theory;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * An aggregate in a formula.
 *
 * @param rows those that are bound around it
 * @param conditions some of those that must hold of the rows for its value to matter
 * @param parts the outermost aggregates in its arguments
 */
record AggregateUse(
    Expr term,
    Aggregation meaning,
    List<Expr.Generator> rows,
    List<Expr> conditions,
    List<AggregateUse> parts) {
  /** The outermost aggregates of some expressions, each once. */
  static List<AggregateUse> in(List<Expr> exprs, Theory theory) {
    return in(exprs, List.of(), List.of(), theory);
  }

  static List<AggregateUse> in(
      List<Expr> exprs, List<Expr.Generator> rows, List<Expr> conditions, Theory theory) {
    Map<List<Expr>, AggregateUse> found = new LinkedHashMap<>();
    exprs.forEach(expr -> collect(expr, rows, conditions, theory, found));
    return List.copyOf(found.values());
  }

  private static void collect(
      Expr expr,
      List<Expr.Generator> rows,
      List<Expr> conditions,
      Theory theory,
      Map<List<Expr>, AggregateUse> found) {
    Aggregation meaning = theory.aggregation(expr).orElse(null);
    if (meaning != null) {
      found.computeIfAbsent(
          meaning.results(),
          results ->
              new AggregateUse(
                  results.get(0),
                  meaning,
                  rows,
                  conditions,
                  in(Subexpressions.of(expr), rows, conditions, theory)));
    } else if (expr instanceof Expr.Quantified bound) {
      collect(
          bound.body(),
          concat(rows, List.of(new Expr.Generator(bound.name(), bound.range()))),
          conditions,
          theory,
          found);
    } else if (expr instanceof Expr.And all) {
      Map<Boolean, List<Expr>> split =
          all.operands().stream()
              .collect(Collectors.partitioningBy(part -> occursIn(part, theory)));
      List<Expr> inner = concat(conditions, split.getOrDefault(false, List.of()));
      split
          .getOrDefault(true, List.of())
          .forEach(part -> collect(part, rows, inner, theory, found));
    } else {
      Subexpressions.of(expr).forEach(part -> collect(part, rows, conditions, theory, found));
    }
  }

  static boolean occursIn(Expr expr, Theory theory) {
    return theory.aggregation(expr).isPresent()
        || Subexpressions.of(expr).stream().anyMatch(part -> occursIn(part, theory));
  }
}
