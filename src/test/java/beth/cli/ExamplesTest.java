package beth.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Follows pages of the manual in a shell: saves their files, types their commands, and compares the
 * standard output, which holds no timings. To write new output into the pages, run {@code mvn test
 * -Dtest=ExamplesTest -Drefresh}.
 */
class ExamplesTest {
  private static final Pattern STEP =
      Pattern.compile(
          "(?s)[Ss]ave\\sthis\\sas\\s`(?<file>[^`]+)`:\\s+```\\w+\n(?<content>.*?)```"
              + "|```console\n(?<console>.*?)```");

  /** Stands in for the launcher, which would build the project in the middle of its tests. */
  private static final String LAUNCHER =
      """
      beth() {
        "$JAVA" -XX:+UseSerialGC -XX:TieredStopAtLevel=1 beth.cli.Main "$@"
      }
      """;

  @TempDir Path folder;
  private final List<Integer> statuses = new ArrayList<>();

  @Test
  void theReadme() throws IOException, InterruptedException {
    Files.createSymbolicLink(folder.resolve("docs"), Path.of("docs").toAbsolutePath());
    follow(Path.of("README.md"), List.of(0, 0, 0, 0, 0, 0));
  }

  @Test
  void theTutorial() throws IOException, InterruptedException {
    follow(Path.of("docs/tutorial.md"), List.of(0, 0, 0, 0, 1, 1, 1, 0, 0, 2, 0));
    assertTrue(Files.readString(folder.resolve("migrations.html")).contains("teams.beth"));
  }

  private void follow(Path path, List<Integer> expected) throws IOException, InterruptedException {
    String page = Files.readString(path);
    StringBuilder fresh = new StringBuilder();
    Matcher step = STEP.matcher(page);
    while (step.find()) {
      if (step.group("file") != null) {
        Path file = folder.resolve(step.group("file"));
        Files.createDirectories(file.getParent());
        Files.writeString(file, step.group("content"));
      } else {
        String block = "```console\n" + session(step.group("console")) + "```";
        step.appendReplacement(fresh, Matcher.quoteReplacement(block));
      }
    }
    step.appendTail(fresh);

    // A refresh may reword an answer, but must not change a verdict that the prose explains.
    assertEquals(expected, statuses, fresh.toString());
    if (Boolean.getBoolean("refresh")) {
      Files.writeString(path, fresh);
    }
    assertEquals(
        Files.readString(path),
        fresh.toString(),
        "if the new output is right: mvn test -Dtest=ExamplesTest -Drefresh");
  }

  /** Absolute, since the commands run in another folder. */
  private static String classPath() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
        .map(entry -> new File(entry).getAbsolutePath())
        .collect(Collectors.joining(File.pathSeparator));
  }

  private String session(String shown) throws IOException, InterruptedException {
    StringBuilder session = new StringBuilder();
    for (String line : shown.lines().filter(each -> each.startsWith("$ ")).toList()) {
      String command = line.replaceFirst("\\$ (\\./)?", "");
      ProcessBuilder shell = new ProcessBuilder("sh", "-c", LAUNCHER + command);
      shell
          .environment()
          .putAll(
              Map.of(
                  "JAVA", Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                  "CLASSPATH", classPath()));
      Run run = Run.awaited(shell.directory(folder.toFile()).start());
      statuses.add(run.status());
      session.append(line).append('\n').append(run.out());
    }
    return session.toString();
  }
}
