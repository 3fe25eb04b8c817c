package beth.syntax;

import java.io.File;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** An input cannot be used. The fault is the input's, so no stack trace is kept. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient List<Diagnostic> diagnostics;

  /** One or more faults, in the order of the input. */
  public InputException(List<Diagnostic> diagnostics) {
    super(diagnostics.get(0).summary(), null, false, false);
    this.diagnostics = List.copyOf(diagnostics);
  }

  public InputException(Diagnostic diagnostic) {
    this(List.of(diagnostic));
  }

  /** A fault that lies with a file as a whole. */
  public InputException(String file, String message) {
    this(Diagnostic.of(file, message));
  }

  /** For a file that does not exist, with the name of one beside it that may have been meant. */
  public static InputException missing(String file) {
    File wanted = new File(file);
    String name = wanted.getName();
    String[] names = new File(Objects.requireNonNullElse(wanted.getParent(), ".")).list();
    List<String> beside =
        Stream.of(names == null ? new String[0] : names)
            .filter(n -> !n.equals(name))
            .sorted()
            .toList();
    Optional<String> meant =
        beside.stream()
            .filter(other -> other.startsWith(name + "."))
            .findFirst()
            .or(() -> Spelling.nearest(name, beside));
    return new InputException(
        file, "no such file" + meant.map(other -> "; did you mean '" + other + "'?").orElse(""));
  }

  /** The first fault. */
  public Diagnostic diagnostic() {
    return diagnostics.get(0);
  }

  public List<Diagnostic> diagnostics() {
    return diagnostics;
  }
}
