package beth.refute;

import beth.logic.Linear;
import beth.nrc.Deadline;
import beth.nrc.Parts;
import beth.nrc.Specification;
import beth.nrc.Task;
import beth.nrc.Value;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;

/** Makes a counterexample small and plain. It keeps only changes that the judge confirms. */
public final class Shrinker {
  /** The most candidates to judge, which bounds the time spent on very large pairs. */
  private static final int TRIALS = 1_500;

  private static final long STEPS = 5_000_000;

  /** A pair heavier than this is worth a short look for a smaller one elsewhere. */
  private static final int HEAVY = 40;

  /** Merging atoms takes a trial for each pair of them, so it is for small pairs only. */
  private static final int MERGEABLE_ATOMS = 16;

  private final Specification specification;
  private final Judge judge;
  private final Set<Value> literals;
  private Counterexample best;
  private int trials;

  private Shrinker(Task task, Counterexample pair, Deadline deadline) {
    this.specification = task.specification();
    this.judge = new Judge(task, deadline);
    this.literals = task.specification().literals();
    this.best = pair;
  }

  /** Shrinks a confirmed pair. If time runs out, the result is the best one so far. */
  public static Counterexample shrink(Task task, Counterexample pair, Deadline deadline) {
    Shrinker shrinker = new Shrinker(task, pair, deadline);
    try {
      if (weight(pair) > HEAVY) {
        new Collisions(task, deadline).search(STEPS / 20).ifPresent(shrinker::offer);
        Twins.of(task, shrinker.best, shrinker.judge, STEPS / 2).forEach(shrinker::offer);
      }
      Counterexample before;
      do {
        before = shrinker.best;
        shrinker.dropMembers();
        shrinker.copyVariables();
        shrinker.mergeAtoms();
        shrinker.foldMembers();
      } while (!before.equals(shrinker.best));
      shrinker.rename();
      return shrinker.best;
    } catch (Deadline.Expired e) {
      return shrinker.best;
    }
  }

  private void dropMembers() {
    for (Value atom : atoms()) {
      offer(both(value -> Parts.map(value, a -> a, member -> !member.leaves().contains(atom))));
    }
    for (String name : best.first().keySet()) {
      Set<Value> members = new LinkedHashSet<>();
      Parts.members(Objects.requireNonNull(best.first().get(name)), members::add);
      Parts.members(Objects.requireNonNull(best.second().get(name)), members::add);
      for (Value gone : members) {
        UnaryOperator<Value> drop =
            value -> Parts.map(value, a -> a, member -> !member.equals(gone));
        offer(pair(at(best.first(), name, drop), at(best.second(), name, drop)));
        offer(pair(at(best.first(), name, drop), best.second()));
        offer(pair(best.first(), at(best.second(), name, drop)));
      }
    }
  }

  private void copyVariables() {
    for (String name : best.first().keySet()) {
      Value first = Objects.requireNonNull(best.first().get(name));
      Value second = Objects.requireNonNull(best.second().get(name));
      offer(pair(best.first(), at(best.second(), name, unused -> first)));
      offer(pair(at(best.first(), name, unused -> second), best.second()));
    }
  }

  private void mergeAtoms() {
    List<Value> atoms = new ArrayList<>(atoms());
    for (int i = atoms.size() - 1; i > 0 && atoms.size() <= MERGEABLE_ATOMS; i--) {
      for (Value kept : atoms.subList(0, i)) {
        Value gone = atoms.get(i);
        if (gone.getClass() == kept.getClass()) {
          offer(renamed(Map.of(gone, kept)));
        }
      }
    }
  }

  /** Makes one of two members that differ in a single atom, which folds a long chase together. */
  private void foldMembers() {
    Set<Value> members = new LinkedHashSet<>();
    best.first().values().forEach(value -> Parts.members(value, members::add));
    best.second().values().forEach(value -> Parts.members(value, members::add));
    Map<List<Object>, List<Value>> alike = new LinkedHashMap<>();
    for (Value member : members) {
      List<Value> leaves = member.leaves();
      for (int i = 0; i < leaves.size() && leaves.size() > 1; i++) {
        if (!(leaves.get(i) instanceof Value.SetValue)) {
          alike
              .computeIfAbsent(
                  List.of(
                      leaves.subList(0, i),
                      leaves.subList(i + 1, leaves.size()),
                      leaves.get(i).getClass()),
                  unused -> new ArrayList<>())
              .add(leaves.get(i));
        }
      }
    }
    for (List<Value> atoms : alike.values()) {
      for (int i = atoms.size() - 1; i > 0; i--) {
        for (Value kept : atoms.subList(0, i)) {
          if (atoms().contains(kept)) {
            offer(renamed(Map.of(atoms.get(i), kept)));
          }
        }
      }
    }
  }

  /** Letters for text. For numbers 1, 2, 3 if that works, or else values next to the literals. */
  private void rename() {
    Map<Value, Value> names = new HashMap<>();
    int next = 0;
    for (Value atom : atoms()) {
      while (atom instanceof Value.Text
          && (!names.containsKey(atom) || literals.contains(names.get(atom)))) {
        names.put(
            atom, new Value.Text((char) ('a' + next % 26) + (next < 26 ? "" : "" + next / 26)));
        next++;
      }
    }
    accept(renamed(names));
    NavigableSet<Value> numbers = numbers(atoms());
    if (!numbers.isEmpty()
        && !accept(renamed(counted(numbers)))
        // Packed beside a time, any other number would be huge.
        && (!accept(renamed(packed(numbers))) || !specification.isPlain())) {
      lessen();
    }
  }

  private static NavigableSet<Value> numbers(Set<Value> atoms) {
    NavigableSet<Value> numbers = new TreeSet<>(atoms);
    numbers.removeIf(Value.Text.class::isInstance);
    return numbers;
  }

  private Map<Value, Value> counted(Set<Value> numbers) {
    Map<Value, Value> names = new HashMap<>();
    long next = 0;
    for (Value number : numbers) {
      do {
        next++;
      } while (literals.contains(Value.Int.of(next)));
      names.put(number, Value.Int.of(next));
    }
    return names;
  }

  /** Keeps the order among the numbers and the whole literals, and closes the gaps. */
  private Map<Value, Value> packed(NavigableSet<Value> numbers) {
    NavigableSet<Value> marks = numbers(literals);
    marks.removeIf(Value.Decimal.class::isInstance);
    Map<Value, Value> names = new HashMap<>();
    for (Value number : numbers) {
      Value below = marks.lower(number);
      Value above = marks.higher(number);
      if (above != null && (below == null || size(above).compareTo(size(below)) < 0)) {
        names.put(number, shifted(above, -numbers.subSet(number, true, above, false).size()));
      } else if (below != null) {
        names.put(number, shifted(below, numbers.subSet(below, false, number, true).size()));
      }
    }
    return names;
  }

  /** Where sums tie the numbers together: divides them all, and then makes each small by itself. */
  private void lessen() {
    Map<Value, BigDecimal> all = new HashMap<>();
    numbers(atoms()).forEach(number -> all.put(number, number.decimal()));
    BigDecimal step = new Linear<>(all, BigDecimal.ZERO).step();
    if (step.signum() > 0) {
      Map<Value, Value> quotients = new HashMap<>();
      all.forEach((number, decimal) -> quotients.put(number, Value.number(decimal.divide(step))));
      accept(renamed(quotients));
    }
    for (Value number : numbers(atoms()).stream().limit(MERGEABLE_ATOMS).toList()) {
      boolean plain = number instanceof Value.Int && size(number).compareTo(BigDecimal.TEN) < 0;
      for (int small = 0; small < 10 && !plain; small++) {
        plain = accept(renamed(Map.of(number, Value.Int.of(small))));
      }
    }
  }

  private static BigDecimal size(Value number) {
    return number.decimal().abs();
  }

  private static Value shifted(Value number, int distance) {
    return Value.number(number.decimal().add(BigDecimal.valueOf(distance)));
  }

  /** The atoms that are not literals, in order of appearance. */
  private Set<Value> atoms() {
    Set<Value> atoms = new LinkedHashSet<>();
    best.first().values().forEach(value -> Parts.atoms(value, atoms::add));
    best.second().values().forEach(value -> Parts.atoms(value, atoms::add));
    best.functions().entries().values().forEach(table -> atoms.addAll(table.values()));
    atoms.removeAll(literals);
    return atoms;
  }

  private Counterexample renamed(Map<Value, Value> names) {
    UnaryOperator<Value> change = atom -> names.getOrDefault(atom, atom);
    Counterexample changed = both(value -> Parts.map(value, change, member -> true));
    return new Counterexample(changed.first(), changed.second(), best.functions().map(change));
  }

  private Counterexample pair(Map<String, Value> first, Map<String, Value> second) {
    return new Counterexample(
        specification.fitted(first), specification.fitted(second), best.functions());
  }

  private Counterexample both(UnaryOperator<Value> change) {
    Map<String, Value> first = new LinkedHashMap<>(best.first());
    Map<String, Value> second = new LinkedHashMap<>(best.second());
    first.replaceAll((name, value) -> change.apply(value));
    second.replaceAll((name, value) -> change.apply(value));
    return pair(first, second);
  }

  private static Map<String, Value> at(
      Map<String, Value> instance, String name, UnaryOperator<Value> change) {
    Map<String, Value> changed = new LinkedHashMap<>(instance);
    changed.put(name, change.apply(Objects.requireNonNull(instance.get(name))));
    return changed;
  }

  private void offer(Counterexample candidate) {
    if (trials < TRIALS && judge.steps() < STEPS && weight(candidate) < weight(best)) {
      trials++;
      accept(candidate);
    }
  }

  private boolean accept(Counterexample candidate) {
    Optional<Counterexample> confirmed =
        judge.confirmed(candidate.first(), candidate.second(), candidate.functions());
    best = confirmed.orElse(best);
    return confirmed.isPresent();
  }

  /** Counts the members, with a discount for those that both instances have. */
  private static int weight(Counterexample pair) {
    int weight = 0;
    for (Map.Entry<String, Value> entry : pair.first().entrySet()) {
      Value other = Objects.requireNonNull(pair.second().get(entry.getKey()));
      List<Value> ours = new ArrayList<>();
      List<Value> theirs = new ArrayList<>();
      Parts.members(entry.getValue(), ours::add);
      Parts.members(other, theirs::add);
      Set<Value> common = new LinkedHashSet<>(ours);
      common.retainAll(new LinkedHashSet<>(theirs));
      weight += 3 * (ours.size() + theirs.size()) - 2 * common.size();
      weight += entry.getValue().equals(other) ? 0 : 1;
    }
    return weight;
  }
}
