package beth.answer;

import beth.nrc.Deadline;
import beth.nrc.Defaults;
import beth.nrc.Evaluator;
import beth.nrc.FunctionTables;
import beth.nrc.Specification;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.refute.Counterexample;
import beth.syntax.Printer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/** A counterexample as text: what its instances share once, and the rest side by side. */
final class Contrast {
  private static final int COLUMN = 44;
  private static final String MARK = "* ";
  private static final String BLANK = "  ";

  private record Line(String name, String first, String second) {}

  private final Task task;
  private final Specification specification;
  private final FunctionTables functions;
  private final Map<String, Value> first;
  private final Map<String, Value> second;

  Contrast(Task task, Counterexample counterexample) {
    this.task = task;
    functions = counterexample.functions();
    specification = task.specification();
    first = withDefinitions(counterexample.first());
    second = withDefinitions(counterexample.second());
  }

  /** Only the definitions to be shown are evaluated, since the others may be costly. */
  private Map<String, Value> withDefinitions(Map<String, Value> variables) {
    List<String> shown = new ArrayList<>(task.inputs());
    shown.addAll(task.targets());
    Set<String> needed = specification.reachedFrom(shown);
    Map<String, Value> objects = new LinkedHashMap<>(variables);
    Evaluator evaluator = new Evaluator(objects, Defaults.PLAIN.with(functions), Deadline.never());
    specification
        .definitions()
        .forEach(
            (name, definition) -> {
              if (needed.contains(name)) {
                objects.put(name, evaluator.value(definition));
              }
            });
    return objects;
  }

  String text() {
    Set<String> others = new LinkedHashSet<>(specification.variables().keySet());
    task.targets().forEach(others::remove);
    others.addAll(task.targets());
    task.inputs().forEach(others::remove);
    List<String> equal = new ArrayList<>();
    List<Line> differing = new ArrayList<>(List.of(new Line("", "  first", "  second")));
    for (String name : others) {
      if (Objects.equals(first.get(name), second.get(name))) {
        equal.add(name);
      } else {
        compare(name, differing);
      }
    }
    List<String> lines = new ArrayList<>();
    lines.add("These two instances agree on the inputs, but not on " + task.name() + ".");
    shared("Inputs, in both:", task.inputs(), lines);
    shared("Also in both:", equal, lines);
    if (!functions.entries().isEmpty()) {
      lines.addAll(List.of("", "Functions, in both:"));
      lines.addAll(calls(functions));
    }
    lines.addAll(List.of("", "Differences, marked *:"));
    int names = differing.stream().mapToInt(line -> line.name().length()).max().orElse(0);
    int width = differing.stream().mapToInt(line -> line.first().length()).max().orElse(0);
    for (Line line : differing) {
      String left = "  " + padded(line.name(), names) + "  " + padded(line.first(), width);
      lines.add((left + " | " + line.second()).stripTrailing());
    }
    return String.join("\n", lines);
  }

  /** A line for each call, with its result. */
  static List<String> calls(FunctionTables functions) {
    List<String> lines = new ArrayList<>();
    functions
        .entries()
        .forEach(
            (function, table) ->
                table.forEach(
                    (arguments, result) ->
                        lines.add(
                            "  "
                                + Printer.call(function, arguments)
                                + " = "
                                + Printer.value(result, function.result()))));
    return lines;
  }

  private void shared(String heading, Collection<String> names, List<String> lines) {
    if (!names.isEmpty()) {
      lines.addAll(List.of("", heading));
    }
    for (String name : names) {
      String lead = "  " + Printer.name(name) + " = ";
      Value value = Objects.requireNonNull(first.get(name));
      int room = Math.max(COLUMN, Printer.COLUMNS - lead.length());
      String shown = Printer.value(value, specification.typeOf(name), room);
      lines.add(lead + shown.replace("\n", "\n" + " ".repeat(lead.length())));
    }
  }

  /** A set takes a line for each member, with those that both sides hold on the same line. */
  private void compare(String name, List<Line> lines) {
    Type type = specification.typeOf(name);
    Value a = Objects.requireNonNull(first.get(name));
    Value b = Objects.requireNonNull(second.get(name));
    List<String> left = new ArrayList<>();
    List<String> right = new ArrayList<>();
    if (type.isCollection()) {
      Set<Value> common = new TreeSet<>(a.members());
      common.retainAll(b.members());
      members(a, common, type.element(), left);
      members(b, common, type.element(), right);
    } else {
      cell(MARK, a, type, left);
      cell(MARK, b, type, right);
    }
    for (int i = 0; i < Math.max(left.size(), right.size()); i++) {
      String label = i == 0 ? Printer.name(name) : "";
      lines.add(
          new Line(
              label, i < left.size() ? left.get(i) : "", i < right.size() ? right.get(i) : ""));
    }
  }

  private static void members(Value set, Set<Value> common, Type type, List<String> column) {
    common.forEach(member -> cell(BLANK, member, type, column));
    for (Value member : set.members()) {
      if (!common.contains(member)) {
        cell(MARK, member, type, column);
      }
    }
    if (column.isEmpty()) {
      column.add(BLANK + "(no members)");
    }
  }

  private static void cell(String mark, Value value, Type type, List<String> column) {
    String shown = mark + Printer.value(value, type, COLUMN).replace("\n", "\n" + BLANK);
    column.addAll(shown.lines().toList());
  }

  private static String padded(String text, int width) {
    return text + " ".repeat(width - text.length());
  }
}
