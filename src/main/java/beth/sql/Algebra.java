package beth.sql;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Walks and small constructors for scalars and plans. */
public final class Algebra {
  private Algebra() {}

  public static Scalar and(Collection<? extends Scalar> conditions) {
    return junction(true, conditions);
  }

  public static Scalar or(Collection<? extends Scalar> conditions) {
    return junction(false, conditions);
  }

  private static Scalar junction(boolean conjunctive, Collection<? extends Scalar> conditions) {
    Set<Scalar> parts = new LinkedHashSet<>();
    conditions.forEach(condition -> parts.addAll(parts(conjunctive, condition)));
    Scalar decisive = conjunctive ? Scalar.Literal.FALSE : Scalar.Literal.TRUE;
    if (parts.contains(decisive)) {
      return decisive;
    } else if (parts.isEmpty()) {
      return conjunctive ? Scalar.Literal.TRUE : Scalar.Literal.FALSE;
    }
    return parts.size() == 1
        ? parts.iterator().next()
        : new Scalar.Junction(conjunctive, List.copyOf(parts));
  }

  /** The conjuncts of a condition, or else its disjuncts. */
  public static List<Scalar> parts(boolean conjunctive, Scalar condition) {
    if (condition instanceof Scalar.Junction junction && junction.conjunctive() == conjunctive) {
      return junction.operands().stream()
          .flatMap(part -> parts(conjunctive, part).stream())
          .toList();
    }
    return condition.equals(conjunctive ? Scalar.Literal.TRUE : Scalar.Literal.FALSE)
        ? List.of()
        : List.of(condition);
  }

  public static Plan filter(Plan input, Scalar condition) {
    return condition.equals(Scalar.Literal.TRUE) ? input : new Plan.Filter(input, condition);
  }

  /** Visits a scalar and all inside it, subqueries included but not the definitions of views. */
  public static void walk(Scalar scalar, Consumer<Plan> plans, Consumer<Scalar> scalars) {
    scalars.accept(scalar);
    if (scalar instanceof Scalar.Nested nested) {
      walk(nested.plan(), plans, scalars);
    }
    scalar.operands().forEach(operand -> walk(operand, plans, scalars));
  }

  /** The same for a plan. */
  public static void walk(Plan plan, Consumer<Plan> plans, Consumer<Scalar> scalars) {
    plans.accept(plan);
    plan.inputs().forEach(input -> walk(input, plans, scalars));
    plan.scalars().forEach(scalar -> walk(scalar, plans, scalars));
  }

  /** The columns that a scalar reads from outside itself. */
  public static Set<Column> reads(Scalar scalar) {
    Set<Column> read = new LinkedHashSet<>();
    Set<Column> bound = new HashSet<>();
    walk(
        scalar,
        plan -> bound.addAll(defined(plan)),
        part -> {
          if (part instanceof Scalar.Ref ref) {
            read.add(ref.column());
          }
        });
    read.removeAll(bound);
    return read;
  }

  /** The columns that a node brings into being. */
  private static List<Column> defined(Plan plan) {
    List<Column> columns = new ArrayList<>(plan.columns());
    if (plan instanceof Plan.Project project) {
      project.outputs().stream()
          .filter(b -> b.equals(Binding.keep(b.column())))
          .forEach(b -> columns.remove(b.column()));
      return columns;
    }
    plan.inputs().forEach(input -> columns.removeAll(input.columns()));
    return columns;
  }

  /** The relations that a plan names itself. */
  public static Set<Relation> scanned(Plan plan) {
    Set<Relation> relations = new LinkedHashSet<>();
    walk(
        plan,
        node -> {
          if (node instanceof Plan.Scan scan) {
            relations.add(scan.relation());
          }
        },
        unused -> {});
    return relations;
  }

  /** The tables that a plan reads, through any views. */
  public static Set<Relation> tables(Plan plan) {
    Set<Relation> seen = new LinkedHashSet<>(scanned(plan));
    Deque<Relation> pending = new ArrayDeque<>(seen);
    while (!pending.isEmpty()) {
      for (Relation next : pending.remove().definition().map(Algebra::scanned).orElse(Set.of())) {
        if (seen.add(next)) {
          pending.add(next);
        }
      }
    }
    seen.removeIf(relation -> relation.kind() != Relation.Kind.TABLE);
    return seen;
  }

  /** A scalar with some columns replaced, in its subqueries too. */
  public static Scalar substitute(Scalar scalar, Map<Column, ? extends Scalar> values) {
    if (scalar instanceof Scalar.Ref ref) {
      Scalar value = values.get(ref.column());
      return value == null ? ref : value;
    }
    return scalar.map(part -> substitute(part, values), plan -> substitute(plan, values));
  }

  /** The same in a plan, for columns that it reads from outside. */
  public static Plan substitute(Plan plan, Map<Column, ? extends Scalar> values) {
    return plan.map(input -> substitute(input, values), part -> substitute(part, values));
  }
}
