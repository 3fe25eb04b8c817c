package beth.cli;

import beth.data.Rows;
import beth.data.engine.DuckDbEngine;
import beth.data.engine.Engine;
import beth.data.engine.ReferenceEngine;
import beth.data.engine.Violation;
import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Specification.Assumption;
import beth.nrc.Subexpressions;
import beth.nrc.Symbol;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.simplify.Domain;
import beth.syntax.InputException;
import beth.syntax.Printer;
import beth.synth.Verdict;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.cli.Options;

/** What {@code run} and {@code eval} share: load the inputs, check them, and write the result. */
final class Computation {
  static final String DETAILS =
      """
      A file's ending gives its format: .json, .jsonl, .csv, .tsv or .parquet. A small
      value may stand in place of a path, as in --input limit=5. A result of several
      tables takes one --output NAME=PATH for each. See docs/data.md.""";

  private static final int LONGEST_ROW = 400;
  private static final double LEAST_MEMORY = 64e6;

  /** No input has this name, since a problem file cannot hold a zero byte. */
  private static final String STORED = "\0result";

  private enum Kind {
    DUCKDB,
    REFERENCE
  }

  private final Arguments arguments;
  private final Console console;
  private final Definitions definitions;
  private final Inputs inputs;
  private final Kind kind;
  private final Optional<Long> memoryLimit;

  Computation(Arguments arguments, Console console, Specification specification, Inputs inputs) {
    this.arguments = arguments;
    this.console = console;
    this.definitions = new Definitions(specification, inputs.names());
    this.inputs = inputs;
    kind = arguments.choice("engine", Kind.DUCKDB);
    memoryLimit = arguments.value("memory-limit").map(Computation::bytes);
  }

  static Options options(String check) {
    return new Options()
        .addOption(Arguments.option("input", "NAME=PATH", "the data of one input"))
        .addOption(
            Arguments.option(
                "output", "PATH", "the file to write (default: JSON on standard output)"))
        .addOption(Arguments.flag("no-check", "skip the check of " + check))
        .addOption(
            Arguments.option(
                "engine", "NAME", "duckdb (default), or the plain evaluator: reference"))
        .addOption(
            Arguments.option(
                "memory-limit", "SIZE", "DuckDB's memory, such as 2GB; beyond it, disk is used"))
        .addOption(
            Arguments.option("encoding", "NAME", "the code page of files that are not Unicode"))
        .addOption(
            Arguments.option(
                "header",
                "MODE",
                "for CSV without the fields' names: skip its header, or it has none"));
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

  boolean checks() {
    return !arguments.has("no-check");
  }

  /** Checks the assumptions about the inputs, and computes. Returns one of {@link Status}. */
  int compute(Expr program, Outputs outputs) throws IOException {
    return compute(program, program, Optional.empty(), outputs);
  }

  /**
   * The same for a task, with its domain. No formula says that a Number is whole, so a result that
   * is wider than the target is first stored at the target's type, and then checked as a solution.
   */
  int solve(Task task, Verdict.Synthesized found, Outputs outputs) throws IOException {
    Type type = task.target().type();
    Expr program = found.program();
    Expr result = type.accepts(program.type()) ? program : new Expr.Name(STORED, type);
    Optional<Expr> domain = found.domain().or(() -> Domain.solvedBy(task, result));
    if (checks() && domain.isEmpty()) {
      console
          .err()
          .println(
              "beth: no domain check exists for this task; only the types of the inputs and the"
                  + " result, and assumptions about the inputs alone, are checked");
    }
    return compute(program, result, domain, outputs);
  }

  private int compute(Expr program, Expr result, Optional<Expr> domain, Outputs outputs)
      throws IOException {
    Set<Symbol> called = Subexpressions.symbols(program);
    if (!called.isEmpty()) {
      throw new UsageException(
          "the program calls the function '"
              + called.iterator().next().name()
              + "', which has no definition; 'beth sql' prints SQL that calls one of yours");
    }
    try (Engine engine =
        kind == Kind.DUCKDB ? new DuckDbEngine(memoryLimit) : new ReferenceEngine()) {
      inputs.load(engine, console);
      if (!result.type().equals(program.type())) {
        Rows whole = narrowed(engine.evaluate(program), program.type(), result.type());
        Gauge.show(
            console,
            "computing",
            engine::progress,
            () -> engine.load(STORED, result.type(), whole));
      }
      List<String> complaints = new ArrayList<>();
      if (checks()) {
        Gauge.show(
            console,
            "checking",
            engine::progress,
            () -> check(engine, domain).ifPresent(complaints::add));
      }
      if (!complaints.isEmpty()) {
        console
            .err()
            .println(
                "beth: "
                    + complaints.get(0)
                    + "\nNothing was computed; --no-check skips this check.");
        return Status.BAD_INPUT;
      }
      outputs.write(result, engine, console);
      return Status.SUCCESS;
    }
  }

  /** The rows of a value, which are refused at the first that does not have a narrower type. */
  private static Rows narrowed(Rows rows, Type wide, Type narrow) {
    String heading =
        "the data is outside the program's domain, as it gives a fraction for an Int of";
    return sink ->
        rows.into(
            row -> {
              if (!isWhole(row, Rows.rowType(narrow))) {
                Violation.Witness misfit = new Violation.Witness("result", Rows.rowType(wide), row);
                throw new InputException(
                    "beth", complaint(heading, Printer.type(narrow), List.of(misfit)));
              }
              sink.accept(row);
            });
  }

  /** Whether a value has a whole number wherever a type has an Int. */
  private static boolean isWhole(Value value, Type type) {
    if (type instanceof Type.RecordType record) {
      return record.labels().stream().allMatch(at -> isWhole(value.field(at), record.field(at)));
    } else if (type instanceof Type.SetType set) {
      return value.members().stream().allMatch(member -> isWhole(member, set.element()));
    }
    return type != Type.AtomType.INT || !(value instanceof Value.Decimal);
  }

  /** A domain implies the assumptions, but users know a broken assumption by their own words. */
  private Optional<String> check(Engine engine, Optional<Expr> domain) throws IOException {
    Optional<Violation> outside = Optional.empty();
    if (domain.isPresent() && computable(domain.get(), "the domain")) {
      outside = Violation.find(engine, domain.get());
      if (outside.isEmpty()) {
        return Optional.empty();
      }
    }
    for (Assumption assumption : definitions.specification().assumptions()) {
      Expr formula = definitions.close(assumption.formula());
      if (inputs.names().containsAll(definitions.reads(formula).keySet())
          && computable(formula, assumption.text())) {
        Optional<Violation> broken = Violation.find(engine, formula);
        if (broken.isPresent()) {
          return Optional.of(
              complaint("the data breaks an assumption", assumption.text(), broken.get().rows()));
        }
      }
    }
    String heading = "the data is outside the program's domain, as it breaks this condition";
    return outside.map(
        broken -> complaint(heading, Printer.pretty(broken.conjunct()), broken.rows()));
  }

  /** Whether a condition calls no function. If it does, this says that it is not checked. */
  private boolean computable(Expr condition, String name) {
    boolean computable = Subexpressions.symbols(condition).isEmpty();
    if (!computable) {
      console.err().println("beth: not checked, as it calls a function: " + name);
    }
    return computable;
  }

  private static String complaint(String heading, String condition, List<Violation.Witness> rows) {
    StringBuilder text = new StringBuilder(heading + ":\n  " + condition.replace("\n", "\n  "));
    text.append(rows.isEmpty() ? "" : "\nIt fails for");
    for (Violation.Witness row : rows) {
      String value = Printer.value(row.value(), row.type());
      text.append("\n  ").append(Printer.name(row.variable())).append(" = ");
      text.append(value.length() > LONGEST_ROW ? value.substring(0, LONGEST_ROW) + " ..." : value);
    }
    return text.toString();
  }
}
