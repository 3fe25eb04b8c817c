package beth.syntax;

import beth.nrc.Expr;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.nrc.Values;
import beth.nrc.Widening;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The part of the {@link Checker} for optional values, lists, maps and times. */
final class ContainerChecker {
  private final Checker checker;
  private final Scope scope;

  ContainerChecker(Checker checker, Scope scope) {
    this.checker = checker;
    this.scope = scope;
  }

  /** How to get at what a shape holds, for the end of a message. */
  static String hint(Shape shape) {
    if (shape.isOptional()) {
      return "; it may be null, so write 'e ?? default', or range over it with 'x <- e'";
    } else if (shape.isList()) {
      return "; 'x <- e' ranges over a list's members, and 'x <- entries(e)' adds their positions";
    }
    return shape.isMap() ? "; 'x <- entries(e)' ranges over a map's keys and values" : "";
  }

  /** {@code null}. */
  static Checker.Typed nothing() {
    Shape shape = Shape.optional(Shape.open());
    return new Checker.Typed(shape, () -> new Expr.Null(shape.type()));
  }

  /** A field that may be missing as an optional value, and anything else as it is. */
  static Checker.Typed read(Checker.Typed typed) {
    if (!typed.shape().isOmissible()) {
      return typed;
    }
    Shape present = typed.shape().inner();
    return new Checker.Typed(
        Shape.optional(present),
        present.isOptional() ? () -> new Expr.Flatten(typed.build()) : typed.builder());
  }

  /** The {@code e} of {@code f?: e}, with the shape that the field has where it is not missing. */
  Checker.Typed omissible(Syntax syntax) {
    Checker.Typed typed = checker.inferExactly(syntax);
    Shape shape = typed.shape();
    return shape.isOptional() || shape.isOmissible()
        ? new Checker.Typed(shape.inner(), typed.builder())
        : new Checker.Typed(shape, () -> Widening.some(typed.build()));
  }

  /** What follows an arrow or {@code in}: a list or an optional value stands for its members. */
  Checker.Typed range(Syntax syntax) {
    Checker.Typed typed = checker.inferExactly(syntax);
    Shape shape = typed.shape();
    if (checker.isDefining() && shape.isOpen()) {
      return new Checker.Typed(Shape.open(), typed.builder());
    }
    return shape.isOptional() || shape.isOmissible() || shape.isList()
        ? new Checker.Typed(Shape.setOf(shape.inner()), () -> new Expr.Members(typed.build()))
        : typed;
  }

  /** A string may turn out to be a time. */
  Checker.Typed literal(Syntax.Literal e) {
    Expr literal = new Expr.Literal(e.value());
    if (!(e.value() instanceof Value.Text text)) {
      return new Checker.Typed(Shape.of(literal.type()), () -> literal);
    }
    Shape shape = Shape.quoted();
    return new Checker.Typed(
        shape, () -> shape.type().isTime() ? time(e, text.text(), shape) : literal);
  }

  private Expr time(Syntax.Literal e, String text, Shape shape) {
    String form = shape.type() == Type.AtomType.DATE ? "2024-01-31" : "2024-01-31T09:30:00Z";
    String cause = "this is no " + shape + "; write one like \"" + form + "\"";
    Value value =
        Values.parse(text, shape.type()).orElseThrow(() -> checker.error(e.span(), cause));
    return new Expr.Literal(value, shape.type());
  }

  Checker.Typed coalesce(Syntax.Coalesce e) {
    Checker.Typed optional = checker.infer(e.optional());
    Checker.Typed fallback = checker.infer(e.fallback());
    Shape shape =
        checker.join(
            optional.shape().required(), e.fallback(), fallback, "the value before '??' is");
    return new Checker.Typed(
        shape,
        () -> {
          Expr first = optional.build();
          Expr second = fallback.build();
          Type type = Type.join(Type.optional(first.type()).element(), second.type());
          return new Expr.Coalesce(
              Widening.to(Type.optional(type), first), Widening.to(type, second));
        });
  }

  /** A list or a set of the given members. */
  Checker.Typed listed(List<Syntax> written, boolean list) {
    Shape element = Shape.open();
    List<Checker.Typed> members = new ArrayList<>();
    for (Syntax syntax : written) {
      Checker.Typed member = checker.infer(syntax);
      element = checker.join(element, syntax, member, "the members before it are");
      members.add(member);
    }
    Shape shape = list ? Shape.listOf(element) : Shape.setOf(element);
    return new Checker.Typed(
        shape,
        () -> {
          List<Expr> built = Checker.buildAll(members);
          shape.type();
          Type type =
              built.stream().map(Expr::type).reduce(Type::join).orElseGet(shape.inner()::type);
          List<Expr> wide = built.stream().map(member -> Widening.to(type, member)).toList();
          return list
              ? new Expr.ListOf(wide, new Type.ListType(type))
              : new Expr.SetOf(wide, new Type.SetType(type));
        });
  }

  Checker.Typed listMap(Syntax.ListMap e) {
    Syntax source = e.generator().source();
    Checker.Typed list = checker.infer(source);
    if (list.shape().isOptional() || list.shape().join(Shape.listOf(Shape.open())) == null) {
      String cause = "a list is made from a list, but this is " + list.shape();
      throw checker.error(
          source.span(),
          cause + (list.shape().isSet() ? ", which has no order" : hint(list.shape())));
    }
    Scope.Binding name = scope.bind(e.generator().name(), list.shape().inner());
    Checker.Typed head = checker.infer(e.head());
    scope.unbind(1);
    return new Checker.Typed(
        Shape.listOf(head.shape()),
        () -> {
          Expr built = list.build();
          name.settle(((Type.Keyed) built.type()).item());
          return new Expr.ListMap(name.name(), built, head.build());
        });
  }

  /** A call of {@code entries}, {@code list} or {@code map}. */
  Checker.Typed conversion(String name, Syntax argument) {
    Checker.Typed typed = checker.infer(argument);
    Shape shape = typed.shape();
    if (name.equals("entries")) {
      if (checker.isDefining() && shape.isOpen()) {
        return new Checker.Typed(Shape.open(), typed.builder());
      } else if (!shape.isList() && !shape.isMap()) {
        throw checker.error(
            argument.span(), "entries needs a list or a map, but this is " + shape + hint(shape));
      }
      return new Checker.Typed(
          entries(shape.isList(), shape.inner()), () -> new Expr.Entries(typed.build()));
    }
    boolean list = name.equals("list");
    Shape wanted = entries(list, Shape.open());
    String needs = name + " needs " + wanted + ", but this is ";
    Shape found = shape.join(wanted);
    Shape item = found == null || !found.isSet() ? null : found.inner().field(Type.Keyed.VALUE);
    if (item == null || item.isOmissible()) {
      throw checker.error(argument.span(), needs + shape);
    }
    return new Checker.Typed(
        list ? Shape.listOf(item) : Shape.mapOf(item),
        () -> {
          Expr built = typed.build();
          Type.Keyed type = Type.Keyed.from(built.type().element());
          if (type == null) {
            throw checker.error(argument.span(), needs + shape);
          }
          return new Expr.Collect(built, type);
        });
  }

  private static Shape entries(boolean list, Shape item) {
    Map<String, Shape> fields = new LinkedHashMap<>();
    fields.put(Type.Keyed.KEY, Shape.of(list ? Type.AtomType.INT : Type.AtomType.STRING));
    fields.put(Type.Keyed.VALUE, item);
    return Shape.setOf(Shape.recordOf(fields, Set.of()));
  }
}
