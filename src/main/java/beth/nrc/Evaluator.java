package beth.nrc;

import beth.nrc.Value.SetValue;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The reference semantics, by nested loops. It shares no translation with the prover, so that it
 * can judge what the prover finds.
 */
public final class Evaluator {
  /** Repeated squaring would otherwise fill the memory in a few steps. */
  private static final int MOST_DIGITS = 100_000;

  private final Map<String, Value> objects;
  private final Defaults defaults;
  private final Deadline deadline;
  private long steps;
  private long limit = Long.MAX_VALUE;

  private record Scope(String name, Value value, @Nullable Scope outer) {}

  /** An evaluator that reads free names from {@code objects}, as they are at each call. */
  public Evaluator(Map<String, Value> objects, Defaults defaults, Deadline deadline) {
    this.objects = objects;
    this.defaults = defaults;
    this.deadline = deadline;
  }

  /** Evaluates with the plain defaults and no time limit. */
  public static Value evaluate(Expr expr, Map<String, Value> objects) {
    return new Evaluator(objects, Defaults.PLAIN, Deadline.never()).value(expr);
  }

  /** The values of all variables and definitions, or nothing if an assumption fails. */
  public static Optional<Map<String, Value>> complete(
      Specification specification,
      Map<String, Value> variables,
      Defaults defaults,
      Deadline deadline) {
    Map<String, Value> objects = new LinkedHashMap<>(variables);
    boolean valid = new Evaluator(objects, defaults, deadline).completes(specification);
    return valid ? Optional.of(objects) : Optional.empty();
  }

  /** Adds the definitions to the objects, and tells whether the types and assumptions hold. */
  public boolean completes(Specification specification) {
    for (Map.Entry<String, Type> variable : specification.variables().entrySet()) {
      Value value = objects.get(variable.getKey());
      if (value != null && !Values.fits(value, variable.getValue())) {
        return false;
      }
    }
    specification.definitions().forEach((name, expr) -> objects.put(name, value(expr)));
    for (Specification.Assumption assumption : specification.assumptions()) {
      if (!holds(assumption.formula())) {
        return false;
      }
    }
    return true;
  }

  /** Makes evaluation throw {@link LimitExceeded} once it has taken about so many steps in all. */
  public Evaluator limitedTo(long most) {
    limit = most;
    return this;
  }

  /** The number of subexpressions evaluated so far. */
  public long steps() {
    return steps;
  }

  public boolean holds(Expr formula) {
    return holds(formula, null);
  }

  private boolean holds(Expr expr, @Nullable Scope scope) {
    if (expr instanceof Expr.Comparison e) {
      return related(e.relation(), value(e.left(), scope), value(e.right(), scope));
    } else if (expr instanceof Expr.Truth e) {
      return e.value();
    } else if (expr instanceof Expr.Not e) {
      return !holds(e.operand(), scope);
    } else if (expr instanceof Expr.And e) {
      return !someIs(false, e.operands(), scope);
    } else if (expr instanceof Expr.Or e) {
      return someIs(true, e.operands(), scope);
    } else if (expr instanceof Expr.Implies e) {
      return !holds(e.premise(), scope) || holds(e.conclusion(), scope);
    } else if (expr instanceof Expr.Iff e) {
      return holds(e.left(), scope) == holds(e.right(), scope);
    } else if (expr instanceof Expr.Quantified e) {
      boolean decisive = e.quantifier() == Expr.Quantifier.EXISTS;
      for (Value member : value(e.range(), scope).members()) {
        if (holds(e.body(), new Scope(e.name(), member, scope)) == decisive) {
          return decisive;
        }
      }
      return !decisive;
    }
    return !value(expr, scope).members().isEmpty();
  }

  public Value value(Expr expr) {
    return value(expr, null);
  }

  private Value value(Expr expr, @Nullable Scope scope) {
    if ((++steps & 0xfff) == 0) {
      deadline.check();
      if (steps > limit) {
        throw new LimitExceeded("evaluation passes the limit of " + limit + " steps");
      }
    }
    if (expr instanceof Expr.Name e) {
      return lookUp(e.name(), scope);
    } else if (expr instanceof Expr.Field e) {
      return value(e.record(), scope).field(e.label());
    } else if (expr instanceof Expr.Literal e) {
      return e.value();
    } else if (expr instanceof Expr.RecordOf e) {
      Map<String, Value> fields = new LinkedHashMap<>();
      e.fields().forEach((label, field) -> fields.put(label, value(field, scope)));
      return new Value.RecordValue(fields);
    } else if (expr instanceof Expr.Get e) {
      List<Value> members = value(e.set(), scope).members();
      return members.size() == 1 ? members.get(0) : defaults.of(e.type());
    } else if (expr instanceof Expr.If e) {
      return value(holds(e.condition(), scope) ? e.yes() : e.no(), scope);
    } else if (expr instanceof Expr.Let e) {
      return value(e.body(), new Scope(e.name(), value(e.value(), scope), scope));
    } else if (expr instanceof Expr.Apply e) {
      List<Value> arguments = new ArrayList<>();
      e.arguments().forEach(argument -> arguments.add(value(argument, scope)));
      return defaults.of(e.function(), arguments);
    } else if (expr instanceof Expr.Arithmetic e) {
      return computed(e.operator(), value(e.left(), scope), value(e.right(), scope));
    } else if (expr instanceof Expr.Condition) {
      return SetValue.of(holds(expr, scope));
    } else if (expr instanceof Expr.Coalesce e) {
      Value optional = value(e.optional(), scope);
      if (optional.members().isEmpty()) {
        return value(e.fallback(), scope);
      }
      return e.type() instanceof Type.OptionalType ? optional : optional.members().get(0);
    } else if (expr instanceof Expr.Widen e) {
      return e.isWrapping() ? Values.some(value(e.operand(), scope)) : value(e.expanded(), scope);
    } else if (expr instanceof Expr.Entries e) {
      return value(e.collection(), scope);
    } else if (expr instanceof Expr.Collect e) {
      Value entries = value(e.entries(), scope);
      return Values.hasKeysOf(entries, e.type()) ? entries : defaults.of(e.type());
    } else if (expr instanceof Expr.ListOf e) {
      return Values.list(e.items().stream().map(item -> value(item, scope)).toList());
    } else if (expr instanceof Expr.ListMap e) {
      return Values.list(
          Values.items(value(e.list(), scope)).stream()
              .map(item -> value(e.head(), new Scope(e.name(), item, scope)))
              .toList());
    }
    return new SetValue(members(expr, scope));
  }

  private List<Value> members(Expr expr, @Nullable Scope scope) {
    List<Value> members = new ArrayList<>();
    if (expr instanceof Expr.SetOf e) {
      e.members().forEach(member -> members.add(value(member, scope)));
    } else if (expr instanceof Expr.Comprehension e) {
      Set<Value> distinct = new TreeSet<>();
      generate(e, 0, scope, distinct);
      members.addAll(distinct);
    } else if (expr instanceof Expr.Flatten e) {
      value(e.sets(), scope).members().forEach(set -> members.addAll(set.members()));
    } else if (expr instanceof Expr.Members e) {
      Value whole = value(e.collection(), scope);
      members.addAll(
          e.collection().type() instanceof Type.Keyed ? Values.items(whole) : whole.members());
    } else if (!(expr instanceof Expr.Null)) {
      Expr.SetOperation e = (Expr.SetOperation) expr;
      members.addAll(value(e.left(), scope).members());
      SetValue right = (SetValue) value(e.right(), scope);
      switch (e.operator()) {
        case UNION -> members.addAll(right.members());
        case MINUS -> members.removeIf(right::contains);
        case INTERSECT -> members.removeIf(member -> !right.contains(member));
      }
    }
    return members;
  }

  private void generate(
      Expr.Comprehension expr, int at, @Nullable Scope scope, Collection<Value> into) {
    if (at == expr.qualifiers().size()) {
      into.add(value(expr.head(), scope));
    } else if (expr.qualifiers().get(at) instanceof Expr.Generator generator) {
      for (Value member : value(generator.source(), scope).members()) {
        generate(expr, at + 1, new Scope(generator.name(), member, scope), into);
      }
    } else if (holds(((Expr.Filter) expr.qualifiers().get(at)).condition(), scope)) {
      generate(expr, at + 1, scope, into);
    }
  }

  private boolean someIs(boolean truth, List<Expr> operands, @Nullable Scope scope) {
    for (Expr operand : operands) {
      if (holds(operand, scope) == truth) {
        return true;
      }
    }
    return false;
  }

  private static Value computed(Expr.Operator operator, Value left, Value right) {
    BigDecimal result =
        switch (operator) {
          case PLUS -> left.decimal().add(right.decimal());
          case MINUS -> left.decimal().subtract(right.decimal());
          case TIMES -> left.decimal().multiply(right.decimal());
        };
    if (result.unscaledValue().bitLength() > 3 * MOST_DIGITS || result.scale() > MOST_DIGITS) {
      throw new LimitExceeded("a number passes the limit of about " + MOST_DIGITS + " digits");
    }
    return Value.number(result);
  }

  private static boolean related(Expr.Relation relation, Value left, Value right) {
    return switch (relation) {
      case EQUAL -> left.equals(right);
      case NOT_EQUAL -> !left.equals(right);
      case IN -> ((SetValue) right).contains(left);
      case NOT_IN -> !((SetValue) right).contains(left);
      case SUBSET -> left.members().stream().allMatch(((SetValue) right)::contains);
      case LESS -> left.compareTo(right) < 0;
      case AT_MOST -> left.compareTo(right) <= 0;
      case GREATER -> left.compareTo(right) > 0;
      case AT_LEAST -> left.compareTo(right) >= 0;
    };
  }

  private Value lookUp(String name, @Nullable Scope scope) {
    for (Scope inner = scope; inner != null; inner = inner.outer()) {
      if (inner.name().equals(name)) {
        return inner.value();
      }
    }
    return Objects.requireNonNull(objects.get(name), name);
  }
}
