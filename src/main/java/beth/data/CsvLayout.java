package beth.data;

import beth.syntax.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.QuoteMode;

/**
 * Where a table starts in a CSV file and how it is divided.
 *
 * @param first the line on which the table starts
 * @param headed whether that line is a header
 * @param padded whether spaces only line the columns up, and are not data
 * @param positions for each column of the type, its position in the file, or -1
 * @param displaced how many lines above the header look like rows
 */
record CsvLayout(
    Line first, boolean headed, boolean padded, List<Integer> positions, long displaced) {
  /** How many characters at the start of a file {@link #find} needs. */
  static final int SAMPLE = 1 << 18;

  private static final int MOST_TITLE_LINES = 50;
  private static final Pattern LINE_END = Pattern.compile("\r\n?|\n");

  /** A line that is not blank, as one delimiter divides it. Lines are counted from 1. */
  record Line(int number, int offset, char delimiter, List<String> cells, boolean guarded) {
    long filled() {
      return cells.stream().filter(cell -> !cell.isBlank()).count();
    }

    /** A label for each cell. One is made up for a cell that is blank, or repeats another. */
    List<String> labels() {
      List<String> own = cells.stream().map(cell -> tidy(name(cell))).toList();
      Set<String> taken = new HashSet<>(own);
      Set<String> labels = new LinkedHashSet<>();
      for (String label : own) {
        boolean free = !label.isEmpty() && labels.add(label);
        for (int n = label.isEmpty() ? labels.size() + 1 : 2; !free; n++) {
          String made = (label.isEmpty() ? "column" : label + "_") + n;
          free = taken.add(made) && labels.add(made);
        }
      }
      return List.copyOf(labels);
    }

    /** The names of the cells as a header. A label that was made up counts only if it is wanted. */
    List<String> names(List<String> wanted) {
      List<String> names = new ArrayList<>(labels());
      for (int i = 0; i < names.size(); i++) {
        String own = name(cells.get(i));
        if (names.get(i).equals(tidy(own)) || !wanted.contains(names.get(i))) {
          names.set(i, own);
        }
      }
      return names;
    }

    private String name(String cell) {
      return guarded && CsvWriter.isGuarded(cell) ? cell.substring(1) : cell;
    }

    private static String tidy(String name) {
      return name.replaceAll("\\p{Cc}+", " ").strip();
    }
  }

  /** The format of the table. A bare empty cell is null, and a quoted one is the empty string. */
  CSVFormat format(boolean quotes) {
    return CSVFormat.RFC4180
        .builder()
        .setDelimiter(first.delimiter)
        .setQuote(quotes ? Character.valueOf('"') : null)
        .setQuoteMode(QuoteMode.ALL_NON_NULL)
        .setIgnoreSurroundingSpaces(padded)
        .get();
  }

  /** A label for each column of the file. */
  List<String> names() {
    return headed
        ? first.labels()
        : IntStream.rangeClosed(1, first.cells.size()).mapToObj(Integer::toString).toList();
  }

  boolean isNamed(int position) {
    return !headed || !first.cells.get(position).isBlank();
  }

  /**
   * The layout for a type, which says what names to expect. So nothing is guessed: the header is
   * the first line that holds them all under some delimiter, or else all that may not be missing.
   */
  static CsvLayout find(TextFile file, String sample, List<CsvColumn> columns) {
    List<Line> lines = lines(file, sample);
    Header header = file.options.header();
    List<String> names = columns.stream().map(CsvColumn::name).toList();
    List<String> spare =
        columns.stream().filter(CsvColumn::omissible).map(CsvColumn::name).toList();
    // Data can look like the header 1,2 of a tuple, so such a header must not follow data.
    boolean numbered = names.stream().allMatch(name -> name.matches("[0-9.]+"));
    Optional<Line> data = lines.stream().filter(line -> line.filled() >= names.size()).findFirst();
    Line best = null;
    int fewest = numbered && header == Header.NONE ? 0 : names.size();
    for (Line line : lines) {
      if (fewest == 0 || (numbered && data.isPresent() && data.get().number < line.number)) {
        break;
      }
      List<String> missing = missing(line, names);
      if (missing.size() < fewest && spare.containsAll(missing)) {
        best = line;
        fewest = missing.size();
      }
    }
    if (best != null) {
      return headed(best, lines, names, positions(file.name, best, names));
    } else if (header != Header.NAMES && lines.get(0).cells.size() == names.size()) {
      List<Integer> inOrder = IntStream.range(0, names.size()).boxed().toList();
      return header == Header.SKIP
          ? headed(lines.get(0), lines, names, inOrder)
          : new CsvLayout(lines.get(0), false, false, inOrder, 0);
    }
    throw new InputException(file.name, noHeader(lines, names));
  }

  /** The layout without a type: the delimiter that divides most lines alike, below any title. */
  static CsvLayout guess(TextFile file, String sample) {
    List<Line> lines = lines(file, sample);
    Line typical = lines.get(0);
    long most = 0;
    for (char delimiter : delimiters(file).toCharArray()) {
      List<Line> divided = lines.stream().filter(line -> line.delimiter == delimiter).toList();
      for (Line line : divided) {
        long alike =
            divided.stream().filter(other -> other.cells.size() == line.cells.size()).count();
        // Unless it divides the first line, a delimiter may just be frequent in a single column.
        boolean belowTitle =
            (delimiter == '\t' || file.format != Format.TSV)
                && alike > 1
                && divided.size() - alike <= Math.max(3, divided.size() / 4);
        if (line.cells.size() > 1 && alike > most && (belowTitle || line.equals(divided.get(0)))) {
          typical = line;
          most = alike;
        }
      }
    }
    Line model = typical;
    int width = model.cells.size();
    Line first =
        belowPreamble(lines, model).stream()
            .filter(line -> !isTitle(line, width))
            .findFirst()
            .orElse(model);
    List<Integer> all = IntStream.range(0, first.cells.size()).boxed().toList();
    if (first.filled() == 0) {
      throw new InputException(file.name, "line " + first.number + ": this is not a header");
    }
    return file.options.header() == Header.NONE
        ? new CsvLayout(first, false, false, all, 0)
        : headed(first, lines, first.labels(), all);
  }

  /**
   * The lines under a typical row's delimiter, below the prose at the start that may hold it too:
   * comments, or a line above a blank one. Only what cannot be that row's header counts as prose.
   */
  private static List<Line> belowPreamble(List<Line> all, Line row) {
    List<Line> lines = all.stream().filter(line -> line.delimiter == row.delimiter).toList();
    int start = 0;
    for (int i = 0; i + 1 < lines.size(); i++) {
      Line line = lines.get(i);
      boolean comment = !line.cells.isEmpty() && line.cells.get(0).matches("(?s)#.+");
      boolean apart = lines.get(i + 1).number > line.number + 1;
      boolean unfit = line.cells.size() < row.filled() || line.filled() > row.cells.size();
      if (unfit && (comment || apart)) {
        start = i + 1;
      } else if (!comment && !isTitle(line, row.cells.size())) {
        break;
      }
    }
    return lines.subList(start, lines.size());
  }

  private static boolean isTitle(Line line, int width) {
    return 2 * line.filled() < width
        || (width > 1 && (line.cells.size() == 1 || line.cells.get(0).equalsIgnoreCase("sep=")));
  }

  private static CsvLayout headed(
      Line header, List<Line> lines, List<String> names, List<Integer> positions) {
    boolean padded =
        positions.stream()
            .filter(position -> position >= 0)
            .map(header.names(names)::get)
            .anyMatch(cell -> !cell.equals(cell.strip()) && !names.contains(cell));
    int width = header.cells.size();
    long displaced =
        lines.stream()
            .filter(line -> line.number < header.number && line.delimiter == header.delimiter)
            .filter(line -> line.cells.size() == width && !isTitle(line, width))
            .count();
    return new CsvLayout(header, true, padded, positions, displaced);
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
    List<String> cells = line.names(names);
    Set<String> exact = new HashSet<>(cells);
    Set<String> loose = cells.stream().map(FieldFinder::fold).collect(Collectors.toSet());
    return names.stream()
        .filter(name -> !exact.contains(name))
        .filter(
            name ->
                !loose.contains(FieldFinder.fold(name))
                    || FieldFinder.find(name, names, cells).isEmpty())
        .toList();
  }

  private static List<Integer> positions(String file, Line line, List<String> names) {
    List<Integer> positions = new ArrayList<>();
    List<String> cells = line.names(names);
    for (String name : names) {
      List<Integer> found = FieldFinder.find(name, names, cells);
      if (found.size() > 1) {
        throw new InputException(
            file,
            "line %d: columns %d and %d could both be the field %s; rename one"
                .formatted(line.number, found.get(0) + 1, found.get(1) + 1, Fault.quote(name)));
      }
      positions.add(found.isEmpty() ? -1 : found.get(0));
    }
    return positions;
  }

  private static String delimiters(TextFile file) {
    return file.format == Format.TSV ? "\t,;|" : ",;\t|";
  }

  /** The first lines under each delimiter. For one line, the finest division comes first. */
  private static List<Line> lines(TextFile file, String sample) {
    String delimiters = delimiters(file);
    List<Line> lines = new ArrayList<>();
    Matcher ends = LINE_END.matcher(sample);
    int offset = 0;
    for (int number = 1; lines.size() < MOST_TITLE_LINES * delimiters.length(); number++) {
      boolean more = ends.find();
      if (!sample.substring(offset, more ? ends.start() : sample.length()).isBlank()) {
        for (int i = 0; i < delimiters.length(); i++) {
          char delimiter = delimiters.charAt(i);
          lines.add(
              new Line(
                  number,
                  offset,
                  delimiter,
                  cells(sample.substring(offset), delimiter),
                  file.options.guarded()));
        }
      }
      if (!more) {
        break;
      }
      offset = ends.end();
    }
    if (lines.isEmpty()) {
      throw new InputException(file.name, "the file is empty; even with no rows it needs a header");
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
      String line = text.lines().findFirst().orElse("");
      return delimiter == '\t' && line.contains("\t") ? List.of(line.split("\t", -1)) : List.of();
    }
  }
}
