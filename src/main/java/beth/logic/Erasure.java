package beth.logic;

import beth.nrc.Expr;
import beth.nrc.Subexpressions;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.nrc.Widening;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * States optional values, lists, maps and times in plain NRC, over {@link Type#erased} types. A
 * value is the same before and after, and what its type says of it becomes an {@link #invariant}.
 * Stored proofs depend on the shapes that are made here.
 */
public final class Erasure {
  private static final Expr ZERO = new Expr.Literal(Value.Int.of(0));

  private Erasure() {}

  /** An expression with the same value, in the forms and types of plain NRC. */
  public static Expr of(Expr expr) {
    Expr plain = step(expr);
    Type type = plain.type().erased();
    if (plain != expr) {
      return of(plain);
    } else if (expr instanceof Expr.Name e) {
      return new Expr.Name(e.name(), type);
    } else if (expr instanceof Expr.Literal e) {
      return new Expr.Literal(e.value());
    } else if (expr instanceof Expr.Coalesce e) {
      Expr optional = of(e.optional());
      Expr value = e.type() instanceof Type.OptionalType ? optional : new Expr.Get(optional);
      return new Expr.If(isEmpty(optional), of(e.fallback()), value);
    } else if (expr instanceof Expr.If e) {
      return new Expr.If(of(e.condition()), of(e.yes()), of(e.no()));
    }
    Expr mapped = Subexpressions.map(expr, Erasure::of);
    if (mapped instanceof Expr.RecordOf e) {
      return new Expr.RecordOf(e.fields());
    } else if (mapped instanceof Expr.Apply e) {
      return new Expr.Apply(e.function().erased(), e.arguments());
    }
    return mapped instanceof Expr.SetOf e ? new Expr.SetOf(e.members(), type) : mapped;
  }

  /**
   * The outermost form in terms of others, at a type with the same erasure. A form of plain NRC, or
   * a {@code ??}, is returned as it is.
   */
  static Expr step(Expr expr) {
    if (expr instanceof Expr.Null) {
      return Expr.SetOf.empty(expr.type().erased());
    } else if (expr instanceof Expr.Widen e) {
      return e.isWrapping() ? Expr.SetOf.single(e.operand()) : e.expanded();
    } else if (expr instanceof Expr.Entries e) {
      return e.collection();
    } else if (expr instanceof Expr.Members e) {
      return e.collection().type() instanceof Type.Keyed
          ? each(e.collection(), "e", Erasure::value)
          : e.collection();
    } else if (expr instanceof Expr.Collect e) {
      Expr set = new Expr.Name("s", e.entries().type().erased());
      Expr otherwise = new Expr.Get(Expr.SetOf.empty(new Type.SetType(e.type().erased())));
      return new Expr.Let("s", e.entries(), new Expr.If(form(set, e.type()), set, otherwise));
    } else if (expr instanceof Expr.ListOf e) {
      List<Expr> entries = new ArrayList<>();
      e.items()
          .forEach(
              item -> entries.add(entry(new Expr.Literal(Value.Int.of(entries.size())), item)));
      return new Expr.SetOf(entries, e.type().erased());
    } else if (expr instanceof Expr.ListMap e) {
      return each(
          e.list(), e.name(), old -> entry(key(old), new Expr.Let(e.name(), value(old), e.head())));
    }
    return expr;
  }

  /** What holds of an object because of its type, beyond what holds of the erasure. */
  public static Expr invariant(Expr.Name object) {
    return new Expr.Let("s", object, valid(new Expr.Name("s", object.type())));
  }

  private static Expr valid(Expr expr) {
    Type type = expr.type();
    List<Expr> parts = new ArrayList<>();
    if (type instanceof Type.AtomType || type.isPlain()) {
      return Expr.Truth.TRUE;
    } else if (type instanceof Type.RecordType record) {
      record.labels().forEach(label -> parts.add(valid(new Expr.Field(expr, label))));
      return Expr.And.of(parts);
    } else if (!(type instanceof Type.SetType)) {
      parts.add(form(expr, type));
    }
    if (type instanceof Type.ListType) {
      // These follow from the rest, but only because a list is finite.
      parts.add(forall(expr, "a", a -> new Expr.Comparison(Expr.Relation.AT_MOST, ZERO, key(a))));
      parts.add(forall(expr, "a", a -> hasKey(expr, ZERO)));
    }
    parts.add(forall(expr, "x", Erasure::valid));
    return Expr.And.of(parts);
  }

  /**
   * That a set has the form of an optional value, a map or a list: it has at most one member, or
   * one for each key, and in a list each key is 0 or follows another.
   */
  public static Expr form(Expr entries, Type type) {
    if (type instanceof Type.OptionalType) {
      return pairs(entries, Erasure::equal);
    }
    Expr unique =
        pairs(
            entries, (a, b) -> new Expr.Implies(equal(key(a), key(b)), equal(value(a), value(b))));
    if (type instanceof Type.MapType) {
      return unique;
    }
    Expr one = new Expr.Literal(Value.Int.of(1));
    Expr gapless =
        forall(
            entries,
            "a",
            a ->
                new Expr.Or(
                    List.of(
                        equal(key(a), ZERO),
                        hasKey(entries, new Expr.Arithmetic(Expr.Operator.MINUS, key(a), one)))));
    return new Expr.And(List.of(unique, gapless));
  }

  private static Expr hasKey(Expr entries, Expr wanted) {
    Expr.Name entry = new Expr.Name("b", entries.type().element());
    return new Expr.Quantified(
        Expr.Quantifier.EXISTS, entry.name(), entries, equal(key(entry), wanted));
  }

  private static Expr pairs(Expr set, BinaryOperator<Expr> body) {
    return forall(set, "a", a -> forall(set, "b", b -> body.apply(a, b)));
  }

  private static Expr forall(Expr set, String name, UnaryOperator<Expr> body) {
    Expr member = new Expr.Name(name, set.type().element());
    return new Expr.Quantified(Expr.Quantifier.FORALL, name, set, body.apply(member));
  }

  /**
   * A claim that implies the given one, and is cheaper to prove. If a value equals a program in
   * which sets stand for the lists, maps and optional values of the result, then those sets have
   * the right form, since the value has a type. So converting them changes nothing.
   */
  static Expr strengthened(Expr claim) {
    return claim instanceof Expr.Comparison e
            && e.relation() == Expr.Relation.EQUAL
            && !e.left().type().isPlain()
            && Widening.alike(e.left().type(), e.right().type())
        ? equal(e.left(), unconverted(e.right()))
        : claim;
  }

  /**
   * A program with sets for the lists, maps and optional values that it makes of them. It descends
   * only to what is a part of the result, or has all its members in one.
   */
  public static Expr unconverted(Expr expr) {
    Expr set = converted(expr);
    if (set != null) {
      return unconverted(set);
    } else if (expr instanceof Expr.Comprehension e) {
      return new Expr.Comprehension(unconverted(e.head()), e.qualifiers());
    } else if (expr instanceof Expr.ListMap e) {
      return new Expr.ListMap(e.name(), e.list(), unconverted(e.head()));
    } else if (expr instanceof Expr.Let e) {
      return new Expr.Let(e.name(), e.value(), unconverted(e.body()));
    } else if (expr instanceof Expr.If e) {
      return new Expr.If(e.condition(), unconverted(e.yes()), unconverted(e.no()), e.type());
    } else if (!isMadeOfParts(expr)) {
      return expr;
    } else if (expr instanceof Expr.Widen e) {
      return unconverted(step(e));
    } else if (expr instanceof Expr.SetOperation e) {
      return new Expr.SetOperation(
          e.operator(), unconverted(e.left()), unconverted(e.right()), e.type());
    }
    return Subexpressions.map(expr, Erasure::unconverted);
  }

  /** Whether each operand of an expression is a part of its value, or has all its members in it. */
  public static boolean isMadeOfParts(Expr expr) {
    return expr instanceof Expr.RecordOf
        || expr instanceof Expr.SetOf
        || expr instanceof Expr.ListOf
        || (expr instanceof Expr.Widen e
            && (e.isWrapping() || e.operand() instanceof Expr.RecordOf))
        || (expr instanceof Expr.SetOperation e && e.operator() == Expr.SetOperator.UNION);
  }

  /** The set of which an expression makes a list, a map or an optional value, if it does. */
  public static @Nullable Expr converted(Expr expr) {
    if (expr instanceof Expr.Collect e) {
      return e.entries();
    } else if (expr instanceof Expr.Let e && e.value().type() instanceof Type.SetType) {
      return e.body().equals(optional(new Expr.Name(e.name(), e.value().type())))
          ? e.value()
          : null;
    }
    return expr instanceof Expr.If e
            && e.condition() instanceof Expr.Comparison test
            && test.left().type() instanceof Type.SetType
            && e.equals(optional(test.left()))
        ? test.left()
        : null;
  }

  /** The member of a set that has at most one, or null. */
  public static Expr optional(Expr set) {
    Expr member = Widening.some(new Expr.Get(set));
    return new Expr.If(
        equal(set, Expr.SetOf.empty(set.type())), new Expr.Null(member.type()), member);
  }

  private static Expr each(Expr set, String name, UnaryOperator<Expr> head) {
    Expr member = new Expr.Name(name, set.type().element());
    return new Expr.Comprehension(head.apply(member), List.of(new Expr.Generator(name, set)));
  }

  private static Expr entry(Expr key, Expr value) {
    Map<String, Expr> fields = new LinkedHashMap<>();
    fields.put(Type.Keyed.KEY, key);
    fields.put(Type.Keyed.VALUE, value);
    return new Expr.RecordOf(fields);
  }

  private static Expr key(Expr entry) {
    return new Expr.Field(entry, Type.Keyed.KEY);
  }

  private static Expr value(Expr entry) {
    return new Expr.Field(entry, Type.Keyed.VALUE);
  }

  private static Expr equal(Expr left, Expr right) {
    return new Expr.Comparison(Expr.Relation.EQUAL, left, right);
  }

  private static Expr isEmpty(Expr set) {
    return equal(set, Expr.SetOf.empty(set.type().erased()));
  }
}
