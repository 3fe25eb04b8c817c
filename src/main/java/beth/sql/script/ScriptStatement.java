package beth.sql.script;

import beth.sql.Identifier;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import beth.sql.read.Fragment;
import beth.sql.read.Schema;
import beth.sql.read.SqlNames;
import beth.sql.read.SqlToken;
import beth.sql.read.SqlTokens;
import beth.sql.read.TypeNames;
import beth.sql.script.Declaration.Space;
import beth.syntax.Diagnostic;
import beth.syntax.InputException;
import beth.syntax.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One statement as it is being read, with what readers of every kind of statement need. */
final class ScriptStatement {
  private static final Pattern HEADING = Pattern.compile("(?is)(.*?)(\\(|\\sas\\s|$)");

  final History history;
  final SqlDialect dialect;
  final Fragment fragment;
  final SqlTokens tokens;
  private final Optional<RuntimeException> fault;
  private final List<Diagnostic> warnings;

  /**
   * If the text has no tokens, or must not be trusted, only its heading is read: that is enough to
   * blame what it declares.
   */
  ScriptStatement(
      History history,
      Fragment fragment,
      Optional<RuntimeException> doubt,
      List<Diagnostic> warnings) {
    this.history = history;
    this.dialect = history.dialect();
    this.fragment = fragment;
    this.warnings = warnings;
    List<RuntimeException> faults = new ArrayList<>(doubt.stream().toList());
    this.tokens =
        Diagnostics.attempt(
            fragment,
            () -> SqlTokens.of(fragment, dialect),
            failure -> {
              faults.add(failure);
              return heading(faults.get(0));
            });
    this.fault = faults.stream().findFirst();
  }

  private SqlTokens heading(RuntimeException failure) {
    Matcher heading = HEADING.matcher(fragment.text());
    Fragment start = fragment.slice(0, heading.lookingAt() ? heading.end(1) : 0);
    return Diagnostics.attempt(
        fragment,
        () -> SqlTokens.of(start, dialect),
        unused -> {
          throw failure;
        });
  }

  /** To be called before anything past the heading is believed. */
  void requireWhole() {
    if (fault.isPresent()) {
      throw fault.get();
    }
  }

  /** Accepts the first of some phrases that comes next. */
  boolean accept(String... phrases) {
    return Arrays.stream(phrases).anyMatch(phrase -> tokens.accept(phrase.split(" ", -1)));
  }

  boolean sees(String... phrases) {
    return Arrays.stream(phrases).anyMatch(phrase -> tokens.at(phrase.split(" ", -1)));
  }

  /** Whether an item of a list ends here. */
  boolean atItemEnd() {
    return tokens.atEnd() || tokens.at(",") || tokens.at(")");
  }

  /** Passes the rest of an item, or as much as comes before one of some words. */
  void skipItem(Set<String> stops) {
    while (!atItemEnd() && !stops.contains(tokens.peek().keyword())) {
      tokens.skipGroup();
    }
  }

  void skipParentheses() {
    if (tokens.at("(")) {
      tokens.skipGroup();
    }
  }

  void expectEnd() {
    if (!tokens.atEnd()) {
      throw tokens.expected("';'");
    }
  }

  /** A name, for which SQLite and MySQL's options take a string too. */
  Identifier name() {
    return tokens.peek().kind() == SqlToken.Kind.STRING ? tokens.next().name() : tokens.name();
  }

  List<Identifier> path() {
    return tokens.peek().kind() == SqlToken.Kind.STRING ? List.of(name()) : tokens.path();
  }

  Excerpt since(int mark, int owner) {
    return new Excerpt(tokens.since(mark), history.now(), owner);
  }

  Excerpt whole(int owner) {
    return new Excerpt(fragment, history.now(), owner);
  }

  /** What stands in the parentheses that come next. */
  Excerpt enclosed(int owner) {
    int end = tokens.mark() + tokens.after(0) - 1;
    tokens.expect("(");
    int mark = tokens.mark();
    tokens.reset(end);
    Excerpt inside = since(mark, owner);
    tokens.expect(")");
    return inside;
  }

  /** What is declared so far. */
  Schema schema() {
    return new Snapshot(history, history.now()).schema();
  }

  SchemaObject.TypeUse type() {
    int mark = tokens.mark();
    List<Identifier> path = tokens.path();
    int afterName = tokens.mark();
    tokens.reset(mark);
    Schema schema = schema();
    SqlType type = TypeNames.read(tokens, schema);
    Optional<Integer> declared =
        history
            .find(Space.TYPE, path)
            .filter(unused -> tokens.mark() == afterName)
            .filter(unused -> schema.type(path).equals(Optional.of(type)))
            .map(Declaration::id);
    return new SchemaObject.TypeUse(type, declared, Optional.empty());
  }

  /** Reads the name of a relation that must exist. */
  Declaration relation() {
    int mark = tokens.mark();
    List<Identifier> path = path();
    return history.find(Space.RELATION, path).orElseThrow(() -> unknown(path, mark));
  }

  /** The relation of a name, passing over a view that went with what it read and hides another. */
  Optional<Declaration> existing(List<Identifier> path) {
    List<Declaration> all = history.findAll(Space.RELATION, path, history.now(), history.now());
    return all.stream().filter(found -> all.size() == 1 || !mayBeGone(found, true)).findFirst();
  }

  InputException unknown(List<Identifier> path, int mark) {
    String name = SqlNames.show(path);
    String hint = history.strict(history.now()) ? suggestion(name) : "";
    return Diagnostics.error(tokens.since(mark), "unknown table '" + name + "'" + hint);
  }

  private String suggestion(String name) {
    return Spelling.suggestion(name, schema().relationNames());
  }

  void warn(String message) {
    warnings.add(Diagnostics.at(fragment, message));
  }

  /** A mistake that no declaration can be blamed for. */
  void complain(InputException mistake) {
    if (history.strict(history.now())) {
      throw mistake;
    }
    Diagnostic at = mistake.diagnostic();
    warnings.add(Diagnostics.reworded(at, "this statement is left out: " + at.message()));
  }

  /** Makes a change to a declaration. If that fails, the declaration becomes unreadable. */
  void change(Declaration declaration, Supplier<Declaration> change) {
    history.put(
        Diagnostics.attempt(
            fragment,
            () -> {
              requireWhole();
              return change.get();
            },
            failure -> spoiled(declaration, failure)));
  }

  Declaration spoiled(Declaration declaration, RuntimeException failure) {
    if (failure instanceof InputException invalid && history.strict(history.now())) {
      Diagnostic at = invalid.diagnostic();
      warnings.add(Diagnostics.reworded(at, declaration.name() + " is left out: " + at.message()));
    }
    Excerpt text = whole(declaration.id());
    boolean materialized = false;
    if (declaration.definition() instanceof SchemaObject.View view) {
      text = view.body();
      materialized = view.materialized();
    }
    return declaration.defined(new SchemaObject.Unreadable(failure, text, materialized));
  }

  /**
   * Reads the name of a new relation.
   *
   * @param replace whether the statement says OR REPLACE
   * @return empty if it exists, and the statement says IF NOT EXISTS
   */
  Optional<Declaration> newRelation(boolean replace, SchemaObject definition) {
    boolean ifNew = accept("if not exists");
    int mark = tokens.mark();
    Declaration created = history.create(Space.RELATION, path(), definition);
    Optional<Declaration> found = history.find(Space.RELATION, created.path());
    if (found.isEmpty() || isAnother(found.get().name(), created.name())) {
      return Optional.of(created);
    }
    Declaration old = found.get();
    if (mayBeGone(old, ifNew || replace) || (replace && old.table().isPresent())) {
      history.drop(old);
      return Optional.of(created);
    } else if (replace) {
      return Optional.of(old.defined(definition).constrained(List.of()));
    } else if (ifNew) {
      return Optional.empty();
    }
    throw Diagnostics.error(tokens.since(mark), "'" + created.name() + "' is declared twice");
  }

  /** A portable name matches in any case, but PostgreSQL's dumps may have both spellings. */
  private boolean isAnother(Identifier old, Identifier name) {
    return !history.strict(history.now())
        && !SqlNames.key(dialect, old).equals(SqlNames.key(dialect, name));
  }

  /**
   * A view goes with what it reads, which is known only once it is read.
   *
   * @param surely whether the statement would run too if the view were still there
   */
  private boolean mayBeGone(Declaration old, boolean surely) {
    if (old.table().isPresent() || history.dropped() < old.origin().time()) {
      return false;
    }
    try {
      new Snapshot(history, history.now()).relation(old.id());
      return false;
    } catch (Dropped e) {
      return true;
    } catch (InputException | UnsupportedSql e) {
      return !surely;
    }
  }
}
