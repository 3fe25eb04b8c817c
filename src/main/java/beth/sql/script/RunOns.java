package beth.sql.script;

import beth.sql.SqlDialect;
import beth.sql.read.Fragment;
import beth.sql.read.SqlTokens;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds where a statement that lacks its semicolon has taken the next one with it. */
final class RunOns {
  private static final Pattern START =
      Pattern.compile("(create|alter|drop) (table|view|materialized|or|unique|index)|insert into");
  private static final Pattern BEFORE_SELECT =
      Pattern.compile(".*\\b(as|(union|intersect|except|minus)( all| distinct)?( by name)?)");
  private static final Pattern NEXT_LINE =
      Pattern.compile(
          "(?im)(?<=\n)(create (table|materialized|view|unique)|alter table|select .* from)\\b");
  private static final String MESSAGE = "is a ';' missing before this?";

  private RunOns() {}

  /** In a statement that is skipped unread. */
  static void refuse(Fragment text) {
    Matcher next = NEXT_LINE.matcher(text.text());
    if (next.find()) {
      throw text.error(next.start(), next.end(), MESSAGE);
    }
  }

  /** In the rest of a CREATE TABLE or CREATE VIEW, which holds at most one query. */
  static void refuse(SqlTokens tokens, SqlDialect dialect) {
    int start = tokens.mark();
    // MySQL lets a table's query follow without AS.
    boolean queryMayFollow = dialect == SqlDialect.MYSQL;
    boolean view = tokens.peek(-1).is("view");
    boolean selected = false;
    boolean named = false;
    for (; !tokens.atEnd(); tokens.skipGroup()) {
      boolean stray =
          tokens.at("select")
              ? (selected || !queryMayFollow)
                  && !BEFORE_SELECT.matcher(words(tokens, -4, 0)).matches()
              : START.matcher(words(tokens, 0, 2)).matches();
      if (stray && tokens.mark() > start && !tokens.peek(-1).is(".")) {
        throw tokens.error(
            view && !named && tokens.at("select") ? "is AS missing before this?" : MESSAGE);
      }
      selected |= tokens.at("select") || (!named && tokens.at("as", "("));
      named |= tokens.at("as") || tokens.at("with");
      queryMayFollow |= tokens.at("as");
    }
    tokens.reset(start);
  }

  private static String words(SqlTokens tokens, int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(i -> tokens.peek(i).keyword())
        .collect(Collectors.joining(" "));
  }
}
