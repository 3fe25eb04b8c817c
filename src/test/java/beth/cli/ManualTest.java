package beth.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.cli.Option;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The README and the reference pages say what the product does. */
class ManualTest {
  @TempDir Path folder;

  private static List<String> matches(String page, String pattern) throws IOException {
    String text = Files.readString(Path.of(page));
    return Pattern.compile(pattern).matcher(text).results().map(found -> found.group(1)).toList();
  }

  private static String block(String page, String language) throws IOException {
    return matches(page, "(?s)```" + language + "\n(.*?)```").get(0);
  }

  private Run synth(String problem) throws IOException {
    return Run.of("synth", Files.writeString(folder.resolve("orders.beth"), problem));
  }

  @Test
  void everyIdiomIsReadAndMeetsTheOthers() throws IOException {
    List<String> idioms = matches("docs/idioms.md", "(?m)\\| `(.*)` \\|$");
    assertTrue(idioms.size() > 10);
    String statements = String.join("\n", idioms).replace("\\|", "|");
    Run run = synth(block("docs/idioms.md", "beth") + statements + "\nrewrite Idle using All");
    assertEquals(0, run.status(), run.err());
    assertEquals("", run.err());
  }

  @Test
  void theReadmesProblemNeedsItsKey() throws IOException {
    String problem = Files.readString(Path.of("docs/examples/posts.beth"));
    assertTrue(synth(problem).out().contains("domain:"));
    Run keyless = synth(problem.replace("key Posts(id)", ""));
    assertEquals(1, keyless.status());
    assertTrue(keyless.out().contains("key Posts(id)"), keyless.out());
  }

  @Test
  void theLanguagesExampleAndItsErrorAreReal() throws IOException {
    String problem = block("docs/language.md", "beth");
    assertEquals(0, synth(problem).status());
    String error = synth(problem.replace("Orders, o.total", "Orders, o.totl")).err();
    assertTrue(error.endsWith(block("docs/language.md", "text")), error);
  }

  @Test
  void everyCommandIsListedAndEveryOptionOfTheProver() throws IOException {
    String page = Files.readString(Path.of("docs/commands.md"));
    for (Command command : Main.commands()) {
      assertTrue(page.contains("`" + command.name() + "`"), command.name());
    }
    for (Command command :
        List.of(
            new SynthCommand(), new CompareCommand(), new CheckCommand(), new SequentCommand())) {
      for (Option option : command.options().getOptions()) {
        assertTrue(page.contains("`--" + option.getLongOpt()), option.getLongOpt());
      }
    }
  }

  static Stream<String> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Path.of("docs"))) {
      List<String> pages = docs.map(Path::toString).filter(name -> name.endsWith(".md")).toList();
      return Stream.concat(Stream.of("README.md"), pages.stream());
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void linksLeadSomewhere(String page) throws IOException {
    List<String> links = matches(page, "]\\(([^): ]+)\\)");
    assertFalse(links.isEmpty());
    for (String link : links) {
      String[] parts = link.split("#", -1);
      Path target = parts[0].isEmpty() ? Path.of(page) : Path.of(page).resolveSibling(parts[0]);
      assertTrue(Files.exists(target), link);
      if (parts.length > 1) {
        assertTrue(
            matches(target.toString(), "(?m)^#+ (.*)").stream()
                .map(heading -> heading.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", ""))
                .anyMatch(heading -> heading.replace(' ', '-').equals(parts[1])),
            link);
      }
    }
  }
}
