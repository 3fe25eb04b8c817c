package beth.answer;

import beth.data.Scratch;
import beth.report.Card;
import beth.report.Page;
import beth.sql.read.Fragment;
import beth.syntax.InputException;
import beth.syntax.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Locale;
import java.util.Objects;

/** The file of {@code --report}. It is written when the run ends, whole or not at all. */
public final class ReportFile {
  private final Path path;
  private final Path target;
  private final Path folder;
  private final Page page = new Page();

  /** Fails before the run if the file could not be written after it. */
  public ReportFile(Path path) throws IOException {
    this.path = path;
    String name = path.toString().toLowerCase(Locale.ROOT);
    // With its value forgotten, the option would take a problem file, and overwrite it.
    if (!name.endsWith(".html") && !name.endsWith(".htm")) {
      throw new UsageException("--report needs a name that ends in .html, not '" + path + "'");
    }
    boolean exists = Files.exists(path);
    target = exists ? path.toRealPath() : path.toAbsolutePath();
    folder = Objects.requireNonNull(target.getParent());
    if (exists && !(Files.isRegularFile(target) && Files.isWritable(target))) {
      throw unwritable("it is read-only, or not a plain file");
    } else if (!Files.isDirectory(folder) || !Files.isWritable(folder)) {
      throw unwritable("its folder does not exist, or is read-only");
    }
  }

  /** Lays out a result. Any thread with a large stack may call this. */
  public static Card card(Answer result) {
    Card.Heading heading =
        new Card.Heading(
            result.place().file(),
            result.question().map(Question::target).orElse(""),
            result.outcome().word(),
            result.time(),
            result.notes(),
            result.queries().stream().map(Fragment::text).toList());
    return result
        .reply()
        .map(reply -> reply.card().apply(heading))
        .orElseGet(() -> Card.failed(heading, result.description().text()));
  }

  public void add(Card card) {
    page.add(card);
  }

  public void write() {
    try (Scratch scratch = new Scratch(folder)) {
      Path draft = Files.writeString(scratch.file("draft"), page.html());
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw unwritable(Failures.describe(e));
    }
  }

  private InputException unwritable(String cause) {
    return new InputException(path.toString(), "the report cannot be written: " + cause);
  }
}
