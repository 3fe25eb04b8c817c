package beth.undo;

import beth.sql.Column;
import beth.sql.Identifier;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import beth.sql.read.Fragment;
import beth.sql.read.QueryReader;
import beth.sql.read.Schema;
import beth.sql.read.SqlTokens;
import beth.syntax.Spelling;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;

/** All that is declared at one moment. A copy is for one thread. */
final class SchemaState implements Schema {
  private final Map<Integer, TableDef> tables = new LinkedHashMap<>();
  private final List<ObjectDef> objects = new ArrayList<>();
  private final IdentityHashMap<TableDef, Relation> relations = new IdentityHashMap<>();
  private int lastId;

  /** Why there may be tables that are not known, or else empty. */
  private String doubt = "";

  /** For each name in a statement that was not understood, the statement's place. */
  private final Map<String, String> mentioned = new HashMap<>();

  /** A constraint with its table. */
  record Owned(TableDef table, ConstraintDef constraint) {}

  SchemaState copy() {
    SchemaState copy = new SchemaState();
    copy.tables.putAll(tables);
    copy.objects.addAll(objects);
    copy.lastId = lastId;
    copy.doubt = doubt;
    copy.mentioned.putAll(mentioned);
    return copy;
  }

  int newId() {
    return ++lastId;
  }

  List<TableDef> tables() {
    return List.copyOf(tables.values());
  }

  /** In order of declaration, and open to change. */
  List<ObjectDef> objects() {
    return objects;
  }

  Optional<TableDef> find(int id) {
    return Optional.ofNullable(tables.get(id));
  }

  Optional<TableDef> find(String name) {
    return tables.values().stream().filter(table -> table.name().equals(name)).findFirst();
  }

  Optional<ObjectDef> object(String name, String... kinds) {
    return objects.stream().filter(o -> o.name().equals(name) && o.is(kinds)).findFirst();
  }

  TableDef table(int id) {
    return find(id).orElseThrow();
  }

  /** The table whose name comes next, which must be known. */
  TableDef table(SqlTokens tokens) {
    int mark = tokens.mark();
    String name = PgNames.of(tokens.path());
    Optional<TableDef> found = known(name);
    if (found.isEmpty()) {
      tokens.reset(mark);
      throw tokens.error(
          "unknown table '" + name + "'" + Spelling.suggestion(name, relationNames()));
    }
    return found.get();
  }

  /** Empty only if there surely is no such table. */
  Optional<TableDef> known(String name) {
    Optional<TableDef> found = find(name);
    String reason = found.map(TableDef::doubt).orElse(doubt);
    if (found.isEmpty() && object(name, "view", "materialized view").isPresent()) {
      throw new UnsupportedSql("this use of the view " + name + " is not supported");
    } else if (!reason.isEmpty()) {
      throw new UnsupportedSql("the table " + name + " is not known, because of " + reason);
    }
    return found;
  }

  void put(TableDef table) {
    tables.put(table.id(), table);
  }

  /** Drops a table with what is on it, and the foreign keys that refer to it. */
  void remove(TableDef table) {
    tables.remove(table.id());
    objects.removeIf(object -> object.table() == table.id());
    dropConstraints(constraint -> constraint.parent() == table.id());
  }

  /** Drops those of a table's settings that have one of some names in them. */
  void dropSettings(int table, String... names) {
    objects.removeIf(
        o ->
            o.is(ObjectDef.SETTING)
                && o.table() == table
                && !Collections.disjoint(PgNames.in(o.name()), List.of(names)));
  }

  void dropConstraints(Predicate<ConstraintDef> gone) {
    tables.replaceAll(
        (id, table) -> table.constraints().stream().anyMatch(gone) ? table.without(gone) : table);
  }

  /**
   * Notes a statement that may have changed the tables of some names.
   *
   * @param creates whether it may have made others
   */
  void loseTrack(Set<String> names, String reason, boolean creates) {
    doubt = doubt.isEmpty() && creates ? reason : doubt;
    names.forEach(name -> mentioned.putIfAbsent(name, reason));
    tables.replaceAll(
        (id, table) -> names.contains(PgNames.bare(table.name())) ? table.doubted(reason) : table);
  }

  /** Refuses something other than a table that may have been made or changed unseen. */
  void requireKnown(String kind, String name) {
    String reason = mentioned.get(PgNames.bare(name));
    if (reason != null) {
      throw new UnsupportedSql(
          "the %s %s is not known, because of %s".formatted(kind, name, reason));
    }
  }

  List<Owned> constraints(Predicate<ConstraintDef> wanted) {
    List<Owned> found = new ArrayList<>();
    for (TableDef table : tables.values()) {
      table.constraints().stream().filter(wanted).forEach(c -> found.add(new Owned(table, c)));
    }
    return found;
  }

  /** Whether a bare name is in use in the schema of a table. */
  boolean isTaken(String table, String bare) {
    String name = PgNames.beside(table, bare);
    return find(name).isPresent()
        || object(name, "sequence", "view", "materialized view").isPresent()
        || owner(name).isPresent()
        || constraints(constraint -> constraint.name().equals(bare)).stream()
            .anyMatch(found -> PgNames.beside(found.table().name(), bare).equals(name));
  }

  /** The table with the column that owns a sequence. */
  Optional<TableDef> owner(String sequence) {
    return tables.values().stream()
        .filter(table -> table.columns().stream().anyMatch(c -> c.sequence().equals(sequence)))
        .findFirst();
  }

  /** What follows the name of a constraint, or the table of an index. */
  String body(TableDef table, ConstraintDef constraint) {
    return constraint.body().sql(table, find(constraint.parent()).orElse(table))
        + (constraint.valid() ? "" : " not valid");
  }

  /** The statement that adds a constraint or an index. */
  String sql(TableDef table, ConstraintDef constraint) {
    String body = body(table, constraint);
    return constraint.isIndex()
        ? "create %sindex %s on %s %s"
            .formatted(constraint.isKey() ? "unique " : "", constraint.name(), table.name(), body)
        : "alter table %s add constraint %s %s".formatted(table.name(), constraint.name(), body);
  }

  /** Everything that is declared, in words that are the same for the same declarations. */
  Set<String> description() {
    Set<String> lines = new TreeSet<>();
    for (TableDef table : tables.values()) {
      lines.add("table " + table.name() + table.doubt());
      for (ColumnDef c : table.columns()) {
        SqlType type = c.type();
        lines.add(
            "column %s.%s %s%s %s"
                .formatted(
                    table.name(),
                    c.name(),
                    List.of(
                        type,
                        type.collation().name(),
                        c.counts(),
                        c.sequence().isEmpty(),
                        c.counter()),
                    c.options(table),
                    type.kind() == SqlType.Kind.INTERVAL ? c.typeSql() : ""));
      }
      table.constraints().forEach(constraint -> lines.add(sql(table, constraint)));
    }
    for (ObjectDef object : objects) {
      lines.add(object.kind() + " " + object.name() + " " + object.sql() + " " + object.uses());
    }
    return lines;
  }

  /** A table as statements see it now. Nothing is said of NULL in it. */
  Relation relation(TableDef table) {
    return relations.computeIfAbsent(
        table,
        unused ->
            Relation.table(
                PgNames.path(table.name()),
                table.columns().stream()
                    .map(column -> new Column(PgNames.last(column.name()), column.type(), true))
                    .toList(),
                Set.of(),
                Map.of()));
  }

  /** What a template says of a row whose values are those of some columns, in the table's order. */
  Scalar read(Template text, TableDef table, List<Column> row, SqlType wanted) {
    return QueryReader.scalar(Fragment.of(table.name(), text.sql(table)), this, row, wanted);
  }

  @Override
  public SqlDialect dialect() {
    return SqlDialect.POSTGRES;
  }

  @Override
  public Optional<Relation> relation(List<Identifier> path) {
    return known(PgNames.of(path)).map(this::relation);
  }

  @Override
  public List<String> relationNames() {
    return tables.values().stream().map(TableDef::name).toList();
  }

  @Override
  public List<Column> primaryKey(Relation relation) {
    TableDef table = find(PgNames.of(relation.path())).orElseThrow();
    return table.constraints().stream()
        .filter(key -> key.kind() == ConstraintDef.Kind.PRIMARY)
        .flatMap(key -> key.columns().stream())
        .map(id -> relation.columns().get(table.columns().indexOf(table.find(id).orElseThrow())))
        .toList();
  }

  @Override
  public boolean hasChildren(Relation relation) {
    return false;
  }

  @Override
  public Optional<SqlType> type(List<Identifier> path) {
    return object(PgNames.of(path), "type")
        .filter(type -> !type.labels().isEmpty())
        .map(ObjectDef::enumType);
  }

  @Override
  public Optional<SqlType.Collation> collation(List<Identifier> path) {
    return Optional.empty();
  }

  @Override
  public List<DeclaredFunction> functions(List<Identifier> path) {
    return List.of();
  }
}
