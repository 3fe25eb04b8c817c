package beth.answer;

import beth.interpolate.Interpolator;
import beth.interpolate.Partition;
import beth.kernel.Rule;
import beth.nrc.Specification;
import beth.nrc.Task;
import beth.nrc.Value;
import beth.syntax.Printer;
import beth.synth.Logic;
import beth.synth.Loss;
import beth.synth.Review;
import beth.synth.Verdict;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A verdict as users see it.
 *
 * @param text the lines under the heading that names the file, the target and the verdict
 * @param json the keys after {@code file}, {@code target}, {@code verdict} and {@code millis}, with
 *     values that {@link Json} can write
 */
public record Description(String text, Map<String, Object> json) {
  /** In the problem language. The map is a new one, which the caller may change. */
  static Description of(Task task, Review review) {
    Verdict verdict = review.verdict();
    if (verdict instanceof Verdict.Synthesized found) {
      return synthesized(found);
    } else if (verdict instanceof Verdict.Refuted refuted) {
      return refuted(task, refuted, review.advice());
    }
    return message(((Verdict.Unknown) verdict).reason());
  }

  static Description message(String message) {
    return new Description(message, new LinkedHashMap<>(Map.of("message", message)));
  }

  /** The outcome of an interpolation. */
  public static Description of(Partition partition, Interpolator.Outcome outcome) {
    Map<String, Object> json = new LinkedHashMap<>();
    if (outcome instanceof Interpolator.Found found) {
      Set<String> hidden = partition.specification().hidden();
      json.put("expression", Printer.line(found.expression(), hidden));
      json.put("certified", found.certified());
      String doubt =
          "\n\nnot certified: the kernel proved the entailment, but nothing about this text";
      return new Description(
          Printer.pretty(found.expression(), hidden) + (found.certified() ? "" : doubt), json);
    } else if (outcome instanceof Interpolator.Refuted refuted) {
      Specification specification = partition.specification();
      json.put("counterexample", instance(specification, refuted.instance()));
      if (!refuted.functions().entries().isEmpty()) {
        json.put("functions", Json.of(refuted.functions()));
      }
      List<String> lines = new ArrayList<>();
      lines.add(
          partition.goal() == null
              ? "Both formulas are true here:"
              : "Both formulas are true here, and the goal is false:");
      refuted
          .instance()
          .forEach(
              (name, value) -> {
                if (partition.reads(name)) {
                  lines.add(
                      "  "
                          + Printer.name(name)
                          + " = "
                          + Printer.value(value, specification.typeOf(name)));
                }
              });
      lines.addAll(Contrast.calls(refuted.functions()));
      return new Description(String.join("\n", lines), json);
    }
    return message(((Interpolator.Unknown) outcome).reason());
  }

  private static Description synthesized(Verdict.Synthesized found) {
    String logic = found.logic().word();
    Set<String> hidden = found.theorem().task().specification().hidden();
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("expression", Printer.line(found.program(), hidden));
    json.put("logic", logic);
    json.put("certified", found.certified());
    json.put("search", found.search().word());
    if (!found.theorem().axioms().isEmpty()) {
      json.put("axioms", found.theorem().axioms().stream().map(Rule::word).toList());
    }
    String text =
        Printer.pretty(found.program(), hidden) + "\n\nlogic: " + Logic.withAxioms(found.theorem());
    text += found.certified() ? "" : "\n" + Verdict.Synthesized.UNCERTIFIED;
    if (found.domain().isPresent()) {
      json.put("domain", Printer.line(found.domain().get(), hidden));
      text += "\n" + Printer.pretty("domain:", found.domain().get(), hidden);
    }
    return new Description(text, json);
  }

  private static Description refuted(Task task, Verdict.Refuted refuted, List<String> advice) {
    Map<String, Object> pair = new LinkedHashMap<>();
    pair.put("first", instance(task.specification(), refuted.counterexample().first()));
    pair.put("second", instance(task.specification(), refuted.counterexample().second()));
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("counterexample", pair);
    if (!refuted.counterexample().functions().entries().isEmpty()) {
      json.put("functions", Json.of(refuted.counterexample().functions()));
    }
    json.put("suggestions", refuted.suggestions());
    json.put("search", refuted.search().word());
    String loss = Loss.of(task, refuted.counterexample());
    json.put("loss", loss);
    return new Description(
        loss
            + "\n"
            + new Contrast(task, refuted.counterexample()).text()
            + choices("There is provably a program if you add", advice, "#"),
        json);
  }

  /** A paragraph of alternatives, if there are any. Each has a statement a line. */
  static String choices(String lead, List<String> choices, String comment) {
    StringBuilder text = new StringBuilder();
    for (String choice : choices) {
      long count = choice.lines().count();
      if (text.isEmpty()) {
        String one = count > 1 ? " these " + count + " statements together:" : " this:";
        text.append("\n\n").append(lead).append(choices.size() > 1 ? " any one of these:" : one);
      }
      boolean grouped = count > 1 && choices.size() > 1;
      if (grouped) {
        text.append("\n  ").append(comment).append(" these ").append(count).append(" together:");
      }
      choice.lines().forEach(line -> text.append(grouped ? "\n    " : "\n  ").append(line));
    }
    return text.toString();
  }

  private static Map<String, Object> instance(
      Specification specification, Map<String, Value> values) {
    Map<String, Object> json = new LinkedHashMap<>();
    values.forEach((name, value) -> json.put(name, Json.of(value, specification.typeOf(name))));
    return json;
  }
}
