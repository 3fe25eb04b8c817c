package beth.data.run;

import beth.data.DataReader;
import beth.data.Format;
import beth.data.Rows;
import beth.data.engine.Engine;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.syntax.InputException;
import beth.syntax.Source;
import beth.syntax.Spelling;
import beth.syntax.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** The inputs of a program, checked as far as they can be without reading. */
public final class Inputs {
  /** An input whose text is a path if it has a format, and else the value itself. */
  private record Input(String name, Type type, String text, @Nullable Format format) {
    /** Whether it tells an integer from a string of digits. */
    boolean isTyped() {
      return format == null
          ? text.matches("(?s)[\\[{\"].*")
          : format != Format.CSV && format != Format.TSV;
    }
  }

  private final Map<String, Input> inputs = new LinkedHashMap<>();
  private final DataReader reader;

  private final Map<String, Type> allowed;

  /** No inputs yet. Each that is added must name one of the allowed objects. */
  public Inputs(Map<String, Type> allowed, DataReader reader) {
    this.allowed = allowed;
    this.reader = reader;
  }

  /** Adds the path of a file, or a small value written out. */
  public void add(String name, String text) {
    Type type = typeOf(name);
    boolean scalar = type instanceof Type.AtomType || type.isBool();
    String file = text.replaceFirst("(?<=.)/+$", "");
    if (Format.find(file).isEmpty() && (scalar || text.matches("(?s)\\s*[\\[{].*"))) {
      inputs.put(name, new Input(name, type, text, null));
    } else {
      add(name, Source.path(file));
    }
  }

  public void add(String name, Path path) {
    Type type = typeOf(name);
    String file = path.toString();
    if (!Files.exists(path)) {
      throw new InputException(file, "no such file");
    }
    Format format = Format.of(file);
    if (Files.isDirectory(path) && format != Format.PARQUET) {
      throw new InputException(file, "this is a folder, not a file");
    }
    inputs.put(name, new Input(name, type, file, format));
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
      monitor.show(
          "reading " + input.name,
          input.format == Format.PARQUET ? engine::progress : read::get,
          () -> load(input, engine, read::set));
    }
  }

  private void load(Input input, Engine engine, DoubleConsumer progress) throws IOException {
    if (input.format == null) {
      Value value = reader.inline("--input " + input.name, input.text, input.type);
      engine.load(input.name, input.type, Rows.of(value, input.type));
    } else if (input.format == Format.PARQUET) {
      engine.loadParquet(input.name, input.type, Path.of(input.text), reader.atoms());
    } else {
      engine.load(input.name, input.type, reader.rows(Path.of(input.text), input.type, progress));
    }
  }
}
