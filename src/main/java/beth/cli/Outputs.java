package beth.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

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
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Where a result goes. No file appears until all of them have been written. */
final class Outputs implements AutoCloseable {
  /** A file for the whole result, or for one field of it. */
  private record Output(Optional<String> field, OutputFile file) {}

  private final List<Output> outputs = new ArrayList<>();

  /** Prepares a file for each option, so that a bad path shows before any long work. */
  void open(List<String> options, Expr.Name result) throws IOException {
    Type type = result.type();
    Set<String> labels = type instanceof RecordType record ? record.fields().keySet() : Set.of();
    for (String option : options) {
      String name = option.contains("=") ? Inputs.nameIn(option, labels) : option;
      boolean named = option.contains("=") && (labels.contains(name) || name.equals(result.name()));
      OutputFile file =
          new OutputFile(Arguments.path(named ? option.substring(name.length() + 1) : option));
      Optional<String> field = Optional.of(name).filter(label -> named && labels.contains(label));
      boolean taken = outputs.stream().anyMatch(other -> other.file.target().equals(file.target()));
      outputs.add(new Output(field, file));
      boolean table = file.format() != Format.JSON && file.format() != Format.JSON_LINES;
      if (taken) {
        throw new UsageException("two outputs would go to " + file.target());
      } else if (field.isEmpty() && table && Rows.isRecordOfCollections(type)) {
        List<String> advice = labels.stream().map(label -> "--output " + label + "=PATH").toList();
        throw new UsageException(
            "the result is several tables; write JSON, or give "
                + String.join(" ", advice)
                + Spelling.suggestion(name, labels));
      }
    }
  }

  void write(Expr program, Engine engine, Console console) throws IOException {
    if (outputs.isEmpty()) {
      print(program, engine, console);
    }
    for (Output output : outputs) {
      Expr part = output.field.<Expr>map(label -> new Expr.Field(program, label)).orElse(program);
      String title = "writing " + output.file.target().getFileName();
      Gauge.show(console, title, engine::progress, () -> draft(part, engine, output.file));
    }
    for (Output output : outputs) {
      output.file.commit();
    }
  }

  /** Under a progress bar the result waits in a file, since both may be bound for one screen. */
  private static void print(Expr program, Engine engine, Console console) throws IOException {
    if (!console.terminal()) {
      Writer out = new BufferedWriter(new OutputStreamWriter(console.out(), UTF_8));
      text(program, engine, Format.JSON, out);
      out.flush();
      return;
    }
    try (Scratch scratch = Scratch.temporary();
        OutputFile held = new OutputFile(scratch.file("result.json"))) {
      Gauge.show(console, "computing", engine::progress, () -> draft(program, engine, held));
      Files.copy(held.draft(), console.out());
    }
  }

  private static void draft(Expr program, Engine engine, OutputFile file) throws IOException {
    if (file.format() == Format.PARQUET) {
      engine.writeParquet(program, file.draft());
      return;
    }
    try (Writer out = Files.newBufferedWriter(file.draft())) {
      text(program, engine, file.format(), out);
    }
  }

  private static void text(Expr program, Engine engine, Format format, Writer out)
      throws IOException {
    if (format == Format.JSON && DataWriter.goesByField(program.type())) {
      DataWriter.writeObject(
          label -> engine.evaluate(new Expr.Field(program, label)),
          (RecordType) program.type(),
          out);
    } else {
      DataWriter.write(engine.evaluate(program), program.type(), format, out);
    }
  }

  @Override
  public void close() {
    outputs.forEach(output -> output.file.close());
  }
}
