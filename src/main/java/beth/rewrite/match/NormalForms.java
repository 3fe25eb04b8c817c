package beth.rewrite.match;

import static beth.rewrite.match.Trees.concat;
import static beth.rewrite.match.Trees.each;
import static beth.rewrite.match.Trees.first;
import static beth.rewrite.match.Trees.join;
import static beth.rewrite.match.Trees.project;
import static beth.rewrite.match.Trees.refs;
import static beth.rewrite.match.Trees.substitute;
import static beth.rewrite.match.Trees.those;
import static beth.rewrite.match.Trees.vanishes;
import static beth.rewrite.match.Trees.zip;
import static beth.sql.PlanCopy.fresh;

import beth.sql.AggregateCall;
import beth.sql.Algebra;
import beth.sql.Binding;
import beth.sql.Column;
import beth.sql.Plan;
import beth.sql.Scalar;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;

/** Brings plans to their {@link SelectForm}, with the views that they name unfolded. */
final class NormalForms {
  private NormalForms() {}

  static SelectForm of(Plan plan) {
    if (plan instanceof Plan.Scan scan) {
      return scan.relation()
          .definition()
          .map(definition -> of(fresh(definition)))
          .orElseGet(() -> SelectForm.ofAtom(plan));
    } else if (plan instanceof Plan.Filter filter) {
      SelectForm input = of(filter.input());
      return input.filter(substitute(filter.scalars(), zip(filter.columns(), input.outputs())));
    } else if (plan instanceof Plan.Project project) {
      SelectForm input = of(project.input());
      return input.select(
          substitute(project.scalars(), zip(project.input().columns(), input.outputs())));
    } else if (plan instanceof Plan.Join join && join.kind() != Plan.JoinKind.FULL) {
      return join(join);
    } else if (plan instanceof Plan.Aggregate aggregate) {
      return aggregate(aggregate);
    } else if (plan instanceof Plan.Distinct distinct) {
      return distinct(of(distinct.input()));
    } else if (plan instanceof Plan.Sort sort && !sort.cuts()) {
      return of(sort.input());
    } else if (plan instanceof Plan.Sort sort && sort.limit().equals(OptionalLong.of(0))) {
      return flat(sort.input()).filter(List.of(Scalar.Literal.FALSE));
    } else if (plan instanceof Plan.SetOperation set
        && set.operator() == Plan.SetOperator.UNION
        && !set.all()) {
      return distinct(SelectForm.ofAtom(withDuplicates(set)));
    } else if (plan instanceof Plan.Values values && values.rows().size() == 1) {
      return SelectForm.of(new JoinBlock(List.of(), List.of(), List.of()), values.rows().get(0));
    }
    return SelectForm.ofAtom(plan);
  }

  private static Plan withDuplicates(Plan plan) {
    return plan instanceof Plan.SetOperation set && set.operator() == Plan.SetOperator.UNION
        ? new Plan.SetOperation(
            set.operator(),
            true,
            withDuplicates(set.left()),
            withDuplicates(set.right()),
            set.columns())
        : plan instanceof Plan.Distinct distinct ? distinct.input() : plan;
  }

  /** A form without a grouping, in which a grouped plan is an atom. */
  static SelectForm flat(Plan plan) {
    return flat(of(plan));
  }

  static SelectForm flat(SelectForm form) {
    if (!form.grouped()) {
      return form;
    }
    List<Scalar> distinct = form.outputs().stream().distinct().toList();
    Plan atom = form.select(distinct).plan();
    return SelectForm.of(
        JoinBlock.of(atom),
        each(form.outputs(), output -> atom.columns().get(distinct.indexOf(output)).ref()));
  }

  private static SelectForm join(Plan.Join join) {
    SelectForm left = flat(join.left());
    Map<Column, Scalar> values = zip(join.left().columns(), left.outputs());
    SelectForm right = flat(Algebra.substitute(join.right(), values));
    Set<Column> padded = right.block().columns();
    if (join.kind() == Plan.JoinKind.LEFT
        && (right.block().atoms().isEmpty()
            || !right.outputs().stream().allMatch(output -> vanishes(output, padded)))) {
      right = SelectForm.ofAtom(right.plan());
    }
    values.putAll(zip(join.right().columns(), right.outputs()));
    JoinBlock added = right.block().and(substitute(join.scalars(), values));
    return SelectForm.of(
        join.kind() == Plan.JoinKind.INNER
            ? left.block().join(added)
            : left.block().optionals(concat(left.block().optionals(), List.of(added))),
        concat(left.outputs(), right.outputs()));
  }

  private static SelectForm aggregate(Plan.Aggregate aggregate) {
    SelectForm input = flat(aggregate.input());
    Map<Column, Scalar> values = zip(aggregate.input().columns(), input.outputs());
    List<Column> old = each(aggregate.keys(), Binding::column);
    List<Binding> keys =
        each(
            aggregate.keys(),
            key -> new Binding(key.column().fresh(), Algebra.substitute(key.value(), values)));
    List<Column> columns = each(keys, Binding::column);
    Map<Column, Scalar> renamed = zip(old, refs(columns));
    List<AggregateCall> calls =
        each(
            aggregate.calls(),
            call ->
                call.map(
                    s ->
                        Algebra.substitute(
                            s, call.function().equals("grouping") ? renamed : values)));
    for (AggregateCall call : List.copyOf(calls)) {
      AggregateCall first = first(those(calls, other -> other.equals(call.into(other.column()))));
      if (!first.equals(call)) {
        calls.remove(call);
        renamed.put(call.column(), first.column().ref());
      }
    }
    SelectForm form =
        new SelectForm(
            input.block(),
            keys,
            each(aggregate.sets(), set -> each(set, key -> columns.get(old.indexOf(key)))),
            calls,
            List.of(),
            substitute(refs(aggregate.columns()), renamed));
    return form.sets().size() == 1 ? form.at(form.sets().get(0)) : form;
  }

  static SelectForm distinct(SelectForm form) {
    if (form.sets().size() == 1 && form.outputs().containsAll(refs(form.sets().get(0)))) {
      return form;
    }
    SelectForm input =
        form.sets().size() == 1
                && form.calls().isEmpty()
                && form.having().isEmpty()
                && !form.total()
            ? SelectForm.of(form.block(), form.unkeyed(form.outputs()))
            : flat(form);
    return SelectForm.grouping(
        input.block(),
        input.outputs().isEmpty() ? List.of(SqlFactory.ONE) : input.outputs(),
        List.of());
  }

  static boolean isUnionAll(Plan plan) {
    return plan instanceof Plan.SetOperation set
        && set.operator() == Plan.SetOperator.UNION
        && set.all();
  }

  static boolean isFullJoin(Plan plan) {
    return plan instanceof Plan.Join join && join.kind() == Plan.JoinKind.FULL;
  }

  /** The rows of a full join that have a row of one side, with the columns of the full join. */
  static SelectForm preserving(Plan.Join join, boolean left) {
    Plan half =
        new Plan.Join(
            Plan.JoinKind.LEFT,
            left ? join.left() : join.right(),
            left ? join.right() : join.left(),
            join.condition());
    return of(project(half, refs(join.columns())));
  }

  /** The forms whose {@code UNION ALL} this is. */
  static List<SelectForm> branches(SelectForm form) {
    if (form.sets().size() > 1) {
      return each(form.sets(), form::at);
    } else if (form.grouped()
        || form.block().allAtoms().size() != 1
        || !isUnionAll(form.block().allAtoms().get(0))) {
      return List.of(form);
    }
    return distribute(form, form.block().atoms().get(0)).stream()
        .flatMap(branch -> branches(branch).stream())
        .toList();
  }

  /** The form with each side of a union in its place. */
  static List<SelectForm> distribute(SelectForm form, Plan union) {
    return each(
        union.inputs(),
        side -> {
          SelectForm inner = of(side);
          if (form.grouped() || form.block().allAtoms().size() > 1) {
            return form.splice(union, flat(inner));
          }
          Map<Column, Scalar> values = zip(union.columns(), inner.outputs());
          return inner
              .filter(substitute(form.block().where(), values))
              .select(substitute(form.outputs(), values));
        });
  }

  /** The sides of a chain of one operator. For a difference, the first is what the others leave. */
  static List<Plan> sides(Plan.SetOperation set) {
    List<Plan> sides = new ArrayList<>();
    for (Plan side : set.inputs()) {
      boolean chains = sides.isEmpty() || set.operator() == Plan.SetOperator.INTERSECT;
      sides.addAll(
          chains
                  && side instanceof Plan.SetOperation inner
                  && inner.operator() == set.operator()
                  && inner.all() == set.all()
              ? sides(inner)
              : List.of(side));
    }
    return sides;
  }
}
