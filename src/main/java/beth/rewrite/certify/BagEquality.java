package beth.rewrite.certify;

import static beth.rewrite.encode.Exprs.FALSE;
import static beth.rewrite.encode.Exprs.TRUE;
import static beth.rewrite.encode.Exprs.and;
import static beth.rewrite.encode.Exprs.iff;
import static beth.rewrite.encode.Exprs.not;

import beth.nrc.Expr;
import beth.rewrite.encode.Bag;
import beth.rewrite.encode.BagTerm;
import beth.rewrite.encode.Cell;
import beth.rewrite.encode.Lazy;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The rules by which two bags are equal, or have the same members. */
final class BagEquality {
  /** Aggregates of aggregates go no deeper than this in any query that could be proved. */
  private static final int DEEPEST = 8;

  private final Obligations obligations;
  private int depth;

  /** Two terms, by their positions in their bags, and the rows that correspond. */
  private record Pair(int left, int right, Matching rows) {}

  BagEquality(Obligations obligations) {
    this.obligations = obligations;
  }

  private boolean nested(BooleanSupplier proof) {
    try {
      return ++depth <= DEEPEST && proof.getAsBoolean();
    } finally {
      depth--;
    }
  }

  //  ∀a ∈ A. ∃b ∈ B. head(a) = head(b)      ∀b ∈ B. ∃a ∈ A. head(a) = head(b)
  //  ------------------------------------------------------------------------
  //                      A and B have the same members
  boolean sameSet(Bag first, Bag second, Suppositions given) {
    return nested(
        () -> {
          Sides sides = new Sides(first, second, given);
          return Stream.of(true, false)
              .allMatch(
                  left ->
                      sides.positions(left).stream()
                          .allMatch(
                              at -> {
                                List<Integer> ours = List.of(at);
                                List<List<Pair>> guesses =
                                    sides.guesses(
                                        left ? ours : sides.positions(true),
                                        left ? sides.positions(false) : ours);
                                List<Pair> loose =
                                    guesses.get(0).stream()
                                        .map(
                                            pair ->
                                                new Pair(pair.left(), pair.right(), Matching.NONE))
                                        .toList();
                                boolean aggregates =
                                    loose.stream()
                                        .anyMatch(pair -> sides.link(pair).hasAggregates());
                                return (aggregates ? guesses : List.of(loose))
                                    .stream()
                                        .anyMatch(
                                            pairs ->
                                                (!aggregates || sides.total(left, at, pairs, false))
                                                    && sides.total(left, at, pairs, true));
                              }));
        });
  }

  //  A = A′      B = B′
  //  ------------------   where the parts have different labels
  //   A ⊎ B = A′ ⊎ B′
  boolean sameBag(Bag first, Bag second, Suppositions given) {
    return nested(
        () -> {
          Sides sides = new Sides(first, second, given);
          List<List<Integer>> ours = sides.byLabel(true);
          List<List<Integer>> theirs = sides.byLabel(false);
          if (ours.size() + theirs.size() > 2) {
            ours.removeIf(part -> sides.bijection(part, List.of()));
            theirs.removeIf(part -> sides.bijection(List.of(), part));
          }
          if (ours.size() > 1 && theirs.size() > 1) {
            ours.removeIf(
                part ->
                    theirs.stream()
                        .sorted(Comparator.comparingInt(other -> sides.distance(part, other)))
                        .filter(other -> sides.bijection(part, other))
                        .findFirst()
                        .map(theirs::remove)
                        .orElse(false));
          }
          return sides.bijection(
              ours.stream().flatMap(List::stream).toList(),
              theirs.stream().flatMap(List::stream).toList());
        });
  }

  //  ∀a ∃b. a ~ b      a ~ b, a′ ~ b′ ⊢ a = a′ ↔ b = b′
  //  --------------------------------------------------
  //     |A| ≤ |B|,  and  |A| < |B| ↔ ∃b. ¬∃a. a ~ b
  /** The formula on the last right, if the first bag is shown to fit in the second. */
  Optional<Expr> surplus(Bag small, Bag large, Suppositions given) {
    Sides sides = new Sides(small, large, given);
    return sides.guesses(sides.positions(true), sides.positions(false)).stream()
        .filter(
            pairs ->
                nested(
                    () ->
                        sides.positions(true).stream()
                                .allMatch(at -> sides.total(true, at, pairs, true))
                            && sides.oneToOne(pairs)))
        .findFirst()
        .map(
            pairs ->
                Expr.Or.of(
                    sides.positions(false).stream()
                        .map(
                            at ->
                                BagTerm.some(
                                    List.of(sides.rights.get(at)),
                                    term -> not(sides.partnered(false, at, pairs, true))))
                        .toList()));
  }

  /** Two bags under some premises. */
  private final class Sides {
    private final List<BagTerm<List<Cell>>> lefts;
    private final List<BagTerm<List<Cell>>> rights;
    private final Supplier<Sides> copy;
    private final Suppositions given;
    private final Map<Pair, Link> links = new HashMap<>();
    private final IdentityHashMap<BagTerm<List<Cell>>, Expr> differences = new IdentityHashMap<>();
    private final Map<List<Object>, Boolean> settled = new HashMap<>();

    Sides(Bag first, Bag second, Suppositions given) {
      this.lefts = first.get();
      this.rights = second.get();
      this.copy = new Lazy<>(() -> new Sides(first, second, given));
      this.given = given;
    }

    List<Integer> positions(boolean left) {
      return IntStream.range(0, (left ? lefts : rights).size()).boxed().toList();
    }

    List<List<Integer>> byLabel(boolean left) {
      return new ArrayList<>(
          positions(left).stream()
              .collect(
                  Collectors.groupingBy(
                      at -> (left ? lefts : rights).get(at).label(),
                      LinkedHashMap::new,
                      Collectors.toList()))
              .values());
    }

    /** How unlike two parts look: by their tables, and by the columns that are always NULL. */
    int distance(List<Integer> ours, List<Integer> theirs) {
      BagTerm<List<Cell>> a = lefts.get(ours.get(0));
      BagTerm<List<Cell>> b = rights.get(theirs.get(0));
      Function<BagTerm<?>, Set<Expr>> tables =
          term ->
              term.generators().stream().map(Expr.Generator::source).collect(Collectors.toSet());
      return (tables.apply(a).equals(tables.apply(b)) ? 0 : 1)
          + (int)
              IntStream.range(0, Math.min(a.head().size(), b.head().size()))
                  .filter(
                      i ->
                          a.head().get(i).isNull().equals(TRUE)
                                  != b.head().get(i).isNull().equals(TRUE)
                              || a.head().get(i).same(b.head().get(i)).equals(FALSE))
                  .count();
    }

    /** Ways to link some terms with some others. There is at least one. */
    List<List<Pair>> guesses(List<Integer> ours, List<Integer> theirs) {
      List<List<Pair>> choices = new ArrayList<>();
      for (int i : ours) {
        for (int j : theirs) {
          if (!Cell.same(lefts.get(i).head(), rights.get(j).head()).equals(FALSE)) {
            choices.add(
                Matching.between(lefts.get(i), rights.get(j)).stream()
                    .map(rows -> new Pair(i, j, rows))
                    .toList());
          }
        }
      }
      return IntStream.range(0, choices.stream().mapToInt(List::size).max().orElse(1))
          .mapToObj(
              k -> choices.stream().map(pairs -> pairs.get(Math.min(k, pairs.size() - 1))).toList())
          .distinct()
          .toList();
    }

    Link link(Pair pair) {
      return links.computeIfAbsent(
          pair,
          unused -> {
            BagTerm<List<Cell>> a = lefts.get(pair.left());
            BagTerm<List<Cell>> b = rights.get(pair.right());
            return new Link(a, b, pair.rows(), given, obligations, BagEquality.this)
                .knowing(and(known(a), known(b)));
          });
    }

    //  ∀a ∃b. a ~ b      ∀b ∃a. a ~ b      a ~ b, a′ ~ b′ ⊢ a = a′ ↔ b = b′
    //  --------------------------------------------------------------------
    //                               A = B
    //
    // Here a and b are derivations, and a ~ b implies that their heads are the same.
    boolean bijection(List<Integer> ours, List<Integer> theirs) {
      return guesses(ours, theirs).stream()
          .anyMatch(
              pairs ->
                  (pairs.stream().anyMatch(pair -> link(pair).hasAggregates())
                              ? Stream.of(false, true)
                              : Stream.of(true))
                          .allMatch(
                              fully ->
                                  ours.stream().allMatch(at -> total(true, at, pairs, fully))
                                      && theirs.stream()
                                          .allMatch(at -> total(false, at, pairs, fully)))
                      && oneToOne(pairs));
    }

    /** Whether each derivation of a term has a partner. */
    boolean total(boolean left, int at, List<Pair> pairs, boolean fully) {
      BagTerm<List<Cell>> term = (left ? lefts : rights).get(at);
      Expr claim = partnered(left, at, pairs, fully);
      return settled.computeIfAbsent(
          List.of(left, at, claim),
          unused ->
              obligations.holds(
                  given.with(term.generators(), and(term.condition(), known(term))), claim));
    }

    Expr partnered(boolean left, int at, List<Pair> pairs, boolean fully) {
      return Expr.Or.of(
          pairs.stream()
              .filter(pair -> (left ? pair.left() : pair.right()) == at)
              .map(
                  pair ->
                      (fully ? link(pair).solve() : link(pair))
                          .partner((left ? lefts : rights).get(at), fully))
              .toList());
    }

    private Expr known(BagTerm<List<Cell>> term) {
      return differences.computeIfAbsent(
          term, unused -> AggregateLemmas.differences(term, given, obligations, BagEquality.this));
    }

    boolean oneToOne(List<Pair> pairs) {
      return IntStream.range(0, pairs.size())
          .allMatch(i -> pairs.stream().skip(i).allMatch(other -> oneToOne(pairs.get(i), other)));
    }

    private boolean oneToOne(Pair first, Pair second) {
      Link a = link(first);
      Link b = copy.get().link(second);
      if (Stream.concat(b.left.identity().stream(), b.right.identity().stream())
          .anyMatch(cell -> AggregateUse.occursIn(cell.key(), obligations.theory()))) {
        b.solve();
      }
      return obligations.holds(
          given.with(a.generators(), a.formula()).with(b.generators(), b.formula()),
          iff(a.left.sameDerivation(b.left), a.right.sameDerivation(b.right)));
    }
  }
}
