package beth.rewrite.certify;

import static beth.rewrite.encode.Exprs.concat;
import static beth.rewrite.encode.Exprs.conjuncts;
import static beth.rewrite.encode.Exprs.equal;
import static beth.rewrite.encode.Exprs.row;

import beth.nrc.Expr;
import beth.nrc.Subexpressions;
import beth.rewrite.encode.BagTerm;
import beth.rewrite.encode.Cell;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * A guess at which rows of two terms correspond. Any choice is sound.
 *
 * @param pairs each a position among the left generators, and one among the right
 */
record Matching(List<List<Integer>> pairs) {
  static final Matching NONE = new Matching(List.of());
  private static final int MOST_ENUMERATED = 400;
  private static final int MOST_TRIED = 4;

  Expr equations(BagTerm<?> left, BagTerm<?> right) {
    return Expr.And.of(
        pairs.stream()
            .map(
                pair ->
                    equal(
                        row(left.generators().get(pair.get(0))),
                        row(right.generators().get(pair.get(1)))))
            .toList());
  }

  /** The likeliest first. Each comes with its part between rows that identify a derivation. */
  static List<Matching> between(BagTerm<List<Cell>> left, BagTerm<List<Cell>> right) {
    List<Set<String>> ours = uses(left);
    List<Set<String>> theirs = uses(right);
    ToIntFunction<Matching> score =
        matching ->
            matching.pairs.stream()
                .mapToInt(
                    pair ->
                        ours.get(pair.get(0)).stream()
                                .filter(theirs.get(pair.get(1))::contains)
                                .mapToInt(use -> use.isEmpty() ? 100 : use.startsWith("-") ? 1 : 3)
                                .sum()
                            + (ours.get(pair.get(0)).contains("") ? 10 : 0)
                            + (theirs.get(pair.get(1)).contains("") ? 10 : 0))
                .sum();
    List<Matching> all = List.of(NONE);
    for (int i = 0; i < ours.size(); i++) {
      Expr table = left.generators().get(i).source();
      List<Integer> others =
          IntStream.range(0, theirs.size())
              .filter(j -> right.generators().get(j).source().equals(table))
              .boxed()
              .toList();
      long later =
          left.generators().stream().skip(i + 1L).filter(g -> g.source().equals(table)).count();
      List<Matching> longer = new ArrayList<>();
      for (Matching start : all) {
        List<Integer> free =
            others.stream()
                .filter(j -> start.pairs.stream().noneMatch(pair -> pair.get(1).equals(j)))
                .toList();
        for (int j : free) {
          longer.add(new Matching(concat(start.pairs, List.of(List.of(i, j)))));
        }
        if (later >= free.size()) {
          longer.add(start);
        }
      }
      all =
          longer.stream()
              .sorted(Comparator.comparingInt(score).reversed())
              .limit(MOST_ENUMERATED)
              .toList();
    }
    Function<List<Set<String>>, Long> identifying =
        uses -> uses.stream().filter(use -> use.contains("")).count();
    List<Matching> chosen = new ArrayList<>();
    for (Matching whole : all.subList(0, Math.min(all.size(), MOST_TRIED))) {
      Matching part =
          new Matching(
              whole.pairs.stream()
                  .filter(
                      pair ->
                          ours.get(pair.get(0)).contains("")
                              && theirs.get(pair.get(1)).contains(""))
                  .toList());
      boolean enough =
          !part.pairs.isEmpty()
              && part.pairs.size() == Math.max(identifying.apply(ours), identifying.apply(theirs));
      chosen.addAll(enough ? List.of(part, whole, NONE) : List.of(whole, part, NONE));
      chosen.add(
          new Matching(
              whole.pairs.stream()
                  .filter(pair -> givesKey(left, pair.get(0)) && givesKey(right, pair.get(1)))
                  .toList()));
    }
    return chosen;
  }

  /** Whether a generator's row, or a field of it, is part of the identity. */
  private static boolean givesKey(BagTerm<?> term, int generator) {
    Expr row = row(term.generators().get(generator));
    return term.identity().stream()
        .map(cell -> cell.key() instanceof Expr.Field field ? field.record() : cell.key())
        .anyMatch(row::equals);
  }

  /**
   * For each generator, where its fields are read, and the empty string if it is in the identity.
   */
  private static List<Set<String>> uses(BagTerm<List<Cell>> term) {
    Map<Expr, Set<String>> uses = new LinkedHashMap<>();
    term.generators().forEach(generator -> uses.put(row(generator), new HashSet<>()));
    term.identity().forEach(cell -> uses.getOrDefault(cell.key(), new HashSet<>()).add(""));
    for (Expr part : conjuncts(term.condition())) {
      note(part, "-", uses);
      note(part, "-" + Subexpressions.literals(part), uses);
    }
    for (int i = 0; i < term.head().size(); i++) {
      note(term.head().get(i).key(), i + " ", uses);
    }
    return List.copyOf(uses.values());
  }

  private static void note(Expr expr, String place, Map<Expr, Set<String>> uses) {
    if (expr instanceof Expr.Field field) {
      uses.getOrDefault(field.record(), new HashSet<>()).add(place + field.label());
    }
    Subexpressions.of(expr).forEach(part -> note(part, place, uses));
  }
}
