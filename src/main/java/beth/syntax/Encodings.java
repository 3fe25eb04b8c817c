package beth.syntax;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** Turns the bytes of a file into text. Only Unicode is read: a code page would be a guess. */
public final class Encodings {
  private static final int SAMPLE = 4096;

  private Encodings() {}

  static Source decode(String name, byte[] bytes) {
    Charset charset = detect(bytes);
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(bytes.length);
    boolean malformed = charset.newDecoder().decode(in, out, true).isError();
    Source source = new Source(name, tidy(out.flip().toString()));
    int zero = source.text().indexOf(0);
    if (zero >= 0) {
      throw source.error(zero, zero, "this is not a text file: it holds a zero byte");
    } else if (malformed) {
      int end = source.text().length();
      String cause = "byte 0x%02X is not valid %s here; save the file as UTF-8";
      throw source.error(end, end, cause.formatted(bytes[in.position()], charset.name()));
    }
    return source;
  }

  /** The encoding that the first bytes of a file show, which is UTF-8 if they show none. */
  public static Charset detect(byte[] bytes) {
    if (startsWith(bytes, 0xFF, 0xFE, 0, 0)) {
      return Charset.forName("UTF-32LE");
    } else if (startsWith(bytes, 0, 0, 0xFE, 0xFF)) {
      return Charset.forName("UTF-32BE");
    } else if (startsWith(bytes, 0xFF, 0xFE)) {
      return StandardCharsets.UTF_16LE;
    } else if (startsWith(bytes, 0xFE, 0xFF)) {
      return StandardCharsets.UTF_16BE;
    }
    // Unmarked UTF-16 shows in the ASCII that every problem holds: one byte of each pair is zero.
    int sample = Math.min(bytes.length, SAMPLE);
    int[] zeros = new int[2];
    for (int i = 0; i < sample; i++) {
      zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
    }
    int most = Math.max(zeros[0], zeros[1]);
    if (most * 20 <= sample || most < 4 * Math.min(zeros[0], zeros[1])) {
      return StandardCharsets.UTF_8;
    }
    boolean bigEndian = most == zeros[0];
    if (hasByteLines(bytes, sample, bigEndian)) {
      return StandardCharsets.UTF_8;
    }
    return bigEndian ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
  }

  /**
   * Tells UTF-8 that holds some zeros from UTF-16: its first line has none, and its line feeds are
   * mostly single bytes, where UTF-16 would pair each with a zero.
   */
  private static boolean hasByteLines(byte[] bytes, int sample, boolean bigEndian) {
    int single = 0;
    int paired = 0;
    for (int i = 0; i < sample; i++) {
      if (bytes[i] == 0 && single + paired == 0) {
        return false;
      } else if (bytes[i] == '\n') {
        boolean pair = i % 2 == (bigEndian ? 1 : 0) && (i ^ 1) < sample && bytes[i ^ 1] == 0;
        paired += pair ? 1 : 0;
        single += pair ? 0 : 1;
      }
    }
    return single >= paired;
  }

  private static boolean startsWith(byte[] bytes, int... prefix) {
    for (int i = 0; i < prefix.length; i++) {
      if (i == bytes.length || bytes[i] != (byte) prefix[i]) {
        return false;
      }
    }
    return true;
  }

  /** Drops byte-order marks and the end-of-file mark of DOS, and unifies line ends. */
  private static String tidy(String text) {
    int start = 0;
    while (text.startsWith("\uFEFF", start)) {
      start++;
    }
    int end = text.length() - (text.endsWith("\u001A") ? 1 : 0);
    return text.substring(start, end).replace("\r\n", "\n").replace('\r', '\n');
  }
}
