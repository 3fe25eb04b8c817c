package beth.rewrite.match;

import static beth.rewrite.match.Trees.attempt;
import static beth.rewrite.match.Trees.concat;
import static beth.rewrite.match.Trees.each;
import static beth.rewrite.match.Trees.over;
import static beth.rewrite.match.Trees.pieces;
import static beth.rewrite.match.Trees.plain;
import static beth.rewrite.match.Trees.reads;
import static beth.rewrite.match.Trees.refs;
import static beth.rewrite.match.Trees.replace;
import static beth.rewrite.match.Trees.require;
import static beth.rewrite.match.Trees.substitute;
import static beth.rewrite.match.Trees.those;
import static beth.rewrite.match.Trees.touches;
import static beth.rewrite.match.Trees.without;
import static beth.rewrite.match.Trees.zip;
import static beth.sql.PlanCopy.fresh;

import beth.sql.AggregateCall;
import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Plan;
import beth.sql.Scalar;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Other forms of a query, for views that are written in another way than it is. */
record QueryVariants(MatchContext context, SelectForm query, boolean loose) {
  List<SelectForm> all() {
    List<SelectForm> forms = new ArrayList<>();
    JoinReduction.withSemijoinsAsJoins(query)
        .flatMap(joined -> attempt(() -> withOwnDuplicates(joined)))
        .ifPresent(forms::add);
    for (Plan atom : query.block().allAtoms()) {
      SelectForm inner = NormalForms.of(atom);
      if (inner.sets().size() == 1) {
        attempt(() -> merged(atom, inner))
            .or(() -> attempt(() -> pulledUp(atom, inner)))
            .ifPresent(forms::add);
      }
    }
    new JoinReduction(context).withNestedJoins(query).ifPresent(forms::add);
    query.block().where().forEach(test -> attempt(() -> withParent(test)).ifPresent(forms::add));
    for (JoinBlock optional : query.block().optionals()) {
      attempt(
              () ->
                  query.with(
                      query
                          .block()
                          .optionals(
                              each(
                                  query.block().optionals(),
                                  other ->
                                      other.equals(optional)
                                          ? widened(
                                                  SelectForm.of(optional, List.of()),
                                                  query.ignoresDuplicates(loose))
                                              .block()
                                          : other))))
          .ifPresent(forms::add);
    }
    if (!concat(query.block().where(), query.outputs()).stream().allMatch(Trees::plain)) {
      attempt(this::decorrelated).ifPresent(forms::add);
      forms.add(
          query.map(
              scalar ->
                  replace(
                      scalar,
                      Scalar.Nested.class::isInstance,
                      nested -> attempt(() -> widened(nested)).orElse(nested))));
    }
    those(
            query.filters(),
            conditions ->
                query.block().atoms().stream()
                    .anyMatch(atom -> over(conditions.get(0), atom.columns())))
        .forEach(conditions -> attempt(() -> filteredInCalls(conditions)).ifPresent(forms::add));
    return those(forms, form -> !form.equals(query));
  }

  /** Some conditions as the {@code FILTER} of each call, keeping the groups in which they hold. */
  private SelectForm filteredInCalls(List<Scalar> conditions) {
    require((query.grouped() || loose) && query.sets().size() <= 1);
    SelectForm form = query.grouped() ? query : NormalForms.distinct(query);
    Scalar filter = Algebra.and(conditions);
    List<AggregateCall> calls = filtered(form.calls(), filter);
    AggregateCall any = context.sql().aggregate("bool_or", filter);
    return new SelectForm(
        form.block().without(conditions),
        form.keys(),
        form.sets(),
        form.total() ? calls : concat(calls, List.of(any)),
        form.total() ? form.having() : concat(form.having(), List.of(any.column().ref())),
        form.outputs());
  }

  private static List<AggregateCall> filtered(List<AggregateCall> calls, Scalar filter) {
    return each(
        calls,
        c ->
            new AggregateCall(
                c.column(),
                c.function(),
                c.distinct(),
                c.arguments(),
                Algebra.and(List.of(c.filter(), filter)),
                c.order(),
                c.withinGroup()));
  }

  /** A left join that takes every partner, where only the calls see which are turned away. */
  SelectForm partnersFilteredInCalls(JoinBlock optional) {
    Set<Column> padded = optional.columns();
    List<Scalar> own = those(optional.where(), condition -> over(condition, padded));
    JoinBlock rest = query.block().optionals(without(query.block().optionals(), optional));
    require(
        query.grouped()
            && !own.isEmpty()
            && query.calls().stream().allMatch(call -> RollUp.skips(call, padded))
            && Collections.disjoint(reads(concat(query.keyValues(), rest.scalars())), padded));
    return new SelectForm(
        rest.optionals(concat(rest.optionals(), List.of(optional.without(own)))),
        query.keys(),
        query.sets(),
        filtered(query.calls(), Algebra.and(own)),
        query.having(),
        query.outputs());
  }

  /** A join for an antijoin with the row that a foreign key refers to, which then fails a test. */
  private SelectForm withParent(Scalar condition) {
    JoinBlock parent = JoinReduction.semijoin(Trees.negate(condition)).orElseThrow(Trees::noMatch);
    List<Scalar> tests = those(parent.where(), test -> over(test, parent.columns()));
    JoinBlock link = parent.without(tests);
    require(
        parent.atoms().size() == 1
            && parent.optionals().isEmpty()
            && new JoinReduction(context)
                .referrer(parent.atoms().get(0), query.block().atoms(), facts().and(link.where()))
                .isPresent());
    return query.with(
        query
            .block()
            .without(List.of(condition))
            .join(link.and(List.of(context.facts(parent).complement(Algebra.and(tests))))));
  }

  /** Left joins to groups, for the subqueries that aggregate the partners of a row. */
  private SelectForm decorrelated() {
    Set<Column> outer = query.block().columns();
    Map<Scalar, Scalar> values = new HashMap<>();
    List<JoinBlock> optionals = new ArrayList<>(query.block().optionals());
    SelectForm form =
        query.map(
            scalar ->
                replace(
                    scalar,
                    part -> part instanceof Scalar.Subquery && over(part, outer),
                    part ->
                        values.computeIfAbsent(
                            part,
                            unused -> {
                              SelectForm inner =
                                  NormalForms.of(fresh(((Scalar.Subquery) part).plan()));
                              List<Scalar> links =
                                  those(
                                      inner.block().where(),
                                      condition -> touches(condition, outer));
                              List<Scalar> keys = pieces(links, inner.block().columns());
                              SelectForm grouped =
                                  SelectForm.grouping(
                                      inner.block().without(links), keys, inner.calls());
                              require(
                                  inner.total()
                                      && inner.keys().isEmpty()
                                      && inner.having().isEmpty()
                                      && links.stream().allMatch(TermValues::isEquation)
                                      && grouped.parameters().isEmpty());
                              Plan groups = grouped.plan();
                              List<Scalar> columns =
                                  each(groups.columns(), column -> column.orNull().ref());
                              optionals.add(
                                  JoinBlock.of(groups)
                                      .and(
                                          each(
                                              links,
                                              link ->
                                                  replace(
                                                      link,
                                                      keys::contains,
                                                      key -> columns.get(keys.indexOf(key))))));
                              Map<Column, Scalar> results = new HashMap<>();
                              for (AggregateCall call : inner.calls()) {
                                Scalar result = columns.get(keys.size() + results.size());
                                results.put(
                                    call.column(),
                                    call.function().equals("count")
                                        ? context.sql().orElse(result, SqlFactory.ZERO)
                                        : result);
                              }
                              return Algebra.substitute(inner.outputs().get(0), results);
                            })));
    return form.with(form.block().optionals(optionals));
  }

  private RowFacts facts() {
    return context.facts(query.block()).and(query.block().where());
  }

  private List<Scalar> key(Plan atom) {
    return context.keys(atom, facts()).stream().findFirst().orElseThrow(Trees::noMatch);
  }

  /** The query over a join that repeats its rows. */
  private SelectForm withOwnDuplicates(SelectForm joined) {
    if (query.ignoresDuplicates(loose)) {
      return joined;
    }
    Set<Scalar> keys = new LinkedHashSet<>();
    query.block().allAtoms().forEach(atom -> keys.addAll(key(atom)));
    keys.addAll(refs(those(reads(query.demands()), query.block().columns()::contains)));
    Plan rows = SelectForm.grouping(joined.block(), List.copyOf(keys), List.of()).plan();
    Map<Column, Scalar> values = new HashMap<>();
    ColumnPool.offers(List.copyOf(keys), refs(rows.columns()))
        .forEach(
            offer ->
                Algebra.reads(offer.meaning())
                    .forEach(column -> values.put(column, offer.value())));
    return query
        .with(new JoinBlock(List.of(), List.of(), List.of()))
        .substitute(values)
        .with(JoinBlock.of(rows));
  }

  /** One grouping for a grouping of groups. */
  private SelectForm merged(Plan atom, SelectForm inner) {
    require(
        query.block().atoms().contains(atom)
            && inner.having().isEmpty()
            && !inner.total()
            && (query.grouped() || loose));
    SelectForm form =
        query.splice(atom, SelectForm.of(inner.block(), inner.unkeyed(inner.outputs())));
    List<Column> results = each(inner.calls(), AggregateCall::column);
    List<AggregateCall> calls = new ArrayList<>();
    for (AggregateCall call : form.calls()) {
      AggregateCall below =
          inner.calls().stream()
              .filter(
                  c ->
                      call.arguments().equals(List.of(c.column().ref()))
                          && call.filter().equals(Scalar.Literal.TRUE))
              .findFirst()
              .orElse(null);
      if (below == null && SelectForm.ignoresDuplicates(call)) {
        calls.add(call);
      } else if (below == null) {
        // The groups are told apart by one key, whose distinct values the call sees.
        RowFacts rows = context.facts(form.block()).and(form.block().where());
        KeyClosure closure = new KeyClosure(context, form.block(), rows, form.keyValues());
        List<Scalar> free = those(inner.keyValues(), key -> !closure.determines(key));
        require(
            free.size() == 1
                && query.block().allAtoms().size() == 1
                && (call.arguments().isEmpty()
                    ? rows.hasValue(free.get(0))
                    : call.arguments().equals(free)));
        calls.add(
            new AggregateCall(
                call.column(), call.function(), true, free, call.filter(), call.order(), false));
      } else {
        require(
            call.function().equals("sum")
                ? !call.distinct()
                    && !below.distinct()
                    && (below.function().equals("sum")
                        || (below.function().equals("count") && !query.total()))
                : SelectForm.isBound(call) && call.function().equals(below.function()));
        calls.add(below.into(call.column()));
      }
    }
    SelectForm merged =
        new SelectForm(
            form.block(), form.keys(), form.sets(), calls, form.having(), form.outputs());
    require(Collections.disjoint(reads(merged.scalars()), results));
    return merged;
  }

  /** A grouping above the joins, for one below them. */
  private SelectForm pulledUp(Plan atom, SelectForm inner) {
    require(query.block().allAtoms().size() > 1 && !inner.total());
    List<Plan> others = without(query.block().allAtoms(), atom);
    List<Column> results = each(inner.calls(), AggregateCall::column);
    SelectForm flat =
        query.block().atoms().contains(atom)
            ? SelectForm.of(query.block(), query.demands())
                .splice(atom, SelectForm.of(inner.block(), inner.unkeyed(inner.outputs())))
            : ungroupedPartner(atom, inner);
    require(
        flat.block().optionals().stream()
            .allMatch(optional -> Collections.disjoint(reads(optional.scalars()), results)));
    List<Scalar> late =
        concat(
            inner.unkeyed(inner.having()),
            those(flat.block().where(), condition -> touches(condition, results)));
    Set<Scalar> keys = new LinkedHashSet<>(inner.keyValues());
    others.forEach(other -> keys.addAll(key(other)));
    KeyClosure closure =
        new KeyClosure(
            context,
            query.block(),
            facts(),
            those(keys, key -> touches(key, JoinBlock.columns(others))));
    if (closure.fixes(List.of(atom))) {
      inner
          .keyValues()
          .forEach(
              key ->
                  keys.removeIf(
                      other ->
                          other.equals(key) && !touches(key, reads(concat(flat.outputs(), late)))));
    }
    keys.addAll(
        refs(those(reads(concat(flat.outputs(), late)), JoinBlock.columns(others)::contains)));
    SelectForm grouped =
        SelectForm.grouping(
            flat.block().without(late),
            List.copyOf(keys),
            query.block().atoms().contains(atom)
                ? inner.calls()
                : each(inner.calls(), call -> ofPartners(call, flat.block(), inner)));
    ColumnPool above =
        ColumnPool.of(context, grouped.unkeyed(grouped.outputs()), grouped.outputs());
    SelectForm rows =
        grouped.filter(each(late, above::express)).select(each(flat.outputs(), above::express));
    if (!query.grouped()) {
      return rows;
    }
    Plan plan = rows.plan();
    UnaryOperator<Scalar> change =
        ColumnPool.of(context, query.demands(), refs(plan.columns()))::express;
    return new SelectForm(
        JoinBlock.of(plan),
        each(query.keys(), key -> key.map(change)),
        query.sets(),
        each(query.calls(), call -> call.function().equals("grouping") ? call : call.map(change)),
        query.having(),
        query.outputs());
  }

  private Scalar widened(Scalar subquery) {
    return subquery.map(
        UnaryOperator.identity(),
        plan -> {
          require(!(subquery instanceof Scalar.Any));
          return widened(NormalForms.of(plan), subquery instanceof Scalar.Exists).plan();
        });
  }

  /** An inner form joined to its own copies of the atoms that it reads, as a view may have it. */
  private SelectForm widened(SelectForm inner, boolean repeatable) {
    List<Plan> copies = new ArrayList<>();
    List<Scalar> links = new ArrayList<>();
    Map<Column, Scalar> values = new HashMap<>();
    Set<Column> read = inner.parameters();
    RowFacts matched = facts().and(inner.block().where());
    for (Plan atom : those(query.block().atoms(), a -> !Collections.disjoint(a.columns(), read))) {
      Plan copy = fresh(atom);
      copies.add(copy);
      values.putAll(zip(atom.columns(), refs(copy.columns())));
      links.addAll(
          substitute(
              those(
                  query.block().where(),
                  condition -> plain(condition) && over(condition, atom.columns())),
              values));
      for (Scalar part :
          inner.ignoresDuplicates(repeatable)
              ? refs(those(atom.columns(), read::contains))
              : key(atom)) {
        links.add(
            new Scalar.Comparison(
                matched.hasValue(part) ? Scalar.Comparator.EQUAL : Scalar.Comparator.NOT_DISTINCT,
                part,
                Algebra.substitute(part, values)));
      }
    }
    require(!copies.isEmpty());
    SelectForm moved = inner.substitute(values);
    return moved.with(new JoinBlock(copies, List.of(), links).join(moved.block()));
  }

  /** The query's join, with the rows of an optional grouping in place of its groups. */
  private SelectForm ungroupedPartner(Plan atom, SelectForm inner) {
    JoinBlock optional =
        query.block().optionals().stream()
            .filter(o -> o.allAtoms().equals(List.of(atom)))
            .findFirst()
            .orElseThrow(Trees::noMatch);
    Set<Column> padded = inner.block().columns();
    require(
        inner.having().isEmpty()
            && inner.calls().stream()
                .allMatch(call -> call.arguments().isEmpty() || RollUp.skips(call, padded)));
    Map<Column, Scalar> counts = new HashMap<>();
    those(inner.calls(), call -> call.function().equals("count"))
        .forEach(
            call ->
                counts.put(
                    call.column(),
                    context.sql().call("nullif", call.column().ref(), SqlFactory.ZERO)));
    JoinBlock rows = inner.block().and(optional.where());
    return SelectForm.of(
            query
                .block()
                .optionals(each(query.block().optionals(), o -> o.equals(optional) ? rows : o)),
            query.demands())
        .substitute(zip(atom.columns(), substitute(inner.unkeyed(inner.outputs()), counts)));
  }

  /** A count of rows as a count of those that are not padded. */
  private AggregateCall ofPartners(AggregateCall call, JoinBlock block, SelectForm inner) {
    RowFacts present = context.facts(inner.block()).and(block.scalars());
    return !call.arguments().isEmpty()
        ? call
        : new AggregateCall(
            call.column(),
            "count",
            false,
            List.of(
                refs(inner.block().columns()).stream()
                    .filter(present::hasValue)
                    .findFirst()
                    .orElseThrow(Trees::noMatch)),
            call.filter(),
            List.of(),
            false);
  }
}
