package beth.syntax;

import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Symbol;
import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import beth.nrc.Type.SetType;
import beth.nrc.Widening;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BinaryOperator;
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
  private final ContainerChecker containers;
  private Syntax.@Nullable Call expanding;
  private @Nullable String defining;
  private int nodes;
  private int depth;

  Checker(Source source, Scope scope) {
    this.source = source;
    this.scope = scope;
    this.containers = new ContainerChecker(this, scope);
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

  /** Forgets the expression whose check has failed. */
  void recover() {
    scope.unbindAll();
    expanding = null;
    defining = null;
    depth = 0;
  }

  /** Whether this is the first check of a macro's body, where its parameters have no types. */
  boolean isDefining() {
    return defining != null;
  }

  Typed formula(Syntax syntax) {
    return check(syntax, SetType.BOOL, "a condition must be");
  }

  /**
   * Checks against a type, where a Number may stand for an Int. The role reads on into the type, as
   * in "a condition must be".
   */
  Typed check(Syntax syntax, Type expected, String role) {
    Typed typed = infer(syntax);
    Shape shape = expected.isBool() ? bool : Shape.of(expected);
    if (join(shape, syntax, typed, role).isOptional() && !shape.isOptional()) {
      throw mismatch(syntax, typed, shape, role);
    }
    return new Typed(
        shape,
        () -> {
          Expr built = typed.build();
          Type both = Type.join(expected, built.type());
          if (!Widening.alike(both, expected)) {
            throw mismatch(syntax, typed, shape, role);
          }
          return Widening.to(both, built);
        });
  }

  /** The least shape that holds an expected one and that of an expression. */
  Shape join(Shape expected, Syntax syntax, Typed typed, String role) {
    if (typed.shape().join(expected) == null) {
      throw mismatch(syntax, typed, expected, role);
    }
    return Objects.requireNonNull(expected.join(typed.shape()));
  }

  private InputException mismatch(Syntax syntax, Typed typed, Shape expected, String role) {
    Shape found = typed.shape();
    String hint =
        syntax instanceof Syntax.Literal && expected.required().isAtom()
            ? "; Atom has no literals, so declare it as " + found
            : expected.isOptional() ? "" : ContainerChecker.hint(found);
    if (syntax instanceof Syntax.RecordOf && role.startsWith("membership")) {
      hint = "; a set goes in braces";
    }
    return error(syntax.span(), role + " " + expected + ", but this is " + found + hint);
  }

  /** A field that may be missing is read as one that may be null. */
  Typed infer(Syntax syntax) {
    return ContainerChecker.read(inferExactly(syntax));
  }

  /** The same, where a field that is missing differs from one that is null. */
  Typed inferExactly(Syntax syntax) {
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
      return containers.literal(e);
    } else if (syntax instanceof Syntax.Truth e) {
      return new Typed(bool, () -> e.value() ? Expr.Truth.TRUE : Expr.Truth.FALSE);
    } else if (syntax instanceof Syntax.RecordOf e) {
      return recordOf(e);
    } else if (syntax instanceof Syntax.SetOf e) {
      return containers.listed(e.members(), false);
    } else if (syntax instanceof Syntax.ListOf e) {
      return containers.listed(e.items(), true);
    } else if (syntax instanceof Syntax.ListMap e) {
      return containers.listMap(e);
    } else if (syntax instanceof Syntax.Coalesce e) {
      return containers.coalesce(e);
    } else if (syntax instanceof Syntax.Comprehension e) {
      return comprehension(e);
    } else if (syntax instanceof Syntax.Call e) {
      return call(e);
    } else if (syntax instanceof Syntax.Null) {
      return ContainerChecker.nothing();
    } else if (syntax instanceof Syntax.Conversion e) {
      return containers.conversion(e.word(), e.argument());
    } else if (syntax instanceof Syntax.Arithmetic e) {
      return arithmetic(e);
    } else if (syntax instanceof Syntax.If e) {
      Typed condition = formula(e.condition());
      Typed yes = infer(e.yes());
      Typed no = infer(e.no());
      Shape shape = join(yes.shape(), e.no(), no, "the other branch is");
      return new Typed(shape, () -> both(yes, no, (a, b) -> new Expr.If(condition.build(), a, b)));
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
    Typed right = set(e.right(), left.shape());
    Shape shape = join(left.shape(), e.right(), right, "the other side is");
    return new Typed(
        shape, () -> both(left, right, (a, b) -> new Expr.SetOperation(e.operator(), a, b)));
  }

  /** The second operand of an operation on sets. */
  private Typed set(Syntax syntax, Shape other) {
    Typed typed = infer(syntax);
    if (typed.shape().isOptional()) {
      throw mismatch(syntax, typed, other, "the other side is");
    }
    return typed;
  }

  /** Builds two operands at one type. */
  private static Expr both(Typed first, Typed second, BinaryOperator<Expr> form) {
    Expr a = first.build();
    Expr b = second.build();
    Type type = Type.join(a.type(), b.type());
    return form.apply(Widening.to(type, a), Widening.to(type, b));
  }

  private Typed call(Syntax.Call e) {
    String name = e.function().text();
    Symbol symbol = symbols.get(name);
    if (symbol != null) {
      return application(e, symbol);
    } else if (Words.CONVERSIONS.contains(name) && !macros.containsKey(name)) {
      checkArity(e, 1);
      return containers.conversion(name, e.arguments().get(0));
    }
    return Words.FUNCTIONS.contains(name) ? function(e) : expansion(e);
  }

  private Typed name(Syntax.Name e) {
    Scope.Binding binding = scope.find(e.name());
    if (binding == null && e.name().equals(Words.NULL)) {
      return ContainerChecker.nothing();
    } else if (binding == null) {
      String hint =
          macros.containsKey(e.name())
              ? "; the macro of that name needs arguments"
              : Spelling.suggestion(e.name(), scope.visible());
      hint = hint.isEmpty() ? Slips.name(e.name()) : hint;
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
              : Spelling.suggestion(label, record.shape().labels())
                  + ContainerChecker.hint(record.shape());
      throw error(e.label().span(), "no field '" + label + "' in " + record.shape() + hint);
    }
    return new Typed(shape, () -> new Expr.Field(record.build(), label));
  }

  private Typed recordOf(Syntax.RecordOf e) {
    Map<String, Typed> fields = new LinkedHashMap<>();
    Map<String, Shape> shapes = new LinkedHashMap<>();
    for (Map.Entry<String, Syntax> field : e.fields().entrySet()) {
      Typed value =
          e.omissible().contains(field.getKey())
              ? containers.omissible(field.getValue())
              : infer(field.getValue());
      fields.put(field.getKey(), value);
      shapes.put(field.getKey(), value.shape());
    }
    Shape shape = Shape.recordOf(shapes, e.omissible());
    return new Typed(
        shape,
        () -> {
          // Only now are all parts known, so only now can the size of the type be held to its
          // limit.
          shape.type();
          Map<String, Expr> built = new LinkedHashMap<>();
          fields.forEach((label, value) -> built.put(label, value.build()));
          return new Expr.RecordOf(built, e.omissible());
        });
  }

  private Typed comprehension(Syntax.Comprehension e) {
    List<Supplier<Expr.Qualifier>> steps = new ArrayList<>();
    int bound = 0;
    for (Syntax.Qualifier qualifier : e.qualifiers()) {
      if (qualifier instanceof Syntax.Generator generator) {
        Typed range = containers.range(generator.source());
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
    Typed range = containers.range(generator.source());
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

  private Typed arithmetic(Syntax.Arithmetic e) {
    Typed left = operand(e, e.left());
    Typed right = operand(e, e.right());
    Shape shape = left.shape().isWhole() && right.shape().isWhole() ? integer : decimal;
    return new Typed(shape, () -> new Expr.Arithmetic(e.operator(), left.build(), right.build()));
  }

  private Typed operand(Syntax.Arithmetic e, Syntax operand) {
    Typed typed = infer(operand);
    if (typed.shape().isOptional() || typed.shape().join(integer) == null) {
      String forSets =
          switch (e.operator()) {
            case PLUS -> "union";
            case MINUS -> "minus";
            case TIMES -> "intersect";
          };
      String hint =
          typed.shape().isSet()
              ? "; for sets, write '" + forSets + "'"
              : ContainerChecker.hint(typed.shape());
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
      Typed typed = check(argument, parameter, role);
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
    Expr.Relation relation = e.relation();
    if (relation == Expr.Relation.EQUAL
        && e.left() instanceof Syntax.Name label
        && !label.name().equals(Words.NULL)
        && scope.find(label.name()) == null
        && source.text().substring(0, label.span().from()).stripTrailing().endsWith("(")) {
      String hint = Spelling.suggestion(label.name(), scope.visible());
      throw error(
          label.span(),
          "unknown name '" + label.name() + "'; for a record's field, write ':' for '='" + hint);
    }
    Typed left = infer(e.left());
    if (relation == Expr.Relation.IN || relation == Expr.Relation.NOT_IN) {
      Typed set = containers.range(e.right());
      join(Shape.setOf(left.shape()), e.right(), set, "membership needs");
      return new Typed(
          bool,
          () -> {
            Expr member = left.build();
            Expr built = set.build();
            Type type = Type.join(member.type(), built.type().element());
            return new Expr.Comparison(
                relation, Widening.to(type, member), Widening.to(new SetType(type), built));
          });
    } else if (relation == Expr.Relation.SUBSET) {
      element(e.left(), left);
    }
    Typed right =
        relation == Expr.Relation.SUBSET ? set(e.right(), left.shape()) : infer(e.right());
    if (relation == Expr.Relation.EQUAL
        || relation == Expr.Relation.NOT_EQUAL
        || relation == Expr.Relation.SUBSET) {
      join(left.shape(), e.right(), right, "the other side is");
    } else {
      boolean joined = left.shape().join(right.shape()) != null;
      ordered(e.left(), left);
      ordered(e.right(), right);
      if (!joined) {
        throw mismatch(e.right(), right, left.shape(), "the other side is");
      }
    }
    return new Typed(bool, () -> both(left, right, (a, b) -> new Expr.Comparison(relation, a, b)));
  }

  private void ordered(Syntax syntax, Typed typed) {
    Shape shape = typed.shape();
    boolean unknown = isDefining() && (shape.isOpen() || shape.isQuoted());
    if (!unknown && !shape.isOrdered() && (shape.isOptional() || shape.join(integer) == null)) {
      String cause = "only numbers, dates and timestamps have an order, but this is " + shape;
      throw error(syntax.span(), cause + ContainerChecker.hint(shape));
    }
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
      known.addAll(Words.CONVERSIONS);
      String hint = Slips.call(name);
      throw error(
          e.function().span(),
          name.equals(defining)
              ? "the macro '" + name + "' cannot call itself"
              : "unknown macro '"
                  + name
                  + "'"
                  + (hint.isEmpty() ? Spelling.suggestion(name, known) : hint));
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

  Shape element(Syntax syntax, Typed set) {
    Shape element = set.shape().element();
    if (element == null) {
      throw error(
          syntax.span(),
          "expected a set, but this is " + set.shape() + ContainerChecker.hint(set.shape()));
    }
    return element;
  }

  static List<Expr> buildAll(List<Typed> all) {
    List<Expr> built = new ArrayList<>(all.size());
    for (Typed typed : all) {
      built.add(typed.build());
    }
    return List.copyOf(built);
  }

  InputException error(Span span, String message) {
    if (expanding == null) {
      return source.error(span, message);
    }
    int line = source.lineOf(expanding.span().from());
    String call = " (in the call of '" + expanding.function().text() + "' on line " + line + ")";
    return source.error(span, message + call);
  }
}
