package beth.sql.rewrite.witness;

import beth.sql.rewrite.plan.ColumnType;
import beth.sql.rewrite.plan.Datum;
import beth.sql.rewrite.plan.Domain;
import beth.sql.rewrite.plan.Kind;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Picks plain values of a domain, in order, that lie strictly between two bounds and are none of
 * its literals.
 *
 * @param spread whether values should differ widely, so that functions of them differ too
 */
record Samples(Domain domain, Optional<Datum> low, Optional<Datum> high, boolean spread) {
  private static final long FIRST_DAY = LocalDate.of(2024, 1, 1).toEpochDay();
  private static final long DAY = 86_400;

  /** One value for each slot, which every type of that slot can hold. */
  Optional<List<Datum>> pick(List<Set<ColumnType>> slots) {
    boolean words = domain.kind() == Kind.TEXT || domain.kind() == Kind.OTHER;
    Stream<Stream<Datum>> sequences = words ? words(slots.size()) : points(slots.size());
    return sequences.map(sequence -> fill(slots, sequence)).flatMap(Optional::stream).findFirst();
  }

  private Optional<List<Datum>> fill(List<Set<ColumnType>> slots, Stream<Datum> ascending) {
    Set<Datum> literals = domain.literals().keySet();
    List<Datum> picked = new ArrayList<>();
    for (Datum value : (Iterable<Datum>) ascending::iterator) {
      if (picked.size() == slots.size() || high.filter(h -> value.compareTo(h) >= 0).isPresent()) {
        break;
      } else if (low.filter(l -> value.compareTo(l) <= 0).isEmpty()
          && !literals.contains(value)
          && slots.get(picked.size()).stream().allMatch(type -> type.holds(value))) {
        picked.add(value);
      }
    }
    return picked.size() == slots.size() ? Optional.of(picked) : Optional.empty();
  }

  /** Multiples of ever finer steps, from a usual value, the lower bound or below the upper one. */
  private Stream<Stream<Datum>> points(int count) {
    List<Stream<Datum>> sequences = new ArrayList<>();
    for (BigDecimal step : steps()) {
      List<BigDecimal> starts = new ArrayList<>();
      low.ifPresent(bound -> starts.add(bound.number()));
      starts.add(BigDecimal.valueOf(origin()));
      high.ifPresent(
          h -> starts.add(h.number().subtract(step.multiply(BigDecimal.valueOf(count + 1L)))));
      for (BigDecimal start : starts) {
        BigDecimal below = start.divide(step, 0, RoundingMode.FLOOR).multiply(step);
        sequences.add(
            Stream.iterate(below.add(step), step::add)
                .limit(domain.literals().size() + 1_000L * count)
                .map(Datum.Point::new));
      }
    }
    return sequences.stream();
  }

  private long origin() {
    return switch (domain.kind()) {
      case DATE -> FIRST_DAY - 1;
      case TIMESTAMP, INSTANT -> (FIRST_DAY - 1) * DAY;
      default -> 0;
    };
  }

  private List<BigDecimal> steps() {
    List<Long> whole =
        switch (domain.kind()) {
          case DATE -> List.of(401L, 1L);
          case TIME -> List.of(3_661L, 3_600L, 60L, 1L);
          case TIMESTAMP, INSTANT -> List.of(401 * DAY + 3_661, DAY, 3_600L, 60L, 1L);
          default -> List.of(1_013L, 1L);
        };
    List<BigDecimal> steps = new ArrayList<>();
    whole.stream().skip(spread ? 0 : 1).forEach(step -> steps.add(BigDecimal.valueOf(step)));
    int finest =
        switch (domain.kind()) {
          case DATE -> 0;
          case NUMBER -> Math.min(domain.scale(), Kind.LITERAL_DIGITS);
          case REAL, DOUBLE -> 15;
          default -> 6;
        };
    for (int scale = 1; scale <= finest; scale++) {
      steps.add(BigDecimal.ONE.movePointLeft(scale));
    }
    return steps;
  }

  private Stream<Stream<Datum>> words(int count) {
    if (domain.kind() == Kind.OTHER) {
      return Stream.of(IntStream.rangeClosed(1, count).mapToObj(this::uninterpreted));
    }
    String stem = low.map(Datum::toString).orElse("");
    List<String> letters = characters('a', 'z');
    List<String> others = characters(' ', '~');
    List<List<String>> pools = new ArrayList<>();
    if (spread) {
      pools.add(letters.stream().map(letter -> letter.repeat(letter.charAt(0) - 'a' + 1)).toList());
    }
    pools.add(letters);
    pools.add(joined(List.of(stem), letters));
    pools.add(characters('A', 'Z'));
    pools.add(joined(List.of(stem), joined(letters, letters)));
    pools.add(joined(List.of("", stem), others));
    pools.add(List.of(""));
    return pools.stream()
        .map(pool -> new TreeSet<Datum>(pool.stream().map(Datum.Word::new).toList()).stream());
  }

  private static List<String> characters(char first, char last) {
    return IntStream.rangeClosed(first, last).mapToObj(Character::toString).toList();
  }

  private static List<String> joined(List<String> starts, List<String> ends) {
    return starts.stream().flatMap(start -> ends.stream().map(end -> start + end)).toList();
  }

  /** Digits are a value of most types that Beth does not know, JSON and BLOB among them. */
  private Datum uninterpreted(int number) {
    String type = domain.type().sql();
    String format =
        type.equals("uuid")
            ? "00000000-0000-0000-0000-%012d"
            : type.startsWith("interval")
                ? "%d days"
                : type.matches("inet|cidr") ? "192.0.2.%d" : "%d";
    String value = String.format(Locale.ROOT, format, number);
    return new Datum.Word(type.endsWith("]") ? "{" + value + "}" : value);
  }
}
