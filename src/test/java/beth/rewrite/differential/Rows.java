package beth.rewrite.differential;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** The result of a query, with each value as a text that is the same for equal values. */
public record Rows(List<String> labels, List<List<String>> rows) {
  /** What lets an engine return either of two strings that a collation holds equal. */
  private static final Pattern CHOOSES =
      Pattern.compile("distinct|group by|union|intersect|except|min\\(|max\\(|order by");

  /** Rounds, since the last digits of a quotient or a float depend on how it was reached. */
  static String number(BigDecimal value, int digits) {
    return value.round(new MathContext(digits)).stripTrailingZeros().toPlainString();
  }

  /** A moment in UTC, which at midnight is a date. */
  static String time(String text) {
    return text.replaceFirst("(\\.0|\\+00)$", "").replace(" 00:00:00", "");
  }

  /** The rows without what the text of their query leaves open. */
  Rows settled(String query) {
    boolean open = query.matches("(?s).*\\b[nc]\\b.*") && CHOOSES.matcher(query).find();
    return open
        ? new Rows(
            labels,
            rows.stream()
                .map(
                    row ->
                        row.stream().map(v -> v.toLowerCase(Locale.ROOT).replace(" ", "")).toList())
                .toList())
        : this;
  }

  /** The rows as a bag, or else as a set. */
  List<String> contents(boolean bag) {
    List<String> all = rows.stream().map(Object::toString).sorted().toList();
    return bag ? all : all.stream().distinct().toList();
  }

  /** The values at some positions, in order and without repeats. */
  List<List<String>> sequence(List<Integer> positions) {
    List<List<String>> sequence = new ArrayList<>();
    for (List<String> row : rows) {
      List<String> key = positions.stream().map(row::get).toList();
      if (!sequence.contains(key)) {
        sequence.add(key);
      }
    }
    return sequence;
  }

  public boolean matches(Rows other, boolean bag, List<Integer> sorted) {
    return contents(bag).equals(other.contents(bag))
        && sequence(sorted).equals(other.sequence(sorted));
  }
}
