package beth.rewrite.match;

import static beth.rewrite.match.Trees.concat;
import static beth.rewrite.match.Trees.each;
import static beth.rewrite.match.Trees.reads;
import static beth.rewrite.match.Trees.refs;
import static beth.rewrite.match.Trees.replace;
import static beth.rewrite.match.Trees.those;

import beth.rewrite.task.RewriteTask;
import beth.sql.AggregateCall;
import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Scalar;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Orders the views by how likely they are to answer a query, without normalising them. */
final class ViewRanking {
  private static final double TABLE_ROWS = 1e9;

  /** How many views are kept that seem to lack a column or some rows. */
  private static final int MOST_MISFITS = 60;

  private static final Map<Relation, Outline> OUTLINES =
      Collections.synchronizedMap(new WeakHashMap<>());

  /**
   * The columns of tables that a plan reads, by their role.
   *
   * @param measures each aggregate, as its function and the columns that it reads
   * @param share an estimate of its rows, against those of a table
   */
  private record Outline(
      Set<Relation> tables,
      Set<Column> plain,
      Set<Column> aggregated,
      Set<Column> filtered,
      Set<Measure> measures,
      double share) {}

  private record Measure(String function, Set<Column> columns) {}

  /**
   * A view, and what speaks against it.
   *
   * @param misfits the columns that it lacks or filters
   * @param lacks the query's aggregates that it has in no plain form
   */
  private record Rank(Relation view, int misfits, int lacks, double rows) {}

  private ViewRanking() {}

  static double rows(RewriteTask task, Relation relation) {
    Long given = task.rows().get(relation);
    return given != null
        ? given
        : relation.definition().isEmpty() ? TABLE_ROWS : TABLE_ROWS * outline(relation).share;
  }

  /**
   * The views that share a table with the query, and then those that could be taken from them.
   * Those for different tables take turns, since the query may need one of each.
   */
  static List<Relation> ranked(RewriteTask task) {
    Outline query = outline(task.query());
    List<Rank> ranks = new ArrayList<>();
    Set<Relation> nearby = new HashSet<>();
    List<Relation> others = new ArrayList<>();
    for (Relation input : those(task.inputs(), input -> input.definition().isPresent())) {
      Outline view = outline(input);
      if (Collections.disjoint(view.tables, query.tables)) {
        others.add(input);
      } else {
        ranks.add(new Rank(input, misfits(query, view), lacks(query, view), rows(task, input)));
        nearby.addAll(view.tables);
      }
    }
    java.util.Comparator<Rank> byFit =
        java.util.Comparator.comparingInt(Rank::misfits).thenComparingInt(Rank::lacks);
    ranks.sort(byFit.thenComparingDouble(Rank::rows));
    Map<List<Relation>, Integer> rivals = new HashMap<>();
    Map<Relation, Integer> turns = new HashMap<>();
    for (Rank rank : ranks) {
      List<Relation> shared = those(query.tables, outline(rank.view).tables::contains);
      turns.put(rank.view, rivals.merge(shared, 1, Integer::sum));
    }
    ranks.sort(byFit.thenComparingInt(rank -> turns.getOrDefault(rank.view, 0)));
    List<Relation> all =
        concat(
            each(ranks, Rank::view),
            those(others, view -> nearby.containsAll(outline(view).tables)));
    int fitting = those(ranks, rank -> rank.misfits == 0).size();
    return all.subList(0, Math.min(all.size(), fitting + MOST_MISFITS));
  }

  private static int misfits(Outline query, Outline view) {
    int misfits = 0;
    for (Relation table : query.tables) {
      for (Column column : view.tables.contains(table) ? table.columns() : List.<Column>of()) {
        boolean lacks =
            !view.plain.contains(column)
                && (query.plain.contains(column)
                    || (query.aggregated.contains(column) && !view.aggregated.contains(column)));
        misfits +=
            lacks || (view.filtered.contains(column) && !query.plain.contains(column)) ? 1 : 0;
      }
    }
    return misfits;
  }

  private static int lacks(Outline query, Outline view) {
    int lacks = 0;
    for (Measure wanted : view.measures.isEmpty() ? Set.<Measure>of() : query.measures) {
      boolean had =
          wanted.function.equals("count")
              ? view.measures.stream().anyMatch(stored -> stored.function.equals("count"))
              : view.measures.contains(wanted)
                  || (wanted.function.equals("avg")
                      && view.measures.contains(new Measure("sum", wanted.columns)))
                  || Collections.disjoint(
                      view.aggregated, those(wanted.columns, c -> !view.plain.contains(c)));
      lacks += had ? 0 : 1;
    }
    return lacks;
  }

  private static Outline outline(Relation view) {
    return OUTLINES.computeIfAbsent(view, unused -> outline(view.definition().orElseThrow()));
  }

  private static Outline outline(Plan plan) {
    Outline outline =
        new Outline(
            Algebra.tables(plan),
            new HashSet<>(),
            new HashSet<>(),
            new HashSet<>(),
            new HashSet<>(),
            1);
    return new Outline(
        outline.tables,
        outline.plain,
        outline.aggregated,
        outline.filtered,
        outline.measures,
        describe(NormalForms.of(plan), outline, new HashMap<>()));
  }

  /**
   * Adds a form's columns to an outline, and returns its share.
   *
   * @param declared the table's own column for each column of a scan that was met
   */
  private static double describe(SelectForm form, Outline outline, Map<Column, Column> declared) {
    double share = 0;
    for (Plan atom : form.block().allAtoms()) {
      if (atom instanceof Plan.Scan scan) {
        IntStream.range(0, scan.columns().size())
            .forEach(i -> declared.put(scan.columns().get(i), scan.relation().columns().get(i)));
        share += 0.1;
      } else {
        for (Plan input :
            NormalForms.of(atom).block().atoms().equals(List.of(atom))
                ? atom.inputs()
                : List.of(atom)) {
          share +=
              describe(NormalForms.of(input), outline, declared)
                  * (atom instanceof Plan.Sort ? 1e-6 : 1);
        }
      }
    }
    for (Scalar scalar : concat(form.block().where(), concat(form.having(), form.outputs()))) {
      replace(
          scalar,
          Scalar.Nested.class::isInstance,
          part -> {
            SelectForm inner = NormalForms.of(((Scalar.Nested) part).plan());
            describe(
                part instanceof Scalar.Exists ? inner.select(List.of()) : inner, outline, declared);
            return part;
          });
    }
    Function<Collection<Scalar>, List<Column>> columns =
        scalars ->
            reads(scalars).stream().filter(declared::containsKey).map(declared::get).toList();
    List<Scalar> filters =
        those(form.block().where(), condition -> Algebra.reads(condition).size() == 1);
    outline.plain.addAll(
        columns.apply(
            concat(form.grouped() ? form.keyValues() : form.outputs(), form.block().scalars())));
    outline.aggregated.addAll(columns.apply(form.demands()));
    outline.filtered.addAll(columns.apply(filters));
    for (AggregateCall call : form.calls()) {
      outline.measures.add(
          new Measure(call.function(), Set.copyOf(columns.apply(call.arguments()))));
    }
    share *= Math.pow(0.8, filters.size() + form.having().size());
    if (!form.grouped()) {
      return share;
    }
    double groups = 0;
    for (List<Column> set : form.sets()) {
      groups +=
          form.unkeyed(refs(set)).stream()
              .mapToDouble(key -> TimeBucket.of(key).map(TimeBucket::spread).orElse(20.0))
              .reduce(1, (a, b) -> a * b);
    }
    return share * 0.5 * groups / (groups + 1e7);
  }
}
