package beth.smt;

import com.microsoft.z3.Context;
import com.microsoft.z3.Params;
import com.microsoft.z3.Status;
import com.microsoft.z3.Version;
import java.time.Duration;
import java.util.Optional;

/**
 * Z3 left to itself on a quantified problem, with its default E-matching and model-based
 * instantiation. It is a peer to measure against and to test exports with; no answer rests on it.
 */
public final class QuantifierEngine {
  private QuantifierEngine() {}

  /**
   * What Z3 said.
   *
   * @param satisfiable empty if Z3 gave up or ran out of time
   * @param time of making the context and of the check, without parsing or closing
   */
  public record Reply(Optional<Boolean> satisfiable, Duration time) {}

  /** Checks the assertions of an SMT-LIB script, in a context of its own. */
  public static Reply check(String script, Duration limit) {
    long start = System.nanoTime();
    try (Context context = new Context()) {
      // It decides as many problems as the default solver, which is slower to set up.
      com.microsoft.z3.Solver solver = context.mkSimpleSolver();
      Params params = context.mkParams();
      // This version's signal handler is unsafe beside other threads.
      params.add("ctrl_c", false);
      params.add("timeout", (int) Math.min(Integer.MAX_VALUE, Math.max(1, limit.toMillis())));
      solver.setParameters(params);
      long beforeParsing = System.nanoTime();
      solver.fromString(script);
      long parsing = System.nanoTime() - beforeParsing;
      Status status = solver.check();
      Duration time = Duration.ofNanos(System.nanoTime() - start - parsing);
      return new Reply(
          status == Status.UNKNOWN ? Optional.empty() : Optional.of(status == Status.SATISFIABLE),
          time);
    } catch (LinkageError e) {
      throw new SolverUnavailable(e);
    }
  }

  public static String version() {
    try {
      return "Z3 " + Version.getMajor() + "." + Version.getMinor() + "." + Version.getBuild();
    } catch (LinkageError e) {
      throw new SolverUnavailable(e);
    }
  }
}
