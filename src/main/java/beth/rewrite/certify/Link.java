package beth.rewrite.certify;

import static beth.rewrite.encode.Exprs.FALSE;
import static beth.rewrite.encode.Exprs.TRUE;
import static beth.rewrite.encode.Exprs.and;
import static beth.rewrite.encode.Exprs.concat;
import static beth.rewrite.encode.Exprs.conjuncts;
import static beth.rewrite.encode.Exprs.equal;
import static beth.rewrite.encode.Exprs.exists;
import static beth.rewrite.encode.Exprs.implies;
import static beth.rewrite.encode.Exprs.or;

import beth.nrc.Expr;
import beth.rewrite.encode.BagTerm;
import beth.rewrite.encode.Cell;
import beth.rewrite.encode.Theory;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A relation between the derivations of two terms. It holds where both conditions do, the heads are
 * the same, and some chosen rows are equal.
 */
final class Link {
  final BagTerm<List<Cell>> left;
  final BagTerm<List<Cell>> right;
  private final Obligations obligations;
  private final Suppositions premises;
  private final AggregateLemmas lemmas;

  /** The conjuncts that have no aggregate, under which the lemmas are proved. */
  private final List<Expr> plain = new ArrayList<>();

  /** The other conjuncts, less those that are proved to follow. */
  private final List<Expr> rest = new ArrayList<>();

  private boolean solved;

  Link(
      BagTerm<List<Cell>> left,
      BagTerm<List<Cell>> right,
      Matching rows,
      Suppositions given,
      Obligations obligations,
      BagEquality bags) {
    this.left = left;
    this.right = right;
    this.obligations = obligations;
    for (Expr part :
        conjuncts(
            and(rows.equations(left, right), left.condition(), right.condition(), sameHeads()))) {
      (AggregateUse.occursIn(part, obligations.theory()) ? rest : plain).add(part);
    }
    this.premises = given.with(generators(), Expr.And.of(plain));
    this.lemmas = new AggregateLemmas(obligations, bags, premises);
  }

  /** The comparison of two aggregates is three short claims, since their NULLs are quantified. */
  private Expr sameHeads() {
    if (left.head().size() != right.head().size()) {
      return FALSE;
    }
    return Expr.And.of(
        IntStream.range(0, left.head().size())
            .mapToObj(
                i -> {
                  Cell a = left.head().get(i);
                  Cell b = right.head().get(i);
                  Expr same = a.same(b);
                  return AggregateUse.occursIn(same, obligations.theory())
                      ? and(
                          or(a.isNull(), equal(a.key(), b.key()), b.isNull()),
                          implies(a.isNull(), b.isNull()),
                          implies(b.isNull(), a.isNull()))
                      : same;
                })
            .toList());
  }

  /** With a formula that follows from the conjuncts of the conditions that have no aggregate. */
  Link knowing(Expr lemma) {
    lemmas.add(lemma);
    return this;
  }

  List<Expr.Generator> generators() {
    return concat(left.generators(), right.generators());
  }

  boolean hasAggregates() {
    return !rest.isEmpty();
  }

  /** Proves what it can of the aggregates, column by column and then in the conditions. */
  Link solve() {
    if (solved || rest.isEmpty()) {
      return this;
    }
    solved = true;
    Theory theory = obligations.theory();
    Function<List<Cell>, List<AggregateUse>> uses =
        cells ->
            AggregateUse.in(
                cells.stream().flatMap(cell -> Stream.of(cell.key(), cell.isNull())).toList(),
                theory);
    for (int i = 0; i < left.head().size(); i++) {
      lemmas.pair(
          uses.apply(left.head().subList(i, i + 1)), uses.apply(right.head().subList(i, i + 1)));
    }
    List<AggregateUse> ours =
        concat(AggregateUse.in(List.of(left.condition()), theory), uses.apply(left.identity()));
    List<AggregateUse> theirs =
        concat(AggregateUse.in(List.of(right.condition()), theory), uses.apply(right.identity()));
    if (!ours.isEmpty() || !theirs.isEmpty()) {
      lemmas.pair(concat(ours, uses.apply(left.head())), concat(theirs, uses.apply(right.head())));
    }
    List<Expr> conditions = conjuncts(and(left.condition(), right.condition()));
    Suppositions known =
        premises.with(
            and(lemmas.proved(), Expr.And.of(rest.stream().filter(conditions::contains).toList())));
    rest.removeIf(part -> !conditions.contains(part) && obligations.holds(known, part));
    return this;
  }

  /** That the link holds, and so its lemmas. */
  Expr formula() {
    return and(Expr.And.of(plain), Expr.And.of(rest), lemmas.proved());
  }

  /**
   * That the rows of one of the terms, whose condition holds, have a partner.
   *
   * @param fully false to leave out all that depends on aggregates, which proves nothing
   */
  Expr partner(BagTerm<List<Cell>> term, boolean fully) {
    List<Expr> given = conjuncts(term.condition());
    Function<List<Expr>, Expr> wanted =
        parts -> Expr.And.of(parts.stream().filter(part -> !given.contains(part)).toList());
    return exists(
        (term.equals(left) ? right : left).generators(),
        and(wanted.apply(plain), fully ? implies(lemmas.proved(), wanted.apply(rest)) : TRUE));
  }
}
