package beth.nrc;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Makes and reads the values of optional types, lists, maps and times. */
public final class Values {
  /** No value, and also a missing field. */
  public static final Value NULL = Value.SetValue.EMPTY;

  private static final int NANO_DIGITS = 9;

  private Values() {}

  /** A value as an optional one. */
  public static Value some(Value value) {
    return new Value.SetValue(List.of(value));
  }

  public static Value entry(Value key, Value item) {
    return new Value.RecordValue(Map.of(Type.Keyed.KEY, key, Type.Keyed.VALUE, item));
  }

  public static Value list(List<Value> items) {
    List<Value> entries = new ArrayList<>(items.size());
    items.forEach(item -> entries.add(entry(Value.Int.of(entries.size()), item)));
    return new Value.SetValue(entries);
  }

  public static Value map(Map<String, Value> items) {
    List<Value> entries = new ArrayList<>(items.size());
    items.forEach((key, item) -> entries.add(entry(new Value.Text(key), item)));
    return new Value.SetValue(entries);
  }

  /** The items of a list or a map, in the order of their keys. */
  public static List<Value> items(Value collection) {
    return collection.members().stream().map(entry -> entry.field(Type.Keyed.VALUE)).toList();
  }

  public static Value date(LocalDate date) {
    return Value.Int.of(date.toEpochDay());
  }

  public static Value timestamp(Instant instant) {
    BigDecimal fraction = BigDecimal.valueOf(instant.getNano(), NANO_DIGITS);
    return Value.number(fraction.add(BigDecimal.valueOf(instant.getEpochSecond())));
  }

  public static LocalDate toDate(Value date) {
    return LocalDate.ofEpochDay(date.decimal().longValueExact());
  }

  public static Instant toInstant(Value timestamp) {
    BigDecimal seconds = timestamp.decimal().setScale(0, RoundingMode.FLOOR);
    BigDecimal nanos = timestamp.decimal().subtract(seconds).movePointRight(NANO_DIGITS);
    return Instant.ofEpochSecond(seconds.longValueExact(), nanos.longValueExact());
  }

  /** A date or a timestamp as ISO 8601 writes it. */
  public static String iso(Value time, Type type) {
    return type == Type.AtomType.DATE ? toDate(time).toString() : toInstant(time).toString();
  }

  /** The date or the timestamp that an ISO text stands for. A time without a zone is in UTC. */
  public static Optional<Value> parse(String text, Type type) {
    try {
      if (type == Type.AtomType.DATE) {
        return Optional.of(date(LocalDate.parse(text)));
      }
      TemporalAccessor time = DateTimeFormatter.ISO_DATE_TIME.parse(text);
      return Optional.of(
          timestamp(
              time.isSupported(ChronoField.OFFSET_SECONDS)
                  ? Instant.from(time)
                  : LocalDateTime.from(time).toInstant(ZoneOffset.UTC)));
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  /** Whether a value of a type's erasure is one of the type itself. */
  public static boolean fits(Value value, Type type) {
    if (type instanceof Type.AtomType || type.isPlain()) {
      return !type.isTime() || isTime(value, type);
    } else if (type instanceof Type.RecordType record) {
      return record.labels().stream().allMatch(f -> fits(value.field(f), record.field(f)));
    }
    Type element = type.element();
    return (!(type instanceof Type.OptionalType) || value.members().size() <= 1)
        && (!(type instanceof Type.Keyed keyed) || hasKeysOf(value, keyed))
        && value.members().stream().allMatch(member -> fits(member, element));
  }

  /**
   * A value of a type that is close to one of its erasure: extra members go, and gaps are closed.
   */
  public static Value fitted(Value value, Type type) {
    if (type == Type.AtomType.JSON
        && value instanceof Value.Text json
        && !json.text().startsWith("\"")) {
      return new Value.Text('"' + json.text().replaceAll("[\\\\\"\\p{Cntrl}]", "_") + '"');
    } else if (type instanceof Type.AtomType || type.isPlain()) {
      return value;
    } else if (type instanceof Type.RecordType record) {
      Map<String, Value> fields = new HashMap<>();
      record
          .fields()
          .forEach((label, field) -> fields.put(label, fitted(value.field(label), field)));
      return new Value.RecordValue(fields);
    }
    Type element = type.element();
    List<Value> members = new ArrayList<>(value.members());
    members.replaceAll(member -> fitted(member, element));
    if (type instanceof Type.MapType) {
      Set<Value> keys = new HashSet<>();
      members.removeIf(entry -> !keys.add(entry.field(Type.Keyed.KEY)));
    } else if (type instanceof Type.OptionalType && !members.isEmpty()) {
      return some(members.get(0));
    }
    Value set = new Value.SetValue(members);
    return type instanceof Type.ListType ? list(items(set)) : set;
  }

  private static boolean isTime(Value value, Type type) {
    try {
      return !iso(value, type).isEmpty();
    } catch (ArithmeticException | DateTimeException e) {
      return false;
    }
  }

  /** Whether the keys of some entries are all different, and for a list count from 0. */
  static boolean hasKeysOf(Value entries, Type.Keyed type) {
    List<Value> keys = entries.members().stream().map(e -> e.field(Type.Keyed.KEY)).toList();
    return type instanceof Type.ListType
        ? IntStream.range(0, keys.size()).allMatch(i -> keys.get(i).equals(Value.Int.of(i)))
        : Set.copyOf(keys).size() == keys.size();
  }
}
