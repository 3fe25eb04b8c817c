package beth.data;

import beth.syntax.Encodings;
import beth.syntax.InputException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.zip.ZipException;

/** The text of a stream, without byte-order marks. It names the line of a byte that is not text. */
final class Decoder extends Reader {
  private static final int BUFFER = 1 << 16;

  private final String name;
  private final InputStream in;
  private final CharsetDecoder decoder;
  private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER).flip();
  private final CharBuffer chars = CharBuffer.allocate(BUFFER).flip();
  private long line = 1;
  private char previous;
  private boolean ended;

  /** Starts to read, in the given encoding unless the stream shows itself to be in another. */
  Decoder(String name, InputStream in, Charset unmarked) throws IOException {
    this.name = name;
    this.in = in;
    fillBytes();
    byte[] start = new byte[bytes.remaining()];
    bytes.get(0, start);
    Charset found = Encodings.detect(start);
    boolean marked =
        start.length > 2 && bytes.getShort(0) == (short) 0xEFBB && start[2] == (byte) 0xBF;
    decoder = (marked || !found.equals(StandardCharsets.UTF_8) ? found : unmarked).newDecoder();
    while (fillChars() && chars.get(chars.position()) == '\uFEFF') {
      chars.get();
    }
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    if (!fillChars()) {
      return -1;
    }
    int count = Math.min(length, chars.remaining());
    chars.get(into, offset, count);
    return count;
  }

  private boolean fillChars() throws IOException {
    while (!chars.hasRemaining() && (!ended || bytes.hasRemaining())) {
      fillBytes();
      CoderResult result = decoder.decode(bytes, chars.clear(), ended);
      chars.flip();
      countLines();
      if (result.isError()) {
        throw new InputException(
            name,
            ("line %d: byte 0x%02X is not valid %s; save the file as UTF-8, or name its code page,"
                    + " as in --encoding windows-1252")
                .formatted(line, bytes.get(bytes.position()), decoder.charset().name()));
      }
      boolean last = ended && !bytes.hasRemaining() && chars.hasRemaining();
      if (last && chars.get(chars.limit() - 1) == '\u001A') {
        // The end-of-file mark of DOS.
        chars.limit(chars.limit() - 1);
      }
    }
    return chars.hasRemaining();
  }

  private void countLines() {
    char[] text = chars.array();
    for (int i = 0; i < chars.limit(); i++) {
      line += text[i] == '\r' || (text[i] == '\n' && previous != '\r') ? 1 : 0;
      previous = text[i];
    }
  }

  private void fillBytes() throws IOException {
    bytes.compact();
    int wanted = bytes.remaining();
    try {
      int count = ended ? 0 : in.readNBytes(bytes.array(), bytes.position(), wanted);
      ended = ended || count < wanted;
      bytes.position(bytes.position() + count).flip();
    } catch (EOFException | ZipException e) {
      throw damaged(name);
    }
  }

  static InputException damaged(String name) {
    return new InputException(name, "the compressed file is damaged or cut off");
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
