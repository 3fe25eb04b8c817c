package beth.sql.rewrite.print;

import static beth.sql.rewrite.print.Clause.Junction.FALSE;
import static beth.sql.rewrite.print.Clause.Junction.TRUE;

import beth.sql.rewrite.print.Operand.Alias;
import beth.sql.rewrite.print.Operand.Column;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * An SQL condition that stands where unknown counts as false: in WHERE, ON or WHEN, and never under
 * a NOT.
 */
sealed interface Clause {

  /** How two values are compared. The last two take NULL as a value. */
  enum Operator {
    EQUAL("="),
    NOT_EQUAL("<>"),
    LESS("<"),
    AT_MOST("<="),
    GREATER(">"),
    AT_LEAST(">="),
    SAME("is not distinct from"),
    DISTINCT("is distinct from");

    private final String sql;

    Operator(String sql) {
      this.sql = sql;
    }

    String sql() {
      return sql;
    }

    boolean isNullSafe() {
      return this == SAME || this == DISTINCT;
    }

    boolean isOrder() {
      return converse() != this;
    }

    /** The operator for the same operands, swapped. */
    Operator converse() {
      return switch (this) {
        case LESS -> GREATER;
        case AT_MOST -> AT_LEAST;
        case GREATER -> LESS;
        case AT_LEAST -> AT_MOST;
        default -> this;
      };
    }

    /** The operator that is true where this one is false. */
    Operator opposite() {
      return switch (this) {
        case EQUAL -> NOT_EQUAL;
        case NOT_EQUAL -> EQUAL;
        case LESS -> AT_LEAST;
        case AT_MOST -> GREATER;
        case GREATER -> AT_MOST;
        case AT_LEAST -> LESS;
        case SAME -> DISTINCT;
        case DISTINCT -> SAME;
      };
    }
  }

  /** A column against a column or a literal. Build it with {@link #compare}. */
  record Comparison(Column left, Operator operator, Operand right) implements Clause {}

  /** {@code column is null}, or {@code column is not null}. */
  record NullTest(Column column, boolean isNull) implements Clause {}

  /** AND or OR. The parts keep their order, but equality ignores it. */
  record Junction(boolean conjunctive, Set<Clause> parts) implements Clause {
    static final Clause TRUE = new Junction(true, Set.of());
    static final Clause FALSE = new Junction(false, Set.of());
  }

  /** {@code [not] exists (select 1 from ... where ...)}. */
  record Exists(boolean positive, List<Alias> from, Clause where) implements Clause {
    /** The same, with the subqueries directly inside it as joins. */
    Exists flattened() {
      List<Clause> parts = new ArrayList<>(where.parts(true));
      List<Alias> all = new ArrayList<>(from);
      for (Clause part : where.parts(true)) {
        if (part instanceof Exists inner
            && inner.positive
            && parts.stream()
                .allMatch(p -> p.equals(part) || inner.from.stream().noneMatch(p::mentions))) {
          parts.remove(part);
          parts.addAll(inner.where.parts(true));
          all.addAll(inner.from);
        }
      }
      return new Exists(positive, all, junction(true, parts));
    }
  }

  /** The parts of a conjunction, or else of a disjunction. Any other clause is its own part. */
  default Set<Clause> parts(boolean conjunctive) {
    return this instanceof Junction j && j.conjunctive() == conjunctive ? j.parts() : Set.of(this);
  }

  /** A comparison, with two columns always in the same order. */
  static Clause compare(Column left, Operator operator, Operand right) {
    return right instanceof Column other && rank(other).compareTo(rank(left)) < 0
        ? new Comparison(other, operator.converse(), left)
        : new Comparison(left, operator, right);
  }

  private static String rank(Column column) {
    return column.table() + " " + column.attribute();
  }

  static Clause and(Clause... parts) {
    return junction(true, List.of(parts));
  }

  static Clause or(Clause... parts) {
    return junction(false, List.of(parts));
  }

  /** A flat junction without constants or repeats. */
  static Clause junction(boolean conjunctive, Iterable<? extends Clause> parts) {
    Set<Clause> flat = new LinkedHashSet<>();
    for (Clause part : parts) {
      if (part.equals(conjunctive ? FALSE : TRUE)) {
        return part;
      }
      flat.addAll(part.parts(conjunctive));
    }
    return flat.size() == 1
        ? flat.iterator().next()
        : new Junction(conjunctive, Collections.unmodifiableSet(flat));
  }

  static Clause exists(boolean positive, List<Alias> from, Clause where) {
    return where.equals(FALSE) ? (positive ? FALSE : TRUE) : new Exists(positive, from, where);
  }

  /** The clause that is true exactly where this one is not. */
  default Clause negated() {
    if (this instanceof NullTest c) {
      return new NullTest(c.column(), !c.isNull());
    } else if (this instanceof Exists c) {
      return new Exists(!c.positive(), c.from(), c.where());
    } else if (this instanceof Junction c) {
      return junction(!c.conjunctive(), c.parts().stream().map(Clause::negated).toList());
    }
    Comparison c = (Comparison) this;
    Clause opposite = new Comparison(c.left(), c.operator().opposite(), c.right());
    Clause rightNull = c.right() instanceof Column right ? new NullTest(right, true) : FALSE;
    return c.operator().isNullSafe()
        ? opposite
        : or(opposite, new NullTest(c.left(), true), rightNull);
  }

  default boolean hasSubquery() {
    return this instanceof Exists
        || (this instanceof Junction j && j.parts().stream().anyMatch(Clause::hasSubquery));
  }

  /** The comparisons and tests for NULL, in subqueries too. */
  default List<Clause> atoms() {
    if (this instanceof Exists c) {
      return c.where().atoms();
    }
    return this instanceof Junction c
        ? c.parts().stream().flatMap(part -> part.atoms().stream()).distinct().toList()
        : List.of(this);
  }

  /** This clause with each comparison and test for NULL replaced, in subqueries too. */
  default Clause withAtoms(UnaryOperator<Clause> change) {
    if (this instanceof Exists c) {
      return exists(c.positive(), c.from(), c.where().withAtoms(change));
    } else if (this instanceof Junction c) {
      return junction(c.conjunctive(), c.parts().stream().map(p -> p.withAtoms(change)).toList());
    }
    return change.apply(this);
  }

  /** The conjuncts that pass a test. */
  default Clause keeping(Predicate<Clause> test) {
    return junction(true, parts(true).stream().filter(test).toList());
  }

  /** Whether the clause reads or binds an alias. */
  default boolean mentions(Alias alias) {
    if (this instanceof NullTest c) {
      return c.column().table().equals(alias);
    } else if (this instanceof Exists c) {
      return c.from().contains(alias) || c.where().mentions(alias);
    } else if (this instanceof Comparison c) {
      return c.left().table().equals(alias)
          || (c.right() instanceof Column right && right.table().equals(alias));
    }
    return ((Junction) this).parts().stream().anyMatch(part -> part.mentions(alias));
  }
}
