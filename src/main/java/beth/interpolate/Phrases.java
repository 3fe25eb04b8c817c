package beth.interpolate;

import beth.nrc.Expr;
import beth.nrc.Problem;
import beth.nrc.Type;
import beth.syntax.InputException;
import beth.syntax.Language;
import beth.syntax.Printer;
import beth.syntax.Source;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads expressions over a problem's names, in which a let stands for its definition. */
public final class Phrases {
  private static final Set<Expr.Relation> GOALS =
      Set.of(Expr.Relation.EQUAL, Expr.Relation.SUBSET, Expr.Relation.IN);

  private final Problem problem;
  private final Map<String, Type> scope = new LinkedHashMap<>();

  public Phrases(Problem problem) {
    this.problem = problem;
    scope.putAll(problem.specification().variables());
    problem.specification().definitions().forEach((name, body) -> scope.put(name, body.type()));
  }

  public Expr expression(Source source, @Nullable Type expected) {
    return closed(Language.expression(source, scope, problem.symbols(), expected));
  }

  public Expr formula(Source source) {
    return expression(source, Type.SetType.BOOL);
  }

  /** The goal of a {@link Partition}. */
  public Expr.Comparison goal(Source source) {
    if (Language.expression(source, scope, problem.symbols(), Type.SetType.BOOL)
            instanceof Expr.Comparison goal
        && GOALS.contains(goal.relation())) {
      return new Expr.Comparison(goal.relation(), closed(goal.left()), closed(goal.right()));
    }
    throw source.error(
        0, source.text().length(), "expected a goal 't = u', 't subset u' or 't in u'");
  }

  /**
   * A goal from its two sets. Either may be one like {@code {}}, whose type only the other tells.
   */
  public Expr.Comparison inclusion(Source small, Source large) {
    try {
      Expr below = set(small);
      return new Expr.Comparison(Expr.Relation.SUBSET, below, expression(large, below.type()));
    } catch (InputException first) {
      try {
        Expr above = set(large);
        return new Expr.Comparison(Expr.Relation.SUBSET, expression(small, above.type()), above);
      } catch (InputException second) {
        throw first;
      }
    }
  }

  private Expr set(Source source) {
    Expr set = expression(source, null);
    if (!(set.type() instanceof Type.SetType)) {
      throw source.error(
          0, source.text().length(), "expected a set, but found " + Printer.type(set.type()));
    }
    return set;
  }

  private Expr closed(Expr expr) {
    return problem.specification().withDefinitions(expr, List.of());
  }
}
