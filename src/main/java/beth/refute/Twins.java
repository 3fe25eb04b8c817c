package beth.refute;

import beth.nrc.Defaults;
import beth.nrc.Functions;
import beth.nrc.Parts;
import beth.nrc.Task;
import beth.nrc.Value;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Rebuilds a large counterexample around one row of the target. It takes two disjoint copies of
 * what that row needs. Atoms that share no row of an input with the others can change places with
 * their twins unseen, and if the target's row has only some of them, the target changes.
 */
final class Twins {
  private static final BigDecimal APART = BigDecimal.valueOf(1_000);

  private final Task task;
  private final Judge judge;
  private final Functions functions;
  private final Set<Value> literals;

  private Twins(Task task, Judge judge, Functions functions) {
    this.task = task;
    this.judge = judge;
    this.functions = functions;
    this.literals = task.specification().literals();
  }

  /** Pairs for the judge to try. It stops cutting down once the judge has done so many steps. */
  static List<Counterexample> of(Task task, Counterexample pair, Judge judge, long steps) {
    Twins twins = new Twins(task, judge, pair.functions());
    Set<Value> ours = twins.rows(task.targets(), pair.first());
    Set<Value> theirs = twins.rows(task.targets(), pair.second());
    boolean first = !theirs.containsAll(ours);
    Map<String, Value> side = first ? pair.first() : pair.second();
    Optional<Value> lone =
        (first ? ours : theirs)
            .stream().filter(row -> !(first ? theirs : ours).contains(row)).findFirst();
    List<Counterexample> pairs = new ArrayList<>();
    if (lone.isPresent()) {
      Map<String, Value> core = twins.core(side, lone.get(), steps);
      for (Value atom : twins.atoms(lone.get())) {
        Map<String, Value> both = twins.doubled(core);
        pairs.add(
            new Counterexample(both, exchanged(both, twins.linked(atom, core)), pair.functions()));
      }
    }
    return pairs;
  }

  /** The members of some objects that are collections, and the others whole; none if invalid. */
  private Set<Value> rows(List<String> names, Map<String, Value> variables) {
    Set<Value> rows = new LinkedHashSet<>();
    judge
        .complete(variables, Defaults.PLAIN.with(functions))
        .ifPresent(
            objects -> {
              for (String name : names) {
                Value value = Objects.requireNonNull(objects.get(name));
                rows.addAll(isCollection(name) ? value.members() : List.of(value));
              }
            });
    return rows;
  }

  private boolean isCollection(String name) {
    return task.specification().typeOf(name).isCollection();
  }

  /** An instance without the members that a row of the target can do without. */
  private Map<String, Value> core(Map<String, Value> instance, Value row, long steps) {
    Map<String, Value> core = instance;
    Set<Value> members = new LinkedHashSet<>();
    instance.values().forEach(value -> Parts.members(value, members::add));
    for (Value gone : members) {
      Map<String, Value> less = new LinkedHashMap<>(core);
      less.replaceAll(
          (name, value) -> Parts.map(value, atom -> atom, member -> !member.equals(gone)));
      core = judge.steps() < steps && rows(task.targets(), less).contains(row) ? less : core;
    }
    return core;
  }

  private Set<Value> atoms(Value value) {
    Set<Value> atoms = new LinkedHashSet<>();
    Parts.atoms(value, atoms::add);
    atoms.removeAll(literals);
    return atoms;
  }

  /** The atoms that rows of the inputs lead to from one. */
  private Set<Value> linked(Value atom, Map<String, Value> instance) {
    List<Set<Value>> rows = rows(task.inputs(), instance).stream().map(this::atoms).toList();
    Set<Value> linked = new HashSet<>(Set.of(atom));
    for (int before = 0; before < linked.size(); ) {
      before = linked.size();
      rows.stream().filter(row -> !Collections.disjoint(row, linked)).forEach(linked::addAll);
    }
    return linked;
  }

  private Map<String, Value> doubled(Map<String, Value> instance) {
    Map<String, Value> both = new LinkedHashMap<>(instance);
    both.replaceAll(
        (name, value) -> {
          if (!isCollection(name)) {
            return value;
          }
          Value copy =
              Parts.map(value, atom -> literals.contains(atom) ? atom : twin(atom), member -> true);
          return new Value.SetValue(
              Stream.concat(value.members().stream(), copy.members().stream()).toList());
        });
    return both;
  }

  private static Map<String, Value> exchanged(Map<String, Value> instance, Set<Value> atoms) {
    Map<Value, Value> partners = new HashMap<>();
    for (Value atom : atoms) {
      partners.put(atom, twin(atom));
      partners.put(twin(atom), atom);
    }
    Map<String, Value> changed = new LinkedHashMap<>(instance);
    changed.replaceAll(
        (name, value) ->
            Parts.map(value, atom -> partners.getOrDefault(atom, atom), member -> true));
    return changed;
  }

  private static Value twin(Value atom) {
    return atom instanceof Value.Text text
        ? new Value.Text(text.text() + "'")
        : Value.number(atom.decimal().add(APART));
  }
}
