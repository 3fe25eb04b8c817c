package beth.nrc;

import beth.nrc.Type.AtomType;
import beth.nrc.Type.RecordType;
import beth.nrc.Type.SetType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A well-typed NRC expression, with one node for each form of the problem language. A formula is an
 * expression of type {@code Bool}. Variables are named, and an inner binder hides an outer one.
 */
public sealed interface Expr {
  Type type();

  /** An expression that is always a truth value. */
  sealed interface Condition extends Expr {
    @Override
    default Type type() {
      return SetType.BOOL;
    }
  }

  /** A declared object or a bound variable. */
  record Name(String name, Type type) implements Expr {}

  /** A number, a string or a time. A whole number has the type {@code Int}. */
  record Literal(Value value, Type type) implements Expr {
    public Literal(Value value) {
      this(value, value.atomType());
    }
  }

  /** {@code function(arguments)}. An {@code Int} may be given for a {@code Number}. */
  record Apply(Symbol function, List<Expr> arguments) implements Expr {
    public Apply {
      arguments = List.copyOf(arguments);
    }

    @Override
    public Type type() {
      return function.result();
    }
  }

  /** A binary operation on numbers. */
  enum Operator {
    PLUS,
    MINUS,
    TIMES
  }

  /** {@code left + right}, and the like. It is an {@code Int} if both operands are. */
  record Arithmetic(Operator operator, Expr left, Expr right) implements Expr {
    @Override
    public Type type() {
      return left.type() == AtomType.INT ? right.type() : AtomType.NUMBER;
    }
  }

  /** A record or a tuple, with its fields in the order written. */
  record RecordOf(Map<String, Expr> fields, RecordType type) implements Expr {
    public RecordOf(Map<String, Expr> fields) {
      this(fields, Set.of());
    }

    /** The omissible fields are optional, and the record lacks them where they are null. */
    public RecordOf(Map<String, Expr> fields, Set<String> omissible) {
      this(Collections.unmodifiableMap(new LinkedHashMap<>(fields)), typeOf(fields, omissible));
    }

    private static RecordType typeOf(Map<String, Expr> fields, Set<String> omissible) {
      Map<String, Type> types = new LinkedHashMap<>();
      fields.forEach((label, value) -> types.put(label, value.type()));
      return new RecordType(types, omissible);
    }
  }

  /** {@code record.label}. */
  record Field(Expr record, String label) implements Expr {
    @Override
    public Type type() {
      return ((RecordType) record.type()).field(label);
    }
  }

  /** {@code {}} or {@code {a, b}}. */
  record SetOf(List<Expr> members, Type type) implements Expr {
    public static SetOf empty(Type setType) {
      return new SetOf(List.of(), setType);
    }

    public static SetOf single(Expr member) {
      return new SetOf(List.of(member), new SetType(member.type()));
    }
  }

  /** {@code { head | qualifiers }}, with at least one qualifier. */
  record Comprehension(Expr head, List<Qualifier> qualifiers) implements Expr {
    @Override
    public Type type() {
      return new SetType(head.type());
    }
  }

  /** A step of a comprehension. */
  sealed interface Qualifier {}

  /** {@code name <- source}. */
  record Generator(String name, Expr source) implements Qualifier {}

  /** A condition on the generators before it. */
  record Filter(Expr condition) implements Qualifier {}

  /** A binary operation on sets. */
  enum SetOperator {
    UNION,
    MINUS,
    INTERSECT
  }

  /** {@code left union right}, and the like. */
  record SetOperation(SetOperator operator, Expr left, Expr right, Type type) implements Expr {
    public SetOperation(SetOperator operator, Expr left, Expr right) {
      this(operator, left, right, Type.join(right.type(), left.type()));
    }
  }

  /** The union of a set of sets. Also a field that may be missing or null, with both as null. */
  record Flatten(Expr sets) implements Expr {
    @Override
    public Type type() {
      return sets.type().element();
    }
  }

  /** The member of a singleton, or else the default of its type. */
  record Get(Expr set) implements Expr {
    @Override
    public Type type() {
      return set.type().element();
    }
  }

  /** {@code if condition then yes else no}, at any type. */
  record If(Expr condition, Expr yes, Expr no, Type type) implements Expr {
    public If(Expr condition, Expr yes, Expr no) {
      this(condition, yes, no, Type.join(yes.type(), no.type()));
    }
  }

  /** {@code let name = value; body}. */
  record Let(String name, Expr value, Expr body) implements Expr {
    @Override
    public Type type() {
      return body.type();
    }
  }

  /** {@code null}. */
  record Null(Type type) implements Expr {}

  /** {@code optional ?? fallback}. */
  record Coalesce(Expr optional, Expr fallback, Type type) implements Expr {
    public Coalesce(Expr optional, Expr fallback) {
      this(optional, fallback, Type.join(optional.type().element(), fallback.type()));
    }
  }

  /** A value as one of a type that allows more nulls or missing fields. It is never written. */
  record Widen(Expr operand, Type type) implements Expr {
    /** Whether this only makes its operand optional. */
    public boolean isWrapping() {
      return type instanceof Type.OptionalType && Widening.alike(operand.type(), type.element());
    }

    /** The same value from conversions of the parts, unless this {@link #isWrapping}. */
    public Expr expanded() {
      return Widening.expanded(operand, type);
    }
  }

  /** The set of a list's items, or of an optional's value: what a generator ranges over. */
  record Members(Expr collection) implements Expr {
    @Override
    public Type type() {
      Type whole = collection.type();
      return new SetType(whole instanceof Type.Keyed list ? list.item() : whole.element());
    }
  }

  /** {@code entries(collection)}, of a list or a map. */
  record Entries(Expr collection) implements Expr {
    @Override
    public Type type() {
      return new SetType(collection.type().element());
    }
  }

  /** {@code list(entries)} or {@code map(entries)}, which is the default if there is no such. */
  record Collect(Expr entries, Type.Keyed type) implements Expr {}

  /** {@code []} or {@code [a, b]}. */
  record ListOf(List<Expr> items, Type type) implements Expr {}

  /** {@code [ head | name <- list ]}. */
  record ListMap(String name, Expr list, Expr head) implements Expr {
    @Override
    public Type type() {
      return new Type.ListType(head.type());
    }
  }

  /** {@code true} or {@code false}. */
  record Truth(boolean value) implements Condition {
    public static final Truth TRUE = new Truth(true);
    public static final Truth FALSE = new Truth(false);
  }

  /** Negation. */
  record Not(Expr operand) implements Condition {}

  /** A conjunction of at least two operands. */
  record And(List<Expr> operands) implements Condition {
    /** The conjunction of any number of operands, flattened and with constants folded. */
    public static Expr of(List<Expr> operands) {
      List<Expr> kept = new ArrayList<>();
      for (Expr operand : operands) {
        if (operand instanceof And inner) {
          kept.addAll(inner.operands);
        } else if (!(operand instanceof Truth truth)) {
          kept.add(operand);
        } else if (!truth.value()) {
          return Truth.FALSE;
        }
      }
      return kept.size() > 1 ? new And(kept) : kept.isEmpty() ? Truth.TRUE : kept.get(0);
    }
  }

  /** A disjunction of at least two operands. */
  record Or(List<Expr> operands) implements Condition {
    /** The disjunction of any number of operands, flattened and with constants folded. */
    public static Expr of(List<Expr> operands) {
      List<Expr> kept = new ArrayList<>();
      for (Expr operand : operands) {
        if (operand instanceof Or inner) {
          kept.addAll(inner.operands);
        } else if (!(operand instanceof Truth truth)) {
          kept.add(operand);
        } else if (truth.value()) {
          return Truth.TRUE;
        }
      }
      return kept.size() > 1 ? new Or(kept) : kept.isEmpty() ? Truth.FALSE : kept.get(0);
    }
  }

  /** {@code premise implies conclusion}. */
  record Implies(Expr premise, Expr conclusion) implements Condition {}

  /** {@code left iff right}. */
  record Iff(Expr left, Expr right) implements Condition {}

  /** A binary relation. Equality works at every type, order on numbers and times. */
  enum Relation {
    EQUAL,
    NOT_EQUAL,
    IN,
    NOT_IN,
    SUBSET,
    LESS,
    AT_MOST,
    GREATER,
    AT_LEAST
  }

  /** {@code left = right}, and the like. */
  record Comparison(Relation relation, Expr left, Expr right) implements Condition {}

  /** A bounded quantifier. */
  enum Quantifier {
    FORALL,
    EXISTS
  }

  /** {@code forall name in range: body}, or the same with {@code exists}. */
  record Quantified(Quantifier quantifier, String name, Expr range, Expr body)
      implements Condition {}
}
