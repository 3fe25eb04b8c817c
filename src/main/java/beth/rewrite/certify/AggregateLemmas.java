package beth.rewrite.certify;

import static beth.rewrite.encode.Exprs.ONE;
import static beth.rewrite.encode.Exprs.TRUE;
import static beth.rewrite.encode.Exprs.ZERO;
import static beth.rewrite.encode.Exprs.and;
import static beth.rewrite.encode.Exprs.atMost;
import static beth.rewrite.encode.Exprs.concat;
import static beth.rewrite.encode.Exprs.conjuncts;
import static beth.rewrite.encode.Exprs.equal;
import static beth.rewrite.encode.Exprs.forall;
import static beth.rewrite.encode.Exprs.iff;
import static beth.rewrite.encode.Exprs.less;

import beth.nrc.Expr;
import beth.nrc.Subexpressions;
import beth.rewrite.encode.Aggregation;
import beth.rewrite.encode.Bag;
import beth.rewrite.encode.BagTerm;
import beth.rewrite.encode.Cell;
import beth.rewrite.encode.Polynomial;
import beth.rewrite.encode.Theory;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rules by which aggregates are equal. To the kernel an aggregate is an unknown function, so
 * all that it learns of two is these lemmas. Which pairs to try is a guess.
 */
final class AggregateLemmas {
  private final Obligations obligations;
  private final BagEquality bags;
  private final List<Expr> lemmas = new ArrayList<>();
  private final Set<Expr> paired = new HashSet<>();
  private final Set<List<Expr>> tried = new HashSet<>();
  private final Suppositions premises;

  AggregateLemmas(Obligations obligations, BagEquality bags, Suppositions premises) {
    this.obligations = obligations;
    this.bags = bags;
    this.premises = premises;
  }

  /** What has been proved so far, under the premises. */
  Expr proved() {
    return Expr.And.of(lemmas);
  }

  void add(Expr lemma) {
    lemmas.add(lemma);
  }

  /**
   * What the comparisons of counts in a term's condition and NULLs say of single rows, where one
   * side counts a part of what the other does. It follows from the conjuncts that have no
   * aggregate.
   */
  static Expr differences(
      BagTerm<List<Cell>> term, Suppositions given, Obligations obligations, BagEquality bags) {
    if (!obligations.usesDefinitions()) {
      return TRUE;
    }
    Theory theory = obligations.theory();
    Function<Expr, Polynomial> sum =
        side ->
            theory.aggregation(side).orElse(null) instanceof Aggregation.Total total
                ? total.sum()
                : side.equals(ZERO) ? Polynomial.constant(BigDecimal.ZERO) : Polynomial.atom(side);
    Suppositions plain =
        given.with(
            term.generators(),
            Expr.And.of(
                conjuncts(term.condition()).stream()
                    .filter(part -> !AggregateUse.occursIn(part, theory))
                    .toList()));
    List<Expr> found = new ArrayList<>();
    Stream.concat(Stream.of(term.condition()), term.head().stream().map(Cell::isNull))
        .flatMap(AggregateLemmas::comparisons)
        .distinct()
        .filter(sides -> sides.stream().anyMatch(side -> theory.aggregation(side).isPresent()))
        .forEach(
            sides -> {
              Bag low = summands(sum.apply(sides.get(0)), sum.apply(sides.get(1)), true);
              Bag high = summands(sum.apply(sides.get(1)), sum.apply(sides.get(0)), true);
              if (Stream.of(low, high)
                  .map(Bag::get)
                  .allMatch(
                      terms ->
                          !terms.isEmpty()
                              && terms.stream()
                                  .allMatch(part -> part.head().get(0).key().equals(ONE)))) {
                bags.surplus(low, high, plain)
                    .ifPresent(
                        more ->
                            found.add(
                                and(
                                    atMost(sides.get(0), sides.get(1)),
                                    iff(less(sides.get(0), sides.get(1)), more))));
              }
            });
    return Expr.And.of(found);
  }

  /** The sides of the comparisons outside quantifiers, in both orders. */
  private static Stream<List<Expr>> comparisons(Expr formula) {
    if (formula instanceof Expr.Quantified) {
      return Stream.empty();
    }
    Stream<List<Expr>> inner =
        Subexpressions.of(formula).stream().flatMap(AggregateLemmas::comparisons);
    return formula instanceof Expr.Comparison test
        ? Stream.concat(
            Stream.of(List.of(test.left(), test.right()), List.of(test.right(), test.left())),
            inner)
        : inner;
  }

  /** Looks for a partner in the other list for each aggregate, and failing that for its parts. */
  void pair(List<AggregateUse> first, List<AggregateUse> second) {
    if (first.isEmpty() || second.isEmpty()) {
      return;
    }
    // The arguments of a function must be known equal before its results can be.
    pair(arguments(first), arguments(second));
    for (boolean reuse : new boolean[] {false, true}) {
      for (AggregateUse a : first) {
        for (AggregateUse b : second) {
          boolean freeA = !paired.contains(a.term());
          boolean freeB = !paired.contains(b.term());
          if ((reuse ? freeA || freeB : freeA && freeB)
              && tried.add(List.of(a.term(), b.term()))
              && equate(a, b)) {
            paired.addAll(List.of(a.term(), b.term()));
          }
        }
      }
    }
    List<AggregateUse> finerFirst = finer(first);
    List<AggregateUse> finerSecond = finer(second);
    if (!finerFirst.equals(first) || !finerSecond.equals(second)) {
      pair(finerFirst, finerSecond);
    }
  }

  private static List<AggregateUse> arguments(List<AggregateUse> uses) {
    return uses.stream()
        .flatMap(
            use ->
                (use.term() instanceof Expr.Apply ? use.parts() : arguments(use.parts())).stream())
        .toList();
  }

  /** Each aggregate that has no partner gives way to those that it is computed from. */
  private List<AggregateUse> finer(List<AggregateUse> uses) {
    Theory theory = obligations.theory();
    return uses.stream()
        .flatMap(
            use -> {
              if (paired.contains(use.term())) {
                return Stream.of(use);
              } else if (!(use.term() instanceof Expr.Apply)) {
                return use.parts().stream();
              } else if (!obligations.usesDefinitions() || !tried.add(List.of(use.term()))) {
                return Stream.of(use);
              }
              List<Expr> definition =
                  theory.definition(use.term()).map(Supplier::get).stream().toList();
              return Stream.concat(
                  Stream.of(use),
                  AggregateUse.in(definition, use.rows(), use.conditions(), theory).stream()
                      .filter(inner -> !inner.term().equals(use.term())));
            })
        .toList();
  }

  /** Where nothing ties the rows of one aggregate to those of the other, equal arguments may. */
  private boolean equate(AggregateUse a, AggregateUse b) {
    return equate(a, b, TRUE)
        || (!a.rows().isEmpty()
            && !b.rows().isEmpty()
            && a.term() instanceof Expr.Apply f
            && b.term() instanceof Expr.Apply g
            && !f.arguments().isEmpty()
            && f.function().parameters().equals(g.function().parameters())
            && equate(
                a,
                b,
                Expr.And.of(
                    IntStream.range(0, f.arguments().size())
                        .mapToObj(i -> equal(f.arguments().get(i), g.arguments().get(i)))
                        .toList())));
  }

  private boolean equate(AggregateUse a, AggregateUse b, Expr tie) {
    List<Expr.Generator> rows = concat(a.rows(), b.rows());
    List<Expr> ours = a.meaning().results();
    List<Expr> theirs = b.meaning().results();
    if (ours.size() != theirs.size()
        || !Collections.disjoint(rows, premises.rows())
        || !Collections.disjoint(a.rows(), b.rows())) {
      return false;
    }
    Expr condition = and(Expr.And.of(concat(a.conditions(), b.conditions())), tie);
    Suppositions inner = premises.with(proved()).with(rows, condition);
    Expr equal =
        Expr.And.of(
            IntStream.range(0, ours.size())
                .mapToObj(i -> equal(ours.get(i), theirs.get(i)))
                .toList());
    if (a.term() instanceof Expr.Apply f
        && b.term() instanceof Expr.Apply g
        && f.function().equals(g.function())
        && obligations.holds(inner, equal)) {
      return true;
    } else if (!sameValue(a.meaning(), b.meaning(), inner)) {
      return false;
    }
    lemmas.add(forall(rows, condition, equal));
    return true;
  }

  private boolean sameValue(Aggregation first, Aggregation second, Suppositions given) {
    if (first instanceof Aggregation.Total a && second instanceof Aggregation.Total b) {
      return sameSum(a.sum(), b.sum(), true, given)
          || (!summands(a.sum(), b.sum(), false).get().stream()
                  .allMatch(term -> term.head().get(0).key().equals(ONE))
              && sameSum(a.sum(), b.sum(), false, given));
    } else if (first instanceof Aggregation.Extremum a
        && second instanceof Aggregation.Extremum b) {
      return a.name().equals(b.name()) && bags.sameSet(a.members(), b.members(), given);
    }
    return first instanceof Aggregation.Opaque a
        && second instanceof Aggregation.Opaque b
        && a.name().equals(b.name())
        && obligations.holds(given, Cell.same(a.values(), b.values()))
        && bags.sameBag(a.bag(), b.bag(), given);
  }

  //  P ⊎ N′ = P′ ⊎ N  as bags
  //  ------------------------
  //    ΣP − ΣN = ΣP′ − ΣN′
  private boolean sameSum(Polynomial a, Polynomial b, boolean deep, Suppositions given) {
    return bags.sameBag(summands(a, b, deep), summands(b, a, deep), given);
  }

  /** What one sum adds, and what the other subtracts. */
  private static Bag summands(Polynomial adding, Polynomial subtracting, boolean deep) {
    return () -> concat(signed(adding, 1, deep), signed(subtracting, -1, deep));
  }

  private static List<BagTerm<List<Cell>>> signed(Polynomial sum, int sign, boolean deep) {
    return sum.terms(deep).stream()
        .filter(term -> term.head().coefficient().signum() == sign)
        .map(term -> term.with(List.of(term.head().magnitude())).tagged("sign " + sign))
        .toList();
  }
}
