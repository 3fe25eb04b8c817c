package beth.sql.eval;

import beth.sql.Datum;
import beth.sql.Routine;
import beth.sql.Scalar;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Applies one function or operator: by its meaning where that is known, and else as a symbol. */
final class ScalarFunction {
  private static final Pattern MEMBER = Pattern.compile("\\{(?:\"(\\w+)\": (\"(\\w*)\"|\\d+))?}");

  private static final Pattern PARSERS =
      Pattern.compile(
          "to_date|to_number|to_timestamp|decode|unistr|format|make_time.*|current_setting|jsonb?_array_length|timezone|date_bin|width_bucket");
  private static final Pattern PARTIAL =
      Pattern.compile("ln|log\\d*|exp|sqrt|power|pow|\\^|asin|acos");

  private final Semantics semantics;
  private final DatumOrder comparisons;
  private final Routine routine;
  private final List<SqlType> types = new ArrayList<>();
  private final SqlType type;
  private final boolean temporal;

  ScalarFunction(Semantics semantics, Scalar.Call call) {
    this.semantics = semantics;
    this.comparisons = new DatumOrder(semantics);
    this.routine = call.routine();
    this.type = call.type();
    boolean times = false;
    for (Scalar operand : call.operands()) {
      types.add(operand.type());
      times |=
          TimeArithmetic.isPoint(operand.type()) || operand.type().kind() == SqlType.Kind.INTERVAL;
    }
    this.temporal = times;
  }

  /** A function's name with what tells its overloads apart. */
  static String signature(String name, List<SqlType> types) {
    return types.isEmpty()
        ? name
        : types.stream()
            .map(type -> (type.name() + " " + type.collation().name()).strip())
            .collect(Collectors.joining(", ", name + "(", ")"));
  }

  Datum apply(List<Datum> arguments) {
    boolean strict =
        switch (routine.nulls()) {
          case EXACTLY_FROM_ARGUMENTS, STRICT -> true;
          case NEVER, UNKNOWN -> false;
        };
    if (strict && arguments.contains(Datum.Null.VALUE)) {
      return Datum.Null.VALUE;
    }
    Datum known = routine.builtIn() && !SqlValues.anySymbolic(arguments) ? known(arguments) : null;
    if (matchesCitext() && arguments.stream().allMatch(Datum.Text.class::isInstance)) {
      known =
          StringFunctions.call(
              semantics,
              routine.name(),
              arguments,
              Collections.nCopies(types.size(), SqlValues.asString(types.get(0))));
    }
    if (known != null) {
      return known;
    } else if (routine.builtIn() && !semantics.guessing() && mayFail(arguments)) {
      throw new IndeterminateResult("Beth cannot compute " + routine.name() + ", which may fail");
    } else if (!routine.builtIn()
        && routine.volatility() == Routine.Volatility.STABLE
        && routine.notation() != Routine.Notation.BARE
        && !semantics.guessing()) {
      return semantics.arbitrary(routine.name() + " may read any table", Datum.Null.VALUE);
    }
    boolean nullable =
        switch (routine.nulls()) {
          case EXACTLY_FROM_ARGUMENTS ->
              arguments.stream().anyMatch(a -> a instanceof Datum.Symbolic s && s.nullable());
          case NEVER -> false;
          case STRICT, UNKNOWN -> true;
        };
    return semantics.symbol(signature(routine.name(), types), arguments, type, nullable);
  }

  /** These agree with the operators of text wherever case does not matter. */
  private boolean matchesCitext() {
    return routine.notation() == Routine.Notation.INFIX
        && types.get(0).name().equals("citext")
        && routine.name().matches("i?like|!?~\\*?");
  }

  /** Whether a call that was not computed may be outside its function's domain. */
  private boolean mayFail(List<Datum> arguments) {
    if (PARSERS.matcher(routine.name()).matches()) {
      return true;
    }
    return PARTIAL.matcher(routine.name()).matches()
        && !arguments.stream()
            .allMatch(a -> NumberFunctions.isModerate(a, routine.name().startsWith("a") ? 1 : 100));
  }

  private @Nullable Datum known(List<Datum> arguments) {
    String name = routine.name();
    boolean skipsNulls = semantics.postgres() || semantics.dialect() == SqlDialect.DUCKDB;
    if (name.equals("nullif")) {
      Datum equal =
          comparisons.compare(
              Scalar.Comparator.EQUAL, arguments.get(0), arguments.get(1), types.get(0));
      return Semantics.holds(equal) ? Datum.Null.VALUE : arguments.get(0);
    } else if (name.equals("greatest") || name.equals("least")) {
      List<Datum> present = new ArrayList<>(arguments);
      return present.removeIf(Datum::isNull) && !skipsNulls
          ? Datum.Null.VALUE
          : comparisons.extreme(present, type, name.equals("least"));
    } else if ((name.equals("concat") && skipsNulls) || name.equals("concat_ws")) {
      return name.equals("concat")
          ? concat("", arguments, 0)
          : arguments.get(0) instanceof Datum.Text separator
              ? concat(separator.value(), arguments, 1)
              : null;
    } else if (arguments.contains(Datum.Null.VALUE)) {
      return null;
    } else if (name.equals("||") || name.equals("concat")) {
      return type.isString() ? concat("", arguments, 0) : null;
    } else if (arguments.isEmpty()) {
      return moment();
    } else if (temporal) {
      return temporal(name, arguments);
    } else if (types.get(0).name().startsWith("json")) {
      return member(name, arguments);
    } else if (name.equals("make_date") && arguments.size() == 3) {
      int[] parts = arguments.stream().mapToInt(a -> SqlValues.exact(a).intValueExact()).toArray();
      return DatumCasts.fit(
          Datum.of(LocalDate.of(parts[0], parts[1], parts[2]).toEpochDay()), type);
    }
    Datum result = NumberFunctions.call(semantics, name, arguments, type);
    if (result == null) {
      result = StringFunctions.call(semantics, name, arguments, types);
    }
    return result instanceof Datum.Bool truth && type.kind() == SqlType.Kind.INTEGER
        ? Datum.of(truth.value() ? 1 : 0)
        : result;
  }

  private @Nullable Datum concat(String separator, List<Datum> arguments, int from) {
    List<String> parts = new ArrayList<>();
    for (int i = from; i < arguments.size(); i++) {
      SqlType.Kind kind = types.get(i).kind();
      if (!arguments.get(i).isNull()) {
        Datum part = DatumCasts.toText(semantics, arguments.get(i), types.get(i));
        // The functions write these two as they are shown, and not as they are cast.
        if (part == null
            || kind == SqlType.Kind.BOOLEAN
            || (kind == SqlType.Kind.CHAR && !routine.is("||") && !part.equals(arguments.get(i)))) {
          return null;
        }
        parts.add(SqlValues.text(part));
      }
    }
    return new Datum.Text(String.join(separator, parts));
  }

  private @Nullable Datum moment() {
    OptionalLong now = semantics.now();
    OptionalLong zone = semantics.zone();
    return now.isPresent() && zone.isPresent() && SqlEvaluator.readsClock(routine)
        ? TimeArithmetic.point(semantics, now.getAsLong() + zone.getAsLong(), type)
        : null;
  }

  private @Nullable Datum temporal(String name, List<Datum> arguments) {
    int at = types.get(0).isString() ? arguments.size() - 1 : 0;
    Datum value = arguments.get(at);
    OptionalLong local = TimeArithmetic.local(semantics, value, types.get(at));
    Optional<LocalDateTime> time =
        local.isEmpty() || types.get(at).kind() == SqlType.Kind.TIME
            ? Optional.empty()
            : Optional.of(TimeArithmetic.time(local.getAsLong()));
    return switch (name + arguments.size()) {
      case "timezone2" -> TimeArithmetic.inZone(arguments.get(0), arguments.get(1), type);
      case "date_bin3" -> TimeArithmetic.bin(arguments.get(0), arguments.get(1), arguments.get(2));
      case "+1", "-1", "+2", "-2", "*2" ->
          semantics.dialect() == SqlDialect.SQLITE
              ? null
              : TimeArithmetic.operator(semantics, name, arguments, types, type);
      case "date_trunc2" ->
          time.map(t -> TimeArithmetic.truncate(SqlValues.text(arguments.get(0)), t))
              .map(t -> TimeArithmetic.point(semantics, TimeArithmetic.micros(t), type))
              .orElse(null);
      case "extract2", "date_part2" ->
          field(SqlValues.text(arguments.get(0)), value, types.get(at));
      case "year1", "quarter1", "month1", "day1", "hour1", "minute1" ->
          field(name, value, types.get(at));
      case "date1" ->
          time.map(
                  t ->
                      type.isString()
                          ? new Datum.Text(t.toLocalDate().toString())
                          : TimeArithmetic.point(semantics, TimeArithmetic.micros(t), type))
              .orElse(null);
      case "to_char2", "strftime2", "date_format2" ->
          time.map(t -> TimeArithmetic.format(name, SqlValues.text(arguments.get(1 - at)), t))
              .filter(text -> !text.isEmpty())
              .map(Datum.Text::new)
              .orElse(null);
      default -> null;
    };
  }

  private @Nullable Datum field(String unit, Datum value, SqlType from) {
    BigDecimal field = TimeArithmetic.extract(semantics, unit, value, from);
    if (field == null) {
      return null;
    }
    return type.kind() == SqlType.Kind.FLOAT
        ? new Datum.Real(SqlValues.real(new Datum.Exact(field)))
        : SqlValues.stored(new Datum.Exact(field), type).orElse(null);
  }

  /** Looks into a JSON object of at most one plain member, which is all that samples hold. */
  private @Nullable Datum member(String name, List<Datum> arguments) {
    Matcher object = MEMBER.matcher(SqlValues.text(arguments.get(0)));
    if (!name.matches("->>?|\\?")
        || !semantics.postgres()
        || !object.matches()
        || !SqlValues.isCanonical(types.get(0), object.group())
        || !(arguments.get(1) instanceof Datum.Text key)) {
      return null;
    }
    boolean found = key.value().equals(object.group(1));
    if (name.equals("?")) {
      return SqlValues.truth(found);
    }
    return found
        ? new Datum.Text(object.group(name.equals("->>") && object.group(3) != null ? 3 : 2))
        : Datum.Null.VALUE;
  }
}
