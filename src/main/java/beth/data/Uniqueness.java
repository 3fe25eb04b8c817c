package beth.data;

import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import beth.nrc.Type.RecordType;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Finds, in one pass over hashes, whether rows repeat and which fields are keys. The first rows
 * choose a few candidates, and the rest test them. Hashes that collide can hide a key, but cannot
 * invent one.
 */
final class Uniqueness implements AutoCloseable {
  private static final int SAMPLE = 20_000;
  private static final int WIDEST = 3;
  private static final int MOST_COMBINED = 24;
  private static final int MOST_CANDIDATES = 5;

  private final Supplier<Type> rowType;
  private final List<Map<String, Long>> sample = new ArrayList<>();

  private final Hashes whole = new Hashes();
  private final Map<List<String>, Hashes> candidates = new LinkedHashMap<>();
  private long rows;

  /** The supplier gives the type of the rows so far. */
  Uniqueness(Supplier<Type> rowType) {
    this.rowType = rowType;
  }

  long rows() {
    return rows;
  }

  void add(long row, Map<String, Long> fields) throws IOException {
    rows++;
    whole.add(row);
    for (Map.Entry<List<String>, Hashes> candidate : candidates.entrySet()) {
      candidate.getValue().add(hash(candidate.getKey(), fields));
    }
    if (rows <= SAMPLE) {
      sample.add(fields);
    }
    if (rows == SAMPLE) {
      choose();
    }
  }

  private static long hash(List<String> key, Map<String, Long> fields) {
    long hash = 0;
    for (String label : key) {
      hash = Hashes.pair(hash, fields.getOrDefault(label, 0L));
    }
    return hash;
  }

  /** The fields that could be in a key. Measures are unique by chance, so they are left out. */
  private List<String> eligible() {
    return rowType.get() instanceof RecordType record
        ? record.fields().keySet().stream()
            .filter(
                label -> record.field(label) instanceof AtomType atom && atom != AtomType.NUMBER)
            .toList()
        : List.of();
  }

  private void choose() throws IOException {
    List<String> labels = eligible();
    Deque<List<String>> waiting = new ArrayDeque<>(labels.stream().map(List::of).toList());
    while (!waiting.isEmpty() && candidates.size() < MOST_CANDIDATES) {
      List<String> key = waiting.remove();
      Set<Long> seen = new HashSet<>();
      if (candidates.keySet().stream().anyMatch(key::containsAll)) {
        continue;
      }
      if (sample.stream().allMatch(row -> seen.add(hash(key, row)))) {
        Hashes hashes = new Hashes();
        candidates.put(key, hashes);
        for (long hash : seen) {
          hashes.add(hash);
        }
      } else if (key.size() < WIDEST) {
        int next = labels.indexOf(key.get(key.size() - 1)) + 1;
        labels.stream()
            .limit(MOST_COMBINED)
            .skip(next)
            .forEach(label -> waiting.add(Stream.concat(key.stream(), Stream.of(label)).toList()));
      }
    }
    sample.clear();
  }

  /**
   * Ends the pass. If no row repeats, this gives the narrowest keys that were found, which may be
   * none.
   */
  Optional<List<List<String>>> keys() throws IOException {
    if (whole.repeats() > 0) {
      return Optional.empty();
    } else if (rows > 1 && rows < SAMPLE) {
      choose();
    }
    List<String> labels = eligible();
    List<List<String>> keys = new ArrayList<>();
    for (Map.Entry<List<String>, Hashes> candidate : candidates.entrySet()) {
      List<String> key = candidate.getKey();
      boolean narrowest = keys.isEmpty() || keys.get(0).size() == key.size();
      if (narrowest && labels.containsAll(key) && candidate.getValue().repeats() == 0) {
        keys.add(key);
      }
    }
    return Optional.of(keys);
  }

  @Override
  public void close() {
    whole.close();
    candidates.values().forEach(Hashes::close);
  }
}
