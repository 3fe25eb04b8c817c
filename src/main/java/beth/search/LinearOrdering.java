package beth.search;

import beth.kernel.Inequality;
import beth.logic.Linear;
import beth.logic.Operation;
import beth.logic.Term;
import beth.nrc.Type.AtomType;
import beth.nrc.Value;
import beth.search.Combination.Sign;
import beth.search.Pattern.Kind;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Solves the inequalities and the sums of a branch, over integers and decimals. The unknowns are
 * its classes. A conflict is a sum of facts, which the kernel adds up again.
 */
final class LinearOrdering extends Ordering {
  /** How many pairs of classes with one value are tested for being bound to agree. */
  private static final int MOST_TESTS = 12;

  private final Branch branch;
  private final Universe universe;
  private final Classes classes;
  private final Budget budget;

  /** For each unknown, the constraints that it is connected to. */
  private final Map<Integer, Component> components = new TreeMap<>();

  private final Map<Integer, Fraction> values = new TreeMap<>();
  private final Map<List<Integer>, Boolean> excluded = new HashMap<>();
  private final Map<Fraction, Integer> literals = new TreeMap<>();

  /** All that the solution depends on, so that it outlasts changes elsewhere on the branch. */
  private List<Object> solvedFor = List.of();

  private boolean fresh;
  private Fraction top = Fraction.ZERO;
  private @Nullable Map<Fact, Fraction> conflict;

  /** The pairs of classes that have one value. */
  private final List<int[]> collisions = new ArrayList<>();

  /** Constraints that share unknowns, directly or not. */
  private static final class Component {
    final List<Combination> constraints = new ArrayList<>();
  }

  LinearOrdering(Branch branch, Budget budget) {
    this.branch = branch;
    this.universe = branch.universe;
    this.classes = branch.classes;
    this.budget = budget;
  }

  @Override
  void invalidate() {
    fresh = false;
  }

  @Override
  boolean isEmpty() {
    return facts.isEmpty() && branch.applications.sums().isEmpty();
  }

  @Override
  @Nullable Move conflict() {

    solve();
    if (conflict == null) {
      return null;
    }
    Fraction scale = Fraction.ONE;
    for (Fraction multiple : conflict.values()) {
      scale = scale.times(Fraction.of(multiple.times(scale).denominator()));
    }
    List<BigDecimal> coefficients = new ArrayList<>();
    for (Fraction multiple : conflict.values()) {
      coefficients.add(multiple.times(scale).decimal());
    }
    return Move.farkas(List.copyOf(conflict.keySet()), coefficients);
  }

  @Override
  @Nullable Move forcedEquation() {
    solve();
    for (int[] pair : collisions.subList(0, Math.min(MOST_TESTS, collisions.size()))) {
      int a = typical(pair[0]);
      int b = typical(pair[1]);
      if (excludes(a, b, true) && excludes(b, a, true)) {
        return split(a, b);
      }
    }
    return null;
  }

  @Override
  @Nullable Move valueSplit() {
    solve();
    int fractional = fractional();
    if (fractional >= 0) {
      return Move.split(
          branch.occurrence(typical(fractional)), value(fractional).floor().decimal());
    }
    return collisions.isEmpty()
        ? null
        : split(typical(collisions.get(0)[0]), typical(collisions.get(0)[1]));
  }

  /** Only the second may be a literal. */
  private Move split(int a, int b) {
    Value literal = universe.literal(b);
    return literal != null
        ? Move.split(branch.occurrence(a), literal.decimal())
        : Move.split(branch.occurrence(a), branch.occurrence(b));
  }

  /** A class of integers whose value is none, or -1. */
  private int fractional() {
    for (Map.Entry<Integer, Fraction> value : values.entrySet()) {
      if (!value.getValue().isWhole() && whole(value.getKey())) {
        return value.getKey();
      }
    }
    return -1;
  }

  @Override
  Value number(int constant) {
    solve();
    return Value.number(value(constant).decimal());
  }

  /** A class that nothing constrains lies above all others. */
  private Fraction value(int constant) {
    Fraction value = values.get(classes.root(constant));
    return value != null ? value : top.plus(Fraction.of(classes.root(constant) + 1L));
  }

  @Override
  boolean less(int a, int b) {
    solve();
    return value(a).compareTo(value(b)) < 0;
  }

  @Override
  boolean excludes(int a, int b, boolean strict) {
    if (classes.same(a, b) || !universe.type(a).isNumeric()) {
      return classes.same(a, b) && strict;
    }
    solve();
    if (!values.containsKey(classes.root(a))
        || !values.containsKey(classes.root(b))
        || value(a).compareTo(value(b)) < (strict ? 0 : 1)) {
      return false;
    }
    List<Integer> question = List.of(classes.root(a), classes.root(b), strict ? 1 : 0);
    Boolean known = excluded.get(question);
    if (known == null) {
      Combination assumed = overClasses(inequality(a, b, strict));
      List<Combination> all = new ArrayList<>(List.of(assumed));
      assumed.coefficients.keySet().stream()
          .map(components::get)
          .filter(Objects::nonNull)
          .distinct()
          .forEach(component -> all.addAll(component.constraints));
      known = new Elimination(all, this::whole, budget).contradiction() != null;
      excluded.put(question, known);
    }
    return known;
  }

  /** Whether a class has a member, other than a sum, whose type makes it an integer. */
  private boolean whole(int root) {
    return isInteger(typical(root));
  }

  private boolean isInteger(int constant) {
    return universe.type(constant) == AtomType.INT
        && !(universe.operation(constant) instanceof Operation.Sum);
  }

  /** The member of a class to split on: an integer if there is one, so that it is rounded. */
  private int typical(int root) {
    return classes.find(root, this::isInteger);
  }

  private Inequality<Integer> inequality(int low, int high, boolean strict) {
    budget.spend(20);
    return new Inequality<>(universe.expanded(low).minus(universe.expanded(high)), strict)
        .rounded(this::isInteger);
  }

  private Inequality<Integer> read(Fact fact) {
    if (fact.inequality == null) {
      fact.inequality = inequality(fact.terms[0], fact.terms[1], fact.kind() == Kind.LESS);
    }
    return fact.inequality;
  }

  private Combination overClasses(Inequality<Integer> inequality) {
    return overClasses(inequality.form(), inequality.strict() ? Sign.BELOW : Sign.AT_MOST);
  }

  private Combination overClasses(Linear<Integer> form, Sign sign) {
    budget.spend(6 + 4 * form.coefficients().size());
    SortedMap<Integer, Fraction> coefficients = new TreeMap<>();
    BigDecimal constant = form.constant();
    for (Map.Entry<Integer, BigDecimal> term : form.coefficients().entrySet()) {
      int root = classes.root(term.getKey());
      Value literal = universe.literal(root);
      if (literal != null) {
        constant = constant.add(term.getValue().multiply(literal.decimal()));
      } else {
        coefficients.merge(root, Fraction.of(term.getValue()), Fraction::plus);
      }
    }
    return new Combination(coefficients, Fraction.of(constant), sign);
  }

  private List<Object> state() {
    List<Object> state = new ArrayList<>(facts);
    state.addAll(branch.applications.withSums());
    state.addAll(branch.equations);
    state.add(universe.literals().size());
    budget.spend(state.size() / 4);
    return state;
  }

  private void solve() {
    if (!fresh) {
      List<Object> state = state();
      if (!state.equals(solvedFor)) {
        solvedFor = List.of();
        solveAnew();
        solvedFor = state;
      }
      fresh = true;
    }
  }

  /** A constraint as the branch gave it: by an inequality, or by the meaning of a sum. */
  private record Given(Linear<Integer> form, @Nullable Fact fact) {}

  private void solveAnew() {
    conflict = null;
    components.clear();
    values.clear();
    excluded.clear();
    collisions.clear();
    Map<Combination, Given> given = new LinkedHashMap<>();
    for (Fact fact : facts) {
      given.put(overClasses(read(fact)), new Given(read(fact).form(), fact));
    }
    for (int sum : branch.applications.sums()) {
      Linear<Integer> meaning = Linear.unknown(sum).minus(universe.expanded(sum));
      given.put(overClasses(meaning, Sign.ZERO), new Given(meaning, null));
    }
    List<List<Combination>> parts = new ArrayList<>(List.of(new ArrayList<>()));
    given.keySet().forEach(c -> (c.coefficients.isEmpty() ? parts.get(0) : connect(c)).add(c));
    components.values().stream().distinct().forEach(part -> parts.add(part.constraints));
    List<Elimination> solved = new ArrayList<>();
    for (List<Combination> part : parts) {
      Elimination elimination = new Elimination(part, this::whole, budget);
      Combination absurd = elimination.contradiction();
      if (absurd != null) {
        conflict = certificate(absurd, given);
        return;
      }
      solved.add(elimination);
    }
    literals.clear();
    for (Value literal : universe.literals()) {
      if (literal.atomType().isNumeric()) {
        literals.put(Fraction.of(literal.decimal()), universe.of(new Term.Constant(literal)));
      }
    }
    int attempt = 0;
    while (attempt < Spread.ATTEMPTS && !place(solved, attempt)) {
      attempt++;
    }
  }

  /** Joins the components of a constraint's unknowns. */
  private List<Combination> connect(Combination constraint) {
    Component joined = null;
    for (int unknown : constraint.coefficients.keySet()) {
      Component part = components.computeIfAbsent(unknown, unused -> new Component());
      Component kept = joined == null ? part : joined;
      if (part != kept) {
        kept.constraints.addAll(part.constraints);
        components.replaceAll((other, own) -> own == part ? kept : own);
      }
      joined = kept;
    }
    return Objects.requireNonNull(joined).constraints;
  }

  /** Gives each class a value, and tells whether they are all different and of their types. */
  private boolean place(List<Elimination> solved, int attempt) {
    values.clear();
    collisions.clear();
    Spread spread = new Spread(literals.keySet(), attempt);
    solved.forEach(elimination -> elimination.solve(spread, values));
    Map<Fraction, Integer> holders = new HashMap<>(literals);
    boolean decimal = true;
    for (Map.Entry<Integer, Fraction> value : values.entrySet()) {
      decimal &= value.getValue().isDecimal();
      Integer holder = holders.putIfAbsent(value.getValue(), value.getKey());
      if (holder != null) {
        collisions.add(new int[] {value.getKey(), holder});
      }
    }
    literals.forEach((value, literal) -> values.put(literal, value));
    top =
        holders.keySet().stream()
            .reduce(Fraction.ZERO, (a, b) -> a.compareTo(b) < 0 ? b : a)
            .floor();
    return decimal && collisions.isEmpty() && fractional() < 0;
  }

  /**
   * The multiples of facts that add up to an absurdity. What cancels only within a class is carried
   * to one member by the equations that made the class.
   */
  private Map<Fact, Fraction> certificate(Combination absurd, Map<Combination, Given> given) {
    Fraction sign = Fraction.of(absurd.constant.signum() < 0 ? -1 : 1);
    Map<Fact, Fraction> multiples = new TreeMap<>((a, b) -> a.position - b.position);
    Map<Integer, Fraction> rest = new TreeMap<>();
    absurd
        .multiples()
        .forEach(
            (constraint, unsigned) -> {
              Given source = Objects.requireNonNull(given.get(constraint));
              Fraction multiple = unsigned.times(sign);
              source
                  .form()
                  .coefficients()
                  .forEach(
                      (term, c) ->
                          rest.merge(term, Fraction.of(c).times(multiple), Fraction::plus));
              if (source.fact() != null) {
                multiples.put(source.fact(), multiple);
              }
            });
    rest.forEach(
        (term, multiple) ->
            classes.path(
                term,
                universe.literal(classes.root(term)) != null
                    ? classes.root(term)
                    : typical(classes.root(term)),
                (step, forward) ->
                    multiples.merge(
                        branch.steps.get(step).move().principal(),
                        forward ? multiple.negate() : multiple,
                        Fraction::plus)));
    multiples.values().removeIf(multiple -> multiple.signum() == 0);
    return new LinkedHashMap<>(multiples);
  }
}
