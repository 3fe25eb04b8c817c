package beth.data;

import beth.nrc.Type;
import beth.nrc.Type.RecordType;
import beth.nrc.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** A column of a CSV file. A record inside a row is spread over columns named {@code a.b}. */
record CsvColumn(List<String> path, Type type) {
  /** The columns of a row, in the order written. */
  static List<CsvColumn> of(Type row) {
    List<CsvColumn> columns = new ArrayList<>();
    for (String label : labels(row)) {
      for (CsvColumn inner : of(((RecordType) row).field(label))) {
        List<String> path = new ArrayList<>(List.of(label));
        path.addAll(inner.path);
        columns.add(new CsvColumn(path, inner.type));
      }
    }
    return columns.isEmpty() ? List.of(new CsvColumn(List.of(), row)) : columns;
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

  String name() {
    return path.isEmpty() ? "value" : String.join(".", path);
  }

  Value in(Value row) {
    Value cell = row;
    for (String label : path) {
      cell = cell.field(label);
    }
    return cell;
  }
}
