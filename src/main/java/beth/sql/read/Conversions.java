package beth.sql.read;

import static beth.sql.SqlType.FREE;

import beth.sql.Datum;
import beth.sql.Routine;
import beth.sql.Scalar;
import beth.sql.Scalar.Cast;
import beth.sql.Scalar.Literal;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.SqlType.Collation;
import beth.sql.SqlType.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;

/** Casts, both written and implied, and the type that several values have in common. */
record Conversions(SqlDialect dialect) {
  /** In each of these, a type converts unasked to the later ones. */
  private static final List<String> NUMBERS =
      List.of("int2", "int4", "int8", "numeric", "float4", "float8");

  private static final List<String> MOMENTS = List.of("date", "timestamp", "timestamptz");
  private static final List<String> STRINGS = List.of("text", "varchar", "bpchar");
  private static final int MOST_SIMPLIFIED = 64;

  /** The name by which PostgreSQL, and so the table of functions, knows a type. */
  static String code(SqlType type) {
    return switch (type.kind()) {
      case BOOLEAN -> "bool";
      case INTEGER -> type.size() <= 16 ? "int2" : type.size() <= 32 ? "int4" : "int8";
      case DECIMAL -> "numeric";
      case FLOAT -> type.size() == 32 ? "float4" : "float8";
      case TEXT -> type.name().equals("varchar") ? "varchar" : "text";
      case CHAR -> "bpchar";
      case DATE, TIME, TIMESTAMP, TIMESTAMPTZ, INTERVAL, UNKNOWN ->
          SqlNames.lower(type.kind().name());
      case ENUM, OTHER, INCOMPARABLE -> type.name();
    };
  }

  /** The type of a {@link #code}. */
  static SqlType named(SqlDialect dialect, String code) {
    SqlType type = TypeNames.standard(code, FREE, FREE).orElseGet(() -> TypeNames.other(code));
    if (code.equals("unknown")) {
      return SqlType.UNKNOWN;
    } else if (dialect.meansPostgres()) {
      return type;
    }
    boolean mysql = dialect == SqlDialect.MYSQL;
    return switch (dialect == SqlDialect.SQLITE && family(code).equals("moment") ? "text" : code) {
      case "text", "varchar", "bpchar" -> TypeNames.text(dialect);
      case "hugeint" -> SqlType.of(Kind.INTEGER, code).sized(128, FREE);
      case "numeric" -> SqlType.of(Kind.DECIMAL, "decimal");
      case "float8" ->
          dialect == SqlDialect.SQLITE
              ? TypeNames.REAL.sized(64, FREE)
              : mysql ? SqlType.of(Kind.FLOAT, "double").sized(64, FREE) : type;
      case "timestamp" -> mysql ? SqlType.of(Kind.TIMESTAMP, "datetime") : type;
      default -> type;
    };
  }

  static boolean isPreferred(String code) {
    return List.of("float8", "text", "timestamptz", "interval", "bool").contains(code);
  }

  /** PostgreSQL's category of a type. */
  static String family(String code) {
    return NUMBERS.contains(code)
        ? "number"
        : MOMENTS.contains(code) || code.equals("time")
            ? "moment"
            : STRINGS.contains(code) || code.equals("citext") ? "string" : code;
  }

  /**
   * Whether a value is a string, NULL or a parameter that waits for its place to give it a type.
   */
  static boolean isUntyped(Scalar value) {
    return value.type().kind() == Kind.UNKNOWN && (value instanceof Literal || isParameter(value));
  }

  static boolean isParameter(Scalar value) {
    return value instanceof Scalar.Call call
        && call.routine().notation() == Routine.Notation.BARE
        && call.routine().name().startsWith("$");
  }

  static boolean isNull(Scalar value) {
    return value instanceof Literal literal && literal.value().isNull();
  }

  static SqlType unsized(SqlType type) {
    return type.kind() == Kind.INTEGER || type.kind() == Kind.FLOAT
        ? type
        : type.kind() == Kind.CHAR
            ? TypeNames.BPCHAR.collated(type.collation())
            : type.sized(FREE, FREE);
  }

  /** The digits after the point that every value of a number has. */
  static int scale(SqlType type) {
    return type.kind() == Kind.INTEGER ? 0 : type.scale();
  }

  /** Whether the engine converts one type to another unasked. */
  boolean converts(String from, String to) {
    return from.equals(to)
        || (NUMBERS.contains(from) && NUMBERS.indexOf(from) < NUMBERS.indexOf(to))
        || (STRINGS.contains(from) && STRINGS.contains(to))
        || (MOMENTS.contains(from)
            && MOMENTS.indexOf(from) < MOMENTS.indexOf(to)
            && dialect != SqlDialect.SQLITE)
        || (dialect.meansPostgres()
            ? (from.equals("citext") && to.equals("text"))
                || (from.equals("time") && to.equals("interval"))
            : from.equals("bool")
                && (to.equals("int4") || to.equals("int8") || to.equals("numeric")));
  }

  /** Engines other than PostgreSQL accept most mixtures of types, by rules of their own. */
  TypingFailure mismatch(String what, List<Scalar> values) {
    List<String> types =
        values.stream().map(value -> unsized(value.type()).name()).distinct().toList();
    String listed = String.join(" and ", types);
    return dialect.meansPostgres()
        ? TypingFailure.invalid(what + " cannot take " + listed)
        : TypingFailure.unsupported(what + " with " + listed);
  }

  /** A value in a place that converts it unasked to a type, whose size does not matter. */
  Scalar coerce(Scalar value, SqlType place) {
    SqlType from = value.type();
    SqlType to = unsized(place);
    if (isUntyped(value) && value instanceof Scalar.Call parameter) {
      return new Scalar.Call(parameter.routine(), List.of(), to);
    } else if (isNull(value)) {
      return new Literal(Datum.Null.VALUE, to);
    } else if (value instanceof Literal literal) {
      if (literal.value() instanceof Datum.Text text
          && (isUntyped(value) || (from.isString() && from.kind() == to.kind()))) {
        return Literals.parse(dialect, text.value(), to);
      } else if (literal.value() instanceof Datum.Exact exact && from.isExactNumber()) {
        if (to.kind() == Kind.FLOAT || to.kind() == Kind.DECIMAL) {
          return to.kind() == Kind.FLOAT
              ? Literals.real(exact.value(), to)
              : Literals.decimal(exact.value(), to);
        }
      }
    }
    boolean same =
        from.kind() == to.kind()
            && from.collation().equals(to.collation())
            && (from.kind() == Kind.INTEGER
                || from.kind() == Kind.TEXT
                || code(from).equals(code(to)));
    boolean whole = to.kind() == Kind.DECIMAL && from.kind() == Kind.INTEGER;
    return same ? value : new Cast(value, whole ? to.sized(FREE, 0) : to, true);
  }

  /** A value in a place that asks for no type. */
  Scalar settle(Scalar value) {
    return isUntyped(value) ? coerce(value, TypeNames.text(dialect)) : value;
  }

  /** The same, except that NULL and parameters still wait for a type. */
  Scalar settleString(Scalar value) {
    return value instanceof Literal && !isNull(value) ? settle(value) : value;
  }

  Scalar condition(Scalar value) {
    Kind kind = value.type().kind();
    if (kind == Kind.BOOLEAN || kind == Kind.UNKNOWN) {
      return coerce(value, SqlType.BOOLEAN);
    } else if (!dialect.meansPostgres() && value.type().isExactNumber()) {
      return new Scalar.Comparison(Scalar.Comparator.NOT_EQUAL, value, Literal.of(0));
    }
    throw mismatch("a condition", List.of(value));
  }

  /** A cast that is written. */
  Scalar cast(Scalar value, SqlType written) {
    SqlType from = value.type();
    SqlType to =
        from.isString() && written.isString() && dialect != SqlDialect.MYSQL
            ? written.collated(from.collation())
            : written;
    boolean free = to.equals(unsized(to));
    if (isNull(value)) {
      return new Literal(Datum.Null.VALUE, to);
    } else if (TypeNames.isNumericText(dialect, to)) {
      throw TypingFailure.unsupported("a cast to " + to + ", which gives a number,");
    } else if (isUntyped(value) && (dialect != SqlDialect.SQLITE || to.isString())) {
      Scalar typed = coerce(value, to);
      return free || (dialect == SqlDialect.MYSQL && to.kind() == Kind.TIMESTAMP && isWhole(typed))
          ? typed
          : new Cast(typed, to, false);
    } else if (value instanceof Literal literal
        && literal.value() instanceof Datum.Text text
        && family(code(to)).equals("moment")
        && text.value().matches("(?is).*(now|today|tomorrow|yesterday).*")) {
      throw TypingFailure.unsupported("the " + to + " '" + text.value() + "'");
    } else if (!isCastable(from, to)) {
      throw dialect.meansPostgres()
          ? TypingFailure.invalid("there is no cast from " + from + " to " + to)
          : TypingFailure.unsupported("a cast from " + from + " to " + to);
    } else if (from.equals(to) || (free && unsized(from).equals(to))) {
      return value;
    } else if (free
        && value instanceof Literal
        && from.kind() == Kind.TEXT
        && to.kind() == Kind.TEXT) {
      return coerce(value, to);
    }
    boolean whole = free && to.kind() == Kind.DECIMAL && from.kind() == Kind.INTEGER;
    return new Cast(value, whole ? to.sized(FREE, 0) : to, false);
  }

  private static boolean isWhole(Scalar moment) {
    return moment instanceof Literal literal
        && literal.value() instanceof Datum.Exact time
        && time.value().longValue() % 1_000_000 == 0;
  }

  /** Whether a cast exists, and keeps NULL apart from values. */
  private boolean isCastable(SqlType from, SqlType to) {
    String source = code(from);
    String target = code(to);
    boolean near =
        family(source).equals(family(target))
            && (!source.equals("time") || target.equals("time"))
            && !(source.equals("date") && target.equals("time"));
    boolean truth = List.of(source, target).containsAll(List.of("bool", "int4"));
    return switch (dialect) {
      case PORTABLE, POSTGRES ->
          near
              || truth
              || from.isString()
              || to.isString()
              || isOpaque(from)
              || isOpaque(to)
              || List.of(source, target).containsAll(List.of("time", "interval"));
      case DUCKDB -> true;
      case SQLITE ->
          to.isString() || to.kind() == Kind.INTEGER || to.equals(named(dialect, "float8"));
      case MYSQL ->
          !(from.name().equals("bigint unsigned") && to.name().equals("bigint"))
              && (to.isString() || near || family(target).equals("number"));
    };
  }

  /** Whether Beth does not know all that can be done with a type. */
  static boolean isOpaque(SqlType type) {
    return type.kind() == Kind.OTHER
        || type.kind() == Kind.INCOMPARABLE
        || type.kind() == Kind.UNKNOWN
        || type.kind() == Kind.ENUM;
  }

  Scalar collate(Scalar value, Collation collation) {
    Scalar text = settle(value);
    if (!text.type().isString()) {
      throw text.type().kind() == Kind.UNKNOWN
          ? TypingFailure.unsupported("COLLATE on a value of unknown type")
          : mismatch("COLLATE", List.of(text));
    } else if (text.type().collation().equals(collation)) {
      return text;
    } else if (collation.name().isEmpty() || dialect == SqlDialect.SQLITE) {
      // It would prevail over another collation, but could not be told from none.
      throw TypingFailure.unsupported("this COLLATE");
    }
    return new Cast(text, text.type().collated(collation), false);
  }

  /** The collation of an operation on these values: any other prevails over the default. */
  Collation collation(List<Scalar> values) {
    Collation standard = TypeNames.text(dialect).collation();
    Collation found = standard;
    boolean plain = false;
    for (Scalar value : values) {
      Collation own = value.type().isString() ? value.type().collation() : standard;
      plain |= value.type().isString() && own.equals(standard) && !(value instanceof Literal);
      if (!own.equals(standard) && !found.equals(standard) && !own.equals(found)) {
        throw TypingFailure.unsupported("a mixture of collations");
      }
      found = own.equals(standard) ? found : own;
    }
    if (plain
        && !found.equals(standard)
        && (dialect == SqlDialect.SQLITE || dialect == SqlDialect.MYSQL)) {
      throw TypingFailure.unsupported("a mixture of collations");
    }
    return found;
  }

  /** In SQLite only a column has a collation, which a value computed from it loses. */
  void requireKeptCollation(SqlType type) {
    if (dialect == SqlDialect.SQLITE && type.isString() && !type.collation().name().isEmpty()) {
      throw TypingFailure.unsupported("a choice among strings that have a collation");
    }
  }

  /** The type that PostgreSQL chooses for the branches of a CASE or a UNION. */
  SqlType common(String what, List<Scalar> values) {
    SqlType chosen = null;
    for (Scalar value : values) {
      SqlType next = unsized(value.type());
      if (isUntyped(value)) {
        continue;
      } else if (next.kind() == Kind.UNKNOWN) {
        return next;
      }
      String from = code(chosen == null ? next : chosen);
      String to = code(next);
      if (chosen == null
          || (converts(from, to) && !converts(to, from))
          || (from.equals(to) && next.size() > chosen.size())) {
        chosen = next;
      } else if (!converts(to, from)) {
        throw hasUnknownCasts(chosen) || hasUnknownCasts(next)
            ? TypingFailure.unsupported(what + " with " + chosen + " and " + next)
            : mismatch(what, values);
      }
    }
    if (chosen == null || chosen.isString()) {
      return (chosen == null ? TypeNames.text(dialect) : chosen).collated(collation(values));
    } else if (chosen.kind() != Kind.FLOAT
        || dialect.meansPostgres()
        || dialect == SqlDialect.DUCKDB) {
      return chosen;
    }
    SqlType first = chosen;
    boolean alike = values.stream().allMatch(value -> isNull(value) || value.type().equals(first));
    return alike
        ? chosen
        : dialect == SqlDialect.SQLITE ? TypeNames.INTEGER_OR_REAL : named(dialect, "float8");
  }

  private static boolean hasUnknownCasts(SqlType type) {
    return isOpaque(type) && type.kind() != Kind.ENUM && !type.name().matches("uuid|jsonb?|bytea");
  }

  /** Values converted to their common type. */
  List<Scalar> unify(String what, List<Scalar> values) {
    return convert(values, all -> Collections.nCopies(all.size(), common(what, all)));
  }

  /** The type of a choice among unified values, with the size and scale that they all have. */
  SqlType merged(List<Scalar> unified) {
    SqlType common = common("a choice", unified);
    requireKeptCollation(common);
    List<SqlType> types =
        unified.stream().filter(v -> !isNull(v)).map(Scalar::type).distinct().toList();
    if (types.size() == 1 && unsized(types.get(0)).equals(common)) {
      return types.get(0);
    }
    List<Integer> scales = types.stream().map(SqlType::scale).distinct().toList();
    return common.kind() == Kind.DECIMAL && scales.size() == 1
        ? common.sized(FREE, scales.get(0))
        : common;
  }

  /**
   * Converts arguments to the types that their places have. A written cast that the place would
   * have made anyway becomes an implied one, so that a view from a dump reads as its source did.
   *
   * @param places gives a type for each argument, or none if they do not fit
   */
  List<Scalar> convert(List<Scalar> arguments, Function<List<Scalar>, List<SqlType>> places) {
    List<SqlType> types = places.apply(arguments);
    List<Scalar> result = new ArrayList<>(arguments);
    for (int i = Math.min(types.size(), MOST_SIMPLIFIED) - 1; i >= 0; i--) {
      Scalar written = result.get(i);
      if (written instanceof Cast cast
          && isWidening(cast)
          && code(cast.type()).equals(code(types.get(i)))) {
        result.set(i, cast.operand());
        if (!fits(result, places, types)) {
          result.set(i, written);
        }
      }
    }
    for (int i = 0; i < types.size(); i++) {
      result.set(i, coerce(result.get(i), types.get(i)));
    }
    return result;
  }

  /**
   * Arguments without the casts that their parameters would make anyway, so that a call from a dump
   * reads as its source did. Parameters that are not known change nothing.
   */
  List<Scalar> passed(List<Scalar> arguments, List<SqlType> parameters) {
    List<Scalar> result = new ArrayList<>(arguments);
    for (int i = 0; i < Math.min(arguments.size(), parameters.size()); i++) {
      Scalar argument = arguments.get(i);
      SqlType wanted = unsized(parameters.get(i));
      boolean fits = code(argument.type()).equals(code(wanted));
      if (isUntyped(argument) && !wanted.isString() && wanted.kind() != Kind.UNKNOWN) {
        result.set(i, coerce(argument, wanted));
      } else if (fits && argument instanceof Cast cast && isWidening(cast)) {
        result.set(i, cast.operand());
      } else if (fits && argument instanceof Literal literal && wanted.isString()) {
        result.set(i, new Literal(literal.value(), SqlType.UNKNOWN));
      }
    }
    return result;
  }

  private static boolean fits(
      List<Scalar> arguments, Function<List<Scalar>, List<SqlType>> places, List<SqlType> types) {
    try {
      return places.apply(arguments).equals(types);
    } catch (TypingFailure e) {
      return false;
    }
  }

  /** Whether a written cast is one that the engine also makes unasked. */
  boolean isWidening(Cast cast) {
    SqlType from = cast.operand().type();
    SqlType to = cast.type();
    return !cast.implicit()
        && (to.size() == FREE || to.kind() == Kind.INTEGER || to.kind() == Kind.FLOAT)
        && from.collation().equals(to.collation())
        && converts(code(from), code(to))
        && (to.kind() != Kind.INTEGER
            || (from.size() < to.size() && !to.name().contains("unsigned")));
  }
}
