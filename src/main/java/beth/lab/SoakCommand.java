package beth.lab;

import beth.cli.Arguments;
import beth.cli.Command;
import beth.cli.Console;
import beth.cli.Progress;
import beth.cli.Status;
import beth.threads.Threads;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.commons.cli.Options;

/** {@code beth soak}: random problems by the thousand, with every answer judged. */
public final class SoakCommand implements Command {
  @Override
  public Group group() {
    return Group.DEVELOPMENT;
  }

  @Override
  public String name() {
    return "soak";
  }

  @Override
  public String operands() {
    return "";
  }

  @Override
  public String summary() {
    return "Answer random problems, check each answer by evaluation, and shrink any failure.";
  }

  @Override
  public String details() {
    return "The exit status is 1 if any answer was wrong or any problem crashed.";
  }

  @Override
  public Options options() {
    return new Options()
        .addOption(Arguments.option("count", "N", "how many problems (default 1000)"))
        .addOption(Arguments.option("seed", "N", "the seed of the first problem (default 1)"))
        .addOption(
            Arguments.option("timeout", "SECONDS", "the limit for each problem (default 0.5)"))
        .addOption(Arguments.option("jobs", "N", "problems at a time (default: one a core)"))
        .addOption(BenchCommand.resultsOption());
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    arguments.exactly();
    int count = arguments.count("count", 1000);
    long first = arguments.count("seed", 1);
    int jobs = Math.min(count, arguments.count("jobs", Runtime.getRuntime().availableProcessors()));
    Duration limit = arguments.seconds("timeout", Duration.ofMillis(500));
    Soak soak = new Soak(Soak::answer, limit);
    SoakReport report = new SoakReport(BenchCommand.results(arguments));
    AtomicLong next = new AtomicLong(first);
    long start = System.nanoTime();
    try (Progress progress = new Progress(console, name(), count)) {
      inParallel(
          jobs,
          () -> {
            for (long seed = next.getAndIncrement();
                seed < first + count;
                seed = next.getAndIncrement()) {
              try {
                report.add(soak.run(seed));
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
              progress.step();
            }
          });
    }
    Duration time = Duration.ofNanos(System.nanoTime() - start);
    console.out().print(report.finish(first, count, limit, time));
    return report.failed() ? Status.NEGATIVE : Status.SUCCESS;
  }

  private void inParallel(int jobs, Runnable worker) {
    CompletableFuture<?>[] workers = new CompletableFuture<?>[jobs];
    for (int i = 0; i < jobs; i++) {
      workers[i] =
          CompletableFuture.runAsync(worker, work -> new Threads(name()).newThread(work).start());
    }
    try {
      CompletableFuture.allOf(workers).join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }
}
