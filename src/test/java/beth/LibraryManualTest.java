package beth;

import static com.tngtech.archunit.core.domain.JavaModifier.PUBLIC;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.tngtech.archunit.core.domain.JavaClass;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The library is what its Javadoc and its page say. */
class LibraryManualTest {
  @TempDir Path folder;

  private static List<String> matches(String text, String pattern) {
    return Pattern.compile(pattern).matcher(text).results().map(found -> found.group(1)).toList();
  }

  /** Compiles and runs a program in a plain JVM. Its comments give the lines that it prints. */
  private void assertPrintsItsComments(String program) throws IOException, InterruptedException {
    Path source = Files.writeString(folder.resolve("Example.java"), program);
    String classPath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .map(entry -> new File(entry).getAbsolutePath())
            .collect(Collectors.joining(File.pathSeparator));
    Process process =
        new ProcessBuilder(
                String.join(File.separator, System.getProperty("java.home"), "bin", "java"),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classPath,
                source.toString())
            .directory(folder.toFile())
            .redirectError(folder.resolve("errors").toFile())
            .start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertEquals(0, process.waitFor(), Files.readString(folder.resolve("errors")));
    assertFalse(printed.isEmpty());
    assertEquals(matches(program, "; // (.*)"), printed.lines().toList());
  }

  @Test
  void theJavadocExampleRuns() throws IOException, InterruptedException {
    String javadoc = Files.readString(Path.of("src/main/java/beth/package-info.java"));
    String example = matches(javadoc, "(?s)<pre>\\{@code\n(.*?)}</pre>").get(0);
    assertPrintsItsComments(example.replaceAll("(?m)^ \\* ?", ""));
  }

  @Test
  void theExamplesOfThePageRun() throws IOException, InterruptedException {
    List<String> blocks =
        matches(Files.readString(Path.of("docs/api.md")), "(?s)```java\n(.*?)```");
    assertPrintsItsComments(
        """
        import beth.*;
        import java.nio.file.*;
        import java.time.*;
        import java.util.*;
        class Example {
          static Duration limit = Duration.ofSeconds(60);
          public static void main(String[] arguments) throws Exception {{%s}}
        }
        """
            .formatted(String.join("} {", blocks)));
  }

  @Test
  void thePublicClassesAreThePromisedOnesAndExposeNothingInternal() {
    Set<String> names = new TreeSet<>();
    for (JavaClass found : ArchitectureTest.PRODUCT.getPackage("beth").getClasses()) {
      if (found.getModifiers().contains(PUBLIC) && !found.isArray()) {
        Class<?> type = found.reflect();
        names.add(type.getNestHost().getSimpleName());
        List<String> signatures = new ArrayList<>(List.of(type.getGenericSuperclass() + ""));
        Arrays.stream(type.getMethods()).forEach(m -> signatures.add(m.toGenericString()));
        Arrays.stream(type.getFields()).forEach(f -> signatures.add(f.toGenericString()));
        signatures.forEach(s -> assertFalse(s.matches(".*\\bbeth\\.[a-z].*"), s));
        assertEquals(
            type == DataFiles.class ? 1 : 0, type.getConstructors().length, type.getName());
      }
    }
    assertEquals(
        Set.of(
            "DataFiles",
            "Migrations",
            "Undoing",
            "Rewriting",
            "SqlComparison",
            "SqlReader",
            "SqlTask",
            "Expression",
            "Interpolation",
            "Problem",
            "ProblemException",
            "Result",
            "Task"),
        names);
  }
}
