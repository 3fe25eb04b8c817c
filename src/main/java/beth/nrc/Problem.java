package beth.nrc;

import java.util.List;

/**
 * The content of a problem file.
 *
 * @param specification every statement of the file
 * @param tasks the tasks in order, each with the statements above it
 */
public record Problem(Specification specification, List<Task> tasks) {
  public Problem {
    tasks = List.copyOf(tasks);
  }
}
