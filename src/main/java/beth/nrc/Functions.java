package beth.nrc;

import java.util.List;

/** A meaning for the function symbols. Equal arguments must give equal results. */
@FunctionalInterface
public interface Functions {
  Value apply(Symbol function, List<Value> arguments);
}
