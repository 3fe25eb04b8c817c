package beth.sql.rewrite.print;

import beth.sql.rewrite.plan.Attribute;
import beth.sql.rewrite.print.Clause.Operator;
import beth.sql.rewrite.print.Operand.Column;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The values that a condition makes interchangeable. */
record Equalities(Clause condition) {
  /** All that equal a value where the condition is true, the value itself first. */
  List<Operand> of(Operand value) {
    List<Operand> found = new ArrayList<>(List.of(value));
    for (int i = 0; i < found.size(); i++) {
      for (Clause part : condition.parts(true)) {
        List<Operand> sides = sides(part);
        if (sides.contains(found.get(i))) {
          sides.stream().filter(side -> !found.contains(side)).forEach(found::add);
        }
      }
    }
    return found;
  }

  private static List<Operand> sides(Clause clause) {
    if (clause instanceof Clause.Comparison c
        && (c.operator() == Operator.EQUAL || c.operator() == Operator.SAME)) {
      return List.of(c.left(), c.right());
    }
    return List.of();
  }

  /** The way to write an output: as a column of its own name, if possible, or as some column. */
  Operand best(Operand value, Attribute output) {
    List<Operand> choices = new ArrayList<>(of(value));
    if (value instanceof Operand.Null) {
      for (Clause part : condition.parts(true)) {
        if (part instanceof Clause.NullTest test
            && test.isNull()
            && cost(test.column(), output) == 0) {
          choices.add(test.column());
        }
      }
    }
    return choices.stream().min(Comparator.comparingInt(c -> cost(c, output))).orElseThrow();
  }

  private static int cost(Operand value, Attribute output) {
    if (!(value instanceof Column column)) {
      return 2;
    }
    return isNatural(column.attribute(), output) ? 0 : 1;
  }

  /** Whether a view's column has an output's name, and holds the same sort of values. */
  static boolean isNatural(Attribute column, Attribute output) {
    return column.name().matches(output.name()) && column.domain().root() == output.domain().root();
  }
}
