package beth.data.run;

import java.io.IOException;
import java.util.function.DoubleSupplier;

/** Hears how a computation is going. */
public interface Monitor {
  /** One stage of a computation. */
  interface Work {
    void run() throws IOException;
  }

  /** Something that the user should know, such as a check that was left out. */
  void note(String message);

  /** Whether {@link #show} draws on a screen. */
  default boolean draws() {
    return false;
  }

  /** Runs a stage, which any thread may ask what fraction of it is done. */
  default void show(String title, DoubleSupplier fraction, Work work) throws IOException {
    work.run();
  }
}
