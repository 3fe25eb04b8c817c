package beth.interpret;

import beth.logic.Compounds;
import beth.logic.Formula;
import beth.logic.Query.Generator;
import beth.logic.Row;
import beth.logic.Term;
import beth.nrc.Expr;
import beth.nrc.Expr.Relation;
import beth.nrc.Records;
import beth.nrc.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** From an interpretation back to NRC: each family becomes a comprehension where it is used. */
final class Nesting {
  private final Map<Row, String> names = new HashMap<>();
  private final Set<String> taken = new HashSet<>();

  Nesting(Map<String, Row> inputs) {
    inputs.forEach((name, row) -> names.put(row, name));
    taken.addAll(inputs.keySet());
  }

  Expr value(Type type, List<Part> leaves) {
    return Records.assemble(type, leaves.stream().map(this::part).toList());
  }

  Expr part(Part part) {
    if (part instanceof Part.Copy p) {
      return term(p.term());
    } else if (part instanceof Part.Test p) {
      return formula(p.formula());
    } else if (part instanceof Part.Case p) {
      return new Expr.If(formula(p.condition()), part(p.yes()), part(p.no()));
    } else if (part instanceof Part.Only p) {
      return Records.leaves(new Expr.Get(part(p.family()))).get(p.leaf());
    } else if (part instanceof Part.Computed p) {
      return Compounds.written(p.operation(), p.arguments().stream().map(this::part).toList());
    }
    Family family = (Family) part;
    return family.clauses().stream()
        .map(clause -> members(family.type().element(), clause))
        .reduce((left, right) -> new Expr.SetOperation(Expr.SetOperator.UNION, left, right))
        .orElse(Expr.SetOf.empty(family.type()));
  }

  private Expr members(Type type, Clause clause) {
    List<Expr.Qualifier> qualifiers = new ArrayList<>();
    for (Generator generator : clause.generators()) {
      qualifiers.add(new Expr.Generator(name(generator.row()), term(generator.set())));
    }
    for (Formula conjunct : clause.condition().parts(true)) {
      qualifiers.add(new Expr.Filter(formula(conjunct)));
    }
    Expr head = value(type, clause.head());
    return qualifiers.isEmpty()
        ? Expr.SetOf.single(head)
        : new Expr.Comprehension(head, qualifiers);
  }

  Expr formula(Formula formula) {
    if (formula instanceof Formula.Junction f) {
      List<Expr> parts = f.parts().stream().map(this::formula).toList();
      return f.conjunctive() ? Expr.And.of(parts) : Expr.Or.of(parts);
    } else if (formula instanceof Formula.Equality f) {
      return compare(f.positive() ? Relation.EQUAL : Relation.NOT_EQUAL, f.left(), f.right());
    } else if (formula instanceof Formula.Order f) {
      return compare(f.strict() ? Relation.LESS : Relation.AT_MOST, f.low(), f.high());
    } else if (formula instanceof Formula.Membership f) {
      if (f.set().type().isBool()) {
        return f.positive() ? term(f.set()) : new Expr.Not(term(f.set()));
      }
      List<Expr> leaves = f.element().stream().map(this::term).toList();
      Expr element = Records.assemble(f.set().type().element(), leaves);
      Relation relation = f.positive() ? Relation.IN : Relation.NOT_IN;
      return new Expr.Comparison(relation, element, term(f.set()));
    }
    Formula.Quantified f = (Formula.Quantified) formula;
    Expr.Quantifier quantifier = f.existential() ? Expr.Quantifier.EXISTS : Expr.Quantifier.FORALL;
    return new Expr.Quantified(quantifier, name(f.row()), term(f.set()), formula(f.body()));
  }

  private Expr compare(Relation relation, Term left, Term right) {
    return new Expr.Comparison(relation, term(left), term(right));
  }

  Expr term(Term term) {
    if (term instanceof Term.Variable variable) {
      Row row = variable.row();
      return Records.leaves(new Expr.Name(name(row), row.type())).get(variable.index());
    } else if (term instanceof Term.Constant constant) {
      return new Expr.Literal(constant.value());
    } else if (term instanceof Term.Compound c) {
      return Compounds.written(c.operation(), c.arguments().stream().map(this::term).toList());
    }
    return new Expr.Get(Expr.SetOf.empty(new Type.SetType(term.type())));
  }

  /** No two rows share a name, so nothing is captured. */
  String name(Row row) {
    return names.computeIfAbsent(
        row,
        unnamed -> {
          String name = row.name();
          for (int n = 2; !taken.add(name); n++) {
            name = row.name() + n;
          }
          return name;
        });
  }
}
