package beth.data.run;

import beth.data.DataFile;
import beth.data.DataReader;
import beth.data.Format;
import beth.data.Losses;
import beth.data.Rows;
import beth.data.TextOptions;
import beth.data.engine.Engine;
import beth.nrc.Expr;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.syntax.InputException;
import beth.syntax.Spelling;
import beth.syntax.UsageException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The inputs of a program, checked as far as they can be without reading. */
public final class Inputs {
  /** An input whose text is the value itself, unless it has a file. */
  private record Input(String name, Type type, String text, @Nullable DataFile file) {
    /** Whether it tells an integer from a string of digits. */
    boolean isTyped() {
      return file == null
          ? text.matches("(?s)[\\[{\"].*")
          : file.format().isJson() || file.format() == Format.PARQUET;
    }

    String source() {
      return file == null ? "--input " + name : file.path().toString();
    }
  }

  private final Map<String, Input> inputs = new LinkedHashMap<>();

  /** The documents whose collections are tables of their own, as records over those tables. */
  private final Map<String, Expr> documents = new LinkedHashMap<>();

  private final Map<String, Type> allowed;
  private final DataReader reader;
  private final boolean strict;

  /**
   * No inputs yet. Each that is added must name one of the allowed objects.
   *
   * @param strict whether an input that is read with a loss is refused
   */
  public Inputs(Map<String, Type> allowed, TextOptions options, boolean strict) {
    this.allowed = allowed;
    this.reader = new DataReader(options);
    this.strict = strict;
  }

  /** Adds a small value written out, or else the file that a function finds for the text. */
  public void add(String name, String text, Function<String, DataFile> files) {
    Type type = typeOf(name);
    Type plain = type instanceof Type.OptionalType ? type.element() : type;
    boolean scalar =
        plain instanceof Type.AtomType || plain.isBool() || (plain != type && text.equals("null"));
    boolean inline = !DataFile.isNamedBy(text) && (scalar || text.matches("(?s)\\s*[\\[{].*"));
    inputs.put(name, new Input(name, type, text, inline ? null : files.apply(text)));
  }

  public void add(String name, DataFile file) {
    inputs.put(name, new Input(name, typeOf(name), "", file));
  }

  private Type typeOf(String name) {
    Type type = allowed.get(name);
    if (type == null) {
      String hint = Spelling.suggestion(name, allowed.keySet());
      throw new UsageException(
          "'"
              + name
              + "' is not an input"
              + (hint.isEmpty() ? "; those are " + String.join(", ", allowed.keySet()) : hint));
    } else if (inputs.containsKey(name)) {
      throw new UsageException("the input '" + name + "' is given twice");
    }
    return type;
  }

  public Set<String> names() {
    return inputs.keySet();
  }

  /** Those of some names that have not been added. */
  public List<String> missing(Collection<String> needed) {
    return needed.stream().filter(name -> !inputs.containsKey(name)).toList();
  }

  void load(Engine engine, Monitor monitor) throws IOException {
    List<Input> ordered = new ArrayList<>(inputs.values());
    ordered.sort(Comparator.comparing(input -> !input.isTyped()));
    for (Input input : ordered) {
      AtomicReference<Double> read = new AtomicReference<>(0.0);
      Losses losses = new Losses();
      monitor.show(
          "reading " + input.name,
          input.file != null && input.file.format() == Format.PARQUET
              ? engine::progress
              : read::get,
          () -> load(input, engine, losses, read::set));
      String source = input.source();
      List<String> messages = losses.messages();
      if (strict && !messages.isEmpty()) {
        throw new InputException(
            source,
            String.join("\n" + source + ": ", messages)
                + "\nNothing was computed, because of --strict.");
      }
      messages.forEach(message -> monitor.note(source + ": " + message));
    }
  }

  private void load(Input input, Engine engine, Losses losses, DoubleConsumer progress)
      throws IOException {
    DataFile file = input.file;
    if (file == null) {
      Value value = reader.inline(input.source(), input.text, input.type, losses);
      engine.load(input.name, input.type, Rows.of(value, input.type));
    } else if (file.format() == Format.PARQUET) {
      engine.loadParquet(input.name, input.type, file.path(), reader.atoms(), losses);
    } else {
      Expr.Name whole = new Expr.Name(input.name, input.type);
      reader.read(file, whole, losses, progress, new Loader(whole, engine));
    }
  }

  /** Loads a file. No problem can use the names of its parts, which hold a zero byte. */
  private final class Loader implements DataReader.Receiver {
    private final Expr.Name input;
    private final Engine engine;
    private final Map<String, Expr> tables = new HashMap<>();

    Loader(Expr.Name input, Engine engine) {
      this.input = input;
      this.engine = engine;
    }

    @Override
    public void field(String label, Rows rows) throws IOException {
      Expr.Name table =
          new Expr.Name(input.name() + "\0" + label, new Expr.Field(input, label).type());
      engine.load(table.name(), table.type(), rows);
      tables.put(label, table);
    }

    @Override
    public void whole(Rows rows) throws IOException {
      Expr.Name rest = tables.isEmpty() ? input : new Expr.Name(input.name() + "\0", input.type());
      engine.load(rest.name(), rest.type(), rows);
      if (!tables.isEmpty() && input.type() instanceof Type.RecordType record) {
        Map<String, Expr> fields = new LinkedHashMap<>();
        record
            .fields()
            .keySet()
            .forEach(
                label ->
                    fields.put(label, tables.getOrDefault(label, new Expr.Field(rest, label))));
        documents.put(input.name(), new Expr.RecordOf(fields, record));
      }
    }
  }

  /** An expression over the inputs, as one over what {@link #load} gave the engine. */
  Expr loaded(Expr expr) {
    Expr bound = expr;
    for (Map.Entry<String, Expr> document : documents.entrySet()) {
      bound = new Expr.Let(document.getKey(), document.getValue(), bound);
    }
    return bound;
  }
}
