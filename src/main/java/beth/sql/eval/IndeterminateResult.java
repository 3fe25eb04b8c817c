package beth.sql.eval;

/** The engine would report an error, or the database does not fix what it would return. */
public final class IndeterminateResult extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final boolean error;

  IndeterminateResult(String reason) {
    this(reason, false);
  }

  IndeterminateResult(String reason, boolean error) {
    super(reason, null, false, false);
    this.error = error;
  }

  /** Whether an expression certainly fails, should the engine evaluate it. */
  public boolean isError() {
    return error;
  }
}
