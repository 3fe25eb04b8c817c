package beth.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;

/** What users are told about failures that carry no message meant for them. */
final class Failures {
  static final String OUT_OF_MEMORY =
      "the memory ran out; to allow more, set BETH_JAVA_OPTS, as in BETH_JAVA_OPTS=-Xmx8g";
  static final String OUT_OF_STACK = "the work nests too deeply for the stack";

  private Failures() {}

  static String describe(IOException failure) {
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
  static String bug(Throwable failure) {
    String message = "internal error, which is a bug in Beth: ";
    if (System.getenv().getOrDefault("BETH_TRACE", "").isEmpty()) {
      return message + failure + " (set BETH_TRACE=1 for a stack trace)";
    }
    StringWriter trace = new StringWriter();
    failure.printStackTrace(new PrintWriter(trace));
    return message + trace.toString().strip();
  }
}
