package beth.lab;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.TimeUnit;

/**
 * A finished run of another program.
 *
 * @param status empty if it was stopped at the limit
 * @param output standard output and standard error together
 * @param peakBytes the peak resident memory, or 0 where the system does not tell
 */
record Child(OptionalInt status, String output, Duration time, long peakBytes) {
  private static final long POLL_MILLIS = 25;

  /** Runs a command to its end or to the limit, with its output in a file under {@code scratch}. */
  static Child run(List<String> command, Duration limit, Path scratch) throws IOException {
    Path log = scratch.resolve("output.txt");
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
    long start = System.nanoTime();
    Process process = builder.start();
    try {
      long peak = 0;
      boolean ended = false;
      while (!ended && System.nanoTime() - start < limit.toNanos()) {
        ended = process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS);
        peak = ended ? peak : Math.max(peak, highWaterMark(process.pid()));
      }
      Duration time = Duration.ofNanos(System.nanoTime() - start);
      OptionalInt status = ended ? OptionalInt.of(process.exitValue()) : OptionalInt.empty();
      process.destroyForcibly().waitFor();
      return new Child(
          status, new String(Files.readAllBytes(log), StandardCharsets.UTF_8), time, peak);
    } catch (InterruptedException e) {
      process.destroyForcibly();
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while running " + command.get(0));
    }
  }

  /** Linux keeps a process's peak itself, so polling misses only the last moments. */
  private static long highWaterMark(long pid) {
    try {
      return Files.readAllLines(Path.of("/proc", Long.toString(pid), "status")).stream()
          .filter(line -> line.startsWith("VmHWM:"))
          .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
          .sum();
    } catch (IOException e) {
      return 0;
    }
  }

  /** This run, if it ended with a status of at most {@code worst}. */
  Child expecting(int worst, String what) throws IOException {
    if (status.isEmpty() || status.getAsInt() > worst) {
      String end = output.substring(Math.max(0, output.length() - 500)).strip();
      throw new IOException(what + (status.isEmpty() ? " did not finish: " : " failed: ") + end);
    }
    return this;
  }
}
