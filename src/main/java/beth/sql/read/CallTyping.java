package beth.sql.read;

import static beth.sql.SqlType.FREE;

import beth.sql.AggregateCall;
import beth.sql.Column;
import beth.sql.Datum;
import beth.sql.Identifier;
import beth.sql.Routine;
import beth.sql.Routine.Notation;
import beth.sql.Routine.Nulls;
import beth.sql.Routine.Volatility;
import beth.sql.Scalar;
import beth.sql.Scalar.Literal;
import beth.sql.SortKey;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.SqlType.Kind;
import beth.sql.read.Overloads.Resolved;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Calls of built-in functions, operators and aggregates, with their result types. */
record CallTyping(Conversions conversions) {
  private static final Set<String> WORD_OPERATORS =
      Set.of("like", "ilike", "similar to", "glob", "regexp");
  private static final Set<String> FIELDS =
      Set.of("year", "quarter", "month", "day", "hour", "minute");

  /** The functions that ignore case for citext, and so are not those of text. */
  private static final String CITEXT =
      "i?like|similar to|!?~\\*?|regexp_.*|strpos|replace|split_part|translate|min|max";

  private SqlDialect dialect() {
    return conversions.dialect();
  }

  /** The one name of a built-in that has several. */
  String canonical(String name) {
    boolean postgres = dialect().meansPostgres();
    boolean mysql = dialect() == SqlDialect.MYSQL;
    return switch (name) {
      case "now", "transaction_timestamp" ->
          dialect() == SqlDialect.SQLITE ? name : "current_timestamp";
      case "localtime", "localtimestamp" -> mysql ? "current_timestamp" : name;
      case "curdate" -> mysql ? "current_date" : name;
      case "lcase" -> mysql ? "lower" : name;
      case "ucase" -> mysql ? "upper" : name;
      case "btrim" -> postgres ? "trim" : name;
      case "every" -> "bool_and";
      case "stddev" -> dialect() == SqlDialect.SQLITE ? name : mysql ? "stddev_pop" : "stddev_samp";
      case "variance" -> dialect() == SqlDialect.SQLITE ? name : mysql ? "var_pop" : "var_samp";
      case "mod" -> dialect() == SqlDialect.SQLITE ? name : "%";
      case "ifnull" -> postgres ? name : "coalesce";
      default -> name;
    };
  }

  private Notation notation(String name, int operands) {
    if (WORD_OPERATORS.contains(name) || (name.equals("div") && dialect() == SqlDialect.MYSQL)) {
      return Notation.INFIX;
    }
    boolean symbol = "+-*/<>=~!@#%^&|?".indexOf(name.charAt(0)) >= 0;
    return !symbol ? Notation.FUNCTION : operands == 1 ? Notation.PREFIX : Notation.INFIX;
  }

  /** A scalar call. One that the table does not cover is not built in, and has an unknown type. */
  Scalar call(String written, List<Scalar> given) {
    String name = canonical(written);
    Notation notation = notation(name, given.size());
    Optional<Scalar> shorthand = shorthand(name, given);
    if (shorthand.isPresent()) {
      return shorthand.get();
    }
    List<Scalar> arguments = prepared(name, given);
    Optional<Resolved> found =
        resolve(name, arguments, notation != Notation.FUNCTION)
            .filter(r -> !r.category().startsWith("aggregate") && isKnown(name, given, r));
    if (found.isEmpty()) {
      return opaque(name, notation, arguments);
    }
    Resolved resolved = found.get();
    String category = resolved.category();
    Nulls nulls =
        switch (category) {
          case "exact" -> lacksField(name, resolved) ? Nulls.STRICT : Nulls.EXACTLY_FROM_ARGUMENTS;
          case "strict" -> Nulls.STRICT;
          case "never", "bare" -> Nulls.NEVER;
          case "lax", "stable" -> Nulls.UNKNOWN;
          default -> throw TypingFailure.invalid(name + " needs OVER");
        };
    if (name.equals("greatest") || name.equals("least")) {
      ComparisonTyping.requireEquality(resolved.type(), name);
    }
    boolean stable = category.equals("stable") || category.equals("bare") || readsClock(arguments);
    Routine routine =
        new Routine(
            name,
            category.equals("bare") ? Notation.BARE : notation,
            nulls,
            stable ? Volatility.STABLE : Volatility.IMMUTABLE,
            true);
    Scalar call = new Scalar.Call(routine, resolved.arguments(), refined(name, given, resolved));
    return givesDate(name, given, resolved) ? new Scalar.Cast(call, SqlType.DATE, true) : call;
  }

  /** A call that is another way to write something else. */
  private Optional<Scalar> shorthand(String name, List<Scalar> given) {
    boolean postgres = dialect().meansPostgres();
    boolean typed = dialect() != SqlDialect.SQLITE;
    if (name.equals("nullif") && given.size() == 2) {
      return Optional.of(nullIf(given.get(0), given.get(1)));
    } else if (name.equals("+")
        && given.size() == 1
        && typed
        && given.get(0).type().isExactNumber()) {
      return Optional.of(given.get(0));
    } else if (name.equals("date")
        && given.size() == 1
        && typed
        && !given.get(0).type().isString()) {
      return Optional.of(conversions.cast(given.get(0), SqlType.DATE));
    } else if (postgres
        && given.size() == 1
        && name.matches("text|bool|int[248]|float[48]|numeric|timestamptz")) {
      return Optional.of(conversions.cast(given.get(0), Conversions.named(dialect(), name)));
    } else if (name.matches("current_timestamp|localtime(stamp)?")
        && given.size() == 1
        && given.get(0) instanceof Literal literal
        && literal.value() instanceof Datum.Exact digits) {
      if (!postgres) {
        throw TypingFailure.unsupported(name + " with a precision");
      }
      Scalar now = call(name, List.of());
      return Optional.of(conversions.cast(now, now.type().sized(digits.value().intValue(), FREE)));
    } else if (FIELDS.contains(name) && given.size() == 1 && !postgres && typed) {
      return Optional.of(call("extract", List.of(Literals.string(name), given.get(0))));
    } else if (name.equals(typed ? "if" : "iif") && given.size() == 3 && !postgres) {
      return Optional.of(
          choice(List.of(new Scalar.When(given.get(0), given.get(1))), given.get(2)));
    } else if (name.matches("date_add|date_sub")
        && given.size() == 2
        && dialect() == SqlDialect.MYSQL) {
      return Optional.of(call(name.equals("date_add") ? "+" : "-", given));
    }
    return Optional.empty();
  }

  private List<Scalar> prepared(String name, List<Scalar> given) {
    List<Scalar> arguments = new ArrayList<>(given);
    if (name.matches("date_trunc|extract|date_part") && !given.isEmpty()) {
      if (!(given.get(0) instanceof Literal literal
          && literal.value() instanceof Datum.Text unit)) {
        throw TypingFailure.unsupported("a unit of time that is not a literal");
      }
      arguments.set(0, Literals.string(Literals.unit(unit.value())));
    } else if (dialect() == SqlDialect.DUCKDB
        && name.matches("[-+*/%]")
        && given.stream().anyMatch(a -> a.type().kind() == Kind.DECIMAL)) {
      // DuckDB would compute in floating point.
      arguments.replaceAll(conversions::settleString);
    } else if (name.equals("||")
        && given.size() == 2
        && given.stream()
            .noneMatch(a -> Conversions.isOpaque(a.type()) && !Conversions.isUntyped(a))
        && (!dialect().meansPostgres()
            || given.stream().anyMatch(a -> a.type().isString() || Conversions.isUntyped(a)))) {
      arguments.replaceAll(
          a -> isPrinted(a.type()) ? conversions.coerce(a, TypeNames.text(dialect())) : a);
    }
    return arguments;
  }

  /** Whether concatenation turns a value into the text that a cast would. */
  private boolean isPrinted(SqlType type) {
    return !type.isString()
        && type.kind() != Kind.UNKNOWN
        && (dialect() != SqlDialect.SQLITE || type.kind() == Kind.INTEGER);
  }

  private Optional<Resolved> resolve(String name, List<Scalar> arguments, boolean operator) {
    if (arguments.stream().anyMatch(a -> a.type().name().equals("citext"))
        && name.matches(CITEXT)) {
      return Optional.empty();
    }
    return new Overloads(conversions, Builtins.signatures(dialect(), name), operator)
        .resolve(arguments);
  }

  /** Whether the meaning is the usual one for the types that the table gave. */
  private boolean isKnown(String name, List<Scalar> given, Resolved resolved) {
    if (dialect() == SqlDialect.SQLITE
        && name.equals("/")
        && resolved.type().kind() == Kind.FLOAT) {
      return hasReal(given);
    } else if (name.matches("extract|date_part") && !dialect().meansPostgres()) {
      return FIELDS.contains(unit(resolved))
          || (dialect() == SqlDialect.DUCKDB && unit(resolved).matches("dow|isodow|doy|week"));
    }
    return true;
  }

  /** An infinite date has only the fields that grow with time. The others are NULL. */
  private static boolean lacksField(String name, Resolved resolved) {
    return name.matches("extract|date_part")
        && !unit(resolved).matches("year|isoyear|decade|century|millennium|epoch|julian");
  }

  /** The type of arithmetic on integers, which decides where it overflows. */
  private SqlType width(String name, List<Scalar> arguments, SqlType usual) {
    List<SqlType> types =
        arguments.stream().map(Scalar::type).filter(t -> t.kind() == Kind.INTEGER).toList();
    boolean arithmetic = name.matches("[-+*%]|//|div|abs|round|floor|ceil(ing)?");
    if (arithmetic
        && dialect() == SqlDialect.MYSQL
        && !(name.equals("-") && arguments.size() == 1)
        && types.stream().anyMatch(t -> t.name().contains("unsigned"))) {
      return SqlType.of(Kind.INTEGER, "bigint unsigned").sized(64, FREE);
    } else if (arithmetic && dialect() == SqlDialect.DUCKDB) {
      // A literal takes the type of the other operand, if it fits.
      return arguments.stream()
          .filter(a -> !(a instanceof Literal))
          .map(Scalar::type)
          .filter(t -> t.kind() == Kind.INTEGER)
          .max(Comparator.comparingInt(SqlType::size))
          .filter(
              t ->
                  arguments.stream()
                      .allMatch(
                          a ->
                              !(a instanceof Literal l && l.value() instanceof Datum.Exact e)
                                  || e.value().toBigInteger().bitLength() < t.size()))
          .orElse(usual);
    }
    return types.stream()
        .filter(t -> t.size() > 64 && !name.startsWith("count"))
        .findFirst()
        .orElse(usual);
  }

  private boolean hasReal(List<Scalar> given) {
    return given.stream().anyMatch(a -> a.type().equals(Conversions.named(dialect(), "float8")));
  }

  private static String unit(Resolved resolved) {
    return resolved.arguments().get(0) instanceof Literal literal
            && literal.value() instanceof Datum.Text unit
        ? unit.value()
        : "";
  }

  /** Whether a timestamp that falls on midnight is returned as a date. */
  private boolean givesDate(String name, List<Scalar> given, Resolved resolved) {
    if (resolved.type().kind() != Kind.TIMESTAMP) {
      return false;
    } else if (dialect() == SqlDialect.DUCKDB) {
      return name.equals("date_trunc") && !unit(resolved).matches("hour|minute|.*second|epoch");
    }
    return dialect() == SqlDialect.MYSQL
        && given.size() == 2
        && given.get(0).type().kind() == Kind.DATE
        && given.get(1) instanceof Literal literal
        && literal.value() instanceof Datum.Interval interval
        && interval.microseconds() == 0;
  }

  /** The result's type, with what the table cannot say: chiefly the scale of a decimal. */
  private SqlType refined(String name, List<Scalar> given, Resolved resolved) {
    SqlType type = resolved.type();
    List<Scalar> arguments = resolved.arguments();
    if (dialect() == SqlDialect.SQLITE
        && type.kind() == Kind.FLOAT
        && name.matches("[-+*]|abs|sum")) {
      return hasReal(given) ? type : TypeNames.INTEGER_OR_REAL;
    } else if (dialect() == SqlDialect.SQLITE && type.isString()) {
      return TypeNames.text(dialect());
    } else if (type.kind() == Kind.INTEGER) {
      return width(name, arguments, type);
    } else if (type.kind() != Kind.DECIMAL || type.scale() != FREE || arguments.isEmpty()) {
      return type;
    }
    int first = Conversions.scale(arguments.get(0).type());
    int last = Conversions.scale(arguments.get(arguments.size() - 1).type());
    boolean known = first != FREE && last != FREE;
    int scale =
        switch (name) {
          case "+", "-", "%", "abs", "@", "sum", "min", "max" ->
              known ? Math.max(first, last) : FREE;
          case "*" -> known && first + last <= 30 ? first + last : FREE;
          case "ceil", "ceiling", "floor", "sign", "div" -> 0;
          case "round", "trunc" -> arguments.size() == 1 ? 0 : places(arguments.get(1));
          case "extract" -> unit(resolved).matches(".*second|epoch|julian") ? FREE : 0;
          default -> FREE;
        };
    return type.sized(FREE, scale);
  }

  private int places(Scalar digits) {
    return dialect().meansPostgres()
            && digits instanceof Literal literal
            && literal.value() instanceof Datum.Exact exact
            && exact.value().intValue() <= 1000
        ? Math.max(0, exact.value().intValue())
        : FREE;
  }

  private Scalar opaque(String name, Notation notation, List<Scalar> arguments) {
    boolean listed = !Builtins.signatures(dialect(), name).isEmpty() || name.equals("nullif");
    boolean plain =
        arguments.stream()
            .noneMatch(a -> Conversions.isOpaque(a.type()) && !Conversions.isUntyped(a));
    // A portable file may be meant for an engine that has more overloads.
    if (listed
        && plain
        && (dialect() == SqlDialect.POSTGRES
            || (dialect() == SqlDialect.PORTABLE && notation != Notation.FUNCTION))) {
      throw arguments.isEmpty()
          ? TypingFailure.invalid(name + " needs arguments")
          : conversions.mismatch(name, arguments);
    }
    String category = Builtins.category(dialect(), name);
    if (arguments.isEmpty()
        && category.isEmpty()
        && !name.matches("date|time|datetime|julianday|unixepoch")) {
      // Few functions without arguments are constants.
      throw TypingFailure.unsupported("the unknown function " + name + ", which may be volatile,");
    }
    boolean stable =
        category.equals("stable")
            || category.equals("bare")
            || readsClock(arguments)
            || name.equals("age")
            || (name.matches("date|time|datetime|julianday|unixepoch|strftime")
                && arguments.size() < (name.equals("strftime") ? 2 : 1));
    Routine routine =
        new Routine(
            name,
            notation,
            Nulls.UNKNOWN,
            stable ? Volatility.STABLE : Volatility.IMMUTABLE,
            false);
    return new Scalar.Call(
        routine, arguments, WORD_OPERATORS.contains(name) ? SqlType.BOOLEAN : SqlType.UNKNOWN);
  }

  /** SQLite's functions of dates take the word for the present moment. */
  private static boolean readsClock(List<Scalar> arguments) {
    return arguments.stream()
        .anyMatch(
            a ->
                Conversions.isUntyped(a)
                    && a instanceof Literal literal
                    && literal.value() instanceof Datum.Text text
                    && text.value().equalsIgnoreCase("now"));
  }

  private Scalar nullIf(Scalar first, Scalar other) {
    Scalar value =
        !dialect().meansPostgres()
            ? conversions.settleString(first)
            : Conversions.isUntyped(first) && other.type().isExactNumber()
                ? conversions.coerce(first, other.type())
                : first;
    Scalar.Comparison test =
        new ComparisonTyping(conversions).compare(Scalar.Comparator.EQUAL, value, other);
    // The result is the first side as the comparison takes it, and PostgreSQL compares two kinds of
    // moment directly.
    boolean mixed =
        test.left().type().kind() == Kind.INTEGER && other.type().kind() == Kind.DECIMAL;
    boolean direct =
        value.type().isExactNumber()
            ? test.left().type().isExactNumber()
            : Conversions.family(Conversions.code(value.type())).equals("moment");
    Scalar result =
        mixed && dialect().meansPostgres()
            ? conversions.coerce(test.left(), other.type())
            : direct || (!dialect().meansPostgres() && !Conversions.isUntyped(value))
                ? value
                : test.left();
    conversions.requireKeptCollation(result.type());
    if (result.type().kind() != test.left().type().kind() && !mixed) {
      return choice(List.of(new Scalar.When(test, Literals.NULL)), result);
    }
    Scalar second =
        result.type().kind() == Kind.DECIMAL
            ? conversions.coerce(test.right(), result.type())
            : test.right();
    Routine routine = Routine.of("nullif", Notation.FUNCTION, Nulls.UNKNOWN);
    boolean varchar = Conversions.code(result.type()).equals("varchar");
    return new Scalar.Call(
        routine,
        List.of(result, second),
        varchar ? SqlType.TEXT.collated(result.type().collation()) : result.type());
  }

  /**
   * {@code array[a, b]}, {@code a[i]} or {@code x = any (a)}, of which nothing is known but that
   * they are functions.
   *
   * @param name {@code array}, {@code []}, or an operator and then {@code any} or {@code all}
   */
  Scalar onArrays(String name, List<Scalar> given) {
    boolean constructs = name.equals("array");
    if (!(dialect().meansPostgres() || dialect() == SqlDialect.DUCKDB) || given.isEmpty()) {
      throw TypingFailure.unsupported("this array");
    }
    List<Scalar> operands = constructs ? conversions.unify("ARRAY", given) : new ArrayList<>(given);
    SqlType type = name.equals("[]") ? SqlType.UNKNOWN : SqlType.BOOLEAN;
    if (constructs) {
      SqlType element = conversions.common("ARRAY", operands);
      type = element.kind() == Kind.UNKNOWN ? element : TypeNames.array(element);
    } else if (given.get(1).type().name().equals("text[]")) {
      operands.set(0, conversions.passed(given.subList(0, 1), List.of(SqlType.TEXT)).get(0));
    }
    Routine routine =
        new Routine(
            name,
            constructs ? Notation.FUNCTION : Notation.INFIX,
            constructs ? Nulls.NEVER : Nulls.UNKNOWN,
            Volatility.IMMUTABLE,
            false);
    return new Scalar.Call(routine, operands, type);
  }

  /** A searched CASE. Its ELSE has the first say in the type. */
  Scalar choice(List<Scalar.When> branches, Scalar otherwise) {
    List<Scalar> results = new ArrayList<>(List.of(otherwise));
    branches.forEach(branch -> results.add(branch.result()));
    List<Scalar> unified = conversions.unify("CASE", results);
    List<Scalar.When> typed = new ArrayList<>();
    for (int i = 0; i < branches.size(); i++) {
      typed.add(
          new Scalar.When(conversions.condition(branches.get(i).condition()), unified.get(i + 1)));
    }
    return new Scalar.Case(typed, unified.get(0), conversions.merged(unified));
  }

  /**
   * A call of an aggregate or a window function.
   *
   * @param within whether the order is that of WITHIN GROUP, whose keys are arguments too
   */
  AggregateCall aggregate(
      String written,
      boolean distinct,
      List<Scalar> given,
      Scalar filter,
      List<SortKey> order,
      boolean within) {
    String name = canonical(written);
    boolean rows =
        name.equals("count")
            && !distinct
            && given.size() == 1
            && given.get(0) instanceof Literal literal
            && !literal.value().isNull();
    List<Scalar> arguments = new ArrayList<>(rows ? List.of() : given);
    if (conversions.dialect() == SqlDialect.PORTABLE && name.matches("sum|avg")) {
      arguments.replaceAll(
          value -> value.equals(Literals.NULL) ? conversions.cast(value, SqlType.INTEGER) : value);
    }
    int direct = arguments.size();
    if (within) {
      order.forEach(key -> arguments.add(key.value()));
    }
    Resolved resolved =
        resolve(name, arguments, false).orElseGet(() -> opaqueAggregate(name, arguments));
    if (distinct) {
      resolved
          .arguments()
          .forEach(argument -> ComparisonTyping.requireEquality(argument.type(), "DISTINCT"));
    }
    List<SortKey> keys = new ArrayList<>(order);
    for (int i = 0; within && i < keys.size(); i++) {
      Scalar converted = resolved.arguments().get(direct + i);
      keys.set(i, keys.get(i).map(unused -> converted));
    }
    SqlType type = refined(name, given, resolved);
    boolean extremum = name.equals("min") || name.equals("max");
    if (extremum && resolved.arguments().get(0).type().kind() == Kind.CHAR) {
      type = resolved.arguments().get(0).type();
    }
    Column column = new Column(Identifier.of(name), type, !resolved.category().endsWith("!"));
    return new AggregateCall(
        column,
        name,
        distinct,
        resolved.arguments().subList(0, direct),
        conversions.condition(filter),
        keys,
        within);
  }

  private Resolved opaqueAggregate(String name, List<Scalar> arguments) {
    boolean opaque =
        arguments.size() == 1
            && Conversions.isOpaque(arguments.get(0).type())
            && !Conversions.isUntyped(arguments.get(0));
    if (opaque && (name.equals("min") || name.equals("max"))) {
      SqlType type = arguments.get(0).type();
      if (type.kind() == Kind.INCOMPARABLE || type.name().matches("uuid|jsonb|bytea")) {
        throw conversions.mismatch(name, arguments);
      }
      return new Resolved("aggregate", arguments, type);
    } else if (opaque && name.startsWith("bool_")) {
      return new Resolved(
          "aggregate", List.of(conversions.condition(arguments.get(0))), SqlType.BOOLEAN);
    } else if (!opaque && name.matches("count|sum|avg|min|max|bool_and|bool_or|grouping")) {
      // Proofs know these names, so they must have the usual meaning.
      throw arguments.size() == 1
          ? conversions.mismatch(name, arguments)
          : TypingFailure.unsupported(name + " of " + arguments.size() + " arguments");
    }
    return new Resolved("aggregate", arguments, SqlType.UNKNOWN);
  }
}
