package beth.refute;

import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Subexpressions;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Which fields and sets may hold the same things, by their names and by how a problem uses them.
 */
final class Affinities {
  private static final Pattern IDENTIFYING =
      Pattern.compile("(?i:(.*_)?(id|key|code|no|number|name|sku|email))|.*(Id|Key|Code)|1");

  private final Map<String, String> defined = new HashMap<>();
  private final Set<List<String>> compared = new HashSet<>();

  Affinities(Specification specification) {
    specification.definitions().forEach((name, body) -> defined.put(name, visit(body, Map.of())));
    specification.assumptions().forEach(assumption -> visit(assumption.formula(), Map.of()));
  }

  /** Notes what an expression compares, and returns the field or set that its values come from. */
  private String visit(Expr expr, Map<String, String> outer) {
    if (expr instanceof Expr.Name name) {
      return outer.getOrDefault(name.name(), defined.getOrDefault(name.name(), name.name()));
    } else if (expr instanceof Expr.Quantified bounded) {
      return visit(bounded.body(), bind(outer, bounded.name(), bounded.range()));
    } else if (expr instanceof Expr.Let let) {
      return visit(let.body(), bind(outer, let.name(), let.value()));
    } else if (expr instanceof Expr.Comprehension set) {
      Map<String, String> scope = outer;
      for (Expr.Qualifier qualifier : set.qualifiers()) {
        if (qualifier instanceof Expr.Generator row) {
          scope = bind(scope, row.name(), row.source());
        } else {
          visit(((Expr.Filter) qualifier).condition(), scope);
        }
      }
      return visit(set.head(), scope);
    }
    List<String> parts = Subexpressions.of(expr).stream().map(e -> visit(e, outer)).toList();
    if (expr instanceof Expr.Comparison || expr instanceof Expr.SetOperation) {
      compared.add(parts);
    }
    return expr instanceof Expr.Field field ? field.label() : parts.isEmpty() ? "" : parts.get(0);
  }

  private Map<String, String> bind(Map<String, String> scope, String name, Expr source) {
    Map<String, String> inner = new HashMap<>(scope);
    inner.put(name, visit(source, scope));
    return inner;
  }

  /** Whether a field or set may refer to a column of a table. A plain set is its own column. */
  boolean refers(String from, String table, String column) {
    String stem = stem(from);
    return compared.contains(List.of(from, column))
        || compared.contains(List.of(column, from))
        || from.equals(column)
        || (!stem.isEmpty()
            && (stem(table).startsWith(stem) || stem.startsWith(stem(table)))
            && (column.equals(table) || identifies(column)));
  }

  /** Whether a field is named like a key. */
  static boolean identifies(String label) {
    return IDENTIFYING.matcher(label).matches();
  }

  private static String stem(String name) {
    return name.toLowerCase(Locale.ROOT).replaceFirst("(?<=.)(_?ids?|ies|[ys])$", "");
  }
}
