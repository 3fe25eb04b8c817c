package beth.sql.eval;

import beth.sql.Datum;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Compares results. */
public final class Bags {
  private Bags() {}

  /** A row with one spelling for each number, so that rows that SQL finds equal have one key. */
  public static List<Datum> key(List<Datum> row) {
    Datum[] key = row.toArray(new Datum[0]);
    for (int i = 0; i < key.length; i++) {
      if (key[i] instanceof Datum.Exact exact && exact.value().scale() != 0) {
        BigDecimal plain = exact.value().stripTrailingZeros();
        key[i] = new Datum.Exact(plain.scale() < 0 ? plain.setScale(0) : plain);
      } else if (key[i] instanceof Datum.Real real) {
        key[i] = new Datum.Real(real.value() + 0.0);
      }
    }
    return Arrays.asList(key);
  }

  /** How often each row occurs, by its {@link #key}. */
  public static Map<List<Datum>, Integer> counts(List<List<Datum>> rows) {
    return counts(rows, Bags::key);
  }

  static Map<List<Datum>, Integer> counts(List<List<Datum>> rows, UnaryOperator<List<Datum>> key) {
    Map<List<Datum>, Integer> counts = new LinkedHashMap<>();
    for (List<Datum> row : rows) {
      counts.merge(key.apply(row), 1, Integer::sum);
    }
    return counts;
  }

  /** Whether two results have the same rows as often, taking 1.0 for 1. For guessing. */
  public static boolean sameBag(List<List<Datum>> left, List<List<Datum>> right) {
    return left.size() == right.size()
        && (left.equals(right) || counts(left).equals(counts(right)));
  }

  /** Whether two results have the same rows, taking 1.0 for 1. For guessing. */
  public static boolean sameSet(List<List<Datum>> left, List<List<Datum>> right) {
    return counts(left).keySet().equals(counts(right).keySet());
  }

  /** Whether it is certain that no query can tell two bags apart. */
  public static boolean identical(List<List<Datum>> left, List<List<Datum>> right) {
    return left.size() == right.size()
        && left.stream().flatMap(List::stream).noneMatch(Semantics::isArbitrary)
        && (left.equals(right) || counts(left, row -> row).equals(counts(right, row -> row)));
  }

  /** Why some cell of a result is not known, if one is not. */
  public static Optional<String> doubt(List<List<Datum>> rows) {
    for (List<Datum> row : rows) {
      for (Datum cell : row) {
        if (cell instanceof Datum.Symbolic symbol) {
          return Optional.of(Semantics.reason(symbol));
        }
      }
    }
    return Optional.empty();
  }
}
