package beth.refute;

import beth.nrc.Deadline;
import beth.nrc.Defaults;
import beth.nrc.Evaluator;
import beth.nrc.Expr;
import beth.nrc.FunctionTables;
import beth.nrc.Functions;
import beth.nrc.Subexpressions;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.nrc.Value;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;

/** Confirms counterexamples, by evaluating the problem as its author wrote it. */
public final class Judge {
  private final Task task;
  private final Deadline deadline;
  private final List<Defaults> choices;
  private long steps;

  public Judge(Task task, Deadline deadline) {
    this.task = task;
    this.deadline = deadline;
    this.choices =
        uses(task, Expr.Get.class::isInstance) || uses(task, Expr.Collect.class::isInstance)
            ? Defaults.STANDARD
            : List.of(Defaults.PLAIN);
  }

  private static boolean uses(Task task, Predicate<Expr> form) {
    return task.specification().expressions().stream().anyMatch(e -> Subexpressions.any(e, form));
  }

  /** What a model of a task's formulas may depend on, if it is no counterexample. */
  public static String doubts(Task task) {
    List<String> causes = new ArrayList<>();
    if (uses(task, Expr.Get.class::isInstance)) {
      causes.add("what get returns for a set that is not a singleton");
    }
    if (uses(task, Expr.Collect.class::isInstance)) {
      causes.add("what list or map returns for keys that repeat or leave gaps");
    }
    if (uses(task, Judge::multipliesUnknowns)) {
      causes.add("a wrong value for a product of two unknowns, which the search does not compute");
    }
    if (uses(task, expr -> expr.type() == Type.AtomType.NUMBER)) {
      causes.add("a Number that is no decimal, such as a third");
    }
    return causes.isEmpty()
        ? "values that the evaluator does not confirm"
        : String.join(", or on ", causes);
  }

  private static boolean multipliesUnknowns(Expr expr) {
    return expr instanceof Expr.Arithmetic product
        && product.operator() == Expr.Operator.TIMES
        && Subexpressions.of(product).stream()
            .allMatch(
                factor ->
                    Subexpressions.any(
                        factor, part -> part instanceof Expr.Name || part instanceof Expr.Apply));
  }

  /** Whether the pair refutes the task, whichever default {@code get} returns. */
  public boolean confirms(Counterexample pair) {
    return refute(pair.first(), pair.second(), pair.functions());
  }

  /**
   * The counterexample that two instances are once they fit their types, with the calls it makes.
   */
  public Optional<Counterexample> confirmed(
      Map<String, Value> first, Map<String, Value> second, Functions functions) {
    FunctionTables.Recorder noting = new FunctionTables.Recorder(functions);
    Map<String, Value> ours = task.specification().fitted(first);
    Map<String, Value> theirs = task.specification().fitted(second);
    return refute(ours, theirs, noting)
        ? Optional.of(new Counterexample(ours, theirs, noting.tables()))
        : Optional.empty();
  }

  private boolean refute(Map<String, Value> ours, Map<String, Value> theirs, Functions functions) {
    for (Defaults choice : choices) {
      Defaults defaults = choice.with(functions);
      Optional<Map<String, Value>> first = complete(ours, defaults);
      Optional<Map<String, Value>> second = first.isEmpty() ? first : complete(theirs, defaults);
      if (second.isEmpty()
          || !agree(task.inputs(), first.get(), second.get())
          || agree(task.targets(), first.get(), second.get())) {
        return false;
      }
    }
    return true;
  }

  /** The variables with the definitions, unless an assumption fails. */
  Optional<Map<String, Value>> complete(Map<String, Value> variables, Defaults defaults) {
    deadline.check();
    Map<String, Value> objects = new LinkedHashMap<>(variables);
    Evaluator evaluator = new Evaluator(objects, defaults, deadline);
    boolean valid = evaluator.completes(task.specification());
    steps += evaluator.steps();
    return valid ? Optional.of(objects) : Optional.empty();
  }

  /** The work done so far, in steps of the evaluator. */
  long steps() {
    return steps;
  }

  private static boolean agree(List<String> names, Map<String, Value> a, Map<String, Value> b) {
    return names.stream().allMatch(name -> Objects.equals(a.get(name), b.get(name)));
  }
}
