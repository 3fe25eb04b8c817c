package beth;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.prooffile.ProofFile;
import beth.syntax.Language;
import beth.syntax.Source;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LibraryTest {
  private static final Duration LIMIT = Duration.ofSeconds(60);
  private static final String POSTS =
      """
      var Posts : {(id: Int, tags: {String})}
      let Ids = { p.id | p <- Posts }
      let Tags = { (p.id, t) | p <- Posts, t <- p.tags }
      invert Ids, Tags
      key Posts(id)
      invert Ids, Tags
      """;

  /** Only an infinite order has no greatest member, so no proof and no counterexample exists. */
  private static final String ENDLESS =
      """
      var Less : {(Atom, Atom)}  var Out : {Atom}
      assume exists e in Less: true
      assume forall e in Less: e.1 != e.2 and exists f in Less: f.1 = e.2
      assume forall e in Less, f in Less: e.2 = f.1 implies (e.1, f.2) in Less
      synthesize Out from Less
      """;

  private static Result.Synthesized inverse(Problem problem) throws InterruptedException {
    return assertInstanceOf(Result.Synthesized.class, problem.tasks().get(1).synthesize(LIMIT));
  }

  private static Thread start(FutureTask<?> work) {
    Thread thread = new Thread(null, work, "caller", 256 << 10);
    thread.start();
    return thread;
  }

  @Test
  void anAnswerWarnsOfAssumptionsThatContradictEachOther() throws InterruptedException {
    Problem problem =
        Problem.parse("var a, b : Int  assume a < b  assume b < a  synthesize b from a");
    Result result = problem.tasks().get(0).synthesize(Duration.ofMinutes(1));
    Result.Synthesized found = assertInstanceOf(Result.Synthesized.class, result);
    assertTrue(found.certified());
    assertEquals(
        List.of(
            "these statements contradict each other, so any program is right: 'assume a < b',"
                + " 'assume b < a'"),
        found.warnings());
  }

  @Test
  void aProgramInvertsItsViewsAndKnowsItsDomain() throws InterruptedException {
    Problem problem = Problem.parse(POSTS);
    assertEquals("Posts from Ids, Tags", problem.tasks().get(1).toString());
    Result.Synthesized found = inverse(problem);
    Object posts =
        Set.of(Map.of("id", 1L, "tags", Set.of("a", "b")), Map.of("id", 2L, "tags", Set.of()));
    Map<String, Object> views =
        Map.of(
            "Ids", problem.expression("Ids").evaluate(Map.of("Posts", posts)),
            "Tags", problem.expression("Tags").evaluate(Map.of("Posts", posts)));
    assertEquals(posts, found.program().evaluate(views));
    assertEquals(Map.of("Ids", "{Int}", "Tags", "{(Int, String)}"), found.program().inputs());
    assertEquals(Result.Logic.INTUITIONISTIC, found.logic());
    Expression domain = found.domain().orElseThrow();
    assertEquals("Bool", domain.type());
    assertEquals(true, domain.evaluate(views));
    assertEquals(false, domain.evaluate(Map.of("Ids", List.of(), "Tags", views.get("Tags"))));
  }

  @Test
  void theProofIsOneOfItsOwnTask() throws InterruptedException {
    Source proof = new Source("proof", inverse(Problem.parse(POSTS)).proof());
    beth.nrc.Problem problem = Language.problem(new Source("posts", POSTS));
    assertEquals(problem.tasks().get(1), ProofFile.check(problem, proof).task());
  }

  @Test
  void aRefutationCanBeEvaluated() throws InterruptedException {
    Problem problem = Problem.parse(POSTS);
    Result.Refuted refuted =
        assertInstanceOf(Result.Refuted.class, problem.tasks().get(0).synthesize(LIMIT));
    Expression views = problem.expression("(Ids, Tags)");
    assertEquals(views.evaluate(refuted.first()), views.evaluate(refuted.second()));
    assertNotEquals(refuted.first(), refuted.second());
    assertTrue(refuted.suggestions().contains("key Posts(id)"), refuted.suggestions().toString());
  }

  @Test
  void aProgramComputesExactlyAndCallsTheFunctionsThatItIsGiven() throws InterruptedException {
    Task task =
        Problem.read(Path.of("specs/theories/function-of-a-solved-term.beth")).tasks().get(0);
    Expression program =
        assertInstanceOf(Result.Synthesized.class, task.synthesize(LIMIT)).program();
    assertEquals(List.of("band"), program.functions());
    Map<String, Object> billed =
        Map.of(
            "Billed",
            Set.of(Map.of("id", 1, "gross", new BigDecimal("0.30"), "tax", new BigDecimal("0.1"))));
    assertEquals(
        Set.of(Map.of("id", 1L, "band", "[0.2]")),
        program.evaluate(billed, Map.of("band", Object::toString)));
    assertEquals(
        "band: this function is missing",
        assertThrows(IllegalArgumentException.class, () -> program.evaluate(billed)).getMessage());
    assertEquals(
        "band(0.2): expected a String for String, but found java.lang.Integer",
        assertThrows(
                IllegalArgumentException.class,
                () -> program.evaluate(billed, Map.of("band", List::size)))
            .getMessage());
  }

  @Test
  void nullsListsMapsAndTimesAreJavasOwn() throws InterruptedException {
    Problem problem =
        Problem.parse(
            "var r : (a?: Int, b?: Int?, c: Date?, l: [Timestamp], m: {String => Json}) let s = r");
    Map<String, Object> row = new HashMap<>();
    row.put("b", null);
    row.put("c", LocalDate.of(2024, 2, 29));
    row.put("l", List.of(Instant.ofEpochSecond(-1, 5), Instant.EPOCH, Instant.EPOCH));
    row.put("m", Map.of("k", "{\"x\":[1.5,null]}"));
    assertEquals(row, problem.expression("s").evaluate(Map.of("r", row)));
    assertNull(problem.expression("r.a").evaluate(Map.of("r", row)));
    assertEquals(7L, problem.expression("r.b ?? 7").evaluate(Map.of("r", row)));
    row.put("m", Map.of("k", "{ \"b\": 1.0, \"a\": 2 }"));
    assertEquals(
        Map.of("k", "{\"a\":2,\"b\":1}"), problem.expression("r.m").evaluate(Map.of("r", row)));
    row.put("l", Set.of());
    Expression whole = problem.expression("s");
    assertEquals(
        "r.l: expected a List for [Timestamp], but found a Set",
        assertThrows(IllegalArgumentException.class, () -> whole.evaluate(Map.of("r", row)))
            .getMessage());
  }

  @Test
  void aRefutationSaysWhatTheFunctionsReturn() throws InterruptedException {
    Problem problem = Problem.read(Path.of("specs/theories/function-loses-its-argument.beth"));
    Result.Refuted refuted =
        assertInstanceOf(Result.Refuted.class, problem.tasks().get(0).synthesize(LIMIT));
    Map<List<Object>, Object> table = refuted.functions().get("hash");
    Map<String, Function<List<Object>, Object>> hash = Map.of("hash", table::get);
    Expression view = problem.expression("Hashed");
    assertEquals(view.evaluate(refuted.first(), hash), view.evaluate(refuted.second(), hash));
    assertNotEquals(refuted.first(), refuted.second());
  }

  @Test
  void theLimitGivesUnknown() throws InterruptedException {
    Task task = Problem.parse(ENDLESS).tasks().get(0);
    Result.Unknown unknown =
        assertInstanceOf(Result.Unknown.class, task.synthesize(Duration.ofMillis(100)));
    assertTrue(unknown.reason().contains("time limit"), unknown.reason());
    assertThrows(IllegalArgumentException.class, () -> task.synthesize(Duration.ZERO));
  }

  @Test
  void laterFaultsComeWithTheFirst() {
    String text = "var A : Itn\nvar B : Int\nlet C = D\n";
    ProblemException fault = assertThrows(ProblemException.class, () -> Problem.parse(text));
    assertEquals(List.of(1, 1), List.of(fault.line(), fault.getSuppressed().length));
    assertEquals(3, assertInstanceOf(ProblemException.class, fault.getSuppressed()[0]).line());
  }

  @Test
  void aFaultHasItsPlaceAndCause(@TempDir Path folder) throws IOException {
    String text = "\uFEFFvar Orders : {Int} # all\r\nlet V = Ordres\r\n";
    ProblemException fault = assertThrows(ProblemException.class, () -> Problem.parse(text));
    assertEquals(List.of("text", 2, 9), List.of(fault.source(), fault.line(), fault.column()));
    assertTrue(fault.reason().contains("did you mean 'Orders'"), fault.reason());
    assertTrue(fault.getMessage().contains("let V = Ordres"), fault.getMessage());

    Path file = Files.writeString(folder.resolve("a.beth"), text, StandardCharsets.UTF_16LE);
    fault = assertThrows(ProblemException.class, () -> Problem.read(file));
    assertEquals(List.of(file.toString(), 2), List.of(fault.source(), fault.line()));
    fault = assertThrows(ProblemException.class, () -> Problem.read(folder.resolve("b.beth")));
    assertEquals(
        List.of("no such file; did you mean 'a.beth'?", 0), List.of(fault.reason(), fault.line()));
    fault = assertThrows(ProblemException.class, () -> Problem.read(folder.resolve("c.SQL")));
    assertEquals("SqlReader reads SQL problems", fault.reason());
  }

  @Test
  void everyKindOfValueComesBackInItsCanonicalForm() throws InterruptedException {
    Expression same =
        Problem.parse("var x : (a: {Atom}, b: Bool, c: Unit, d: (Int, Int, Int))").expression("x");
    BigInteger huge = BigInteger.TWO.pow(63);
    List<Object> numbers = List.of((byte) 1, huge, huge.negate());
    Object given = Map.of("a", List.of("1", 1, 1L), "b", true, "c", List.of(), "d", numbers);
    assertEquals(
        Map.of(
            "a",
            Set.of("1", 1L),
            "b",
            true,
            "c",
            List.of(),
            "d",
            List.of(1L, huge, Long.MIN_VALUE)),
        same.evaluate(Map.of("x", given, "unread", 0.5)));
  }

  @Test
  void aValueOfTheWrongTypeIsNamedByItsPlace() {
    Expression same = Problem.parse("var R : {(id: Int, at: (String, Bool))}").expression("R");
    Map<String, Object> good = Map.of("id", 1, "at", List.of("a", true));
    Map<Object, String> faults =
        Map.of(
            Map.of("id", 1.0, "at", List.of("a", true)),
            "R[1].id: expected an Integer, a Long or a BigInteger for Int, but found"
                + " java.lang.Double",
            Map.of("id", 1, "at", Arrays.asList(null, true)),
            "R[1].at.1: expected a String for String, but found null",
            Map.of("id", 1, "at", List.of("a", Set.of())),
            "R[1].at.2: expected a Boolean for Bool, but found a Set",
            Map.of("id", 1, "at", List.of("a")),
            "R[1].at: expected a List of size 2 for (String, Bool), but found a List of size 1",
            Map.of("id", 1),
            "R[1]: the field 'at' is missing",
            Map.of("ID", 1),
            "R[1]: (id: Int, at: (String, Bool)) has no field 'ID'");
    faults.forEach(
        (row, message) -> assertEquals(message, refusal(same, Map.of("R", List.of(good, row)))));
    assertTrue(refusal(same, Map.of("R", good)).startsWith("R: expected a Collection"));
    assertTrue(refusal(same, Map.of()).matches("R: this input, .* is missing"));
  }

  private static String refusal(Expression expression, Map<String, ?> values) {
    return assertThrows(IllegalArgumentException.class, () -> expression.evaluate(values))
        .getMessage();
  }

  @Test
  void threadsWithSmallStacksShareAProblem() throws Exception {
    Problem problem = Problem.parse(POSTS);
    String nested = "not ".repeat(4_000) + "Ids = {}";
    String deepType = "var x : " + "{".repeat(190) + "Int" + "}".repeat(190);
    Callable<String> work =
        () -> {
          assertEquals(true, problem.expression(nested).evaluate(Map.of("Posts", List.of())));
          Object deep = 1L;
          for (int level = 0; level < 190; level++) {
            deep = List.of(deep);
          }
          assertEquals(
              true, Problem.parse(deepType).expression("x = x").evaluate(Map.of("x", deep)));
          Result.Synthesized found = inverse(problem);
          return found.program().text() + found.proof();
        };
    List<FutureTask<String>> calls = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      calls.add(new FutureTask<>(work));
      start(calls.get(i));
    }
    String alone = work.call();
    for (FutureTask<String> call : calls) {
      assertEquals(alone, call.get());
    }
  }

  @Test
  void anInterruptStopsTheCallAndItsWork() throws InterruptedException {
    Task task = Problem.parse(ENDLESS).tasks().get(0);
    assertInterruptible(() -> task.synthesize(Duration.ofDays(1)), "beth.search.");
    Expression slow =
        Problem.parse("var R : {Int}").expression("forall a in R, b in R, c in R, d in R: a = a");
    List<Integer> numbers = IntStream.range(0, 10_000).boxed().toList();
    assertInterruptible(() -> slow.evaluate(Map.of("R", numbers)), "beth.nrc.Evaluator");
  }

  private static void assertInterruptible(Callable<?> call, String code)
      throws InterruptedException {
    FutureTask<?> work = new FutureTask<>(call);
    Thread caller = start(work);
    assertTrue(eventuallyRuns(code, true));
    caller.interrupt();
    ExecutionException failure = assertThrows(ExecutionException.class, work::get);
    assertInstanceOf(InterruptedException.class, failure.getCause());
    assertTrue(eventuallyRuns(code, false));
  }

  private static boolean eventuallyRuns(String code, boolean wanted) throws InterruptedException {
    for (int tries = 0; tries < 3_000; tries++) {
      boolean runs =
          Thread.getAllStackTraces().entrySet().stream()
              .filter(thread -> thread.getKey().getName().equals("beth-worker"))
              .flatMap(thread -> Arrays.stream(thread.getValue()))
              .anyMatch(frame -> frame.getClassName().startsWith(code));
      if (runs == wanted) {
        return true;
      }
      Thread.sleep(20);
    }
    return false;
  }

  @Test
  void parsingLeavesAnInterruptPending() {
    Thread.currentThread().interrupt();
    Task task = Problem.parse(POSTS).tasks().get(0);
    assertThrows(InterruptedException.class, () -> task.synthesize(LIMIT));
    assertFalse(Thread.interrupted());
  }
}
