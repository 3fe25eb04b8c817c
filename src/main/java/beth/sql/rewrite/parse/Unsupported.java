package beth.sql.rewrite.parse;

import beth.syntax.Diagnostic;

/** Valid SQL that has no exact translation. It costs one statement, not the file. */
final class Unsupported extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient Diagnostic diagnostic;

  Unsupported(Diagnostic diagnostic) {
    super(diagnostic.summary(), null, false, false);
    this.diagnostic = diagnostic;
  }

  Diagnostic diagnostic() {
    return diagnostic;
  }
}
