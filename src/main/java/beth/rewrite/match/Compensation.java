package beth.rewrite.match;

import static beth.rewrite.match.Trees.concat;
import static beth.rewrite.match.Trees.each;
import static beth.rewrite.match.Trees.filter;
import static beth.rewrite.match.Trees.join;
import static beth.rewrite.match.Trees.negate;
import static beth.rewrite.match.Trees.over;
import static beth.rewrite.match.Trees.plain;
import static beth.rewrite.match.Trees.project;
import static beth.rewrite.match.Trees.reads;
import static beth.rewrite.match.Trees.refs;
import static beth.rewrite.match.Trees.rejects;
import static beth.rewrite.match.Trees.replace;
import static beth.rewrite.match.Trees.require;
import static beth.rewrite.match.Trees.those;
import static beth.rewrite.match.Trees.touches;
import static beth.rewrite.match.Trees.vanishes;

import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Plan;
import beth.sql.Scalar;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** Joins uses that cover a query's atoms, and adds what the query does beyond them. */
final class Compensation {
  private final MatchContext context;
  private final SelectForm query;
  private final List<ViewUse> uses;
  private final List<ViewUse> lookups;
  private final boolean loose;
  private final boolean inside;
  private ColumnPool pool;

  /** A join, and the conditions that are yet to be applied to it. */
  private record Joined(Plan plan, List<Scalar> conditions) {}

  private Compensation(
      PlanSearch search,
      SelectForm query,
      List<ViewUse> uses,
      List<ViewUse> lookups,
      boolean loose) {
    this.context = search.context();
    this.query = query;
    this.lookups = lookups;
    this.loose = loose;
    this.inside = search.inside();
    this.uses =
        each(
            uses,
            use ->
                !query.ignoresDuplicates(loose)
                        && (use.inflated() || (use.weighted() && !query.grouped()))
                    ? deduplicated(use)
                    : use);
    this.pool = search.pool(query.parameters());
  }

  /**
   * @param lookups further uses of atoms that are covered, to be joined back by their keys
   */
  static Plan of(
      PlanSearch search,
      SelectForm query,
      List<ViewUse> uses,
      List<ViewUse> lookups,
      boolean loose) {
    return new Compensation(search, query, uses, lookups, loose).plan();
  }

  /** One row for each row of the atoms' join, which their keys tell apart. */
  private ViewUse deduplicated(ViewUse use) {
    RowFacts facts = context.facts(use.home()).and(use.enforced());
    List<Scalar> wanted = new ArrayList<>(query.scalars());
    use.atoms().forEach(atom -> context.keys(atom, facts).forEach(wanted::addAll));
    Set<Column> read = reads(wanted);
    List<ColumnPool.Offer> kept = those(use.offers(), offer -> touches(offer.meaning(), read));
    require(
        use.having().isEmpty()
            && new KeyClosure(context, use.home(), facts, each(kept, ColumnPool.Offer::meaning))
                .fixes(use.atoms()));
    return use.distinct(kept);
  }

  private Plan plan() {
    Joined joined = join(query.block(), pool.facts());
    List<ViewUse> summaries = those(uses, use -> use.summary() != null);
    List<Scalar> filters = new ArrayList<>(joined.conditions);
    List<Scalar> facts = new ArrayList<>(query.block().where());
    boolean complete = !query.total();
    for (ViewUse use : summaries) {
      if (Objects.requireNonNull(use.summary()).keys().isEmpty()) {
        complete |= uses.size() == 1 && filters.isEmpty();
        // A total has its row even if there was nothing to count.
        if (!query.total() || uses.size() > 1) {
          filters.add(new PartialAggregates(pool, query, List.of(use)).any(Scalar.Literal.TRUE));
        }
      } else if (use.home().equals(query.block())) {
        facts.addAll(RollUp.bounds(use.calls(), pool.facts()));
      }
    }
    Plan rows = filter(joined.plan, filters);
    pool = pool.assuming(facts);
    if (!query.grouped()) {
      require(uses.stream().allMatch(use -> use.having().isEmpty()));
      return project(rows, each(query.outputs(), this::output));
    }
    return new RollUp(query, summaries, pool, query.sets().size() == 1 && single(), complete)
        .over(rows);
  }

  /** Leaves out the tests for NULL that the new filters make needless. */
  private static Plan before(List<Scalar> filters, Plan plan) {
    if (!(plan instanceof Plan.Filter filter)) {
      return plan;
    }
    return filter(
        filter.input(),
        those(
            Algebra.parts(true, filter.condition()),
            c ->
                !(negate(c) instanceof Scalar.IsNull test
                    && test.operand() instanceof Scalar.Ref
                    && rejects(Algebra.and(filters), Algebra.reads(c)))));
  }

  private boolean single() {
    KeyClosure closure =
        new KeyClosure(
            context,
            query.block(),
            pool.facts(),
            concat(query.keyValues(), refs(query.parameters())));
    List<Scalar> grain = new ArrayList<>(refs(query.parameters()));
    uses.forEach(
        use ->
            grain.addAll(
                use.summary() == null
                    ? refs(JoinBlock.columns(use.atoms()))
                    : use.summary().keys()));
    if (!query.keyValues().stream()
        .allMatch(
            key ->
                pool.has(key)
                    || new KeyClosure(context, query.block(), pool.facts(), grain)
                        .determines(key))) {
      return false;
    } else if (loose && query.calls().isEmpty()) {
      return uses.stream().allMatch(use -> use.having().isEmpty());
    }
    for (ViewUse use : uses) {
      ViewUse.Summary summary = use.summary();
      if (summary == null) {
        if (use.inflated() || !closure.fixes(use.atoms())) {
          return false;
        }
      } else if (!summary.keys().stream().allMatch(closure::determines)) {
        // A padded summary has one row for each partner if the ON fixes its keys.
        Set<Column> outer = reads(use.home().where());
        outer.removeAll(use.home().columns());
        if (use.home().equals(query.block())
            || !refs(outer).stream().allMatch(closure::determines)
            || !summary.keys().stream()
                .allMatch(
                    new KeyClosure(
                            context,
                            use.home(),
                            context.noFacts().and(use.home().where()),
                            refs(outer))
                        ::determines)) {
          return false;
        }
      }
    }
    return true;
  }

  private Joined join(JoinBlock block, RowFacts outside) {
    List<Scalar> enforced = new ArrayList<>();
    Plan plan = Plan.Values.ONE_ROW;
    RowFacts own = context.facts(outside, block.optionals(List.of()));
    for (ViewUse use : those(uses, u -> u.home().equals(block))) {
      Set<Column> lateral =
          use.plan() instanceof Plan.Scan ? Set.of() : Algebra.reads(new Scalar.Exists(use.plan()));
      plan =
          Trees.join(
              plan,
              lateral.isEmpty()
                  ? use.plan()
                  : replace(use.plan(), part -> plain(part) && over(part, lateral), pool::typed));
      enforced.addAll(use.enforced());
      pool = pool.with(concat(pool.offers(), use.offers()), own.and(enforced));
    }
    List<Scalar> conditions = new ArrayList<>();
    for (ViewUse lookup : those(lookups, u -> u.home().equals(block))) {
      conditions.addAll(joinBack(lookup, own));
      plan = Trees.join(plan, lookup.plan());
      enforced.addAll(lookup.enforced());
      pool = pool.with(concat(pool.offers(), lookup.offers()), own.and(enforced));
    }
    for (JoinBlock optional :
        those(block.optionals(), o -> uses.stream().anyMatch(use -> use.home().equals(o)))) {
      int before = pool.offers().size();
      Joined partner = join(optional, own.and(block.early()));
      plan = new Plan.Join(Plan.JoinKind.LEFT, plan, partner.plan, Algebra.and(partner.conditions));
      Set<Column> padded = new HashSet<>(optional.columns());
      uses.forEach(use -> use.calls().forEach(call -> padded.add(call.column())));
      List<ColumnPool.Offer> offers = new ArrayList<>(pool.offers().subList(0, before));
      for (ColumnPool.Offer offer :
          those(
              pool.offers().subList(before, pool.offers().size()),
              o -> vanishes(o.meaning(), padded))) {
        offers.add(
            new ColumnPool.Offer(
                offer.meaning(),
                replace(
                    offer.value(),
                    Scalar.Ref.class::isInstance,
                    ref -> ((Scalar.Ref) ref).column().orNull().ref())));
      }
      pool = pool.with(offers, own);
    }
    pool =
        pool.with(
            pool.offers(),
            (block.optionals().isEmpty() ? own : context.facts(outside, block)).and(enforced));
    conditions.addAll(pool.conditions(block.where()));
    return new Joined(before(conditions, plan), conditions);
  }

  /** The equations of keys that find the one row of a lookup for each row so far. */
  private List<Scalar> joinBack(ViewUse lookup, RowFacts facts) {
    ColumnPool other = pool.with(lookup.offers(), facts.and(lookup.enforced()));
    List<Scalar> shared = new ArrayList<>();
    for (Plan atom : lookup.atoms()) {
      context.keys(atom, facts.and(lookup.home().early())).stream()
          .filter(key -> key.stream().allMatch(part -> pool.has(part) && other.has(part)))
          .findFirst()
          .ifPresent(shared::addAll);
    }
    require(
        new KeyClosure(
                context, lookup.home(), other.facts().and(each(shared, Trees::notNull)), shared)
            .fixes(lookup.atoms()));
    return each(
        shared,
        part ->
            context
                .sql()
                .compare(Scalar.Comparator.EQUAL, pool.express(part), other.express(part)));
  }

  /** A constant that a part of a view returns is its column, which an outer join may pad. */
  private Scalar output(Scalar value) {
    return pool.offers().stream()
        .filter(offer -> inside && offer.meaning().equals(value))
        .map(ColumnPool.Offer::value)
        .findFirst()
        .orElseGet(() -> pool.express(value));
  }
}
