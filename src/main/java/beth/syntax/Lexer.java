package beth.syntax;

import beth.syntax.Token.Kind;
import java.text.Normalizer;
import java.util.HexFormat;
import java.util.List;

/** Splits a part of a source into tokens, one at a time. */
final class Lexer {
  private static final List<String> SYMBOLS =
      List.of(
          "<-",
          "<=",
          ">=",
          "!=",
          "(",
          ")",
          "{",
          "}",
          ",",
          ":",
          ";",
          ".",
          "|",
          "=",
          "<",
          ">",
          "+",
          "-",
          "*",
          "[",
          "]",
          "??",
          "?:",
          "?",
          Words.MARK);
  private static final String MATHEMATICAL = "∀∃∈∉∧∨¬⇒⇔≠≤≥⊆∪∩∖∅←";
  private static final String[] PLAIN =
      "forall,exists,in,not in,and,or,not,implies,iff,!=,<=,>=,subset,union,intersect,minus,{},<-"
          .split(",", -1);

  private final Source source;
  private final String text;
  private final int end;
  private int at;
  private boolean afterDot;

  Lexer(Source source, Span span) {
    this.source = source;
    this.text = source.text();
    this.at = span.from();
    this.end = span.to();
  }

  /** The next token. At the end, an END token just after the last one, however often asked. */
  Token next() {
    int previous = at;
    skipBlanks();
    int start = at;
    int c = peek(0);
    if (c < 0) {
      at = previous;
      return token(Kind.END, "", previous);
    } else if (Words.startsWord(c)) {
      return token(Kind.WORD, word(), start);
    } else if (Words.isDigit(c) || (c == '-' && Words.isDigit(peek(1)))) {
      return number();
    } else if (c == '"') {
      return token(Kind.STRING, string(), start);
    } else if (c == '`') {
      return token(Kind.QUOTED, quoted(), start);
    } else if (MATHEMATICAL.indexOf(c) >= 0) {
      at++;
      return token(Kind.SYMBOL, PLAIN[MATHEMATICAL.indexOf(c)], start);
    }
    for (String symbol : SYMBOLS) {
      if (at + symbol.length() <= end && text.startsWith(symbol, at)) {
        at += symbol.length();
        return token(Kind.SYMBOL, symbol, start);
      }
    }
    String shown = Words.isVisible(c) ? "'" + Character.toString(c) + "'" : "U+%04X".formatted(c);
    throw source.error(at, at + Character.charCount(c), "unexpected character " + shown + hint(c));
  }

  /** Digits after a dot are a field, so {@code x.1.2} has no fraction. */
  private Token number() {
    int start = at;
    skipDigits();
    if (!afterDot && peek(0) == '.' && Words.isDigit(peek(1))) {
      skipDigits();
    }
    return token(Kind.NUMBER, text.substring(start, at), start);
  }

  /** Skips one character, and the digits that follow it. */
  private void skipDigits() {
    do {
      at++;
    } while (Words.isDigit(peek(0)));
  }

  private static String hint(int c) {
    return switch (c) {
      case '\'', '‘', '’', '“', '”', '„' -> "; a string goes in plain double quotes";
      case '&' -> "; write 'and'";
      case '!' -> "; write 'not'";

      case '×', '·' -> "; write '*'";
      case '/' -> "; there is no division, and a comment starts with '#'";
      case '−', '–' -> "; write a plain '-'";
      default -> "";
    };
  }

  private Token token(Kind kind, String value, int start) {
    afterDot = kind == Kind.SYMBOL && value.equals(".");
    return new Token(kind, value, new Span(start, at));
  }

  private int peek(int ahead) {
    return at + ahead < end ? text.codePointAt(at + ahead) : -1;
  }

  private void skipBlanks() {
    boolean comment = false;
    for (; at < end; at++) {
      char c = text.charAt(at);
      comment = c == '#' || (comment && !endsLine(c));
      boolean blank = c > '~' ? isWideBlank(c) : Character.isWhitespace(c);
      if (!comment && !blank) {
        return;
      }
    }
  }

  private static boolean endsLine(char c) {
    return c == '\n' || c == '\r';
  }

  /** Non-breaking and zero-width spaces and the like, which come with text pasted from a page. */
  private static boolean isWideBlank(char c) {
    return Character.isSpaceChar(c) || c == 0x85 || Character.getType(c) == Character.FORMAT;
  }

  /** A word, in composed form, so that an accent means the same however an editor saved it. */
  private String word() {
    int start = at;
    boolean ascii = true;
    for (int c = peek(0); c >= 0 && (Words.continuesWord(c) || isMark(c)); c = peek(0)) {
      ascii &= c <= '~';
      at += Character.charCount(c);
    }
    String word = text.substring(start, at);
    boolean marked = !ascii && word.codePoints().anyMatch(Lexer::isMark);
    return marked ? Normalizer.normalize(word, Normalizer.Form.NFC) : word;
  }

  private static boolean isMark(int c) {
    int type = Character.getType(c);
    return type == Character.NON_SPACING_MARK || type == Character.COMBINING_SPACING_MARK;
  }

  private String quoted() {
    int start = at;
    do {
      int close = text.indexOf('`', at + 1);
      if (close < 0 || close >= end) {
        throw source.error(start, start + 1, "this backquote is never closed");
      }
      at = close + 1;
    } while (peek(0) == '`');
    if (at == start + 2) {
      throw source.error(start, at, "a name cannot be empty");
    }
    return text.substring(start + 1, at - 1).replace("``", "`");
  }

  private String string() {
    int start = at++;
    StringBuilder value = new StringBuilder();
    while (peek(0) != '"') {
      if (at == end || endsLine(text.charAt(at))) {
        throw source.error(start, at, "this string is not closed on its line");
      }
      value.append(peek(0) == '\\' ? escape() : text.charAt(at++));
    }
    at++;
    return value.toString();
  }

  private char escape() {
    int simple = "\"\\/bfnrt".indexOf(peek(1));
    if (simple >= 0) {
      at += 2;
      return "\"\\/\b\f\n\r\t".charAt(simple);
    }
    for (int i = 1; i < 6; i++) {
      if (i == 1 ? peek(i) != 'u' : !HexFormat.isHexDigit(peek(i))) {
        throw source.error(at, at + 2, "this is no JSON escape; write \\\\ for a backslash");
      }
    }
    at += 6;
    return (char) HexFormat.fromHexDigits(text, at - 4, at);
  }
}
