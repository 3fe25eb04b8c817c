package beth.sql.read;

import beth.sql.Identifier;
import beth.sql.Routine;
import beth.sql.Scalar;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.read.SqlExpression.Constant;
import beth.sql.read.SqlExpression.Conversion;
import beth.sql.read.SqlExpression.Inner;
import beth.sql.read.SqlExpression.Name;
import beth.sql.read.SqlExpression.Numeral;
import beth.sql.read.SqlExpression.Opaque;
import beth.sql.read.SqlExpression.Operation;
import beth.sql.read.SqlExpression.Row;
import beth.sql.read.SqlExpression.Star;
import beth.sql.read.SqlExpression.Text;
import beth.sql.read.SqlGrammar.Level;
import beth.sql.read.SqlQuery.Item;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Parses what stands between operators: literals, names, calls, casts, CASE and parentheses. */
final class OperandParser {
  private static final String UNITS =
      "(year|quarter|month|week|day|hour|minute|second|millisecond|microsecond)s?";

  private final QueryParser queries;
  private final OperatorParser expressions;
  private final InvocationParser invocations;
  private final SqlTokens tokens;
  private final Schema schema;
  private final SqlDialect dialect;

  /** The greatest number of a parameter in the tokens counted so far, parsed or skipped. */
  private int marks;

  private int counted;

  OperandParser(QueryParser queries, OperatorParser expressions, SqlTokens tokens, Schema schema) {
    this.queries = queries;
    this.expressions = expressions;
    this.invocations = new InvocationParser(expressions, tokens, schema.dialect());
    this.tokens = tokens;
    this.schema = schema;
    this.dialect = schema.dialect();
  }

  private Extent since(SqlToken first) {
    return Extent.since(first, tokens);
  }

  SqlExpression operand() {
    SqlToken first = tokens.peek();
    SqlExpression value = primary();
    for (int length = 0; ; length++) {
      queries.limitChain(length);
      if (tokens.accept("::")) {
        value = conversion(first, value);
      } else if (tokens.at("[")) {
        value = subscript(first, value);
      } else if (tokens.accept(".", "*")) {
        throw tokens
            .fragment()
            .unsupported(first.from(), tokens.peek(-1).to(), "expanding a composite value");
      } else if (tokens.accept(".")) {
        tokens.name();
        if (tokens.at("(")) {
          tokens.skipGroup();
        }
        value = new Opaque(since(first), "a field of a composite value");
      } else {
        return value;
      }
    }
  }

  /** One subscript. Several in a row are one operation in PostgreSQL, and a slice is another. */
  private SqlExpression subscript(SqlToken first, SqlExpression array) {
    int end = tokens.mark() + tokens.after(0);
    boolean single = !tokens.peek(tokens.after(0)).is("[") && !tokens.peek(1).is(":");
    tokens.next();
    Optional<SqlExpression> index =
        single
            ? Optional.of(expressions.expression()).filter(unused -> !tokens.at(":"))
            : Optional.empty();
    if (index.isPresent()) {
      tokens.expect("]");
      return new Operation(since(first), "[]", List.of(array, index.get()));
    }
    tokens.reset(end);
    return new Opaque(since(first), "a subscript of this form");
  }

  private SqlExpression primary() {
    SqlToken first = tokens.peek();
    return switch (first.kind()) {
      case NUMBER -> new Numeral(Extent.of(first), tokens.next().text());
      case STRING -> string();
      case ENCODED -> new Opaque(Extent.of(tokens.next()), "a literal of this form");
      case PARAMETER -> parameter();
      case WORD, QUOTED_NAME -> worded();
      case SYMBOL, END -> marked();
    };
  }

  /** Strings that follow one another are one: on any line in MySQL, and else on separate lines. */
  private Text string() {
    SqlToken first = tokens.next();
    StringBuilder text = new StringBuilder(first.text());
    while (tokens.peek().kind() == SqlToken.Kind.STRING
        && dialect != SqlDialect.SQLITE
        && (dialect == SqlDialect.MYSQL
            || (tokens.fragment().text().charAt(first.from()) == '\''
                && tokens
                    .fragment()
                    .text()
                    .substring(tokens.peek(-1).to(), tokens.peek().from())
                    .contains("\n")))) {
      text.append(tokens.next().text());
    }
    return new Text(since(first), text.toString());
  }

  private SqlExpression parameter() {
    SqlToken token = tokens.peek();
    if (token.text().length() > 5) {
      throw tokens.error("there is no parameter with this number");
    }
    tokens.next();
    for (; counted < tokens.mark(); counted++) {
      SqlToken passed = tokens.peek(counted - tokens.mark());
      boolean numbered = passed.kind() == SqlToken.Kind.PARAMETER && passed.text().length() <= 5;
      marks =
          passed.is("?")
              ? marks + 1
              : numbered ? Math.max(marks, Integer.parseInt(passed.text())) : marks;
    }
    int number = token.is("?") ? marks : Integer.parseInt(token.text());
    Routine routine = Routine.of("$" + number, Routine.Notation.BARE, Routine.Nulls.UNKNOWN);
    return new Constant(Extent.of(token), new Scalar.Call(routine, List.of(), SqlType.UNKNOWN));
  }

  private SqlExpression marked() {
    SqlToken first = tokens.peek();
    if (tokens.at("(")) {
      return parenthesized();
    } else if (tokens.at("?")) {
      return parameter();
    } else if (tokens.accept("*")) {
      return star(first, List.of());
    } else if (tokens.at("[") && dialect == SqlDialect.DUCKDB) {
      return array(first);
    } else if (tokens.at("{")) {
      throw tokens.unsupported("a value in braces");
    } else if (first.keyword().matches("[:@$]")
        && (tokens.peek(1).isName() || tokens.peek(1).is("@"))) {
      throw tokens
          .fragment()
          .unsupported(first.from(), tokens.peek(1).to(), "a variable or a named parameter");
    }
    throw tokens.expected("an expression");
  }

  /** A subquery, a row, or just an expression. */
  SqlExpression parenthesized() {
    SqlToken first = tokens.peek();
    if (SqlGrammar.startsQuery(tokens, 1)) {
      SqlQuery query = queries.parenthesized();
      return new Inner(since(first), query, false);
    }
    List<SqlExpression> items = tokens.group(expressions::expression);
    return items.size() == 1 ? items.get(0) : new Row(since(first), items);
  }

  private SqlExpression worded() {
    SqlToken first = tokens.peek();
    SqlToken second = tokens.peek(1);
    if (!SqlGrammar.isName(first)) {
      throw tokens.expected("an expression");
    } else if (tokens.accept("null")) {
      return new Constant(since(first), Literals.NULL);
    } else if (tokens.accept("true") || tokens.accept("false")) {
      return new Constant(
          since(first), first.is("true") ? Scalar.Literal.TRUE : Scalar.Literal.FALSE);
    } else if (tokens.accept("case")) {
      return choice(first);
    } else if (second.is("(") && tokens.accept("exists")) {
      SqlQuery query = queries.parenthesized();
      return new Inner(since(first), query, true);
    } else if (tokens.accept("cast", "(")) {
      return cast(first, "as");
    } else if (dialect == SqlDialect.MYSQL && tokens.accept("convert", "(")) {
      return cast(first, ",");
    } else if (second.is("[") && tokens.accept("array")) {
      return array(first);
    } else if (second.is("(") && tokens.accept("row")) {
      List<SqlExpression> items =
          tokens.accept("(", ")") ? List.of() : tokens.group(expressions::expression);
      return new Row(since(first), items);
    } else if (first.is("interval") && atInterval()) {
      return interval();
    } else if (atTypedLiteral()) {
      SqlType type = first.is("n") ? TypeNames.BPCHAR : TypeNames.read(tokens, schema);
      tokens.accept("n");
      if (tokens.peek().kind() != SqlToken.Kind.STRING) {
        throw tokens.expected("a string");
      }
      Text text = string();
      // Unlike a cast to char, a literal of that type keeps its length.
      SqlType free = type.kind() == SqlType.Kind.CHAR ? TypeNames.BPCHAR : type;
      return new Conversion(since(first), text, free, free);
    }
    List<Identifier> path = tokens.path();
    if (tokens.accept(".", "*")) {
      return star(first, path);
    }
    return tokens.at("(") ? invocations.invocation(first, path) : new Name(since(first), path);
  }

  private boolean atTypedLiteral() {
    String word = tokens.peek().keyword();
    boolean moment = word.matches("date|time|timestamp");
    if (dialect == SqlDialect.MYSQL || dialect == SqlDialect.SQLITE) {
      return moment && tokens.peek(1).kind() == SqlToken.Kind.STRING;
    }
    int next = moment && tokens.peek(1).is("(") ? tokens.after(1) : 1;
    return tokens.peek(next).kind() == SqlToken.Kind.STRING
        || (moment
            && tokens.peek(next).keyword().matches("with|without")
            && tokens.peek(next + 1).is("time"))
        || tokens.at("double", "precision")
        || tokens.at("character", "varying");
  }

  private SqlExpression star(SqlToken first, List<Identifier> table) {
    List<Identifier> excluded = List.of();
    List<Item> replaced = List.of();
    if (tokens.accept("exclude")) {
      excluded = tokens.at("(") ? tokens.group(tokens::name) : List.of(tokens.name());
    }
    if (tokens.accept("replace")) {
      replaced = tokens.at("(") ? tokens.group(queries::item) : List.of(queries.item());
    }
    if (dialect == SqlDialect.DUCKDB
        && (tokens.at("rename") || SqlGrammar.level(tokens, dialect) != Level.NONE)) {
      throw tokens.unsupported("this after a star");
    }
    return new Star(since(first), table, excluded, replaced);
  }

  private SqlExpression array(SqlToken first) {
    int end = tokens.mark() + tokens.after(0);
    tokens.expect("[");
    List<SqlExpression> items =
        tokens.at("]") || tokens.at("[") ? List.of() : tokens.list(expressions::expression);
    if (tokens.at("[") || tokens.at("for")) {
      tokens.reset(end);
      return new Opaque(since(first), "an array of this form");
    }
    tokens.expect("]");
    return new Operation(since(first), "array", items);
  }

  /** The operands are the subject if there is one, each condition and result, and the ELSE. */
  private SqlExpression choice(SqlToken first) {
    List<SqlExpression> parts = new ArrayList<>();
    boolean searched = tokens.at("when");
    if (!searched) {
      parts.add(expressions.expression());
    }
    do {
      tokens.expect("when");
      parts.add(expressions.expression());
      tokens.expect("then");
      parts.add(expressions.expression());
    } while (tokens.at("when"));
    parts.add(
        tokens.accept("else")
            ? expressions.expression()
            : new Constant(since(first), Literals.NULL));
    tokens.expect("end");
    return new Operation(since(first), searched ? "case when" : "case", parts);
  }

  private SqlExpression cast(SqlToken first, String separator) {
    int end = tokens.mark() + tokens.after(-1);
    SqlExpression operand = expressions.expression();
    if (!tokens.at("using")) {
      tokens.expect(separator);
      if (dialect == SqlDialect.MYSQL
          && !tokens
              .peek()
              .keyword()
              .matches(
                  "(un)?signed|int(eger)?|n?char|character|varchar|dec(imal)?|date(time)?|time|year|double|float|real|binary|json")) {
        throw tokens.error(
            "MySQL has no cast to this type; it has SIGNED, UNSIGNED, DECIMAL, DOUBLE, CHAR, DATE, DATETIME and TIME");
      }
      SqlExpression cast = conversion(first, operand);
      if (!tokens.peek().keyword().matches("charset|character|collate|format")) {
        tokens.expect(")");
        return cast instanceof Conversion known
            ? new Conversion(since(first), known.operand(), known.type(), known.element())
            : new Opaque(since(first), "this cast");
      }
    }
    tokens.reset(end);
    return new Opaque(since(first), "a change of character set or format");
  }

  private SqlExpression conversion(SqlToken first, SqlExpression operand) {
    if (tokens.at("interval") && TypeNames.INTERVAL_FIELDS.contains(tokens.peek(1).keyword())) {
      tokens.next();
      return duration(first, operand);
    }
    SqlType element = TypeNames.element(tokens, schema);
    SqlType type = TypeNames.arrays(tokens, dialect, element);
    return new Conversion(since(first), operand, type, element);
  }

  /** Whether the word begins an interval, rather than naming a column or a function. */
  private boolean atInterval() {
    SqlToken next = tokens.peek(1);
    int amount = next.is("-") ? 2 : 1;
    return next.kind() == SqlToken.Kind.STRING
        || (dialect == SqlDialect.MYSQL && !next.is("("))
        || (dialect != SqlDialect.POSTGRES
            && dialect != SqlDialect.SQLITE
            && (SqlGrammar.isName(next) || !next.isName())
            && (amount == 2 || next.is("(") || next.is("?") || next.kind() != SqlToken.Kind.SYMBOL)
            && tokens
                .peek(tokens.after(amount))
                .keyword()
                .matches(UNITS + "|[a-z]+_(month|hour|minute|second)"));
  }

  private SqlExpression interval() {
    SqlToken first = tokens.next();
    boolean quoted = tokens.peek().kind() == SqlToken.Kind.STRING;
    SqlExpression amount =
        quoted
            ? string()
            : expressions.expression(dialect == SqlDialect.MYSQL ? Level.OR : Level.SIGN);
    String unit = tokens.peek().keyword();
    if (quoted
        && dialect != SqlDialect.MYSQL
        && !(dialect.meansPostgres()
            ? TypeNames.INTERVAL_FIELDS.contains(unit)
            : unit.matches(UNITS))) {
      if (dialect == SqlDialect.PORTABLE
          && unit.matches(UNITS)
          && OperatorParser.count(amount).isPresent()) {
        throw tokens.unsupported(
            "this unit outside the quotes, where PostgreSQL takes it for an alias,");
      }
      return new Conversion(since(first), amount, SqlType.INTERVAL, SqlType.INTERVAL);
    }
    return duration(first, amount);
  }

  /** An amount of the unit that comes next. The unit would cut off any smaller parts. */
  private SqlExpression duration(SqlToken first, SqlExpression amount) {
    String unit = Literals.unit(tokens.name().text());
    boolean simple = !tokens.accept("to");
    if (!simple) {
      tokens.name();
    }
    if (tokens.at("(")) {
      tokens.skipGroup();
    }
    String text =
        amount instanceof Text string
            ? string.value().strip()
            : amount instanceof Numeral number ? number.digits() : "";
    String printed =
        switch (unit) {
          case "year" -> "-?\\d+ years?";
          case "month" -> "(-?\\d+ (years?|mons?) ?)+";
          case "day" -> "-?\\d+ days?";
          case "hour" -> "-?\\d+:00:00";
          case "minute" -> "-?\\d+:\\d\\d:00";
          default -> "-?\\d+:\\d\\d:\\d\\d";
        };
    boolean number = text.matches("[+-]?\\d+");
    if (!simple || !(number || (dialect.meansPostgres() && text.matches(printed)))) {
      return new Opaque(since(first), "an interval of this form");
    }
    return new Conversion(
        since(first),
        new Text(amount.at(), number ? text + " " + unit : text),
        SqlType.INTERVAL,
        SqlType.INTERVAL);
  }
}
