package beth.sql.eval;

import beth.sql.Datum;
import beth.sql.Scalar;
import beth.sql.SortKey;
import beth.sql.WindowCall;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** Computes one window call for every row of its input. */
final class WindowFunction {
  private static final Set<String> RANKS =
      Set.of("rank", "dense_rank", "percent_rank", "cume_dist");
  private static final Set<String> POSITIONAL = Set.of("row_number", "ntile", "lag", "lead");
  private static final Set<String> PICKS = Set.of("first_value", "last_value", "nth_value");

  private final Semantics semantics;
  private final DatumOrder comparisons;
  private final RowScope scope;
  private final WindowCall window;
  private final String function;
  private final boolean alone;
  private final Supplier<List<Datum>> partition;
  private final Supplier<List<Datum>> order;
  private final Supplier<List<Datum>> arguments;
  private final AggregateFunction aggregate;

  /**
   * A row in its partition.
   *
   * @param index its position in the input
   * @param group how many sets of peers come before its own
   * @param first the position in the partition of its first peer
   * @param peers how many rows tie with it, itself included
   */
  private record Place(
      int index, List<Datum> row, List<Datum> key, int group, int first, int peers) {}

  /** If the window is not alone, ties between identical rows may break differently in others. */
  WindowFunction(SqlEvaluator evaluator, RowScope scope, WindowCall window, boolean alone) {
    this.semantics = evaluator.semantics();
    this.comparisons = new DatumOrder(semantics);
    this.scope = scope;
    this.window = window;
    this.function = window.call().function();
    this.alone = alone;
    ScalarCompiler compiler = new ScalarCompiler(evaluator, scope);
    this.partition = compiler.row(window.partition());
    this.order = compiler.row(window.order().stream().map(SortKey::value).toList());
    this.arguments = compiler.row(window.call().arguments());
    this.aggregate = new AggregateFunction(evaluator, scope, window.call());
  }

  private List<Datum> at(List<Datum> row, Supplier<List<Datum>> values) {
    scope.moveTo(row);
    return values.get();
  }

  List<Datum> apply(List<List<Datum>> input) {
    RowGroups partitions =
        new RowGroups(comparisons, window.partition().stream().map(Scalar::type).toList());
    for (int i = 0; i < input.size(); i++) {
      partitions.add(at(input.get(i), partition), List.of(Datum.of(i)));
    }
    Datum[] values = new Datum[input.size()];
    for (RowGroups.Group group : partitions.groups()) {
      List<Integer> indices =
          group.rows().stream().map(i -> (int) SqlValues.whole(i.get(0))).toList();
      List<List<Datum>> rows = indices.stream().map(input::get).toList();
      List<List<Datum>> keys = rows.stream().map(row -> at(row, order)).toList();
      List<Place> places = new ArrayList<>();
      boolean ties = false;
      int rank = 0;
      for (List<Integer> peers : RowGroups.peers(comparisons, keys, window.order())) {
        ties |= peers.size() > 1 && !(alone && RowGroups.identical(rows, peers));
        int first = places.size();
        for (int i : peers) {
          places.add(
              new Place(indices.get(i), rows.get(i), keys.get(i), rank, first, peers.size()));
        }
        rank++;
      }
      boolean open = ties && tiesMatter();
      String reason = function + " depends on the order of rows that tie";
      if (open && semantics.guessing()) {
        throw new IndeterminateResult(reason);
      }
      for (int i = 0; i < places.size(); i++) {
        values[places.get(i).index()] =
            open ? semantics.arbitrary(reason, Datum.Null.VALUE) : value(places, i);
      }
    }
    return Arrays.asList(values);
  }

  private boolean tiesMatter() {
    WindowCall.Frame frame = window.frame();
    return POSITIONAL.contains(function)
        || PICKS.contains(function)
        || (!RANKS.contains(function)
            && frame.unit() == WindowCall.Frame.Unit.ROWS
            && (frame.from().isPresent() || frame.to().isPresent()));
  }

  private Datum value(List<Place> places, int position) {
    Place place = places.get(position);
    double size = places.size();
    return switch (function) {
      case "row_number" -> Datum.of(position + 1L);
      case "rank" -> Datum.of(place.first() + 1L);
      case "dense_rank" -> Datum.of(place.group() + 1L);
      case "percent_rank" -> new Datum.Real(places.size() == 1 ? 0 : place.first() / (size - 1));
      case "cume_dist" -> new Datum.Real((place.first() + place.peers()) / size);
      case "ntile" ->
          tile(position, places.size(), positive(at(places.get(0).row(), arguments), 0));
      case "lag", "lead" -> {
        List<Datum> given = at(place.row(), arguments);
        long offset = given.size() > 1 ? SqlValues.whole(given.get(1)) : 1;
        if (offset < 0 && !semantics.postgres()) {
          throw new IndeterminateResult(function + " has a negative offset");
        }
        long other = position + (function.equals("lag") ? -offset : offset);
        yield pick(places, other, given.size() > 2 ? given.get(2) : Datum.Null.VALUE);
      }
      case "first_value" -> pick(frame(places, position), 0, Datum.Null.VALUE);
      case "last_value" -> {
        List<Place> frame = frame(places, position);
        yield pick(frame, frame.size() - 1, Datum.Null.VALUE);
      }
      case "nth_value" ->
          pick(
              frame(places, position),
              positive(at(place.row(), arguments), 1) - 1,
              Datum.Null.VALUE);
      default ->
          aggregate.apply(frame(places, position).stream().map(Place::row).toList(), List.of());
    };
  }

  private long positive(List<Datum> given, int index) {
    long number = SqlValues.whole(given.get(index));
    if (number <= 0) {
      throw new IndeterminateResult(function + " needs a positive number");
    }
    return number;
  }

  /** The first tiles take one row more than the others. */
  private static Datum tile(int position, int rows, long tiles) {
    long small = rows / tiles;
    long inLarge = rows % tiles * (small + 1);
    return Datum.of(
        1
            + (position < inLarge
                ? position / (small + 1)
                : rows % tiles + (position - inLarge) / small));
  }

  private Datum pick(List<Place> places, long position, Datum otherwise) {
    return position < 0 || position >= places.size()
        ? otherwise
        : at(places.get((int) position).row(), arguments).get(0);
  }

  private List<Place> frame(List<Place> places, int current) {
    WindowCall.Frame frame = window.frame();
    List<Place> inside = new ArrayList<>();
    for (int i = 0; i < places.size(); i++) {
      if ((frame.from().isEmpty() || side(places, current, i, frame.from().getAsLong()) >= 0)
          && (frame.to().isEmpty() || side(places, current, i, frame.to().getAsLong()) <= 0)) {
        inside.add(places.get(i));
      }
    }
    return inside;
  }

  /** On which side of a bound of the current row's frame another row lies. */
  private int side(List<Place> places, int current, int other, long bound) {
    Place here = places.get(current);
    Place there = places.get(other);
    return switch (window.frame().unit()) {
      case ROWS -> Long.compare((long) other - current, bound);
      case GROUPS -> Long.compare((long) there.group() - here.group(), bound);
      case RANGE -> {
        if (bound == 0 || here.key().get(0).isNull() || there.key().get(0).isNull()) {
          yield Integer.compare(there.group(), here.group());
        }
        SortKey key = window.order().get(0);
        if (!key.value().type().isExactNumber()) {
          throw new IndeterminateResult("Beth cannot compute a RANGE of " + key.value().type());
        }
        BigDecimal ahead =
            SqlValues.exact(there.key().get(0)).subtract(SqlValues.exact(here.key().get(0)));
        yield (key.descending() ? ahead.negate() : ahead).compareTo(BigDecimal.valueOf(bound));
      }
    };
  }
}
