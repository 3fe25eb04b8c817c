package beth.simplify;

import beth.logic.Erasure;
import beth.nrc.Expr;
import beth.nrc.Subexpressions;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * States when the sets of which a program makes lists, maps and optional values have their form.
 */
final class Conversions {
  private Conversions() {}

  /** Formulas under which the program equals its {@link Erasure#unconverted} form. */
  static List<Expr> conditions(Expr expr) {
    List<Expr> all = new ArrayList<>();
    Expr set = Erasure.converted(expr);
    if (set != null) {
      Expr.Name name = new Expr.Name("s", set.type());
      Expr own = Erasure.form(name, expr.type());
      all.addAll(conditions(set));
      for (Expr part : own instanceof Expr.And and ? and.operands() : List.of(own)) {
        all.add(new Expr.Let(name.name(), Erasure.unconverted(set), part));
      }
    } else if (expr instanceof Expr.Comprehension e) {
      all.addAll(under(e.head(), c -> forAll(e.qualifiers(), c)));
    } else if (expr instanceof Expr.ListMap e) {
      List<Expr.Qualifier> items =
          List.of(new Expr.Generator(e.name(), new Expr.Members(e.list())));
      all.addAll(under(e.head(), c -> forAll(items, c)));
    } else if (expr instanceof Expr.Let e) {
      all.addAll(under(e.body(), c -> new Expr.Let(e.name(), e.value(), c)));
    } else if (expr instanceof Expr.If e) {
      all.addAll(under(e.yes(), c -> new Expr.Implies(e.condition(), c)));
      all.addAll(under(e.no(), c -> new Expr.Or(List.of(e.condition(), c))));
    } else if (Erasure.isMadeOfParts(expr)) {
      Subexpressions.of(expr).forEach(part -> all.addAll(conditions(part)));
    }
    return all;
  }

  private static List<Expr> under(Expr part, UnaryOperator<Expr> context) {
    return conditions(part).stream().map(context).toList();
  }

  private static Expr forAll(List<Expr.Qualifier> qualifiers, Expr body) {
    Expr formula = body;
    for (int i = qualifiers.size() - 1; i >= 0; i--) {
      formula =
          qualifiers.get(i) instanceof Expr.Generator each
              ? new Expr.Quantified(Expr.Quantifier.FORALL, each.name(), each.source(), formula)
              : new Expr.Implies(((Expr.Filter) qualifiers.get(i)).condition(), formula);
    }
    return formula;
  }
}
