package beth.sql.read;

/** What typing finds wrong with an expression, whose place only the caller knows. */
final class TypingFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Whether the SQL is invalid, rather than not understood. */
  final boolean invalid;

  private TypingFailure(boolean invalid, String message) {
    super(message, null, false, false);
    this.invalid = invalid;
  }

  static TypingFailure invalid(String message) {
    return new TypingFailure(true, message);
  }

  static TypingFailure unsupported(String construct) {
    return new TypingFailure(false, construct + " is not supported");
  }
}
