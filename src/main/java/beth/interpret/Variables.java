package beth.interpret;

import beth.logic.Formula;
import beth.logic.Query.Generator;
import beth.logic.Row;
import beth.logic.Term;
import beth.logic.Terms;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Finds the free variables, in order of first use. Inputs are constants, and do not count. */
public final class Variables {
  private final Set<Row> inputs;

  public Variables(Collection<Row> inputs) {
    this.inputs = Set.copyOf(inputs);
  }

  /** Whether a generator or a quantifier gives the term its value. */
  public boolean isVariable(Term term) {
    return term instanceof Term.Variable variable && !inputs.contains(variable.row());
  }

  public Set<Term> of(Formula formula) {
    Set<Term> free = new LinkedHashSet<>();
    if (formula instanceof Formula.Junction f) {
      f.parts().forEach(part -> free.addAll(of(part)));
    } else if (formula instanceof Formula.Quantified f) {
      add(f.set(), free);
      free.addAll(of(f.body()));
      free.removeIf(f.row()::owns);
    } else {
      Terms.any(formula, term -> add(term, free));
    }
    return free;
  }

  public Set<Term> of(List<Part> parts) {
    Set<Term> free = new LinkedHashSet<>();
    for (Part part : parts) {
      if (part instanceof Part.Copy p) {
        Terms.any(p.term(), term -> add(term, free));
      } else if (part instanceof Part.Computed p) {
        free.addAll(of(p.arguments()));
      } else if (part instanceof Part.Test p) {
        free.addAll(of(p.formula()));
      } else if (part instanceof Part.Case p) {
        free.addAll(of(p.condition()));
        free.addAll(of(List.of(p.yes(), p.no())));
      } else {
        free.addAll((part instanceof Part.Only p ? p.family() : (Family) part).key());
      }
    }
    return free;
  }

  public Set<Term> of(Clause clause) {
    Set<Term> free = new LinkedHashSet<>();
    clause.generators().forEach(generator -> add(generator.set(), free));
    free.addAll(of(clause.condition()));
    free.addAll(of(clause.head()));
    for (Generator generator : clause.generators()) {
      free.removeIf(generator.row()::owns);
    }
    return free;
  }

  /** Always false, so that a search goes on to every term. */
  private boolean add(Term term, Set<Term> free) {
    if (isVariable(term)) {
      free.add(term);
    }
    return false;
  }
}
