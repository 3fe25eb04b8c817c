package beth.data;

import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import beth.nrc.Value;
import beth.nrc.Values;
import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes a table as delimited text that has only one reading. */
final class CsvWriter {
  /** What a spreadsheet would compute, after any guards. */
  private static final Pattern FORMULA = Pattern.compile("'*+(?:[\t\r]|\\s*+[=+\\-@])");

  private final char delimiter;
  private final boolean guard;
  private final Type type;
  private final List<CsvColumn> columns;
  private final List<String> header;

  /** Whether the header depends on the rows, which then wait in a file. */
  private final boolean held;

  private long formulas;
  private String example = "";

  /** Whether a quoted header must show that quotes enclose cells, and empty lines are rows. */
  private boolean marked;

  CsvWriter(Type type, char delimiter, boolean guard) {
    this.delimiter = delimiter;
    this.guard = guard;
    this.type = type;
    columns = CsvColumn.of(CsvColumn.rowType(type));
    held = delimiter == '\t' || columns.stream().allMatch(CsvColumn::isOptional);
    header = columns.stream().map(column -> text(column.name())).toList();
  }

  static boolean isGuarded(String cell) {
    return cell.startsWith("'") && FORMULA.matcher(cell).lookingAt();
  }

  /** Writes the rows, and returns warnings. */
  List<String> write(Rows rows, Writer out) throws IOException {
    if (!held) {
      out.write(line(header, delimiter, false) + "\n");
      body(rows, out);
    } else {
      try (Scratch scratch = Scratch.temporary()) {
        try (Writer waiting = Files.newBufferedWriter(scratch.file("rows"))) {
          marked = needsMark(header);
          body(rows, waiting);
        }
        out.write(line(header, delimiter, marked) + "\n");
        try (Reader waiting = Files.newBufferedReader(scratch.file("rows"))) {
          waiting.transferTo(out);
        }
      }
    }
    return formulas == 0
        ? List.of()
        : List.of(
            "a spreadsheet would take %s for a formula, such as %s; --guard-formulas prevents that"
                .formatted(Losses.counted(formulas, "cell"), Fault.quote(example)));
  }

  private void body(Rows rows, Writer out) throws IOException {
    rows.into(
        member -> {
          Value row = type instanceof Type.ListType ? member.field(Type.Keyed.VALUE) : member;
          List<@Nullable String> cells = new ArrayList<>(columns.size());
          for (CsvColumn column : columns) {
            cells.add(cell(column.in(row), column.type()));
          }
          boolean twin = cells.equals(header);
          marked |= held && (twin || needsMark(cells));
          out.write(line(cells, delimiter, twin && !held));
          out.write('\n');
        });
  }

  private boolean needsMark(List<? extends @Nullable String> cells) {
    return cells.stream().allMatch(Objects::isNull)
        || (delimiter == '\t'
            && cells.stream()
                .anyMatch(cell -> cell != null && !cell.isEmpty() && needsQuotes(cell, delimiter)));
  }

  private @Nullable String cell(Value value, Type of) throws IOException {
    if (of instanceof Type.OptionalType) {
      if (value.members().isEmpty()) {
        return null;
      }
      Value some = value.members().get(0);
      String cell = cell(some, of.element());
      boolean both = of.element() instanceof Type.OptionalType;
      return both && (cell == null || Scalars.needsQuotes(cell))
          ? DataWriter.json(some, of.element())
          : cell;
    } else if (of.isTime()) {
      return Values.iso(value, of);
    } else if (of != AtomType.JSON && value instanceof Value.Text text) {
      return text(text.text());
    }
    return of == AtomType.INT
        ? ((Value.Int) value).number().toString()
        : DataWriter.json(value, of);
  }

  private String text(String text) {
    if (text.isEmpty()
        || Character.isLetterOrDigit(text.charAt(0))
        || !FORMULA.matcher(text).lookingAt()) {
      return text;
    } else if (!guard && !text.startsWith("'") && formulas++ == 0) {
      example = text;
    }
    return guard ? "'" + text : text;
  }

  /** Cells on one line, with quotes around all of them, or around those that need them. */
  static String line(List<? extends @Nullable String> cells, char delimiter, boolean all) {
    StringJoiner line = new StringJoiner(String.valueOf(delimiter));
    for (String cell : cells) {
      if (cell != null && (all || needsQuotes(cell, delimiter))) {
        line.add('"' + cell.replace("\"", "\"\"") + '"');
      } else {
        line.add(cell == null ? "" : cell);
      }
    }
    return line.toString();
  }

  private static boolean needsQuotes(String cell, char delimiter) {
    if (cell.isEmpty()
        || cell.charAt(0) == '"'
        || cell.charAt(0) == '\uFEFF'
        || cell.charAt(cell.length() - 1) < ' '
        || cell.indexOf(delimiter) >= 0
        || cell.indexOf('\n') >= 0
        || cell.indexOf('\r') >= 0) {
      return true;
    }
    // Other readers of CSV trim spaces, and skip comments.
    return delimiter != '\t'
        && (cell.indexOf('"') >= 0 || cell.charAt(0) <= '#' || cell.endsWith(" "));
  }
}
