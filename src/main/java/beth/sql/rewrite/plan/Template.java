package beth.sql.rewrite.plan;

import java.util.List;
import java.util.function.Function;

/**
 * An SQL expression that is passed on as written, with a hole for each column that it reads.
 *
 * @param texts what stands before, between and after the holes
 */
public record Template(List<String> texts, List<Attribute> holes) {
  /** A column and nothing else. */
  public static Template of(Attribute column) {
    return new Template(List.of("", ""), List.of(column));
  }

  public boolean isColumn() {
    return texts.equals(List.of("", ""));
  }

  public String fill(Function<Attribute, String> sql) {
    StringBuilder text = new StringBuilder(texts.get(0));
    for (int i = 0; i < holes.size(); i++) {
      text.append(sql.apply(holes.get(i))).append(texts.get(i + 1));
    }
    return text.toString();
  }
}
