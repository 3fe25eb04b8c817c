package beth.sql.read;

import beth.sql.Column;
import beth.sql.Identifier;
import beth.sql.Plan;
import beth.sql.Scalar;
import beth.sql.SqlDialect;
import beth.sql.UnsupportedSql;
import beth.sql.read.SqlExpression.Name;
import beth.sql.read.SqlExpression.Numeral;
import beth.sql.read.SqlExpression.Ordering;
import beth.sql.read.SqlExpression.Row;
import beth.sql.read.SqlExpression.Star;
import beth.sql.read.SqlQuery.Alias;
import beth.sql.read.SqlQuery.Combined;
import beth.sql.read.SqlQuery.Named;
import beth.sql.read.SqlQuery.Ordered;
import beth.sql.read.SqlQuery.Rows;
import beth.sql.read.SqlQuery.Select;
import beth.sql.read.SqlQuery.With;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Binds whole queries: {@code WITH}, set operations and {@code VALUES}. */
record QueryBinder(BindingContext context) {
  /** A query of a {@code WITH}, which is bound anew for each use. */
  static final class Common {
    private final Named named;
    private final NameScope scope;
    private boolean used;
    private boolean active;

    private Common(Named named, NameScope scope) {
      this.named = named;
      this.scope = scope;
    }

    Alias alias() {
      return named.alias();
    }

    Plan copy(BindingContext context, Extent use) {
      if (active) {
        throw context.unsupported(use, "WITH RECURSIVE");
      }
      used = true;
      active = true;
      try {
        return new QueryBinder(context).query(named.query(), scope);
      } finally {
        active = false;
      }
    }
  }

  Plan query(SqlQuery query, NameScope outer) {
    return query(query, outer, false);
  }

  /** If the query is a side of a set operation, that gives its literals their types. */
  private Plan query(SqlQuery query, NameScope outer, boolean side) {
    context.charge(query.at(), 100);
    if (query instanceof Select select) {
      return new SelectBinder(context, select, outer).plan(Optional.empty(), side);
    } else if (query instanceof With with) {
      return with(with, outer, side);
    } else if (query instanceof SqlQuery.Refused refused) {
      throw refused.failure();
    } else if (query instanceof Rows rows) {
      return rows.rows().isEmpty() ? EmptyValues.PLAN : values(rows, outer);
    } else if (query instanceof Combined combined) {
      Plan left = query(combined.left(), outer, true);
      Plan right = query(combined.right(), outer, true);
      return context.typed(
          combined.at(),
          () ->
              new SetOperations(context.conversions)
                  .combine(
                      combined.operator(),
                      combined.all(),
                      EmptyValues.like(left, right.columns()),
                      EmptyValues.like(right, left.columns())));
    }
    Ordered ordered = (Ordered) query;
    return ordered.body() instanceof Select select
        ? new SelectBinder(context, select, outer).plan(Optional.of(ordered), false)
        : SelectBinder.sorted(context, query(ordered.body(), outer), positional(ordered), outer);
  }

  /**
   * Engines other than PostgreSQL sort a set operation by an expression that one of its sides has.
   */
  private Ordered positional(Ordered ordered) {
    List<Ordering> order = new ArrayList<>();
    for (Ordering key : ordered.order()) {
      SqlExpression value = key.value();
      boolean direct =
          value instanceof Numeral
              || value instanceof Star
              || (value instanceof Name name && name.path().size() == 1);
      int position =
          direct || context.dialect == SqlDialect.POSTGRES
              ? 0
              : position(ordered.body(), context.text(value.at()));
      order.add(
          position == 0
              ? key
              : new Ordering(
                  new Numeral(value.at(), String.valueOf(position)),
                  key.descending(),
                  key.nullsFirst()));
    }
    return new Ordered(
        ordered.at(), ordered.body(), order, ordered.offset(), ordered.limit(), ordered.withTies());
  }

  /** Where the first side that selects a text has it, counted from 1, or else 0. */
  private int position(SqlQuery query, String text) {
    if (query instanceof Combined combined) {
      int left = position(combined.left(), text);
      return left > 0 ? left : position(combined.right(), text);
    }
    return query instanceof Select select
            && select.items().stream().noneMatch(item -> item.value() instanceof Star)
        ? select.items().stream()
                .map(item -> context.text(item.value().at()))
                .toList()
                .indexOf(text)
            + 1
        : 0;
  }

  private Plan with(With with, NameScope outer, boolean side) {
    List<Common> all = new ArrayList<>();
    NameScope scope = outer.inner(FromRange.NONE);
    for (Named named : with.queries()) {
      Identifier name = named.alias().name();
      if (!SqlNames.find(context.dialect, name, all, c -> c.alias().name(), true).isEmpty()) {
        throw context.error(named.alias().at(), "'" + name + "' is declared twice");
      }
      Common common = new Common(named, scope);
      scope = with.recursive() ? scope : scope.inner(FromRange.NONE);
      scope.commons.add(common);
      all.add(common);
    }
    Plan plan = query(with.body(), scope, side);
    all.stream().filter(common -> !common.used).forEach(this::validate);
    return plan;
  }

  /** A query that is never used must be valid, but need not be understood. */
  private boolean validate(Common common) {
    try {
      common.copy(context, common.alias().at());
      return true;
    } catch (UnsupportedSql e) {
      return false;
    }
  }

  private Plan values(Rows values, NameScope outer) {
    ScalarBinder scalars = new ScalarBinder(context, outer.inner(FromRange.NONE));
    int width = values.rows().get(0).items().size();
    List<List<Scalar>> rows = new ArrayList<>();
    for (Row row : values.rows()) {
      if (row.items().size() != width) {
        throw context.error(
            row.at(), "this row has " + row.items().size() + " values, and the first " + width);
      }
      rows.add(
          new ArrayList<>(scalars.bind(row.items()).stream().map(context::understood).toList()));
    }
    List<Column> columns = new ArrayList<>();
    for (int i = 0; i < width; i++) {
      int position = i;
      List<Scalar> cells =
          context.typed(
              values.at(),
              () ->
                  context.conversions.unify(
                      "VALUES", rows.stream().map(row -> row.get(position)).toList()));
      for (int j = 0; j < rows.size(); j++) {
        rows.get(j).set(i, cells.get(j));
      }
      String name =
          context.dialect == SqlDialect.DUCKDB
              ? "col" + i
              : context.dialect == SqlDialect.MYSQL ? "column_" + i : "column" + (i + 1);
      columns.add(
          new Column(
              context.calciteName(i).orElse(Identifier.of(name)),
              context.typed(values.at(), () -> context.conversions.merged(cells)),
              cells.stream().anyMatch(Scalar::nullable)));
    }
    return new Plan.Values(rows, columns);
  }
}
