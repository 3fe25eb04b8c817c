package beth;

import beth.interpolate.Interpolator;
import beth.interpolate.Partition;
import beth.interpolate.Phrases;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Subexpressions;
import beth.nrc.Type;
import beth.syntax.InputException;
import beth.syntax.Language;
import beth.syntax.Source;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Declarations, assumptions and tasks in the problem language, parsed and type-checked.
 *
 * <p>Some methods take further expressions as text. These may read every {@code var} and {@code
 * let} of the problem and call its functions, though not its macros, and a {@code let} stands for
 * its definition.
 */
public final class Problem {
  private final Specification specification;
  private final Phrases phrases;
  private final List<Task> tasks;

  private Problem(Source source) {
    beth.nrc.Problem problem = Language.problem(source);
    specification = problem.specification();
    phrases = new Phrases(problem);
    List<Task> numbered = new ArrayList<>();
    problem.tasks().forEach(task -> numbered.add(new Task(problem, task, numbered.size() + 1)));
    tasks = List.copyOf(numbered);
  }

  /**
   * Parses the text of a problem, which need not hold a task.
   *
   * @throws ProblemException at the first fault
   */
  public static Problem parse(String text) {
    return Workers.briefly(() -> new Problem(source("text", text)));
  }

  /**
   * Parses a {@code .beth} file in UTF-8, UTF-16 or UTF-32.
   *
   * @throws ProblemException if the file cannot be read, or at its first fault
   */
  public static Problem read(Path file) {
    return Workers.briefly(
        () -> {
          if (file.toString().toLowerCase(Locale.ROOT).endsWith(".sql")) {
            throw new InputException(file.toString(), "SqlReader reads SQL problems");
          }
          return new Problem(Source.read(file));
        });
  }

  /** The tasks in the order written. */
  public List<Task> tasks() {
    return tasks;
  }

  /**
   * Parses an expression, such as the name of a view. Its inputs are the variables that it reads.
   *
   * @throws ProblemException if the text is faulty
   */
  public Expression expression(String text) {
    return Workers.briefly(
        () -> {
          Expr expr = phrases.expression(source("text", text), null);
          Map<String, Type> inputs = new LinkedHashMap<>(specification.variables());
          inputs.keySet().retainAll(Subexpressions.freeNames(expr));
          return new Expression(expr, inputs, specification);
        });
  }

  /**
   * Computes a {@code let} from files with DuckDB, as {@code beth eval} does.
   *
   * @return notes on what was read with a loss, or could not be checked
   * @throws ProblemException if a file is faulty, or the data breaks an assumption
   * @throws IllegalArgumentException if there is no such name, or the files are not those it needs
   */
  public List<String> run(String name, DataFiles files) throws IOException {
    return files.evaluate(specification, name);
  }

  /**
   * For two formulas that cannot both be true, finds a Δ0 interpolant: a formula over their shared
   * variables that is true whenever {@code left} is, and false whenever {@code right} is true. To
   * interpolate an implication, negate its conclusion. A counterexample makes both formulas true.
   *
   * <p>A variable is shared if both sides read it. The problem's assumptions, if it has any, are
   * part of both sides, so what they read is shared.
   *
   * @throws ProblemException if a formula is faulty
   * @throws IllegalArgumentException if the limit is not positive
   */
  public Interpolation interpolant(String left, String right, Duration limit)
      throws InterruptedException {
    return answer(left, right, () -> null, limit);
  }

  /**
   * Where two formulas together entail {@code small subset large}, finds a set {@code e} over the
   * shared variables such that they entail {@code small subset e and e subset large}. A
   * counterexample makes both formulas true and the inclusion false.
   *
   * <p>Variables are shared as for {@link #interpolant}, with {@code small} counted on the left and
   * {@code large} on the right.
   *
   * @throws ProblemException if an expression is faulty, or the sets differ in type
   * @throws IllegalArgumentException if the limit is not positive
   */
  public Interpolation between(
      String left, String small, String right, String large, Duration limit)
      throws InterruptedException {
    return answer(
        left,
        right,
        () -> phrases.inclusion(source("small", small), source("large", large)),
        limit);
  }

  /**
   * Where two formulas together entail a goal {@code t = u}, {@code t subset u} or {@code t in u},
   * finds an expression {@code e} over the shared variables such that they entail {@code t = e and
   * e = u}, {@code t subset e and e subset u}, or {@code t in e and e subset u}. A counterexample
   * makes both formulas true and the goal false.
   *
   * <p>Variables are shared as for {@link #interpolant}, with {@code t} counted on the left and
   * {@code u} on the right.
   *
   * @throws ProblemException if a formula is faulty, or the goal has another form
   * @throws IllegalArgumentException if the limit is not positive
   */
  public Interpolation interpolate(String left, String right, String goal, Duration limit)
      throws InterruptedException {
    return answer(left, right, () -> phrases.goal(source("goal", goal)), limit);
  }

  private Interpolation answer(
      String left, String right, Supplier<Expr.@Nullable Comparison> goal, Duration limit)
      throws InterruptedException {
    Partition partition =
        Workers.briefly(
            () ->
                new Partition(
                    specification,
                    phrases.formula(source("left", left)),
                    phrases.formula(source("right", right)),
                    goal.get()));
    return Workers.search(
        limit, deadline -> interpolation(partition, deadline), Interpolation.Unknown::new);
  }

  private Interpolation interpolation(Partition partition, Deadline deadline) {
    Interpolator.Outcome outcome = Interpolator.answer(partition, deadline);
    if (outcome instanceof Interpolator.Found found) {
      return new Interpolation.Found(
          new Expression(found.expression(), partition.shared(), partition.specification()),
          found.certified());
    } else if (outcome instanceof Interpolator.Refuted refuted) {
      return new Interpolation.Refuted(
          JavaValues.write(refuted.instance(), specification.variables()),
          JavaValues.write(refuted.functions()));
    }
    return new Interpolation.Unknown(((Interpolator.Unknown) outcome).reason());
  }

  /** Text that the caller has read from a file may still hold that file's marks and line ends. */
  static Source source(String name, String text) {
    return new Source(name, text.replaceFirst("^\uFEFF", "").replaceAll("\r\n?", "\n"));
  }
}
