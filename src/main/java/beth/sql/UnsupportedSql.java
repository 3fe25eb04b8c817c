package beth.sql;

import beth.syntax.Diagnostic;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** SQL that may well be valid, but whose meaning Beth does not know. The answer is then unknown. */
public final class UnsupportedSql extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient @Nullable Diagnostic diagnostic;

  public UnsupportedSql(String reason) {
    super(reason, null, false, false);
    this.diagnostic = null;
  }

  public UnsupportedSql(Diagnostic reason) {
    super(reason.summary(), null, false, false);
    this.diagnostic = reason;
  }

  /** The place, if it is known. */
  public Optional<Diagnostic> diagnostic() {
    return Optional.ofNullable(diagnostic);
  }
}
