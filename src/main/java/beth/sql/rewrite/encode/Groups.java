package beth.sql.rewrite.encode;

import beth.nrc.Expr;
import beth.nrc.Specification.Assumption;
import beth.nrc.Subexpressions;
import beth.sql.rewrite.encode.Plans.Table;
import beth.sql.rewrite.encode.Rows.Cell;
import beth.sql.rewrite.plan.Attribute;
import beth.sql.rewrite.plan.Plan;
import beth.sql.rewrite.plan.Plan.Extremum;
import beth.sql.rewrite.plan.Plan.Group;
import beth.sql.rewrite.plan.Relation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Encodes GROUP BY with MIN and MAX. Each extremum is read from a row of the group that no other
 * row of the group beats. That there is such a row follows from finiteness, not from logic, so the
 * prover is told.
 */
final class Groups {
  /** A grouping as it was encoded: its input and its output, for each of the outer rows. */
  private record Use(Group group, Table members, Table result, Rows outer) {}

  private final Plans plans;
  private final List<Use> uses = new ArrayList<>();

  Groups(Plans plans) {
    this.plans = plans;
  }

  private static List<Attribute> keys(Group group) {
    return group.keys().get(0);
  }

  Rows rows(Group group, Rows outer) {
    if (group.extrema().isEmpty()) {
      return group.by().isEmpty() ? Rows.ONE : plans.bind(group.input(), group.by(), outer);
    }
    List<Attribute> columns = group.columns();
    List<String> labels = Plans.labels(columns);
    Rows input = plans.bind(group.input(), group.bindings(), outer);
    if (group.by().isEmpty() && columns.size() == 1) {
      // A lone extremum is NULL both for no rows and for only NULLs, so the two can be one case.
      input = withoutNulls(input, columns.get(0));
    }
    Table members = Plans.collect(input, labels, input.cells(columns));
    Rows result = best(members, group, group.extrema().get(0));
    for (Extremum extremum : group.extrema().subList(1, group.extrema().size())) {
      Attribute column = extremum.binding().column();
      Rows best = best(members, group, extremum);
      Expr together = Truths.same(result.cells(keys(group)), best.cells(keys(group)));
      result =
          result
              .then(new Rows(best.qualifiers(), Map.of(column, best.cell(column))))
              .where(together);
    }
    uses.add(new Use(group, members, Plans.collect(result, labels, result.cells(columns)), outer));
    return group.by().isEmpty()
        ? plans.union(result, plans.nulls(Rows.ONE.where(input.none()), columns), columns)
        : result;
  }

  private Rows withoutNulls(Rows rows, Attribute column) {
    Cell cell = rows.cell(column);
    return rows.where(plans.truths().present(cell, column.domain()))
        .binding(List.of(column), List.of(new Cell(cell.code(), false)));
  }

  private Rows best(Table members, Group group, Extremum extremum) {
    Rows best = plans.scan(members, group.columns());
    Rows other = plans.scan(members, group.columns());
    Expr together = Truths.same(other.cells(keys(group)), best.cells(keys(group)));
    return best.where(other.where(together).every(bounds(best, other, extremum)));
  }

  /** That a row's value is NULL, or does not beat the extremum. */
  private Expr bounds(Rows extreme, Rows row, Extremum extremum) {
    Attribute column = extremum.binding().column();
    Cell bound = extreme.cell(column);
    Cell value = row.cell(column);
    Expr.Relation order = extremum.greatest() ? Expr.Relation.AT_MOST : Expr.Relation.AT_LEAST;
    Truths truths = plans.truths();
    Expr within =
        Expr.And.of(
            List.of(truths.present(bound, column.domain()), Truths.relate(order, value, bound)));
    return Expr.Or.of(List.of(truths.absent(value, column.domain()), within));
  }

  /**
   * That each row has a group, and lies within its extrema. A query that returns its extrema needs
   * no such fact, which would only distract the search: its rows bring their own witnesses.
   */
  List<Assumption> lemmas(List<Relation> relations, Plan query) {
    List<Attribute> returned = query.columns().stream().map(query::origin).toList();
    List<Assumption> lemmas = new ArrayList<>();
    for (Use use : uses) {
      if (!use.group().extrema().stream().allMatch(e -> returned.contains(e.binding().column()))) {
        Optional<Table> view =
            relations.stream()
                .flatMap(relation -> stored(use.group(), relation).stream())
                .findFirst();
        view.ifPresent(
            table ->
                lemmas.add(new Assumption("every group has one row", oneRow(use.group(), table))));
        Expr lemma = lemma(use, view.orElse(use.result()));
        lemmas.add(new Assumption("every group has its extrema", closed(lemma, use.outer())));
      }
    }
    return lemmas;
  }

  /** This follows from a view's definition, but by cases that each use of it would repeat. */
  private Expr oneRow(Group group, Table view) {
    Rows one = plans.scan(view, group.columns());
    Rows other = plans.scan(view, group.columns());
    Expr atMost = Truths.determine(one, other, keys(group), group.columns());
    return group.by().isEmpty() ? Expr.And.of(List.of(one.some(Expr.Truth.TRUE), atMost)) : atMost;
  }

  /** A view that is just this grouping. A fact about it by name takes the prover fewer steps. */
  private Optional<Table> stored(Group group, Relation view) {
    Plan plan = view.definition().orElse(new Plan.Unit());
    List<Attribute> origins = plan.columns().stream().map(plan::origin).toList();
    if (!origins.containsAll(group.columns()) || plan.filters()) {
      return Optional.empty();
    }
    Table table = plans.table(view);
    List<Integer> positions = group.columns().stream().map(origins::indexOf).toList();
    return Optional.of(
        new Table(
            table.set(),
            positions.stream().map(table.labels()::get).toList(),
            positions.stream().map(table.nullable()::get).toList()));
  }

  /**
   * The bounds hold of any row with the same keys, rather than of some. A search that already has
   * the group then need not invent another.
   */
  private Expr lemma(Use use, Table result) {
    Group group = use.group();
    Rows row = plans.scan(use.members(), group.columns());
    Rows own = plans.scan(result, group.columns());
    Expr together = Truths.same(row.cells(keys(group)), own.cells(keys(group)));
    Expr within = Expr.And.of(group.extrema().stream().map(e -> bounds(own, row, e)).toList());
    return row.every(Expr.And.of(List.of(own.some(together), own.where(together).every(within))));
  }

  /** A fact, for all the outer rows that it reads. */
  private static Expr closed(Expr fact, Rows outer) {
    Expr closed = fact;
    for (int i = outer.qualifiers().size() - 1; i >= 0; i--) {
      if (outer.qualifiers().get(i) instanceof Expr.Generator generator
          && Subexpressions.freeNames(closed).contains(generator.name())) {
        closed =
            new Expr.Quantified(
                Expr.Quantifier.FORALL, generator.name(), generator.source(), closed);
      }
    }
    return closed;
  }
}
