package beth.data;

import static org.junit.jupiter.api.Assertions.assertEquals;

import beth.nrc.Type;
import beth.nrc.Value;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InferredTypeTest {
  private static final List<String> SCALARS =
      List.of(
          "null",
          "true",
          "1",
          "-0.50",
          "1e400",
          "1e4000",
          "99999999999999999999",
          "\"\"",
          "\"1\"",
          "\"2024-01-31\"",
          "\"2024-01-31T10:00:00Z\"",
          "\"2024-01-31T10:00:00.000Z\"",
          "\"\\ud800\"");
  private static final List<String> KEYS =
      List.of("id", "_id", "ID", "1", "2", "", "a b", "`", "\\n", "if", "a.b");
  private static final List<String> CELLS =
      List.of("", "\"\"", "1", "007", "2.50", "TRUE", "x", " x", "2024-01-31", "\"a,b\"", "null");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          t.json  | [{'a':1,'b':null},{'a':2.5,'b':'x','c':true}] | {(a: Number, b: String?, c?: Bool)}
          t.json  | [{'a':['b','a']},{'a':['b','a']}]      | [(a: [String])]
          t.json  | [{'a':1,'b':1.0},{'b':1,'a':1}]        | [(a: Int, b: Number)]
          t.json  | [{'a':{'b':1,'c':[]}},{'a':{'b':{},'c':[1]}}] | {(a: (b: Json, c: [Int]))}
          t.json  | [{'d':{'x':1,'y':2}},{'d':{'z':3}},{'d':{'w':4}}] | {(d: {String => Int})}
          t.json  | {'2020':{'n':1},'2021':{'n':null}}     | {String => (n: Int?)}
          t.json  | {'name':'x','tags':[1,'a']}            | (name: String, tags: [Atom])
          t.jsonl | ['2024-01-31T10:00:00Z']/[]            | {[Timestamp]}
          t.jsonl | '2024-01-31T10:00:00+01:00'            | {String}
          t.csv   | zip,on,n/007,2024-01-31,1/1,,2.5       | {(zip: String, on: Date?, n: Number)}
          t.csv   | Title//a;b;b;/1,5;true;x;y/2;false;x;z | {(a: String, b: Bool, b_2: String, column4: String)}
          t.csv   | Sales, 2024//a,b,c/1,2,3               | {(a: Int, b: Int, c: Int)}
          t.csv   | # by x, y, z/# more/a,b/1,2/3,4        | {(a: Int, b: Int)}
          t.csv   | ## by x, y, z/#a,b/1,2/3,4             | {(`#a`: Int, b: Int)}
          t.csv   | a,b//1,2,/3,4,                         | {(a: Int, b: Int)}
          t.tsv   | name/Smith, J/Doe, A/Roe, B            | {(name: String)}
          """)
  void theTypeIsTheNarrowestThatLosesNothing(String name, String text, String type)
      throws IOException {
    String content = text.replace('\'', '"').replace('/', '\n');
    assertEquals(Texts.type(type), Texts.inferred(name, content).type());
    Losses losses = new Losses();
    Texts.value(name, content, Texts.type(type), TextOptions.DEFAULT, losses);
    assertEquals(List.of(), losses.messages());
  }

  @Test
  void aKeyMustHoldInEveryRow() throws IOException {
    StringBuilder text = new StringBuilder("a,b,c\n");
    for (int i = 0; i <= 25_000; i++) {
      text.append(i / 2).append(',').append(i % 2).append(',').append(i % 25_000).append('\n');
    }
    assertEquals(
        "var X : {(a: Int, b: Int, c: Int)}\n# This holds in all 25,001 rows:\n# key X(a, b)\n",
        Texts.inferred("t.csv", text.toString()).declaration("X"));
  }

  @Test
  void anyJsonComesBackUnderItsPrintedType() throws IOException {
    Random random = new Random(1);
    for (int i = 0; i < 1500; i++) {
      String text = "{\"all\":[" + json(random, 3) + "," + json(random, 3) + "]}";
      text = i % 2 == 0 ? text : json(random, 3);
      Type type = Texts.declared(Texts.inferred("t.json", text).declaration("X"));
      Losses losses = new Losses();
      Value value = Texts.value("t.json", text, type, TextOptions.DEFAULT, losses);
      assertEquals(List.of(), losses.messages(), text);
      String back = DataWriter.json(value, type);
      assertEquals(unordered(text, type), unordered(back, type), text);
    }
  }

  private static Object unordered(String json, Type type) throws IOException {
    return Texts.value(
        "t.json",
        json,
        type.isCollection() ? Texts.type("{Json}") : Type.json(),
        TextOptions.DEFAULT,
        new Losses());
  }

  private static String json(Random random, int depth) {
    int kind = random.nextInt(depth == 0 ? 1 : 5);
    if (kind == 0) {
      return SCALARS.get(random.nextInt(SCALARS.size()));
    }
    StringJoiner parts =
        kind == 1 ? new StringJoiner(",", "[", "]") : new StringJoiner(",", "{", "}");
    for (String key : KEYS) {
      if (random.nextInt(6) == 0) {
        parts.add((kind == 1 ? "" : '"' + key + "\":") + json(random, depth - 1));
      }
    }
    return parts.toString();
  }

  @Test
  void anyTableIsReadUnderItsPrintedType() throws IOException {
    Random random = new Random(1);
    for (int i = 0; i < 500; i++) {
      StringBuilder text = new StringBuilder("id,_id,Long name\n");
      int rows = random.nextInt(4);
      for (int row = 0; row < rows; row++) {
        text.append(random.nextInt(2)).append(',').append(CELLS.get(random.nextInt(CELLS.size())));
        text.append(',').append(CELLS.get(random.nextInt(CELLS.size()))).append('\n');
      }
      Type type = Texts.declared(Texts.inferred("t.csv", text.toString()).declaration("X"));
      Losses losses = new Losses();
      Value value = Texts.value("t.csv", text.toString(), type, TextOptions.DEFAULT, losses);
      assertEquals(rows, value.members().size(), text.toString());
      assertEquals(List.of(), losses.messages(), text.toString());
    }
  }
}
