package beth.data.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import beth.compile.Dialect;
import beth.data.Rows;
import beth.interpret.Sample;
import beth.nrc.Evaluator;
import beth.nrc.Expr;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.syntax.Printer;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DuckDbEngineTest {
  private static DuckDbEngine engine;
  private final Engine reference = new ReferenceEngine();

  @BeforeAll
  static void start() throws IOException {
    engine = new DuckDbEngine(Optional.empty());
  }

  @AfterAll
  static void stop() {
    engine.close();
  }

  /** Loads an instance into both engines, which must then give the same rows in the same order. */
  private void agree(Sample sample, Map<String, Value> instance) throws IOException {
    for (Map.Entry<String, Type> input : sample.inputs().entrySet()) {
      Rows rows = Rows.of(instance.get(input.getKey()), input.getValue());
      engine.load(input.getKey(), input.getValue(), rows);
      reference.load(input.getKey(), input.getValue(), rows);
    }
    define(sample.program(), instance);
    assertEquals(
        rows(reference, sample.program()),
        rows(engine, sample.program()),
        () -> sample.on(instance));
  }

  private static void define(Expr expr, Map<String, Value> instance) throws IOException {
    for (String definition : Definitions.of(expr, instance, Dialect.DUCKDB)) {
      engine.database().execute(definition);
    }
  }

  private static List<Value> rows(Engine source, Expr program) throws IOException {
    List<Value> rows = new ArrayList<>();
    source.evaluate(program).into(rows::add);
    return rows;
  }

  @ParameterizedTest
  @MethodSource("beth.data.engine.Solved#files")
  void synthesizedProgramsAndTheirDomainsAgreeWithTheEvaluator(Path file) throws IOException {
    Solved solved = Solved.of(file, true);
    for (Map<String, Value> instance : solved.instances()) {
      agree(solved.sample(), instance);
      if (solved.domain().isPresent()) {
        Expr domain = solved.domain().get();
        define(domain, instance);
        assertEquals(
            Evaluator.evaluate(domain, instance).members().isEmpty(),
            Violation.find(engine, domain).isPresent(),
            () -> Printer.pretty(domain) + "\n" + solved.sample().on(instance));
      }
    }
  }

  @Test
  void randomProgramsAgreeWithTheEvaluator() throws IOException {
    for (long seed = 0; seed < 40; seed++) {
      Sample sample = Sample.random(seed);
      agree(sample, sample.instances(seed, 1).get(0));
    }
  }

  @Test
  void atomsOfBothKindsStayApart() throws IOException {
    List<Value> atoms = new ArrayList<>();
    for (String text : List.of("1", "", "\u0001A1", "\u0002", "\0", "007", "\n\"'\\")) {
      atoms.add(new Value.Text(text));
    }
    List.of("1", "-1", "0", "9".repeat(200))
        .forEach(n -> atoms.add(new Value.Int(new BigInteger(n))));
    Value all = new Value.SetValue(atoms);
    Sample sample = Sample.of("var A : {Atom}", "{ x | x <- A, y <- A, x = y }");
    engine.load("A", sample.program().type(), Rows.of(all, sample.program().type()));
    assertEquals(all, engine.evaluate(sample.program()).collect(sample.program().type()));
  }

  @Test
  void aViolationNamesTheConjunctAndItsRows() throws IOException {
    String key = "forall r in R, s in R: r.a = s.a implies r = s";
    Sample sample = Shapes.of("(forall r in R: r.a > 0) and (" + key + ")");
    agree(sample, Map.of("R", Sample.value("{(a: 1, b: 1), (a: 2, b: 1), (a: 2, b: 3)}")));
    for (Engine either : List.of(engine, reference)) {
      Violation violation = Violation.find(either, sample.program()).orElseThrow();
      assertEquals(Shapes.of(key).program(), violation.conjunct());
      assertEquals(
          List.of(Sample.value("(a: 2, b: 1)"), Sample.value("(a: 2, b: 3)")),
          violation.rows().stream().map(Violation.Witness::value).toList());
    }
  }

  @Test
  void aBrokenEquationNamesAMemberOfOneSideOnly() throws IOException {
    Sample sample = Shapes.of("R = S");
    agree(sample, Map.of("R", Value.SetValue.EMPTY, "S", Sample.value("{(a: 1, b: 2)}")));
    Violation violation = Violation.find(engine, sample.program()).orElseThrow();
    assertEquals(Sample.value("(a: 1, b: 2)"), violation.rows().get(0).value());
  }

  @Test
  void anErrorLateInAQueryIsNotTakenForItsEnd() {
    String query = "SELECT if(range = 250000, error('late'), range) AS value FROM range(300000)";
    Rows rows = engine.rows(query, Type.AtomType.INT);
    assertThrows(Database.Failure.class, () -> rows.into(row -> fail("a row came first")));
  }

  @Test
  void extensionsAreNeverFetched() throws IOException {
    assertEquals(
        List.of("false", "false"),
        engine
            .database()
            .row(
                "SELECT current_setting('autoinstall_known_extensions'), current_setting('autoload_known_extensions')"));
  }

  @Test
  void theBenchmarkMeasuresEachWorkloadAtThreeSizes(@TempDir Path folder) throws IOException {
    DataBenchmark.run(folder, 100, new PrintStream(OutputStream.nullOutputStream()));
    List<String> lines = Files.readAllLines(folder.resolve("data.csv"));
    assertEquals(10, lines.size());
    assertTrue(lines.get(9).startsWith("view-join,10000,parquet-to-parquet,"), lines.get(9));
  }
}
