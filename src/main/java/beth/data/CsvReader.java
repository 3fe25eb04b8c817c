package beth.data;

import beth.nrc.Type;
import beth.nrc.Value;
import beth.syntax.InputException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.CharBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** Reads delimited text against a type. */
final class CsvReader {
  private final Type type;
  private final List<CsvColumn> columns;
  private final Header header;
  private final Atoms atoms;
  private long row;
  private long line;

  CsvReader(Type type, Header header, Atoms atoms) {
    this.header = header;
    this.type = type;
    this.columns = CsvColumn.of(Rows.rowType(type));
    this.atoms = atoms;
  }

  void read(String name, Reader source, Rows.Sink sink) throws IOException {
    BufferedReader text = new BufferedReader(source);
    List<String> names = columns.stream().map(CsvColumn::name).toList();
    CsvLayout layout = CsvLayout.find(name, sample(text), names, header);
    text.skip(layout.first().offset());
    try (CSVParser parser = layout.format().parse(text)) {
      rows(parser, layout, sink);
    } catch (Fault e) {
      throw e.at(name, row, line);
    } catch (UncheckedIOException e) {
      if (!(e.getCause() instanceof CSVException)) {
        throw e;
      }
      throw new Fault("a quoted cell is not closed, or text follows its closing quote")
          .at(name, row + 1, line);
    }
    if (row == 0 && !type.isCollection()) {
      throw new InputException(name, "this input is a single row, but the file has none");
    }
  }

  private static String sample(BufferedReader text) throws IOException {
    CharBuffer sample = CharBuffer.allocate(CsvLayout.SAMPLE);
    text.mark(CsvLayout.SAMPLE + 1);
    int count = 0;
    while (count >= 0 && sample.hasRemaining()) {
      count = text.read(sample);
    }
    text.reset();
    return sample.flip().toString();
  }

  private void rows(CSVParser parser, CsvLayout layout, Rows.Sink sink) throws IOException {
    line = layout.first().number();
    Iterator<CSVRecord> records = parser.iterator();
    @Nullable String[] names =
        layout.headed() ? records.next().values() : new String[columns.size()];
    line = layout.first().number() + parser.getCurrentLineNumber();
    while (records.hasNext()) {
      @Nullable String[] cells = records.next().values();
      if (!isBlank(cells) && !(Arrays.equals(cells, names) && isHeaderAgain())) {
        if (++row > 1 && !type.isCollection()) {
          throw new Fault("this input is a single row, but the file has more");
        }
        checkWidth(cells, names.length);
        sink.accept(row(cells, layout.positions()));
      }
      line = layout.first().number() + parser.getCurrentLineNumber();
    }
  }

  /** Whether there are only delimiters, or else only spaces where several cells are due. */
  private boolean isBlank(@Nullable String[] cells) {
    for (String cell : cells) {
      if (cell != null && !(cells.length < columns.size() && cell.isBlank())) {
        return false;
      }
    }
    return true;
  }

  /** Whether a row that equals the header comes from joining files, and is not data. */
  private boolean isHeaderAgain() {
    // Names such as 1,2 or a,b are likely values.
    if (header != Header.NAMES || columns.stream().allMatch(c -> c.name().length() == 1)) {
      return false;
    } else if (columns.stream().allMatch(CsvReader::isText)) {
      row++;
      throw new Fault("this repeats the header; delete it, or give --header skip if it is data");
    }
    return true;
  }

  private static boolean isText(CsvColumn column) {
    return column.type() == Type.AtomType.STRING || column.type() == Type.AtomType.ATOM;
  }

  /** A cell beyond the header means that a delimiter inside a value has shifted the others. */
  private static void checkWidth(@Nullable String[] cells, int width) {
    for (int i = width; i < cells.length; i++) {
      String cell = cells[i];
      if (cell != null && !cell.isBlank()) {
        throw new Fault(
            "there are %d cells for %d columns; put quotes around a value that holds the delimiter"
                .formatted(cells.length, width));
      }
    }
  }

  private Value row(@Nullable String[] cells, List<Integer> positions) {
    List<Value> values = new ArrayList<>(columns.size());
    for (int i = 0; i < columns.size(); i++) {
      String cell = positions.get(i) < cells.length ? cells[positions.get(i)] : null;
      try {
        if (cell == null) {
          String hint = isText(columns.get(i)) ? " (an empty string is written \"\")" : "";
          throw new Fault("the value is missing" + hint);
        }
        values.add(Scalars.parse(cell, columns.get(i).type(), atoms));
      } catch (Fault e) {
        throw e.inField(columns.get(i).name());
      }
    }
    return CsvColumn.row(Rows.rowType(type), values.iterator());
  }
}
