package beth.data;

import beth.nrc.Type;
import beth.nrc.Type.RecordType;
import beth.nrc.Value;
import beth.syntax.Printer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A column of a CSV file. A record inside a row is spread over columns named {@code a.b}.
 *
 * @param omissible whether a file may lack it
 */
record CsvColumn(String name, List<String> path, Type type, boolean omissible) {
  /**
   * What a line holds. The position of a line is its key in a list, and a map has a column of keys.
   */
  static Type rowType(Type table) {
    return table instanceof Type.ListType list ? list.item() : Rows.rowType(table);
  }

  /**
   * The columns of a row, in the order written. If names clash, all are written as in a program.
   */
  static List<CsvColumn> of(Type row) {
    List<CsvColumn> plain = of(row, List.of(), false, label -> label);
    boolean distinct = plain.stream().map(CsvColumn::name).distinct().count() == plain.size();
    return distinct ? plain : of(row, List.of(), false, Printer::label);
  }

  private static List<CsvColumn> of(
      Type type, List<String> path, boolean omissible, UnaryOperator<String> spelling) {
    List<CsvColumn> columns = new ArrayList<>();
    for (String label : labels(type)) {
      RecordType record = (RecordType) type;
      List<String> longer = Stream.concat(path.stream(), Stream.of(label)).toList();
      columns.addAll(of(record.field(label), longer, record.mayLack(label), spelling));
    }
    String name =
        path.isEmpty() ? "value" : path.stream().map(spelling).collect(Collectors.joining("."));
    return columns.isEmpty() ? List.of(new CsvColumn(name, path, type, omissible)) : columns;
  }

  /** The labels of a record in the order written, and none for any other type. */
  static Iterable<String> labels(Type type) {
    if (type instanceof RecordType record) {
      return record.isTuple() ? record.labels() : record.fields().keySet();
    }
    return List.of();
  }

  /** The row with these cells. */
  static Value row(Type type, Iterator<Value> cells) {
    Map<String, Value> fields = new HashMap<>();
    for (String label : labels(type)) {
      fields.put(label, row(((RecordType) type).field(label), cells));
    }
    return fields.isEmpty() ? cells.next() : new Value.RecordValue(fields);
  }

  boolean isOptional() {
    return type instanceof Type.OptionalType;
  }

  Value in(Value row) {
    Value cell = row;
    for (String label : path) {
      cell = cell.field(label);
    }
    return cell;
  }
}
