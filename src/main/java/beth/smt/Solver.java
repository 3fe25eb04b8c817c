package beth.smt;

import beth.nrc.Deadline;
import com.microsoft.z3.Native;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** An incremental solver for quantifier-free formulas, over the terms of one {@link Session}. */
public final class Solver implements AutoCloseable {
  private final long context;
  private final long solver;
  private final Deadline deadline;
  private final Runnable counter;
  private final Native.LongPtr result = new Native.LongPtr();
  private long model;
  private long limit;
  private boolean closed;

  /** The outcome of a check. */
  public enum Status {
    SATISFIABLE,
    UNSATISFIABLE,
    UNKNOWN
  }

  Solver(long context, Deadline deadline, Runnable counter) {
    this.counter = counter;
    this.context = context;
    this.deadline = deadline;
    solver = Native.mkSimpleSolver(context);
    Native.solverIncRef(context, solver);
  }

  public void add(long formula) {
    Native.solverAssert(context, solver, formula);
  }

  /** Checks under assumptions, within Z3's own count of work, which does not vary between runs. */
  public Status check(List<Long> assumptions, long work) {
    deadline.check();
    if (work != limit) {
      limit = work;
      long parameters = Native.mkParams(context);
      Native.paramsIncRef(context, parameters);
      // This version's signal handler is not safe with several threads.
      Native.paramsSetBool(context, parameters, Native.mkStringSymbol(context, "ctrl_c"), false);
      int bounded = (int) Math.min(work, Integer.MAX_VALUE);
      Native.paramsSetUint(context, parameters, Native.mkStringSymbol(context, "rlimit"), bounded);
      Native.solverSetParams(context, solver, parameters);
      Native.paramsDecRef(context, parameters);
    }
    releaseModel();
    counter.run();
    long[] array = Session.array(assumptions);
    int status;
    Watchdog.Watch watch = Watchdog.watch(context, deadline);
    try {
      status = Native.solverCheckAssumptions(context, solver, array.length, array);
    } finally {
      watch.end();
    }
    deadline.check();
    return status > 0 ? Status.SATISFIABLE : status < 0 ? Status.UNSATISFIABLE : Status.UNKNOWN;
  }

  /** After an unsatisfiable check, the given assumptions that it needed, in the order given. */
  public List<Long> core(List<Long> assumptions) {
    long vector = Native.solverGetUnsatCore(context, solver);
    Native.astVectorIncRef(context, vector);
    Set<Long> core = new HashSet<>();
    for (int i = Native.astVectorSize(context, vector) - 1; i >= 0; i--) {
      core.add(Native.astVectorGet(context, vector, i));
    }
    Native.astVectorDecRef(context, vector);
    List<Long> ordered = new ArrayList<>(assumptions);
    ordered.retainAll(core);
    return ordered;
  }

  /** After a satisfiable check, a handle for a term's value. Equal values have equal handles. */
  public long value(long term) {
    if (model == 0) {
      model = Native.solverGetModel(context, solver);
      Native.modelIncRef(context, model);
    }
    Native.modelEval(context, model, term, true, result);
    return result.value;
  }

  public boolean isTrue(long formula) {
    return Native.getBoolValue(context, value(formula)) > 0;
  }

  /** The value of a number, unless it has no end as a decimal. */
  public Optional<BigDecimal> decimal(long term) {
    long value = value(term);
    if (!Native.isNumeralAst(context, value) || Native.isAlgebraicNumber(context, value)) {
      return Optional.empty();
    }
    String[] fraction = Native.getNumeralString(context, value).split("/", -1);
    BigDecimal numerator = new BigDecimal(fraction[0]);
    try {
      return Optional.of(
          fraction.length == 1 ? numerator : numerator.divide(new BigDecimal(fraction[1])));
    } catch (ArithmeticException e) {
      return Optional.empty();
    }
  }

  /** Z3's count of the work that the whole session has done. */
  public long work() {
    long statistics = Native.solverGetStatistics(context, solver);
    Native.statsIncRef(context, statistics);
    long work = 0;
    for (int i = Native.statsSize(context, statistics) - 1; i >= 0 && work == 0; i--) {
      if (Native.statsGetKey(context, statistics, i).equals("rlimit count")) {
        work =
            Native.statsIsUint(context, statistics, i)
                ? Integer.toUnsignedLong(Native.statsGetUintValue(context, statistics, i))
                : (long) Native.statsGetDoubleValue(context, statistics, i);
      }
    }
    Native.statsDecRef(context, statistics);
    return work;
  }

  private void releaseModel() {
    if (model != 0) {
      Native.modelDecRef(context, model);
      model = 0;
    }
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      releaseModel();
      Native.solverDecRef(context, solver);
    }
  }
}
