package beth.search;

import beth.logic.Formula;
import beth.logic.Row;
import beth.logic.Sequent;
import beth.logic.Term;
import beth.logic.Terms;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Parts of a sequent: without its wide joins, or with only one or two of its inputs. Hypotheses
 * that a proof does not need still offer rows and cases, and a search that takes them up by
 * accident can grow without bound.
 */
final class Selections {
  private static final int WIDE = 3;
  private static final int MOST_ALONE = 12;
  private static final int MOST_PAIRED = 6;

  private Selections() {}

  /** Subsets of the facts of a start, the most promising first. */
  static List<Start> of(Sequent sequent, Start whole) {
    List<Start> parts = new ArrayList<>();
    List<Fact> narrow =
        whole.facts().stream()
            .filter(fact -> fact.distance.wanted() || fact.pattern.joinWidth() < WIDE)
            .toList();
    if (narrow.size() < whole.facts().size()) {
      parts.add(new Start(narrow, whole.inclusion(), whole.loneGoal()));
    }
    sequent.conclusion().ifPresent(goal -> parts.addAll(ofViews(sequent, goal, whole)));
    return parts;
  }

  private static List<Start> ofViews(Sequent sequent, Sequent.Inclusion goal, Start whole) {
    List<Formula> formulas = new ArrayList<>(sequent.hypotheses().values());
    List<Set<Row>> reads = new ArrayList<>();
    Set<Row> shared = new LinkedHashSet<>();
    Set<Row> right = new HashSet<>();
    Set<Row> essential = new HashSet<>();
    for (Formula formula : formulas) {
      Set<Row> rows = rows(formula);
      (reads.size() < sequent.left().size() ? shared : right).addAll(rows);
      reads.add(rows);
      if (Terms.any(formula, term -> term.equals(goal.small()) || term.equals(goal.large()))) {
        essential.addAll(rows);
      }
    }
    shared.retainAll(right);
    shared.removeAll(essential);
    List<Row> views = ranked(shared, essential, reads);
    List<Start> parts = new ArrayList<>();
    for (int i = 0; i < Math.min(views.size(), MOST_ALONE) && views.size() > 1; i++) {
      parts.add(only(Set.of(views.get(i)), shared, reads, whole));
    }
    for (int j = 1; j < Math.min(views.size(), MOST_PAIRED) && views.size() > 2; j++) {
      for (int i = 0; i < j; i++) {
        parts.add(only(Set.of(views.get(i), views.get(j)), shared, reads, whole));
      }
    }
    return parts;
  }

  private static Set<Row> rows(Formula formula) {
    Set<Row> rows = new LinkedHashSet<>();
    Terms.any(
        formula,
        term -> {
          if (term instanceof Term.Variable variable) {
            rows.add(variable.row());
          }
          return false;
        });
    return rows;
  }

  /** The views that read the most of what the target reads come first. */
  private static List<Row> ranked(Set<Row> views, Set<Row> essential, List<Set<Row>> reads) {
    Map<Row, Set<Row>> overlap = new HashMap<>();
    for (Set<Row> rows : reads) {
      List<Row> common = rows.stream().filter(essential::contains).toList();
      for (Row row : rows) {
        if (views.contains(row)) {
          overlap.computeIfAbsent(row, unused -> new HashSet<>()).addAll(common);
        }
      }
    }
    List<Row> ranked = new ArrayList<>(views);
    ranked.sort(Comparator.comparing(row -> -overlap.getOrDefault(row, Set.of()).size()));
    return ranked;
  }

  private static Start only(Set<Row> chosen, Set<Row> views, List<Set<Row>> reads, Start whole) {
    List<Fact> facts = new ArrayList<>();
    for (int i = 0; i < whole.facts().size(); i++) {
      if (i >= reads.size()
          || reads.get(i).stream().allMatch(row -> chosen.contains(row) || !views.contains(row))) {
        facts.add(whole.facts().get(i));
      }
    }
    return new Start(facts, whole.inclusion(), whole.loneGoal());
  }
}
