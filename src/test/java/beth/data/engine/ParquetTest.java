package beth.data.engine;

import static beth.compile.Dialect.DUCKDB;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.data.Atoms;
import beth.data.Rows;
import beth.interpret.Sample;
import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.syntax.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParquetTest {
  @TempDir Path folder;
  private DuckDbEngine engine;

  @BeforeEach
  void start() throws IOException {
    engine = new DuckDbEngine(Optional.empty());
  }

  @AfterEach
  void stop() {
    engine.close();
  }

  private Path saved(String name, String query) throws IOException {
    Path file = folder.resolve(name);
    engine.database().execute("COPY (" + query + ") TO " + DUCKDB.string(file.toString()));
    return file;
  }

  private Value read(Path file, Type type) throws IOException {
    engine.loadParquet("T", type, file, new Atoms());
    return engine.evaluate(new Expr.Name("T", type)).collect(type);
  }

  private Path written(Value value, Type type) throws IOException {
    Path file = folder.resolve("out.parquet");
    engine.load("T", type, Rows.of(value, type));
    engine.writeParquet(new Expr.Name("T", type), file);
    return file;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
      {(name: Atom, id: Atom, kids: {(s: {Atom}, on: Bool)})} | {(name: "\\u0001", id: 7, kids: {(s: {"1"}, on: true), (s: {}, on: false)})}
      {(Int, Unit, (x: String))} | {(-9223372036854775808, (), (x: ""))}
      {{Atom}}                   | {{1, 2}, {}}
          {(x: Number, s: {Number})} | {(x: -9999999999999999999.999999999, s: {0.1, 2})}
      (n: Int, s: {Int})         | (n: 1, s: {2})
      Bool                       | false
      """)
  void valuesComeBackAsTheyWere(String typeText, String valueText) throws IOException {
    Type type = Sample.type(typeText);
    Value value = Sample.value(valueText);
    assertEquals(value, read(written(value, type), type));
  }

  @Test
  void atomsOfTwoKindsInOneColumnAreRefused() {
    Value mixed = new Value.SetValue(List.of(Value.Int.of(1), new Value.Text("1")));
    LimitExceeded refusal =
        assertThrows(LimitExceeded.class, () -> written(mixed, Sample.type("{Atom}")));
    assertTrue(refusal.getMessage().contains("field 'value'"), refusal.getMessage());
  }

  @Test
  void otherCaseOrderAndDuplicatesChangeNothing() throws IOException {
    saved("a1.parquet", "SELECT 1 AS other");
    Path file =
        saved(
            "a[1]*.parquet",
            "SELECT unnest([[{Y: 2, x: 1, z: 0}, {Y: 1, x: 1, z: 0}, {Y: 2, x: 1, z: 1}], [{Y: 1, x: 1, z: 0}, {Y: 2, x: 1, z: 0}]]) AS S, 1.5 AS t, DATE '2024-01-02' AS day");
    Type type = Sample.type("{(day: String, s: {(x: Int, y: Int)})}");
    assertEquals(
        Sample.value("{(day: \"2024-01-02\", s: {(x: 1, y: 1), (x: 1, y: 2)})}"), read(file, type));
    assertEquals(List.of("1"), engine.database().row("SELECT count(DISTINCT s) FROM T"));
  }

  @Test
  void aNumberIsNeverRounded() throws IOException {
    Type type = Sample.type("{(a: Number, b: Number, c: Number)}");
    Path file = saved("n.parquet", "SELECT 0.1::DOUBLE AS a, 2.50::DECIMAL(38, 20) AS b, 3 AS c");
    assertEquals(Sample.value("{(a: 0.1, b: 2.5, c: 3)}"), read(file, type));
    Path third = saved("t.parquet", "SELECT 1 / 3 AS a, 0 AS b, 0 AS c");
    InputException fault = assertThrows(InputException.class, () -> read(third, type));
    assertTrue(fault.getMessage().contains("9 after it for a Number"), fault.getMessage());
  }

  @Test
  void aFolderIsOneTable() throws IOException {
    Files.createFile(folder.resolve("_SUCCESS"));
    saved("part-0.parquet", "SELECT 1 AS n");
    saved("part-1.parquet", "SELECT 2 AS n");
    assertEquals(Sample.value("{1, 2}"), read(folder, Sample.type("{Int}")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
      {(a: Int)}           | SELECT unnest([1, NULL]) AS a            | row 2, field 'a': the value is null
      {(a: {(b: Atom)})}   | SELECT [{b: 'x'}, {b: NULL}] AS a        | row 1, field 'a[].b': the value is null
      {(a: Int)}           | SELECT 18446744073709551615::UBIGINT AS a | row 1, field 'a': the value passes the limit of 64 bits
      {(a: Int)}           | SELECT 1.5::DOUBLE AS a                  | field 'a': expected an integer, found the type DOUBLE
      {(a: {Int})}         | SELECT 1 AS a                            | field 'a': expected a list
      {(a: Int, b: Int)}   | SELECT 1 AS a, 2 AS c                    | field 'b': there is no column of that name among a, c
      (a: Int)             | SELECT unnest([1, 2]) AS a               | this input is a single row, but the file has 2
      """)
  void faultsNameTheirPlace(String type, String query, String message) throws IOException {
    Path file = saved("bad.parquet", query);
    InputException fault = assertThrows(InputException.class, () -> read(file, Sample.type(type)));
    assertTrue(fault.getMessage().startsWith(file + ": " + message), fault.getMessage());
  }

  @Test
  void aFileOfAnotherKindIsNamed() throws IOException {
    Path file = Files.writeString(folder.resolve("text.parquet"), "a,b\n1,2\n3,4\n5,6\n");
    InputException fault =
        assertThrows(InputException.class, () -> read(file, Sample.type("{Int}")));
    assertTrue(fault.getMessage().contains("cannot be read as Parquet"), fault.getMessage());
  }
}
