package beth.cli;

import beth.data.DataFile;
import beth.data.Format;
import beth.data.InferredType;
import beth.data.TextOptions;
import beth.data.engine.ParquetSchema;
import beth.syntax.UsageException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.cli.Options;

/** {@code beth schema}: infers the declaration of a data file. */
final class SchemaCommand implements Command {
  @Override
  public String name() {
    return "schema";
  }

  @Override
  public Group group() {
    return Group.DATA;
  }

  @Override
  public String operands() {
    return "PATH";
  }

  @Override
  public String summary() {
    return "Print a type that reads a data file and loses nothing.";
  }

  @Override
  public String details() {
    return "Keys that hold in the data follow as comments. See docs/data.md.";
  }

  @Override
  public Options options() {
    return new Options()
        .addOption(Arguments.option("name", "NAME", "the variable (default: the file's name)"))
        .addOptions(DataCommand.reading());
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    DataFile file = DataCommand.file(arguments, arguments.exactly("PATH").get(0), true);
    TextOptions options = DataCommand.text(arguments);
    String name = arguments.value("name").orElseGet(() -> nameOf(file));
    if (name.isEmpty() || name.chars().anyMatch(Character::isISOControl)) {
      throw new UsageException("--name takes a name on one line");
    }
    AtomicReference<Double> read = new AtomicReference<>(0.0);
    List<InferredType> found = new ArrayList<>();
    Gauge gauge = new Gauge(console);
    gauge.show(
        "reading",
        read::get,
        () ->
            found.add(
                file.format() == Format.PARQUET
                    ? ParquetSchema.of(file.path())
                    : InferredType.of(file, options, read::set)));
    found.get(0).doubts().forEach(doubt -> gauge.note(file.path() + ": " + doubt));
    console.out().print(found.get(0).declaration(name));
    return Status.SUCCESS;
  }

  /** Such as PackageLock for package-lock.json. */
  private static String nameOf(DataFile file) {
    String stem =
        file.field().isEmpty()
            ? String.valueOf(file.path().getFileName()).replaceFirst("(?s)(?<=.)\\..*", "")
            : file.field().get(file.field().size() - 1);
    String name =
        Pattern.compile("[^\\p{L}\\p{Nd}]+")
            .splitAsStream(stem)
            .filter(word -> !word.isEmpty())
            .map(word -> word.substring(0, 1).toUpperCase(Locale.ROOT) + word.substring(1))
            .collect(Collectors.joining());
    return name.isEmpty() || Character.isDigit(name.charAt(0)) ? "Data" + name : name;
  }
}
