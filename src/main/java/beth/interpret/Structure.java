package beth.interpret;

import static java.util.Objects.requireNonNull;

import beth.logic.Formula;
import beth.logic.Query.Generator;
import beth.logic.Row;
import beth.logic.Term;
import beth.nrc.Defaults;
import beth.nrc.Type;
import beth.nrc.Value;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The flat structure that an interpretation defines on one input. Its sets are only names, tied to
 * their members by a relation, and two names may have the same members. The Mostowski collapse
 * replaces each name by the set of its members, which makes such sets one.
 */
public final class Structure {
  /** An element of the structure. */
  public sealed interface Element {}

  /** A value of the input, or a literal, which stands for itself. */
  public record Given(Value value) implements Element {}

  /** The name of a computed set. */
  public record Node(Family family, List<Value> key) implements Element {}

  private final Map<Term, Value> valuation = new HashMap<>();
  private final Map<Node, Set<List<Element>>> membership = new LinkedHashMap<>();
  private final Type type;
  private final List<Element> output;

  /** Applies an interpretation to values of its inputs, by nested loops. */
  public Structure(Interpretation interpretation, Map<String, Value> inputs) {
    interpretation.inputs().forEach((name, row) -> bind(row, requireNonNull(inputs.get(name))));
    type = interpretation.type();
    output = elements(interpretation.output());
  }

  /** The members of each named set, leaf by leaf. */
  public Map<Node, Set<List<Element>>> membership() {
    return Collections.unmodifiableMap(membership);
  }

  /** The nested value that the structure stands for. */
  public Value collapse() {
    return collapse(type, output);
  }

  private Value collapse(Type of, List<Element> leaves) {
    return Value.ofLeaves(of, leaves.stream().map(this::collapse).iterator());
  }

  private Value collapse(Element element) {
    if (element instanceof Given given) {
      return given.value();
    }
    Type member = ((Node) element).family().type().element();
    return new Value.SetValue(
        requireNonNull(membership.get(element)).stream()
            .map(row -> collapse(member, row))
            .toList());
  }

  private List<Element> elements(List<Part> parts) {
    return parts.stream().map(this::element).toList();
  }

  private Element element(Part part) {
    if (part instanceof Part.Copy p) {
      return new Given(value(p.term()));
    } else if (part instanceof Part.Test p) {
      return new Given(Value.SetValue.of(holds(p.formula())));
    } else if (part instanceof Part.Case p) {
      return element(holds(p.condition()) ? p.yes() : p.no());
    } else if (part instanceof Part.Only p) {
      // Whether a set has one member is a question about its collapse, and not about names.
      Node node = node(p.family());
      return collapse(node).members().size() == 1
          ? requireNonNull(membership.get(node)).iterator().next().get(p.leaf())
          : new Given(Defaults.PLAIN.of(p.family().type().element()).leaves().get(p.leaf()));
    } else if (part instanceof Part.Computed p) {
      List<Value> arguments = elements(p.arguments()).stream().map(this::collapse).toList();
      return new Given(p.operation().apply(arguments, Defaults.PLAIN::of));
    }
    return node((Family) part);
  }

  private Node node(Family family) {
    Node node = new Node(family, values(family.key()));
    if (!membership.containsKey(node)) {
      Set<List<Element>> members = new LinkedHashSet<>();
      membership.put(node, members);
      family.clauses().forEach(clause -> generate(clause, 0, members));
    }
    return node;
  }

  private void generate(Clause clause, int at, Set<List<Element>> members) {
    if (at < clause.generators().size()) {
      Generator generator = clause.generators().get(at);
      for (Value member : value(generator.set()).members()) {
        bind(generator.row(), member);
        generate(clause, at + 1, members);
      }
    } else if (holds(clause.condition())) {
      members.add(elements(clause.head()));
    }
  }

  private boolean holds(Formula formula) {
    if (formula instanceof Formula.Junction f) {
      return f.conjunctive()
          ? f.parts().stream().allMatch(this::holds)
          : f.parts().stream().anyMatch(this::holds);
    } else if (formula instanceof Formula.Equality f) {
      return value(f.left()).equals(value(f.right())) == f.positive();
    } else if (formula instanceof Formula.Order f) {
      return value(f.low()).compareTo(value(f.high())) < (f.strict() ? 0 : 1);
    } else if (formula instanceof Formula.Membership f) {
      Value element = Value.ofLeaves(f.set().type().element(), values(f.element()).iterator());
      return value(f.set()).members().contains(element) == f.positive();
    }
    Formula.Quantified f = (Formula.Quantified) formula;
    for (Value member : value(f.set()).members()) {
      bind(f.row(), member);
      if (holds(f.body()) == f.existential()) {
        return f.existential();
      }
    }
    return !f.existential();
  }

  private void bind(Row row, Value value) {
    List<Value> leaves = value.leaves();
    for (int i = 0; i < leaves.size(); i++) {
      valuation.put(row.leaves().get(i), leaves.get(i));
    }
  }

  private List<Value> values(List<Term> terms) {
    List<Value> values = new ArrayList<>();
    terms.forEach(term -> values.add(value(term)));
    return values;
  }

  private Value value(Term term) {
    if (term instanceof Term.Constant constant) {
      return constant.value();
    } else if (term instanceof Term.Compound c) {
      return c.operation().apply(values(c.arguments()), Defaults.PLAIN::of);
    }
    return term instanceof Term.Default
        ? Defaults.PLAIN.of(term.type())
        : requireNonNull(valuation.get(term));
  }
}
