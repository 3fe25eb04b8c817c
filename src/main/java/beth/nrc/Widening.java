package beth.nrc;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** Converts expressions to types that allow more nulls and missing fields than their own. */
public final class Widening {
  /** No text can spell this name, and the bodies that bind it read no other. */
  private static final String PART = "";

  private Widening() {}

  /** Whether two types are the same, if an {@code Int} is taken for a {@code Number}. */
  public static boolean alike(Type first, Type second) {
    if (first.equals(second) || first instanceof Type.AtomType) {
      return first.equals(second) || (first.isNumeric() && second.isNumeric());
    } else if (first instanceof Type.RecordType a && second instanceof Type.RecordType b) {
      return a.labels().equals(b.labels())
          && a.omissible().equals(b.omissible())
          && a.labels().stream().allMatch(label -> alike(a.field(label), b.field(label)));
    }
    return first.getClass() == second.getClass() && alike(first.element(), second.element());
  }

  /** An expression at a type that accepts its own. Its numbers may stay {@code Int}. */
  public static Expr to(Type type, Expr expr) {
    if (alike(expr.type(), type)) {
      return expr;
    } else if (expr instanceof Expr.Null) {
      return new Expr.Null(type);
    }
    return new Expr.Widen(expr, narrowest(type, expr.type()));
  }

  /** A type with an {@code Int} wherever a narrower one has, since widening computes nothing. */
  private static Type narrowest(Type wide, Type narrow) {
    if (wide instanceof Type.OptionalType) {
      Type inner = narrow instanceof Type.OptionalType ? narrow.element() : narrow;
      return new Type.OptionalType(narrowest(wide.element(), inner));
    } else if (wide instanceof Type.Keyed a && narrow instanceof Type.Keyed b) {
      return a.of(narrowest(a.item(), b.item()));
    } else if (wide instanceof Type.RecordType a && narrow instanceof Type.RecordType b) {
      Map<String, Type> fields = new LinkedHashMap<>(a.fields());
      for (String label : b.labels()) {
        Type present = narrowest(a.present(label), b.present(label));
        fields.put(label, a.mayLack(label) ? new Type.OptionalType(present) : present);
      }
      return new Type.RecordType(fields, a.omissible());
    }
    return wide instanceof Type.SetType
        ? new Type.SetType(narrowest(wide.element(), narrow.element()))
        : narrow;
  }

  /** A value as an optional one, even if it is optional already. */
  public static Expr some(Expr value) {
    return new Expr.Widen(value, new Type.OptionalType(value.type()));
  }

  static Expr expanded(Expr operand, Type type) {
    Expr whole = new Expr.Name(PART, operand.type());
    if (type instanceof Type.OptionalType) {
      return operand.type() instanceof Type.OptionalType
          ? new Expr.Let(PART, operand, inside(type, whole))
          : some(to(type.element(), operand));
    } else if (type instanceof Type.RecordType record) {
      return operand instanceof Expr.RecordOf written
          ? fields(
              record, written.type(), label -> Objects.requireNonNull(written.fields().get(label)))
          : new Expr.Let(
              PART,
              operand,
              fields(
                  record, (Type.RecordType) whole.type(), label -> new Expr.Field(whole, label)));
    } else if (type instanceof Type.ListType list) {
      Expr item = new Expr.Name(PART, ((Type.Keyed) operand.type()).item());
      return new Expr.ListMap(PART, operand, to(list.item(), item));
    } else if (type instanceof Type.MapType map) {
      return new Expr.Collect(to(new Type.SetType(map.element()), new Expr.Entries(operand)), map);
    }
    Expr member = to(type.element(), new Expr.Name(PART, operand.type().element()));
    return new Expr.Comprehension(member, List.of(new Expr.Generator(PART, operand)));
  }

  private static Expr fields(
      Type.RecordType wide, Type.RecordType narrow, Function<String, Expr> field) {
    Map<String, Expr> fields = new LinkedHashMap<>();
    wide.fields()
        .forEach(
            (label, type) -> {
              if (!narrow.fields().containsKey(label)) {
                fields.put(label, new Expr.Null(type));
              } else if (narrow.mayLack(label)) {
                fields.put(label, inside(type, field.apply(label)));
              } else {
                Expr present = to(wide.present(label), field.apply(label));
                fields.put(label, wide.mayLack(label) ? some(present) : present);
              }
            });
    return new Expr.RecordOf(fields, wide.omissible());
  }

  /** Widens the value of an optional expression, if it has one. */
  private static Expr inside(Type type, Expr optional) {
    if (alike(optional.type(), type)) {
      return optional;
    }
    Expr set = new Expr.Members(optional);
    Expr none = new Expr.Comparison(Expr.Relation.EQUAL, set, Expr.SetOf.empty(set.type()));
    return new Expr.If(none, new Expr.Null(type), some(to(type.element(), new Expr.Get(set))));
  }
}
