package beth.sql.rewrite.print;

import static beth.sql.rewrite.print.Clause.Junction.TRUE;

import beth.sql.rewrite.encode.Translation;
import beth.sql.rewrite.plan.Attribute;
import beth.sql.rewrite.plan.Plan;
import beth.sql.rewrite.print.Clause.Comparison;
import beth.sql.rewrite.print.Clause.Operator;
import beth.sql.rewrite.print.Operand.Alias;
import beth.sql.rewrite.print.Operand.Column;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Guesses at the SQL that a person would have written. A guess need not be right: it replaces the
 * draft only if the judge accepts it.
 */
final class Editor {
  private static final int MOST_SELECTS = 16;

  private final Translation translation;
  private final List<Attribute> outputs;
  private final Predicate<Plan> judge;
  private Draft draft;

  private Editor(Draft draft, Translation translation, Predicate<Plan> judge) {
    this.draft = draft;
    this.translation = translation;
    this.outputs = translation.report().plan().columns();
    this.judge = judge;
  }

  static Draft edit(Draft draft, Translation translation, Predicate<Plan> judge) {
    if (draft.selects().size() > MOST_SELECTS * translation.parts().size()) {
      return draft;
    }
    Editor editor = new Editor(draft, translation, judge);
    if (draft.isGrouped() && editor.tryAny(PartGuesses.joined(draft))) {
      editor.plainEqualities();
      return editor.draft;
    }
    List<Select> natural = draft.selects().stream().map(editor::withNaturalHead).toList();
    if (editor.tryAny(GroupGuesses.of(natural, translation.report().plan())) || draft.isGrouped()) {
      return editor.draft;
    }
    if (editor.naturalHeads()) {
      editor.prune();
    }
    editor.tryAny(Unions.caseGuesses(editor.draft.selects()));
    if (editor.hasCase()) {
      editor.shortenCases();
    }
    editor.plainEqualities();
    editor.plainOrders();
    List<Select> joins = editor.draft.selects().stream().map(Select::flattened).toList();
    editor.tryAny(OuterJoinGuesses.of(joins.stream().map(editor::withNaturalHead).toList()));
    editor.tryAny(OuterJoinGuesses.of(joins).filter(guess -> editor.draft.selects().size() > 1));
    return editor.draft;
  }

  private boolean tryAny(Stream<Draft> guesses) {
    return guesses.sequential().anyMatch(this::attempt);
  }

  private boolean attempt(Draft guess) {
    boolean accepted = !guess.equals(draft) && judge.test(Meaning.of(guess, translation));
    if (accepted) {
      draft = guess;
    }
    return accepted;
  }

  private boolean attempt(int index, Select replacement) {
    List<Select> selects = new ArrayList<>(draft.selects());
    selects.set(index, replacement);
    return attempt(new Draft(selects));
  }

  /** Each output as the column of that name, where the views have one. */
  private Select withNaturalHead(Select select) {
    List<Operand> head = new ArrayList<>(select.head());
    for (int i = 0; i < head.size(); i++) {
      Attribute output = outputs.get(i);
      boolean gap = head.get(i) instanceof Operand.Null && draft.extrema().containsKey(i);
      if (!gap
          && !(head.get(i) instanceof Column own
              && Equalities.isNatural(own.attribute(), output))) {
        head.set(i, natural(select.from(), output, head.get(i)));
      }
    }
    return select.withHead(head);
  }

  private Operand natural(List<Alias> from, Attribute output, Operand otherwise) {
    for (Alias alias : from) {
      for (Attribute column : alias.relation().columns()) {
        if (Equalities.isNatural(column, output)) {
          return new Column(alias, column, translation.isNullable(alias.relation(), column));
        }
      }
    }
    return otherwise;
  }

  private boolean naturalHeads() {
    boolean changed = false;
    for (int i = 0; i < draft.selects().size(); i++) {
      changed |= attempt(i, withNaturalHead(draft.selects().get(i)));
    }
    return changed;
  }

  /** With other heads, SELECTs may merge, and conditions that told them apart may go. */
  private void prune() {
    draft = new Draft(Unions.merge(draft.selects()));
    for (int i = 0; i < draft.selects().size(); i++) {
      for (Clause part : draft.selects().get(i).where().parts(true)) {
        Select select = draft.selects().get(i);
        attempt(i, select.withWhere(select.where().keeping(other -> !other.equals(part))));
      }
    }
    for (int i = draft.selects().size() - 1; i >= 0 && draft.selects().size() > 1; i--) {
      List<Select> fewer = new ArrayList<>(draft.selects());
      fewer.remove(i);
      attempt(new Draft(fewer));
    }
  }

  private boolean hasCase() {
    return draft.selects().size() == 1
        && draft.selects().get(0).head().stream().anyMatch(Operand.Case.class::isInstance);
  }

  /** The conditions of the SELECTs that became one CASE often come to little, taken together. */
  private void shortenCases() {
    for (Clause part : draft.selects().get(0).where().parts(true)) {
      Select select = draft.selects().get(0);
      Clause rest = select.where().keeping(other -> !other.equals(part));
      if (part instanceof Clause.Junction && !part.hasSubquery()) {
        tryAny(
            Stream.concat(
                    Stream.of(TRUE),
                    part.atoms().stream().filter(Clause.NullTest.class::isInstance))
                .map(test -> new Draft(List.of(select.withWhere(Clause.and(rest, test))))));
      }
    }
  }

  /** A program's order puts NULL first, which shows in the SQL even where no NULL can be. */
  private void plainOrders() {
    for (int i = 0; i < draft.selects().size(); i++) {
      Select select = draft.selects().get(i);
      attempt(i, select.withWhere(Nullness.DECLARED.simplify(withoutNullsFirst(select.where()))));
    }
  }

  private static Clause withoutNullsFirst(Clause clause) {
    if (clause instanceof Clause.Exists exists) {
      return Clause.exists(exists.positive(), exists.from(), withoutNullsFirst(exists.where()));
    }
    if (!(clause instanceof Clause.Junction junction)) {
      return clause;
    }
    List<Clause> parts = new ArrayList<>(junction.parts());
    for (Clause part : junction.parts()) {
      if (!junction.conjunctive() && part instanceof Comparison c && c.operator().isOrder()) {
        for (Column column : Nullness.required(c)) {
          parts.removeIf(other -> other.parts(true).contains(new Clause.NullTest(column, true)));
        }
      }
    }
    parts.replaceAll(Editor::withoutNullsFirst);
    return Clause.junction(junction.conjunctive(), parts);
  }

  /** Engines join far better on {@code =} than on its null-safe form. */
  private void plainEqualities() {
    for (int i = 0; i < draft.selects().size(); i++) {
      for (Clause atom : draft.selects().get(i).where().atoms()) {
        if (!(atom instanceof Comparison same && same.operator() == Operator.SAME)) {
          continue;
        }
        Select select = draft.selects().get(i);
        Clause plain = new Comparison(same.left(), Operator.EQUAL, same.right());
        Clause where = select.where().withAtoms(other -> other.equals(same) ? plain : other);
        attempt(i, select.withWhere(Nullness.DECLARED.simplify(where)));
      }
    }
  }
}
