package beth.cli;

import beth.data.run.Monitor;
import beth.threads.Threads;
import java.io.IOException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleSupplier;

/** A progress bar for work that does not count steps, but can be asked how far it has got. */
record Gauge(Console console) implements Monitor {
  private static final int STEPS = 100;
  private static final int PERIOD_MILLIS = 200;

  @Override
  public boolean draws() {
    return console.terminal();
  }

  @Override
  public void note(String message) {
    console.err().println("beth: " + message);
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // If asking fails, the bar stands still.
  public void show(String title, DoubleSupplier fraction, Work work) throws IOException {
    if (!console.terminal()) {
      work.run();
      return;
    }
    ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor(new Threads(title));
    try (Progress bar = new Progress(console, title, STEPS)) {
      AtomicInteger shown = new AtomicInteger();
      Runnable poll =
          () -> {
            for (int due = (int) (STEPS * fraction.getAsDouble()); shown.get() < due; ) {
              shown.incrementAndGet();
              bar.step();
            }
          };
      timer.scheduleAtFixedRate(poll, PERIOD_MILLIS, PERIOD_MILLIS, TimeUnit.MILLISECONDS);
      work.run();
    } finally {
      timer.shutdownNow();
    }
  }
}
