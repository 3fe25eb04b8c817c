package beth.rewrite.encode;

import static beth.rewrite.encode.Exprs.FALSE;
import static beth.rewrite.encode.Exprs.TRUE;
import static beth.rewrite.encode.Exprs.and;
import static beth.rewrite.encode.Exprs.atMost;
import static beth.rewrite.encode.Exprs.concat;
import static beth.rewrite.encode.Exprs.equal;
import static beth.rewrite.encode.Exprs.iff;
import static beth.rewrite.encode.Exprs.less;
import static beth.rewrite.encode.Exprs.not;
import static beth.rewrite.encode.Exprs.number;
import static beth.rewrite.encode.Exprs.or;

import beth.nrc.Expr;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.sql.Scalar;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import java.math.BigInteger;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Time buckets: {@code date_trunc}, {@code extract}, and the casts between dates and timestamps.
 * Each is an unknown function of the time that it starts from, with two kinds of fact: a bucket
 * determines every bucket that it nests in, and it reaches a literal when the time reaches the next
 * boundary. In a time zone, only whole days are known, and the clock is taken never to go back
 * across midnight.
 */
final class TimeBuckets {
  private static final long DAY = 86_400_000_000L;
  private static final long INFINITE = 10_000_000_000L;

  private final Theory theory;
  private final Map<Expr, Bucket> buckets = new HashMap<>();
  private final Map<Expr, Cell> years = new HashMap<>();
  private final Set<Expr> parts = new HashSet<>();
  private final TreeSet<Integer> partNumbers = new TreeSet<>();
  private final Map<String, Reading> readings = new LinkedHashMap<>();
  private final TreeSet<Long> literals = new TreeSet<>();

  /** The bounds that starts are compared with, whose facts are all that most proofs need. */
  private final Set<Threshold> tested = new LinkedHashSet<>();

  /** Whether a start is compared in some other way. */
  private boolean startsCompared;

  /** That a start is after a time, or else not before it. */
  private record Threshold(long micros, boolean strict) {}

  /** The lengths of bucket, shortest first. */
  enum Unit {
    MICROSECOND,
    SECOND,
    MINUTE,
    HOUR,
    DAY,
    WEEK,
    MONTH,
    QUARTER,
    YEAR;

    static Optional<Unit> named(String name) {
      return Stream.of(values()).filter(unit -> unit.name().equalsIgnoreCase(name)).findFirst();
    }

    boolean nestsIn(Unit other) {
      return this == other || (this != WEEK && compareTo(other) < 0);
    }

    /** The start of the bucket that holds a time, or of one so many buckets later. */
    LocalDateTime start(LocalDateTime time, int later) {
      LocalDate day = time.toLocalDate();
      return switch (this) {
        case MICROSECOND -> time.plus(later, ChronoUnit.MICROS);
        case SECOND -> time.truncatedTo(ChronoUnit.SECONDS).plusSeconds(later);
        case MINUTE -> time.truncatedTo(ChronoUnit.MINUTES).plusMinutes(later);
        case HOUR -> time.truncatedTo(ChronoUnit.HOURS).plusHours(later);
        case DAY -> day.plusDays(later).atStartOfDay();
        case WEEK -> day.with(DayOfWeek.MONDAY).plusWeeks(later).atStartOfDay();
        case MONTH -> day.withDayOfMonth(1).plusMonths(later).atStartOfDay();
        case QUARTER ->
            day.withDayOfMonth(1)
                .plusMonths(3L * later - (day.getMonthValue() - 1) % 3)
                .atStartOfDay();
        case YEAR -> day.withDayOfYear(1).plusYears(later).atStartOfDay();
      };
    }

    /** The first boundary that is not before a time. */
    long ceiling(long micros) {
      return micros(start(time(micros - 1), 1));
    }
  }

  /** The start of the bucket that holds a base, which is a date or a timestamp. */
  private record Bucket(Cell base, Unit unit) {}

  /** A function that is in use, and the longest bucket that determines it. */
  private record Reading(Unit needs, SqlType.Kind of, UnaryOperator<Cell> read) {}

  TimeBuckets(Theory theory) {
    this.theory = theory;
  }

  private static LocalDateTime time(long micros) {
    return LocalDate.ofEpochDay(Math.floorDiv(micros, DAY))
        .atStartOfDay()
        .plus(Math.floorMod(micros, DAY), ChronoUnit.MICROS);
  }

  private static long micros(LocalDateTime time) {
    return time.toLocalDate().toEpochDay() * DAY + time.toLocalTime().toNanoOfDay() / 1000;
  }

  static boolean covers(SqlType type) {
    return type.kind() == SqlType.Kind.DATE
        || type.kind() == SqlType.Kind.TIMESTAMP
        || type.kind() == SqlType.Kind.TIMESTAMPTZ;
  }

  /** {@code date_trunc}, or with the shortest unit a cast; empty if nothing is known of it. */
  Optional<Cell> truncate(Unit unit, Cell time, SqlType result) {
    Unit wanted =
        result.kind() == SqlType.Kind.DATE && unit.compareTo(Unit.DAY) < 0 ? Unit.DAY : unit;
    Bucket from = bucket(time);
    Bucket bucket =
        from.unit().nestsIn(wanted)
            ? new Bucket(from.base(), wanted)
            : wanted.nestsIn(from.unit()) ? from : new Bucket(start(from, SqlType.DATE), wanted);
    boolean zoned =
        time.type().kind() == SqlType.Kind.TIMESTAMPTZ || result.kind() == SqlType.Kind.TIMESTAMPTZ;
    return zoned && bucket.unit().compareTo(Unit.DAY) < 0
        ? Optional.empty()
        : Optional.of(Cell.of(result, time.isNull(), start(bucket, result).key()));
  }

  /** {@code extract}, for the fields that depend on the day alone and for the hour and minute. */
  Optional<Cell> extract(String field, Cell time, SqlType result, SqlDialect dialect) {
    boolean finiteOnly =
        dialect == SqlDialect.DUCKDB || (dialect.meansPostgres() && !field.endsWith("year"));
    Optional<Unit> needs =
        switch (field) {
          case "year", "quarter", "month", "week", "day", "hour", "minute" -> Unit.named(field);
          case "isoyear" -> Optional.of(Unit.WEEK);
          case "dow", "isodow", "doy" -> Optional.of(Unit.DAY);
          default -> Optional.empty();
        };
    return needs.flatMap(
        unit ->
            truncate(unit, time, SqlType.TIMESTAMP)
                .map(
                    start -> {
                      Bucket bucket = bucket(start);
                      Cell base = bucket.unit() == unit ? bucket.base() : start.present();
                      Expr key = field(field, unit, base).key();
                      return Cell.of(
                          result, or(time.isNull(), finiteOnly ? not(isFinite(key)) : FALSE), key);
                    }));
  }

  /** Of a date, or of a field of a time. An infinite one has a key beyond these bounds. */
  static Expr isFinite(Expr key) {
    return key instanceof Expr.Literal
        ? TRUE
        : and(less(number(-INFINITE), key), less(key, number(INFINITE)));
  }

  private Cell field(String field, Unit needs, Cell base) {
    String name = field + " of " + base.type().kind();
    readings.putIfAbsent(
        name, new Reading(needs, base.type().kind(), other -> field(field, needs, other)));
    Cell value =
        Cell.of(SqlType.BIGINT, FALSE, theory.apply(name, field, Type.AtomType.INT, List.of(base)));
    if (needs == Unit.YEAR) {
      years.put(value.key(), base);
      theory.state(
          value.key(),
          () ->
              Expr.And.of(
                  concat(
                      determines(value, new Bucket(base, needs)),
                      literals.stream()
                          .map(Unit.YEAR::ceiling)
                          .distinct()
                          .map(
                              at ->
                                  iff(
                                      atMost(number(time(at).getYear()), value.key()),
                                      reaches(base, at)))
                          .toList())));
    } else if (needs == Unit.MONTH || needs == Unit.QUARTER) {
      parts.add(value.key());
      theory.state(value.key(), () -> partsOfYears(value, base, needs == Unit.MONTH ? 1 : 3));
      theory.state(value.key(), () -> monthsOfQuarter(base));
    }
    return value;
  }

  /** Which months a quarter has, if both are in use. */
  private Expr monthsOfQuarter(Cell base) {
    if (!Stream.of("month", "quarter")
        .allMatch(field -> readings.containsKey(field + " of " + base.type().kind()))) {
      return TRUE;
    }
    Expr quarter = field("quarter", Unit.QUARTER, base).key();
    Expr month = field("month", Unit.MONTH, base).key();
    List<Expr> cases = new ArrayList<>(List.of(and(not(isFinite(quarter)), not(isFinite(month)))));
    for (int n = 1; n <= 4; n++) {
      cases.add(
          and(
              equal(quarter, number(n)),
              less(number(3L * n - 3), month),
              atMost(month, number(3L * n))));
    }
    return Expr.Or.of(cases);
  }

  /** In each year that a literal lies in, when a month or a quarter reaches the numbers in use. */
  private Expr partsOfYears(Cell part, Cell base, int months) {
    List<Expr> facts = new ArrayList<>();
    for (LocalDateTime year :
        literals.stream().map(at -> Unit.YEAR.start(time(at), 0)).distinct().toList()) {
      List<Expr> inside =
          new ArrayList<>(
              List.of(atMost(number(1), part.key()), atMost(part.key(), number(12 / months))));
      for (int n : partNumbers.subSet(2, true, 12 / months, true)) {
        inside.add(
            iff(
                atMost(number(n), part.key()),
                reaches(base, micros(year.plusMonths((n - 1L) * months)))));
      }
      facts.add(
          or(
              not(reaches(base, micros(year))),
              reaches(base, micros(year.plusYears(1))),
              Expr.And.of(inside)));
    }
    return Expr.And.of(facts);
  }

  private Bucket bucket(Cell time) {
    Bucket known = buckets.get(time.key());
    if (known != null) {
      return known;
    } else if (time.type().kind() != SqlType.Kind.TIMESTAMPTZ) {
      OptionalLong literal = literal(time);
      boolean day = time.type().kind() == SqlType.Kind.DATE;
      return literal.isPresent() && literal.getAsLong() % DAY == 0
          ? new Bucket(Cell.of(SqlType.DATE, FALSE, number(literal.getAsLong() / DAY)), Unit.DAY)
          : new Bucket(time.present(), day ? Unit.DAY : Unit.MICROSECOND);
    }
    Cell local =
        Cell.of(
            SqlType.TIMESTAMP,
            FALSE,
            theory.apply("local time", "local", Type.AtomType.INT, List.of(time.present())));
    theory.state(
        local.key(),
        () ->
            Expr.And.of(
                literals.stream()
                    .filter(at -> at % DAY == 0)
                    .map(
                        at ->
                            iff(
                                atMost(constant(at, SqlType.TIMESTAMPTZ), time.key()),
                                reaches(local, at)))
                    .toList()));
    return new Bucket(local, Unit.MICROSECOND);
  }

  /** A bucket's start, as a value of a type. */
  private Cell start(Bucket bucket, SqlType type) {
    Cell base = bucket.base();
    Unit own = base.type().kind() == SqlType.Kind.DATE ? Unit.DAY : Unit.MICROSECOND;
    if (type.kind() == base.type().kind() && bucket.unit() == own) {
      return base;
    }
    String name = bucket.unit() + " of " + base.type().kind() + " as " + type.kind();
    readings.putIfAbsent(
        name,
        new Reading(
            bucket.unit(),
            base.type().kind(),
            other -> start(new Bucket(other, bucket.unit()), type)));
    String hint = "start_of_" + bucket.unit().name().toLowerCase(Locale.ROOT);
    Cell start = Cell.of(type, FALSE, theory.apply(name, hint, Type.AtomType.INT, List.of(base)));
    buckets.put(start.key(), bucket);
    theory.state(start.key(), () -> Expr.And.of(determines(start, bucket)));
    theory.state(start.key(), () -> thresholds(start, bucket, startsCompared));
    theory.define(start.key(), () -> startsCompared ? TRUE : thresholds(start, bucket, true));
    return start;
  }

  private List<Expr> determines(Cell value, Bucket bucket) {
    Map<String, Cell> others = new LinkedHashMap<>();
    if (bucket.unit()
        == (bucket.base().type().kind() == SqlType.Kind.DATE ? Unit.DAY : Unit.MICROSECOND)) {
      others.put("itself", bucket.base());
    }
    new LinkedHashMap<>(readings)
        .forEach(
            (name, reading) -> {
              if (reading.of() == bucket.base().type().kind()
                  && bucket.unit().nestsIn(reading.needs())) {
                others.put(name, reading.read().apply(bucket.base()));
              }
            });
    List<Expr> facts = new ArrayList<>();
    others.forEach(
        (name, other) -> {
          if (!other.key().equals(value.key())) {
            Object link = List.of(((Expr.Apply) value.key()).function(), name);
            facts.add(
                equal(
                    other.key(), theory.apply(link, "coarser", Type.AtomType.INT, List.of(value))));
          }
        });
    return facts;
  }

  private Expr thresholds(Cell start, Bucket bucket, boolean all) {
    boolean fixed = literal(bucket.base()).isPresent();
    Set<Threshold> wanted = new LinkedHashSet<>(all || fixed ? Set.of() : tested);
    TreeSet<Long> points = new TreeSet<>(literals);
    literals.forEach(
        at -> points.addAll(List.of(bucket.unit().ceiling(at), bucket.unit().ceiling(at + 1))));
    for (long at : points) {
      // A literal in a time zone is itself a start, whose facts must not call for further ones.
      if (all && (!fixed || literals.contains(at))) {
        wanted.addAll(List.of(new Threshold(at, false), new Threshold(at, true)));
      }
    }
    List<Expr> facts = new ArrayList<>();
    for (Threshold threshold : wanted) {
      long at = threshold.micros();
      if (at % DAY == 0 || start.type().kind() == SqlType.Kind.TIMESTAMP) {
        Expr bound = constant(at, start.type());
        facts.add(
            iff(
                threshold.strict() ? less(bound, start.key()) : atMost(bound, start.key()),
                reaches(bucket.base(), bucket.unit().ceiling(threshold.strict() ? at + 1 : at))));
      }
    }
    return Expr.And.of(facts);
  }

  private Expr constant(long micros, SqlType type) {
    return type.kind() == SqlType.Kind.TIMESTAMP
        ? number(micros)
        : start(new Bucket(Cell.of(SqlType.DATE, FALSE, number(micros / DAY)), Unit.DAY), type)
            .key();
  }

  private static Expr reaches(Cell base, long micros) {
    boolean day = base.type().kind() == SqlType.Kind.DATE;
    return atMost(number(day ? Unit.DAY.ceiling(micros) / DAY : micros), base.key());
  }

  /** The microseconds of a date or a timestamp that is a literal of the years 2 to 9998. */
  private static OptionalLong literal(Cell cell) {
    if (!(cell.key() instanceof Expr.Literal literal
        && literal.value() instanceof Value.Int value)) {
      return OptionalLong.empty();
    }
    BigInteger micros =
        value
            .number()
            .multiply(BigInteger.valueOf(cell.type().kind() == SqlType.Kind.DATE ? DAY : 1));
    boolean usual =
        micros.bitLength() < 60
            && time(micros.longValue()).getYear() > 1
            && time(micros.longValue()).getYear() < 9999;
    return usual ? OptionalLong.of(micros.longValue()) : OptionalLong.empty();
  }

  /** Notes a comparison, for the facts that it needs if it is one of a bucket's start. */
  void compared(Scalar.Comparator comparator, Cell a, Cell b) {
    compared(a, b);
    compared(b, a);
    if (buckets.containsKey(a.key()) || buckets.containsKey(b.key())) {
      Optional<Threshold> bound =
          threshold(comparator, a, b).or(() -> threshold(comparator.mirrored(), b, a));
      bound.ifPresent(tested::add);
      startsCompared |= bound.isEmpty();
    }
  }

  private Optional<Threshold> threshold(Scalar.Comparator comparator, Cell start, Cell point) {
    Bucket bucket = buckets.get(start.key());
    Bucket fixed = buckets.get(point.key());
    boolean strict =
        comparator == Scalar.Comparator.GREATER || comparator == Scalar.Comparator.AT_MOST;
    if (bucket == null
        || literal(bucket.base()).isPresent()
        || (fixed != null && fixed.unit() != Unit.DAY)
        || !(strict
            || comparator == Scalar.Comparator.LESS
            || comparator == Scalar.Comparator.AT_LEAST)) {
      return Optional.empty();
    }
    return literal(fixed == null ? point : fixed.base()).stream()
        .mapToObj(at -> new Threshold(at, strict))
        .findFirst();
  }

  /** Notes the literal of a comparison, as a point at which facts are wanted. */
  private void compared(Cell value, Cell bound) {
    if (years.containsKey(value.key())
        && bound.key() instanceof Expr.Literal literal
        && literal.value() instanceof Value.Int year
        && year.number().signum() > 0
        && year.number().bitLength() < 14) {
      LocalDateTime start = LocalDate.of(year.number().intValue(), 1, 1).atStartOfDay();
      literals.addAll(List.of(micros(start), micros(start.plusYears(1))));
    } else if (parts.contains(value.key())
        && bound.key() instanceof Expr.Literal literal
        && literal.value() instanceof Value.Int part
        && part.number().signum() > 0
        && part.number().bitLength() < 5) {
      partNumbers.addAll(List.of(part.number().intValue(), part.number().intValue() + 1));
    } else if (covers(bound.type()) && !bound.isNull().equals(TRUE)) {
      Bucket bucket = buckets.get(bound.key());
      if (bucket != null || bound.type().kind() != SqlType.Kind.TIMESTAMPTZ) {
        literal(bucket == null ? bound : bucket.base()).ifPresent(literals::add);
      }
    }
  }
}
