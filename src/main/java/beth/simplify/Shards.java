package beth.simplify;

import beth.logic.Item;
import beth.logic.Row;
import beth.logic.Substitution;
import beth.logic.Term;
import beth.logic.Terms;
import beth.nrc.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Guesses that a program treats several inputs of one type alike, and so may read their union in
 * the place of each. What it repeats for each of them is then written once.
 */
final class Shards {
  private final List<Term> inputs = new ArrayList<>();
  private final Function<List<Term>, Term> union;

  /** {@code union} gives a term that stands for the union of some inputs. */
  Shards(Collection<Row> rows, Function<List<Term>, Term> union) {
    rows.forEach(row -> inputs.addAll(row.leaves()));
    inputs.removeIf(leaf -> !leaf.type().isCollection());
    this.union = union;
  }

  /** The item with each run of shards pooled, as far as that is acceptable. */
  Item pooled(Item item, Predicate<Item> acceptable) {
    Set<Term> read = new HashSet<>();
    Terms.any(
        item,
        term -> {
          read.add(term);
          return false;
        });
    Map<Type, List<Term>> byType = new LinkedHashMap<>();
    inputs.stream()
        .filter(read::contains)
        .forEach(
            input -> byType.computeIfAbsent(input.type(), unused -> new ArrayList<>()).add(input));
    Item result = item;
    for (List<Term> rest : byType.values()) {
      for (boolean fresh = true; rest.size() > 1; ) {
        // Most inputs pool with all the others or with none. Otherwise bisection finds the run.
        Item best = fresh ? pooled(result, rest, acceptable) : null;
        int good = rest.size();
        if (best == null) {
          best = pooled(result, rest.subList(0, 2), acceptable);
          good = best == null ? 1 : 2;
        }
        for (int bad = rest.size() + (fresh ? 0 : 1); best != null && good + 1 < bad; ) {
          int length = (good + bad) / 2;
          Item candidate = pooled(result, rest.subList(0, length), acceptable);
          best = candidate == null ? best : candidate;
          good = candidate == null ? good : length;
          bad = candidate == null ? length : bad;
        }
        result = best == null ? result : best;
        rest.subList(0, good).clear();
        fresh = false;
      }
    }
    return result;
  }

  private @Nullable Item pooled(Item item, List<Term> shards, Predicate<Item> acceptable) {
    Term all = union.apply(List.copyOf(shards));
    Substitution substitution = Substitution.exact();
    shards.forEach(shard -> substitution.bind(shard, all));
    Item pooled = Tidy.item(substitution.apply(item));
    return Terms.count(pooled) < Terms.count(item) && acceptable.test(pooled) ? pooled : null;
  }
}
