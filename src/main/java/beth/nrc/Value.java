package beth.nrc;

import beth.nrc.Type.AtomType;
import beth.nrc.Type.RecordType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * An immutable nested value. Values of one type are totally ordered, which keeps sets canonical. A
 * value of type {@code Atom} is a {@link Text} or an {@link Int}.
 */
public sealed interface Value extends Comparable<Value> {
  /** The members of this set, in order and without duplicates. */
  default List<Value> members() {
    throw new IllegalStateException(this + " is not a set");
  }

  /** A field of this record. */
  default Value field(String label) {
    throw new IllegalStateException(this + " is not a record");
  }

  /** The atoms and sets of this value, in the order of {@link Type#leaves}. */
  default List<Value> leaves() {
    return List.of(this);
  }

  /** The type of this atom as a literal. */
  default AtomType atomType() {
    return this instanceof Int
        ? AtomType.INT
        : this instanceof Decimal ? AtomType.NUMBER : AtomType.STRING;
  }

  /** This number, whole or not. */
  default BigDecimal decimal() {
    throw new IllegalStateException(this + " is not a number");
  }

  /** The one value that stands for a number: an {@link Int} if it is whole. */
  static Value number(BigDecimal number) {
    BigDecimal least = number.scale() <= 0 ? number : number.stripTrailingZeros();
    return least.scale() <= 0 ? new Int(least.toBigIntegerExact()) : new Decimal(least);
  }

  /** The value of a type that has the given leaves. */
  static Value ofLeaves(Type type, Iterator<Value> leaves) {
    if (!(type instanceof RecordType record)) {
      return leaves.next();
    }
    Map<String, Value> fields = new LinkedHashMap<>();
    for (String label : record.labels()) {
      fields.put(label, ofLeaves(record.field(label), leaves));
    }
    return new RecordValue(fields);
  }

  private static int compare(Collection<Value> a, Collection<Value> b) {
    Iterator<Value> others = b.iterator();
    for (Value value : a) {
      int order = others.hasNext() ? value.compareTo(others.next()) : 1;
      if (order != 0) {
        return order;
      }
    }
    return others.hasNext() ? -1 : 0;
  }

  /** A string. */
  record Text(String text) implements Value {
    @Override
    public int compareTo(Value other) {
      return other instanceof Text that ? text.compareTo(that.text) : 1;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Text that && text.equals(that.text);
    }

    @Override
    public int hashCode() {
      return text.hashCode();
    }
  }

  /** An integer of any size. */
  record Int(BigInteger number) implements Value {
    public static Int of(long number) {
      return new Int(BigInteger.valueOf(number));
    }

    @Override
    public BigDecimal decimal() {
      return new BigDecimal(number);
    }

    @Override
    public int compareTo(Value other) {
      if (other instanceof Int that) {
        return number.compareTo(that.number);
      }
      return other instanceof Decimal ? decimal().compareTo(other.decimal()) : -1;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Int that && number.equals(that.number);
    }

    @Override
    public int hashCode() {
      return number.hashCode();
    }
  }

  /** A number that is not whole, without trailing zeros. {@link Value#number} makes one. */
  record Decimal(BigDecimal decimal) implements Value {
    public Decimal {
      if (decimal.scale() <= 0 || decimal.stripTrailingZeros().scale() != decimal.scale()) {
        throw new IllegalArgumentException(decimal + " has a shorter form");
      }
    }

    @Override
    public int compareTo(Value other) {
      return other instanceof Text ? -1 : decimal.compareTo(other.decimal());
    }
  }

  /** A record, with its fields in canonical order. */
  record RecordValue(Map<String, Value> fields) implements Value {
    public static final RecordValue UNIT = new RecordValue(Map.of());

    public RecordValue {
      SortedMap<String, Value> sorted = new TreeMap<>(RecordType.LABEL_ORDER);
      sorted.putAll(fields);
      fields = Collections.unmodifiableMap(new LinkedHashMap<>(sorted));
    }

    @Override
    public Value field(String label) {
      return Objects.requireNonNull(fields.get(label), label);
    }

    @Override
    public List<Value> leaves() {
      List<Value> leaves = new ArrayList<>();
      for (Value field : fields.values()) {
        leaves.addAll(field.leaves());
      }
      return leaves;
    }

    @Override
    public int compareTo(Value other) {
      return compare(fields.values(), ((RecordValue) other).fields.values());
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof RecordValue that && fields.equals(that.fields);
    }

    @Override
    public int hashCode() {
      int hash = 1;
      for (Value field : fields.values()) {
        hash = 31 * hash + field.hashCode();
      }
      return hash;
    }
  }

  /** A set. The constructor sorts the members and drops duplicates. */
  record SetValue(List<Value> members) implements Value {
    public static final SetValue EMPTY = new SetValue(List.of());
    public static final SetValue TRUE = new SetValue(List.of(RecordValue.UNIT));

    public SetValue {
      members = List.copyOf(members.size() < 2 ? members : new TreeSet<>(members));
    }

    /** A truth value: false is the empty set. */
    public static SetValue of(boolean truth) {
      return truth ? TRUE : EMPTY;
    }

    public boolean contains(Value value) {
      return Collections.binarySearch(members, value) >= 0;
    }

    @Override
    public int compareTo(Value other) {
      return compare(members, other.members());
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof SetValue that && members.equals(that.members);
    }

    @Override
    public int hashCode() {
      return members.hashCode();
    }
  }
}
