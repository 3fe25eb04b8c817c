package beth.compile;

import beth.nrc.Expr;
import beth.nrc.Expr.Relation;
import beth.nrc.Subexpressions;
import beth.nrc.Type;
import beth.nrc.Type.Keyed;
import beth.nrc.Type.ListType;
import beth.nrc.Type.OptionalType;
import beth.nrc.Type.RecordType;
import beth.nrc.Type.SetType;
import beth.nrc.Value;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * Rewrites optionals, lists and maps to the forms of plain NRC, but keeps their types, so that SQL
 * can hold them natively. An optional atom stays an atom, with {@link Builtins} for its operations.
 * Any other optional is a set of at most one member, and a list or a map the set of its entries.
 */
final class Unwrapping {
  /**
   * No problem file can hold these names. Only a let's value is the user's, so none is captured.
   */
  private static final String FIRST = "\0first";

  private static final String ITEM = "\0item";
  private static final String OTHER = "\0other";

  private Unwrapping() {}

  /** The program, with each list or map that is an input or the result as a set of entries. */
  static Expr of(Expr program, Map<String, Type> inputs) {
    Expr result = shown(program);
    result = result.type() instanceof Keyed ? as(entries(result.type()), result) : result;
    for (Map.Entry<String, Type> input : inputs.entrySet()) {
      if (input.getValue() instanceof Keyed type) {
        Expr table = new Expr.Name(input.getKey(), entries(type));
        result = new Expr.Let(input.getKey(), as(type, table), result);
      }
    }
    return result;
  }

  /** The type of the table that holds a value. */
  static Type table(Type type) {
    return type instanceof Keyed ? entries(type) : type;
  }

  /**
   * A part of the result that nothing else reads. The SQL that gathers a list or a map there tests
   * its keys, for much less than a formula would.
   */
  private static Expr shown(Expr expr) {
    if (expr instanceof Expr.Collect e
        && e.entries().type().element().leaves().get(0).type() != Type.AtomType.NUMBER) {
      return as(e.type(), shown(e.entries()));
    } else if (expr instanceof Expr.Comprehension e) {
      Expr.Comprehension plain = new Expr.Comprehension(Expr.Truth.TRUE, e.qualifiers());
      return new Expr.Comprehension(
          shown(e.head()), ((Expr.Comprehension) read(plain)).qualifiers());
    } else if (expr instanceof Expr.Let e) {
      return new Expr.Let(e.name(), read(e.value()), shown(e.body()));
    } else if (expr instanceof Expr.If e) {
      return new Expr.If(read(e.condition()), shown(e.yes()), shown(e.no()));
    } else if (expr instanceof Expr.Widen e) {
      return e.isWrapping() ? some(shown(e.operand()), e.type()) : shown(e.expanded());
    } else if (expr instanceof Expr.RecordOf
        || expr instanceof Expr.Field
        || expr instanceof Expr.SetOf
        || (expr instanceof Expr.SetOperation e && e.operator() == Expr.SetOperator.UNION)) {
      return Subexpressions.map(expr, Unwrapping::shown);
    }
    return read(expr);
  }

  private static Expr read(Expr expr) {
    if (expr instanceof Expr.Widen e && !e.isWrapping()) {
      return read(e.expanded());
    } else if (expr instanceof Expr.Comparison e && e.left().type() instanceof OptionalType) {
      return compared(e);
    } else if (expr instanceof Expr.Literal e) {
      return e.type() == e.value().atomType() ? e : Builtins.literal(e);
    } else if (expr instanceof Expr.Null e) {
      return none(e.type());
    } else if (expr instanceof Expr.Widen e) {
      return some(read(e.operand()), e.type());
    } else if (expr instanceof Expr.Coalesce e) {
      return coalesced(read(e.optional()), read(e.fallback()), e.type());
    } else if (expr instanceof Expr.Flatten e && e.sets().type() instanceof OptionalType) {
      return coalesced(read(e.sets()), none(e.type()), e.type());
    } else if (expr instanceof Expr.Members e) {
      return members(read(e.collection()));
    } else if (expr instanceof Expr.Entries e) {
      return as(e.type(), read(e.collection()));
    } else if (expr instanceof Expr.Collect e) {
      return let(read(e.entries()), set -> collected(set, e.type()));
    } else if (expr instanceof Expr.ListOf e) {
      List<Expr> entries = new ArrayList<>();
      for (Expr item : e.items()) {
        entries.add(entry(new Expr.Literal(Value.Int.of(entries.size())), read(item)));
      }
      return new Expr.SetOf(entries, e.type());
    } else if (expr instanceof Expr.ListMap e) {
      Expr item = new Expr.Name(ITEM, e.list().type().element());
      Expr head = new Expr.Let(e.name(), new Expr.Field(item, Keyed.VALUE), read(e.head()));
      return as(e.type(), each(read(e.list()), entry(new Expr.Field(item, Keyed.KEY), head)));
    }
    return Subexpressions.map(expr, Unwrapping::read);
  }

  /** A test for null asks for a member, and does not build the other side. */
  private static Expr compared(Expr.Comparison test) {
    boolean equation = test.relation() == Relation.EQUAL || test.relation() == Relation.NOT_EQUAL;
    if (equation && (test.left() instanceof Expr.Null || test.right() instanceof Expr.Null)) {
      Expr present = isPresent(read(test.left() instanceof Expr.Null ? test.right() : test.left()));
      return test.relation() == Relation.EQUAL ? new Expr.Not(present) : present;
    }
    return Subexpressions.map(test, Unwrapping::read);
  }

  private static Expr none(Type type) {
    return Encoding.isScalar(type) ? Builtins.none(type) : Expr.SetOf.empty(type);
  }

  private static Expr some(Expr value, Type type) {
    return Encoding.isScalar(type)
        ? new Expr.If(Expr.Truth.TRUE, value, none(type), type)
        : new Expr.SetOf(List.of(value), type);
  }

  private static Expr isPresent(Expr optional) {
    return Encoding.isScalar(optional.type())
        ? new Expr.Comparison(Relation.NOT_EQUAL, optional, none(optional.type()))
        : new Expr.Quantified(Expr.Quantifier.EXISTS, ITEM, optional, Expr.Truth.TRUE);
  }

  private static Expr coalesced(Expr optional, Expr fallback, Type type) {
    if (Encoding.isScalar(optional.type())) {
      return Builtins.coalesce(optional, fallback, type);
    }
    boolean stays = optionals(type) == optionals(optional.type());
    Expr first = new Expr.Name(FIRST, optional.type());
    Expr value = first;
    if (!stays) {
      boolean set = !(type instanceof RecordType) && !Encoding.isScalar(type);
      value = set ? new Expr.Flatten(first) : new Expr.Get(first);
    }
    return new Expr.Let(FIRST, optional, new Expr.If(isPresent(first), value, fallback, type));
  }

  private static int optionals(Type type) {
    return type instanceof OptionalType ? 1 + optionals(type.element()) : 0;
  }

  private static Expr members(Expr collection) {
    Type type = collection.type();
    Expr item = new Expr.Name(ITEM, type.element());
    if (Encoding.isScalar(type)) {
      return let(
          collection,
          optional ->
              new Expr.Comprehension(
                  Builtins.value(optional), List.of(new Expr.Filter(isPresent(optional)))));
    }
    return each(collection, type instanceof Keyed ? new Expr.Field(item, Keyed.VALUE) : item);
  }

  /** The entries, if no key repeats and a list's keys have no gap. */
  private static Expr collected(Expr set, Type type) {
    Expr item = new Expr.Name(ITEM, type.element());
    Expr other = new Expr.Name(OTHER, type.element());
    Expr key = new Expr.Field(item, Keyed.KEY);
    Expr otherKey = new Expr.Field(other, Keyed.KEY);
    Expr unique = new Expr.Implies(equal(otherKey, key), equal(other, item));
    Expr valid = new Expr.Quantified(Expr.Quantifier.FORALL, OTHER, set, unique);
    if (type instanceof ListType) {
      Expr next =
          new Expr.Arithmetic(Expr.Operator.PLUS, otherKey, new Expr.Literal(Value.Int.of(1)));
      Expr follows = new Expr.Quantified(Expr.Quantifier.EXISTS, OTHER, set, equal(next, key));
      Expr first = equal(key, new Expr.Literal(Value.Int.of(0)));
      valid = new Expr.And(List.of(valid, new Expr.Or(List.of(first, follows))));
    }
    Expr all = new Expr.Quantified(Expr.Quantifier.FORALL, ITEM, set, valid);
    return new Expr.If(all, as(type, set), Expr.SetOf.empty(type), type);
  }

  private static Expr equal(Expr left, Expr right) {
    return new Expr.Comparison(Relation.EQUAL, left, right);
  }

  private static Expr let(Expr value, UnaryOperator<Expr> body) {
    return new Expr.Let(FIRST, value, body.apply(new Expr.Name(FIRST, value.type())));
  }

  private static Expr each(Expr collection, Expr head) {
    return new Expr.Comprehension(head, List.of(new Expr.Generator(ITEM, collection)));
  }

  private static Expr entry(Expr key, Expr value) {
    Map<String, Expr> fields = new LinkedHashMap<>();
    fields.put(Keyed.KEY, key);
    fields.put(Keyed.VALUE, value);
    return new Expr.RecordOf(fields);
  }

  private static Type entries(Type keyed) {
    return new SetType(keyed.element());
  }

  /** The same members under another type. */
  private static Expr as(Type type, Expr set) {
    return new Expr.Flatten(new Expr.SetOf(List.of(set), new SetType(type)));
  }
}
