package beth.sql.read;

import beth.sql.Identifier;
import beth.sql.SqlDialect;
import beth.sql.read.SqlExpression.Name;
import beth.sql.read.SqlQuery.Alias;
import beth.sql.read.SqlQuery.Derived;
import beth.sql.read.SqlQuery.JoinType;
import beth.sql.read.SqlQuery.Joined;
import beth.sql.read.SqlQuery.Series;
import beth.sql.read.SqlQuery.Table;
import beth.sql.read.SqlQuery.TableReference;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** Parses {@code FROM}. */
record FromParser(
    QueryParser queries, OperatorParser expressions, SqlTokens tokens, SqlDialect dialect) {
  private static final Set<String> JOINS =
      SqlGrammar.words("cross full inner join left natural right straight_join");
  private static final Set<String> ENDS =
      SqlGrammar.words(", ) except group having intersect limit order select union where");

  TableReference from() {
    TableReference all = joins(primary());
    for (int length = 0; tokens.acceptComma(); length++) {
      queries.limitChain(length);
      Extent at = Extent.of(tokens.peek(-1));
      all =
          new Joined(
              at,
              JoinType.INNER,
              all,
              joins(primary()),
              false,
              List.of(),
              Optional.empty(),
              Optional.empty());
    }
    return all;
  }

  /** DuckDB's further joins. In PostgreSQL each of these words would be an alias. */
  private boolean atSpecialJoin() {
    return (dialect == SqlDialect.DUCKDB || dialect == SqlDialect.PORTABLE)
        && tokens.peek().keyword().matches("semi|anti|asof|positional")
        && JOINS.contains(tokens.peek(1).keyword());
  }

  private TableReference joins(TableReference first) {
    TableReference left = first;
    // In SQLite a comma binds as tightly as JOIN.
    for (int length = 0;
        JOINS.contains(tokens.peek().keyword())
            || atSpecialJoin()
            || (dialect == SqlDialect.SQLITE && tokens.at(","));
        length++) {
      queries.limitChain(length);
      left = join(left);
    }
    return left;
  }

  private TableReference join(TableReference left) {
    SqlToken first = tokens.peek();
    if (atSpecialJoin()
        && (dialect != SqlDialect.DUCKDB || tokens.at("asof") || tokens.at("positional"))) {
      throw tokens.unsupported("the " + first.keyword() + " join");
    }
    boolean natural = tokens.accept("natural");
    boolean cross = tokens.accept("cross");
    JoinType type = type();
    if (tokens.at("apply")) {
      throw tokens.unsupported("APPLY");
    } else if (!tokens.accept(",") && !tokens.accept("straight_join")) {
      tokens.expect("join");
    }
    Extent at = Extent.since(first, tokens);
    TableReference right = primary();
    boolean lax = dialect == SqlDialect.SQLITE || dialect == SqlDialect.MYSQL;
    Optional<SqlExpression> on = Optional.empty();
    List<Name> using = List.of();
    if (!natural && (!cross || lax)) {
      if (dialect != SqlDialect.SQLITE && hasLateCondition()) {
        TableReference inner = right;
        right = queries.nested(() -> joins(inner));
      }
      if (tokens.accept("on")) {
        on = Optional.of(expressions.expression());
      } else if (tokens.accept("using")) {
        using = tokens.group(() -> new Name(Extent.of(tokens.peek()), List.of(tokens.name())));
        if (tokens.at("as")) {
          throw tokens.unsupported("an alias for USING");
        }
      } else if (dialect == SqlDialect.POSTGRES
          || dialect == SqlDialect.DUCKDB
          || (type != JoinType.INNER && dialect != SqlDialect.SQLITE)) {
        throw tokens.expected("ON or USING");
      }
    }
    return new Joined(at, type, left, right, natural, using, on, Optional.empty());
  }

  private JoinType type() {
    JoinType type =
        tokens.accept("left")
            ? JoinType.LEFT
            : tokens.accept("right")
                ? JoinType.RIGHT
                : tokens.accept("full") ? JoinType.FULL : JoinType.INNER;
    if (tokens.at("semi") || tokens.at("anti")) {
      if (type == JoinType.RIGHT || type == JoinType.FULL) {
        throw tokens.unsupported("this join");
      }
      return tokens.next().is("semi") ? JoinType.SEMI : JoinType.ANTI;
    }
    tokens.accept(type == JoinType.INNER ? "inner" : "outer");
    return type;
  }

  /** Whether further joins come next, and after them a condition that is none of theirs. */
  private boolean hasLateCondition() {
    int open = 0;
    boolean unconditional = false;
    for (int i = 0; tokens.peek(i).kind() != SqlToken.Kind.END; i = tokens.after(i)) {
      String word = tokens.peek(i - 1).is(".") ? "" : tokens.peek(i).keyword();
      if (ENDS.contains(word)) {
        return false;
      } else if (word.equals("natural") || word.equals("cross")) {
        unconditional = word.equals("natural") || dialect != SqlDialect.MYSQL;
      } else if (word.equals("join") || word.equals("straight_join")) {
        open += unconditional ? 0 : 1;
        unconditional = false;
      } else if ((word.equals("on") || word.equals("using")) && --open < 0) {
        return i > 0;
      }
    }
    return false;
  }

  private TableReference primary() {
    boolean lateral = tokens.accept("lateral");
    SqlToken first = tokens.peek();
    if (tokens.at("(") && (SqlGrammar.startsQuery(tokens, 1) || tokens.at("(", "values", ")"))) {
      return new Derived(
          queries.parenthesized(), lateral || dialect == SqlDialect.DUCKDB, suffix());
    } else if (tokens.accept("(")) {
      TableReference inner = queries.nested(this::from);
      tokens.expect(")");
      Optional<Alias> alias = suffix();
      if (alias.isEmpty()) {
        return inner;
      } else if (inner instanceof Joined j) {
        return new Joined(
            j.at(), j.type(), j.left(), j.right(), j.natural(), j.using(), j.on(), alias);
      } else if (inner instanceof Series series) {
        return new Series(series.at(), series.count(), alias);
      }
      return inner instanceof Table table
          ? new Table(table.at(), table.only(), table.path(), alias)
          : new Derived(((Derived) inner).query(), ((Derived) inner).lateral(), alias);
    } else if (first.kind() == SqlToken.Kind.STRING && dialect == SqlDialect.DUCKDB) {
      throw tokens.unsupported("reading a file");
    } else if (!SqlGrammar.isName(first)) {
      throw tokens.expected(
          first.isName() ? "a table (a name that is a keyword needs double quotes)" : "a table");
    } else if (tokens.at("rows", "from")) {
      throw tokens.unsupported("ROWS FROM");
    }
    boolean only = dialect.meansPostgres() && tokens.peek(1).isName() && tokens.accept("only");
    List<Identifier> path = tokens.path();
    Extent at = Extent.since(first, tokens);
    if (atSeries(first, path)) {
      List<SqlExpression> bounds = tokens.group(expressions::expression);
      if (bounds.size() != 2) {
        throw tokens.fragment().unsupported(at.from(), at.to(), "generate_series with a step");
      }
      return new Series(at, bounds.get(1), suffix());
    } else if (tokens.at("(")) {
      throw tokens
          .fragment()
          .unsupported(at.from(), at.to(), "the function " + SqlNames.show(path) + " in FROM");
    }
    return new Table(at, only, path, suffix());
  }

  /** Whether a name is that of a series from 1 to something that starts with a name. */
  private boolean atSeries(SqlToken first, List<Identifier> path) {
    return (dialect.meansPostgres() || dialect == SqlDialect.DUCKDB)
        && path.size() == 1
        && first.is("generate_series")
        && tokens.at("(")
        && tokens.peek(1).kind() == SqlToken.Kind.NUMBER
        && tokens.peek(1).text().equals("1")
        && tokens.peek(2).is(",")
        && tokens.peek(3).isName();
  }

  /** The alias after a table, and any hints about indexes. */
  private Optional<Alias> suffix() {
    refuseTransformation();
    boolean named =
        tokens.accept("as")
            || (SqlGrammar.atAlias(tokens, dialect) && !atSpecialJoin() && !atHint());
    Optional<Alias> alias = named ? Optional.of(alias()) : Optional.empty();
    while (atHint()) {
      if (tokens.accept("indexed", "by")) {
        tokens.name();
      } else if (!tokens.accept("not", "indexed")) {
        while (!tokens.at("(")) {
          tokens.next();
        }
        tokens.skipGroup();
      }
    }
    refuseTransformation();
    return alias;
  }

  private boolean atHint() {
    return tokens.at("indexed", "by")
        || tokens.at("not", "indexed")
        || (tokens.peek().keyword().matches("use|force|ignore")
            && (tokens.peek(1).is("index") || tokens.peek(1).is("key")));
  }

  private void refuseTransformation() {
    if (tokens.at("tablesample")
        || tokens.at("using", "sample")
        || tokens.at("lateral", "view")
        || (dialect != SqlDialect.POSTGRES
            && tokens.peek().keyword().matches("pivot|unpivot|partition|match_recognize")
            && tokens.peek(1).is("("))) {
      throw tokens.unsupported(tokens.peek().keyword().toUpperCase(Locale.ROOT));
    }
  }

  Alias alias() {
    SqlToken first = tokens.peek();
    Identifier name = tokens.name();
    List<Identifier> columns = tokens.at("(") ? tokens.group(tokens::name) : List.of();
    return new Alias(Extent.since(first, tokens), name, columns);
  }
}
