package beth.sql.script;

import beth.sql.Identifier;
import beth.sql.read.SqlToken;
import beth.sql.read.SqlTokens;
import beth.sql.script.Declaration.Space;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads the statements that declare views and unique indexes. */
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

  /** Reads from after CREATE UNIQUE INDEX. */
  static void uniqueIndex(ScriptStatement statement) {
    SqlTokens tokens = statement.tokens;
    History history = statement.history;
    statement.accept("concurrently");
    boolean ifNew = statement.accept("if not exists");
    Optional<Identifier> name =
        tokens.at("on") ? Optional.empty() : statement.path().stream().reduce((a, last) -> last);
    statement.accept("using btree", "using hash");
    tokens.expect("on");
    boolean only = tokens.accept("only");
    int mark = tokens.mark();
    List<Identifier> path = statement.path();
    Optional<Declaration> found = history.find(Space.RELATION, path);
    if (found.isEmpty()) {
      statement.complain(statement.unknown(path, mark));
      return;
    }
    Declaration relation = found.get();
    if (ifNew && name.isPresent() && isTaken(statement, relation, name.get())) {
      return;
    }
    Excerpt place = statement.whole(relation.id());
    DeclaredConstraint index =
        Diagnostics.attempt(
            statement.fragment,
            () -> {
              statement.requireWhole();
              boolean partial = only && !history.children(relation, history.now()).isEmpty();
              return new ConstraintSyntax(statement, relation).index(name, partial);
            },
            failure -> {
              String reason = Diagnostics.of(failure, statement.fragment).message();
              return DeclaredConstraint.of(place, new DeclaredConstraint.Omitted(reason))
                  .called(name.orElse(Identifier.of("")));
            });
    history.put(relation.with(index));
    List<Identifier> own = relation.renamed(index.name()).path();
    history.put(history.create(Space.INDEX, own, new SchemaObject.Index(relation.id())));
  }

  /** Any index of the schema may have taken the name, unique or not. */
  private static boolean isTaken(ScriptStatement statement, Declaration relation, Identifier name) {
    History history = statement.history;
    return history
        .findAll(Space.INDEX, relation.renamed(name).path(), history.now(), history.now())
        .stream()
        .anyMatch(
            index ->
                index.definition() instanceof SchemaObject.Index on
                    && history.get(on.relation(), history.now()).isPresent());
  }

  /** Reads from after DROP INDEX or ALTER INDEX, and says whether a constraint changes. */
  static boolean changeIndex(ScriptStatement statement, boolean drop) {
    History history = statement.history;
    statement.accept("concurrently");
    statement.accept("if exists");
    for (List<Identifier> path : statement.tokens.list(statement::path)) {
      Identifier name = path.get(path.size() - 1);
      List<Declaration> indexes = history.findAll(Space.INDEX, path, history.now(), history.now());
      List<Declaration> owners = owners(statement, indexes);
      if (!drop && !statement.accept("rename to")) {
        return false;
      }
      Optional<Identifier> renamed = drop ? Optional.empty() : Optional.of(statement.name());
      for (Declaration owner : owners) {
        List<DeclaredConstraint> constraints = new ArrayList<>(owner.constraints());
        ConstraintList list = new ConstraintList(statement, constraints);
        renamed.ifPresentOrElse(other -> list.rename(name, other), () -> list.drop(name, "index"));
        if (!constraints.equals(owner.constraints())) {
          history.put(owner.constrained(constraints));
        }
      }
      for (Declaration index : indexes.stream().limit(1).toList()) {
        renamed.ifPresentOrElse(
            other -> history.put(index.renamed(other)), () -> history.drop(index));
      }
    }
    return history.changed() == history.now();
  }

  /** The relations that an index may be on. That of a constraint can be renamed but not dropped. */
  private static List<Declaration> owners(ScriptStatement statement, List<Declaration> indexes) {
    History history = statement.history;
    if (statement.accept("on")) {
      return history.find(Space.RELATION, statement.path()).stream().toList();
    } else if (indexes.isEmpty() && statement.sees("rename to")) {
      return history.all(Space.RELATION, history.now());
    }
    return indexes.stream()
        .map(index -> ((SchemaObject.Index) index.definition()).relation())
        .flatMap(id -> history.get(id, history.now()).stream())
        .limit(1)
        .toList();
  }
}
