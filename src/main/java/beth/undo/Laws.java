package beth.undo;

import beth.sql.Datum;
import beth.sql.Plan;
import beth.sql.Routine;
import beth.sql.Scalar;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.eval.SqlEvaluator;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What PostgreSQL's conversions do, where the certifier takes them for unknown functions. Each law
 * keeps the value of an expression that does not fail. Proofs trust them.
 */
final class Laws {
  private static final int UNBOUNDED = 10_000;

  /** PostgreSQL rounds no quotient of so many digits before the point, and so many after it. */
  private static final int QUOTIENT_DIGITS = 16;

  private static final int QUOTIENT_SCALE = 4;

  private boolean zoned;

  /** Whether a law has been used that holds only if the session's time zone is UTC. */
  boolean needUtc() {
    return zoned;
  }

  Plan plan(Plan plan) {
    return plan.map(this::plan, this::scalar);
  }

  Scalar scalar(Scalar scalar) {
    if (scalar instanceof Scalar.Cast back
        && back.type().kind() == SqlType.Kind.ENUM
        && back.operand() instanceof Scalar.Cast word
        && word.type().equals(SqlType.TEXT)
        && word.operand().type().equals(back.type())) {
      return scalar(word.operand());
    }
    Scalar node = scalar.map(this::scalar, this::plan);
    return reduced(node).orElseGet(() -> node instanceof Scalar.Cast cast ? byCases(cast) : node);
  }

  /** A law for a node, or for some branch of a CASE directly under it. */
  private Optional<Scalar> reduced(Scalar node) {
    if (node instanceof Scalar.Cast || node instanceof Scalar.Call) {
      Optional<Scalar> direct = node instanceof Scalar.Cast c ? cast(c) : call((Scalar.Call) node);
      List<Scalar> open =
          node.operands().stream().filter(operand -> !(operand instanceof Scalar.Literal)).toList();
      if (direct.isPresent() || open.size() != 1 || !(open.get(0) instanceof Scalar.Case choice)) {
        return direct;
      }
      UnaryOperator<Scalar> around = leaf -> node.map(o -> o.equals(choice) ? leaf : o, p -> p);
      List<Scalar> leaves = new ArrayList<>(List.of(choice.otherwise()));
      choice.branches().forEach(when -> leaves.add(when.result()));
      if (leaves.stream().allMatch(Scalar.Literal.class::isInstance)
          || leaves.stream().anyMatch(leaf -> reduced(around.apply(leaf)).isPresent())) {
        UnaryOperator<Scalar> pushed =
            leaf -> reduced(around.apply(leaf)).orElse(around.apply(leaf));
        return Optional.of(
            new Scalar.Case(
                choice.branches().stream()
                    .map(when -> new Scalar.When(when.condition(), pushed.apply(when.result())))
                    .toList(),
                pushed.apply(choice.otherwise()),
                Assignments.unsized(node.type())));
      }
    }
    return Optional.empty();
  }

  private Optional<Scalar> cast(Scalar.Cast cast) {
    Scalar value = cast.operand();
    SqlType from = value.type();
    SqlType to = cast.type();
    if (from.kind() == SqlType.Kind.TEXT
        && Assignments.stored(value, to).equals(value)
        && !Assignments.mayBeCut(value, to)) {
      return Optional.of(value);
    } else if (from.isExactNumber() && to.isExactNumber()) {
      boolean small = to.size() != SqlType.FREE && to.size() - to.scale() <= QUOTIENT_DIGITS;
      Scalar exact =
          small && to.kind() == SqlType.Kind.DECIMAL ? product(value).orElse(value) : value;
      return Optional.of(exact).filter(unused -> scale(exact) <= scale(to));
    } else if (value instanceof Scalar.Cast inner) {
      SqlType first = inner.operand().type();
      boolean back =
          first.equals(to)
              || (first.kind() != SqlType.Kind.CHAR
                  && first.kind() == to.kind()
                  && Vocabulary.isAlike(first, to));
      if (back && isLossless(first, from)) {
        return Optional.of(
            first.equals(to)
                ? inner.operand()
                : scalar(new Scalar.Cast(inner.operand(), to, false)));
      }
    }
    return Optional.empty();
  }

  /** Whether a cast back undoes a cast. */
  private boolean isLossless(SqlType from, SqlType to) {
    boolean text = to.kind() == SqlType.Kind.TEXT && to.size() == SqlType.FREE;
    boolean fine =
        to.size() == SqlType.FREE || to.size() >= (from.size() == SqlType.FREE ? 6 : from.size());
    if (to.kind() == SqlType.Kind.TIMESTAMPTZ
        && (from.kind() == SqlType.Kind.DATE || (from.kind() == SqlType.Kind.TIMESTAMP && fine))) {
      zoned = true;
      return true;
    }
    return switch (from.kind()) {
      case INTEGER -> text || (to.equals(SqlType.DOUBLE) && from.size() <= 32);
      case DECIMAL -> text;
      case FLOAT -> to.equals(SqlType.DOUBLE);
      case DATE -> text || to.kind() == SqlType.Kind.TIMESTAMP;
      case TIME, TIMESTAMP -> text || (to.kind() == from.kind() && fine);
      case TIMESTAMPTZ -> to.kind() == from.kind() && fine;
      case TEXT -> to.name().equals("json");
      case OTHER, INCOMPARABLE ->
          from.name().matches("uuid|jsonb?")
              && (text || (from.name().equals("jsonb") && to.name().equals("json")));
      case CHAR -> from.size() != SqlType.FREE && to.isString() && fine;
      case BOOLEAN, INTERVAL, ENUM, UNKNOWN -> false;
    };
  }

  /** A cast that cuts only long strings, or one from or to a type of few values. */
  private static Scalar byCases(Scalar.Cast cast) {
    Scalar value = cast.operand();
    SqlType from = value.type();
    SqlType to = cast.type();
    boolean text = to.kind() == SqlType.Kind.TEXT && to.size() == SqlType.FREE;
    if (from.kind() == SqlType.Kind.TEXT && Assignments.stored(value, to).equals(value)) {
      // A check may use any of the three names.
      String cut = "length(x) > %d and char_length(x) > %<d and character_length(x) > %<d";
      return Plans.choice(
          Assignments.of(cut.formatted(to.size()), new SchemaState(), value), cast, value);
    } else if (from.kind() == SqlType.Kind.ENUM && text) {
      return decoded(value, from.labels(), from.labels(), to);
    } else if (from.kind() == SqlType.Kind.TEXT && to.kind() == SqlType.Kind.ENUM) {
      return new Scalar.Case(decoded(value, to.labels(), to.labels(), to).branches(), cast, to);
    } else if (from.kind() == SqlType.Kind.INTEGER && to.kind() == SqlType.Kind.BOOLEAN) {
      return new Scalar.Not(Plans.equal(value, Scalar.Literal.of(0)));
    } else if (from.kind() == SqlType.Kind.BOOLEAN && (text || to.kind() == SqlType.Kind.INTEGER)) {
      return new Scalar.Case(
          List.of(
              new Scalar.When(value, new Scalar.Cast(Scalar.Literal.TRUE, to, false)),
              new Scalar.When(
                  new Scalar.Not(value), new Scalar.Cast(Scalar.Literal.FALSE, to, false))),
          Plans.absent(to),
          to);
    }
    return cast;
  }

  /** For each of some words the one in its place, and else NULL. */
  static Scalar.Case decoded(Scalar value, List<String> words, List<String> others, SqlType type) {
    List<Scalar.When> branches = new ArrayList<>();
    for (String word : words) {
      Scalar test = Plans.equal(value, Plans.text(word, Assignments.unsized(value.type())));
      branches.add(new Scalar.When(test, Plans.text(others.get(branches.size()), type)));
    }
    return new Scalar.Case(branches, Plans.absent(type), type);
  }

  private Optional<Scalar> call(Scalar.Call call) {
    Scalar first = call.operands().isEmpty() ? call : call.operands().get(0);
    if (call.routine().is("round") && call.operands().size() == 1 && first.type().isExactNumber()) {
      return Optional.of(first).filter(value -> scale(value) <= 0);
    } else if (call.routine().is("abs") && call.type().isExactNumber()) {
      Scalar negative = new Scalar.Comparison(Scalar.Comparator.LESS, first, Scalar.Literal.of(0));
      return Optional.of(
          new Scalar.Case(
              List.of(new Scalar.When(negative, times(first, BigDecimal.ONE.negate()))),
              first,
              SqlType.NUMERIC));
    } else if (call.operands().size() != 2) {
      return Optional.empty();
    }
    Scalar second = call.operands().get(1);
    if (call.routine().is("timezone")
        && word(first).filter("utc"::equalsIgnoreCase).isPresent()
        && second instanceof Scalar.Call inner
        && inner.routine().is("timezone")
        && inner.operands().get(0).equals(first)
        && inner.operands().get(1).type().kind() == call.type().kind()
        && call.type().name().startsWith("timestamp")) {
      return Optional.of(inner.operands().get(1));
    } else if (first instanceof Scalar.Call inner && inner.operands().size() == 2) {
      for (int side = 0; side < 2; side++) {
        Scalar kept = inner.operands().get(side);
        if (cancels(call, inner, kept, inner.operands().get(1 - side), side == 0)) {
          return Optional.of(kept);
        }
      }
      if (movesBack(call, inner)) {
        return Optional.of(
            Plans.choice(
                new Scalar.IsNull(second), Plans.absent(call.type()), inner.operands().get(0)));
      }
    }
    boolean small =
        first.type().kind() == SqlType.Kind.INTEGER
            ? first.type().size() <= 32
            : first instanceof Scalar.Ref
                && first.type().size() != SqlType.FREE
                && first.type().size() < QUOTIENT_DIGITS;
    return small ? product(call) : Optional.empty();
  }

  /** {@code x + k - k} and {@code x - k + k} on the calendar, where k is of a fixed length. */
  private static boolean movesBack(Scalar.Call outer, Scalar.Call inner) {
    Scalar step = outer.operands().get(1);
    SqlType.Kind kind = outer.type().kind();
    boolean fixed =
        kind == SqlType.Kind.DATE
            || (constant(step).orElse(Datum.Null.VALUE) instanceof Datum.Interval length
                && length.months() == 0
                && (kind == SqlType.Kind.TIMESTAMP
                    || (kind == SqlType.Kind.TIMESTAMPTZ && length.days() == 0)));
    return fixed
        && inner.operands().get(0).type().kind() == kind
        && inner.operands().get(1).equals(step)
        && ((outer.routine().is("+") && inner.routine().is("-"))
            || (outer.routine().is("-") && inner.routine().is("+")));
  }

  /** {@code x * k / k}, and a fixed start or end of a string that is cut off again. */
  private static boolean cancels(
      Scalar.Call outer, Scalar.Call inner, Scalar kept, Scalar constant, boolean keptFirst) {
    Optional<BigDecimal> argument = number(outer.operands().get(1));
    if (argument.isEmpty() || argument.get().signum() == 0) {
      return false;
    } else if (outer.routine().is("/") && inner.routine().is("*")) {
      return outer.type().isExactNumber() && scale(kept) <= 0 && argument.equals(number(constant));
    }
    return inner.routine().is("||")
        && kept.type().kind() == SqlType.Kind.TEXT
        && outer.routine().is(keptFirst ? "left" : "substr")
        && word(constant)
            .map(text -> text.codePointCount(0, text.length()))
            .filter(n -> argument.get().compareTo(BigDecimal.valueOf(keptFirst ? -n : n + 1)) == 0)
            .isPresent();
  }

  /** A decimal division, whose quotient is small, as a product. */
  private static Optional<Scalar> product(Scalar value) {
    if (!(value instanceof Scalar.Call call)
        || !call.routine().is("/")
        || call.type().kind() != SqlType.Kind.DECIMAL) {
      return Optional.empty();
    }
    return number(call.operands().get(1))
        .filter(divisor -> divisor.abs().compareTo(BigDecimal.ONE) >= 0)
        .flatMap(Laws::reciprocal)
        .map(factor -> times(call.operands().get(0), factor))
        .filter(product -> scale(product) <= QUOTIENT_SCALE);
  }

  static Scalar times(Scalar value, BigDecimal factor) {
    return new Scalar.Call(
        Routine.of("*", Routine.Notation.INFIX, Routine.Nulls.EXACTLY_FROM_ARGUMENTS),
        List.of(value, new Scalar.Literal(new Datum.Exact(factor), SqlType.NUMERIC)),
        SqlType.NUMERIC);
  }

  /** Empty if its digits do not end. */
  static Optional<BigDecimal> reciprocal(BigDecimal number) {
    try {
      return Optional.of(BigDecimal.ONE.divide(number));
    } catch (ArithmeticException e) {
      return Optional.empty();
    }
  }

  static Optional<BigDecimal> number(Scalar value) {
    return constant(value)
        .filter(datum -> value.type().isExactNumber() && datum instanceof Datum.Exact)
        .map(datum -> ((Datum.Exact) datum).value().stripTrailingZeros());
  }

  static Optional<String> word(Scalar value) {
    return constant(value).filter(Datum.Text.class::isInstance).map(d -> ((Datum.Text) d).value());
  }

  static Optional<Datum> constant(Scalar value) {
    return Plans.parts(value).stream()
            .anyMatch(
                p ->
                    p instanceof Scalar.Ref
                        || p instanceof Scalar.Nested
                        || p instanceof Scalar.Unread)
        ? Optional.empty()
        : SqlEvaluator.constant(value, SqlDialect.POSTGRES);
  }

  private static int scale(SqlType type) {
    return type.kind() == SqlType.Kind.INTEGER
        ? 0
        : type.isExactNumber() && type.scale() != SqlType.FREE ? type.scale() : UNBOUNDED;
  }

  /** The most digits after the point that are not zero. That of 100 is -2. */
  private static int scale(Scalar value) {
    if (value instanceof Scalar.Literal) {
      return number(value).map(BigDecimal::scale).orElse(value.nullable() ? 0 : UNBOUNDED);
    } else if (value instanceof Scalar.Call call && call.type().isExactNumber()) {
      IntStream scales = call.operands().stream().mapToInt(Laws::scale);
      if (call.routine().is("*")) {
        return scales.reduce(0, (a, b) -> Math.max(a, b) >= UNBOUNDED ? UNBOUNDED : a + b);
      } else if (Stream.of("+", "-", "coalesce", "nullif").anyMatch(call.routine()::is)) {
        return scales.max().orElseThrow();
      }
    } else if (value instanceof Scalar.Case choice) {
      return choice.branches().stream()
          .mapToInt(when -> scale(when.result()))
          .reduce(scale(choice.otherwise()), Math::max);
    }
    return scale(value.type());
  }
}
