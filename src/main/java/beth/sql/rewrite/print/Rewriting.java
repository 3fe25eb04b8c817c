package beth.sql.rewrite.print;

import static beth.sql.rewrite.print.Clause.Junction.FALSE;

import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.sql.rewrite.encode.Part;
import beth.sql.rewrite.encode.Translation;
import beth.sql.rewrite.plan.Attribute;
import beth.sql.rewrite.plan.Plan;
import beth.sql.rewrite.plan.Summary;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** A synthesized program as a query that SQLite, DuckDB and PostgreSQL all run. */
public final class Rewriting {
  private final Translation translation;
  private final Draft draft;

  private Rewriting(Translation translation, Draft draft) {
    this.translation = translation;
    this.draft = draft;
  }

  /**
   * The query that equals a program on every database. The parts of a summary are united and
   * grouped, which joins them: each has one row for a key, with NULL for the others' extrema.
   */
  public static Rewriting of(Translation translation, Expr program, Deadline deadline) {
    Plan query = translation.report().plan();
    List<Select> selects = new ArrayList<>();
    for (Part part : translation.parts()) {
      Expr own = translation.task().partFor(part.name(), program);
      List<Select> found = selects(translation, own, part, deadline);
      if (found.isEmpty()) {
        List<Operand> nulls = Collections.nCopies(query.columns().size(), new Operand.Null());
        Select none = new Select(nulls, List.of(), List.of(), FALSE);
        return new Rewriting(translation, new Draft(List.of(none)));
      }
      selects.addAll(found);
    }
    boolean split = translation.parts().size() > 1;
    return new Rewriting(
        translation, new Draft(selects, split ? Summary.extrema(query) : Map.of()));
  }

  private static List<Select> selects(
      Translation translation, Expr program, Part part, Deadline deadline) {
    List<Select> selects = new ArrayList<>();
    for (Select select : new Decoder(translation).selects(program, part, deadline)) {
      deadline.check();
      Select simple = simplified(select, translation.report().plan().columns());
      if (!simple.where().equals(FALSE) && !selects.contains(simple)) {
        selects.add(simple);
      }
    }
    selects.sort(Comparator.comparingInt(s -> Collections.frequency(s.head(), new Operand.Null())));
    return Unions.merge(selects);
  }

  /** A subquery that links two views of a join is better off in the join. */
  private static Select simplified(Select select, List<Attribute> columns) {
    Select simple = select.withWhere(Nullness.DECLARED.simplify(select.where()));
    Select joined = simple.from().size() > 1 ? simple.flattened() : simple;
    List<Operand> head = new ArrayList<>();
    for (int i = 0; i < columns.size(); i++) {
      Operand value = Nullness.DECLARED.given(joined.where()).simplify(select.head().get(i));
      head.add(new Equalities(joined.where()).best(value, columns.get(i)));
    }
    return joined.withHead(head);
  }

  /** A rewriting that reads better, made only of changes whose plans the judge accepts. */
  public Rewriting edited(Predicate<Plan> judge) {
    return new Rewriting(translation, Editor.edit(draft, translation, judge));
  }

  /**
   * The text, which returns each row once and has no closing semicolon.
   *
   * @param star whether {@code *} may stand for all the columns of a view
   */
  public String sql(boolean star) {
    boolean distinct = !Meaning.of(draft, translation).plainlyDistinct();
    return new Statement(translation.report(), draft, distinct, star).text();
  }
}
