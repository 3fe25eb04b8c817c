package beth.sql.script;

import beth.sql.Identifier;
import beth.sql.read.SqlToken;
import beth.sql.read.SqlTokens;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads the statements that declare views. */
final class ViewStatements {
  private static final List<List<String>> ENDINGS =
      Stream.of(
              "with data",
              "with no data",
              "with check option",
              "with cascaded check option",
              "with local check option")
          .map(ending -> List.of(ending.split(" ", -1)))
          .toList();

  private ViewStatements() {}

  /** Reads from after CREATE VIEW. */
  static void view(
      ScriptStatement statement, boolean replace, boolean materialized, boolean recursive) {
    SqlTokens tokens = statement.tokens;
    SchemaObject unread = new SchemaObject.View(materialized, List.of(), statement.whole(0));
    Optional<Declaration> created = statement.newRelation(replace, unread);
    if (created.isEmpty()) {
      return;
    }
    statement.change(
        created.get(),
        () -> {
          if (recursive) {
            throw tokens.unsupported("a recursive view");
          }
          List<Identifier> names = tokens.at("(") ? tokens.group(statement::name) : List.of();
          while (statement.accept("with", "using", "tablespace")) {
            tokens.skipGroup();
          }
          tokens.expect("as");
          Excerpt body = body(statement, created.get().id());
          return created.get().defined(new SchemaObject.View(materialized, names, body));
        });
  }

  /** The query that a statement ends with, less what only says how it is filled or updated. */
  static Excerpt body(ScriptStatement statement, int owner) {
    SqlTokens tokens = statement.tokens;
    int mark = tokens.mark();
    while (!tokens.atEnd() && !(tokens.at("with") && atEnding(tokens))) {
      tokens.skipGroup();
    }
    Excerpt body = statement.since(mark, owner);
    tokens.rest();
    return body;
  }

  private static boolean atEnding(SqlTokens tokens) {
    return ENDINGS.stream()
        .anyMatch(
            words ->
                tokens.at(words.toArray(String[]::new))
                    && tokens.peek(words.size()).kind() == SqlToken.Kind.END);
  }

  /** Older dumps make a view by giving a table a rule. Says whether this rule is such. */
  static boolean rule(ScriptStatement statement) {
    statement.name();
    if (!statement.accept("as on select to")) {
      return false;
    }
    Declaration relation = statement.relation();
    statement.change(
        relation,
        () -> {
          statement.tokens.expect("do", "instead");
          SchemaObject view =
              new SchemaObject.View(false, List.of(), body(statement, relation.id()));
          return relation.defined(view).constrained(List.of());
        });
    return true;
  }
}
