package beth.cli;

import beth.answer.Answer;
import java.util.Map;
import java.util.regex.Pattern;

/** How text is coloured on a stream. Colour only repeats what the words say. */
public enum Palette {
  PLAIN,
  ANSI;

  private static final String BOLD = "1";
  private static final String RED = "1;31";
  private static final String GREEN = "1;32";
  private static final String YELLOW = "1;33";
  private static final String MAGENTA = "1;35";
  private static final String WARNING = "warning:";
  private static final Pattern CARETS = Pattern.compile("(?m)(?<= )\\^+$");

  /** Colour on a terminal, unless {@code NO_COLOR} has a value. */
  static Palette of(boolean terminal, Map<String, String> environment) {
    return terminal && environment.getOrDefault("NO_COLOR", "").isEmpty() ? ANSI : PLAIN;
  }

  String bold(String text) {
    return paint(BOLD, text);
  }

  String verdict(Answer.Outcome outcome) {
    String colour =
        switch (outcome) {
          case SYNTHESIZED, EQUIVALENT -> GREEN;
          case REFUTED, DIFFERENT -> MAGENTA;
          case UNKNOWN -> YELLOW;
          case ERROR, BUG -> RED;
        };
    return paint(colour, outcome.word());
  }

  /** A diagnostic, with its first line and the marks under its source in colour. */
  String note(String text, boolean error) {
    boolean warning = text.startsWith(WARNING);
    int end = warning ? WARNING.length() : (text + "\n").indexOf('\n');
    String colour = warning ? YELLOW : RED;
    return !warning && !error
        ? text
        : paint(colour, text.substring(0, end))
            + CARETS.matcher(text.substring(end)).replaceAll(marks -> paint(colour, marks.group()));
  }

  private String paint(String colour, String text) {
    return this == PLAIN ? text : "\033[" + colour + "m" + text + "\033[0m";
  }
}
