package beth.sql.rewrite.plan;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** A name as declared. Names match whatever their case, and are printed as they were declared. */
public record Identifier(String text, boolean quoted) {
  /** The words that SQLite, DuckDB or PostgreSQL does not take as a bare name. */
  private static final Set<String> RESERVED =
      Set.of(
          """
          add all alter analyse analyze and anti any array as asc asof asymmetric at authorization
          autoincrement between binary both by case cast check collate collation column columns
          commit concurrently constraint create cross current_catalog current_date current_role
          current_schema current_time current_timestamp current_user default deferrable delete desc
          describe distinct do drop else end escape except exists false fetch for foreign freeze
          from full generated glob grant group having ilike in index initially inner insert
          intersect into is isnull join lambda lateral leading left like limit localtime
          localtimestamp natural not nothing notnull null offset on only or order outer overlaps
          pivot placing positional primary qualify raise references returning right select semi
          session_user set show similar some summarize symmetric table tablesample then to trailing
          transaction true try_cast union unique unpack unpivot update user using values variadic
          verbose when where window with"""
              .split("\\s+"));

  /** What two spellings of one name have in common. */
  public String key() {
    return text.toLowerCase(Locale.ROOT);
  }

  public boolean matches(Identifier other) {
    return key().equals(other.key());
  }

  /** The name as SQL text. PostgreSQL folds a bare name to lower case, so quoting must too. */
  public String sql() {
    if (!quoted && !RESERVED.contains(key())) {
      return text;
    }
    return '"' + (quoted ? text : key()).replace("\"", "\"\"") + '"';
  }

  /** The names of columns as SQL text, in parentheses. */
  public static String list(List<Attribute> columns) {
    return columns.stream().map(c -> c.name().sql()).collect(Collectors.joining(", ", "(", ")"));
  }
}
