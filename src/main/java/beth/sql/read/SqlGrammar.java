package beth.sql.read;

import beth.sql.SqlDialect;
import java.util.Set;
import java.util.stream.Stream;

/** The words and the precedences in which the dialects differ. */
final class SqlGrammar {
  /** How tightly an operator binds, loosest first. */
  enum Level {
    NONE,
    OR,
    XOR,
    AND,
    NOT,
    IS,
    COMPARISON,
    PREDICATE,
    OTHER,
    BIT_AND,
    SHIFT,
    SUM,
    PRODUCT,
    POWER,
    ZONE,
    COLLATE,
    SIGN;

    Level next() {
      return Stream.of(values())
          .filter(level -> level.compareTo(this) > 0)
          .findFirst()
          .orElseThrow();
    }
  }

  /** The words that begin no expression. */
  private static final Set<String> RESERVED =
      words(
          "all and as create distinct else except from group having in intersect into is join limit on or order select then union using when where");

  /** The further words that are an alias only after AS. */
  private static final Set<String> NO_ALIAS =
      words(
          "asc between case cross desc end fetch for full inner lateral left like natural not null offset outer returning right straight_join table tablesample with");

  static final Set<String> STATEMENTS =
      words("alter create delete drop explain grant insert merge select truncate update with");
  static final Set<String> PATTERNS = words("like ilike similar glob regexp rlike");
  private static final Set<String> PUNCTUATION = words("( ) [ ] { } , ; . : :: => \\ $");

  private SqlGrammar() {}

  static Set<String> words(String text) {
    return Set.of(text.split(" ", -1));
  }

  static boolean isName(SqlToken token) {
    return token.isName() && !RESERVED.contains(token.keyword());
  }

  /** Whether an alias without AS comes next. */
  static boolean atAlias(SqlTokens tokens, SqlDialect dialect) {
    SqlToken token = tokens.peek();
    return isName(token)
        && !NO_ALIAS.contains(token.keyword())
        && !(token.is("window") && tokens.peek(2).is("as"))
        && !(token.is("minus") && startsQuery(tokens, 1))
        && !(token.is("qualify")
            && (dialect == SqlDialect.DUCKDB || dialect == SqlDialect.PORTABLE));
  }

  /**
   * Whether a query begins so far ahead, rather than an expression or a join that begins with one.
   */
  static boolean startsQuery(SqlTokens tokens, int ahead) {
    int at = ahead;
    for (; tokens.peek(at).is("("); at++) {
      SqlToken after = tokens.peek(tokens.after(at));
      if (after.kind() != SqlToken.Kind.END
          && !after.keyword().matches("\\)|union|intersect|except|order|limit|offset|fetch|for")) {
        return false;
      }
    }
    SqlToken first = tokens.peek(at);
    return first.is("select")
        || first.is("with")
        || first.is("table")
        || first.is("from")
        || (first.is("values") && (tokens.peek(at + 1).is("(") || tokens.peek(at + 1).is("row")));
  }

  static boolean isOperator(SqlToken token) {
    return token.kind() == SqlToken.Kind.SYMBOL && !PUNCTUATION.contains(token.keyword());
  }

  /** The level of the operator that follows an operand here, if one does. */
  static Level level(SqlTokens tokens, SqlDialect dialect) {
    boolean sqlite = dialect == SqlDialect.SQLITE;
    boolean mysql = dialect == SqlDialect.MYSQL;
    int first = tokens.at("not") ? 1 : 0;
    String word = tokens.peek(first).keyword();
    boolean pattern =
        PATTERNS.contains(word)
            && (word.equals("similar")
                ? tokens.peek(first + 1).is("to")
                : startsOperand(tokens.peek(first + 1)));
    if (pattern || word.equals("in") || word.equals("between")) {
      return sqlite ? Level.IS : Level.PREDICATE;
    } else if (first == 1) {
      return word.equals("null") && (sqlite || dialect == SqlDialect.DUCKDB)
          ? Level.IS
          : Level.NONE;
    }
    return switch (word) {
      case "or" -> Level.OR;
      case "xor" -> mysql ? Level.XOR : Level.NONE;
      case "and" -> Level.AND;
      case "is", "isnull", "notnull" -> mysql ? Level.COMPARISON : Level.IS;
      case "=", "==", "<>", "!=" -> sqlite ? Level.IS : Level.COMPARISON;
      case "<", "<=", ">", ">=" -> Level.COMPARISON;
      case "<=>" -> mysql ? Level.COMPARISON : Level.OTHER;
      case "overlaps" -> Level.PREDICATE;
      case "operator" -> tokens.peek(1).is("(") ? Level.OTHER : Level.NONE;
      case "||" -> mysql ? Level.OR : sqlite ? Level.POWER : Level.OTHER;
      case "&&" -> mysql ? Level.AND : Level.OTHER;
      case "->", "->>" -> mysql ? Level.SIGN : sqlite ? Level.POWER : Level.OTHER;
      case "&" -> mysql ? Level.BIT_AND : Level.OTHER;
      case "<<", ">>" -> mysql ? Level.SHIFT : Level.OTHER;
      case "+", "-" -> Level.SUM;
      case "*", "/", "%" -> Level.PRODUCT;
      case "//" -> dialect == SqlDialect.DUCKDB ? Level.PRODUCT : Level.OTHER;
      case "div", "mod" -> mysql ? Level.PRODUCT : Level.NONE;
      case "^" -> Level.POWER;
      case "**" -> dialect == SqlDialect.DUCKDB ? Level.POWER : Level.OTHER;
      case "at" -> tokens.peek(1).is("time") ? Level.ZONE : Level.NONE;
      case "collate" -> Level.COLLATE;
      default -> isOperator(tokens.peek()) ? Level.OTHER : Level.NONE;
    };
  }

  private static boolean startsOperand(SqlToken token) {
    return token.kind() != SqlToken.Kind.END
        && !token.is(",")
        && !token.is(")")
        && (token.is("all") || !RESERVED.contains(token.keyword()));
  }
}
