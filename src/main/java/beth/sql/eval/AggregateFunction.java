package beth.sql.eval;

import beth.sql.AggregateCall;
import beth.sql.Column;
import beth.sql.Datum;
import beth.sql.Scalar;
import beth.sql.SortKey;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.LongBinaryOperator;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Computes one aggregate call over the rows of a group or a frame. */
final class AggregateFunction {
  private static final Set<String> SKIPS_NULLS =
      Set.of(
          ("count sum avg min max bool_and bool_or every bit_and bit_or string_agg group_concat"
                  + " var_pop var_samp variance stddev stddev_pop stddev_samp median any_value"
                  + " bit_xor")
              .split(" "));
  private static final Set<String> IGNORES_ORDER =
      Set.of("median", "mode", "total", "approx_count_distinct", "count_if");

  private final Semantics semantics;
  private final DatumOrder comparisons;
  private final RowScope scope;
  private final AggregateCall call;
  private final SqlType type;
  private final List<SqlType> types;
  private final Supplier<Datum> filter;
  private final Supplier<List<Datum>> arguments;
  private final Supplier<List<Datum>> order;

  AggregateFunction(SqlEvaluator evaluator, RowScope scope, AggregateCall call) {
    this.semantics = evaluator.semantics();
    this.comparisons = new DatumOrder(semantics);
    this.scope = scope;
    this.call = call;
    this.type = call.column().type();
    this.types = call.arguments().stream().map(Scalar::type).toList();
    ScalarCompiler compiler = new ScalarCompiler(evaluator, scope);
    this.filter = call.filter().accept(compiler);
    this.arguments =
        compiler.row(call.function().equals("grouping") ? List.of() : call.arguments());
    this.order = compiler.row(call.order().stream().map(SortKey::value).toList());
  }

  /** The value for some rows, which were grouped by a set of keys. */
  Datum apply(List<List<Datum>> rows, List<Column> set) {
    if (call.function().equals("grouping")) {
      long bits = 0;
      for (Scalar key : call.arguments()) {
        bits = 2 * bits + (set.contains(((Scalar.Ref) key).column()) ? 0 : 1);
      }
      return Datum.of(bits);
    }
    boolean skipsNulls = SKIPS_NULLS.contains(call.function()) && !types.isEmpty();
    List<List<Datum>> inputs = new ArrayList<>();
    List<List<Datum>> keys = new ArrayList<>();
    for (List<Datum> row : rows) {
      scope.moveTo(row);
      Datum passes = filter.get();
      if (Semantics.isArbitrary(passes)) {
        return passes;
      } else if (Semantics.holds(passes)) {
        List<Datum> input = arguments.get();
        for (Datum value : input) {
          if (Semantics.isArbitrary(value)) {
            return value;
          }
        }
        if (!(skipsNulls && skips(input))) {
          inputs.add(input);
          keys.add(order.get());
        }
      }
    }
    if (call.withinGroup()) {
      return orderedSet(inputs, keys);
    }
    return switch (call.function()) {
      case "count", AggregateCall.COUNT_ROWS -> Datum.of(distinct(inputs).size());
      case "sum",
          "avg",
          "min",
          "max",
          "bool_and",
          "bool_or",
          "every",
          "bit_and",
          "bit_or",
          "bit_xor" ->
          fold(distinct(inputs));
      case "single_value" -> ScalarCompiler.only(distinct(inputs));
      case "var_pop", "var_samp", "variance", "stddev", "stddev_pop", "stddev_samp" ->
          spread(distinct(inputs));
      default ->
          IGNORES_ORDER.contains(call.function()) ? ofBag(distinct(inputs)) : ordered(inputs, keys);
    };
  }

  private boolean skips(List<Datum> input) {
    // Only MySQL has these with several values, where the others have a separator.
    boolean several = call.function().equals("count") || semantics.dialect() == SqlDialect.MYSQL;
    for (Datum value : several ? input : input.subList(0, 1)) {
      if (Semantics.holds(semantics.isNull(value))) {
        return true;
      }
    }
    return false;
  }

  private List<List<Datum>> distinct(List<List<Datum>> inputs) {
    return call.distinct() ? RowGroups.distinct(comparisons, types, inputs) : inputs;
  }

  private static List<Datum> firsts(List<List<Datum>> inputs) {
    List<Datum> values = new ArrayList<>();
    for (List<Datum> input : inputs) {
      values.add(input.get(0));
    }
    return values;
  }

  private Datum fold(List<List<Datum>> inputs) {
    List<Datum> values = firsts(inputs);
    if (types.size() != 1 || SqlValues.anySymbolic(values)) {
      return ofBag(inputs);
    } else if (values.isEmpty()) {
      return call.function().startsWith("bit") && !semantics.postgres()
          ? ofBag(inputs)
          : Datum.Null.VALUE;
    }
    Datum result =
        switch (call.function()) {
          case "min", "max" ->
              comparisons.extreme(values, types.get(0), call.function().equals("min"));
          case "bool_and", "every" -> SqlValues.truth(!values.contains(Datum.Bool.FALSE));
          case "bool_or" -> SqlValues.truth(values.contains(Datum.Bool.TRUE));
          case "sum" -> NumberFunctions.sum(semantics, values, type);
          case "avg" -> NumberFunctions.average(semantics, values, type);
          default -> bits(values);
        };
    return result == null ? ofBag(inputs) : result;
  }

  private @Nullable Datum bits(List<Datum> values) {
    if (type.kind() != SqlType.Kind.INTEGER || !semantics.postgres()) {
      return null;
    }
    LongBinaryOperator step =
        switch (call.function()) {
          case "bit_or" -> (a, b) -> a | b;
          case "bit_xor" -> (a, b) -> a ^ b;
          default -> (a, b) -> a & b;
        };
    return Datum.of(values.stream().mapToLong(SqlValues::whole).reduce(step).orElseThrow());
  }

  private Datum spread(List<List<Datum>> inputs) {
    List<Datum> values = firsts(inputs);
    boolean sample = !call.function().endsWith("_pop");
    boolean unambiguous = call.function().contains("_") || semantics.dialect() != SqlDialect.MYSQL;
    if (values.isEmpty() || (values.size() == 1 && sample && unambiguous)) {
      return Datum.Null.VALUE;
    } else if (semantics.postgres() && values.stream().allMatch(Datum.Exact.class::isInstance)) {
      return NumberFunctions.variance(values, sample, call.function().startsWith("stddev"));
    }
    // In floating point, the last digits depend on the order of the rows.
    return Set.copyOf(values).size() == 1 || semantics.guessing()
        ? ofBag(inputs)
        : semantics.arbitrary(
            call.function() + " of floats depends on their order", Datum.Null.VALUE);
  }

  private Datum orderedSet(List<List<Datum>> inputs, List<List<Datum>> keys) {
    List<List<Datum>> present = new ArrayList<>(keys);
    present.removeIf(key -> Semantics.holds(semantics.isNull(key.get(0))));
    boolean discrete = call.function().equals("percentile_disc");
    if ((discrete || call.function().equals("percentile_cont"))
        && semantics.postgres()
        && (present.isEmpty()
            || (inputs.get(0).get(0) instanceof Datum.Real
                && present.stream()
                    .allMatch(key -> discrete || key.get(0) instanceof Datum.Real)))) {
      List<Datum> sorted = new ArrayList<>();
      for (List<Integer> peers : RowGroups.peers(comparisons, present, call.order())) {
        Datum shown =
            peers.stream()
                .map(i -> present.get(i).get(0))
                .reduce(comparisons::either)
                .orElseThrow();
        sorted.addAll(Collections.nCopies(peers.size(), shown));
      }
      return sorted.isEmpty()
          ? Datum.Null.VALUE
          : NumberFunctions.percentile(sorted, SqlValues.real(inputs.get(0).get(0)), discrete);
    }
    List<List<Datum>> both = new ArrayList<>();
    for (int i = 0; i < inputs.size(); i++) {
      both.add(Stream.concat(inputs.get(i).stream(), keys.get(i).stream()).toList());
    }
    return ofBag(both);
  }

  /** An aggregate that may depend on the order of its rows. */
  private Datum ordered(List<List<Datum>> inputs, List<List<Datum>> keys) {
    List<List<Datum>> sorted = new ArrayList<>();
    for (List<Integer> peers : RowGroups.peers(comparisons, keys, call.order())) {
      if (!RowGroups.identical(inputs, peers)) {
        String reason = "the result of " + call.function() + " may depend on the order of its rows";
        return semantics.arbitrary(reason, ofBag(distinct(inputs)));
      }
      peers.forEach(i -> sorted.add(inputs.get(i)));
    }
    List<List<Datum>> rows = distinct(sorted);
    List<Datum> flat = rows.stream().flatMap(List::stream).toList();
    boolean known = semantics.postgres() || semantics.dialect() == SqlDialect.DUCKDB;
    String function = call.function();
    if (rows.isEmpty() && (SKIPS_NULLS.contains(function) || function.equals("array_agg"))) {
      return Datum.Null.VALUE;
    } else if (function.equals("any_value")) {
      return rows.get(0).get(0);
    } else if (function.equals("string_agg")
        && known
        && types.size() == 2
        && type.isString()
        && flat.stream().allMatch(Datum.Text.class::isInstance)) {
      StringBuilder text = new StringBuilder(SqlValues.text(flat.get(0)));
      for (List<Datum> row : rows.subList(1, rows.size())) {
        text.append(SqlValues.text(row.get(1))).append(SqlValues.text(row.get(0)));
      }
      return new Datum.Text(text.toString());
    } else if (function.equals("array_agg")
        && semantics.postgres()
        && types.get(0).kind() == SqlType.Kind.INTEGER
        && flat.stream().allMatch(Datum.Exact.class::isInstance)) {
      return new Datum.Text(
          flat.stream()
              .map(value -> SqlValues.show(value, types.get(0)))
              .collect(Collectors.joining(",", "{", "}")));
    }
    return symbol(rows);
  }

  /** An aggregate that cannot be computed, but that the bag of its inputs fixes. */
  private Datum ofBag(List<List<Datum>> inputs) {
    if (type.kind() == SqlType.Kind.FLOAT
        && inputs.size() > 2
        && Set.copyOf(inputs).size() > 1
        && !semantics.guessing()) {
      return semantics.arbitrary(
          call.function() + " of floats depends on their order", Datum.Null.VALUE);
    }
    List<List<Datum>> sorted = new ArrayList<>(inputs);
    sorted.sort(Comparator.comparingInt(row -> Bags.key(row).hashCode()));
    return symbol(sorted);
  }

  private Datum symbol(List<List<Datum>> rows) {
    List<Datum> flat = new ArrayList<>();
    rows.forEach(flat::addAll);
    flat.add(Datum.of(rows.size()));
    StringBuilder name = new StringBuilder(ScalarFunction.signature(call.function(), types));
    call.order().forEach(key -> name.append(key.descending() ? " desc" : " asc"));
    boolean total = !rows.isEmpty() && call.function().matches("sum|avg|min|max");
    return semantics.symbol(name.toString(), flat, type, !total);
  }
}
