package beth;

import beth.syntax.Diagnostic;
import java.util.List;

/**
 * A problem or an expression cannot be read, or is not valid. The message gives the place and the
 * cause, and then the faulty line with the place marked. Later faults of the same text are
 * {@linkplain #getSuppressed suppressed} exceptions of this class.
 */
public final class ProblemException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  private final String source;
  private final int line;
  private final int column;
  private final String reason;

  ProblemException(List<Diagnostic> faults) {
    this(faults.get(0));
    faults.stream().skip(1).map(ProblemException::new).forEach(this::addSuppressed);
  }

  private ProblemException(Diagnostic diagnostic) {
    super(diagnostic.render());
    source = diagnostic.file();
    line = diagnostic.line();
    column = diagnostic.column();
    reason = diagnostic.message();
  }

  /** The path of the file, or for text the name of its parameter, such as {@code left}. */
  public String source() {
    return source;
  }

  /** The line, counted from 1, or 0 if the fault lies with the source as a whole. */
  public int line() {
    return line;
  }

  /** The column, counted from 1 in code points, or 0 if there is no line. */
  public int column() {
    return column;
  }

  /** The cause alone, without the place. */
  public String reason() {
    return reason;
  }
}
