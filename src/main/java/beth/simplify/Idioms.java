package beth.simplify;

import beth.nrc.Expr;
import beth.nrc.Expr.Relation;
import beth.nrc.Subexpressions;
import beth.nrc.Type;
import beth.nrc.Type.Keyed;
import beth.nrc.Value;
import beth.nrc.Widening;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Says with the forms for optional values and lists what a program says with sets. */
final class Idioms {
  private Idioms() {}

  /** An equal expression of the same type. */
  static Expr of(Expr given) {
    Expr expr = Subexpressions.map(given, Idioms::of);
    if (expr instanceof Expr.Comparison e) {
      return comparison(e);
    } else if (expr instanceof Expr.If e) {
      return coalesced(e);
    } else if (expr instanceof Expr.Quantified e) {
      return quantified(e);
    } else if (expr instanceof Expr.Comprehension e) {
      return overItems(Guards.generators(e));
    } else if (expr instanceof Expr.And || expr instanceof Expr.Or) {
      Expr shorter = withoutImplied(expr);
      return shorter.equals(expr) ? Guards.quantifier(expr) : shorter;
    } else if (expr instanceof Expr.SetOperation e && e.operator() == Expr.SetOperator.UNION) {
      return NullCases.merged(e);
    } else if (expr instanceof Expr.Flatten || expr instanceof Expr.Collect) {
      Expr filled = orEmpty(expr);
      return filled instanceof Expr.Collect e && e.type() instanceof Type.ListType
          ? list(e)
          : filled;
    } else if (expr instanceof Expr.Get e
        && e.set() instanceof Expr.SetOf set
        && set.members().size() == 1) {
      return set.members().get(0);
    }
    return expr;
  }

  /** The optional value whose members a set is, or null if it is no such set. */
  static @Nullable Expr optional(Expr set) {
    return set instanceof Expr.Members e
            && e.collection().type() instanceof Type.OptionalType type
            && !(type.element() instanceof Type.OptionalType)
        ? e.collection()
        : null;
  }

  /** {@code x in o} as {@code o = x}, and a test for no members as one for null. */
  private static Expr comparison(Expr.Comparison e) {
    Relation relation = e.relation();
    boolean positive = relation == Relation.IN || relation == Relation.EQUAL;
    Relation equality = positive ? Relation.EQUAL : Relation.NOT_EQUAL;
    Expr right = optional(e.right());
    Expr left = optional(e.left());
    if (right != null && (relation == Relation.IN || relation == Relation.NOT_IN)) {
      return new Expr.Comparison(equality, right, Widening.some(e.left()));
    } else if (left != null && relation == equality && Casts.isEmpty(e.right())) {
      return new Expr.Comparison(equality, left, new Expr.Null(left.type()));
    } else if (e.left() instanceof Expr.Entries entries
        && relation == equality
        && Casts.isEmpty(e.right())
        && entries.collection().type() instanceof Type.ListType type) {
      return new Expr.Comparison(equality, entries.collection(), new Expr.ListOf(List.of(), type));
    }
    return e;
  }

  /** A conjunction without {@code forall x in o: x = e} beside {@code o = e}, and the dual. */
  private static Expr withoutImplied(Expr junction) {
    boolean and = junction instanceof Expr.And;
    Relation relation = and ? Relation.EQUAL : Relation.NOT_EQUAL;
    List<Expr> parts = new ArrayList<>(Subexpressions.of(junction));
    List<Expr> all = List.copyOf(parts);
    parts.removeIf(
        part ->
            part instanceof Expr.Quantified e
                && and == (e.quantifier() == Expr.Quantifier.FORALL)
                && e.range() instanceof Expr.Members members
                && e.body() instanceof Expr.Comparison test
                && test.relation() == relation
                && test.left() instanceof Expr.Name name
                && name.name().equals(e.name())
                && !Subexpressions.freeNames(test.right()).contains(e.name())
                && all.contains(
                    new Expr.Comparison(
                        relation, members.collection(), Widening.some(test.right()))));
    return parts.size() == all.size() ? junction : and ? Expr.And.of(parts) : Expr.Or.of(parts);
  }

  /** A choice between an optional's value and another, by whether it is null, as {@code ??}. */
  private static Expr coalesced(Expr.If e) {
    if (e.condition() instanceof Expr.Comparison test && test.right() instanceof Expr.Null) {
      boolean absent = test.relation() == Relation.EQUAL;
      Expr value = absent ? e.no() : e.yes();
      Expr fallback = absent ? e.yes() : e.no();
      if (isValueOf(test.left(), value)) {
        return fallback instanceof Expr.Null
            ? test.left()
            : new Expr.Coalesce(test.left(), fallback, e.type());
      }
    }
    return e;
  }

  private static boolean isValueOf(Expr optional, Expr value) {
    Expr bare = value instanceof Expr.Widen e && e.isWrapping() ? e.operand() : value;
    return optional.equals(bare instanceof Expr.Get get ? optional(get.set()) : bare);
  }

  private static Expr quantified(Expr.Quantified e) {
    Expr list = listOf(e.range());
    Expr body = list == null ? null : byItem(e.name(), e.body());
    if (list == null || body == null) {
      return e;
    }
    Expr items = new Expr.Members(list);
    boolean some = e.quantifier() == Expr.Quantifier.EXISTS;
    if (body instanceof Expr.Comparison test
        && test.relation() == (some ? Relation.EQUAL : Relation.NOT_EQUAL)
        && test.left() instanceof Expr.Name item
        && item.name().equals(e.name())
        && !Subexpressions.freeNames(test.right()).contains(e.name())) {
      return new Expr.Comparison(some ? Relation.IN : Relation.NOT_IN, test.right(), items);
    }
    return new Expr.Quantified(e.quantifier(), e.name(), items, body);
  }

  /** Ranges over a list itself wherever no position is read. */
  private static Expr overItems(Expr.Comprehension given) {
    Expr.Comprehension whole = given;
    for (int i = 0; i < whole.qualifiers().size(); i++) {
      List<Expr.Qualifier> all = whole.qualifiers();
      if (all.get(i) instanceof Expr.Generator generator) {
        Expr list = listOf(generator.source());
        Expr after = new Expr.Comprehension(whole.head(), all.subList(i + 1, all.size()));
        if (list != null && byItem(generator.name(), after) instanceof Expr.Comprehension rest) {
          List<Expr.Qualifier> changed = new ArrayList<>(all.subList(0, i));
          changed.add(new Expr.Generator(generator.name(), new Expr.Members(list)));
          changed.addAll(rest.qualifiers());
          whole = new Expr.Comprehension(rest.head(), changed);
        }
      }
    }
    return whole;
  }

  /** All that an optional set, list or map holds, as {@code o ?? {}} and the like. */
  private static Expr orEmpty(Expr expr) {
    Type type = expr.type();
    Expr none = Expr.SetOf.empty(new Type.SetType(type.element()));
    if (expr instanceof Expr.Flatten e) {
      Expr optional = optional(e.sets());
      return optional == null || type.isBool() ? e : new Expr.Coalesce(optional, none);
    } else if (((Expr.Collect) expr).entries() instanceof Expr.Comprehension all
        && all.qualifiers().size() == 2
        && all.qualifiers().get(0) instanceof Expr.Generator whole
        && all.qualifiers().get(1) instanceof Expr.Generator entry
        && entry.source().equals(new Expr.Entries(new Expr.Name(whole.name(), type)))
        && all.head().equals(new Expr.Name(entry.name(), type.element()))) {
      Expr optional = optional(whole.source());
      Expr empty =
          type instanceof Type.MapType map
              ? new Expr.Collect(none, map)
              : new Expr.ListOf(List.of(), type);
      return optional == null ? expr : new Expr.Coalesce(optional, empty);
    }
    return expr;
  }

  /** A list in brackets, if its entries are written out or are those of another list, changed. */
  private static Expr list(Expr.Collect e) {
    if (e.entries() instanceof Expr.SetOf set) {
      Map<Value, Expr> items = new TreeMap<>();
      for (Expr entry : set.members()) {
        if (Casts.field(entry, Keyed.KEY) instanceof Expr.Literal key) {
          items.put(key.value(), Casts.field(entry, Keyed.VALUE));
        }
      }
      List<Expr> ordered = new ArrayList<>();
      while (items.containsKey(Value.Int.of(ordered.size()))) {
        ordered.add(Objects.requireNonNull(items.get(Value.Int.of(ordered.size()))));
      }
      return ordered.size() == set.members().size() ? new Expr.ListOf(ordered, e.type()) : e;
    } else if (e.entries() instanceof Expr.Comprehension c
        && c.qualifiers().size() == 1
        && c.qualifiers().get(0) instanceof Expr.Generator each
        && Casts.field(c.head(), Keyed.KEY) instanceof Expr.Field key
        && key.equals(
            new Expr.Field(
                new Expr.Name(each.name(), each.source().type().element()), Keyed.KEY))) {
      Expr list = listOf(each.source());
      Expr head = byItem(each.name(), Casts.field(c.head(), Keyed.VALUE));
      return list == null || head == null ? e : new Expr.ListMap(each.name(), list, head);
    }
    return e;
  }

  /** The list whose entries a set is, or null if it is no such set. */
  private static @Nullable Expr listOf(Expr set) {
    return set instanceof Expr.Entries e && e.collection().type() instanceof Type.ListType
        ? e.collection()
        : null;
  }

  /** An expression with the name of an entry standing for its value; null if it reads more. */
  private static @Nullable Expr byItem(String entry, Expr expr) {
    Expr without = withItem(entry, "", expr, List.of());
    return Subexpressions.freeNames(without).contains(entry)
        ? null
        : withItem(entry, entry, expr, List.of());
  }

  private static Expr withItem(String entry, String item, Expr expr, List<String> bound) {
    if (bound.contains(entry)) {
      return expr;
    }
    return expr instanceof Expr.Field field
            && field.label().equals(Keyed.VALUE)
            && field.record() instanceof Expr.Name name
            && name.name().equals(entry)
        ? new Expr.Name(item, field.type())
        : Subexpressions.mapInScope(
            expr, bound, (part, inner) -> withItem(entry, item, part, inner));
  }
}
