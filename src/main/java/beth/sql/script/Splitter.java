package beth.sql.script;

import static beth.sql.script.ScriptInput.END;

import beth.sql.SqlDialect;
import beth.sql.read.Fragment;
import beth.syntax.InputException;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Cuts a script into statements, as the dialect's own client does. Comments become spaces, so that
 * places stay true, and data is passed over without being kept.
 */
final class Splitter {
  /** What a piece of a script is. */
  enum Kind {
    SQL,
    /** A statement that only changes rows. Its text is just its first word. */
    DATA,
    /** A line for the client, such as {@code \connect shop} or {@code .mode csv}. */
    COMMAND
  }

  /** A statement, without its delimiter. */
  record Piece(Kind kind, Fragment fragment) {}

  private static final int MEGABYTES = 8;
  private static final int LONGEST_TAG = 128;
  private static final Set<String> DATA = Set.of("insert", "replace", "update", "delete", "merge");
  private static final Set<String> ROUTINES = Set.of("trigger", "function", "procedure", "event");
  private static final Set<String> RELATIONS = Set.of("table", "view", "index", "type", "domain");
  private static final Set<String> UNCOUNTED_BLOCKS = Set.of("if", "loop", "while", "repeat");
  private static final Pattern INLINE_COPY =
      Pattern.compile("(?is)\\\\?copy\\b.*\\bfrom\\s+stdin\\b.*");
  private static final Pattern QUIT = Pattern.compile("(?i)(\\\\q|[\\\\.]?quit|\\.?exit);?");
  private static final Pattern LARGE_OBJECT = Pattern.compile("(?i)select pg_catalog\\.lowrite");

  private final ScriptInput in;
  private final SqlDialect dialect;
  private final boolean mysql;
  private final boolean likePostgres;
  private String delimiter = ";";
  private final Settings settings;
  private boolean inVersionComment;
  private boolean skipsChanges = true;

  private final StringBuilder text = new StringBuilder();
  private int line;
  private int column;
  private boolean keeping;
  private Kind kind = Kind.SQL;
  private String previous = "";
  private Head head = Head.NONE;
  private int parentheses;
  private int blocks;

  /** Whether a statement that changes rows is past the place for a query. */
  private boolean complete;

  /** What the words so far show of a statement. Only a routine has semicolons inside. */
  private enum Head {
    NONE,
    CREATE,
    ROUTINE,
    OTHER
  }

  Splitter(ScriptInput in, SqlDialect dialect, Settings settings) {
    this.in = in;
    this.dialect = dialect;
    this.mysql = dialect == SqlDialect.MYSQL;
    this.likePostgres = !mysql && dialect != SqlDialect.SQLITE;
    this.settings = settings;
  }

  /** From now on, a statement that changes rows is kept like any other. */
  void keepChanges() {
    skipsChanges = false;
  }

  Optional<Piece> next() {
    if (!start()) {
      return Optional.empty();
    }
    text.setLength(0);
    line = in.line();
    column = in.column();
    keeping = true;
    kind = Kind.SQL;
    head = Head.NONE;
    parentheses = 0;
    blocks = 0;
    boolean command = in.sees("\\") || in.sees(".") || (mysql && in.sees("source "));
    if (command) {
      kind = Kind.COMMAND;
      restOfLine();
    } else {
      statement();
    }
    String kept = text.toString().stripTrailing();
    if (QUIT.matcher(kept).matches()) {
      return Optional.empty();
    } else if (INLINE_COPY.matcher(kept).matches()) {
      kind = Kind.DATA;
      copyData();
    }
    return Optional.of(new Piece(kind, new Fragment(in.name(), kept, line, column)));
  }

  /** Moves to the first character of a statement, if there is one. */
  private boolean start() {
    keeping = false;
    for (int c = in.peek(0); c != END; c = in.peek(0)) {
      if (Character.isWhitespace(c) || c == '\uFEFF' || c == '\u001A' || c == '\u00A0') {
        in.next();
      } else if (in.sees(delimiter)) {
        blank(delimiter.length());
      } else if (in.sees("delimiter ") || in.sees("delimiter\t")) {
        text.setLength(0);
        keeping = true;
        restOfLine();
        keeping = false;
        String[] words = text.toString().split("\\s+", -1);
        if (words[1].isEmpty() || words[1].length() > LONGEST_TAG) {
          throw error(in.line(), 1, text.toString(), "expected a delimiter");
        }
        delimiter = words[1];
      } else if (!comment()) {
        return true;
      }
    }
    return false;
  }

  private void statement() {
    boolean endsWithLine = mysql && in.sees("use ");
    for (int c = in.peek(0); c != END; c = in.peek(0)) {
      if (in.sees(delimiter) && (blocks == 0 || !delimiter.equals(";")) && !inRule()) {
        keeping = false;
        blank(delimiter.length());
        return;
      } else if (c == '\n' && endsWithLine) {
        return;
      } else if (in.sees("\\g")) {
        kind = in.sees("\\gexec") ? Kind.COMMAND : kind;
        keeping = false;
        restOfLine();
        return;
      } else if (c == '\'' || c == '"') {
        quoted(c, mysql || (c == '\'' && settings.escapes()));
      } else if (c == '`' || (c == '[' && dialect == SqlDialect.SQLITE)) {
        quoted(c == '[' ? ']' : c, false);
      } else if (Character.isLetter(c) || c == '_') {
        word();
      } else if (!comment() && !(c == '$' && likePostgres && dollarQuoted())) {
        parentheses += c == '(' ? 1 : c == ')' ? -1 : 0;
        previous = Character.isWhitespace(c) ? previous : c == '.' ? "." : "";
        keep();
      }
    }
    if (blocks > 0 && delimiter.equals(";")) {
      throw error(line, column, firstLine(), "this statement has a BEGIN without an END");
    }
  }

  /** A rule may have several actions in parentheses. */
  private boolean inRule() {
    return parentheses > 0 && head == Head.ROUTINE && likePostgres;
  }

  private void word() {
    if (kind == Kind.DATA && parentheses == 0 && !previous.equals(".")) {
      boolean select = complete && in.column() == 1 && in.sees("select ");
      if (select || in.sees("create ")) {
        throw error(
            in.line(), in.column(), select ? "select" : "create", "is a ';' missing before this?");
      }
      complete = (complete || in.sees("values")) && !in.sees("union");
    }
    int from = text.length();
    boolean escapes = likePostgres && in.sees("e'");
    do {
      keep();
    } while (isWordPart(in.peek(0)) && !in.sees(delimiter));
    if (escapes) {
      quoted('\'', true);
    } else if (keeping) {
      String word = text.substring(from).toLowerCase(Locale.ROOT);
      note(word);
      previous = word;
    }
  }

  private static boolean isWordPart(int c) {
    return Character.isLetterOrDigit(c) || c == '_' || c == '$';
  }

  private void note(String word) {
    if ((skipsChanges && head == Head.NONE && DATA.contains(word))
        || (word.equals("lowrite") && LARGE_OBJECT.matcher(text).matches())) {
      kind = Kind.DATA;
      keeping = false;
      complete = word.equals("update") || word.equals("delete");
    } else if (head == Head.NONE) {
      head = word.equals("create") ? Head.CREATE : Head.OTHER;
    } else if (head == Head.CREATE && (ROUTINES.contains(word) || word.equals("rule"))) {
      head = Head.ROUTINE;
    } else if (head == Head.CREATE && (RELATIONS.contains(word) || parentheses > 0)) {
      head = Head.OTHER;
    } else if (head == Head.ROUTINE && parentheses == 0 && !previous.equals(".")) {
      if (previous.equals("end")) {
        blocks += UNCOUNTED_BLOCKS.contains(word) ? 1 : 0;
      }
      if (word.equals("begin") || (word.equals("case") && blocks > 0 && !previous.equals("end"))) {
        blocks++;
      } else if (word.equals("end") && blocks > 0) {
        blocks--;
      }
    }
  }

  private void quoted(int close, boolean escapes) {
    int atLine = in.line();
    int atColumn = in.column();
    String open = Character.toString(keep());
    for (int c = keep(); c != close || (close != ']' && in.peek(0) == close); c = keep()) {
      if (c == END) {
        throw error(atLine, atColumn, open, "this quotation is not closed");
      } else if (c == close || (c == '\\' && escapes)) {
        keep();
      }
    }
    previous = "";
  }

  private boolean dollarQuoted() {
    StringBuilder tag = new StringBuilder("$");
    for (int c = in.peek(1); c != '$'; c = in.peek(tag.length())) {
      if (!isWordPart(c) || tag.length() > LONGEST_TAG || Character.isDigit(in.peek(1))) {
        return false;
      }
      tag.append((char) c);
    }
    tag.append('$');
    int atLine = in.line();
    int atColumn = in.column();
    tag.chars().forEach(unused -> keep());
    int matched = 0;
    while (matched < tag.length()) {
      int c = keep();
      if (c == END) {
        throw error(atLine, atColumn, tag.toString(), "this quotation is not closed");
      }
      matched = c == tag.charAt(matched) ? matched + 1 : c == '$' ? 1 : 0;
    }
    return true;
  }

  /** Passes a comment, or a mark around the code that MySQL finds in one. */
  private boolean comment() {
    int c = in.peek(0);
    if ((c == '#' && mysql) || (c == '-' && in.peek(1) == '-' && (!mysql || in.peek(2) <= ' '))) {
      while (in.peek(0) != '\n' && in.peek(0) != END) {
        blank(1);
      }
    } else if (c == '*' && inVersionComment && in.sees("*/")) {
      inVersionComment = false;
      blank(2);
    } else if (c != '/' || in.peek(1) != '*') {
      return false;
    } else if (mysql
        && (in.sees("/*!") || in.sees("/*M!"))
        && !in.sees("/*M!999999")
        && !in.sees("/*!999999")) {
      inVersionComment = true;
      blank(in.sees("/*!") ? 3 : 4);
      while (Character.isDigit(in.peek(0))) {
        blank(1);
      }
    } else {
      blockComment();
    }
    return true;
  }

  private void blockComment() {
    int atLine = in.line();
    int atColumn = in.column();
    int depth = 0;
    do {
      if (in.peek(0) == END) {
        throw error(atLine, atColumn, "/*", "this comment is not closed");
      }
      int change = in.sees("*/") ? -1 : in.sees("/*") && (likePostgres || depth == 0) ? 1 : 0;
      depth += change;
      blank(change == 0 ? 1 : 2);
    } while (depth > 0);
  }

  private void copyData() {
    keeping = false;
    do {
      restOfLine();
      if (in.next() == END) {
        throw error(line, column, firstLine(), "the data of this COPY does not end with \\.");
      }
    } while (!in.sees("\\.") || in.peek(2) > ' ');
    restOfLine();
  }

  private void restOfLine() {
    while (in.peek(0) != '\n' && in.peek(0) != END) {
      keep();
    }
  }

  private void blank(int count) {
    for (int i = 0; i < count; i++) {
      int c = in.next();
      if (keeping && !Character.isLowSurrogate((char) c)) {
        append(c == '\n' ? c : ' ');
      }
    }
  }

  private int keep() {
    int c = in.next();
    if (keeping && c != END) {
      append(c);
    }
    return c;
  }

  private void append(int c) {
    if (text.length() == MEGABYTES << 20) {
      String cause = "past the limit on the size of a statement (" + MEGABYTES + " MB)";
      throw error(line, column, firstLine(), cause);
    }
    text.append((char) c);
  }

  private String firstLine() {
    return text.toString().lines().findFirst().orElse("");
  }

  private InputException error(int atLine, int atColumn, String shown, String message) {
    return new InputException(in.diagnostic(atLine, atColumn, shown, message));
  }
}
