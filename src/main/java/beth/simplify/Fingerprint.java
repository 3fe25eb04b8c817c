package beth.simplify;

import beth.logic.Formula;
import beth.logic.Item;
import beth.logic.Query;
import beth.logic.Row;
import beth.logic.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Keys that are equal for formulas and items which differ only in their bound variables. */
final class Fingerprint {
  private final List<Object> tokens = new ArrayList<>();
  private final Map<Row, Integer> bound = new HashMap<>();

  private Fingerprint() {}

  static List<Object> of(Formula formula) {
    Fingerprint print = new Fingerprint();
    print.add(formula);
    return print.tokens;
  }

  static List<Object> of(Query.Block block) {
    Fingerprint print = new Fingerprint();
    print.add(block);
    return print.tokens;
  }

  private void add(Formula formula) {
    if (formula instanceof Formula.Equality f) {
      tokens.add(f.positive() ? "=" : "≠");
      Object left = key(f.left());
      Object right = key(f.right());
      tokens.add(left.equals(right) ? left : Set.of(left, right));
    } else if (formula instanceof Formula.Order f) {
      tokens.addAll(List.of(f.strict() ? "<" : "≤", key(f.low()), key(f.high())));
    } else if (formula instanceof Formula.Membership f) {
      tokens.add(f.positive() ? "∈" : "∉");
      add(f.set());
      f.element().forEach(this::add);
    } else if (formula instanceof Formula.Junction f) {
      tokens.addAll(List.of(f.conjunctive() ? "∧" : "∨", f.parts().size()));
      f.parts().forEach(this::add);
    } else if (formula instanceof Formula.Quantified f) {
      tokens.add(f.existential() ? "∃" : "∀");
      bind(f.row(), f.set());
      add(f.body());
    }
  }

  private void add(Item item) {
    if (item instanceof Term term) {
      tokens.add(key(term));
    } else if (item instanceof Item.Choice choice) {
      tokens.add("if");
      add(choice.condition());
      add(choice.yes());
      add(choice.no());
    } else if (item instanceof Item.Only only) {
      tokens.addAll(List.of("get", only.leaf()));
      add(only.set());
    } else if (item instanceof Item.Computed computed) {
      tokens.add(computed.operation());
      computed.arguments().forEach(this::add);
    } else if (item instanceof Query query) {
      tokens.addAll(List.of("∪", query.blocks().size()));
      query.blocks().forEach(this::add);
    }
  }

  private void add(Query.Block block) {
    tokens.add(block.generators().size());
    block.generators().forEach(generator -> bind(generator.row(), generator.set()));
    add(block.condition());
    block.head().forEach(this::add);
  }

  private void bind(Row row, Term set) {
    add(set);
    bound.put(row, tokens.size());
  }

  private Object key(Term term) {
    if (term instanceof Term.Compound c) {
      return List.of(c.operation(), c.arguments().stream().map(this::key).toList());
    }
    return term instanceof Term.Variable variable && bound.containsKey(variable.row())
        ? List.of(bound.get(variable.row()), variable.index())
        : term;
  }
}
