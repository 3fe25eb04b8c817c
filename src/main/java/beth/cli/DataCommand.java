package beth.cli;

import beth.data.DataFile;
import beth.data.Format;
import beth.data.Header;
import beth.data.TextOptions;
import beth.data.run.Computation;
import beth.data.run.Inputs;
import beth.data.run.Outputs;
import beth.nrc.Type;
import beth.syntax.Spelling;
import beth.syntax.UsageException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.cli.Options;

/** A command that computes from data files: what its options mean. */
abstract class DataCommand implements Command {
  private static final double LEAST_MEMORY = 64e6;

  private enum Kind {
    DUCKDB,
    REFERENCE
  }

  @Override
  public Group group() {
    return Group.DATA;
  }

  @Override
  public String details() {
    return """
    A file's ending gives its format: .json, .jsonl, .csv, .tsv or .parquet; text may be gzipped.
    doc.json#/a/b is one field of a document. A small value may stand in place of a path, as in
    --input limit=5. A result of several tables takes one --output NAME=PATH for each.
    See docs/data.md.\
    """;
  }

  static Options options(String check) {
    return new Options()
        .addOption(Arguments.option("input", "NAME=PATH", "the data of one input"))
        .addOption(
            Arguments.option(
                "output", "PATH", "the file to write (default: JSON on standard output)"))
        .addOption(Arguments.flag("strict", "refuse an input that its type reads with a loss"))
        .addOption(Arguments.flag("no-check", "skip the check of " + check))
        .addOption(
            Arguments.option(
                "engine", "NAME", "duckdb (default), or the plain evaluator: reference"))
        .addOption(
            Arguments.option(
                "memory-limit", "SIZE", "DuckDB's memory, such as 2GB; beyond it, disk is used"))
        .addOptions(reading());
  }

  /** The options that say how a file is written. */
  static Options reading() {
    return new Options()
        .addOption(
            Arguments.option(
                "format",
                "NAME",
                "json, jsonl, csv, tsv or parquet, where the ending does not say"))
        .addOption(
            Arguments.option("encoding", "NAME", "the code page of files that are not Unicode"))
        .addOption(
            Arguments.option(
                "header",
                "MODE",
                "for CSV without the fields' names: skip its header, or it has none"))
        .addOption(
            Arguments.option(
                "quotes", "MODE", "whether quotes enclose the cells of TSV: csv or none"))
        .addOption(
            Arguments.flag("guard-formulas", "write the CSV cell =x as '=x, and read '=x as =x"));
  }

  static Computation.Settings settings(Arguments arguments) {
    return new Computation.Settings(
        arguments.choice("engine", Kind.DUCKDB) == Kind.REFERENCE,
        arguments.value("memory-limit").map(DataCommand::bytes),
        !arguments.has("no-check"));
  }

  private static long bytes(String size) {
    Matcher parts =
        Pattern.compile("(\\d{1,6}(?:\\.\\d+)?) ?([MGT])(I?)B?")
            .matcher(size.toUpperCase(Locale.ROOT));
    double bytes = 0;
    if (parts.matches()) {
      double unit =
          Math.pow(parts.group(3).isEmpty() ? 1000 : 1024, 2 + "MGT".indexOf(parts.group(2)));
      bytes = Double.parseDouble(parts.group(1)) * unit;
    }
    if (bytes < LEAST_MEMORY) {
      throw new UsageException(
          "--memory-limit takes a size of at least 64MB, such as 2GB, not '" + size + "'");
    }
    return (long) bytes;
  }

  static Inputs inputs(Arguments arguments, Map<String, Type> allowed) {
    Inputs inputs = new Inputs(allowed, text(arguments), arguments.has("strict"));
    List<String> options = arguments.values("input");
    for (String option : options) {
      String name = nameIn(option, allowed.keySet());
      inputs.add(
          name,
          option.substring(name.length() + 1),
          text -> file(arguments, text, options.size() == 1));
    }
    return inputs;
  }

  /** For the only input, {@code --format} overrules even a known ending. */
  static DataFile file(Arguments arguments, String text, boolean only) {
    return DataFile.parse(
        text,
        path -> told(arguments).filter(format -> only || Format.find(path.toString()).isEmpty()));
  }

  private static Optional<Format> told(Arguments arguments) {
    return arguments.value("format").map(name -> arguments.choice("format", Format.JSON));
  }

  static TextOptions text(Arguments arguments) {
    return new TextOptions(
        codePage(arguments),
        arguments.choice("header", Header.NAMES),
        arguments.choice("quotes", TextOptions.Quotes.AUTO),
        arguments.has("guard-formulas"));
  }

  private static Charset codePage(Arguments arguments) {
    String name = arguments.value("encoding").orElse("UTF-8");
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new UsageException(
          "--encoding takes a code page such as windows-1252, not '" + name + "'");
    }
  }

  /** The name in {@code NAME=TEXT}. A name may hold an equals sign, so known ones go first. */
  static String nameIn(String option, Collection<String> known) {
    if (!option.contains("=")) {
      throw new UsageException("--input takes NAME=PATH, not '" + option + "'");
    }
    return known.stream()
        .filter(name -> option.startsWith(name + "="))
        .max(Comparator.comparingInt(String::length))
        .orElse(option.substring(0, option.indexOf('=')));
  }

  static void require(Inputs inputs, Collection<String> needed) {
    List<String> missing = inputs.missing(needed);
    if (!missing.isEmpty()) {
      throw new UsageException("missing " + pattern("--input", missing));
    }
  }

  /** Each option is a path, perhaps after the name of the result or of one of its fields. */
  static void open(Outputs outputs, String result, Arguments arguments) throws IOException {
    Set<String> labels = outputs.fields();
    for (String option : arguments.values("output")) {
      String name = option.contains("=") ? nameIn(option, labels) : option;
      boolean named = option.contains("=") && (labels.contains(name) || name.equals(result));
      Path path = Arguments.path(named ? option.substring(name.length() + 1) : option);
      Optional<String> field = Optional.of(name).filter(label -> named && labels.contains(label));
      Format format =
          Format.find(path.toString())
              .or(() -> told(arguments))
              .orElseGet(() -> Format.of(path.toString()));
      if (field.isEmpty() && !outputs.fitWhole(format)) {
        throw new UsageException(
            "the result is several tables; write JSON, or give "
                + pattern("--output", labels)
                + Spelling.suggestion(name, labels));
      }
      outputs.add(field, path, format);
    }
  }

  private static String pattern(String option, Collection<String> names) {
    return names.stream()
        .map(name -> option + " " + name + "=PATH")
        .collect(Collectors.joining(" "));
  }

  /** Reports what the data breaks, if anything, and returns one of {@link Status}. */
  static int status(Optional<String> complaint, Console console) {
    complaint.ifPresent(
        text ->
            console
                .err()
                .println("beth: " + text + "\nNothing was computed; --no-check skips this check."));
    return complaint.isPresent() ? Status.BAD_INPUT : Status.SUCCESS;
  }
}
