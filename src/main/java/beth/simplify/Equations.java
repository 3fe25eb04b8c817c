package beth.simplify;

import beth.logic.Formula;
import beth.logic.Query.Block;
import beth.logic.Row;
import beth.logic.Term;
import beth.logic.Terms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The classes of terms that the equations among a block's conditions make equal. */
final class Equations {
  private final Map<Row, Integer> places = new HashMap<>();
  private final Map<Term, Term> parent = new LinkedHashMap<>();

  Equations(Block block) {
    block.generators().forEach(generator -> places.put(generator.row(), places.size()));
    for (Formula part : block.condition().parts(true)) {
      if (part instanceof Formula.Equality e && e.positive()) {
        parent.putIfAbsent(e.left(), e.left());
        parent.putIfAbsent(e.right(), e.right());
        Term left = representative(e.left());
        Term right = representative(e.right());
        boolean keepLeft = rank(left) < rank(right);
        parent.put(keepLeft ? right : left, keepLeft ? left : right);
      }
    }
  }

  private long rank(Term term) {
    if (term instanceof Term.Variable variable && local(term)) {
      return ((places.getOrDefault(variable.row(), 0) + 1L) << 32) + variable.index();
    }
    if (term instanceof Term.Compound) {
      return Terms.any(term, this::local) ? Long.MAX_VALUE : 2;
    }
    return term instanceof Term.Constant ? 0 : 1;
  }

  /** The terms that some equation mentions, in order. */
  Set<Term> terms() {
    return parent.keySet();
  }

  /** Whether one of the block's generators binds the term. */
  boolean local(Term term) {
    return term instanceof Term.Variable variable && places.containsKey(variable.row());
  }

  /** A literal of the term's class, else an outer term, else the leaf that is bound first. */
  Term representative(Term term) {
    Term up = parent.getOrDefault(term, term);
    return up.equals(term) ? term : representative(up);
  }

  boolean equal(Term a, Term b) {
    return representative(a).equals(representative(b));
  }

  /** Each class by its representative, with the members in the order of preference. */
  Map<Term, List<Term>> classes() {
    Map<Term, List<Term>> classes = new HashMap<>();
    for (Term term : parent.keySet()) {
      classes.computeIfAbsent(representative(term), unused -> new ArrayList<>()).add(term);
    }
    classes.values().forEach(members -> members.sort((a, b) -> Long.compare(rank(a), rank(b))));
    return classes;
  }
}
