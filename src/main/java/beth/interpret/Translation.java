package beth.interpret;

import beth.logic.Compounds;
import beth.logic.Formula;
import beth.logic.Formulas;
import beth.logic.Item;
import beth.logic.Query;
import beth.logic.Query.Block;
import beth.logic.Query.Generator;
import beth.logic.Row;
import beth.logic.Term;
import beth.logic.Unfolding;
import beth.nrc.Deadline;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * The map φ ↦ φ* by which interpretations compose (Section 5 of the paper). Each variable of the
 * outer one stands for the code of an element of the inner one: a term over the input, or a family
 * at a key. A variable over a family ranges over the matches of its clauses, membership is replaced
 * by those clauses, and equality by extensional equivalence. Connectives stay, so the result is Δ0.
 */
final class Translation {
  private final Map<Term, Item> codes;
  private final Unfolding unfolding;
  private final IdentityHashMap<Family, Query> families = new IdentityHashMap<>();

  private Translation(Map<Term, Item> codes, Unfolding unfolding) {
    this.codes = codes;
    this.unfolding = unfolding;
  }

  /** The codes of an interpretation's output, given those of each input's leaves. */
  static List<Item> output(
      Interpretation interpretation, Function<String, List<? extends Item>> inputs) {
    Translation translation = new Translation(Map.of(), new Unfolding(Deadline.never()));
    for (Map.Entry<String, Row> input : interpretation.inputs().entrySet()) {
      translation = translation.with(input.getValue(), inputs.apply(input.getKey()));
    }
    return translation.parts(interpretation.output());
  }

  private Translation with(Row row, List<? extends Item> leaves) {
    Map<Term, Item> more = new HashMap<>(codes);
    for (int i = 0; i < leaves.size(); i++) {
      more.put(row.leaves().get(i), leaves.get(i));
    }
    return new Translation(more, unfolding);
  }

  private List<Item> parts(List<Part> parts) {
    return parts.stream().map(this::part).toList();
  }

  private Item part(Part part) {
    if (part instanceof Part.Copy p) {
      return term(p.term());
    } else if (part instanceof Part.Test p) {
      return Query.truth(formula(p.formula()));
    } else if (part instanceof Part.Case p) {
      Formula condition = formula(p.condition());
      return condition.isTrue() || condition.isFalse()
          ? part(condition.isTrue() ? p.yes() : p.no())
          : new Item.Choice(condition, part(p.yes()), part(p.no()));
    } else if (part instanceof Part.Only p) {
      return new Item.Only(family(p.family()), p.leaf());
    } else if (part instanceof Part.Computed p) {
      return Compounds.item(p.operation(), parts(p.arguments()));
    }
    return family((Family) part);
  }

  private Query family(Family family) {
    return families.computeIfAbsent(
        family,
        unknown ->
            new Query(
                family.type(),
                family.clauses().stream().flatMap(clause -> clause(clause, 0).stream()).toList()));
  }

  /** A clause from one generator on. Each inner clause that the generator meets gives its own. */
  private List<Block> clause(Clause clause, int at) {
    if (at == clause.generators().size()) {
      Formula condition = formula(clause.condition());
      return condition.isFalse()
          ? List.of()
          : List.of(new Block(List.of(), condition, parts(clause.head())));
    }
    Generator generator = clause.generators().get(at);
    List<Block> blocks = new ArrayList<>();
    for (Block match : unfolding.open(range(generator.row(), generator.set()))) {
      blocks.addAll(
          unfolding.within(match, with(generator.row(), match.head()).clause(clause, at + 1)));
    }
    return blocks;
  }

  private Formula formula(Formula formula) {
    if (formula instanceof Formula.Junction f) {
      return Formulas.junction(f.conjunctive(), f.parts().stream().map(this::formula).toList());
    } else if (formula instanceof Formula.Equality f) {
      return signed(
          f.positive(), unfolding.equal(List.of(term(f.left())), List.of(term(f.right()))));
    } else if (formula instanceof Formula.Membership f) {
      return signed(f.positive(), unfolding.member(terms(f.element()), term(f.set())));
    } else if (formula instanceof Formula.Order f) {
      return unfolding.order(f.strict(), term(f.low()), term(f.high()));
    }
    Formula.Quantified f = (Formula.Quantified) formula;
    Item set = range(f.row(), f.set());
    Function<List<Item>, Formula> body = member -> with(f.row(), member).formula(f.body());
    return f.existential() ? unfolding.some(set, body) : unfolding.every(set, body);
  }

  private static Formula signed(boolean positive, Formula formula) {
    return positive ? formula : Formulas.not(formula);
  }

  /** The code of a set. A variable over a set of the input keeps its name. */
  private Item range(Row row, Term set) {
    Item code = term(set);
    if (!(code instanceof Term input) || row.leaves().isEmpty()) {
      return code;
    }
    Row member = Row.memberOf(row.name(), input);
    return new Query(
        input.type(),
        List.of(
            new Block(
                List.of(new Generator(member, input)),
                Formulas.TRUE,
                List.copyOf(member.leaves()))));
  }

  private List<Item> terms(List<Term> terms) {
    return terms.stream().map(this::term).toList();
  }

  private Item term(Term term) {
    return term instanceof Term.Compound c
        ? Compounds.item(c.operation(), terms(c.arguments()))
        : codes.getOrDefault(term, term);
  }
}
