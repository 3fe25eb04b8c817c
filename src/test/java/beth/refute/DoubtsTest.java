package beth.refute;

import static org.junit.jupiter.api.Assertions.assertEquals;

import beth.syntax.Language;
import beth.syntax.Source;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DoubtsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "var x : Int let y = x * x invert y; product",
        "var x : Number var y : Int assume 3 * x = 1 or y = 0 synthesize y from (); decimal",
        "var A : {Int} let y = 2 * get(A) invert y; get",
        "var A : {Number} let y = get(A) * get(A) invert y; get product decimal"
      })
  void onlyWhatTheProblemUsesIsBlamed(String text, String causes) {
    String doubts = Judge.doubts(Language.problem(new Source("test", text)).tasks().get(0));
    assertEquals(
        List.of(causes.split(" ")),
        Stream.of("get", "product", "decimal").filter(doubts::contains).toList());
  }
}
