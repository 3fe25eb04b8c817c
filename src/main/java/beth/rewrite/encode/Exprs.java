package beth.rewrite.encode;

import beth.nrc.Expr;
import beth.nrc.Subexpressions;
import beth.nrc.Value;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Builds NRC expressions, folding what is trivial. */
public final class Exprs {
  public static final Expr TRUE = Expr.Truth.TRUE;
  public static final Expr FALSE = Expr.Truth.FALSE;
  public static final Expr ZERO = number(0);
  public static final Expr ONE = number(1);

  private static final int LARGEST_EXPANSION = 2_000;

  private Exprs() {}

  static Expr number(long value) {
    return number(BigDecimal.valueOf(value));
  }

  static Expr number(BigDecimal value) {
    return new Expr.Literal(Value.number(value));
  }

  static Expr text(String value) {
    return new Expr.Literal(new Value.Text(value));
  }

  public static Expr and(Expr... parts) {
    return Expr.And.of(List.of(parts));
  }

  public static Expr or(Expr... parts) {
    return Expr.Or.of(List.of(parts));
  }

  public static Expr not(Expr formula) {
    if (formula instanceof Expr.Truth truth) {
      return truth.value() ? FALSE : TRUE;
    }
    return formula instanceof Expr.Not inner ? inner.operand() : new Expr.Not(formula);
  }

  public static List<Expr> conjuncts(Expr formula) {
    return formula instanceof Expr.And all
        ? all.operands()
        : formula.equals(TRUE) ? List.of() : List.of(formula);
  }

  public static Expr implies(Expr premise, Expr conclusion) {
    return or(not(premise), conclusion);
  }

  public static Expr iff(Expr a, Expr b) {
    return a.equals(b) ? TRUE : and(implies(a, b), implies(b, a));
  }

  static Expr choose(Expr condition, Expr yes, Expr no) {
    if (condition instanceof Expr.Truth truth) {
      return truth.value() ? yes : no;
    }
    return yes.equals(no) ? yes : new Expr.If(condition, yes, no);
  }

  public static Expr equal(Expr a, Expr b) {
    if (a.equals(b)) {
      return TRUE;
    } else if (a instanceof Expr.Literal && b instanceof Expr.Literal) {
      return FALSE;
    } else if (a instanceof Expr.If choice
        && b instanceof Expr.Literal
        && choice.yes() instanceof Expr.Literal
        && choice.no() instanceof Expr.Literal) {
      Expr condition = choice.condition();
      return or(and(condition, equal(choice.yes(), b)), and(not(condition), equal(choice.no(), b)));
    }
    return new Expr.Comparison(Expr.Relation.EQUAL, a, b);
  }

  public static Expr less(Expr low, Expr high) {
    return new Expr.Comparison(Expr.Relation.LESS, low, high);
  }

  public static Expr atMost(Expr low, Expr high) {
    return new Expr.Comparison(Expr.Relation.AT_MOST, low, high);
  }

  /**
   * A product, multiplied out and with its factors sorted, since the kernel knows little of them.
   */
  static Expr times(Expr a, Expr b) {
    if (a.equals(ONE) || b.equals(ONE)) {
      return a.equals(ONE) ? b : a;
    } else if (Subexpressions.size(a) * Subexpressions.size(b) > LARGEST_EXPANSION) {
      return new Expr.Arithmetic(Expr.Operator.TIMES, a, b);
    } else if (a instanceof Expr.Arithmetic sum && sum.operator() != Expr.Operator.TIMES) {
      return new Expr.Arithmetic(sum.operator(), times(sum.left(), b), times(sum.right(), b));
    } else if (b instanceof Expr.Arithmetic sum && sum.operator() != Expr.Operator.TIMES) {
      return times(b, a);
    }
    return Stream.concat(factors(a), factors(b))
        .sorted(Comparator.comparing(Exprs::outline))
        .reduce((x, y) -> new Expr.Arithmetic(Expr.Operator.TIMES, x, y))
        .orElseThrow();
  }

  private static Stream<Expr> factors(Expr term) {
    return term instanceof Expr.Arithmetic product && product.operator() == Expr.Operator.TIMES
        ? Stream.concat(factors(product.left()), factors(product.right()))
        : Stream.of(term);
  }

  /** The fields that a term reads, which is much the same in a query and in its rewriting. */
  private static String outline(Expr term) {
    return term instanceof Expr.Field field
        ? field.label()
        : Subexpressions.of(term).stream().map(Exprs::outline).collect(Collectors.joining(" "));
  }

  public static Expr exists(List<Expr.Generator> generators, Expr body) {
    Expr formula = body;
    for (int i = generators.size() - 1; i >= 0 && !body.equals(FALSE); i--) {
      Expr.Generator generator = generators.get(i);
      formula =
          new Expr.Quantified(
              Expr.Quantifier.EXISTS, generator.name(), generator.source(), formula);
    }
    return formula;
  }

  /** Written as the denial of a counterexample, so that every quantifier here is existential. */
  public static Expr forall(List<Expr.Generator> generators, Expr premise, Expr conclusion) {
    return not(exists(generators, and(premise, not(conclusion))));
  }

  /** The row that a generator binds. */
  public static Expr row(Expr.Generator generator) {
    return new Expr.Name(generator.name(), generator.source().type().element());
  }

  public static <T> List<T> concat(List<? extends T> first, List<? extends T> second) {
    List<T> both = new ArrayList<>(first);
    both.addAll(second);
    return both;
  }
}
