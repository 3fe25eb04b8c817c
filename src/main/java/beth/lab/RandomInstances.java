package beth.lab;

import beth.nrc.Deadline;
import beth.nrc.Defaults;
import beth.nrc.Evaluator;
import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Subexpressions;
import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import beth.nrc.Type.RecordType;
import beth.nrc.Type.SetType;
import beth.nrc.Value;
import beth.nrc.Value.SetValue;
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
import java.util.Set;

/**
 * Random instances that meet a specification's assumptions. Independent draws would seldom meet a
 * key and a foreign key together, so this walks from one valid instance to the next by small edits.
 */
public final class RandomInstances {
  private static final int STEPS_IN_A_WALK = 60;
  private static final int TRIES_FOR_EACH = 25;
  private static final int LARGEST_SET = 5;

  private final Specification specification;
  private final Map<String, Expr> computed;
  private final Dice dice;
  private final List<Value> numbers = new ArrayList<>();
  private final List<Value> strings = new ArrayList<>();
  private int atoms = 3;

  /**
   * Prepares a walk.
   *
   * @param computed for variables that chance would not hit, their values in terms of the other
   *     variables, in order of evaluation
   */
  public RandomInstances(Specification specification, Map<String, Expr> computed, long seed) {
    this.specification = specification;
    this.computed = computed;
    this.dice = new Dice(seed);
    Set<Value> literals = new LinkedHashSet<>();
    specification.definitions().values().forEach(e -> literals.addAll(Subexpressions.literals(e)));
    specification.assumptions().forEach(a -> literals.addAll(Subexpressions.literals(a.formula())));
    for (Value literal : literals) {
      if (literal instanceof Value.Int n) {
        for (int offset = -1; offset <= 1; offset++) {
          numbers.add(new Value.Int(n.number().add(BigInteger.valueOf(offset))));
        }
      } else if (literal instanceof Value.Decimal) {
        numbers.add(Value.number(literal.decimal().setScale(0, RoundingMode.FLOOR)));
      } else {
        strings.add(literal);
      }
    }
  }

  /**
   * Up to {@code count} distinct valid instances, each with a value for every variable and
   * definition. There are fewer where the assumptions are seldom met.
   */
  public List<Map<String, Value>> take(int count) {
    List<String> walked = new ArrayList<>(specification.variables().keySet());
    walked.removeAll(computed.keySet());
    Set<Map<String, Value>> found = new LinkedHashSet<>();
    Map<String, Value> current = Map.of();
    for (int step = 0; step < TRIES_FOR_EACH * count && found.size() < count; step++) {
      if (step % STEPS_IN_A_WALK == 0) {
        atoms = dice.between(2, 4);
        current = Map.of();
      }
      Map<String, Value> next = new LinkedHashMap<>(current.isEmpty() ? start(walked) : current);
      for (int edits = walked.isEmpty() ? 0 : dice.between(1, 3); edits > 0; edits--) {
        next.computeIfPresent(dice.pick(walked), (k, v) -> edit(v, specification.typeOf(k)));
      }
      computed.forEach((name, expr) -> next.put(name, Evaluator.evaluate(expr, next)));
      Optional<Map<String, Value>> valid =
          Evaluator.complete(specification, next, Defaults.PLAIN, Deadline.never());
      if (valid.isPresent()) {
        current = next;
        // Skipping steps spreads the instances over several walks.
        if (dice.percent(35)) {
          found.add(valid.get());
        }
      }
    }
    return List.copyOf(found);
  }

  private Map<String, Value> start(List<String> names) {
    Map<String, Value> values = new LinkedHashMap<>();
    for (String name : names) {
      Type type = specification.typeOf(name);
      values.put(name, type instanceof SetType && dice.percent(55) ? SetValue.EMPTY : value(type));
    }
    return values;
  }

  /** A small value, whose atoms are few or lie at and around the specification's literals. */
  public Value value(Type type) {
    if (type instanceof RecordType record) {
      Map<String, Value> fields = new LinkedHashMap<>();
      record.fields().forEach((label, field) -> fields.put(label, value(field)));
      return new Value.RecordValue(fields);
    } else if (type.isTime()) {
      return value(type.erased());
    } else if (type == AtomType.JSON) {
      return new Value.Text(Integer.toString(dice.between(0, atoms - 1)));
    } else if (!(type instanceof AtomType)) {
      List<Value> members = new ArrayList<>();
      for (int left = dice.between(0, type.isBool() ? 1 : 2); left > 0; left--) {
        members.add(value(type.element()));
      }
      return Values.fitted(new SetValue(members), type);
    }
    if (type == AtomType.NUMBER) {
      BigDecimal half = BigDecimal.valueOf(dice.percent(25) ? 5 : 0, 1);
      return Value.number(value(AtomType.INT).decimal().add(half));
    }
    List<Value> literals = type == AtomType.INT ? numbers : strings;
    if (type != AtomType.ATOM && !literals.isEmpty() && dice.percent(45)) {
      return dice.pick(literals);
    }
    int n = dice.between(0, atoms - 1);
    return type == AtomType.INT ? Value.Int.of(n) : new Value.Text("#" + n);
  }

  /** The value with one atom changed, or one member added or removed, at any depth. */
  public Value edit(Value value, Type type) {
    if (type instanceof RecordType record && !record.labels().isEmpty()) {
      Map<String, Value> fields = new LinkedHashMap<>(((Value.RecordValue) value).fields());
      String label = dice.pick(record.labels());
      fields.put(label, edit(Objects.requireNonNull(fields.get(label)), record.field(label)));
      return new Value.RecordValue(fields);
    } else if (!type.isCollection() && !(type instanceof Type.Keyed)) {
      return value(type);
    }
    List<Value> members = new ArrayList<>(value.members());
    if (members.isEmpty() || (members.size() < LARGEST_SET && dice.percent(45))) {
      // A near copy of a member is what exposes a missing key or join condition.
      boolean copy = !members.isEmpty() && dice.percent(30);
      members.add(copy ? edit(dice.pick(members), type.element()) : value(type.element()));
    } else {
      Value removed = members.remove(dice.between(0, members.size() - 1));
      if (dice.percent(60)) {
        members.add(edit(removed, type.element()));
      }
    }
    return Values.fitted(new SetValue(members), type);
  }
}
