package beth;

import beth.data.DataFile;
import beth.data.Format;
import beth.data.Header;
import beth.data.TextOptions;
import beth.data.run.Computation;
import beth.data.run.Definitions;
import beth.data.run.Inputs;
import beth.data.run.Outputs;
import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Type;
import beth.syntax.InputException;
import beth.synth.Verdict;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * The files of a run on data, for {@link Result.Synthesized#run} and {@link Problem#run}. A file's
 * ending gives its format: {@code .json}, {@code .jsonl}, {@code .csv}, {@code .tsv} or {@code
 * .parquet}. No output appears until all are written. A run needs {@code org.duckdb:duckdb_jdbc} on
 * the class path, and goes on to its end if the caller is interrupted.
 *
 * <p>Each setter changes this object and returns it, so it is for one thread.
 */
public final class DataFiles {
  private final Map<String, Path> inputs = new LinkedHashMap<>();
  private final Map<String, String> values = new LinkedHashMap<>();
  private final List<Map.Entry<Optional<String>, Path>> outputs = new ArrayList<>();
  private Charset codePage = StandardCharsets.UTF_8;
  private Optional<Long> memoryLimit = Optional.empty();
  private boolean check = true;
  private boolean strict;
  private boolean guard;

  private interface Run {
    Optional<String> on(Computation computation, Outputs files) throws IOException;
  }

  /** Starts with no files. */
  public DataFiles() {}

  /** Gives an input its file. */
  public DataFiles input(String name, Path file) {
    inputs.put(name, file);
    return this;
  }

  /** Gives an input a small value, as {@code --input limit=5} does. */
  public DataFiles value(String name, String text) {
    values.put(name, text);
    return this;
  }

  /** Adds a file for the whole result. */
  public DataFiles output(Path file) {
    outputs.add(Map.entry(Optional.empty(), file));
    return this;
  }

  /** Adds a file for one field of the result, such as one of several tables. */
  public DataFiles output(String field, Path file) {
    outputs.add(Map.entry(Optional.of(field), file));
    return this;
  }

  /** Sets the code page of files that are not Unicode. */
  public DataFiles encoding(Charset charset) {
    codePage = charset;
    return this;
  }

  /** Limits DuckDB's memory. Beyond the limit it uses the disk. */
  public DataFiles memoryLimit(long bytes) {
    memoryLimit = Optional.of(bytes);
    return this;
  }

  /** Skips the check of the inputs against the assumptions and the domain. */
  public DataFiles unchecked() {
    check = false;
    return this;
  }

  /** Refuses an input that its type reads with a loss, as {@code --strict} does. */
  public DataFiles strict() {
    strict = true;
    return this;
  }

  /** Keeps text in CSV from being taken for a formula, as {@code --guard-formulas} does. */
  public DataFiles guardFormulas() {
    guard = true;
    return this;
  }

  List<String> solve(beth.nrc.Task task, Verdict.Synthesized found) throws IOException {
    requireDuckDb();
    Inputs given = Workers.briefly(() -> inputs(task.inputTypes()));
    Expr.Name result = new Expr.Name(task.name(), task.target().type());
    return run(
        task.specification(),
        given,
        task.inputs(),
        result,
        (computation, files) -> computation.solve(task, found, files));
  }

  List<String> evaluate(Specification specification, String name) throws IOException {
    requireDuckDb();
    Inputs given =
        Workers.briefly(() -> inputs(new Definitions(specification, List.of()).objects()));
    Definitions definitions = new Definitions(specification, given.names());
    Expr.Name result = definitions.named(name);
    Expr program = Workers.briefly(() -> definitions.close(result));
    return run(
        specification,
        given,
        Workers.briefly(() -> definitions.reads(program).keySet()),
        result,
        (computation, files) -> computation.compute(program, files));
  }

  private static void requireDuckDb() throws IOException {
    try {
      Class.forName("org.duckdb.DuckDBDriver", false, DataFiles.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new IOException(
          "a run on files needs DuckDB: add the dependency org.duckdb:duckdb_jdbc, in the version"
              + " that Beth's POM lists as optional",
          e);
    }
  }

  private Inputs inputs(Map<String, Type> allowed) {
    TextOptions options = new TextOptions(codePage, Header.NAMES, TextOptions.Quotes.AUTO, guard);
    Inputs given = new Inputs(allowed, options, strict);
    inputs.forEach((name, path) -> given.add(name, DataFile.of(path)));
    values.forEach(
        (name, text) ->
            given.add(name, text, path -> DataFile.parse(path, any -> Optional.empty())));
    return given;
  }

  private List<String> run(
      Specification specification,
      Inputs given,
      Collection<String> needed,
      Expr.Name result,
      Run run)
      throws IOException {
    if (!given.missing(needed).isEmpty()) {
      throw new IllegalArgumentException(
          "no input is given for " + String.join(", ", given.missing(needed)));
    } else if (outputs.isEmpty()) {
      throw new IllegalArgumentException("no output is given");
    }
    List<String> notes = new ArrayList<>();
    Computation computation =
        new Computation(
            specification, given, new Computation.Settings(false, memoryLimit, check), notes::add);
    try {
      return Workers.briefly(
          () -> {
            try (Outputs files = new Outputs(result, OutputStream.nullOutputStream(), guard)) {
              for (Map.Entry<Optional<String>, Path> output : outputs) {
                Path path = output.getValue();
                files.add(output.getKey(), path, Format.of(path.toString()));
              }
              Optional<String> complaint = run.on(computation, files);
              if (complaint.isPresent()) {
                throw new InputException("inputs", complaint.get());
              }
              return List.copyOf(notes);
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });
    } catch (UncheckedIOException e) {
      throw Objects.requireNonNull(e.getCause());
    }
  }
}
