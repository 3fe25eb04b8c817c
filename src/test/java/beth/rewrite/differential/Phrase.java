package beth.rewrite.differential;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The text of an expression that can stand as any operand, and what it is made of.
 *
 * @param alias of the table, if this is one of its columns; else null
 */
record Phrase(String sql, Domain domain, String alias, List<Phrase> parts) {
  static Phrase column(String alias, String name, Domain domain) {
    return new Phrase(alias + "." + name, domain, alias, List.of());
  }

  /** Fills each {@code %s} of a format with a part. */
  static Phrase of(Domain domain, String format, Phrase... parts) {
    return new Phrase(format.formatted((Object[]) parts), domain, null, Arrays.asList(parts));
  }

  static Phrase test(String format, Phrase... parts) {
    return of(Domain.BOOLEAN, "(" + format + ")", parts);
  }

  /** The columns that it reads. */
  List<Phrase> columns() {
    return alias != null ? List.of(this) : columns(parts);
  }

  static List<Phrase> columns(List<Phrase> phrases) {
    return new ArrayList<>(phrases.stream().flatMap(p -> p.columns().stream()).distinct().toList());
  }

  /** A column's own name. */
  String name() {
    return sql.substring(sql.indexOf('.') + 1);
  }

  /** The text without the parentheses that a clause does not need. */
  String bare() {
    return sql.startsWith("(") && !sql.startsWith("(select")
        ? sql.substring(1, sql.length() - 1)
        : sql;
  }

  @Override
  public String toString() {
    return sql;
  }
}
