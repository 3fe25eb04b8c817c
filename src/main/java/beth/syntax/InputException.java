package beth.syntax;

import java.util.List;

/** An input cannot be used. The fault is the input's, so no stack trace is kept. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient List<Diagnostic> diagnostics;

  /** One or more faults, in the order of the input. */
  public InputException(List<Diagnostic> diagnostics) {
    super(diagnostics.get(0).summary(), null, false, false);
    this.diagnostics = List.copyOf(diagnostics);
  }

  public InputException(Diagnostic diagnostic) {
    this(List.of(diagnostic));
  }

  /** A fault that lies with a file as a whole. */
  public InputException(String file, String message) {
    this(Diagnostic.of(file, message));
  }

  /** The first fault. */
  public Diagnostic diagnostic() {
    return diagnostics.get(0);
  }

  public List<Diagnostic> diagnostics() {
    return diagnostics;
  }
}
