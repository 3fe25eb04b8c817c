package beth.rewrite.match;

import static beth.rewrite.match.Trees.attempt;
import static beth.rewrite.match.Trees.concat;
import static beth.rewrite.match.Trees.each;
import static beth.rewrite.match.Trees.negate;
import static beth.rewrite.match.Trees.over;
import static beth.rewrite.match.Trees.pieces;
import static beth.rewrite.match.Trees.plain;
import static beth.rewrite.match.Trees.reads;
import static beth.rewrite.match.Trees.refs;
import static beth.rewrite.match.Trees.those;
import static beth.rewrite.match.Trees.touches;
import static beth.rewrite.match.Trees.vanishes;
import static beth.rewrite.match.Trees.without;

import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Plan;
import beth.sql.Scalar;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Finds sets of uses that cover each atom of a query once. */
final class CoverSearch {
  private static final int MOST_PLANS = 4;
  private static final int MOST_LOOKUPS = 8;
  private final PlanSearch search;
  private final MatchContext context;
  private final SelectForm query;
  private final boolean loose;
  private final List<ViewUse> uses = new ArrayList<>();
  private final List<List<Scalar>> shortfalls = new ArrayList<>();
  private final Map<Plan, JoinBlock> homes = new HashMap<>();
  private final IdentityHashMap<JoinBlock, RowFacts> facts = new IdentityHashMap<>();
  private final Map<Plan, List<ViewUse>> own = new HashMap<>();
  private final IdentityHashMap<ViewUse, Integer> lacks = new IdentityHashMap<>();
  private final List<Plan> plans = new ArrayList<>();
  private final boolean thorough;
  private int attempts = 80;

  CoverSearch(PlanSearch search, SelectForm query, boolean loose, boolean thorough) {
    this.thorough = thorough;
    this.search = search;
    this.context = search.context();
    this.query = query;
    this.loose = loose;
    collect(query.block(), search.outside());
    attempts += uses.size();
    uses.forEach(use -> lacks.put(use, lack(use)));
    uses.sort(
        java.util.Comparator.<ViewUse, Integer>comparing(lacks::get)
            .thenComparing(use -> -use.atoms().size())
            .thenComparing(use -> search.rows(use.plan())));
  }

  /** For each view that has only some of the rows that it could give, the conditions on those. */
  List<List<Scalar>> shortfalls() {
    return shortfalls;
  }

  private void collect(JoinBlock home, RowFacts outside) {
    RowFacts known = context.facts(outside, home).and(home.where());
    facts.put(home, known);
    home.atoms().forEach(atom -> homes.put(atom, home));
    for (ViewShape shape : search.shapes()) {
      for (Map<Plan, Plan> mapping :
          AtomMappings.of(context, shape.form().block(), home, known, thorough)) {
        attempt(() -> new ViewAlignment(context, shape, query, home, outside, known, mapping).use())
            .ifPresent(
                use -> {
                  List<Scalar> missing =
                      those(
                          use.enforced(),
                          condition ->
                              !known.implies(condition)
                                  && !followsFromJoins(condition, home, known)
                                  && !(context.presumes(condition, home.where())
                                      && !known.refutes(condition)));
                  if (missing.isEmpty()) {
                    uses.add(
                        context.may(MatchContext.Licence.REPEAT_ROWS) && use.weighted()
                            ? attempt(() -> use.repeated(known)).orElse(use)
                            : use);
                    wholeBuckets(use, known);
                  } else if (home.equals(query.block())
                      && !known.refutes(Algebra.and(missing))
                      && shortfalls.stream()
                          .noneMatch(
                              other -> known.same(Algebra.and(other), Algebra.and(missing)))) {
                    shortfalls.add(missing);
                  }
                });
      }
    }
    home.optionals()
        .forEach(
            optional ->
                collect(
                    optional, context.facts(outside, home.optionals(List.of())).and(home.early())));
  }

  /** How many columns the query reads of which a use says nothing. */
  private int lack(ViewUse use) {
    Set<Column> wanted = reads(query.scalars());
    wanted.retainAll(JoinBlock.columns(use.atoms()));
    wanted.removeAll(reads(concat(use.meanings(), use.enforced())));
    Set<Column> ungrouped = reads(concat(query.keyValues(), query.block().scalars()));
    use.calls()
        .forEach(
            call ->
                those(reads(call.scalars()), column -> !ungrouped.contains(column))
                    .forEach(wanted::remove));
    return wanted.size();
  }

  List<Plan> plans() {
    // Where a table has no use, nothing else is worth rewriting.
    if (those(query.block().allAtoms(), Plan.Scan.class::isInstance).stream()
        .allMatch(
            atom ->
                !own(atom).isEmpty()
                    || uses.stream().anyMatch(use -> use.atoms().contains(atom)))) {
      extend(List.of(), query.block().allAtoms());
    }
    return plans;
  }

  private void extend(List<ViewUse> chosen, List<Plan> open) {
    if (open.isEmpty()) {
      attempts--;
      attempt(() -> Compensation.of(search, query, chosen, List.of(), loose))
          .or(() -> withLookups(chosen))
          .ifPresent(plans::add);
      return;
    }
    List<ViewUse> fitting =
        those(uses, use -> use.atoms().contains(open.get(0)) && open.containsAll(use.atoms()));
    List<ViewUse> whole = those(fitting, use -> lacks.getOrDefault(use, 0) == 0);
    for (ViewUse use :
        concat(concat(whole, own(open.get(0))), fitting.subList(whole.size(), fitting.size()))) {
      if (attempts > 0 && plans.size() < MOST_PLANS) {
        extend(concat(chosen, List.of(use)), those(open, atom -> !use.atoms().contains(atom)));
      }
    }
  }

  /** Joins back to all that can be, and then to as little as will do. */
  private Optional<Plan> withLookups(List<ViewUse> chosen) {
    List<ViewUse> lookups =
        new ArrayList<>(
            those(
                uses,
                use ->
                    !use.weighted()
                        && !use.inflated()
                        && use.having().isEmpty()
                        && !chosen.contains(use)));
    for (ViewUse use : chosen) {
      // A table is not joined back to a view that would then add nothing to it.
      use.atoms().stream()
          .filter(
              atom ->
                  atom instanceof Plan.Scan
                      && (use.weighted()
                          || use.atoms().size() > 1
                          || !use.enforced().stream().allMatch(Trees::plain)))
          .forEach(atom -> lookups.addAll(those(own(atom), table -> !chosen.contains(table))));
    }
    Set<Column> offered =
        reads(
            chosen.stream()
                .flatMap(use -> concat(use.meanings(), use.enforced()).stream())
                .toList());
    lookups.removeIf(
        lookup ->
            !chosen.stream().anyMatch(use -> use.home().equals(lookup.home()))
                || lookup.atoms().stream()
                    .noneMatch(
                        atom ->
                            context
                                .keys(atom, Objects.requireNonNull(facts.get(lookup.home())))
                                .stream()
                                .anyMatch(
                                    key ->
                                        offered.containsAll(reads(key))
                                            && reads(concat(lookup.meanings(), lookup.enforced()))
                                                .containsAll(reads(key)))));
    List<ViewUse> kept = lookups.subList(0, Math.min(lookups.size(), MOST_LOOKUPS));
    Function<List<ViewUse>, Optional<Plan>> build =
        some -> attempt(() -> Compensation.of(search, query, chosen, some, loose));
    Optional<Plan> best =
        kept.stream().flatMap(lookup -> build.apply(List.of(lookup)).stream()).findFirst();
    if (best.isEmpty() && kept.size() > 1) {
      best = build.apply(kept);
      for (int i = kept.size() - 1; i >= 0 && best.isPresent(); i--) {
        Optional<Plan> smaller = build.apply(without(kept, kept.get(i)));
        if (smaller.isPresent()) {
          kept = without(kept, kept.get(i));
          best = smaller;
        }
      }
    }
    return best;
  }

  /** The atom itself, if it is a table that may be read or a plan that can be rewritten. */
  private List<ViewUse> own(Plan atom) {
    return own.computeIfAbsent(
        atom,
        unused -> {
          JoinBlock home = Objects.requireNonNull(homes.get(atom));
          List<Scalar> columns = refs(atom.columns());
          if (atom instanceof Plan.Scan scan) {
            return search.mayRead(scan.relation())
                ? List.of(
                    ViewUse.of(
                        home,
                        List.of(atom),
                        Plan.Scan.of(scan.relation()),
                        columns,
                        List.of(),
                        null))
                : List.of();
          }
          List<Scalar> pushed = pushed(atom, home);
          List<Scalar> rest =
              those(
                  query.scalars(),
                  scalar -> !pushed.contains(scalar) && !scalar.equals(new Scalar.Exists(atom)));
          List<Scalar> read = those(columns, column -> touches(column, reads(rest)));
          List<Scalar> computed =
              those(
                  pieces(rest, atom.columns()),
                  piece -> home.equals(query.block()) || vanishes(piece, atom.columns()));
          boolean alone = query.block().allAtoms().size() == 1;
          for (List<Scalar> wanted :
              new LinkedHashSet<>(
                  alone && !query.grouped() ? List.of(computed, read) : List.of(read, computed))) {
            List<Plan> found =
                new OperatorMatching(search)
                    .rewrite(atom, pushed, wanted, query.ignoresDuplicates(loose));
            if (!found.isEmpty()) {
              return each(
                  found.subList(0, Math.min(found.size(), alone ? MOST_PLANS : 2)),
                  plan -> ViewUse.of(home, List.of(atom), plan, wanted, pushed, null));
            }
          }
          return List.of();
        });
  }

  /** The conditions on one atom, with those that equations carry over to it. */
  private List<Scalar> pushed(Plan atom, JoinBlock home) {
    RowFacts known = Objects.requireNonNull(facts.get(home));
    Set<Scalar> pushed =
        new LinkedHashSet<>(
            those(home.where(), condition -> plain(condition) && over(condition, atom.columns())));
    for (Scalar condition : concat(home.where(), query.block().early())) {
      Set<Column> read = Algebra.reads(condition);
      if (read.size() == 1
          && plain(condition)
          && !touches(condition, atom.columns())
          && !(negate(condition) instanceof Scalar.IsNull)) {
        Column column = read.iterator().next();
        those(
                atom.columns(),
                other ->
                    known.same(other.ref(), column.ref())
                        && other.type().kind() == column.type().kind())
            .forEach(
                other -> pushed.add(Algebra.substitute(condition, Map.of(column, other.ref()))));
      }
    }
    return List.copyOf(pushed);
  }

  /** Notes the part of a range of time that is made of a view's whole buckets. */
  private void wholeBuckets(ViewUse use, RowFacts known) {
    for (TimeBucket bucket :
        use.meanings().stream().flatMap(meaning -> TimeBucket.of(meaning).stream()).toList()) {
      TimeBucket whole = new TimeBucket(bucket.unit(), bucket.moment(), false);
      List<Scalar> inner = new ArrayList<>();
      for (Scalar condition :
          use.home().equals(query.block()) ? query.block().where() : List.<Scalar>of()) {
        if (condition instanceof Scalar.Comparison test
            && known.same(test.left(), bucket.moment())
            && known.value(test.right()).isConstant()) {
          BigDecimal limit = known.value(test.right()).constant();
          boolean lower =
              test.comparator() == Scalar.Comparator.GREATER
                  || test.comparator() == Scalar.Comparator.AT_LEAST;
          Stream.of(0, 1)
              .map(
                  steps ->
                      context
                          .sql()
                          .compare(
                              lower ? Scalar.Comparator.AT_LEAST : Scalar.Comparator.LESS,
                              bucket.moment(),
                              TimeBucket.literal(
                                  whole.at(limit, lower ? steps : 1 - steps),
                                  bucket.moment().type())))
              .filter(bound -> context.noFacts().and(List.of(bound)).implies(condition))
              .findFirst()
              .filter(bound -> !known.implies(bound))
              .ifPresent(inner::add);
        }
      }
      if (!inner.isEmpty()) {
        shortfalls.add(inner);
      }
    }
  }

  /** Whether a semijoin or an antijoin of a view is weaker than what the query asks. */
  private boolean followsFromJoins(Scalar condition, JoinBlock home, RowFacts known) {
    if (condition instanceof Scalar.Not not && not.operand() instanceof Scalar.Exists) {
      JoinBlock absent = JoinReduction.semijoin(not.operand()).orElseThrow();
      return home.where().stream()
          .flatMap(own -> JoinReduction.semijoin(negate(own)).stream())
          .anyMatch(own -> AtomMappings.follows(context, own, absent, known));
    }
    return JoinReduction.semijoin(condition)
        .filter(
            partner ->
                AtomMappings.follows(
                    context,
                    partner,
                    JoinReduction.withSemijoinsAsJoins(SelectForm.of(home, List.of()))
                        .map(SelectForm::block)
                        .orElse(home),
                    known))
        .isPresent();
  }
}
