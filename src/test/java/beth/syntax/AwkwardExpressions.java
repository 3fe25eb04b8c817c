package beth.syntax;

import beth.lab.Dice;
import beth.nrc.Expr;
import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import beth.nrc.Type.RecordType;
import beth.nrc.Type.SetType;
import beth.nrc.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Closed expressions that are hard to print: any form as an operand of any other, truth values used
 * as sets, binders that hide each other, and names and labels that need care.
 */
final class AwkwardExpressions {
  private static final List<String> NAMES = List.of("x", "y'", "in", "get", "key", "a b", "1", "é");
  private static final List<String> LABELS = List.of("1", "2", "01", "-1", "in", "not", "a.b", "é");
  private static final List<String> STRINGS = List.of("", "a\"b\\", "#\n\t", "\u2028é😀", "`");

  private final Dice dice;

  AwkwardExpressions(long seed) {
    dice = new Dice(seed);
  }

  Type type(int depth) {
    int kind = dice.between(0, depth == 0 ? 2 : 5);
    if (kind < 3) {
      return List.of(AtomType.INT, AtomType.STRING, SetType.BOOL).get(kind);
    } else if (kind == 3) {
      return new SetType(type(depth - 1));
    }
    Map<String, Type> fields = new LinkedHashMap<>();
    for (int i = dice.between(0, 2); i > 0; i--) {
      fields.put(kind == 4 ? Integer.toString(i) : dice.pick(LABELS), type(depth - 1));
    }
    return new RecordType(fields);
  }

  Expr of(Type type, Map<String, Type> scope, int depth) {
    int kind = depth <= 0 ? -1 : dice.between(0, 11);
    if (kind == 0) {
      Expr condition = of(SetType.BOOL, scope, depth - 1);
      return new Expr.If(condition, of(type, scope, depth - 1), of(type, scope, depth - 1));
    } else if (kind == 1) {
      String name = dice.pick(NAMES);
      Expr value = of(type(1), scope, depth - 1);
      return new Expr.Let(name, value, of(type, with(scope, name, value.type()), depth - 1));
    } else if (kind == 2) {
      String label = dice.pick(LABELS);
      return new Expr.Field(of(new RecordType(Map.of(label, type)), scope, depth - 1), label);
    } else if (kind == 3) {
      return new Expr.Get(Expr.SetOf.single(of(type, scope, depth - 1)));
    } else if (kind > 6 && type.isBool()) {
      return condition(scope, depth - 1);
    } else if (kind > 3 && type instanceof SetType) {
      return set(type, scope, depth - 1);
    }
    for (Map.Entry<String, Type> bound : new TreeMap<>(scope).entrySet()) {
      if (bound.getValue().equals(type) && dice.percent(70)) {
        return new Expr.Name(bound.getKey(), type);
      }
    }
    return constructed(type, scope, depth - 1);
  }

  private Expr constructed(Type type, Map<String, Type> scope, int depth) {
    if (type instanceof RecordType record) {
      Map<String, Expr> fields = new LinkedHashMap<>();
      record.fields().forEach((label, field) -> fields.put(label, of(field, scope, depth)));
      return new Expr.RecordOf(fields);
    } else if (type == AtomType.INT) {
      return new Expr.Literal(Value.Int.of(dice.between(-1, 1)));
    } else if (type == AtomType.STRING) {
      return new Expr.Literal(new Value.Text(dice.pick(STRINGS)));
    } else if (type.isBool() && dice.percent(70)) {
      return new Expr.Truth(dice.percent(50));
    }
    return new Expr.SetOf(several(type.element(), scope, depth, dice.between(0, 2)), type);
  }

  private Expr set(Type type, Map<String, Type> scope, int depth) {
    int kind = dice.between(0, 4);
    if (kind < 3) {
      Expr.SetOperator operator = Expr.SetOperator.values()[kind];
      return new Expr.SetOperation(operator, of(type, scope, depth), of(type, scope, depth));
    } else if (dice.percent(20)) {
      return new Expr.Flatten(of(new SetType(type), scope, depth));
    }
    List<Expr.Qualifier> qualifiers = new ArrayList<>();
    Map<String, Type> inner = scope;
    for (int i = dice.between(1, 3); i > 0; i--) {
      if (dice.percent(50)) {
        qualifiers.add(new Expr.Filter(of(SetType.BOOL, inner, depth)));
      } else {
        String name = dice.pick(NAMES);
        Type member = type(1);
        qualifiers.add(new Expr.Generator(name, of(new SetType(member), inner, depth)));
        inner = with(inner, name, member);
      }
    }
    return new Expr.Comprehension(of(type.element(), inner, depth), qualifiers);
  }

  private Expr condition(Map<String, Type> scope, int depth) {
    Type bool = SetType.BOOL;
    return switch (dice.between(0, 8)) {
      case 0 -> new Expr.Not(of(bool, scope, depth));
      case 1 -> new Expr.And(several(bool, scope, depth, dice.between(2, 3)));
      case 2 -> new Expr.Or(several(bool, scope, depth, dice.between(2, 3)));
      case 3 -> new Expr.Implies(of(bool, scope, depth), of(bool, scope, depth));
      case 4 -> new Expr.Iff(of(bool, scope, depth), of(bool, scope, depth));
      case 5, 6 -> {
        String name = dice.pick(NAMES);
        Type member = dice.percent(30) ? RecordType.UNIT : type(1);
        yield new Expr.Quantified(
            dice.pick(List.of(Expr.Quantifier.values())),
            name,
            of(new SetType(member), scope, depth),
            of(bool, with(scope, name, member), depth));
      }
      default -> comparison(dice.pick(List.of(Expr.Relation.values())), scope, depth);
    };
  }

  private Expr comparison(Expr.Relation relation, Map<String, Type> scope, int depth) {
    Type left =
        switch (relation) {
          case EQUAL, NOT_EQUAL, IN, NOT_IN -> type(1);
          case SUBSET -> new SetType(type(1));
          default -> AtomType.INT;
        };
    boolean member = relation == Expr.Relation.IN || relation == Expr.Relation.NOT_IN;
    Type right = member ? new SetType(left) : left;
    return new Expr.Comparison(relation, of(left, scope, depth), of(right, scope, depth));
  }

  private List<Expr> several(Type type, Map<String, Type> scope, int depth, int count) {
    List<Expr> exprs = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      exprs.add(of(type, scope, depth));
    }
    return exprs;
  }

  private static Map<String, Type> with(Map<String, Type> scope, String name, Type type) {
    Map<String, Type> inner = new HashMap<>(scope);
    inner.put(name, type);
    return inner;
  }
}
