package beth.data.engine;

import static beth.compile.Dialect.DUCKDB;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.data.Atoms;
import beth.data.Losses;
import beth.data.Rows;
import beth.interpret.Sample;
import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.nrc.Values;
import beth.syntax.InputException;
import java.io.IOException;
import java.io.InputStream;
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
import org.junit.jupiter.params.provider.ValueSource;

class ParquetTest {
  @TempDir Path folder;
  private final Losses losses = new Losses();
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
    engine.loadParquet("T", type, file, new Atoms(), losses);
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
            "SELECT unnest([[{Y: 2, x: 1, z: 0}, {Y: 1, x: 1, z: 0}, {Y: 2, x: 1, z: 1}], [{Y: 1,"
                + " x: 1, z: 0}, {Y: 2, x: 1, z: 0}]]) AS S, 1.5 AS t, DATE '2024-01-02' AS day");
    Type type = Sample.type("{(day: String, s: {(x: Int, y: Int)})}");
    assertEquals(
        Sample.value("{(day: \"2024-01-02\", s: {(x: 1, y: 1), (x: 1, y: 2)})}"), read(file, type));
    assertEquals(List.of("1"), engine.database().row("SELECT count(DISTINCT s) FROM T"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"T", "W", "L", "M", "o", "q"})
  void optionalsListsAndMapsComeBackAsTheyWere(String input) throws IOException {
    Sample sample = RealData.of(input);
    Type type = sample.program().type();
    for (int seed = 0; seed < 2; seed++) {
      Value value = RealData.instance(sample, seed).get(input);
      assertEquals(value, read(written(value, type), type));
      if (seed == 0) {
        engine.codeNumbers();
      }
    }
  }

  @Test
  void aNumberIsNeverRounded() throws IOException {
    Type type = Sample.type("{(a: Number, b: Number, c: Int)}");
    Path file = saved("n.parquet", "SELECT 0.1::FLOAT AS a, 2.50::DECIMAL(38, 20) AS b, 3 AS c");
    assertEquals(Sample.value("{(a: 0.1, b: 2.5, c: 3)}"), read(file, type));
    Path third =
        saved("t.parquet", "SELECT 1 / 3 AS a, -1e-12 AS b, 18446744073709551615::UBIGINT AS c");
    assertEquals(
        Sample.value("{(a: 0.3333333333333333, b: -0.000000000001, c: 18446744073709551615)}"),
        read(third, type));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          0.1::FLOAT                                | Number
          unnest([1 / 3, -1e300, 5e-324, NULL])     | Number?
          12.30::DECIMAL(9, 2)                      | Number
          -0.5::DECIMAL(38, 37)                     | Number
          7::UTINYINT                               | Int
          '\\x00\\xFF'::BLOB                        | String
          DATE '0001-02-03'                         | Date
          TIMESTAMPTZ '1969-02-03 04:05:06.789+02'  | Timestamp
          TIMESTAMP '2024-02-03 04:05:06.000001'    | Timestamp
          '2024-02-03 04:05:06.123456789'::TIMESTAMP_NS | Timestamp
          TIME '04:05:06'                           | String
          '00000000-0000-0000-0000-000000000001'::UUID | String
          unnest(['{"a":[1]}'::JSON, NULL])         | Json
          MAP {'a': [0.5::FLOAT, NULL], 'b': NULL}  | {String => [Number?]?}
          MAP {1: true}                             | {String => Bool}
          unnest([{value: 1::SMALLINT, t: 0.5::DOUBLE}, NULL]) | (value: Int, t: Number)?
          """)
  void aColumnThatIsCopiedKeepsItsType(String value, String inferred) throws IOException {
    Path file = saved("in.parquet", "SELECT " + value + " AS v");
    assertEquals(Sample.type("{(v: " + inferred + ")}"), ParquetSchema.of(file).type());
    Sample sample =
        Sample.of("var T : {(v: " + inferred + ")}", "{ (k: 1, vs: { t.v | t <- T }) }");
    Path out = folder.resolve("out.parquet");
    String before = "SELECT v FROM " + DUCKDB.string(file.toString());
    String after = "SELECT unnest(vs) AS v FROM " + DUCKDB.string(out.toString());
    for (Engine either : List.of(engine, new ReferenceEngine())) {
      either.loadParquet("T", sample.inputs().get("T"), file, new Atoms(), losses);
      either.writeParquet(sample.program(), out);
      assertEquals(engine.database().describe(before), engine.database().describe(after));
      assertEquals(List.of(), engine.database().row(before + " EXCEPT " + after));
    }
    assertEquals(List.of(), losses.messages());
  }

  @Test
  void aValueThatTheOldTypeCannotHoldGetsAnother() throws IOException {
    Sample sample = Sample.of("var T : {(v: Number)}", "T union {(v: 0.001)}");
    Type type = sample.program().type();
    read(saved("in.parquet", "SELECT 1.5::DECIMAL(2, 1) AS v"), type);
    Path out = folder.resolve("out.parquet");
    engine.writeParquet(sample.program(), out);
    assertEquals(Sample.value("{(v: 1.5), (v: 0.001)}"), read(out, type));
  }

  @Test
  void equalJsonValuesAreEqual() throws IOException {
    Path file =
        saved(
            "j.parquet",
            "SELECT unnest(['{\"b\": 1.0, \"a\": 2}', '{\"a\":2,\"b\":1}', 'null', NULL]) AS j");
    assertEquals(
        List.of(Values.NULL, Values.some(new Value.Text("{\"a\":2,\"b\":1}"))),
        read(file, Sample.type("{Json}")).members());
  }

  @Test
  void partitionsAreColumns() throws IOException {
    engine
        .database()
        .execute(
            "COPY (FROM (VALUES (1, 2024, 'a/b c+%%'), (2, 2025, NULL), (2, 2025, NULL)) AS t(n, year, city)) TO %s (FORMAT parquet, PARTITION_BY (year, city))"
                .formatted(Database.toWrite(folder)));
    Type type = Sample.type("[(n: Int, year: Int, city: String?)]");
    assertEquals(type, ParquetSchema.of(folder).type());
    assertEquals(
        Sample.value(
            "[(n: 1, year: 2024, city: \"a/b c+%\"), (n: 2, year: 2025, city: null), (n: 2, year:"
                + " 2025, city: null)]"),
        read(folder, type));
    assertEquals(
        Sample.value("{(year: \"2024\"), (year: \"2025\")}"),
        read(folder, Sample.type("{(year: String)}")));
  }

  /**
   * Copies a row that pyarrow wrote, as DuckDB cannot: {@code a=1, A=2, s=[{x=3, X=4}]}, {@code
   * none} and {@code empty=[]} of the null type, and 1001 ns as a time {@code clock} and an INT96
   * {@code legacy}.
   */
  private Path fromArrow(String name) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    try (InputStream bytes = ParquetTest.class.getResourceAsStream("arrow.parquet")) {
      Files.copy(bytes, file);
    }
    return file;
  }

  @Test
  void namesThatDifferInCaseStayApart() throws IOException {
    Path file = fromArrow("in.parquet");
    assertEquals(
        Sample.type(
            "{(a: Int, A: Int, s: [(x: Int, X: Int)], none: Json, empty: [Json], clock: String,"
                + " legacy: Timestamp)}"),
        ParquetSchema.of(file).type());
    assertEquals(Sample.value("{(A: 2)}"), read(file, Sample.type("{(A: Int)}")));
    Type type = Sample.type("{(a: Int, A: Int, s: {(x: Int, X: Int)})}");
    Value value = Sample.value("{(a: 1, A: 2, s: {(x: 3, X: 4)})}");
    assertEquals(value, read(file, type));
    assertEquals(value, read(written(value, type), type));
  }

  @Test
  void timesThatLoseNanosecondsAreReported() throws IOException {
    assertEquals(
        List.of(
            "the times in 'clock' are read only to the microsecond",
            "the times in 'legacy' are read only to the microsecond"),
        ParquetSchema.of(fromArrow("in.parquet")).doubts());
  }

  @Test
  void aFolderCalledNullIsTextUnlessDuckDbWroteIt() throws IOException {
    fromArrow("z=NULL/0.parquet");
    fromArrow("z=__HIVE_DEFAULT_PARTITION__/0.parquet");
    assertEquals(
        List.of(Values.NULL, Values.some(new Value.Text("NULL"))),
        read(folder, Sample.type("{(z: String?)}")).members().stream()
            .map(row -> row.field("z"))
            .toList());
  }

  @Test
  void theFilesOfAFolderMayDifferInTheirColumns() throws IOException {
    fromArrow("0.parquet");
    saved(
        "1.parquet",
        "SELECT 1.5 AS a, [{x: 1, y: true}] AS s, 'text' AS none, ['t'] AS empty, NULL::DATE AS"
            + " day");
    assertEquals(
        Sample.type(
            "{(a: Number, A?: Int, s: [(x: Int, X?: Int, y?: Bool)], none: String?, empty:"
                + " [String?], clock?: String, legacy?: Timestamp, day?: Date?)}"),
        ParquetSchema.of(folder).type());
  }

  @Test
  void jsonThatParquetCannotHoldIsRefused() {
    Value halfOfAPair = Values.some(new Value.Text("\"\\uD83D\""));
    assertThrows(
        LimitExceeded.class,
        () -> written(new Value.SetValue(List.of(halfOfAPair)), Sample.type("{Json}")));
  }

  @Test
  void whatIsDroppedIsCounted() throws IOException {
    Path file = saved("l.parquet", "SELECT unnest([[2, 1, 2], [1, 2], [3]]) AS s, 1 AS other");
    read(file, Sample.type("{(s: {Int})}"));
    assertEquals(
        List.of(
            "dropped 1 repeated row",
            "dropped 1 repeated member in 's'",
            "dropped the order of 1 array in 's'",
            "dropped 3 values of the undeclared field 'other'"),
        losses.messages().stream().map(message -> message.split(";", 2)[0]).toList());
  }

  @Test
  void noNameOfAFileOrAColumnIsSpecial() throws IOException {
    Files.createDirectory(folder.resolve("a"));
    saved("a/b[1].parquet", "SELECT 0 AS beth_row_, 0 AS t, 0 AS n, [0] AS member_0");
    Path file = saved("a\\b[1].parquet", "SELECT 1 AS beth_row_, 2 AS t, 3 AS n, [4] AS member_0");
    assertEquals(
        Sample.value("{(beth_row_: 1, t: 2, n: 3, member_0: {4})}"),
        read(file, Sample.type("{(beth_row_: Int, t: Int, n: Int, member_0: {Int})}")));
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
              {(a: Number?)}       | SELECT 'nan'::DOUBLE AS a                | row 1, field 'a': the value is infinite or not a number
          {(a: {String => Int})} | SELECT [{key: 'k', value: 1}, {key: 'k', value: 2}] AS a | row 1, field 'a': a key repeats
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
