package beth.sql.rewrite.witness;

import beth.nrc.Value;
import beth.refute.Counterexample;
import beth.sql.rewrite.encode.Codec;
import beth.sql.rewrite.encode.Line;
import beth.sql.rewrite.encode.Translation;
import beth.sql.rewrite.plan.Attribute;
import beth.sql.rewrite.plan.ColumnType;
import beth.sql.rewrite.plan.Datum;
import beth.sql.rewrite.plan.Domain;
import beth.sql.rewrite.plan.Kind;
import beth.sql.rewrite.plan.Relation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * Replaces the atoms of a counterexample, which may be any integers and strings, by values that
 * their columns can hold. It keeps equality, and the order among them and the literals.
 */
final class Realizer {
  private final Translation translation;
  private final boolean spread;
  private final Dictionary dictionary;

  private Realizer(Translation translation, boolean spread) {
    this.translation = translation;
    this.spread = spread;
    this.dictionary = new Dictionary(translation);
  }

  /** The two databases, unless some type has too few values in the right place. */
  static Optional<List<Database>> realize(
      Translation translation, Counterexample pair, boolean spread) {
    Realizer realizer = new Realizer(translation, spread);
    List<Map<String, Value>> sides = List.of(pair.first(), pair.second());
    boolean possible =
        realizer.slots(sides).entrySet().stream()
            .allMatch(e -> realizer.assign(e.getKey(), e.getValue()));
    return possible
        ? Optional.of(sides.stream().map(realizer.dictionary::decode).toList())
        : Optional.empty();
  }

  /** For each domain, its atoms in order, and the types of the columns that hold each. */
  private Map<Domain, NavigableMap<Value, Set<ColumnType>>> slots(List<Map<String, Value>> sides) {
    Map<Domain, NavigableMap<Value, Set<ColumnType>>> slots = new LinkedHashMap<>();
    for (Relation table : translation.catalog().tables()) {
      List<String> labels = Translation.labels(table.columns());
      for (int i = 0; i < labels.size(); i++) {
        Attribute column = table.columns().get(i);
        var own = slots.computeIfAbsent(column.domain().root(), domain -> new TreeMap<>());
        for (Map<String, Value> side : sides) {
          for (Value row : Objects.requireNonNull(side.get(table.name().text())).members()) {
            own.computeIfAbsent(row.field(labels.get(i)), code -> new HashSet<>())
                .add(column.type());
          }
        }
        own.remove(translation.codec(column.domain()).none());
      }
    }
    return slots;
  }

  private boolean assign(Domain domain, NavigableMap<Value, Set<ColumnType>> slots) {
    NavigableMap<Value, Datum> fixed = landmarks(domain);
    Map<Optional<Value>, List<Value>> gaps = new HashMap<>();
    for (Map.Entry<Value, Set<ColumnType>> slot : slots.entrySet()) {
      Datum literal = fixed.get(slot.getKey());
      if (literal == null) {
        Value below = domain.isOrdered() ? fixed.lowerKey(slot.getKey()) : null;
        gaps.computeIfAbsent(Optional.ofNullable(below), gap -> new ArrayList<>())
            .add(slot.getKey());
      } else if (slot.getValue().stream().allMatch(type -> type.holds(literal))) {
        dictionary.put(domain, slot.getKey(), literal);
      } else {
        return false;
      }
    }
    for (List<Value> codes : gaps.values()) {
      NavigableMap<Value, Datum> bounds = domain.isOrdered() ? fixed : new TreeMap<>();
      Optional<Datum> low =
          Optional.ofNullable(bounds.lowerEntry(codes.get(0))).map(Map.Entry::getValue);
      Optional<Datum> high =
          Optional.ofNullable(bounds.higherEntry(codes.get(0))).map(Map.Entry::getValue);
      Optional<List<Datum>> picked =
          new Samples(domain, low, high, spread).pick(codes.stream().map(slots::get).toList());
      if (picked.isEmpty()) {
        return false;
      }
      for (int i = 0; i < codes.size(); i++) {
        dictionary.put(domain, codes.get(i), picked.get().get(i));
      }
    }
    return true;
  }

  private NavigableMap<Value, Datum> landmarks(Domain domain) {
    Codec codec = translation.codec(domain);
    if (codec instanceof Line line) {
      return line.landmarks();
    }
    NavigableMap<Value, Datum> landmarks = new TreeMap<>();
    boolean truth = domain.kind() == Kind.BOOLEAN;
    for (Datum literal :
        truth ? Set.of(Datum.Word.TRUE, Datum.Word.FALSE) : domain.literals().keySet()) {
      landmarks.put(codec.encode(literal), literal);
    }
    return landmarks;
  }
}
