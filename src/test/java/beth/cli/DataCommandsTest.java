package beth.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.data.engine.Shredded;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DataCommandsTest {
  private static final String GROUP = "specs/invert/group.beth";
  private static final String EMBED = "specs/invert/embed-orders.beth";
  private static final String GROUPS = "[\n  [1,[2,\"2\"]],\n  [\"1\",[\"x\"]]\n]\n";

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static void assertFails(int status, String message, Run run) {
    assertEquals(status, run.status(), run.err());
    assertTrue(run.err().contains(message), run.err());
    assertEquals("", run.out());
  }

  @ParameterizedTest
  @ValueSource(strings = {"duckdb", "reference"})
  void bothEnginesPrintTheSameJson(String engine) throws IOException {
    Path pairs = file("f.json", "[[\"1\", \"x\"], [1, \"2\"], [1, 2], [1, 2]]");
    assertEquals(
        new Run(
            0,
            GROUPS,
            "beth: "
                + pairs
                + ": dropped 1 repeated row; the list type [(Atom, Atom)] keeps repeats\n"),
        Run.of("eval", GROUP, "G", "--input", "F=" + pairs, "--engine", engine));
  }

  @ParameterizedTest
  @CsvSource({
    "g.json,duckdb",
    "g.jsonl,duckdb",
    "g.csv,duckdb",
    "g.parquet,duckdb",
    "g.parquet,reference"
  })
  void runUndoesEvalThroughEachFormat(String name, String engine) {
    Path groups = folder.resolve(name);
    Run.of(
        "eval",
        GROUP,
        "G",
        "--input",
        "F=[[\"a\",2],[\"a\",1]]",
        "--output",
        groups,
        "--engine",
        engine);
    assertEquals(
        new Run(0, "[\n  [\"a\",1],\n  [\"a\",2]\n]\n", ""),
        Run.of("run", GROUP, "--input", "G=" + groups, "--engine", engine));
  }

  @ParameterizedTest
  @ValueSource(strings = {"duckdb", "reference"})
  void numbersOutgrowTheTypesOfSql(String engine) throws IOException {
    Path twice = file("twice.beth", "var i : Int let Twice = 2 * i");
    assertEquals(
        new Run(0, "18446744073709551614\n", ""),
        Run.of("eval", twice, "Twice", "--input", "i=9223372036854775807", "--engine", engine));
    Path literal = file("kib.beth", "var x : Int\nlet y = 1024 * x\ninvert y\n");
    assertEquals("2\n", Run.of("run", literal, "--input", "y=2048", "--engine", engine).out());
    Path product = file("tax.beth", "var x : Number\nlet y = 0.8 * x\ninvert y\n");
    assertEquals(
        "0.00000000125\n",
        Run.of("run", product, "--input", "y=0.000000001", "--engine", engine).out());
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "parquet"})
  void aShreddedDocumentIsRestoredExactly(String format) throws IOException {
    Path problem = file("invoices.beth", Shredded.PROBLEM);
    String documents =
        """
        [
          {"id":1,"due":"2024-02-29","note":"","discount":0.30000000000000004,"net":6.1,"tax":1.22,"total":7.32,\
        "lines":[{"item":"b","count":2},{"item":"a","count":null},{"item":"b","count":2}],"labels":{"a":"x","z":""}},
          {"id":2,"due":"1969-12-31","discount":null,"net":0,"tax":0,"total":0,"lines":[],"labels":{}}
        ]
        """;
    String input = "Invoices=" + file("invoices.json", documents);
    List<Object> run = new ArrayList<>(List.of("run", problem));
    for (String table : List.of("Heads", "Lines", "Labels")) {
      Path path = folder.resolve(table + "." + format);
      assertEquals(
          new Run(0, "", ""), Run.of("eval", problem, table, "--input", input, "--output", path));
      run.add("--input=" + table + "=" + path);
    }
    assertEquals(new Run(0, documents, ""), Run.of(run.toArray()));
  }

  @Test
  void aFunctionWithoutADefinitionIsNotRun() {
    assertFails(
        2,
        "calls the function 'year_of', which has no definition",
        Run.of("run", "specs/theories/function-of-a-function.beth", "--input", "Days=[]"));
  }

  @Test
  void severalTablesAreOneObject() {
    Run run = Run.of("run", EMBED, "--input", "Docs=[{\"id\":1,\"name\":\"a\",\"orders\":[]}]");
    assertEquals(
        new Run(
            0,
            "{\n  \"Customers\": [\n    {\"id\":1,\"name\":\"a\"}\n  ],\n  \"Orders\": []\n}\n",
            ""),
        run);
  }

  @Test
  void dataOutsideTheDomainIsRefusedUnlessTheCheckIsSkipped() {
    Run refused = Run.of("run", GROUP, "--input", "G=[[1,[2]],[3,[]]]");
    assertFails(2, "outside the program's domain", refused);
    assertTrue(refused.err().contains(" = (3, {})"), refused.err());
    assertEquals(
        new Run(0, "[\n  [1,2]\n]\n", ""),
        Run.of("run", GROUP, "--input", "G=[[1,[2]],[3,[]]]", "--no-check"));
  }

  @Test
  void anIntThatIsComputedAsANumberIsCheckedOnBothEngines() throws IOException {
    Path rows =
        file(
            "half.beth",
            """
            var R : {(id: Int, c: Int)}
            key R(id)
            assume forall r in R: r.c >= 0
            let V = { (id: r.id, f: 2 * r.c) | r <- R }
            invert V
            """);
    Path one = file("one.beth", "var x : Int\nlet y = 2 * x\ninvert y\n");
    for (String engine : List.of("--engine=duckdb", "--engine=reference")) {
      String row = "V=[{\"id\":1,\"f\":%s}]";
      String twice = "V=[{\"id\":1,\"f\":4},{\"id\":1,\"f\":6}]";
      assertEquals(
          new Run(0, "[\n  {\"id\":1,\"c\":3}\n]\n", ""),
          Run.of("run", rows, engine, "--input", row.formatted(6)));
      assertFails(2, "c: 1.5", Run.of("run", rows, engine, "--input", row.formatted(3)));
      assertFails(2, "r.c >= 0", Run.of("run", rows, engine, "--input", row.formatted(-4)));
      assertFails(2, "outside the program's domain", Run.of("run", rows, engine, "--input", twice));
      assertFails(2, "result = 1.5", Run.of("run", one, engine, "--input", "y=3", "--no-check"));
    }
  }

  @Test
  void runSaysWhenItHasNoDomainAndPicksTheTaskByItsInputs() throws IOException {
    Path problem =
        file(
            "p.beth",
            """
            var R : {(Int, Int)}
            var n : Int
            let V = { r.1 | r <- R }
            let Q = { r.1 | r <- R, r.1 > n }
            rewrite V using R
            rewrite Q using V, n
            """);
    Run run =
        Run.of("run", problem, "--input", "V=" + file("v.csv", "value\n1\n7\n"), "--input", "n=5");
    assertEquals("[\n  7\n]\n", run.out());
    assertTrue(run.err().contains("no domain check exists"), run.err());
  }

  @Test
  void csvAtomsMeetTheIntegersOfJson() throws IOException {
    Path customers = file("c.csv", "id,name\n1,007\n");
    Path orders = file("o.jsonl", "{\"id\": 5, \"customer\": 1, \"item\": \"x\"}");
    Run run =
        Run.of(
            "eval",
            EMBED,
            "Docs",
            "--input",
            "Customers=" + customers,
            "--input",
            "Orders=" + orders);
    assertEquals(
        new Run(
            0, "[\n  {\"id\":1,\"name\":\"007\",\"orders\":[{\"id\":5,\"item\":\"x\"}]}\n]\n", ""),
        run);
  }

  @Test
  void aFailureLeavesEveryOutputAsItWas() throws IOException {
    Path old = file("old.json", "before");
    String mixed =
        "Docs=[{\"id\":1,\"name\":1,\"orders\":[]},{\"id\":2,\"name\":\"b\",\"orders\":[]}]";
    Run run =
        Run.of(
            "run",
            EMBED,
            "--input",
            mixed,
            "--output",
            old,
            "--output",
            "Customers=" + folder.resolve("c.parquet"));
    assertFails(2, "Parquet cannot hold the field 'name'", run);
    assertEquals("before", Files.readString(old));
    try (Stream<Path> files = Files.list(folder)) {
      assertEquals(List.of(old), files.toList());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          2 | run $                                      | missing --input Docs=PATH
          2 | run $ --input Doc=[]                       | did you mean 'Docs'?
          2 | run $ --input Docs                         | --input takes NAME=PATH
          2 | run $ --input Docs=[] --input Docs=[]      | given twice
          2 | run $ --input Docs=absent.csv              | absent.csv: no such file
          2 | run $ --input Docs=pom.xml                 | must end in .json
          2 | run $ --input Docs=[{}]                    | --input Docs: field '[1].id': the value is missing
          2 | run $ --input Docs=[] --output target/t.csv | --output Customers=PATH --output Orders=PATH
          2 | run $ --input Docs=[] --output absent/t.json | its folder does not exist
          2 | run $ --input Docs=[] --memory-limit 2     | --memory-limit takes a size
          2 | run $ --input Docs=[] --encoding runes     | --encoding takes a code page
          2 | run $ --task 2                             | there is no task 2
          2 | eval $ Doc                                 | did you mean 'Docs'?
          2 | eval $ Docs --input Orders=[]              | missing --input Customers=PATH
          2 | sql $ --dialect oracle                     | duckdb or spark
          2 | sql query.sql                              | takes a .beth file
          1 | sql specs/refute/flatten-without-key.beth  | there is no program
          """)
  void misuseIsNamed(int status, String line, String message) {
    assertFails(status, message, Run.of((Object[]) line.replace("$", EMBED).split(" ")));
  }

  @Test
  void sqlHasAQueryForEachRecoveredTable() {
    Run run = Run.of("sql", EMBED, "--dialect", "spark");
    assertTrue(
        run.out().startsWith("-- Reads `Docs`(`id` STRING, `name` STRING, `orders` ARRAY<"),
        run.out());
    assertEquals(
        List.of("-- Customers", "-- Orders"),
        run.lines().stream().skip(1).filter(line -> line.startsWith("--")).toList());
    assertEquals(2, run.lines().stream().filter(line -> line.endsWith(";")).count());
  }

  @Test
  void interpretShowsTheSynthesizedProgram() {
    Run run = Run.of("interpret", GROUP);
    assertEquals(List.of("F = S1[]", "", "S1[] : {(Atom, Atom)}"), run.lines().subList(0, 3));
  }
}
