package beth.sql.rewrite.encode;

import beth.nrc.Expr;
import beth.nrc.Expr.Generator;
import beth.nrc.Expr.Qualifier;
import beth.nrc.Expr.Quantifier;
import beth.sql.rewrite.plan.Attribute;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A comprehension without its head: qualifiers, and what each column in sight stands for. */
record Rows(List<Qualifier> qualifiers, Map<Attribute, Cell> cells) {
  /** The code of a value, and whether it may be NULL's. */
  record Cell(Expr code, boolean nullable) {}

  static final Rows ONE = new Rows(List.of(), Map.of());

  Cell cell(Attribute column) {
    return Objects.requireNonNull(cells.get(column), column.toString());
  }

  List<Cell> cells(List<Attribute> columns) {
    return columns.stream().map(this::cell).toList();
  }

  /** These rows, and within each the others. */
  Rows then(Rows inner) {
    List<Qualifier> all = new ArrayList<>(qualifiers);
    all.addAll(inner.qualifiers);
    Map<Attribute, Cell> both = new HashMap<>(cells);
    both.putAll(inner.cells);
    return new Rows(all, both);
  }

  Rows binding(List<Attribute> columns, List<Cell> values) {
    Map<Attribute, Cell> more = new HashMap<>(cells);
    for (int i = 0; i < columns.size(); i++) {
      more.put(columns.get(i), values.get(i));
    }
    return new Rows(qualifiers, more);
  }

  Rows where(Expr condition) {
    return condition.equals(Expr.Truth.TRUE)
        ? this
        : then(new Rows(List.of(new Expr.Filter(condition)), Map.of()));
  }

  Expr collect(Expr head) {
    return qualifiers.isEmpty()
        ? Expr.SetOf.single(head)
        : new Expr.Comprehension(head, qualifiers);
  }

  Expr some(Expr condition) {
    return quantify(Quantifier.EXISTS, condition);
  }

  Expr every(Expr condition) {
    return quantify(Quantifier.FORALL, condition);
  }

  Expr none() {
    return every(Expr.Truth.FALSE);
  }

  private Expr quantify(Quantifier quantifier, Expr condition) {
    Expr result = condition;
    for (int i = qualifiers.size() - 1; i >= 0; i--) {
      if (qualifiers.get(i) instanceof Generator generator) {
        result = new Expr.Quantified(quantifier, generator.name(), generator.source(), result);
      } else {
        Expr filter = ((Expr.Filter) qualifiers.get(i)).condition();
        result =
            quantifier == Quantifier.EXISTS
                ? Expr.And.of(List.of(filter, result))
                : new Expr.Implies(filter, result);
      }
    }
    return result;
  }
}
