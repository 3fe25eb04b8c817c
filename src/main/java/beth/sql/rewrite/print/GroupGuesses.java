package beth.sql.rewrite.print;

import static beth.sql.rewrite.print.Clause.Junction.TRUE;

import beth.sql.rewrite.plan.Plan;
import beth.sql.rewrite.plan.Summary;
import beth.sql.rewrite.print.Operand.Alias;
import beth.sql.rewrite.print.Operand.Column;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A proof finds a maximum as a row than which none is greater. The guess drops those subqueries,
 * and groups as the query did.
 */
final class GroupGuesses {
  private GroupGuesses() {}

  static Stream<Draft> of(List<Select> selects, Plan query) {
    Map<Integer, Boolean> extrema = Summary.extrema(query);
    boolean simple = selects.size() == 1 && !selects.get(0).where().hasSubquery();
    if (extrema.isEmpty() || simple) {
      return Stream.empty();
    }
    List<Select> members = new ArrayList<>();
    for (Select select : selects) {
      Select folded = folded(select);
      if (extrema.keySet().stream().anyMatch(i -> !(folded.head().get(i) instanceof Operand.Null))
          && !folded.headHasSubquery()
          && !folded.from().isEmpty()) {
        members.add(folded);
      }
    }
    // A least value from one view and a greatest from another is what grouping gives anyway.
    List<Select> all = List.copyOf(members);
    members.removeIf(
        wide ->
            all.stream()
                .anyMatch(
                    s ->
                        s.from().size() < wide.from().size() && wide.from().containsAll(s.from())));
    return Stream.of(
            wholeViews(all),
            unfiltered(members, extrema, atom -> true),
            unfiltered(members, extrema, Clause.NullTest.class::isInstance),
            members)
        .filter(
            guess -> !guess.isEmpty() && guess.stream().allMatch(s -> hasNoConstantKey(s, extrema)))
        .map(guess -> PartGuesses.sideBySide(guess, extrema.keySet()))
        .map(guess -> new Draft(Unions.merge(guess), extrema))
        .distinct();
  }

  /** Every row of each view that gives a whole result row by itself. */
  private static List<Select> wholeViews(List<Select> selects) {
    List<Select> whole = new ArrayList<>();
    for (Select select : selects) {
      for (Alias view : select.from()) {
        if (select.head().stream()
            .allMatch(
                v ->
                    v instanceof Operand.Null
                        || (v instanceof Column c && c.table().equals(view)))) {
          whole.add(new Select(select.head(), List.of(view), List.of(), TRUE));
        }
      }
    }
    return whole;
  }

  /** One use of each view, and no subquery. */
  private static Select folded(Select select) {
    Select flat =
        select
            .withWhere(select.where().keeping(p -> !p.hasSubquery() || isSemijoin(p)))
            .flattened();
    Clause where =
        flat.where().keeping(part -> !part.hasSubquery()).withAtoms(GroupGuesses::folded);
    return new Select(
        flat.head().stream().map(value -> column(folded(value), where)).toList(),
        flat.from().stream().map(GroupGuesses::first).distinct().toList(),
        List.of(),
        where);
  }

  /** A proof by cases on a value gives a SELECT for each, which may as well read the column. */
  private static Operand column(Operand value, Clause where) {
    return new Equalities(where)
        .of(value).stream().filter(Column.class::isInstance).findFirst().orElse(value);
  }

  private static boolean isSemijoin(Clause clause) {
    return clause instanceof Clause.Exists exists && exists.positive();
  }

  private static Clause folded(Clause atom) {
    if (atom instanceof Clause.NullTest test) {
      return new Clause.NullTest(first(test.column()), test.isNull());
    }
    Clause.Comparison c = (Clause.Comparison) atom;
    Operand right = folded(c.right());
    return first(c.left()).equals(right)
        ? TRUE
        : Clause.compare(first(c.left()), c.operator(), right);
  }

  private static Operand folded(Operand value) {
    if (value instanceof Operand.Case c && !c.hasSubquery()) {
      return new Operand.Case(
          c.condition().withAtoms(GroupGuesses::folded), folded(c.yes()), folded(c.no()));
    }
    return value instanceof Column column ? first(column) : value;
  }

  private static Column first(Column column) {
    return new Column(first(column.table()), column.attribute(), column.nullable());
  }

  private static Alias first(Alias alias) {
    return new Alias(alias.relation(), 0);
  }

  /**
   * Without the tests of a kind on the values that MIN and MAX read, and so judge by themselves.
   */
  private static List<Select> unfiltered(
      List<Select> selects, Map<Integer, Boolean> extrema, Predicate<Clause> kind) {
    List<Select> unfiltered = new ArrayList<>();
    for (Select select : selects) {
      List<Operand> values = extrema.keySet().stream().map(select.head()::get).toList();
      Predicate<Clause> onValue =
          atom ->
              atom instanceof Clause.NullTest test
                  ? values.contains(test.column())
                  : atom instanceof Clause.Comparison c
                      && values.contains(c.left())
                      && c.right() instanceof Operand.Literal;
      unfiltered.add(
          select.withWhere(
              select.where().keeping(p -> !p.atoms().stream().allMatch(kind.and(onValue)))));
    }
    return unfiltered;
  }

  /** In GROUP BY, a number would be taken for a position. */
  private static boolean hasNoConstantKey(Select select, Map<Integer, Boolean> extrema) {
    for (int i = 0; i < select.head().size(); i++) {
      Operand value = select.head().get(i);
      if (!extrema.containsKey(i)
          && (value instanceof Operand.Literal || value instanceof Operand.Null)) {
        return false;
      }
    }
    return true;
  }
}
