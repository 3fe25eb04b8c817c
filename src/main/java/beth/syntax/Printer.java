package beth.syntax;

import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Symbol;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.nrc.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Writes the problem language. The text parses again, with the same meaning. */
public final class Printer {
  /** The width at which lines are broken. */
  public static final int COLUMNS = 100;

  private Printer() {}

  /** An expression on one line. */
  public static String line(Expr expr) {
    return line(expr, Set.of());
  }

  /** The same, to be read where some built-in words are {@link Specification#hidden}. */
  public static String line(Expr expr, Set<String> hidden) {
    return new Layout(hidden).expression(expr).line();
  }

  /** An expression broken at {@link #COLUMNS}, with no line break at its end. */
  public static String pretty(Expr expr) {
    return pretty(expr, COLUMNS);
  }

  public static String pretty(Expr expr, int columns) {
    return pretty(expr, columns, Set.of());
  }

  public static String pretty(Expr expr, Set<String> hidden) {
    return pretty(expr, COLUMNS, hidden);
  }

  public static String pretty(Expr expr, int columns, Set<String> hidden) {
    return new Layout(hidden).expression(expr).render(columns);
  }

  /** An expression after a lead such as {@code let x =}, or under it if it is too long. */
  public static String pretty(String lead, Expr expr, Set<String> hidden) {
    return Layout.hanging(lead, new Layout(hidden).expression(expr)).render(COLUMNS);
  }

  public static String type(Type type) {
    return Layout.type(type).line();
  }

  /** A value on one line. An {@code Atom} shows as its string or number. */
  public static String value(Value value, Type type) {
    return Layout.value(value, type).line();
  }

  public static String value(Value value, Type type, int columns) {
    return Layout.value(value, type).render(columns);
  }

  /** The statement that declares a function. */
  public static String declaration(Symbol function) {
    String parameters =
        String.join(", ", function.parameters().stream().map(Printer::type).toList());
    return "function "
        + name(function.name())
        + "("
        + parameters
        + ") : "
        + type(function.result());
  }

  /** A function at some arguments, such as {@code f(1, "a")}. */
  public static String call(Symbol function, List<Value> arguments) {
    List<Expr> literals = new ArrayList<>();
    for (Type parameter : function.parameters()) {
      literals.add(new Expr.Literal(arguments.get(literals.size()), parameter));
    }
    return line(new Expr.Apply(function, literals));
  }

  /** The name of an object or a variable, in backquotes if it needs them. */
  public static String name(String name) {
    return Words.name(name);
  }

  /** The label of a field, in backquotes if it needs them. */
  public static String label(String label) {
    return Words.label(label);
  }

  /** A problem file that holds just this task, with macros expanded and keys written out. */
  public static String problem(Task task) {
    Specification specification = task.specification();
    Layout layout = new Layout(specification.hidden());
    StringBuilder out = new StringBuilder();
    specification.symbols().forEach(symbol -> out.append(declaration(symbol)).append('\n'));

    specification
        .variables()
        .forEach((name, type) -> statement(out, "var " + name(name) + " :", Layout.type(type)));
    specification
        .definitions()
        .forEach((name, expr) -> definition(out, name, layout.expression(expr)));
    for (Specification.Assumption assumption : specification.assumptions()) {
      statement(out, "assume", layout.expression(assumption.formula()));
    }
    List<Document> names = new ArrayList<>();
    task.inputs().forEach(input -> names.add(Document.text(name(input))));
    Document inputs = names.isEmpty() ? Document.text("()") : Layout.commas(names);
    if (task.targets().size() == 1) {
      statement(out, "synthesize " + name(task.targets().get(0)) + " from", inputs);
    } else if (task.targets().equals(ProblemParser.recovered(specification, task.inputs()))) {
      statement(out, "invert", inputs);
    } else {
      String target = "Target";
      while (specification.variables().containsKey(target)
          || specification.definitions().containsKey(target)) {
        target += "'";
      }
      definition(out, target, layout.expression(task.target()));
      statement(out, "synthesize " + target + " from", inputs);
    }
    return out.toString();
  }

  private static void definition(StringBuilder out, String name, Document value) {
    statement(out, "let " + name(name) + " =", value);
  }

  private static void statement(StringBuilder out, String lead, Document body) {
    out.append(Layout.hanging(lead, body).render(COLUMNS)).append('\n');
  }
}
