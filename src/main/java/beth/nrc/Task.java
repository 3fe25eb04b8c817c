package beth.nrc;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A request for an expression over the inputs that equals the target whenever the assumptions hold.
 *
 * @param specification the statements above the task
 * @param inputs distinct names of variables or definitions
 * @param targets one such name, or several for a record of them by name
 */
public record Task(Specification specification, List<String> inputs, List<String> targets) {
  public Task {
    inputs = List.copyOf(inputs);
    targets = List.copyOf(targets);
  }

  /** The target as an expression. */
  public Expr target() {
    Map<String, Expr> fields = new LinkedHashMap<>();
    for (String name : targets) {
      fields.put(name, new Expr.Name(name, specification.typeOf(name)));
    }
    return fields.size() == 1 ? fields.values().iterator().next() : new Expr.RecordOf(fields);
  }

  /** The part of a program that gives one of the targets. */
  public Expr partFor(String target, Expr program) {
    if (targets.size() == 1) {
      return program;
    }
    return program instanceof Expr.RecordOf record
        ? Objects.requireNonNull(record.fields().get(target))
        : new Expr.Field(program, target);
  }

  /** The claim that a program equals the target. */
  public Expr equalsTarget(Expr program) {
    return new Expr.Comparison(Expr.Relation.EQUAL, target(), program);
  }

  /** The target as shown to users: its name, or {@code (A, B)}. */
  public String name() {
    return targets.size() == 1 ? targets.get(0) : "(" + String.join(", ", targets) + ")";
  }

  /** The types of the inputs, in order. */
  public Map<String, Type> inputTypes() {
    Map<String, Type> types = new LinkedHashMap<>();
    for (String name : inputs) {
      types.put(name, specification.typeOf(name));
    }
    return types;
  }
}
