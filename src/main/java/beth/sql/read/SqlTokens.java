package beth.sql.read;

import beth.sql.Identifier;
import beth.sql.SqlDialect;
import beth.sql.UnsupportedSql;
import beth.syntax.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** A cursor over the tokens of one statement, whose brackets are balanced. */
public final class SqlTokens {
  private final Fragment fragment;
  private final SqlDialect dialect;
  private final List<SqlToken> tokens;

  /** For each opening bracket, the position of its closing one. */
  private final int[] closers;

  private int at;

  private SqlTokens(Fragment fragment, SqlDialect dialect) {
    this.fragment = fragment;
    this.dialect = dialect;
    this.tokens = SqlLexer.tokens(fragment, dialect);
    this.closers = new int[tokens.size()];
    int[] open = new int[tokens.size()];
    int depth = 0;
    for (int i = 0; i < tokens.size(); i++) {
      SqlToken token = tokens.get(i);
      if (token.is("(") || token.is("[")) {
        open[depth++] = i;
      } else if (token.is(")") || token.is("]")) {
        if (depth == 0 || tokens.get(open[depth - 1]).is("(") != token.is(")")) {
          throw fragment.error(token.from(), token.to(), "this " + noun(token) + " closes nothing");
        }
        closers[open[--depth]] = i;
      }
    }
    if (depth > 0) {
      SqlToken token = tokens.get(open[0]);
      throw fragment.error(token.from(), token.to(), "this " + noun(token) + " is not closed");
    }
  }

  private static String noun(SqlToken bracket) {
    return bracket.is("(") || bracket.is(")") ? "parenthesis" : "bracket";
  }

  public static SqlTokens of(Fragment fragment, SqlDialect dialect) {
    return new SqlTokens(fragment, dialect);
  }

  public Fragment fragment() {
    return fragment;
  }

  public SqlToken peek() {
    return peek(0);
  }

  /** A token further on, or further back. Past the end, it is the end. */
  public SqlToken peek(int ahead) {
    return tokens.get(Math.max(0, Math.min(at + ahead, tokens.size() - 1)));
  }

  public SqlToken next() {
    if (atEnd()) {
      throw expected("more");
    }
    return tokens.get(at++);
  }

  public boolean atEnd() {
    return at == tokens.size() - 1;
  }

  /** Whether these keywords or symbols come next, in this order. */
  public boolean at(String... words) {
    for (int i = 0; i < words.length; i++) {
      if (!peek(i).is(words[i])) {
        return false;
      }
    }
    return true;
  }

  public boolean accept(String... words) {
    boolean found = at(words);
    at += found ? words.length : 0;
    return found;
  }

  public void expect(String... words) {
    for (String word : words) {
      if (!accept(word)) {
        throw expected("'" + word + "'");
      }
    }
  }

  public Identifier name() {
    if (!peek().isName()) {
      throw expected("a name");
    }
    return next().name();
  }

  /** Names with dots between them. */
  public List<Identifier> path() {
    List<Identifier> path = new ArrayList<>(List.of(name()));
    while (at(".") && peek(1).isName()) {
      next();
      path.add(name());
    }
    return path;
  }

  /** One or more items with commas between them. */
  public <T> List<T> list(Supplier<T> item) {
    List<T> items = new ArrayList<>();
    do {
      items.add(item.get());
    } while (acceptComma());
    return items;
  }

  /** Passes a comma, and says whether an item follows. DuckDB lets a list end in a comma. */
  boolean acceptComma() {
    return accept(",")
        && !(dialect == SqlDialect.DUCKDB
            && (atEnd()
                || peek()
                    .keyword()
                    .matches(
                        "[]);]|from|where|group|having|order|limit|qualify|union|except|intersect")));
  }

  /** A list in parentheses. */
  public <T> List<T> group(Supplier<T> item) {
    expect("(");
    List<T> items = list(item);
    expect(")");
    return items;
  }

  /** Passes one token, or a bracket and all that it holds. */
  public void skipGroup() {
    at = Math.min(at + after(0), tokens.size() - 1);
  }

  /** How far ahead the token lies that follows a token, or the group that it opens. */
  public int after(int ahead) {
    int position = Math.min(at + ahead, tokens.size() - 1);
    return Math.max(position, closers[position]) + 1 - at;
  }

  public int mark() {
    return at;
  }

  public void reset(int mark) {
    at = mark;
  }

  /** The text from a mark up to the last token passed. */
  public Fragment since(int mark) {
    int from = tokens.get(mark).from();
    return fragment.slice(from, at > mark ? peek(-1).to() : from);
  }

  /** Passes all that is left, and gives its text. */
  public Fragment rest() {
    int mark = at;
    at = tokens.size() - 1;
    return since(mark);
  }

  public InputException error(String message) {
    return fragment.error(peek().from(), peek().to(), message);
  }

  public InputException expected(String what) {
    String found =
        atEnd()
            ? "the end"
            : "'"
                + fragment
                    .text()
                    .substring(peek().from(), Math.min(peek().to(), peek().from() + 40))
                + "'";
    return error("syntax error: expected " + what + ", found " + found);
  }

  public UnsupportedSql unsupported(String construct) {
    return fragment.unsupported(peek().from(), peek().to(), construct);
  }
}
