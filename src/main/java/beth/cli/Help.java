package beth.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.cli.Option;

/** The text of {@code --help}. */
final class Help {
  private static final int COLUMNS = 100;

  private Help() {}

  static String overview(List<Command> commands) {
    Map<String, String> rows = new LinkedHashMap<>();
    commands.forEach(command -> rows.put(command.name(), command.summary()));
    return """
        Beth finds the program that a specification over nested collections determines,
        or two instances that show there is none.

        Usage: beth COMMAND [OPTION]... [OPERAND]...
               beth --version

        Commands:
        """
        + table(rows)
        + "\nRun 'beth COMMAND --help' for the options of a command.\n";
  }

  static String usage(Command command) {
    return ("Usage: beth " + command.name() + " [OPTION]... " + command.operands()).strip();
  }

  static String of(Command command) {
    Map<String, String> rows = new LinkedHashMap<>();
    for (Option option : command.options().getOptions()) {
      String value = option.hasArg() ? " " + option.getArgName() : "";
      rows.put("--" + option.getLongOpt() + value, option.getDescription());
    }
    rows.put("--help", "print this help");
    String details = command.details().isBlank() ? "" : "\n" + command.details().strip() + "\n";
    return usage(command) + "\n\n" + command.summary() + "\n\nOptions:\n" + table(rows) + details;
  }

  private static String table(Map<String, String> rows) {
    int margin = rows.keySet().stream().mapToInt(String::length).max().orElse(0) + 3;
    StringBuilder out = new StringBuilder();
    rows.forEach(
        (term, description) -> {
          StringBuilder line = new StringBuilder(("%-" + margin + "s").formatted("  " + term));
          for (String word : description.split(" ", -1)) {
            if (line.length() > margin && line.length() + 1 + word.length() > COLUMNS) {
              out.append(line).append('\n');
              line = new StringBuilder(" ".repeat(margin));
            }
            line.append(' ').append(word);
          }
          out.append(line).append('\n');
        });
    return out.toString();
  }
}
