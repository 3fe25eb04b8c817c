package beth.lab;

import java.nio.file.Files;
import java.nio.file.Path;

/** Runs the benchmarks of SQL rewriting, each of which replaces its section of the summary. */
public final class WarehouseBenchmark {
  private WarehouseBenchmark() {}

  /** Takes the parts, with commas between them, the folder for results, and that of problems. */
  public static void main(String[] arguments) throws Exception {
    Path results = Files.createDirectories(Path.of(arguments[1]));
    for (String part : arguments[0].split(",", -1)) {
      String section =
          switch (part) {
            case "tpch" -> Summary.update(results, "TPC-H", TpchPart.run(results));
            case "calcite" ->
                Summary.update(
                    results, "Beside Calcite", CalcitePart.run(results, Path.of(arguments[2])));
            case "catalog" -> Summary.update(results, "Many views", CatalogPart.run(results));
            default ->
                throw new IllegalArgumentException(
                    "the parts are tpch, calcite and catalog, not " + part);
          };
      System.out.println(section);
    }
  }
}
