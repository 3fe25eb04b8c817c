package beth.lab;

import beth.nrc.Expr;
import beth.nrc.Problem;
import beth.nrc.Specification;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.syntax.Language;
import beth.syntax.Source;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A problem file with the comments that only tests and benchmarks read: {@code # expect: VERDICT},
 * {@code # reference: PROGRAM} and {@code # sample: VARIABLE = EXPRESSION}. They speak of the last
 * task.
 */
public record Specimen(Source source, Problem problem) {
  public static Specimen of(Source source) {
    return new Specimen(source, Language.problem(source));
  }

  public Task task() {
    return problem.tasks().get(problem.tasks().size() - 1);
  }

  /** The verdict that the file expects, as {@code synth --json} spells it. */
  public Optional<String> expected() {
    return notes("expect").stream().findFirst();
  }

  /** The program that the file gives as a good answer. */
  public Optional<Expr> reference() {
    return notes("reference").stream()
        .findFirst()
        .map(text -> expression(text, task().inputTypes(), task().target().type()));
  }

  /** A walk over valid instances. A target that is only described is computed by the reference. */
  public RandomInstances sampler(long seed) {
    Specification specification = task().specification();
    Map<String, Type> variables = specification.variables();
    Map<String, Expr> computed = new LinkedHashMap<>();
    for (String note : notes("sample")) {
      String[] sides = note.split("=", 2);
      String name = sides[0].strip();
      computed.put(name, expression(sides[1], variables, specification.typeOf(name)));
    }
    if (computed.isEmpty()
        && variables.containsKey(task().name())
        && variables.keySet().containsAll(task().inputs())) {
      reference().ifPresent(program -> computed.put(task().name(), program));
    }
    return new RandomInstances(specification, computed, seed);
  }

  /** Up to {@code count} valid instances, each with every variable and definition. */
  public List<Map<String, Value>> instances(long seed, int count) {
    return sampler(seed).take(count);
  }

  /** The text after the colon of each comment with this key. */
  List<String> notes(String key) {
    String prefix = "# " + key + ":";
    return source
        .text()
        .lines()
        .filter(line -> line.startsWith(prefix))
        .map(line -> line.substring(prefix.length()).strip())
        .toList();
  }

  private Expr expression(String text, Map<String, Type> scope, Type expected) {
    return Language.expression(new Source(source.name(), text), scope, problem.symbols(), expected);
  }
}
