package beth.search;

import beth.logic.Operation;
import beth.logic.Row;
import beth.logic.Term;
import beth.nrc.Defaults;
import beth.nrc.Functions;
import beth.nrc.Type;
import beth.nrc.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** Finite values for the free terms of a question, as a search found them. */
public final class Model {
  private final Map<Term, Value> values = new HashMap<>();

  private final Functions functions;

  /** {@code calls} has the result for each list of a function and its arguments that matters. */
  Model(Universe universe, IntFunction<Value> valueOf, Map<List<Object>, Value> calls) {
    this.functions =
        (function, arguments) ->
            calls.getOrDefault(List.of(function, arguments), Defaults.PLAIN.of(function.result()));
    for (Term term : universe.freeTerms()) {
      values.put(term, valueOf.apply(universe.of(term)));
    }
  }

  /** The least structure of a branch. */
  static Model of(Branch branch) {
    Map<Integer, Value> known = new HashMap<>();
    IntFunction<Value> valueOf = constant -> value(branch, constant, known);
    Map<List<Object>, Value> results = new HashMap<>();
    for (int term : branch.applications.terms()) {
      if (branch.universe.operation(term) instanceof Operation.Call call) {
        List<Value> arguments =
            Arrays.stream(branch.universe.arguments(term)).mapToObj(valueOf).toList();
        results.put(List.of(call.function(), arguments), valueOf.apply(term));
      }
    }
    return new Model(branch.universe, valueOf, results);
  }

  private static Value value(Branch branch, int constant, Map<Integer, Value> known) {
    int root = branch.classes.root(constant);
    Universe universe = branch.universe;
    Value value = known.getOrDefault(root, universe.literal(root));
    if (value == null && universe.isSet(root)) {
      List<Value> members = new ArrayList<>();
      for (Fact member : branch.members(root)) {
        List<Value> leaves = new ArrayList<>();
        for (int i = 0; i < member.terms.length - 1; i++) {
          leaves.add(value(branch, member.terms[i], known));
        }
        members.add(Value.ofLeaves(universe.type(root).element(), leaves.iterator()));
      }
      value = new Value.SetValue(members);
    } else if (value == null) {
      Type type = universe.type(root);
      value = type.isNumeric() ? branch.ordering.number(root) : universe.unnamed(type, root);
    }
    known.put(root, value);
    return value;
  }

  /** The meaning of the function symbols in this model. */
  public Functions functions() {
    return functions;
  }

  /** What {@code get} returns off a singleton in this model, and what the functions return. */
  Defaults defaults() {
    Map<Type, Value> chosen = new HashMap<>();
    values.forEach(
        (term, value) -> {
          if (term instanceof Term.Default) {
            chosen.put(term.type(), value);
          }
        });
    return Defaults.choosing(chosen).with(functions);
  }

  /** The values of some rows. A leaf that no formula mentions gets a plain default. */
  public Map<String, Value> values(Map<String, Row> rows) {
    Map<String, Value> result = new LinkedHashMap<>();
    for (Map.Entry<String, Row> row : rows.entrySet()) {
      List<Value> leaves = new ArrayList<>();
      for (Term leaf : row.getValue().leaves()) {
        leaves.add(values.getOrDefault(leaf, Defaults.PLAIN.of(leaf.type())));
      }
      result.put(row.getKey(), Value.ofLeaves(row.getValue().type(), leaves.iterator()));
    }
    return result;
  }
}
