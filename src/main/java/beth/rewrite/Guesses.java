package beth.rewrite;

import beth.nrc.Deadline;
import beth.nrc.LimitExceeded;
import beth.rewrite.SqlVerdict.Rewritten;
import beth.rewrite.certify.SqlTheorem;
import beth.rewrite.interpolate.PlanEdits;
import beth.rewrite.refute.SampleDatabases;
import beth.rewrite.task.RewriteTask;
import beth.sql.Plan;
import beth.sql.UnsupportedSql;
import beth.sql.print.SqlPrinter;
import beth.syntax.InputException;
import beth.synth.Logic;
import beth.synth.Options;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The guesses at one task's rewriting that no sample has ruled out, and the attempts to prove them.
 */
final class Guesses {
  /** Each edit costs a proof. */
  private static final int MOST_EDITS = 40;

  /** The samples that a guess must pass before its first proof, which most often succeeds. */
  private static final int FIRST_SAMPLES = 12;

  private final RewriteTask task;
  private final Function<String, Plan> reader;
  private final SampleDatabases samples;
  private final Options options;
  private final Deadline deadline;
  private final Map<String, Plan> meanings = new HashMap<>();
  private final Set<String> seen = new HashSet<>();
  private final List<Guess> open = new ArrayList<>();
  private final Map<Guess, Guess> distinct = new HashMap<>();
  private @Nullable Rewritten inexact;
  private @Nullable String obstacle;

  /**
   * A text that agrees with the query on the samples.
   *
   * @param duplicates whether it has the query's duplicates there too
   */
  private record Guess(Plan plan, String sql, boolean duplicates, Logic logic) {}

  Guesses(RewriteTask task, Function<String, Plan> reader, Options options, Deadline deadline) {
    this.task = task;
    this.reader = sql -> meanings.computeIfAbsent(sql, reader);
    this.samples = new SampleDatabases(task);
    this.options = options;
    this.deadline = deadline;
  }

  /** Takes a guess, and returns it if a short search proves it exact. */
  Optional<Rewritten> offer(Plan plan, Logic logic) {
    Optional<Guess> guess =
        printed(plan, logic, FIRST_SAMPLES).filter(found -> seen.add(found.sql()));
    Optional<Rewritten> exact =
        guess.filter(Guess::duplicates).flatMap(found -> proveSoon(found, true));
    if (exact.isEmpty()) {
      guess.flatMap(found -> printed(plan, logic)).ifPresent(open::add);
    }
    return exact;
  }

  /** The same for a guess that is first made as plain as edits can make it without loss. */
  Optional<Rewritten> offerEdited(Plan plan, Logic logic) {
    Function<Plan, Optional<Rewritten>> proved =
        edited ->
            printed(edited, logic)
                .flatMap(
                    guess ->
                        (guess.duplicates() ? proveSoon(guess, true) : Optional.<Rewritten>empty())
                            .or(() -> proveSoon(guess, false)));
    Plan best = plan;
    Optional<Rewritten> known = proved.apply(plan);
    int edit = 0;
    for (int tries = 0; known.isPresent() && tries < MOST_EDITS; tries++) {
      Plan next = PlanEdits.nth(best, edit).orElse(null);
      if (next == null) {
        break;
      }
      boolean exact = known.get().theorem().exact();
      boolean merges = PlanEdits.merges(next) == PlanEdits.merges(best);
      Optional<Rewritten> better =
          proved.apply(next).filter(found -> found.theorem().exact() || (!exact && merges));
      if (better.isPresent()) {
        best = next;
        known = better;
      } else {
        edit++;
      }
    }
    return known.isPresent() && known.get().theorem().exact() ? known : offer(best, logic);
  }

  /**
   * Tries all the guesses again. One that loses duplicates is returned once no better is in sight.
   */
  Optional<Rewritten> retry(int round) {
    for (Guess guess : open) {
      Optional<Rewritten> exact =
          round > 0 && guess.duplicates() ? prove(guess, true, round + 1, true) : Optional.empty();
      if (exact.isPresent()) {
        return exact;
      } else if (inexact == null && !task.exact()) {
        Guess once = distinct.computeIfAbsent(guess, this::withoutRepeats);
        inexact =
            (round == 0 ? proveSoon(once, false) : prove(once, false, round + 1, true))
                .orElse(null);
      }
    }
    return round > 0 || open.stream().noneMatch(Guess::duplicates) ? inexact() : Optional.empty();
  }

  /** Duplicates that are not the query's are of no use, and a join may multiply them. */
  private Guess withoutRepeats(Guess guess) {
    Plan plan = guess.plan();
    Plan once =
        plan instanceof Plan.Sort sort
            ? sort.map(Plan.Distinct::new, key -> key)
            : new Plan.Distinct(plan);
    return guess.duplicates()
            || new SampleDatabases(task.withQuery(once)).compare(plan)
                == SampleDatabases.Agreement.SAME_BAG
        ? guess
        : printed(once, guess.logic()).orElse(guess);
  }

  Optional<Rewritten> inexact() {
    return Optional.ofNullable(inexact);
  }

  /** Why the guesses have come to nothing, if there is something to tell. */
  Optional<String> obstacle() {
    return Optional.ofNullable(obstacle)
        .or(
            () ->
                open.stream()
                    .filter(guess -> guess.duplicates() || !task.exact())
                    .findFirst()
                    .map(
                        guess ->
                            "this guess was not proved, and may be wrong: "
                                + guess.sql().replaceAll("\\n\\s*", " ")));
  }

  private Optional<Guess> printed(Plan plan, Logic logic) {
    return printed(plan, logic, SampleDatabases.USUAL_COUNT);
  }

  private Optional<Guess> printed(Plan plan, Logic logic, int count) {
    deadline.check();
    try {
      String sql = SqlPrinter.query(plan, task.catalog());

      SampleDatabases.Agreement agreement = samples.compare(reader.apply(sql), count);
      return agreement == SampleDatabases.Agreement.DIFFERENT
          ? Optional.empty()
          : Optional.of(
              new Guess(plan, sql, agreement == SampleDatabases.Agreement.SAME_BAG, logic));
    } catch (UnsupportedSql | InputException e) {
      obstacle =
          obstacle == null ? "a likely rewriting cannot be written: " + e.getMessage() : obstacle;
      return Optional.empty();
    }
  }

  private Optional<Rewritten> proveSoon(Guess guess, boolean exact) {
    return prove(guess, exact, 1, false).or(() -> prove(guess, exact, 1, true));
  }

  private Optional<Rewritten> prove(Guess guess, boolean exact, int rounds, boolean definitions) {
    try (ClaimSearch search = new ClaimSearch(options, rounds, definitions, deadline)) {
      return SqlTheorem.prove(task, reader, guess.sql(), exact, search, deadline)
          .map(theorem -> new Rewritten(theorem, guess.logic(), search.engine()));
    } catch (UnsupportedSql e) {
      obstacle = String.valueOf(e.getMessage());
      return Optional.empty();
    } catch (LimitExceeded e) {
      return Optional.empty();
    }
  }
}
