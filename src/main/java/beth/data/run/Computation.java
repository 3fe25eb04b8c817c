package beth.data.run;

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
import beth.syntax.UsageException;
import beth.synth.Verdict;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Runs a program on data: loads the inputs, checks them, and writes the result. */
public final class Computation {

  private static final int LONGEST_ROW = 400;

  /** No input has this name, since a problem file cannot hold a zero byte. */
  private static final String STORED = "\0result";

  /**
   * How to compute.
   *
   * @param reference whether to use the plain evaluator in place of DuckDB
   * @param memoryLimit DuckDB's, in bytes
   * @param check whether to check the inputs first
   */
  public record Settings(boolean reference, Optional<Long> memoryLimit, boolean check) {}

  private final Definitions definitions;
  private final Inputs inputs;
  private final Settings settings;
  private final Monitor monitor;

  public Computation(
      Specification specification, Inputs inputs, Settings settings, Monitor monitor) {
    this.definitions = new Definitions(specification, inputs.names());
    this.inputs = inputs;
    this.settings = settings;
    this.monitor = monitor;
  }

  /**
   * Checks the assumptions about the inputs, and computes. Returns what they break, if anything.
   */
  public Optional<String> compute(Expr program, Outputs outputs) throws IOException {
    return compute(program, program, Optional.empty(), outputs);
  }

  /**
   * The same for a task, with its domain. No formula says that a Number is whole, so a result that
   * is wider than the target is first stored at the target's type, and then checked as a solution.
   */
  public Optional<String> solve(Task task, Verdict.Synthesized found, Outputs outputs)
      throws IOException {
    Type type = task.target().type();
    Expr program = found.program();
    Expr result = type.accepts(program.type()) ? program : new Expr.Name(STORED, type);
    Optional<Expr> domain = found.domain().or(() -> Domain.solvedBy(task, result));
    if (settings.check() && domain.isEmpty()) {
      monitor.note(
          "no domain check exists for this task; only the types of the inputs and the"
              + " result, and assumptions about the inputs alone, are checked");
    }
    return compute(program, result, domain, outputs);
  }

  private Optional<String> compute(
      Expr program, Expr result, Optional<Expr> domain, Outputs outputs) throws IOException {
    Set<Symbol> called = Subexpressions.symbols(program);
    if (!called.isEmpty()) {
      throw new UsageException(
          "the program calls the function '"
              + called.iterator().next().name()
              + "', which has no definition; 'beth sql' prints SQL that calls one of yours");
    }
    try (Engine engine =
        settings.reference() ? new ReferenceEngine() : new DuckDbEngine(settings.memoryLimit())) {
      inputs.load(engine, monitor);
      if (!result.type().equals(program.type())) {
        Rows whole =
            narrowed(engine.evaluate(inputs.loaded(program)), program.type(), result.type());
        monitor.show(
            "computing", engine::progress, () -> engine.load(STORED, result.type(), whole));
      }
      List<String> complaints = new ArrayList<>();
      if (settings.check()) {
        monitor.show(
            "checking", engine::progress, () -> check(engine, domain).ifPresent(complaints::add));
      }
      if (complaints.isEmpty()) {
        outputs.write(inputs.loaded(result), engine, monitor);
      }
      return complaints.stream().findFirst();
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
    } else if (!(type instanceof Type.AtomType)) {
      return value.members().stream().allMatch(member -> isWhole(member, type.element()));
    }
    return type != Type.AtomType.INT || !(value instanceof Value.Decimal);
  }

  /** A domain implies the assumptions, but users know a broken assumption by their own words. */
  private Optional<String> check(Engine engine, Optional<Expr> domain) throws IOException {
    Optional<Violation> outside = Optional.empty();
    if (domain.isPresent() && computable(domain.get(), "the domain")) {
      outside = Violation.find(engine, inputs.loaded(domain.get()));
      if (outside.isEmpty()) {
        return Optional.empty();
      }
    }
    for (Assumption assumption : definitions.specification().assumptions()) {
      Expr formula = definitions.close(assumption.formula());
      if (inputs.names().containsAll(definitions.reads(formula).keySet())
          && computable(formula, assumption.text())) {
        Optional<Violation> broken = Violation.find(engine, inputs.loaded(formula));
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
      monitor.note("not checked, as it calls a function: " + name);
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
