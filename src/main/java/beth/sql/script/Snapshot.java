package beth.sql.script;

import beth.sql.Column;
import beth.sql.Identifier;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import beth.sql.read.Fragment;
import beth.sql.read.SqlNames;
import beth.sql.script.Declaration.Space;
import beth.sql.script.SchemaObject.Field;
import beth.syntax.InputException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The relations as they stand at one moment, each made when it is first asked for. Whoever shares a
 * snapshot between threads holds its lock.
 */
final class Snapshot {
  final History history;
  final SqlDialect dialect;
  final int now;
  private final Map<Integer, Relation> relations = new HashMap<>();
  private final Map<Integer, RuntimeException> failures = new HashMap<>();
  private final Set<Integer> pending = new HashSet<>();
  private final Map<Relation, Declaration> declarations = new HashMap<>();
  private @Nullable CatalogBuilder builder;

  Snapshot(History history, int now) {
    this.history = history;
    this.dialect = history.dialect();
    this.now = now;
  }

  SchemaAt schema() {
    return new SchemaAt(this, now);
  }

  synchronized CatalogBuilder builder() {
    if (builder == null) {
      builder = new CatalogBuilder(this);
    }
    return builder;
  }

  boolean readable(int id) {
    try {
      relation(id);
      return true;
    } catch (Dropped | InputException | UnsupportedSql e) {
      return false;
    }
  }

  synchronized Optional<Declaration> declaration(Relation relation) {
    return Optional.ofNullable(declarations.get(relation));
  }

  /** Throws whatever keeps it from being read, the same each time. */
  synchronized Relation relation(int id) {
    Relation known = relations.get(id);
    if (known != null) {
      return known;
    } else if (failures.containsKey(id)) {
      throw failures.get(id);
    }
    Declaration declaration = history.get(id, now).orElseThrow(Dropped::new);
    if (!pending.add(id)) {
      throw new UnsupportedSql("'" + declaration.name() + "' is defined in terms of itself");
    }
    try {
      Relation relation = make(declaration);
      relations.put(id, relation);
      declarations.put(relation, declaration);
      return relation;
    } catch (Dropped | InputException | UnsupportedSql e) {
      failures.put(id, e);
      throw e;
    } finally {
      pending.remove(id);
    }
  }

  private Relation make(Declaration declaration) {
    if (declaration.definition() instanceof SchemaObject.Table table) {
      return new Partitions(this).view(declaration).orElseGet(() -> table(declaration, table));
    } else if (declaration.definition() instanceof SchemaObject.View view) {
      return view(declaration, view);
    }
    throw ((SchemaObject.Unreadable) declaration.definition()).failure();
  }

  /** The shortest path that finds a relation. */
  List<Identifier> path(Declaration declaration) {
    List<Identifier> bare = List.of(declaration.name());
    Optional<Integer> found = history.find(Space.RELATION, bare, now, now).map(Declaration::id);
    return found.equals(Optional.of(declaration.id())) ? bare : declaration.path();
  }

  private Relation table(Declaration declaration, SchemaObject.Table table) {
    Collection<Declaration> heirs = history.descendants(declaration, now);
    Map<Integer, Column> columns = new LinkedHashMap<>();
    Set<Column> identities = new HashSet<>();
    for (Field field : table.fields()) {
      // A scan returns the rows of the heirs too, which may have let go of a NOT NULL.
      boolean notNull =
          requires(declaration, field.name())
              && heirs.stream().allMatch(heir -> requires(heir, field.name()));
      Column column = new Column(field.name(), type(field.type()), !notNull);
      columns.put(field.id(), column);
      if (field.identity()) {
        identities.add(column);
      }
    }
    ExcerptReader reader = new ExcerptReader(this, columns);
    Map<Column, Scalar> generated = new LinkedHashMap<>();
    for (Field field : table.fields()) {
      Column column = Objects.requireNonNull(columns.get(field.id()));
      field
          .generated()
          .ifPresent(value -> generated.put(column, reader.value(value, column.type())));
    }
    return Relation.table(path(declaration), List.copyOf(columns.values()), identities, generated);
  }

  /** Whether a table's own rows never have NULL in a column. */
  boolean requires(Declaration table, Identifier column) {
    return table
        .table()
        .filter(SchemaObject.Table::local)
        .flatMap(definition -> definition.field(dialect, column))
        .filter(
            field ->
                field.notNull()
                    || domains(field.type()).stream()
                        .anyMatch(
                            domain -> ((SchemaObject.UserType) domain.definition()).notNull()))
        .isPresent();
  }

  SqlType type(SchemaObject.TypeUse use) {
    List<Declaration> chain = domains(use);
    SqlType type =
        chain.isEmpty()
            ? use.type()
            : type(((SchemaObject.UserType) chain.get(0).definition()).base());
    return use.collation().filter(unused -> type.isString()).map(type::collated).orElse(type);
  }

  /** The declared type that a use names, the one that that rests on, and so on. */
  List<Declaration> domains(SchemaObject.TypeUse use) {
    List<Declaration> chain = new ArrayList<>();
    for (Optional<Integer> next = use.declared(); next.isPresent(); ) {
      Declaration type =
          history
              .get(next.get(), now)
              .orElseThrow(
                  () -> new UnsupportedSql("the type " + use.type() + " has been dropped"));
      chain.add(type);
      next = SchemaAt.defined(type, SchemaObject.UserType.class).base().declared();
    }
    return chain;
  }

  private Relation view(Declaration declaration, SchemaObject.View view) {
    Fragment body = view.body().fragment();
    Plan plan = new SchemaAt(this, view.body().time()).query(body);
    List<Column> selected = plan.columns();
    if (view.names().size() > selected.size()) {
      String cause = "%d names are given for %d columns";
      throw Diagnostics.error(body, cause.formatted(view.names().size(), selected.size()));
    }
    List<Column> columns = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (int i = 0; i < selected.size(); i++) {
      Identifier name = i < view.names().size() ? view.names().get(i) : selected.get(i).name();
      if (!names.add(SqlNames.key(dialect, name))) {
        String cause = "'" + declaration.name() + "' has two columns called '" + name + "'";
        throw Diagnostics.error(body, cause);
      }
      columns.add(new Column(name, selected.get(i).type(), selected.get(i).nullable()));
    }
    return Relation.view(path(declaration), view.materialized(), columns, plan);
  }
}
