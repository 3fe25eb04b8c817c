package beth.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.data.Texts.Reading;
import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import beth.nrc.Type.RecordType;
import beth.nrc.Value;
import beth.nrc.Values;
import beth.syntax.InputException;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Nulls, times, lists and maps in text, and what reading says that it lost. */
class RealDataTest {
  private static final List<String> STRINGS =
      List.of(
          "",
          " ",
          "a",
          "b",
          "id",
          "value",
          "key",
          "null",
          "\"",
          "\"a\"",
          "5\"",
          "a,b",
          "a\tb",
          "a\r\nb",
          "=1+1",
          "'=1",
          "-",
          "'",
          " a",
          "#",
          "\uFEFFid",
          "é😀",
          "\\");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          t.json | ['b','a','b']                  | [String]              | ['b','a','b']
          t.json | [{'a':null},{},{'a':1}]        | [(a?: Int?)]          | [{'a':null},{},{'a':1}]
          t.json | {'b':[1,null],'':[]}           | {String => [Int?]}    | {'':[],'b':[1,null]}
          t.json | [{'b':1.50,'a':[1e2]},null,-0] | [Json]                | [{'a':[100],'b':1.5},null,0]
          t.json | [1e99999999999, '\\ud800']     | [Json]                | [1e99999999999,'\\uD800']
          t.json | [1e300,12345678901234567890.5] | [Number]              | [1e300,12345678901234567890.5]
          t.json | [{'_id':'x','id':1}]           | [(id: Int, _id: Atom)] | [{'id':1,'_id':'x'}]
          t.json | [{'_id':1},{'_id':2}]          | [(id: Int)]           | [{'id':1},{'id':2}]
          t.json | {'rows':[{'a':1}]}             | {(a: Int)}            | [{'a':1}]
          t.csv  | a,b/1,/2,""/"",x               | [(a: Int?, b: String?)] | [{'a':1,'b':null},{'a':2,'b':''},{'a':null,'b':'x'}]
          t.csv  | a/1                            | [(a: Int, b?: Int)]   | [{'a':1}]
          t.csv  | a,b/1,x/2,null/3,              | [(a: Int, b?: String?)] | [{'a':1,'b':'x'},{'a':2,'b':null},{'a':3}]
          t.csv  | key,value/b,1/a,2              | {String => Int}       | {'a':2,'b':1}
          t.csv  | value/2024-02-29 00:00:00      | [Date]                | ['2024-02-29']
          t.csv  | value/2024-02-29 10:00:00.25   | [Timestamp]           | ['2024-02-29T10:00:00.250Z']
          t.tsv  | a>b/1>"Low" live               | [(a: Int, b: String)] | [{'a':1,'b':'\\'Low\\' live'}]
          t.tsv  | a>b/1>"x/y"/2>"5""\"           | [(a: Int, b: String)] | [{'a':1,'b':'x\\ny'},{'a':2,'b':'5\\''}]
          """)
  void aFileThatItsTypeHoldsLosesNothing(String name, String text, String type, String json)
      throws IOException {
    assertEquals(new Reading(json, List.of()), Texts.read(name, lines(text), type));
  }

  private static String lines(String text) {
    return text.replace('/', '\n').replace('>', '\t');
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          t.json | [{'t':['a','a']},{'t':['b','b']}] | {(t: {String})} | dropped 2 repeated members in 't'; the list type [String] keeps repeats
          t.json | [{'t':['b','a']}]        | {(t: {String})} | dropped the order of 1 array in 't'; the list type [String] keeps it
          t.json | {'t':[1,1]}              | (t: {Int})      | dropped 1 repeated member in 't'; the list type [Int] keeps repeats
          t.json | [{'a':1,'b':2.5},{'a':2}] | {(a: Int)}     | dropped 1 value of the undeclared field 'b'; b?: Number keeps it
          t.json | [{'o':[{'a':1,'b':true}]}] | {(o: [(a: Int)])} | dropped 1 value of the undeclared field 'o[].b'; b: Bool keeps it
          t.json | [{'_id':1},{'id':2}]     | {(id?: Int)}    | dropped 1 value of the undeclared field '_id'; _id?: Int keeps it
          t.json | [{'a':null}]             | {(a?: Int)}     | read 1 null in 'a' as missing; a?: Int? keeps null and missing apart
          t.json | [{}]                     | {(a: Int?)}     | read 1 missing value in 'a' as null; a?: Int? keeps null and missing apart
          t.json | {'n':1,'rows':[1]}       | {Int}           | dropped 1 field beside 'rows'
          t.csv  | a,b/1,x/2,               | {(a: Int)}      | dropped 1 value of the undeclared field 'b'; b: String? keeps it
          t.csv  | a/1/1/1                  | {(a: Int)}      | dropped 2 repeated rows; the list type [(a: Int)] keeps repeats
          t.csv  | 1,x/id,name/2,y          | {(id: Int, name: String)} | dropped 1 line above the header on line 2
          t.csv  | at/2024-01-01T10:00+02:00 | {(at: Timestamp)} | dropped the time zone of 1 value in 'at'; String keeps it
          t.tsv  | "a">"b"/"1">""           | {(a: Int, b: String?)} | read 1 cell of "" as the empty string
          t.tsv  | a>b/1>"x"                | {(a: Int, b: String)} | line 2: a cell starts with a quote, so the file can be read in two ways; quotes were taken to enclose
          """)
  void aLossIsCountedAndGivenARemedy(String name, String text, String type, String loss)
      throws IOException {
    List<String> losses = Texts.read(name, lines(text), type).losses();
    assertTrue(losses.size() == 1 && losses.get(0).startsWith(loss), losses.toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          t.csv  | id,name,city/1,Oslo   | {(id: Int, name: String)} | row 1 (line 2): there are 2 cells for 3 columns
          t.json | [{'_id':1},{'id':2}]  | {(id: Int)}     | row 1 (line 1), field 'id': the value is missing
          t.json | [{'ID':1},{'Id':2}]   | {(id: Int)}     | the keys 'ID' and 'Id' could both be the field 'id'
          t.json | {'a':[1],'b':[2]}     | {Int}           | pick one by ending the path in #/a or #/b
          t.json | {'a':1,'a':2}         | {String => Int} | field 'a': it is given twice
          t.csv  | key,value/a,1/a,2     | {String => Int} | row 2 (line 3), field 'key': an earlier row has this key
          t.json | ['2023-02-29']        | {Date}          | expected a date such as 2024-12-31, found '2023-02-29'
          t.json | ['01-02-2024']        | {Date}          | expected a date
          t.json | ['2024-01-02 10:00']  | {Date}          | expected a date
          """)
  void whatCannotBeReadIsRefused(String name, String text, String type, String message) {
    String said =
        assertThrows(InputException.class, () -> Texts.read(name, lines(text), type)).getMessage();
    assertTrue(said.contains(message), said);
  }

  @Test
  void inchMarksDoNotSwallowRows() throws IOException {
    String text = "a\tb\n1\t\"5\n2\tb\n3\t6\"\n";
    String type = "[(a: Int, b: String)]";
    Reading guessed = Texts.read("t.tsv", text, type);
    assertEquals("[{'a':1,'b':'\\'5'},{'a':2,'b':'b'},{'a':3,'b':'6\\''}]", guessed.json());
    assertTrue(guessed.losses().get(0).contains("can be read in two ways"));
    TextOptions told = new TextOptions(UTF_8, Header.NAMES, TextOptions.Quotes.CSV, false);
    assertEquals(
        new Reading("[{'a':1,'b':'5\\n2\\tb\\n3\\t6'}]", List.of()),
        Texts.read("t.tsv", text, type, told));
  }

  @Test
  void jsonHasNoLimitButItsDepth() throws IOException {
    String digits = "7".repeat(3000) + ".5";
    assertEquals("[" + digits + "]", Texts.read("t.json", "[" + digits + "]", "[Number]").json());
    String key = "{'" + "k".repeat(60_000) + "':1}";
    assertEquals(key, Texts.read("t.json", key, "{String => Int}").json());
    InputException deep =
        assertThrows(InputException.class, () -> Texts.read("t.json", "[".repeat(1001), "Json"));
    assertEquals(
        "t.json: line 1: arrays and objects nest more than 1000 deep, which is the limit",
        deep.getMessage());
  }

  @Test
  void repeatsAreCountedBeyondWhatMemoryHolds() throws IOException {
    try (Hashes hashes = new Hashes()) {
      for (long i = 0; i < 1_100_000; i++) {
        hashes.add(Hashes.of(Value.Int.of(i % 1_099_000)));
      }
      assertEquals(1000, hashes.repeats());
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[String]",
        "[String?]",
        "{(id: String, value: String)}",
        "[(id: String?, a?: String?, b?: Atom)]",
        "[(`a.b`: String, a: (b: String), ` a`: Bool?, `=x`: Number?)]",
        "[(id?: Int?, at: Timestamp?, on?: Date, j: Json, k?: Json, r: (a: String?)?)]",
        "{String => (a: [String?], b: {String => Json})}",
        "(a: [Int?], b?: String, c: {String => Bool}, d: Unit?)",
        "Json"
      })
  void whatIsWrittenReadsBackWithoutADoubt(String written) throws IOException {
    Type type = Texts.type(written);
    Random random = new Random(1);
    for (int i = 0; i < 240; i++) {
      String name = List.of("t.json", "t.jsonl", "t.csv", "t.tsv").get(i % 4);
      boolean guard = i % 8 < 4;
      Value value = random(type, random);
      String text = Texts.written(value, type, name, guard);
      Losses losses = new Losses();
      TextOptions options = new TextOptions(UTF_8, Header.NAMES, TextOptions.Quotes.AUTO, guard);
      assertEquals(value, Texts.value(name, text, type, options, losses), text);
      assertTrue(
          losses.messages().stream().allMatch(loss -> !guard && loss.contains("apostrophe")),
          losses.messages() + text);
    }
  }

  private static Value random(Type type, Random random) {
    String text = STRINGS.get(random.nextInt(STRINGS.size()));
    if (type instanceof RecordType record) {
      Map<String, Value> fields = new HashMap<>();
      record.fields().forEach((label, field) -> fields.put(label, random(field, random)));
      return new Value.RecordValue(fields);
    } else if (type instanceof AtomType atom) {
      return switch (atom) {
        case STRING, ATOM -> new Value.Text(text);
        case JSON ->
            new Value.Text(
                List.of("\"\"", "\"null\"", "-1", "{\"a\":[null]}").get(random.nextInt(4)));
        case INT, DATE -> Value.Int.of(random.nextInt(2_000_000) - 1_000_000);
        case NUMBER, TIMESTAMP -> Value.number(BigDecimal.valueOf(random.nextInt(), 3));
      };
    }
    List<Value> members = new ArrayList<>();
    for (int left = random.nextInt(type instanceof Type.OptionalType ? 2 : 5); left > 0; left--) {
      members.add(random(type.element(), random));
    }
    Value set = new Value.SetValue(members);
    if (type instanceof Type.MapType) {
      Map<String, Value> items = new HashMap<>();
      members.forEach(
          entry -> items.put(((Value.Text) entry.field("key")).text(), entry.field("value")));
      return Values.map(items);
    }
    return type instanceof Type.ListType ? Values.list(Values.items(set)) : set;
  }
}
