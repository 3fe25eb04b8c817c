package beth.extract;

import beth.logic.Term;
import beth.nrc.Expr;
import beth.nrc.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The terms that both sides know on the current branch, each with an expression over the inputs.
 *
 * <p>Terms that the proof has identified form a class. A class that both sides mention always has a
 * name, and each side can show that the terms which it mentions equal that name.
 */
final class Vocabulary {
  private final Map<Term, Term> parent = new HashMap<>();
  private final Map<Term, Expr> names;
  private final List<Runnable> trail = new ArrayList<>();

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
