package beth.data;

import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import beth.nrc.Type.RecordType;
import beth.syntax.Printer;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;

/**
 * A type that reads a whole file and loses nothing, found in one pass.
 *
 * @param rows how many rows the outermost collection has
 * @param keys sets of fields on which no two rows agree
 * @param doubts what had to be guessed about the file
 */
public record InferredType(Type type, long rows, List<List<String>> keys, List<String> doubts) {
  /** The type of a file in any format but Parquet. Progress runs from 0 to 1. */
  public static InferredType of(DataFile file, TextOptions options, DoubleConsumer progress)
      throws IOException {
    try (TextFile text = new TextFile(file, options)) {
      return of(text, progress);
    }
  }

  static InferredType of(TextFile file, DoubleConsumer progress) throws IOException {
    try (Reader text = file.open(progress)) {
      return file.format.isJson() ? json(file, text) : table(file, text);
    }
  }

  /** The type of a collection whose rows have a known type. */
  public static InferredType of(Type row, Rows rows, List<String> doubts) throws IOException {
    try (Uniqueness unique = new Uniqueness(() -> row)) {
      rows.into(
          value -> {
            Map<String, Long> fields = new HashMap<>();
            CsvColumn.labels(row)
                .forEach(label -> fields.put(label, Hashes.of(value.field(label))));
            unique.add(Hashes.of(value), fields);
          });
      return collection(row, unique, doubts);
    }
  }

  private static InferredType collection(Type row, Uniqueness unique, List<String> doubts)
      throws IOException {
    Optional<List<List<String>>> keys = unique.keys();
    Type type = keys.isPresent() ? new Type.SetType(row) : new Type.ListType(row);
    return new InferredType(type, unique.rows(), keys.orElse(List.of()), doubts);
  }

  private static InferredType json(TextFile file, Reader text) throws IOException {
    Shape shape = new Shape();
    try (Uniqueness unique = new Uniqueness(shape::type);
        JsonParser parser = JsonText.FACTORY.createParser(text)) {
      try {
        boolean lines = file.format == Format.JSONL;
        if (parser.nextToken() == null && !lines) {
          throw new Fault("the file is empty");
        }
        JsonText.descend(parser, file.field);
        if (!lines && !parser.hasToken(JsonToken.START_ARRAY)) {
          shape.read(parser, (key, hash) -> {});
          JsonText.finish(parser, file.field);
          return new InferredType(shape.type(), 0, List.of(), List.of());
        }
        JsonToken token = lines ? parser.currentToken() : parser.nextToken();
        for (; token != null && token != JsonToken.END_ARRAY; token = parser.nextToken()) {
          Map<String, Long> fields = new HashMap<>();
          unique.add(shape.read(parser, fields::put), fields);
        }
        JsonText.finish(parser, file.field);
        return collection(shape.type(), unique, List.of());
      } catch (Fault e) {
        throw e.at(file.name, 0, parser.currentTokenLocation().getLineNr());
      } catch (JsonProcessingException e) {
        throw JsonText.malformed(e).at(file.name, 0, JsonText.line(e, parser));
      }
    }
  }

  private static InferredType table(TextFile file, Reader text) throws IOException {
    Losses losses = new Losses();
    List<Shape> shapes = new ArrayList<>();
    try (CsvTable table = new CsvTable(file, text, start -> CsvLayout.guess(file, start), losses);
        Uniqueness unique = new Uniqueness(() -> rowType(table.layout, shapes))) {
      List<String> names = table.layout.names();
      names.forEach(name -> shapes.add(new Shape()));
      long[] empty = {0};
      table.forEach(
          cells -> {
            if (table.isEmptyRow(cells)) {
              empty[0]++;
            } else if (!table.repeatsHeader(cells)) {
              Map<String, Long> fields = new HashMap<>();
              long row = 0;
              for (int i = 0; i < names.size(); i++) {
                long hash = shapes.get(i).cell(table.cell(cells, i));
                fields.put(names.get(i), hash);
                row = Hashes.pair(row, hash);
              }
              unique.add(row, fields);
            }
          });
      if (table.isMarked() && empty[0] > 0) {
        shapes.forEach(shape -> shape.cell(null));
      }
      RecordType row = rowType(table.layout, shapes);
      boolean nullable = CsvColumn.of(row).stream().allMatch(CsvColumn::isOptional);
      for (long i = 0; nullable && i < empty[0]; i++) {
        unique.add(0, Map.of());
      }
      losses.add(
          "skipped ", nullable ? 0 : empty[0], "empty row", "; a ? on every field keeps such rows");
      if (table.layout.headed()
          && (table.layout.first().number() > 1 || names.stream().anyMatch(Shape::isNumber))) {
        losses.doubt(
            "line %d is taken as the header; for a file without one, give --header none"
                .formatted(table.layout.first().number()));
      }
      return collection(row, unique, losses.messages());
    }
  }

  /** A column with neither a name nor a value is left out. */
  private static RecordType rowType(CsvLayout layout, List<Shape> shapes) {
    Map<String, Type> fields = new LinkedHashMap<>();
    List<String> names = layout.names();
    for (int i = 0; i < names.size(); i++) {
      if (shapes.get(i).count() > 0 || layout.isNamed(i)) {
        fields.put(names.get(i), shapes.get(i).cellType());
      }
    }
    return new RecordType(fields);
  }

  /** The statement that declares a variable of this type, and its keys as comments. */
  public String declaration(String name) {
    String lead = "var " + Printer.name(name) + " : ";
    StringBuilder text = new StringBuilder(lead + layout(type, "", lead.length()) + "\n");
    if (!keys.isEmpty()) {
      text.append(keys.size() == 1 ? "# This holds" : "# These hold");
      text.append(" in all ").append(Losses.counted(rows, "row")).append(":\n");
    }
    for (List<String> key : keys) {
      String labels = key.stream().map(Printer::label).collect(Collectors.joining(", "));
      text.append("# key ").append(Printer.name(name)).append('(').append(labels).append(")\n");
    }
    return text.toString();
  }

  /** A type on one line if it fits, and else with a line for each field. */
  private static String layout(Type type, String indent, int used) {
    String line = Printer.type(type);
    if (used + line.length() < Printer.COLUMNS
        || type instanceof AtomType
        || type.isBool()
        || type.equals(Type.json())) {
      return line;
    } else if (type instanceof RecordType record) {
      StringJoiner fields = new StringJoiner(",\n", "(\n", "\n" + indent + ")");
      for (String label : CsvColumn.labels(record)) {
        boolean omissible = record.mayLack(label);
        String lead =
            indent
                + "  "
                + (record.isTuple() ? "" : Printer.label(label) + (omissible ? "?: " : ": "));
        fields.add(lead + layout(record.present(label), indent + "  ", lead.length()));
      }
      return fields.toString();
    }
    String form =
        type instanceof Type.OptionalType
            ? "%s?"
            : type instanceof Type.ListType
                ? "[%s]"
                : type instanceof Type.MapType ? "{String => %s}" : "{%s}";
    return form.formatted(layout(Site.item(type), indent, Printer.COLUMNS));
  }
}
