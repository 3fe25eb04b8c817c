package beth.sql.eval;

import beth.sql.Datum;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The engine would report an error, or the database does not fix what it would return. */
public final class IndeterminateResult extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient Datum.@Nullable Symbolic condition;

  IndeterminateResult(String reason) {
    this(reason, null);
  }

  IndeterminateResult(String reason, Datum.@Nullable Symbolic condition) {
    super(reason, null, false, false);
    this.condition = condition;
  }

  /** The condition that could not be decided, if assuming its value would let evaluation go on. */
  public Optional<Datum.Symbolic> condition() {
    return Optional.ofNullable(condition);
  }
}
