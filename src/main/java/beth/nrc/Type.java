package beth.nrc;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The type of a nested value. Tuples are records with the labels 1, 2, and so on. */
public sealed interface Type {
  /** An atom or a set inside a value, reached through records alone. */
  record Leaf(List<String> path, Type type) {}

  /** The leaves in canonical order, which is the same for equal types. */
  default List<Leaf> leaves() {
    return List.of(new Leaf(List.of(), this));
  }

  /** The type of the members of this set type. */
  default Type element() {
    throw new IllegalStateException(this + " is not a set type");
  }

  /** Whether this is {@code Bool}, the type of sets of the empty record. */
  default boolean isBool() {
    return false;
  }

  /** The most sets that lie one inside another. */
  default int depth() {
    if (this instanceof SetType set) {
      return 1 + set.element().depth();
    }
    return this instanceof RecordType record
        ? record.fields().values().stream().mapToInt(Type::depth).max().orElse(0)
        : 0;
  }

  /** Whether values of this type are collections: sets other than truth values. */
  default boolean isCollection() {
    return this instanceof SetType && !isBool();
  }

  /** Whether this is {@code Int} or {@code Number}. */
  default boolean isNumeric() {
    return this == AtomType.INT || this == AtomType.NUMBER;
  }

  /**
   * The least type that holds the values of two types of one shape: it has a {@code Number} where
   * either has. The first gives the order of fields.
   */
  static Type join(Type first, Type second) {
    if (first.equals(second)) {
      return first;
    } else if (first instanceof SetType a && second instanceof SetType b) {
      return new SetType(join(a.element(), b.element()));
    } else if (first instanceof RecordType a && second instanceof RecordType b) {
      Map<String, Type> fields = new LinkedHashMap<>(a.fields());
      fields.replaceAll((label, field) -> join(field, b.fields().getOrDefault(label, field)));
      return new RecordType(fields);
    }
    return second == AtomType.NUMBER ? second : first;
  }

  /** Whether a type of the same shape has no {@code Number} where this one has an {@code Int}. */
  default boolean accepts(Type other) {
    return join(this, other).equals(this);
  }

  /** A type of indivisible values. A {@code Number} is an exact decimal, whole or not. */
  enum AtomType implements Type {
    ATOM,
    STRING,
    INT,
    NUMBER
  }

  /** Finite sets. */
  record SetType(Type element) implements Type {
    public static final SetType BOOL = new SetType(RecordType.UNIT);

    @Override
    public boolean isBool() {
      return element instanceof RecordType record && record.fields().isEmpty();
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof SetType that && element.equals(that.element);
    }

    @Override
    public int hashCode() {
      return 31 * element.hashCode() + 1;
    }
  }

  /** Records. The order in which fields were written is kept for display, and ignored by equals. */
  final class RecordType implements Type {
    /** The canonical order of labels. Shorter ones come first, so tuple positions are in order. */
    public static final Comparator<String> LABEL_ORDER =
        (a, b) -> a.length() == b.length() ? a.compareTo(b) : a.length() - b.length();

    public static final RecordType UNIT = new RecordType(Map.of());

    private final Map<String, Type> fields;
    private final List<String> labels;
    private final Map<String, Integer> firstLeaves = new HashMap<>();
    private final long width;
    private final int hash;
    private volatile @Nullable List<Leaf> leaves;

    public RecordType(Map<String, Type> fields) {
      this.fields = Collections.unmodifiableMap(new LinkedHashMap<>(fields));
      List<String> sorted = new ArrayList<>(fields.keySet());
      sorted.sort(LABEL_ORDER);
      this.labels = List.copyOf(sorted);
      this.hash = this.fields.hashCode();
      long next = 0;
      for (String label : labels) {
        firstLeaves.put(label, (int) next);
        next += fields.get(label) instanceof RecordType inner ? inner.width : 1;
      }
      this.width = next;
    }

    /** The fields in the order written. */
    public Map<String, Type> fields() {
      return fields;
    }

    /** The labels in canonical order. */
    public List<String> labels() {
      return labels;
    }

    public Type field(String label) {
      return Objects.requireNonNull(fields.get(label), label);
    }

    /** The position of a field's first leaf among the leaves of this record. */
    public int firstLeaf(String label) {
      return Objects.requireNonNull(firstLeaves.get(label), label);
    }

    /** Whether the labels are 1 to n. The empty record is a tuple. */
    public boolean isTuple() {
      for (int i = 0; i < labels.size(); i++) {
        if (!labels.get(i).equals(Integer.toString(i + 1))) {
          return false;
        }
      }
      return true;
    }

    @Override
    public List<Leaf> leaves() {
      List<Leaf> known = leaves;
      if (known == null) {
        List<Leaf> found = new ArrayList<>();
        for (String label : labels) {
          for (Leaf inner : field(label).leaves()) {
            List<String> path = new ArrayList<>(List.of(label));
            path.addAll(inner.path());
            found.add(new Leaf(List.copyOf(path), inner.type()));
          }
        }
        known = List.copyOf(found);
        leaves = known;
      }
      return known;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return this == other
          || (other instanceof RecordType that && hash == that.hash && fields.equals(that.fields));
    }

    @Override
    public int hashCode() {
      return hash;
    }

    @Override
    public String toString() {
      return fields.toString();
    }
  }
}
