package beth.rewrite.match;

import static beth.rewrite.match.Trees.attempt;
import static beth.rewrite.match.Trees.require;
import static beth.rewrite.match.Trees.those;

import beth.sql.Algebra;
import beth.sql.Scalar;
import beth.sql.Scalar.Comparator;
import beth.sql.SqlType;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.temporal.IsoFields;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;

/**
 * A range of whole months or quarters, as a test of two numbers at hand.
 *
 * @param year the number of a moment's year
 * @param part the number of its month or quarter
 */
record MonthRange(ColumnPool pool, ColumnPool.Offer year, ColumnPool.Offer part) {
  /** A filter for a condition, if that keeps just such a range. */
  static Optional<Scalar> filter(ColumnPool pool, Scalar condition) {
    return fields(pool, "year").stream()
        .flatMap(
            year ->
                fields(pool, "month|quarter").stream()
                    .flatMap(
                        part ->
                            attempt(() -> new MonthRange(pool, year, part).filter(condition))
                                .stream()))
        .findFirst();
  }

  /** The number of a moment's quarter, or its equation with a number, from that of its month. */
  static Optional<Scalar> quarter(ColumnPool pool, Scalar wanted) {
    boolean tested =
        wanted instanceof Scalar.Comparison test && test.comparator() == Comparator.EQUAL;
    Scalar quarter = tested ? SqlFactory.bare(wanted.operands().get(0)) : wanted;
    if (!TimeBucket.isField(quarter)
        || !TimeBucket.field(quarter).equals("quarter")
        || pool.has(quarter.operands().get(1))
        || !fields(pool, "quarter").isEmpty()) {
      return Optional.empty();
    }
    SqlFactory sql = pool.context().sql();
    for (ColumnPool.Offer month : fields(pool, "month")) {
      if (pool.facts().same(TimeBucket.source(call(month)), TimeBucket.source(quarter))) {
        List<Scalar.When> branches = new ArrayList<>();
        for (int n = 1; n <= 4; n++) {
          Scalar upTo = sql.compare(Comparator.AT_MOST, month.value(), Scalar.Literal.of(3L * n));
          if (tested && SqlFactory.is(wanted.operands().get(1), n)) {
            Scalar first = Scalar.Literal.of(3L * n - 2);
            return Optional.of(
                Algebra.and(List.of(sql.compare(Comparator.AT_LEAST, month.value(), first), upTo)));
          }
          branches.add(new Scalar.When(upTo, Scalar.Literal.of(n)));
        }
        return Optional.of(sql.choice(branches, Trees.nullOf(SqlType.INTEGER)))
            .filter(unused -> !tested);
      }
    }
    return Optional.empty();
  }

  private static List<ColumnPool.Offer> fields(ColumnPool pool, String names) {
    return those(
        pool.offers(),
        offer -> TimeBucket.isField(call(offer)) && TimeBucket.field(call(offer)).matches(names));
  }

  private static Scalar call(ColumnPool.Offer offer) {
    return offer.meaning() instanceof Scalar.Cast cast && !cast.type().isString()
        ? cast.operand()
        : offer.meaning();
  }

  private Scalar filter(Scalar condition) {
    TimeBucket bucket =
        new TimeBucket(TimeBucket.field(call(part)), TimeBucket.source(call(part)), false);
    require(pool.facts().same(bucket.moment(), TimeBucket.source(call(year))));
    TreeSet<BigDecimal> starts = new TreeSet<>();
    Algebra.walk(
        condition,
        unused -> {},
        side -> {
          if (TimeBucket.isMoment(side.type()) && pool.facts().value(side).isConstant()) {
            BigDecimal micros = pool.facts().value(side).constant();
            starts.addAll(List.of(bucket.at(micros, 0), bucket.at(micros, 1)));
          }
        });
    RowFacts kept = pool.facts().and(List.of(condition));
    Optional<BigDecimal> from =
        starts.descendingSet().stream()
            .filter(start -> kept.implies(bound(bucket, Comparator.AT_LEAST, start)))
            .findFirst();
    Optional<BigDecimal> until =
        starts.stream()
            .filter(start -> kept.implies(bound(bucket, Comparator.LESS, start)))
            .findFirst();
    List<Scalar> range = new ArrayList<>();
    from.ifPresent(start -> range.add(bound(bucket, Comparator.AT_LEAST, start)));
    until.ifPresent(start -> range.add(bound(bucket, Comparator.LESS, start)));
    require(pool.facts().and(range).implies(condition));
    return test(from.map(TimeBucket::time), until.map(end -> TimeBucket.time(bucket.at(end, -1))));
  }

  private Scalar bound(TimeBucket bucket, Comparator comparator, BigDecimal micros) {
    return pool.context()
        .sql()
        .compare(comparator, bucket.moment(), TimeBucket.literal(micros, bucket.moment().type()));
  }

  private Scalar test(Optional<LocalDateTime> first, Optional<LocalDateTime> last) {
    List<Scalar> tests = new ArrayList<>();
    if (first.isPresent() && last.isPresent() && first.get().getYear() == last.get().getYear()) {
      tests.add(ofYear(Comparator.EQUAL, first.get()));
      tests.addAll(
          first.equals(last)
              ? List.of(ofPart(Comparator.EQUAL, first.get()))
              : List.of(
                  ofPart(Comparator.AT_LEAST, first.get()),
                  ofPart(Comparator.AT_MOST, last.get())));
    } else {
      first.ifPresent(time -> tests.add(beyond(Comparator.GREATER, Comparator.AT_LEAST, time)));
      last.ifPresent(time -> tests.add(beyond(Comparator.LESS, Comparator.AT_MOST, time)));
    }
    return Algebra.and(tests);
  }

  private Scalar beyond(Comparator years, Comparator parts, LocalDateTime time) {
    return Algebra.or(
        List.of(
            ofYear(years, time),
            Algebra.and(List.of(ofYear(Comparator.EQUAL, time), ofPart(parts, time)))));
  }

  private Scalar ofYear(Comparator comparator, LocalDateTime time) {
    return pool.context()
        .sql()
        .compare(comparator, year.value(), Scalar.Literal.of(time.getYear()));
  }

  private Scalar ofPart(Comparator comparator, LocalDateTime time) {
    int number =
        TimeBucket.field(call(part)).equals("month")
            ? time.getMonthValue()
            : time.get(IsoFields.QUARTER_OF_YEAR);
    return pool.context().sql().compare(comparator, part.value(), Scalar.Literal.of(number));
  }
}
