package beth.search;

import beth.logic.Formula;
import beth.logic.Term;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.smt.Session;
import beth.smt.Solver;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Looks for a model in which no set has more than a given number of members. Each set is that many
 * slots, which may be empty, and quantifiers are written out over them. The encoding is exact, so
 * it finds the models in which invented elements must coincide. A failure proves nothing.
 */
final class BoundedSearch {
  /** What one node of the encoding costs, in the units of {@link Budget}. */
  private static final int NODE_COST = 200;

  /** Z3 keeps every node until its context is closed, so this bounds the memory of a search. */
  private static final int MOST_NODES = 400_000;

  private final Patterns patterns = new Patterns();
  private final Universe universe = patterns.universe;
  private final Session session;
  private final Solver solver;
  private final Budget budget;
  private final Size size;
  private int nodes;
  private final Map<Type, List<Long>> domains = new HashMap<>();
  private final Map<Integer, Long> atoms = new HashMap<>();
  private final Map<Integer, List<Slot>> sets = new HashMap<>();
  private final Map<List<Integer>, Long> encoded = new HashMap<>();

  /** The outcome: a model, or else whether the bound was searched in full. */
  record Result(Finding finding, boolean complete) {}

  /** A place for one member of a set. */
  private static final class Slot {
    final long filled;
    final int[] leaves;

    Slot(long filled, int[] leaves) {
      this.filled = filled;
      this.leaves = leaves;
    }
  }

  /**
   * The bounds of one search.
   *
   * @param atoms the most atoms of each unordered type beside the literals, or 0 for any number
   */
  record Size(int members, int atoms) {}

  private BoundedSearch(Session session, Solver solver, Size size, Budget budget) {
    this.session = session;
    this.solver = solver;
    this.size = size;
    this.budget = budget;
  }

  static Result run(List<Formula> formulas, Size size, Session session, Budget budget) {
    try (Solver solver = session.solver()) {
      return new BoundedSearch(session, solver, size, budget).solve(formulas);
    } catch (Budget.Exhausted e) {
      return new Result(Finding.NOTHING, false);
    }
  }

  private Result solve(List<Formula> formulas) {
    List<Pattern> roots = new ArrayList<>();
    for (Formula formula : formulas) {
      roots.add(patterns.of(formula));
    }
    if (patterns.computes() || patterns.arithmetic()) {
      return new Result(Finding.NOTHING, false);
    }
    List<Long> literals = new ArrayList<>();
    for (Term term : universe.freeTerms()) {
      int constant = universe.of(term);
      if (term instanceof Term.Constant && !numeric(constant)) {
        atoms.put(constant, session.newObject());
        literals.add(atom(constant));
        domain(term.type()).add(atom(constant));
      }
    }
    for (Term term : universe.freeTerms()) {
      if (!atoms.containsKey(universe.of(term))) {
        declare(universe.of(term));
      }
    }
    List<Long> parts = new ArrayList<>(List.of(session.distinct(literals)));
    for (Pattern root : roots) {
      parts.add(encode(root, new int[root.slots]));
    }
    solver.add(session.junction(true, parts));
    Solver.Status status = solver.check(List.of(), Math.max(50_000, budget.limit / 20));
    if (status != Solver.Status.SATISFIABLE) {
      return new Result(Finding.NOTHING, status == Solver.Status.UNSATISFIABLE);
    }
    Map<List<Object>, Value> known = new HashMap<>();
    for (Term term : universe.freeTerms()) {
      if (term instanceof Term.Constant literal) {
        known.put(key(universe.of(term)), literal.value());
      }
    }
    return new Result(new Finding.Satisfied(new Model(universe, c -> value(c, known))), true);
  }

  private void count() {
    budget.spend(NODE_COST);
    if (++nodes > MOST_NODES) {
      throw new Budget.Exhausted();
    }
  }

  private boolean numeric(int constant) {
    return patterns.ordered() && universe.type(constant) == Type.AtomType.INT;
  }

  /** The values that an atom may take, if their number is bounded. */
  private List<Long> domain(Type type) {
    return domains.computeIfAbsent(
        type,
        unused -> {
          List<Long> values = new ArrayList<>();
          while (values.size() < size.atoms()) {
            values.add(session.newObject());
          }
          return values;
        });
  }

  /** How many different members a set type can have here, up to the bound. */
  private int capacity(Type set) {
    long count = 1;
    for (Type.Leaf leaf : set.element().leaves()) {
      Type type = leaf.type();
      boolean few = size.atoms() > 0 && !(patterns.ordered() && type == Type.AtomType.INT);
      long values =
          type instanceof Type.SetType
              ? 1L << Math.min(capacity(type), 30)
              : few ? domain(type).size() : size.members();
      count = Math.min(count * values, size.members());
    }
    return (int) count;
  }

  private void declare(int constant) {
    count();
    if (universe.isSet(constant)) {
      List<Slot> slots = new ArrayList<>();
      int count = capacity(universe.type(constant));
      for (int i = 0; i < count; i++) {
        Slot slot = new Slot(session.newBoolean(), universe.inventMember(constant));
        for (int leaf : slot.leaves) {
          declare(leaf);
        }
        if (i > 0) {
          solver.add(session.implies(slot.filled, slots.get(i - 1).filled));
        }
        slots.add(slot);
      }
      sets.put(constant, slots);
    } else if (numeric(constant)) {
      BigInteger number = universe.number(constant);
      atoms.put(constant, number == null ? session.newInteger() : session.number(number));
    } else {
      atoms.put(constant, session.newObject());
      if (size.atoms() > 0) {
        List<Long> choices = new ArrayList<>();
        domain(universe.type(constant))
            .forEach(value -> choices.add(session.equal(atom(constant), value)));
        solver.add(session.junction(false, choices));
      }
    }
  }

  private long atom(int constant) {
    return Objects.requireNonNull(atoms.get(constant));
  }

  private List<Slot> slots(int set) {
    return Objects.requireNonNull(sets.get(set));
  }

  private long encode(Pattern pattern, int[] environment) {
    count();
    int[] terms = Pattern.resolve(pattern.terms, environment);
    return switch (pattern.kind) {
      case EQUAL -> equal(terms[0], terms[1]);
      case UNEQUAL -> session.not(equal(terms[0], terms[1]));
      case IN -> member(terms, terms[terms.length - 1]);
      case NOT_IN -> session.not(member(terms, terms[terms.length - 1]));
      case LESS, AT_MOST ->
          session.less(pattern.kind == Pattern.Kind.LESS, atom(terms[0]), atom(terms[1]));
      case AND, OR -> {
        List<Long> parts = new ArrayList<>();
        for (Pattern part : pattern.parts) {
          parts.add(encode(part, environment));
        }
        yield session.junction(pattern.kind == Pattern.Kind.AND, parts);
      }
      case EXISTS, FORALL -> quantified(pattern, environment);
    };
  }

  /** Shared by free terms, which keeps a chain of joins polynomial. */
  private long quantified(Pattern pattern, int[] environment) {
    List<Integer> key = new ArrayList<>(List.of(patterns.shape(pattern)));
    for (int constant : Pattern.resolve(pattern.free, environment)) {
      key.add(constant);
    }
    Long known = encoded.get(key);
    if (known != null) {
      return known;
    }
    boolean universal = pattern.kind == Pattern.Kind.FORALL;
    List<Long> parts = new ArrayList<>();
    for (Slot slot : slots(pattern.set(environment))) {
      System.arraycopy(slot.leaves, 0, environment, pattern.offset, slot.leaves.length);
      long guard = universal ? session.not(slot.filled) : slot.filled;
      parts.add(
          session.junction(!universal, List.of(guard, encode(pattern.parts[0], environment))));
    }
    long formula = session.junction(universal, parts);
    encoded.put(key, formula);
    return formula;
  }

  private long equal(int a, int b) {
    if (a == b || !universe.isSet(a)) {
      count();
      return a == b
          ? session.truth(true)
          : session.equal(atom(Math.min(a, b)), atom(Math.max(a, b)));
    }
    List<Integer> key = List.of(-1, Math.min(a, b), Math.max(a, b));
    Long known = encoded.get(key);
    if (known == null) {
      known = session.junction(true, List.of(included(a, b), included(b, a)));
      encoded.put(key, known);
    }
    return known;
  }

  private long included(int small, int large) {
    List<Long> parts = new ArrayList<>();
    for (Slot slot : slots(small)) {
      parts.add(session.implies(slot.filled, member(slot.leaves, large)));
    }
    return session.junction(true, parts);
  }

  private long member(int[] element, int set) {
    List<Long> places = new ArrayList<>();
    for (Slot slot : slots(set)) {
      List<Long> parts = new ArrayList<>(List.of(slot.filled));
      for (int i = 0; i < slot.leaves.length; i++) {
        parts.add(equal(element[i], slot.leaves[i]));
      }
      places.add(session.junction(true, parts));
    }
    return session.junction(false, places);
  }

  private List<Object> key(int constant) {
    return List.of(universe.type(constant), solver.value(atom(constant)));
  }

  private Value value(int constant, Map<List<Object>, Value> known) {
    Type type = universe.type(constant);
    if (universe.isSet(constant)) {
      List<Value> members = new ArrayList<>();
      for (Slot slot : slots(constant)) {
        if (solver.isTrue(slot.filled)) {
          List<Value> leaves = new ArrayList<>();
          for (int leaf : slot.leaves) {
            leaves.add(value(leaf, known));
          }
          members.add(Value.ofLeaves(type.element(), leaves.iterator()));
        }
      }
      return new Value.SetValue(members);
    } else if (numeric(constant)) {
      return new Value.Int(solver.integer(atom(constant)));
    }
    return known.computeIfAbsent(key(constant), unused -> universe.unnamed(type, constant));
  }
}
