package beth.rewrite.encode;

import static beth.rewrite.encode.Exprs.FALSE;
import static beth.rewrite.encode.Exprs.ONE;
import static beth.rewrite.encode.Exprs.TRUE;
import static beth.rewrite.encode.Exprs.and;
import static beth.rewrite.encode.Exprs.atMost;
import static beth.rewrite.encode.Exprs.concat;
import static beth.rewrite.encode.Exprs.equal;
import static beth.rewrite.encode.Exprs.not;
import static beth.rewrite.encode.Exprs.or;

import beth.nrc.Expr;
import beth.nrc.Type;
import beth.sql.AggregateCall;
import beth.sql.Column;
import beth.sql.Scalar;
import beth.sql.SortKey;
import beth.sql.SqlType;
import beth.sql.WindowCall;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Window functions, and what is defined by them. An aggregate of a whole partition is an ordinary
 * one. Any other is an unknown function of the current row and the partition's bag.
 *
 * <p>Where ties matter, the engine may break them as it likes, so nothing is lost by breaking them
 * by an unknown function of the derivation. Two operators of one query might not break them alike,
 * so each has its own function, which the operator at the same place in the other query takes too.
 */
final class WindowEncoder {
  private static final Set<String> NUMBERINGS = Set.of("row_number", "rank", "dense_rank");
  private static final Set<String> BY_PEERS =
      Set.of("rank", "dense_rank", "percent_rank", "cume_dist");
  private static final Set<String> BY_POSITION =
      Set.of("row_number", "ntile", "lag", "lead", "first_value", "last_value", "nth_value");

  private final Encoder encoder;

  /** For each query, the operators that break ties. */
  private final Map<String, List<Object>> breakers = new HashMap<>();

  /** The operators in materialized views that the query reads. Their ties are already broken. */
  private final Set<Object> stored = new HashSet<>();

  WindowEncoder(Encoder encoder) {
    this.encoder = encoder;
  }

  /** The value of a call at one row of the input. */
  Cell call(
      AggregateEncoder.Site place,
      WindowCall window,
      Supplier<List<BagTerm<Environment>>> input,
      BagTerm<Environment> row) {
    AggregateCall call = window.call();
    List<Cell> keys = encoder.scalars(window.partition(), row.head());
    AggregateEncoder.Site site = place.at(window, keys);
    Supplier<List<BagTerm<Environment>>> partition =
        () ->
            BagTerm.map(
                input.get(),
                other ->
                    other.where(
                        Cell.same(encoder.scalars(window.partition(), other.head()), keys)));
    WindowCall.Frame frame = window.frame();
    boolean rows = frame.unit() == WindowCall.Frame.Unit.ROWS;
    boolean peers = BY_PEERS.contains(call.function());
    boolean positional = BY_POSITION.contains(call.function());
    boolean whole =
        (frame.from().isEmpty() && frame.to().isEmpty())
            || (window.order().isEmpty() && frame.equals(WindowCall.Frame.DEFAULT));
    if (whole
        && !peers
        && !positional
        && (window.order().isEmpty() || AggregateEncoder.UNORDERED.contains(call.function()))) {
      return encoder.aggregates().call(site, call, partition, true);
    }
    List<Scalar> order = window.order().stream().map(SortKey::value).toList();
    boolean ties =
        (positional || (rows && !peers))
            && !isTotal(concat(window.partition(), order), input.get());
    Object breaker = ties ? tieBreaker(site, row.head()) : "";
    List<String> labels = input.get().stream().map(BagTerm::label).distinct().toList();
    Function<BagTerm<Environment>, List<Cell>> seen =
        term -> {
          List<Cell> cells = new ArrayList<>(encoder.scalars(order, term.head()));
          cells.addAll(encoder.exactly(call.scalars(), term.head()));
          if (ties) {
            cells.add(position(List.of(breaker, labels.indexOf(term.label())), term));
          }
          return cells;
        };
    String name =
        List.of(
                call.function(),
                call.distinct(),
                AggregateEncoder.directions(window.order()),
                AggregateEncoder.directions(call.order()),
                AggregateEncoder.overloads(call.scalars()),
                frame,
                ties)
            .toString();
    Bag compared = () -> BagTerm.map(partition.get(), other -> other.with(seen.apply(other)));
    Cell result =
        encoder
            .aggregates()
            .opaque(site.at(breaker), name, call.column().type(), seen.apply(row), compared);
    return NUMBERINGS.contains(call.function())
        ? numbered(result, site.at(breaker), window, seen.apply(row), compared)
        : result;
  }

  /** A row's number is one more than that of the rows before, or for dense_rank of their values. */
  private Cell numbered(
      Cell number, AggregateEncoder.Site site, WindowCall window, List<Cell> own, Bag partition) {
    boolean dense = window.call().function().equals("dense_rank");
    Supplier<List<BagTerm<List<Cell>>>> before =
        () ->
            BagTerm.map(
                partition.get(),
                other ->
                    (dense ? other.grouped(other.head()) : other)
                        .where(precedes(other.head(), own, window.order())));
    Supplier<Expr> count =
        () -> encoder.aggregates().count(site.at("before", own), before, SqlType.BIGINT).key();
    encoder.theory().state(number.key(), () -> atMost(ONE, number.key()));
    encoder
        .theory()
        .define(
            number.key(),
            () -> equal(number.key(), new Expr.Arithmetic(Expr.Operator.PLUS, ONE, count.get())));
    return number.present();
  }

  /**
   * That a row comes before another, by its sort keys and then by any position that follows them.
   */
  private Expr precedes(List<Cell> first, List<Cell> second, List<SortKey> keys) {
    Expr earlier = FALSE;
    for (int i = first.size() - 1; i >= 0; i--) {
      Cell a = first.get(i);
      Cell b = second.get(i);
      boolean descending = i < keys.size() && keys.get(i).descending();
      earlier =
          or(
              encoder
                  .comparisons()
                  .compare(descending ? Scalar.Comparator.GREATER : Scalar.Comparator.LESS, a, b)
                  .yes(),
              i < keys.size() && keys.get(i).nullsFirst()
                  ? and(a.isNull(), not(b.isNull()))
                  : and(not(a.isNull()), b.isNull()),
              and(a.same(b), earlier));
    }
    return earlier;
  }

  private Object tieBreaker(AggregateEncoder.Site site, Environment environment) {
    if (environment.query().equals(Encoder.QUERY) && !environment.moment().equals(Encoder.NOW)) {
      stored.add(site.key());
    }
    List<Object> known = breakers.computeIfAbsent(environment.query(), unused -> new ArrayList<>());
    if (stored.contains(site.key())) {
      return site.key();
    } else if (!known.contains(site.key())) {
      known.add(site.key());
    }
    return known.indexOf(site.key());
  }

  /** An unknown number that differs for each derivation. */
  Cell position(Object order, BagTerm<Environment> term) {
    List<Cell> identity = encoder.tables().atoms(term);
    return Cell.of(
        SqlType.BIGINT,
        FALSE,
        encoder
            .theory()
            .apply(List.of("position", order), "position", Type.AtomType.INT, identity));
  }

  /** Whether the keys plainly tell all derivations apart. */
  private boolean isTotal(List<Scalar> keys, List<BagTerm<Environment>> bag) {
    return bag.stream().map(BagTerm::label).distinct().count() <= 1
        && bag.stream()
            .allMatch(
                term -> {
                  List<Cell> cells = encoder.scalars(keys, term.head());
                  return encoder.tables().atoms(term).stream()
                      .allMatch(
                          part -> cells.stream().anyMatch(cell -> cell.same(part).equals(TRUE)));
                });
  }

  /** A row's number in some order of its partition. */
  Expr rowNumber(
      AggregateEncoder.Site site,
      List<Scalar> partition,
      List<SortKey> order,
      Supplier<List<BagTerm<Environment>>> input,
      BagTerm<Environment> row,
      Column column) {
    return call(
            site,
            new WindowCall(
                AggregateCall.of(column, "row_number"), partition, order, WindowCall.Frame.DEFAULT),
            input,
            row)
        .key();
  }
}
