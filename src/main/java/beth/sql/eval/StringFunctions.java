package beth.sql.eval;

import beth.sql.Datum;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Functions of strings. Each returns null where the dialect's result is not known. */
final class StringFunctions {
  private static final int LONGEST = 10_000;

  private final Semantics semantics;
  private final List<Datum> arguments;

  private StringFunctions(Semantics semantics, List<Datum> arguments) {
    this.semantics = semantics;
    this.arguments = arguments;
  }

  /** A call whose arguments are strings and integers. */
  static @Nullable Datum call(
      Semantics semantics, String name, List<Datum> values, List<SqlType> types) {
    StringBuilder shape = new StringBuilder(name).append(' ');
    List<Datum> arguments = new ArrayList<>(values);
    boolean loose = semantics.dialect() == SqlDialect.MYSQL;
    for (int i = 0; i < types.size(); i++) {
      SqlType type = types.get(i);
      shape.append(type.isString() ? 's' : type.kind() == SqlType.Kind.INTEGER ? 'i' : '?');
      loose |= !type.collation().deterministic();
      // Only matching sees the padding of its first operand.
      boolean padded =
          i == 0 && semantics.postgres() && name.matches("i?like|!?~\\*?|octet_length");
      if (type.kind() == SqlType.Kind.CHAR && !padded) {
        arguments.set(i, new Datum.Text(SqlValues.unpadded(SqlValues.text(values.get(i)))));
      }
    }
    for (Datum argument : arguments) {
      // Engines count and compare other characters in different ways.
      if (argument instanceof Datum.Text text
          && !text.value().chars().allMatch(c -> c < 128)
          && !(name.equals("like") && semantics.postgres() && !loose)) {
        return null;
      }
    }
    StringFunctions functions = new StringFunctions(semantics, arguments);
    Datum result = functions.apply(shape.toString());
    if (result instanceof Datum.Text
        || !(loose || (name.equals("like") && semantics.dialect() == SqlDialect.SQLITE))) {
      return loose && name.matches("replace|split_part|translate") && !semantics.guessing()
          ? null
          : result;
    }
    // The collation may ignore case, so the result is known only if case does not matter.
    List<Datum> folded = new ArrayList<>(arguments);
    folded.replaceAll(
        a -> a instanceof Datum.Text t ? new Datum.Text(t.value().toLowerCase(Locale.ROOT)) : a);
    return Objects.equals(result, new StringFunctions(semantics, folded).apply(shape.toString()))
        ? result
        : null;
  }

  private String text(int index) {
    return SqlValues.text(arguments.get(index));
  }

  private int number(int index) {
    return SqlValues.exact(arguments.get(index)).intValueExact();
  }

  private @Nullable Datum apply(String shape) {
    boolean postgres = semantics.postgres();
    boolean backslash = postgres || semantics.dialect() == SqlDialect.MYSQL;
    return switch (shape) {
      case "length s", "char_length s", "character_length s", "octet_length s" ->
          Datum.of(text(0).length());
      case "ascii s" -> Datum.of(text(0).isEmpty() ? 0 : text(0).charAt(0));
      case "strpos ss", "instr ss" -> Datum.of(text(0).indexOf(text(1)) + 1L);
      case "position ss", "locate ss" -> Datum.of(text(1).indexOf(text(0)) + 1L);
      case "starts_with ss" -> SqlValues.truth(text(0).startsWith(text(1)));
      case "like ss" -> like(text(0), text(1), backslash ? "\\" : "");
      case "like sss" -> like(text(0), text(1), text(2));
      case "ilike ss" ->
          foldable(text(0) + text(1))
              ? like(
                  text(0).toLowerCase(Locale.ROOT),
                  text(1).toLowerCase(Locale.ROOT),
                  backslash ? "\\" : "")
              : null;
      case "~ ss", "!~ ss", "~* ss", "!~* ss" ->
          postgres && foldable(shape.contains("*") ? text(0) + text(1) : "")
              ? RegularExpression.of(text(1), shape.contains("*"))
                  // Backtracking through nested repeats takes exponential time.
                  .filter(unused -> text(0).length() <= 24 || !text(1).matches(".*\\)[*+{].*"))
                  .filter(unused -> text(0).chars().allMatch(c -> c >= ' '))
                  .map(
                      pattern ->
                          SqlValues.truth(pattern.matcher(text(0)).find() == shape.startsWith("~")))
                  .orElse(null)
              : null;
      default -> {
        String text = string(shape);
        yield text == null ? null : new Datum.Text(text);
      }
    };
  }

  /** In Turkish, the capital of i is not I. */
  private boolean foldable(String text) {
    return semantics.mode() != Semantics.Mode.CONSTANT
        || !text.toLowerCase(Locale.ROOT).contains("i");
  }

  private @Nullable String string(String shape) {
    boolean postgres = semantics.postgres();
    boolean sets = semantics.dialect() != SqlDialect.MYSQL;
    return switch (shape) {
      case "lower s" -> foldable(text(0)) ? text(0).toLowerCase(Locale.ROOT) : null;
      case "upper s" -> foldable(text(0)) ? text(0).toUpperCase(Locale.ROOT) : null;
      case "initcap s" ->
          foldable(text(0)) && text(0).matches("[a-zA-Z ]*")
              ? Pattern.compile("\\b[a-z]")
                  .matcher(text(0).toLowerCase(Locale.ROOT))
                  .replaceAll(m -> m.group().toUpperCase(Locale.ROOT))
              : null;
      case "trim s", "btrim s" -> trim(" ", true, true);
      case "ltrim s" -> trim(" ", true, false);
      case "rtrim s" -> trim(" ", false, true);
      case "trim ss", "btrim ss" -> sets ? trim(text(1), true, true) : null;
      case "ltrim ss" -> sets ? trim(text(1), true, false) : null;
      case "rtrim ss" -> sets ? trim(text(1), false, true) : null;
      case "substring si", "substr si" ->
          postgres || number(1) > 0 ? slice(number(1) - 1L, Long.MAX_VALUE) : null;
      case "substring sii", "substr sii" -> {
        if (number(2) < 0) {
          throw new IndeterminateResult("a substring has a negative length");
        }
        yield postgres || number(1) > 0 ? slice(number(1) - 1L, number(1) - 1L + number(2)) : null;
      }
      case "left si" ->
          number(1) >= 0
              ? slice(0, number(1))
              : postgres ? slice(0, text(0).length() + (long) number(1)) : null;
      case "right si" ->
          number(1) >= 0
              ? slice(text(0).length() - (long) number(1), Long.MAX_VALUE)
              : postgres ? slice(-(long) number(1), Long.MAX_VALUE) : null;
      case "replace sss" -> text(1).isEmpty() ? text(0) : text(0).replace(text(1), text(2));
      case "reverse s" -> new StringBuilder(text(0)).reverse().toString();
      case "repeat si" -> number(1) > LONGEST ? null : text(0).repeat(Math.max(0, number(1)));
      case "lpad si", "rpad si" -> pad(" ", shape.startsWith("l"));
      case "lpad sis", "rpad sis" -> pad(text(2), shape.startsWith("l"));
      case "split_part ssi" -> {
        if (number(2) <= 0 || text(1).isEmpty()) {
          throw new IndeterminateResult("Beth cannot compute this split_part");
        }
        String[] parts = text(0).split(Pattern.quote(text(1)), -1);
        yield number(2) > parts.length ? "" : parts[number(2) - 1];
      }
      case "translate sss" -> translate();
      case "chr i" -> number(0) > 0 && number(0) < 128 ? String.valueOf((char) number(0)) : null;
      case "md5 s" -> md5();
      default -> null;
    };
  }

  private String slice(long from, long to) {
    String text = text(0);
    int start = (int) Math.min(Math.max(from, 0), text.length());
    return text.substring(start, (int) Math.min(Math.max(to, start), text.length()));
  }

  private String trim(String characters, boolean leading, boolean trailing) {
    String text = text(0);
    int from = 0;
    int to = text.length();
    while (leading && from < to && characters.indexOf(text.charAt(from)) >= 0) {
      from++;
    }
    while (trailing && from < to && characters.indexOf(text.charAt(to - 1)) >= 0) {
      to--;
    }
    return text.substring(from, to);
  }

  private @Nullable String pad(String fill, boolean left) {
    if (fill.isEmpty() || number(1) < 0 || number(1) > LONGEST) {
      return null;
    }
    String kept = slice(0, number(1));
    String padding = fill.repeat(number(1)).substring(0, number(1) - kept.length());
    return left ? padding + kept : kept + padding;
  }

  private String translate() {
    StringBuilder result = new StringBuilder();
    for (int i = 0; i < text(0).length(); i++) {
      int at = text(1).indexOf(text(0).charAt(i));
      if (at < text(2).length()) {
        result.append(at < 0 ? text(0).charAt(i) : text(2).charAt(at));
      }
    }
    return result.toString();
  }

  private @Nullable String md5() {
    try {
      byte[] bytes = text(0).getBytes(StandardCharsets.US_ASCII);
      return HexFormat.of().formatHex(MessageDigest.getInstance("MD5").digest(bytes));
    } catch (NoSuchAlgorithmException absent) {
      return null;
    }
  }

  private static Datum like(String text, String pattern, String escape) {
    int[] characters = text.codePoints().toArray();
    int[] parts = pattern.codePoints().toArray();
    if (escape.length() > 1) {
      throw new IndeterminateResult("an escape must be one character");
    }
    // The lengths of the prefixes that match the pattern so far.
    BitSet ends = new BitSet();
    ends.set(0);
    int at = 0;
    while (at < parts.length) {
      boolean escaped = escape.indexOf(parts[at]) >= 0;
      if (escaped && ++at == parts.length) {
        throw new IndeterminateResult("a pattern ends with its escape");
      }
      int part = parts[at++];
      BitSet next = new BitSet();
      if (part == '%' && !escaped && !ends.isEmpty()) {
        next.set(ends.nextSetBit(0), characters.length + 1);
      }
      for (int i = 0; i < characters.length; i++) {
        if (ends.get(i) && (characters[i] == part || (part == '_' && !escaped))) {
          next.set(i + 1);
        }
      }
      ends = next;
    }
    return SqlValues.truth(ends.get(characters.length));
  }
}
