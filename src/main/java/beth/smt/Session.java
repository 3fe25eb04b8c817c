package beth.smt;

import beth.nrc.Deadline;
import com.microsoft.z3.Native;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A Z3 context for one thread, which builds terms over Booleans, integers and one sort of opaque
 * objects. Terms are raw handles that live until {@link #close}: Z3 reuses the ids of freed terms,
 * so freeing them on garbage collection would make the search differ from run to run.
 */
public final class Session implements AutoCloseable {
  private final long context;
  private final long booleans;
  private final long integers;
  private final long objects;
  private final long rank;
  private final long truth;
  private final long falsity;
  private final Deadline deadline;
  private final Map<Integer, Long> memberships = new HashMap<>();
  private final List<Solver> solvers = new ArrayList<>();
  private int symbols;
  private long queries;

  /** Opens a context, loading Z3 if this is the first. */
  public Session(Deadline deadline) {
    this.deadline = deadline;
    context = open();
    booleans = Native.mkBoolSort(context);
    integers = Native.mkIntSort(context);
    objects = Native.mkUninterpretedSort(context, symbol());
    rank = Native.mkFuncDecl(context, symbol(), 1, new long[] {objects}, integers);
    truth = Native.mkTrue(context);
    falsity = Native.mkFalse(context);
  }

  private static synchronized long open() {
    try {
      long configuration = Native.mkConfig();
      long context = Native.mkContext(configuration);
      Native.delConfig(configuration);
      Native.setInternalErrorHandler(context);
      return context;
    } catch (LinkageError e) {
      throw new SolverUnavailable(e);
    }
  }

  private long symbol() {
    return Native.mkIntSymbol(context, symbols++);
  }

  public Solver solver() {
    Solver solver = new Solver(context, deadline, () -> queries++);
    solvers.add(solver);
    return solver;
  }

  /** How many checks the solvers have made. */
  public long queries() {
    return queries;
  }

  public long truth(boolean value) {
    return value ? truth : falsity;
  }

  public long newBoolean() {
    return Native.mkConst(context, symbol(), booleans);
  }

  public long newInteger() {
    return Native.mkConst(context, symbol(), integers);
  }

  public long newObject() {
    return Native.mkConst(context, symbol(), objects);
  }

  public long number(BigInteger value) {
    return Native.mkNumeral(context, value.toString(), integers);
  }

  /** The integer that an object stands for. Different objects may have the same rank. */
  public long rank(long object) {
    return Native.mkApp(context, rank, 1, new long[] {object});
  }

  /** An uninterpreted predicate of some objects, one for each number of arguments. */
  public long member(List<Long> arguments) {
    Long predicate = memberships.get(arguments.size());
    if (predicate == null) {
      long[] domain = new long[arguments.size()];
      Arrays.fill(domain, objects);
      predicate = Native.mkFuncDecl(context, symbol(), domain.length, domain, booleans);
      memberships.put(arguments.size(), predicate);
    }
    return Native.mkApp(context, predicate, arguments.size(), array(arguments));
  }

  public long equal(long a, long b) {
    return a == b ? truth : Native.mkEq(context, a, b);
  }

  public long distinct(List<Long> terms) {
    return terms.size() < 2 ? truth : Native.mkDistinct(context, terms.size(), array(terms));
  }

  public long less(boolean strict, long low, long high) {
    return strict ? Native.mkLt(context, low, high) : Native.mkLe(context, low, high);
  }

  public long not(long formula) {
    return formula == truth || formula == falsity
        ? truth(formula == falsity)
        : Native.mkNot(context, formula);
  }

  public long implies(long premise, long conclusion) {
    return junction(false, List.of(not(premise), conclusion));
  }

  /** A conjunction or a disjunction, with constants folded. */
  public long junction(boolean conjunctive, List<Long> parts) {
    long[] kept = new long[parts.size()];
    int count = 0;
    for (long part : parts) {
      if (part == truth(!conjunctive)) {
        return part;
      } else if (part != truth(conjunctive)) {
        kept[count++] = part;
      }
    }
    if (count < 2) {
      return count == 0 ? truth(conjunctive) : kept[0];
    }
    return conjunctive ? Native.mkAnd(context, count, kept) : Native.mkOr(context, count, kept);
  }

  static long[] array(List<Long> handles) {
    long[] array = new long[handles.size()];
    for (int i = 0; i < array.length; i++) {
      array[i] = handles.get(i);
    }
    return array;
  }

  @Override
  public void close() {
    solvers.forEach(Solver::close);
    Native.delContext(context);
  }
}
