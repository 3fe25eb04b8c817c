package beth.rewrite.certify;

import beth.sql.AggregateCall;
import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Datum;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Where an engine's arithmetic is not the exact one that proofs are about. A rewriting that could
 * overflow, divide by zero or round where its query does not is refused.
 */
final class MachineArithmetic {
  /** A count is taken to be below two to this power. */
  private static final int COUNT_BITS = 31;

  private static final int UNBOUNDED = 1_000;
  private static final Set<String> GROWING = Set.of("+", "-", "*");
  private static final Set<String> DIVIDING = Set.of("/", "%", "//", "mod", "div", "avg");

  private final Map<Column, List<Scalar>> sources = new HashMap<>();
  private final Map<Column, AggregateCall> calls = new HashMap<>();
  private final Set<Relation> seen = new HashSet<>();

  /** Of the plan itself and of the plain views that it reads: what runs when it does. */
  private final List<Scalar> computed = new ArrayList<>();

  private MachineArithmetic(Plan plan) {
    note(plan, true);
  }

  private void note(Plan plan, boolean runs) {
    Algebra.walk(
        plan,
        node -> {
          if (node instanceof Plan.Project project) {
            project.outputs().forEach(output -> source(output.column(), output.value()));
          } else if (node instanceof Plan.Aggregate aggregate) {
            aggregate.keys().forEach(key -> source(key.column(), key.value()));
            aggregate.calls().forEach(call -> calls.put(call.column(), call));
          } else if (node instanceof Plan.Window window) {
            window.calls().forEach(call -> calls.put(call.call().column(), call.call()));
          } else if (node instanceof Plan.SetOperation operation) {
            operation.inputs().forEach(side -> renames(operation, side));
          } else if (node instanceof Plan.Scan scan && scan.relation().definition().isPresent()) {
            renames(scan, scan.relation().definition().get());
            if (seen.add(scan.relation())) {
              note(
                  scan.relation().definition().get(),
                  runs && scan.relation().kind() == Relation.Kind.VIEW);
            }
          }
        },
        part -> {
          if (runs) {
            computed.add(part);
          }
        });
  }

  private void renames(Plan outer, Plan inner) {
    IntStream.range(0, outer.columns().size())
        .forEach(i -> source(outer.columns().get(i), inner.columns().get(i).ref()));
  }

  private void source(Column column, Scalar value) {
    if (!value.equals(column.ref())) {
      sources.computeIfAbsent(column, unused -> new ArrayList<>()).add(value);
    }
  }

  /**
   * Refuses a rewriting whose arithmetic is riskier than the query's.
   *
   * @throws UnsupportedSql with the risk
   */
  static void check(Plan query, Plan rewriting) {
    MachineArithmetic asked = new MachineArithmetic(query);
    MachineArithmetic found = new MachineArithmetic(rewriting);
    for (Scalar part : found.computed) {
      boolean risky =
          part instanceof Scalar.Cast cast
              && narrows(cast)
              && asked.computed.stream()
                  .noneMatch(
                      other -> other instanceof Scalar.Cast && other.type().equals(cast.type()));
      if (risky
          || (part instanceof Scalar.Call call
              && call.type().isExactNumber()
              && call.operands().size() == 2
              && GROWING.contains(call.routine().name())
              && found.overflows(call, asked))) {
        throw new UnsupportedSql(
            "a likely rewriting could overflow " + part.type() + " where the query does not");
      } else if (divides(part)
          && asked.computed.stream().noneMatch(MachineArithmetic::divides)
          && asked.calls.values().stream().noneMatch(call -> DIVIDING.contains(call.function()))) {
        throw new UnsupportedSql(
            "a likely rewriting could divide by zero where the query does not");
      }
    }
  }

  private static boolean divides(Scalar scalar) {
    return scalar instanceof Scalar.Call call
        && DIVIDING.contains(call.routine().name())
        && !(call.operands().get(call.operands().size() - 1) instanceof Scalar.Literal by
            && by.value() instanceof Datum.Exact number
            && number.value().signum() != 0);
  }

  private static int bits(SqlType type) {
    return type.kind() != SqlType.Kind.INTEGER
        ? UNBOUNDED
        : type.name().contains("unsigned") ? 0 : type.size();
  }

  /** A sum of counts may go back to the type of a count. */
  private static boolean narrows(Scalar.Cast cast) {
    SqlType from = cast.operand().type();
    SqlType to = cast.type();
    return !cast.implicit()
        && !(cast.operand() instanceof Scalar.Literal)
        && from.isExactNumber()
        && (to.kind() == SqlType.Kind.INTEGER
            ? to.size() < Math.min(Long.SIZE, bits(from))
            : to.kind() == SqlType.Kind.DECIMAL
                && to.size() != SqlType.FREE
                && to.size() - to.scale() < digits(from));
  }

  private static int digits(SqlType type) {
    int ofLong = Long.toString(Long.MAX_VALUE).length();
    return type.size() == SqlType.FREE
        ? ofLong
        : Math.min(
            ofLong,
            type.kind() == SqlType.Kind.INTEGER
                ? type.size() * 3 / 10 + 1
                : type.size() - type.scale());
  }

  /** An operation needs room for its counts, unless the query does the like in no more. */
  private boolean overflows(Scalar.Call call, MachineArithmetic asked) {
    boolean counts = any(call, this::isTotal);
    int least =
        asked.computed.stream()
            .filter(
                other ->
                    other instanceof Scalar.Call same
                        && same.routine().equals(call.routine())
                        && same.type().isExactNumber()
                        && (!counts || asked.any(same, asked::isTotal)))
            .mapToInt(other -> bits(other.type()))
            .min()
            .orElse(counts ? UNBOUNDED : 1);
    return bits(call.type()) < Math.min(least, counts ? valueBits(call) + COUNT_BITS : Long.SIZE);
  }

  private boolean isTotal(Scalar scalar) {
    AggregateCall call = scalar instanceof Scalar.Ref ref ? calls.get(ref.column()) : null;
    return call != null && Set.of("count", "sum").contains(call.function());
  }

  /** The bits of the widest stored value that a number is computed from, counts aside. */
  private int valueBits(Scalar scalar) {
    if (scalar instanceof Scalar.Ref ref
        && !sources.containsKey(ref.column())
        && !calls.containsKey(ref.column())) {
      return ref.type().kind() == SqlType.Kind.INTEGER ? ref.type().size() : Integer.SIZE;
    }
    return origins(scalar)
        .filter(part -> part.type().isExactNumber())
        .mapToInt(this::valueBits)
        .max()
        .orElse(1);
  }

  private Stream<Scalar> origins(Scalar scalar) {
    if (scalar instanceof Scalar.Ref ref) {
      AggregateCall call = calls.get(ref.column());
      return (call == null
              ? sources.getOrDefault(ref.column(), List.of())
              : call.function().equals("count") ? List.<Scalar>of() : call.arguments())
          .stream();
    }
    return scalar instanceof Scalar.Subquery inner
        ? Stream.of(inner.plan().columns().get(0).ref())
        : scalar.operands().stream();
  }

  private boolean any(Scalar scalar, Predicate<Scalar> test) {
    return test.test(scalar) || origins(scalar).anyMatch(part -> any(part, test));
  }

  /**
   * MySQL computes with more digits of a quotient than it stores, and may or may not store one that
   * a subquery names. So such a column may be shown, but not computed with.
   */
  static void checkQuotients(Plan plan) {
    MachineArithmetic all = new MachineArithmetic(plan);
    Predicate<Scalar> quotient =
        part ->
            part.type().kind() == SqlType.Kind.DECIMAL
                && (part instanceof Scalar.Call call
                    ? call.routine().is("/")
                    : part instanceof Scalar.Ref ref
                        && Optional.ofNullable(all.calls.get(ref.column()))
                            .filter(call -> call.function().equals("avg"))
                            .isPresent());
    Stream.concat(
            all.computed.stream().flatMap(part -> part.operands().stream()),
            all.calls.values().stream().flatMap(call -> call.arguments().stream()))
        .filter(
            part ->
                part instanceof Scalar.Ref ref
                    && all.sources.containsKey(ref.column())
                    && all.any(part, quotient))
        .findFirst()
        .ifPresent(
            column -> {
              throw new UnsupportedSql(
                  "computing with the quotient "
                      + ((Scalar.Ref) column).column()
                      + ", which MySQL may have rounded, is not supported");
            });
  }
}
