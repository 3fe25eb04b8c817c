package beth.logic;

import beth.nrc.Defaults;
import beth.nrc.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What formulas and items mean, written as plainly as possible, to test translations against. */
public record Semantics(Map<Row, Value> rows, Defaults defaults) {
  public static Semantics of(Map<String, Row> rows, Map<String, Value> values, Defaults defaults) {
    Map<Row, Value> bound = new HashMap<>();
    rows.forEach((name, row) -> bound.put(row, values.get(name)));
    return new Semantics(bound, defaults);
  }

  public Semantics with(Row row, Value value) {
    Map<Row, Value> more = new HashMap<>(rows);
    more.put(row, value);
    return new Semantics(more, defaults);
  }

  public boolean holds(Formula formula) {
    if (formula instanceof Formula.Equality f) {
      return value(f.left()).equals(value(f.right())) == f.positive();
    } else if (formula instanceof Formula.Order f) {
      return value(f.low()).compareTo(value(f.high())) < (f.strict() ? 0 : 1);
    } else if (formula instanceof Formula.Membership f) {
      List<Value> leaves = values(f.element());
      return value(f.set()).members().stream().anyMatch(m -> m.leaves().equals(leaves))
          == f.positive();
    } else if (formula instanceof Formula.Junction f) {
      return f.parts().stream().anyMatch(part -> holds(part) != f.conjunctive()) != f.conjunctive();
    }
    Formula.Quantified f = (Formula.Quantified) formula;
    return value(f.set()).members().stream()
            .anyMatch(m -> with(f.row(), m).holds(f.body()) == f.existential())
        == f.existential();
  }

  public List<Value> values(List<? extends Item> items) {
    return items.stream().map(this::value).toList();
  }

  public Value value(Item item) {
    if (item instanceof Term.Variable variable) {
      return rows.get(variable.row()).leaves().get(variable.index());
    } else if (item instanceof Term.Constant constant) {
      return constant.value();
    } else if (item instanceof Term.Compound c) {
      return c.operation().apply(values(c.arguments()), defaults::of);
    } else if (item instanceof Item.Computed c) {
      return c.operation().apply(values(c.arguments()), defaults::of);
    } else if (item instanceof Item.Choice choice) {
      return value(holds(choice.condition()) ? choice.yes() : choice.no());
    } else if (item instanceof Item.Only only) {
      List<Value> members = value(only.set()).members();
      return members.size() == 1
          ? members.get(0).leaves().get(only.leaf())
          : defaults.of(item.type());
    } else if (item instanceof Query query) {
      List<Value> members = new ArrayList<>();
      query.blocks().forEach(block -> collect(query, block, 0, members));
      return new Value.SetValue(members);
    }
    return defaults.of(item.type());
  }

  private void collect(Query query, Query.Block block, int at, List<Value> into) {
    if (at < block.generators().size()) {
      Query.Generator generator = block.generators().get(at);
      for (Value member : value(generator.set()).members()) {
        with(generator.row(), member).collect(query, block, at + 1, into);
      }
    } else if (holds(block.condition())) {
      into.add(Value.ofLeaves(query.type().element(), values(block.head()).iterator()));
    }
  }
}
