package beth.sql.script;

import beth.sql.Identifier;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.read.Fragment;
import beth.sql.read.Schema;
import beth.sql.read.Schema.Behaviour;
import beth.sql.read.SqlTokens;
import beth.sql.script.Declaration.Space;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Reads what functions, aggregates and operators promise. Their bodies are not read. Each statement
 * adds one more possibility for its name, and none is taken away, which errs on the safe side.
 */
final class FunctionStatements {
  private final ScriptStatement statement;
  private final SqlTokens tokens;
  private final History history;

  FunctionStatements(ScriptStatement statement) {
    this.statement = statement;
    this.tokens = statement.tokens;
    this.history = statement.history;
  }

  private Declaration declared(List<Identifier> path, Behaviour behaviour) {
    Schema.DeclaredFunction unknown =
        new Schema.DeclaredFunction(behaviour, SqlType.UNKNOWN, false, List.of());
    return history.create(Space.FUNCTION, path, new SchemaObject.UserFunction(unknown));
  }

  void function() {
    statement.accept("if not exists");
    Declaration created = declared(tokens.path(), Behaviour.VOLATILE);
    statement.change(created, () -> created.defined(new SchemaObject.UserFunction(promise())));
  }

  private Schema.DeclaredFunction promise() {
    if (statement.dialect == SqlDialect.DUCKDB) {
      throw tokens.unsupported("a macro");
    }
    int start = tokens.mark();
    List<SqlType> parameters =
        statement.dialect.meansPostgres() && tokens.accept("(") ? parameters() : List.of();
    tokens.reset(start);
    statement.skipParentheses();
    SqlType result = SqlType.UNKNOWN;
    boolean sets = statement.accept("returns setof", "returns table");
    if (!sets && !statement.sees("returns null") && tokens.accept("returns")) {
      result = result(statement.type().type());
    }
    Set<String> words = new HashSet<>();
    while (!tokens.atEnd() && !statement.sees("begin", "return")) {
      if (statement.accept("set", "language", "support", "not", "=", "to", ",")) {
        tokens.skipGroup();
      } else {
        words.add(statement.sees("returns null") ? "strict" : tokens.peek().keyword());
        tokens.skipGroup();
      }
    }
    Behaviour behaviour;
    if (sets || words.contains("window")) {
      behaviour = sets ? Behaviour.SET_RETURNING : Behaviour.WINDOW;
    } else if (words.contains("stable") || words.containsAll(Set.of("deterministic", "reads"))) {
      behaviour = Behaviour.STABLE;
    } else {
      boolean immutable = words.contains("immutable") || words.contains("deterministic");
      behaviour = immutable ? Behaviour.IMMUTABLE : Behaviour.VOLATILE;
    }
    return new Schema.DeclaredFunction(behaviour, result, words.contains("strict"), parameters);
  }

  /** The types of the parameters, up to the first that is not just a name and a standard type. */
  private List<SqlType> parameters() {
    List<SqlType> types = new ArrayList<>();
    while (tokens.peek().isName() && !statement.sees("out", "variadic")) {
      statement.accept("in", "inout");
      if (tokens.peek(1).isName()
          && !tokens.peek(1).keyword().matches("precision|varying|with|without|default")) {
        tokens.next();
      }
      if (!tokens
          .peek()
          .keyword()
          .matches(
              "text|varchar|character|int|integer|bigint|numeric|real|double|date|timestamp|timestamptz")) {
        break;
      }
      SqlType type = statement.type().type();
      if (!statement.sees(",", ")", "default", "=")) {
        break;
      }
      types.add(type);
      statement.skipItem(Set.of());
      tokens.accept(",");
    }
    return types;
  }

  /** PostgreSQL ignores the length and scale of a result, and a pseudo-type says nothing. */
  private SqlType result(SqlType written) {
    if (written.name().matches("any.*|record|void") || tokens.at("%")) {
      return SqlType.UNKNOWN;
    }
    boolean fixed = written.kind() == SqlType.Kind.INTEGER || written.kind() == SqlType.Kind.FLOAT;
    if (fixed || !statement.dialect.meansPostgres()) {
      return written;
    }
    return written.kind() == SqlType.Kind.CHAR
        ? SqlType.of(SqlType.Kind.CHAR, "bpchar")
        : written.sized(SqlType.FREE, SqlType.FREE);
  }

  void aggregate() {
    history.put(declared(tokens.path(), Behaviour.AGGREGATE));
  }

  /** Reads from after ALTER FUNCTION or ALTER AGGREGATE, and says whether the statement matters. */
  boolean alter() {
    List<Identifier> path = tokens.path();
    statement.skipParentheses();
    if (statement.sees("owner to", "depends on", "reset") || statement.sees("set search_path")) {
      return false;
    } else if (statement.accept("rename to", "set schema")) {
      boolean renamed = tokens.peek(-1).is("to");
      Identifier name = tokens.name();
      for (Declaration old : history.findAll(Space.FUNCTION, path, history.now(), history.now())) {
        Declaration copy = history.create(Space.FUNCTION, old.path(), old.definition());
        history.put(renamed ? copy.renamed(name) : copy.moved(List.of(name, old.name())));
      }
    }
    history.put(declared(path, Behaviour.VOLATILE));
    return true;
  }

  /**
   * Reads from after DROP FUNCTION, for one with CASCADE, and says whether the statement matters.
   * Overloads are not told apart, so whatever calls any of them is no longer read.
   */
  boolean drop() {
    statement.accept("if exists");
    do {
      List<Identifier> path = tokens.path();
      statement.skipParentheses();
      List<Declaration> all = history.findAll(Space.FUNCTION, path, history.now(), history.now());
      all.forEach(history::drop);
      if (all.size() > 1) {
        history.put(declared(path, Behaviour.VOLATILE));
      }
    } while (tokens.accept(","));
    return history.changed() == history.now();
  }

  void operator() {
    statement.requireWhole();
    while (tokens.peek(1).is(".")) {
      tokens.next();
      tokens.next();
    }
    int mark = tokens.mark();
    statement.skipItem(Set.of("("));
    Fragment symbol = tokens.since(mark);
    List<SqlType> operands = new ArrayList<>();
    while (!tokens.atEnd()) {
      if (statement.accept("leftarg =", "rightarg =")) {
        operands.add(statement.type().type());
      } else {
        tokens.next();
      }
    }
    SchemaObject operator = new SchemaObject.UserOperator(symbol.text(), operands, symbol);
    history.put(history.create(Space.OPERATOR, UserOperators.PATH, operator));
  }
}
