package beth.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.interpret.Sample;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.syntax.InputException;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DataReaderTest {
  private static final Type PLACES = Sample.type("{(zip_code: String, town: String, n: Int)}");
  private static final Value CLEAN =
      Sample.value(
          "{(zip_code: \"007\", town: \"Köln, Süd\", n: 5), (zip_code: \"1\", town: \"\", n: -2)}");
  private static final String CSV = "zip_code,town,n\n007,\"Köln, Süd\",5\n1,\"\",-2\n";
  private static final Charset WINDOWS = Charset.forName("windows-1252");

  private DataReader reader = new DataReader(TextOptions.DEFAULT);

  private static DataReader reader(Charset codePage, Header header) {
    return new DataReader(new TextOptions(codePage, header, TextOptions.Quotes.AUTO, false));
  }

  private Value read(String name, byte[] content, Type type) throws IOException {
    return reader.read(name, content, type, new Losses());
  }

  private Value read(String name, String content, Type type) throws IOException {
    return read(name, content.getBytes(UTF_8), type);
  }

  private void assertFault(String message, String name, byte[] content, Type type) {
    InputException fault = assertThrows(InputException.class, () -> read(name, content, type));
    assertTrue(fault.getMessage().startsWith(name + ": " + message), fault.getMessage());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        CSV,
        "\uFEFF\uFEFF" + CSV + "\u001A",
        "zip_code,town,n\r\n007,\"Köln, Süd\",5\r\n1,\"\",-2",
        "zip_code,town,n\r007,\"Köln, Süd\",5\r1,\"\",-2\r",
        "sep=;\nzip_code;town;n\n007;Köln, Süd;5,0\n1;\"\";-2\n",
        "N\tTOWN\tZip Code\n+5\tKöln, Süd\t007\n-2.0\t\"\"\t1\n",
        "\"Our\" towns,,\n\n"
            + ",zip_code,town,n,note\n"
            + "0,007,\"Köln, Süd\",5,\"a\n"
            + "b\"\n\n"
            + ",,,,\n"
            + "  \n"
            + "1,1,\"\",-2,,\n",
        "zip_code, \"town\", n\n007, \"Köln, Süd\", 5\n1, \"\", -2\n",
        CSV + "1,\"\",-2.00E+00\n",
        CSV + CSV
      })
  void csvAsPeopleSaveItGivesTheCleanResult(String text) throws IOException {
    assertEquals(CLEAN, read("t.CSV", text, PLACES));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16LE", "UTF-16BE", "UTF-32LE"})
  void unicodeIsRecognised(String charset) throws IOException {
    assertEquals(CLEAN, read("t.csv", ("\uFEFF" + CSV).getBytes(charset), PLACES));
  }

  @Test
  void aNumberIsReadExactlyOrNotAtAll() throws IOException {
    Type prices = Sample.type("{(p: Number)}");
    Value exact = Sample.value("{(p: 0.1), (p: -2.5), (p: 1200), (p: 0.30000000000000000001)}");
    assertEquals(exact, read("t.csv", "p\n.10\n −2.5\n1.2E+3\n0.30000000000000000001\n", prices));
    assertEquals(
        exact,
        read(
            "t.jsonl",
            "{\"p\":0.10}\n{\"p\":-25e-1}\n{\"p\":1200}\n{\"p\":0.30000000000000000001}",
            prices));
    for (String cell : List.of("\"1,200\"", "NaN", "1e9999", ".", "5%")) {
      InputException fault =
          assertThrows(InputException.class, () -> read("t.csv", "p\n" + cell, prices));
      assertTrue(
          fault.getMessage().contains(cell.contains(",") ? "has a separator" : "expected a number"),
          fault.getMessage());
    }
  }

  @Test
  void aCodePageIsNeverGuessed() throws IOException {
    assertFault("line 2: byte 0xF6 is not valid UTF-8", "t.csv", CSV.getBytes(WINDOWS), PLACES);
    reader = reader(WINDOWS, Header.NAMES);
    assertEquals(CLEAN, read("t.csv", CSV.getBytes(WINDOWS), PLACES));
    assertEquals(CLEAN, read("t.csv", CSV, PLACES));
  }

  @Test
  void charactersSurviveTheEdgesOfBuffers() throws IOException {
    String text = "é😀x".repeat(50_000);
    assertEquals(new Value.Text(text), read("t.csv", "value\n" + text, Type.AtomType.STRING));
  }

  @Test
  void columnsAreTakenInOrderOnlyOnRequest() throws IOException {
    Type pairs = Sample.type("{(Int, Int)}");
    assertFault("no line names the columns '1', '2'", "t.csv", "3,4\n1,2\n".getBytes(UTF_8), pairs);
    reader = reader(UTF_8, Header.NONE);
    assertEquals(Sample.value("{(1, 2), (3, 4)}"), read("t.csv", "1,2\n3,4\n", pairs));
    reader = reader(UTF_8, Header.SKIP);
    assertEquals(Sample.value("{(3, 4)}"), read("t.csv", "from;to\n3;4\n", pairs));
  }

  @Test
  void aSecondHeaderAmongTextIsAmbiguous() throws IOException {
    Type towns = Sample.type("{(town: String)}");
    assertFault(
        "row 2 (line 3): this repeats the header", "t.csv", "town\nx\ntown".getBytes(UTF_8), towns);
    reader = reader(UTF_8, Header.SKIP);
    assertEquals(2, read("t.csv", "town\nx\ntown", towns).members().size());
  }

  @Test
  void digitsInCsvFollowTheAtomsOfTypedInputs() throws IOException {
    Type atoms = Sample.type("{Atom}");
    assertEquals(Sample.value("{\"1\"}"), read("t.csv", "value\n1\n", atoms));
    read("t.json", "[2, \"x\"]", atoms);
    assertEquals(
        List.of(Value.Int.of(1), new Value.Text("01")),
        read("t.csv", "value\n1\n01\n", atoms).members());
    read("t.json", "[\"2\"]", atoms);
    assertFault(
        "row 1 (line 2), field 'value': '1' may be an integer or a string",
        "t.csv",
        "value\n1\n".getBytes(UTF_8),
        atoms);
  }

  @Test
  void jsonMayDifferInCaseOrderAndExtraKeys() throws IOException {
    String first =
        "{\"N\": 5.0, \"zipCode\": \"007\", \"x\": [null, {}], \"town\": \"K\\u00f6ln, Süd\"}";
    String second = "{\"zipCode\": \"1\", \"town\": \"\", \"N\": -2}";
    assertEquals(CLEAN, read("t.json", "\uFEFF[" + first + ",\r\n" + second + ",]", PLACES));
    assertEquals(CLEAN, read("t.jsonl", "[" + first + "," + second + "]", PLACES));
    assertEquals(CLEAN, read("t.jsonl", first + "\r\n\r\n" + second, PLACES));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          t.csv   | a,b/1,x/2,/        | row 2 (line 3), field 'b': the value is missing
          t.csv   | title//a,b/1       | row 1 (line 4): there is 1 cell for 2 columns
          t.csv   | a,b/1,x,y          | row 1 (line 2): there are 3 cells for 2 columns
          t.csv   | a;b/1.000;x        | row 1 (line 2), field 'a': '1.000' has a separator
          t.csv   | a,b/1.23457E+11,x  | row 1 (line 2), field 'a': '1.23457E+11' may have been rounded
          t.csv   | a,b/1.5,x          | row 1 (line 2), field 'a': expected an integer, found '1.5'
          t.csv   | a,b/9223372036854775808,x | row 1 (line 2), field 'a': '9223372036854775808' passes the limit of 64 bits
          t.csv   | a,b/1,x/2,"y/      | row 2 (line 3): a quoted cell is not closed
          t.csv   | a,c/1,2            | line 1: the header has no column 'b'; it has 'a', 'c'
          t.csv   | a,b,b/1,x,y        | line 1: columns 2 and 3 could both be the field 'b'
          t.csv   | /                  | the file is empty
          t.json  | [{"a":1,"b":null}] | row 1 (line 1), field 'b': expected a string, found null
          t.json  | [/{"a":1}]         | row 1 (line 2), field 'b': the value is missing
          t.json  | [{"a":"1"}]        | row 1 (line 1), field 'a': expected an integer, found the string '1'
          t.json  | [{"a":1e999999999}] | row 1 (line 1), field 'a': expected an integer
          t.json  | [{"a":1,"a":2}]    | row 1 (line 1), field 'a': it is given twice
          t.json  | [{"b":"\\ud800"}]  | row 1 (line 1), field 'b': the string holds half of a surrogate pair
          t.json  | [{"a":1,"b":"x"}   | row 2 (line 1): the JSON ends too early
          t.json  | [] []              | line 1: more text follows the value
          t.json  | {"a":1,"b":"x"}    | line 1: expected an array of rows
          t.jsonl | {"a":1,"b":""}/{a} | row 2 (line 2): this is not valid JSON
          t.xlsx  | a,b                | the name must end in .json
          """)
  void faultsNameTheirPlaceAndCause(String name, String lines, String message) {
    assertFault(
        message,
        name,
        lines.replace('/', '\n').getBytes(UTF_8),
        Sample.type("{(a: Int, b: String)}"));
  }

  @Test
  void aNestedFaultHasItsWholePath() {
    byte[] content = "[{\"s\": [[1, true], [2]]}]".getBytes(UTF_8);
    assertFault(
        "row 1 (line 1), field 's[2].2': the value is missing",
        "t.json",
        content,
        Sample.type("{(s: {(Int, Bool)})}"));
  }

  @Test
  void inlineValuesAreBareTextOrJson() {
    assertEquals(Value.Int.of(-4), reader.inline("n", "-4", Type.AtomType.INT, new Losses()));
    assertEquals(
        new Value.Text("a b"), reader.inline("s", "a b", Type.AtomType.STRING, new Losses()));
    assertEquals(
        new Value.Text("a.csv"),
        reader.inline("s", "\"a.csv\"", Type.AtomType.STRING, new Losses()));
    assertEquals(
        Sample.value("{1, 2}"),
        reader.inline("s", "[2, 1, 2]", Sample.type("{Int}"), new Losses()));
  }

  private static String written(Value value, Type type, String name) throws IOException {
    StringWriter text = new StringWriter();
    DataWriter.write(Rows.of(value, type), type, Format.of(name), false, text);
    return text.toString();
  }

  @ParameterizedTest
  @ValueSource(strings = {"t.json", "t.jsonl", "t.csv", "t.tsv"})
  void whatIsWrittenReadsBack(String name) throws IOException {
    for (long seed = 0; seed < 100; seed++) {
      Sample sample = Sample.random(seed);
      Map<String, Value> instance = sample.instances(seed, 1).get(0);
      for (Map.Entry<String, Type> input : sample.inputs().entrySet()) {
        Value value = instance.get(input.getKey());
        assertEquals(value, read(name, written(value, input.getValue(), name), input.getValue()));
      }
    }
    Value odd =
        Sample.value(
            "{(\"\", \" \"), (\"a\\r"
                + "\\n"
                + "b\", \"\\\"\"), (\"#;\\t\", \"\"), (\"\", \"\"), (\"1\", \"2\")}");
    Type pairs = Sample.type("{(String, String)}");
    assertEquals(odd, read(name, written(odd, pairs, name), pairs));
  }

  @ParameterizedTest
  @ValueSource(strings = {"t.json", "t.jsonl", "t.csv"})
  void damagedFilesAreReadOrRefusedAndNeverCrash(String name) throws IOException {
    Random random = new Random(1);
    byte[] clean = written(CLEAN, PLACES, name).getBytes(UTF_8);
    byte[] noise = "\"\n\r,;[]{}\\ \0é9-".getBytes(UTF_8);
    int refused = 0;
    for (int i = 0; i < 500; i++) {
      byte[] damaged = clean.clone();
      for (int edits = 0; edits <= i % 3; edits++) {
        damaged[random.nextInt(damaged.length)] = noise[random.nextInt(noise.length)];
      }
      try {
        read(name, damaged, PLACES);
      } catch (InputException e) {
        refused++;
      }
    }
    assertTrue(refused > 250 && refused < 500, "refused " + refused);
  }
}
