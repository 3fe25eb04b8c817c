package beth.answer;

import beth.answer.Answer.Outcome;
import beth.answer.Answer.Place;
import beth.nrc.Deadline;
import beth.smt.SolverUnavailable;
import beth.syntax.Diagnostic;
import beth.syntax.InputException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads files and answers questions so that whatever goes wrong ends as a result. */
public final class Runner {
  /** Reading may take this long even under a shorter limit: a parser can be slow to load. */
  private static final Duration LEAST_READING_TIME = Duration.ofSeconds(10);

  private final Function<String, List<Question>> reader;
  private final BiFunction<Question, Deadline, Reply> solver;
  private final Duration timeout;

  /** Shared by work in progress, and held alone by work that is given the whole heap. */
  private final ReadWriteLock heap = new ReentrantReadWriteLock(true);

  private final boolean parallel;

  public Runner(
      Function<String, List<Question>> reader,
      BiFunction<Question, Deadline, Reply> solver,
      Duration timeout,
      boolean parallel) {
    this.reader = reader;
    this.solver = solver;
    this.timeout = timeout;
    this.parallel = parallel;
  }

  /** The questions of a file. What this throws, {@link #faulty} turns into a result. */
  List<Question> read(String file) {
    Duration limit = timeout.compareTo(LEAST_READING_TIME) > 0 ? timeout : LEAST_READING_TIME;
    return supervised(limit, deadline -> reader.apply(file));
  }

  Answer answer(Place place, Question question) {
    long start = System.nanoTime();
    List<String> notes = new ArrayList<>(question.remarks());
    Reply reply;
    try {
      reply = supervised(timeout, deadline -> solver.apply(question, deadline));
      Stream.concat(question.warnings().stream(), reply.caveats().stream())
          .forEach(warning -> notes.add("warning: " + warning.render()));
    } catch (RuntimeException | Error failure) {
      String reason = Failures.limit(failure).orElse(null);
      if (reason == null) {
        return faulty(place, Optional.of(question), failure, since(start));
      } else if (failure instanceof SolverUnavailable) {
        notes.add("beth: " + reason);
      }
      reply = Reply.unknown(reason, question::problem);
    }
    return new Answer(
        place,
        Optional.of(question),
        Optional.of(reply),
        reply.outcome(),
        reply.description(),
        notes,
        since(start));
  }

  /** Memory may run out through a neighbour's fault, so work that meets that runs again alone. */
  private <T> T supervised(Duration limit, Function<Deadline, T> work) {
    Lock lock = heap.readLock();
    for (boolean last = !parallel; ; last = true) {
      lock.lock();
      try {
        return Supervisor.call(Deadline.after(limit), work);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new Deadline.Expired();
      } catch (OutOfMemoryError e) {
        if (last) {
          throw e;
        }
      } finally {
        lock.unlock();
      }
      lock = heap.writeLock();
    }
  }

  /** The error for a failure that leaves no verdict to give. */
  static Answer faulty(Place place, Optional<Question> question, Throwable failure, Duration time) {
    if (failure instanceof InputException bad) {
      return Answer.failed(place, question, Outcome.ERROR, bad.diagnostics(), time);
    }
    Optional<String> limit = Failures.limit(failure);
    Diagnostic fault = Diagnostic.of(place.file(), limit.orElseGet(() -> Failures.bug(failure)));
    return Answer.failed(
        place, question, limit.isPresent() ? Outcome.ERROR : Outcome.BUG, List.of(fault), time);
  }

  public static Duration since(long start) {
    return Duration.ofNanos(System.nanoTime() - start);
  }
}
