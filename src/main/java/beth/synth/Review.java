package beth.synth;

import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Problem;
import beth.nrc.Specification;
import beth.nrc.Specification.Assumption;
import beth.nrc.Subexpressions;
import beth.nrc.Task;
import beth.search.Prover;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Answers a task of a file, and says where the file may not mean what its author thinks.
 *
 * @param warnings phrases without a closing full stop
 * @param below the statements below the task that bear on it, and that it does not see
 */
public record Review(Verdict verdict, List<String> warnings, List<String> below) {
  private static final int MOST_FAILURES = 2;
  private static final int MOST_NAMED = 6;

  /** The searches are bounded by work. This bounds the lowering of a very large task. */
  private static final Duration LONGEST = Duration.ofSeconds(5);

  /** As {@link Synthesizer#answer}, for one of a problem's tasks. */
  public static Review of(Problem problem, Task task, Options options, Deadline deadline) {
    List<Assumption> below = below(problem, task);
    Options withOwn =
        options.withCandidates(
            asked ->
                Stream.concat(below.stream(), options.candidates().apply(asked).stream()).toList());
    // The search may leave no time, and an answer must not come without its warnings.
    List<String> warnings = new ArrayList<>(vacuities(task, deadline.within(LONGEST)));
    Verdict verdict = Synthesizer.answer(task, withOwn, deadline);
    // With a later task to see them, statements stand below this one on purpose.
    List<Task> tasks = problem.tasks();
    List<Assumption> unseen = new ArrayList<>(below(problem, tasks.get(tasks.size() - 1)));
    unseen.retainAll(below);
    if (!unseen.isEmpty()) {
      warnings.add(
          "a task sees only the statements above it, and "
              + (unseen.size() == 1 ? "this stands" : "these stand")
              + " below the last: "
              + quoted(unseen));
    }
    return new Review(verdict, warnings, below.stream().map(Assumption::text).toList());
  }

  /** The suggestions of a refutation, with a comment on each statement that the file has. */
  public List<String> advice() {
    List<String> suggestions =
        verdict instanceof Verdict.Refuted refuted ? refuted.suggestions() : List.of();
    return suggestions.stream()
        .map(
            suggestion ->
                suggestion
                    .lines()
                    .map(
                        line ->
                            below.contains(line)
                                ? line + "  # stands below the task: move it up"
                                : line)
                    .collect(Collectors.joining("\n")))
        .toList();
  }

  private static List<Assumption> below(Problem problem, Task task) {
    Specification seen = task.specification();
    List<Assumption> all = problem.specification().assumptions();
    return all.subList(seen.assumptions().size(), all.size()).stream()
        .filter(
            later ->
                Subexpressions.freeNames(later.formula()).stream()
                    .allMatch(
                        name ->
                            seen.variables().containsKey(name)
                                || seen.definitions().containsKey(name)))
        .toList();
  }

  private static List<String> vacuities(Task task, Deadline deadline) {
    if (Redefinitions.isLarge(task)) {
      return List.of();
    }
    try (Prover prover = Prover.modest(deadline, MOST_FAILURES)) {
      return new Vacuity(prover, deadline)
          .find(task).stream()
              .filter(forced -> !isStated(forced, task.specification()))
              .map(Review::warning)
              .toList();
    } catch (Deadline.Expired | LimitExceeded e) {
      return List.of();
    }
  }

  /** Whether the file says in so many words that the object is empty. */
  private static boolean isStated(Vacuity.Forced forced, Specification specification) {
    return forced.core().stream().anyMatch(one -> states(one.formula(), equation(forced.claim())))
        || (forced.claim() instanceof Expr.Comparison test
            && test.left() instanceof Expr.Name set
            && specification.definitions().get(set.name()) instanceof Expr.SetOf);
  }

  /** A claim without the quantifiers that lead to its set. */
  private static Expr equation(Expr claim) {
    return claim instanceof Expr.Quantified all ? equation(all.body()) : claim;
  }

  /** Whether a formula has the equation outright, though it may call a row by another name. */
  private static boolean states(Expr formula, Expr equation) {
    if (formula instanceof Expr.Quantified all && all.quantifier() == Expr.Quantifier.FORALL) {
      return states(all.body(), equation);
    } else if (formula instanceof Expr.And all) {
      return all.operands().stream().anyMatch(part -> states(part, equation));
    }
    return formula.equals(equation)
        || (formula instanceof Expr.Comparison said
            && equation instanceof Expr.Comparison meant
            && said.relation() == meant.relation()
            && said.right().equals(meant.right())
            && said.left() instanceof Expr.Field one
            && meant.left() instanceof Expr.Field other
            && one.label().equals(other.label()));
  }

  private static String warning(Vacuity.Forced forced) {
    boolean one = forced.core().size() == 1;
    if (forced.empty().isEmpty()) {
      return (one ? "no instance meets this statement" : "these statements contradict each other")
          + ", so any program is right: "
          + quoted(forced.core());
    }
    String name = forced.empty().get();
    boolean optional =
        equation(forced.claim()) instanceof Expr.Comparison test
            && test.right() instanceof Expr.Null;
    return forced.core().isEmpty()
        ? name + " is always empty, by its definition"
        : (one ? "this statement forces " : "these statements force ")
            + (name + (optional ? " to be null: " : " to be empty: ") + quoted(forced.core()));
  }

  private static String quoted(List<Assumption> statements) {
    int more = statements.size() - MOST_NAMED;
    return statements.stream()
            .limit(MOST_NAMED)
            .map(statement -> "'" + statement.text() + "'")
            .collect(Collectors.joining(", "))
        + (more > 0 ? " and " + more + " more" : "");
  }
}
