package beth.sql.script;

import beth.syntax.Diagnostic;
import beth.syntax.Encodings;
import beth.syntax.InputException;
import beth.syntax.Source;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;

/** The characters of a script, read once with a little lookahead. Lines end in a line feed. */
final class ScriptInput implements AutoCloseable {
  static final int END = -1;

  /** Stands for bytes that are not text. They are an error only in what is not skipped. */
  static final char UNDECODED = '\uFFFF';

  private static final int WINDOW = 1 << 16;

  private static final String GZIP = "\037\213";
  private static final Map<String, String> BINARY =
      Map.of(
          "PGDMP",
          "pg_restore --schema-only --file=- FILE",
          "SQLite format 3",
          "sqlite3 FILE .schema");
  private static final Pattern ENCODING =
      Pattern.compile("(?m)^(?:SET client_encoding = '|(/\\*!40101 SET NAMES ))(\\w+)");

  private final String name;
  private final Reader reader;
  private final char[] window = new char[WINDOW];
  private int at;
  private int filled;
  private boolean afterReturn;
  private boolean exhausted;
  private int line = 1;
  private int column = 1;

  private ScriptInput(String name, Reader reader) {
    this.name = name;
    this.reader = reader;
    while (peek(0) == '\uFEFF') {
      at++;
    }
  }

  static ScriptInput of(Source source) {
    return new ScriptInput(source.name(), new StringReader(source.text()));
  }

  /** Opens a file, or standard input for {@code -}. */
  static ScriptInput open(Path path) {
    boolean standard = path.toString().equals("-");
    String name = standard ? "<stdin>" : path.toString();
    if (!standard && Files.isDirectory(path)) {
      throw new InputException(name, "this is a folder, not a file");
    }
    try {
      InputStream bytes =
          new BufferedInputStream(standard ? System.in : Files.newInputStream(path));
      if (start(bytes).startsWith(GZIP)) {
        bytes = new BufferedInputStream(new GZIPInputStream(bytes));
      }
      String start = start(bytes);
      for (Map.Entry<String, String> format : BINARY.entrySet()) {
        if (start.startsWith(format.getKey())) {
          bytes.close();
          throw new InputException(
              name, "this is not SQL text; get that with " + format.getValue());
        }
      }
      CharsetDecoder decoder =
          charset(start)
              .newDecoder()
              .onMalformedInput(CodingErrorAction.REPLACE)
              .onUnmappableCharacter(CodingErrorAction.REPLACE)
              .replaceWith(String.valueOf(UNDECODED));
      return new ScriptInput(name, new InputStreamReader(bytes, decoder));
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  /** The first bytes, as one character each. They stay to be read. */
  private static String start(InputStream bytes) throws IOException {
    bytes.mark(WINDOW);
    String start = new String(bytes.readNBytes(WINDOW), StandardCharsets.ISO_8859_1);
    bytes.reset();
    return start;
  }

  /** A dump names its encoding. Anything else is Unicode. */
  private static Charset charset(String start) {
    Matcher named = ENCODING.matcher(start);
    if ((start.startsWith("-") || start.startsWith("/")) && named.find()) {
      boolean mysql = named.group(1) != null;
      String encoding = named.group(2).replace("WIN", "windows-");
      String known = mysql && encoding.equals("latin1") ? "windows-1252" : encoding;
      if (known.matches("(?i)latin[1-4]|LATIN9|(windows-|cp)125\\d")) {
        return Charset.forName(known);
      }
    }
    return Encodings.detect(start.getBytes(StandardCharsets.ISO_8859_1));
  }

  private static InputException unreadable(String name, IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return InputException.missing(name);
    }
    boolean denied = cause instanceof AccessDeniedException;
    return new InputException(
        name, "cannot be read: " + (denied ? "permission denied" : cause.getMessage()));
  }

  String name() {
    return name;
  }

  int line() {
    return line;
  }

  int column() {
    return column;
  }

  /** The text that comes next, as far as it has been read. */
  String ahead() {
    return new String(window, at, filled - at);
  }

  /** The character at a short distance, or {@link #END}. */
  int peek(int distance) {
    if (at + distance >= filled && !exhausted) {
      fill();
    }
    return at + distance < filled ? window[at + distance] : END;
  }

  /** Whether a text comes next. Its letters match in either case if they are in lower case. */
  boolean sees(String text) {
    for (int i = 0; i < text.length(); i++) {
      int c = peek(i);
      if (c != text.charAt(i) && Character.toLowerCase(c) != text.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  int next() {
    int c = peek(0);
    if (c == '\n') {
      line++;
      column = 1;
    } else if (!Character.isLowSurrogate((char) c)) {
      column++;
    }
    at += c == END ? 0 : 1;
    return c;
  }

  private void fill() {
    System.arraycopy(window, at, window, 0, filled - at);
    filled -= at;
    at = 0;
    try {
      while (filled < WINDOW && !exhausted) {
        int count = reader.read(window, filled, WINDOW - filled);
        exhausted = count < 0;
        for (int i = filled, end = filled + count; i < end; i++) {
          char c = window[i];
          if (c != '\n' || !afterReturn) {
            window[filled++] = c == '\r' ? '\n' : c;
          }
          afterReturn = c == '\r';
        }
      }
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  /** A place whose line is no longer at hand, so that only what starts there is shown. */
  Diagnostic diagnostic(int atLine, int atColumn, String shown, String message) {
    String indented = " ".repeat(Math.min(atColumn - 1, WINDOW)) + shown;
    return new Diagnostic(name, atLine, atColumn, 1, indented, message);
  }

  @Override
  public void close() {
    try {
      reader.close();
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }
}
