package beth.smt;

/** Z3's native library could not be loaded. The message gives the loader's reason. */
public final class SolverUnavailable extends RuntimeException {
  private static final long serialVersionUID = 1;

  SolverUnavailable(LinkageError error) {
    super(reason(error), error);
  }

  private static String reason(Throwable error) {
    Throwable cause = error.getCause();
    return cause == null ? String.valueOf(error.getMessage()) : reason(cause);
  }
}
