package beth.rewrite.match;

import static beth.rewrite.match.Trees.concat;
import static beth.rewrite.match.Trees.each;
import static beth.rewrite.match.Trees.filter;
import static beth.rewrite.match.Trees.notNull;
import static beth.rewrite.match.Trees.nullOf;
import static beth.rewrite.match.Trees.reads;
import static beth.rewrite.match.Trees.refs;
import static beth.rewrite.match.Trees.rejects;
import static beth.rewrite.match.Trees.require;
import static beth.rewrite.match.Trees.those;
import static beth.rewrite.match.Trees.touches;
import static beth.rewrite.match.Trees.vanishes;
import static beth.rewrite.match.Trees.zip;

import beth.sql.AggregateCall;
import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Plan;
import beth.sql.Scalar;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a view as a join of some atoms of a query, under one mapping of its atoms. */
final class ViewAlignment {
  private final MatchContext context;
  private final ViewShape shape;
  private final SelectForm query;
  private final JoinBlock home;
  private final RowFacts facts;
  private final RowFacts outside;
  private final Map<Plan, Plan> mapping;
  private final Map<Column, Scalar> values;
  private final Plan.Scan scan;
  private final List<Scalar> filters = new ArrayList<>();
  private final List<Scalar> enforced = new ArrayList<>();
  private final List<Set<Column>> present = new ArrayList<>();

  /** For the columns of a join that was left out, those of which they are a function. */
  private final Map<Column, Set<Column>> sources = new HashMap<>();

  /** For the query's optional blocks, the part of their ON that the view's lack. */
  private final Map<JoinBlock, Scalar> guards = new LinkedHashMap<>();

  private List<AggregateCall> calls;
  private boolean inflated;

  /** The facts outside are those of the blocks around the home. */
  ViewAlignment(
      MatchContext context,
      ViewShape shape,
      SelectForm query,
      JoinBlock home,
      RowFacts outside,
      RowFacts facts,
      Map<Plan, Plan> mapping) {
    this.context = context;
    this.shape = shape;
    this.query = query;
    this.home = home;
    this.outside = outside;
    this.facts = facts;
    this.mapping = mapping;
    this.values = AtomMappings.columns(mapping);
    this.scan = Plan.Scan.of(shape.relation());
    this.inflated = shape.inflated();
    this.calls = shape.form().calls();
  }

  /** The query need not imply what the use enforces. */
  ViewUse use() {
    SelectForm form = shape.form();

    JoinBlock required =
        align(
            form.block(),
            home,
            context.facts(outside, home.optionals(List.of())).and(home.early()),
            true);
    enforced.addAll(required.where());
    calls.forEach(call -> values.put(call.column(), call.column().fresh().ref()));
    List<Scalar> meanings = each(shape.meanings(), this::translate);
    Scalar selector =
        shape
            .selector()
            .apply(Set.of())
            .or(
                () ->
                    shape
                        .selector()
                        .apply(
                            IntStream.range(0, meanings.size())
                                .filter(i -> facts.hasValue(meanings.get(i)))
                                .boxed()
                                .collect(Collectors.toSet())))
            .orElseThrow(Trees::noMatch);
    filters.add(
        Algebra.substitute(selector, zip(shape.relation().columns(), refs(scan.columns()))));
    shape.padded().forEach(outputs -> require(witness(outputs, meanings)));
    for (Set<Column> columns : present) {
      if (!witness(vanishing(columns), meanings)) {
        countWitness(columns);
      }
    }
    List<AggregateCall> stored =
        each(
            calls,
            call ->
                call.map(this::translate)
                    .into(((Scalar.Ref) translate(call.column().ref())).column()));
    Set<Column> known = new HashSet<>(concat(query.block().columns(), query.parameters()));
    require(known.containsAll(reads(enforced)));
    stored =
        those(
            stored,
            call ->
                known.containsAll(reads(call.scalars()))
                    && (!inflated || SelectForm.ignoresDuplicates(call)));
    stored.forEach(call -> known.add(call.column()));
    List<ColumnPool.Offer> offers =
        guarded(
            those(
                ColumnPool.offers(meanings, refs(scan.columns())),
                offer -> known.containsAll(Algebra.reads(offer.meaning()))));
    List<Plan> atoms = List.copyOf(mapping.values());
    if (!form.grouped()) {
      return new ViewUse(home, atoms, filter(scan, filters), offers, enforced, null, inflated);
    }
    return summary(atoms, offers, stored, known);
  }

  /** A grouping by the keys of the atoms weighs nothing, and its sums are their arguments. */
  private ViewUse summary(
      List<Plan> atoms,
      List<ColumnPool.Offer> offers,
      List<AggregateCall> stored,
      Set<Column> known) {
    SelectForm form = shape.form();
    List<Scalar> keys = form.keyValues().stream().flatMap(this::determinants).toList();
    boolean single =
        known.containsAll(reads(keys))
            && !keys.isEmpty()
            && new KeyClosure(
                    context,
                    home,
                    context.facts(home).and(enforced),
                    each(form.keyValues(), this::translate))
                .fixes(atoms);
    List<ColumnPool.Offer> all = new ArrayList<>(offers);
    for (AggregateCall call :
        those(
            stored,
            c ->
                c.filter().equals(Scalar.Literal.TRUE)
                    && (single
                        ? c.function().matches("sum|min|max")
                        : c.function().matches("min|max") && keys.containsAll(c.arguments())))) {
      those(offers, offer -> offer.meaning().equals(call.column().ref()))
          .forEach(offer -> all.add(new ColumnPool.Offer(call.arguments().get(0), offer.value())));
    }
    return new ViewUse(
        home,
        atoms,
        filter(scan, filters),
        all,
        enforced,
        new ViewUse.Summary(
            keys, stored, each(form.unkeyed(form.having()), this::translate), !single),
        false);
  }

  private Scalar translate(Scalar scalar) {
    return Algebra.substitute(scalar, values);
  }

  private Stream<Scalar> determinants(Scalar key) {
    Scalar translated = translate(key);
    return !touches(translated, sources.keySet())
        ? Stream.of(translated)
        : Algebra.reads(translated).stream()
            .flatMap(
                column ->
                    sources.containsKey(column)
                        ? refs(sources.get(column)).stream().flatMap(this::determinants)
                        : Stream.of(column.ref()));
  }

  /** Returns the view's required atoms and their conditions, as the query's. */
  private JoinBlock align(JoinBlock view, JoinBlock target, RowFacts around, boolean top) {
    JoinBlock required = view.optionals(List.of());
    Map<JoinBlock, JoinBlock> pairs = new LinkedHashMap<>();
    Deque<JoinBlock> pending = new ArrayDeque<>(view.optionals());
    while (!pending.isEmpty()) {
      JoinBlock optional = pending.remove();
      List<Plan> images =
          optional.allAtoms().stream().filter(mapping::containsKey).map(mapping::get).toList();
      Scalar matched = translate(new Scalar.Exists(optional.plan()));
      boolean tested = top && images.isEmpty() && !home.where().stream().allMatch(Trees::plain);
      if (images.stream().anyMatch(target.atoms()::contains)
          || (tested && facts.implies(matched))) {
        require(top);
        required = required.join(optional.optionals(List.of()));
        pending.addAll(optional.optionals());
        present.add(optional.columns());
      } else if (!images.isEmpty()) {
        pairs.put(
            optional,
            target.optionals().stream()
                .filter(o -> o.allAtoms().containsAll(images))
                .findFirst()
                .orElseThrow(Trees::noMatch));
      } else if (!(tested && facts.refutes(matched) && unmatched(optional, matched))) {
        leaveOut(optional);
      }
    }
    JoinBlock own = withoutSpares(required);
    require(target.atoms().containsAll(own.atoms()));
    pairs.forEach(
        (optional, counterpart) -> {
          RowFacts inside = context.facts(around, counterpart.optionals(List.of()));
          List<Scalar> on =
              align(optional, counterpart, inside.and(counterpart.early()), false).where();
          require(
              mapping.values().containsAll(counterpart.allAtoms())
                  && on.stream().allMatch(inside.and(counterpart.where())::implies));
          RowFacts stored = inside.and(on);
          List<Scalar> stricter =
              those(counterpart.where(), condition -> !stored.implies(condition));
          if (!stricter.isEmpty()) {
            require(
                !shape.form().grouped()
                    && KeyClosure.atMostOne(context, optional, context.noFacts()));
            guards.put(counterpart, Algebra.and(stricter));
          }
        });
    return own;
  }

  private boolean unmatched(JoinBlock optional, Scalar matched) {
    RowFacts inside = context.facts(optional).and(optional.where());
    Optional<Scalar> test =
        vanishing(optional.columns()).stream()
            .filter(i -> inside.hasValue(shape.meanings().get(i)))
            .findFirst()
            .map(i -> new Scalar.IsNull(scan.columns().get(i).ref()));
    Set<Column> outer = reads(optional.scalars());
    outer.removeAll(optional.columns());
    if (test.isEmpty() && shape.form().keyValues().containsAll(refs(outer))) {
      test =
          counter(
                  those(
                      calls,
                      call ->
                          RollUp.skips(call, optional.columns())
                              && inside.implies(RollUp.counted(call))))
              .map(Trees::negate);
    }
    test.ifPresent(
        filter -> {
          filters.add(filter);
          enforced.add(new Scalar.Not(matched));
          values.putAll(JoinReduction.padding(optional.columns()));
        });
    return test.isPresent();
  }

  private void leaveOut(JoinBlock block) {
    if (KeyClosure.atMostOne(context, block, context.noFacts())) {
      Set<Column> outer = reads(block.scalars());
      outer.removeAll(block.columns());
      block.columns().forEach(column -> sources.put(column, outer));
    } else {
      inflated = true;
    }
  }

  /** Leaves out the atoms that the query lacks: by foreign keys, or else as a semijoin. */
  private JoinBlock withoutSpares(JoinBlock start) {
    JoinReduction reduction = new JoinReduction(context);
    JoinBlock block = start;
    for (int size = -1; size != block.atoms().size(); ) {
      size = block.atoms().size();
      for (Plan atom : those(block.atoms(), a -> !mapping.containsKey(a))) {
        Optional<Map<Column, Scalar>> key =
            reduction.referrer(atom, block.atoms(), context.noFacts().and(block.where()));
        JoinBlock smaller =
            key.isPresent() ? reduction.withoutParent(block, atom, key.get()) : block;
        if (key.isPresent() && Collections.disjoint(reads(smaller.where()), atom.columns())) {
          block = smaller;
          key.get().forEach((column, value) -> values.put(column, translate(value)));
          values.replaceAll((column, value) -> translate(value));
          atom.columns().forEach(column -> sources.put(column, reads(key.get().values())));
        }
      }
    }
    List<Plan> spare = those(block.atoms(), atom -> !mapping.containsKey(atom));
    List<Scalar> where = block.where();
    if (!spare.isEmpty()) {

      JoinBlock partner =
          new JoinBlock(spare, List.of(), those(where, c -> touches(c, JoinBlock.columns(spare))));
      require(
          !query.scalars().stream().allMatch(Trees::plain)
              || spare.stream()
                  .allMatch(
                      atom ->
                          home.atoms().stream()
                              .anyMatch(other -> AtomMappings.alike(atom, other))));
      where =
          concat(
              block.without(partner.where()).where(), List.of(new Scalar.Exists(partner.plan())));
      leaveOut(partner);
    }
    return new JoinBlock(
        block.atoms().stream().filter(mapping::containsKey).map(mapping::get).toList(),
        List.of(),
        each(where, this::translate));
  }

  private List<Integer> vanishing(Set<Column> columns) {
    List<Scalar> meanings = shape.meanings();
    return IntStream.range(0, meanings.size())
        .filter(i -> vanishes(meanings.get(i), columns))
        .boxed()
        .toList();
  }

  private RowFacts matchedRows() {
    List<Scalar> all = new ArrayList<>(enforced);
    those(
            shape.form().block().allAtoms(),
            atom ->
                !mapping.containsKey(atom)
                    && present.stream().anyMatch(columns -> columns.containsAll(atom.columns())))
        .forEach(atom -> all.addAll(each(context.assumptions(atom), this::translate)));
    return facts.and(all);
  }

  /** Keeps the padded rows out by one of some outputs, best one that the query tests anyway. */
  private boolean witness(List<Integer> outputs, List<Scalar> meanings) {
    RowFacts rows = matchedRows();
    RowFacts stored = context.noFacts().and(enforced);
    Scalar residual = Algebra.and(those(home.where(), condition -> !stored.implies(condition)));
    Optional<Integer> best =
        outputs.stream()
            .filter(i -> rows.hasValue(meanings.get(i)))
            .min(
                java.util.Comparator.comparing(
                    i -> !rejects(residual, Algebra.reads(meanings.get(i)))));
    best.ifPresent(i -> filters.add(notNull(scan.columns().get(i).ref())));
    return best.isPresent();
  }

  /** Where padded rows share groups with others, keeps the calls that skip them. */
  private void countWitness(Set<Column> columns) {
    require(shape.form().having().isEmpty());
    calls = those(calls, call -> RollUp.skips(call, columns));
    RowFacts rows = matchedRows();
    filters.add(
        counter(those(calls, call -> rows.implies(translate(RollUp.counted(call)))))
            .orElseThrow(Trees::noMatch));
  }

  /** The test that one of some calls, which is an output, has seen a row. */
  private Optional<Scalar> counter(List<AggregateCall> some) {
    List<Scalar> outputs = shape.form().outputs();
    return some.stream()
        .filter(call -> outputs.contains(call.column().ref()))
        .min(java.util.Comparator.comparing(call -> !call.function().equals("count")))
        .map(
            call ->
                RollUp.sawRow(
                    context.sql(),
                    call,
                    scan.columns().get(outputs.indexOf(call.column().ref())).ref()));
  }

  /** Pads the partners that the query's ON turns away. There is at most one for a row. */
  private List<ColumnPool.Offer> guarded(List<ColumnPool.Offer> offers) {
    List<ColumnPool.Offer> all = new ArrayList<>(offers);
    guards.forEach(
        (optional, on) -> {
          Scalar test =
              ColumnPool.of(
                      context,
                      each(all, ColumnPool.Offer::meaning),
                      each(all, ColumnPool.Offer::value))
                  .express(on);
          Set<Column> own = optional.columns();
          all.removeIf(offer -> touches(offer.meaning(), own) && !vanishes(offer.meaning(), own));
          all.replaceAll(
              offer ->
                  !touches(offer.meaning(), own)
                      ? offer
                      : new ColumnPool.Offer(
                          offer.meaning(),
                          context.sql().when(test, offer.value(), nullOf(offer.value().type()))));
        });
    return all;
  }
}
