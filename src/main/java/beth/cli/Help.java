package beth.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.cli.Option;

/** The text of {@code --help}. */
final class Help {
  private static final int COLUMNS = 100;

  private Help() {}

  static String overview(List<Command> commands, Palette colours) {
    int width = commands.stream().mapToInt(command -> command.name().length()).max().orElse(0);
    StringBuilder groups = new StringBuilder();
    for (Command.Group group : Command.Group.values()) {
      Map<String, String> rows = new LinkedHashMap<>();
      commands.stream()
          .filter(command -> command.group() == group)
          .forEach(c -> rows.put(("%-" + width + "s").formatted(c.name()), c.summary()));
      if (!rows.isEmpty()) {
        groups.append('\n').append(colours.bold(group.title())).append('\n').append(table(rows));
      }
    }
    return """
    Beth rewrites SQL queries over views, inverts transformations of data, and finds the program
    that a specification determines. It proves its answer, or shows an example that rules one out.

    Usage: beth COMMAND [OPTION]... [OPERAND]...
           beth --version
    """
        + groups
        + "\nRun 'beth COMMAND --help' for the options of a command.\n";
  }

  static String usage(Command command) {
    return ("Usage: beth " + command.name() + " [OPTION]... " + command.operands()).strip();
  }

  static String of(Command command, Palette colours) {
    Map<String, String> rows = new LinkedHashMap<>();
    for (Option option : command.options().getOptions()) {
      String value = option.hasArg() ? " " + option.getArgName() : "";
      rows.put("--" + option.getLongOpt() + value, option.getDescription());
    }
    rows.put("--help", "print this help");
    String details = command.details().isBlank() ? "" : "\n" + command.details().strip() + "\n";
    return colours.bold(usage(command))
        + "\n\n"
        + command.summary()
        + "\n\n"
        + colours.bold("Options:")
        + "\n"
        + table(rows)
        + details;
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
