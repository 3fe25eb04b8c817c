package beth.syntax;

import beth.nrc.Deadline;
import java.util.Locale;

/** The stated limits on what is read. They keep any problem within a 512 MB heap. */
final class Limits {
  static final int FILE_MEGABYTES = 8;
  static final int NESTING = 5_000;
  static final int NODES = 1_000_000;
  static final int TYPE_SIZE = 100_000;
  static final int TYPE_NESTING = 200;
  static final int DIGITS = 1_000;

  private Limits() {}

  /** Stops the reading of a thread that has been given up, so that it frees what it holds. */
  static void checkInterruption() {
    if (Thread.currentThread().isInterrupted()) {
      throw new Deadline.Expired();
    }
  }

  /** Whether a message is one of {@link #past}. */
  static boolean isPast(String message) {
    return message.startsWith("past the limit on ");
  }

  /** The cause to report, such as "past the limit on nesting (5,000 levels)". */
  static String past(String name, int limit, String unit) {
    return String.format(Locale.ROOT, "past the limit on %s (%,d %s)", name, limit, unit);
  }
}
