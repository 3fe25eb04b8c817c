package beth.data.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.compile.Dialect;
import beth.compile.Encoding;
import beth.compile.InputTables;
import beth.compile.Script;
import beth.compile.Storage;
import beth.data.Rows;
import beth.interpret.Sample;
import beth.nrc.Evaluator;
import beth.nrc.Type;
import beth.nrc.Value;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What the printed SQL must do in every dialect, on tables that are in disorder at every level. */
abstract class ScriptContract {
  final Codec codec = new NativeCodec();

  abstract Dialect dialect();

  /**
   * Makes a table, with a quoted name and columns in parentheses, from a JSON object for each row.
   */
  abstract void create(String table, String columns, List<String> rows) throws IOException;

  abstract List<Value> query(String sql, Type row) throws IOException;

  abstract void execute(String statement) throws IOException;

  /** Whether this is how the engine says that a result does not fit its type. */
  abstract boolean isOverflow(Exception error);

  @ParameterizedTest
  @MethodSource("beth.data.engine.Shapes#all")
  void everyPlanAgreesWithTheEvaluator(String program) throws IOException {
    Sample sample = Shapes.of(program);
    agree(sample, sample.instances(3, 1));
  }

  @ParameterizedTest
  @MethodSource("beth.data.engine.RealData#programs")
  void everyPlanForRealDataAgreesWithTheEvaluator(String program) throws IOException {
    Sample sample = RealData.of(program);
    agree(sample, List.of(RealData.instance(sample, 1)));
  }

  @Test
  void randomProgramsOverOptionalsListsAndMapsAgreeWithTheEvaluator() throws IOException {
    for (long seed = 0; seed < Long.getLong("programs", 40); seed++) {
      Sample sample = RealData.program(seed);
      agree(sample, List.of(RealData.instance(sample, seed)));
    }
  }

  @Test
  void aShreddedDocumentIsRestored() throws IOException {
    Shredded shredded = Shredded.invoices();
    assertEquals(
        shredded.documents(), Evaluator.evaluate(shredded.inverse().program(), shredded.tables()));
    agree(shredded.inverse(), List.of(shredded.tables()));
  }

  @Test
  void namesAndLiteralsStayText() throws IOException {
    String literal =
        "\"it's \\\"; DROP TABLE x; -- \\\\ ${env:HOME} \\u0000\\n\\u00e9\\ud83d\\ude00\"";
    Sample sample =
        Sample.of(
            "var `se\"l``ect; --`, members1, Members1 : {(a: String, A: {(`x.y'z`: String, from:"
                + " Int)})}",
            "{ (`order by`: %s, `é\"```: x.A, ORDER: y.a, order: x.a = %1$s) | x <- `se\"l``ect; --`, y <- members1 minus Members1 }"
                .formatted(literal));
    Map<String, Value> instance = new HashMap<>();
    for (String name : sample.inputs().keySet()) {
      String key = name.startsWith("se") ? literal : '"' + name.substring(0, 1) + '"';
      instance.put(
          name,
          Sample.value(
              "{(a: %s, A: {(`x.y'z`: \"'\", from: -9223372036854775808)})}".formatted(key)));
    }
    assertEquals(1, Evaluator.evaluate(sample.program(), instance).members().size());
    agree(sample, List.of(instance));
  }

  @ParameterizedTest
  @CsvSource({
    "t.i + t.j, 9223372036854775806, 1, 0, 0",
    "t.i - t.j, -9223372036854775807, 1, 0, 0",
    "t.i * t.j, 3037000499, 3037000499, 0, 0",
    "t.x + t.y, 0, 0, 9999999999999999999.999999998, 0.000000001",
    "t.x - t.i, 9223372036854775807, 0, 0.000000001, 0",
    "t.x * t.y, 0, 0, 0.00001, 0.0001",
    "t.x * t.y, 0, 0, 1234567890.12345, -1234567890.1234",
    "t.x * t.y, 0, 0, 9999999999999999999, 1",
    "t.x * t.i, 9223372036854775807, 0, 1.000000001, 0",
    "0.5 * t.i, 9223372036854775807, 0, 0, 0",
    "0.01 * t.x, 0, 0, 123456789012345678.1234567, 0",
    "2147483647 * t.i + 2147483647, 2, 0, 0, 0",
  })
  void aResultThatFitsIsExact(String term, String i, String j, String x, String y)
      throws IOException {
    calculate(term, i, j, x, y);
  }

  @ParameterizedTest
  @CsvSource({
    "t.i + t.j, 9223372036854775807, 1, 0, 0",
    "t.i - t.j, -9223372036854775808, 1, 0, 0",
    "-t.i, -9223372036854775808, 0, 0, 0",
    "t.i * t.j, 3037000500, 3037000500, 0, 0",
    "2 * t.i, 9223372036854775807, 0, 0, 0",
    "t.x + t.y, 0, 0, 9999999999999999999.999999999, 0.000000001",
    "t.x * t.y, 0, 0, 0.00001, 0.00001",
    "t.x * t.y, 0, 0, 1000000000.00001, 1000000000.00001",
    "t.x * t.y, 0, 0, 9999999999999999999, 9999999999999999999",
    "t.x * t.i, 9223372036854775807, 0, 2, 0",
    "0.5 * t.x, 0, 0, 0.000000001, 0",
  })
  void aResultThatDoesNotFitIsAnError(String term, String i, String j, String x, String y) {
    Exception error = assertThrows(Exception.class, () -> calculate(term, i, j, x, y));
    assertTrue(isOverflow(error), error::toString);
  }

  private void calculate(String term, String i, String j, String x, String y) throws IOException {
    Sample sample =
        Sample.of("var T : {(i: Int, j: Int, x: Number, y: Number)}", "{ " + term + " | t <- T }");
    agree(
        sample,
        List.of(Map.of("T", Sample.value("{(i: %s, j: %s, x: %s, y: %s)}".formatted(i, j, x, y)))));
  }

  @Test
  void emptyInputsGiveEmptyGroups() throws IOException {
    Sample sample = Shapes.of("{ (r.a, { s | s <- S, s.a = r.a }, S) | r <- R }");
    agree(sample, List.of(Map.of("R", Sample.value("{(a: 1, b: 2)}"), "S", Value.SetValue.EMPTY)));
  }

  final void agree(Sample sample, List<Map<String, Value>> instances) throws IOException {
    Type type = sample.program().type();
    String script = Script.of("Q", sample.program(), sample.inputs(), dialect());
    String[] queries = script.split(";\n");
    for (Map<String, Value> instance : instances) {
      InputTables catalog = new InputTables(dialect(), Storage.NATIVE);
      for (Map.Entry<String, Type> input : sample.inputs().entrySet()) {
        Type row = Rows.rowType(input.getValue());
        List<String> rows = new ArrayList<>();
        Value value = instance.get(input.getKey());
        List<Value> members =
            input.getValue().isCollection()
                ? codec.members(value, input.getValue())
                : listed(value, input.getValue());
        for (Value member : members) {
          rows.add(json(member, row));
        }
        create(
            catalog.declare(input.getKey(), input.getValue()),
            catalog.encoding().definition(input.getValue()),
            rows);
      }
      for (String definition : Definitions.of(sample.program(), instance, dialect())) {
        execute(definition);
      }
      Value expected = Evaluator.evaluate(sample.program(), instance);
      String context = sample.on(instance) + "\n" + script;
      if (!Rows.isRecordOfCollections(type)) {
        check(expected, type, queries[0], context);
      }
      for (int i = 0; Rows.isRecordOfCollections(type) && i < queries.length; i++) {
        Encoding.Column column = Encoding.columns(type).get(i);
        check(expected.field(column.label()), column.type(), queries[i], context);
      }
    }
  }

  private void check(Value expected, Type type, String sql, String context) throws IOException {
    List<Value> rows = query(sql, Rows.rowType(type));
    List<Value> wanted = listed(expected, type);
    assertEquals(Set.copyOf(wanted), Set.copyOf(rows), context);
    assertEquals(wanted.size(), rows.size(), context);
  }

  private static List<Value> listed(Value value, Type type) {
    return Rows.isMany(type) ? value.members() : List.of(value);
  }

  final Value parse(String json, Type row) throws IOException {
    try (JsonParser in = Codec.JSON.createParser(json)) {
      in.nextToken();
      return codec.readRow(row, in);
    }
  }

  private String json(Value row, Type type) throws IOException {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = Codec.JSON.createGenerator(text)) {
      codec.writeRow(row, type, out);
    }
    return text.toString();
  }
}
