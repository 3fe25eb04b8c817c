package beth.undo;

import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Datum;
import beth.sql.Scalar;
import beth.sql.SqlType;
import beth.sql.eval.Bags;
import beth.undo.Scope.Example;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;

/** Guesses expressions that fit the examples of a scope, by greedy covering. */
final class DecisionLists {
  private static final int MOST_CASES = 40;
  private static final int MOST_PAIRED = 60;

  private final Scope scope;
  private final Samples samples;

  /** Each with the examples of which it is true. */
  private final Map<Scalar, BitSet> guards = new LinkedHashMap<>();

  DecisionLists(Scope scope, Samples samples) {
    this.scope = scope;
    this.samples = samples;
  }

  /** An expression for a column of the old rows, which is at a position in them. */
  Optional<Scalar> value(Column old, int position, Scalar present) {
    Map<Scalar, BitSet> terms = new LinkedHashMap<>();
    BitSet left = where(unused -> true);
    for (Scalar term : terms(old, present)) {
      BitSet right = where(term, example -> example.old().get(position));
      if (right.equals(left)) {
        return Optional.of(term);
      } else if (!right.isEmpty() && !terms.containsValue(right)) {
        terms.put(term, right);
      }
    }
    List<Scalar.When> cases = new ArrayList<>();
    while (cases.size() < MOST_CASES) {
      Scalar.When best = null;
      BitSet most = new BitSet();
      for (Map.Entry<Scalar, BitSet> term : terms.entrySet()) {
        if (minus(left, term.getValue()).isEmpty()) {
          return Optional.of(
              new Scalar.Case(cases, term.getKey(), Assignments.unsized(old.type())));
        }
      }
      for (int pass = 0; pass < 4 && best == null; pass++) {
        for (Map.Entry<Scalar, BitSet> term : terms.entrySet()) {
          // What stays as it is, or is NULL, is best left to the ELSE.
          boolean usual = term.getKey().equals(present) || Plans.isAbsent(term.getKey());
          Optional<Scalar> guard =
              usual == (pass % 2 == 1)
                  ? widest(left, minus(left, term.getValue()), pass > 1)
                  : Optional.empty();
          BitSet covered = guard.map(found -> minus(left, minus(left, truth(found)))).orElse(most);
          if (covered.cardinality() > most.cardinality()) {
            best = new Scalar.When(guard.orElseThrow(), term.getKey());
            most = covered;
          }
        }
      }
      if (best == null) {
        break;
      }
      cases.add(best);
      left.andNot(most);
    }
    return Optional.empty();
  }

  /** A condition that is true of just some examples. */
  Optional<Scalar> condition(Predicate<Example> wanted) {
    BitSet left = where(wanted);
    BitSet others = where(wanted.negate());
    List<Scalar> cases = new ArrayList<>();
    while (!left.isEmpty() && !others.isEmpty()) {
      Optional<Scalar> guard = widest(left, others, false).or(() -> widest(left, others, true));
      if (guard.isEmpty() || cases.size() == MOST_CASES) {
        return Optional.empty();
      }
      cases.add(guard.get());
      left.andNot(truth(guard.get()));
    }
    return Optional.of(others.isEmpty() ? Scalar.Literal.TRUE : Algebra.or(cases));
  }

  /** What is there now, what is made from the column, the literals, and then all the rest. */
  private List<Scalar> terms(Column old, Scalar present) {
    SqlType type = old.type();
    Set<Scalar> all = new LinkedHashSet<>(List.of(present));
    scope.tables().stream()
        .flatMap(table -> table.terms().entrySet().stream())
        .filter(term -> term.getValue().contains(old))
        .map(Map.Entry::getKey)
        .sorted(Comparator.comparing(term -> !(term instanceof Scalar.Ref)))
        .forEachOrdered(all::add);
    all.addAll(List.of(Plans.absent(type), Scalar.Literal.TRUE, Scalar.Literal.FALSE));
    type.labels().forEach(label -> all.add(Plans.text(label, type)));
    scope.tables().forEach(table -> all.addAll(table.literals()));
    all.addAll(samples.literals());
    scope.tables().forEach(table -> all.addAll(table.terms().keySet()));
    scope.tables().forEach(table -> all.addAll(table.guards()));
    List<Scalar> typed = new ArrayList<>();
    for (Scalar term : all) {
      if (Vocabulary.isAlike(term.type(), type)) {
        typed.add(term);
      } else if (term.type().kind() == SqlType.Kind.ENUM && type.kind() == SqlType.Kind.ENUM) {
        typed.add(new Scalar.Cast(new Scalar.Cast(term, SqlType.TEXT, false), type, false));
      }
    }
    return typed;
  }

  /** The guard, or the conjunction of two, that covers most of some examples and none of others. */
  private Optional<Scalar> widest(BitSet wanted, BitSet barred, boolean pairs) {
    List<Scalar> useful =
        scope.tables().stream()
            .flatMap(table -> table.guards().stream())
            .filter(guard -> truth(guard).intersects(wanted))
            .limit(pairs ? MOST_PAIRED : Long.MAX_VALUE)
            .toList();
    Optional<Scalar> best = Optional.empty();
    int most = 0;
    for (int i = 0; i < useful.size(); i++) {
      for (int j = pairs ? 0 : i; j <= i; j++) {
        BitSet both = (BitSet) truth(useful.get(i)).clone();
        both.and(truth(useful.get(j)));
        boolean safe = !both.intersects(barred);
        both.and(wanted);
        if (safe && both.cardinality() > most) {
          most = both.cardinality();
          best = Optional.of(Algebra.and(List.of(useful.get(j), useful.get(i))));
        }
      }
    }
    return best;
  }

  private BitSet truth(Scalar guard) {
    return guards.computeIfAbsent(guard, unused -> where(guard, example -> Datum.Bool.TRUE));
  }

  private BitSet where(Scalar term, Function<Example, Datum> expected) {
    return where(
        example ->
            samples
                .value(term, scope.row(), example.cells())
                .filter(
                    found ->
                        Bags.key(List.of(found)).equals(Bags.key(List.of(expected.apply(example)))))
                .isPresent());
  }

  private BitSet where(Predicate<Example> test) {
    BitSet found = new BitSet();
    for (int i = 0; i < scope.examples().size(); i++) {
      found.set(i, test.test(scope.examples().get(i)));
    }
    return found;
  }

  private static BitSet minus(BitSet all, BitSet some) {
    BitSet rest = (BitSet) all.clone();
    rest.andNot(some);
    return rest;
  }
}
