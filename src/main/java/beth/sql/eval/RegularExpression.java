package beth.sql.eval;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.IntStream;

/** The regular expressions that match the same printable ASCII in PostgreSQL as in Java. */
public final class RegularExpression {
  private static final int LONGEST = 200;
  private static final String ESCAPE = "\\\\[dsw\\p{Punct}]";
  private static final String ATOM =
      ESCAPE + "|\\[\\^?(?:" + ESCAPE + "|[^\\[\\]\\\\&])+]|[^\\\\\\[\\](){}*+?|^$]";
  private static final String COUNT = "[*+?]|\\{(\\d\\d?)(?:,(?:\\d\\d?)?)?}";
  private static final Pattern PART =
      Pattern.compile("(" + ATOM + "|\\))(" + COUNT + ")?|\\(\\?:|[(|^$]");
  private static final Pattern NAMED =
      Pattern.compile("((?<!\\\\)\\[[^\\[\\]]*)\\[:(alpha|digit|alnum):]");
  private static final String PLAINEST = "a1A.@-_ +";

  private RegularExpression() {}

  /** Nothing if the engines might disagree on it. */
  static Optional<Pattern> of(String text, boolean ignoreCase) {
    String java = text;
    for (Matcher named = NAMED.matcher(java); named.find(); named.reset(java)) {
      java =
          named.replaceFirst(
              "$1"
                  + (named.group(2).equals("digit") ? "" : "a-zA-Z")
                  + (named.group(2).equals("alpha") ? "" : "0-9"));
    }
    try {
      return text.length() <= LONGEST
              && !java.contains("[:")
              && PART.matcher(java).replaceAll("").isEmpty()
          ? Optional.of(Pattern.compile(java, ignoreCase ? Pattern.CASE_INSENSITIVE : 0))
          : Optional.empty();
    } catch (PatternSyntaxException invalid) {
      return Optional.empty();
    }
  }

  /** A short string that is likely to match: each part as rarely as may be, and first choices. */
  public static Optional<String> instance(String text) {
    return of(text, false)
        .filter(unused -> text.matches(".*[\\[\\\\^$+*].*"))
        .map(pattern -> instance(PART.matcher(pattern.pattern())));
  }

  /** Reads up to the end of the current group. */
  private static String instance(Matcher parts) {
    StringBuilder text = new StringBuilder();
    boolean firstChoice = true;
    while (parts.find()) {
      String part = parts.group();
      if (part.startsWith(")")) {
        return text.substring(0, Math.min(text.length(), LONGEST)).repeat(times(parts));
      }
      firstChoice &= !part.equals("|");
      String piece =
          part.startsWith("(")
              ? instance(parts)
              : parts.group(1) == null ? "" : character(parts.group(1)).repeat(times(parts));
      text.append(firstChoice ? piece : "");
    }
    return text.toString();
  }

  private static int times(Matcher part) {
    return part.group(3) != null
        ? Integer.parseInt(part.group(3))
        : part.group(2) == null || part.group(2).equals("+") ? 1 : 0;
  }

  private static String character(String atom) {
    Pattern pattern = Pattern.compile(atom);
    return IntStream.concat(PLAINEST.chars(), IntStream.range(' ', 127))
        .mapToObj(Character::toString)
        .filter(c -> pattern.matcher(c).matches())
        .findFirst()
        .orElse("");
  }
}
