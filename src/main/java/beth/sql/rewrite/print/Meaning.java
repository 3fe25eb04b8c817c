package beth.sql.rewrite.print;

import beth.nrc.Expr;
import beth.sql.rewrite.encode.Translation;
import beth.sql.rewrite.plan.Attribute;
import beth.sql.rewrite.plan.Catalog;
import beth.sql.rewrite.plan.Domain;
import beth.sql.rewrite.plan.Plan;
import beth.sql.rewrite.plan.Plan.Binding;
import beth.sql.rewrite.plan.Plan.JoinKind;
import beth.sql.rewrite.plan.Predicate;
import beth.sql.rewrite.plan.Scalar;
import beth.sql.rewrite.print.Operand.Alias;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** What a draft means in SQL: the plan that reading its text would give, without DISTINCT. */
final class Meaning {
  private final Catalog catalog;
  private final Map<Alias, Plan.Scan> scope;

  private Meaning(Catalog catalog, Map<Alias, Plan.Scan> outer) {
    this.catalog = catalog;
    this.scope = new HashMap<>(outer);
  }

  static Plan of(Draft draft, Translation translation) {
    List<Attribute> outputs = translation.report().plan().columns();
    Plan union =
        draft.selects().stream()
            .map(select -> new Meaning(translation.catalog(), Map.of()).select(select, outputs))
            .reduce(
                (a, b) -> new Plan.Combine(Expr.SetOperator.UNION, false, a, b, copies(outputs)))
            .orElseThrow();
    if (!draft.isGrouped()) {
      return union;
    }
    List<Binding> keys = new ArrayList<>();
    List<Plan.Extremum> extrema = new ArrayList<>();
    List<Binding> results = new ArrayList<>();
    for (int i = 0; i < outputs.size(); i++) {
      Binding binding = new Binding(outputs.get(i).copy(), union.columns().get(i).read());
      Boolean greatest = draft.extrema().get(i);
      if (greatest == null) {
        keys.add(binding);
      } else {
        extrema.add(new Plan.Extremum(greatest, binding));
      }
      results.add(new Binding(outputs.get(i).copy(), binding.column().read()));
    }
    return new Plan.Project(new Plan.Group(union, keys, extrema), results);
  }

  private static List<Attribute> copies(List<Attribute> columns) {
    return columns.stream().map(Attribute::copy).toList();
  }

  private Plan select(Select select, List<Attribute> outputs) {
    Plan rows = product(select.from());
    for (Select.LeftJoin join : select.outer()) {
      rows = new Plan.Join(JoinKind.LEFT, rows, scan(join.table()), predicate(join.on()));
    }
    List<Binding> bindings = new ArrayList<>();
    for (int i = 0; i < outputs.size(); i++) {
      Attribute output = outputs.get(i);
      bindings.add(new Binding(output.copy(), scalar(select.head().get(i), output.domain())));
    }
    return new Plan.Project(new Plan.Filter(rows, predicate(select.where())), bindings);
  }

  private Plan product(List<Alias> aliases) {
    return aliases.stream()
        .map(this::scan)
        .reduce((a, b) -> new Plan.Join(JoinKind.INNER, a, b, Predicate.TRUE))
        .orElse(new Plan.Unit());
  }

  private Plan scan(Alias alias) {
    Plan.Scan scan = catalog.scan(alias.relation());
    scope.put(alias, scan);
    return scan;
  }

  private Predicate predicate(Clause clause) {
    if (clause instanceof Clause.Junction c) {
      return new Predicate.Junction(
          c.conjunctive(), c.parts().stream().map(this::predicate).toList());
    } else if (clause instanceof Clause.NullTest c) {
      return negatedUnless(c.isNull(), Predicate.isNull(read(c.column())));
    } else if (clause instanceof Clause.Exists c) {
      Meaning inner = new Meaning(catalog, scope);
      Plan rows = new Plan.Filter(inner.product(c.from()), inner.predicate(c.where()));
      return negatedUnless(c.positive(), new Predicate.Any(rows, Predicate.TRUE));
    }
    Clause.Comparison c = (Clause.Comparison) clause;
    Scalar left = read(c.left());
    Scalar right = scalar(c.right(), left.domain());
    return c.operator().isNullSafe()
        ? negatedUnless(c.operator() == Clause.Operator.SAME, new Predicate.Same(left, right))
        : new Predicate.Compare(Expr.Relation.valueOf(c.operator().name()), left, right);
  }

  private static Predicate negatedUnless(boolean positive, Predicate predicate) {
    return positive ? predicate : new Predicate.Not(predicate);
  }

  private Scalar scalar(Operand operand, Domain domain) {
    if (operand instanceof Operand.Column column) {
      return read(column);
    } else if (operand instanceof Operand.Literal literal) {
      return new Scalar.Constant(literal.domain().format(literal.datum()), literal.domain());
    } else if (operand instanceof Operand.Case c) {
      return new Scalar.Case(
          predicate(c.condition()), scalar(c.yes(), domain), scalar(c.no(), domain));
    }
    return new Scalar.Constant(null, domain);
  }

  private Scalar read(Operand.Column column) {
    Plan.Scan scan = Objects.requireNonNull(scope.get(column.table()));
    return scan.columns().get(scan.relation().columns().indexOf(column.attribute())).read();
  }
}
