package beth.rewrite.encode;

import static beth.rewrite.encode.Exprs.FALSE;
import static beth.rewrite.encode.Exprs.ONE;
import static beth.rewrite.encode.Exprs.TRUE;
import static beth.rewrite.encode.Exprs.ZERO;
import static beth.rewrite.encode.Exprs.and;
import static beth.rewrite.encode.Exprs.choose;
import static beth.rewrite.encode.Exprs.equal;
import static beth.rewrite.encode.Exprs.implies;
import static beth.rewrite.encode.Exprs.not;
import static beth.rewrite.encode.Exprs.number;
import static beth.rewrite.encode.Exprs.or;
import static beth.rewrite.encode.Exprs.text;

import beth.nrc.Expr;
import beth.nrc.Type;
import beth.sql.Datum;
import beth.sql.LikePattern;
import beth.sql.Routine;
import beth.sql.Scalar;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Literals, casts and functions. What has no meaning here is an unknown function of its arguments.
 */
final class CallEncoder {

  private final SqlDialect dialect;
  private final Theory theory;

  /** The integer behind each float that was cast from one. */
  private final Map<Expr, Expr> integers = new HashMap<>();

  /** For the result of a cast that can be undone, the value before it. */
  private final IdentityHashMap<Cell, Cell> origins = new IdentityHashMap<>();

  private final ArithmeticEncoder arithmetic;
  private final Set<LikePattern> patterns = new LinkedHashSet<>();
  private final TimeBuckets calendar;
  private final ComparisonEncoder comparisons;

  CallEncoder(
      SqlDialect dialect, Theory theory, TimeBuckets calendar, ComparisonEncoder comparisons) {
    this.dialect = dialect;
    this.theory = theory;
    this.calendar = calendar;
    this.comparisons = comparisons;
    this.arithmetic = new ArithmeticEncoder(dialect, theory, this);
  }

  Cell literal(Datum datum, SqlType type) {
    if (datum.isNull()) {
      return Cell.absent(type);
    } else if (datum instanceof Datum.Bool bool) {
      return Cell.of(type, FALSE, bool.value() ? ONE : ZERO);
    } else if (datum instanceof Datum.Exact exact) {
      return Cell.of(
              type, FALSE, number(exact.value()), () -> number(Math.max(0, exact.value().scale())))
          .as(Polynomial.constant(exact.value()));
    } else if (datum instanceof Datum.Real real && Double.isFinite(real.value())) {
      boolean negativeZero = Double.compare(real.value(), -0.0) == 0;
      return Cell.of(
          type, FALSE, number(new BigDecimal(real.value())), () -> negativeZero ? ONE : ZERO);
    } else if (datum instanceof Datum.Text string
        && type.kind() == SqlType.Kind.ENUM
        && type.labels().contains(string.value())) {
      return Cell.of(type, FALSE, number(type.labels().indexOf(string.value())));
    } else if (datum instanceof Datum.Text string
        && type.isString()
        && type.collation().deterministic()) {
      String value = string.value();
      String key = type.kind() == SqlType.Kind.CHAR ? value.replaceFirst(" +\\z", "") : value;
      return Cell.of(type, FALSE, text(key), () -> number(value.codePointCount(0, value.length())));
    }
    Cell spelling =
        Cell.of(
            SqlType.TEXT,
            FALSE,
            text(datum instanceof Datum.Text string ? string.value() : datum.toString()));
    Cell value = unknown("literal", "literal", Routine.Nulls.NEVER, List.of(spelling), type);
    if (type.isString()
        && datum instanceof Datum.Text string
        && string.value().matches("[A-Za-z][A-Za-z_]*[0-9]?")) {
      // A collation may ignore case, accents and punctuation, but keeps plain letters apart.
      Expr letters =
          theory.apply(
              "letters " + type.collation(), "letters", Type.AtomType.STRING, List.of(value));
      theory.state(
          value.key(),
          () -> equal(letters, text(string.value().replace("_", "").toLowerCase(Locale.ROOT))));
    }
    return value;
  }

  Cell cast(Cell cell, SqlType to) {
    Cell origin = origins.get(cell);
    if (cell.type().equals(to)) {
      return cell;
    } else if (origin != null && origin.type().equals(to)) {
      return origin;
    }
    Cell result = converted(cell, to);
    if (isReversible(cell, to)) {
      origins.put(result, cell);
    }
    return arithmetic.castOf(cell, result);
  }

  /**
   * Whether, unless it fails, a cast and then one back to the first type give the very same value.
   */
  private boolean isReversible(Cell cell, SqlType to) {
    SqlType from = cell.type();
    if (!dialect.meansPostgres()) {
      return false;
    } else if (keepsKey(cell, to)) {
      return from.equalityIsIdentity() || from.kind() == SqlType.Kind.FLOAT;
    } else if (to.kind() != SqlType.Kind.TEXT) {
      return from.kind() == SqlType.Kind.BOOLEAN && to.equals(SqlType.INTEGER);
    }
    // These types read all that they write, but a string that is too long is cut without an error.
    return switch (from.kind()) {
      case INTEGER ->
          to.size() == SqlType.FREE
              || to.size() >= Long.toString(-1L << (from.size() - 1)).length();
      case BOOLEAN, DECIMAL, DATE, TIME, TIMESTAMP, ENUM -> to.size() == SqlType.FREE;
      default -> to.size() == SqlType.FREE && Set.of("uuid", "json", "jsonb").contains(from.name());
    };
  }

  private Cell converted(Cell cell, SqlType to) {
    SqlType from = cell.type();
    if (cell.isNull().equals(TRUE)) {
      return Cell.absent(to);
    } else if (keepsKey(cell, to)) {
      return (to.kind() == SqlType.Kind.FLOAT && from.kind() != to.kind() ? cell.as(null) : cell)
          .retyped(to);
    } else if (TimeBuckets.covers(from)
        && TimeBuckets.covers(to)
        && to.size() == SqlType.FREE
        && knowsCalendar()) {
      Optional<Cell> converted = calendar.truncate(TimeBuckets.Unit.MICROSECOND, cell, to);
      if (converted.isPresent()) {
        return converted.get();
      }
    }
    boolean byValue =
        from.isExactNumber() && (to.isExactNumber() || to.kind() == SqlType.Kind.FLOAT);
    // Only PostgreSQL never answers a bad conversion with NULL, but for the time of infinity.
    Routine.Nulls nulls =
        byValue
                || (dialect.meansPostgres()
                    && from.kind() != SqlType.Kind.OTHER
                    && from.kind() != SqlType.Kind.UNKNOWN
                    && !(TimeBuckets.covers(from) && to.kind() == SqlType.Kind.TIME))
            ? Routine.Nulls.EXACTLY_FROM_ARGUMENTS
            : Routine.Nulls.STRICT;
    Cell result =
        unknown(
            "cast " + to,
            "as_" + to.name().replace(' ', '_'),
            nulls,
            List.of(byValue ? ArithmeticEncoder.value(cell) : cell),
            to);
    if (to.kind() == SqlType.Kind.FLOAT
        && from.isExactNumber()
        && cell.key().type() == Type.AtomType.INT) {
      integers.put(result.key(), cell.key());
    }
    return result;
  }

  /** Whether a cast, unless it overflows, leaves the key as it is. */
  private boolean keepsKey(Cell cell, SqlType to) {
    SqlType from = cell.type();
    boolean fits =
        to.size() == SqlType.FREE || (from.size() != SqlType.FREE && from.size() <= to.size());
    if (from.isExactNumber() && to.isExactNumber()) {
      int scale = to.kind() == SqlType.Kind.INTEGER ? 0 : to.scale();
      boolean whole = cell.key().type() == Type.AtomType.INT;
      return to.kind() == SqlType.Kind.INTEGER
          ? whole && !to.name().contains("unsigned")
          : (scale == SqlType.FREE && to.size() == SqlType.FREE)
              || (scale >= 0 && arithmetic.fits(cell, scale));
    } else if (to.kind() == SqlType.Kind.FLOAT) {
      return to.size() == 64
          && (from.kind() == to.kind()
              || (from.kind() == SqlType.Kind.INTEGER
                  && from.size() != SqlType.FREE
                  && from.size() <= 32));
    } else if (from.isString() && to.isString()) {
      boolean alike =
          from.collation().equals(to.collation())
              || (from.collation().deterministic() && to.collation().deterministic());
      return alike
          && fits
          && (from.kind() == to.kind()
              || (to.kind() == SqlType.Kind.TEXT && to.collation().deterministic()));
    }
    return from.kind() == to.kind()
        && (TimeBuckets.covers(to) || to.kind() == SqlType.Kind.TIME)
        && (fits || (dialect.meansPostgres() && to.size() == 6));
  }

  private boolean knowsCalendar() {
    return dialect != SqlDialect.SQLITE;
  }

  ArithmeticEncoder arithmetic() {
    return arithmetic;
  }

  Cell call(Scalar.Call call, List<Cell> arguments, String moment) {
    Optional<Cell> known = call.routine().builtIn() ? builtIn(call, arguments) : Optional.empty();
    return known.orElseGet(() -> opaque(call, arguments, moment));
  }

  private Cell opaque(Scalar.Call call, List<Cell> arguments, String moment) {
    Routine routine = call.routine();
    String when = routine.volatility() == Routine.Volatility.STABLE ? moment : "";
    return unknown(
        List.of(routine.name(), routine.notation(), routine.builtIn(), when),
        routine.name(),
        routine.nulls(),
        arguments,
        call.type());
  }

  private Optional<Cell> builtIn(Scalar.Call call, List<Cell> arguments) {
    String name = call.routine().name();
    SqlType type = call.type();
    boolean alike =
        arguments.stream().allMatch(cell -> ComparisonEncoder.comparable(cell.type(), type));
    if (name.equals("coalesce") && alike) {
      Cell result = arguments.get(arguments.size() - 1);
      for (int i = arguments.size() - 2; i >= 0; i--) {
        Cell first = arguments.get(i);
        result = choice(not(first.isNull()), first.present(), result, type);
      }
      return Optional.of(result);
    } else if (type.kind() == SqlType.Kind.FLOAT
        && alike
        && arguments.size() == 2
        && Set.of("*", "/").contains(name)) {
      return floating(call, arguments.get(0), arguments.get(1));
    } else if (name.equals("like")) {
      return like(call, arguments);
    } else if (name.equals("nullif") && alike) {
      Cell first = arguments.get(0);
      Expr equal = comparisons.compare(Scalar.Comparator.EQUAL, first, arguments.get(1)).yes();
      return Optional.of(
          Cell.of(type, or(first.isNull(), equal), first.key(), first.form())
              .as(first.polynomial()));
    } else if ((name.equals("greatest") || name.equals("least"))
        && alike
        && (dialect.meansPostgres() || dialect == SqlDialect.DUCKDB)) {
      Scalar.Comparator beats =
          name.equals("least") ? Scalar.Comparator.LESS : Scalar.Comparator.GREATER;
      return arguments.stream()
          .reduce(
              (a, b) -> choice(or(a.isNull(), comparisons.compare(beats, b, a).yes()), b, a, type));
    } else if (arguments.size() == 2
        && TimeBuckets.covers(arguments.get(1).type())
        && knowsCalendar()
        && call.operands().get(0) instanceof Scalar.Literal literal
        && literal.value() instanceof Datum.Text unit) {
      if (name.equals("date_trunc") && TimeBuckets.covers(type)) {
        return TimeBuckets.Unit.named(unit.value())
            .flatMap(u -> calendar.truncate(u, arguments.get(1), type));
      } else if (name.equals("extract") || name.equals("date_part")) {
        return calendar.extract(unit.value(), arguments.get(1), type, dialect);
      }
    }
    return name.equals("to_char")
        ? formatted(call, arguments)
        : arithmetic.call(call.routine(), arguments, type);
  }

  /** A match of a literal pattern, which follows from a narrower one's and rules out others. */
  private Optional<Cell> like(Scalar.Call call, List<Cell> arguments) {
    Optional<LikePattern> pattern =
        arguments.stream()
                .allMatch(cell -> cell.type().isString() && cell.type().collation().deterministic())
            ? LikePattern.of(call, dialect)
            : Optional.empty();
    pattern.ifPresent(patterns::add);
    return pattern.map(literal -> like(call, arguments.get(0), literal));
  }

  /**
   * A pattern of nothing but % matches any string, and one without special characters only itself.
   */
  private Cell like(Scalar.Call call, Cell string, LikePattern pattern) {
    Datum text = new Datum.Text(pattern.text());
    if (dialect.meansPostgres()
        && string.type().kind() == SqlType.Kind.TEXT
        && (pattern.matchesAll() || !pattern.hasWildcard())) {
      Cell other = pattern.matchesAll() ? string : literal(text, string.type());
      return comparisons.compare(Scalar.Comparator.EQUAL, string, other).cell();
    }
    Cell match =
        pattern.isPlain()
            ? opaque(call, List.of(string, literal(text, call.operands().get(1).type())), "")
            : unknown(pattern, "like", call.routine().nulls(), List.of(string), call.type());
    Function<LikePattern, Expr> matches =
        other -> Ternary.of(like(call, string.present(), other)).yes();
    boolean heedsCase = dialect.meansPostgres() || dialect == SqlDialect.DUCKDB;
    theory.state(
        match.key(),
        () -> {
          Ternary own = Ternary.of(like(call, string.present(), pattern));
          List<Expr> facts = new ArrayList<>(List.of(or(own.yes(), own.no())));
          for (LikePattern other : patterns) {
            if (!other.equals(pattern) && pattern.covers(other)) {
              facts.add(implies(matches.apply(other), own.yes()));
            } else if (heedsCase && pattern.excludes(other)) {
              facts.add(not(and(matches.apply(other), own.yes())));
            }
          }
          return Expr.And.of(facts);
        });
    return match;
  }

  /** A float times one is itself, and one divided by an integer other than zero is not NULL. */
  private Optional<Cell> floating(Scalar.Call call, Cell first, Cell second) {
    if (call.routine().is("*")) {
      return Stream.of(List.of(first, second), List.of(second, first))
          .filter(
              pair ->
                  pair.get(0).key().equals(ONE)
                      && pair.get(0).isNull().equals(FALSE)
                      && pair.get(1).type().equals(call.type()))
          .map(pair -> pair.get(1))
          .findFirst();
    }
    Cell result =
        unknown("/", "quotient", call.routine().nulls(), List.of(first, second), call.type());
    Expr divisor = integers.getOrDefault(second.key(), second.key());
    return Optional.of(
        divisor.type() != Type.AtomType.INT
            ? result
            : Cell.of(
                call.type(),
                or(first.isNull(), second.isNull(), and(equal(divisor, ZERO), result.isNull())),
                result.key(),
                result.form()));
  }

  /** A time in a format that shows nothing finer than days depends only on its bucket. */
  private Optional<Cell> formatted(Scalar.Call call, List<Cell> arguments) {
    if (!dialect.meansPostgres()
        || arguments.size() != 2
        || !TimeBuckets.covers(arguments.get(0).type())
        || !(call.operands().get(1) instanceof Scalar.Literal literal
            && literal.value() instanceof Datum.Text format
            && format.value().matches("(YYYY|MM|Month|Mon|MON|Q|\"Q\"|DD|[-/ .,])+"))) {
      return Optional.empty();
    }
    TimeBuckets.Unit unit =
        format.value().contains("D")
            ? TimeBuckets.Unit.DAY
            : format.value().contains("M")
                ? TimeBuckets.Unit.MONTH
                : format.value().contains("Q") ? TimeBuckets.Unit.QUARTER : TimeBuckets.Unit.YEAR;
    return calendar
        .truncate(unit, arguments.get(0), SqlType.DATE)
        .map(
            start ->
                unknown(
                    "to_char of a day",
                    "to_char",
                    Routine.Nulls.STRICT,
                    List.of(start, arguments.get(1)),
                    call.type()));
  }

  /** {@code CASE WHEN condition THEN yes ELSE no END}. */
  Cell choice(Expr condition, Cell yes, Cell no, SqlType type) {
    Expr isNull =
        yes.isNull().equals(no.isNull())
            ? no.isNull()
            : or(and(condition, yes.isNull()), and(not(condition), no.isNull()));
    Expr key =
        yes.isNull().equals(TRUE)
            ? no.key()
            : no.isNull().equals(TRUE) ? yes.key() : choose(condition, yes.key(), no.key());
    Cell result =
        Cell.of(type, isNull, key, () -> choose(condition, yes.form().get(), no.form().get()));
    if (!type.isExactNumber()) {
      return result;
    }
    Expr first = yes.isNull().equals(TRUE) ? FALSE : no.isNull().equals(TRUE) ? TRUE : condition;
    return theory.computed(
        result,
        Polynomial.of(yes).where(first).plus(Polynomial.of(no).where(not(first))),
        List.of(yes, no));
  }

  /** A call of an unknown function, which is another for other types. */
  Cell unknown(
      Object function, String hint, Routine.Nulls nulls, List<Cell> arguments, SqlType type) {
    boolean strict = nulls == Routine.Nulls.EXACTLY_FROM_ARGUMENTS || nulls == Routine.Nulls.STRICT;
    Expr missing = strict ? Expr.Or.of(arguments.stream().map(Cell::isNull).toList()) : FALSE;
    if (missing.equals(TRUE)) {
      return Cell.absent(type);
    }
    List<Cell> atoms =
        arguments.stream()
            .flatMap(cell -> (strict ? cell.present() : cell).exactly().stream())
            .toList();
    Object overload =
        List.of(
            function,
            overload(type),
            arguments.stream().map(cell -> overload(cell.type())).toList());
    Expr key = theory.value(overload, hint, type, atoms);
    Supplier<Expr> form =
        () -> theory.apply(List.of(overload, "form"), "form", Type.AtomType.INT, atoms);
    return switch (nulls) {
      case EXACTLY_FROM_ARGUMENTS, NEVER -> Cell.of(type, missing, key, form);
      case STRICT -> Cell.of(type, or(missing, equal(key, theory.sentinel(type))), key, form);
      case UNKNOWN -> Cell.stored(type, key, theory.sentinel(type), form);
    };
  }

  /** What of a type can change a function's result. Lengths and scales are in the form. */
  static String overload(SqlType type) {
    boolean bits = type.kind() == SqlType.Kind.INTEGER || type.kind() == SqlType.Kind.FLOAT;
    return ComparisonEncoder.order(type) + (bits ? " " + type.name() + type.size() : "");
  }
}
