package beth.rewrite.match;

import static beth.rewrite.match.Trees.attempt;
import static beth.rewrite.match.Trees.concat;
import static beth.rewrite.match.Trees.each;
import static beth.rewrite.match.Trees.filter;
import static beth.rewrite.match.Trees.noMatch;
import static beth.rewrite.match.Trees.over;
import static beth.rewrite.match.Trees.pieces;
import static beth.rewrite.match.Trees.project;
import static beth.rewrite.match.Trees.reads;
import static beth.rewrite.match.Trees.refs;
import static beth.rewrite.match.Trees.require;
import static beth.rewrite.match.Trees.substitute;
import static beth.rewrite.match.Trees.those;
import static beth.rewrite.match.Trees.zip;
import static beth.sql.PlanCopy.fresh;

import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Plan;
import beth.sql.Scalar;
import beth.sql.SortKey;
import beth.sql.WindowCall;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Rewrites a derived atom: by a view that applies the same operator, or input by input. */
record OperatorMatching(PlanSearch search) {
  private MatchContext context() {
    return search.context();
  }

  /** Plans for some values over the rows of an atom that meet some conditions. */
  List<Plan> rewrite(Plan atom, List<Scalar> where, List<Scalar> wanted, boolean loose) {
    SelectForm form = SelectForm.of(JoinBlock.of(atom).and(where), wanted);
    if (!NormalForms.of(atom).block().atoms().equals(List.of(atom))) {
      return search.rewrite(NormalForms.of(form.plan()), loose);
    } else if (NormalForms.isUnionAll(atom)) {
      return new UnionMatching(search).rewrite(NormalForms.branches(form), loose);
    }
    ColumnPool pool = search.pool(form.parameters());
    List<Plan> plans = new ArrayList<>();
    for (ViewForm view : search.views()) {
      if (view.definition().getClass().equals(atom.getClass()) && view.branches().isEmpty()) {
        attempt(() -> stored(form, pool, view)).ifPresent(plans::add);
      }
    }
    attempt(() -> computed(form, pool, loose)).ifPresent(plans::add);
    return search.ranked(plans);
  }

  private static Plan finish(Plan rows, ColumnPool pool, List<Scalar> where, List<Scalar> wanted) {
    return project(filter(rows, each(where, pool::express)), each(wanted, pool::express));
  }

  private static SelectForm part(Plan input, List<Scalar> where, List<Scalar> wanted) {
    return NormalForms.of(project(filter(input, where), wanted));
  }

  private static List<WindowCall> needed(SelectForm form, Plan.Window window) {
    Set<Column> read = reads(concat(form.outputs(), form.block().where()));
    return those(window.calls(), call -> read.contains(call.call().column()));
  }

  /** Whether a condition keeps or drops whole partitions. */
  private boolean onPartition(Scalar condition, List<WindowCall> calls, Plan input) {
    return calls.stream()
        .allMatch(
            call ->
                ColumnPool.of(context(), call.partition(), call.partition())
                    .assuming(context().assumptions(input))
                    .has(condition));
  }

  /** The conditions that can be applied below the operator. */
  private List<Scalar> below(SelectForm form, Plan atom) {
    return atom instanceof Plan.Window window
        ? those(
            form.block().where(),
            c ->
                over(c, window.input().columns())
                    && onPartition(c, needed(form, window), window.input()))
        : List.of();
  }

  /** What the operator, and the form above it, need of an input. */
  private List<Scalar> wanted(SelectForm form, Plan atom, Plan input) {
    List<Scalar> below = below(form, atom);
    List<Scalar> all = concat(form.outputs(), those(form.block().where(), c -> !below.contains(c)));
    all.addAll(
        atom instanceof Plan.Window window
            ? needed(form, window).stream().flatMap(call -> call.scalars().stream()).toList()
            : atom.scalars());
    return atom instanceof Plan.Join
        ? refs(those(input.columns(), reads(all)::contains))
        : pieces(all, input.columns());
  }

  private Plan computed(SelectForm form, ColumnPool empty, boolean loose) {
    Plan atom = form.block().atoms().get(0);
    List<Scalar> below = below(form, atom);
    List<Scalar> above = those(form.block().where(), c -> !below.contains(c));
    if (atom instanceof Plan.SetOperation set) {
      Plan rows =
          context()
              .sql()
              .combine(
                  set.operator(),
                  set.all(),
                  each(set.inputs(), side -> search.best(side(form, side), !set.all())));
      return finish(
          rows,
          empty.plus(ColumnPool.offers(refs(set.columns()), refs(rows.columns()))),
          List.of(),
          form.outputs());
    } else if (atom instanceof Plan.Series) {
      return project(atom.map(UnaryOperator.identity(), empty::typed), List.of());
    } else if (atom instanceof Plan.Values values) {
      Plan rows = fresh(values.map(UnaryOperator.identity(), empty::typed));
      return finish(
          rows,
          empty.plus(ColumnPool.offers(refs(atom.columns()), refs(rows.columns()))),
          above,
          form.outputs());
    }
    List<Plan> inputs = new ArrayList<>();
    List<ColumnPool.Offer> offers = new ArrayList<>();
    for (Plan input : atom.inputs()) {
      List<Scalar> wanted = wanted(form, atom, input);
      Plan rows = search.best(part(input, below, wanted), loose && atom instanceof Plan.Join);
      inputs.add(rows);
      offers.addAll(
          ColumnPool.offers(
              wanted,
              each(
                  rows.columns(),
                  column -> (atom instanceof Plan.Join ? column.orNull() : column).ref())));
    }
    ColumnPool pool = empty.plus(offers);
    if (atom instanceof Plan.Window window) {
      List<WindowCall> old = needed(form, window);
      List<WindowCall> calls =
          each(
              old,
              w ->
                  new WindowCall(
                      pool.call(w.call()),
                      each(w.partition(), pool::express),
                      each(w.order(), key -> key.map(pool::express)),
                      w.frame()));
      return finish(
          calls.isEmpty() ? inputs.get(0) : new Plan.Window(inputs.get(0), calls),
          pool.plus(ColumnPool.offers(results(old), results(calls))),
          above,
          form.outputs());
    }
    return finish(
        atom instanceof Plan.Sort sort
            ? new Plan.Sort(
                inputs.get(0),
                each(sort.keys(), key -> key.map(pool::express)),
                sort.offset(),
                sort.limit())
            : new Plan.Join(
                Plan.JoinKind.FULL,
                inputs.get(0),
                inputs.get(1),
                pool.express(atom.scalars().get(0))),
        pool,
        above,
        form.outputs());
  }

  private static List<Scalar> results(List<WindowCall> calls) {
    return each(calls, call -> call.call().column().ref());
  }

  private static SelectForm side(SelectForm form, Plan side) {
    return part(
        side,
        substitute(
            form.block().where(), zip(form.block().atoms().get(0).columns(), refs(side.columns()))),
        refs(side.columns()));
  }

  /** A part of the query as a selection from an operand of a view, over that operand's columns. */
  private Selection derive(SelectForm part, ViewForm view, int operand, boolean loose) {
    ViewForm stored = view.operands().get(operand);
    return PlanSearch.derive(context(), part, stored, loose)
        .orElseThrow(Trees::noMatch)
        .substitute(zip(stored.relation().columns(), refs(stored.definition().columns())));
  }

  private Plan stored(SelectForm form, ColumnPool empty, ViewForm view) {
    Plan atom = form.block().atoms().get(0);
    Plan.Scan scan = Plan.Scan.of(view.relation());
    Map<Column, Scalar> columns = zip(view.definition().columns(), refs(scan.columns()));
    if (atom instanceof Plan.SetOperation set) {
      return storedSet(form, empty, view, set);
    } else if (atom.inputs().isEmpty()) {
      require(
          atom.scalars().equals(view.definition().scalars())
              && atom.columns().size() == scan.columns().size());
      return finish(
          scan,
          empty.plus(ColumnPool.offers(refs(atom.columns()), refs(scan.columns()))),
          form.block().where(),
          form.outputs());
    }
    List<Scalar> below = below(form, atom);
    List<Scalar> residual = new ArrayList<>();
    List<ColumnPool.Offer> offers = new ArrayList<>();
    boolean swapped =
        atom instanceof Plan.Join
            && !context().tables(atom.inputs().get(0)).equals(view.operands().get(0).tables());
    for (int i = 0; i < atom.inputs().size(); i++) {
      List<Scalar> wanted = wanted(form, atom, atom.inputs().get(i));
      Selection selection =
          derive(part(atom.inputs().get(i), below, wanted), view, swapped ? 1 - i : i, false);
      residual.addAll(selection.where());
      offers.addAll(ColumnPool.offers(wanted, selection.values()));
    }
    ColumnPool pool = empty.plus(offers);
    Plan rows = scan;
    if (atom instanceof Plan.Window window && view.definition() instanceof Plan.Window stored) {
      rows = storedWindows(needed(form, window), stored, pool, residual, offers, scan);
    } else if (atom instanceof Plan.Sort sort && view.definition() instanceof Plan.Sort stored) {
      require(residual.isEmpty());
      rows = page(sort, stored, view, pool, scan);
    } else {
      RowFacts facts =
          context().facts(new JoinBlock(view.definition().inputs(), List.of(), List.of()));
      require(
          residual.isEmpty()
              && facts.equivalent(
                  pool.express(atom.scalars().get(0)), view.definition().scalars().get(0)));
    }
    ColumnPool above =
        empty.plus(
            each(
                offers,
                offer ->
                    new ColumnPool.Offer(
                        offer.meaning(), Algebra.substitute(offer.value(), columns))));
    return finish(
        rows, above, those(form.block().where(), c -> !below.contains(c)), form.outputs());
  }

  /** Offers the calls that the view has, and computes the others. */
  private Plan storedWindows(
      List<WindowCall> calls,
      Plan.Window stored,
      ColumnPool pool,
      List<Scalar> residual,
      List<ColumnPool.Offer> offers,
      Plan.Scan scan) {
    RowFacts facts = context().noFacts().and(context().assumptions(stored.input())).and(residual);
    Map<Column, Scalar> columns = zip(stored.columns(), refs(scan.columns()));
    List<WindowCall> rest = new ArrayList<>();
    Function<WindowCall, Set<Multinomial>> partition =
        call ->
            Set.copyOf(those(each(call.partition(), facts::value), value -> !value.isConstant()));
    for (WindowCall call : calls) {
      WindowCall own =
          new WindowCall(
              pool.call(call.call()),
              each(call.partition(), pool::express),
              each(call.order(), key -> key.map(pool::express)),
              call.frame());
      Optional<WindowCall> same =
          stored.calls().stream()
              .filter(
                  other ->
                      other.frame().equals(own.frame())
                          && RollUp.sameCall(facts, own.call(), other.call())
                          && RollUp.sameOrder(facts, own.order(), other.order())
                          && partition.apply(own).equals(partition.apply(other))
                          && residual.stream()
                              .allMatch(
                                  condition ->
                                      onPartition(condition, List.of(other), stored.input())))
              .findFirst();
      offers.add(
          new ColumnPool.Offer(call.call().column().ref(), same.orElse(own).call().column().ref()));
      if (same.isEmpty()) {
        rest.add(own.map(value -> Algebra.substitute(value, columns)));
      }
    }
    require(rest.size() < calls.size());
    Plan rows = filter(scan, substitute(residual, columns));
    return rest.isEmpty() ? rows : new Plan.Window(rows, rest);
  }

  private Plan storedSet(SelectForm form, ColumnPool empty, ViewForm view, Plan.SetOperation set) {
    Plan.SetOperation stored = (Plan.SetOperation) view.definition();
    boolean except = set.operator() == Plan.SetOperator.EXCEPT;
    require(
        stored.operator() == set.operator()
            && (stored.all() == set.all() || (!except && stored.all())));
    List<Plan> open = NormalForms.sides(set);
    List<Scalar> where = new ArrayList<>();
    List<Scalar> values = List.of();
    for (ViewForm operand : view.operands()) {
      Selection found = null;
      for (Plan side : except && values.isEmpty() ? List.of(open.get(0)) : List.copyOf(open)) {
        Selection selection =
            PlanSearch.derive(context(), side(form, side), operand, !set.all())
                .map(
                    s ->
                        s.substitute(
                            zip(operand.relation().columns(), refs(view.relation().columns()))))
                .orElse(null);
        if (found == null
            && selection != null
            && (values.isEmpty()
                ? selection.values().containsAll(refs(view.relation().columns()))
                : selection.values().equals(values))
            && (values.isEmpty()
                || !except
                || selection.where().stream().allMatch(context().noFacts().and(where)::implies))) {
          found = selection;
          open.remove(side);
        }
      }
      if (found == null) {
        throw noMatch();
      }
      where.addAll(except && !values.isEmpty() ? List.of() : found.where());
      values = found.values();
    }
    Plan common = new Selection(where, values).from(view.relation());
    Plan rows =
        context()
            .sql()
            .combine(
                set.operator(),
                set.all(),
                concat(
                    List.of(
                        stored.all() && !set.all() && open.isEmpty()
                            ? new Plan.Distinct(common)
                            : common),
                    each(open, side -> search.best(side(form, side), !set.all()))));
    return finish(
        rows,
        empty.plus(ColumnPool.offers(refs(set.columns()), refs(rows.columns()))),
        List.of(),
        form.outputs());
  }

  /** The rows of a page that lies inside the stored one. */
  private Plan page(
      Plan.Sort sort, Plan.Sort stored, ViewForm view, ColumnPool pool, Plan.Scan scan) {
    List<SortKey> keys = each(sort.keys(), key -> key.map(pool::express));
    // Of several equal columns, the view's own keys must be matched to the same one.
    List<Scalar> own =
        RollUp.sameOrder(context().noFacts(), keys, stored.keys())
            ? stored.scalars()
            : derive(
                    NormalForms.of(fresh(project(stored.input(), stored.scalars()))),
                    view,
                    0,
                    false)
                .values();
    List<SortKey> order =
        each(stored.keys(), key -> key.map(value -> own.get(stored.scalars().indexOf(value))));
    long offset = sort.offset() - stored.offset();
    require(
        offset >= 0
            && RollUp.sameOrder(
                context().noFacts().and(context().assumptions(stored.input())), keys, order)
            && (stored.limit().isEmpty()
                || (sort.limit().isPresent()
                    && offset + sort.limit().getAsLong() <= stored.limit().getAsLong())));
    Map<Column, Scalar> columns = zip(stored.columns(), refs(scan.columns()));
    return offset == 0 && sort.limit().equals(stored.limit())
        ? scan
        : new Plan.Sort(
            scan,
            each(stored.keys(), key -> key.map(value -> Algebra.substitute(value, columns))),
            offset,
            sort.limit());
  }
}
