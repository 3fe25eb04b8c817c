package beth.sql.rewrite.parse;

import beth.sql.rewrite.plan.Identifier;
import beth.sql.rewrite.plan.Plan;
import beth.sql.rewrite.plan.Relation;
import beth.sql.rewrite.plan.Report;
import beth.syntax.InputException;
import beth.syntax.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Reads the statements of a file in order. Each sees the ones above it. */
final class ScriptReader {
  /** Statements that say nothing of what the tables may hold. */
  private static final String[] IRRELEVANT = {
    "create index",
    "create schema",
    "create sequence",
    "create extension",
    "create type",
    "alter sequence",
    "comment on",
    "insert",
    "refresh",
    "analyze",
    "grant",
    "revoke",
    "set",
    "pragma",
    "begin",
    "commit"
  };

  private final Declarations declarations = new Declarations();
  private final Constraints constraints = new Constraints(declarations);
  private final Tables tables = new Tables(declarations, constraints);
  private final List<Script.Query> queries = new ArrayList<>();
  private boolean fixedColumnOrder = true;

  Script read(Source source) {
    for (Phrase statement : Lexer.statements(source)) {
      try {
        statement(statement);
      } catch (StackOverflowError e) {
        throw statement.slice(0, 1).error("this statement is nested too deeply");
      }
    }
    constraints.link();
    return new Script(
        source.name(), List.copyOf(queries), declarations.catalog(), fixedColumnOrder);
  }

  private void statement(Phrase statement) {
    Cursor cursor = new Cursor(statement);
    if (cursor.seesAny(Set.of("select", "with", "values", "("))) {
      query(statement);
    } else if (cursor.accept("alter table")) {
      tables.alter(cursor);
    } else if (cursor.accept("create unique index")) {
      tables.uniqueIndex(cursor);
    } else if (cursor.accept("drop table", "drop view", "drop materialized view")) {
      drop(cursor);
    } else if (!cursor.accept(IRRELEVANT)) {
      create(cursor);
    }
  }

  /** A script often starts by dropping what it is about to create. */
  private void drop(Cursor cursor) {
    cursor.accept("if exists");
    for (Phrase item : cursor.items()) {
      if (declarations.has(new Cursor(item).path())) {
        throw item.error("a file cannot drop what it has declared");
      }
    }
  }

  private void create(Cursor cursor) {
    if (!cursor.accept("create or replace", "create")) {
      throw cursor.expected("CREATE TABLE, CREATE VIEW or a query");
    }
    cursor.accept("temporary", "temp", "unlogged");
    if (cursor.accept("table")) {
      tables.create(cursor);
    } else if (cursor.accept("materialized view")) {
      view(cursor, true);
    } else if (cursor.accept("view")) {
      view(cursor, false);
    } else {
      throw cursor.expected("TABLE, VIEW or MATERIALIZED VIEW");
    }
  }

  private void view(Cursor cursor, boolean materialized) {
    boolean ifNew = cursor.accept("if not exists");
    Phrase place = cursor.here();
    List<Identifier> path = cursor.path();
    if (ifNew && declarations.has(path)) {
      return;
    }
    declarations.requireNew(path, place);
    List<Identifier> names =
        cursor.sees("(")
            ? cursor.list().stream().map(item -> new Cursor(item).name()).toList()
            : List.of();
    cursor.expect("as");
    Phrase body = withoutDataClause(cursor.until(Set.of()));
    fixedColumnOrder &= body.tokens().stream().noneMatch(t -> t.is("using") || t.is("natural"));
    try {
      Tree tree = new Tree(body);
      Plan plan = new Queries(tree, declarations).plan(tree.select(), Scope.empty());
      plan.columns().forEach(column -> column.domain().settle());
      Plan named = names.isEmpty() ? plan : Queries.renamed(plan, names, place);
      declarations.add(Relation.view(path, named, materialized), place);
    } catch (Unsupported e) {
      declarations.omitView(path, materialized, e);
    }
  }

  /** PostgreSQL's WITH [NO] DATA says only when a view is first filled. */
  private static Phrase withoutDataClause(Phrase body) {
    for (String clause : List.of("with data", "with no data")) {
      int end = body.size() - clause.split(" ", -1).length;
      if (end > 0 && new Cursor(body.slice(end, body.size())).sees(clause)) {
        return body.slice(0, end);
      }
    }
    return body;
  }

  private void query(Phrase statement) {
    constraints.link();
    try {
      Tree tree = new Tree(statement);
      Report report = new Queries(tree, declarations).report(tree.select(), Scope.empty());
      queries.add(new Script.Resolved(report, declarations.catalog(), declarations.omissions()));
    } catch (Unsupported e) {
      queries.add(new Script.Refused(e.diagnostic(), true));
    } catch (InputException e) {
      queries.add(new Script.Refused(e.diagnostic(), false));
    }
  }
}
