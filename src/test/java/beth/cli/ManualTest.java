package beth.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.cli.Option;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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
  void theFirstCommandPrintsWhatTheReadmeShows() throws IOException {
    assertEquals("./beth synth specs/spec/group.beth\n", block("README.md", "sh"));
    assertEquals(block("README.md", "text"), Run.of("synth", "specs/spec/group.beth").out());
  }

  @Test
  void theReadmesProblemNeedsItsKey() throws IOException {
    String problem = block("README.md", "beth");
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

  @ParameterizedTest
  @ValueSource(strings = {"README.md", "docs/commands.md", "docs/limits.md"})
  void linksLeadSomewhere(String page) throws IOException {
    List<String> links = matches(page, "]\\(([^)#:]+)[)#]");
    assertFalse(links.isEmpty());
    for (String link : links) {
      assertTrue(Files.exists(Path.of(page).resolveSibling(link)), link);
    }
  }
}
