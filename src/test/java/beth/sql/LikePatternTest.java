package beth.sql;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LikePatternTest {
  private static List<String> words(String letters, int longest) {
    return longest == 0
        ? List.of("")
        : Stream.concat(
                Stream.of(""),
                words(letters, longest - 1).stream()
                    .flatMap(word -> letters.chars().mapToObj(c -> word + (char) c)))
            .toList();
  }

  private static List<String> matches(String pattern) {
    return words("abc", 4).stream()
        .filter(Pattern.compile(pattern.replace("%", ".*").replace('_', '.')).asMatchPredicate())
        .toList();
  }

  @Test
  void aPatternMatchesAllThatOneWhichItCoversDoes() {
    List<String> patterns = words("ab%_", 3);
    for (String wide : patterns) {
      List<String> matched = matches(wide);
      assertTrue(new LikePattern(wide).covers(new LikePattern(wide)), wide);
      patterns.stream()
          .filter(narrow -> new LikePattern(wide).covers(new LikePattern(narrow)))
          .forEach(narrow -> assertTrue(matched.containsAll(matches(narrow)), wide + " " + narrow));
    }
  }
}
