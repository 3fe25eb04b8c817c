package beth.sql.rewrite.parse;

import beth.sql.rewrite.plan.Relation;
import beth.sql.rewrite.plan.Template;
import beth.syntax.Diagnostic;
import java.util.Optional;

/** Something declared that is left out. A rewriting holds without it; a counterexample may not. */
public sealed interface Omission {
  /** What is left out, and the place and name of the construct that is to blame. */
  Diagnostic warning();

  /** A materialized view. */
  record OfView(Diagnostic warning) implements Omission {}

  /** A sort of uniqueness, which one row cannot break. */
  record OfKey(Diagnostic warning, Relation table) implements Omission {}

  /** Any other constraint on a table, with its condition if it is a CHECK. */
  record OfConstraint(Diagnostic warning, Relation table, Optional<Template> check)
      implements Omission {}
}
