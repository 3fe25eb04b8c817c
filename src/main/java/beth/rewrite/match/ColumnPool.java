package beth.rewrite.match;

import static beth.rewrite.match.Trees.attempt;
import static beth.rewrite.match.Trees.concat;
import static beth.rewrite.match.Trees.conjuncts;
import static beth.rewrite.match.Trees.each;
import static beth.rewrite.match.Trees.isCall;
import static beth.rewrite.match.Trees.isNull;
import static beth.rewrite.match.Trees.negate;
import static beth.rewrite.match.Trees.noMatch;
import static beth.rewrite.match.Trees.nullOf;
import static beth.rewrite.match.Trees.over;
import static beth.rewrite.match.Trees.pieces;
import static beth.rewrite.match.Trees.plain;
import static beth.rewrite.match.Trees.project;
import static beth.rewrite.match.Trees.refs;
import static beth.rewrite.match.Trees.replace;
import static beth.rewrite.match.Trees.require;
import static beth.rewrite.match.Trees.those;
import static beth.rewrite.match.Trees.touches;
import static beth.rewrite.match.Trees.without;

import beth.sql.AggregateCall;
import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Plan;
import beth.sql.Scalar;
import beth.sql.SqlType;
import beth.sql.read.Typing;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Computes the scalars of a query from the values at hand.
 *
 * @param facts what is true of the rows at hand
 * @param parameters the columns of enclosing queries, which are at hand as they are
 */
record ColumnPool(
    MatchContext context,
    List<Offer> offers,
    RowFacts facts,
    Set<Column> parameters,
    Subqueries subqueries) {
  /** Rewrites the plan of a subquery. */
  interface Subqueries {
    Plan rewrite(Plan plan, boolean loose, RowFacts outside);
  }

  /** A value at hand, and what it is in the query's terms. */
  record Offer(Scalar meaning, Scalar value) {}

  static List<Offer> offers(List<Scalar> meanings, List<Scalar> values) {
    return IntStream.range(0, meanings.size())
        .mapToObj(i -> new Offer(meanings.get(i), values.get(i)))
        .toList();
  }

  /** A pool that rewrites no subquery. */
  static ColumnPool of(MatchContext context, List<Scalar> meanings, List<Scalar> values) {
    return new ColumnPool(
        context,
        offers(meanings, values),
        context.noFacts(),
        Set.of(),
        (plan, loose, outside) -> {
          throw noMatch();
        });
  }

  ColumnPool with(List<Offer> others, RowFacts known) {
    return new ColumnPool(context, others, known, parameters, subqueries);
  }

  ColumnPool plus(List<Offer> more) {
    return with(concat(more, offers), facts);
  }

  ColumnPool assuming(Collection<Scalar> conditions) {
    return with(offers, facts.and(conditions));
  }

  boolean has(Scalar scalar) {
    return attempt(() -> express(scalar)).isPresent();
  }

  /** The value, of the same kind of type. */
  Scalar typed(Scalar scalar) {
    return context.sql().fit(express(scalar), scalar.type());
  }

  /** The value, though perhaps as a decimal for an integer or the reverse. */
  Scalar express(Scalar scalar) {
    Scalar value = find(scalar);
    return value.type().isExactNumber() && scalar.type().isExactNumber()
        ? value
        : context.sql().fit(value, scalar.type());
  }

  private Scalar find(Scalar scalar) {
    if (plain(scalar) && parameters.containsAll(Algebra.reads(scalar))) {
      return scalar;
    }
    return offer(offer -> offer.meaning.equals(scalar) && !(scalar instanceof Scalar.Unread))
        .or(
            () ->
                offer(
                    offer ->
                        offer.meaning.type().equals(scalar.type())
                            && facts.same(offer.meaning, scalar)))
        .or(() -> MonthRange.quarter(this, scalar))
        .or(() -> attempt(() -> compose(scalar)))
        .or(() -> offer(offer -> facts.same(offer.meaning, scalar)))
        .or(() -> equated(scalar))
        .or(() -> fromFinerBucket(scalar))
        .or(() -> solve(scalar))
        .or(() -> restore(scalar))
        .orElseThrow(Trees::noMatch);
  }

  private Optional<Scalar> offer(java.util.function.Predicate<Offer> test) {
    return offers.stream().filter(test).map(Offer::value).findFirst();
  }

  private Scalar compose(Scalar scalar) {
    SqlFactory sql = context.sql();
    require(!(scalar instanceof Scalar.Leaf));
    if (scalar instanceof Scalar.Nested nested) {
      return subquery(nested);
    } else if (scalar instanceof Scalar.Case choice) {
      List<Scalar.When> branches = new ArrayList<>();
      for (Scalar.When branch : choice.branches()) {
        Scalar test = condition(branch.condition());
        if (test.equals(Scalar.Literal.TRUE)) {
          return sql.choice(branches, express(branch.result()));
        } else if (!test.equals(Scalar.Literal.FALSE)) {
          branches.add(
              new Scalar.When(
                  test,
                  attempt(() -> express(branch.result()))
                      .orElseGet(
                          () -> assuming(List.of(branch.condition())).express(branch.result()))));
        }
      }
      return sql.choice(branches, express(choice.otherwise()));
    } else if (isCall(scalar, "coalesce")
        && !has(scalar.operands().get(1))
        && facts.hasValue(scalar.operands().get(0))) {
      return express(scalar.operands().get(0));
    }
    List<Scalar> parts = each(scalar.operands(), this::express);
    if (!each(parts, part -> part.type().kind())
        .equals(each(scalar.operands(), part -> part.type().kind()))) {
      if (scalar instanceof Scalar.Comparison test) {
        return sql.compare(test.comparator(), parts.get(0), parts.get(1));
      } else if (scalar instanceof Scalar.Cast cast
          && cast.implicit()
          && cast.type().kind() == parts.get(0).type().kind()) {
        return parts.get(0);
      } else if (scalar instanceof Scalar.Call call
          && call.routine().builtIn()
          && call.type().isExactNumber()
          && call.operands().stream().allMatch(o -> o.type().isExactNumber())
          && call.routine().name().matches("[-+*]|coalesce|nullif|abs|greatest|least")) {
        return sql.call(call.routine().name(), parts.toArray(Scalar[]::new));
      }
    }
    boolean tolerant =
        scalar instanceof Scalar.IsNull
            || scalar instanceof Scalar.Comparison
            || (scalar instanceof Scalar.Cast && !scalar.type().isString());
    return scalar.map(
        old -> {
          Scalar part = parts.get(scalar.operands().indexOf(old));
          return tolerant ? part : sql.fit(part, old.type());
        },
        UnaryOperator.identity());
  }

  private Scalar subquery(Scalar.Nested nested) {
    Set<Column> free = Algebra.reads(nested);
    List<Scalar> wanted =
        nested instanceof Scalar.Subquery
            ? refs(nested.plan().columns())
            : pieces(nested.operands(), nested.plan().columns());
    Plan plan =
        replace(
            subqueries.rewrite(
                project(nested.plan(), wanted),
                !(nested instanceof Scalar.Subquery),
                facts.about(free)),
            part -> plain(part) && over(part, free),
            this::typed);
    return nested instanceof Scalar.Any any
        ? new Scalar.Any(plus(offers(wanted, refs(plan.columns()))).express(any.test()), plan)
        : nested instanceof Scalar.Exists
            ? new Scalar.Exists(withRepeats(plan))
            : new Scalar.Subquery(plan);
  }

  private static Plan withRepeats(Plan plan) {
    return plan instanceof Plan.Distinct distinct ? distinct.input() : plan;
  }

  /** The other side of an equation that holds. */
  private Optional<Scalar> equated(Scalar scalar) {
    List<Scalar> equations = facts.equations();
    ColumnPool literal = with(offers, context.noFacts());
    return equations.stream()
        .flatMap(equation -> equation.operands().stream())
        .filter(side -> !side.equals(scalar) && facts.same(side, scalar))
        .flatMap(side -> attempt(() -> literal.express(side)).stream())
        .findFirst();
  }

  /** Whether a function of a moment has the same value for a bucket of that moment. */
  static boolean coarsens(Scalar value, Scalar finer, RowFacts facts) {
    return TimeBucket.isMoment(finer.type())
        && TimeBucket.of(finer).isPresent()
        && facts.same(value, onBucket(value, finer, facts));
  }

  private static Scalar onBucket(Scalar value, Scalar finer, RowFacts facts) {
    Scalar moment = TimeBucket.of(finer).orElseThrow().moment();
    Scalar changed = replace(value, part -> facts.same(part, moment), unused -> finer);
    return changed.equals(value) ? nullOf(value.type()) : changed;
  }

  private Optional<Scalar> fromFinerBucket(Scalar scalar) {
    return offers.stream()
        .filter(offer -> coarsens(scalar, offer.meaning, facts))
        .findFirst()
        .flatMap(
            offer ->
                attempt(
                    () -> {
                      if (scalar instanceof Scalar.Call call && call.operands().size() == 2) {
                        return context
                            .sql()
                            .call(
                                call.routine().name(),
                                each(
                                        call.operands(),
                                        part -> part instanceof Scalar.Literal ? part : offer.value)
                                    .toArray(Scalar[]::new));
                      } else if (scalar instanceof Scalar.Comparison test
                          && !(test.right() instanceof Scalar.Literal)) {
                        return context
                            .sql()
                            .compare(test.comparator(), offer.value, express(test.right()));
                      }
                      require(scalar instanceof Scalar.Cast);
                      return offer.value;
                    }));
  }

  private Optional<Scalar> solve(Scalar scalar) {
    if (!scalar.type().isExactNumber()) {
      return Optional.empty();
    }
    List<Offer> numbers = those(offers, offer -> offer.meaning.type().isExactNumber());
    return facts
        .value(scalar)
        .combinationOf(each(numbers, offer -> facts.value(offer.meaning)))
        .flatMap(
            factors ->
                attempt(
                    () ->
                        context
                            .sql()
                            .combination(
                                concat(each(numbers, Offer::value), List.of(SqlFactory.ONE)),
                                factors)));
  }

  /** A value from its text, or from a conditional that hides nothing of it. */
  private Optional<Scalar> restore(Scalar scalar) {
    for (Offer offer : offers) {
      if (offer.meaning instanceof Scalar.Cast cast
          && cast.type().isString()
          && !scalar.type().isString()
          && facts.same(cast.operand(), scalar)) {
        return Optional.of(context.sql().fit(offer.value, scalar.type()));
      } else if (RowFacts.conditional(offer.meaning).isPresent()
          && touches(offer.meaning, Algebra.reads(scalar))
          && scalar.type().kind() == offer.meaning.type().kind()) {
        if (facts.equal(offer.meaning, scalar)) {
          return Optional.of(offer.value);
        }
        Scalar filler = offer.meaning.operands().get(offer.meaning.operands().size() - 1);
        if (filler instanceof Scalar.Literal
            && !isNull(filler)
            && facts.equal(context.sql().call("nullif", offer.meaning, filler), scalar)) {
          return Optional.of(context.sql().call("nullif", offer.value, filler));
        }
      }
    }
    return Optional.empty();
  }

  /** A condition that is true of the same rows. Where it is not, it may be false or unknown. */
  Scalar condition(Scalar condition) {
    Optional<Scalar> direct = attempt(() -> express(condition));
    if (direct.isPresent()) {
      return direct.get();
    } else if (facts.implies(condition)) {
      return Scalar.Literal.TRUE;
    } else if (facts.refutes(condition)) {
      return Scalar.Literal.FALSE;
    }
    List<Scalar> parts = conjuncts(condition);
    return attempt(
            () -> {
              if (condition instanceof Scalar.Any any) {
                return express(MatchContext.existence(any));
              }
              if (!parts.equals(List.of(condition))) {
                return Algebra.and(conditions(parts));
              }
              require(condition instanceof Scalar.Junction);
              return Algebra.or(each(condition.operands(), this::condition));
            })
        .or(() -> byTest(condition))
        .orElseThrow(Trees::noMatch);
  }

  /** Filters that together keep the rows that meet all of some conditions. */
  List<Scalar> conditions(List<Scalar> conditions) {
    List<Scalar> pending = new ArrayList<>(conditions);
    List<Scalar> filters = new ArrayList<>();
    ColumnPool pool = this;
    for (int size = -1; size != pending.size(); ) {
      size = pending.size();
      for (Scalar condition : List.copyOf(pending)) {
        ColumnPool current = pool;
        Optional<Scalar> filter =
            pool.facts.implies(condition)
                ? Optional.of(Scalar.Literal.TRUE)
                : attempt(() -> current.condition(condition));
        if (filter.isPresent()) {
          pending.remove(condition);
          filters.addAll(Algebra.parts(true, filter.get()));
          pool =
              filter.get().equals(Scalar.Literal.TRUE) || pending.isEmpty()
                  ? pool
                  : pool.assuming(List.of(condition));
        }
      }
    }
    if (!pending.isEmpty()) {
      Scalar rest = Algebra.and(pending);
      Optional<Scalar> test = pending.size() > 1 ? pool.byTest(rest) : Optional.empty();
      filters.addAll(
          Algebra.parts(
              true,
              (test.isPresent() ? test : MonthRange.filter(pool, rest))
                  .orElseThrow(Trees::noMatch)));
    }
    for (Scalar filter : List.copyOf(filters)) {
      if (filters.size() > 1
          && filters.stream().allMatch(Trees::plain)
          && context.noFacts().and(without(filters, filter)).implies(filter)) {
        filters.remove(filter);
      }
    }
    return filters;
  }

  /** A simple test of one value at hand that the facts make equivalent to a condition. */
  private Optional<Scalar> byTest(Scalar condition) {
    boolean nullTest =
        condition instanceof Scalar.IsNull || negate(condition) instanceof Scalar.IsNull;
    for (Offer offer : offers) {
      Scalar meaning = offer.meaning;
      TimeBucket bucket = TimeBucket.of(meaning).orElse(null);
      if (nullTest
          || touches(condition, Algebra.reads(meaning))
          || meaning.type().kind() == SqlType.Kind.BOOLEAN
          || bucket != null) {
        List<UnaryOperator<Scalar>> tests =
            new ArrayList<>(List.of(Scalar.IsNull::new, Trees::notNull));
        if (meaning.type().kind() == SqlType.Kind.BOOLEAN) {
          tests.addAll(List.of(value -> value, Scalar.Not::new));
        }
        Set<Scalar> constants = constants(condition, meaning, bucket);
        if (meaning.type().isString()) {
          // Labels are listed, since their order depends on the collation.
          tests.add(
              value -> among(value, those(constants, label -> marks(meaning, label, condition))));
        }
        for (Scalar constant : constants) {
          for (Scalar.Comparator comparator :
              List.of(
                  Scalar.Comparator.EQUAL,
                  Scalar.Comparator.AT_LEAST,
                  Scalar.Comparator.LESS,
                  Scalar.Comparator.NOT_EQUAL,
                  Scalar.Comparator.GREATER,
                  Scalar.Comparator.AT_MOST)) {
            tests.add(value -> context.sql().compare(comparator, value, constant));
          }
        }
        for (UnaryOperator<Scalar> test : tests) {
          if (attempt(() -> facts.equivalent(test.apply(meaning), condition)).orElse(false)) {
            return Optional.of(test.apply(offer.value));
          }
        }
      }
    }
    return Optional.empty();
  }

  private boolean marks(Scalar meaning, Scalar label, Scalar condition) {
    RowFacts labelled = facts.and(List.of(among(meaning, List.of(label))));
    return labelled.consistent() && labelled.implies(condition);
  }

  private Scalar among(Scalar value, List<Scalar> labels) {
    require(!labels.isEmpty());
    return Algebra.or(
        each(labels, label -> context.sql().compare(Scalar.Comparator.EQUAL, value, label)));
  }

  /** The constants that a value is worth comparing with, to stand for a condition. */
  private Set<Scalar> constants(Scalar condition, Scalar meaning, @Nullable TimeBucket bucket) {
    Set<Scalar> found = new LinkedHashSet<>();
    RowFacts.conditional(meaning)
        .ifPresent(
            choice ->
                found.addAll(
                    those(
                        concat(choice.operands(), condition.operands()),
                        part ->
                            part instanceof Scalar.Literal
                                && !isNull(part)
                                && part.type().kind() == meaning.type().kind())));
    for (BigDecimal width : facts.divisor(meaning).stream().toList()) {
      for (Scalar side : those(condition.operands(), part -> facts.value(part).isConstant())) {
        BigDecimal band = facts.value(side).constant().divideToIntegralValue(width);
        found.add(SqlFactory.number(band));
      }
    }
    for (Scalar part : bucket == null ? List.<Scalar>of() : Algebra.parts(true, condition)) {
      for (Scalar side : part.operands()) {
        Multinomial value = facts.value(side);
        if (bucket != null && value.isConstant() && part instanceof Scalar.Comparison) {
          TimeBucket tested =
              TimeBucket.of(without(part.operands(), side).get(0))
                  .filter(TimeBucket::ordinal)
                  .orElse(null);
          for (BigDecimal moment :
              tested == null
                  ? List.of(value.constant())
                  : List.of(
                      tested.reaches(value.constant(), false),
                      tested.reaches(value.constant(), true))) {
            for (int steps = 0; steps < 2; steps++) {
              found.add(
                  bucket.ordinal()
                      ? SqlFactory.number(bucket.at(moment, steps))
                      : TimeBucket.literal(bucket.at(moment, steps), meaning.type()));
            }
          }
        }
      }
    }
    return found;
  }

  /** The same call over the values at hand, with a new column. */
  AggregateCall call(AggregateCall call) {
    if (call.function().matches("sum|min|max|count")
        && call.arguments().size() == 1
        && call.order().isEmpty()) {
      return Typing.aggregate(
          context.sql().dialect(),
          call.function(),
          call.distinct(),
          List.of(express(call.arguments().get(0))),
          condition(call.filter()));
    }
    return call.map(this::typed).into(call.column().fresh());
  }
}
