package beth.sql.script;

import beth.sql.Identifier;
import beth.sql.SqlDialect;
import beth.sql.read.Fragment;
import beth.sql.read.SqlNames;
import beth.sql.read.SqlTokens;
import beth.sql.script.DeclaredConstraint.Body;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads the keys, foreign keys and checks of one table or domain. */
final class ConstraintSyntax {
  private static final Set<String> KEY_ENDS = Set.of("asc", "desc", "nulls", "autoincrement");
  private static final String[] STARTS = {
    "constraint",
    "primary key",
    "unique",
    "foreign key",
    "check",
    "exclude using",
    "exclude (",
    "not null"
  };

  private final ScriptStatement statement;
  private final SqlTokens tokens;
  private final Declaration owner;

  /** Why the constraint that is being read cannot be assumed, if it cannot. */
  private Optional<String> obstacle = Optional.empty();

  ConstraintSyntax(ScriptStatement statement, Declaration owner) {
    this.statement = statement;
    this.tokens = statement.tokens;
    this.owner = owner;
  }

  boolean atConstraint() {
    return statement.sees(STARTS);
  }

  /** Reads {@code CONSTRAINT name}, if that comes next. */
  Optional<Identifier> name() {
    boolean named = tokens.accept("constraint") && !atConstraint();
    return named ? Optional.of(statement.name()) : Optional.empty();
  }

  /**
   * Reads a constraint from after its name.
   *
   * @param column the one whose definition this is in, if any
   */
  DeclaredConstraint read(Optional<Identifier> given, Optional<Excerpt> column, boolean only) {
    int mark = tokens.mark();
    obstacle = Optional.empty();
    Optional<Identifier> name = given;
    Body body;
    if (tokens.accept("check")) {
      body = new DeclaredConstraint.CheckBody(statement.enclosed(owner.id()));
    } else if (column.isPresent() && tokens.at("references")) {
      body = reference(List.of(column.get()));
      if (statement.dialect == SqlDialect.MYSQL) {
        obstacle = Optional.of("MySQL may ignore REFERENCES in the definition of a column");
      }
    } else if (tokens.accept("foreign", "key")) {
      Optional<Identifier> index = indexName();
      name = name.or(() -> index);
      body = reference(keys());
    } else if (column.isEmpty() && tokens.accept("not", "null")) {
      tokens.name();
      Fragment at = tokens.since(tokens.mark() - 1);
      Fragment test = new Fragment(at.file(), at.text() + " is not null", at.line(), at.column());
      body =
          new DeclaredConstraint.CheckBody(new Excerpt(test, statement.history.now(), owner.id()));
    } else if (tokens.accept("exclude")) {
      statement.skipItem(Set.of());
      body = new DeclaredConstraint.Omitted("EXCLUDE is not supported");
    } else if (statement.sees("primary key", "unique", "key")) {
      boolean primary = !statement.accept("unique key", "unique index", "unique");
      statement.accept(primary ? new String[] {"primary key", "key"} : new String[0]);
      boolean nullsDistinct = nullsDistinct();
      Optional<Identifier> index = column.isPresent() ? Optional.empty() : indexName();
      name = index.or(() -> given);
      List<Excerpt> keys = column.map(List::of).orElseGet(this::keys);
      body = new DeclaredConstraint.KeyBody(primary, keys, nullsDistinct, Optional.empty());
    } else {
      throw tokens.expected(column.isPresent() ? "a constraint or ','" : "a constraint");
    }
    return finish(name, statement.since(mark, owner.id()), body, only, body.suffix());
  }

  /** Reads a unique index from after the name of its table. */
  DeclaredConstraint index(Optional<Identifier> name, boolean only) {
    options();
    List<Excerpt> keys = keys();
    options();
    boolean nullsDistinct = nullsDistinct();
    options();
    Optional<Excerpt> where = Optional.empty();
    if (tokens.accept("where")) {
      where = Optional.of(new Excerpt(tokens.rest(), statement.history.now(), owner.id()));
    }
    Body body = new DeclaredConstraint.KeyBody(false, keys, nullsDistinct, where);
    DeclaredConstraint index = finish(name, statement.whole(owner.id()), body, only, "idx");
    statement.expectEnd();
    return index;
  }

  private DeclaredConstraint finish(
      Optional<Identifier> name, Excerpt place, Body body, boolean only, String suffix) {
    Set<String> options = options();
    return new DeclaredConstraint(
        name.orElseGet(() -> madeUpName(body, suffix)),
        name.isPresent(),
        place,
        obstacle.<Body>map(DeclaredConstraint.Omitted::new).orElse(body),
        !options.contains("not valid") && !options.contains("not enforced"),
        !only && !options.contains("no inherit"));
  }

  private Identifier madeUpName(Body body, String suffix) {
    List<String> parts = new ArrayList<>(List.of(SqlNames.key(statement.dialect, owner.name())));
    if (!suffix.equals("pkey")) {
      for (Excerpt clause : body.clauses()) {
        clause
            .name(statement.dialect)
            .ifPresent(n -> parts.add(SqlNames.key(statement.dialect, n)));
      }
    }
    // The name of a check depends on the columns that it reads, so it is not guessed.
    parts.add(suffix.equals("check") ? "" : suffix);
    return new Identifier(String.join("_", parts), true);
  }

  private boolean nullsDistinct() {
    return tokens.accept("nulls", "distinct") || !tokens.accept("nulls", "not", "distinct");
  }

  /** MySQL names the index after its kind. */
  private Optional<Identifier> indexName() {
    statement.accept("if not exists");
    boolean named = tokens.peek().isName() && !tokens.at("using");
    Optional<Identifier> name = named ? Optional.of(tokens.name()) : Optional.empty();
    statement.accept("using btree", "using hash");
    return name;
  }

  List<Excerpt> keys() {
    return tokens.group(this::key);
  }

  private Excerpt key() {
    int mark = tokens.mark();
    if (statement.dialect == SqlDialect.MYSQL && tokens.peek().isName() && tokens.peek(1).is("(")) {
      obstacle = Optional.of("a key on the start of a column is not supported");
    }
    if (statement.atItemEnd()) {
      throw tokens.expected("the name of a column");
    }
    do {
      tokens.skipGroup();
    } while (!statement.atItemEnd()
        && !KEY_ENDS.contains(tokens.peek().keyword())
        && !tokens.peek(tokens.peek(1).is(".") ? 2 : 0).text().endsWith("_ops")
        && !tokens.at("without", "overlaps"));
    Excerpt key = statement.since(mark, owner.id());
    while (!statement.atItemEnd()) {
      String word = tokens.next().name().folded();
      if (!KEY_ENDS.contains(word) && !word.matches("first|last|\\w+_pattern_ops")) {
        obstacle = Optional.of("a key with an equality of its own is not supported");
      }
    }
    return key;
  }

  private Body reference(List<Excerpt> columns) {
    tokens.expect("references");
    List<Identifier> parent = statement.path();
    List<Excerpt> referenced = tokens.at("(") ? keys() : List.of();
    boolean full = tokens.accept("match", "full") && statement.dialect.meansPostgres();
    return new DeclaredConstraint.ReferenceBody(columns, parent, referenced, full);
  }

  /** Passes the options of a constraint or an index, and gives those that bear on what holds. */
  private Set<String> options() {
    Set<String> found = new HashSet<>();
    while (true) {
      int mark = tokens.mark();
      if (statement.accept("not valid", "not enforced", "no inherit")) {
        found.add(tokens.peek(-2).keyword() + " " + tokens.peek(-1).keyword());
      } else if (statement.accept("on delete", "on update")) {
        if (!statement.accept("cascade", "restrict", "set null", "set default", "no action")) {
          tokens.reset(mark);
          return found;
        }
        statement.skipParentheses();
      } else if (statement.accept("include", "with")) {
        statement.enclosed(owner.id());
      } else if (statement.accept(
          "initially",
          "on conflict",
          "using index tablespace",
          "tablespace",
          "using",
          "comment",
          "key_block_size =",
          "algorithm =",
          "lock =")) {
        tokens.next();
      } else if (!statement.accept(
          "deferrable",
          "not deferrable",
          "enforced",
          "match simple",
          "visible",
          "invisible",
          "ignored")) {
        return found;
      }
    }
  }
}
