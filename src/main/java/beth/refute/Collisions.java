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
 * inputs, so two instances soon share theirs, even where no search would think of the pair.
 */
public final class Collisions {
  /** The most instances to remember. */
  private static final int REMEMBERED = 20_000;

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
      Optional<Map<String, Value>> drawn =
          sampler.valid(sampler.variables(2 + draws % 3, 2 + draws % 5));
      if (drawn.isPresent()) {
        Map<String, Value> earlier =
            byInputs.putIfAbsent(values(task.inputs(), drawn.get()), drawn.get());
        if (earlier != null
            && !values(task.targets(), earlier).equals(values(task.targets(), drawn.get()))) {
          Optional<Counterexample> pair =
              new Judge(task, deadline)
                  .confirmed(variables(earlier), variables(drawn.get()), Defaults.UNUSUAL::of);
          if (pair.isPresent()) {
            return pair;
          }
        }
      }
    }
    return Optional.empty();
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
