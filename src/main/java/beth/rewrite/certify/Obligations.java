package beth.rewrite.certify;

import static beth.rewrite.encode.Exprs.TRUE;
import static beth.rewrite.encode.Exprs.concat;
import static beth.rewrite.encode.Exprs.not;
import static beth.rewrite.encode.Exprs.row;

import beth.kernel.Consequence;
import beth.logic.Lowering;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Subexpressions;
import beth.nrc.Type;
import beth.rewrite.encode.Encoder;
import beth.rewrite.encode.Lazy;
import beth.rewrite.encode.Theory;
import beth.sql.Relation;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * States claims about encoded SQL, with all that is known of their terms, for the kernel to check.
 */
final class Obligations {
  private final Encoder encoder;
  private final Theory theory;
  private final Collection<Relation> views;
  private final Oracle oracle;
  private final Deadline deadline;
  private final SortedMap<Integer, Consequence> proved = new TreeMap<>();
  private int turns;

  /** The constraints of the given views are assumed, besides those of the tables. */
  Obligations(Encoder encoder, Collection<Relation> views, Oracle oracle, Deadline deadline) {
    this.encoder = encoder;
    this.theory = encoder.theory();
    this.views = views;
    this.oracle = oracle;
    this.deadline = deadline;
  }

  Theory theory() {
    return theory;
  }

  boolean usesDefinitions() {
    return oracle.usesDefinitions();
  }

  /** The claims that the kernel has accepted, by the turn in which each was asked. */
  SortedMap<Integer, Consequence> proved() {
    return proved;
  }

  /** Whether a claim is proved in every valid database, of all rows that meet the premises. */
  boolean holds(Suppositions premises, Expr claim) {
    deadline.check();
    if (claim.equals(TRUE)) {
      return true;
    }
    Specification plain = specification(premises, claim, false);
    if (holds(plain, claim)) {
      return true;
    } else if (!oracle.usesDefinitions()) {
      return false;
    }
    Specification full = specification(premises, claim, true);
    return full.assumptions().size() > plain.assumptions().size() && holds(full, claim);
  }

  private boolean holds(Specification specification, Expr claim) {
    Supplier<Lowering.Entailment> question =
        new Lazy<>(() -> Lowering.entailment(specification, claim, deadline));
    int turn = ++turns;
    oracle
        .derive(turn, question)
        .ifPresent(steps -> proved.put(turn, Consequence.of(question.get(), steps, deadline)));
    return proved.containsKey(turn);
  }

  private Specification specification(Suppositions premises, Expr claim, boolean definitions) {
    Map<String, Type> variables = new LinkedHashMap<>();
    Set<Expr> formulas = new LinkedHashSet<>();
    for (Expr.Generator row : premises.rows()) {
      variables.put(row.name(), row(row).type());
      formulas.add(new Expr.Comparison(Expr.Relation.IN, row(row), row.source()));
    }
    formulas.addAll(premises.formulas());
    Expr stated = Expr.And.of(concat(List.copyOf(formulas), List.of(not(claim))));
    List<Expr> constraints =
        encoder.assumptions(
            Subexpressions.freeNames(stated), views, Subexpressions.literals(stated));
    formulas.addAll(constraints);
    List<Expr> all = concat(List.copyOf(formulas), List.of(claim));
    formulas.addAll(theory.facts(all, definitions));
    for (Expr formula : concat(List.copyOf(formulas), List.of(claim))) {
      for (String name : Subexpressions.freeNames(formula)) {
        variables.computeIfAbsent(
            name, unused -> Objects.requireNonNull(theory.variables().get(name), name));
      }
    }
    return new Specification(
        variables,
        Map.of(),
        formulas.stream().map(formula -> new Specification.Assumption("", formula)).toList());
  }
}
