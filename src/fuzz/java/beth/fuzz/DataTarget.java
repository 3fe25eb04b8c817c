package beth.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import beth.data.DataReader;
import beth.data.DataWriter;
import beth.data.Format;
import beth.data.Header;
import beth.data.Losses;
import beth.data.Rows;
import beth.data.TextOptions;
import beth.lab.RandomInstances;
import beth.nrc.Specification;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.syntax.InputException;
import beth.syntax.Language;
import beth.syntax.Source;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Data files. The first bytes of an input choose the type, the format and the options. A value that
 * is accepted must be read back unchanged once it is written.
 */
final class DataTarget implements Fuzz.Target {
  private static final int CHOICES = 3;
  private static final List<String> NAMES = List.of("a.json", "a.jsonl", "a.csv", "a.tsv");
  private static final List<Header> HEADERS = List.of(Header.values());
  private static final List<Charset> CODE_PAGES = List.of(UTF_8, Charset.forName("windows-1252"));
  private static final String VARIABLES =
      """
      var flat : {(id: Int, name: String, ok: Bool)}
      var nested : {(id: Int, tags: {String}, at: (x: Int, y: (Int, Unit)), more: {{Int}})}
      var strings : {String}
      var pairs : {(Atom, Atom)}
      var tables : (A: {Atom}, B: {(k: String)})
      var real : [(at: Timestamp?, on?: Date, note?: String?, m: {String => [Number?]}, j: Json)]
      var number : Int
      var truth : Bool
      """;

  private final Specification specification =
      Language.problem(new Source("types", VARIABLES)).specification();
  private final List<Type> types = List.copyOf(specification.variables().values());

  @Override
  public List<byte[]> seeds() throws IOException {
    RandomInstances random = new RandomInstances(specification, Map.of(), 1);
    List<byte[]> seeds = new ArrayList<>();
    for (int i = 0; i < 3 * types.size() * NAMES.size(); i++) {
      int type = i % types.size();
      int name = i / types.size() % NAMES.size();
      String text = written(random.value(types.get(type)), types.get(type), NAMES.get(name));
      seeds.add(((char) type + "" + (char) name + '\0' + text).getBytes(UTF_8));
    }
    return seeds;
  }

  @Override
  public void read(byte[] input) throws IOException {
    if (input.length < CHOICES) {
      return;
    }
    Type type = pick(types, input[0]);
    String name = pick(NAMES, input[1]);
    DataReader reader =
        new DataReader(
            new TextOptions(
                pick(CODE_PAGES, input[2] >> 4),
                pick(HEADERS, input[2]),
                TextOptions.Quotes.AUTO,
                false));
    byte[] content = Arrays.copyOfRange(input, CHOICES, input.length);
    Value value = reader.read(name, content, type, new Losses());
    String text = written(value, type, name);
    try {
      DataReader again = new DataReader(TextOptions.DEFAULT);
      if (!value.equals(again.read(name, text.getBytes(UTF_8), type, new Losses()))) {
        throw new AssertionError(value + " reads back changed from " + name + ":\n" + text);
      }
    } catch (InputException e) {
      throw new AssertionError(value + " does not read back from " + name + ":\n" + text, e);
    }
  }

  private static <T> T pick(List<T> options, int choice) {
    return options.get(Math.floorMod(choice, options.size()));
  }

  private static String written(Value value, Type type, String name) throws IOException {
    StringWriter text = new StringWriter();
    DataWriter.write(Rows.of(value, type), type, Format.of(name), false, text);
    return text.toString();
  }
}
