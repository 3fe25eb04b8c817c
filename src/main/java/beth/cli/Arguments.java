package beth.cli;

import beth.syntax.Source;
import beth.syntax.Spelling;
import beth.syntax.UsageException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.MissingArgumentException;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;
import org.apache.commons.cli.UnrecognizedOptionException;

/** The options and operands given to a command. Reading a bad one throws {@link UsageException}. */
public final class Arguments {
  private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(30);
  private static final double LONGEST_SECONDS = 1e9;

  private final CommandLine line;

  private Arguments(CommandLine line) {
    this.line = line;
  }

  /** An option with no value. */
  static Option flag(String name, String description) {
    return Option.builder().longOpt(name).desc(description).get();
  }

  /** An option with one value. It may be given several times. */
  public static Option option(String name, String value, String description) {
    return Option.builder().longOpt(name).hasArg().argName(value).desc(description).get();
  }

  /** The option that {@link #timeout} reads. */
  static Option timeoutOption() {
    return option("timeout", "SECONDS", "the time limit for each task (default 30)");
  }

  static Arguments parse(Options options, List<String> words) {
    DefaultParser parser =
        DefaultParser.builder()
            .setAllowPartialMatching(false)
            .setStripLeadingAndTrailingQuotes(false)
            .get();
    try {
      return new Arguments(parser.parse(options, words.toArray(new String[0])));
    } catch (UnrecognizedOptionException e) {
      List<String> known = new ArrayList<>();
      options.getOptions().forEach(option -> known.add("--" + option.getLongOpt()));
      String given = e.getOption().split("=", 2)[0];
      throw new UsageException(
          known.contains(given)
              ? given + " takes no value"
              : "unknown option '" + given + "'" + Spelling.suggestion(given, known));
    } catch (MissingArgumentException e) {
      throw new UsageException("--" + e.getOption().getLongOpt() + " needs a value");
    } catch (ParseException e) {
      throw new UsageException(String.valueOf(e.getMessage()));
    }
  }

  boolean has(String option) {
    return line.hasOption(option);
  }

  /** Every value of an option, in order. */
  public List<String> values(String option) {
    String[] values = line.getOptionValues(option);
    return values == null ? List.of() : List.of(values);
  }

  /** The last value of an option. */
  public Optional<String> value(String option) {
    List<String> values = values(option);
    return values.isEmpty() ? Optional.empty() : Optional.of(values.get(values.size() - 1));
  }

  /** A whole number of at least 1. */
  public int count(String option, int fallback) {
    String text = value(option).orElse(Integer.toString(fallback));
    if (!text.matches("0*[1-9][0-9]{0,8}")) {
      throw bad(option, "a whole number of at least 1", text);
    }
    return Integer.parseInt(text);
  }

  /** A positive number of seconds, with a fraction if need be. */
  public Duration seconds(String option, Duration fallback) {
    String text = value(option).orElse(null);
    if (text == null) {
      return fallback;
    }
    double seconds;
    try {
      seconds = new BigDecimal(text).doubleValue();
    } catch (NumberFormatException e) {
      seconds = 0;
    }
    if (seconds <= 0) {
      throw bad(option, "a positive number of seconds", text);
    }
    return Duration.ofNanos(Math.round(Math.min(seconds, LONGEST_SECONDS) * 1e9));
  }

  /** The constant that the option names in lower case. */
  <E extends Enum<E>> E choice(String option, E fallback) {
    String text = value(option).orElse(fallback.name());
    List<String> words = new ArrayList<>();
    for (E constant : fallback.getDeclaringClass().getEnumConstants()) {
      if (constant.name().equalsIgnoreCase(text)) {
        return constant;
      }
      words.add(constant.name().toLowerCase(Locale.ROOT));
    }
    String last = words.remove(words.size() - 1);
    throw bad(option, String.join(", ", words) + " or " + last, text);
  }

  Duration timeout() {
    return seconds("timeout", DEFAULT_TIMEOUT);
  }

  /** The operands, however many there are. */
  public List<String> operands() {
    return line.getArgList();
  }

  /** Exactly one operand for each of these names, which are those of the usage line. */
  public List<String> exactly(String... names) {
    List<String> operands = operands();
    if (operands.size() < names.length) {
      throw new UsageException(names[operands.size()] + " is missing");
    } else if (operands.size() > names.length) {
      throw new UsageException("unexpected operand '" + operands.get(names.length) + "'");
    }
    return operands;
  }

  /** A path from the command line. */
  public static Path path(String text) {
    return Source.path(text);
  }

  private static UsageException bad(String option, String wanted, String given) {
    return new UsageException("--" + option + " takes " + wanted + ", not '" + given + "'");
  }
}
