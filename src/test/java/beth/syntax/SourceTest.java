package beth.syntax;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SourceTest {
  private static final String CLEAN =
      "# 顧客\nvar Städte : {String}\nlet 答 = Städte ∖ {\"😀\"}\ninvert 答\n";

  @TempDir Path folder;

  private Source read(byte[] bytes) throws IOException {
    return Source.read(Files.write(folder.resolve("a.beth"), bytes));
  }

  private Diagnostic refusal(byte[] bytes) {
    return assertThrows(InputException.class, () -> read(bytes)).diagnostic();
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, false", "UTF-8, true", "UTF-16LE, false", "UTF-16LE, true",
    "UTF-16BE, false", "UTF-16BE, true", "UTF-32LE, true", "UTF-32BE, true"
  })
  void readsWhatEditorsSave(String charset, boolean marked) throws IOException {
    for (String lineEnd : List.of("\n", "\r\n", "\r")) {
      String saved = (marked ? "\uFEFF" : "") + CLEAN.replace("\n", lineEnd);
      assertEquals(CLEAN, read(saved.getBytes(Charset.forName(charset))).text());
    }
  }

  @Test
  void blanksAndAccentsMeanTheSameHoweverTyped() {
    Object clean = Language.problem(new Source("a", CLEAN));
    for (String blank : List.of("\t", "\u00A0", "\u202F", "\u3000", " \u200B")) {
      assertEquals(clean, Language.problem(new Source("a", CLEAN.replace(" ", blank))));
    }
    String decomposed = Normalizer.normalize(CLEAN, Normalizer.Form.NFD);
    assertEquals(clean, Language.problem(new Source("a", decomposed)));
  }

  @Test
  void refusesACodePageAtItsFirstByte() {
    Diagnostic fault = refusal("var x : Int\nvar Städte : Int".getBytes(ISO_8859_1));
    assertEquals("byte 0xE4 is not valid UTF-8 here; save the file as UTF-8", fault.message());
    assertEquals(List.of(2, 7), List.of(fault.line(), fault.column()));
  }

  @Test
  void aZeroInShortUtf8IsNotTakenForUtf16() {
    for (String text : List.of("value\na\näve\0au\3l\n", "value\n\0\n", "id\n\0\n", "a\nb\0c\0")) {
      assertEquals(UTF_8, Encodings.detect(text.getBytes(UTF_8)), text);
    }
    Diagnostic fault = refusal("var x : Int\n\0".getBytes(UTF_8));
    assertEquals("this is not a text file: it holds a zero byte", fault.message());
    assertEquals(2, fault.line());
    // One byte of 上 is that of a line feed.
    for (Charset charset : List.of(UTF_16LE, UTF_16BE)) {
      assertEquals(charset, Encodings.detect("晚上,id\n1,2\n".getBytes(charset)));
    }
  }

  @Test
  void refusesWhatIsNoText() {
    assertEquals("this is not a text file: it holds a zero byte", refusal(new byte[64]).message());
    assertEquals(
        "byte 0x61 is not valid UTF-16LE here; save the file as UTF-8",
        refusal(new byte[] {-1, -2, 'v', 0, 'a'}).message());
    assertEquals("past the limit on file size (8 MB)", refusal(new byte[(8 << 20) + 1]).message());
  }
}
