package beth.logic;

import beth.logic.Formula.Equality;
import beth.logic.Formula.Junction;
import beth.logic.Formula.Membership;
import beth.logic.Formula.Order;
import beth.logic.Formula.Quantified;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Builds formulas, applying only equivalences that hold whatever is assumed. Stored proofs name the
 * parts of lowered formulas by position, so a change to these shapes needs a new proof format.
 */
public final class Formulas {
  public static final Formula TRUE = new Junction(true, List.of());
  public static final Formula FALSE = new Junction(false, List.of());

  private Formulas() {}

  public static Formula truth(boolean value) {
    return value ? TRUE : FALSE;
  }

  public static Formula and(Formula a, Formula b) {
    return junction(true, List.of(a, b));
  }

  public static Formula or(Formula a, Formula b) {
    return junction(false, List.of(a, b));
  }

  /** A flat conjunction or disjunction, without constants. */
  public static Formula junction(boolean conjunctive, List<Formula> parts) {
    List<Formula> flat = new ArrayList<>();
    for (Formula part : parts) {
      if (conjunctive ? part.isFalse() : part.isTrue()) {
        return part;
      }
      flat.addAll(part.parts(conjunctive));
    }
    return flat.size() == 1 ? flat.get(0) : new Junction(conjunctive, flat);
  }

  public static Formula equality(boolean positive, Term left, Term right) {
    if (left.equals(right)) {
      return truth(positive);
    }
    boolean literals = left instanceof Term.Constant && right instanceof Term.Constant;
    return literals ? truth(!positive) : new Equality(positive, left, right);
  }

  public static Formula order(boolean strict, Term low, Term high) {
    BigDecimal a = low.decimal();
    BigDecimal b = high.decimal();
    if (low.equals(high)) {
      return truth(!strict);
    }
    return a != null && b != null ? truth(a.compareTo(b) < 0) : new Order(strict, low, high);
  }

  public static Formula not(Formula formula) {
    if (formula instanceof Junction f) {
      List<Formula> parts = new ArrayList<>();
      for (Formula part : f.parts()) {
        parts.add(not(part));
      }
      return new Junction(!f.conjunctive(), parts);
    } else if (formula instanceof Equality f) {
      return new Equality(!f.positive(), f.left(), f.right());
    } else if (formula instanceof Membership f) {
      return new Membership(!f.positive(), f.element(), f.set());
    } else if (formula instanceof Order f) {
      return new Order(!f.strict(), /* low= */ f.high(), /* high= */ f.low());
    }
    Quantified f = (Quantified) formula;
    return new Quantified(!f.existential(), f.row(), f.set(), not(f.body()));
  }

  /** Quantifies over each generator in turn, the first outermost. */
  public static Formula quantify(boolean existential, List<Query.Generator> over, Formula body) {
    Formula result = body;
    for (int i = over.size() - 1; i >= 0; i--) {
      result = quantify(existential, over.get(i).row(), over.get(i).set(), result);
    }
    return result;
  }

  /**
   * A quantifier with the least scope: parts that do not read the row stay outside. If equations
   * fix every leaf of the row, the quantifier becomes a membership (the one-point rule).
   */
  public static Formula quantify(boolean existential, Row row, Term set, Formula body) {
    if (existential ? body.isFalse() : body.isTrue()) {
      return body;
    }
    List<Formula> outside = new ArrayList<>();
    List<Formula> inside = new ArrayList<>();
    for (Formula part : body.parts(existential)) {
      (Terms.reads(part, row) ? inside : outside).add(part);
    }
    Formula rest = junction(existential, inside);
    List<Term> point = point(existential, row, inside);
    if (point == null) {
      outside.add(new Quantified(existential, row, set, rest));
    } else {
      outside.add(new Membership(existential, point, set));
      outside.add(Substitution.folding().bind(row, point).apply(rest));
    }
    return junction(existential, outside);
  }

  private static @Nullable List<Term> point(boolean positive, Row row, List<Formula> parts) {
    Term[] point = new Term[row.leaves().size()];
    for (Formula part : parts) {
      if (part instanceof Equality e
          && e.positive() == positive
          && row.owns(e.left()) != row.owns(e.right())) {
        boolean leftIsLeaf = row.owns(e.left());
        int index = ((Term.Variable) (leftIsLeaf ? e.left() : e.right())).index();
        Term value = leftIsLeaf ? e.right() : e.left();
        // A Number in the place of an Int would lose the fact that it is whole.
        if (point[index] == null
            && !Terms.any(value, row::owns)
            && row.leaves().get(index).type().accepts(value.type())) {
          point[index] = value;
        }
      }
    }
    List<Term> terms = Arrays.asList(point);
    return terms.contains(null) ? null : terms;
  }
}
