package beth.logic;

import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Specification;
import beth.nrc.Specification.Assumption;
import beth.nrc.Subexpressions;
import beth.nrc.Symbol;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import beth.nrc.Type.OptionalType;
import beth.nrc.Type.RecordType;
import beth.nrc.Widening;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Restates a task so that {@code ??} has no cases to multiply. Each optional atom of a type that it
 * is applied to becomes an {@code Atom}, and what is done with one becomes a function of which
 * nothing is known. The task is one meaning of those, so what is proved here holds of it. Stored
 * proofs depend on the shapes that are made here.
 */
public final class Opaque {
  private final Task task;
  private final Set<Type> kinds = new HashSet<>();

  /** For each type whose default is read, the one of the task that it stands for. */
  private final Map<Type, Type> defaults = new HashMap<>();

  /** Whether the task tells a missing field from a null one, other than by copying or equality. */
  private boolean tellsApart;

  /** What a function stands for. */
  public enum Role {
    /** {@code null}. */
    NULL,
    /** A value as an optional one. */
    SOME,
    /** The value of an optional one that has one. */
    VALUE,
    /** {@code ??} with a fallback that is not optional. */
    ELSE,
    /** {@code ??} between optional values. */
    EITHER,
    /** A field that may be missing or null, with both as null. */
    READ;

    private Expr call(Type type, Expr... arguments) {
      Type atom = AtomType.ATOM;
      List<Type> parameters =
          switch (this) {
            case NULL -> List.of();
            case SOME -> List.of(type);
            case VALUE, READ -> List.of(atom);
            case ELSE -> List.of(atom, type);
            case EITHER -> List.of(atom, atom);
          };
      Type result = this == VALUE || this == ELSE ? type : atom;
      return new Expr.Apply(
          new Symbol("?" + this + "_" + type, parameters, result), List.of(arguments));
    }

    /** The role of a function, unless it is one of the task's own. */
    public static Optional<Role> of(Symbol function) {
      return EnumSet.allOf(Role.class).stream()
          .filter(role -> function.name().startsWith("?" + role + "_"))
          .findFirst();
    }
  }

  private Opaque(Task task) {
    this.task = task;
    task.specification().expressions().forEach(this::noteKinds);
  }

  private void noteKinds(Expr expr) {
    if (expr instanceof Expr.Coalesce e && e.optional().type().element() instanceof AtomType) {
      kinds.add(kind(e.optional().type()));
    }
    tellsApart |= tellsApart(expr);
    Subexpressions.of(expr).forEach(this::noteKinds);
  }

  private static boolean tellsApart(Expr expr) {
    return expr instanceof Expr.Members e
        ? isTwiceOptional(e.collection().type())
        : (expr instanceof Expr.Null || expr instanceof Expr.Widen || expr instanceof Expr.Coalesce)
            && isTwiceOptional(expr.type());
  }

  private static boolean isTwiceOptional(Type type) {
    return type instanceof OptionalType && type.element() instanceof OptionalType;
  }

  /** Whether a task has anything to restate. */
  public static boolean changes(Task task) {
    return !new Opaque(task).kinds.isEmpty();
  }

  /**
   * The task, restated.
   *
   * @throws LimitExceeded if that would confuse two of its functions or defaults
   */
  public static Task task(Task task) {
    return new Opaque(task).restated();
  }

  /** A program for a task, restated in the same way. */
  public static Expr program(Task task, Expr program) {
    Opaque opaque = new Opaque(task);
    opaque.restated();
    return opaque.of(program);
  }

  private Task restated() {
    Specification old = task.specification();
    Map<String, Type> variables = new LinkedHashMap<>(old.variables());
    Map<String, Expr> definitions = new LinkedHashMap<>(old.definitions());
    List<Assumption> assumptions = new ArrayList<>(old.assumptions());
    variables.replaceAll((name, type) -> of(type));
    definitions.replaceAll((name, expr) -> of(expr));
    assumptions.replaceAll(stated -> new Assumption(stated.text(), of(stated.formula())));
    return new Task(
        new Specification(variables, definitions, assumptions, old.hidden()),
        task.inputs(),
        task.targets());
  }

  /** What an optional type holds. An {@code Int?} may stand for a {@code Number?}. */
  private static Type kind(Type optional) {
    return optional.element().isNumeric() ? AtomType.NUMBER : optional.element();
  }

  private boolean hides(Type type) {
    return isTwiceOptional(type)
        ? !tellsApart && hides(type.element())
        : type instanceof OptionalType && kinds.contains(kind(type));
  }

  private Type of(Type type) {
    if (type instanceof AtomType || hides(type)) {
      return hides(type) ? AtomType.ATOM : type;
    } else if (type instanceof RecordType record) {
      Map<String, Type> fields = new LinkedHashMap<>(record.fields());
      fields.replaceAll((label, field) -> of(field));
      return new RecordType(fields, omissible(record));
    } else if (type instanceof Type.Keyed keyed) {
      return keyed.of(of(keyed.item()));
    }
    return type instanceof OptionalType
        ? new OptionalType(of(type.element()))
        : new Type.SetType(of(type.element()));
  }

  private Set<String> omissible(RecordType record) {
    Set<String> kept = new HashSet<>(record.omissible());
    kept.removeIf(label -> hides(record.field(label)));
    return kept;
  }

  private Expr of(Expr expr) {
    Type type = expr.type();
    if (expr instanceof Expr.Name e) {
      return new Expr.Name(e.name(), of(type));
    } else if (!tellsApart
        && tellsApart(expr)
        && hides(expr instanceof Expr.Members e ? e.collection().type() : type)) {
      throw new LimitExceeded("a missing field would have to be told from a null one");
    } else if (expr instanceof Expr.Flatten e && hides(e.sets().type())) {
      return Role.READ.call(kind(type), of(e.sets()));
    } else if (expr instanceof Expr.Null) {
      return hides(type) ? Role.NULL.call(kind(type)) : new Expr.Null(of(type));
    } else if (expr instanceof Expr.Widen e) {
      if (!e.isWrapping()) {
        return of(e.expanded());
      }
      return hides(type)
          ? Role.SOME.call(kind(type), of(e.operand()))
          : Widening.some(of(e.operand()));
    } else if (expr instanceof Expr.Coalesce e) {
      Expr optional = of(e.optional());
      Expr fallback = of(e.fallback());
      if (!hides(e.optional().type())) {
        return new Expr.Coalesce(optional, fallback, of(type));
      }
      return hides(type)
          ? Role.EITHER.call(kind(type), optional, fallback)
          : Role.ELSE.call(type, optional, fallback);
    } else if (expr instanceof Expr.Members e && hides(e.collection().type())) {
      Expr optional = of(e.collection());
      Expr present =
          new Expr.Comparison(
              Expr.Relation.NOT_EQUAL, optional, Role.NULL.call(kind(e.collection().type())));
      return new Expr.Comprehension(
          Role.VALUE.call(type.element(), optional), List.of(new Expr.Filter(present)));
    } else if (expr instanceof Expr.Flatten e && hides(type)) {
      return new Expr.Coalesce(of(e.sets()), Role.NULL.call(kind(type)), AtomType.ATOM);
    } else if (expr instanceof Expr.Apply e && Role.of(e.function()).isPresent()) {
      throw new LimitExceeded(
          "the function " + e.function().name() + " has a name that proofs use");
    } else if (expr instanceof Expr.Get || expr instanceof Expr.Collect) {
      type.leaves().forEach(leaf -> noteDefault(leaf.type()));
    }
    return retyped(Subexpressions.map(expr, this::of));
  }

  private void noteDefault(Type type) {
    if (!defaults.computeIfAbsent(of(type).erased(), unused -> type).equals(type)) {
      throw new LimitExceeded("two types would have to share what get returns");
    }
  }

  /** The forms that state their type, where the others work it out from their parts. */
  private Expr retyped(Expr expr) {
    if (expr instanceof Expr.RecordOf e) {
      return new Expr.RecordOf(e.fields(), omissible(e.type()));
    } else if (expr instanceof Expr.SetOf e) {
      return new Expr.SetOf(e.members(), of(e.type()));
    } else if (expr instanceof Expr.ListOf e) {
      return new Expr.ListOf(e.items(), of(e.type()));
    }
    return expr instanceof Expr.Collect e
        ? new Expr.Collect(e.entries(), (Type.Keyed) of(e.type()))
        : expr;
  }
}
