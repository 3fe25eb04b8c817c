package beth.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InterpolateCommandTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          0 ; x in A and A subset S ; S = {}     ;            ; "certified":true
          0 ; x in S                ; S subset B ; x in B     ; "expression":"S","certified":true
          1 ; x in A                ; S subset B ; x in B     ; "counterexample":{"A":[
          2 ; x in A                ; S subset B ; x != 1     ; GOAL:1:1: expected a goal
          2 ; x in T                ; true       ;            ; LEFT:1:6:
          """)
  void answers(
      int status,
      String left,
      String right,
      @Nullable String goal,
      String expected,
      @TempDir Path folder)
      throws IOException {
    Path file = Files.writeString(folder.resolve("a.beth"), "var A, S, B : {Int}  var x : Int");
    Run run =
        Run.of(
            Stream.of("interpolate", "--json", file, left, right, goal)
                .filter(Objects::nonNull)
                .toArray());
    assertEquals(status, run.status(), run.err());
    assertTrue((run.out() + run.err()).contains(expected), run.toString());
  }
}
