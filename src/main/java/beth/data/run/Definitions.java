package beth.data.run;

import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Subexpressions;
import beth.nrc.Type;
import beth.syntax.Spelling;
import beth.syntax.UsageException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The lets of a problem as programs over its variables, and over those lets that are given. */
public record Definitions(Specification specification, Collection<String> given) {
  /** The object with a name that the user gives. */
  public Expr.Name named(String name) {
    Set<String> known = objects().keySet();
    if (!known.contains(name)) {
      throw new UsageException(
          "the problem has no '" + name + "'" + Spelling.suggestion(name, known));
    }
    return new Expr.Name(name, specification.typeOf(name));
  }

  /** Every variable and let, with its type. */
  public Map<String, Type> objects() {
    Map<String, Type> objects = new LinkedHashMap<>(specification.variables());
    specification.definitions().forEach((name, body) -> objects.put(name, body.type()));
    return objects;
  }

  /** The lets that an expression needs computed, the last first. */
  private List<Map.Entry<String, Expr>> steps(Expr expr) {
    List<Map.Entry<String, Expr>> all = List.copyOf(specification.definitions().entrySet());
    Set<String> read = new LinkedHashSet<>(Subexpressions.freeNames(expr));
    List<Map.Entry<String, Expr>> steps = new ArrayList<>();
    for (int i = all.size() - 1; i >= 0; i--) {
      Map.Entry<String, Expr> step = all.get(i);
      if (read.contains(step.getKey()) && !given.contains(step.getKey())) {
        steps.add(step);
        read.addAll(Subexpressions.freeNames(step.getValue()));
      }
    }
    return steps;
  }

  /** The expression under the lets that it needs. */
  public Expr close(Expr expr) {
    Expr closed = expr;
    for (Map.Entry<String, Expr> step : steps(expr)) {
      closed = new Expr.Let(step.getKey(), step.getValue(), closed);
    }
    return closed;
  }

  /** The objects that an expression reads, with their types. */
  public Map<String, Type> reads(Expr expr) {
    Map<String, Type> types = new LinkedHashMap<>();
    Subexpressions.freeNames(expr).forEach(name -> types.put(name, specification.typeOf(name)));
    return types;
  }
}
