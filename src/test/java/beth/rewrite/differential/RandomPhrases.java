package beth.rewrite.differential;

import static beth.rewrite.differential.Domain.BOOLEAN;
import static beth.rewrite.differential.Domain.DATE;
import static beth.rewrite.differential.Domain.DECIMAL;
import static beth.rewrite.differential.Domain.FLOAT;
import static beth.rewrite.differential.Domain.INTEGER;
import static beth.rewrite.differential.Domain.TEXT;
import static beth.rewrite.differential.Domain.TIMESTAMP;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Values, conditions and aggregates over given columns. None can fail when it is evaluated.
 *
 * @param plain whether to keep to what sets alone explain, and to mix types all the more
 * @param favourite a literal that many comparisons share
 */
record RandomPhrases(Dice dice, boolean plain, String favourite) {
  /** An aggregate; the argument and the filter may be null. */
  record Measure(String function, boolean distinct, Phrase argument, Phrase filter) {
    static final Measure ROWS = new Measure("count", false, null, null);

    Phrase phrase() {
      Domain domain = function.equals("count") ? INTEGER : argument.domain();
      String call =
          (function + (distinct ? "(distinct " : "(") + (argument == null ? "*" : argument.bare()))
              + (filter == null ? ")" : ") filter (where " + filter.bare() + ")");
      List<Phrase> parts = Stream.of(argument, filter).filter(part -> part != null).toList();
      return new Phrase(call, function.equals("avg") ? domain.with(DECIMAL) : domain, null, parts);
    }

    Measure as(String other) {
      return new Measure(other, distinct, argument, filter);
    }
  }

  /** A column that passes a test, or else the given phrase. */
  Phrase among(List<Phrase> scope, Predicate<Domain> test, Phrase otherwise) {
    List<Phrase> fitting = scope.stream().filter(column -> test.test(column.domain())).toList();
    return fitting.isEmpty() ? otherwise : dice.pick(fitting);
  }

  Phrase literal(Domain beside) {
    Domain domain = beside;
    if (beside.isNumber()) {
      domain = dice.percent(beside == INTEGER ? 88 : 50) ? INTEGER : DECIMAL;
    } else if (beside.isTime() && dice.percent(beside == DATE ? 8 : 50)) {
      domain = beside == DATE ? TIMESTAMP : DATE;
    }
    String value = beside == FLOAT && dice.percent(15) ? "0.1" : dice.pick(domain.values);
    value = beside.isNumber() && dice.percent(plain ? 55 : 25) ? favourite : value;
    String text = domain.isNumber() || domain == BOOLEAN ? value : Domain.quoted(value);
    if (domain.isTime()) {
      text = (domain == DATE ? "date " : "timestamp ") + text;
    }
    return new Phrase(text, domain, null, List.of());
  }

  /** What a value can be compared with or replaced by. */
  private Phrase peer(Phrase value, List<Phrase> scope, int columnChance) {
    Phrase literal = literal(value.domain());
    Phrase column = among(scope, value.domain()::meets, literal);
    if (plain) {
      column =
          among(scope, other -> other != value.domain() && other.meets(value.domain()), column);
    }
    return dice.percent(columnChance) && !column.equals(value) ? column : literal;
  }

  /** A column, or with this chance something computed from columns. */
  Phrase value(List<Phrase> scope, int chance) {
    Phrase column = dice.pick(scope);
    return dice.percent(chance) ? computed(column, scope) : column;
  }

  Phrase computed(Phrase x, List<Phrase> scope) {
    Phrase y = peer(x, scope, plain ? 70 : 45);
    Domain both = x.domain().with(y.domain());
    if (plain || x.domain() == BOOLEAN || dice.percent(28)) {
      return switch (dice.below(plain ? 4 : 7)) {
        case 0, 1 -> Phrase.of(both, "coalesce(%s, %s)", x, y);
        case 2 -> Phrase.of(both, "case when %s then %s else %s end", condition(scope), x, y);
        case 3 -> Phrase.of(x.domain(), "case when %s then %s end", condition(scope), x);
        case 4 -> Phrase.of(both, dice.pick("nullif", "greatest", "least") + "(%s, %s)", x, y);
        case 5 -> Phrase.of(TEXT, "case %s when %s then 'a' else 'b' end", x, y);
        default -> comparison(x, scope);
      };
    } else if (x.domain().isNumber()) {
      return arithmetic(dice.percent(15) ? computedNumber(x, scope) : x, y);
    } else if (x.domain().isTime()) {
      return dice.percent(85) ? bucket(x) : Phrase.of(TIMESTAMP, "(%s + interval '1 day')", x);
    }
    return switch (dice.below(4)) {
      case 0 -> Phrase.of(INTEGER, "length(%s)", x);
      case 1 -> Phrase.of(TEXT, "(%s || %s)", x, y);
      case 2 -> Phrase.of(TEXT, "substr(%s, 1, 1)", x);
      default -> Phrase.of(TEXT, dice.pick("upper", "lower") + "(%s)", x);
    };
  }

  Phrase computedNumber(Phrase x, List<Phrase> scope) {
    return arithmetic(x, peer(x, scope, 50));
  }

  private Phrase arithmetic(Phrase x, Phrase y) {
    Domain both = x.domain().with(y.domain());
    return switch (dice.below(13)) {
      case 0, 1, 2 -> Phrase.of(both, "(%s + %s)", x, y);
      case 3, 4 -> Phrase.of(both, "(%s - %s)", x, y);
      case 5, 6, 7 -> Phrase.of(both, "(%s * %s)", x, y);
      case 8 -> Phrase.of(x.domain(), "(%s / 2)", x);
      case 9 -> Phrase.of(both, "(%s / nullif(%s, 0))", x, y);
      case 10 -> Phrase.of(x.domain(), x.domain() == INTEGER ? "(%s %% 2)" : "round(%s)", x);
      case 11 -> Phrase.of(x.domain(), dice.pick("abs(%s)", "(- %s)"), x);
      default ->
          dice.percent(50)
              ? Phrase.of(INTEGER, "cast(%s as int)", x)
              : Phrase.of(DECIMAL, "cast(%s as numeric(12, 1))", x);
    };
  }

  Phrase bucket(Phrase time) {
    return switch (dice.below(6)) {
      case 0 -> Phrase.of(DATE, "cast(%s as date)", time);
      case 1 -> Phrase.of(INTEGER, "extract(" + dice.pick("year", "month") + " from %s)", time);
      default -> {
        String unit = dice.pick("day", "week", "month", "month", "quarter", "year");
        yield Phrase.of(TIMESTAMP, "date_trunc('" + unit + "', %s)", time);
      }
    };
  }

  String comparator() {
    return dice.pick("=", "=", "<>", "<", "<=", ">", ">", ">=");
  }

  Phrase comparison(Phrase x, List<Phrase> scope) {
    Phrase y = peer(x, scope, 18);
    // Beside a column, a time is as often written as a bare string.
    if (y.alias() == null && y.domain() == x.domain() && x.domain().isTime() && dice.percent(50)) {
      y = new Phrase(y.sql().replaceFirst("^(date|timestamp) '", "'"), y.domain(), null, y.parts());
    }
    return Phrase.test("%s " + comparator() + " %s", x, y);
  }

  Phrase condition(List<Phrase> scope) {
    if (dice.percent(14)) {
      String format = dice.pick("%s or %s", "%s or %s", "not (%s and %s)", "%s or not %s");
      return Phrase.test(format, condition(scope), condition(scope));
    }
    Phrase x = value(scope, 12);
    if (plain && dice.percent(25) && scope.stream().anyMatch(c -> c.domain() == DECIMAL)) {
      // Values lie between this bound and the next whole number.
      return Phrase.test(
          dice.pick("%s > 9", "%s > 1", "%s < 10"), among(scope, DECIMAL::equals, x));
    }
    Domain domain = x.domain();
    String not = dice.percent(30) ? "not " : "";
    if (domain == BOOLEAN) {
      return Phrase.test(dice.pick("%s", "not %s", "%s is true", "%s is not false"), x);
    }
    return switch (dice.below(14)) {
      case 0, 1 -> Phrase.test("%s is " + dice.pick("", "not ") + "null", x);
      case 2 -> Phrase.test("%s " + not + "between %s and %s", x, literal(domain), literal(domain));
      case 3, 4 ->
          Phrase.test(
              "%s " + not + "in (%s, %s" + (dice.percent(8) ? ", null)" : ")"),
              x,
              literal(domain),
              literal(domain));
      case 5 -> Phrase.test("%s is " + not + "distinct from %s", x, peer(x, scope, 50));
      case 6 ->
          domain == TEXT && !plain
              ? Phrase.test("%s " + not + "like 'a%%'", x)
              : comparison(x, scope);
      case 7 -> shared(x, scope);
      default -> comparison(x, scope);
    };
  }

  /** One literal, compared with two values that may differ in type. */
  Phrase shared(Phrase x, List<Phrase> scope) {
    return Phrase.test("%s in (%s, %s)", literal(x.domain()), x, peer(x, scope, 100));
  }

  Measure measure(List<Phrase> scope) {
    if (plain) {
      Phrase column = among(scope, domain -> domain != BOOLEAN, Phrase.of(INTEGER, "1"));
      return new Measure(dice.pick("min", "max"), false, column, null);
    }
    Phrase filter = dice.percent(10) ? condition(scope) : null;
    Phrase any = dice.pick(scope);
    Phrase number = among(scope, Domain::isNumber, Phrase.of(INTEGER, "1"));
    if (dice.percent(15)) {
      number = computedNumber(number, scope);
    } else if (dice.percent(8)) {
      Phrase summand = dice.percent(50) ? number : Phrase.of(INTEGER, "1");
      String format = dice.pick("case when %s then %s else 0 end", "case when %s then %s end");
      number = Phrase.of(summand.domain(), format, condition(scope), summand);
    }
    boolean distinct = dice.percent(10);
    return switch (dice.below(15)) {
      case 0, 1, 2 -> new Measure("count", false, null, filter);
      case 3, 4 -> new Measure("count", dice.percent(40), any, filter);
      case 5, 6, 7, 8 -> new Measure("sum", distinct, number, filter);
      case 9, 10 -> new Measure("avg", distinct, number, filter);
      case 11, 12 ->
          new Measure(
              dice.pick("min", "max"), false, any.domain() == BOOLEAN ? number : any, filter);
      case 13 ->
          new Measure("bit_or", false, Phrase.of(INTEGER, "cast(%s as int)", number), filter);
      default -> new Measure(dice.pick("bool_and", "bool_or"), false, condition(scope), filter);
    };
  }
}
