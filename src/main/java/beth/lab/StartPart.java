package beth.lab;

import beth.smt.BareStart;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** A cold {@code beth synth} against a bare program that loads the stock Z3 jar. */
final class StartPart {
  private static final int RUNS = 11;
  private static final Duration LIMIT = Duration.ofMinutes(5);

  private StartPart() {}

  static String run(Setup setup, Path scratch) throws IOException {
    String problem = setup.home().resolve("specs/spec/group.beth").toString();
    List<String> beth = List.of(setup.launcher(), "synth", problem);
    List<String> bare = bareCommand(scratch);
    List<Duration> ours = new ArrayList<>();
    List<Duration> theirs = new ArrayList<>();
    Table rows = new Table(List.of("run", "beth_ms", "bare_ms"));
    // Run 0 is not counted: it may build Beth, and it fills the system's file cache.
    for (int run = 0; run <= RUNS; run++) {
      setup.log().println("cold start " + run + " of " + RUNS);
      Duration our = Child.run(beth, LIMIT, scratch).expecting(0, "beth synth").time();
      Duration their = Child.run(bare, LIMIT, scratch).expecting(0, "the bare program").time();
      if (run > 0) {
        ours.add(our);
        theirs.add(their);
        rows.add(List.of(run, Table.millis(our), Table.millis(their)));
      }
    }
    rows.writeCsv(setup.results().resolve("start.csv"));
    Targets targets = new Targets();
    targets.ratio(
        "A cold `beth synth` of `spec/group` over the bare program",
        Trial.median(ours, time -> time),
        Trial.median(theirs, time -> time),
        1);
    return "Medians of " + RUNS + " runs, in [start.csv](start.csv).\n\n" + targets.markdown();
  }

  /** The class is copied out, so that the rest of Beth is not on the class path. */
  private static List<String> bareCommand(Path scratch) throws IOException {
    String resource = BareStart.class.getName().replace('.', '/') + ".class";
    Path classes = scratch.resolve("bare");
    Path copy = classes.resolve(resource);
    Files.createDirectories(copy.getParent());
    try (InputStream in = BareStart.class.getResourceAsStream("/" + resource)) {
      Files.copy(Objects.requireNonNull(in), copy);
    }
    String classPath =
        String.join(
            File.pathSeparator,
            classes.toString(),
            jarOf("com.microsoft.z3.Context"),
            jarOf("tools.aqua.turnkey.support.TurnKeyMetadata"));
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    return List.of(java, "-cp", classPath, BareStart.class.getName());
  }

  private static String jarOf(String className) throws IOException {
    try {
      Class<?> type = Class.forName(className, false, StartPart.class.getClassLoader());
      return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toString();
    } catch (ClassNotFoundException | URISyntaxException e) {
      throw new IOException("cannot find the jar that holds " + className, e);
    }
  }
}
