package beth.sql.eval;

import beth.sql.Algebra;
import beth.sql.Datum;
import beth.sql.Plan;
import beth.sql.Scalar;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/** Inner joins and filters as nested loops, which test each condition as early as they can. */
final class InnerJoin {
  private final SqlEvaluator evaluator;
  private final List<Factor> factors = new ArrayList<>();
  private RowScope scope;

  /**
   * An input, with the conditions that can be tested once it is at a row.
   *
   * @param lateral whether its rows depend on earlier factors
   * @param own the conditions that read no other factor
   */
  private record Factor(
      Supplier<List<List<Datum>>> rows,
      boolean lateral,
      RowScope scope,
      List<Supplier<Datum>> own,
      List<Supplier<Datum>> joining) {}

  InnerJoin(SqlEvaluator evaluator, RowScope outer, Plan plan) {
    this.evaluator = evaluator;
    this.scope = outer;
    add(plan);
  }

  private void add(Plan plan) {
    if (plan instanceof Plan.Filter filter) {
      add(filter.input());
      require(filter.condition());
    } else if (plan instanceof Plan.Join join && join.kind() == Plan.JoinKind.INNER) {
      add(join.left());
      add(join.right());
      require(join.condition());
    } else {
      int[] before = readers();
      Supplier<List<List<Datum>>> rows = plan.accept(new PlanCompiler(evaluator, scope));
      boolean lateral = !Arrays.equals(before, readers());
      scope = new RowScope(plan.columns(), scope);
      factors.add(new Factor(rows, lateral, scope, new ArrayList<>(), new ArrayList<>()));
    }
  }

  private void require(Scalar condition) {
    for (Scalar conjunct : Algebra.parts(true, condition)) {
      int[] before = readers();
      Supplier<Datum> test = conjunct.accept(new ScalarCompiler(evaluator, scope));
      int[] after = readers();
      int last = after.length - 1;
      while (last > 0 && before[last] == after[last]) {
        last--;
      }
      Factor factor = factors.get(last);
      (Arrays.equals(before, 0, last, after, 0, last) ? factor.own() : factor.joining()).add(test);
    }
  }

  private int[] readers() {
    int[] readers = new int[factors.size()];
    for (int i = 0; i < readers.length; i++) {
      readers[i] = factors.get(i).scope().readers();
    }
    return readers;
  }

  List<List<Datum>> rows() {
    if (factors.size() == 1) {
      return passing(factors.get(0));
    }
    List<List<List<Datum>>> inputs = new ArrayList<>();
    for (Factor factor : factors) {
      inputs.add(factor.lateral() ? List.of() : passing(factor));
    }
    List<List<Datum>> result = new ArrayList<>();
    extend(0, inputs, result);
    return result;
  }

  private List<List<Datum>> passing(Factor factor) {
    List<List<Datum>> passing = new ArrayList<>();
    for (List<Datum> row : factor.rows().get()) {
      factor.scope().moveTo(row);
      if (all(factor.own())) {
        passing.add(row);
      }
    }
    return passing;
  }

  private void extend(int level, List<List<List<Datum>>> inputs, List<List<Datum>> result) {
    if (level == factors.size()) {
      List<Datum> joined = new ArrayList<>();
      for (Factor factor : factors) {
        joined.addAll(factor.scope().row());
      }
      result.add(joined);
      return;
    }
    Factor factor = factors.get(level);
    for (List<Datum> row : factor.lateral() ? passing(factor) : inputs.get(level)) {
      evaluator.step();
      factor.scope().moveTo(row);
      if (all(factor.joining())) {
        extend(level + 1, inputs, result);
      }
    }
  }

  private boolean all(List<Supplier<Datum>> tests) {
    Semantics semantics = evaluator.semantics();
    Datum result = Datum.Bool.TRUE;
    for (Supplier<Datum> test : tests) {
      Datum value = test.get();
      result = semantics.junction(true, result, value.isNull() ? Datum.Bool.FALSE : value);
      if (semantics.guessing() && !Semantics.holds(result)) {
        break;
      }
    }
    return Semantics.holds(result);
  }
}
