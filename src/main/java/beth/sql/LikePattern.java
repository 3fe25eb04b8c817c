package beth.sql;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * A literal pattern of {@code LIKE}, with its escapes resolved.
 *
 * @param parts code points that stand for themselves, and negative numbers for the wildcards
 */
public record LikePattern(List<Integer> parts) {
  private static final int ANY = -'%';
  private static final int ONE = -'_';

  /** The pattern of a call of {@code LIKE}, if it is spelt out and every engine reads it so. */
  public static Optional<LikePattern> of(Scalar like, SqlDialect dialect) {
    List<Scalar> operands = like.operands();
    Optional<String> escape =
        operands.size() == 3
            ? text(operands.get(2))
            : Optional.of(dialect.meansPostgres() ? "\\" : "");
    return text(operands.get(1))
        // What a backslash means to MySQL depends on its mode.
        .filter(text -> dialect != SqlDialect.MYSQL || !text.contains("\\"))
        .flatMap(text -> escape.flatMap(mark -> parse(text, mark)));
  }

  /** The pattern without wildcards that matches a literal. */
  public static Optional<LikePattern> exactly(Scalar literal) {
    return text(literal).map(text -> new LikePattern(text.codePoints().boxed().toList()));
  }

  private static Optional<String> text(Scalar scalar) {
    return scalar instanceof Scalar.Literal literal && literal.value() instanceof Datum.Text text
        ? Optional.of(text.value())
        : Optional.empty();
  }

  /** Empty unless the escape is a sign, and stands only before a wildcard or itself. */
  static Optional<LikePattern> parse(String text, String escape) {
    if (!escape.matches("[\\p{Punct}&&[^%_]]?")) {
      return Optional.empty();
    }
    List<Integer> parts = new ArrayList<>();
    boolean escaped = false;
    for (int part : text.codePoints().toArray()) {
      boolean wild = part == '%' || part == '_';
      boolean mark = escape.indexOf(part) >= 0;
      if (escaped && !wild && !mark) {
        return Optional.empty();
      } else if (escaped || !mark) {
        parts.add(wild && !escaped ? -part : part);
      }
      escaped = mark && !escaped;
    }
    return escaped ? Optional.empty() : Optional.of(new LikePattern(List.copyOf(parts)));
  }

  /** The characters and wildcards, without escapes. */
  public String text() {
    return parts.stream()
        .map(part -> Character.toString(Math.abs(part)))
        .collect(Collectors.joining());
  }

  /** Whether {@link #text} is this pattern, whatever an engine's own escape is. */
  public boolean isPlain() {
    return parts.stream().noneMatch(part -> "%_\\".indexOf(part) >= 0);
  }

  public boolean hasWildcard() {
    return parts.contains(ANY) || parts.contains(ONE);
  }

  public boolean matchesAll() {
    return !parts.isEmpty() && parts.stream().allMatch(part -> part == ANY);
  }

  /**
   * Whether this is shown to match every string that another does. The other is matched as if it
   * were a string, in which a wildcard is matched only by one that is at least as wide.
   */
  public boolean covers(LikePattern narrower) {
    List<Integer> others = narrower.parts;
    BitSet ends = BitSet.valueOf(new long[] {1});
    for (int part : parts) {
      BitSet next = new BitSet();
      for (int end : ends.stream().toArray()) {
        if (part == ANY) {
          next.set(end, others.size() + 1);
        } else if (end < others.size()
            && (others.get(end) == part || (part == ONE && others.get(end) != ANY))) {
          next.set(end + 1);
        }
      }
      ends = next;
    }
    return ends.get(others.size());
  }

  /** Whether, where case matters, the beginnings or the ends show that no string matches both. */
  public boolean excludes(LikePattern other) {
    return clashes(other, false) || clashes(other, true);
  }

  private boolean clashes(LikePattern other, boolean atEnd) {
    for (int i = 0; i < Math.min(parts.size(), other.parts.size()); i++) {
      int ours = parts.get(atEnd ? parts.size() - 1 - i : i);
      int theirs = other.parts.get(atEnd ? other.parts.size() - 1 - i : i);
      if (ours == ANY || theirs == ANY) {
        return false;
      } else if (ours != theirs && ours != ONE && theirs != ONE) {
        return true;
      }
    }
    return false;
  }
}
