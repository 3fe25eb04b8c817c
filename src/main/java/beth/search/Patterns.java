package beth.search;

import beth.logic.Formula;
import beth.logic.Operation;
import beth.logic.Row;
import beth.logic.Term;
import beth.nrc.Type;
import beth.search.Pattern.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Compiles the formulas of one question, over one universe. */
final class Patterns {
  final Universe universe = new Universe();

  private final IdentityHashMap<Formula, Pattern> compiled = new IdentityHashMap<>();
  private final Map<Row, Integer> offsets = new HashMap<>();
  private final Map<List<Object>, Integer> shapes = new HashMap<>();
  private boolean ordered;
  private boolean arithmetic;
  private boolean computes;
  private int slots;

  /** The compound terms of the literal that is being compiled. */
  private final List<Pattern.Subterm> subterms = new ArrayList<>();

  private int firstFree;

  /** Whether any formula so far compares integers by size. */
  boolean ordered() {
    return ordered;
  }

  /** Whether any formula so far has a sum, or a number that need not be whole. */
  boolean arithmetic() {
    return arithmetic;
  }

  /** Whether any formula so far has a compound term. */
  boolean computes() {
    return computes;
  }

  Pattern of(Formula closed) {
    Pattern pattern = compiled.get(closed);
    if (pattern == null) {
      slots = 0;
      pattern = compile(closed, 0);
      pattern.slots = slots;
      compiled.put(closed, pattern);
    }
    return pattern;
  }

  private Pattern compile(Formula formula, int depth) {
    firstFree = depth;
    Pattern pattern = connective(formula, depth);
    if (!subterms.isEmpty()) {
      pattern.subterms = subterms.toArray(pattern.subterms);
      slots = Math.max(slots, depth + subterms.size());
      subterms.clear();
    }
    return pattern;
  }

  private Pattern connective(Formula formula, int depth) {
    if (formula instanceof Formula.Equality f) {
      Kind kind = f.positive() ? Kind.EQUAL : Kind.UNEQUAL;
      return Pattern.literal(kind, f.left().isSet(), term(f.left()), term(f.right()));
    } else if (formula instanceof Formula.Order f) {
      ordered = true;
      Kind kind = f.strict() ? Kind.LESS : Kind.AT_MOST;
      return Pattern.literal(kind, false, term(f.low()), term(f.high()));
    } else if (formula instanceof Formula.Membership f) {
      int[] terms = new int[f.element().size() + 1];
      for (int i = 0; i < f.element().size(); i++) {
        terms[i] = term(f.element().get(i));
      }
      terms[terms.length - 1] = term(f.set());
      return Pattern.literal(f.positive() ? Kind.IN : Kind.NOT_IN, nests(f.set()), terms);
    } else if (formula instanceof Formula.Junction f) {
      Pattern[] parts = new Pattern[f.parts().size()];
      for (int i = 0; i < parts.length; i++) {
        parts[i] = compile(f.parts().get(i), depth);
      }
      return new Pattern(f.conjunctive() ? Kind.AND : Kind.OR, new int[0], parts, 0, false);
    }
    Formula.Quantified f = (Formula.Quantified) formula;
    int[] range = {term(f.set())};
    Integer hidden = offsets.put(f.row(), depth);
    int inner = depth + f.row().leaves().size();
    slots = Math.max(slots, inner);
    Pattern[] body = {compile(f.body(), inner)};
    if (hidden == null) {
      offsets.remove(f.row());
    } else {
      offsets.put(f.row(), hidden);
    }
    Pattern quantifier =
        new Pattern(
            f.existential() ? Kind.EXISTS : Kind.FORALL, range, body, depth, nests(f.set()));
    if (f.existential() && ordered) {
      quantifier.extrema = Extremum.of(quantifier);
    }
    return quantifier;
  }

  private static boolean nests(Term set) {
    for (Type.Leaf leaf : set.type().element().leaves()) {
      if (leaf.type() instanceof Type.SetType) {
        return true;
      }
    }
    return false;
  }

  private int term(Term term) {
    arithmetic |= term.type() == Type.AtomType.NUMBER;
    if (term instanceof Term.Compound compound) {
      computes = true;
      arithmetic |= compound.operation() instanceof Operation.Sum;
      int[] arguments = compound.arguments().stream().mapToInt(this::term).toArray();
      int slot = firstFree + subterms.size();
      subterms.add(new Pattern.Subterm(slot, compound.operation(), arguments));
      return ~slot;
    } else if (term instanceof Term.Variable variable) {
      Integer offset = offsets.get(variable.row());
      if (offset != null) {
        return ~(offset + variable.index());
      }
    }
    return universe.of(term);
  }

  /** The shape of a quantifier, worked out with its free terms on first use. */
  int shape(Pattern quantifier) {
    if (quantifier.shape < 0) {
      List<Object> spelling = new ArrayList<>();
      Map<Integer, Integer> free = new LinkedHashMap<>();
      spell(quantifier, quantifier.offset, free, spelling);
      quantifier.free = new int[free.size()];
      for (Map.Entry<Integer, Integer> term : free.entrySet()) {
        quantifier.free[term.getValue()] = term.getKey();
      }
      Integer known = shapes.putIfAbsent(spelling, shapes.size());
      quantifier.shape = known == null ? shapes.size() - 1 : known;
    }
    return quantifier.shape;
  }

  private static void spell(
      Pattern pattern, int offset, Map<Integer, Integer> free, List<Object> spelling) {
    spelling.add(pattern.kind);
    spelling.add(pattern.terms.length + pattern.parts.length);
    for (Pattern.Subterm subterm : pattern.subterms) {
      spelling.add(subterm.operation);
      spell(subterm.arguments, offset, free, spelling);
    }
    spell(pattern.terms, offset, free, spelling);
    for (Pattern part : pattern.parts) {
      spell(part, offset, free, spelling);
    }
  }

  private static void spell(
      int[] terms, int offset, Map<Integer, Integer> free, List<Object> spelling) {
    for (int term : terms) {
      if (term < 0 && ~term >= offset) {
        spelling.add(term + offset);
      } else {
        free.putIfAbsent(term, free.size());
        spelling.add(free.get(term));
      }
    }
  }
}
