package beth.nrc;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The type of a nested value. Tuples are records with the labels 1, 2, and so on. Optional values,
 * lists and maps are sets of a restricted form, and proofs see them {@link #erased}.
 */
public sealed interface Type {
  /** Any JSON value. Its {@code null} is that of the language. */
  static OptionalType json() {
    return new OptionalType(AtomType.JSON);
  }

  /** An atom or a set inside a value, reached through records alone. */
  record Leaf(List<String> path, Type type) {}

  /** The leaves in canonical order, which is the same for equal types. */
  default List<Leaf> leaves() {
    return List.of(new Leaf(List.of(), this));
  }

  /** The type of the members of this set, or of the set that stands for this type. */
  default Type element() {
    throw new IllegalStateException(this + " is not a set type");
  }

  /** Whether this is {@code Bool}, the type of sets of the empty record. */
  default boolean isBool() {
    return false;
  }

  /** The most sets that lie one inside another. */
  default int depth() {
    if (this instanceof RecordType record) {
      return record.fields().values().stream().mapToInt(Type::depth).max().orElse(0);
    }
    return this instanceof AtomType ? 0 : 1 + element().depth();
  }

  /** The type of the same values in plain NRC: of sets, records, numbers, strings and atoms. */
  default Type erased() {
    Type element = element().erased();
    return this instanceof SetType set && set.element() == element ? this : new SetType(element);
  }

  /** Whether this is a type of plain NRC. */
  default boolean isPlain() {
    return erased() == this;
  }

  /** Whether this is {@code Date} or {@code Timestamp}. */
  default boolean isTime() {
    return this == AtomType.DATE || this == AtomType.TIMESTAMP;
  }

  /** The type that holds the values of a type, and null. */
  static OptionalType optional(Type type) {
    return type instanceof OptionalType already ? already : new OptionalType(type);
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
   * The least type that holds the values of two types of one shape: it has a {@code Number}, a null
   * or a missing field where either has. The first gives the order of fields.
   */
  static Type join(Type first, Type second) {
    if (first.equals(second)) {
      return first;
    } else if (first instanceof OptionalType a) {
      return new OptionalType(
          join(a.element(), second instanceof OptionalType b ? b.element() : second));
    } else if (second instanceof OptionalType b) {
      return new OptionalType(join(first, b.element()));
    } else if (first instanceof SetType a && second instanceof SetType b) {
      return new SetType(join(a.element(), b.element()));
    } else if (first instanceof Keyed a && second instanceof Keyed b) {
      return a.of(join(a.item(), b.item()));
    } else if (first instanceof RecordType a && second instanceof RecordType b) {
      return a.join(b);
    }
    return second == AtomType.NUMBER ? second : first;
  }

  /** Whether this type holds every value of another of the same shape. */
  default boolean accepts(Type other) {
    return join(this, other).equals(this);
  }

  /** A type of indivisible values. A {@code Number} is an exact decimal, whole or not. */
  enum AtomType implements Type {
    ATOM,
    STRING,
    INT,
    NUMBER,
    /** Days from the first of 1970. */
    DATE,
    /** Seconds from the start of 1970 in UTC, whole or not. */
    TIMESTAMP,
    /** The text of any JSON value but null. */
    JSON;

    @Override
    public AtomType erased() {
      return switch (this) {
        case ATOM, STRING, INT, NUMBER -> this;
        case DATE -> INT;
        case TIMESTAMP -> NUMBER;
        case JSON -> STRING;
      };
    }
  }

  /**
   * A value or null, as a set of at most one member. The element is itself optional only in a field
   * that may be missing as well as null.
   */
  record OptionalType(Type element) implements Type {}

  /** A list or a map, as a set of entries with different keys. */
  sealed interface Keyed extends Type {
    String KEY = "key";
    String VALUE = "value";

    /** The list or the map that has entries of a type, or null if there is none. */
    static @Nullable Keyed from(Type entry) {
      if (!(entry instanceof RecordType record)
          || !record.labels().equals(List.of(KEY, VALUE))
          || !record.omissible().isEmpty()) {
        return null;
      }
      Type key = record.field(KEY);
      Type item = record.field(VALUE);
      return key.isNumeric()
          ? new ListType(item)
          : key == AtomType.STRING ? new MapType(item) : null;
    }

    AtomType keyType();

    Type item();

    /** The same kind of collection, with other items. */
    Keyed of(Type item);

    @Override
    default RecordType element() {
      Map<String, Type> fields = new LinkedHashMap<>();
      fields.put(KEY, keyType());
      fields.put(VALUE, item());
      return new RecordType(fields);
    }
  }

  /** Lists. Their keys count from 0, without gaps. */
  record ListType(Type item) implements Keyed {
    @Override
    public AtomType keyType() {
      return AtomType.INT;
    }

    @Override
    public ListType of(Type other) {
      return new ListType(other);
    }
  }

  /** Maps from strings. */
  record MapType(Type item) implements Keyed {
    @Override
    public AtomType keyType() {
      return AtomType.STRING;
    }

    @Override
    public MapType of(Type other) {
      return new MapType(other);
    }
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
    private final Set<String> omissible;
    private final List<String> labels;
    private final Map<String, Integer> firstLeaves = new HashMap<>();
    private final long width;
    private final int hash;
    private volatile @Nullable List<Leaf> leaves;
    private volatile @Nullable RecordType erased;

    public RecordType(Map<String, Type> fields) {
      this(fields, Set.of());
    }

    /**
     * A record that may lack some fields. Each of them has an optional type, and is null if
     * missing.
     */
    public RecordType(Map<String, Type> fields, Set<String> omissible) {
      this.omissible = Set.copyOf(omissible);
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

    /** The fields that may be missing, in no order. */
    public Set<String> omissible() {
      return omissible;
    }

    public boolean mayLack(String label) {
      return omissible.contains(label);
    }

    /** The type that a field has where it is not missing. */
    public Type present(String label) {
      return mayLack(label) ? field(label).element() : field(label);
    }

    private RecordType join(RecordType other) {
      Map<String, Type> joined = new LinkedHashMap<>();
      Set<String> lacking = new HashSet<>(omissible);
      lacking.addAll(other.omissible);
      fields.keySet().forEach(label -> joined.put(label, present(label)));
      other.fields.keySet().forEach(label -> joined.merge(label, other.present(label), Type::join));
      joined.replaceAll((label, type) -> lacking.contains(label) ? new OptionalType(type) : type);
      return new RecordType(joined, lacking);
    }

    @Override
    public RecordType erased() {
      RecordType known = erased;
      if (known == null) {
        Map<String, Type> plain = new LinkedHashMap<>(fields);
        plain.replaceAll((label, field) -> field.erased());
        known = plain.equals(fields) ? this : new RecordType(plain);
        erased = known;
      }
      return known;
    }

    /** The position of a field's first leaf among the leaves of this record. */
    public int firstLeaf(String label) {
      return Objects.requireNonNull(firstLeaves.get(label), label);
    }

    /** Whether the labels are 1 to n, and none may be missing. The empty record is a tuple. */
    public boolean isTuple() {
      for (int i = 0; i < labels.size(); i++) {
        if (!labels.get(i).equals(Integer.toString(i + 1))) {
          return false;
        }
      }
      return omissible.isEmpty();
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
          || (other instanceof RecordType that
              && hash == that.hash
              && fields.equals(that.fields)
              && omissible.equals(that.omissible));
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
