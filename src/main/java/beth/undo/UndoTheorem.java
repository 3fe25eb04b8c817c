package beth.undo;

import beth.rewrite.PlanEquality;
import beth.rewrite.certify.SqlTheorem;
import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Constraint;
import beth.sql.Plan;
import beth.sql.PlanCopy;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.UnsupportedSql;
import beth.sql.read.Fragment;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;

/**
 * Evidence that a script, run after a migration, gives back the old declarations and rows, whatever
 * the old rows were. It assumes that the migration succeeded.
 */
public final class UndoTheorem {
  private final String sql;
  private final Execution.Mode mode;
  private final List<Lemma> lemmas;
  private final Set<String> caveats;

  /**
   * The proof of one equality of bags.
   *
   * @param assuming whether it uses that the new tables met their constraints
   */
  public record Lemma(SqlTheorem theorem, boolean assuming) {}

  /**
   * An equality, without and with those constraints.
   *
   * @param attempts whether to assume them, in the order that is worth trying
   */
  record Goal(String subject, List<Boolean> attempts, Function<Boolean, PlanEquality> equality) {}

  private UndoTheorem(String sql, Execution.Mode mode, List<Lemma> lemmas, Set<String> caveats) {
    this.mode = mode;
    this.sql = sql;
    this.lemmas = lemmas;
    this.caveats = caveats;
  }

  /**
   * Reads a script, runs it after the migration, and compares the result with the start.
   *
   * @param prover proves each goal in turn, or throws
   * @throws UnsupportedSql if a declaration is not restored
   */
  static UndoTheorem prove(
      OldTables old,
      List<Fragment> migration,
      String sql,
      Execution.Mode mode,
      Function<Goal, Lemma> prover) {
    Execution forward = new Execution(old, mode).run(migration);
    List<Fragment> script = MigrationStep.statements("the undo script", sql);
    Execution back = forward.copy().timeless().run(script);
    Set<String> differences = new TreeSet<>(old.state().description());
    for (String line : back.state().description()) {
      if (!differences.remove(line)) {
        differences.add(line);
      }
    }
    if (!differences.isEmpty()) {
      throw new UnsupportedSql("this is not restored: " + differences.iterator().next().strip());
    }
    Set<String> caveats = new LinkedHashSet<>(forward.caveats());
    Laws laws = new Laws();
    List<Goal> goals = new ArrayList<>();
    for (TableDef table : old.state().tables()) {
      if (!back.isRestored(table)) {
        Plan before = old.contents(table.id()).plan(table.stored());
        Plan after = laws.plan(back.restored(table));
        Set<String> keys = Generators.in(Plans.parts(after));
        for (String key : keys) {
          Plan rows = laws.plan(forward.generators().source(key));
          if (!keys.containsAll(Generators.in(Plans.parts(rows)))) {
            throw new UnsupportedSql(
                "a key that is generated for rows with generated keys is not supported");
          }
          Plan once = new Plan.Distinct(PlanCopy.fresh(rows));
          goals.add(
              new Goal(
                  "no two rows that get a generated key are alike",
                  List.of(false),
                  unused -> new PlanEquality(old.catalog(List.of(), List.of()), rows, once)));
        }
        goals.add(
            new Goal(
                "the rows of " + table.name() + " come back",
                keys.isEmpty() ? List.of(false, true) : List.of(true),
                assuming ->
                    assuming
                        ? assumed(forward, laws, keys, before, after)
                        : new PlanEquality(old.catalog(List.of(), List.of()), before, after)));
      }
    }
    List<Lemma> lemmas = goals.stream().map(prover).toList();
    if ((laws.needUtc() || TimeZones.isSet(migration) || TimeZones.isSet(script))
        && !(TimeZones.isUtc(migration) && TimeZones.isUtc(script))) {
      throw new UnsupportedSql(
          "the way back depends on the session's time zone, and a time that its clocks skip is"
              + " lost; start the migration with: set time zone 'UTC';");
    }
    lemmas.forEach(lemma -> caveats.addAll(lemma.theorem().caveats()));
    return new UndoTheorem(sql, mode, lemmas, caveats);
  }

  /**
   * An equality under the constraints of the new tables that share an old one with it.
   *
   * @param keys the generators that are proved to be functions. No other may be constrained
   */
  private static PlanEquality assumed(
      Execution forward, Laws laws, Set<String> keys, Plan before, Plan after) {
    Map<Integer, Relation> views = new LinkedHashMap<>();
    IntFunction<Relation> view =
        number ->
            views.computeIfAbsent(
                number,
                id -> {
                  TableDef table = forward.state().table(id);
                  return Plans.view(
                      table.name(), laws.plan(forward.contents(table).plan(table.columns())));
                });
    Predicate<Plan> usable = plan -> keys.containsAll(Generators.in(Plans.parts(plan)));
    Set<Relation> read = new HashSet<>(Algebra.scanned(before));
    read.addAll(Algebra.scanned(after));
    List<Constraint> constraints = new ArrayList<>();
    for (TableDef table : forward.state().tables()) {
      boolean changed =
          forward.written().contains(table)
              || !forward.old().state().find(table.id()).equals(Optional.of(table));
      Plan rows = changed ? view.apply(table.id()).definition().orElseThrow() : Plan.Values.ONE_ROW;
      if (!Collections.disjoint(read, Algebra.scanned(rows))
          || !Collections.disjoint(keys, Generators.in(Plans.parts(rows)))) {
        constraints.addAll(forward.newConstraints(table, view, usable));
      }
    }
    List<Relation> all = new ArrayList<>(views.values());
    for (String key : keys) {
      if (constraints.stream().noneMatch(known -> isKeyOf(key, known))) {
        Constraint distinct = forward.generators().keys(key, laws);
        constraints.add(distinct);
        all.add(distinct.relation());
      }
    }
    Set<Relation> named = new LinkedHashSet<>();
    for (Constraint constraint : constraints) {
      named.add(constraint.relation());
      if (constraint instanceof Constraint.ForeignKey key) {
        named.add(key.parent());
      }
    }
    List<Scalar> mentions = new ArrayList<>(List.of(Scalar.Literal.TRUE));
    named.forEach(relation -> mentions.add(new Scalar.Exists(Plan.Scan.of(relation))));
    for (Execution.Requirement needed : forward.requirements()) {
      if (needed.rows() instanceof Plan.Scan scan
          && Plans.parts(needed.condition()).stream().allMatch(Vocabulary::isPlain)
          && usable.test(Plans.select(scan, List.of(needed.condition())))) {
        Map<Column, Scalar> row = Plans.zip(scan.columns(), Plans.refs(scan.relation().columns()));
        constraints.add(
            new Constraint.Check(
                scan.relation(), laws.scalar(Algebra.substitute(needed.condition(), row))));
      }
    }
    // The certifier assumes the constraints of those views that the second plan names.
    return new PlanEquality(
        forward.old().catalog(all, constraints),
        before,
        mentions.size() == 1
            ? after
            : new Plan.Filter(after, new Scalar.Junction(false, mentions)));
  }

  /** Whether a constraint says already that a generator's keys differ. */
  private static boolean isKeyOf(String generator, Constraint constraint) {
    Relation view = constraint.relation();
    return constraint instanceof Constraint.Unique unique
        && unique.keys().size() == 1
        && unique.keys().get(0) instanceof Scalar.Ref ref
        && view.definition().orElseThrow() instanceof Plan.Project rows
        && Generators.in(List.of(rows.scalars().get(view.columns().indexOf(ref.column()))))
            .contains(generator);
  }

  /** The script, with its transaction. */
  public String sql() {
    return sql;
  }

  Execution.Mode mode() {
    return mode;
  }

  public List<Lemma> lemmas() {
    return lemmas;
  }

  /** What the proof takes for granted, and what the script leaves alone. */
  public Set<String> caveats() {
    return caveats;
  }
}
