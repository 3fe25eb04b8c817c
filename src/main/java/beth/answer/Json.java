package beth.answer;

import beth.data.DataWriter;
import beth.nrc.FunctionTables;
import beth.nrc.Type;
import beth.nrc.Value;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes trees of maps, lists, strings, numbers, booleans and nulls as JSON. */
public final class Json {
  private static final JsonFactory FACTORY =
      JsonFactory.builder().enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN).build();

  private Json() {}

  private record Typed(Value value, Type type) {}

  /** The tree for a value, which is written as in a data file. */
  static Object of(Value value, Type type) {
    return new Typed(value, type);
  }

  /** For each function by name, its calls: each has {@code arguments} and a {@code result}. */
  static Object of(FunctionTables functions) {
    Map<String, Object> tables = new LinkedHashMap<>();
    functions
        .entries()
        .forEach(
            (function, table) -> {
              List<Object> calls = new ArrayList<>();
              table.forEach(
                  (arguments, result) -> {
                    Map<String, Object> call = new LinkedHashMap<>();
                    call.put(
                        "arguments",
                        IntStream.range(0, arguments.size())
                            .mapToObj(i -> of(arguments.get(i), function.parameters().get(i)))
                            .toList());
                    call.put("result", of(result, function.result()));
                    calls.add(call);
                  });
              tables.put(function.name(), calls);
            });
    return tables;
  }

  /** A tree on one line. */
  public static String line(Object tree) {
    // The generator of bytes escapes a lone surrogate, which UTF-8 output would otherwise lose.
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator out = FACTORY.createGenerator(bytes)) {
      write(tree, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toString(StandardCharsets.UTF_8);
  }

  private static void write(@Nullable Object tree, JsonGenerator out) throws IOException {
    if (tree instanceof Map<?, ?> map) {
      out.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        out.writeFieldName(entry.getKey().toString());
        write(entry.getValue(), out);
      }
      out.writeEndObject();
    } else if (tree instanceof List<?> list) {
      out.writeStartArray();
      for (Object item : list) {
        write(item, out);
      }
      out.writeEndArray();
    } else if (tree instanceof Typed typed) {
      DataWriter.value(typed.value, typed.type, out);
    } else {
      out.writeObject(tree);
    }
  }
}
