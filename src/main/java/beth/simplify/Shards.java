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
      while (rest.size() > 1) {
        // All that are left, or else the longest run at their start, by bisection.
        int good = 1;
        Item best = result;
        for (int bad = rest.size() + 1, length = rest.size();
            length > good;
            length = (good + bad) / 2) {
          Item candidate = pooled(result, rest.subList(0, length));
          if (Terms.count(candidate) < Terms.count(result) && acceptable.test(candidate)) {
            good = length;
            best = candidate;
          } else {
            bad = length;
          }
        }
        result = best;
        rest.subList(0, good).clear();
      }
    }
    return result;
  }

  private Item pooled(Item item, List<Term> shards) {
    Term all = union.apply(List.copyOf(shards));
    Substitution substitution = Substitution.exact();
    shards.forEach(shard -> substitution.bind(shard, all));
    return Tidy.item(substitution.apply(item));
  }
}
