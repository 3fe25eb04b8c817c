package beth.undo;

import beth.sql.Identifier;
import beth.sql.SqlDialect;
import beth.sql.print.SqlPrinter;
import beth.sql.read.Fragment;
import beth.sql.read.SqlNames;
import beth.sql.read.SqlToken;
import beth.sql.read.SqlTokens;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Names as SQL text, in one spelling for all that PostgreSQL takes for the same. */
final class PgNames {
  private static final int MOST_BYTES = 63;

  private PgNames() {}

  static SqlTokens tokens(String sql) {
    return SqlTokens.of(Fragment.of("the undo script", sql), SqlDialect.POSTGRES);
  }

  static String of(Identifier name) {
    return spelled(clipped(SqlNames.key(SqlDialect.POSTGRES, name), MOST_BYTES));
  }

  /** Without the schema, if that is the default one. */
  static String of(List<Identifier> path) {
    return String.join(".", path.stream().map(PgNames::of).toList()).replaceFirst("^public\\.", "");
  }

  private static String spelled(String text) {
    boolean plain = text.matches("[a-z_][a-z0-9_]*");
    return SqlPrinter.name(new Identifier(text, !plain), SqlDialect.POSTGRES);
  }

  static List<Identifier> path(String name) {
    return tokens(name).path();
  }

  static Identifier last(String name) {
    List<Identifier> path = path(name);
    return path.get(path.size() - 1);
  }

  /** A name without its schema. */
  static String bare(String name) {
    return of(last(name));
  }

  /** A bare name in the schema of another. */
  static String beside(String other, String bare) {
    return other.substring(0, other.length() - bare(other).length()) + bare;
  }

  /** The name that PostgreSQL makes up for a constraint, an index or a sequence. */
  static String madeUp(String table, List<String> columns, String label, Predicate<String> taken) {
    for (int pass = 0; ; pass++) {
      String end = "_" + label + (pass == 0 ? "" : pass);
      String first = last(table).text();
      String second = String.join("_", columns.stream().map(c -> last(c).text()).toList());
      int room = MOST_BYTES - end.length() - (second.isEmpty() ? 0 : 1);
      while (bytes(first) + bytes(second) > room) {
        if (bytes(first) > bytes(second)) {
          first = clipped(first, bytes(first) - 1);
        } else {
          second = clipped(second, bytes(second) - 1);
        }
      }
      String name = spelled(first + (second.isEmpty() ? "" : "_" + second) + end);
      if (!taken.test(name)) {
        return name;
      }
    }
  }

  /** The keywords, symbols and names in a text, whatever they refer to. */
  static Set<String> in(String sql) {
    Set<String> names = new HashSet<>();
    for (SqlTokens tokens = tokens(sql); !tokens.atEnd(); ) {
      SqlToken token = tokens.next();
      names.add(token.keyword());
      if (token.isName()) {
        names.add(of(token.name()));
      }
    }
    return names;
  }

  static String string(String text) {
    return "'" + text.replace("'", "''") + "'";
  }

  private static int bytes(String text) {
    return text.getBytes(StandardCharsets.UTF_8).length;
  }

  private static String clipped(String text, int most) {
    String start = text;
    while (bytes(start) > most) {
      start = start.substring(0, start.offsetByCodePoints(start.length(), -1));
    }
    return start;
  }
}
