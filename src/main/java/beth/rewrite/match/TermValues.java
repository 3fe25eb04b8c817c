package beth.rewrite.match;

import static beth.rewrite.match.Trees.each;
import static beth.rewrite.match.Trees.isCall;
import static beth.rewrite.match.Trees.isNull;
import static beth.rewrite.match.Trees.negate;
import static beth.rewrite.match.Trees.plain;

import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Datum;
import beth.sql.Scalar;
import beth.sql.SqlType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Gives scalars the same value if they are equal by arithmetic, by the calendar, or by the
 * equations that were assumed. Strings and truth values are numbers in their order.
 */
final class TermValues {
  private final MatchContext context;
  private final Set<Column> notNull;
  private final Map<Integer, Multinomial> solved = new HashMap<>();
  private final IdentityHashMap<Scalar, Multinomial> known = new IdentityHashMap<>();

  TermValues(MatchContext context, Set<Column> notNull, List<Scalar> conditions) {
    this.context = context;
    this.notNull = notNull;
    // Columns come first, so that the terms over them are numbered as they will be met later.
    for (boolean simple : new boolean[] {true, false}) {
      for (Scalar condition : conditions) {
        if (isEquation(condition)
            && plain(condition)
            && simple
                == condition.operands().stream().allMatch(side -> side.operands().isEmpty())) {
          assume(of(condition.operands().get(0)).minus(of(condition.operands().get(1))));
        }
      }
    }
  }

  static boolean isEquation(Scalar condition) {
    return condition instanceof Scalar.Comparison test
        && (test.comparator() == Scalar.Comparator.EQUAL
            || test.comparator() == Scalar.Comparator.NOT_DISTINCT);
  }

  private void assume(Multinomial zero) {
    Optional<List<Integer>> unknown =
        zero.monomials().stream()
            .filter(m -> m.size() == 1 && zero.coefficient(m).abs().compareTo(BigDecimal.ONE) == 0)
            .filter(
                m ->
                    zero.monomials().stream()
                        .noneMatch(other -> other.size() > 1 && other.containsAll(m)))
            .max(java.util.Comparator.comparing(m -> m.get(0)));
    unknown.ifPresent(
        term -> {
          solved.put(term.get(0), Multinomial.term(term.get(0)));
          solved.replaceAll((id, value) -> value.eliminate(term, zero));
          known.clear();
        });
  }

  Multinomial of(Scalar scalar) {
    Multinomial value = known.get(scalar);
    if (value == null) {
      value = compute(scalar);
      known.put(scalar, value);
    }
    return value;
  }

  private Multinomial term(Scalar scalar, Object... signature) {
    int id = context.number(List.of(signature), scalar.type());
    return solved.getOrDefault(id, Multinomial.term(id));
  }

  private Multinomial compute(Scalar scalar) {
    if (scalar instanceof Scalar.Ref ref) {
      return term(scalar, ref.column());
    } else if (isNull(scalar)) {
      return term(scalar, Datum.Null.VALUE);
    } else if (scalar instanceof Scalar.Literal literal) {
      return constant(literal).map(Multinomial::of).orElseGet(() -> term(scalar, literal.value()));
    } else if (scalar instanceof Scalar.Nested nested) {
      return term(scalar, context.representative(nested, this));
    } else if (scalar instanceof Scalar.Unread) {
      return term(scalar, new Object());
    }
    Scalar uncut = TimeBucket.uncut(scalar);
    if (!uncut.equals(scalar)) {
      return of(uncut);
    }
    TimeBucket bucket = TimeBucket.of(scalar).orElse(null);
    if (bucket != null) {
      Multinomial moment = of(bucket.moment());
      return moment.isConstant()
          ? Multinomial.of(bucket.at(moment.constant(), 0))
          : term(scalar, bucket.unit(), bucket.ordinal(), moment);
    } else if (TimeBucket.isField(scalar)) {
      return term(scalar, TimeBucket.field(scalar), of(TimeBucket.source(scalar)));
    }
    List<Multinomial> parts = each(scalar.operands(), this::of);
    (scalar instanceof Scalar.Comparison test
            ? Optional.of(TimeBucket.compared(test))
            : TimeBucket.formatted(scalar))
        .ifPresent(first -> parts.set(0, of(first)));
    if (scalar instanceof Scalar.Cast cast) {
      return widens(cast) ? parts.get(0) : term(scalar, cast.type(), parts);
    } else if (scalar instanceof Scalar.Call call) {
      return call(call, parts);
    } else if (scalar instanceof Scalar.Comparison test) {
      return term(
          scalar,
          new HashSet<>(
              List.of(
                  List.of(test.comparator(), parts),
                  List.of(test.comparator().mirrored(), List.of(parts.get(1), parts.get(0))))));
    } else if (scalar instanceof Scalar.Junction junction) {
      return term(
          scalar,
          junction.conjunctive(),
          new HashSet<>(each(Algebra.parts(junction.conjunctive(), scalar), this::of)));
    } else if (scalar instanceof Scalar.Not not && !negate(not.operand()).equals(not)) {
      return of(negate(not.operand()));
    }
    return term(scalar, scalar.getClass(), parts);
  }

  private static Optional<BigDecimal> constant(Scalar.Literal literal) {
    if (literal.value() instanceof Datum.Exact exact) {
      return Optional.of(
          literal.type().kind() == SqlType.Kind.DATE
              ? exact.value().multiply(TimeBucket.DAY)
              : exact.value());
    } else if (literal.value() instanceof Datum.Bool truth) {
      return Optional.of(truth.value() ? BigDecimal.ONE : BigDecimal.ZERO);
    } else if (literal.value() instanceof Datum.Real real && Double.isFinite(real.value())) {
      return Optional.of(BigDecimal.valueOf(real.value()));
    } else if (literal.value() instanceof Datum.Text text) {
      byte[] bytes = text.value().getBytes(StandardCharsets.UTF_8);
      return Optional.of(
          literal.type().kind() == SqlType.Kind.ENUM
              ? BigDecimal.valueOf(literal.type().labels().indexOf(text.value()))
              : new BigDecimal(new BigInteger(1, bytes))
                  .divide(BigDecimal.valueOf(256).pow(bytes.length)));
    }
    return Optional.empty();
  }

  /** Whether a cast keeps every value. */
  static boolean widens(Scalar.Cast cast) {
    SqlType from = cast.operand().type();
    SqlType to = cast.type();
    if (from.isExactNumber() && to.isExactNumber()) {
      return from.kind() == SqlType.Kind.INTEGER
          || (to.kind() == SqlType.Kind.DECIMAL
              && (to.scale() == SqlType.FREE
                  || (from.scale() != SqlType.FREE && from.scale() <= to.scale())));
    }
    return (to.kind() == SqlType.Kind.FLOAT
            && to.size() == 64
            && (from.kind() == SqlType.Kind.INTEGER || from.kind() == SqlType.Kind.FLOAT))
        || (from.kind() == SqlType.Kind.TEXT
            && to.kind() == from.kind()
            && to.collation().equals(from.collation())
            && (to.size() == SqlType.FREE
                || (from.size() != SqlType.FREE && from.size() <= to.size())));
  }

  private Multinomial call(Scalar.Call call, List<Multinomial> parts) {
    boolean numeric =
        call.operands().stream()
            .allMatch(o -> o.type().isExactNumber() || o.type().kind() == SqlType.Kind.FLOAT);
    boolean minus = isCall(call, "-");
    if (numeric && (minus || isCall(call, "+"))) {
      Multinomial left = parts.size() == 1 ? Multinomial.ZERO : parts.get(0);
      Multinomial right = parts.get(parts.size() - 1);
      return minus ? left.minus(right) : left.plus(right);
    } else if (numeric
        && isCall(call, "*")
        && parts.get(0).terms().size() * parts.get(1).terms().size() <= 64) {
      return parts.get(0).times(parts.get(1));
    } else if (isCall(call, "coalesce") && neverNull(call.operands().get(0))) {
      return parts.get(0);
    } else if ((minus || isCall(call, "+"))
        && TimeBucket.isMoment(call.type())
        && TimeBucket.isMoment(call.operands().get(0).type())) {
      int sign = minus ? -1 : 1;
      Scalar shift = call.operands().get(1);
      if (shift.type().isExactNumber()) {
        return parts
            .get(0)
            .plus(parts.get(1).times(TimeBucket.DAY.multiply(BigDecimal.valueOf(sign))));
      } else if (parts.get(0).isConstant()
          && shift instanceof Scalar.Literal literal
          && literal.value() instanceof Datum.Interval by) {
        return Multinomial.of(
            TimeBucket.micros(
                TimeBucket.time(parts.get(0).constant())
                    .plusMonths((long) sign * by.months())
                    .plusDays((long) sign * by.days())
                    .plus(sign * by.microseconds(), ChronoUnit.MICROS)));
      }
    }
    return term(
        call,
        call.routine().name(),
        isCall(call, "/") && call.type().kind() == SqlType.Kind.INTEGER,
        parts);
  }

  private boolean neverNull(Scalar value) {
    return value instanceof Scalar.Ref ref
        ? notNull.contains(ref.column())
        : !value.nullable() && value.operands().stream().allMatch(this::neverNull);
  }
}
