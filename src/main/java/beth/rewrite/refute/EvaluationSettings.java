package beth.rewrite.refute;

import beth.sql.Datum;
import beth.sql.Scalar;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.eval.SqlEvaluator;
import beth.sql.eval.SqlValues;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The moment, the time zone and the parameters under which databases are evaluated. */
record EvaluationSettings(SqlDialect dialect, Map<Datum.Symbolic, Scalar.Literal> values) {
  EvaluationSettings {
    values = Collections.unmodifiableMap(new LinkedHashMap<>(values));
  }

  /** The session is in UTC, and {@code now()} is some microseconds since 1970. */
  static EvaluationSettings at(long moment, SqlDialect dialect) {
    return new EvaluationSettings(
            dialect,
            Map.of(SqlEvaluator.NOW, new Scalar.Literal(Datum.of(moment), SqlType.TIMESTAMPTZ)))
        .with(Map.of(SqlEvaluator.TIME_ZONE, Scalar.Literal.of(0)));
  }

  /** The present, to the minute, so that an example can be tried out at once. */
  static EvaluationSettings now(SqlDialect dialect) {
    return at(Instant.now().truncatedTo(ChronoUnit.MINUTES).toEpochMilli() * 1000, dialect);
  }

  EvaluationSettings with(Map<Datum.Symbolic, Scalar.Literal> more) {
    Map<Datum.Symbolic, Scalar.Literal> all = new LinkedHashMap<>(values);
    all.putAll(more);
    return new EvaluationSettings(dialect, all);
  }

  EvaluationSettings without(Datum.Symbolic symbol) {
    Map<Datum.Symbolic, Scalar.Literal> rest = new LinkedHashMap<>(values);
    rest.remove(symbol);
    return new EvaluationSettings(dialect, rest);
  }

  EvaluationSettings later(long microseconds) {
    long moment =
        SqlValues.exact(Objects.requireNonNull(values.get(SqlEvaluator.NOW)).value()).longValue();
    return with(at(moment + microseconds, dialect).values());
  }

  SqlEvaluator strict() {
    return SqlEvaluator.strict(dialect, given());
  }

  SqlEvaluator guessing() {
    return SqlEvaluator.guessing(dialect, given());
  }

  private Map<Datum.Symbolic, Datum> given() {
    Map<Datum.Symbolic, Datum> given = new HashMap<>();
    values.forEach((symbol, literal) -> given.put(symbol, literal.value()));
    return given;
  }

  /** These settings, less those without which a test still passes. */
  EvaluationSettings needed(Predicate<EvaluationSettings> test) {
    EvaluationSettings none = new EvaluationSettings(dialect, Map.of());
    if (test.test(none)) {
      return none;
    }
    EvaluationSettings needed = this;
    for (Datum.Symbolic symbol : values.keySet()) {
      EvaluationSettings fewer = needed.without(symbol);
      needed = test.test(fewer) ? fewer : needed;
    }
    return needed;
  }

  Map<String, @Nullable Object> json() {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    values.forEach(
        (symbol, literal) -> {
          if (symbol.equals(SqlEvaluator.TIME_ZONE)) {
            json.put("timezone", "UTC");
          } else {
            json.put(
                symbol.equals(SqlEvaluator.NOW) ? "now" : symbol.function(),
                ExampleDatabase.cell(literal.value(), literal.type()));
          }
        });
    return json;
  }

  /** A sentence that gives the values, if there are any. */
  Optional<String> sentence() {
    List<String> parts = new ArrayList<>();
    values.forEach(
        (symbol, literal) ->
            parts.add(
                symbol.equals(SqlEvaluator.TIME_ZONE)
                    ? "the time zone is UTC"
                    : (symbol.equals(SqlEvaluator.NOW) ? "now()" : symbol.function())
                        + " is "
                        + ExampleTable.literal(literal.value(), literal.type(), dialect)));
    return parts.isEmpty()
        ? Optional.empty()
        : Optional.of("Here " + String.join(", and ", parts) + ".");
  }
}
