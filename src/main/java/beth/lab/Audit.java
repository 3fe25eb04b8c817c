package beth.lab;

import beth.kernel.Rejection;
import beth.nrc.Deadline;
import beth.nrc.Defaults;
import beth.nrc.Evaluator;
import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Task;
import beth.nrc.Value;
import beth.prooffile.ProofFile;
import beth.refute.Counterexample;
import beth.syntax.InputException;
import beth.syntax.Language;
import beth.syntax.Printer;
import beth.syntax.Source;
import beth.synth.Verdict;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Judges a verdict by evaluation, which shares nothing with the prover. Programs and domains are
 * judged as users get them: printed, and parsed again with only the inputs in scope.
 */
public final class Audit {
  private final Specimen specimen;
  private final Task task;
  private final Specification specification;
  private final List<Map<String, Value>> instances;

  /**
   * What is wrong with an answer.
   *
   * @param kind the same words for every fault of one kind
   */
  public record Fault(String kind, String detail) {}

  private Audit(Specimen specimen, List<Map<String, Value>> instances) {
    this.specimen = specimen;
    this.task = specimen.task();
    this.specification = task.specification();
    this.instances = instances;
  }

  /** The first fault that these valid instances show. An unknown verdict has none. */
  public static Optional<Fault> fault(
      Specimen specimen, Verdict verdict, List<Map<String, Value>> instances) {
    Audit audit = new Audit(specimen, instances);
    if (verdict instanceof Verdict.Synthesized found) {
      return audit.synthesized(found).or(() -> audit.unexpected("refuted"));
    } else if (verdict instanceof Verdict.Refuted refuted) {
      return audit.refuted(refuted.counterexample()).or(() -> audit.unexpected("synthesized"));
    }
    return Optional.empty();
  }

  private static Optional<Fault> found(String kind, String detail) {
    return Optional.of(new Fault(kind, detail));
  }

  private Optional<Fault> unexpected(String contrary) {
    return specimen.expected().equals(Optional.of(contrary))
        ? found("the verdict is not the expected one", contrary)
        : Optional.empty();
  }

  private Optional<Fault> synthesized(Verdict.Synthesized answer) {
    try {
      Expr program = reread(answer.program(), task.target());
      return wrongValue("the program differs from the target", program, task.target())
          .or(() -> answer.domain().flatMap(d -> domain(reread(d, Expr.Truth.TRUE), program)))
          .or(() -> replay(answer));
    } catch (InputException e) {
      return found("the printed answer does not parse over the inputs", e.diagnostic().render());
    }
  }

  private Expr reread(Expr expr, Expr sameType) {
    Source text = new Source("answer", Printer.line(expr));
    return Language.expression(text, task.inputTypes(), specification.symbols(), sameType.type());
  }

  private Optional<Fault> wrongValue(String kind, Expr given, Expr wanted) {
    for (Map<String, Value> instance : instances) {
      if (!Evaluator.evaluate(given, instance).equals(Evaluator.evaluate(wanted, instance))) {
        return found(kind, Printer.line(given) + " on " + show(instance));
      }
    }
    return Optional.empty();
  }

  private Optional<Fault> domain(Expr domain, Expr program) {
    return wrongValue("the domain is false on a valid instance", domain, Expr.Truth.TRUE)
        .or(() -> tooWide(domain, program));
  }

  /**
   * Inputs near valid ones must have a solution where the domain holds. With no variable hidden,
   * the only candidate is the one that the program gives.
   */
  private Optional<Fault> tooWide(Expr domain, Expr program) {
    RandomInstances sampler = specimen.sampler(0);
    Dice dice = new Dice(0);
    for (Map<String, Value> instance : instances) {
      Map<String, Value> inputs = only(task.inputs(), instance);
      if (!inputs.isEmpty()) {
        String edited = dice.pick(task.inputs());
        inputs.computeIfPresent(edited, (k, value) -> sampler.edit(value, specification.typeOf(k)));
      }
      Value output = Evaluator.evaluate(program, inputs);
      Map<String, Value> candidate = new LinkedHashMap<>(inputs);
      for (String target : task.targets()) {
        candidate.putIfAbsent(target, task.targets().size() == 1 ? output : output.field(target));
      }
      if (candidate.keySet().containsAll(specification.variables().keySet())
          && Evaluator.evaluate(domain, inputs).equals(Value.SetValue.TRUE)
          && complete(candidate, Defaults.PLAIN)
              .filter(solution -> only(task.inputs(), solution).equals(inputs))
              .isEmpty()) {
        return found(
            "the domain is true where there is no solution",
            Printer.line(domain) + " on " + show(inputs));
      }
    }
    return Optional.empty();
  }

  private Optional<Fault> replay(Verdict.Synthesized answer) {
    try {
      String text = ProofFile.write(answer.theorem(), specimen.problem().tasks().size());
      Expr certified = ProofFile.check(specimen.problem(), new Source("proof", text)).program();
      return wrongValue("the proof file gives a wrong program", certified, task.target());
    } catch (InputException e) {
      return found("the proof file does not replay", e.diagnostic().render());
    } catch (Rejection e) {
      return found("the proof file does not replay", String.valueOf(e.getMessage()));
    }
  }

  private Optional<Fault> refuted(Counterexample pair) {
    String detail = show(pair.first()) + " against " + show(pair.second());
    for (Defaults defaults : Defaults.STANDARD) {
      List<Map<String, Value>> inputs = new ArrayList<>();
      List<Value> targets = new ArrayList<>();
      for (Map<String, Value> side : List.of(pair.first(), pair.second())) {
        Optional<Map<String, Value>> valid = complete(side, defaults.with(pair.functions()));
        if (valid.isEmpty()) {
          return found("an instance of the counterexample breaks an assumption", detail);
        }
        inputs.add(only(task.inputs(), valid.get()));
        targets.add(Evaluator.evaluate(task.target(), valid.get()));
      }
      if (!inputs.get(0).equals(inputs.get(1))) {
        return found("the counterexample differs on an input", detail);
      } else if (targets.get(0).equals(targets.get(1))) {
        return found("the counterexample agrees on the target", detail);
      }
    }
    return Optional.empty();
  }

  private Optional<Map<String, Value>> complete(Map<String, Value> objects, Defaults defaults) {
    Map<String, Value> variables = only(specification.variables().keySet(), objects);
    return Evaluator.complete(specification, variables, defaults, Deadline.never());
  }

  private static Map<String, Value> only(Iterable<String> names, Map<String, Value> objects) {
    Map<String, Value> kept = new LinkedHashMap<>();
    names.forEach(name -> kept.put(name, Objects.requireNonNull(objects.get(name), name)));
    return kept;
  }

  private String show(Map<String, Value> objects) {
    return objects.entrySet().stream()
        .map(
            e -> e.getKey() + " = " + Printer.value(e.getValue(), specification.typeOf(e.getKey())))
        .collect(Collectors.joining(", "));
  }
}
