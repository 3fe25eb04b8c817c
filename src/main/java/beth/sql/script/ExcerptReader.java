package beth.sql.script;

import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Identifier;
import beth.sql.Routine;
import beth.sql.Scalar;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import beth.sql.read.Fragment;
import beth.sql.read.QueryReader;
import beth.sql.script.SchemaObject.Field;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/** Reads the clauses of a table over the columns that it has now. */
final class ExcerptReader {
  private final Snapshot snapshot;
  private final Map<Integer, Column> columns;

  /** The columns are given by the numbers of their fields. */
  ExcerptReader(Snapshot snapshot, Map<Integer, Column> columns) {
    this.snapshot = snapshot;
    this.columns = columns;
  }

  /** For columns that match the fields of a table by position. */
  static ExcerptReader of(Snapshot snapshot, Declaration table, List<Column> columns) {
    Map<Integer, Column> numbered = new HashMap<>();
    for (int i = 0; i < table.fields().size(); i++) {
      numbered.put(table.fields().get(i).id(), columns.get(i));
    }
    return new ExcerptReader(snapshot, numbered);
  }

  /** The field that a clause named when it was written, if it is just a name. */
  static Optional<Field> field(History history, Excerpt clause) {
    return history
        .get(clause.owner(), clause.time())
        .flatMap(Declaration::table)
        .flatMap(
            table ->
                clause
                    .name(history.dialect())
                    .flatMap(name -> table.field(history.dialect(), name)));
  }

  /** A column that was named at some time, or for a forward reference later. */
  Column column(Excerpt clause) {
    Identifier name =
        clause
            .name(snapshot.dialect)
            .orElseThrow(
                () -> Diagnostics.error(clause.fragment(), "expected the name of a column"));
    Declaration owner = snapshot.history.get(clause.owner(), clause.time()).orElseThrow();
    Field field =
        field(snapshot.history, clause)
            .orElseThrow(
                () -> TableDraft.noColumn(owner.name(), owner.fields(), name, clause.fragment()));
    return Optional.ofNullable(columns.get(field.id())).orElseThrow(Dropped::new);
  }

  /** A column or an expression. */
  Scalar key(Excerpt clause) {
    return clause.name(snapshot.dialect).isPresent()
        ? column(clause).ref()
        : scalar(clause, SqlType.UNKNOWN);
  }

  /** The value of a generated column, which is unread if it is not understood. */
  Scalar value(Excerpt clause, SqlType type) {
    Function<RuntimeException, Scalar> unread =
        failure -> new Scalar.Unread(Diagnostics.of(failure, clause.fragment()), type);
    try {
      return Diagnostics.attempt(clause.fragment(), () -> scalar(clause, type), unread);
    } catch (Dropped e) {
      return unread.apply(new UnsupportedSql("a column that it is computed from has been dropped"));
    }
  }

  Scalar scalar(Excerpt clause, SqlType wanted) {
    Map<Column, Field> fields = new LinkedHashMap<>();
    for (Field field : snapshot.history.get(clause.owner(), clause.time()).orElseThrow().fields()) {
      Column current = columns.get(field.id());
      SqlType type = current == null ? field.type().type() : current.type();
      fields.put(new Column(field.name(), type, true), field);
    }
    Scalar scalar = read(snapshot, clause, List.copyOf(fields.keySet()), wanted);
    Map<Column, Scalar> values = new HashMap<>();
    for (Column read : Algebra.reads(scalar)) {
      Field field = Objects.requireNonNull(fields.get(read));
      Column current = Optional.ofNullable(columns.get(field.id())).orElseThrow(Dropped::new);
      if (current.type().kind() != field.type().type().kind()) {
        throw Diagnostics.unsupported(
            clause.fragment(), "a later change to the type of " + current);
      }
      values.put(read, current.ref());
    }
    return Algebra.substitute(scalar, values);
  }

  /** Reads an expression that must mean the same whenever it is evaluated. */
  static Scalar read(Snapshot snapshot, Excerpt clause, List<Column> scope, SqlType wanted) {
    Fragment text = clause.fragment();
    Scalar scalar = QueryReader.scalar(text, new SchemaAt(snapshot, clause.time()), scope, wanted);
    UserOperators operators = new UserOperators(snapshot.history, clause.time());
    Algebra.walk(
        scalar,
        unused -> {
          throw Diagnostics.error(text, "a constraint cannot hold a subquery");
        },
        part -> {
          operators.check(part);
          if (part instanceof Scalar.Unread unread) {
            throw new UnsupportedSql(unread.reason());
          } else if (part instanceof Scalar.Call call
              && call.routine().volatility() != Routine.Volatility.IMMUTABLE) {
            String name = call.routine().name();
            throw Diagnostics.unsupported(text, name + ", whose value may have changed since,");
          }
        });
    return scalar;
  }
}
