package beth.search;

import beth.logic.Term;
import beth.nrc.Type;
import beth.nrc.Value;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Numbers the constants of a search: the free terms of the problem, then invented elements. */
final class Universe {
  private final List<Type> types = new ArrayList<>();
  private final List<@Nullable Term> terms = new ArrayList<>();
  private final Map<Term, Integer> numbers = new LinkedHashMap<>();
  private final Map<Value, Integer> literals = new HashMap<>();

  int size() {
    return types.size();
  }

  /** The constant for a free term. */
  int of(Term term) {
    Integer known = numbers.get(term);
    if (known != null) {
      return known;
    }
    int constant = invent(term.type());
    terms.set(constant, term);
    numbers.put(term, constant);
    if (term instanceof Term.Constant literal) {
      literals.put(literal.value(), constant);
    }
    return constant;
  }

  /** The free terms, in order of first use. */
  List<Term> freeTerms() {
    return List.copyOf(numbers.keySet());
  }

  int invent(Type type) {
    types.add(type);
    terms.add(null);
    return types.size() - 1;
  }

  /** New constants for the leaves of a member of a set. */
  int[] inventMember(int set) {
    List<Type.Leaf> leaves = type(set).element().leaves();
    int[] member = new int[leaves.size()];
    for (int i = 0; i < member.length; i++) {
      member[i] = invent(leaves.get(i).type());
    }
    return member;
  }

  /** Forgets the newest constants. */
  void truncate(int size) {
    while (types.size() > size) {
      types.remove(types.size() - 1);
      if (terms.remove(terms.size() - 1) instanceof Term.Constant literal) {
        numbers.remove(literal);
        literals.remove(literal.value());
      }
    }
  }

  Type type(int constant) {
    return types.get(constant);
  }

  boolean isSet(int constant) {
    return types.get(constant) instanceof Type.SetType;
  }

  @Nullable Value literal(int constant) {
    return terms.get(constant) instanceof Term.Constant literal ? literal.value() : null;
  }

  @Nullable BigInteger number(int constant) {
    Term term = terms.get(constant);
    return term == null ? null : term.number();
  }

  /** The literals, in no particular order. */
  Set<Value> literals() {
    return literals.keySet();
  }

  /** A value for an atom that is no literal, different for each index. */
  Value unnamed(Type type, int index) {
    if (type == Type.AtomType.INT) {
      BigInteger top = BigInteger.ZERO;
      for (Value literal : literals()) {
        top = literal instanceof Value.Int n ? top.max(n.number()) : top;
      }
      return new Value.Int(top.add(BigInteger.valueOf(2L * size() + index + 1)));
    }
    Value.Text text = new Value.Text("v" + index);
    while (literals.containsKey(text)) {
      text = new Value.Text(text.text() + "'");
    }
    return text;
  }
}
