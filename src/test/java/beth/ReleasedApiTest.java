package beth;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What callers of a release rely on. Lines are added to the list, and never changed. */
class ReleasedApiTest {
  private static final Path RELEASED = Path.of("src/test/resources/released-api.txt");

  /** A class's heading holds all its cases, so that a new case shows as a change. */
  private static List<String> signatures(Class<?> type) {
    Object[] cases = type.isEnum() ? type.getEnumConstants() : type.getPermittedSubclasses();
    List<String> lines = new ArrayList<>();
    lines.add(
        type.toGenericString().replace("sealed ", "")
            + (cases == null ? "" : " " + Arrays.toString(cases)));
    if (type.getSuperclass() != null && type.getSuperclass() != Object.class) {
      lines.add("extends " + type.getSuperclass().getName());
    }
    Stream.of(type.getMethods())
        .filter(method -> method.getDeclaringClass().getPackageName().equals("beth"))
        .map(Method::toGenericString)
        .forEach(lines::add);
    return lines.stream().map(line -> type.getName() + ": " + line).toList();
  }

  @Test
  void everyReleasedSignatureIsStillThere() throws IOException, ClassNotFoundException {
    List<String> released = Files.readAllLines(RELEASED);
    assertFalse(released.isEmpty());
    List<String> lost = new ArrayList<>();
    for (String line : released) {
      if (!signatures(Class.forName(line.substring(0, line.indexOf(':')))).contains(line)) {
        lost.add(line);
      }
    }
    assertEquals(List.of(), lost);
  }
}
