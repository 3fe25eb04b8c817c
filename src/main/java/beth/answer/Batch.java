package beth.answer;

import beth.answer.Answer.Place;
import beth.threads.Threads;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Answers the questions of many files on several threads, and delivers them in input order.
 *
 * <p>The earliest work always goes first, so a file is read only when a thread has nothing earlier
 * to do. Each result is digested as soon as it is ready. While a slow question holds up delivery,
 * only digests wait in memory, and no problems or proofs.
 *
 * @param <T> what is kept of a result until its turn
 */
public final class Batch<T> {
  /** How many files the threads may get ahead of delivery. */
  private static final int WINDOW = 4_096;

  private static final int MEMORY_TRIES = 20;
  private static final long MEMORY_PAUSE_NANOS = 250_000_000;

  /** Hears how far a batch has got, from any thread. Each file starts as one step. */
  public interface Listener {
    /** Counts more steps still to do. */
    void add(long steps);

    void step();

    /** Does the work of a task that has the given title. */
    <T> T during(String task, Supplier<T> work);
  }

  private record Job(int file, int question, Runnable work) implements Comparable<Job> {
    @Override
    public int compareTo(Job other) {
      return file != other.file ? file - other.file : question - other.question;
    }
  }

  private final Runner runner;
  private final Function<Answer, T> digest;
  private final Listener progress;
  private final BlockingQueue<Job> queue = new PriorityBlockingQueue<>();
  private final List<Thread> lanes = new ArrayList<>();
  private final int jobs;
  private volatile boolean over;

  /** If the digest throws, it is given a result that describes that failure instead. */
  public Batch(Runner runner, int jobs, Function<Answer, T> digest, Listener progress) {
    this.runner = runner;
    this.jobs = jobs;
    this.digest = digest;
    this.progress = progress;
  }

  /** Delivers on the calling thread, until all is done or a delivery returns false. */
  public void run(List<String> files, Predicate<T> deliver) {
    Deque<CompletableFuture<Deque<CompletableFuture<T>>>> window = new ArrayDeque<>();
    Function<CompletableFuture<T>, Boolean> delivery = ready -> deliver.test(ready.join());
    try {
      int next = 0;
      while (next < files.size() || !window.isEmpty()) {
        for (; next < files.size() && window.size() < WINDOW; next++) {
          Place place = new Place(files.get(next), next, 1, 1);
          window.add(submit(next, 0, () -> read(place)));
        }
        Deque<CompletableFuture<T>> digests = patiently(CompletableFuture::join, window.remove());
        while (!digests.isEmpty()) {
          if (!patiently(delivery, digests.remove())) {
            return;
          }
        }
      }
    } finally {
      stop();
    }
  }

  private Deque<CompletableFuture<T>> read(Place file) {
    long start = System.nanoTime();
    Deque<CompletableFuture<T>> digests = new ArrayDeque<>();
    List<Question> questions;
    try {
      questions = runner.read(file.file());
    } catch (RuntimeException | Error failure) {
      Answer result = Runner.faulty(file, Optional.empty(), failure, Runner.since(start));
      digests.add(CompletableFuture.completedFuture(finish(result)));
      return digests;
    }
    progress.add(questions.size() - 1L);
    for (Question question : questions) {
      Place place = new Place(file.file(), file.index(), digests.size() + 1, questions.size());
      digests.add(
          submit(
              place.index(),
              place.number(),
              () ->
                  finish(
                      progress.during(
                          place.file() + ": " + question.target(),
                          () -> runner.answer(place, question)))));
    }
    return digests;
  }

  private T finish(Answer result) {
    try {
      return digest.apply(result);
    } catch (RuntimeException | Error failure) {
      return digest.apply(Runner.faulty(result.place(), result.question(), failure, result.time()));
    } finally {
      progress.step();
    }
  }

  private synchronized <R> CompletableFuture<R> submit(int file, int question, Supplier<R> work) {
    CompletableFuture<R> future = new CompletableFuture<>();
    queue.add(
        new Job(
            file,
            question,
            () -> {
              try {
                future.complete(patiently(Supplier::get, work));
              } catch (RuntimeException | Error failure) {
                future.completeExceptionally(failure);
              }
            }));
    if (!over && lanes.size() < jobs) {
      Thread lane = new Threads("beth-lane").newThread(this::serve);
      lanes.add(lane);
      lane.start();
    }
    return future;
  }

  private void serve() {
    while (!over) {
      patiently(Batch::take, queue).work().run();
    }
  }

  private static Job take(BlockingQueue<Job> jobs) {
    try {
      return jobs.take();
    } catch (InterruptedException e) {
      return new Job(0, 0, () -> {});
    }
  }

  /**
   * Runs a step of the batch's own. If a task has filled the heap, that task is about to fail and
   * free it, so the step waits and tries again.
   */
  private static <A, R> R patiently(Function<A, R> step, A argument) {
    for (int tries = 1; ; tries++) {
      try {
        return step.apply(argument);
      } catch (OutOfMemoryError e) {
        if (tries == MEMORY_TRIES) {
          throw e;
        }
        LockSupport.parkNanos(MEMORY_PAUSE_NANOS);
      }
    }
  }

  private synchronized void stop() {
    over = true;
    lanes.forEach(Thread::interrupt);
  }
}
