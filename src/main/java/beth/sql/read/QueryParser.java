package beth.sql.read;

import beth.sql.Identifier;
import beth.sql.Plan.SetOperator;
import beth.sql.SqlDialect;
import beth.sql.UnsupportedSql;
import beth.sql.read.SqlExpression.Constant;
import beth.sql.read.SqlExpression.Conversion;
import beth.sql.read.SqlExpression.Numeral;
import beth.sql.read.SqlExpression.Operation;
import beth.sql.read.SqlExpression.Ordering;
import beth.sql.read.SqlExpression.Over;
import beth.sql.read.SqlExpression.Row;
import beth.sql.read.SqlExpression.Star;
import beth.sql.read.SqlQuery.Alias;
import beth.sql.read.SqlQuery.Combined;
import beth.sql.read.SqlQuery.Item;
import beth.sql.read.SqlQuery.Named;
import beth.sql.read.SqlQuery.Ordered;
import beth.sql.read.SqlQuery.Rows;
import beth.sql.read.SqlQuery.Select;
import beth.sql.read.SqlQuery.TableReference;
import beth.sql.read.SqlQuery.With;
import beth.syntax.Spelling;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;

/** Parses queries. */
final class QueryParser {
  private static final int DEEPEST = 160;
  private static final int LONGEST_CHAIN = 1000;

  private final SqlTokens tokens;
  private final SqlDialect dialect;
  private final OperatorParser expressions;
  private final FromParser tables;
  private int depth;

  QueryParser(SqlTokens tokens, Schema schema) {
    this.tokens = tokens;
    this.dialect = schema.dialect();
    this.expressions = new OperatorParser(this, tokens, schema);
    this.tables = new FromParser(this, expressions, tokens, dialect);
  }

  SqlQuery wholeQuery() {
    return whole(query(), "query");
  }

  SqlExpression wholeExpression() {
    return whole(expressions.expression(), "expression");
  }

  private <T> T whole(T parsed, String what) {
    tokens.accept(";");
    if (tokens.atEnd()) {
      return parsed;
    } else if (SqlGrammar.STATEMENTS.contains(tokens.peek(-1).keyword())) {
      // It was taken for an alias.
      tokens.reset(tokens.mark() - 1);
    } else if (SqlGrammar.isName(tokens.peek(-1))) {
      String alias = tokens.peek(-1).text();
      String hint =
          Spelling.suggestion(alias, List.of("from", "where", "group", "order", "having"));
      if (!hint.isEmpty() && alias.length() > 3 && !tokens.peek(-2).is("from")) {
        tokens.reset(tokens.mark() - 1);
        throw tokens.error("syntax error: '" + alias + "' was read as a name" + hint);
      }
    }
    throw SqlGrammar.STATEMENTS.contains(tokens.peek().keyword())
        ? tokens.error("syntax error: is a ';' missing before '" + tokens.peek().text() + "'?")
        : tokens.expected("the end of the " + what);
  }

  /** Parses something that may hold its like. */
  <T> T nested(Supplier<T> part) {
    if (++depth > DEEPEST) {
      throw tokens.error("this is beyond the limit on nesting, which is " + DEEPEST + " levels");
    }
    try {
      return part.get();
    } finally {
      depth--;
    }
  }

  /** A chain of operators nests as deeply as it is long. */
  void limitChain(int length) {
    if (length > LONGEST_CHAIN) {
      throw tokens.unsupported("a chain beyond the limit of " + LONGEST_CHAIN + " operators");
    }
  }

  SqlQuery parenthesized() {
    SqlToken first = tokens.peek();
    int end = tokens.mark() + tokens.after(0);
    tokens.expect("(");
    // A statement that changes data runs even if nothing uses it.
    boolean changes = tokens.peek().keyword().matches("insert|update|delete|merge");
    try {
      SqlQuery query = nested(this::query);
      tokens.expect(")");
      return query;
    } catch (UnsupportedSql e) {
      if (changes) {
        throw e;
      }
      tokens.reset(end);
      return new SqlQuery.Refused(Extent.since(first, tokens), e);
    }
  }

  private SqlQuery query() {
    SqlToken first = tokens.peek();
    if (!tokens.accept("with")) {
      return ordered(combined(false));
    }
    boolean recursive = !tokens.peek(1).is("as") && tokens.accept("recursive");
    List<Named> named = tokens.list(this::named);
    return new With(
        Extent.of(first),
        recursive || dialect == SqlDialect.SQLITE,
        named,
        ordered(combined(false)));
  }

  private Named named() {
    Alias alias = tables.alias();
    tokens.expect("as");
    if (!tokens.accept("materialized")) {
      tokens.accept("not", "materialized");
    }
    SqlQuery query = parenthesized();
    if (tokens.at("search") || tokens.at("cycle")) {
      throw tokens.unsupported("WITH RECURSIVE");
    }
    return new Named(alias, query);
  }

  /**
   * A chain of INTERSECT, or else of the operators that bind less tightly. SQLite has one level.
   */
  private SqlQuery combined(boolean tight) {
    boolean flat = dialect == SqlDialect.SQLITE;
    Supplier<SqlQuery> side = () -> tight || flat ? primary() : combined(true);
    SqlQuery left = side.get();
    for (int length = 0;
        tokens.peek().keyword().matches(tight ? "intersect" : "union|except|minus|intersect");
        length++) {
      limitChain(length);
      SqlToken word = tokens.next();
      SetOperator operator =
          word.is("union")
              ? SetOperator.UNION
              : word.is("intersect") ? SetOperator.INTERSECT : SetOperator.EXCEPT;
      boolean all = !tokens.accept("distinct") && tokens.accept("all");
      if (tokens.at("by", "name") || tokens.at("corresponding")) {
        throw tokens.unsupported("a set operation by name");
      }
      left = new Combined(Extent.of(word), operator, all, left, side.get());
    }
    return left;
  }

  private SqlQuery primary() {
    SqlToken first = tokens.peek();
    if (tokens.at("(")) {
      return parenthesized();
    } else if (tokens.accept("values")) {
      return new Rows(
          Extent.of(first),
          dialect == SqlDialect.PORTABLE && tokens.at(")") ? List.of() : tokens.list(this::row));
    } else if (tokens.accept("table")) {
      return new Select(
          Extent.of(first),
          false,
          List.of(),
          everything(first),
          Optional.of(tables.from()),
          Optional.empty(),
          Optional.empty(),
          Optional.empty(),
          Map.of(),
          Optional.empty());
    } else if (tokens.at("select") || (tokens.at("from") && dialect == SqlDialect.DUCKDB)) {
      return select();
    } else if (first.keyword().matches("insert|update|delete|merge|pivot|unpivot")) {
      throw tokens.unsupported(first.keyword().toUpperCase(Locale.ROOT) + " in a query");
    }
    throw tokens.expected("a query");
  }

  private static List<Item> everything(SqlToken at) {
    return List.of(
        new Item(new Star(Extent.of(at), List.of(), List.of(), List.of()), Optional.empty()));
  }

  private Row row() {
    SqlToken first = tokens.peek();
    tokens.accept("row");
    List<SqlExpression> items = tokens.group(expressions::expression);
    return new Row(Extent.since(first, tokens), items);
  }

  private SqlQuery select() {
    SqlToken first = tokens.peek();
    Optional<TableReference> from =
        tokens.accept("from") ? Optional.of(tables.from()) : Optional.empty();
    boolean distinct = false;
    List<SqlExpression> distinctOn = List.of();
    List<Item> items = everything(first);
    if (tokens.accept("select")) {
      if (tokens.accept("distinct", "on")) {
        distinctOn = tokens.group(expressions::expression);
      } else {
        distinct =
            !tokens.accept("all")
                && (tokens.accept("distinct")
                    || (dialect == SqlDialect.MYSQL && tokens.accept("distinctrow")));
      }
      items = items();
    }
    if (tokens.at("into")) {
      throw tokens.unsupported("SELECT INTO");
    } else if (from.isEmpty()
        && !(dialect == SqlDialect.MYSQL && tokens.accept("from", "dual"))
        && tokens.accept("from")) {
      from = Optional.of(tables.from());
    }
    Optional<SqlExpression> where = clause("where");
    Optional<Operation> groupBy =
        tokens.accept("group", "by") ? Optional.of(groupBy()) : Optional.empty();
    Optional<SqlExpression> having = clause("having");
    Map<Identifier, Over> windows = new LinkedHashMap<>();
    if (tokens.accept("window")) {
      do {
        Identifier name = tokens.name();
        tokens.expect("as");
        windows.put(name, expressions.window());
      } while (tokens.accept(","));
    }
    Optional<SqlExpression> qualify = clause("qualify");
    if (tokens.at("using", "sample")) {
      throw tokens.unsupported("USING SAMPLE");
    }
    return new Select(
        Extent.of(first),
        distinct,
        distinctOn,
        items,
        from,
        where,
        groupBy,
        having,
        windows,
        qualify);
  }

  private List<Item> items() {
    while (dialect == SqlDialect.MYSQL
        && tokens
            .peek()
            .keyword()
            .matches(
                "straight_join|high_priority|sql_(no_cache|cache|(small|big|buffer)_result)")) {
      tokens.next();
    }
    if (tokens.at("top") && tokens.peek(1).kind() == SqlToken.Kind.NUMBER) {
      throw tokens.error("syntax error: write LIMIT after the query in place of TOP");
    }
    return (tokens.at("from") || tokens.at(")")) && dialect.meansPostgres()
        ? List.of()
        : tokens.list(this::item);
  }

  Item item() {
    if (dialect == SqlDialect.DUCKDB && tokens.peek().isName() && tokens.peek(1).is(":")) {
      Identifier alias = tokens.name();
      tokens.next();
      return new Item(expressions.expression(), Optional.of(alias));
    }
    SqlExpression value = expressions.expression();
    if (value instanceof Star) {
      return new Item(value, Optional.empty());
    }
    boolean as = tokens.accept("as");
    if (tokens.peek().kind() == SqlToken.Kind.STRING
        && dialect != SqlDialect.POSTGRES
        && (as || !dialect.meansPostgres())) {
      return new Item(value, Optional.of(tokens.next().name()));
    }
    // PostgreSQL takes most keywords for a label, if nothing else can follow.
    boolean label =
        dialect.meansPostgres()
            && SqlGrammar.isName(tokens.peek())
            && (tokens.peek(1).is(",") || tokens.peek(1).is("from"));
    return new Item(
        value,
        as || label || SqlGrammar.atAlias(tokens, dialect)
            ? Optional.of(tokens.name())
            : Optional.empty());
  }

  private Optional<SqlExpression> clause(String keyword) {
    return tokens.accept(keyword) ? Optional.of(expressions.expression()) : Optional.empty();
  }

  /** The operator is {@code all}, {@code distinct} or {@code by}. */
  private Operation groupBy() {
    SqlToken first = tokens.peek();
    if (tokens.accept("all") && !SqlGrammar.atAlias(tokens, dialect) && !tokens.at("(")) {
      return new Operation(Extent.of(first), "all", List.of());
    }
    String operator = tokens.accept("distinct") ? "distinct" : "by";
    List<SqlExpression> items = tokens.list(this::groupingItem);
    if (tokens.accept("with", "rollup") || tokens.accept("with", "cube")) {
      items = List.of(new Operation(Extent.since(first, tokens), tokens.peek(-1).keyword(), items));
    }
    return new Operation(Extent.since(first, tokens), operator, items);
  }

  private SqlExpression groupingItem() {
    SqlToken first = tokens.peek();
    if (tokens.accept("(", ")")) {
      return new Row(Extent.since(first, tokens), List.of());
    } else if (tokens.accept("grouping", "sets")
        || (tokens.peek(1).is("(") && (tokens.accept("rollup") || tokens.accept("cube")))) {
      List<SqlExpression> items = nested(() -> tokens.group(this::groupingItem));
      return new Operation(Extent.since(first, tokens), first.keyword(), items);
    }
    return expressions.expression();
  }

  private SqlQuery ordered(SqlQuery body) {
    SqlToken first = tokens.peek();
    List<Ordering> order = expressions.order();
    OptionalLong offset = offset();
    OptionalLong limit = OptionalLong.empty();
    boolean ties = false;
    if (tokens.accept("limit")) {
      limit = tokens.accept("all") ? limit : count("LIMIT");
      if (dialect != SqlDialect.POSTGRES && offset.isEmpty() && tokens.accept(",")) {
        offset = limit;
        limit = count("LIMIT");
      }
    } else if (tokens.accept("fetch", "first") || tokens.accept("fetch", "next")) {
      limit = tokens.at("row") || tokens.at("rows") ? OptionalLong.of(1) : count("FETCH");
      if (!tokens.accept("row")) {
        tokens.expect("rows");
      }
      ties = tokens.accept("with", "ties");
      if (!ties) {
        tokens.expect("only");
      }
    }
    offset = offset.isPresent() ? offset : offset();
    if (tokens.at("for") || tokens.at("lock", "in")) {
      throw tokens.unsupported("a query that locks rows");
    }
    Ordered tail = new Ordered(Extent.of(first), body, order, offset.orElse(0), limit, ties);
    return order.isEmpty() && !tail.cuts() ? body : attached(body, tail);
  }

  /** Clauses after a query in parentheses belong to that query, unless it has them already. */
  private SqlQuery attached(SqlQuery body, Ordered tail) {
    if (body instanceof With with) {
      return new With(with.at(), with.recursive(), with.queries(), attached(with.body(), tail));
    } else if (body instanceof Ordered inner
        && inner.order().isEmpty()
        && !tail.cuts()
        && dialect != SqlDialect.MYSQL) {
      return new Ordered(
          tail.at(), inner.body(), tail.order(), inner.offset(), inner.limit(), inner.withTies());
    } else if (body instanceof Ordered inner && tail.order().isEmpty()) {
      if (inner.cuts()) {
        throw tokens
            .fragment()
            .unsupported(tail.at().from(), tail.at().to(), "a second limit on one query");
      }
      return new Ordered(
          tail.at(), inner.body(), inner.order(), tail.offset(), tail.limit(), tail.withTies());
    }
    return new Ordered(tail.at(), body, tail.order(), tail.offset(), tail.limit(), tail.withTies());
  }

  private OptionalLong offset() {
    if (!tokens.accept("offset")) {
      return OptionalLong.empty();
    }
    OptionalLong count = count("OFFSET");
    if (!tokens.accept("rows")) {
      tokens.accept("row");
    }
    return count;
  }

  /** Empty for a count that sets no bound. */
  private OptionalLong count(String clause) {
    SqlExpression value = expressions.expression();
    OptionalLong count = OperatorParser.count(value);
    SqlExpression bare = value instanceof Conversion cast ? cast.operand() : value;
    boolean unbounded =
        (bare instanceof Constant constant && constant.value().equals(Literals.NULL))
            || (bare instanceof Numeral number
                && clause.equals("LIMIT")
                && number.digits().matches(dialect == SqlDialect.SQLITE ? "-\\d+" : "\\d{19,20}"));
    if (tokens.at("percent") || (count.isEmpty() && !unbounded)) {
      throw tokens
          .fragment()
          .unsupported(
              value.at().from(), value.at().to(), clause + " with anything but a number of rows");
    }
    return count;
  }
}
