package beth.sql.script;

import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Constraint;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import beth.sql.read.Fragment;
import beth.sql.read.SqlNames;
import beth.sql.script.Declaration.Space;
import beth.sql.script.DeclaredConstraint.KeyBody;
import beth.sql.script.DeclaredConstraint.ReferenceBody;
import beth.syntax.InputException;
import beth.syntax.Spelling;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Says what a declared constraint means of the rows that a scan of its relation returns. */
final class ConstraintReader {
  private final Snapshot snapshot;
  private final History history;
  private final Declaration owner;
  private final Relation relation;
  private final ExcerptReader clauses;

  ConstraintReader(Snapshot snapshot, Declaration owner) {
    this.snapshot = snapshot;
    this.history = snapshot.history;
    this.owner = owner;
    this.relation = snapshot.relation(owner.id());
    this.clauses = ExcerptReader.of(snapshot, owner, relation.columns());
  }

  /** Throws if it does not hold of a scan, or is not understood. */
  List<Constraint> read(DeclaredConstraint declared) {
    Fragment place = declared.place().fragment();
    if (declared.body() instanceof DeclaredConstraint.Omitted omitted) {
      throw new UnsupportedSql(Diagnostics.at(place, omitted.reason()));
    } else if (!reachesHeirs(declared)) {
      String cause = "it does not cover the tables that inherit from " + owner.name();
      throw new UnsupportedSql(Diagnostics.at(place, cause));
    } else if (declared.body() instanceof KeyBody key) {
      return List.of(unique(key, place));
    } else if (declared.body() instanceof ReferenceBody reference) {
      return foreignKey(reference, declared.place());
    }
    Excerpt condition = ((DeclaredConstraint.CheckBody) declared.body()).condition();
    return List.of(new Constraint.Check(relation, scalar(condition, SqlType.BOOLEAN)));
  }

  /** The columns of the primary key, if it holds of a scan. */
  List<Column> primaryKey() {
    try {
      return owner.constraints().stream()
          .filter(one -> one.primary() && one.enforced() && reachesHeirs(one))
          .flatMap(key -> key.body().clauses().stream())
          .map(clauses::column)
          .filter(column -> owner.table().orElseThrow().local())
          .toList();
    } catch (Dropped | InputException e) {
      return List.of();
    }
  }

  /** Every heir has its parent's checks, but only a partition has its keys. */
  private boolean reachesHeirs(DeclaredConstraint declared) {
    boolean partitioned = owner.table().filter(t -> !t.partitioning().isEmpty()).isPresent();
    boolean passed = partitioned || declared.body() instanceof DeclaredConstraint.CheckBody;
    for (Declaration heir : history.descendants(owner, snapshot.now)) {
      boolean has =
          declared.inherited()
              || (partitioned && heir.constraints().stream().anyMatch(declared::resembles));
      if (!passed || !has || heir.table().filter(SchemaObject.Table::local).isEmpty()) {
        return false;
      }
    }
    return true;
  }

  private Scalar scalar(Excerpt clause, SqlType wanted) {
    if (owner.table().isEmpty()) {
      Optional<Column> column =
          clause
              .name(snapshot.dialect)
              .flatMap(
                  n ->
                      SqlNames.find(snapshot.dialect, n, relation.columns(), Column::name).stream()
                          .findFirst());
      return column.isPresent()
          ? column.get().ref()
          : ExcerptReader.read(snapshot, clause, relation.columns(), wanted);
    }
    return wanted.equals(SqlType.UNKNOWN) ? clauses.key(clause) : clauses.scalar(clause, wanted);
  }

  private Constraint unique(KeyBody key, Fragment place) {
    if (relation.kind() == Relation.Kind.VIEW) {
      throw Diagnostics.error(place, "a view that is not materialized cannot have an index");
    }
    try {
      List<Scalar> keys = key.keys().stream().map(part -> scalar(part, SqlType.UNKNOWN)).toList();
      Scalar where =
          key.where().map(part -> scalar(part, SqlType.BOOLEAN)).orElse(Scalar.Literal.TRUE);
      return new Constraint.Unique(relation, keys, key.nullsDistinct(), where);
    } catch (Dropped e) {
      if (snapshot.dialect == SqlDialect.MYSQL && key.keys().size() > 1) {
        throw Diagnostics.unsupported(place, "a key that has lost a column");
      }
      throw e;
    }
  }

  private List<Constraint> foreignKey(ReferenceBody reference, Excerpt place) {
    Optional<Declaration> then =
        history.find(Space.RELATION, reference.parent(), place.time(), place.time());
    Optional<Declaration> same = then.flatMap(found -> history.get(found.id(), snapshot.now));
    if (then.isPresent() && same.isEmpty() && snapshot.dialect.meansPostgres()) {
      throw new Dropped();
    }
    Declaration parent =
        same.or(() -> history.find(Space.RELATION, reference.parent(), place.time(), snapshot.now))
            .orElseThrow(() -> unknown(reference, place));
    if (Stream.of(owner, parent)
        .flatMap(end -> end.table().stream())
        .anyMatch(end -> end.options().containsKey(SchemaObject.Table.NO_TRIGGERS))) {
      throw new UnsupportedSql(Diagnostics.at(place.fragment(), "its triggers are disabled"));
    }
    List<Column> columns = reference.clauses().stream().map(clauses::column).toList();
    int time = same.isPresent() ? place.time() : snapshot.now;
    ConstraintReader target = new ConstraintReader(snapshot, parent);
    List<Column> referenced = target.referenced(reference, time, place.fragment());
    if (referenced.size() != columns.size()) {
      throw Diagnostics.error(
          place.fragment(), columns.size() + " columns refer to " + referenced.size());
    }
    for (int i = 0; i < columns.size(); i++) {
      SqlType from = columns.get(i).type();
      SqlType to = referenced.get(i).type();
      if (!comparesAlike(from, to)) {
        throw Diagnostics.unsupported(place.fragment(), "a foreign key from " + from + " to " + to);
      }
    }
    Constraint key = new Constraint.ForeignKey(relation, columns, target.relation, referenced);
    if (!reference.full() || columns.size() == 1) {
      return List.of(key);
    }
    List<Scalar> nulls = columns.stream().<Scalar>map(c -> new Scalar.IsNull(c.ref())).toList();
    Scalar none = Algebra.and(nulls.stream().map(Scalar.Not::new).toList());
    return List.of(
        key, new Constraint.Check(relation, Algebra.or(List.of(none, Algebra.and(nulls)))));
  }

  private InputException unknown(ReferenceBody reference, Excerpt place) {
    String name = SqlNames.show(reference.parent());
    String hint = Spelling.suggestion(name, new SchemaAt(snapshot, place.time()).relationNames());
    return Diagnostics.error(place.fragment(), "unknown table '" + name + "'" + hint);
  }

  private static boolean comparesAlike(SqlType from, SqlType to) {
    return (from.isExactNumber() && to.isExactNumber())
        || (from.kind() == to.kind()
            && from.collation().equals(to.collation())
            && (from.isString() || from.name().equals(to.name())));
  }

  /** The columns of this table that a foreign key of some time refers to. */
  private List<Column> referenced(ReferenceBody reference, int time, Fragment place) {
    if (relation.kind() != Relation.Kind.TABLE) {
      throw Diagnostics.unsupported(place, "a foreign key to a view or a partition");
    } else if (owner.table().orElseThrow().options().containsKey(SchemaObject.Table.ROW_SECURITY)) {
      throw Diagnostics.unsupported(place, "a foreign key to a table with row security");
    }
    List<DeclaredConstraint> keysThen = history.get(owner.id(), time).orElseThrow().constraints();
    List<Excerpt> named =
        reference.referenced().stream()
            .map(c -> new Excerpt(c.fragment(), time, owner.id()))
            .toList();
    if (named.isEmpty()) {
      named =
          Stream.concat(keysThen.stream(), owner.constraints().stream())
              .filter(DeclaredConstraint::primary)
              .findFirst()
              .orElseThrow(
                  () ->
                      Diagnostics.error(place, "'" + relation + "' has no primary key to refer to"))
              .body()
              .clauses();
    }
    List<Column> columns = named.stream().map(clauses::column).toList();
    // In PostgreSQL a foreign key goes with the key that it refers to.
    Set<Integer> fields = fields(named);
    for (DeclaredConstraint key : keysThen) {
      if (key.body() instanceof KeyBody body
          && snapshot.dialect.meansPostgres()
          && owner.constraints().stream()
              .noneMatch(now -> now.place().equals(key.place()) && now.body() instanceof KeyBody)
          && fields(body.clauses()).equals(fields)) {
        throw Diagnostics.unsupported(place, "a foreign key whose parent has lost its key");
      }
    }
    return columns;
  }

  private Set<Integer> fields(List<Excerpt> names) {
    return names.stream()
        .map(name -> ExcerptReader.field(history, name).map(SchemaObject.Field::id).orElse(-1))
        .collect(Collectors.toSet());
  }
}
