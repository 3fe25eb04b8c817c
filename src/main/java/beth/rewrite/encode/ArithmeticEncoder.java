package beth.rewrite.encode;

import static beth.rewrite.encode.Exprs.FALSE;
import static beth.rewrite.encode.Exprs.TRUE;
import static beth.rewrite.encode.Exprs.ZERO;
import static beth.rewrite.encode.Exprs.and;
import static beth.rewrite.encode.Exprs.atMost;
import static beth.rewrite.encode.Exprs.choose;
import static beth.rewrite.encode.Exprs.equal;
import static beth.rewrite.encode.Exprs.iff;
import static beth.rewrite.encode.Exprs.implies;
import static beth.rewrite.encode.Exprs.less;
import static beth.rewrite.encode.Exprs.not;
import static beth.rewrite.encode.Exprs.number;
import static beth.rewrite.encode.Exprs.or;
import static beth.rewrite.encode.Exprs.times;

import beth.nrc.Expr;
import beth.nrc.Type;
import beth.sql.Datum;
import beth.sql.Routine;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntBinaryOperator;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Arithmetic on integers and decimals. Sums and products are exact, and on dates count days.
 * Quotients of decimals are unknown functions, except where they are shown to round nothing away.
 */
final class ArithmeticEncoder {
  static final Routine DIVIDE =
      Routine.of("/", Routine.Notation.INFIX, Routine.Nulls.EXACTLY_FROM_ARGUMENTS);

  private static final Set<String> ROUNDINGS = Set.of("round", "trunc", "floor", "ceil", "ceiling");

  /** Like the roundings, these have values that do not depend on the arguments' scales. */
  private static final Set<String> OF_VALUES = Set.of("/", "%", "mod", "abs", "sign");

  /** PostgreSQL gives a quotient of decimals at least so many significant digits. */
  private static final int QUOTIENT_DIGITS = 16;

  /** What is left of them beside the ten of a count. */
  private static final int THRESHOLD_DIGITS = 6;

  private static final int UNBOUNDED = 1_000_000;

  private final SqlDialect dialect;
  private final Theory theory;
  private final CallEncoder calls;
  private final IdentityHashMap<Cell, Digits> bounds = new IdentityHashMap<>();
  private final Set<Expr> averages = new HashSet<>();
  private final Set<BigDecimal> thresholds = new TreeSet<>();

  /** The most digits that a number has before and after the point. For 500, they are 3 and -2. */
  private record Digits(int whole, int places) {
    static Digits of(BigDecimal value) {
      BigDecimal bare = value.stripTrailingZeros();
      return new Digits(bare.precision() - bare.scale(), bare.scale());
    }

    Digits with(Digits other, IntBinaryOperator operation) {
      IntBinaryOperator bounded = (a, b) -> Math.min(UNBOUNDED, operation.applyAsInt(a, b));
      return new Digits(
          bounded.applyAsInt(whole, other.whole), bounded.applyAsInt(places, other.places));
    }
  }

  ArithmeticEncoder(SqlDialect dialect, Theory theory, CallEncoder calls) {
    this.dialect = dialect;
    this.theory = theory;
    this.calls = calls;
  }

  /** An exact number without its scale. */
  static Cell value(Cell cell) {
    return cell.retyped(SqlType.NUMERIC).withForm(() -> ZERO);
  }

  private static Optional<BigDecimal> constant(Cell cell) {
    return cell.type().isExactNumber() && cell.key() instanceof Expr.Literal literal
        ? Optional.of(literal.value().decimal())
        : Optional.empty();
  }

  private Digits digits(Cell cell) {
    SqlType type = cell.type();
    boolean integer = type.kind() == SqlType.Kind.INTEGER;
    Digits declared =
        new Digits(
            type.size() == SqlType.FREE || (!integer && type.scale() == SqlType.FREE)
                ? UNBOUNDED
                : integer ? type.size() * 3 / 10 + 1 : type.size() - type.scale(),
            cell.key().type() == Type.AtomType.INT
                ? 0
                : type.scale() == SqlType.FREE ? UNBOUNDED : type.scale());
    return dialect.meansPostgres()
        ? constant(cell)
            .map(Digits::of)
            .orElseGet(() -> bounds.getOrDefault(cell, declared))
            .with(declared, Math::min)
        : declared;
  }

  private Cell bounded(Cell cell, Digits digits) {
    bounds.put(cell, digits);
    return cell;
  }

  /** Whether rounding a number to so many places leaves it as it is. */
  boolean fits(Cell cell, int places) {
    return digits(cell).places() <= places;
  }

  /**
   * The result of a cast, with what is known of it if nothing is rounded away. The equation also
   * holds where the operand is NULL, since any such key may be taken to be whole.
   */
  Cell castOf(Cell operand, Cell result) {
    if (!operand.type().isExactNumber() || !result.type().isExactNumber()) {
      return result;
    } else if (result.key().equals(operand.key())) {
      return bounded(result, digits(operand));
    } else if (dialect.meansPostgres()
        && result.type().kind() == SqlType.Kind.INTEGER
        && !result.isNull().equals(TRUE)
        && fits(operand, 0)) {
      theory.state(result.key(), () -> equal(result.key(), operand.key()));
      return bounded(result, digits(operand));
    }
    return result;
  }

  /** A call, unless it is not arithmetic on exact numbers. */
  Optional<Cell> call(Routine routine, List<Cell> arguments, SqlType type) {
    boolean days = dialect.meansPostgres() || dialect == SqlDialect.DUCKDB;
    Predicate<SqlType> exact = t -> t.isExactNumber() || (days && t.kind() == SqlType.Kind.DATE);
    if (!exact.test(type)
        || arguments.isEmpty()
        || !arguments.stream().allMatch(cell -> exact.test(cell.type()))) {
      return Optional.empty();
    }
    Cell first =
        arguments.size() == 1 ? calls.literal(Datum.of(0), SqlType.INTEGER) : arguments.get(0);
    Cell second = arguments.get(arguments.size() - 1);
    Supplier<Expr> form = () -> scale(routine.name(), arguments);
    if (routine.is("+") || routine.is("-")) {
      return Optional.of(sum(routine.is("+"), first, second, type, form));
    } else if (routine.is("*") && arguments.size() == 2) {
      return Optional.of(product(first, second, type, form));
    } else if (!isOfValues(routine.name())
        || !arguments.stream().allMatch(cell -> cell.type().isExactNumber())) {
      return Optional.empty();
    }
    return unrounded(routine, arguments, type, form)
        .or(() -> Optional.of(function(routine, arguments, type, form)));
  }

  private static boolean isOfValues(String function) {
    return OF_VALUES.contains(function) || ROUNDINGS.contains(function);
  }

  private Cell sum(boolean plus, Cell first, Cell second, SqlType type, Supplier<Expr> form) {
    Expr isNull = or(first.isNull(), second.isNull());
    List<Expr> keys = theory.operands(List.of(first.key(), second.key()));
    Expr key =
        new Expr.Arithmetic(
            plus ? Expr.Operator.PLUS : Expr.Operator.MINUS, keys.get(0), keys.get(1));
    if (type.kind() == SqlType.Kind.DATE) {
      Expr date = (first.type().kind() == SqlType.Kind.DATE ? first : second).key();
      return Cell.of(type, isNull, choose(TimeBuckets.isFinite(date), key, date));
    }
    Polynomial b = Polynomial.of(second);
    Polynomial sum =
        Polynomial.of(first).plus(plus ? b : Polynomial.constant(BigDecimal.ONE.negate()).times(b));
    return theory.computed(Cell.of(type, isNull, key, form), sum, List.of(first, second));
  }

  private Cell product(Cell first, Cell second, SqlType type, Supplier<Expr> form) {
    List<Expr> keys = theory.operands(List.of(first.key(), second.key()));
    Cell result =
        Cell.of(type, or(first.isNull(), second.isNull()), times(keys.get(0), keys.get(1)), form);
    return bounded(
        theory.computed(
            result, Polynomial.of(first).times(Polynomial.of(second)), List.of(first, second)),
        digits(first)
            .with(digits(second), (a, b) -> Math.max(a, b) == UNBOUNDED ? UNBOUNDED : a + b));
  }

  /** A rounding of a number that has no more places, or a quotient that is a short product. */
  private Optional<Cell> unrounded(
      Routine routine, List<Cell> arguments, SqlType type, Supplier<Expr> form) {
    Cell first = arguments.get(0);
    Cell second =
        arguments.size() == 1 ? calls.literal(Datum.of(0), SqlType.INTEGER) : arguments.get(1);
    BigDecimal by = constant(second).filter(unused -> second.isNull().equals(FALSE)).orElse(null);
    if (by == null || !dialect.meansPostgres() || type.kind() != SqlType.Kind.DECIMAL) {
      return Optional.empty();
    } else if (ROUNDINGS.contains(routine.name())) {
      return Optional.of(first)
          .filter(
              cell ->
                  by.abs().compareTo(BigDecimal.valueOf(QUOTIENT_DIGITS)) <= 0
                      && fits(cell, by.intValue()))
          .map(cell -> bounded(cell.retyped(type).withForm(form), digits(cell)));
    } else if (!routine.is("/") || by.signum() == 0) {
      return Optional.empty();
    }
    BigDecimal inverse = BigDecimal.ONE.divide(by, MathContext.DECIMAL64);
    Digits most = digits(first).with(Digits.of(inverse), Integer::sum);
    return inverse.multiply(by).compareTo(BigDecimal.ONE) == 0
            && most.whole() + most.places() <= QUOTIENT_DIGITS
        ? Optional.of(
            product(first, calls.literal(new Datum.Exact(inverse), SqlType.NUMERIC), type, form))
        : Optional.empty();
  }

  private Cell function(Routine routine, List<Cell> arguments, SqlType type, Supplier<Expr> form) {
    // A quotient is rounded to a scale that its type gives, or that PostgreSQL takes from its size.
    Object function =
        List.of(routine.name(), type.kind(), dialect.meansPostgres() ? 0 : type.scale());
    // Where dividing by zero is no error, it gives NULL, and nothing else does.
    boolean division = Set.of("/", "%", "mod").contains(routine.name());
    boolean lenient = division && routine.nulls() == Routine.Nulls.STRICT;
    Cell result =
        calls.unknown(
            function,
            routine.is("/") ? "quotient" : routine.name(),
            lenient ? Routine.Nulls.EXACTLY_FROM_ARGUMENTS : routine.nulls(),
            arguments.stream().map(ArithmeticEncoder::value).toList(),
            type.kind() == SqlType.Kind.INTEGER ? SqlType.BIGINT : SqlType.NUMERIC);
    Expr a = arguments.get(0).key();
    Cell last = arguments.get(arguments.size() - 1);
    boolean whole =
        type.kind() == SqlType.Kind.INTEGER
            && arguments.stream().allMatch(cell -> cell.key().type() == Type.AtomType.INT);
    if (routine.is("abs") && routine.nulls() == Routine.Nulls.EXACTLY_FROM_ARGUMENTS) {
      theory.define(
          result.key(), () -> equal(result.key(), choose(less(a, ZERO), minus(ZERO, a), a)));
    } else if (ROUNDINGS.contains(routine.name()) && dialect.meansPostgres()) {
      Roundings.define(theory, routine.name(), arguments, result.key());
    } else if (division && whole) {
      constant(last)
          .filter(by -> by.signum() != 0)
          .ifPresent(
              by ->
                  theory.define(
                      result.key(),
                      () -> {
                        // Integers are divided towards zero, so the remainder has the sign of the
                        // dividend.
                        Cell quotient =
                            routine.is("/") ? result : function(DIVIDE, arguments, type, form);
                        Expr rest = minus(a, times(number(by), quotient.key()));
                        return routine.is("/")
                            ? or(
                                and(
                                    atMost(ZERO, a),
                                    atMost(ZERO, rest),
                                    less(rest, number(by.abs()))),
                                and(
                                    less(a, ZERO),
                                    atMost(rest, ZERO),
                                    less(number(by.abs().negate()), rest)))
                            : equal(result.key(), rest);
                      }));
    }
    return Cell.of(
        type, or(result.isNull(), lenient ? equal(last.key(), ZERO) : FALSE), result.key(), form);
  }

  private static Expr minus(Expr a, Expr b) {
    return new Expr.Arithmetic(Expr.Operator.MINUS, a, b);
  }

  private Expr scale(String operator, List<Cell> arguments) {
    List<Cell> parts =
        isOfValues(operator)
            ? arguments.stream()
                .flatMap(cell -> cell.retyped(SqlType.NUMERIC).exactly().stream())
                .toList()
            : arguments.stream()
                .map(cell -> Cell.of(SqlType.BIGINT, FALSE, cell.form().get()))
                .toList();
    return theory.apply("scale of " + operator, "scale", Type.AtomType.INT, parts);
  }

  /** The average of some values of a type, if it is exact. That of equal values is their value. */
  Optional<Cell> average(
      Cell sum, Cell count, Supplier<List<BagTerm<Cell>>> values, SqlType of, SqlType type) {
    Optional<Cell> average = call(DIVIDE, List.of(sum, count), type);
    int places = digits(Cell.of(of, FALSE, sum.key())).places();
    average
        .map(Cell::key)
        .filter(key -> places < UNBOUNDED && averages.add(key))
        .ifPresent(
            key ->
                theory.define(
                    key,
                    () ->
                        and(
                            BagTerm.every(
                                values.get(),
                                row ->
                                    or(
                                        equal(key, row.head().key()),
                                        BagTerm.some(
                                            values.get(),
                                            other ->
                                                not(equal(other.head().key(), row.head().key()))))),
                            implies(
                                less(ZERO, count.key()),
                                Expr.And.of(
                                    thresholds.stream()
                                        .filter(bound -> isSharp(bound, places))
                                        .map(Exprs::number)
                                        .map(
                                            bound ->
                                                and(
                                                    iff(
                                                        less(bound, key),
                                                        less(times(bound, count.key()), sum.key())),
                                                    iff(
                                                        less(key, bound),
                                                        less(
                                                            sum.key(), times(bound, count.key())))))
                                        .toList())))));
    return average;
  }

  /**
   * Whether an average is on the same side of a bound as the exact quotient. If the sum and the
   * bound have k places, a quotient by n that is not the bound is at least 10⁻ᵏ/n away. With n
   * below 10¹⁰ and a bound below 10⁶⁻ᵏ, that is more than rounding to 16 digits can take.
   */
  private boolean isSharp(BigDecimal bound, int places) {
    Digits digits = Digits.of(bound);
    return dialect.meansPostgres()
        && digits.whole() + Math.max(places, digits.places()) <= THRESHOLD_DIGITS;
  }

  /** Notes a constant that an average is compared with, as a point at which facts are wanted. */
  void compared(Cell value, Cell bound) {
    if (averages.contains(value.key())) {
      constant(bound).ifPresent(thresholds::add);
    }
  }
}
