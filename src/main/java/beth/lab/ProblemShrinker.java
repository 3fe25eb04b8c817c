package beth.lab;

import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Specification.Assumption;
import beth.nrc.Subexpressions;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.syntax.InputException;
import beth.syntax.Printer;
import beth.syntax.Source;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Makes a problem smaller while it keeps a property, by greedy deletion. Each candidate is printed
 * and parsed again, which throws out those that read a name that has gone.
 */
final class ProblemShrinker {
  private ProblemShrinker() {}

  /** A problem with the property, from which no single step leads to another. */
  static Specimen shrink(Specimen start, Predicate<Specimen> property) {
    Specimen current = start;
    while (true) {
      Specimen larger = current;
      Optional<Specimen> next =
          smaller(larger.task()).stream()
              .map(task -> reread(task, larger))
              .flatMap(Optional::stream)
              .filter(property)
              .findFirst();
      if (next.isEmpty()) {
        return current;
      }
      current = next.get();
    }
  }

  /** Samples carry over. The expected verdict does not, as a deletion may change it. */
  private static Optional<Specimen> reread(Task task, Specimen larger) {
    StringBuilder text = new StringBuilder();
    for (String sample : larger.notes("sample")) {
      if (task.specification().variables().containsKey(sample.split("=", 2)[0].strip())) {
        text.append("# sample: ").append(sample).append('\n');
      }
    }
    try {
      Specimen specimen =
          Specimen.of(new Source(larger.source().name(), text + Printer.problem(task)));
      specimen.sampler(0);
      return Optional.of(specimen);
    } catch (InputException e) {
      return Optional.empty();
    }
  }

  /** The tasks one step smaller, large steps first. */
  private static List<Task> smaller(Task task) {
    Specification whole = task.specification();
    Map<String, Type> variables = whole.variables();
    Map<String, Expr> definitions = whole.definitions();
    List<Assumption> assumptions = whole.assumptions();
    List<Task> tasks = new ArrayList<>();
    for (List<String> inputs : lessOne(task.inputs())) {
      tasks.add(new Task(whole, inputs, task.targets()));
    }
    for (List<String> targets : lessOne(task.targets())) {
      tasks.add(new Task(whole, task.inputs(), targets));
    }
    List<Specification> parts = new ArrayList<>();
    for (int i = 0; i < assumptions.size(); i++) {
      parts.add(new Specification(variables, definitions, without(assumptions, i)));
    }
    List<String> names = new ArrayList<>(definitions.keySet());
    names.addAll(variables.keySet());
    names.removeAll(whole.reachedFrom(task.inputs()));
    names.removeAll(whole.reachedFrom(task.targets()));
    for (String name : names) {
      parts.add(
          new Specification(without(variables, name), without(definitions, name), assumptions));
    }
    definitions.forEach(
        (name, definition) -> {
          for (Expr variant : variants(definition)) {
            Map<String, Expr> changed = new LinkedHashMap<>(definitions);
            changed.put(name, variant);
            parts.add(new Specification(variables, changed, assumptions));
          }
        });
    for (int i = 0; i < assumptions.size(); i++) {
      for (Expr variant : variants(assumptions.get(i).formula())) {
        List<Assumption> changed = new ArrayList<>(assumptions);
        changed.set(i, new Assumption(assumptions.get(i).text(), variant));
        parts.add(new Specification(variables, definitions, changed));
      }
    }
    parts.forEach(part -> tasks.add(new Task(part, task.inputs(), task.targets())));
    return tasks;
  }

  /** The expressions of the same type that have fewer nodes by one change. */
  private static List<Expr> variants(Expr expr) {
    List<Expr> children = Subexpressions.of(expr);
    List<Expr> variants = new ArrayList<>();
    if (!children.isEmpty() && expr.type().isBool()) {
      variants.addAll(List.of(Expr.Truth.TRUE, Expr.Truth.FALSE));
    } else if (!children.isEmpty() && expr.type() instanceof Type.SetType) {
      variants.add(Expr.SetOf.empty(expr.type()));
    }
    children.stream().filter(child -> child.type().equals(expr.type())).forEach(variants::add);
    if (expr instanceof Expr.Comprehension e) {
      lessOne(e.qualifiers()).forEach(rest -> variants.add(new Expr.Comprehension(e.head(), rest)));
    }
    for (int i = 0; i < children.size(); i++) {
      for (Expr variant : variants(children.get(i))) {
        List<Expr> changed = new ArrayList<>(children);
        changed.set(i, variant);
        variants.add(Subexpressions.map(expr, child -> changed.remove(0)));
      }
    }
    return variants;
  }

  /** The non-empty lists that lack one item. */
  private static <T> List<List<T>> lessOne(List<T> items) {
    List<List<T>> lists = new ArrayList<>();
    for (int i = 0; items.size() > 1 && i < items.size(); i++) {
      lists.add(without(items, i));
    }
    return lists;
  }

  private static <T> List<T> without(List<T> items, int index) {
    List<T> rest = new ArrayList<>(items);
    rest.remove(index);
    return rest;
  }

  private static <T> Map<String, T> without(Map<String, T> items, String name) {
    Map<String, T> rest = new LinkedHashMap<>(items);
    rest.remove(name);
    return rest;
  }
}
