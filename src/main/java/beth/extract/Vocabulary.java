package beth.extract;

import beth.logic.Compounds;
import beth.logic.Formula;
import beth.logic.Linear;
import beth.logic.Operation;
import beth.logic.Term;
import beth.logic.Terms;
import beth.nrc.Expr;
import beth.nrc.Type;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The terms that both sides know on the current branch, each with an expression over the inputs.
 *
 * <p>Terms that the proof has identified form a class. A class that both sides mention always has a
 * name, and each side can show that the terms which it mentions equal that name.
 *
 * <p>A compound term is at first a constant whose meaning only the side that made it knows. Once
 * all its arguments have names it is <em>open</em>: both sides know what it is made of.
 */
final class Vocabulary {
  private final Map<Term, Term> parent = new HashMap<>();
  private final Map<Term, Expr> names;
  private final List<Runnable> trail = new ArrayList<>();

  private final Map<Term, Side> makers = new HashMap<>();
  private final List<Term.Compound> compounds = new ArrayList<>();
  private final List<Formula.Equality> equations = new ArrayList<>();
  private final Set<Term> open = new HashSet<>();

  /** A shared fact that one side must tell the other. */
  record News(Side teller, Expr fact) {}

  Vocabulary(Map<Term, Expr> inputs) {
    names = new HashMap<>(inputs);
  }

  private Term root(Term term) {
    Term root = term;
    for (Term up = parent.get(term); up != null; up = parent.get(up)) {
      root = up;
    }
    return root;
  }

  /** The shared name of a term, or null if only one side knows the term. */
  @Nullable Expr name(Term term) {
    Term root = root(term);
    if (root instanceof Term.Constant constant) {
      return new Expr.Literal(constant.value());
    } else if (root instanceof Term.Default) {
      return new Expr.Get(Expr.SetOf.empty(new Type.SetType(root.type())));
    }
    return names.get(root);
  }

  /** The name of a term that both sides mention. */
  Expr shared(Term term) {
    Expr name = name(term);
    if (name == null) {
      throw new IllegalStateException(term + " is on both sides of the proof, but is not shared");
    }
    return name;
  }

  /** Names a term that only one side knew. */
  void share(Term term, Expr name) {
    Term root = root(term);
    names.put(root, name);
    trail.add(() -> names.remove(root));
  }

  /** Notes the terms of a literal, as made by the given side unless they have been seen before. */
  void mention(Formula literal, Side side) {
    for (Term term : Terms.of(literal)) {
      if (!term.isSet() && makers.putIfAbsent(term, side) == null) {
        trail.add(() -> makers.remove(term));
        if (term instanceof Term.Compound compound) {
          compounds.add(compound);
          trail.add(() -> compounds.remove(compounds.size() - 1));
        }
      }
    }
  }

  /** Notes the equations between numbers that a hypothesis of the left asserts. */
  void noteEquations(Formula formula) {
    for (Formula part : formula.parts(true)) {
      if (part instanceof Formula.Equality e && e.positive() && e.left().type().isNumeric()) {
        equations.add(e);
        trail.add(() -> equations.remove(equations.size() - 1));
      }
    }
  }

  /** Sums of classes that the left knows to be zero: its equations, and what its sums mean. */
  List<Linear<Term>> leftEquations() {
    List<Linear<Term>> zeros = new ArrayList<>();
    Set<Term> terms = new LinkedHashSet<>(compounds);
    for (Formula.Equality equation : equations) {
      zeros.add(unknown(equation.left()).minus(unknown(equation.right())));
      terms.addAll(Terms.of(equation));
    }
    for (Term term : terms) {
      if (term instanceof Term.Compound c
          && c.operation() instanceof Operation.Sum sum
          && (open.contains(term) || makers.get(term) != Side.RIGHT)) {
        Linear<Term> zero = Linear.<Term>constant(sum.constant()).minus(unknown(term));
        for (int i = 0; i < c.arguments().size(); i++) {
          zero = zero.plus(sum.coefficients().get(i), unknown(c.arguments().get(i)));
        }
        zeros.add(zero);
      }
    }
    return zeros;
  }

  /** The class of a number, as a literal or else as an unknown. */
  Linear<Term> unknown(Term term) {
    BigDecimal literal = root(term).decimal();
    return literal != null ? Linear.constant(literal) : Linear.unknown(root(term));
  }

  /** The side that first mentioned a term. If the term has no name, no other side knows it. */
  Side maker(Term term) {
    return Objects.requireNonNull(makers.get(term));
  }

  /** A side that knows what a compound term is made of: the given one, if it does. */
  Side reader(Term term, Side preferred) {
    return open.contains(term) ? preferred : maker(term);
  }

  /** Whether a side can tell that an atom is an integer. */
  boolean isWhole(Term atom, Side side) {
    Expr name = name(atom);
    return (atom.type() == Type.AtomType.INT && maker(atom) == side)
        || (name != null && name.type() == Type.AtomType.INT);
  }

  /** Opens the terms whose arguments have names now. One that had a name already makes news. */
  List<News> open() {
    List<News> news = new ArrayList<>();
    int before;
    do {
      before = open.size();
      for (Term.Compound term : compounds) {
        if (!open.contains(term) && term.arguments().stream().allMatch(a -> name(a) != null)) {
          open.add(term);
          trail.add(() -> open.remove(term));
          Expr written = written(term);
          Expr name = name(term);
          if (name == null) {
            share(term, written);
          } else if (!name.equals(written)) {
            news.add(
                new News(maker(term), new Expr.Comparison(Expr.Relation.EQUAL, name, written)));
          }
        }
      }
    } while (open.size() > before);
    return news;
  }

  /** A sum of shared terms, over their names. */
  Expr written(Linear<Term> form) {
    List<Expr> arguments = form.coefficients().keySet().stream().map(this::shared).toList();
    List<BigDecimal> coefficients = List.copyOf(form.coefficients().values());
    return Compounds.written(new Operation.Sum(coefficients, form.constant()), arguments);
  }

  /** A compound term over the names of its arguments. */
  Expr written(Term.Compound term) {
    List<Expr> arguments = term.arguments().stream().map(this::shared).toList();
    if (term.operation() instanceof Operation.Call call) {
      for (int i = 0; i < arguments.size(); i++) {
        if (!call.function().erased().parameters().get(i).accepts(arguments.get(i).type())) {
          throw Unwritable.because(
              "turn a Number into the Int that " + call.function().name() + " takes");
        }
      }
    }
    return Compounds.written(term.operation(), arguments);
  }

  boolean same(Term a, Term b) {
    return root(a).equals(root(b));
  }

  /** Merges two classes, keeping a name if either has one, and a literal if either is one. */
  void identify(Term a, Term b) {
    if (!same(a, b)) {
      boolean keepFirst =
          name(b) == null || (name(a) != null && !(root(b) instanceof Term.Constant));
      Term gone = root(keepFirst ? b : a);
      parent.put(gone, root(keepFirst ? a : b));
      trail.add(() -> parent.remove(gone));
    }
  }

  int mark() {
    return trail.size();
  }

  void undo(int mark) {
    while (trail.size() > mark) {
      trail.remove(trail.size() - 1).run();
    }
  }
}
