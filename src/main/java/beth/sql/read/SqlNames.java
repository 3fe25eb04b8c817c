package beth.sql.read;

import beth.sql.Identifier;
import beth.sql.SqlDialect;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Which spellings refer to a declared name. */
public final class SqlNames {
  private SqlNames() {}

  /** Lower case for ASCII letters alone, as the engines fold names. */
  static String lower(String text) {
    char[] letters = text.toCharArray();
    for (int i = 0; i < letters.length; i++) {
      letters[i] = letters[i] >= 'A' && letters[i] <= 'Z' ? (char) (letters[i] + 32) : letters[i];
    }
    return new String(letters);
  }

  /** A text that two names share if the dialect's engine takes them for the same. */
  public static String key(SqlDialect dialect, Identifier name) {
    return dialect.meansPostgres() && name.quoted() ? name.text() : lower(name.text());
  }

  /** Whether a spelling may refer to a name. Where several do, {@link #find} chooses. */
  public static boolean matches(SqlDialect dialect, Identifier declared, Identifier written) {
    return matches(dialect, declared, written, false);
  }

  /** Unless it has to be exact, a portable name matches whatever its case. */
  static boolean matches(
      SqlDialect dialect, Identifier declared, Identifier written, boolean exact) {
    return declared.text().equalsIgnoreCase(written.text())
        && ((!exact && dialect != SqlDialect.POSTGRES)
            || key(dialect, declared).equals(key(dialect, written)));
  }

  /** The candidates that a spelling refers to: the exact matches, if there are any. */
  public static <T> List<T> find(
      SqlDialect dialect,
      Identifier written,
      Collection<T> candidates,
      Function<T, Identifier> name) {
    List<T> exact = find(dialect, written, candidates, name, true);
    return exact.isEmpty() ? find(dialect, written, candidates, name, false) : exact;
  }

  static <T> List<T> find(
      SqlDialect dialect,
      Identifier written,
      Collection<T> candidates,
      Function<T, Identifier> name,
      boolean exact) {
    List<T> found = new ArrayList<>();
    for (T candidate : candidates) {
      if (matches(dialect, name.apply(candidate), written, exact)) {
        found.add(candidate);
      }
    }
    return found;
  }

  /** A path as a message shows it. */
  public static String show(List<Identifier> path) {
    return path.stream().map(Identifier::text).collect(Collectors.joining("."));
  }

  /** A path as SQL, in one spelling for all that mean the same, less a standard schema. */
  public static String spell(SqlDialect dialect, List<Identifier> path) {
    String quote = dialect == SqlDialect.MYSQL ? "`" : "\"";
    List<String> parts = new ArrayList<>();
    for (Identifier name : path) {
      String key = key(dialect, name);
      boolean plain = !name.quoted() || key.matches("[a-z_][a-z0-9_]*");
      parts.add(plain ? key : quote + key.replace(quote, quote + quote) + quote);
    }
    if (parts.size() == 2 && (parts.get(0).equals("pg_catalog") || parts.get(0).equals("public"))) {
      return parts.get(1);
    }
    return String.join(".", parts);
  }
}
