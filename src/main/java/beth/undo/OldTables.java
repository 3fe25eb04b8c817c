package beth.undo;

import beth.nrc.Deadline;
import beth.sql.Algebra;
import beth.sql.Catalog;
import beth.sql.Column;
import beth.sql.Constraint;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import beth.syntax.Diagnostic;
import beth.syntax.InputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;

/** The tables before a migration, in the algebra. Each is made when it is first asked for. */
final class OldTables {
  private final SchemaState state;
  private final Deadline deadline;
  private final Map<Integer, Relation> relations = new LinkedHashMap<>();
  private final Map<Integer, Contents> contents = new HashMap<>();

  OldTables(SchemaState state, Deadline deadline) {
    this.state = state.copy();
    this.deadline = deadline;
  }

  SchemaState state() {
    return state;
  }

  Deadline deadline() {
    return deadline;
  }

  Relation relation(int id) {
    return relations.computeIfAbsent(id, unused -> made(state.table(id)));
  }

  boolean isUsed(int id) {
    return relations.containsKey(id);
  }

  private Relation made(TableDef table) {
    List<Column> columns =
        table.columns().stream()
            .map(
                column -> new Column(PgNames.last(column.name()), column.type(), !column.notNull()))
            .toList();
    Set<Column> identities = new HashSet<>();
    Map<Column, Scalar> generated = new LinkedHashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      ColumnDef column = table.columns().get(i);
      if (column.identity().startsWith("generated always")) {
        identities.add(columns.get(i));
      } else if (!column.isStored()) {
        generated.put(columns.get(i), state.read(column.formula(), table, columns, column.type()));
      }
    }
    return Relation.table(PgNames.path(table.name()), columns, identities, generated);
  }

  Contents contents(int id) {
    return contents.computeIfAbsent(
        id,
        unused -> {
          Plan scan = Plan.Scan.of(relation(id));
          Map<Integer, Scalar> values = new LinkedHashMap<>();
          state
              .table(id)
              .columns()
              .forEach(c -> values.put(c.id(), scan.columns().get(values.size()).ref()));
          return new Contents(List.of(new Contents.Branch(scan, values, true)));
        });
  }

  /** The tables that have been asked for, those that they refer to, and some views of them. */
  Catalog catalog(List<Relation> views, List<Constraint> more) {
    List<Constraint> constraints = new ArrayList<>(more);
    List<Catalog.Omission> omissions = new ArrayList<>();
    List<Catalog.Unvalidated> unvalidated = new ArrayList<>();
    for (int i = 0; i < relations.size(); i++) {
      TableDef table = state.table(List.copyOf(relations.keySet()).get(i));
      Relation relation = relation(table.id());
      Consumer<String> omit =
          reason ->
              omissions.add(
                  new Catalog.Omission(
                      Diagnostic.of(table.name(), reason), false, Set.of(relation)));
      relation.columns().stream()
          .filter(column -> !column.nullable())
          .forEach(column -> constraints.add(new Constraint.NotNull(relation, column)));
      if (!table.doubt().isEmpty()) {
        omit.accept("it is not known, because of " + table.doubt());
        constraints.removeIf(constraint -> constraint.relation() == relation);
        continue;
      }
      for (ConstraintDef declared : table.constraints()) {
        try {
          List<Constraint> parts = meaning(state, table, declared, this::relation);
          if (declared.valid()) {
            constraints.addAll(parts);
          } else {
            unvalidated.add(
                new Catalog.Unvalidated(PgNames.last(declared.name()), relation, parts));
          }
        } catch (UnsupportedSql | InputException e) {
          omit.accept(declared.name() + " is not understood");
        }
      }
    }
    List<Relation> all = new ArrayList<>(relations.values());
    all.addAll(views);
    return new Catalog(SqlDialect.POSTGRES, all, constraints, omissions, unvalidated);
  }

  /**
   * What a constraint says.
   *
   * @param relations for the number of a table, one with the table's columns
   */
  static List<Constraint> meaning(
      SchemaState state, TableDef table, ConstraintDef declared, IntFunction<Relation> relations) {
    Relation relation = relations.apply(table.id());
    Function<Template, Scalar> condition =
        text ->
            text.isEmpty()
                ? Scalar.Literal.TRUE
                : state.read(text, table, relation.columns(), SqlType.BOOLEAN);
    return switch (declared.kind()) {
      case INDEX -> List.of();
      case EXCLUDE -> throw new UnsupportedSql("EXCLUDE is not supported");
      case CHECK -> List.of(new Constraint.Check(relation, condition.apply(declared.condition())));
      case PRIMARY, UNIQUE, UNIQUE_INDEX ->
          List.of(
              new Constraint.Unique(
                  relation,
                  declared.keys().stream()
                      .map(key -> state.read(key, table, relation.columns(), SqlType.UNKNOWN))
                      .toList(),
                  !declared.has("nulls not distinct"),
                  condition.apply(declared.condition())));
      case FOREIGN -> {
        Relation parent = relations.apply(declared.parent());
        List<Column> own = columns(table, relation, declared.columns());
        List<Scalar> absent = own.stream().<Scalar>map(c -> new Scalar.IsNull(c.ref())).toList();
        Scalar whole = Algebra.or(List.of(Algebra.and(absent), new Scalar.Not(Algebra.or(absent))));
        Constraint key =
            new Constraint.ForeignKey(
                relation,
                own,
                parent,
                columns(state.table(declared.parent()), parent, declared.referenced()));
        yield declared.has("match full")
            ? List.of(key, new Constraint.Check(relation, whole))
            : List.of(key);
      }
    };
  }

  static List<Column> columns(TableDef table, Relation relation, List<Integer> ids) {
    return ids.stream()
        .map(id -> relation.columns().get(table.columns().indexOf(table.find(id).orElseThrow())))
        .toList();
  }
}
