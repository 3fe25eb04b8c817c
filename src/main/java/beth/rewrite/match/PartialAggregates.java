package beth.rewrite.match;

import static beth.rewrite.match.Trees.attempt;
import static beth.rewrite.match.Trees.concat;
import static beth.rewrite.match.Trees.conjuncts;
import static beth.rewrite.match.Trees.each;
import static beth.rewrite.match.Trees.isCall;
import static beth.rewrite.match.Trees.isNull;
import static beth.rewrite.match.Trees.negate;
import static beth.rewrite.match.Trees.notNull;
import static beth.rewrite.match.Trees.nullOf;
import static beth.rewrite.match.Trees.over;
import static beth.rewrite.match.Trees.rejects;
import static beth.rewrite.match.Trees.require;
import static beth.rewrite.match.Trees.those;
import static beth.rewrite.match.Trees.touches;
import static beth.rewrite.match.Trees.vanishes;
import static beth.rewrite.match.Trees.without;

import beth.sql.AggregateCall;
import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Scalar;
import beth.sql.SqlType;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Counts, sums and extrema over the rows of a query's join that one row of the rewriting stands
 * for.
 */
record PartialAggregates(ColumnPool pool, SelectForm query, List<ViewUse> summaries) {
  private SqlFactory sql() {
    return pool.context().sql();
  }

  private PartialAggregates assuming(Scalar condition) {
    return new PartialAggregates(pool.assuming(List.of(condition)), query, summaries);
  }

  private PartialAggregates among(List<ViewUse> some) {
    return new PartialAggregates(pool, query, some);
  }

  private boolean padded(ViewUse use) {
    return !use.home().equals(query.block());
  }

  /** What is true of the rows behind a summary. */
  private RowFacts behind(ViewUse use) {
    return padded(use)
        ? pool.context().facts(pool.facts(), use.home()).and(use.home().where())
        : pool.facts();
  }

  private Optional<Scalar> stored(ViewUse use, java.util.function.Predicate<AggregateCall> test) {
    return use.calls().stream()
        .filter(test)
        .flatMap(call -> attempt(() -> pool.express(call.column().ref())).stream())
        .findFirst();
  }

  /** The number of rows that meet a condition. */
  Scalar count(Scalar condition) {
    List<Scalar> parts = those(conjuncts(condition), part -> !pool.facts().implies(part));
    return attempt(() -> countStored(parts))
        .or(
            () ->
                attempt(
                    () -> {
                      List<Scalar> direct =
                          those(parts, part -> attempt(() -> pool.condition(part)).isPresent());
                      require(!direct.isEmpty());
                      return sql()
                          .when(
                              pool.condition(Algebra.and(direct)),
                              assuming(Algebra.and(direct))
                                  .countStored(those(parts, part -> !direct.contains(part))),
                              SqlFactory.ZERO);
                    }))
        .orElseThrow(Trees::noMatch);
  }

  private Scalar countStored(List<Scalar> conditions) {
    List<Scalar> rest = new ArrayList<>(conditions);
    Scalar product = SqlFactory.ONE;
    for (ViewUse use : those(summaries, ViewUse::weighted)) {
      Set<Column> own = JoinBlock.columns(use.atoms());
      Scalar condition = Algebra.and(those(rest, part -> touches(part, own)));
      rest.removeIf(part -> touches(part, own));
      RowFacts facts = behind(use);
      Scalar count =
          counter(use, facts, condition)
              .or(
                  () ->
                      counter(use, facts, Scalar.Literal.TRUE)
                          .flatMap(
                              all ->
                                  counter(use, facts, facts.complement(condition))
                                      .map(others -> sql().call("-", all, others))))
              .orElseThrow(Trees::noMatch);
      if (padded(use)) {
        boolean always = condition.equals(Scalar.Literal.TRUE);
        require(always || rejects(condition, own));
        count = sql().orElse(count, always ? SqlFactory.ONE : SqlFactory.ZERO);
      }
      product = sql().times(product, count);
    }
    require(rest.isEmpty());
    return product;
  }

  private Optional<Scalar> counter(ViewUse use, RowFacts facts, Scalar condition) {
    return stored(
            use,
            call ->
                !call.distinct()
                    && call.function().equals("count")
                    && facts.equivalent(RollUp.counted(call), condition))
        .or(
            () ->
                stored(
                    use,
                    call ->
                        !call.distinct()
                            && call.function().equals("sum")
                            && indicated(RollUp.argument(call))
                                .filter(test -> facts.equivalent(test, condition))
                                .isPresent()))
        .or(
            () ->
                stored(
                    use,
                    call ->
                        call.distinct()
                            && call.function().equals("count")
                            && facts.equivalent(RollUp.counted(call), condition)
                            && new KeyClosure(
                                    pool.context(),
                                    use.home(),
                                    facts,
                                    concat(
                                        call.arguments(),
                                        Objects.requireNonNull(use.summary()).keys()))
                                .fixes(use.atoms())));
  }

  /** The condition under which a value is 1 rather than 0. */
  private static Optional<Scalar> indicated(Scalar value) {
    if (value instanceof Scalar.Case choice
        && choice.branches().size() == 1
        && SqlFactory.is(choice.branches().get(0).result(), 1)
        && SqlFactory.is(choice.otherwise(), 0)) {
      return Optional.of(choice.branches().get(0).condition());
    }
    return SqlFactory.is(value, 1) ? Optional.of(Scalar.Literal.TRUE) : Optional.empty();
  }

  /** A stored call of a function on a value, if no duplicates from elsewhere would change it. */
  private Optional<Scalar> stored(ViewUse use, String function, Scalar value) {
    if (padded(use) && !vanishes(value, use.home().columns())) {
      return Optional.empty();
    }
    RowFacts facts = behind(use);
    return stored(
        use,
        call ->
            call.function().equals(function)
                && (!call.distinct() || !function.matches("sum|avg"))
                && call.arguments().size() == 1
                && (facts.same(RollUp.argument(call), value)
                    || ((RowFacts.conditional(RollUp.argument(call)).isPresent()
                            || RowFacts.conditional(value).isPresent())
                        && facts.equal(RollUp.argument(call), value))));
  }

  private Scalar weigh(Scalar value, ViewUse use) {
    return sql().times(value, among(without(summaries, use)).count(Scalar.Literal.TRUE));
  }

  /** The sum of a value, which is NULL if the value always is. */
  Scalar sum(Scalar value) {
    if (isNull(value) || SqlFactory.is(value, 0)) {
      return value;
    }
    return summaries.stream()
        .flatMap(
            use ->
                stored(use, "sum", value)
                    .flatMap(total -> attempt(() -> weigh(total, use)))
                    .stream())
        .findFirst()
        .or(() -> attempt(() -> sumOfCases(value)))
        .or(() -> attempt(() -> sql().times(pool.express(value), count(Scalar.Literal.TRUE))))
        .or(() -> attempt(() -> sumOfOperation(value)))
        .or(
            () ->
                summaries.stream()
                    .flatMap(use -> attempt(() -> weigh(derived(use, value), use)).stream())
                    .findFirst())
        .orElseThrow(Trees::noMatch);
  }

  private Scalar byCases(
      Scalar.Case choice, BiFunction<PartialAggregates, Scalar, Scalar> partial) {
    List<Scalar.When> branches = new ArrayList<>();
    PartialAggregates rest = this;
    for (Scalar.When branch : choice.branches()) {
      branches.add(
          new Scalar.When(
              pool.condition(branch.condition()),
              partial.apply(rest.assuming(branch.condition()), branch.result())));
      rest = rest.assuming(pool.facts().complement(branch.condition()));
    }
    return sql().choice(branches, partial.apply(rest, choice.otherwise()));
  }

  private Scalar sumOfCases(Scalar value) {
    Scalar.Case choice = RowFacts.conditional(value).orElseThrow(Trees::noMatch);
    return attempt(() -> byCases(choice, PartialAggregates::sum))
        .orElseGet(
            () -> {
              // The condition varies within a row of the rewriting, so each branch has a share.
              require(choice.branches().size() == 1);
              Scalar test = choice.branches().get(0).condition();
              Scalar result = choice.branches().get(0).result();
              if (isNull(choice.otherwise()) && pool.has(result)) {
                return sql()
                    .times(
                        pool.express(result), sql().call("nullif", count(test), SqlFactory.ZERO));
              }
              require(pool.facts().hasValue(value));
              Scalar second =
                  SqlFactory.is(choice.otherwise(), 0)
                      ? SqlFactory.ZERO
                      : share(pool.facts().complement(test), choice.otherwise());
              return SqlFactory.is(second, 0)
                  ? share(test, result)
                  : sql().call("+", share(test, result), second);
            });
  }

  private Scalar share(Scalar test, Scalar result) {
    return attempt(() -> sql().times(pool.express(result), count(test)))
        .orElseGet(
            () -> {
              Scalar part =
                  pool.facts().equivalent(test, notNull(result))
                      ? result
                      : sql().when(test, result, nullOf(result.type()));
              return sql().orElse(sum(part), SqlFactory.ZERO);
            });
  }

  private Scalar sumOfOperation(Scalar value) {
    List<Scalar> parts = value.operands();
    if (value instanceof Scalar.Cast cast && TermValues.widens(cast)) {
      return sum(cast.operand());
    } else if (isCall(value, "-") && parts.size() == 1) {
      return sql().call("-", sum(parts.get(0)));
    } else if (isCall(value, "/") && value.type().kind() != SqlType.Kind.INTEGER) {
      return sql().ratio(sum(parts.get(0)), pool.typed(parts.get(1)), false);
    } else if (isCall(value, "*")) {
      return sumOfProduct(factors(value));
    }
    require(isCall(value, "+") || isCall(value, "-"));
    // Each term is summed over the rows in which the other has a value.
    List<Scalar> sums = new ArrayList<>();
    for (int i = 0; i < 2; i++) {
      Scalar term = parts.get(i);
      Scalar other = parts.get(1 - i);
      boolean whole = pool.has(other) || pool.facts().and(List.of(notNull(term))).hasValue(other);
      require(whole || pool.has(term));
      sums.add(whole ? sum(term) : sql().times(pool.express(term), count(notNull(other))));
    }
    return sql().call(isCall(value, "+") ? "+" : "-", sums.get(0), sums.get(1));
  }

  private static List<Scalar> factors(Scalar value) {
    Scalar bare = SqlFactory.bare(value);
    return isCall(bare, "*")
        ? concat(factors(bare.operands().get(0)), factors(bare.operands().get(1)))
        : List.of(bare);
  }

  private Scalar product(List<Scalar> factors) {
    return factors.stream().reduce(SqlFactory.ONE, sql()::times);
  }

  private Scalar sumOfProduct(List<Scalar> factors) {
    List<Scalar> fixed = those(factors, pool::has);
    List<Scalar> varying = those(factors, factor -> !fixed.contains(factor));
    return attempt(
            () -> {
              if (!fixed.isEmpty() && !varying.isEmpty()) {
                return sql().times(sum(product(varying)), pool.express(product(fixed)));
              }
              ViewUse first =
                  summaries.stream()
                      .filter(use -> touches(factors.get(0), JoinBlock.columns(use.atoms())))
                      .findFirst()
                      .orElseThrow(Trees::noMatch);
              List<Scalar> own =
                  those(factors, factor -> over(factor, JoinBlock.columns(first.atoms())));
              require(!own.isEmpty() && own.size() < factors.size());
              return sql()
                  .times(
                      among(List.of(first)).sum(product(own)),
                      among(without(summaries, first))
                          .sum(product(those(factors, factor -> !own.contains(factor)))));
            })
        .orElseGet(
            () -> {
              Scalar bracket =
                  varying.stream()
                      .filter(f -> f.operands().size() == 2 && (isCall(f, "+") || isCall(f, "-")))
                      .findFirst()
                      .orElseThrow(Trees::noMatch);
              Scalar rest = product(without(factors, bracket));
              return sum(
                  sql()
                      .call(
                          isCall(bracket, "+") ? "+" : "-",
                          sql().times(rest, bracket.operands().get(0)),
                          sql().times(rest, bracket.operands().get(1))));
            });
  }

  /** A summary's sum of a value, from its other sums. A stored average has lost digits. */
  private Scalar derived(ViewUse use, Scalar value) {
    require(value.type().isExactNumber());
    Supplier<Scalar> rows = () -> among(List.of(use)).count(notNull(value));
    return attempt(() -> solve(use, value))
        .or(
            () ->
                stored(use, "sum", sql().orElse(value, SqlFactory.ZERO))
                    .map(
                        total ->
                            sql().when(sql().positive(rows.get()), total, nullOf(total.type()))))
        .orElseThrow(Trees::noMatch);
  }

  /** A linear combination of the stored sums that skip the same rows. */
  private Scalar solve(ViewUse use, Scalar value) {
    RowFacts facts = behind(use);
    require(!padded(use) || vanishes(value, use.home().columns()));
    List<AggregateCall> sums =
        those(
            use.calls(),
            call ->
                call.function().equals("sum")
                    && !call.distinct()
                    && pool.has(call.column().ref())
                    && facts.equivalent(RollUp.counted(call), notNull(value)));
    List<BigDecimal> factors =
        facts
            .value(value)
            .combinationOf(each(sums, call -> facts.value(RollUp.argument(call))))
            .orElseThrow(Trees::noMatch);
    Scalar rows =
        factors.get(sums.size()).signum() == 0
            ? SqlFactory.ZERO
            : among(List.of(use)).count(notNull(value));
    return sql()
        .combination(
            concat(each(sums, call -> pool.express(call.column().ref())), List.of(rows)), factors);
  }

  /** The least or greatest value, by one of the functions that give such bounds. */
  Scalar extremum(String function, Scalar value) {
    return attempt(() -> pool.express(value))
        .or(
            () ->
                summaries.stream()
                    .flatMap(use -> stored(use, function, value).stream())
                    .findFirst())
        .or(
            () ->
                RowFacts.conditional(value)
                    .flatMap(
                        choice ->
                            attempt(
                                () ->
                                    byCases(
                                        choice,
                                        (rows, result) -> rows.extremum(function, result)))))
        .orElseGet(() -> monotone(function, value));
  }

  private Scalar monotone(String function, Scalar value) {
    require(!function.startsWith("bit_"));
    if (function.startsWith("bool_")) {
      boolean all = function.equals("bool_and");
      Optional<Scalar> dual =
          summaries.stream()
              .flatMap(use -> stored(use, all ? "bool_or" : "bool_and", negate(value)).stream())
              .findFirst();
      if (dual.isPresent()) {
        return negate(dual.get());
      }
      Scalar decided = any(all ? negate(value) : value);
      Scalar result = all ? negate(decided) : decided;
      // A test of an extremum is unknown already where no row has a value.
      return pool.facts().hasValue(value)
              || attempt(() -> count(all ? negate(value) : value)).isEmpty()
          ? result
          : attempt(() -> sql().when(any(notNull(value)), result, nullOf(SqlType.BOOLEAN)))
              .orElse(result);
    } else if (value instanceof Scalar.Case choice
        && choice.branches().size() == 1
        && isNull(choice.otherwise())) {
      // A bound on the value itself keeps the extreme one, or none.
      Scalar.When only = choice.branches().get(0);
      require(boundedBy(only.condition(), function).filter(only.result()::equals).isPresent());
      return sql()
          .when(any(only.condition()), extremum(function, only.result()), choice.otherwise());
    }
    List<Scalar> varying = those(value.operands(), operand -> !pool.has(operand));
    require(varying.size() == 1);
    Scalar moving = varying.get(0);
    boolean last = value.operands().indexOf(moving) == value.operands().size() - 1;
    int direction = 0;
    if (isCall(value, "+") || isCall(value, "-")) {
      direction = isCall(value, "-") && last ? -1 : 1;
    } else if (isCall(value, "*") || (isCall(value, "/") && !last)) {
      Multinomial factor = pool.facts().value(without(value.operands(), moving).get(0));
      direction = factor.isConstant() ? factor.constant().signum() : 0;
    } else if (TimeBucket.of(value).isPresent()
        || (value instanceof Scalar.Cast cast
            && (TermValues.widens(cast) || TimeBucket.isMoment(cast.operand().type())))) {
      direction = 1;
    }
    require(direction != 0);
    Scalar extreme = extremum((direction > 0) == function.equals("min") ? "min" : "max", moving);
    return pool.plus(List.of(new ColumnPool.Offer(moving, extreme))).express(value);
  }

  /** Whether some row meets a condition. */
  Scalar any(Scalar condition) {
    return attempt(() -> sql().positive(count(condition)))
        .or(
            () ->
                summaries.stream()
                    .flatMap(use -> use.calls().stream())
                    .filter(
                        call ->
                            call.function().matches("count|sum|avg|min|max")
                                && pool.has(call.column().ref())
                                && pool.facts().equivalent(RollUp.counted(call), condition))
                    .findFirst()
                    .map(call -> RollUp.sawRow(sql(), call, pool.express(call.column().ref()))))
        .or(
            () ->
                Stream.of("min", "max")
                    .flatMap(
                        function ->
                            boundedBy(condition, function)
                                .flatMap(
                                    value ->
                                        attempt(
                                            () ->
                                                pool.plus(
                                                        List.of(
                                                            new ColumnPool.Offer(
                                                                value, extremum(function, value))))
                                                    .express(condition)))
                                .stream())
                    .findFirst())
        .orElseThrow(Trees::noMatch);
  }

  /** The value that meets a condition somewhere only if its minimum, or else its maximum, does. */
  private Optional<Scalar> boundedBy(Scalar condition, String function) {
    if (!(condition instanceof Scalar.Comparison test)
        || pool.has(test.left()) == pool.has(test.right())) {
      return Optional.empty();
    }
    boolean left = pool.has(test.right());
    Scalar.Comparator comparator =
        left == function.equals("max") ? test.comparator() : test.comparator().mirrored();
    return comparator == Scalar.Comparator.GREATER || comparator == Scalar.Comparator.AT_LEAST
        ? Optional.of(left ? test.left() : test.right())
        : Optional.empty();
  }
}
