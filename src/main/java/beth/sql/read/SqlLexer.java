package beth.sql.read;

import beth.sql.SqlDialect;
import beth.sql.read.SqlToken.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits one statement into tokens, by its dialect's rules for quotes, comments and operators. */
final class SqlLexer {
  private static final String OPERATOR_CHARACTERS = "+-*/<>=~!@#%^&|";
  private static final List<String> SYMBOLS =
      List.of("<=>", "->>", "->", "<=", ">=", "<>", "!=", "==", "||", "&&", "<<", ">>");
  private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
  private static final Pattern DOLLAR_QUOTE = Pattern.compile("\\$([\\p{L}_][\\p{L}\\d_]*)?\\$");
  private static final Pattern CALCITE_NAME =
      Pattern.compile("(?i)\\$(f\\d+|cor\\d+|sum0)\\b(?!\\$)");
  private static final Pattern VERSIONED = Pattern.compile("/\\*M?!\\d*");
  private static final Pattern CODE_ESCAPE =
      Pattern.compile("[0-7]{1,3}|x\\p{XDigit}{1,2}|u\\p{XDigit}{4}|U\\p{XDigit}{8}");

  private final Fragment fragment;
  private final String text;
  private final SqlDialect dialect;
  private final boolean mysql;

  /** Whether the lexical rules are PostgreSQL's, which DuckDB shares. */
  private final boolean postgres;

  private int at;

  /** Whether this is inside a comment that MySQL runs. */
  private boolean versioned;

  private SqlLexer(Fragment fragment, SqlDialect dialect) {
    this.fragment = fragment;
    this.text = fragment.text();
    this.dialect = dialect;
    this.mysql = dialect == SqlDialect.MYSQL;
    this.postgres = !mysql && dialect != SqlDialect.SQLITE;
  }

  /** The tokens, of which the last is the end. */
  static List<SqlToken> tokens(Fragment fragment, SqlDialect dialect) {
    int nul = fragment.text().indexOf('\0');
    if (nul >= 0) {
      throw fragment.error(nul, nul + 1, "SQL text cannot hold the character U+0000");
    }
    SqlLexer lexer = new SqlLexer(fragment, dialect);
    List<SqlToken> tokens = new ArrayList<>();
    int end = 0;
    while (lexer.skipBlanks()) {
      tokens.add(lexer.token());
      end = lexer.at;
    }
    tokens.add(new SqlToken(Kind.END, "", "", end, end));
    return tokens;
  }

  private char charAt(int offset) {
    return offset < text.length() ? text.charAt(offset) : '\0';
  }

  private int match(Pattern pattern, int from) {
    Matcher matcher = pattern.matcher(text).region(from, text.length());
    return matcher.lookingAt() ? matcher.end() : -1;
  }

  /** Moves to the next token, and says whether there is one. */
  private boolean skipBlanks() {
    while (at < text.length()) {
      char next = text.charAt(at);
      if (Character.isWhitespace(next) || Character.isSpaceChar(next)) {
        at++;
      } else if ((text.startsWith("--", at) && (!mysql || charAt(at + 2) <= ' '))
          || (mysql && next == '#')) {
        while (at < text.length() && text.charAt(at) != '\n') {
          at++;
        }
      } else if (versioned && text.startsWith("*/", at)) {
        versioned = false;
        at += 2;
      } else if (!text.startsWith("/*", at)) {
        return true;
      } else if (mysql && match(VERSIONED, at) > 0) {
        versioned = true;
        at = match(VERSIONED, at);
      } else {
        skipComment();
      }
    }
    return false;
  }

  private void skipComment() {
    int from = at;
    at += 2;
    for (int depth = 1; depth > 0; ) {
      if (at >= text.length()) {
        throw fragment.error(from, from + 2, "this comment is not closed");
      }
      int change = text.startsWith("*/", at) ? -1 : postgres && text.startsWith("/*", at) ? 1 : 0;
      depth += change;
      at += change == 0 ? 1 : 2;
    }
  }

  private SqlToken token() {
    int from = at;
    char first = text.charAt(at);
    if (first == '\'' || (first == '"' && mysql)) {
      return new SqlToken(Kind.STRING, quoted(first, mysql), "", from, at);
    } else if (first == '"' || first == '`' || (first == '[' && dialect == SqlDialect.SQLITE)) {
      String name = quoted(first == '[' ? ']' : first, false);
      if (name.isEmpty() || name.chars().anyMatch(Character::isISOControl)) {
        throw fragment.error(from, at, "a quoted name must be one line, and not empty");
      }
      return new SqlToken(Kind.QUOTED_NAME, name, "", from, at);
    } else if (isDigit(first) || (first == '.' && isDigit(charAt(at + 1)))) {
      return number();
    } else if (first == '_'
        || Character.isLetter(text.codePointAt(at))
        || (first == '$' && match(CALCITE_NAME, at) > 0)) {
      return word();
    } else if ((first == '$' || first == '?') && isDigit(charAt(at + 1))) {
      do {
        at++;
      } while (isDigit(charAt(at)));
      return new SqlToken(Kind.PARAMETER, text.substring(from + 1, at), "", from, at);
    } else if (first == '$' && postgres && match(DOLLAR_QUOTE, at) > 0) {
      String tag = text.substring(at, match(DOLLAR_QUOTE, at));
      int end = text.indexOf(tag, at + tag.length());
      if (end < 0) {
        throw fragment.error(from, from + tag.length(), "this quotation is not closed");
      }
      at = end + tag.length();
      return new SqlToken(Kind.STRING, text.substring(from + tag.length(), end), "", from, at);
    } else if (first <= ' ' || first >= 127) {
      String shown = Character.toString(text.codePointAt(at));
      throw fragment.error(at, at + shown.length(), "unexpected character '" + shown + "'");
    }
    at = symbolEnd();
    String symbol = text.substring(from, at);
    return new SqlToken(Kind.SYMBOL, symbol, symbol, from, at);
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private int wordEnd(int from) {
    int end = from;
    while (end < text.length()
        && (Character.isUnicodeIdentifierPart(text.codePointAt(end)) || charAt(end) == '$')
        && !Character.isIdentifierIgnorable(text.codePointAt(end))) {
      end = text.offsetByCodePoints(end, 1);
    }
    return end;
  }

  private SqlToken number() {
    int from = at;
    int digits = match(NUMBER, at);
    at = wordEnd(digits);
    String written = text.substring(from, at);
    if (at > digits && !written.matches("0[xXbB]\\p{XDigit}+|[\\d_.]+")) {
      throw fragment.error(from, at, "a number runs into a name here");
    }
    return new SqlToken(at > digits ? Kind.ENCODED : Kind.NUMBER, written, "", from, at);
  }

  private SqlToken word() {
    int from = at;
    at = Math.max(wordEnd(at), at + 1);
    String word = text.substring(from, at);
    String lower = SqlNames.lower(word);
    boolean unicode = postgres && lower.equals("u") && text.startsWith("&'", at);
    if (unicode || (charAt(at) == '\'' && (lower.equals("b") || lower.equals("x")))) {
      at += unicode ? 1 : 0;
      quoted('\'', false);
      return new SqlToken(Kind.ENCODED, text.substring(from, at), "", from, at);
    } else if (charAt(at) == '\''
        && (mysql ? lower.matches("n|_utf8.*|_latin1|_ascii") : postgres && lower.equals("e"))) {
      return new SqlToken(Kind.STRING, quoted('\'', true), "", from, at);
    }
    return new SqlToken(Kind.WORD, word, lower, from, at);
  }

  private int symbolEnd() {
    if (text.startsWith("::", at)
        || (postgres && text.startsWith("@?", at))
        || (postgres && text.startsWith("?&", at))
        || (postgres && text.startsWith("?|", at) && charAt(at + 2) != '|')) {
      return at + 2;
    } else if (!postgres) {
      return at
          + SYMBOLS.stream().filter(s -> text.startsWith(s, at)).findFirst().orElse(" ").length();
    }
    int end = at;
    boolean standard = true;
    while (OPERATOR_CHARACTERS.indexOf(charAt(end)) >= 0
        && end - at < 64
        && !text.startsWith("--", end)
        && !text.startsWith("/*", end)) {
      standard &= "+-*/<>=".indexOf(charAt(end++)) >= 0;
    }
    // In a<-1 the sign belongs to the number.
    while (standard && end > at + 1 && "+-".indexOf(charAt(end - 1)) >= 0) {
      end--;
    }
    return Math.max(end, at + 1);
  }

  private String quoted(char quote, boolean escapes) {
    int from = at++;
    StringBuilder content = new StringBuilder();
    while (at < text.length()) {
      char next = text.charAt(at++);
      if (next == '\\' && escapes && at < text.length()) {
        content.append(escape());
      } else if (next != quote) {
        content.append(next);
      } else if (charAt(at) == quote && quote != ']') {
        content.append(text.charAt(at++));
      } else {
        return content.toString();
      }
    }
    throw fragment.error(from, from + 1, "this quotation is not closed");
  }

  /** What the characters after a backslash stand for. */
  private String escape() {
    int from = at;
    int end = mysql ? -1 : match(CODE_ESCAPE, at);
    char first = text.charAt(at++);
    if (end > 0) {
      at = end;
      long code =
          isDigit(first)
              ? Long.parseLong(text, from, end, 8)
              : Long.parseLong(text, from + 1, end, 16);
      if (code == 0 || code > (first == 'u' || first == 'U' ? Character.MAX_CODE_POINT : 127)) {
        throw fragment.unsupported(from - 1, end, "an escape that is not a character");
      }
      return Character.toString((int) code);
    } else if (mysql && (first == '%' || first == '_')) {
      return "\\" + first;
    }
    int known = (mysql ? "bnrt0Z" : "bnrtf").indexOf(first);
    return String.valueOf(
        known < 0 ? first : (mysql ? "\b\n\r\t\0\032" : "\b\n\r\t\f").charAt(known));
  }
}
