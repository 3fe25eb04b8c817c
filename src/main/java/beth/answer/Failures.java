package beth.answer;

import beth.nrc.Deadline;
import beth.nrc.LimitExceeded;
import beth.smt.SolverUnavailable;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.Optional;

/** What users are told about failures that carry no message meant for them. */
public final class Failures {
  private Failures() {}

  /** Why work stopped, if that is the fault neither of the input nor of Beth. */
  public static Optional<String> limit(Throwable failure) {
    if (failure instanceof Deadline.Expired || failure instanceof LimitExceeded) {
      return Optional.of(String.valueOf(failure.getMessage()));
    } else if (failure instanceof OutOfMemoryError) {
      return Optional.of("the memory ran out; BETH_JAVA_OPTS=-Xmx8g, say, allows more");
    } else if (failure instanceof StackOverflowError) {
      return Optional.of("the work nests too deeply for the stack");
    } else if (failure instanceof SolverUnavailable) {
      return Optional.of(
          "Z3 cannot be loaded: "
              + failure.getMessage()
              + ". The bundled Z3 needs Linux with glibc and libstdc++, macOS or Windows."
              + " It is unpacked into a temporary folder, which must allow programs to run;"
              + " docs/limits.md says how to choose another folder, or your own build");
    }
    return Optional.empty();
  }

  public static String describe(IOException failure) {
    String cause = "";
    if (failure instanceof NoSuchFileException) {
      cause = ": no such file or folder";
    } else if (failure instanceof AccessDeniedException) {
      cause = ": permission denied";
    } else if (failure instanceof FileAlreadyExistsException) {
      cause = ": a file of that name is in the way";
    }
    return failure.getMessage() + cause;
  }

  /** A bug, with its stack trace only if the environment asks for one. */
  public static String bug(Throwable failure) {
    String message = "internal error, which is a bug in Beth: ";
    if (System.getenv().getOrDefault("BETH_TRACE", "").isEmpty()) {
      return message + failure + " (set BETH_TRACE=1 for a stack trace)";
    }
    StringWriter trace = new StringWriter();
    failure.printStackTrace(new PrintWriter(trace));
    return message + trace.toString().strip();
  }
}
