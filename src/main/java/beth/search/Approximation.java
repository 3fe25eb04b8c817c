package beth.search;

import beth.logic.Operation;
import beth.logic.Term;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.smt.Session;
import beth.smt.Session.Sort;
import beth.smt.Solver;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The structures whose sets are small, as a problem for Z3. Each set is a few slots, which may be
 * empty, and quantifiers are written out over them. The encoding is exact: a model is a real
 * structure, even one in which invented elements coincide. That there is none proves nothing.
 */
final class Approximation implements AutoCloseable {
  /** What one node of the encoding costs, in the units of {@link Budget}. */
  private static final int NODE_COST = 60;

  /** Z3 keeps every node until its context is closed, so this bounds the memory of a search. */
  private static final int MOST_NODES = 1_000_000;

  /** The leaves of slots and computed atoms are numbered from here, above all constants. */
  private static final int OWN = 1 << 30;

  /** Decimals get this many places, if Z3 has chosen a fraction that is no decimal. */
  private static final int PLACES = 6;

  private final Patterns patterns;
  private final Universe universe;
  private final @Nullable Branch branch;
  private final Session session;
  private final Solver solver;
  private final Size size;
  private final Budget budget;
  private int nodes;
  private final List<Type> types = new ArrayList<>();
  private final Map<Type, List<Long>> domains = new HashMap<>();
  private final Map<Integer, Long> atoms = new LinkedHashMap<>();
  private final Map<Integer, List<Slot>> sets = new HashMap<>();
  private final Map<Application, Integer> results = new LinkedHashMap<>();
  private final Map<List<Integer>, Long> encoded = new HashMap<>();

  /**
   * The bounds on a structure.
   *
   * @param members the most members of a set, beside those that a branch gives it
   * @param atoms the most atoms of each unordered type beside the literals, or 0 for any number
   */
  record Size(int members, int atoms) {}

  /** A place for one member of a set. */
  private record Slot(long filled, List<Integer> leaves) {}

  private record Application(Operation operation, List<Integer> arguments) {}

  /** With a branch, the structures have its equations and its memberships. */
  Approximation(
      Patterns patterns, @Nullable Branch branch, Size size, Session session, Budget budget) {
    this.patterns = patterns;
    this.universe = patterns.universe;
    this.branch = branch;
    this.size = size;
    this.session = session;
    this.solver = session.solver();
    this.budget = budget;
    List<Long> literals = new ArrayList<>();
    for (Term term : universe.freeTerms()) {
      if (term instanceof Term.Constant literal) {
        boolean opaque = sort(term.type()) == Sort.OBJECT;
        long value =
            opaque ? session.unknown(Sort.OBJECT) : session.number(literal.value().decimal());
        atoms.put(universe.of(term), value);
        if (opaque) {
          literals.add(value);
          domain(term.type()).add(value);
        }
      }
    }
    solver.add(session.distinct(literals));
  }

  void add(long formula) {
    solver.add(formula);
  }

  /** Checks under assumptions, with what is left of the budget. */
  Solver.Status check(List<Long> assumptions) {
    return budget.check(solver, assumptions);
  }

  /** After an unsatisfiable check, see {@link Cores#minimal}. */
  List<Long> core(List<Long> assumptions) {
    return Cores.minimal(solver, assumptions, budget);
  }

  private Type type(int node) {
    return node < OWN ? universe.type(node) : types.get(node - OWN);
  }

  private int invent(Type type) {
    types.add(type);
    return OWN + types.size() - 1;
  }

  private int root(int node) {
    return branch == null || node >= OWN ? node : branch.classes.root(node);
  }

  private void count() {
    budget.spend(NODE_COST);
    if (++nodes > MOST_NODES) {
      throw new Budget.Exhausted();
    }
  }

  /** Numbers that are only tested for equality are cheaper as objects. */
  private Sort sort(Type type) {
    boolean numeric =
        type.isNumeric() && (patterns.ordered() || patterns.computes() || patterns.arithmetic());
    return !numeric ? Sort.OBJECT : type == Type.AtomType.INT ? Sort.INTEGER : Sort.REAL;
  }

  /** The values that an atom may take, if their number is bounded. */
  private List<Long> domain(Type type) {
    List<Long> values = domains.computeIfAbsent(type, unused -> new ArrayList<>());
    while (values.size() < size.atoms()) {
      values.add(session.unknown(Sort.OBJECT));
    }
    return values;
  }

  /** How many different members a set type can have here, up to the bound. */
  private int capacity(Type set) {
    long count = 1;
    for (Type.Leaf leaf : set.element().leaves()) {
      Type type = leaf.type();
      long values =
          type instanceof Type.SetType
              ? 1L << Math.min(capacity(type), 30)
              : size.atoms() > 0 && sort(type) == Sort.OBJECT
                  ? domain(type).size()
                  : size.members();
      count = Math.min(count * values, size.members());
    }
    return (int) count;
  }

  private long atom(int node) {
    Long known = atoms.get(node);
    if (known != null) {
      return known;
    }
    Operation operation = node < OWN ? universe.operation(node) : null;
    long atom =
        operation != null
            ? atom(result(operation, universe.arguments(node)))
            : session.unknown(sort(type(node)));
    atoms.put(node, atom);
    if (root(node) != node) {
      solver.add(session.equal(atom, atom(root(node))));
    } else if (size.atoms() > 0 && sort(type(node)) == Sort.OBJECT) {
      List<Long> choices = new ArrayList<>();
      domain(type(node)).forEach(value -> choices.add(session.equal(atom, value)));
      solver.add(session.junction(false, choices));
    }
    return atom;
  }

  /** The node for a compound term. A product is a real one here, as it is to the evaluator. */
  private int result(Operation operation, int[] operands) {
    Application application = new Application(operation, Arrays.stream(operands).boxed().toList());
    Integer known = results.get(application);
    if (known != null) {
      return known;
    }
    List<Long> arguments = application.arguments().stream().map(this::atom).toList();
    int node = invent(operation.type(application.arguments().stream().map(this::type).toList()));
    if (operation instanceof Operation.Call call) {
      List<Sort> domain = call.function().erased().parameters().stream().map(this::sort).toList();
      atoms.put(node, session.apply(call, domain, sort(type(node)), arguments));
    } else if (operation instanceof Operation.Sum sum) {
      atoms.put(node, session.sum(sum.constant(), sum.coefficients(), arguments));
    } else {
      atoms.put(node, session.product(arguments.get(0), arguments.get(1)));
    }
    results.put(application, node);
    return node;
  }

  private List<Slot> slots(int set) {
    return sets.computeIfAbsent(root(set), this::newSlots);
  }

  private List<Slot> newSlots(int set) {
    List<Slot> slots = new ArrayList<>();
    for (Fact member : branch == null || set >= OWN ? List.<Fact>of() : branch.members(set)) {
      slots.add(new Slot(session.truth(true), element(member.terms)));
    }
    for (int i = capacity(type(set)); i > 0; i--) {
      count();
      long filled = session.unknown(Sort.BOOLEAN);
      if (!slots.isEmpty()) {
        solver.add(session.implies(filled, slots.get(slots.size() - 1).filled()));
      }
      slots.add(
          new Slot(
              filled,
              type(set).element().leaves().stream().map(leaf -> invent(leaf.type())).toList()));
    }
    return slots;
  }

  /** The leaves among the terms of a membership. */
  private static List<Integer> element(int[] terms) {
    return Arrays.stream(terms, 0, terms.length - 1).boxed().toList();
  }

  long encode(Fact fact) {
    return encode(fact.pattern, fact.environment.clone());
  }

  long encode(Pattern pattern, int[] environment) {
    count();
    for (Pattern.Subterm subterm : pattern.subterms) {
      environment[subterm.slot] =
          result(subterm.operation, Pattern.resolve(subterm.arguments, environment));
    }
    int[] terms = Pattern.resolve(pattern.terms, environment);
    return switch (pattern.kind) {
      case EQUAL -> equal(terms[0], terms[1]);
      case UNEQUAL -> session.not(equal(terms[0], terms[1]));
      case IN -> member(element(terms), terms[terms.length - 1]);
      case NOT_IN -> session.not(member(element(terms), terms[terms.length - 1]));
      case LESS, AT_MOST ->
          session.less(pattern.kind == Pattern.Kind.LESS, atom(terms[0]), atom(terms[1]));
      case AND, OR -> {
        boolean conjunctive = pattern.kind == Pattern.Kind.AND;
        List<Long> parts = new ArrayList<>();
        for (int i = 0;
            i < pattern.parts.length && (i == 0 || parts.get(i - 1) != session.truth(!conjunctive));
            i++) {
          parts.add(encode(pattern.parts[i], environment));
        }
        yield session.junction(conjunctive, parts);
      }
      case EXISTS, FORALL -> quantified(pattern, environment);
    };
  }

  /** Shared by free terms, which keeps a chain of joins polynomial. */
  private long quantified(Pattern pattern, int[] environment) {
    List<Integer> key = new ArrayList<>(List.of(patterns.shape(pattern)));
    for (int node : Pattern.resolve(pattern.free, environment)) {
      key.add(root(node));
    }
    Long known = encoded.get(key);
    if (known != null) {
      return known;
    }
    boolean universal = pattern.kind == Pattern.Kind.FORALL;
    List<Long> parts = new ArrayList<>();
    for (Slot slot : slots(pattern.set(environment))) {
      for (int i = 0; i < slot.leaves().size(); i++) {
        environment[pattern.offset + i] = slot.leaves().get(i);
      }
      long guard = universal ? session.not(slot.filled()) : slot.filled();
      parts.add(
          session.junction(!universal, List.of(guard, encode(pattern.parts[0], environment))));
    }
    long formula = session.junction(universal, parts);
    encoded.put(key, formula);
    return formula;
  }

  private long equal(int first, int second) {
    count();
    int a = Math.min(root(first), root(second));
    int b = Math.max(root(first), root(second));
    if (a == b || (b < OWN && universe.literal(a) != null && universe.literal(b) != null)) {
      return session.truth(a == b);
    } else if (!(type(a) instanceof Type.SetType)) {
      return session.equal(atom(a), atom(b));
    }
    Long known = encoded.get(List.of(-1, a, b));
    if (known == null) {
      known = session.junction(true, List.of(included(a, b), included(b, a)));
      encoded.put(List.of(-1, a, b), known);
    }
    return known;
  }

  /** That the elements of two memberships are equal. */
  long equalElements(Fact first, Fact second) {
    return session.junction(true, equalLeaves(element(first.terms), element(second.terms)));
  }

  private List<Long> equalLeaves(List<Integer> ours, List<Integer> theirs) {
    List<Long> parts = new ArrayList<>();
    for (int i = 0; i < ours.size(); i++) {
      parts.add(equal(ours.get(i), theirs.get(i)));
    }
    return parts;
  }

  private long included(int small, int large) {
    List<Long> parts = new ArrayList<>();
    for (Slot slot : slots(small)) {
      parts.add(session.implies(slot.filled(), member(slot.leaves(), large)));
    }
    return session.junction(true, parts);
  }

  private long member(List<Integer> element, int set) {
    List<Long> places = new ArrayList<>();
    for (Slot slot : slots(set)) {
      List<Long> parts = equalLeaves(element, slot.leaves());
      parts.add(slot.filled());
      places.add(session.junction(true, parts));
    }
    return session.junction(false, places);
  }

  /** After a satisfiable check, a structure, unless its numbers cannot all be made decimals. */
  Finding model() {
    List<Long> reals = new ArrayList<>();
    atoms.forEach(
        (node, atom) -> {
          if (sort(type(node)) == Sort.REAL && (node >= OWN || universe.literal(node) == null)) {
            reals.add(atom);
          }
        });
    if (reals.stream().map(solver::decimal).anyMatch(Optional::isEmpty)) {
      long scale = session.number(BigDecimal.TEN.pow(PLACES));
      reals.forEach(real -> solver.add(session.isWhole(session.product(scale, real))));
      if (check(List.of()) != Solver.Status.SATISFIABLE) {
        return Finding.NOTHING;
      }
    }
    Map<List<Object>, Value> named = new HashMap<>();
    for (Term term : universe.freeTerms()) {
      if (term instanceof Term.Constant literal) {
        named.put(List.of(term.type(), solver.value(atom(universe.of(term)))), literal.value());
      }
    }
    Map<List<Object>, Value> calls = new HashMap<>();
    results.forEach(
        (application, node) -> {
          if (application.operation() instanceof Operation.Call call) {
            List<Value> arguments =
                application.arguments().stream().map(a -> value(a, named)).toList();
            calls.put(List.of(call.function(), arguments), value(node, named));
          }
        });
    return new Finding.Satisfied(new Model(universe, constant -> value(constant, named), calls));
  }

  /** What the encoding never needed may be anything. */
  private Value value(int node, Map<List<Object>, Value> named) {
    Type type = type(node);
    Long atom = atoms.get(node);
    if (type instanceof Type.SetType) {
      List<Value> members = new ArrayList<>();
      for (Slot slot : sets.getOrDefault(node, List.of())) {
        if (solver.isTrue(slot.filled())) {
          members.add(
              Value.ofLeaves(
                  type.element(),
                  slot.leaves().stream().map(leaf -> value(leaf, named)).toList().iterator()));
        }
      }
      return new Value.SetValue(members);
    } else if (atom != null && sort(type) != Sort.OBJECT) {
      return Value.number(solver.decimal(atom).orElseThrow());
    }
    return named.computeIfAbsent(
        List.of(type, atom == null ? 0L : solver.value(atom)),
        unused -> universe.unnamed(type, named.size()));
  }

  @Override
  public void close() {
    solver.close();
  }
}
