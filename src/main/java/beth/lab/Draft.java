package beth.lab;

import beth.nrc.Expr;
import beth.nrc.Symbol;
import beth.nrc.Type;
import beth.syntax.Language;
import beth.syntax.Printer;
import beth.syntax.Source;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The text of a problem as it is being generated, with the types of its objects. */
final class Draft {
  private final Map<String, Type> objects = new LinkedHashMap<>();
  private final List<String> samples = new ArrayList<>();
  private final List<String> statements = new ArrayList<>();
  private final List<String> constraints = new ArrayList<>();
  private final List<Expr.Name> inputs = new ArrayList<>();
  private String task = "";
  private boolean determined;

  RandomExpressions.Scope scope() {
    return RandomExpressions.Scope.of(objects);
  }

  Expr.Name declare(String stem, Type type) {
    Expr.Name name = named(stem, type);
    statements.add("var " + name.name() + " : " + Printer.type(type));
    return name;
  }

  /** Declares a variable that takes the given value in sample instances. */
  Expr.Name declareSampled(String stem, Expr value) {
    Expr.Name name = declare(stem, value.type());
    samples.add("# sample: " + name.name() + " = " + Printer.line(value));
    return name;
  }

  Expr.Name define(String stem, Expr value) {
    Expr.Name name = named(stem, value.type());
    statements.add("let " + name.name() + " = " + Printer.line(value));
    return name;
  }

  Expr.Name define(String stem, String text) {
    return define(
        stem, Language.expression(new Source(stem, text), objects, RandomTerms.SYMBOLS, null));
  }

  private Expr.Name named(String stem, Type type) {
    String name = stem + (objects.size() + 1);
    objects.put(name, type);
    return new Expr.Name(name, type);
  }

  void assume(String formula) {
    constraints.add("assume " + formula);
  }

  void assume(Expr formula) {
    assume(Printer.line(formula));
  }

  void key(String table, List<String> fields) {
    constraints.add("key " + table + "(" + String.join(", ", fields) + ")");
  }

  /**
   * Sets the task.
   *
   * @param opening the task's words before its inputs
   * @param determined whether the construction guarantees a program
   */
  void ask(String opening, List<Expr.Name> from, boolean determined) {
    this.task = opening;
    this.determined = determined;
    inputs.addAll(from);
  }

  /** Drops one constraint or input, which leaves a problem close to the edge of solvable. */
  void weaken(Dice dice) {
    if (!constraints.isEmpty() && (inputs.size() == 1 || dice.percent(70))) {
      constraints.remove(dice.between(0, constraints.size() - 1));
      determined = false;
    } else if (inputs.size() > 1) {
      inputs.remove(dice.between(0, inputs.size() - 1));
      determined = false;
    }
  }

  String text() {
    List<String> lines = new ArrayList<>();
    if (determined) {
      lines.add("# expect: synthesized");
    }
    lines.addAll(samples);
    String body = String.join("\n", statements) + String.join("\n", constraints);
    for (Symbol symbol : RandomTerms.SYMBOLS) {
      if (body.contains(symbol.name() + "(")) {
        lines.add(Printer.declaration(symbol));
      }
    }
    lines.addAll(statements);
    lines.addAll(constraints);
    lines.add(task + " " + inputs.stream().map(Expr.Name::name).collect(Collectors.joining(", ")));
    return String.join("\n", lines) + "\n";
  }
}
