package beth.undo;

import beth.sql.read.Fragment;
import java.util.List;

/** Statements that set the session's time zone to UTC, the only one that Beth models. */
final class TimeZones {
  static final String UTC = "set local time zone 'UTC';\n";
  private static final String SETTING =
      "(?i)set\\s+(local\\s+|session\\s+)?(time\\s+zone|timezone\\s*(=|to))\\s*(['\"]?)utc\\4";

  private TimeZones() {}

  static boolean isSet(List<Fragment> statements) {
    return statements.stream().anyMatch(statement -> statement.text().matches(SETTING));
  }

  /** Whether the setting is in force for every statement that may convert a value. */
  static boolean isUtc(List<Fragment> statements) {
    boolean session = false;
    boolean local = false;
    for (Fragment statement : statements) {
      String text = statement.text();
      if (text.matches(SETTING)) {
        local = true;
        session |= !text.matches("(?is)set\\s+local.*");
      } else if (text.matches("(?is)(commit|end|rollback|abort)\\b.*")) {
        local = false;
        session &= text.matches("(?is)(commit|end).*");
      } else if (!session && !local && !text.matches("(?is)(begin|start|set|lock)\\b.*")) {
        return false;
      }
    }
    return true;
  }
}
