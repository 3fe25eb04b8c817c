package beth.data;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.CharBuffer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** The rows of delimited text, as cells. A bare empty cell is null. */
final class CsvTable implements AutoCloseable {
  /** Takes rows one by one. */
  interface Visitor {
    void accept(@Nullable String[] cells) throws IOException;
  }

  /**
   * What came of reading the table in one way.
   *
   * @param rows how many were read before the end or a fault
   * @param quoted the first line on which a cell starts with a quote, or 0
   */
  private record Trial(long rows, long lines, boolean sound, long quoted) {}

  final CsvLayout layout;
  private final TextFile file;
  private final CSVParser parser;
  private final String[] header;
  private final String sample;
  private final boolean headerQuoted;
  private boolean allQuoted;
  private @Nullable Reader behind;
  private long behindAt;
  private long position;
  private long row;

  /** Finds the table in a text, with a function from the text's start to its layout. */
  CsvTable(TextFile file, Reader source, Function<String, CsvLayout> finder, Losses losses)
      throws IOException {
    this.file = file;
    BufferedReader text = new BufferedReader(source);
    CharBuffer start = CharBuffer.allocate(CsvLayout.SAMPLE);
    text.mark(CsvLayout.SAMPLE + 1);
    for (int count = 0; count >= 0 && start.hasRemaining(); ) {
      count = text.read(start);
    }
    text.reset();
    sample = start.flip().toString();
    layout = finder.apply(sample);
    CsvLayout.Line first = layout.first();
    header = first.cells().toArray(new String[0]);
    headerQuoted =
        layout.headed()
            && sample.startsWith(
                CsvWriter.line(first.cells(), first.delimiter(), true), first.offset());
    text.skip(first.offset());
    losses.add(
        "dropped ", layout.displaced(), "line", " above the header on line " + first.number());
    parser = layout.format(hasQuotes(losses)).parse(text);
  }

  /** Whether the header and the first row have quotes even around cells that need none. */
  boolean quotesEveryCell() {
    return allQuoted;
  }

  /**
   * Whether only the header has such quotes, by which {@link CsvWriter} says that every line is a
   * row.
   */
  boolean isMarked() {
    return headerQuoted && !allQuoted;
  }

  /**
   * Whether quotes enclose cells. Spreadsheets quote text that tabs divide, and most other programs
   * do not. So both readings are tried, and the one that gives a well-formed table is taken.
   */
  private boolean hasQuotes(Losses losses) throws IOException {
    TextOptions.Quotes told = file.options.quotes();
    if (layout.first().delimiter() != '\t' || told != TextOptions.Quotes.AUTO) {
      return told != TextOptions.Quotes.NONE;
    } else if (headerQuoted) {
      return true;
    }
    Trial plain = trial(false);
    if (plain.quoted == 0) {
      return true;
    }
    Trial quoted = trial(true);
    if (!plain.sound || !quoted.sound) {
      return quoted.sound || (!plain.sound && quoted.lines >= plain.lines);
    }
    // A pair of quotes that swallows whole rows is more likely two inch marks.
    boolean enclose = quoted.rows == plain.rows;
    losses.doubt(
        "line %d: a cell starts with a quote, so the file can be read in two ways; %s"
            .formatted(
                plain.quoted,
                enclose
                    ? "quotes were taken to enclose cells (--quotes csv), not as text (--quotes"
                        + " none)"
                    : "quotes were taken as text (--quotes none), not to enclose cells (--quotes"
                        + " csv)"));
    return enclose;
  }

  private Trial trial(boolean quotes) throws IOException {
    long rows = 0;
    long lines = 0;
    long quoted = 0;
    try (Reader text = file.open()) {
      text.skip(layout.first().offset());
      CSVParser trying = layout.format(quotes).parse(text);
      for (CSVRecord record : trying) {
        @Nullable String[] cells = record.values();
        for (String cell : cells) {
          if (quoted == 0 && cell != null && cell.startsWith("\"") && !cell.equals("\"\"")) {
            quoted = layout.first().number() + lines;
          }
        }
        if (!isBlank(cells) && !fits(cells)) {
          return new Trial(rows, lines, false, quoted);
        }
        rows++;
        lines = trying.getCurrentLineNumber();
      }
    } catch (UncheckedIOException e) {
      return new Trial(rows, lines, false, quoted);
    }
    return new Trial(rows, lines, true, quoted);
  }

  /** Visits the rows, and the lines that are just delimiters. A {@link Fault} gets its place. */
  void forEach(Visitor visitor) throws IOException {
    long line = layout.first().number();
    try {
      Iterator<CSVRecord> records = parser.iterator();
      for (boolean skip = layout.headed(); records.hasNext(); skip = false) {
        CSVRecord record = records.next();
        @Nullable String[] cells = record.values();
        position = layout.first().offset() + record.getCharacterPosition();
        if (!skip && isEmptyRow(cells)) {
          visitor.accept(cells);
        } else if (!skip && !isBlank(cells)) {
          if (row++ == 0 && headerQuoted) {
            String quoted = CsvWriter.line(record.toList(), layout.first().delimiter(), true);
            allQuoted =
                sample.startsWith(quoted, (int) position)
                    && !quoted.equals(
                        CsvWriter.line(record.toList(), layout.first().delimiter(), false));
          }
          checkWidth(cells);
          visitor.accept(cells);
        }
        line = layout.first().number() + parser.getCurrentLineNumber();
      }
    } catch (Fault e) {
      throw e.at(file.name, row, line);
    } catch (UncheckedIOException e) {
      if (!(e.getCause() instanceof CSVException)) {
        throw e;
      }
      throw new Fault("a quoted cell is not closed, or text follows its closing quote")
          .at(file.name, row + 1, line);
    }
  }

  /** The text of a cell, without its guard. */
  @Nullable String cell(@Nullable String[] cells, int position) {
    String cell = position < cells.length ? cells[position] : null;
    return cell != null && file.options.guarded() && CsvWriter.isGuarded(cell)
        ? cell.substring(1)
        : cell;
  }

  /** Whether a row has every cell, and all are null. */
  boolean isEmptyRow(@Nullable String[] cells) {
    return cells.length == header.length && Arrays.stream(cells).allMatch(Objects::isNull);
  }

  /** Whether there are only delimiters, or else only spaces where several cells are due. */
  private boolean isBlank(@Nullable String[] cells) {
    for (String cell : cells) {
      if (cell != null && !(cells.length < header.length && cell.isBlank())) {
        return false;
      }
    }
    return true;
  }

  /** Whether a row has a cell for each named column, and nothing beyond the header. */
  private boolean fits(@Nullable String[] cells) {
    for (int i = header.length; i < cells.length; i++) {
      String cell = cells[i];
      if (cell != null && !cell.isBlank()) {
        return false;
      }
    }
    return cells.length >= header.length
        || IntStream.range(cells.length, header.length).noneMatch(layout::isNamed);
  }

  /** With a cell too many or too few, the others may stand under the wrong names. */
  private void checkWidth(@Nullable String[] cells) {
    if (!fits(cells)) {
      throw new Fault(
          "there %s %s for %s; %s"
              .formatted(
                  cells.length == 1 ? "is" : "are",
                  Losses.counted(cells.length, "cell"),
                  Losses.counted(header.length, "column"),
                  cells.length > header.length
                      ? "put quotes around a value that holds the delimiter"
                      : "the row is cut off, or lacks the delimiter of an empty cell"));
    }
  }

  /**
   * Whether a row is the header again, as in files that were joined. Beth writes data that equals
   * the header with quotes where the header has none, and the other way round.
   */
  boolean repeatsHeader(@Nullable String[] cells) throws IOException {
    if (file.options.header() != Header.NAMES || cells.length != header.length) {
      return false;
    }
    for (int i = 0; i < cells.length; i++) {
      String cell = Objects.requireNonNullElse(cells[i], "");
      String name = layout.padded() ? header[i].strip() : header[i];
      if (!cell.equals(name) && !(cell.startsWith("\uFEFF") && cell.substring(1).equals(name))) {
        return false;
      }
    }
    String data = CsvWriter.line(layout.first().cells(), layout.first().delimiter(), !headerQuoted);
    if (behind == null) {
      behind = new BufferedReader(file.open());
    }
    behindAt += behind.skip(position - behindAt);
    char[] written = new char[data.length()];
    behind.mark(written.length + 1);
    for (int i = 0; i < written.length; i++) {
      written[i] = (char) behind.read();
    }
    behind.reset();
    return !data.equals(new String(written));
  }

  @Override
  public void close() throws IOException {
    if (behind != null) {
      behind.close();
    }
  }
}
