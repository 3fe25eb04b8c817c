package beth.sql.rewrite;

import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Task;
import beth.refute.Counterexample;
import beth.sql.rewrite.encode.Translation;
import beth.sql.rewrite.parse.Omission;
import beth.sql.rewrite.plan.Attribute;
import beth.sql.rewrite.print.Rewriting;
import beth.sql.rewrite.witness.Witness;
import beth.synth.Options;
import beth.synth.Synthesizer;
import beth.synth.Verdict;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * Answers a translated query. A proof holds of every database as it is. A counterexample counts
 * only once it is two real databases that break nothing which was left out.
 */
final class Attempt {
  /** A verdict that arrives as the time runs out is still worth a moment to write down. */
  private static final Duration GRACE = Duration.ofMillis(500);

  private final Translation translation;
  private final List<Omission> omissions;
  private final Deadline deadline;
  private String obstacle = "";

  Attempt(Translation translation, List<Omission> omissions, Deadline deadline) {
    this.translation = translation;
    this.omissions = omissions;
    this.deadline = deadline;
  }

  Answer answer(Options options, boolean star) {
    Optional<Omission> missing =
        omissions.stream().filter(Omission.OfView.class::isInstance).findFirst();
    Options own =
        options
            .withDomain(false)
            .withLemmas(false)
            .withCandidates(task -> missing.isPresent() ? List.of() : Remedies.of(translation));
    Verdict verdict = Synthesizer.answer(translation.task(), own, deadline);
    if (verdict instanceof Verdict.Synthesized found) {
      return rewritten(found, options.simplify(), star);
    } else if (verdict instanceof Verdict.Unknown unknown) {
      return new Answer.Unknown(unknown);
    } else if (missing.isPresent()) {
      return new Answer.Unknown(
          "the other views do not determine the query, but " + missing.get().warning().summary());
    }
    Verdict.Refuted refuted = (Verdict.Refuted) verdict;
    return witness(refuted.counterexample())
        .or(this::witnessWithoutNulls)
        .<Answer>map(
            w ->
                new Answer.Refuted(
                    new Verdict.Refuted(w.encoded(), refuted.suggestions(), refuted.search()), w))
        .orElseGet(() -> new Answer.Unknown(obstacle));
  }

  private Answer rewritten(Verdict.Synthesized found, boolean edit, boolean star) {
    Rewriting plain = Rewriting.of(translation, found.program(), withGrace());
    boolean exact = hasNoDuplicates();
    try (Referee referee = new Referee(translation, found, deadline)) {
      String sql = (edit ? plain.edited(referee::accepts) : plain).sql(star);
      return new Answer.Rewritten(referee.verdict(), sql, exact);
    }
  }

  private Deadline withGrace() {
    return Deadline.after(deadline.remaining().plus(GRACE));
  }

  private boolean hasNoDuplicates() {
    Expr claim = translation.hasNoDuplicates();
    return claim instanceof Expr.Truth truth
        ? truth.value()
        : Synthesizer.proves(translation.task().specification(), claim, Options.BARE, deadline);
  }

  private Optional<Witness> witness(Counterexample pair) {
    Optional<Witness> plain = witness(pair, false);
    return plain.isPresent() ? plain : witness(pair, true);
  }

  private Optional<Witness> witness(Counterexample pair, boolean spread) {
    Optional<Witness> witness = Witness.of(translation, pair, spread, withGrace());
    if (witness.isEmpty() || !witness.get().separates()) {
      obstacle =
          translation.report().computes()
              ? "the views do not determine the columns that the select list reads, but no two"
                  + " databases were found on which what it computes differs"
              : "the only counterexample found needs values that the columns' types do not have";
      return Optional.empty();
    }
    for (Omission omission : omissions) {
      if (!respects(witness.get(), omission)) {
        obstacle = "a counterexample was found, but " + omission.warning().summary();
        return Optional.empty();
      }
    }
    return witness;
  }

  private boolean respects(Witness witness, Omission omission) {
    if (omission instanceof Omission.OfKey key) {
      return witness.mostRows(key.table()) <= 1;
    }
    return omission instanceof Omission.OfConstraint constraint
        && (witness.mostRows(constraint.table()) == 0
            || constraint
                .check()
                .filter(c -> witness.passes(constraint.table(), c, deadline))
                .isPresent());
  }

  /** Most functions of NULL are NULL, which hides a difference in their other arguments. */
  private Optional<Witness> witnessWithoutNulls() {
    List<Attribute> arguments = translation.report().arguments();
    if (arguments.isEmpty()) {
      return Optional.empty();
    }
    Task task = translation.task();
    Specification stricter =
        task.specification().assuming(List.of(translation.withoutNulls(arguments)));
    Verdict verdict =
        Synthesizer.answer(
            new Task(stricter, task.inputs(), task.targets()), Options.BARE, deadline);
    return verdict instanceof Verdict.Refuted refuted
        ? witness(refuted.counterexample())
        : Optional.empty();
  }
}
