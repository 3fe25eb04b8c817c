package beth.rewrite.interpolate;

import beth.nrc.Deadline;
import beth.nrc.LimitExceeded;
import beth.nrc.Task;
import beth.rewrite.encode.Encoder;
import beth.rewrite.task.RewriteTask;
import beth.search.Statistics;
import beth.sql.Algebra;
import beth.sql.Binding;
import beth.sql.Column;
import beth.sql.Plan;
import beth.sql.Scalar;
import beth.sql.UnsupportedSql;
import beth.synth.Options;
import beth.synth.Synthesizer;
import beth.synth.Verdict;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A plan from a proof of determinacy, or else why there is none.
 *
 * @param settled whether more time would change nothing
 */
public record InterpolatedPlan(Optional<Guess> guess, boolean settled) {
  private static final InterpolatedPlan NEVER = new InterpolatedPlan(Optional.empty(), true);

  /** A plan over the inputs, and the verdict that it was read from. */
  public record Guess(Plan plan, Verdict.Synthesized source) {}

  /** Searches until the deadline. */
  public static InterpolatedPlan of(RewriteTask task, Options options, Deadline deadline) {
    return of(
        task,
        task.query(),
        task.query().columns(),
        options.withDomain(false).withLemmas(false).withCandidates(unused -> List.of()),
        deadline);
  }

  /**
   * For some columns of a plan. What is no question about sets stays on top of its input's answer.
   */
  private static InterpolatedPlan of(
      RewriteTask task, Plan plan, List<Column> columns, Options options, Deadline deadline) {
    try {
      if (!columns.isEmpty() && !hasOrder(plan) && !callsFunctions(plan)) {
        return ofSet(task, plan, columns, options, deadline);
      }
    } catch (UnsupportedSql | LimitExceeded e) {
      // The input may still be one.
    }
    if (!(plan instanceof Plan.Unary top)) {
      return NEVER;
    }
    Set<Column> read = new HashSet<>(top instanceof Plan.Distinct ? top.columns() : columns);
    top.scalars().forEach(scalar -> read.addAll(Algebra.reads(scalar)));
    InterpolatedPlan inner =
        of(
            task,
            top.input(),
            top.input().columns().stream().filter(read::contains).toList(),
            options,
            deadline);
    return new InterpolatedPlan(
        inner.guess.map(
            guess ->
                new Guess(
                    top.map(
                        input -> input.equals(top.input()) ? guess.plan() : input,
                        scalar -> scalar),
                    guess.source())),
        inner.settled);
  }

  private static boolean hasOrder(Plan plan) {
    return plan instanceof Plan.Sort
        || (plan instanceof Plan.Project project && hasOrder(project.input()));
  }

  private static boolean callsFunctions(Plan plan) {
    boolean[] calls = {false};
    if (plan instanceof Plan.Project project) {
      project
          .scalars()
          .forEach(
              value ->
                  Algebra.walk(
                      value,
                      unused -> {},
                      part ->
                          calls[0] |=
                              part instanceof Scalar.Call call
                                  && !Set.of("+", "-", "*", "coalesce", "nullif")
                                      .contains(call.routine().name())));
    }
    return calls[0] || (plan instanceof Plan.Distinct distinct && callsFunctions(distinct.input()));
  }

  private static InterpolatedPlan ofSet(
      RewriteTask task, Plan plan, List<Column> columns, Options options, Deadline deadline) {
    SetEncoding encoding = new SetEncoding(new Encoder(task.catalog(), Set.of(), deadline));
    Task encoded = encoding.task(task, "query", plan, columns);
    Verdict verdict =
        Synthesizer.answer(encoded, options.withStatistics(new Statistics()), deadline);
    if (!(verdict instanceof Verdict.Synthesized found)) {
      return new InterpolatedPlan(Optional.empty(), !deadline.expired());
    }
    Plan rows =
        ProgramDecoder.plan(found.program(), encoded, encoding.inputs(), columns, Deadline.never());
    Plan named =
        new Plan.Project(
            rows,
            IntStream.range(0, columns.size())
                .mapToObj(i -> new Binding(columns.get(i), rows.columns().get(i).ref()))
                .toList());
    return new InterpolatedPlan(Optional.of(new Guess(named, found)), true);
  }
}
