package beth.cli;

import beth.data.engine.DuckDbEngine;
import beth.data.engine.Engine;
import beth.data.engine.ReferenceEngine;
import beth.data.engine.Violation;
import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Specification.Assumption;
import beth.nrc.Subexpressions;
import beth.nrc.Symbol;
import beth.syntax.Printer;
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

  /**
   * Returns one of {@link Status}. With no domain, the assumptions about the inputs are checked.
   */
  int compute(Expr program, Optional<Expr> domain, Outputs outputs) throws IOException {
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
      outputs.write(program, engine, console);
      return Status.SUCCESS;
    }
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
              complaint("the data breaks an assumption", assumption.text(), broken.get()));
        }
      }
    }
    String heading = "the data is outside the program's domain, as it breaks this condition";
    return outside.map(broken -> complaint(heading, Printer.pretty(broken.conjunct()), broken));
  }

  /** Whether a condition calls no function. If it does, this says that it is not checked. */
  private boolean computable(Expr condition, String name) {
    boolean computable = Subexpressions.symbols(condition).isEmpty();
    if (!computable) {
      console.err().println("beth: not checked, as it calls a function: " + name);
    }
    return computable;
  }

  private static String complaint(String heading, String condition, Violation violation) {
    StringBuilder text = new StringBuilder(heading + ":\n  " + condition.replace("\n", "\n  "));
    text.append(violation.rows().isEmpty() ? "" : "\nIt fails for");
    for (Violation.Witness row : violation.rows()) {
      String value = Printer.value(row.value(), row.type());
      text.append("\n  ").append(Printer.name(row.variable())).append(" = ");
      text.append(value.length() > LONGEST_ROW ? value.substring(0, LONGEST_ROW) + " ..." : value);
    }
    return text.toString();
  }
}
