package beth.refute;

import beth.nrc.Deadline;
import beth.nrc.Defaults;
import beth.nrc.Task;
import beth.nrc.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Looks for a counterexample among small random instances. With few atoms there are few possible
 * inputs, so two instances soon share theirs, even where no search would think of the pair. Each is
 * followed by a mutant, which is the likeliest to share them.
 */
public final class Collisions {
  /** The most instances to remember. */
  private static final int REMEMBERED = 20_000;

  /** One draw in so many fills its sets, which is where views lose a single row. */
  private static final int DENSE = 7;

  /** None of the first so many does, since small counterexamples read best. */
  private static final int SPARSE = 300;

  private final Task task;
  private final Deadline deadline;
  private final Sampler sampler;
  private final Map<List<Value>, Map<String, Value>> byInputs = new HashMap<>();
  private int draws;

  public Collisions(Task task, Deadline deadline) {
    this.task = task;
    this.deadline = deadline;
    this.sampler = new Sampler(task.specification(), task.specification().literals(), deadline);
  }

  /** Goes on drawing for the given number of evaluation steps. A result is confirmed. */
  public Optional<Counterexample> search(long steps) {
    long end = sampler.steps() + steps;
    while (sampler.steps() < end && byInputs.size() < REMEMBERED) {
      draws++;
      Map<String, Value> drawn =
          draws > SPARSE && draws % DENSE == 0
              ? sampler.variables(2, 4 * DENSE)
              : sampler.variables(2 + draws % 3, 2 + draws % 5);
      Optional<Map<String, Value>> instance = sampler.valid(drawn);
      Optional<Counterexample> pair = instance.flatMap(this::file);
      if (instance.isPresent() && pair.isEmpty()) {
        pair = sampler.valid(sampler.mutated(drawn)).flatMap(this::file);
      }
      if (pair.isPresent()) {
        return pair;
      }
    }
    return Optional.empty();
  }

  /** Files an instance under its inputs, unless one is there already and makes a counterexample. */
  private Optional<Counterexample> file(Map<String, Value> instance) {
    Map<String, Value> earlier = byInputs.putIfAbsent(values(task.inputs(), instance), instance);
    return earlier == null
            || values(task.targets(), earlier).equals(values(task.targets(), instance))
        ? Optional.empty()
        : new Judge(task, deadline)
            .confirmed(variables(earlier), variables(instance), Defaults.UNUSUAL::of);
  }

  private static List<Value> values(List<String> names, Map<String, Value> instance) {
    List<Value> values = new ArrayList<>();
    names.forEach(name -> values.add(instance.get(name)));
    return values;
  }

  private Map<String, Value> variables(Map<String, Value> instance) {
    Map<String, Value> variables = new LinkedHashMap<>(instance);
    variables.keySet().retainAll(task.specification().variables().keySet());
    return variables;
  }
}
