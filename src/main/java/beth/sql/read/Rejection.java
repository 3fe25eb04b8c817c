package beth.sql.read;

/** What typing finds wrong with an expression, whose place only the caller knows. */
final class Rejection extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Whether the SQL is invalid, rather than not understood. */
  final boolean invalid;

  private Rejection(boolean invalid, String message) {
    super(message, null, false, false);
    this.invalid = invalid;
  }

  static Rejection invalid(String message) {
    return new Rejection(true, message);
  }

  static Rejection unsupported(String construct) {
    return new Rejection(false, construct + " is not supported");
  }
}
