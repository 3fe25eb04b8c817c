package beth.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** Headless Chromium, on local files. */
final class Chromium {
  private Chromium() {}

  /** Skips the test if there is no Chromium, unless this is CI, where it must be installed. */
  private static Path find() {
    Optional<Path> found =
        Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
            .flatMap(f -> List.of(Path.of(f, "chromium"), Path.of(f, "chromium-browser")).stream())
            .filter(Files::isExecutable)
            .findFirst();
    assumeTrue(found.isPresent() || "true".equals(System.getenv("CI")), "chromium is not on PATH");
    return found.orElseThrow(() -> new AssertionError("chromium is not on PATH"));
  }

  /** The document after its scripts have run. A page may read the frames that it embeds. */
  static String dump(Path page) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                find().toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--user-data-dir=" + page.resolveSibling("profile"),
                "--allow-file-access-from-files",
                "--virtual-time-budget=20000",
                "--dump-dom"));
    if (System.getProperty("user.name").equals("root")) {
      command.add("--no-sandbox");
    }
    command.add(page.toUri().toString());
    Path dump = page.resolveSibling("dump");
    Path log = page.resolveSibling("log");
    Process process =
        new ProcessBuilder(command)
            .redirectOutput(dump.toFile())
            .redirectError(log.toFile())
            .start();
    try {
      assertTrue(process.waitFor(2, TimeUnit.MINUTES), "chromium did not end");
      assertEquals(0, process.exitValue(), Files.readString(log));
      return Files.readString(dump);
    } finally {
      process.destroy();
    }
  }
}
