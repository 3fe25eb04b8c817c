package beth.sql.read;

import beth.sql.AggregateCall;
import beth.sql.Binding;
import beth.sql.Column;
import beth.sql.Identifier;
import beth.sql.Plan;
import beth.sql.Scalar;
import beth.sql.Scalar.Literal;
import beth.sql.SqlDialect;
import beth.sql.read.SqlExpression.Constant;
import beth.sql.read.SqlExpression.Expanded;
import beth.sql.read.SqlExpression.Name;
import beth.sql.read.SqlExpression.Numeral;
import beth.sql.read.SqlExpression.Text;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The keys and the aggregates of one block, which grow as its clauses are bound. */
final class GroupCollector {
  private final BindingContext context;
  private final FromRange range;
  private final Map<Scalar, Column> keys = new LinkedHashMap<>();
  private final Map<SqlExpression, Column> written = new LinkedHashMap<>();
  private final List<List<Column>> sets = new ArrayList<>();
  private final List<AggregateCall> calls = new ArrayList<>();
  private boolean aggregates;

  /** Whether some key is neither a column nor a constant. */
  private boolean computed;

  /** The complaint about the first column that was used while there was no sign of groups. */
  private @Nullable Supplier<RuntimeException> ungrouped;

  GroupCollector(BindingContext context, FromRange range) {
    this.context = context;
    this.range = range;
  }

  /** Sets the grouping sets, given the value of each expression in them. */
  void groupBy(
      List<List<SqlExpression>> expressions,
      Function<SqlExpression, Scalar> value,
      boolean distinct) {
    Set<Set<Column>> seen = new HashSet<>();
    for (List<SqlExpression> set : expressions) {
      Set<Column> columns = new LinkedHashSet<>();
      for (SqlExpression key : set) {
        columns.add(
            written.computeIfAbsent(
                key, unused -> key(key.at(), value.apply(key), expressions.size() > 1)));
      }
      if (seen.add(columns) || !distinct) {
        sets.add(new ArrayList<>(columns));
      }
    }
  }

  private Column key(Extent at, Scalar value, boolean padded) {
    if (padded && value instanceof Literal) {
      throw context.unsupported(at, "a constant in a grouping set");
    }
    computed |= !(value instanceof Scalar.Leaf);
    Identifier name = value instanceof Scalar.Ref ref ? ref.column().name() : Identifier.of("key");
    return keys.computeIfAbsent(
        value, unused -> new Column(name, value.type(), padded || value.nullable()));
  }

  boolean hasGroupBy() {
    return !sets.isEmpty();
  }

  boolean hasSeveralSets() {
    return sets.size() > 1;
  }

  boolean isGrouped() {
    return aggregates || hasGroupBy();
  }

  /** Notes an aggregate, even if it is not understood. */
  void markGrouped() {
    aggregates = true;
  }

  boolean isKey(Scalar value) {
    return keys.containsKey(value);
  }

  /**
   * The key that a whole expression stands for, if there is one.
   *
   * @param value gives the expression in terms of rows
   */
  Optional<Scalar> match(SqlExpression expression, Supplier<Scalar> value) {
    if (!computed) {
      return Optional.empty();
    }
    Column key = null;
    boolean leaf =
        expression instanceof Name
            || expression instanceof Expanded
            || expression instanceof Numeral
            || expression instanceof Text
            || expression instanceof Constant;
    if (!leaf) {
      // Each binding of a subquery has columns of its own, so only its text tells that it is the
      // same.
      String text = context.text(expression.at());
      key =
          written.entrySet().stream()
              .filter(
                  entry ->
                      text.contains("?")
                          ? entry.getKey().at().equals(expression.at())
                          : context.text(entry.getKey().at()).equals(text))
              .map(Map.Entry::getValue)
              .findFirst()
              .orElseGet(
                  () ->
                      Optional.of(value.get())
                          .filter(found -> !(found instanceof Literal))
                          .map(keys::get)
                          .orElse(null));
    }
    return Optional.ofNullable(key).map(Column::ref);
  }

  /** The key with this value, as {@code GROUPING} needs it. */
  Optional<Scalar> key(SqlExpression expression, Scalar value) {
    return Optional.ofNullable(written.getOrDefault(expression, keys.get(value))).map(Column::ref);
  }

  /** A column, or what {@code USING} computes from columns, in terms of the keys. */
  Scalar lift(Extent at, Scalar value) {
    Column key = keys.get(value);
    if (key != null) {
      return key.ref();
    } else if (!(value instanceof Scalar.Ref ref)) {
      return value.map(part -> lift(at, part), plan -> plan);
    } else if (!hasGroupBy()) {
      ungrouped = ungrouped == null ? () -> complaint(at, ref.column()) : ungrouped;
      return value;
    } else if (!isDetermined(ref)) {
      throw complaint(at, ref.column());
    }
    Column added = key(at, value, false);
    sets.forEach(set -> set.add(added));
    return added.ref();
  }

  /** Whether every grouping set holds the primary key of a column's table. */
  private boolean isDetermined(Scalar.Ref ref) {
    return range.members().stream()
        .filter(member -> member.fields().stream().anyMatch(field -> field.value().equals(ref)))
        .map(member -> member.key().get())
        .anyMatch(
            key ->
                !key.isEmpty()
                    && key.stream()
                        .allMatch(
                            part ->
                                sets.stream().allMatch(set -> set.contains(keys.get(part.ref())))));
  }

  /** Some engines take the value from any row of the group. */
  private RuntimeException complaint(Extent at, Column column) {
    return context.dialect.meansPostgres() || context.dialect == SqlDialect.DUCKDB
        ? context.error(at, "'" + column + "' must be in GROUP BY or inside an aggregate")
        : context.unsupported(
            at, "reading '" + column + "' without adding it to GROUP BY or an aggregate");
  }

  /** The result of a call. Equal calls share a column. */
  Scalar add(AggregateCall call) {
    aggregates = true;
    for (AggregateCall earlier : calls) {
      if (earlier.equals(call.into(earlier.column()))) {
        return earlier.column().ref();
      }
    }
    calls.add(call);
    return call.column().ref();
  }

  /** The groups of some rows, once every clause has been bound. */
  Plan aggregate(Plan rows) {
    if (!isGrouped()) {
      return rows;
    } else if (ungrouped != null) {
      throw ungrouped.get();
    }
    List<Binding> bindings =
        keys.entrySet().stream().map(key -> new Binding(key.getValue(), key.getKey())).toList();
    return new Plan.Aggregate(rows, bindings, hasGroupBy() ? sets : List.of(List.of()), calls);
  }
}
