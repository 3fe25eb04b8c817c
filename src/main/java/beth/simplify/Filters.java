package beth.simplify;

import beth.nrc.Expr;
import beth.nrc.Subexpressions;
import beth.nrc.Type;

/**
 * Drops the tests that extraction puts on nested elements. The bound under such a test is often
 * exact already, and inlining the bound into the test grows exponentially with the nesting.
 */
final class Filters {
  private Filters() {}

  /** The program without the tests that lie at least {@code depth} tests deep. */
  static Expr dropFrom(int depth, Expr program) {
    if (!isNestedFilter(program)) {
      return Subexpressions.map(program, part -> dropFrom(depth, part));
    }
    return depth == 0
        ? dropFrom(
            0, ((Expr.Generator) ((Expr.Comprehension) program).qualifiers().get(0)).source())
        : Subexpressions.map(program, part -> dropFrom(depth - 1, part));
  }

  private static boolean isNestedFilter(Expr expr) {
    return expr instanceof Expr.Comprehension c
        && c.qualifiers().size() == 2
        && c.qualifiers().get(0) instanceof Expr.Generator generator
        && c.qualifiers().get(1) instanceof Expr.Filter
        && c.head() instanceof Expr.Name name
        && name.name().equals(generator.name())
        && name.type().leaves().stream().anyMatch(leaf -> leaf.type() instanceof Type.SetType);
  }
}
