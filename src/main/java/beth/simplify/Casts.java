package beth.simplify;

import beth.logic.Erasure;
import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Subexpressions;
import beth.nrc.Type;
import beth.nrc.Values;
import beth.nrc.Widening;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Converts expressions between types that have the same erasure, and so the same values. */
final class Casts {
  private Casts() {}

  /** An optional value, a list or a map as the set that stands for it. */
  static Expr set(Expr expr) {
    if (expr.type() instanceof Type.SetType) {
      return expr;
    } else if (expr.type() instanceof Type.AtomType) {
      throw new LimitExceeded("the program takes an Atom for an optional value");
    }
    return expr.type() instanceof Type.Keyed ? new Expr.Entries(expr) : new Expr.Members(expr);
  }

  /** A field. Only as a range or after {@code f?:} does text tell a missing one from a null. */
  static Expr field(Expr record, String label) {
    if (record instanceof Expr.RecordOf written && written.type().omissible().isEmpty()) {
      return Objects.requireNonNull(written.fields().get(label));
    }
    Expr field = new Expr.Field(record, label);
    return isTwiceOptional(field.type()) ? new Expr.Members(field) : field;
  }

  private static boolean isTwiceOptional(Type type) {
    return type instanceof Type.OptionalType && type.element() instanceof Type.OptionalType;
  }

  static Expr setOf(List<Expr> members) {
    Type element = members.stream().map(Expr::type).reduce(Type::join).orElseThrow();
    return new Expr.SetOf(members, new Type.SetType(element));
  }

  /** Some expressions at one type, which holds all their values. */
  static List<Expr> alike(List<Expr> exprs) {
    Expr model = exprs.get(0);
    for (Expr other : exprs) {
      model = to(common(model, other), model);
    }
    Type type = model.type();
    return exprs.stream().map(expr -> to(type, expr)).toList();
  }

  /** The most telling type that certainly holds the values of two expressions. */
  static Type common(Expr a, Expr b) {
    if (isAlways(a.type(), b) || isAlways(b.type(), a)) {
      return isAlways(a.type(), b) ? a.type() : b.type();
    } else if (a.type() instanceof Type.RecordType record) {
      Map<String, Type> fields = new LinkedHashMap<>(record.fields());
      fields.replaceAll((label, unused) -> common(field(a, label), field(b, label)));
      return new Type.RecordType(fields);
    } else if (a.type() instanceof Type.AtomType) {
      return a.type().isTime() ? a.type() : b.type();
    }
    return new Type.SetType(common(member(set(a)), member(set(b))));
  }

  /** An expression that has the form of any member of a set. */
  private static Expr member(Expr set) {
    if (set instanceof Expr.SetOf e && e.members().size() == 1) {
      return e.members().get(0);
    }
    return set instanceof Expr.Comprehension e ? e.head() : new Expr.Name("", set.type().element());
  }

  /** Whether the form of an expression shows that its value has a type. */
  private static boolean isAlways(Type type, Expr expr) {
    if (Widening.alike(expr.type(), type)) {
      return true;
    } else if (expr instanceof Expr.If e) {
      return isAlways(type, e.yes()) && isAlways(type, e.no());
    } else if (type instanceof Type.RecordType record) {
      return record.labels().stream().allMatch(f -> isAlways(record.field(f), field(expr, f)));
    } else if (expr instanceof Expr.SetOf e && !(type instanceof Type.Keyed)) {
      return (type instanceof Type.SetType || e.members().size() <= 1)
          && e.members().stream().allMatch(member -> isAlways(type.element(), member));
    } else if (expr instanceof Expr.Members e && Widening.alike(e.collection().type(), type)) {
      return true;
    } else if (expr instanceof Expr.Comprehension e) {
      return type instanceof Type.SetType && isAlways(type.element(), e.head());
    }
    return isEmpty(expr) || isDefault(expr) || (type.isTime() && expr instanceof Expr.Literal);
  }

  static boolean isEmpty(Expr expr) {
    return expr instanceof Expr.SetOf e && e.members().isEmpty();
  }

  private static boolean isDefault(Expr expr) {
    return expr instanceof Expr.Get e && isEmpty(e.set());
  }

  /** An expression at a type. It keeps its value wherever that has the type. */
  static Expr to(Type type, Expr expr) {
    if (Widening.alike(expr.type(), type)) {
      return expr;
    } else if (expr instanceof Expr.Let e && !isTwiceOptional(type)) {
      return new Expr.Let(e.name(), e.value(), to(type, e.body()));
    } else if (expr instanceof Expr.If e && !isTwiceOptional(type)) {
      return new Expr.If(e.condition(), to(type, e.yes()), to(type, e.no()));
    } else if (isDefault(expr) && !(type instanceof Type.OptionalType)) {
      return new Expr.Get(Expr.SetOf.empty(new Type.SetType(type)));
    } else if (type instanceof Type.RecordType record) {
      Map<String, Expr> fields = new LinkedHashMap<>(record.fields().size());
      record.fields().forEach((label, field) -> fields.put(label, to(field, field(expr, label))));
      return OmittedFields.lifted(new Expr.RecordOf(fields, record.omissible()));
    } else if (type instanceof Type.AtomType) {
      // What comes from {} or a default takes its type from the text around it, so it may yet fit.
      return expr instanceof Expr.Literal e && type.isTime() && Values.fits(e.value(), type)
          ? new Expr.Literal(e.value(), type)
          : expr;
    }
    Expr set = members(type.element(), set(expr));
    if (type instanceof Type.Keyed keyed) {
      return set instanceof Expr.Entries e
          ? e.collection()
          : new Expr.Collect(
              set, keyed.of(((Type.RecordType) set.type().element()).field(Type.Keyed.VALUE)));
    }
    if (isTwiceOptional(type) && !(set instanceof Expr.Members)) {
      return OmittedFields.of(set);
    }
    return type instanceof Type.OptionalType ? optional(set) : set;
  }

  private static Expr members(Type element, Expr set) {
    if (Widening.alike(set.type().element(), element)) {
      return set;
    } else if (set instanceof Expr.SetOf e) {
      return isEmpty(e)
          ? Expr.SetOf.empty(new Type.SetType(element))
          : setOf(e.members().stream().map(member -> to(element, member)).toList());
    } else if (set instanceof Expr.Comprehension e) {
      return new Expr.Comprehension(to(element, e.head()), e.qualifiers());
    } else if (set instanceof Expr.SetOperation e && e.operator() == Expr.SetOperator.UNION) {
      return Subexpressions.map(e, part -> members(element, part));
    }
    Expr member = to(element, new Expr.Name("x", set.type().element()));
    return new Expr.Comprehension(member, List.of(new Expr.Generator("x", set)));
  }

  private static Expr optional(Expr set) {
    if (set instanceof Expr.Members e) {
      return e.collection();
    }
    Expr listed = cases(set, new Expr.Null(new Type.OptionalType(set.type().element())));
    if (listed != null) {
      return listed;
    } else if (set instanceof Expr.Name) {
      return Erasure.optional(set);
    }
    return new Expr.Let("found", set, Erasure.optional(new Expr.Name("found", set.type())));
  }

  /** The first member whose condition holds, of a set without generators; null for other sets. */
  static @Nullable Expr cases(Expr set, Expr otherwise) {
    if (set instanceof Expr.SetOf e) {
      return isEmpty(e) ? otherwise : Widening.some(e.members().get(0));
    } else if (set instanceof Expr.SetOperation e && e.operator() == Expr.SetOperator.UNION) {
      Expr rest = cases(e.right(), otherwise);
      return rest == null ? null : cases(e.left(), rest);
    } else if (set instanceof Expr.Comprehension e
        && e.qualifiers().stream().allMatch(Expr.Filter.class::isInstance)) {
      List<Expr> tests = e.qualifiers().stream().map(q -> ((Expr.Filter) q).condition()).toList();
      return new Expr.If(Expr.And.of(tests), Widening.some(e.head()), otherwise);
    }
    return null;
  }
}
