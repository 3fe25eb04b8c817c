package beth.sql.script;

import beth.sql.Identifier;
import beth.sql.read.SqlNames;
import beth.sql.read.SqlTokens;
import beth.sql.script.Declaration.Space;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Reads the statements on indexes. A unique one is a constraint of its relation. Of any other only
 * the name matters. An index is listed under its bare name, since it moves with its relation.
 */
final class IndexStatements {
  /** What the unique indexes without a name are listed under. */
  private static final Identifier UNNAMED = Identifier.of("");

  private final ScriptStatement statement;
  private final SqlTokens tokens;
  private final History history;

  IndexStatements(ScriptStatement statement) {
    this.statement = statement;
    this.tokens = statement.tokens;
    this.history = statement.history;
  }

  /** Reads from after CREATE INDEX. */
  void create(boolean unique) {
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
      if (unique) {
        statement.complain(statement.unknown(path, mark));
      }
      return;
    }
    Declaration relation = found.get();
    if (ifNew && name.isPresent() && isTaken(relation, name.get())) {
      return;
    } else if (unique) {
      history.put(relation.with(constraint(relation, name, only)));
    }
    if (unique || name.isPresent()) {
      SchemaObject index = new SchemaObject.Index(relation.id());
      history.put(history.create(Space.INDEX, listing(name.orElse(UNNAMED)), index));
    }
  }

  private boolean isTaken(Declaration relation, Identifier name) {
    return find(relation.renamed(name).path()).isPresent()
        || relation.constraints().stream()
            .anyMatch(key -> SqlNames.matches(statement.dialect, key.name(), name));
  }

  private DeclaredConstraint constraint(
      Declaration relation, Optional<Identifier> name, boolean only) {
    return Diagnostics.attempt(
        statement.fragment,
        () -> {
          statement.requireWhole();
          boolean partial = only && !history.children(relation, history.now()).isEmpty();
          return new ConstraintSyntax(statement, relation).index(name, partial);
        },
        failure -> {
          String reason = Diagnostics.of(failure, statement.fragment).message();
          return DeclaredConstraint.of(
                  statement.whole(relation.id()), new DeclaredConstraint.Omitted(reason))
              .called(name.orElse(UNNAMED));
        });
  }

  private static List<Identifier> listing(Identifier name) {
    return List.of(UNNAMED, name);
  }

  /** The indexes of a name at some time, in any schema. */
  static List<Declaration> named(History history, Identifier name, int time) {
    return history.findAll(Space.INDEX, listing(name), time, time);
  }

  /** The relation that an index is on, unless both have been dropped. */
  static Optional<Declaration> relation(History history, Declaration index, int time) {
    return history.get(((SchemaObject.Index) index.definition()).relation(), time);
  }

  private Optional<Declaration> find(List<Identifier> path) {
    List<Declaration> all = named(history, path.get(path.size() - 1), history.now());
    List<Identifier> schemas =
        path.size() > 1
            ? List.of(path.get(path.size() - 2))
            : history.session(history.now()).searchPath();
    return schemas.stream()
        .flatMap(schema -> all.stream().filter(index -> isIn(schema, index)))
        .findFirst();
  }

  private boolean isIn(Identifier schema, Declaration index) {
    return relation(history, index, history.now())
        .filter(on -> SqlNames.matches(statement.dialect, on.path().get(0), schema))
        .isPresent();
  }

  /** Reads from after DROP INDEX or ALTER INDEX, and says whether anything changes. */
  boolean change(boolean drop) {
    statement.accept("concurrently");
    statement.accept("if exists");
    for (List<Identifier> path : tokens.list(statement::path)) {
      if (!drop && !statement.accept("rename to")) {
        return false;
      }
      Identifier name = path.get(path.size() - 1);
      Optional<Identifier> renamed = drop ? Optional.empty() : Optional.of(statement.name());
      Optional<Declaration> index = find(path);
      for (Declaration owner : owners(index, drop)) {
        List<DeclaredConstraint> constraints = new ArrayList<>(owner.constraints());
        ConstraintList list = new ConstraintList(statement, constraints);
        renamed.ifPresentOrElse(other -> list.rename(name, other), () -> list.drop(name, "index"));
        if (!constraints.equals(owner.constraints())) {
          history.put(owner.constrained(constraints));
          if (index.isEmpty() && renamed.isPresent()) {
            SchemaObject anew = new SchemaObject.Index(owner.id());
            history.put(history.create(Space.INDEX, listing(renamed.get()), anew));
          }
        }
      }
      index.ifPresent(
          old ->
              renamed.ifPresentOrElse(
                  other -> history.put(old.renamed(other)), () -> history.drop(old)));
    }
    return history.changed() == history.now();
  }

  /** The relations that an index may be on. That of a constraint can be renamed but not dropped. */
  private List<Declaration> owners(Optional<Declaration> index, boolean drop) {
    if (statement.accept("on")) {
      return history.find(Space.RELATION, statement.path()).stream().toList();
    } else if (index.isEmpty() && !drop) {
      return history.all(Space.RELATION, history.now());
    }
    return index.map(List::of).orElseGet(() -> named(history, UNNAMED, history.now())).stream()
        .flatMap(one -> relation(history, one, history.now()).stream())
        .distinct()
        .toList();
  }
}
