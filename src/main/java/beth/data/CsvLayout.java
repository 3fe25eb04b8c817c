package beth.data;

import beth.syntax.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.QuoteMode;

/**
 * Where a table starts in a CSV file and how it is divided. The type says which names to expect, so
 * nothing is guessed: the header is the first line that holds them all, under some delimiter.
 *
 * @param first the line on which the table starts
 * @param headed whether that line is a header
 * @param positions for each column of the type, its position in the file
 */
record CsvLayout(Line first, boolean headed, List<Integer> positions) {
  /** How many characters at the start of a file {@link #find} needs. */
  static final int SAMPLE = 1 << 18;

  private static final int MOST_TITLE_LINES = 50;
  private static final Pattern LINE_END = Pattern.compile("\r\n?|\n");

  /** A line that is not blank, as one delimiter divides it. Lines are counted from 1. */
  record Line(int number, int offset, char delimiter, List<String> cells) {
    long filled() {
      return cells.stream().filter(cell -> !cell.isBlank()).count();
    }
  }

  /** The format of the table. A bare empty cell is null, and a quoted one is the empty string. */
  CSVFormat format() {
    // Spaces are data, unless the header shows that they only line the columns up.
    boolean padded =
        headed && positions.stream().map(first.cells::get).anyMatch(c -> !c.equals(c.strip()));
    return CSVFormat.RFC4180
        .builder()
        .setDelimiter(first.delimiter)
        .setQuoteMode(QuoteMode.ALL_NON_NULL)
        .setIgnoreSurroundingSpaces(padded)
        .get();
  }

  static CsvLayout find(String file, String sample, List<String> names, Header header) {
    List<Line> lines = lines(sample, Format.of(file) == Format.TSV ? "\t,;|" : ",;\t|");
    if (lines.isEmpty()) {
      throw new InputException(file, "the file is empty; even with no rows it needs a header");
    }
    // Data can look like the header 1,2 of a tuple, so such a header must not follow data.
    boolean numbered = names.stream().allMatch(name -> name.matches("[0-9.]+"));
    Optional<Line> data = lines.stream().filter(line -> line.filled() >= names.size()).findFirst();
    for (Line line : lines) {
      boolean late = numbered && data.isPresent() && data.get().number < line.number;
      if (!late && missing(line, names).isEmpty() && !(numbered && header == Header.NONE)) {
        return new CsvLayout(line, true, positions(file, line, names));
      }
    }
    if (header != Header.NAMES && lines.get(0).cells.size() == names.size()) {
      List<Integer> inOrder = IntStream.range(0, names.size()).boxed().toList();
      return new CsvLayout(lines.get(0), header == Header.SKIP, inOrder);
    }
    throw new InputException(file, noHeader(lines, names));
  }

  private static String noHeader(List<Line> lines, List<String> names) {
    Line nearest =
        lines.stream()
            .min(Comparator.comparingInt(line -> missing(line, names).size()))
            .orElseThrow();
    List<String> missing = missing(nearest, names);
    if (!missing.isEmpty() && missing.size() < names.size()) {
      return "line %d: the header has no column %s; it has %s"
          .formatted(nearest.number, list(missing), list(nearest.cells));
    }
    Line first = lines.get(0);
    return "no line names the columns %s; line %d holds %s. %s"
        .formatted(
            list(names),
            first.number,
            list(first.cells),
            first.cells.size() == names.size()
                ? "To take the columns in order, give --header skip if that is a header, or"
                    + " --header none if it is data"
                : "Add a header with those names");
  }

  private static String list(List<String> names) {
    return names.stream().limit(20).map(Fault::quote).collect(Collectors.joining(", "));
  }

  private static List<String> missing(Line line, List<String> names) {
    return names.stream()
        .filter(name -> FieldFinder.find(name, names, line.cells).isEmpty())
        .toList();
  }

  private static List<Integer> positions(String file, Line line, List<String> names) {
    List<Integer> positions = new ArrayList<>();
    for (String name : names) {
      List<Integer> found = FieldFinder.find(name, names, line.cells);
      if (found.size() > 1) {
        throw new InputException(
            file,
            "line %d: columns %d and %d could both be the field %s; rename one"
                .formatted(line.number, found.get(0) + 1, found.get(1) + 1, Fault.quote(name)));
      }
      positions.add(found.get(0));
    }
    return positions;
  }

  /** The first lines under each delimiter. For one line, the finest division comes first. */
  private static List<Line> lines(String sample, String delimiters) {
    List<Line> lines = new ArrayList<>();
    Matcher ends = LINE_END.matcher(sample);
    int offset = 0;
    for (int number = 1; lines.size() < MOST_TITLE_LINES * delimiters.length(); number++) {
      boolean more = ends.find();
      if (!sample.substring(offset, more ? ends.start() : sample.length()).isBlank()) {
        for (int i = 0; i < delimiters.length(); i++) {
          char delimiter = delimiters.charAt(i);
          lines.add(
              new Line(number, offset, delimiter, cells(sample.substring(offset), delimiter)));
        }
      }
      if (!more) {
        break;
      }
      offset = ends.end();
    }
    lines.sort(Comparator.comparingInt(Line::number).thenComparingInt(line -> -line.cells.size()));
    return lines;
  }

  private static List<String> cells(String text, char delimiter) {
    CSVFormat format = CSVFormat.RFC4180.builder().setDelimiter(delimiter).get();
    try (CSVParser parser = CSVParser.parse(text, format)) {
      // A quote after a space is not seen as one until the layout is known to be padded.
      return parser.iterator().next().stream()
          .map(cell -> cell.replaceFirst("^( +)\"(.*)\" *$", "$1$2"))
          .toList();
    } catch (IOException | UncheckedIOException e) {
      // A title may use quotes as it likes, and so may a table with another delimiter.
      return List.of();
    }
  }
}
