package beth.search;

import beth.logic.Linear;
import beth.logic.Operation;
import beth.logic.Term;
import beth.nrc.Type;
import beth.nrc.Value;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Numbers the constants of a search: the free terms of the problem, then invented elements. */
final class Universe {
  private static final int[] NONE = {};
  private final List<Type> types = new ArrayList<>();
  private final List<@Nullable Term> terms = new ArrayList<>();
  private final Map<Term, Integer> numbers = new LinkedHashMap<>();
  private final Map<Value, Integer> literals = new HashMap<>();

  private final List<@Nullable Application> applications = new ArrayList<>();
  private final Map<Integer, Extremum.Height> heights = new HashMap<>();
  private final Map<List<Object>, Integer> compounds = new HashMap<>();

  private static final class Application {
    @Nullable Linear<Integer> expanded;
    final Operation operation;
    final int[] arguments;

    Application(Operation operation, int[] arguments) {
      this.operation = operation;
      this.arguments = arguments;
    }

    List<Object> key() {
      return List.of(operation, Arrays.stream(arguments).boxed().toList());
    }
  }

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
    applications.add(null);
    return types.size() - 1;
  }

  /** The constant for a compound term. */
  int compound(Operation operation, int[] arguments) {
    Application application = new Application(operation, arguments);
    return compounds.computeIfAbsent(
        application.key(),
        unused -> {
          int constant =
              invent(operation.type(Arrays.stream(arguments).mapToObj(this::type).toList()));
          applications.set(constant, application);
          return constant;
        });
  }

  /** What a compound term applies, and null for any other constant. */
  @Nullable Operation operation(int constant) {
    Application application = applications.get(constant);
    return application == null ? null : application.operation;
  }

  int[] arguments(int constant) {
    Application application = applications.get(constant);
    return application == null ? NONE : application.arguments;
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

  /** Notes that the leaves of a member were invented to lie beyond some other element. */
  void raise(int[] member, Extremum.Height height) {
    Arrays.stream(member).forEach(leaf -> heights.put(leaf, height));
  }

  Extremum.Height height(int constant) {
    return heights.getOrDefault(constant, Extremum.Height.NONE);
  }

  /** A numeric constant with its sums multiplied out, as the kernel reads it. */
  Linear<Integer> expanded(int constant) {
    Value literal = literal(constant);
    Application application = applications.get(constant);
    if (literal != null) {
      return Linear.constant(literal.decimal());
    } else if (application == null || !(application.operation instanceof Operation.Sum)) {
      return Linear.unknown(constant);
    }
    Linear<Integer> total = application.expanded;
    if (total == null) {
      Operation.Sum sum = (Operation.Sum) application.operation;
      total = Linear.constant(sum.constant());
      for (int i = 0; i < application.arguments.length; i++) {
        total = total.plus(sum.coefficients().get(i), expanded(application.arguments[i]));
      }
      application.expanded = total;
    }
    return total;
  }

  /** Forgets the newest constants. */
  void truncate(int size) {
    while (types.size() > size) {
      types.remove(types.size() - 1);
      if (!heights.isEmpty()) {
        heights.remove(types.size());
      }
      Application application = applications.remove(applications.size() - 1);
      if (application != null) {
        compounds.remove(application.key());
      }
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
    if (type.isNumeric()) {
      BigInteger top = BigInteger.ZERO;
      for (Value literal : literals()) {
        top = literal instanceof Value.Text ? top : top.max(literal.decimal().toBigInteger());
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
