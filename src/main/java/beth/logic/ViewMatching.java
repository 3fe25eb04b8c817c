package beth.logic;

import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Subexpressions;
import beth.nrc.Task;
import beth.nrc.Type;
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
            .putIfAbsent(Subexpressions.anonymous(view), input);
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
      String view = candidates.get(Subexpressions.anonymous(expr));
      if (view != null && !bound.contains(view)) {
        return new Expr.Name(view, expr.type());
      }
    }
    return Subexpressions.mapInScope(expr, bound, this::rewrite);
  }
}
