package beth.simplify;

import beth.logic.Opaque;
import beth.nrc.Expr;
import beth.nrc.Subexpressions;
import beth.nrc.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * Writes a program of plain NRC in the terms of a problem's own types, with its optional values,
 * lists, maps and times. Each part first gets the type that its names give it, and {@link Casts}
 * then converts it to what its place needs.
 */
public final class Resugaring {
  private final Map<String, Type> scope;

  private Resugaring(Map<String, Type> scope) {
    this.scope = scope;
  }

  /**
   * The program at a type, which is the same function wherever its value has that type. If it takes
   * a time for a number, or the other way round, then its text is ill-typed.
   */
  public static Expr of(Expr program, Map<String, Type> inputs, Type type) {
    boolean plain =
        type.isPlain()
            && inputs.values().stream().allMatch(Type::isPlain)
            && Subexpressions.symbols(program).stream()
                .allMatch(f -> f.equals(f.erased()) && Opaque.Role.of(f).isEmpty());
    return plain ? program : Idioms.of(Casts.to(type, new Resugaring(inputs).typed(program)));
  }

  private Resugaring with(String name, Type type) {
    Map<String, Type> inner = new HashMap<>(scope);
    inner.put(name, type);
    return new Resugaring(inner);
  }

  private Expr typed(Expr expr) {
    if (expr instanceof Expr.Name e) {
      return new Expr.Name(e.name(), scope.getOrDefault(e.name(), e.type()));
    } else if (expr instanceof Expr.Field e) {
      return Casts.field(typed(e.record()), e.label());
    } else if (expr instanceof Expr.RecordOf e) {
      Map<String, Expr> fields = new LinkedHashMap<>(e.fields());
      fields.replaceAll((label, field) -> typed(field));
      return new Expr.RecordOf(fields);
    } else if (expr instanceof Expr.SetOf e && !e.members().isEmpty()) {
      List<Expr> members = Casts.alike(e.members().stream().map(this::typed).toList());
      return Casts.setOf(members);
    } else if (expr instanceof Expr.Comprehension e) {
      return comprehension(e);
    } else if (expr instanceof Expr.SetOperation e) {
      List<Expr> sets = Casts.alike(List.of(set(e.left()), set(e.right())));
      return new Expr.SetOperation(e.operator(), sets.get(0), sets.get(1));
    } else if (expr instanceof Expr.Flatten e) {
      return flattened(set(e.sets()));
    } else if (expr instanceof Expr.Get e) {
      return new Expr.Get(set(e.set()));
    } else if (expr instanceof Expr.If e) {
      List<Expr> cases = Casts.alike(List.of(typed(e.yes()), typed(e.no())));
      return new Expr.If(formula(e.condition()), cases.get(0), cases.get(1));
    } else if (expr instanceof Expr.Let e) {
      Expr value = typed(e.value());
      return new Expr.Let(e.name(), value, with(e.name(), value.type()).typed(e.body()));
    } else if (expr instanceof Expr.Apply e && Opaque.Role.of(e.function()).isPresent()) {
      return restored(e, Opaque.Role.of(e.function()).orElseThrow());
    } else if (expr instanceof Expr.Apply e) {
      List<Expr> arguments = new ArrayList<>();
      for (Type parameter : e.function().parameters()) {
        arguments.add(Casts.to(parameter, typed(e.arguments().get(arguments.size()))));
      }
      return new Expr.Apply(e.function(), arguments);
    } else if (expr instanceof Expr.Arithmetic) {
      return Subexpressions.map(expr, part -> Casts.to(Type.AtomType.NUMBER, typed(part)));
    } else if (expr instanceof Expr.Comparison e) {
      return comparison(e);
    } else if (expr instanceof Expr.Quantified e) {
      Expr range = set(e.range());
      Expr body = with(e.name(), range.type().element()).formula(e.body());
      return new Expr.Quantified(e.quantifier(), e.name(), range, body);
    }
    return Subexpressions.map(expr, this::formula);
  }

  /** What a function of {@link Opaque} stands for. */
  private Expr restored(Expr.Apply call, Opaque.Role role) {
    List<Expr> arguments = call.arguments().stream().map(this::typed).toList();
    if (role == Opaque.Role.NULL) {
      return Expr.SetOf.empty(new Type.SetType(Type.AtomType.ATOM));
    } else if (role == Opaque.Role.READ) {
      return flattened(Casts.set(arguments.get(0)));
    } else if (role == Opaque.Role.SOME) {
      return Expr.SetOf.single(Casts.to(call.function().parameters().get(0), arguments.get(0)));
    }
    Type value =
        role == Opaque.Role.EITHER ? Casts.set(arguments.get(0)).type().element() : call.type();
    Expr optional = Casts.to(new Type.OptionalType(value), arguments.get(0));
    if (role == Opaque.Role.VALUE) {
      return new Expr.Get(Casts.set(optional));
    }
    return new Expr.Coalesce(
        optional, Casts.to(role == Opaque.Role.ELSE ? value : optional.type(), arguments.get(1)));
  }

  private Expr formula(Expr expr) {
    return Casts.to(Type.SetType.BOOL, typed(expr));
  }

  private Expr set(Expr expr) {
    return Casts.set(typed(expr));
  }

  private Expr comprehension(Expr.Comprehension expr) {
    Resugaring inner = this;
    List<Expr.Qualifier> qualifiers = new ArrayList<>();
    for (Expr.Qualifier qualifier : expr.qualifiers()) {
      if (qualifier instanceof Expr.Generator generator) {
        Expr source = inner.set(generator.source());
        qualifiers.add(new Expr.Generator(generator.name(), source));
        inner = inner.with(generator.name(), source.type().element());
      } else {
        qualifiers.add(new Expr.Filter(inner.formula(((Expr.Filter) qualifier).condition())));
      }
    }
    return new Expr.Comprehension(inner.typed(expr.head()), qualifiers);
  }

  private static Expr flattened(Expr sets) {
    if (sets instanceof Expr.Members e
        && e.collection().type().element() instanceof Type.OptionalType) {
      return new Expr.Flatten(e.collection());
    } else if (sets.type().element() instanceof Type.SetType) {
      return new Expr.Flatten(sets);
    }
    Expr inner = Casts.set(new Expr.Name("x", sets.type().element()));
    return new Expr.Comprehension(
        new Expr.Name("y", inner.type().element()),
        List.of(new Expr.Generator("x", sets), new Expr.Generator("y", inner)));
  }

  private Expr comparison(Expr.Comparison e) {
    Expr.Relation relation = e.relation();
    if (relation == Expr.Relation.IN || relation == Expr.Relation.NOT_IN) {
      Expr member = typed(e.left());
      Expr set = set(e.right());
      Type type = Casts.common(new Expr.Get(set), member);
      return new Expr.Comparison(
          relation, Casts.to(type, member), Casts.to(new Type.SetType(type), set));
    }
    UnaryOperator<Expr> side = relation == Expr.Relation.SUBSET ? this::set : this::typed;
    List<Expr> sides = Casts.alike(List.of(side.apply(e.left()), side.apply(e.right())));
    return new Expr.Comparison(relation, sides.get(0), sides.get(1));
  }
}
