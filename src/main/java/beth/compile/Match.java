package beth.compile;

import beth.interpret.Clause;
import beth.interpret.Variables;
import beth.logic.Formula;
import beth.logic.Formula.Equality;
import beth.logic.Formula.Membership;
import beth.logic.Formula.Quantified;
import beth.logic.Formulas;
import beth.logic.Query.Generator;
import beth.logic.Row;
import beth.logic.Substitution;
import beth.logic.Term;
import beth.logic.Terms;
import beth.nrc.Type.OptionalType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A conjunctive query, and its rewritings before joins are chosen. Each keeps the set of values
 * that the matches give to the variables that are read afterwards.
 *
 * @param aliases variables that no generator binds, each with the term that it stands for
 */
record Match(List<Generator> generators, List<Formula> conjuncts, Map<Term, Term> aliases) {
  static Match of(List<Generator> generators, Formula condition) {
    return new Match(generators, condition.parts(true), Map.of());
  }

  /** Whether a formula says that some member of a collection has a property. */
  static boolean isExistential(Formula formula) {
    return formula instanceof Quantified f
        ? f.existential()
        : formula instanceof Membership m && m.positive() && !m.set().type().isBool();
  }

  /** A membership as a quantifier. */
  static Quantified unfold(Membership membership) {
    Row row = Row.memberOf("m", membership.set());
    List<Formula> equations = new ArrayList<>();
    for (int i = 0; i < row.leaves().size(); i++) {
      equations.add(
          new Equality(membership.positive(), row.leaves().get(i), membership.element().get(i)));
    }
    Formula body = Formulas.junction(membership.positive(), equations);
    return new Quantified(membership.positive(), row, membership.set(), body);
  }

  /** This match with a conjunct replaced by those of another formula. */
  Match replacing(Formula conjunct, Formula replacement) {
    List<Formula> rest = new ArrayList<>(conjuncts);
    rest.remove(conjunct);
    rest.addAll(replacement.parts(true));
    return new Match(generators, rest, aliases);
  }

  /** This match with an existential conjunct made a generator. */
  Match opening(Formula conjunct) {
    Quantified opened =
        conjunct instanceof Membership m
            ? unfold(m)
            : (Quantified) Substitution.exact().apply(conjunct);
    List<Generator> more = new ArrayList<>(generators);
    more.add(new Generator(opened.row(), opened.set()));
    return new Match(more, replacing(conjunct, opened.body()).conjuncts, aliases);
  }

  /** This match with every existential conjunct that reads the key made a generator. */
  Match openingAll(Collection<Term> key) {
    for (Formula conjunct : conjuncts) {
      if (isExistential(conjunct) && Terms.any(conjunct, key::contains)) {
        return opening(conjunct).openingAll(key);
      }
    }
    return this;
  }

  /**
   * This match without free variables, if equations tie each variable of the key to a constant or
   * to rows that come from one table. The query then needs nothing from its surroundings: it is
   * computed for every key at once. Keys from two tables could meet in a product.
   */
  Optional<Match> anchored(Collection<Term> key, Variables variables) {
    return anchoredAsItIs(key, variables).or(() -> openingAll(key).anchoredAsItIs(key, variables));
  }

  private Optional<Match> anchoredAsItIs(Collection<Term> key, Variables variables) {
    Map<Row, Row> roots = new HashMap<>();
    for (Generator generator : generators) {
      Row parent = generator.set() instanceof Term.Variable set ? roots.get(set.row()) : null;
      if (parent != null || !variables.isVariable(generator.set())) {
        roots.put(generator.row(), parent == null ? generator.row() : parent);
      }
    }
    for (Generator root : generators) {
      Map<Term, Term> found = new LinkedHashMap<>();
      for (Term variable : key) {
        equated(variable, variables).stream()
            .filter(
                other ->
                    other instanceof Term.Constant
                        || root.row().equals(roots.get(((Term.Variable) other).row())))
            .findFirst()
            .ifPresent(other -> found.put(variable, other));
      }
      if (found.size() == key.size()) {
        return Optional.of(substituting(found));
      }
    }
    return key.isEmpty() ? Optional.of(this) : Optional.empty();
  }

  /** The variables and literals that a term equals. */
  private List<Term> equated(Term term, Variables variables) {
    List<Term> others = new ArrayList<>();
    for (Formula conjunct : conjuncts) {
      if (conjunct instanceof Equality e && e.positive()) {
        if (e.left().equals(term) != e.right().equals(term)) {
          others.add(e.left().equals(term) ? e.right() : e.left());
        }
      }
    }
    others.removeIf(other -> !Encoding.isScalar(other.type()) && !other.type().equals(term.type()));
    others.removeIf(other -> !variables.isVariable(other) && !(other instanceof Term.Constant));
    return others;
  }

  private Match substituting(Map<Term, Term> terms) {
    Substitution substitution = Substitution.folding();
    List<Formula> parts = new ArrayList<>(conjuncts);
    terms.forEach(
        (variable, term) -> {
          boolean opened =
              term.type() instanceof OptionalType && !(variable.type() instanceof OptionalType);
          substitution.bind(variable, opened ? Builtins.value(term) : term);
          if (opened && !parts.contains(Builtins.isPresent(term))) {
            parts.add(Builtins.isPresent(term));
          }
        });
    List<Generator> changed = new ArrayList<>();
    generators.forEach(g -> changed.add(new Generator(g.row(), substitution.apply(g.set()))));
    Formula condition = Builtins.bare(substitution.apply(Formulas.junction(true, parts)));
    return new Match(changed, condition.parts(true), terms);
  }

  /**
   * This match with generators that nothing reads turned into quantifiers, because a semi-join does
   * not multiply rows. One generator always stays, so that subqueries get smaller.
   */
  Match narrowed(Collection<Term> read, Variables variables) {
    Match match = this;
    for (int i = generators.size() - 1; i >= 0 && match.generators.size() > 1; i--) {
      Match without = match.without(generators.get(i), read, variables);
      match = without == null ? match : without;
    }
    return match;
  }

  private @Nullable Match without(Generator generator, Collection<Term> read, Variables variables) {
    Row row = generator.row();
    if (generators.stream().anyMatch(other -> row.owns(other.set()))) {
      return null;
    }
    Map<Term, Term> moved = new LinkedHashMap<>();
    for (Term variable : read) {
      Term term = aliases.getOrDefault(variable, variable);
      if (row.owns(term)) {
        term =
            equated(term, variables).stream()
                .filter(other -> !row.owns(other))
                .findFirst()
                .orElse(null);
        if (term == null) {
          return null;
        }
      }
      moved.put(variable, term);
    }
    moved.entrySet().removeIf(alias -> alias.getKey().equals(alias.getValue()));
    List<Formula> inside = new ArrayList<>();
    List<Formula> outside = new ArrayList<>();
    conjuncts.forEach(conjunct -> (Terms.reads(conjunct, row) ? inside : outside).add(conjunct));
    outside.add(new Quantified(true, row, generator.set(), Formulas.junction(true, inside)));
    List<Generator> rest = new ArrayList<>(generators);
    rest.remove(generator);
    return new Match(rest, outside, moved);
  }

  /** The variables that the match reads and does not bind. */
  Set<Term> free(Variables variables) {
    return variables.of(new Clause(generators, Formulas.junction(true, conjuncts), List.of()));
  }
}
