package beth.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.answer.Answer;
import beth.answer.Batch;
import beth.answer.Question;
import beth.answer.Reply;
import beth.answer.Runner;
import beth.nrc.Deadline;
import beth.syntax.Diagnostic;
import beth.syntax.InputException;
import beth.synth.Options;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A file's name lists its questions, and a solver maps a question's name to a reason. */
class BatchTest {
  private static final Duration AMPLE = Duration.ofMinutes(1);

  private record Named(String target) implements Question {
    @Override
    public List<Diagnostic> warnings() {
      return target.startsWith("warned") ? List.of(Diagnostic.of("f", "careful")) : List.of();
    }

    @Override
    public String problem() {
      return "";
    }

    @Override
    public Reply answer(Options options, Deadline deadline) {
      throw new UnsupportedOperationException();
    }
  }

  private final ByteArrayOutputStream err = new ByteArrayOutputStream();
  private final Console console =
      new Console(new PrintStream(new ByteArrayOutputStream()), new PrintStream(err), false);

  private static List<Question> read(String file) {
    if (file.equals("unreadable")) {
      throw new StackOverflowError();
    }
    return Arrays.stream(file.split(",", -1)).<Question>map(Named::new).toList();
  }

  private List<Answer> run(
      List<String> files, int jobs, Duration limit, UnaryOperator<String> solver) {
    Runner runner =
        new Runner(
            BatchTest::read,
            (question, deadline) ->
                Reply.unknown(solver.apply(question.target()), question::problem),
            limit,
            jobs > 1);
    List<Answer> results = new ArrayList<>();
    try (Progress progress = new Progress(console, "tasks", files.size())) {
      new Batch<Answer>(runner, jobs, result -> result, progress).run(files, results::add);
    }
    return results;
  }

  private static List<String> texts(List<Answer> results) {
    return results.stream().map(result -> result.description().text()).toList();
  }

  @Test
  void deliversInInputOrderWhateverFinishesFirst() {
    CompletableFuture<String> lastDone = new CompletableFuture<>();
    UnaryOperator<String> solver =
        name -> {
          if (name.equals("d")) {
            lastDone.complete("a");
          }
          return name.equals("a") ? lastDone.join() : name;
        };
    assertEquals(
        List.of("a", "b", "c", "d"), texts(run(List.of("a,b", "c", "d"), 2, AMPLE, solver)));
  }

  @Test
  void runsBatchesLongerThanItsWindow() {
    List<String> files = IntStream.range(0, 5_000).mapToObj(Integer::toString).toList();
    assertEquals(files, texts(run(files, 3, AMPLE, name -> name)));
  }

  @Test
  void leavesAHangingTaskBehind() {
    CompletableFuture<String> release = new CompletableFuture<>();
    UnaryOperator<String> solver = name -> name.equals("hangs") ? release.join() : name;
    List<Answer> results = run(List.of("hangs", "next"), 1, Duration.ofMillis(1), solver);
    release.complete("late");
    assertEquals(List.of("the time limit was reached", "next"), texts(results));
  }

  @Test
  void eachFailureIsOneResult() {
    UnaryOperator<String> solver =
        name ->
            switch (name) {
              case "deep" -> throw new StackOverflowError();
              case "huge" -> throw new OutOfMemoryError();
              case "faulty" -> throw new InputException("f", "bad query");
              case "bug" -> throw new AssertionError("oops");
              default -> name;
            };
    List<Answer> results =
        run(List.of("deep,huge,faulty,bug", "unreadable", "fine"), 2, AMPLE, solver);
    assertEquals(
        List.of(3, 3, 2, 70, 2, 3),
        results.stream().map(result -> Status.of(result.outcome())).toList());
    List<String> causes = List.of("stack", "memory", "bad query", "oops", "stack", "fine");
    for (int i = 0; i < causes.size(); i++) {
      assertTrue(texts(results).get(i).contains(causes.get(i)), texts(results).get(i));
    }
  }

  @Test
  void aTaskThatRanOutOfSharedMemoryRunsAgain() {
    AtomicInteger tries = new AtomicInteger();
    UnaryOperator<String> solver =
        name -> {
          if (tries.incrementAndGet() == 1) {
            throw new OutOfMemoryError();
          }
          return name;
        };
    assertEquals(List.of("victim"), texts(run(List.of("victim"), 2, AMPLE, solver)));
  }

  @Test
  void aDeliveryThatRanOutOfMemoryIsTriedAgain() {
    Runner runner =
        new Runner(
            BatchTest::read,
            (question, deadline) -> Reply.unknown("", question::problem),
            AMPLE,
            false);
    List<String> tried = new ArrayList<>();
    try (Progress progress = new Progress(console, "tasks", 2)) {
      new Batch<String>(runner, 1, result -> result.place().file(), progress)
          .run(
              List.of("a", "b", "c"),
              file -> {
                if (tried.add(file) && tried.size() == 1) {
                  throw new OutOfMemoryError();
                }
                return !file.equals("b");
              });
    }
    assertEquals(List.of("a", "a", "b"), tried);
  }

  @Test
  void aSharedWarningIsShownOnce() {
    Transcript transcript = new Transcript(console, true);
    for (Answer result : run(List.of("warned1,warned2"), 1, AMPLE, name -> name)) {
      transcript.print(transcript.entry(result, Optional.empty()));
    }
    assertEquals(List.of("warning: f: careful"), err.toString(UTF_8).lines().toList());
  }
}
