package beth.compile;

import beth.nrc.LimitExceeded;

/** A number does not fit its SQL type. Beth's own engine then turns to {@link Storage#CODED}. */
public final class Overflow extends LimitExceeded {
  private static final long serialVersionUID = 1;

  public Overflow(String message) {
    super(message);
  }
}
