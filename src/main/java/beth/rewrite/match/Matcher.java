package beth.rewrite.match;

import static beth.rewrite.match.Trees.attempt;
import static beth.rewrite.match.Trees.concat;
import static beth.rewrite.match.Trees.each;
import static beth.rewrite.match.Trees.project;
import static beth.rewrite.match.Trees.refs;
import static beth.rewrite.match.Trees.scans;
import static beth.rewrite.match.Trees.substitute;
import static beth.rewrite.match.Trees.those;
import static beth.rewrite.match.Trees.zip;

import beth.nrc.Deadline;
import beth.rewrite.task.RewriteTask;
import beth.sql.Algebra;
import beth.sql.Binding;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.SqlDialect;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Guesses rewritings of a query over its inputs. A guess may be wrong, and must be proved. */
public final class Matcher {
  /** How many of the most promising views are matched at first. */
  private static final int FIRST_VIEWS = 10;

  private static final int GROWTH = 6;
  private static final int MOST_DETOURS = 2;
  private static final int DIRECT_WORK = 20_000;
  private static final int DETOUR_WORK = 6_000;
  private static final int WORK_A_VIEW = 100;

  private final RewriteTask task;
  private final MatchContext context;
  private final List<Relation> ranked;
  private final List<ViewForm> views = new ArrayList<>();

  private final Set<Plan> seen = new HashSet<>();
  private final List<Plan> viewless = new ArrayList<>();

  private Matcher(RewriteTask task, Deadline deadline) {
    this.task = task;
    this.context = new MatchContext(task, deadline);
    this.ranked = ViewRanking.ranked(task);
  }

  /**
   * Plans that scan only the inputs, the best first. Those that keep duplicates come before those
   * that may not. A column has the query's name, but may be a decimal for an integer.
   */
  public static Iterator<Plan> candidates(RewriteTask task, Deadline deadline) {
    Matcher matcher = new Matcher(task, deadline);
    Deque<Supplier<List<Plan>>> rounds = new ArrayDeque<>();
    for (boolean loose :
        task.exact() || NormalForms.of(task.query()).grouped()
            ? List.of(false)
            : List.of(false, true)) {
      for (int detours = 0; detours <= MOST_DETOURS; detours++) {
        for (int size = FIRST_VIEWS;
            size == FIRST_VIEWS
                || (size / GROWTH < matcher.ranked.size()
                    && (detours == 0 || (detours == 1 && size <= FIRST_VIEWS * GROWTH)));
            size *= GROWTH) {
          int count = Math.min(size, matcher.ranked.size());
          int allowed = detours;
          rounds.add(() -> matcher.round(count, allowed, loose));
        }
      }
      if (!loose) {
        rounds.add(matcher::withoutViews);
        rounds.add(matcher::repeatingRows);
        rounds.add(() -> matcher.roundWith(MatchContext.Licence.PRESUME_FILTERS));
      }
    }
    return new Iterator<>() {
      private final Deque<Plan> found = new ArrayDeque<>();

      @Override
      public boolean hasNext() {
        while (found.isEmpty() && !rounds.isEmpty()) {
          found.addAll(rounds.remove().get());
        }
        return !found.isEmpty();
      }

      @Override
      public Plan next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        return found.remove();
      }
    };
  }

  private List<Plan> round(int count, int detours, boolean loose) {
    context.renewBudget(Integer.MAX_VALUE);
    for (Relation view : ranked.subList(Math.min(views.size(), count), count)) {
      views.add(ViewForm.of(context, view, view.definition().orElseThrow()));
    }
    Set<Relation> kept = Set.copyOf(those(task.inputs(), input -> input.definition().isEmpty()));
    PlanSearch search =
        new PlanSearch(
            context,
            List.copyOf(views.subList(0, count)),
            kept::contains,
            relation -> ViewRanking.rows(task, relation),
            false,
            detours,
            context.noFacts());
    context.renewBudget((detours == 0 ? DIRECT_WORK : DETOUR_WORK) + count * WORK_A_VIEW);
    List<Plan> plans = attempt(() -> ordered(search, loose)).orElse(List.of());
    List<Plan> unseen = those(each(plans, this::named), plan -> seen.add(context.canonical(plan)));
    Map<Boolean, List<Plan>> parts =
        unseen.stream()
            .collect(
                Collectors.partitioningBy(plan -> search.usesView(plan) || scans(plan).isEmpty()));
    viewless.addAll(parts.getOrDefault(false, List.of()));
    return parts.getOrDefault(true, List.of());
  }

  /** Not every engine has a series, so by default it is kept for where nothing else would do. */
  private List<Plan> repeatingRows() {
    SqlDialect dialect = task.catalog().dialect();
    boolean needed = task.exact() || NormalForms.of(task.query()).grouped();
    if (dialect == SqlDialect.SQLITE
        || dialect == SqlDialect.MYSQL
        || (dialect == SqlDialect.PORTABLE && !needed)) {
      return List.of();
    }
    return roundWith(MatchContext.Licence.REPEAT_ROWS);
  }

  private List<Plan> roundWith(MatchContext.Licence licence) {
    context.grant(licence);
    List<Plan> plans = round(Math.min(FIRST_VIEWS, ranked.size()), 0, false);
    context.grant(MatchContext.Licence.NONE);
    return plans;
  }

  private List<Plan> withoutViews() {
    return task.inputs().containsAll(Algebra.scanned(task.query()))
        ? List.of(task.query())
        : viewless;
  }

  /** Rewrites the query's columns and sort keys, and sorts again. */
  private List<Plan> ordered(PlanSearch search, boolean loose) {
    Plan plan = task.query();
    List<Scalar> outputs = refs(plan.columns());
    while (plan instanceof Plan.Project project) {
      outputs = substitute(outputs, zip(project.columns(), project.scalars()));
      plan = project.input();
    }
    if (!(plan instanceof Plan.Sort sort) || sort.keys().isEmpty()) {
      return search.rewrite(NormalForms.of(task.query()), loose);
    }
    List<Scalar> wanted = List.copyOf(new LinkedHashSet<>(concat(outputs, sort.scalars())));
    List<Scalar> shown = outputs;
    return each(
        search.rewrite(NormalForms.of(project(sort, wanted)), loose),
        rows -> {
          UnaryOperator<Scalar> column = value -> rows.columns().get(wanted.indexOf(value)).ref();
          return project(
              sorted(rows)
                  ? rows
                  : new Plan.Sort(
                      rows, each(sort.keys(), key -> key.map(column)), 0, OptionalLong.empty()),
              each(shown, column));
        });
  }

  private boolean sorted(Plan plan) {
    return plan instanceof Plan.Project project
        ? sorted(project.input())
        : plan instanceof Plan.Sort && top(task.query()) instanceof Plan.Sort sort && sort.cuts();
  }

  private static Plan top(Plan plan) {
    return plan instanceof Plan.Project project ? top(project.input()) : plan;
  }

  private Plan named(Plan plan) {
    List<Binding> outputs = new ArrayList<>();
    for (int i = 0; i < task.query().columns().size(); i++) {
      outputs.add(Binding.of(task.query().columns().get(i).name(), plan.columns().get(i).ref()));
    }
    return new Plan.Project(plan, outputs);
  }
}
