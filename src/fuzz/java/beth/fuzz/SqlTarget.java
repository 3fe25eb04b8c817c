package beth.fuzz;

import beth.nrc.LimitExceeded;
import beth.sql.rewrite.Inquiry;
import beth.syntax.Diagnostic;
import java.io.IOException;
import java.util.List;

/** SQL problems, as far as the task that each query becomes. */
final class SqlTarget implements Fuzz.Target {
  @Override
  public List<byte[]> seeds() throws IOException {
    return Fuzz.contents("specs", ".sql");
  }

  @Override
  public void read(byte[] input) throws IOException {
    for (Inquiry inquiry : Inquiry.read(Fuzz.source(input), List.of())) {
      inquiry.warnings().forEach(Diagnostic::render);
      try {
        inquiry.task();
      } catch (LimitExceeded stated) {
        return;
      }
    }
  }
}
