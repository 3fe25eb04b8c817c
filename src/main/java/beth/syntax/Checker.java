package beth.syntax;

import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Symbol;
import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import beth.nrc.Type.SetType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Infers types and expands macros. A later use may settle the type of an earlier {@code {}}, so
 * expressions are built only when the whole text has been checked.
 */
final class Checker {
  /** A checked expression, to be built when inference is over. */
  record Typed(Shape shape, Supplier<Expr> builder) {
    Expr build() {
      return builder.get();
    }
  }

  private record Macro(List<String> parameters, Syntax body) {}

  private final Source source;
  private final Scope scope;
  private final Map<String, Macro> macros = new LinkedHashMap<>();
  private final Map<String, Symbol> symbols = new LinkedHashMap<>();
  private final Shape bool = Shape.of(SetType.BOOL);
  private final Shape integer = Shape.of(AtomType.INT);
  private final Shape decimal = Shape.of(AtomType.NUMBER);
  private final Shape string = Shape.of(AtomType.STRING);
  private Syntax.@Nullable Call expanding;
  private @Nullable String defining;
  private int nodes;
  private int depth;

  Checker(Source source, Scope scope) {
    this.source = source;
    this.scope = scope;
  }

  void declare(Symbol symbol) {
    symbols.put(symbol.name(), symbol);
  }

  /** Adds a macro. Its body is checked here as far as it can be, and again at each call. */
  void define(String name, List<String> parameters, Syntax body) {
    scope.avoidHiding();
    defining = name;
    parameters.forEach(parameter -> scope.bind(parameter, Shape.open()));
    infer(body);
    scope.unbind(parameters.size());
    defining = null;
    macros.put(name, new Macro(parameters, body));
  }

  Typed formula(Syntax syntax) {
    return check(syntax, bool, "a condition must be");
  }

  /** Checks against a type. The role reads on into the type, as in "a condition must be". */
  Typed check(Syntax syntax, Shape expected, String role) {
    Typed typed = infer(syntax);
    if (!typed.shape().unify(expected)) {
      boolean literal = syntax instanceof Syntax.Literal && expected.isAtom();
      String hint = literal ? "; Atom has no literals, so declare it as " + typed.shape() : "";
      throw error(syntax.span(), role + " " + expected + ", but this is " + typed.shape() + hint);
    }
    return typed;
  }

  Typed infer(Syntax syntax) {
    Limits.checkInterruption();
    if (++nodes > Limits.NODES) {
      String name = expanding == null ? "problem size" : "macro expansion";
      throw error(syntax.span(), Limits.past(name, Limits.NODES, "nodes"));
    }
    descend(syntax, 1);
    try {
      return dispatch(syntax);
    } catch (LimitExceeded e) {
      throw error(syntax.span(), String.valueOf(e.getMessage()));
    } finally {
      depth--;
    }
  }

  private void descend(Syntax syntax, int levels) {
    depth += levels;
    if (depth > Limits.NESTING) {
      throw error(syntax.span(), Limits.past("nesting", Limits.NESTING, "levels"));
    }
  }

  private Typed dispatch(Syntax syntax) {
    if (syntax instanceof Syntax.Name e) {
      return name(e);
    } else if (syntax instanceof Syntax.Field e) {
      return field(e);
    } else if (syntax instanceof Syntax.Literal e) {
      Expr literal = new Expr.Literal(e.value());
      return new Typed(literal.type().isNumeric() ? number(literal.type()) : string, () -> literal);
    } else if (syntax instanceof Syntax.Truth e) {
      return new Typed(bool, () -> e.value() ? Expr.Truth.TRUE : Expr.Truth.FALSE);
    } else if (syntax instanceof Syntax.RecordOf e) {
      return recordOf(e);
    } else if (syntax instanceof Syntax.SetOf e) {
      return setOf(e);
    } else if (syntax instanceof Syntax.Comprehension e) {
      return comprehension(e);
    } else if (syntax instanceof Syntax.Call e) {
      Symbol symbol = symbols.get(e.function().text());
      if (symbol != null) {
        return application(e, symbol);
      }
      return Words.FUNCTIONS.contains(e.function().text()) ? function(e) : expansion(e);
    } else if (syntax instanceof Syntax.Arithmetic e) {
      return arithmetic(e);
    } else if (syntax instanceof Syntax.If e) {
      Typed condition = formula(e.condition());
      Typed yes = infer(e.yes());
      Typed no = check(e.no(), yes.shape(), "the other branch is");
      return new Typed(yes.shape(), () -> new Expr.If(condition.build(), yes.build(), no.build()));
    } else if (syntax instanceof Syntax.Let e) {
      Typed value = infer(e.value());
      Scope.Binding name = scope.bind(e.name(), value.shape());
      Typed body = infer(e.body());
      scope.unbind(1);
      return let(name, value, body);
    } else if (syntax instanceof Syntax.Quantified e) {
      return quantified(e, 0);
    } else if (syntax instanceof Syntax.Connective e) {
      return connective(e);
    } else if (syntax instanceof Syntax.Comparison e) {
      return comparison(e);
    }
    Syntax.SetOperation e = (Syntax.SetOperation) syntax;
    Typed left = infer(e.left());
    element(e.left(), left);
    Typed right = check(e.right(), left.shape(), "the other side is");
    return new Typed(
        left.shape(), () -> new Expr.SetOperation(e.operator(), left.build(), right.build()));
  }

  private Typed name(Syntax.Name e) {
    Scope.Binding binding = scope.find(e.name());
    if (binding == null) {
      String hint =
          macros.containsKey(e.name())
              ? "; the macro of that name needs arguments"
              : Spelling.suggestion(e.name(), scope.visible());
      throw error(e.span(), "unknown name '" + e.name() + "'" + hint);
    }
    return new Typed(binding.shape(), () -> new Expr.Name(binding.name(), binding.type()));
  }

  private Typed field(Syntax.Field e) {
    Typed record = infer(e.record());
    String label = e.label().text();
    Shape shape = record.shape().field(label);
    if (shape == null) {
      String hint =
          record.shape().isSet()
              ? "; it is a set, so range over its members first"
              : Spelling.suggestion(label, record.shape().labels());
      throw error(e.label().span(), "no field '" + label + "' in " + record.shape() + hint);
    }
    return new Typed(shape, () -> new Expr.Field(record.build(), label));
  }

  private Typed recordOf(Syntax.RecordOf e) {
    Map<String, Typed> fields = new LinkedHashMap<>();
    Map<String, Shape> shapes = new LinkedHashMap<>();
    for (Map.Entry<String, Syntax> field : e.fields().entrySet()) {
      Typed value = infer(field.getValue());
      fields.put(field.getKey(), value);
      shapes.put(field.getKey(), value.shape());
    }
    Shape shape = Shape.recordOf(shapes);
    return new Typed(
        shape,
        () -> {
          // Only now are all parts known, so only now can the size of the type be held to its
          // limit.
          shape.type();
          Map<String, Expr> built = new LinkedHashMap<>();
          fields.forEach((label, value) -> built.put(label, value.build()));
          return new Expr.RecordOf(built);
        });
  }

  private Typed setOf(Syntax.SetOf e) {
    Shape element = Shape.open();
    List<Typed> members = new ArrayList<>();
    for (Syntax member : e.members()) {
      members.add(check(member, element, "the members before it are"));
    }
    Shape shape = Shape.setOf(element);
    return new Typed(
        shape,
        () -> {
          List<Expr> built = buildAll(members);
          Type type =
              built.stream()
                  .map(Expr::type)
                  .reduce(Type::join)
                  .<Type>map(SetType::new)
                  .orElse(shape.type());
          return new Expr.SetOf(built, type);
        });
  }

  private Typed comprehension(Syntax.Comprehension e) {
    List<Supplier<Expr.Qualifier>> steps = new ArrayList<>();
    int bound = 0;
    for (Syntax.Qualifier qualifier : e.qualifiers()) {
      if (qualifier instanceof Syntax.Generator generator) {
        Typed range = infer(generator.source());
        Scope.Binding name = scope.bind(generator.name(), element(generator.source(), range));
        steps.add(() -> new Expr.Generator(name.name(), range(name, range)));
        bound++;
      } else {
        Typed condition = filter(((Syntax.Filter) qualifier).condition());
        steps.add(() -> new Expr.Filter(condition.build()));
      }
      descend(e, 1);
    }
    Typed head = infer(e.head());
    depth -= steps.size();
    scope.unbind(bound);
    return new Typed(
        Shape.setOf(head.shape()),
        () -> {
          List<Expr.Qualifier> qualifiers = new ArrayList<>();
          steps.forEach(step -> qualifiers.add(step.get()));
          return new Expr.Comprehension(head.build(), List.copyOf(qualifiers));
        });
  }

  private Typed filter(Syntax condition) {
    if (condition instanceof Syntax.Comparison test
        && test.relation() == Expr.Relation.IN
        && test.left() instanceof Syntax.Name member
        && scope.find(member.name()) == null) {
      String name = member.name();
      throw error(member.span(), "unknown name '" + name + "'; to bind it, write '<-' for 'in'");
    }
    return formula(condition);
  }

  private Typed quantified(Syntax.Quantified e, int at) {
    if (at == e.ranges().size()) {
      return formula(e.body());
    }
    Syntax.Generator generator = e.ranges().get(at);
    Typed range = infer(generator.source());
    Scope.Binding name = scope.bind(generator.name(), element(generator.source(), range));
    descend(e, at == 0 ? 0 : 1);
    Typed body = quantified(e, at + 1);
    depth -= at == 0 ? 0 : 1;
    scope.unbind(1);
    return new Typed(
        bool,
        () -> new Expr.Quantified(e.quantifier(), name.name(), range(name, range), body.build()));
  }

  private static Expr range(Scope.Binding member, Typed set) {
    Expr built = set.build();
    member.settle(built.type().element());
    return built;
  }

  private Shape number(Type type) {
    return type == AtomType.INT ? integer : decimal;
  }

  private Typed arithmetic(Syntax.Arithmetic e) {
    Typed left = operand(e, e.left());
    Typed right = operand(e, e.right());
    Shape shape = left.shape().isWhole() && right.shape().isWhole() ? integer : decimal;
    return new Typed(shape, () -> new Expr.Arithmetic(e.operator(), left.build(), right.build()));
  }

  private Typed operand(Syntax.Arithmetic e, Syntax operand) {
    Typed typed = infer(operand);
    if (!typed.shape().unify(integer)) {
      String forSets =
          switch (e.operator()) {
            case PLUS -> "union";
            case MINUS -> "minus";
            case TIMES -> "intersect";
          };
      String hint = typed.shape().isSet() ? "; for sets, write '" + forSets + "'" : "";
      String needs = "'" + Operators.spelling(e.operator()) + "' needs an Int or a Number";
      throw error(operand.span(), needs + ", but this is " + typed.shape() + hint);
    }
    return typed;
  }

  private Typed application(Syntax.Call e, Symbol symbol) {
    checkArity(e, symbol.parameters().size());
    String role = "'" + symbol.name() + "' takes";
    List<Typed> arguments = new ArrayList<>();
    for (Type parameter : symbol.parameters()) {
      Syntax argument = e.arguments().get(arguments.size());
      Typed typed = check(argument, Shape.of(parameter), role);
      arguments.add(
          new Typed(
              typed.shape(),
              () -> {
                Expr built = typed.build();
                if (!parameter.accepts(built.type())) {
                  throw error(argument.span(), role + " Int, but this is Number");
                }
                return built;
              }));
    }
    return new Typed(Shape.of(symbol.result()), () -> new Expr.Apply(symbol, buildAll(arguments)));
  }

  private Typed connective(Syntax.Connective e) {
    List<Typed> operands = new ArrayList<>();
    for (Syntax operand : e.operands()) {
      operands.add(formula(operand));
    }
    return new Typed(
        bool,
        () -> {
          List<Expr> built = buildAll(operands);
          return switch (e.word()) {
            case "not" -> new Expr.Not(built.get(0));
            case "and" -> new Expr.And(built);
            case "or" -> new Expr.Or(built);
            case "implies" -> new Expr.Implies(built.get(0), built.get(1));
            default -> new Expr.Iff(built.get(0), built.get(1));
          };
        });
  }

  private Typed comparison(Syntax.Comparison e) {
    String ordered = "only numbers have an order: expected";
    Typed left =
        switch (e.relation()) {
          case EQUAL, NOT_EQUAL, IN, NOT_IN, SUBSET -> infer(e.left());
          default -> check(e.left(), integer, ordered);
        };
    if (e.relation() == Expr.Relation.SUBSET) {
      element(e.left(), left);
    }
    Typed right =
        switch (e.relation()) {
          case EQUAL, NOT_EQUAL, SUBSET -> check(e.right(), left.shape(), "the other side is");
          case IN, NOT_IN -> check(e.right(), Shape.setOf(left.shape()), "membership needs");
          default -> check(e.right(), integer, ordered);
        };
    return new Typed(bool, () -> new Expr.Comparison(e.relation(), left.build(), right.build()));
  }

  private Typed function(Syntax.Call e) {
    checkArity(e, 1);
    Syntax argument = e.arguments().get(0);
    Typed set = infer(argument);
    Shape member = element(argument, set);
    if (e.function().text().equals("get")) {
      return new Typed(member, () -> new Expr.Get(set.build()));
    } else if (member.element() == null) {
      throw error(argument.span(), "flatten needs a set of sets, but this is " + set.shape());
    }
    return new Typed(member, () -> new Expr.Flatten(set.build()));
  }

  private Typed expansion(Syntax.Call e) {
    String name = e.function().text();
    Macro macro = macros.get(name);
    if (macro == null) {
      List<String> known = new ArrayList<>(macros.keySet());
      known.addAll(symbols.keySet());
      known.addAll(Words.FUNCTIONS);
      throw error(
          e.function().span(),
          name.equals(defining)
              ? "the macro '" + name + "' cannot call itself"
              : "unknown macro '" + name + "'" + Spelling.suggestion(name, known));
    }
    checkArity(e, macro.parameters().size());
    List<Typed> arguments = new ArrayList<>();
    for (Syntax argument : e.arguments()) {
      arguments.add(infer(argument));
    }
    if (defining != null) {
      return new Typed(Shape.open(), () -> Expr.Truth.FALSE);
    }
    Syntax.Call outer = expanding;
    expanding = outer == null ? e : outer;
    Map<String, Scope.Binding> callers = scope.replaceLocals(new HashMap<>());
    List<Scope.Binding> names = new ArrayList<>();
    for (int i = 0; i < arguments.size(); i++) {
      names.add(scope.bind(macro.parameters().get(i), arguments.get(i).shape()));
    }
    descend(e, names.size());
    Typed result = infer(macro.body());
    depth -= names.size();
    scope.unbind(names.size());
    scope.replaceLocals(callers);
    expanding = outer;
    for (int i = names.size() - 1; i >= 0; i--) {
      result = let(names.get(i), arguments.get(i), result);
    }
    return result;
  }

  private void checkArity(Syntax.Call e, int arity) {
    if (e.arguments().size() != arity) {
      String takes = "' takes " + arity + (arity == 1 ? " argument" : " arguments");
      throw error(e.span(), "'" + e.function().text() + takes + ", not " + e.arguments().size());
    }
  }

  private static Typed let(Scope.Binding name, Typed value, Typed body) {
    return new Typed(
        body.shape(),
        () -> {
          Expr built = value.build();
          name.settle(built.type());
          return new Expr.Let(name.name(), built, body.build());
        });
  }

  private Shape element(Syntax syntax, Typed set) {
    Shape element = set.shape().element();
    if (element == null) {
      throw error(syntax.span(), "expected a set, but this is " + set.shape());
    }
    return element;
  }

  private static List<Expr> buildAll(List<Typed> all) {
    List<Expr> built = new ArrayList<>(all.size());
    for (Typed typed : all) {
      built.add(typed.build());
    }
    return List.copyOf(built);
  }

  private InputException error(Span span, String message) {
    if (expanding == null) {
      return source.error(span, message);
    }
    int line = source.lineOf(expanding.span().from());
    String call = " (in the call of '" + expanding.function().text() + "' on line " + line + ")";
    return source.error(span, message + call);
  }
}
