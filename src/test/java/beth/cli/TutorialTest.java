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
 * Follows the tutorial in a shell: saves its files, types its commands, and compares their standard
 * output, which holds no timings. To write new output into the page, run {@code mvn test
 * -Dtest=TutorialTest -Drefresh}.
 */
class TutorialTest {
  private static final Path PAGE = Path.of("docs/tutorial.md");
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
  void theCommandsPrintWhatThePageShows() throws IOException, InterruptedException {
    String page = Files.readString(PAGE);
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
    assertEquals(List.of(0, 0, 0, 0, 1, 1, 1, 0, 0, 2, 0, 1), statuses, fresh.toString());
    assertTrue(Files.readString(folder.resolve("migrations.html")).contains("teams.beth"));
    if (Boolean.getBoolean("refresh")) {
      Files.writeString(PAGE, fresh);
    }
    assertEquals(
        Files.readString(PAGE),
        fresh.toString(),
        "if the new output is right: mvn test -Dtest=TutorialTest -Drefresh");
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
      ProcessBuilder shell = new ProcessBuilder("sh", "-c", LAUNCHER + line.substring(2));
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
