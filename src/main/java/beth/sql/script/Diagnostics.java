package beth.sql.script;

import beth.sql.UnsupportedSql;
import beth.sql.read.Fragment;
import beth.syntax.Diagnostic;
import beth.syntax.InputException;
import java.util.function.Function;
import java.util.function.Supplier;

/** Turns the failure to read one declaration into a value, so that it costs only its users. */
final class Diagnostics {
  private Diagnostics() {}

  /** Runs a reading. If the SQL is invalid or unsupported, the result is what becomes of that. */
  static <T> T attempt(Fragment place, Supplier<T> reading, Function<RuntimeException, T> failed) {
    try {
      return reading.get();
    } catch (InputException | UnsupportedSql e) {
      return failed.apply(e);
    } catch (StackOverflowError e) {
      return failed.apply(place.error(0, 1, "this statement is nested too deeply"));
    }
  }

  /** The place and cause of a failure, with a place to fall back on. */
  static Diagnostic of(RuntimeException failure, Fragment fallback) {
    if (failure instanceof InputException invalid) {
      return invalid.diagnostic();
    }
    return ((UnsupportedSql) failure)
        .diagnostic()
        .orElseGet(() -> at(fallback, String.valueOf(failure.getMessage())));
  }

  static Diagnostic at(Fragment place, String message) {
    return place.diagnostic(0, place.text().length(), message);
  }

  static InputException error(Fragment place, String message) {
    return new InputException(at(place, message));
  }

  static UnsupportedSql unsupported(Fragment place, String construct) {
    return place.unsupported(0, place.text().length(), construct);
  }

  static Diagnostic reworded(Diagnostic at, String message) {
    return new Diagnostic(at.file(), at.line(), at.column(), at.length(), at.sourceLine(), message);
  }
}
