package beth.interpret;

import beth.lab.Dice;
import beth.lab.RandomExpressions;
import beth.lab.RandomInstances;
import beth.lab.RandomTypes;
import beth.lab.Specs;
import beth.nrc.Evaluator;
import beth.nrc.Expr;
import beth.nrc.Problem;
import beth.nrc.Specification;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.syntax.Language;
import beth.syntax.Printer;
import beth.syntax.Source;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A program with the types of its inputs, and instances of them. */
public record Sample(Expr program, Map<String, Type> inputs) {
  /** A program over the variables that some statements declare. */
  public static Sample of(String declarations, String program) {
    Problem problem = Specs.parse(declarations).problem();
    Map<String, Type> inputs = problem.specification().variables();
    return new Sample(
        Language.expression(new Source("program", program), inputs, problem.symbols(), null),
        inputs);
  }

  /** The value of an expression that reads nothing. */
  public static Value value(String text) {
    return Evaluator.evaluate(of("", text).program, Map.of());
  }

  public static Type type(String text) {
    return of("var x : " + text, "x").program.type();
  }

  /** An arbitrary program over nested tables, a record and an atom. */
  public static Sample random(long seed) {
    Dice dice = new Dice(seed);
    RandomTypes types = new RandomTypes(dice);
    Map<String, Type> inputs = new LinkedHashMap<>();
    inputs.put("R", types.set(dice.between(1, 3)));
    inputs.put("S", dice.percent(40) ? inputs.get("R") : types.set(dice.between(1, 2)));
    if (dice.percent(30)) {
      inputs.put("p", dice.percent(50) ? types.atom() : types.row(2, 1));
    }
    RandomExpressions expressions = new RandomExpressions(dice);
    RandomExpressions.Scope scope = RandomExpressions.Scope.of(inputs);
    int depth = dice.between(2, 3);
    return new Sample(
        dice.percent(75) ? expressions.query(scope, depth) : expressions.any(scope, depth), inputs);
  }

  /** Well-typed inputs, over few atoms and the program's literals so that rows meet. */
  public List<Map<String, Value>> instances(long seed, int count) {
    Specification literals = new Specification(inputs, Map.of("", program), List.of());
    RandomInstances source = new RandomInstances(literals, Map.of(), seed);
    List<Map<String, Value>> instances = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Map<String, Value> instance = new LinkedHashMap<>();
      for (Map.Entry<String, Type> input : inputs.entrySet()) {
        Value value = source.value(input.getValue());
        for (int edits = 0; edits < 12 / (i + 1); edits++) {
          value = source.edit(value, input.getValue());
        }
        instance.put(input.getKey(), value);
      }
      instances.add(instance);
    }
    return instances;
  }

  /** What a failing test should show. */
  public String on(Map<String, Value> instance) {
    StringBuilder text = new StringBuilder(Printer.pretty(program));
    inputs.forEach(
        (name, type) ->
            text.append(
                "\n"
                    + name
                    + " : "
                    + Printer.type(type)
                    + " = "
                    + Printer.value(instance.get(name), type)));
    return text.toString();
  }
}
