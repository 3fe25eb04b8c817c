package beth.rewrite.match;

import static beth.rewrite.match.Trees.attempt;
import static beth.rewrite.match.Trees.bind;
import static beth.rewrite.match.Trees.concat;
import static beth.rewrite.match.Trees.each;
import static beth.rewrite.match.Trees.first;
import static beth.rewrite.match.Trees.reads;
import static beth.rewrite.match.Trees.scans;
import static beth.rewrite.match.Trees.those;

import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Scalar;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * Rewrites forms over some views, and calls itself for their parts.
 *
 * @param kept the tables that may be read
 * @param rows an estimate of how many rows a relation has
 * @param inside whether the views are parts of another, so that subqueries are left for later
 * @param detours how many times in a row a form may be split or changed
 * @param outside what is true of the columns of enclosing queries
 */
record PlanSearch(
    MatchContext context,
    List<ViewForm> views,
    java.util.function.Predicate<Relation> kept,
    ToDoubleFunction<Relation> rows,
    boolean inside,
    int detours,
    RowFacts outside) {
  /** A form as a selection from one view, if it is one. */
  static Optional<Selection> derive(
      MatchContext context, SelectForm form, ViewForm view, boolean loose) {
    return new PlanSearch(
            context, List.of(view), relation -> false, relation -> 1, false, 0, context.noFacts())
        .rewrite(form, loose).stream()
            .filter(plan -> scans(plan).equals(List.of(view.relation())))
            .flatMap(plan -> Selection.of(plan).stream())
            .findFirst();
  }

  boolean mayRead(Relation table) {
    return kept.test(table);
  }

  List<ViewShape> shapes() {
    return views.stream().flatMap(view -> view.shapes().stream()).toList();
  }

  /** The same search, without detours. */
  PlanSearch settled() {
    return new PlanSearch(context, views, kept, rows, inside, 0, outside);
  }

  ColumnPool pool(Set<Column> parameters) {
    return new ColumnPool(
        context,
        List.of(),
        outside,
        parameters,
        (plan, loose, facts) ->
            inside
                ? plan
                : new PlanSearch(context, views, kept, rows, false, detours, facts)
                    .best(NormalForms.of(plan), loose));
  }

  boolean usesView(Plan plan) {
    return scans(plan).stream()
        .anyMatch(relation -> views.stream().anyMatch(view -> view.relation().equals(relation)));
  }

  double rows(Plan plan) {
    return scans(plan).stream().mapToDouble(rows).sum();
  }

  /** Views come first, then few tables, few rows and a small plan. */
  List<Plan> ranked(List<Plan> plans) {
    return plans.size() < 2
        ? plans
        : plans.stream()
            .sorted(
                java.util.Comparator.<Plan, Boolean>comparing(
                        plan -> !usesView(plan) && !scans(plan).isEmpty())
                    .thenComparing(plan -> those(scans(plan), kept).size())
                    .thenComparing(this::rows)
                    .thenComparing(PlanSearch::size))
            .toList();
  }

  private static int size(Plan plan) {
    int[] size = {0};
    Algebra.walk(
        plan,
        node -> size[0] += node instanceof Plan.Project ? 0 : node instanceof Plan.Filter ? 2 : 20,
        scalar -> size[0]++);
    return size[0];
  }

  Plan best(SelectForm form, boolean loose) {
    return first(rewrite(form, loose));
  }

  /**
   * @param loose whether only the set of rows matters
   */
  List<Plan> rewrite(SelectForm given, boolean loose) {
    boolean affordable = context.mayGoOn();
    SelectForm form =
        context.reduce(
            given.ignoresDuplicates(loose) ? JoinReduction.withoutUnreadOptionals(given) : given);
    if (!context.facts(form.block()).and(form.block().where()).consistent()) {
      return attempt(() -> empty(form)).stream().toList();
    }
    CoverSearch covers = new CoverSearch(this, form, loose, false);
    List<Plan> plans = new ArrayList<>(covers.plans());
    if (plans.stream().noneMatch(this::usesView)
        && form.block().allAtoms().size() > 1
        && shapes().stream().anyMatch(shape -> !shape.form().block().optionals().isEmpty())) {
      plans.addAll(those(new CoverSearch(this, form, loose, true).plans(), this::usesView));
    }
    if (plans.stream().noneMatch(plan -> usesView(plan) && scans(plan).size() == 1)) {
      for (JoinBlock optional : form.block().optionals()) {
        attempt(() -> new QueryVariants(context, form, loose).partnersFilteredInCalls(optional))
            .map(wider -> new CoverSearch(this, wider, loose, false).plans())
            .ifPresent(found -> plans.addAll(those(found, this::usesView)));
      }
    }
    plans.addAll(staged(form, loose, shapes()));
    if (form.sets().size() > 1
        && (plans.isEmpty() || views.stream().anyMatch(view -> view.branches().size() > 1))) {
      plans.addAll(new UnionMatching(this).rewrite(NormalForms.branches(form), loose));
    }
    if (detours > 0 && affordable && plans.stream().noneMatch(this::usesView)) {
      detours(form, loose, covers)
          .filter(unused -> context.mayGoOn())
          .flatMap(detour -> attempt(detour).stream())
          .filter(this::usesView)
          .limit(detours)
          .forEachOrdered(plans::add);
    }
    return ranked(plans);
  }

  /** Rewrites over the parts of a view first, and the result over the view itself. */
  private List<Plan> staged(SelectForm form, boolean loose, List<ViewShape> shapes) {
    List<Plan> plans = new ArrayList<>();
    Set<Relation> tables =
        shapes.stream().allMatch(shape -> shape.parts().isEmpty())
            ? Set.of()
            : context.tables(form.plan());
    for (int i = 0; i < shapes.size(); i++) {
      List<ViewForm> parts =
          those(
              shapes.get(i).parts(),
              part -> part.tables().isEmpty() || !Collections.disjoint(part.tables(), tables));
      if (!parts.isEmpty()) {
        PlanSearch first =
            new PlanSearch(
                context,
                parts,
                relation -> parts.stream().noneMatch(part -> part.relation().equals(relation)),
                relation -> 1,
                true,
                0,
                outside);
        for (Plan plan : those(first.rewrite(form, loose), first::usesView)) {
          if (first.standIns(plan) > first.standIns(form.plan())) {
            SelectForm next = context.reduce(NormalForms.of(plan));
            List<Plan> found = new CoverSearch(this, next, loose, false).plans();
            plans.addAll(
                found.isEmpty()
                    ? staged(
                        next,
                        loose,
                        those(
                            shapes.subList(i + 1, shapes.size()),
                            shape -> !shape.parts().isEmpty()))
                    : found);
          }
        }
      }
    }
    return plans;
  }

  private long standIns(Plan plan) {
    return scans(plan).stream().filter(kept.negate()).count();
  }

  private Stream<Supplier<Plan>> detours(SelectForm form, boolean loose, CoverSearch covers) {
    PlanSearch once = new PlanSearch(context, views, kept, rows, inside, detours - 1, outside);
    List<Supplier<Plan>> steps = new ArrayList<>();
    new QueryVariants(context, form, loose)
        .all()
        .forEach(variant -> steps.add(() -> once.best(variant, loose)));
    for (Plan atom : form.block().atoms()) {
      if (NormalForms.isUnionAll(atom) && (form.grouped() || form.block().allAtoms().size() > 1)) {
        steps.add(() -> new QuerySplits(once, form, loose).across(atom));
      } else if (atom instanceof Plan.Join join) {
        steps.add(() -> new QuerySplits(once, form, loose).underFullJoin(join));
        steps.add(() -> new QuerySplits(once, form, loose).acrossFullJoin(join));
      }
    }
    steps.add(() -> first(new UnionMatching(once).rewrite(List.of(form), loose)));
    if (form.sets().size() == 1 && !form.calls().isEmpty()) {
      steps.add(() -> new QuerySplits(once, form, loose).byCalls());
    }
    List<List<Scalar>> filters = covers.shortfalls();
    for (int i = 0; i < Math.min(filters.size(), 4); i++) {
      List<List<Scalar>> rotated =
          concat(filters.subList(i, filters.size()), filters.subList(0, i));
      steps.add(() -> new QuerySplits(once, form, loose).by(rotated));
    }
    for (JoinBlock optional : form.block().optionals()) {
      steps.add(() -> new QuerySplits(once, form, loose).acrossLeftJoin(optional));
    }
    for (List<Scalar> dropped : form.filters()) {
      steps.add(() -> new QuerySplits(once, form, loose).difference(dropped));
    }
    for (ViewForm view : those(views, v -> v.branches().size() > 1 && v.branches().size() <= 4)) {
      view.branches()
          .forEach(
              shape -> steps.add(() -> new QuerySplits(once, form, loose).difference(view, shape)));
    }
    return steps.stream();
  }

  /** A form whose join has no rows. */
  private Plan empty(SelectForm form) {
    if (!form.total()) {
      return new Plan.Values(List.of(), each(form.outputs(), output -> bind(output).column()));
    }
    List<Column> read = those(reads(form.demands()), form.block().columns()::contains);
    return best(form.with(JoinBlock.of(new Plan.Values(List.of(), read))), false);
  }
}
