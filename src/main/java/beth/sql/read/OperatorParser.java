package beth.sql.read;

import beth.sql.Identifier;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.WindowCall.Frame;
import beth.sql.read.SqlExpression.Collated;
import beth.sql.read.SqlExpression.Conversion;
import beth.sql.read.SqlExpression.Numeral;
import beth.sql.read.SqlExpression.Opaque;
import beth.sql.read.SqlExpression.Operation;
import beth.sql.read.SqlExpression.Ordering;
import beth.sql.read.SqlExpression.Over;
import beth.sql.read.SqlExpression.Quantified;
import beth.sql.read.SqlExpression.Star;
import beth.sql.read.SqlExpression.Text;
import beth.sql.read.SqlGrammar.Level;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;

/** Parses expressions by precedence climbing. */
final class OperatorParser {
  private final QueryParser queries;
  private final SqlTokens tokens;
  private final SqlDialect dialect;
  private final OperandParser operands;

  OperatorParser(QueryParser queries, SqlTokens tokens, Schema schema) {
    this.queries = queries;
    this.tokens = tokens;
    this.dialect = schema.dialect();
    this.operands = new OperandParser(queries, this, tokens, schema);
  }

  SqlExpression expression() {
    return expression(Level.OR);
  }

  /** An expression whose operators, outside parentheses, bind at least so tightly. */
  SqlExpression expression(Level least) {
    return queries.nested(() -> climb(least));
  }

  private SqlExpression climb(Level least) {
    SqlToken first = tokens.peek();
    SqlExpression left = prefixed();
    for (int length = 0; ; length++) {
      Level level = SqlGrammar.level(tokens, dialect);
      if (level.compareTo(least) < 0) {
        return left;
      }
      queries.limitChain(length);
      left =
          switch (level) {
            case OR, AND -> junction(first, left, level);
            default ->
                tokens.peek().kind() == SqlToken.Kind.SYMBOL
                    ? infix(first, left, tokens.next().keyword(), level)
                    : worded(first, left, level);
          };
    }
  }

  private Operation operation(SqlToken first, String operator, SqlExpression... parts) {
    return new Operation(Extent.since(first, tokens), operator, List.of(parts));
  }

  private SqlExpression prefixed() {
    SqlToken first = tokens.peek();
    boolean mysql = dialect == SqlDialect.MYSQL;
    if (tokens.accept("not")) {
      return operation(first, "not", expression(Level.NOT));
    } else if (mysql && tokens.accept("!")) {
      return operation(first, "not", expression(Level.SIGN));
    } else if (mysql && tokens.accept("binary")) {
      expression(Level.SIGN);
      return new Opaque(Extent.since(first, tokens), "BINARY");
    } else if (tokens.accept("-") || tokens.accept("+")) {
      SqlExpression operand = expression(Level.SIGN);
      // A float has a negative zero.
      if (first.is("-")
          && operand instanceof Numeral number
          && number.digits().matches("[0.]*[1-9].*")) {
        return new Numeral(Extent.since(first, tokens), "-" + number.digits());
      }
      return operation(first, first.keyword(), operand);
    } else if (first.is("~")
        || (dialect.meansPostgres() && first.keyword().matches("@|\\|\\|?/|!!|@-@|@@|#"))) {
      tokens.next();
      return operation(
          first,
          first.keyword(),
          expression(mysql || dialect == SqlDialect.SQLITE ? Level.SIGN : Level.OTHER.next()));
    }
    return operands.operand();
  }

  private SqlExpression junction(SqlToken first, SqlExpression left, Level level) {
    List<SqlExpression> parts = new ArrayList<>(List.of(left));
    while (SqlGrammar.level(tokens, dialect) == level) {
      tokens.next();
      parts.add(expression(level.next()));
    }
    return new Operation(Extent.since(first, tokens), level == Level.AND ? "and" : "or", parts);
  }

  private SqlExpression infix(SqlToken first, SqlExpression left, String operator, Level level) {
    SqlExpression result;
    if (tokens.peek().keyword().matches("any|some|all") && tokens.peek(1).is("(")) {
      boolean all = tokens.next().is("all");
      SqlExpression right = operands.parenthesized();
      return new Quantified(Extent.since(first, tokens), left, operator, all, right);
    } else if (operator.matches("(not )?(i?like|similar to|glob|regexp)")) {
      SqlExpression pattern = expression(level.next());
      return tokens.accept("escape")
          ? operation(first, operator, left, pattern, expression(Level.OTHER))
          : operation(first, operator, left, pattern);
    }
    result =
        operation(
            first,
            operator,
            left,
            level == Level.SIGN ? operands.operand() : expression(level.next()));
    if (level == Level.COMPARISON
        && dialect == SqlDialect.POSTGRES
        && SqlGrammar.level(tokens, dialect) == level) {
      throw tokens.error("syntax error: comparisons do not chain; is an AND missing?");
    }
    return result;
  }

  private SqlExpression worded(SqlToken first, SqlExpression left, Level level) {
    String not = tokens.accept("not") ? "not " : "";
    String word = tokens.next().keyword();
    return switch (word) {
      case "is" -> is(first, left, level);
      case "isnull" -> operation(first, "is null", left);
      case "notnull", "null" -> operation(first, "is not null", left);
      case "in" -> in(first, left, !not.isEmpty());
      case "between" -> between(first, left, not, level);
      case "collate" -> {
        List<Identifier> name =
            tokens.peek().kind() == SqlToken.Kind.STRING
                ? List.of(tokens.next().name())
                : tokens.path();
        yield new Collated(Extent.since(first, tokens), left, name);
      }
      case "at" -> {
        tokens.expect("time", "zone");
        yield operation(first, "timezone", expression(level.next()), left);
      }
      case "similar" -> {
        tokens.expect("to");
        yield infix(first, left, not + "similar to", level);
      }
      case "operator" -> qualified(first, left);
      case "rlike" -> infix(first, left, not + "regexp", level);
      default -> infix(first, left, not + word, level);
    };
  }

  /** {@code OPERATOR(schema.symbol)}. */
  private SqlExpression qualified(SqlToken first, SqlExpression left) {
    if (!tokens.peek(2).is(".") || tokens.after(0) != 5) {
      throw tokens.unsupported("this form of OPERATOR");
    }
    boolean standard = tokens.peek(1).is("pg_catalog");
    String symbol = tokens.peek(3).keyword();
    tokens.skipGroup();
    SqlExpression result = infix(first, left, symbol, Level.OTHER);
    return standard ? result : operation(first, "operator", result);
  }

  private SqlExpression is(SqlToken first, SqlExpression left, Level level) {
    boolean not = tokens.accept("not");
    if (tokens.accept("distinct", "from")) {
      return operation(
          first, not ? "is not distinct from" : "is distinct from", left, expression(level.next()));
    } else if (dialect != SqlDialect.SQLITE
        && tokens.peek().keyword().matches("json|document|normalized|nfk?[cd]")) {
      String test = tokens.next().text();
      while (tokens.peek().keyword().matches("normalized|value|scalar|array|object")) {
        tokens.next();
      }
      return new Opaque(Extent.since(first, tokens), "IS " + test);
    }
    int mark = tokens.mark();
    if (tokens.peek().keyword().matches("null|true|false|unknown")) {
      String value = tokens.next().keyword();
      // In SQLite any expression may follow, and this word may be just its beginning.
      if (dialect != SqlDialect.SQLITE || SqlGrammar.level(tokens, dialect).compareTo(level) <= 0) {
        return operation(first, (not ? "is not " : "is ") + value, left);
      }
    } else if (dialect != SqlDialect.SQLITE && dialect != SqlDialect.PORTABLE) {
      throw tokens.expected("NULL, TRUE, FALSE or DISTINCT FROM");
    }
    tokens.reset(mark);
    return operation(
        first, not ? "is distinct from" : "is not distinct from", left, expression(level.next()));
  }

  private SqlExpression in(SqlToken first, SqlExpression left, boolean not) {
    if (!tokens.at("(") && (dialect == SqlDialect.SQLITE || dialect == SqlDialect.DUCKDB)) {
      operands.operand();
      return new Opaque(Extent.since(first, tokens), "IN without parentheses");
    } else if (tokens.at("(") && SqlGrammar.startsQuery(tokens, 1)) {
      SqlExpression rows = operands.parenthesized();
      return new Quantified(Extent.since(first, tokens), left, not ? "<>" : "=", not, rows);
    }
    List<SqlExpression> parts = new ArrayList<>(List.of(left));
    if (dialect != SqlDialect.SQLITE || !tokens.accept("(", ")")) {
      parts.addAll(tokens.group(this::expression));
    }
    return new Operation(Extent.since(first, tokens), not ? "not in" : "in", parts);
  }

  private SqlExpression between(SqlToken first, SqlExpression left, String not, Level level) {
    boolean symmetric = !tokens.accept("asymmetric") && tokens.accept("symmetric");
    SqlExpression low = expression(Level.IS);
    tokens.expect("and");
    SqlExpression high = expression(dialect == SqlDialect.MYSQL ? level : level.next());
    return operation(first, not + (symmetric ? "between symmetric" : "between"), left, low, high);
  }

  /** The items of an {@code ORDER BY}, if one comes next. */
  List<Ordering> order() {
    return tokens.accept("order", "by") ? tokens.list(this::ordering) : List.of();
  }

  private Ordering ordering() {
    SqlToken first = tokens.peek();
    SqlExpression value =
        tokens.accept("all")
            ? new Star(Extent.of(first), List.of(), List.of(), List.of())
            : expression();
    if (tokens.at("using")) {
      throw tokens.unsupported("ORDER BY with USING");
    }
    boolean descending = !tokens.accept("asc") && tokens.accept("desc");
    boolean usual =
        dialect.meansPostgres() ? descending : dialect != SqlDialect.DUCKDB && !descending;
    return new Ordering(
        value,
        descending,
        tokens.accept("nulls", "first") || (!tokens.accept("nulls", "last") && usual));
  }

  /** What follows {@code OVER}, or the name of a window and {@code AS}. */
  Over window() {
    SqlToken first = tokens.peek();
    if (!tokens.accept("(")) {
      Optional<Identifier> name = Optional.of(tokens.name());
      return new Over(Extent.of(first), name, List.of(), List.of(), Optional.empty(), true);
    }
    boolean based =
        SqlGrammar.isName(tokens.peek())
            && !tokens.peek().keyword().matches("partition|rows|range|groups");
    Optional<Identifier> base = based ? Optional.of(tokens.name()) : Optional.empty();
    List<SqlExpression> partition =
        tokens.accept("partition", "by") ? tokens.list(this::expression) : List.of();
    List<Ordering> order = order();
    Optional<Frame> frame = Optional.empty();
    List<SqlExpression> strange = new ArrayList<>();
    if (tokens.peek().keyword().matches("rows|range|groups")) {
      Frame.Unit unit = Frame.Unit.valueOf(tokens.next().keyword().toUpperCase(Locale.ROOT));
      boolean between = tokens.accept("between");
      OptionalLong from = bound("preceding", strange);
      if (between) {
        tokens.expect("and");
      }
      frame =
          Optional.of(
              new Frame(unit, from, between ? bound("following", strange) : OptionalLong.of(0)));
    }
    boolean excludes =
        !tokens.accept("exclude", "no", "others")
            && (tokens.accept("exclude", "current", "row")
                || tokens.accept("exclude", "group")
                || tokens.accept("exclude", "ties"));
    tokens.expect(")");
    return new Over(
        Extent.since(first, tokens), base, partition, order, frame, strange.isEmpty() && !excludes);
  }

  /** One end of a frame. A distance that is not a whole number is added to a list. */
  private OptionalLong bound(String side, List<SqlExpression> strange) {
    if (tokens.accept("unbounded")) {
      tokens.expect(side);
      return OptionalLong.empty();
    } else if (tokens.accept("current", "row")) {
      return OptionalLong.of(0);
    }
    SqlExpression distance = expression(Level.OTHER);
    boolean before = tokens.accept("preceding");
    if (!before) {
      tokens.expect("following");
    }
    OptionalLong count = count(distance);
    if (count.isEmpty()) {
      strange.add(distance);
    }
    return OptionalLong.of(before ? -count.orElse(0) : count.orElse(0));
  }

  /** The value of a constant that counts rows, as it is written or as a dump prints it. */
  static OptionalLong count(SqlExpression value) {
    if (value instanceof Conversion cast && cast.type().kind() == SqlType.Kind.INTEGER) {
      return count(cast.operand());
    }
    String digits =
        value instanceof Numeral number
            ? number.digits()
            : value instanceof Text text ? text.value() : "";
    return digits.matches("\\d{1,18}")
        ? OptionalLong.of(Long.parseLong(digits))
        : OptionalLong.empty();
  }
}
