package beth.nrc;

/** A computation would pass one of the stated limits. The message names the limit. */
public class LimitExceeded extends RuntimeException {
  private static final long serialVersionUID = 1;

  public LimitExceeded(String message) {
    super(message, null, false, false);
  }
}
