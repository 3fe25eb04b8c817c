package beth.lab;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** Rows of results under a header, for CSV files and for the summary. */
public final class Table {
  private final List<List<String>> rows = new ArrayList<>();

  public Table(List<String> header) {
    rows.add(header);
  }

  public void add(List<?> cells) {
    rows.add(cells.stream().map(String::valueOf).toList());
  }

  static String millis(Duration time) {
    return decimal(time.toNanos() / 1e6);
  }

  static String seconds(Duration time) {
    return decimal(time.toNanos() / 1e9);
  }

  static String decimal(double number) {
    return String.format(Locale.ROOT, number > 0 && number < 0.01 ? "%.4f" : "%.2f", number);
  }

  public void writeCsv(Path file) throws IOException {
    CSVFormat format = CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();
    try (CSVPrinter printer = new CSVPrinter(Files.newBufferedWriter(file), format)) {
      printer.printRecords(rows);
    }
  }

  public String markdown() {
    List<List<String>> lines = new ArrayList<>(rows);
    lines.add(1, Collections.nCopies(rows.get(0).size(), "---"));
    StringBuilder text = new StringBuilder();
    for (List<String> line : lines) {
      line.forEach(cell -> text.append("| ").append(cell.replace("|", "\\|")).append(' '));
      text.append("|\n");
    }
    return text.toString();
  }
}
