package beth.data;

import beth.nrc.Expr;
import beth.nrc.Type;
import beth.nrc.Type.RecordType;
import beth.nrc.Value;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;

/**
 * Reads the text inputs of one run, and checks them against their types. Rows are read as they are
 * asked for, and a fault is then an {@link InputException} that names the file, row and field.
 */
public final class DataReader {
  /** Takes the value of a file as it is read. It must use each stream once, before it returns. */
  public interface Receiver {
    /** Takes a collection that is a field of a JSON document. The whole will have it empty. */
    void field(String label, Rows rows) throws IOException;

    void whole(Rows rows) throws IOException;
  }

  private final TextOptions options;
  private final Atoms atoms = new Atoms();

  public DataReader(TextOptions options) {
    this.options = options;
  }

  /** The atoms seen so far. Read inputs that mark their integers before those that do not. */
  public Atoms atoms() {
    return atoms;
  }

  /** Reads a named input from a file in any format but Parquet. Progress runs from 0 to 1. */
  public void read(
      DataFile file, Expr.Name input, Losses losses, DoubleConsumer progress, Receiver receiver)
      throws IOException {
    try (TextFile text = new TextFile(file, options)) {
      read(text, input, losses, progress, receiver);
    }
  }

  /** The value of a file with this name and content. */
  public Value read(String name, byte[] content, Type type, Losses losses) throws IOException {
    Map<String, Value> fields = new HashMap<>();
    List<Value> whole = new ArrayList<>();
    Receiver receiver =
        new Receiver() {
          @Override
          public void field(String label, Rows rows) throws IOException {
            fields.put(label, rows.collect(((RecordType) type).field(label)));
          }

          @Override
          public void whole(Rows rows) throws IOException {
            whole.add(rows.collect(type));
          }
        };
    read(
        new TextFile(name, content, options),
        new Expr.Name(name, type),
        losses,
        done -> {},
        receiver);
    if (fields.isEmpty()) {
      return whole.get(0);
    }
    ((Value.RecordValue) whole.get(0)).fields().forEach(fields::putIfAbsent);
    return new Value.RecordValue(fields);
  }

  private void read(
      TextFile file, Expr.Name input, Losses losses, DoubleConsumer progress, Receiver receiver)
      throws IOException {
    Site site = new Site(input.type());
    try (Reader text = file.open(progress)) {
      if (file.format.isJson()) {
        JsonReader.read(file, text, input.name(), site, atoms, losses, receiver);
      } else {
        receiver.whole(
            site.counted(sink -> new CsvReader(file, site, atoms, losses).read(text, sink)));
      }
    }
    site.report(losses);
  }

  /** A value from the command line: an atom as bare text or in JSON's quotes, and else JSON. */
  public Value inline(String name, String text, Type type, Losses losses) {
    Site site = new Site(type);
    try {
      boolean quoted = text.length() > 1 && text.startsWith("\"") && text.endsWith("\"");
      boolean json = quoted || (text.equals("null") && type instanceof Type.OptionalType);
      Value value = json ? JsonReader.parse(text, site, atoms) : Scalars.parse(text, site, atoms);
      site.unordered = 0;
      site.report(losses);
      return value;
    } catch (Fault e) {
      throw e.in(name);
    }
  }
}
