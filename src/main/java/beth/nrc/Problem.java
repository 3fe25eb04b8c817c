package beth.nrc;

import java.util.List;

/**
 * The content of a problem file.
 *
 * @param specification every statement of the file
 * @param tasks the tasks in order, each with the statements above it
 * @param symbols the declared functions, whether or not a statement calls them
 */
public record Problem(Specification specification, List<Task> tasks, List<Symbol> symbols) {
  public Problem(Specification specification, List<Task> tasks) {
    this(specification, tasks, List.copyOf(specification.symbols()));
  }

  public Problem {
    symbols = List.copyOf(symbols);
    tasks = List.copyOf(tasks);
  }
}
