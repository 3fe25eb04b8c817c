package beth.sql.script;

import beth.sql.SqlDialect;
import beth.syntax.Diagnostic;
import beth.syntax.InputException;
import beth.syntax.Source;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The engine that a script was written for, where its start shows that.
 *
 * @param dump whether a program wrote it, so that its SQL is valid
 * @param place names the engine
 */
record Origin(SqlDialect dialect, boolean dump, Diagnostic place) {
  private record Mark(SqlDialect dialect, boolean dump, String engine, Pattern pattern) {
    Mark(SqlDialect dialect, boolean dump, String engine, String pattern) {
      this(dialect, dump, engine, Pattern.compile(pattern, Pattern.MULTILINE));
    }
  }

  private static final List<Mark> MARKS =
      List.of(
          new Mark(
              SqlDialect.POSTGRES,
              true,
              "PostgreSQL",
              "^-- PostgreSQL database (cluster )?dump *$"),
          new Mark(SqlDialect.MYSQL, true, "MySQL", "^-- (MySQL|MariaDB|phpMyAdmin SQL) [dD]ump"),
          new Mark(SqlDialect.MYSQL, true, "MySQL", "^/\\*M?!\\d{5}"),
          new Mark(SqlDialect.SQLITE, true, "SQLite", "^PRAGMA foreign_keys=OFF; *$"),
          new Mark(SqlDialect.SQLITE, true, "SQLite", "^CREATE TABLE sqlite_sequence\\("),
          new Mark(SqlDialect.SQLITE, false, "SQLite", "(?i)^pragma foreign_keys\\b"),
          new Mark(SqlDialect.MYSQL, false, "MySQL", "(?i)\\)\\s*engine ?= ?(innodb|myisam)\\b"),
          new Mark(SqlDialect.MYSQL, false, "MySQL", "(?i)\\A\\s*#|^delimiter \\S+ *$"),
          new Mark(
              SqlDialect.MYSQL,
              false,
              "MySQL",
              "(?i),\\s*(unique )?(key|index) (?!geo|struct|check|in\\b|not\\b)[\\w`]+ ?\\([a-z_`][\\w`, ]*\\)\\s*[,)]"));

  static Optional<Origin> of(ScriptInput input) {
    Source start = new Source(input.name(), input.ahead());
    for (Mark mark : MARKS) {
      Matcher found = mark.pattern().matcher(start.text());
      if (found.find()) {
        String message = "this is written for " + mark.engine();
        Diagnostic place = start.diagnostic(found.start(), found.end(), message);
        return Optional.of(new Origin(mark.dialect(), mark.dump(), place));
      }
    }
    return Optional.empty();
  }

  boolean suits(SqlDialect other) {
    return dialect == other || (dialect.meansPostgres() && other.meansPostgres());
  }

  /** Says that the dialect follows the script. */
  Diagnostic notice() {
    return saying(", so it is read as with " + option(dialect));
  }

  InputException conflict(SqlDialect other) {
    String asked = other == SqlDialect.PORTABLE ? "PostgreSQL's meaning" : option(other);
    return new InputException(
        saying(", and cannot be read with " + asked + "; use " + option(dialect)));
  }

  private Diagnostic saying(String more) {
    return Diagnostics.reworded(place, place.message() + more);
  }

  private static String option(SqlDialect dialect) {
    return "--dialect " + dialect.name().toLowerCase(Locale.ROOT);
  }
}
