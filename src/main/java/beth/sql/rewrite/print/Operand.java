package beth.sql.rewrite.print;

import beth.sql.rewrite.plan.Attribute;
import beth.sql.rewrite.plan.Datum;
import beth.sql.rewrite.plan.Domain;
import beth.sql.rewrite.plan.Relation;

/** A value in a rewriting. */
sealed interface Operand {
  default boolean hasSubquery() {
    return this instanceof Case c
        && (c.condition().hasSubquery() || c.yes().hasSubquery() || c.no().hasSubquery());
  }

  /**
   * A use of a view. Uses are numbered by how many of the same view are in scope, so that
   * conditions which differ only in their variables are equal.
   */
  record Alias(Relation relation, int number) {}

  /** A column of a view. */
  record Column(Alias table, Attribute attribute, boolean nullable) implements Operand {}

  /** A value other than NULL, of the domain that this representative stands for. */
  record Literal(Datum datum, Domain domain) implements Operand {
    public Literal {
      domain = domain.root();
    }
  }

  /** NULL. */
  record Null() implements Operand {}

  /** {@code case when condition then yes else no end}. */
  record Case(Clause condition, Operand yes, Operand no) implements Operand {}
}
