package beth.undo;

import beth.nrc.Deadline;
import beth.rewrite.certify.SqlTheorem;
import beth.rewrite.encode.Lazy;
import beth.rewrite.refute.DatabasePair;
import beth.rewrite.refute.PlanDifference;
import beth.rewrite.refute.SqlRefuter;
import beth.rewrite.task.RewriteTask;
import beth.sql.Plan;
import beth.sql.Scalar;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import beth.sql.eval.SqlDatabase;
import beth.sql.read.Fragment;
import beth.sql.read.SqlNames;
import beth.syntax.InputException;
import beth.synth.Options;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Answers one migration, in rounds of growing effort. Each guesses a script from samples, tries to
 * prove it, adds a database on which it fails to the samples, and looks for a counterexample.
 */
final class UndoSearch {
  static final String BEGIN = "begin;\n";

  private static final Pattern LOOK_UP = Pattern.compile("(?i)\\bupdate\\b[^;]*\\bfrom\\b");
  private static final int LAST_ROUND = 3;
  private static final int GUESSES_A_ROUND = 8;
  private static final int SEARCHES_A_ROUND = 2;

  private final MigrationStep step;
  private final Options options;
  private final Deadline deadline;
  private final Trace trace;
  private final Samples samples;
  private final Map<Integer, SqlRefuter> refuters = new HashMap<>();
  private final Lazy<UndoSearch> plain = new Lazy<>(this::withoutDomainTypes);
  private List<UndoPlanner.Missing> missing = List.of();
  private String obstacle = "the time limit was reached with neither a proof nor a counterexample";

  UndoSearch(MigrationStep step, Options options, Deadline deadline) {
    this.step = step;
    this.options = options;
    this.deadline = deadline;
    this.trace = new Trace(new OldTables(step.before(), deadline), step.statements());
    this.samples = new Samples(trace);
  }

  UndoVerdict answer() {
    for (int round = 0; round <= LAST_ROUND; round++) {
      Optional<UndoTheorem> theorem = script(round);
      if (theorem.isPresent()) {
        return new UndoVerdict.Undone(
            theorem.get(), UndoDomain.of(step, theorem.get().sql(), options, deadline));
      }
      Optional<UndoVerdict> lossy = plain.get().refuted(round, missing);
      if (lossy.isPresent()) {
        return lossy.get();
      }
    }
    return new UndoVerdict.Unknown(obstacle);
  }

  /** What has stood in the way so far. */
  String obstacle() {
    return obstacle;
  }

  Optional<UndoTheorem> script(int round) {
    try {
      for (int tries = 0; tries < GUESSES_A_ROUND; tries++) {
        UndoPlanner.Guess guess = UndoPlanner.guess(trace, samples);
        missing = guess.missing();
        if (!missing.isEmpty()) {
          obstacle =
              "no way back was found for "
                  + missing.get(0)
                  + ", nor two databases that end up the same";
          return Optional.empty();
        }
        Optional<UndoTheorem> theorem = theorem(text(guess), round + 1);
        Optional<SqlDatabase> failing =
            theorem.isEmpty() ? failing(guess.run(), round) : Optional.empty();
        if (failing.isEmpty()) {
          return theorem;
        }
        samples.add(failing.get());
        obstacle =
            "no script was found that fits every sample, nor two databases that end up the same";
      }
    } catch (UnsupportedSql e) {
      obstacle = String.valueOf(e.getMessage());
    }
    return Optional.empty();
  }

  private String text(UndoPlanner.Guess guess) {
    // ALTER TABLE fails while a deferred check of an earlier statement is pending.
    boolean defers =
        guess.statements().stream().anyMatch(sql -> sql.matches("(?s)(insert|update|delete) .*"))
            && !trace.end().state().constraints(c -> c.has("initially deferred")).isEmpty();
    return BEGIN
        + (TimeZones.isSet(step.statements()) ? TimeZones.UTC : "")
        + (defers ? "set constraints all immediate;\n" : "")
        + guess.statements().stream().map(sql -> sql + ";\n").collect(Collectors.joining())
        + "commit;\n";
  }

  private Optional<SqlDatabase> failing(Execution undone, int round) {
    for (TableDef table : trace.changed()) {
      Plan rows = hinted(table);
      Plan before =
          Plans.select(
              rows,
              table.stored().stream()
                  .<Scalar>map(c -> rows.columns().get(table.columns().indexOf(c)).ref())
                  .toList());
      Plan after = undone.restored(table);
      Optional<PlanDifference> found =
          Samples.isComputable(after)
              ? PlanDifference.search(trace.catalog(), before, after, round, deadline)
              : Optional.empty();
      if (found.isPresent()) {
        return Optional.of(found.get().database().rows());
      }
    }
    return Optional.empty();
  }

  private Optional<UndoTheorem> theorem(String sql, int rounds) {
    boolean looksUp = LOOK_UP.matcher(step.text() + sql).find();
    for (Execution.Mode mode :
        looksUp
            ? List.of(Execution.Mode.PROOF, Execution.Mode.PROOF_BY_CASES)
            : List.of(Execution.Mode.PROOF)) {
      try {
        return Optional.of(proved(sql, mode, rounds));
      } catch (UnsupportedSql e) {
        obstacle = String.valueOf(e.getMessage());
      }
    }
    return Optional.empty();
  }

  private UndoTheorem proved(String sql, Execution.Mode mode, int rounds) {
    return UndoTheorem.prove(
        new OldTables(step.before(), deadline),
        step.statements(),
        sql,
        mode,
        goal -> {
          for (boolean assuming : goal.attempts()) {
            Optional<SqlTheorem> found =
                goal.equality().apply(assuming).search(options, rounds, deadline);
            if (found.isPresent()) {
              return new UndoTheorem.Lemma(found.get(), assuming);
            }
          }
          throw new UnsupportedSql(
              "it was not proved that %s; this guess may be wrong: %s"
                  .formatted(goal.subject(), sql.replaceAll("\\s+", " ").strip()));
        });
  }

  private UndoSearch withoutDomainTypes() {
    try {
      return DomainTypes.spelledOut(step.before(), deadline)
          .map(state -> new MigrationStep(step.file(), state, step.statements()))
          .map(other -> new UndoSearch(other, options, deadline))
          .orElse(this);
    } catch (InputException | UnsupportedSql e) {
      return this;
    }
  }

  private Optional<UndoVerdict> refuted(int round, List<UndoPlanner.Missing> lost) {
    missing = lost.stream().map(found -> found.in(step.before())).toList();
    if (!trace.isComputable()) {
      return Optional.empty();
    }
    List<TableDef> suspects = new ArrayList<>(trace.changed());
    suspects.sort(Comparator.comparing(t -> missing.stream().noneMatch(m -> m.table().equals(t))));
    for (TableDef table : suspects) {
      RewriteTask task =
          new RewriteTask(
              trace.catalog(), hinted(table), trace.tables(trace.end()), true, Map.of());
      SqlRefuter refuter =
          refuters.computeIfAbsent(table.id(), unused -> new SqlRefuter(task, deadline));
      for (int i = 0; i < SEARCHES_A_ROUND; i++) {
        Optional<DatabasePair> pair = refuter.search(SEARCHES_A_ROUND * round + i);
        if (pair.isPresent()) {
          return Optional.of(lossy(table, pair.get()));
        }
      }
    }
    return Optional.empty();
  }

  /**
   * All the rows of an old table, under a condition that names the values that the migration
   * writes.
   */
  private Plan hinted(TableDef table) {
    Plan rows = Plan.Scan.of(trace.old().relation(table.id()));
    List<Scalar> hints = new ArrayList<>(List.of(Scalar.Literal.TRUE));
    for (ColumnDef column : table.stored()) {
      Scalar value = rows.columns().get(table.columns().indexOf(column)).ref();
      if (value.type().kind() != SqlType.Kind.INCOMPARABLE
          && (missing.isEmpty()
              || missing.contains(new UndoPlanner.Missing(table, Optional.of(column))))) {
        Stream.concat(samples.literals().stream(), collisions())
            .filter(
                literal -> !literal.nullable() && Vocabulary.isAlike(literal.type(), value.type()))
            .forEach(literal -> hints.add(Plans.equal(value, literal)));
      }
    }
    return hints.size() == 1 ? rows : new Plan.Filter(rows, new Scalar.Junction(false, hints));
  }

  private Stream<Scalar> collisions() {
    return trace.tables(trace.end()).stream()
        .flatMap(view -> Plans.parts(view.definition().orElseThrow()).stream())
        .flatMap(part -> part instanceof Scalar.Cast cast ? LossyCasts.of(cast) : Stream.empty());
  }

  private UndoVerdict lossy(TableDef table, DatabasePair pair) {
    List<String> tables =
        step.before().tables().stream()
            .map(old -> SqlNames.show(PgNames.path(old.name())))
            .toList();
    Fragment statement =
        trace.merging(samples.on(pair.first().rows()), samples.on(pair.second().rows()));
    List<String> remedies =
        new UndoRemedies(step, trace, samples, options).proved(table, pair, missing);
    return new UndoVerdict.Lossy(pair, tables, statement, remedies);
  }
}
