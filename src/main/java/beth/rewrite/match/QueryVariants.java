package beth.rewrite.match;

import static beth.rewrite.match.Trees.attempt;
import static beth.rewrite.match.Trees.concat;
import static beth.rewrite.match.Trees.each;
import static beth.rewrite.match.Trees.fresh;
import static beth.rewrite.match.Trees.reads;
import static beth.rewrite.match.Trees.refs;
import static beth.rewrite.match.Trees.require;
import static beth.rewrite.match.Trees.those;
import static beth.rewrite.match.Trees.touches;
import static beth.rewrite.match.Trees.without;
import static beth.rewrite.match.Trees.zip;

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
    for (Plan atom : query.block().atoms()) {
      SelectForm inner = NormalForms.of(atom);
      if (inner.sets().size() == 1) {
        attempt(() -> merged(atom, inner))
            .or(() -> attempt(() -> pulledUp(atom, inner)))
            .ifPresent(forms::add);
      }
    }
    query
        .block()
        .optionals()
        .forEach(optional -> attempt(() -> widened(optional)).ifPresent(forms::add));
    return forms;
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
    require(inner.having().isEmpty() && !inner.total() && (query.grouped() || loose));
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
                          && call.filter().equals(Scalar.TRUE))
              .findFirst()
              .orElse(null);
      if (below == null && call.function().equals("count") && call.arguments().isEmpty()) {
        // The groups are counted by the one key that tells them apart.
        KeyClosure closure =
            new KeyClosure(
                context,
                form.block(),
                context.facts(form.block()).and(form.block().where()),
                form.keyValues());
        List<Scalar> free = those(inner.keyValues(), key -> !closure.determines(key));
        require(
            free.size() == 1
                && query.block().allAtoms().size() == 1
                && context.facts(form.block()).and(form.block().where()).hasValue(free.get(0)));
        calls.add(
            new AggregateCall(call.column(), "count", true, free, call.filter(), List.of(), false));
      } else if (below == null) {
        require(SelectForm.ignoresDuplicates(call));
        calls.add(call);
      } else {
        require(
            call.function().equals("sum")
                ? !call.distinct()
                    && !below.distinct()
                    && (below.function().equals("sum")
                        || (below.function().equals("count") && !query.total()))
                : call.function().matches("min|max|bool_and|bool_or")
                    && call.function().equals(below.function()));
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
    require(
        query.block().allAtoms().size() > 1
            && !inner.total()
            && query.block().optionals().isEmpty());
    List<Plan> others = without(query.block().atoms(), atom);
    SelectForm flat =
        SelectForm.of(query.block(), query.demands())
            .splice(atom, SelectForm.of(inner.block(), inner.unkeyed(inner.outputs())));
    List<Column> results = each(inner.calls(), AggregateCall::column);
    List<Scalar> late =
        concat(
            inner.unkeyed(inner.having()),
            those(flat.block().where(), condition -> touches(condition, results)));
    Set<Scalar> keys = new LinkedHashSet<>(inner.keyValues());
    others.forEach(other -> keys.addAll(key(other)));
    keys.addAll(
        refs(those(reads(concat(flat.outputs(), late)), JoinBlock.columns(others)::contains)));
    SelectForm grouped =
        SelectForm.grouping(
            flat.block().where(those(flat.block().where(), condition -> !late.contains(condition))),
            List.copyOf(keys),
            inner.calls());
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

  /** A left join to the inner join, whose copies of the preserved atoms are found by their keys. */
  private SelectForm widened(JoinBlock optional) {
    List<Plan> copies = new ArrayList<>();
    List<Scalar> links = new ArrayList<>();
    Map<Column, Scalar> values = new HashMap<>();
    Set<Column> read = reads(optional.scalars());
    RowFacts matched = facts().and(optional.where());
    for (Plan atom : those(query.block().atoms(), a -> !Collections.disjoint(a.columns(), read))) {
      Plan copy = fresh(atom);
      copies.add(copy);
      values.putAll(zip(atom.columns(), refs(copy.columns())));
      boolean keyed = !context.keys(atom, facts()).isEmpty();
      require(keyed || query.ignoresDuplicates(loose));
      for (Scalar part : keyed ? key(atom) : refs(those(atom.columns(), read::contains))) {
        links.add(
            new Scalar.Comparison(
                matched.hasValue(part) ? Scalar.Comparator.EQUAL : Scalar.Comparator.NOT_DISTINCT,
                part,
                Algebra.substitute(part, values)));
      }
    }
    require(!copies.isEmpty());
    JoinBlock wider = new JoinBlock(copies, List.of(), links).join(optional.substitute(values));
    return query.with(
        query
            .block()
            .optionals(
                each(query.block().optionals(), other -> other.equals(optional) ? wider : other)));
  }
}
