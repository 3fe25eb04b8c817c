package beth.refute;

import beth.nrc.Deadline;
import beth.nrc.Defaults;
import beth.nrc.Evaluator;
import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Parts;
import beth.nrc.Specification;
import beth.nrc.Subexpressions;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.nrc.Values;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * Draws small instances of a specification, with few distinct atoms so that joins match. The seed
 * is fixed, so the same problem gets the same samples.
 */
public final class Sampler {
  private static final int REPAIRS = 3;

  /** An instance that takes more steps than this to evaluate is passed over. */
  private static final int MOST_STEPS = 300_000;

  /** A function has as few results as arguments, so to meet the literals it needs more atoms. */
  private static final int ARGUMENTS = 1_000;

  private final Random random = new Random(1);
  private final Specification specification;
  private final Deadline deadline;
  private final List<Value> numbers = new ArrayList<>();
  private final List<Value> fractions = new ArrayList<>();
  private final List<Value> strings = new ArrayList<>();
  private final List<Expr.Literal> times = new ArrayList<>();
  private Defaults defaults = Defaults.UNUSUAL;
  private int width;
  private long steps;

  public Sampler(Specification specification, Set<Value> literals, Deadline deadline) {
    this.specification = specification;
    this.deadline = deadline;
    specification.expressions().forEach(this::noteTimes);
    Set<Value> others = new LinkedHashSet<>(literals);
    times.forEach(time -> others.remove(time.value()));
    for (Value literal : others) {
      if (literal instanceof Value.Int n) {
        numbers.addAll(List.of(n, n, new Value.Int(n.number().add(BigInteger.ONE))));
        numbers.add(new Value.Int(n.number().subtract(BigInteger.ONE)));
      } else if (literal instanceof Value.Decimal) {
        fractions.add(literal);
        numbers.add(Value.number(literal.decimal().setScale(0, RoundingMode.FLOOR)));
        numbers.add(Value.number(literal.decimal().setScale(0, RoundingMode.CEILING)));
      } else {
        strings.add(literal);
      }
    }
  }

  /** From now on, functions often give results at or next to a literal. Returns their meaning. */
  public Defaults callsNearLiterals() {
    List<Value> distinct = numbers.stream().distinct().toList();
    defaults =
        Defaults.UNUSUAL.with(
            (function, arguments) -> {
              Type type = function.result();
              List<Value> near =
                  type.isNumeric() ? distinct : type == Type.AtomType.STRING ? strings : List.of();
              int hash =
                  ((31 * function.name().hashCode() + arguments.hashCode()) * 0x85EBCA6B) >>> 8;
              return near.isEmpty() || hash % 7 == 0
                  ? Defaults.UNUSUAL.of(function, arguments)
                  : near.get(hash / 7 % near.size());
            });
    return defaults;
  }

  private void noteTimes(Expr expr) {
    if (expr instanceof Expr.Literal time && time.type().isTime()) {
      times.add(time);
    }
    Subexpressions.of(expr).forEach(this::noteTimes);
  }

  /** Mostly at or next to a literal of the type, if there is one. */
  private Value time(Type type) {
    List<Expr.Literal> near = times.stream().filter(time -> time.type() == type).toList();
    if (near.isEmpty() || random.nextInt(5) == 0) {
      return Value.Int.of(random.nextInt(width));
    }
    BigDecimal literal = near.get(random.nextInt(near.size())).value().decimal();
    return Value.number(literal.add(BigDecimal.valueOf(random.nextInt(3) - 1)));
  }

  /**
   * Up to {@code count} valid instances, with their definitions. {@code guess} may replace
   * variables that chance would not get right.
   */
  public List<Map<String, Value>> draw(int count, UnaryOperator<Map<String, Value>> guess) {
    List<Map<String, Value>> instances = new ArrayList<>();
    Combs.of(specification).forEach(comb -> valid(guess.apply(comb)).ifPresent(instances::add));
    for (int attempt = 0; attempt < 2 * count && instances.size() < count; attempt++) {
      Map<String, Value> variables = variables(2 + attempt % 3, 2 + attempt / 3 % 3);
      for (int repair = 0; repair <= REPAIRS; repair++) {
        Optional<Map<String, Value>> instance = valid(guess.apply(variables));
        if (instance.isPresent()) {
          instances.add(instance.get());
          break;
        }
        variables.replaceAll((name, value) -> thinned(value));
      }
    }
    return instances;
  }

  /**
   * Values for the variables, over so many atoms and with so many members in the outermost sets.
   */
  Map<String, Value> variables(int atoms, int members) {
    width = atoms;
    Map<String, Value> variables = new LinkedHashMap<>();
    specification.variables().forEach((name, type) -> variables.put(name, value(type, members)));
    return variables;
  }

  /** The variables with the definitions, unless an assumption fails or evaluation is too slow. */
  Optional<Map<String, Value>> valid(Map<String, Value> variables) {
    deadline.check();
    Map<String, Value> objects = specification.fitted(variables);
    Evaluator evaluator = new Evaluator(objects, defaults, deadline).limitedTo(MOST_STEPS);
    try {
      return evaluator.completes(specification) ? Optional.of(objects) : Optional.empty();
    } catch (LimitExceeded e) {
      return Optional.empty();
    } finally {
      steps += 20 + evaluator.steps();
    }
  }

  /** The work done so far, in steps of the evaluator. */
  long steps() {
    return steps;
  }

  /** The variables with one member of one collection dropped, or two crossed at a leaf. */
  Map<String, Value> mutated(Map<String, Value> variables) {
    List<String> names = new ArrayList<>(variables.keySet());
    names.removeIf(
        name ->
            !specification.typeOf(name).isCollection()
                || Objects.requireNonNull(variables.get(name)).members().isEmpty());
    if (names.isEmpty()) {
      return variables;
    }
    String name = names.get(random.nextInt(names.size()));
    Type row = specification.typeOf(name).element();
    List<Value> members = new ArrayList<>(Objects.requireNonNull(variables.get(name)).members());
    List<Value> one = new ArrayList<>(members.remove(random.nextInt(members.size())).leaves());
    if (!members.isEmpty() && one.size() > 1 && random.nextBoolean()) {
      List<Value> other = new ArrayList<>(members.remove(random.nextInt(members.size())).leaves());
      int leaf = random.nextInt(one.size());
      one.set(leaf, other.set(leaf, one.get(leaf)));
      members.add(Value.ofLeaves(row, one.iterator()));
      members.add(Value.ofLeaves(row, other.iterator()));
    }
    Map<String, Value> changed = new LinkedHashMap<>(variables);
    changed.put(name, new Value.SetValue(members));
    return changed;
  }

  /** The value with about a quarter of the members of its sets gone. */
  public Value thinned(Value value) {
    return Parts.map(value, atom -> atom, member -> random.nextInt(4) > 0);
  }

  /** The value with one atom in five drawn again. */
  public Value disturbed(Value value) {
    return Parts.map(
        value, atom -> random.nextInt(5) > 0 ? atom : value(atom.atomType(), 0), member -> true);
  }

  /** Mostly an integer, so that it can match one. Otherwise a literal, or a half. */
  private Value number() {
    if (!fractions.isEmpty() && random.nextInt(5) == 0) {
      return fractions.get(random.nextInt(fractions.size()));
    }
    Value whole = value(Type.AtomType.INT, 0);
    return random.nextInt(5) > 0 ? whole : Value.number(whole.decimal().add(new BigDecimal("0.5")));
  }

  private Value value(Type type, int most) {
    steps += 4;
    if (type instanceof Type.RecordType record) {
      Map<String, Value> fields = new LinkedHashMap<>();
      record.fields().forEach((label, field) -> fields.put(label, value(field, most)));
      return new Value.RecordValue(fields);
    } else if (type.isBool()) {
      return Value.SetValue.of(random.nextBoolean());
    } else if (type instanceof Type.OptionalType) {
      return random.nextInt(3) == 0 ? Values.NULL : Values.some(value(type.element(), most));
    } else if (!(type instanceof Type.AtomType)) {
      List<Value> members = new ArrayList<>();
      for (int i = random.nextInt(6) == 0 ? 0 : 1 + random.nextInt(most); i > 0; i--) {
        members.add(value(type.element(), 2));
      }
      return Values.fitted(new Value.SetValue(members), type);
    } else if (type.isTime()) {
      return time(type);
    } else if (type == Type.AtomType.NUMBER) {
      return number();
    }
    List<Value> special = type == Type.AtomType.INT ? numbers : strings;
    if (type != Type.AtomType.ATOM
        && type != Type.AtomType.JSON
        && !special.isEmpty()
        && random.nextInt(5) < 2) {
      return special.get(random.nextInt(special.size()));
    }
    boolean varied =
        type == Type.AtomType.ATOM && !defaults.equals(Defaults.UNUSUAL) && random.nextBoolean();
    int plain = random.nextInt(varied ? ARGUMENTS : width);
    return type == Type.AtomType.INT ? Value.Int.of(plain) : new Value.Text("#" + plain);
  }
}
