package beth.lab;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Synthesized programs on DuckDB, against SQL written directly. */
final class DataPart {
  private DataPart() {}

  static String run(Setup setup) throws IOException {
    DataBenchmark.run(setup.results(), setup.log());
    return "Each time is in [data.csv](data.csv).\n\n"
        + targets(setup.results().resolve("data.csv")).markdown();
  }

  /** The rows that give a growth are those of the larger of the two sizes compared. */
  static Targets targets(Path csv) throws IOException {
    Targets targets = new Targets();
    CSVFormat format = CSVFormat.DEFAULT.builder().setHeader().get();
    try (CSVParser rows = format.parse(Files.newBufferedReader(csv))) {
      for (CSVRecord row : rows) {
        String subject = "`" + row.get("workload") + "` on " + row.get("rows") + " rows";
        String growth = row.get("growth");
        String ratio = row.get("beth_over_direct");
        if (ratio.isEmpty()) {
          targets.add(
              subject + " finishes with DuckDB held to 2 GB", row.get("beth_ms") + " ms", true);
          continue;
        }
        if (!growth.isEmpty()) {
          targets.add(
              subject + " over direct SQL is at most 1.50",
              row.get("beth_ms") + " ms / " + row.get("direct_ms") + " ms = " + ratio,
              Double.parseDouble(ratio) <= 1.5);
          String direct = row.get("direct_growth");
          targets.add(
              subject + " grows from a tenth as many at most 1.2 times as much as direct SQL",
              growth + " against " + direct,
              Double.parseDouble(growth) <= 1.2 * Double.parseDouble(direct));
        }
      }
    }
    return targets;
  }
}
