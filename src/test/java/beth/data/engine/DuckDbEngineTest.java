package beth.data.engine;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import beth.compile.Dialect;
import beth.compile.Storage;
import beth.data.Rows;
import beth.interpret.Sample;
import beth.nrc.Evaluator;
import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.syntax.Printer;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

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
    define(sample.program(), instance);
    agree(engine, sample, instance);
  }

  private void agree(Engine engine, Sample sample, Map<String, Value> instance) throws IOException {
    for (Map.Entry<String, Type> input : sample.inputs().entrySet()) {
      Rows rows = Rows.of(instance.get(input.getKey()), input.getValue());
      engine.load(input.getKey(), input.getValue(), rows);
      reference.load(input.getKey(), input.getValue(), rows);
    }
    assertEquals(
        rows(reference, sample.program()),
        assertDoesNotThrow(() -> rows(engine, sample.program()), () -> sample.on(instance)),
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
    for (String text :
        List.of("1", "", "\u0001A1", "\u0002", "\0", "007", "\n\"'\\", "\uFF21", "\uD83D\uDE00")) {
      atoms.add(new Value.Text(text));
    }
    List.of("1", "-1", "-2", "-10", "10", "0", "9".repeat(200))
        .forEach(n -> atoms.add(new Value.Int(new BigInteger(n))));
    Value all = new Value.SetValue(atoms);
    Map<String, Value> instance = Map.of("A", all, "B", new Value.SetValue(List.of(all)));
    for (String program :
        List.of(
            "{ x | x <- A, y <- A, x = y }",
            "{ b = { x | x <- b, x in A } | b <- B } union {A in B}",
            "B union {A}",
            "{get(A)} union A")) {
      agree(Sample.of("var A : {Atom}  var B : {{Atom}}", program), instance);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void programsOverOptionalsListsAndMapsAgreeWithTheEvaluator(boolean coded) throws IOException {
    List<Sample> samples = new ArrayList<>(RealData.programs().map(RealData::of).toList());
    long first = coded ? 2_000_000 : 1_000_000;
    LongStream.range(first, first + Long.getLong("programs", 30))
        .mapToObj(RealData::program)
        .forEach(samples::add);
    try (DuckDbEngine own = new DuckDbEngine(Optional.empty())) {
      if (coded) {
        own.codeNumbers();
      }
      for (int i = 0; i < samples.size(); i++) {
        agree(own, samples.get(i), RealData.instance(samples.get(i), i));
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "N; {0.30000000000000004, -0.0000000000000000000000000000000000000000001, -1, -1.5, 0, 2}",
        "{ (x, y, x < y) | x <- N, y <- K }; {1,"
            + " 123456789012345678901234567890123456789012345678901234567890}",
        "{ (x * y, x + y, x - y) | x <- N, y <- N union K }; {0.00001, -9999999999.5, 0, 20}",
        "{ x + 9223372036854775808 | x <- K } union N; {1}"
      })
  void numbersOfAnyLengthKeepTheirValue(String program, String numbers) throws IOException {
    try (Engine own = new DuckDbEngine(Optional.empty())) {
      Sample sample = Sample.of("var K : {Int}  var N : {Number}", program);
      agree(own, sample, Map.of("K", Sample.value("{-3, 100}"), "N", Sample.value(numbers)));
    }
  }

  @Test
  void aShreddedDocumentIsRestored() throws IOException {
    Shredded shredded = Shredded.invoices();
    agree(shredded.inverse(), shredded.tables());
    assertEquals(shredded.documents().members(), rows(engine, shredded.inverse().program()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{ (r.a, { s.b | s <- S, s.a = r.a } union {r.b}) | r <- R }",
        "{ (n.a, { r.b | x <- n.s, r <- R, r.a = x }) | n <- N }",
        "{ r | r <- R, forall s in R: s.a = r.a implies s.b <= r.b }"
      })
  void theStepsForLittleMemoryGiveTheSameRows(String program) throws IOException {
    Sample sample = Shapes.of(program);
    agree(sample, sample.instances(3, 1).get(0));
    List<Value> rows = new ArrayList<>();
    engine
        .rows(
            engine.lastStep(sample.program()),
            sample.program().type().element(),
            new Codec(Storage.FIXED))
        .into(rows::add);
    assertEquals(rows(reference, sample.program()), rows);
  }

  @Test
  void aProductOfTooManyDigitsIsRefused() throws IOException {
    Sample sample = Sample.of("var x : Int", "x * x");
    try (Engine own = new DuckDbEngine(Optional.empty())) {
      own.load("x", Type.AtomType.INT, Rows.of(Sample.value("7".repeat(25)), Type.AtomType.INT));
      LimitExceeded refusal = assertThrows(LimitExceeded.class, () -> rows(own, sample.program()));
      assertTrue(refusal.getMessage().contains("38 digits"), refusal.getMessage());
    }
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
    Rows rows = engine.rows(query, Type.AtomType.INT, new Codec(Storage.FIXED));
    assertThrows(Database.Failure.class, () -> rows.into(row -> fail("a row came first")));
  }

  @Test
  void extensionsAreNeverFetched() throws IOException {
    assertEquals(
        List.of("false", "false"),
        engine
            .database()
            .row(
                "SELECT current_setting('autoinstall_known_extensions'),"
                    + " current_setting('autoload_known_extensions')"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "{(a: 2, b: 1), (a: 1, b: 1)}; {(a: 1, b: 5), (a: 2, b: 6)}; true",
        "{(a: 1, b: 2), (a: 1, b: 1)}; {(a: 1, b: 5), (a: 2, b: 5)}; false",
        "{(a: 2, b: 1), (a: 1, b: 1)}; {(a: 1, b: 5), (a: 1, b: 4)}; false"
      })
  void duplicatesAreSoughtUnlessTheDataHasKeys(String r, String s, boolean keys)
      throws IOException {
    Sample sample = Shapes.of("{ (r.a, s.b) | r <- R, s <- S, s.a = r.b }");
    agree(sample, Map.of("R", Sample.value(r), "S", Sample.value(s)));
    assertEquals(keys, !engine.query(sample.program()).contains("DISTINCT"));
  }
}
