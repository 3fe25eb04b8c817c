package beth.data.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import beth.compile.Encoding;
import beth.data.DataWriter;
import beth.data.Format;
import beth.data.OutputFile;
import beth.data.Rows;
import beth.data.Scratch;
import beth.data.engine.Engine;
import beth.nrc.Expr;
import beth.nrc.Type;
import beth.nrc.Type.RecordType;
import beth.syntax.Spelling;
import beth.syntax.UsageException;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Where a result goes. No file appears until all of them have been written. */
public final class Outputs implements AutoCloseable {
  /** A file for the whole result, or for one field of it. */
  private record Output(Optional<String> field, OutputFile file) {}

  private final List<Output> outputs = new ArrayList<>();

  private final Expr.Name result;
  private final OutputStream stream;
  private final boolean guard;

  /**
   * If no file is added, the result goes to the stream as JSON.
   *
   * @param guard whether cells that a spreadsheet would compute get an apostrophe before them
   */
  public Outputs(Expr.Name result, OutputStream stream, boolean guard) {
    this.guard = guard;
    this.result = result;
    this.stream = stream;
  }

  /** The result's fields, each of which may have a file of its own. */
  public Set<String> fields() {
    return result.type() instanceof RecordType record ? record.fields().keySet() : Set.of();
  }

  /** Whether a format can hold the whole result, as CSV cannot hold several tables. */
  public boolean fitWhole(Format format) {
    return format.isJson() || !Rows.isRecordOfCollections(result.type());
  }

  /**
   * Prepares a file for a field or for the whole, so that a bad path shows before any long work.
   */
  public void add(Optional<String> field, Path path, Format format) throws IOException {
    if (field.isPresent() && !fields().contains(field.get())) {
      throw new UsageException(
          "the result has no field '"
              + field.get()
              + "'"
              + Spelling.suggestion(field.get(), fields()));
    } else if (field.isEmpty() && !fitWhole(format)) {
      throw new UsageException("the result is several tables; write JSON, or a file for each");
    }
    OutputFile file = new OutputFile(path, format);
    boolean taken = outputs.stream().anyMatch(other -> other.file.target().equals(file.target()));
    outputs.add(new Output(field, file));
    if (taken) {
      throw new UsageException("two outputs would go to " + file.target());
    }
  }

  void write(Expr program, Engine engine, Monitor monitor) throws IOException {
    if (outputs.isEmpty()) {
      print(program, engine, monitor);
    }
    for (Output output : outputs) {
      Expr part = output.field.<Expr>map(label -> new Expr.Field(program, label)).orElse(program);
      String title = "writing " + output.file.target().getFileName();
      List<String> warnings = new ArrayList<>();
      monitor.show(
          title, engine::progress, () -> warnings.addAll(draft(part, engine, output.file)));
      warnings.forEach(
          warning -> monitor.note(output.file.target().getFileName() + ": " + warning));
    }
    for (Output output : outputs) {
      output.file.commit();
    }
  }

  /** Under a progress bar the result waits in a file, since both may be bound for one screen. */
  private void print(Expr program, Engine engine, Monitor monitor) throws IOException {
    if (!monitor.draws()) {
      Writer out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
      text(program, engine, Format.JSON, out);
      out.flush();
      return;
    }
    try (Scratch scratch = Scratch.temporary();
        OutputFile held = new OutputFile(scratch.file("result.json"), Format.JSON)) {
      monitor.show("computing", engine::progress, () -> draft(program, engine, held));
      Files.copy(held.draft(), stream);
    }
  }

  /** Writes a file, and returns warnings. */
  private List<String> draft(Expr program, Engine engine, OutputFile file) throws IOException {
    if (file.format() == Format.PARQUET) {
      engine.writeParquet(program, file.draft());
      return renamed(program.type())
          .distinct()
          .map(
              column ->
                  "the field '%s' is written as '%s', since DuckDB cannot write its name there"
                      .formatted(column.label(), column.name()))
          .toList();
    }
    try (Writer out = file.text()) {
      return text(program, engine, file.format(), out);
    }
  }

  /** The fields at any depth that SQL calls by other names. */
  private static Stream<Encoding.Column> renamed(Type type) {
    if (Encoding.hasFields(type)) {
      List<Encoding.Column> columns = Encoding.columns(type);
      return Stream.concat(
          columns.stream().filter(column -> !column.name().equals(column.label())),
          columns.stream().flatMap(column -> renamed(column.type())));
    }
    return type instanceof Type.AtomType || type instanceof RecordType
        ? Stream.empty()
        : renamed(type.element());
  }

  private List<String> text(Expr program, Engine engine, Format format, Writer out)
      throws IOException {
    if (format != Format.JSON || !DataWriter.goesByField(program.type())) {
      return DataWriter.write(engine.evaluate(program), program.type(), format, guard, out);
    }
    DataWriter.writeObject(
        label -> engine.evaluate(new Expr.Field(program, label)), (RecordType) program.type(), out);
    return List.of();
  }

  @Override
  public void close() {
    outputs.forEach(output -> output.file.close());
  }
}
