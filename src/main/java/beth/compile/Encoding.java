package beth.compile;

import beth.nrc.LimitExceeded;
import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import beth.nrc.Type.RecordType;
import beth.nrc.Value;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * How values are held in SQL. A record is a struct, a collection a list, {@code Bool} a boolean and
 * {@code Unit} the constant true. In the canonical form, where equal values are equal in SQL, lists
 * are sorted and free of duplicates, and fields are in the canonical order of their labels.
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

  private static final String VALUE = "value";

  private final Dialect dialect;

  public Encoding(Dialect dialect) {
    this.dialect = dialect;
  }

  /** Whether the SQL type of a numeric type holds a number exactly. */
  public static boolean fits(Value value, Type type) {
    BigDecimal number = value.decimal();
    return type == AtomType.INT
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
    if (type instanceof AtomType) {
      return dialect.atomType(type);
    } else if (type.isCollection()) {
      return dialect.listType(typeName(type.element()));
    } else if (!hasFields(type)) {
      return "BOOLEAN";
    }
    Map<String, String> fields = new LinkedHashMap<>();
    for (Column column : canonicalColumns((RecordType) type).values()) {
      fields.put(column.name(), typeName(column.type()));
    }
    return dialect.structType(fields);
  }

  /** A string or a number. A number gets its full width only where it is stored. */
  String literal(Value value, boolean stored) {
    if (value instanceof Value.Text text) {
      return dialect.string(text.text());
    }
    String digits = value.decimal().toPlainString();
    if (!fits(value, value.atomType())) {
      throw new LimitExceeded(
          "the program needs the literal "
              + digits
              + ", which passes SQL's limit of "
              + LIMITS
              + "; run and eval have none under --engine reference");
    }
    return stored ? "CAST(" + digits + " AS " + dialect.atomType(value.atomType()) + ")" : digits;
  }

  /** A set as one of a type that may have a {@code Number} for an {@code Int}. */
  String widened(String value, Type type, Type wider) {
    return type.equals(wider) || type instanceof AtomType
        ? value
        : "CAST(" + value + " AS " + typeName(wider) + ")";
  }

  /** What {@code get} returns at the type of a leaf. */
  String plainDefault(Type type) {
    if (type instanceof AtomType) {
      return literal(type.isNumeric() ? Value.Int.of(0) : new Value.Text(""), true);
    }
    return type.isBool() ? "FALSE" : "CAST(" + dialect.list("") + " AS " + typeName(type) + ")";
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

  /** The canonical form of a value whose lists and fields may be in any order. */
  public String canonical(Type type, String value) {
    return canonical(type, value, 1);
  }

  private String canonical(Type type, String value, int depth) {
    if (type.isCollection()) {
      String member = "e_" + depth;
      String body = canonical(type.element(), member, depth + 1);
      return dialect.sortedSet(dialect.transform(value, member, body));
    } else if (!(type instanceof RecordType)) {
      return value;
    }
    List<String> leaves = new ArrayList<>(leaves(type, value));
    for (int i = 0; i < leaves.size(); i++) {
      leaves.set(i, canonical(type.leaves().get(i).type(), leaves.get(i), depth));
    }
    return assemble(type, leaves);
  }

  /** A canonical value with its fields in the order written. */
  String asWritten(Type type, String value, int depth) {
    if (isWrittenCanonically(type)) {
      return value;
    } else if (type.isCollection()) {
      String member = "e_" + depth;
      return dialect.transform(value, member, asWritten(type.element(), member, depth + 1));
    }
    Map<String, String> fields = new LinkedHashMap<>();
    for (Column column : columns(type)) {
      fields.put(
          column.name(), asWritten(column.type(), dialect.field(value, column.name()), depth));
    }
    return dialect.struct(fields);
  }

  private static boolean isWrittenCanonically(Type type) {
    if (!(type instanceof RecordType record)) {
      return type instanceof AtomType || isWrittenCanonically(type.element());
    }
    return (record.isTuple() || record.labels().equals(List.copyOf(record.fields().keySet())))
        && record.fields().values().stream().allMatch(Encoding::isWrittenCanonically);
  }
}
