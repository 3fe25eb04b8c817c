package beth.kernel;

import beth.logic.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The substitutions made so far on a branch. Rules compare terms through them, which is the same as
 * rewriting the whole sequent at each substitution, and cheaper.
 */
final class Equalities {
  private final Map<Term, Term> replacement = new HashMap<>();
  private final List<Term> replaced = new ArrayList<>();

  /** What the term has become. A literal is never replaced. */
  Term resolve(Term term) {
    Term current = term;
    for (Term next = replacement.get(term); next != null; next = replacement.get(next)) {
      current = next;
    }
    return current;
  }

  boolean same(Term a, Term b) {
    return resolve(a).equals(resolve(b));
  }

  /** Whether the terms have become different literals. */
  boolean clash(Term a, Term b) {
    return resolve(a) instanceof Term.Constant
        && resolve(b) instanceof Term.Constant
        && !same(a, b);
  }

  /** Replaces one of two terms that do not clash by the other. */
  void identify(Term a, Term b) {
    if (!same(a, b)) {
      boolean keepFirst = resolve(a) instanceof Term.Constant;
      Term gone = resolve(keepFirst ? b : a);
      replacement.put(gone, resolve(keepFirst ? a : b));
      replaced.add(gone);
    }
  }

  int mark() {
    return replaced.size();
  }

  void undo(int mark) {
    while (replaced.size() > mark) {
      replacement.remove(replaced.remove(replaced.size() - 1));
    }
  }
}
