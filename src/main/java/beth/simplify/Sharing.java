package beth.simplify;

import beth.nrc.Expr;
import beth.nrc.Subexpressions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Names with {@code let} the sets and values that a program writes more than once. */
final class Sharing {
  /** Anything shorter is as easy to read twice as a name is to look up. */
  private static final int SHORTEST = 5;

  /**
   * Each let walks the whole program again, with no look at the deadline, so longer ones get none.
   */
  private static final int LONGEST_PROGRAM = 5_000;

  private final Predicate<String> reserved;
  private final Set<String> given = new HashSet<>();

  private Sharing(Predicate<String> reserved) {
    this.reserved = reserved;
  }

  /** The program with lets before it, and before the heads of its comprehensions. */
  static Expr of(Expr program, Predicate<String> reserved) {
    return Subexpressions.size(program) > LONGEST_PROGRAM
        ? program
        : new Sharing(reserved).within(program);
  }

  private Expr within(Expr scope) {
    Map<Expr, List<Expr>> copies = new LinkedHashMap<>();
    collect(scope, List.of(), copies);
    Optional<Expr> longest =
        copies.values().stream()
            .filter(same -> same.size() > 1)
            .map(same -> same.get(0))
            .max(Comparator.comparingInt(Subexpressions::size));
    if (longest.isEmpty()) {
      return inHeads(scope);
    }
    Expr value = longest.get();
    Expr.Name name = new Expr.Name(name(value), value.type());
    Set<Expr> same = new HashSet<>(copies.getOrDefault(Subexpressions.anonymous(value), List.of()));
    return within(new Expr.Let(name.name(), value, replaced(scope, List.of(), same, name)));
  }

  private Expr inHeads(Expr expr) {
    if (expr instanceof Expr.Comprehension c) {
      return new Expr.Comprehension(within(c.head()), c.qualifiers());
    }
    return Subexpressions.map(expr, this::inHeads);
  }

  /** Files the parts that mean the same wherever they stand in the scope. */
  private static Expr collect(Expr expr, List<String> bound, Map<Expr, List<Expr>> copies) {
    boolean nameable =
        expr.type().isCollection() || expr instanceof Expr.Get || expr instanceof Expr.If;
    if (nameable
        && !(expr instanceof Expr.Field)
        && Subexpressions.size(expr) >= SHORTEST
        && movable(expr, bound)) {
      copies.computeIfAbsent(Subexpressions.anonymous(expr), unused -> new ArrayList<>()).add(expr);
    }
    return Subexpressions.mapInScope(expr, bound, (part, inner) -> collect(part, inner, copies));
  }

  private static Expr replaced(Expr expr, List<String> bound, Set<Expr> copies, Expr name) {
    return copies.contains(expr) && movable(expr, bound)
        ? name
        : Subexpressions.mapInScope(
            expr, bound, (part, inner) -> replaced(part, inner, copies, name));
  }

  private static boolean movable(Expr expr, List<String> bound) {
    return Collections.disjoint(Subexpressions.freeNames(expr), bound);
  }

  /** A word, which no bound variable is. */
  private String name(Expr value) {
    boolean union = value instanceof Expr.SetOperation e && e.operator() == Expr.SetOperator.UNION;
    String stem = union ? "All" : value.type().isCollection() ? "Part" : "found";
    String name = stem;
    for (int n = 2; reserved.test(name) || !given.add(name); n++) {
      name = stem + n;
    }
    return name;
  }
}
