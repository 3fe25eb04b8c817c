package beth.rewrite.match;

import static beth.rewrite.match.Trees.attempt;
import static beth.rewrite.match.Trees.concat;
import static beth.rewrite.match.Trees.conjuncts;
import static beth.rewrite.match.Trees.each;
import static beth.rewrite.match.Trees.first;
import static beth.rewrite.match.Trees.refs;
import static beth.rewrite.match.Trees.those;
import static beth.rewrite.match.Trees.zip;

import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Plan;
import beth.sql.Scalar;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Rewrites a {@code UNION ALL}, with one scan for all the branches that one view has. */
record UnionMatching(PlanSearch search) {
  List<Plan> rewrite(List<SelectForm> branches, boolean loose) {
    List<Plan> plans = new ArrayList<>();
    for (ViewForm view : those(search.views(), v -> v.branches().size() > 1)) {
      List<SelectForm> open = new ArrayList<>(branches);
      Map<ViewShape, Selection> matched = new LinkedHashMap<>();
      // Those that a branch of the view gives unfiltered are paired first.
      for (boolean whole : new boolean[] {true, false}) {
        for (ViewShape shape : those(view.branches(), s -> !matched.containsKey(s))) {
          for (SelectForm branch : open) {
            Optional<Selection> selection =
                PlanSearch.derive(search.context(), branch, view.only(shape.alone()), loose)
                    .filter(s -> !whole || s.where().isEmpty());
            if (selection.isPresent()) {
              matched.put(shape, selection.get());
              open.remove(branch);
              break;
            }
          }
        }
      }
      if (matched.size() >= Math.min(2, branches.size())) {
        attempt(
                () ->
                    union(
                        concat(
                            List.of(merge(view, matched).from(view.relation())),
                            open.isEmpty()
                                ? List.of()
                                : List.of(
                                    open.size() == 1
                                        ? search.best(open.get(0), loose)
                                        : first(rewrite(open, loose))))))
            .ifPresent(plans::add);
      }
    }
    if (plans.isEmpty() && branches.size() > 1) {
      List<SelectForm> possible =
          those(
              branches,
              branch ->
                  branch.total()
                      || search
                          .context()
                          .facts(branch.block())
                          .and(branch.block().where())
                          .consistent());
      attempt(
              () ->
                  union(
                      each(
                          possible.isEmpty() ? branches.subList(0, 1) : possible,
                          branch -> search.best(branch, loose))))
          .ifPresent(plans::add);
    }
    return search.ranked(plans);
  }

  private Plan union(List<Plan> sides) {
    return search.context().sql().combine(Plan.SetOperator.UNION, true, sides);
  }

  /** What is true of the rows of a branch, and what the view's columns are in it. */
  private record Branch(ViewShape shape, RowFacts facts, Map<Column, Scalar> columns) {
    Scalar meaning(Scalar scalar) {
      return Algebra.substitute(scalar, columns);
    }

    Branch filter(Collection<Scalar> conditions) {
      return new Branch(shape, facts.and(each(conditions, this::meaning)), columns);
    }

    boolean implies(Scalar condition) {
      return facts.implies(meaning(condition));
    }

    Scalar selector() {
      return shape.selector().apply(Set.of()).orElseThrow(Trees::noMatch);
    }
  }

  private Branch branch(ViewShape shape) {
    JoinBlock block = shape.form().block();
    return new Branch(
        shape,
        search.context().facts(block).and(block.where()),
        zip(shape.relation().columns(), shape.meanings()));
  }

  private Selection merge(ViewForm view, Map<ViewShape, Selection> matched) {
    Map<Branch, Selection> filtered = new LinkedHashMap<>();
    matched.forEach(
        (shape, selection) -> filtered.put(branch(shape).filter(selection.where()), selection));
    List<Scalar> common =
        matched.values().stream()
            .flatMap(s -> s.where().stream())
            .distinct()
            .filter(c -> filtered.keySet().stream().allMatch(b -> b.implies(c)))
            .toList();
    Map<Branch, List<Scalar>> rests = new LinkedHashMap<>();
    matched.forEach(
        (shape, selection) -> {
          Branch branch = branch(shape).filter(common);
          rests.put(branch, those(selection.where(), condition -> !branch.implies(condition)));
        });
    List<Scalar> where = new ArrayList<>(common);
    if (rests.values().stream().anyMatch(rest -> !rest.isEmpty())
        || view.branches().stream()
            .anyMatch(
                shape ->
                    !matched.containsKey(shape)
                        && branch(shape).filter(common).facts.consistent())) {
      List<Scalar> cases = new ArrayList<>();
      rests.forEach(
          (branch, rest) -> cases.add(Algebra.and(concat(List.of(branch.selector()), rest))));
      where.addAll(conjuncts(Algebra.or(cases)));
    }
    List<Scalar> values = new ArrayList<>();
    for (int i = 0; i < matched.values().iterator().next().values().size(); i++) {
      int place = i;
      Map<Branch, Scalar> column = new LinkedHashMap<>();
      filtered.forEach((branch, selection) -> column.put(branch, selection.values().get(place)));
      values.add(
          concat(column.values(), refs(view.relation().columns())).stream()
              .filter(
                  value ->
                      column.entrySet().stream()
                          .allMatch(
                              e ->
                                  e.getKey()
                                      .facts
                                      .equal(
                                          e.getKey().meaning(value),
                                          e.getKey().meaning(e.getValue()))))
              .findFirst()
              .orElseGet(
                  () -> {
                    List<Scalar.When> cases =
                        each(
                            column.entrySet(),
                            e -> new Scalar.When(e.getKey().selector(), e.getValue()));
                    return search
                        .context()
                        .sql()
                        .choice(
                            cases.subList(0, cases.size() - 1),
                            cases.get(cases.size() - 1).result());
                  }));
    }
    return new Selection(where, values);
  }
}
