package beth.fuzz;

import beth.syntax.InputException;
import beth.syntax.Source;
import com.code_intelligence.jazzer.Jazzer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Runs one reader under Jazzer, from a corpus that is seeded with real inputs and then kept. */
public final class Fuzz {
  private static final Path FOLDER = Path.of("target", "fuzz");

  /** A reader under test. It may refuse an input, but any other exception is a finding. */
  interface Target {
    List<byte[]> seeds() throws IOException;

    void read(byte[] input) throws IOException;
  }

  /** Jazzer loads this class itself, so it learns of the choice through a property. */
  public static final class Entry {
    private static final Target TARGET = target(Objects.requireNonNull(System.getProperty(READER)));

    private Entry() {}

    /** Called by Jazzer with each input. */
    public static void fuzzerTestOneInput(byte[] input) throws IOException {
      try {
        TARGET.read(input);
      } catch (InputException refusal) {
        if (refusal.diagnostic().message().isBlank() || refusal.diagnostic().render().isBlank()) {
          throw new AssertionError("a refusal gives no cause", refusal);
        }
      }
    }
  }

  private static final String READER = "fuzz.reader";

  private Fuzz() {}

  private static Target target(String reader) {
    return switch (reader) {
      case "problem" -> new ProblemTarget();
      case "proof" -> new ProofTarget();
      case "data" -> new DataTarget();
      case "sql" -> new SqlTarget();
      default -> throw new IllegalArgumentException("the reader is problem, proof, data or sql");
    };
  }

  /** Takes the reader and the number of seconds. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    String reader = arguments[0];
    System.setProperty(READER, reader);
    List<byte[]> seeds = target(reader).seeds();
    Path corpus = Files.createDirectories(FOLDER.resolve(reader));
    for (int i = 0; i < seeds.size(); i++) {
      Files.write(corpus.resolve("seed-" + i), seeds.get(i));
    }
    Jazzer.main(
        new String[] {
          "--target_class=" + Entry.class.getName(),
          "--instrumentation_includes=beth.**",
          "--reproducer_path=" + FOLDER,
          "-artifact_prefix=" + FOLDER.resolve(reader + "-"),
          "-max_total_time=" + arguments[1],
          "-max_len=8192",
          "-timeout=30",
          "-rss_limit_mb=4096",
          corpus.toString()
        });
  }

  /** The files under a folder that have an ending, in order. */
  static List<Path> files(String folder, String ending) throws IOException {
    try (Stream<Path> all = Files.walk(Path.of(folder))) {
      return all.filter(file -> file.toString().endsWith(ending)).sorted().toList();
    }
  }

  static List<byte[]> contents(String folder, String ending) throws IOException {
    List<byte[]> contents = new ArrayList<>();
    for (Path file : files(folder, ending)) {
      contents.add(Files.readAllBytes(file));
    }
    return contents;
  }

  /** Decodes bytes by way of a file, as users' bytes come. */
  static Source source(byte[] input) throws IOException {
    return Source.read(Files.write(FOLDER.resolve(System.getProperty(READER) + ".input"), input));
  }
}
