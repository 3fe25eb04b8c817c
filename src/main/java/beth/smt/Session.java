package beth.smt;

import beth.nrc.Deadline;
import com.microsoft.z3.Native;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A Z3 context for one thread, which builds terms over Booleans, numbers and one sort of opaque
 * objects. Terms are raw handles that live until {@link #close}: Z3 reuses the ids of freed terms,
 * so freeing them on garbage collection would make the search differ from run to run.
 */
public final class Session implements AutoCloseable {
  private final long context;
  private final Map<Sort, Long> sorts = new EnumMap<>(Sort.class);
  private final long truth;
  private final long falsity;
  private final Deadline deadline;
  private final Map<List<Object>, Long> functions = new HashMap<>();
  private final List<Solver> solvers = new ArrayList<>();
  private int symbols;
  private long queries;

  /** What a term stands for. An integer is accepted as a real. */
  public enum Sort {
    BOOLEAN,
    INTEGER,
    REAL,
    OBJECT
  }

  /** Opens a context, loading Z3 if this is the first. */
  public Session(Deadline deadline) {
    this.deadline = deadline;
    context = open();
    sorts.put(Sort.BOOLEAN, Native.mkBoolSort(context));
    sorts.put(Sort.INTEGER, Native.mkIntSort(context));
    sorts.put(Sort.REAL, Native.mkRealSort(context));
    sorts.put(Sort.OBJECT, Native.mkUninterpretedSort(context, symbol()));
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

  private long sort(Sort sort) {
    return Objects.requireNonNull(sorts.get(sort));
  }

  /** A new constant. */
  public long unknown(Sort sort) {
    return Native.mkConst(context, symbol(), sort(sort));
  }

  public long number(BigDecimal value) {
    BigDecimal plain = value.stripTrailingZeros();
    return Native.mkNumeral(
        context, plain.toPlainString(), sort(plain.scale() > 0 ? Sort.REAL : Sort.INTEGER));
  }

  /** Applies the uninterpreted function that has a name and a signature. */
  public long apply(Object name, List<Sort> domain, Sort range, List<Long> arguments) {
    long function =
        functions.computeIfAbsent(
            List.of(name, domain, range),
            unused ->
                Native.mkFuncDecl(
                    context,
                    symbol(),
                    domain.size(),
                    domain.stream().mapToLong(this::sort).toArray(),
                    sort(range)));
    return Native.mkApp(context, function, arguments.size(), array(arguments));
  }

  /** A constant plus a multiple of each term. */
  public long sum(BigDecimal constant, List<BigDecimal> coefficients, List<Long> terms) {
    List<Long> summands = new ArrayList<>(List.of(number(constant)));
    for (int i = 0; i < terms.size(); i++) {
      summands.add(product(number(coefficients.get(i)), terms.get(i)));
    }
    return Native.mkAdd(context, summands.size(), array(summands));
  }

  public long product(long a, long b) {
    return Native.mkMul(context, 2, new long[] {a, b});
  }

  public long isWhole(long real) {
    return Native.mkIsInt(context, real);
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
