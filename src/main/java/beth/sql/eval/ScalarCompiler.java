package beth.sql.eval;

import beth.sql.Datum;
import beth.sql.Scalar;
import beth.sql.SqlType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/** Turns a scalar into a function of the current rows. */
final class ScalarCompiler implements Scalar.Visitor<Supplier<Datum>> {
  private final SqlEvaluator evaluator;
  private final Semantics semantics;
  private final RowScope scope;

  ScalarCompiler(SqlEvaluator evaluator, RowScope scope) {
    this.evaluator = evaluator;
    this.semantics = evaluator.semantics();
    this.scope = scope;
  }

  /** Several scalars, evaluated into one row. */
  Supplier<List<Datum>> row(List<Scalar> scalars) {
    List<Supplier<Datum>> cells = all(scalars);
    return () -> {
      Datum[] row = new Datum[cells.size()];
      for (int i = 0; i < row.length; i++) {
        row[i] = cells.get(i).get();
      }
      return Arrays.asList(row);
    };
  }

  private List<Supplier<Datum>> all(List<Scalar> scalars) {
    List<Supplier<Datum>> compiled = new ArrayList<>();
    for (Scalar scalar : scalars) {
      compiled.add(scalar.accept(this));
    }
    return compiled;
  }

  @Override
  public Supplier<Datum> ref(Scalar.Ref ref) {
    return scope.reader(ref.column());
  }

  @Override
  public Supplier<Datum> literal(Scalar.Literal literal) {
    return literal::value;
  }

  @Override
  public Supplier<Datum> call(Scalar.Call call) {
    if (call.routine().is("coalesce")) {
      List<Supplier<Datum>> operands = all(call.operands());
      return () -> coalesce(operands, call.type());
    }
    Supplier<List<Datum>> arguments = row(call.operands());
    ScalarFunction function = new ScalarFunction(semantics, call);
    return () -> function.apply(arguments.get());
  }

  private Datum coalesce(List<Supplier<Datum>> operands, SqlType type) {
    for (int i = 0; i < operands.size(); i++) {
      Datum value = operands.get(i).get();
      if (value instanceof Datum.Symbolic symbol && symbol.nullable()) {
        Datum rest = coalesce(operands.subList(i + 1, operands.size()), type);
        return semantics.symbol("coalesce", List.of(value, rest), type, true);
      } else if (!value.isNull()) {
        return value;
      }
    }
    return Datum.Null.VALUE;
  }

  @Override
  public Supplier<Datum> cast(Scalar.Cast cast) {
    Supplier<Datum> operand = cast.operand().accept(this);
    SqlType from = cast.operand().type();
    return () -> DatumCasts.cast(semantics, operand.get(), from, cast.type());
  }

  @Override
  public Supplier<Datum> comparison(Scalar.Comparison comparison) {
    Supplier<Datum> left = comparison.left().accept(this);
    Supplier<Datum> right = comparison.right().accept(this);
    SqlType type = comparison.left().type();
    DatumOrder comparisons = new DatumOrder(semantics);
    return () -> comparisons.compare(comparison.comparator(), left.get(), right.get(), type);
  }

  @Override
  public Supplier<Datum> junction(Scalar.Junction junction) {
    List<Supplier<Datum>> operands = all(junction.operands());
    Datum decisive = SqlValues.truth(!junction.conjunctive());
    return () -> {
      Datum result = SqlValues.truth(junction.conjunctive());
      // The engine may take the operands in any order, so an error in any of them counts.
      for (Supplier<Datum> operand : operands) {
        result = semantics.junction(junction.conjunctive(), result, operand.get());
        if (semantics.guessing() && result.equals(decisive)) {
          break;
        }
      }
      return result;
    };
  }

  @Override
  public Supplier<Datum> not(Scalar.Not not) {
    Supplier<Datum> operand = not.operand().accept(this);
    return () -> semantics.not(operand.get());
  }

  @Override
  public Supplier<Datum> isNull(Scalar.IsNull test) {
    Supplier<Datum> operand = test.operand().accept(this);
    return () -> semantics.isNull(operand.get());
  }

  @Override
  public Supplier<Datum> choice(Scalar.Case choice) {
    List<Supplier<Datum>> parts = all(choice.operands());
    return () -> choose(parts);
  }

  /** The parts are conditions and results in turn, and then the last resort. */
  private static Datum choose(List<Supplier<Datum>> parts) {
    for (int i = 0; i + 1 < parts.size(); i += 2) {
      Datum condition = parts.get(i).get();
      if (Semantics.isArbitrary(condition)) {
        return condition;
      } else if (Semantics.holds(condition)) {
        return parts.get(i + 1).get();
      }
    }
    return parts.get(parts.size() - 1).get();
  }

  @Override
  public Supplier<Datum> exists(Scalar.Exists exists) {
    Supplier<List<List<Datum>>> rows = exists.plan().accept(new PlanCompiler(evaluator, scope));
    return () -> SqlValues.truth(!rows.get().isEmpty());
  }

  @Override
  public Supplier<Datum> any(Scalar.Any any) {
    Supplier<List<List<Datum>>> rows = any.plan().accept(new PlanCompiler(evaluator, scope));
    RowScope inner = new RowScope(any.plan().columns(), scope);
    Supplier<Datum> test = any.test().accept(new ScalarCompiler(evaluator, inner));
    return () -> {
      Datum result = Datum.Bool.FALSE;
      for (List<Datum> row : rows.get()) {
        inner.moveTo(row);
        result = semantics.junction(false, result, test.get());
      }
      return result;
    };
  }

  @Override
  public Supplier<Datum> subquery(Scalar.Subquery subquery) {
    Supplier<List<List<Datum>>> plan = subquery.plan().accept(new PlanCompiler(evaluator, scope));
    return () -> only(plan.get());
  }

  /** The value of at most one row. */
  static Datum only(List<List<Datum>> rows) {
    if (rows.size() > 1) {
      throw new IndeterminateResult(
          "a subquery that is used as a value returns several rows", true);
    }
    return rows.isEmpty() || rows.get(0).isEmpty() ? Datum.Null.VALUE : rows.get(0).get(0);
  }

  @Override
  public Supplier<Datum> unread(Scalar.Unread unread) {
    Datum value = semantics.arbitrary(unread.reason().summary(), Datum.Null.VALUE);
    return () -> value;
  }
}
