package beth.syntax;

/** An input cannot be used. The fault is the input's, so no stack trace is kept. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient Diagnostic diagnostic;

  public InputException(Diagnostic diagnostic) {
    super(diagnostic.summary(), null, false, false);
    this.diagnostic = diagnostic;
  }

  /** A fault that lies with a file as a whole. */
  public InputException(String file, String message) {
    this(Diagnostic.of(file, message));
  }

  public Diagnostic diagnostic() {
    return diagnostic;
  }
}
