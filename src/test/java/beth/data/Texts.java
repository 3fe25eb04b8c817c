package beth.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import beth.nrc.Type;
import beth.nrc.Value;
import beth.syntax.Language;
import beth.syntax.Source;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;

/** Reads and writes files that are held as strings. */
final class Texts {
  private Texts() {}

  /** A file's value as JSON on one line, with single quotes for double ones, and its losses. */
  record Reading(String json, List<String> losses) {}

  static Type type(String type) {
    return declared("var X : " + type);
  }

  static Type declared(String declaration) {
    return Language.problem(new Source("types", declaration)).specification().typeOf("X");
  }

  static Value value(String name, String text, Type type, TextOptions options, Losses losses)
      throws IOException {
    return new DataReader(options).read(name, text.getBytes(UTF_8), type, losses);
  }

  static Reading read(String name, String text, String type) throws IOException {
    return read(name, text, type, TextOptions.DEFAULT);
  }

  /** In JSON, single quotes stand for double ones. */
  static Reading read(String name, String text, String type, TextOptions options)
      throws IOException {
    Losses losses = new Losses();
    String content = Format.of(name).isJson() ? text.replace('\'', '"') : text;
    Value value = value(name, content, type(type), options, losses);
    return new Reading(DataWriter.json(value, type(type)).replace('"', '\''), losses.messages());
  }

  static String written(Value value, Type type, String name, boolean guard) throws IOException {
    StringWriter text = new StringWriter();
    DataWriter.write(Rows.of(value, type), type, Format.of(name), guard, text);
    return text.toString();
  }

  static InferredType inferred(String name, String text) throws IOException {
    return InferredType.of(
        new TextFile(name, text.getBytes(UTF_8), TextOptions.DEFAULT), done -> {});
  }
}
