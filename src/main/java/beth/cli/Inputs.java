package beth.cli;

import beth.data.DataReader;
import beth.data.Format;
import beth.data.Header;
import beth.data.Rows;
import beth.data.engine.Engine;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.syntax.InputException;
import beth.syntax.Spelling;
import java.io.IOException;
import java.nio.charset.Charset;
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

/** The {@code --input} options of a command, checked as far as they can be without reading. */
final class Inputs {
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

  /** Reads the options, each of which must name one of the allowed objects. */
  Inputs(Arguments arguments, Map<String, Type> allowed) {
    for (String option : arguments.values("input")) {
      String name = nameIn(option, allowed.keySet());
      Type type = allowed.get(name);
      if (type == null) {
        String hint = Spelling.suggestion(name, allowed.keySet());
        throw new UsageException(
            "'"
                + name
                + "' is not an input"
                + (hint.isEmpty() ? "; those are " + String.join(", ", allowed.keySet()) : hint));
      } else if (inputs.put(name, input(name, type, option.substring(name.length() + 1))) != null) {
        throw new UsageException("the input '" + name + "' is given twice");
      }
    }
    reader = new DataReader(codePage(arguments), arguments.choice("header", Header.NAMES));
  }

  /** The name in {@code NAME=TEXT}. A name may hold an equals sign, so known ones go first. */
  static String nameIn(String option, Collection<String> known) {
    if (!option.contains("=")) {
      throw new UsageException("--input takes NAME=PATH, not '" + option + "'");
    }
    return known.stream()
        .filter(name -> option.startsWith(name + "="))
        .max(Comparator.comparingInt(String::length))
        .orElse(option.substring(0, option.indexOf('=')));
  }

  private static Input input(String name, Type type, String text) {
    boolean scalar = type instanceof Type.AtomType || type.isBool();
    String file = text.replaceFirst("(?<=.)/+$", "");
    if (Format.find(file).isEmpty() && (scalar || text.matches("(?s)\\s*[\\[{].*"))) {
      return new Input(name, type, text, null);
    }
    Path path = Arguments.path(file);
    if (!Files.exists(path)) {
      throw new InputException(text, "no such file");
    }
    Format format = Format.of(file);
    if (Files.isDirectory(path) && format != Format.PARQUET) {
      throw new InputException(text, "this is a folder, not a file");
    }
    return new Input(name, type, file, format);
  }

  private static Charset codePage(Arguments arguments) {
    String name = arguments.value("encoding").orElse("UTF-8");
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new UsageException(
          "--encoding takes a code page such as windows-1252, not '" + name + "'");
    }
  }

  Set<String> names() {
    return inputs.keySet();
  }

  void require(Collection<String> needed) {
    List<String> missing = new ArrayList<>(needed);
    missing.removeAll(names());
    if (!missing.isEmpty()) {
      missing.replaceAll(name -> "--input " + name + "=PATH");
      throw new UsageException("missing " + String.join(" ", missing));
    }
  }

  void load(Engine engine, Console console) throws IOException {
    List<Input> ordered = new ArrayList<>(inputs.values());
    ordered.sort(Comparator.comparing(input -> !input.isTyped()));
    for (Input input : ordered) {
      AtomicReference<Double> read = new AtomicReference<>(0.0);
      Gauge.show(
          console,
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
