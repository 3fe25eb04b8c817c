package beth.data;

import beth.syntax.InputException;

/** What is wrong with one value. It gathers its place on the way out of the readers. */
final class Fault extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final int LONGEST_QUOTATION = 40;

  /** Such as {@code .orders[2].item}. */
  private final String path;

  Fault(String cause) {
    this(cause, "");
  }

  private Fault(String cause, String path) {
    super(cause, null, false, false);
    this.path = path;
  }

  Fault inField(String label) {
    return new Fault(String.valueOf(getMessage()), "." + label + path);
  }

  /** Positions are counted from 1. */
  Fault inMember(long position) {
    return new Fault(String.valueOf(getMessage()), "[" + position + "]" + path);
  }

  /** The error for users. Row 0 stands for a file that is not divided into rows. */
  InputException at(String file, long row, long line) {
    String place = row == 0 ? "line " + line : "row " + row + " (line " + line + ")";
    return new InputException(file, place + (path.isEmpty() ? ": " : ", ") + fieldAndCause());
  }

  /** The error for a value that has no lines. */
  InputException in(String name) {
    return new InputException(name, fieldAndCause());
  }

  private String fieldAndCause() {
    return (path.isEmpty() ? "" : "field '" + path.replaceFirst("^\\.", "") + "': ") + getMessage();
  }

  /** Text from a file as a message may show it: short, and on one line. */
  static String quote(String text) {
    boolean cut = text.codePointCount(0, text.length()) > LONGEST_QUOTATION;
    String shown = cut ? text.substring(0, text.offsetByCodePoints(0, LONGEST_QUOTATION)) : text;
    return "'" + shown.replaceAll("\\p{Cc}", " ") + (cut ? "...'" : "'");
  }
}
