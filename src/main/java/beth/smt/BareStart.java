package beth.smt;

import com.microsoft.z3.BoolExpr;
import com.microsoft.z3.Context;
import com.microsoft.z3.Solver;

/**
 * The least that a Java program can do with Z3: load it and check one formula. The benchmark runs
 * this class alone, on the stock jars, as the yardstick for Beth's start.
 */
public final class BareStart {
  private BareStart() {}

  public static void main(String[] args) {
    try (Context context = new Context()) {
      Solver solver = context.mkSimpleSolver();
      solver.add(new BoolExpr[] {context.mkBoolConst("p")});
      System.out.println(solver.check());
    }
  }
}
