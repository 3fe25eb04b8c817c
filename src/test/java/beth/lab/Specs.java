package beth.lab;

import beth.syntax.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The problem files under {@code specs}, for tests. */
public final class Specs {
  private Specs() {}

  /** Those that are quick to answer: all but the problems of real size. */
  public static List<Path> all() throws IOException {
    return files().stream().filter(file -> !file.startsWith("specs/hard")).toList();
  }

  static List<Path> files() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("specs"))) {
      return files.filter(file -> file.toString().endsWith(".beth")).sorted().toList();
    }
  }

  /** The problem with a name such as {@code spec/group}. */
  public static Specimen named(String name) {
    return Specimen.of(Source.read(Path.of("specs", name + ".beth")));
  }

  /** A problem from its text. */
  public static Specimen parse(String text) {
    return Specimen.of(new Source("test.beth", text));
  }
}
