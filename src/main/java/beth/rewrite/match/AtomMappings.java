package beth.rewrite.match;

import static beth.rewrite.match.Trees.over;
import static beth.rewrite.match.Trees.refs;
import static beth.rewrite.match.Trees.substitute;
import static beth.rewrite.match.Trees.those;
import static beth.rewrite.match.Trees.touches;
import static beth.rewrite.match.Trees.zip;

import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Plan;
import beth.sql.Scalar;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The plausible ways to take the atoms of a view for those of a query. */
final class AtomMappings {
  private static final int MOST = 24;
  private final List<Plan> atoms;
  private final List<Plan> targets;
  private final List<Scalar> equations;
  private final RowFacts facts;
  private final Set<Plan> dispensable = new HashSet<>();
  private final List<Map<Plan, Plan>> found = new ArrayList<>();
  private final boolean thorough;
  private int steps = 5000;

  private AtomMappings(
      MatchContext context, JoinBlock view, JoinBlock query, RowFacts facts, boolean thorough) {
    this.thorough = thorough;
    this.atoms = view.allAtoms();
    this.targets = query.allAtoms();
    this.equations =
        those(
            view.scalars(),
            c ->
                TermValues.isEquation(c)
                    && atoms.stream().filter(atom -> touches(c, atom.columns())).count() > 1);
    this.facts =
        facts.and(
            query.optionals().stream()
                .flatMap(o -> o.scalars().stream())
                .filter(TermValues::isEquation)
                .toList());
    for (Plan atom : atoms) {
      if (!view.atoms().contains(atom)
          || atoms.stream()
              .anyMatch(
                  other ->
                      atom instanceof Plan.Scan parent
                          && context.foreignKeys(other).stream()
                              .anyMatch(key -> key.parent().equals(parent.relation())))) {
        dispensable.add(atom);
      }
    }
  }

  /**
   * The larger mappings come first.
   *
   * @param thorough whether to leave out the joins that could be matched, too
   */
  static List<Map<Plan, Plan>> of(
      MatchContext context, JoinBlock view, JoinBlock query, RowFacts facts, boolean thorough) {
    if (view.allAtoms().stream()
        .noneMatch(atom -> query.atoms().stream().anyMatch(target -> alike(atom, target)))) {
      return List.of();
    }
    AtomMappings search = new AtomMappings(context, view, query, facts, thorough);
    search.extend(0, new LinkedHashMap<>());
    search.found.sort(java.util.Comparator.comparing(mapping -> -mapping.size()));
    return search.found;
  }

  static boolean alike(Plan one, Plan other) {
    return one instanceof Plan.Scan a
        && other instanceof Plan.Scan b
        && a.relation().equals(b.relation());
  }

  static Map<Column, Scalar> columns(Map<Plan, Plan> mapping) {
    Map<Column, Scalar> values = new HashMap<>();
    mapping.forEach((atom, target) -> values.putAll(zip(atom.columns(), refs(target.columns()))));
    return values;
  }

  private void extend(int next, Map<Plan, Plan> mapping) {
    if (found.size() >= MOST || --steps < 0) {
      return;
    } else if (next == atoms.size()) {
      if (!mapping.isEmpty()) {
        found.add(new LinkedHashMap<>(mapping));
      }
      return;
    }
    Plan atom = atoms.get(next);
    int before = found.size();
    List<Plan> free =
        those(
            targets,
            target ->
                !mapping.containsValue(target)
                    && (atom instanceof Plan.Scan
                        ? alike(atom, target)
                        : sameRows(Algebra.substitute(atom, columns(mapping)), target)));
    for (Plan target : free) {
      mapping.put(atom, target);
      Map<Column, Scalar> values = columns(mapping);
      if (substitute(
              those(equations, c -> touches(c, atom.columns()) && over(c, values.keySet())), values)
          .stream()
          .allMatch(c -> facts.same(c.operands().get(0), c.operands().get(1)))) {
        extend(next + 1, mapping);
      }
      mapping.remove(atom);
    }
    boolean repeated = atoms.stream().filter(other -> alike(atom, other)).count() > 1;
    if (free.isEmpty()
        || repeated
        || (dispensable.contains(atom) && (thorough || found.size() == before))) {
      extend(next + 1, mapping);
    }
  }

  private boolean sameRows(Plan one, Plan other) {
    return !(other instanceof Plan.Scan)
        && one.columns().size() == other.columns().size()
        && !one.columns().isEmpty()
        && facts.value(new Scalar.Subquery(one)).equals(facts.value(new Scalar.Subquery(other)));
  }

  /** Whether one join has a row wherever another has, by a homomorphism into it. */
  static boolean follows(
      MatchContext context, JoinBlock weaker, JoinBlock stronger, RowFacts outside) {
    RowFacts facts = context.facts(outside, stronger).and(stronger.where());
    return of(context, weaker, stronger.optionals(List.of()), facts, false).stream()
        .anyMatch(
            fold ->
                fold.keySet().containsAll(weaker.atoms())
                    && substitute(weaker.where(), columns(fold)).stream().allMatch(facts::implies));
  }
}
