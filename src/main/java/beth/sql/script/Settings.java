package beth.sql.script;

import beth.sql.UnsupportedSql;
import beth.sql.read.Fragment;
import beth.syntax.Diagnostic;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a script has set, or done, that keeps later statements from being read as they stand. */
final class Settings {
  /** A setting, the values of it that Beth does not follow, and the text that they bear on. */
  private record Mode(Pattern unusual, Pattern affected, Pattern name) {
    Mode(String name, String unusual, String affected) {
      this(
          Pattern.compile("(?is)(" + unusual + ").*"),
          Pattern.compile("(?is)" + affected),
          Pattern.compile("(?is)(?<!\\w)(?:" + name + ")\\s*(?:=|\\(|to\\b)\\s*['\"]?(.*)"));
    }
  }

  private static final String ON = "on|true|yes|1";
  private static final Mode ESCAPES = new Mode("standard_conforming_strings", "off|false", "\\\\");
  private static final List<Mode> MODES =
      List.of(
          ESCAPES,
          new Mode("sql_mode", "[\\w,]*(ansi|no_backslash|pipes_as|oracle|high_not|mssql)", "."),
          new Mode("(default_)?storage_engine", "(?!innodb|default|@)", "references"),
          new Mode("div_precision_increment", "(?!4|default)", "/|avg"),
          new Mode("transform_null_equals", ON, "=\\s*null|null\\s*="),
          new Mode("case_sensitive_like", ON, "like"),
          new Mode("ignore_check_constraints", ON, "check"),
          new Mode("default_collation", "(?!default)\\w", "."),
          new Mode("integer_division", ON, "/"),
          new Mode("default_(null_)?order", "(?!default)", "order"));
  private static final Mode FOREIGN_KEYS = new Mode("foreign_keys", ON, "");

  private final Map<Mode, Fragment> unusual = new LinkedHashMap<>();
  private Optional<Diagnostic> lost = Optional.empty();
  private boolean foreignKeys;

  Settings copy() {
    Settings copy = new Settings();
    copy.unusual.putAll(unusual);
    copy.lost = lost;
    copy.foreignKeys = foreignKeys;
    return copy;
  }

  /** Follows a SET, a RESET or a PRAGMA. */
  void follow(Fragment statement) {
    for (Mode mode : MODES) {
      isUnusual(mode, statement)
          .ifPresent(is -> unusual.compute(mode, (m, old) -> is ? statement : null));
    }
    foreignKeys = isUnusual(FOREIGN_KEYS, statement).orElse(foreignKeys);
  }

  private static Optional<Boolean> isUnusual(Mode mode, Fragment statement) {
    String text = statement.text().replaceFirst("(?is)^reset\\s+(\\w+)", "$1 = default");
    Matcher named = mode.name().matcher(text);
    return named.find()
        ? Optional.of(mode.unusual().matcher(named.group(named.groupCount())).matches())
        : Optional.empty();
  }

  /** Notes a statement after which it is not known what is declared. */
  void loseTrack(Fragment statement) {
    String reason = "what is declared after this statement is not known";
    lost = lost.or(() -> Optional.of(Diagnostics.at(statement, reason)));
  }

  /** The settings of a dump are for the session that restores it. */
  void forgetModes() {
    unusual.clear();
  }

  /** Whether PostgreSQL takes a backslash in an ordinary string for an escape. */
  boolean escapes() {
    return unusual.containsKey(ESCAPES);
  }

  /** Whether SQLite has been told to check foreign keys. */
  boolean checksForeignKeys() {
    return foreignKeys;
  }

  /** Why a statement cannot be believed, if it cannot. */
  Optional<RuntimeException> doubt(Fragment statement) {
    int undecoded = statement.text().indexOf(ScriptInput.UNDECODED);
    if (undecoded >= 0) {
      String cause = "a byte here is not valid in the file's encoding; save the file as UTF-8";
      return Optional.of(statement.error(undecoded, undecoded + 1, cause));
    } else if (lost.isPresent()) {
      return Optional.of(new UnsupportedSql(lost.get()));
    }
    return unusual.entrySet().stream()
        .filter(set -> set.getKey().affected().matcher(statement.text()).find())
        .findFirst()
        .map(set -> Diagnostics.unsupported(set.getValue(), "SQL under this setting"));
  }
}
