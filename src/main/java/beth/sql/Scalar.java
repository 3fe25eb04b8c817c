package beth.sql;

import beth.syntax.Diagnostic;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A typed expression. Every change of kind or of collation is a {@link Cast}, so the sides of a
 * comparison and the branches of a {@code CASE} agree in both, except that integers and decimals
 * may mix in comparisons. Conditions are scalars of type boolean.
 */
public sealed interface Scalar {
  SqlType type();

  /** False only if the value is never NULL. */
  default boolean nullable() {
    return operands().stream().anyMatch(Scalar::nullable);
  }

  /** The scalars directly inside, other than those in a subquery. */
  List<Scalar> operands();

  /** This node, with each operand and its subquery replaced. */
  Scalar map(UnaryOperator<Scalar> scalars, UnaryOperator<Plan> plans);

  <T> T accept(Visitor<T> visitor);

  /** One method for each node, so that a new node does not compile until it has a meaning. */
  interface Visitor<T> {
    T ref(Ref ref);

    T literal(Literal literal);

    T call(Call call);

    T cast(Cast cast);

    T comparison(Comparison comparison);

    T junction(Junction junction);

    T not(Not not);

    T isNull(IsNull test);

    T choice(Case choice);

    T exists(Exists exists);

    T any(Any any);

    T subquery(Subquery subquery);

    T unread(Unread unread);
  }

  /** A scalar of type boolean. */
  sealed interface Condition extends Scalar {
    @Override
    default SqlType type() {
      return SqlType.BOOLEAN;
    }
  }

  /** A scalar with nothing inside. */
  sealed interface Leaf extends Scalar {
    @Override
    default List<Scalar> operands() {
      return List.of();
    }

    @Override
    default Scalar map(UnaryOperator<Scalar> scalars, UnaryOperator<Plan> plans) {
      return this;
    }
  }

  /** A scalar that runs a plan, which may read the columns in scope. */
  sealed interface Nested extends Scalar {
    Plan plan();
  }

  /** A column of the input, or of an enclosing query. */
  record Ref(Column column) implements Leaf {
    @Override
    public SqlType type() {
      return column.type();
    }

    @Override
    public boolean nullable() {
      return column.nullable();
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.ref(this);
    }
  }

  /** A constant, which has been given the type that its place asks for. */
  record Literal(Datum value, SqlType type) implements Leaf {
    public static final Literal TRUE = new Literal(Datum.Bool.TRUE, SqlType.BOOLEAN);
    public static final Literal FALSE = new Literal(Datum.Bool.FALSE, SqlType.BOOLEAN);

    public static Literal of(long number) {
      return new Literal(Datum.of(number), SqlType.INTEGER);
    }

    @Override
    public boolean nullable() {
      return value.isNull();
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.literal(this);
    }
  }

  /** A function, an operator or a parameter. */
  record Call(Routine routine, List<Scalar> operands, SqlType type) implements Scalar {
    public Call {
      operands = List.copyOf(operands);
    }

    @Override
    public boolean nullable() {
      if (routine.is("coalesce")) {
        return operands.stream().allMatch(Scalar::nullable);
      }
      return switch (routine.nulls()) {
        case EXACTLY_FROM_ARGUMENTS -> Scalar.super.nullable();
        case NEVER -> false;
        case STRICT, UNKNOWN -> true;
      };
    }

    @Override
    public Scalar map(UnaryOperator<Scalar> scalars, UnaryOperator<Plan> plans) {
      return new Call(routine, operands.stream().map(scalars).toList(), type);
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.call(this);
    }
  }

  /**
   * A conversion, or a change of collation.
   *
   * @param implicit whether the engine makes it unasked, so that it is not printed
   */
  record Cast(Scalar operand, SqlType type, boolean implicit) implements Scalar {
    @Override
    public List<Scalar> operands() {
      return List.of(operand);
    }

    @Override
    public Scalar map(UnaryOperator<Scalar> scalars, UnaryOperator<Plan> plans) {
      return new Cast(scalars.apply(operand), type, implicit);
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.cast(this);
    }
  }

  /** The comparisons. The last two take NULL for a value. */
  enum Comparator {
    EQUAL,
    NOT_EQUAL,
    LESS,
    AT_MOST,
    GREATER,
    AT_LEAST,
    NOT_DISTINCT,
    DISTINCT;

    public Comparator negated() {
      return switch (this) {
        case EQUAL -> NOT_EQUAL;
        case NOT_EQUAL -> EQUAL;
        case LESS -> AT_LEAST;
        case AT_MOST -> GREATER;
        case GREATER -> AT_MOST;
        case AT_LEAST -> LESS;
        case NOT_DISTINCT -> DISTINCT;
        case DISTINCT -> NOT_DISTINCT;
      };
    }

    /** The same comparison with its sides exchanged. */
    public Comparator mirrored() {
      return switch (this) {
        case LESS -> GREATER;
        case AT_MOST -> AT_LEAST;
        case GREATER -> LESS;
        case AT_LEAST -> AT_MOST;
        case EQUAL, NOT_EQUAL, NOT_DISTINCT, DISTINCT -> this;
      };
    }

    public boolean nullSafe() {
      return this == NOT_DISTINCT || this == DISTINCT;
    }
  }

  /** Also {@code IS TRUE}, and the parts of {@code BETWEEN} and of {@code IN} with a list. */
  record Comparison(Comparator comparator, Scalar left, Scalar right) implements Condition {
    @Override
    public boolean nullable() {
      return !comparator.nullSafe() && Condition.super.nullable();
    }

    @Override
    public List<Scalar> operands() {
      return List.of(left, right);
    }

    @Override
    public Scalar map(UnaryOperator<Scalar> scalars, UnaryOperator<Plan> plans) {
      return new Comparison(comparator, scalars.apply(left), scalars.apply(right));
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.comparison(this);
    }
  }

  /** {@code AND}, or else {@code OR}, of at least two conditions. */
  record Junction(boolean conjunctive, List<Scalar> operands) implements Condition {
    public Junction {
      operands = List.copyOf(operands);
    }

    @Override
    public Scalar map(UnaryOperator<Scalar> scalars, UnaryOperator<Plan> plans) {
      return new Junction(conjunctive, operands.stream().map(scalars).toList());
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.junction(this);
    }
  }

  /** {@code NOT}. */
  record Not(Scalar operand) implements Condition {
    @Override
    public List<Scalar> operands() {
      return List.of(operand);
    }

    @Override
    public Scalar map(UnaryOperator<Scalar> scalars, UnaryOperator<Plan> plans) {
      return new Not(scalars.apply(operand));
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.not(this);
    }
  }

  /** {@code IS NULL}. */
  record IsNull(Scalar operand) implements Condition {
    @Override
    public boolean nullable() {
      return false;
    }

    @Override
    public List<Scalar> operands() {
      return List.of(operand);
    }

    @Override
    public Scalar map(UnaryOperator<Scalar> scalars, UnaryOperator<Plan> plans) {
      return new IsNull(scalars.apply(operand));
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.isNull(this);
    }
  }

  /** One branch of a {@link Case}. */
  record When(Scalar condition, Scalar result) {}

  /** A searched {@code CASE}. Without {@code ELSE}, {@code otherwise} is the literal NULL. */
  record Case(List<When> branches, Scalar otherwise, SqlType type) implements Scalar {
    public Case {
      branches = List.copyOf(branches);
    }

    @Override
    public boolean nullable() {
      return otherwise.nullable() || branches.stream().anyMatch(when -> when.result().nullable());
    }

    @Override
    public List<Scalar> operands() {
      Stream<Scalar> parts = branches.stream().flatMap(w -> Stream.of(w.condition(), w.result()));
      return Stream.concat(parts, Stream.of(otherwise)).toList();
    }

    @Override
    public Scalar map(UnaryOperator<Scalar> scalars, UnaryOperator<Plan> plans) {
      return new Case(
          branches.stream()
              .map(w -> new When(scalars.apply(w.condition()), scalars.apply(w.result())))
              .toList(),
          scalars.apply(otherwise),
          type);
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.choice(this);
    }
  }

  /** {@code EXISTS}. */
  record Exists(Plan plan) implements Condition, Nested {
    @Override
    public List<Scalar> operands() {
      return List.of();
    }

    @Override
    public Scalar map(UnaryOperator<Scalar> scalars, UnaryOperator<Plan> plans) {
      return new Exists(plans.apply(plan));
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.exists(this);
    }
  }

  /**
   * The {@code OR} of a condition over the rows of a plan, whose columns it reads. {@code x IN (q)}
   * has the condition {@code x = q.c}, and {@code ALL} is the negation of {@code ANY} of the
   * negated comparison. The plan's columns stand on the right of the comparisons.
   */
  record Any(Scalar test, Plan plan) implements Condition, Nested {
    @Override
    public List<Scalar> operands() {
      return List.of(test);
    }

    @Override
    public Scalar map(UnaryOperator<Scalar> scalars, UnaryOperator<Plan> plans) {
      Plan rows = plans.apply(plan);
      return new Any(scalars.apply(test), rows);
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.any(this);
    }
  }

  /** The value of a plan of one column: NULL if it has no row, and an error if it has several. */
  record Subquery(Plan plan) implements Nested {
    @Override
    public SqlType type() {
      return plan.columns().get(0).type();
    }

    @Override
    public boolean nullable() {
      return true;
    }

    @Override
    public List<Scalar> operands() {
      return List.of();
    }

    @Override
    public Scalar map(UnaryOperator<Scalar> scalars, UnaryOperator<Plan> plans) {
      return new Subquery(plans.apply(plan));
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.subquery(this);
    }
  }

  /**
   * A value of which nothing is known but that it is one for each row: it is volatile, or was not
   * understood. Whatever needs it throws {@link UnsupportedSql}; what does not is unharmed.
   */
  record Unread(Diagnostic reason, SqlType type) implements Leaf {
    @Override
    public boolean nullable() {
      return true;
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.unread(this);
    }
  }
}
