package beth.sql.rewrite.parse;

import beth.sql.rewrite.plan.Attribute;
import beth.sql.rewrite.plan.Identifier;
import beth.sql.rewrite.plan.Plan;
import beth.sql.rewrite.plan.Plan.Binding;
import beth.sql.rewrite.plan.Plan.Extremum;
import beth.sql.rewrite.plan.Scalar;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import net.sf.jsqlparser.expression.Expression;

/** Collects the keys and extrema of a grouped query while its other clauses are resolved. */
final class Grouping {
  private final Plan input;
  private final Scope rows;
  private final List<Binding> keys = new ArrayList<>();
  private final Map<List<String>, Scalar> expressions = new HashMap<>();
  private final List<Extremum> extrema = new ArrayList<>();
  private final Tree tree;

  /** Starts with no keys. The arguments of extrema are resolved in {@code rows}. */
  Grouping(Tree tree, Plan input, Scope rows) {
    this.tree = tree;
    this.input = input;
    this.rows = rows;
  }

  Scope rows() {
    return rows;
  }

  /** Adds a key, and the expression by which other clauses may repeat it. */
  void groupBy(Expression written, Scalar value) {
    Scalar key = key(value).orElseGet(() -> add(value));
    if (value instanceof Scalar.Case) {
      expressions.put(tree.spelling(written), key);
    }
  }

  /** The key that an expression repeats. */
  Optional<Scalar> repeated(Expression written) {
    return expressions.isEmpty()
        ? Optional.empty()
        : Optional.ofNullable(expressions.get(tree.spelling(written)));
  }

  /** A column as seen above the grouping. One that a grouped key determines becomes a key too. */
  Scalar column(Scalar value, Phrase place) {
    return key(value)
        .or(() -> determined(input, value) ? Optional.of(add(value)) : Optional.empty())
        .orElseThrow(() -> place.unsupported("a column that is neither grouped nor aggregated"));
  }

  private Optional<Scalar> key(Scalar value) {
    return keys.stream()
        .filter(k -> k.value().equals(value))
        .findFirst()
        .map(k -> k.column().read());
  }

  private Scalar add(Scalar value) {
    Identifier name =
        value instanceof Scalar.Read read ? read.column().name() : new Identifier("key", false);
    keys.add(Binding.of(name, value));
    return keys.get(keys.size() - 1).column().read();
  }

  /** A table's key is never NULL, so it tells the table's rows from padding as well. */
  private boolean determined(Plan plan, Scalar value) {
    if (plan instanceof Plan.Join join) {
      return determined(join.left(), value) || determined(join.right(), value);
    } else if (plan instanceof Plan.Filter filter) {
      return determined(filter.input(), value);
    }
    return plan instanceof Plan.Scan scan
        && scan.relation().isTable()
        && value instanceof Scalar.Read read
        && scan.columns().contains(read.column())
        && scan.keys().stream().anyMatch(this::isGrouped);
  }

  private boolean isGrouped(List<Attribute> columns) {
    return columns.stream().allMatch(column -> key(column.read()).isPresent());
  }

  Scalar extremum(boolean greatest, Scalar value) {
    for (Extremum known : extrema) {
      if (known.greatest() == greatest && known.binding().value().equals(value)) {
        return known.binding().column().read();
      }
    }
    Binding binding = Binding.of(new Identifier(greatest ? "max" : "min", false), value);
    extrema.add(new Extremum(greatest, binding));
    return binding.column().read();
  }

  Plan plan() {
    return new Plan.Group(input, List.copyOf(keys), List.copyOf(extrema));
  }
}
