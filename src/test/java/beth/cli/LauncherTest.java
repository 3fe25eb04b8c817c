package beth.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The launcher in a tree of its own, with a Maven that counts builds and a Java that echoes. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  @TempDir Path folder;
  private Path home;

  @BeforeEach
  void makeTree() throws IOException {
    home =
        Files.createDirectories(folder.toRealPath().resolve("my tools/src/main"))
            .getParent()
            .getParent();
    Files.writeString(home.resolve("pom.xml"), "");
    script(home.resolve("beth"), Files.readString(Path.of("beth")));
    script(folder.resolve("bin/java"), "#!/bin/sh\nprintf '%s\\n' \"$@\"");
    maven("sleep 0.2; : >target/lib/beth-cli.jar");
  }

  private void maven(String body) throws IOException {
    script(folder.resolve("bin/mvn"), "#!/bin/sh\necho built >>builds; echo chatter; " + body);
  }

  private static void script(Path path, String text) throws IOException {
    Files.createDirectories(path.getParent());
    assertTrue(Files.writeString(path, text).toFile().setExecutable(true));
  }

  private Process start(Path launcher, String... words) throws IOException {
    List<String> command = new ArrayList<>(List.of(launcher.toString()));
    command.addAll(List.of(words));
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().remove("JAVA_HOME");
    builder.environment().put("PATH", folder.resolve("bin") + ":" + System.getenv("PATH"));
    return builder.start();
  }

  private Run launch() throws IOException, InterruptedException {
    return Run.awaited(start(home.resolve("beth")));
  }

  private int builds() throws IOException {
    return Files.readAllLines(home.resolve("builds"), UTF_8).size();
  }

  @Test
  void runsThroughLinksAndPassesArgumentsUnchanged() throws IOException, InterruptedException {
    Files.createSymbolicLink(folder.resolve("bin/first"), Path.of("../my tools/beth"));
    Path link = Files.createSymbolicLink(folder.resolve("second"), folder.resolve("bin/first"));
    Run run = Run.awaited(start(link, "synth", "a b", "*", ""));
    String jar = home.resolve("target/lib/beth-cli.jar").toString();
    assertTrue(run.out().endsWith("-jar\n" + jar + "\nsynth\na b\n*\n\n"), run.out());
    assertFalse(run.out().contains("chatter"));
    assertTrue(run.err().matches("beth: building with Maven.*\nbeth: preparing .*\n"), run.err());
  }

  @Test
  void buildsOnceUntilASourceChanges() throws IOException, InterruptedException {
    Process first = start(home.resolve("beth"));
    Process second = start(home.resolve("beth"));
    assertEquals(List.of(0, 0), List.of(Run.awaited(first).status(), Run.awaited(second).status()));
    assertEquals("", launch().err());
    assertEquals(1, builds());
    Path source = Files.writeString(home.resolve("src/main/A.java"), "");
    Files.setLastModifiedTime(source, FileTime.from(Instant.now().plusSeconds(5)));
    assertEquals(0, launch().status());
    assertEquals(2, builds());
  }

  @Test
  void aFailedBuildIsShownAndTriedAgain() throws IOException, InterruptedException {
    maven(": >target/lib/beth-cli.jar; exit 1");
    Run run = launch();
    assertEquals(List.of(70, ""), List.of(run.status(), run.out()));
    assertTrue(run.err().contains("the build failed") && run.err().contains("chatter"));
    assertEquals(70, launch().status());
    assertEquals(2, builds());
  }

  @Test
  void theLockOfADeadProcessIsTakenOver() throws IOException, InterruptedException {
    Path lock = Files.createDirectories(home.resolve("target/lib")).resolve("lock");
    Files.createSymbolicLink(lock, Path.of("99999999"));
    assertEquals(0, launch().status());
    assertFalse(Files.exists(lock, LinkOption.NOFOLLOW_LINKS));
  }

  @Test
  void aDistributionNeverBuilds() throws IOException, InterruptedException {
    Files.delete(home.resolve("pom.xml"));
    Files.writeString(Files.createDirectory(home.resolve("lib")).resolve("beth-cli.jar"), "");
    assertTrue(launch().out().contains(home.resolve("lib/beth-cli.jar").toString()));
    assertFalse(Files.exists(home.resolve("builds")));
  }
}
