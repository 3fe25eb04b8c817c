package beth.rewrite.match;

import static beth.rewrite.match.Trees.attempt;
import static beth.rewrite.match.Trees.bind;
import static beth.rewrite.match.Trees.concat;
import static beth.rewrite.match.Trees.each;
import static beth.rewrite.match.Trees.filter;
import static beth.rewrite.match.Trees.isCall;
import static beth.rewrite.match.Trees.isNull;
import static beth.rewrite.match.Trees.notNull;
import static beth.rewrite.match.Trees.nullOf;
import static beth.rewrite.match.Trees.project;
import static beth.rewrite.match.Trees.reads;
import static beth.rewrite.match.Trees.rejects;
import static beth.rewrite.match.Trees.require;
import static beth.rewrite.match.Trees.substitute;
import static beth.rewrite.match.Trees.those;
import static beth.rewrite.match.Trees.touches;
import static beth.rewrite.match.Trees.vanishes;
import static beth.rewrite.match.Trees.without;
import static beth.rewrite.match.Trees.zip;

import beth.sql.AggregateCall;
import beth.sql.Algebra;
import beth.sql.Binding;
import beth.sql.Column;
import beth.sql.Plan;
import beth.sql.Scalar;
import beth.sql.SortKey;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.read.Typing;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** Puts a query's grouping on top of the rows of a rewriting, which may be groups already. */
final class RollUp {
  private final SelectForm query;
  private final List<ViewUse> summaries;
  private final ColumnPool pool;
  private final SqlFactory sql;
  private final PartialAggregates partial;
  private final boolean single;
  private final boolean regroup;
  private final List<AggregateCall> calls = new ArrayList<>();

  /**
   * @param single whether each group of the query has one row
   * @param complete whether each group is sure to have that row
   */
  RollUp(
      SelectForm query,
      List<ViewUse> summaries,
      ColumnPool pool,
      boolean single,
      boolean complete) {
    this.query = query;
    this.summaries = summaries;
    this.pool = pool;
    this.sql = pool.context().sql();
    this.partial = new PartialAggregates(pool, query, summaries);
    this.single = single;
    this.regroup = !(single && complete);
  }

  /** The argument of a call that skips NULL, with its filter. */
  static Scalar argument(AggregateCall call) {
    Scalar value = call.arguments().get(0);
    return call.filter().equals(Scalar.Literal.TRUE)
        ? value
        : new Scalar.Case(
            List.of(new Scalar.When(call.filter(), value)), nullOf(value.type()), value.type());
  }

  /** The condition on the rows that such a call does not skip. */
  static Scalar counted(AggregateCall call) {
    return Algebra.and(concat(List.of(call.filter()), each(call.arguments(), RollUp::valued)));
  }

  private static Scalar valued(Scalar value) {
    return value instanceof Scalar.Case choice
            && choice.branches().size() == 1
            && isNull(choice.otherwise())
        ? Algebra.and(
            List.of(
                choice.branches().get(0).condition(), valued(choice.branches().get(0).result())))
        : value instanceof Scalar.Literal && !isNull(value) ? Scalar.Literal.TRUE : notNull(value);
  }

  /** The test that the value of such a call has counted some row. */
  static Scalar sawRow(SqlFactory sql, AggregateCall call, Scalar value) {
    return call.function().equals("count") ? sql.positive(value) : notNull(value);
  }

  /** What is true of the results of calls on a group that is not empty. */
  static List<Scalar> bounds(List<AggregateCall> calls, RowFacts rows) {
    List<Scalar> all = new ArrayList<>();
    for (AggregateCall call : those(calls, c -> c.function().matches("count|sum|avg|min|max"))) {
      boolean always = rows.implies(counted(call));
      if (call.function().equals("count")) {
        all.add(
            new Scalar.Comparison(
                Scalar.Comparator.AT_LEAST,
                call.column().ref(),
                always ? SqlFactory.ONE : SqlFactory.ZERO));
      } else if (always) {
        all.add(notNull(call.column().ref()));
      }
    }
    return all;
  }

  static boolean sameCall(RowFacts facts, AggregateCall one, AggregateCall other) {
    boolean extremum = SelectForm.isBound(one);
    if (!one.function().equals(other.function())
        || (one.distinct() != other.distinct() && !extremum)) {
      return false;
    } else if (one.function().equals("count") && !one.distinct()) {
      return facts.equivalent(counted(one), counted(other));
    } else if (extremum || one.function().matches("count|sum|avg")) {
      return facts.same(argument(one), argument(other));
    }
    return one.arguments().size() == other.arguments().size()
        && sameOrder(facts, one.order(), other.order())
        && facts.equivalent(one.filter(), other.filter())
        && IntStream.range(0, one.arguments().size())
            .allMatch(i -> facts.same(one.arguments().get(i), other.arguments().get(i)));
  }

  static boolean sameOrder(RowFacts facts, List<SortKey> one, List<SortKey> other) {
    return one.size() == other.size()
        && IntStream.range(0, one.size())
            .allMatch(
                i ->
                    one.get(i).descending() == other.get(i).descending()
                        && facts.same(one.get(i).value(), other.get(i).value())
                        && (one.get(i).nullsFirst() == other.get(i).nullsFirst()
                            || facts.hasValue(one.get(i).value())));
  }

  Plan over(Plan rows) {
    Map<Column, Scalar> stored = storedCalls();
    List<Scalar> having = substitute(query.unkeyed(query.having()), stored);
    List<Scalar> applied = summaries.stream().flatMap(use -> use.having().stream()).toList();
    if (!applied.isEmpty()) {
      RowFacts kept = pool.facts().and(having);
      require(
          single
              && applied.stream()
                  .allMatch(
                      test ->
                          kept.implies(test)
                              || (!having.isEmpty()
                                  && pool.context().may(MatchContext.Licence.PRESUME_FILTERS))));
    }
    if (!regroup) {
      List<ColumnPool.Offer> computed = new ArrayList<>();
      for (AggregateCall call : query.calls()) {
        Scalar meaning = stored.getOrDefault(call.column(), call.column().ref());
        if (!pool.has(meaning)) {
          attempt(() -> value(call))
              .ifPresent(value -> computed.add(new ColumnPool.Offer(meaning, value)));
        }
      }
      ColumnPool above = pool.plus(computed).assuming(applied);
      return project(
          filter(rows, above.conditions(having)),
          each(substitute(query.unkeyed(query.outputs()), stored), above::express));
    }
    List<ColumnPool.Offer> offers = new ArrayList<>();
    Map<Column, Binding> keys = keys(offers);
    for (AggregateCall call : query.calls()) {
      Scalar result = call.column().ref();
      offers.add(
          call.function().equals("grouping")
              ? new ColumnPool.Offer(
                  result, add(pool.with(offers, pool.context().noFacts()).call(call)))
              : attempt(() -> new ColumnPool.Offer(result, value(call)))
                  .orElseGet(() -> sumOrZero(call)));
    }
    ColumnPool above = pool.with(offers, pool.context().noFacts());
    List<Scalar> outputs = each(query.outputs(), above::express);
    List<Scalar> filters = each(query.having(), above::express);
    List<Binding> bindings = List.copyOf(new LinkedHashSet<>(keys.values()));
    // A group in which some row passes a test is the key of such a row.
    boolean witnessed =
        calls.size() == 1
            && calls.get(0).function().equals("bool_or")
            && calls.get(0).filter().equals(Scalar.Literal.TRUE)
            && filters.equals(List.of(calls.get(0).column().ref()))
            && !reads(outputs).contains(calls.get(0).column());
    if ((witnessed || (calls.isEmpty() && filters.isEmpty()))
        && query.sets().size() == 1
        && !bindings.isEmpty()
        && outputs.containsAll(each(bindings, key -> key.column().ref()))
        && outputs.stream().allMatch(Trees::plain)) {
      return new Plan.Distinct(
          project(
              witnessed ? filter(rows, calls.get(0).arguments()) : rows,
              substitute(
                  outputs, zip(each(bindings, Binding::column), each(bindings, Binding::value)))));
    }
    List<List<Column>> sets =
        each(
            query.sets(),
            set ->
                set.stream()
                    .filter(keys::containsKey)
                    .map(keys::get)
                    .map(Binding::column)
                    .distinct()
                    .toList());
    return project(filter(new Plan.Aggregate(rows, bindings, sets, calls), filters), outputs);
  }

  /** The query's calls that a summary has for the very same rows. */
  private Map<Column, Scalar> storedCalls() {
    Map<Column, Scalar> stored = new HashMap<>();
    for (ViewUse use : those(summaries, use -> single && use.home().equals(query.block()))) {
      boolean alone = without(summaries, use).stream().noneMatch(ViewUse::weighted);
      for (AggregateCall call :
          those(query.calls(), c -> alone || SelectForm.ignoresDuplicates(c))) {
        // MySQL rounds a stored average.
        those(
                use.calls(),
                other ->
                    sameCall(pool.facts(), call, other)
                        && !(sql.dialect() == SqlDialect.MYSQL && call.function().equals("avg")))
            .stream()
            .min(
                java.util.Comparator.comparing(
                    other -> !touches(Algebra.and(use.having()), List.of(other.column()))))
            .ifPresent(other -> stored.put(call.column(), other.column().ref()));
      }
    }
    return stored;
  }

  /** Leaves out the keys that are constant, and those not at hand that others determine. */
  private Map<Column, Binding> keys(List<ColumnPool.Offer> offers) {
    Map<Column, Binding> keys = new LinkedHashMap<>();
    Map<Scalar, Binding> bound = new HashMap<>();
    List<Scalar> available = those(query.keyValues(), pool::has);
    boolean ordinary = query.sets().size() == 1;
    for (Binding key : query.keys()) {
      if (!available.contains(key.value())) {
        require(
            ordinary
                && !available.isEmpty()
                && new KeyClosure(pool.context(), query.block(), pool.facts(), available)
                    .determines(key.value()));
        continue;
      }
      Scalar value = pool.express(key.value());
      if (ordinary
          && value instanceof Scalar.Literal
          && available.stream()
              .anyMatch(other -> !(pool.express(other) instanceof Scalar.Literal))) {
        offers.add(new ColumnPool.Offer(key.column().ref(), value));
      } else {
        Binding binding =
            ordinary
                ? bound.computeIfAbsent(value, Trees::bind)
                : new Binding(bind(value).column().orNull(), value);
        keys.put(key.column(), binding);
        offers.add(new ColumnPool.Offer(key.column().ref(), binding.column().ref()));
      }
    }
    return keys;
  }

  private Scalar add(AggregateCall call) {
    AggregateCall known =
        calls.stream()
            .filter(other -> other.equals(call.into(other.column())))
            .findFirst()
            .orElseGet(
                () ->
                    call.arguments().isEmpty()
                        ? call
                        : call.into(
                            new Column(
                                bind(call.arguments().get(0)).column().name(),
                                call.column().type(),
                                call.column().nullable())));
    if (!calls.contains(known)) {
      calls.add(known);
    }
    return known.column().ref();
  }

  private Scalar combine(String function, Scalar value) {
    if (regroup
        && function.equals("sum")
        && isCall(value, "coalesce")
        && value.operands().size() == 2
        && SqlFactory.is(value.operands().get(1), 0)
        && !query.total()) {
      // Once for each group, rather than for each row.
      return sql.orElse(combine(function, value.operands().get(0)), SqlFactory.ZERO);
    }
    return !regroup
        ? value
        : add(
            function.equals("sum") && SqlFactory.is(value, 1)
                ? SqlFactory.countRows()
                : sql.aggregate(function, value));
  }

  private Scalar value(AggregateCall call) {
    boolean plain = summaries.stream().noneMatch(ViewUse::weighted);
    return attempt(
            () -> {
              require(regroup && (plain || SelectForm.ignoresDuplicates(call)));
              return add(pool.call(call));
            })
        .or(() -> attempt(() -> fromParts(call)))
        .orElseGet(
            () -> {
              // The group has one row or none, and any aggregate can pick that row's value.
              require(single);
              ViewUse use =
                  summaries.stream()
                      .filter(
                          u ->
                              u.calls().stream()
                                  .anyMatch(other -> sameCall(pool.facts(), call, other)))
                      .findFirst()
                      .orElseThrow(Trees::noMatch);
              boolean padded = !use.home().equals(query.block());
              require(
                  (SelectForm.ignoresDuplicates(call)
                          || without(summaries, use).stream().noneMatch(ViewUse::weighted))
                      && (!padded || !call.arguments().isEmpty()));
              Scalar value =
                  pool.express(
                      those(use.calls(), other -> sameCall(pool.facts(), call, other))
                          .get(0)
                          .column()
                          .ref());
              value =
                  padded && call.function().equals("count")
                      ? sql.orElse(value, SqlFactory.ZERO)
                      : value;
              return zeroIfEmpty(
                  call,
                  combine(value.type().kind() == SqlType.Kind.BOOLEAN ? "bool_or" : "max", value));
            });
  }

  private Scalar zeroIfEmpty(AggregateCall call, Scalar value) {
    return call.function().equals("count") && regroup && query.total() && value.nullable()
        ? sql.orElse(value, SqlFactory.ZERO)
        : value;
  }

  private Scalar fromParts(AggregateCall call) {
    String function = call.function();
    if (SelectForm.isBound(call)) {
      return combine(function, partial.extremum(function, argument(call)));
    }
    require(function.matches("count|sum|avg"));
    if (call.distinct() && !regroup && pool.has(argument(call))) {
      Scalar counted =
          pool.facts().implies(counted(call)) ? Scalar.Literal.TRUE : pool.condition(counted(call));
      return function.equals("count")
          ? sql.when(counted, SqlFactory.ONE, SqlFactory.ZERO)
          : pool.express(argument(call));
    } else if (call.distinct() && function.equals("avg") && !distinctAlready(call)) {
      List<Scalar> parts =
          each(
              List.of("sum", "count"),
              part ->
                  value(
                      Typing.aggregate(
                          sql.dialect(), part, true, call.arguments(), call.filter())));
      return sql.ratio(
          parts.get(0),
          sql.call("nullif", parts.get(1), SqlFactory.ZERO),
          call.arguments().get(0).type().kind() == SqlType.Kind.INTEGER);
    } else if (call.distinct() && !distinctAlready(call)) {
      return distinctCounts(call);
    } else if (function.equals("count")) {
      return zeroIfEmpty(call, combine("sum", sql.roomy(partial.count(counted(call)), List.of())));
    } else if (function.equals("sum")) {
      return combine("sum", sql.roomy(partial.sum(argument(call)), call.arguments()));
    } else if (pool.has(argument(call))
        && (!regroup
            || (query.sets().size() == 1
                && new KeyClosure(pool.context(), query.block(), pool.facts(), query.keyValues())
                    .determines(argument(call))))) {
      return combine("min", pool.express(argument(call)));
    }
    Scalar total = sql.roomy(partial.sum(argument(call)), call.arguments());
    Scalar rows = sql.roomy(partial.count(counted(call)), List.of());
    Scalar count = combine("sum", rows);
    return sql.ratio(
        combine("sum", total),
        pool.facts().implies(counted(call)) ? count : sql.call("nullif", count, SqlFactory.ZERO),
        SqlFactory.bare(call.arguments().get(0)).type().kind() == SqlType.Kind.INTEGER);
  }

  private KeyClosure withArguments(AggregateCall call) {
    return new KeyClosure(
        pool.context(),
        query.block(),
        pool.facts().and(List.of(counted(call))),
        concat(call.arguments(), query.sets().size() == 1 ? query.keyValues() : List.of()));
  }

  private boolean distinctAlready(AggregateCall call) {
    return withArguments(call).fixes(query.block().allAtoms());
  }

  /** Distinct values add up over groups that cannot share one. */
  private Scalar distinctCounts(AggregateCall call) {
    require(regroup && summaries.size() == 1);
    ViewUse use = summaries.get(0);
    KeyClosure closure = withArguments(call);
    require(
        Objects.requireNonNull(use.summary()).keys().stream().allMatch(closure::determines)
            && closure.fixes(those(query.block().allAtoms(), atom -> !use.atoms().contains(atom))));
    AggregateCall same =
        use.calls().stream()
            .filter(other -> sameCall(pool.facts(), call, other))
            .findFirst()
            .orElseThrow(Trees::noMatch);
    return zeroIfEmpty(call, combine("sum", pool.express(same.column().ref())));
  }

  /** Whether a call ignores the rows in which some columns are all NULL. */
  static boolean skips(AggregateCall call, Collection<Column> padded) {
    return (SelectForm.isBound(call) || call.function().matches("count|sum|avg"))
        && (rejects(call.filter(), padded)
            || call.arguments().stream().anyMatch(argument -> vanishes(argument, padded)));
  }

  /** A sum with 0 for NULL, from stored sums of that kind. */
  private ColumnPool.Offer sumOrZero(AggregateCall call) {
    require(call.function().equals("sum") && !call.distinct());
    List<ColumnPool.Offer> zeroed = new ArrayList<>();
    for (ViewUse use : summaries) {
      for (AggregateCall stored : those(use.calls(), other -> other.function().equals("sum"))) {
        attempt(() -> pool.express(sql.orElse(stored.column().ref(), SqlFactory.ZERO)))
            .ifPresent(value -> zeroed.add(new ColumnPool.Offer(stored.column().ref(), value)));
      }
    }
    Scalar part = new PartialAggregates(pool.plus(zeroed), query, summaries).sum(argument(call));
    Scalar total = combine("sum", sql.roomy(part, call.arguments()));
    boolean valued =
        !query.total()
            && (part instanceof Scalar.Ref
                && summaries.stream().allMatch(use -> use.home().equals(query.block())));
    return new ColumnPool.Offer(
        sql.orElse(call.column().ref(), SqlFactory.ZERO),
        valued ? total : sql.orElse(total, SqlFactory.ZERO));
  }
}
