package beth.rewrite.match;

import static beth.rewrite.match.Trees.attempt;
import static beth.rewrite.match.Trees.concat;
import static beth.rewrite.match.Trees.each;
import static beth.rewrite.match.Trees.first;
import static beth.rewrite.match.Trees.isCall;
import static beth.rewrite.match.Trees.nullOf;
import static beth.rewrite.match.Trees.project;
import static beth.rewrite.match.Trees.reads;
import static beth.rewrite.match.Trees.refs;
import static beth.rewrite.match.Trees.require;
import static beth.rewrite.match.Trees.scans;
import static beth.rewrite.match.Trees.substitute;
import static beth.rewrite.match.Trees.those;
import static beth.rewrite.match.Trees.touches;
import static beth.rewrite.match.Trees.without;
import static beth.rewrite.match.Trees.zip;
import static beth.sql.PlanCopy.fresh;

import beth.sql.AggregateCall;
import beth.sql.Algebra;
import beth.sql.Binding;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.SqlType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Rewrites a query as a sum or a difference of parts, each of which is rewritten by itself. */
final class QuerySplits {
  private final PlanSearch search;
  private final MatchContext context;
  private final SqlFactory sql;
  private final SelectForm query;
  private final boolean loose;

  /** The query with partial aggregates, which can be combined over parts. */
  private final SelectForm partial;

  QuerySplits(PlanSearch search, SelectForm query, boolean loose) {
    this.search = search;
    this.context = search.context();
    this.sql = context.sql();
    this.query = query;
    this.loose = query.ignoresDuplicates(loose);
    this.partial = query.grouped() ? partial(false) : query;
  }

  private SelectForm partial(boolean counted) {
    Set<Scalar> keys = new LinkedHashSet<>(query.keyValues());
    List<AggregateCall> calls = new ArrayList<>();
    if (counted) {
      calls.add(SqlFactory.countRows());
    }
    for (AggregateCall call : query.calls()) {
      if (call.function().matches("min|max|bool_and|bool_or")
          || (!call.distinct() && call.function().matches("count|sum"))) {
        if (!(counted && call.equals(SqlFactory.countRows().into(call.column())))) {
          calls.add(call.into(call.column().fresh()));
        }
      } else if (!call.distinct() && call.function().equals("avg")) {
        calls.add(sql.aggregate("sum", RollUp.argument(call)));
      } else if (!call.function().equals("grouping")) {
        keys.addAll(those(call.scalars(), scalar -> !(scalar instanceof Scalar.Literal)));
      }
      if (!call.distinct()
          && (call.function().equals("avg")
              || (counted
                  && call.function().equals("sum")
                  && !facts().implies(RollUp.counted(call))))) {
        calls.add(sql.aggregate("count", RollUp.argument(call)));
      }
    }
    boolean decomposes =
        query.calls().stream()
            .allMatch(
                call ->
                    SelectForm.ignoresDuplicates(call) || call.function().matches("count|sum|avg"));
    return decomposes && !calls.isEmpty()
        ? SelectForm.grouping(query.block(), List.copyOf(keys), calls)
        : SelectForm.of(query.block(), query.demands());
  }

  private RowFacts facts() {
    return context.facts(query.block()).and(query.block().where());
  }

  /** The query over rows that hold the outputs of a form with its join. */
  private Plan finish(SelectForm form, Plan rows, boolean unique) {
    if (!query.grouped()) {
      return rows;
    }
    // A key that nothing determines says that groups may repeat.
    List<Scalar> keys = unique ? form.keyValues() : List.of(SqlFactory.countRows().column().ref());
    ViewUse use =
        ViewUse.of(
            query.block(),
            query.block().allAtoms(),
            rows,
            form.unkeyed(form.outputs()),
            query.block().where(),
            form.grouped() ? new ViewUse.Summary(keys, form.calls(), List.of(), true) : null);
    return Compensation.of(search, query, List.of(use), List.of(), false);
  }

  private Plan union(List<Plan> parts) {
    return finish(
        partial,
        sql.combine(
            Plan.SetOperator.UNION,
            true,
            each(parts, plan -> partial.grouped() ? ungrouped(plan) : plan)),
        false);
  }

  private Plan unionOf(List<SelectForm> parts) {
    return !partial.grouped()
            || search.views().stream().anyMatch(view -> view.branches().size() > 1)
        ? finish(
            partial,
            first(new UnionMatching(search).rewrite(parts, loose && !partial.grouped())),
            false)
        : union(each(parts, part -> search.best(part, false)));
  }

  /** Without a roll-up that the one above the union repeats. */
  private Plan ungrouped(Plan plan) {
    if (plan instanceof Plan.Project project
        && project.input() instanceof Plan.Aggregate group
        && scans(plan).stream().noneMatch(search::mayRead)
        && group.calls().stream()
            .allMatch(
                call ->
                    call.function().matches("sum|min|max")
                        && !call.distinct()
                        && call.filter().equals(Scalar.Literal.TRUE))) {
      List<Scalar> outputs =
          each(
              project.scalars(),
              value ->
                  isCall(value, "coalesce")
                          && SqlFactory.is(value.operands().get(1), 0)
                          && group.keys().isEmpty()
                      ? value.operands().get(0)
                      : value);
      if (outputs.stream().allMatch(value -> value instanceof Scalar.Leaf)
          && outputs.subList(partial.keys().size(), outputs.size()).stream()
              .allMatch(value -> touches(value, each(group.calls(), AggregateCall::column)))) {
        return project(
            group.input(),
            substitute(
                outputs,
                zip(
                    group.columns(),
                    concat(
                        each(group.keys(), Binding::value),
                        each(group.calls(), call -> call.arguments().get(0))))));
      }
    }
    return plan;
  }

  /** The rows that each of some filters keeps and no earlier one does, and then the rest. */
  Plan by(List<List<Scalar>> filters) {
    JoinBlock rest = query.block();
    List<Plan> plans = new ArrayList<>();
    List<List<Scalar>> open = new ArrayList<>(filters);
    // A view that cannot be filtered fits only while its rows are all left, or else last.
    for (int size = -1; size != open.size(); ) {
      size = open.size();
      for (List<Scalar> filter : List.copyOf(open)) {
        RowFacts facts = context.facts(rest).and(rest.where());
        SelectForm part = partial.with(rest.and(filter));
        Optional<Plan> plan =
            facts.refutes(Algebra.and(filter))
                ? Optional.empty()
                : attempt(() -> search.settled().best(part, loose && !part.grouped()))
                    .filter(search::usesView);
        if (plan.isPresent()) {
          open.remove(filter);
          plans.add(plan.get());
          rest = rest.and(List.of(facts.complement(Algebra.and(filter))));
        }
      }
    }
    require(!plans.isEmpty());
    if (context.facts(rest).and(rest.where()).consistent()) {
      plans.add(search.settled().best(partial.with(rest), loose && !partial.grouped()));
    }
    return union(plans);
  }

  /** The query over each side of a union that it reads. */
  Plan across(Plan union) {
    return unionOf(NormalForms.distribute(partial, union));
  }

  /** A full join of the groups of its sides, each with the calls that read it alone. */
  Plan underFullJoin(Plan.Join join) {
    require(partial.grouped() && query.block().allAtoms().size() == 1);
    List<AggregateCall> movable =
        those(
            partial.calls(),
            call ->
                join.inputs().stream()
                    .anyMatch(
                        side ->
                            RollUp.skips(call, side.columns())
                                && side.columns().containsAll(reads(call.scalars()))));
    List<Scalar> above = concat(concat(partial.keyValues(), query.block().where()), join.scalars());
    those(partial.calls(), call -> !movable.contains(call))
        .forEach(call -> above.addAll(call.scalars()));
    List<ViewUse> uses = new ArrayList<>();
    List<Plan> sides = new ArrayList<>();
    List<Scalar> meanings = new ArrayList<>();
    for (Plan side : join.inputs()) {
      List<Scalar> keys = refs(those(side.columns(), reads(above)::contains));
      List<AggregateCall> calls = those(movable, call -> RollUp.skips(call, side.columns()));
      List<Scalar> read =
          refs(those(side.columns(), reads(concat(above, query.demands()))::contains));
      Optional<Plan> rows = attempt(() -> search.best(NormalForms.of(project(side, read)), false));
      if (rows.isPresent()) {
        meanings.addAll(read);
      } else {
        require(!keys.isEmpty());
        SelectForm groups =
            SelectForm.grouping(
                JoinBlock.of(side),
                keys,
                partial.calls().stream()
                        .allMatch(
                            call -> calls.contains(call) || SelectForm.ignoresDuplicates(call))
                    ? calls
                    : concat(calls, List.of(SqlFactory.countRows())));
        rows = Optional.of(search.best(NormalForms.of(groups.plan()), false));
        meanings.addAll(groups.unkeyed(groups.outputs()));
        // This use is joined nowhere, and only says what the side's rows stand for.
        uses.add(
            new ViewUse(
                JoinBlock.of(side),
                List.of(side),
                side,
                List.of(),
                List.of(),
                new ViewUse.Summary(keys, groups.calls(), List.of(), true),
                false));
      }
      sides.add(rows.get());
    }
    Scalar on =
        ColumnPool.of(
                context, meanings, refs(concat(sides.get(0).columns(), sides.get(1).columns())))
            .express(join.condition());
    uses.add(
        ViewUse.of(
            query.block(),
            List.of(join),
            new Plan.Join(Plan.JoinKind.FULL, sides.get(0), sides.get(1), on),
            meanings,
            List.of(),
            null));
    return Compensation.of(search, query, uses, List.of(), false);
  }

  /** The left join, and the rows of the right side that it lacks. */
  Plan acrossFullJoin(Plan.Join join) {
    SelectForm right =
        NormalForms.flat(
            new Plan.Filter(
                join.right(),
                new Scalar.Not(
                    new Scalar.Exists(fresh(new Plan.Filter(join.left(), join.condition()))))));
    List<Scalar> padding = each(join.left().columns(), column -> nullOf(column.type()));
    return unionOf(
        List.of(
            partial.splice(join, NormalForms.preserving(join, true)),
            partial.splice(join, right.select(concat(padding, right.outputs())))));
  }

  /** The inner join, and the rows without a partner. */
  Plan acrossLeftJoin(JoinBlock optional) {
    JoinBlock rest = query.block().optionals(without(query.block().optionals(), optional));
    SelectForm unmatched = partial.with(rest).substitute(JoinReduction.padding(optional.columns()));
    return unionOf(
        List.of(
            partial.with(optional.join(rest)),
            unmatched.with(
                unmatched
                    .block()
                    .and(List.of(new Scalar.Not(new Scalar.Exists(fresh(optional.plan()))))))));
  }

  /** Joins the groups that give some of the calls to those that give the others. */
  Plan byCalls() {
    require(query.calls().size() > 1 || partial.calls().size() > 1);
    // Calls that have no partial form on the query's groups are each taken whole.
    boolean whole = !partial.grouped() || partial.keys().size() > query.keys().size();
    SelectForm form =
        whole ? SelectForm.grouping(query.block(), query.keyValues(), query.calls()) : partial;
    PlanSearch parts = search.settled();
    Function<List<AggregateCall>, Plan> rewriting =
        calls -> parts.best(SelectForm.grouping(form.block(), form.keyValues(), calls), false);
    Map<List<Relation>, List<AggregateCall>> shares = new LinkedHashMap<>();
    for (AggregateCall call : form.calls()) {
      shares
          .computeIfAbsent(scans(rewriting.apply(List.of(call))), unused -> new ArrayList<>())
          .add(call);
    }
    require(
        shares.size() > 1
            && shares.keySet().stream().flatMap(List::stream).noneMatch(search::mayRead));
    int size = form.keys().size();
    if (!joinable(form)) {
      List<Plan> padded =
          each(shares.values(), calls -> padded(form, calls, rewriting.apply(calls)));
      return whole
          ? finish(form, merged(size, sql.combine(Plan.SetOperator.UNION, true, padded)), true)
          : union(padded);
    }
    Plan joined = Plan.Values.ONE_ROW;
    List<Scalar> values = new ArrayList<>();
    for (List<AggregateCall> calls : shares.values()) {
      Plan share = rewriting.apply(calls);
      List<Scalar> columns = refs(share.columns());
      joined =
          values.isEmpty()
              ? share
              : new Plan.Join(Plan.JoinKind.INNER, joined, share, sameGroup(size, values, columns));
      values.addAll(columns.subList(values.isEmpty() ? 0 : size, columns.size()));
    }
    return finish(
        SelectForm.grouping(
            form.block(),
            form.keyValues(),
            shares.values().stream().flatMap(List::stream).toList()),
        project(joined, values),
        true);
  }

  /** The groups with some of a form's calls, and for the others their values on no rows. */
  private static Plan padded(SelectForm form, List<AggregateCall> calls, Plan share) {
    List<Scalar> columns = refs(share.columns());
    int size = form.keys().size();
    List<Scalar> results =
        each(
            form.calls(),
            call ->
                calls.contains(call)
                    ? columns.get(size + calls.indexOf(call))
                    : call.function().equals("count")
                        ? SqlFactory.ZERO
                        : nullOf(call.column().type()));
    return project(share, concat(columns.subList(0, size), results));
  }

  /** One row for the padded rows of each group. */
  private Plan merged(int keys, Plan rows) {
    List<Scalar> columns = refs(rows.columns());
    return new Plan.Aggregate(
        rows,
        each(columns.subList(0, keys), Trees::bind),
        each(
            columns.subList(keys, columns.size()),
            value ->
                sql.aggregate(
                    value.type().kind() == SqlType.Kind.BOOLEAN ? "bool_or" : "max", value)));
  }

  /** Engines cannot hash a join that takes NULL for a value, so such groups meet in a union. */
  private boolean joinable(SelectForm form) {
    return form.keyValues().stream().allMatch(facts()::hasValue);
  }

  private Scalar sameGroup(int keys, List<Scalar> left, List<Scalar> right) {
    return Algebra.and(
        IntStream.range(0, keys)
            .mapToObj(i -> sql.compare(Scalar.Comparator.EQUAL, left.get(i), right.get(i)))
            .toList());
  }

  /** The rows that meet all conditions but some, less those that fail these. */
  Plan difference(List<Scalar> dropped) {
    JoinBlock whole = query.block().without(dropped);
    JoinBlock part =
        whole.and(
            List.of(context.facts(whole).and(whole.where()).complement(Algebra.and(dropped))));
    SelectForm form = query.grouped() ? partial(true) : query;
    return subtract(
        form,
        search.settled().best(form.with(whole), false),
        search.settled().best(form.with(part), false));
  }

  /** One branch of a view that is a union, as the view less its other branches. */
  Plan difference(ViewForm view, ViewShape shape) {
    SelectForm form = query.grouped() ? SelectForm.of(query.block(), query.demands()) : query;
    Selection selection =
        PlanSearch.derive(context, form, view.only(shape.alone()), false)
            .orElseThrow(Trees::noMatch);
    Plan rows = selection.from(view.relation());
    for (SelectForm other : each(without(view.branches(), shape), ViewShape::form)) {
      Selection there = selection.substitute(zip(view.relation().columns(), other.outputs()));
      rows =
          subtract(
              form,
              rows,
              search
                  .settled()
                  .best(
                      NormalForms.of(
                          fresh(other.filter(there.where()).select(there.values()).plan())),
                      false));
    }
    return finish(form, rows, false);
  }

  private Plan subtract(SelectForm form, Plan whole, Plan part) {
    require(search.usesView(whole));
    if (!form.grouped()) {
      return sql.combine(Plan.SetOperator.EXCEPT, true, List.of(whole, part));
    }
    require(form.calls().stream().allMatch(call -> call.function().matches("count|sum")));
    int size = form.keys().size();
    List<Scalar> all = refs(whole.columns());
    List<Scalar> some = each(part.columns(), column -> column.orNull().ref());
    List<Scalar> values = new ArrayList<>(all.subList(0, size));
    Plan rows;
    Scalar remains;
    if (joinable(form)) {
      IntStream.range(size, all.size())
          .forEach(
              i -> values.add(sql.call("-", all.get(i), sql.orElse(some.get(i), SqlFactory.ZERO))));
      rows = new Plan.Join(Plan.JoinKind.LEFT, whole, part, sameGroup(size, all, some));
      remains =
          sql.compare(
              Scalar.Comparator.GREATER,
              all.get(size),
              sql.orElse(some.get(size), SqlFactory.ZERO));
    } else {
      List<Scalar> taken = refs(part.columns());
      Plan both =
          sql.combine(
              Plan.SetOperator.UNION,
              true,
              List.of(
                  whole,
                  project(
                      part,
                      concat(
                          taken.subList(0, size),
                          each(
                              taken.subList(size, taken.size()), value -> sql.call("-", value))))));
      List<Scalar> columns = refs(both.columns());
      rows =
          new Plan.Aggregate(
              both,
              each(columns.subList(0, size), Trees::bind),
              each(columns.subList(size, columns.size()), value -> sql.aggregate("sum", value)));
      values.clear();
      values.addAll(refs(rows.columns()));
      remains = sql.positive(values.get(size));
    }
    for (int i = 0; i < form.calls().size(); i++) {
      AggregateCall call = form.calls().get(i);
      if (call.function().equals("sum") && (size == 0 || !facts().implies(RollUp.counted(call)))) {
        Scalar count = values.get(facts().implies(RollUp.counted(call)) ? size : size + i + 1);
        values.set(
            size + i,
            sql.when(
                sql.positive(count), values.get(size + i), nullOf(values.get(size + i).type())));
      }
    }
    return finish(form, project(size == 0 ? rows : new Plan.Filter(rows, remains), values), true);
  }
}
