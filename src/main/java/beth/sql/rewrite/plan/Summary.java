package beth.sql.rewrite.plan;

import beth.sql.rewrite.plan.Plan.Binding;
import beth.sql.rewrite.plan.Plan.Extremum;
import beth.sql.rewrite.plan.Plan.Group;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * A plan that returns every group of a grouping, with all its keys. Such a plan is the join on
 * those keys of its parts, each of which has one of the extrema.
 */
public record Summary(Plan plan, Group group) {
  public static Optional<Summary> of(Plan plan) {
    List<Attribute> origins = plan.columns().stream().map(plan::origin).toList();
    return plan.grouping()
        .filter(group -> !plan.filters() && group.columns().containsAll(origins))
        .filter(group -> origins.containsAll(group.keys().get(0)))
        .map(group -> new Summary(plan, group));
  }

  /** By position, the columns of a plan that are a maximum (true) or a minimum of its grouping. */
  public static SortedMap<Integer, Boolean> extrema(Plan plan) {
    SortedMap<Integer, Boolean> extrema = new TreeMap<>();
    for (Extremum extremum : plan.grouping().map(Group::extrema).orElse(List.of())) {
      for (int i = 0; i < plan.columns().size(); i++) {
        if (plan.origin(plan.columns().get(i)) == extremum.binding().column()) {
          extrema.put(i, extremum.greatest());
        }
      }
    }
    return extrema;
  }

  /** The positions of the columns that are keys. */
  public List<Integer> keys() {
    Map<Integer, Boolean> extrema = extrema(plan);
    return IntStream.range(0, plan.columns().size())
        .filter(i -> !extrema.containsKey(i))
        .boxed()
        .toList();
  }

  /** Some columns of a plan. If it is a summary, its other extrema are not computed. */
  public static Plan narrowed(Plan plan, List<Integer> positions) {
    List<Attribute> columns = positions.stream().map(plan.columns()::get).toList();
    Optional<Group> whole = of(plan).map(Summary::group);
    if (whole.isEmpty()) {
      return copy(plan, columns);
    }
    List<Attribute> origins = columns.stream().map(plan::origin).toList();
    Group group = whole.get();
    List<Extremum> kept =
        group.extrema().stream().filter(e -> origins.contains(e.binding().column())).toList();
    return copy(new Group(group.input(), group.by(), kept), origins);
  }

  private static Plan copy(Plan plan, List<Attribute> columns) {
    return new Plan.Project(
        plan, columns.stream().map(c -> new Binding(c.copy(), c.read())).toList());
  }
}
