package beth.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The ways in which the commands find, read and write text files. */
class DataFilesTest {
  private static final String ROWS = "[\n  {\"a\":1},\n  {\"a\":2}\n]\n";

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Run copy(String type, Object input, Object... options) throws IOException {
    Path problem = file("copy.beth", "var X : " + type + "\nlet Y = X\n");
    Stream<Object> words = Stream.of("eval", problem, "Y", "--input", "X=" + input);
    return Run.of(Stream.concat(words, Stream.of(options)).toArray());
  }

  @Test
  void strictRefusesALossAndWritesNothing() throws IOException {
    Path tags = file("t.json", "[{\"t\": [\"a\", \"a\"]}]");
    Path out = folder.resolve("out.json");
    Run run = copy("{(t: {String})}", tags, "--strict", "--output", out);
    assertEquals(2, run.status());
    assertTrue(run.err().contains(tags + ": dropped 1 repeated member in 't'"), run.err());
    assertFalse(Files.exists(out));
  }

  @Test
  void gzipIsWrittenAndReadAndMustBeWhole() throws IOException {
    Path packed = folder.resolve("t.csv.gz");
    assertEquals(0, copy("{(a: Int)}", ROWS, "--output", packed).status());
    try (InputStream in = new GZIPInputStream(Files.newInputStream(packed))) {
      assertEquals("a\n1\n2\n", new String(in.readAllBytes(), UTF_8));
    }
    assertEquals(new Run(0, ROWS, ""), copy("{(a: Int)}", packed));
    Files.write(packed, Arrays.copyOf(Files.readAllBytes(packed), 14));
    assertTrue(copy("{(a: Int)}", packed).err().contains("damaged or cut off"));
  }

  @Test
  void aFormatOrAFieldMayBeNamed() throws IOException {
    Run same = new Run(0, ROWS, "");
    assertEquals(same, copy("{(a: Int)}", file("t.txt", "a\n2\n1\n"), "--format", "csv"));
    Path document = file("t#1.geojson", "{\"n\": 2, \"data\": {\"rows\": " + ROWS + "}}");
    assertEquals(same, copy("{(a: Int)}", document + "#/data/rows", "--strict"));
    assertTrue(
        Run.of("schema", document + "#/data/rows").out().startsWith("var Rows : {(a: Int)}\n"));
    assertTrue(
        copy("{(a: Int)}", document + "#/date")
            .err()
            .contains("no field 'date'; did you mean 'data'"));
  }

  @Test
  void theTablesOfADocumentAreCheckedLikeAnyOthers() throws IOException {
    Path problem =
        file(
            "d.beth",
            "var D : (n: Int, rows: {(a: Int)})\n"
                + "assume forall r in D.rows: r.a <= D.n\n"
                + "let Y = D.rows\n");
    Path good = file("good.json", "{\"rows\": " + ROWS + ", \"n\": 2}");
    assertEquals(new Run(0, ROWS, ""), Run.of("eval", problem, "Y", "--input", "D=" + good));
    Path bad = file("bad.json", "{\"rows\": " + ROWS + ", \"n\": 1}");
    assertTrue(Run.of("eval", problem, "Y", "--input", "D=" + bad).err().contains("r = (a: 2)"));
  }

  @Test
  void aFieldThatParquetRenamesIsReported() throws IOException {
    Path out = folder.resolve("t.parquet");
    String json = "[{\"r\":{\"a\":1,\"A\":2},\"t\":[3,true]}]";
    String err = copy("{(r: (a: Int, A: Int), t: (Int, Bool))}", json, "--output", out).err();
    assertEquals(1, err.lines().count(), err);
    assertTrue(err.contains("the field 'a' is written as 'a_2'"), err);
  }

  @Test
  void formulasAreReportedOrGuarded() throws IOException {
    String json = "[\n  {\"n\":-1,\"s\":\"=1+1\"}\n]\n";
    String type = "{(n: Int, s: String)}";
    Path out = folder.resolve("t.csv");
    assertTrue(
        copy(type, json, "--output", out)
            .err()
            .contains("take 1 cell for a formula, such as '=1+1'"));
    assertEquals(new Run(0, "", ""), copy(type, json, "--output", out, "--guard-formulas"));
    assertEquals("n,s\n-1,'=1+1\n", Files.readString(out));
    assertEquals(new Run(0, json, ""), copy(type, out, "--guard-formulas"));
  }
}
