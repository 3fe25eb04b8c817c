package beth.interpret;

import beth.logic.Formula;
import beth.logic.Formulas;
import beth.logic.Item;
import beth.logic.Query;
import beth.logic.Row;
import beth.logic.Term;
import beth.logic.Unfolding;
import beth.nrc.Deadline;
import beth.nrc.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * From a value in normal form to an interpretation. In normal form a nested query depends on its
 * surroundings through finitely many leaves of input rows, and those become the key of its family.
 */
final class Shredding {
  private final Map<String, Row> inputs = new LinkedHashMap<>();
  private final Variables variables;
  private final Unfolding unfolding = new Unfolding(Deadline.never());
  private final IdentityHashMap<Query, Family> families = new IdentityHashMap<>();

  Shredding(Map<String, Type> types) {
    types.forEach((name, type) -> inputs.put(name, new Row(name, type)));
    variables = new Variables(inputs.values());
  }

  List<Term> leaves(String input) {
    return Objects.requireNonNull(inputs.get(input), input).leaves();
  }

  /** The interpretation of a value whose leaves are stated over those of the inputs. */
  Interpretation of(Type type, List<Item> leaves) {
    List<Part> output =
        leaves.stream().map(item -> type.isCollection() ? opened(item) : part(item)).toList();
    return new Interpretation(Collections.unmodifiableMap(inputs), type, output);
  }

  private Part part(Item item) {
    if (item instanceof Term term) {
      boolean wholeInput = term.type().isCollection() && !variables.isVariable(term);
      return wholeInput ? opened(term) : new Part.Copy(term);
    } else if (item instanceof Item.Choice choice) {
      return new Part.Case(choice.condition(), part(choice.yes()), part(choice.no()));
    } else if (item instanceof Item.Only only) {
      return new Part.Only(family(only.set()), only.leaf());
    } else if (item instanceof Item.Computed c) {
      List<Type> types = c.arguments().stream().map(Item::type).toList();
      return new Part.Computed(
          c.operation(), c.arguments().stream().map(this::part).toList(), types);
    }
    Query query = (Query) item;
    if (!query.type().isBool()) {
      return family(query);
    }
    List<Formula> ways = new ArrayList<>();
    for (Query.Block block : query.blocks()) {
      ways.add(Formulas.quantify(true, block.generators(), block.condition()));
    }
    return new Part.Test(Formulas.junction(false, ways));
  }

  private Family opened(Item set) {
    return family(set instanceof Query query ? query : new Query(set.type(), unfolding.open(set)));
  }

  private Family family(Query query) {
    Family known = families.get(query);
    if (known == null) {
      List<Clause> clauses = new ArrayList<>();
      Set<Term> key = new LinkedHashSet<>();
      for (Query.Block block : query.blocks()) {
        List<Part> head = block.head().stream().map(this::part).toList();
        Clause clause = new Clause(block.generators(), block.condition(), head);
        clauses.add(clause);
        key.addAll(variables.of(clause));
      }
      known = new Family(query.type(), List.copyOf(key), clauses);
      families.put(query, known);
    }
    return known;
  }
}
