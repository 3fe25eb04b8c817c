package beth.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Saves the files that the manual shows, runs its commands, and expects what it prints. */
class DataManualTest {
  private static final Pattern FILE = Pattern.compile("(?s)this as `([^`]+)`:\n\n```\n(.*?)```");
  private static final Pattern COMMAND = Pattern.compile("(?ms)^\\$ ([^\n]*)\n(.*?)(?=^\\$ |^```)");

  @TempDir Path folder;

  @Test
  void twoTablesBecomeDocumentsAndComeBack() throws IOException {
    assertEquals(
        List.of("beth", "cat", "beth", "diff", "diff", "beth", "beth"), follow("docs/data.md"));
  }

  @Test
  void theInterpretationIsAsShown() throws IOException {
    assertEquals(List.of("beth", "beth"), follow("docs/interpretations.md"));
  }

  private List<String> follow(String page) throws IOException {
    String text = Files.readString(Path.of(page));
    for (Matcher file = FILE.matcher(text); file.find(); ) {
      Files.writeString(folder.resolve(file.group(1)), file.group(2));
    }
    List<String> programs = new ArrayList<>();
    for (Matcher command = COMMAND.matcher(text); command.find(); ) {
      List<String> words =
          Pattern.compile("(?:'[^']*'|\\S)+")
              .matcher(command.group(1))
              .results()
              .map(word -> located(word.group()))
              .toList();
      assertEquals(command.group(2), output(words), command.group(1));
      programs.add(words.get(0));
    }
    return programs;
  }

  private String located(String word) {
    Matcher file = Pattern.compile("(\\w+=|)(\\w+\\.\\w+)").matcher(word);
    return file.matches() ? file.group(1) + folder.resolve(file.group(2)) : word.replace("'", "");
  }

  private static String output(List<String> words) throws IOException {
    if (words.get(0).equals("beth")) {
      Run run = Run.of(words.subList(1, words.size()).toArray());
      return run.out() + run.err();
    }
    String first = Files.readString(Path.of(words.get(1)));
    return words.get(0).equals("diff") && first.equals(Files.readString(Path.of(words.get(2))))
        ? ""
        : first;
  }
}
