package beth.rewrite.match;

import static beth.rewrite.match.Trees.concat;
import static beth.rewrite.match.Trees.conjuncts;
import static beth.rewrite.match.Trees.each;
import static beth.rewrite.match.Trees.isCall;
import static beth.rewrite.match.Trees.isNull;
import static beth.rewrite.match.Trees.negate;
import static beth.rewrite.match.Trees.notNull;
import static beth.rewrite.match.Trees.nullOf;
import static beth.rewrite.match.Trees.over;
import static beth.rewrite.match.Trees.plain;
import static beth.rewrite.match.Trees.strict;
import static beth.rewrite.match.Trees.those;

import beth.rewrite.match.CaseSearch.Claim;
import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.LikePattern;
import beth.sql.Routine;
import beth.sql.Scalar;
import beth.sql.SqlType;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Conditions that are true of a row, and what follows from them in three-valued logic. */
final class RowFacts {
  private final MatchContext context;
  private final List<Scalar> conditions = new ArrayList<>();
  private final Set<Column> notNull;
  private final TermValues values;
  private @Nullable Map<Claim, Set<Integer>> claims;

  RowFacts(MatchContext context, Set<Column> columns, List<Scalar> given) {
    this.context = context;
    this.notNull = new HashSet<>(columns);
    for (Scalar condition : given) {
      if (condition instanceof Scalar.Not not
          && not.operand() instanceof Scalar.IsNull test
          && test.operand() instanceof Scalar.Ref ref) {
        notNull.add(ref.column());
      } else {
        conditions.add(condition);
        if (strict(condition)) {
          condition.operands().stream()
              .filter(Scalar.Ref.class::isInstance)
              .forEach(side -> notNull.add(((Scalar.Ref) side).column()));
        }
      }
    }

    this.values = new TermValues(context, notNull, conditions);
  }

  RowFacts and(Collection<Scalar> more) {
    context.spend();
    return more.isEmpty()
        ? this
        : new RowFacts(context, notNull, concat(conditions, conjuncts(Algebra.and(more))));
  }

  /** The conditions that each read one of some columns. */
  RowFacts about(Set<Column> columns) {
    return new RowFacts(
        context,
        Set.copyOf(those(notNull, columns::contains)),
        those(conditions, c -> plain(c) && over(c, columns) && Algebra.reads(c).size() == 1));
  }

  /** The values that a condition fixes as true, false or NULL. */
  List<Scalar> pinned() {
    return each(
        conditions,
        c -> c instanceof Scalar.IsNull || c instanceof Scalar.Not ? c.operands().get(0) : c);
  }

  List<Scalar> equations() {
    return those(conditions, TermValues::isEquation);
  }

  Multinomial value(Scalar scalar) {
    return values.of(scalar);
  }

  boolean same(Scalar left, Scalar right) {
    return left.equals(right)
        || (family(left.type()) == family(right.type()) && value(left).equals(value(right)));
  }

  private static SqlType.Kind family(SqlType type) {
    return type.isExactNumber() || type.kind() == SqlType.Kind.FLOAT
        ? SqlType.Kind.DECIMAL
        : TimeBucket.isMoment(type) ? SqlType.Kind.DATE : type.kind();
  }

  /** As {@link #same}, but going through the cases. */
  boolean equal(Scalar left, Scalar right) {
    return same(left, right)
        || (family(left.type()) == family(right.type())
            && implies(new Scalar.Comparison(Scalar.Comparator.NOT_DISTINCT, left, right)));
  }

  boolean implies(Scalar condition) {
    return conditions.contains(condition) || !possible(claim(condition, false, true));
  }

  boolean refutes(Scalar condition) {
    return !possible(claim(condition, true, false));
  }

  boolean hasValue(Scalar value) {
    return !possible(missing(value, true));
  }

  /** Whether two filters keep the same rows. */
  boolean equivalent(Scalar left, Scalar right) {
    return same(left, right)
        || !(possible(all(claim(left, true, false), claim(right, false, true)))
            || possible(all(claim(right, true, false), claim(left, false, true))));
  }

  boolean consistent() {
    return new CaseSearch(context).satisfiable(List.of(), List.copyOf(claims().keySet()));
  }

  /** The condition that holds where this one is false or unknown. */
  Scalar complement(Scalar condition) {
    if (condition instanceof Scalar.Junction junction) {
      List<Scalar> parts = each(junction.operands(), this::complement);
      return junction.conjunctive() ? Algebra.or(parts) : Algebra.and(parts);
    } else if (hasValue(condition)) {
      return negate(condition);
    } else if (condition instanceof Scalar.Comparison) {
      return Algebra.or(
          concat(
              List.of(negate(condition)),
              each(those(condition.operands(), side -> !hasValue(side)), Scalar.IsNull::new)));
    }
    return condition instanceof Scalar.Any any
        ? new Scalar.Not(MatchContext.existence(any))
        : new Scalar.Comparison(Scalar.Comparator.DISTINCT, condition, Scalar.Literal.TRUE);
  }

  private Map<Claim, Set<Integer>> claims() {
    if (claims == null) {
      Map<Claim, Set<Integer>> all = new LinkedHashMap<>();
      conditions.forEach(
          condition ->
              all.computeIfAbsent(
                  claim(condition, true, false), c -> CaseSearch.terms(c, new HashSet<>())));
      claims = all;
    }
    return claims;
  }

  /** Takes into account only the conditions that are linked to the goal by some term. */
  private boolean possible(Claim goal) {
    if (goal.equals(CaseSearch.FALSE)) {
      return false;
    }
    context.deadline().check();
    Set<Integer> terms = CaseSearch.terms(goal, new HashSet<>());
    Set<Claim> linked = new LinkedHashSet<>(List.of(goal));
    for (int size = 0; size < linked.size(); ) {
      size = linked.size();
      claims()
          .forEach(
              (claim, own) -> {
                if ((own.isEmpty() || !Collections.disjoint(own, terms)) && linked.add(claim)) {
                  terms.addAll(own);
                }
              });
    }
    return new CaseSearch(context).satisfiable(List.of(), List.copyOf(linked));
  }

  private static Claim all(Claim... parts) {
    return CaseSearch.group(true, List.of(parts));
  }

  private static Claim any(Claim... parts) {
    return CaseSearch.group(false, List.of(parts));
  }

  /** That a condition has a truth value, or perhaps is unknown. */
  private Claim claim(Scalar condition, boolean truth, boolean orUnknown) {
    if (condition instanceof Scalar.Junction junction) {
      return CaseSearch.group(
          junction.conjunctive() == truth,
          each(junction.operands(), part -> claim(part, truth, orUnknown)));
    } else if (condition instanceof Scalar.Not not) {
      return claim(not.operand(), !truth, orUnknown);
    } else if (condition instanceof Scalar.IsNull test) {
      return missing(test.operand(), truth);
    } else if (condition instanceof Scalar.Any any) {
      Scalar test =
          truth != orUnknown
              ? any.test()
              : new RowFacts(context, notNull, context.assumptions(any.plan()))
                  .complement(negate(any.test()));
      return claim(MatchContext.existence(new Scalar.Any(test, any.plan())), truth, false);
    } else if (condition instanceof Scalar.Comparison test) {
      return compare(
          truth ? test.comparator() : test.comparator().negated(),
          test.left(),
          test.right(),
          orUnknown);
    }
    List<Claim> all = new ArrayList<>(List.of(truthValue(condition, truth, orUnknown)));
    if (isCall(condition, "like")) {
      pattern(condition).ifPresent(own -> all.addAll(consequences(condition, own, truth)));
    }
    return CaseSearch.group(true, all);
  }

  private Claim truthValue(Scalar value, boolean truth, boolean orUnknown) {
    return compare(
        truth ? Scalar.Comparator.GREATER : Scalar.Comparator.AT_MOST,
        value,
        Scalar.Literal.FALSE,
        orUnknown);
  }

  /** What the truth value of a {@code LIKE} says of the conditions' patterns and equations. */
  private List<Claim> consequences(Scalar like, LikePattern own, boolean truth) {
    List<Claim> found = new ArrayList<>();
    for (Scalar condition : conditions) {
      Algebra.walk(
          condition,
          unused -> {},
          test -> {
            LikePattern other = pattern(test).orElse(null);
            if (other != null && same(test.operands().get(0), like.operands().get(0))) {
              boolean holds = truth && other.covers(own);
              if (holds || (truth ? own.excludes(other) : own.covers(other))) {
                found.add(
                    isCall(test, "like")
                        ? truthValue(test, holds, true)
                        : claim(test, holds, true));
              }
            }
          });
    }
    return found;
  }

  private Optional<LikePattern> pattern(Scalar test) {
    return isCall(test, "like")
        ? LikePattern.of(test, context.catalog().dialect())
        : TermValues.isEquation(test)
            ? LikePattern.exactly(test.operands().get(1))
            : Optional.empty();
  }

  private Claim compare(
      Scalar.Comparator comparator, Scalar left, Scalar right, boolean orUnknown) {
    Optional<Claim> split =
        cases(left, side -> compare(comparator, side, right, orUnknown))
            .or(() -> cases(right, side -> compare(comparator, left, side, orUnknown)));
    if (split.isPresent()) {
      return split.get();
    } else if (right.type().kind() == SqlType.Kind.BOOLEAN
        && right instanceof Scalar.Literal
        && !isNull(right)
        && (comparator.nullSafe()
            || comparator == Scalar.Comparator.EQUAL
            || comparator == Scalar.Comparator.NOT_EQUAL)) {
      boolean equal =
          comparator == Scalar.Comparator.EQUAL || comparator == Scalar.Comparator.NOT_DISTINCT;
      return claim(
          left,
          equal == right.equals(Scalar.Literal.TRUE),
          comparator.nullSafe() ? !equal : orUnknown);
    } else if (comparator.nullSafe()) {
      boolean equal = comparator == Scalar.Comparator.NOT_DISTINCT;
      return any(
          all(missing(left, true), missing(right, equal)),
          equal ? CaseSearch.FALSE : all(missing(left, false), missing(right, true)),
          compare(
              equal ? Scalar.Comparator.EQUAL : Scalar.Comparator.NOT_EQUAL, left, right, false));
    }
    return CaseSearch.group(
        !orUnknown,
        List.of(
            missing(left, orUnknown), missing(right, orUnknown), order(comparator, left, right)));
  }

  /** A claim about each value that a conditional may take, with the condition for taking it. */
  private Optional<Claim> cases(Scalar value, Function<Scalar, Claim> about) {
    if (value instanceof Scalar.Cast cast && TermValues.widens(cast)) {
      return cases(cast.operand(), about);
    }
    return conditional(value)
        .map(
            choice -> {
              Claim rest = about.apply(choice.otherwise());
              for (int i = choice.branches().size() - 1; i >= 0; i--) {
                Scalar.When branch = choice.branches().get(i);
                rest =
                    any(
                        all(claim(branch.condition(), true, false), about.apply(branch.result())),
                        all(claim(branch.condition(), false, true), rest));
              }
              return rest;
            });
  }

  /** {@code CASE}, {@code COALESCE} or {@code NULLIF}, as a {@code CASE}. */
  static Optional<Scalar.Case> conditional(Scalar value) {
    List<Scalar> parts = value.operands();
    if (isCall(value, "coalesce")) {
      int last = parts.size() - 1;
      return Optional.of(
          new Scalar.Case(
              each(parts.subList(0, last), part -> new Scalar.When(notNull(part), part)),
              parts.get(last),
              value.type()));
    } else if (isCall(value, "nullif")) {
      Scalar equal = new Scalar.Comparison(Scalar.Comparator.EQUAL, parts.get(0), parts.get(1));
      return Optional.of(
          new Scalar.Case(
              List.of(new Scalar.When(equal, nullOf(value.type()))), parts.get(0), value.type()));
    }
    return value instanceof Scalar.Case choice ? Optional.of(choice) : Optional.empty();
  }

  private Claim order(Scalar.Comparator comparator, Scalar left, Scalar right) {
    Predicate<Scalar> coarse = side -> TimeBucket.of(side).isPresent() || divisor(side).isPresent();
    boolean bucket =
        (coarse.test(left) && value(right).isConstant())
            || (coarse.test(right) && value(left).isConstant());
    Multinomial difference = value(left).minus(value(right));
    return switch (comparator) {
      case GREATER, AT_LEAST -> above(left, right, comparator == Scalar.Comparator.GREATER);
      case LESS, AT_MOST -> above(right, left, comparator == Scalar.Comparator.LESS);
      case EQUAL, NOT_DISTINCT -> all(above(left, right, false), above(right, left, false));
      case NOT_EQUAL, DISTINCT ->
          bucket || difference.isConstant()
              ? any(above(left, right, true), above(right, left, true))
              : new CaseSearch.Nonzero(difference);
    };
  }

  /** The positive constant by which an integer is divided into bands. */
  Optional<BigDecimal> divisor(Scalar scalar) {
    return Optional.of(scalar)
        .filter(call -> isCall(call, "/") && call.type().kind() == SqlType.Kind.INTEGER)
        .map(call -> value(call.operands().get(1)))
        .filter(by -> by.isConstant() && by.constant().signum() > 0)
        .map(Multinomial::constant);
  }

  /** The least dividend whose quotient is above a bound, or else at least that bound. */
  private Scalar reaching(Scalar quotient, BigDecimal bound, boolean above) {
    BigDecimal width = divisor(quotient).orElseThrow();
    BigDecimal band =
        above
            ? bound.setScale(0, RoundingMode.FLOOR).add(BigDecimal.ONE)
            : bound.setScale(0, RoundingMode.CEILING);
    BigDecimal start = band.multiply(width);
    return SqlFactory.number(band.signum() > 0 ? start : start.subtract(width).add(BigDecimal.ONE));
  }

  /** A bound on a bucket is one on its moment, and one on a quotient is one on its dividend. */
  private Claim above(Scalar high, Scalar low, boolean strict) {
    TimeBucket upper =
        TimeBucket.of(high).filter(b -> !value(b.moment()).isConstant()).orElse(null);
    TimeBucket lower = TimeBucket.of(low).filter(b -> !value(b.moment()).isConstant()).orElse(null);
    if (upper != null && lower == null && value(low).isConstant()) {
      return above(
          upper.moment(),
          TimeBucket.literal(upper.reaches(value(low).constant(), strict), SqlType.TIMESTAMP),
          false);
    } else if (lower != null && upper == null && value(high).isConstant()) {
      return above(
          TimeBucket.literal(lower.reaches(value(high).constant(), !strict), SqlType.TIMESTAMP),
          lower.moment(),
          true);
    }
    if (divisor(high).isPresent() && value(low).isConstant()) {
      return above(high.operands().get(0), reaching(high, value(low).constant(), strict), false);
    } else if (divisor(low).isPresent() && value(high).isConstant()) {
      return above(reaching(low, value(high).constant(), !strict), low.operands().get(0), true);
    }
    Multinomial difference = value(high).minus(value(low));
    return !difference.isConstant()
        ? new CaseSearch(context).bound(difference, strict)
        : difference.constant().signum() >= (strict ? 1 : 0) ? CaseSearch.TRUE : CaseSearch.FALSE;
  }

  private Claim missing(Scalar value, boolean isNull) {
    Claim never = isNull ? CaseSearch.FALSE : CaseSearch.TRUE;
    if (value instanceof Scalar.Literal) {
      return isNull(value) == isNull ? CaseSearch.TRUE : CaseSearch.FALSE;
    } else if (value instanceof Scalar.Ref ref) {
      return notNull.contains(ref.column()) || value(value).isConstant()
          ? never
          : new CaseSearch.Missing(value(value), isNull);
    } else if (strict(value)) {
      List<Claim> causes = each(value.operands(), operand -> missing(operand, isNull));
      if (value instanceof Scalar.Call call && call.routine().nulls() == Routine.Nulls.STRICT) {
        causes.add(new CaseSearch.Missing(value(value), isNull));
      }
      return CaseSearch.group(!isNull, causes);
    } else if (value instanceof Scalar.Junction || value instanceof Scalar.Any) {
      return CaseSearch.group(
          isNull, List.of(claim(value, true, isNull), claim(value, false, isNull)));
    }
    return cases(value, side -> missing(side, isNull))
        .orElseGet(() -> value.nullable() ? new CaseSearch.Missing(value(value), isNull) : never);
  }
}
