package beth.rewrite.refute;

import beth.rewrite.task.RewriteTask;

/**
 * A change after which a refuted task may have a rewriting. It is yet to be proved.
 *
 * @param text statements for constraints, a phrase for a view, and options for kept tables
 * @param task the task after the change
 */
public record Remedy(Kind kind, String text, RewriteTask task) {
  /** What is changed. */
  public enum Kind {
    CONSTRAINT,
    VIEW,
    KEEP
  }
}
