package beth.compile;

import beth.data.Rows;
import beth.nrc.Defaults;
import beth.nrc.LimitExceeded;
import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import beth.nrc.Type.Keyed;
import beth.nrc.Type.ListType;
import beth.nrc.Type.MapType;
import beth.nrc.Type.OptionalType;
import beth.nrc.Type.RecordType;
import beth.nrc.Value;
import beth.nrc.Values;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * How values are held in SQL. A record is a struct, a set or a list an array, a map the array of
 * its entries, {@code Bool} a boolean and {@code Unit} the constant true. Null and a missing field
 * are {@code NULL}; a field that can be either is a struct around its value. In the canonical form,
 * where equal values are equal in SQL, sets and maps are sorted and free of duplicates, and fields
 * are in the canonical order of their labels.
 *
 * <p>A table holds the members of a collection, or else one row with the whole value. Its columns
 * are the fields of such a row, or the one column {@code value} if the row has no fields.
 */
public final class Encoding {
  /** A column or a field of a struct, with its unquoted SQL name. */
  public record Column(String label, String name, Type type) {}

  /** The digits of a {@code Number}. Any {@code Int} fits, and Spark adds two without rounding. */
  public static final int DIGITS = 28;

  /** How many of those come after the point. */
  public static final int PLACES = 9;

  /** The message of the error that a query raises for a result which its type cannot hold. */
  public static final String OVERFLOW = "a result does not fit its type";

  /** The limits on numbers, in words. */
  public static final String LIMITS =
      "64 bits for an Int, and "
          + (DIGITS - PLACES)
          + " digits before the point and "
          + PLACES
          + " after it for a Number";

  /** The only field of the struct around a value that may be missing as well as null. */
  public static final String PRESENT = "if_present";

  private static final String VALUE = "value";

  private final Dialect dialect;
  private final Storage storage;

  public Encoding(Dialect dialect, Storage storage) {
    this.dialect = dialect;
    this.storage = storage;
  }

  Dialect dialect() {
    return dialect;
  }

  public Storage storage() {
    return storage;
  }

  /** Whether a type is an atom, or an optional one. */
  public static boolean isScalar(Type type) {
    return (type instanceof OptionalType ? type.element() : type) instanceof AtomType;
  }

  /** Whether a type or any part of it passes a test. */
  public static boolean holds(Type type, Predicate<Type> test) {
    if (type instanceof RecordType record) {
      return test.test(type) || record.fields().values().stream().anyMatch(f -> holds(f, test));
    }
    return test.test(type) || (!(type instanceof AtomType) && holds(type.element(), test));
  }

  /** The type of the members of an array, which for a list have no keys. */
  public static Type member(Type array) {
    return array instanceof ListType list ? list.item() : array.element();
  }

  /** Whether the SQL type of a numeric type holds a number exactly. */
  public static boolean fits(Value value, Type type) {
    BigDecimal number = value.decimal();
    return type.erased() == AtomType.INT
        ? number.toBigInteger().bitLength() < Long.SIZE
        : number.scale() <= PLACES && number.precision() - number.scale() <= DIGITS - PLACES;
  }

  /** Whether values of this type are structs. */
  public static boolean hasFields(Type type) {
    return type instanceof RecordType record && !record.labels().isEmpty();
  }

  /** The columns for rows of a type, which are also the fields of its struct, as written. */
  public static List<Column> columns(Type row) {
    if (!hasFields(row)) {
      return List.of(new Column(VALUE, VALUE, row));
    }
    RecordType record = (RecordType) row;
    Map<String, Column> columns = canonicalColumns(record);
    return record.isTuple()
        ? List.copyOf(columns.values())
        : record.fields().keySet().stream().map(label -> get(columns, label)).toList();
  }

  private static Map<String, Column> canonicalColumns(RecordType record) {
    FreshNames names = new FreshNames();
    Map<String, Column> columns = new LinkedHashMap<>();
    for (String label : record.labels()) {
      columns.put(label, new Column(label, names.closestTo(label), record.field(label)));
    }
    return columns;
  }

  private static Column get(Map<String, Column> columns, String label) {
    return Objects.requireNonNull(columns.get(label));
  }

  /** The SQL type of the canonical form. */
  public String typeName(Type type) {
    return typeName(type, false);
  }

  /** The columns of the table for a value, with their types, in parentheses. */
  public String definition(Type type) {
    return columns(Rows.rowType(type)).stream()
        .map(
            c -> dialect.identifier(c.name()) + " " + typeName(c.type(), storage == Storage.NATIVE))
        .collect(Collectors.joining(", ", "(", ")"));
  }

  private String typeName(Type type, boolean maps) {
    if (type instanceof AtomType) {
      Type held = storage == Storage.NATIVE ? type : type.erased();
      return dialect.atomType(storage == Storage.CODED ? AtomType.STRING : held);
    } else if (type instanceof OptionalType) {
      String inner = typeName(type.element(), maps);
      return type.element() instanceof OptionalType
          ? dialect.structType(Map.of(PRESENT, inner))
          : inner;
    } else if (maps && type instanceof MapType map) {
      return dialect.mapType(typeName(map.item(), true));
    } else if (Rows.isMany(type)) {
      return dialect.listType(typeName(member(type), maps));
    } else if (!hasFields(type)) {
      return "BOOLEAN";
    }
    Map<String, String> fields = new LinkedHashMap<>();
    for (Column column : canonicalColumns((RecordType) type).values()) {
      fields.put(column.name(), typeName(column.type(), maps));
    }
    return dialect.structType(fields);
  }

  /** An atom of a type. A number gets its full width only where it is stored. */
  String literal(Value value, Type type, boolean stored) {
    if (value instanceof Value.Text text) {
      return dialect.string(text.text());
    } else if (storage == Storage.CODED) {
      return dialect.string(NumberCode.encode(value.decimal()));
    } else if (storage == Storage.NATIVE && type.isTime()) {
      String time = Values.iso(value, type);
      if (value.decimal().scale() > 6) {
        throw new LimitExceeded("the literal " + time + " passes SQL's limit of microseconds");
      }
      return typeName(type) + " " + dialect.string(time);
    }
    String digits = value.decimal().toPlainString();
    if (!fits(value, type)) {
      throw new Overflow(
          "the program needs the literal "
              + digits
              + ", which passes SQL's limit of "
              + LIMITS
              + "; run and eval have none");
    }
    return stored ? "CAST(" + digits + " AS " + typeName(type) + ")" : digits;
  }

  /** An SQL integer as an {@code Int}. */
  public String integer(String value) {
    return storage == Storage.CODED ? NumberCode.of(value) : value;
  }

  /** That two values are equal, or differ. Unlike SQL's own test, it is never null. */
  String equation(boolean positive, String left, String right, boolean nullable) {
    String plain = positive ? " = " : " <> ";
    String safe = positive ? " IS NOT DISTINCT FROM " : " IS DISTINCT FROM ";
    return left + (nullable ? safe : plain) + right;
  }

  /** A set as one of a type that may have a {@code Number} for an {@code Int}. */
  String widened(String value, Type type, Type wider) {
    return type.equals(wider) || isScalar(type)
        ? value
        : "CAST(" + value + " AS " + typeName(wider) + ")";
  }

  /** What {@code get} returns at the type of a leaf. */
  String plainDefault(Type type) {
    if (type == AtomType.ATOM && storage != Storage.NATIVE) {
      return dialect.string(AtomCode.encode(Defaults.PLAIN.of(type)));
    } else if (type instanceof AtomType) {
      return literal(Defaults.PLAIN.of(type), type, true);
    }
    String empty = type instanceof OptionalType ? "NULL" : dialect.list("");
    return type.isBool() ? "FALSE" : "CAST(" + empty + " AS " + typeName(type) + ")";
  }

  /** A value as one of an optional type. */
  String some(Type optional, String value) {
    return optional.element() instanceof OptionalType
        ? dialect.struct(Map.of(PRESENT, value))
        : value;
  }

  /** The value of an optional that is not null. */
  String present(Type optional, String value) {
    return optional.element() instanceof OptionalType ? dialect.field(value, PRESENT) : value;
  }

  /** An array with members of a type, in order and without duplicates. */
  public String sortedSet(Type member, String array) {
    return keepingNulls(member, "e_0", e -> dialect.sortedSet(dialect.transform(array, "e_0", e)));
  }

  /** The aggregate that makes such an array. */
  String collect(Type member, String value, boolean mayRepeat) {
    return keepingNulls(member, value, each -> dialect.collect(each, mayRepeat));
  }

  /** Some of the functions that gather arrays skip nulls, and none skips a struct around one. */
  private String keepingNulls(Type member, String value, UnaryOperator<String> gather) {
    return member instanceof OptionalType
        ? dialect.transform(
            gather.apply(dialect.struct(Map.of(VALUE, value))), "e_0", dialect.field("e_0", VALUE))
        : gather.apply(value);
  }

  /** The array of a list's entries. */
  String entries(String list) {
    Map<String, String> entry = new LinkedHashMap<>();
    entry.put(Keyed.KEY, integer(dialect.position("i_0")));
    entry.put(Keyed.VALUE, "e_0");
    return dialect.transform(list, "e_0, i_0", dialect.struct(entry));
  }

  /** The list or the map that has a sorted set of entries, or the empty one if there is none. */
  String keyed(Keyed type, String entries) {
    String key = dialect.field("e_0", Keyed.KEY);
    String valid;
    String value = entries;
    if (type instanceof ListType) {
      String misplaced = key + " <> " + integer(dialect.position("i_0"));
      valid = dialect.isEmpty(dialect.filter(entries, "e_0, i_0", misplaced), true);
      value = dialect.transform(entries, "e_0", dialect.field("e_0", Keyed.VALUE));
    } else {
      String keys = dialect.distinct(dialect.transform(entries, "e_0", key));
      valid = dialect.size(keys) + " = " + dialect.size(entries);
    }
    return "CASE WHEN %s\n  THEN %s ELSE %s END".formatted(valid, value, dialect.list(""));
  }

  /** The canonical value with the given leaves. */
  String assemble(Type type, List<String> leaves) {
    if (!(type instanceof RecordType record)) {
      return leaves.get(0);
    }
    Map<String, String> fields = new LinkedHashMap<>();
    for (Column column : canonicalColumns(record).values()) {
      fields.put(column.name(), assemble(column.type(), within(record, column.label(), leaves)));
    }
    return fields.isEmpty() ? "TRUE" : dialect.struct(fields);
  }

  /** Those leaves of a row that belong to one of its columns. */
  static <T> List<T> within(Type row, String label, List<T> leaves) {
    if (!hasFields(row)) {
      return leaves;
    }
    RecordType record = (RecordType) row;
    int first = record.firstLeaf(label);
    return leaves.subList(first, first + record.field(label).leaves().size());
  }

  /** The leaves of a value. */
  List<String> leaves(Type type, String value) {
    if (!(type instanceof RecordType record)) {
      return List.of(value);
    }
    List<String> leaves = new ArrayList<>();
    for (Column column : canonicalColumns(record).values()) {
      leaves.addAll(leaves(column.type(), dialect.field(value, column.name())));
    }
    return leaves;
  }

  /** The leaves of a row of the table with this alias. */
  List<String> rowLeaves(Type row, String alias) {
    List<String> leaves = new ArrayList<>();
    for (Column column :
        hasFields(row) ? canonicalColumns((RecordType) row).values() : columns(row)) {
      leaves.addAll(leaves(column.type(), alias + "." + dialect.identifier(column.name())));
    }
    return leaves;
  }

  /** The canonical form of a value in a user's table. */
  String canonical(Type type, String value) {
    String parts =
        mapParts(
            type,
            type instanceof MapType ? "map_entries(" + value + ")" : value,
            false,
            this::canonical);
    return type.isCollection() || type instanceof MapType
        ? sortedSet(type.element(), parts)
        : parts;
  }

  /** A canonical value as a result: with its fields in the order written, and a user's maps. */
  String asWritten(Type type, String value) {
    boolean maps = storage == Storage.NATIVE;
    if (!holds(type, part -> isReordered(part) || (maps && part instanceof MapType))) {
      return value;
    }
    String parts = mapParts(type, value, true, this::asWritten);
    return maps && type instanceof MapType ? "map_from_entries(" + parts + ")" : parts;
  }

  /** A value in {@link Storage#FIXED} as one in {@link Storage#CODED}. */
  public String coded(Type type, String value) {
    if (!holds(type, part -> part.erased().isNumeric())) {
      return value;
    }
    return type instanceof AtomType
        ? NumberCode.of(value)
        : mapParts(type, value, false, this::coded);
  }

  /**
   * A value with each of its direct parts changed. A change of an atom or an array must keep null.
   */
  private String mapParts(
      Type type, String value, boolean written, BiFunction<Type, String, String> change) {
    if (type instanceof RecordType record) {
      Map<String, String> fields = new LinkedHashMap<>();
      for (Column column :
          written && hasFields(type) ? columns(type) : canonicalColumns(record).values()) {
        fields.put(column.name(), change.apply(column.type(), dialect.field(value, column.name())));
      }
      return fields.isEmpty() ? "TRUE" : dialect.struct(fields);
    } else if (type instanceof OptionalType) {
      String changed = some(type, change.apply(type.element(), present(type, value)));
      return type.element() instanceof RecordType || type.element() instanceof OptionalType
          ? "CASE WHEN " + value + " IS NOT NULL THEN " + changed + " END"
          : changed;
    } else if (Rows.isMany(type)) {
      String member = "e_" + type.depth();
      return dialect.transform(value, member, change.apply(member(type), member));
    }
    return value;
  }

  private static boolean isReordered(Type type) {
    return type instanceof RecordType record
        && !record.isTuple()
        && !record.labels().equals(List.copyOf(record.fields().keySet()));
  }
}
