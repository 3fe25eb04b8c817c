package beth.cli;

import beth.cli.Result.Place;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Answers the questions of many files on several threads, and delivers them in input order.
 *
 * <p>The earliest work always goes first, so a file is read only when a thread has nothing earlier
 * to do. Each result is digested as soon as it is ready. While a slow question holds up delivery,
 * only digests wait in memory, and no problems or proofs.
 *
 * @param <T> what is kept of a result until its turn
 */
final class Batch<T> {
  /** How many files the threads may get ahead of delivery. */
  private static final int WINDOW = 4_096;

  private record Job(int file, int question, Consumer<Supervisor> work) implements Comparable<Job> {
    @Override
    public int compareTo(Job other) {
      return file != other.file ? file - other.file : question - other.question;
    }
  }

  private final Examiner examiner;
  private final Function<Result, T> digest;
  private final Progress progress;
  private final BlockingQueue<Job> queue = new PriorityBlockingQueue<>();
  private final List<Thread> lanes = new ArrayList<>();
  private final int jobs;
  private volatile boolean over;

  /** If the digest throws, it is given a result that describes that failure instead. */
  Batch(Examiner examiner, int jobs, Function<Result, T> digest, Progress progress) {
    this.examiner = examiner;
    this.jobs = jobs;
    this.digest = digest;
    this.progress = progress;
  }

  /** Delivers on the calling thread, until all is done or a delivery returns false. */
  void run(List<String> files, Predicate<T> deliver) {
    Deque<CompletableFuture<Deque<CompletableFuture<T>>>> window = new ArrayDeque<>();
    try {
      int next = 0;
      while (next < files.size() || !window.isEmpty()) {
        for (; next < files.size() && window.size() < WINDOW; next++) {
          Place place = new Place(files.get(next), next, 1, 1);
          window.add(submit(next, 0, supervisor -> read(place, supervisor)));
        }
        Deque<CompletableFuture<T>> digests = window.remove().join();
        while (!digests.isEmpty()) {
          if (!deliver.test(digests.remove().join())) {
            return;
          }
        }
      }
    } finally {
      stop();
    }
  }

  private Deque<CompletableFuture<T>> read(Place file, Supervisor supervisor) {
    long start = System.nanoTime();
    Deque<CompletableFuture<T>> digests = new ArrayDeque<>();
    List<Question> questions;
    try {
      questions = examiner.read(file.file(), supervisor);
    } catch (RuntimeException | Error failure) {
      Result result = Examiner.faulty(file, Optional.empty(), failure, Examiner.since(start));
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
              lane -> finish(examiner.answer(place, question, lane))));
    }
    return digests;
  }

  private T finish(Result result) {
    try {
      return digest.apply(result);
    } catch (RuntimeException | Error failure) {
      return digest.apply(
          Examiner.faulty(result.place(), result.question(), failure, result.time()));
    } finally {
      progress.step();
    }
  }

  private synchronized <R> CompletableFuture<R> submit(
      int file, int question, Function<Supervisor, R> work) {
    CompletableFuture<R> future = new CompletableFuture<>();
    queue.add(
        new Job(
            file,
            question,
            supervisor -> {
              try {
                future.complete(work.apply(supervisor));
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
    try (Supervisor supervisor = new Supervisor()) {
      while (!over) {
        queue.take().work().accept(supervisor);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void stop() {
    over = true;
    lanes.forEach(Thread::interrupt);
  }
}
