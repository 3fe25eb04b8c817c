package beth.logic;

import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Subexpressions;
import beth.nrc.Task;
import beth.nrc.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Writes an input's name wherever a definition repeats that input's own, up to bound names. The two
 * are equal by definition, and a proof then need not unfold either.
 */
final class ViewMatching {
  private final Map<Type, Map<Expr, String>> views = new HashMap<>();

  private final Deadline deadline;

  private ViewMatching(Deadline deadline) {
    this.deadline = deadline;
  }

  /** The task's specification, with the definitions other than the inputs rewritten. */
  static Specification apply(Task task, Deadline deadline) {
    Specification specification = task.specification();
    ViewMatching matching = new ViewMatching(deadline);
    for (String input : task.inputs()) {
      Expr view = specification.definitions().get(input);
      if (view != null && !Subexpressions.freeNames(view).isEmpty()) {
        matching
            .views
            .computeIfAbsent(view.type(), unused -> new HashMap<>())
            .putIfAbsent(anonymous(view, List.of()), input);
      }
    }
    Map<String, Expr> definitions = new LinkedHashMap<>(specification.definitions());
    definitions.replaceAll(
        (name, expr) -> task.inputs().contains(name) ? expr : matching.rewrite(expr, List.of()));
    return new Specification(specification.variables(), definitions, specification.assumptions());
  }

  private Expr rewrite(Expr expr, List<String> bound) {
    deadline.check();
    Map<Expr, String> candidates = views.get(expr.type());
    if (candidates != null && Collections.disjoint(Subexpressions.freeNames(expr), bound)) {
      String view = candidates.get(anonymous(expr, List.of()));
      if (view != null && !bound.contains(view)) {
        return new Expr.Name(view, expr.type());
      }
    }
    return Subexpressions.mapInScope(expr, bound, this::rewrite);
  }

  /** The expression with each bound variable named by its depth. */
  private static Expr anonymous(Expr expr, List<String> bound) {
    if (expr instanceof Expr.Name name) {
      int depth = bound.lastIndexOf(name.name());
      return new Expr.Name(depth < 0 ? "free " + name.name() : "bound " + depth, name.type());
    }
    Expr inner = Subexpressions.mapInScope(expr, bound, ViewMatching::anonymous);
    if (inner instanceof Expr.Let e) {
      return new Expr.Let("", e.value(), e.body());
    } else if (inner instanceof Expr.Quantified e) {
      return new Expr.Quantified(e.quantifier(), "", e.range(), e.body());
    } else if (inner instanceof Expr.Comprehension e) {
      List<Expr.Qualifier> qualifiers = new ArrayList<>(e.qualifiers());
      qualifiers.replaceAll(
          q -> q instanceof Expr.Generator g ? new Expr.Generator("", g.source()) : q);
      return new Expr.Comprehension(e.head(), qualifiers);
    }
    return inner;
  }
}
