package beth.sql.rewrite.print;

import static beth.sql.rewrite.print.Clause.Junction.TRUE;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** Writes the union of two SELECTs as one, where SQL has a way: OR or CASE. */
final class Unions {
  private static final int MOST_SELECTS = 64;

  private Unions() {}

  static List<Select> merge(List<Select> selects) {
    List<Select> rest = new ArrayList<>(selects);
    if (rest.size() <= MOST_SELECTS) {
      exhaust(rest, Unions::either);
      exhaust(rest, Unions::cases);
    }
    return rest;
  }

  private static void exhaust(
      List<Select> selects, BiFunction<Select, Select, Optional<Select>> rule) {
    for (int i = 0; i < selects.size(); i++) {
      for (int j = 0; j < selects.size(); j++) {
        Optional<Select> both =
            i == j ? Optional.empty() : rule.apply(selects.get(i), selects.get(j));
        if (both.isPresent()) {
          selects.set(Math.min(i, j), both.get());
          selects.remove(Math.max(i, j));
          exhaust(selects, rule);
          return;
        }
      }
    }
  }

  private static boolean sameViews(Select a, Select b) {
    return Set.copyOf(a.from()).equals(Set.copyOf(b.from()));
  }

  private static Clause shared(Select a, Select b) {
    return a.where().keeping(b.where().parts(true)::contains);
  }

  private static Clause without(Clause whole, Clause part) {
    return whole.keeping(other -> !part.parts(true).contains(other));
  }

  /**
   * The same values from the same view. An OR of join conditions would hide them from a planner.
   */
  private static Optional<Select> either(Select a, Select b) {
    if (!sameViews(a, b) || !a.head().equals(b.head())) {
      return Optional.empty();
    }
    Clause shared = shared(a, b);
    Clause choice = Clause.or(without(a.where(), shared), without(b.where(), shared));
    return a.from().size() > 1 && shared.equals(TRUE)
        ? Optional.empty()
        : Optional.of(a.withWhere(Nullness.DECLARED.simplify(Clause.and(shared, choice))));
  }

  /**
   * Guesses at one SELECT for several that read the same views and differ in their constants. They
   * are right if the conditions exclude each other, the first only if they also cover every row.
   */
  static Stream<Draft> caseGuesses(List<Select> selects) {
    Select last = selects.get(selects.size() - 1);
    if (selects.size() < 2
        || selects.stream().anyMatch(s -> !sameViews(s, last) || s.where().hasSubquery())
        || selects.stream()
            .flatMap(s -> s.head().stream())
            .noneMatch(Operand.Literal.class::isInstance)) {
      return Stream.empty();
    }
    Clause shared =
        last.where()
            .keeping(p -> selects.stream().allMatch(s -> s.where().parts(true).contains(p)));
    List<Clause> conditions =
        selects.stream().map(select -> without(select.where(), shared)).toList();
    List<Operand> head = new ArrayList<>(last.head());
    for (int n = selects.size() - 2; n >= 0; n--) {
      for (int i = 0; i < head.size(); i++) {
        Operand value = selects.get(n).head().get(i);
        boolean same = new Equalities(selects.get(n).where()).of(value).contains(head.get(i));
        head.set(i, same ? head.get(i) : when(conditions.get(n), value, head.get(i)));
      }
    }
    return Stream.of(shared, Clause.and(shared, Clause.junction(false, conditions)))
        .map(where -> new Draft(List.of(last.withHead(head).withWhere(where))));
  }

  /** The next WHEN need not repeat that this one failed, and joins it if it has the same value. */
  private static Operand when(Clause condition, Operand yes, Operand no) {
    if (!(no instanceof Operand.Case next)) {
      return new Operand.Case(condition, yes, no);
    }
    Clause shorter = next.condition().keeping(part -> !opposes(part, condition));
    Clause test = shorter.equals(TRUE) ? next.condition() : shorter;
    if (!next.yes().equals(yes)) {
      return new Operand.Case(condition, yes, new Operand.Case(test, next.yes(), next.no()));
    }
    // Two ranges that adjoin are the one without the bound between them.
    boolean adjoins = !test.equals(next.condition());
    Clause both =
        adjoins
            ? Clause.and(test, condition.keeping(p -> !opposes(p, next.condition())))
            : Clause.or(condition, test);
    return new Operand.Case(both, yes, next.no());
  }

  private static boolean opposes(Clause part, Clause other) {
    return part.negated().parts(false).stream().anyMatch(other.parts(true)::contains);
  }

  /** Different values from the same views, under conditions that are each other's negation. */
  private static Optional<Select> cases(Select a, Select b) {
    Clause shared = shared(a, b);
    Clause condition = without(a.where(), shared);
    Nullness known = Nullness.DECLARED.given(shared);
    if (!sameViews(a, b)
        || !known.simplify(condition.negated()).equals(without(b.where(), shared))) {
      return Optional.empty();
    }
    List<Operand> head = new ArrayList<>();
    for (int i = 0; i < a.head().size(); i++) {
      Operand yes = a.head().get(i);
      Operand no = b.head().get(i);
      if (new Equalities(a.where()).of(yes).contains(no)) {
        head.add(no);
      } else {
        boolean same = new Equalities(b.where()).of(no).contains(yes);
        head.add(same ? yes : new Operand.Case(condition, yes, no));
      }
    }
    return Optional.of(a.withHead(head).withWhere(shared));
  }
}
