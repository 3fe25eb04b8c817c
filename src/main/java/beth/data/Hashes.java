package beth.data;

import beth.nrc.Value;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A bag of 64-bit hashes, which stand for values where those would not fit in memory. A large bag
 * lies in files, divided so that equal hashes meet in one.
 */
final class Hashes implements AutoCloseable {
  private static final int HELD = 1 << 20;
  private static final int FILES = 256;

  private long[] held = new long[16];
  private int size;
  private @Nullable Scratch spilled;

  void add(long hash) throws IOException {
    if (size == HELD) {
      spill();
    } else if (size == held.length) {
      held = Arrays.copyOf(held, 2 * size);
    }
    held[size++] = hash;
  }

  /** How many hashes equal an earlier one. */
  long repeats() throws IOException {
    if (spilled == null) {
      return repeats(Arrays.copyOf(held, size));
    }
    Scratch folder = spill();
    long repeats = 0;
    for (int part = 0; part < FILES; part++) {
      LongBuffer stored =
          ByteBuffer.wrap(Files.readAllBytes(folder.file("part" + part))).asLongBuffer();
      long[] hashes = new long[stored.remaining()];
      stored.get(hashes);
      repeats += repeats(hashes);
    }
    return repeats;
  }

  private static long repeats(long[] hashes) {
    Arrays.sort(hashes);
    return IntStream.range(1, hashes.length).filter(i -> hashes[i] == hashes[i - 1]).count();
  }

  private Scratch spill() throws IOException {
    Scratch folder = spilled == null ? Scratch.temporary() : spilled;
    spilled = folder;
    int[] counts = new int[FILES];
    Arrays.stream(held, 0, size).forEach(hash -> counts[Math.floorMod(hash, FILES)]++);
    List<ByteBuffer> parts =
        Arrays.stream(counts).mapToObj(count -> ByteBuffer.allocate(count * Long.BYTES)).toList();
    Arrays.stream(held, 0, size)
        .forEach(hash -> parts.get(Math.floorMod(hash, FILES)).putLong(hash));
    for (int part = 0; part < FILES; part++) {
      Files.write(
          folder.file("part" + part),
          parts.get(part).array(),
          StandardOpenOption.CREATE,
          StandardOpenOption.APPEND);
    }
    size = 0;
    return folder;
  }

  @Override
  public void close() {
    if (spilled != null) {
      spilled.close();
    }
  }

  static long of(String text) {
    long hash = text.length();
    for (int i = 0; i < text.length(); i++) {
      hash = pair(hash, text.charAt(i));
    }
    return hash;
  }

  static long of(Value value) {
    if (value instanceof Value.Text text) {
      return of(text.text());
    } else if (value instanceof Value.Int whole && whole.number().bitLength() < Long.SIZE) {
      return pair(-2, whole.number().longValue());
    } else if (value instanceof Value.Int || value instanceof Value.Decimal) {
      return ~of(value.decimal().toString());
    }
    long hash = 1;
    for (Value part :
        value instanceof Value.RecordValue record ? record.fields().values() : value.members()) {
      hash = pair(hash, of(part));
    }
    return hash;
  }

  static long pair(long first, long second) {
    long mixed = (first ^ 0x2545F4914F6CDD1DL) * 0x9E3779B97F4A7C15L;
    mixed = ((mixed ^ (mixed >>> 29)) + second) * 0xBF58476D1CE4E5B9L;
    return mixed ^ (mixed >>> 32);
  }
}
