package beth.cli;

import beth.answer.Batch;
import beth.threads.Threads;
import java.io.PrintStream;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/**
 * A progress bar on standard error, if that is a terminal. It appears only once the work has taken
 * a while, so a quick run never loads its library. Any thread may call any method.
 */
public final class Progress implements Batch.Listener, AutoCloseable {
  private static final int DELAY_MILLIS = 800;
  private static final int PERIOD_MILLIS = 200;
  private static final int WIDTH = 48;
  private static final int LONGEST_NAME = 30;
  private static final String ERASE_LINE = "\r\033[K";

  private final PrintStream err;
  private final String title;
  private final AtomicLong total;
  private final AtomicLong done = new AtomicLong();
  private final Queue<String> running = new ConcurrentLinkedQueue<>();
  private final @Nullable ScheduledExecutorService timer;
  private volatile @Nullable ProgressBar bar;
  private String shown = "";
  private boolean closed;

  @SuppressWarnings("FutureReturnValueIgnored") // If drawing fails, the work goes on without a bar.
  public Progress(Console console, String title, long total) {
    this.err = console.err();
    this.title = title;
    this.total = new AtomicLong(total);
    timer =
        console.terminal() ? Executors.newSingleThreadScheduledExecutor(new Threads(title)) : null;
    if (timer != null) {
      timer.scheduleAtFixedRate(this::update, DELAY_MILLIS, PERIOD_MILLIS, TimeUnit.MILLISECONDS);
    }
  }

  @Override
  public void add(long steps) {
    total.addAndGet(steps);
  }

  @Override
  public void step() {
    done.incrementAndGet();
  }

  @Override
  public <T> T during(String task, Supplier<T> work) {
    running.add(task);
    try {
      return work.get();
    } finally {
      running.remove(task);
    }
  }

  /** The task that has run longest. Of a long name, the end tells most. */
  private String oldest() {
    String name = Objects.requireNonNullElse(running.peek(), "").replaceAll("\\p{Cntrl}", " ");
    return name.length() <= LONGEST_NAME
        ? name
        : "..." + name.substring(name.offsetByCodePoints(name.length() - LONGEST_NAME + 2, 1));
  }

  /** Runs something that writes whole lines, and draws the bar again under them. */
  synchronized void above(Runnable writing) {
    String line = shown;
    draw("");
    writing.run();
    draw(line);
  }

  private void update() {
    ProgressBar current = bar;
    if (current == null) {
      current = Bars.open(title, total.get(), line -> draw(line.stripTrailing() + " " + oldest()));
      bar = current;
    }
    current.maxHint(total.get()).stepTo(done.get());
  }

  /** A class apart, since verifying this code loads part of the library. */
  private static final class Bars {
    static ProgressBar open(String title, long total, Consumer<String> drawing) {
      return ProgressBar.builder()
          .setTaskName(title)
          .setInitialMax(total)
          .setStyle(ProgressBarStyle.ASCII)
          .setUpdateIntervalMillis(PERIOD_MILLIS)
          .continuousUpdate()
          .hideEta()
          .setConsumer(new DelegatingProgressBarConsumer(drawing, WIDTH))
          .build();
    }
  }

  private synchronized void draw(String line) {
    if (!closed && !line.equals(shown)) {
      err.print(ERASE_LINE + line);
      shown = line;
    }
  }

  @Override
  public void close() {
    synchronized (this) {
      draw("");
      closed = true;
    }
    if (timer != null) {
      timer.shutdownNow();
    }
    ProgressBar current = bar;
    if (current != null) {
      current.close();
    }
  }
}
