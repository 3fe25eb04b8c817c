package beth.sql;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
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

  private static LikePattern parsed(String text) {
    return LikePattern.parse(text, "!").orElseThrow();
  }

  private static List<String> matches(String pattern) {
    String regex = pattern.replaceAll("(?<!!)%", ".*").replaceAll("(?<!!)_", ".").replace("!", "");
    return words("ab%_", 4).stream().filter(Pattern.compile(regex).asMatchPredicate()).toList();
  }

  @Test
  void whatIsShownOfTwoPatternsHoldsOfTheirStrings() {
    Map<LikePattern, Set<String>> matched = new HashMap<>();
    for (String word : words("ab%_PU", 3)) {
      String text = word.replace("P", "!%").replace("U", "!_");
      matched.put(parsed(text), Set.copyOf(matches(text)));
    }
    matched.forEach(
        (one, ours) -> {
          assertTrue(one.covers(one), one::text);
          matched.forEach(
              (other, theirs) -> {
                assertTrue(!one.covers(other) || ours.containsAll(theirs), one + " " + other);
                assertTrue(
                    !one.excludes(other) || Collections.disjoint(ours, theirs), one + " " + other);
              });
        });
  }

  @Test
  void anEscapeThatEnginesReadDifferentlyIsDeclined() {
    assertTrue(LikePattern.parse("a!", "!").isEmpty());
    assertTrue(LikePattern.parse("!a", "!").isEmpty());
    assertTrue(LikePattern.parse("a%%", "%").isEmpty());
    assertTrue(parsed("!!%").covers(parsed("!!a")));
  }
}
