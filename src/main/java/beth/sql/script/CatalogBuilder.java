package beth.sql.script;

import beth.sql.Algebra;
import beth.sql.Catalog;
import beth.sql.Column;
import beth.sql.Constraint;
import beth.sql.Identifier;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import beth.sql.script.Declaration.Space;
import beth.sql.script.DeclaredConstraint.Remark;
import beth.syntax.Diagnostic;
import beth.syntax.InputException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The catalog of a snapshot, with all that had to be left out of it or calls for a warning. */
final class CatalogBuilder {
  /**
   * Something to tell of a query that may be affected by some tables.
   *
   * @param fatal whether it is a mistake in the user's own SQL
   */
  private record Notice(Diagnostic text, Set<Relation> tables, boolean fatal) {}

  private final Snapshot snapshot;
  private final History history;
  private final List<Relation> relations = new ArrayList<>();
  private final Set<Relation> allTables = new LinkedHashSet<>();
  private final Set<Constraint> constraints = new LinkedHashSet<>();
  private final List<Catalog.Omission> omissions = new ArrayList<>();
  private final List<Catalog.Unvalidated> unvalidated = new ArrayList<>();
  private final List<Notice> notices = new ArrayList<>();
  private final List<Set<Relation>> viewTables = new ArrayList<>();
  private final Catalog catalog;

  CatalogBuilder(Snapshot snapshot) {
    this.snapshot = snapshot;
    this.history = snapshot.history;
    Map<Integer, RuntimeException> failed = new HashMap<>();
    List<Declaration> declared = new ArrayList<>();
    for (Declaration declaration : history.all(Space.RELATION, snapshot.now)) {
      try {
        relations.add(snapshot.relation(declaration.id()));
      } catch (InputException | UnsupportedSql e) {
        failed.put(declaration.id(), e);
      } catch (Dropped e) {
        continue;
      }
      declared.add(declaration);
    }
    relations.stream().filter(r -> r.kind() == Relation.Kind.TABLE).forEach(allTables::add);
    for (Declaration declaration : declared) {
      RuntimeException failure = failed.get(declaration.id());
      if (failure == null) {
        read(declaration, snapshot.relation(declaration.id()));
      } else {
        leaveOut(declaration, failure);
      }
    }
    for (Declaration declaration : history.all(Space.PROCEDURAL, snapshot.now)) {
      SchemaObject.Procedural code = (SchemaObject.Procedural) declaration.definition();
      Set<Relation> tables = code.code().map(this::named).orElse(allTables);
      if (!tables.isEmpty()) {
        omit(code.reason(), true, tables);
      }
    }
    catalog =
        new Catalog(snapshot.dialect, relations, List.copyOf(constraints), omissions, unvalidated);
  }

  Catalog catalog() {
    return catalog;
  }

  /** The warnings for a query, which throws instead if it rests on a mistake. */
  List<Diagnostic> warnings(Plan query) {
    Set<Relation> own = Algebra.tables(query);
    Set<Relation> near = new HashSet<>(own);
    viewTables.stream().filter(tables -> !Collections.disjoint(own, tables)).forEach(near::addAll);
    Deque<Relation> pending = new ArrayDeque<>(near);
    while (!pending.isEmpty()) {
      for (Constraint.ForeignKey key :
          catalog.constraints(pending.remove(), Constraint.ForeignKey.class)) {
        if (near.add(key.parent())) {
          pending.add(key.parent());
        }
      }
    }
    Set<Diagnostic> warnings = new LinkedHashSet<>();
    Set<Diagnostic> mistakes = new LinkedHashSet<>();
    for (Notice notice : notices) {
      if (notice.tables().stream().anyMatch(near::contains)) {
        (notice.fatal() ? mistakes : warnings).add(notice.text());
      }
    }
    if (!mistakes.isEmpty()) {
      throw new InputException(List.copyOf(mistakes));
    }
    return List.copyOf(warnings);
  }

  private void omit(Diagnostic reason, boolean view, Set<Relation> tables) {
    omissions.add(new Catalog.Omission(reason, view, Collections.unmodifiableSet(tables)));
    notices.add(new Notice(reason, tables, false));
  }

  private static Diagnostic leftOut(String what, RuntimeException failure, Excerpt place) {
    Diagnostic cause = Diagnostics.of(failure, place.fragment());
    return Diagnostics.reworded(cause, what + " is left out: " + cause.message());
  }

  private void leaveOut(Declaration declaration, RuntimeException failure) {
    boolean materialized;
    Excerpt text;
    if (declaration.definition() instanceof SchemaObject.View view) {
      materialized = view.materialized();
      text = view.body();
    } else if (declaration.definition() instanceof SchemaObject.Unreadable unreadable
        && unreadable.materialized()) {
      materialized = true;
      text = unreadable.statement();
    } else {
      return;
    }
    Diagnostic reason = leftOut("the view " + declaration.name(), failure, text);
    if (failure instanceof InputException mistake && history.strict(text.time())) {
      notices.add(
          new Notice(materialized ? mistake.diagnostic() : reason, allTables, materialized));
    }
    if (materialized) {
      omit(reason, true, named(text));
    }
  }

  /** The tables that a text may read, through any views. */
  private Set<Relation> named(Excerpt text) {
    Set<Relation> tables = new LinkedHashSet<>();
    Set<Integer> seen = new HashSet<>();
    Deque<Excerpt> pending = new ArrayDeque<>(List.of(text));
    while (!pending.isEmpty()) {
      Excerpt next = pending.remove();
      if (Mentions.callsOut(history, next, snapshot.now)) {
        return allTables;
      }
      for (Declaration found :
          Mentions.in(history, next.fragment().text(), next.time(), snapshot.now)) {
        if (!seen.add(found.id())) {
          continue;
        }
        if (found.definition() instanceof SchemaObject.View view) {
          pending.add(view.body());
        } else if (found.definition() instanceof SchemaObject.Unreadable unreadable) {
          pending.add(unreadable.statement());
        } else if (snapshot.readable(found.id())) {
          tables.addAll(tables(snapshot.relation(found.id())));
        }
      }
    }
    return tables;
  }

  private static Set<Relation> tables(Relation relation) {
    return Algebra.tables(Plan.Scan.of(relation));
  }

  private void read(Declaration declaration, Relation relation) {
    if (relation.kind() == Relation.Kind.MATERIALIZED_VIEW) {
      viewTables.add(tables(relation));
    } else if (relation.kind() == Relation.Kind.TABLE) {
      columns(declaration, relation);
    }
    declaration.table().ifPresent(table -> family(declaration, table, relation));
    ConstraintReader reader = new ConstraintReader(snapshot, declaration);
    for (DeclaredConstraint declared : declaration.constraints()) {
      if (declared.body() instanceof Remark remark) {
        if (!remark.text().isEmpty()) {
          Set<Relation> tables = new HashSet<>(named(declared.place()));
          tables.addAll(tables(relation));
          remark(declared.place(), remark.text(), tables);
        }
      } else if (!declared.enforced() || !isChecked(declaration, declared)) {
        String text = "a constraint on " + relation + " is not assumed, since it is not checked";
        remark(declared.place(), text, tables(relation));
        if (!declared.enforced() && snapshot.dialect.meansPostgres()) {
          List<Constraint> parts = parts(reader, declared, relation);
          unvalidated.add(
              new Catalog.Unvalidated(name(declared, relation, parts), relation, parts));
        }
      } else if (relation.kind() == Relation.Kind.VIEW && declaration.table().isPresent()) {
        if (!isParents(declaration, declared)) {
          assume(relation, declared.place(), () -> onePartition(declared.place()));
        }
      } else {
        assume(relation, declared.place(), () -> reader.read(declared));
        if (snapshot.dialect == SqlDialect.SQLITE
            && !history.settings().checksForeignKeys()
            && declared.body().suffix().equals("fkey")) {
          String text = "this is assumed, but SQLite checks it only under PRAGMA foreign_keys = ON";
          remark(declared.place(), text, Set.of(relation));
        }
      }
    }
  }

  /** Its own, or the one that PostgreSQL makes of its table and its columns. */
  private static Identifier name(
      DeclaredConstraint declared, Relation table, List<Constraint> parts) {
    if (declared.named() || parts.isEmpty()) {
      return declared.name();
    }
    List<String> words = new ArrayList<>(List.of(table.name().folded()));
    if (parts.get(0) instanceof Constraint.ForeignKey key) {
      key.columns().forEach(column -> words.add(column.name().folded()));
    } else if (parts.get(0) instanceof Constraint.Check check
        && Algebra.reads(check.condition()).size() == 1) {
      Algebra.reads(check.condition()).forEach(column -> words.add(column.name().folded()));
    }
    return Identifier.of(String.join("_", words) + "_" + declared.body().suffix());
  }

  private static List<Constraint> parts(
      ConstraintReader reader, DeclaredConstraint declared, Relation table) {
    try {
      return reader.read(declared);
    } catch (InputException | UnsupportedSql | Dropped e) {
      return List.of(new Constraint.Check(table, Scalar.Literal.FALSE));
    }
  }

  private void remark(Excerpt place, String text, Set<Relation> tables) {
    notices.add(new Notice(Diagnostics.at(place.fragment(), text), tables, false));
  }

  private static List<Constraint> onePartition(Excerpt place) {
    throw Diagnostics.unsupported(place.fragment(), "a constraint of one partition alone");
  }

  private static boolean isChecked(Declaration declaration, DeclaredConstraint declared) {
    boolean foreignKey = declared.body().suffix().equals("fkey");
    return declaration
        .table()
        .map(table -> table.local() && (!foreignKey || table.engine().matches("innodb|ndb.*")))
        .orElse(true);
  }

  private Stream<Declaration> parents(Declaration child) {
    return child.table().stream()
        .flatMap(table -> table.parents().stream())
        .flatMap(id -> history.get(id, snapshot.now).stream());
  }

  private boolean isParents(Declaration partition, DeclaredConstraint declared) {
    return parents(partition)
        .anyMatch(
            parent ->
                parent.constraints().stream().anyMatch(declared::resembles)
                    || isParents(parent, declared));
  }

  private void assume(Relation relation, Excerpt place, Supplier<List<Constraint>> reading) {
    try {
      constraints.addAll(
          Diagnostics.attempt(
              place.fragment(),
              reading,
              failure -> {
                if (failure instanceof InputException mistake && history.strict(place.time())) {
                  notices.add(new Notice(mistake.diagnostic(), tables(relation), true));
                }
                omit(
                    leftOut("a constraint on " + relation, failure, place),
                    false,
                    tables(relation));
                return List.<Constraint>of();
              }));
    } catch (Dropped expected) {
      // It went with a column or a table that it named.
    }
  }

  /** What the columns bring: NOT NULL, the checks of their domains, and their values. */
  private void columns(Declaration declaration, Relation table) {
    for (int i = 0; i < table.columns().size(); i++) {
      Column column = table.columns().get(i);
      SchemaObject.Field field = declaration.fields().get(i);
      if (!column.nullable()) {
        constraints.add(new Constraint.NotNull(table, column));
      }
      if (table.generated().get(column) instanceof Scalar.Unread unread) {
        Diagnostic cause = unread.reason();
        String text = "the value of " + table + "." + column + " is left out: " + cause.message();
        omit(Diagnostics.reworded(cause, text), false, Set.of(table));
      }
      for (Declaration domain : snapshot.domains(field.type())) {
        for (DeclaredConstraint declared : domain.constraints()) {
          if (declared.enforced() && !(declared.body() instanceof Remark)) {
            assume(table, declared.place(), () -> domainCheck(table, column, domain, declared));
          }
        }
      }
    }
  }

  private List<Constraint> domainCheck(
      Relation table, Column column, Declaration domain, DeclaredConstraint declared) {
    SqlType base = snapshot.type(((SchemaObject.UserType) domain.definition()).base());
    if (declared.body() instanceof DeclaredConstraint.Omitted omitted) {
      throw new UnsupportedSql(Diagnostics.at(declared.place().fragment(), omitted.reason()));
    }
    if (!(declared.body() instanceof DeclaredConstraint.CheckBody check)
        || !base.equals(column.type())) {
      throw Diagnostics.unsupported(declared.place().fragment(), "this constraint of a domain");
    }
    Column value = new Column(Identifier.of("value"), base, true);
    Scalar condition =
        ExcerptReader.read(snapshot, check.condition(), List.of(value), SqlType.BOOLEAN);
    return List.of(
        new Constraint.Check(table, Algebra.substitute(condition, Map.of(value, column.ref()))));
  }

  /** What ties a table to its parents and its children. */
  private void family(Declaration declaration, SchemaObject.Table table, Relation relation) {
    Excerpt place = table.bound().orElse(declaration.origin());
    if (!table.partitioning().isEmpty()) {
      assume(relation, table.partitioning().get(0), () -> accepted(declaration, relation, place));
    }
    for (Declaration parent : parents(declaration).toList()) {
      boolean stricter =
          table.fields().stream()
              .anyMatch(f -> f.notNull() && !snapshot.requires(parent, f.name()));
      if (relation.kind() == Relation.Kind.TABLE) {
        String text =
            "that the rows of " + relation + " are rows of " + parent.name() + " is left out";
        Set<Relation> tables = new HashSet<>(Set.of(relation));
        if (table.bound().isPresent() && snapshot.readable(parent.id())) {
          tables.addAll(tables(snapshot.relation(parent.id())));
        }
        omit(Diagnostics.at(place.fragment(), text), false, tables);
      } else if (stricter) {
        assume(relation, place, () -> onePartition(place));
      }
    }
  }

  private List<Constraint> accepted(Declaration declaration, Relation relation, Excerpt place) {
    Scalar accepted = new Partitions(snapshot).accepted(declaration, relation.columns());
    if (accepted.equals(Scalar.Literal.TRUE)) {
      return List.of();
    }
    return relation.kind() == Relation.Kind.TABLE
        ? List.of(new Constraint.Check(relation, accepted))
        : onePartition(place);
  }
}
