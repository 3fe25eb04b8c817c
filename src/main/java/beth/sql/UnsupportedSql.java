package beth.sql;

import beth.syntax.Diagnostic;

/** SQL that may well be valid, but whose meaning Beth does not know. The answer is then unknown. */
public final class UnsupportedSql extends RuntimeException {
  private static final long serialVersionUID = 1;

  public UnsupportedSql(String reason) {
    super(reason, null, false, false);
  }

  public UnsupportedSql(Diagnostic reason) {
    this(reason.summary());
  }
}
