package beth.sql.print;

import beth.sql.AggregateCall;
import beth.sql.Datum;
import beth.sql.Scalar;
import beth.sql.SortKey;
import beth.sql.SqlDialect;
import beth.sql.UnsupportedSql;
import beth.sql.WindowCall;
import beth.sql.print.Snippet.Precedence;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Writes what groups and orders rows: aggregates, windows, grouping sets, sort keys and limits. */
record ClauseWriter(SqlDialect dialect, ScalarWriter scalars) {
  /** Refuses what the dialect has no way to say. */
  void require(String construct, SqlDialect... lacking) {
    if (List.of(lacking).contains(dialect)) {
      throw new UnsupportedSql(
          "the dialect " + dialect.name().toLowerCase(Locale.ROOT) + " has no " + construct);
    }
  }

  String aggregate(AggregateCall call) {
    List<Scalar> arguments = new ArrayList<>(call.arguments());
    boolean filtered = !call.filter().equals(Scalar.Literal.TRUE);
    if (filtered && dialect == SqlDialect.MYSQL) {
      Scalar value = arguments.isEmpty() ? Scalar.Literal.of(1) : arguments.remove(0);
      Scalar none = new Scalar.Literal(Datum.Null.VALUE, value.type());
      arguments.add(
          0, new Scalar.Case(List.of(new Scalar.When(call.filter(), value)), none, value.type()));
      filtered = false;
    }
    String order = order(call.order());
    String name = call.function();
    String list = scalars.list(arguments);
    if (dialect == SqlDialect.MYSQL && name.equals("group_concat_with")) {
      name = "group_concat";
      order =
          (order + " separator " + scalars.write(arguments.remove(arguments.size() - 1)).text())
              .stripLeading();
      list = scalars.list(arguments);
    } else if (dialect == SqlDialect.MYSQL && name.equals("count_rows")) {
      name = "count";
    } else if (name.equals(AggregateCall.COUNT_ROWS)) {
      name = "count";
      list = "(" + list + ")";
    }
    return name
        + (call.distinct() ? "(distinct " : "(")
        + (arguments.isEmpty() && call.function().equals("count") ? "*" : list)
        + (order.isEmpty() ? "" : (call.withinGroup() ? ") within group (" : " ") + order)
        + (filtered ? ") filter (where " + scalars.write(call.filter()).text() + ")" : ")");
  }

  String window(WindowCall call) {
    List<String> parts = new ArrayList<>();
    if (!call.partition().isEmpty()) {
      parts.add("partition by " + scalars.list(call.partition()));
    }
    if (!call.order().isEmpty()) {
      parts.add(order(call.order()));
    }
    WindowCall.Frame frame = call.frame();
    if (!frame.equals(WindowCall.Frame.DEFAULT)) {
      parts.add(frame.unit().name().toLowerCase(Locale.ROOT) + " between");
      parts.add(bound(frame.from(), "preceding") + " and " + bound(frame.to(), "following"));
    }
    return aggregate(call.call()) + " over (" + String.join(" ", parts) + ")";
  }

  private static String bound(OptionalLong bound, String side) {
    if (bound.isEmpty()) {
      return "unbounded " + side;
    }
    long rows = bound.getAsLong();
    return rows == 0 ? "current row" : Math.abs(rows) + (rows < 0 ? " preceding" : " following");
  }

  private String order(List<SortKey> keys) {
    return order(keys, value -> scalars.write(value).text());
  }

  /** {@code ORDER BY}, or nothing if there are no keys. */
  String order(List<SortKey> keys, Function<Scalar, String> spelling) {
    List<String> items = new ArrayList<>();
    for (SortKey key : keys) {
      boolean usuallyFirst =
          switch (dialect) {
            case PORTABLE, POSTGRES -> key.descending();
            case DUCKDB -> false;
            case SQLITE, MYSQL -> !key.descending();
          };
      String item = spelling.apply(key.value()) + (key.descending() ? " desc" : "");
      if (key.nullsFirst() == usuallyFirst) {
        items.add(item);
      } else if (dialect == SqlDialect.MYSQL) {
        String value = scalars.write(key.value()).above(Precedence.COMPARISON);
        items.add(value + (key.nullsFirst() ? " is not null, " : " is null, ") + item);
      } else {
        items.add(item + (key.nullsFirst() ? " nulls first" : " nulls last"));
      }
    }
    return items.isEmpty() ? "" : "order by " + String.join(", ", items);
  }

  /** {@code LIMIT} and {@code OFFSET}, of a block that has either. */
  String limit(SelectBlock block) {
    String offset = block.offset > 0 ? " offset " + block.offset : "";
    boolean needsLimit = dialect == SqlDialect.SQLITE || dialect == SqlDialect.MYSQL;
    return block.limit.isPresent() || needsLimit
        ? "limit " + block.limit.orElse(Long.MAX_VALUE) + offset
        : offset.strip();
  }

  /** What follows {@code GROUP BY}, for several grouping sets. */
  String groupingSets(List<List<Scalar>> sets) {
    require("grouping sets", SqlDialect.SQLITE);
    List<Scalar> common =
        sets.get(0).stream().filter(key -> sets.stream().allMatch(s -> s.contains(key))).toList();
    // In a roll-up, a key comes the earlier the more sets it is in.
    List<Scalar> varying =
        sets.stream()
            .sorted(Comparator.comparingInt(set -> -set.size()))
            .flatMap(List::stream)
            .distinct()
            .filter(key -> !common.contains(key))
            .sorted(
                Comparator.comparingLong(k -> -sets.stream().filter(s -> s.contains(k)).count()))
            .toList();
    Set<Set<Scalar>> different = sets.stream().map(Set::copyOf).collect(Collectors.toSet());
    Set<Scalar> prefix = new HashSet<>(common);
    boolean rollup = sets.size() == varying.size() + 1 && different.contains(prefix);
    for (Scalar key : varying) {
      prefix.add(key);
      rollup &= different.contains(prefix);
    }
    if (rollup && common.isEmpty() && dialect == SqlDialect.MYSQL) {
      return scalars.list(varying) + " with rollup";
    }
    require("grouping sets", SqlDialect.MYSQL);
    if (rollup || (different.size() == sets.size() && sets.size() == 1L << varying.size())) {
      return (common.isEmpty() ? "" : scalars.list(common) + ", ")
          + (rollup ? "rollup (" : "cube (")
          + scalars.list(varying)
          + ")";
    }
    return sets.stream()
        .map(set -> "(" + scalars.list(set) + ")")
        .collect(Collectors.joining(", ", "grouping sets (", ")"));
  }
}
