package beth.fuzz;

import beth.nrc.Task;
import beth.syntax.InputException;
import beth.syntax.Language;
import beth.syntax.Printer;
import beth.syntax.Source;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Problem files. A task that is accepted must print as text that is accepted as the same task. */
final class ProblemTarget implements Fuzz.Target {
  @Override
  public List<byte[]> seeds() throws IOException {
    List<byte[]> seeds = Fuzz.contents("specs", ".beth");
    String unusual =
        """
        type `a b` = (in: String, ü': {Unit})\r
        var R : {`a b`}  let V = { r | r ← R, r.in ≠ "\\u00e9\\n" ∧ ¬(-1 ≤ 2) } ∖ ∅  invert V
        """;
    seeds.add(("\uFEFF" + unusual).getBytes(StandardCharsets.UTF_8));
    seeds.add(unusual.getBytes(StandardCharsets.UTF_16));
    seeds.add(unusual.getBytes(StandardCharsets.UTF_16LE));
    return seeds;
  }

  @Override
  public void read(byte[] input) throws IOException {
    for (Task task : Language.problem(Fuzz.source(input)).tasks()) {
      String printed = Printer.problem(task);
      Task again = reread(printed);
      if (!again.inputTypes().equals(task.inputTypes())
          || !again.target().type().equals(task.target().type())
          || !Printer.problem(again).equals(printed)) {
        throw new AssertionError("this reads back as another task:\n" + printed);
      }
    }
  }

  private static Task reread(String printed) {
    try {
      return Language.problem(new Source("printed", printed)).tasks().get(0);
    } catch (InputException e) {
      throw new AssertionError(e.diagnostic().render() + "\n" + printed, e);
    }
  }
}
