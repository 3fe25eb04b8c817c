package beth.sql.script;

import beth.sql.Algebra;
import beth.sql.Binding;
import beth.sql.Column;
import beth.sql.Identifier;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import beth.sql.read.Fragment;
import beth.sql.read.QueryReader;
import beth.sql.read.Schema;
import beth.sql.read.SqlNames;
import beth.sql.script.Declaration.Space;
import beth.sql.script.SchemaObject.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * What names meant where something was written, in terms of the relations of a later moment. A view
 * keeps reading the same table and columns when they are renamed, and its {@code *} does not grow.
 */
final class SchemaAt implements Schema {
  /** Stands for a table as it was, with the position that each column has now, or else -1. */
  private record Former(Relation current, List<Integer> positions) {}

  private final Snapshot snapshot;
  private final History history;
  private final int written;
  private final Map<Relation, Former> formers = new HashMap<>();

  SchemaAt(Snapshot snapshot, int written) {
    this.snapshot = snapshot;
    this.history = snapshot.history;
    this.written = written;
  }

  static <T extends SchemaObject> T defined(Declaration declaration, Class<T> kind) {
    if (declaration.definition() instanceof SchemaObject.Unreadable unreadable) {
      throw unreadable.failure();
    }
    return kind.cast(declaration.definition());
  }

  Plan query(Fragment text) {
    Plan plan =
        Diagnostics.attempt(
            text,
            () -> QueryReader.query(text, this),
            failure -> {
              throw failure;
            });
    Algebra.walk(plan, unused -> {}, new UserOperators(history, written)::check);
    if (formers.isEmpty()) {
      return plan;
    }
    Set<Column> lost = new HashSet<>();
    Plan updated = update(plan, lost);
    Algebra.walk(
        updated,
        unused -> {},
        scalar -> {
          if (scalar instanceof Scalar.Ref ref && lost.contains(ref.column())) {
            throw new Dropped();
          }
        });
    return updated;
  }

  @Override
  public SqlDialect dialect() {
    return snapshot.dialect;
  }

  @Override
  public Optional<Relation> relation(List<Identifier> path) {
    Optional<Declaration> then = history.find(Space.RELATION, path, written, written);
    if (written == snapshot.now) {
      try {
        return then.map(found -> snapshot.relation(found.id()));
      } catch (Dropped e) {
        return Optional.empty();
      }
    }
    // PostgreSQL binds a view's names once. The others look them up at each use.
    Optional<Declaration> current =
        dialect().meansPostgres()
            ? then.map(found -> history.get(found.id(), snapshot.now).orElseThrow(Dropped::new))
            : history.find(Space.RELATION, path, written, snapshot.now);
    return current.map(found -> asWritten(then.orElse(found), found));
  }

  private Relation asWritten(Declaration then, Declaration current) {
    Relation relation = snapshot.relation(current.id());
    boolean expandsOnUse = dialect() == SqlDialect.SQLITE || dialect() == SqlDialect.DUCKDB;
    if (expandsOnUse
        || (then.definition() == current.definition() && then.path().equals(current.path()))) {
      return relation;
    }
    List<Identifier> names = then.fields().stream().map(Field::name).toList();
    List<Integer> positions = new ArrayList<>();
    if (then.id() == current.id() && then.table().isPresent() && current.table().isPresent()) {
      List<Integer> ids = current.fields().stream().map(Field::id).toList();
      then.fields().forEach(field -> positions.add(ids.indexOf(field.id())));
    } else {
      if (then.table().isEmpty()) {
        names = names(new Snapshot(history, written).relation(then.id()));
      }
      for (Identifier name : names) {
        positions.add(
            names(relation).stream().map(Identifier::folded).toList().indexOf(name.folded()));
      }
    }
    boolean same =
        then.path().equals(current.path())
            && positions.equals(IntStream.range(0, relation.columns().size()).boxed().toList())
            && folded(names).equals(folded(names(relation)));
    return same ? relation : former(then.path(), names, new Former(relation, positions));
  }

  private static List<Identifier> names(Relation relation) {
    return relation.columns().stream().map(Column::name).toList();
  }

  private static List<String> folded(List<Identifier> names) {
    return names.stream().map(Identifier::folded).toList();
  }

  private Relation former(List<Identifier> path, List<Identifier> names, Former former) {
    List<Column> columns = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      int position = former.positions().get(i);
      Column current = position < 0 ? null : former.current().columns().get(position);
      SqlType type = current == null ? SqlType.UNKNOWN : current.type();
      columns.add(new Column(names.get(i), type, current == null || current.nullable()));
    }
    Relation relation = Relation.table(path, columns, Set.of(), Map.of());
    formers.put(relation, former);
    return relation;
  }

  /** Turns the scans of tables as they were into scans of what they are. */
  private Plan update(Plan plan, Set<Column> lost) {
    Former former = plan instanceof Plan.Scan scan ? formers.get(scan.relation()) : null;
    if (former == null) {
      return plan.map(input -> update(input, lost), scalar -> update(scalar, lost));
    }
    List<Column> columns = new ArrayList<>(Plan.Scan.of(former.current()).columns());
    List<Binding> kept = new ArrayList<>();
    for (int i = 0; i < plan.columns().size(); i++) {
      Column column = plan.columns().get(i);
      if (former.positions().get(i) < 0) {
        lost.add(column);
      } else {
        columns.set(former.positions().get(i), column);
        kept.add(Binding.keep(column));
      }
    }
    return new Plan.Project(new Plan.Scan(former.current(), columns), kept);
  }

  private Scalar update(Scalar scalar, Set<Column> lost) {
    return scalar.map(part -> update(part, lost), plan -> update(plan, lost));
  }

  @Override
  public List<String> relationNames() {
    if (written != snapshot.now && !history.strict(written)) {
      return List.of();
    }
    return history.all(Space.RELATION, written).stream()
        .map(found -> SqlNames.show(snapshot.path(found)))
        .toList();
  }

  @Override
  public boolean hasChildren(Relation relation) {
    Former former = formers.get(relation);
    return snapshot
        .declaration(former == null ? relation : former.current())
        .map(found -> !history.children(found, snapshot.now).isEmpty())
        .orElse(true);
  }

  @Override
  public List<Column> primaryKey(Relation table) {
    Former former = formers.get(table);
    Relation current = former == null ? table : former.current();
    List<Column> key =
        snapshot
            .declaration(current)
            .map(found -> new ConstraintReader(snapshot, found).primaryKey())
            .orElse(List.of());
    if (former == null) {
      return key;
    }
    List<Integer> positions =
        key.stream().map(c -> former.positions().indexOf(current.columns().indexOf(c))).toList();
    return positions.contains(-1)
        ? List.of()
        : positions.stream().map(table.columns()::get).toList();
  }

  /** What a name meant then, as it is now. */
  private Optional<Declaration> find(Space space, List<Identifier> path) {
    return history
        .find(space, path, written, written)
        .map(found -> history.get(found.id(), snapshot.now).orElse(found));
  }

  @Override
  public Optional<SqlType> type(List<Identifier> path) {
    return find(Space.TYPE, path)
        .map(found -> snapshot.type(defined(found, SchemaObject.UserType.class).base()));
  }

  @Override
  public Optional<SqlType.Collation> collation(List<Identifier> path) {
    return find(Space.COLLATION, path)
        .map(found -> defined(found, SchemaObject.UserCollation.class).collation());
  }

  @Override
  public List<DeclaredFunction> functions(List<Identifier> path) {
    if (history.findAll(Space.FUNCTION, path, written, written).stream()
        .anyMatch(then -> history.get(then.id(), snapshot.now).isEmpty())) {
      throw new UnsupportedSql("the function " + SqlNames.show(path) + " may have been dropped");
    }
    return history.findAll(Space.FUNCTION, path, written, snapshot.now).stream()
        .map(found -> defined(found, SchemaObject.UserFunction.class).function())
        .toList();
  }
}
