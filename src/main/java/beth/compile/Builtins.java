package beth.compile;

import beth.logic.Formula;
import beth.logic.Formula.Equality;
import beth.logic.Formula.Junction;
import beth.logic.Formula.Order;
import beth.logic.Formula.Quantified;
import beth.logic.Formulas;
import beth.logic.Operation;
import beth.logic.Term;
import beth.nrc.Expr;
import beth.nrc.Symbol;
import beth.nrc.Type;
import beth.nrc.Value;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** SQL's own operations on atoms, as functions whose names no problem file can hold. */
final class Builtins {
  private static final String NULL = "\0null";
  private static final String VALUE = "\0value";
  private static final String COALESCE = "\0coalesce";
  private static final String LITERAL = "\0literal";

  private Builtins() {}

  static Expr none(Type type) {
    return call(NULL, type);
  }

  /** The value of an optional, which only a test for null may guard. */
  static Expr value(Expr optional) {
    return call(VALUE, optional.type().element(), optional);
  }

  /** The same for a term. */
  static Term value(Term optional) {
    Symbol symbol = new Symbol(VALUE, List.of(optional.type()), optional.type().element());
    return new Term.Compound(new Operation.Call(symbol), List.of(optional));
  }

  static Formula isPresent(Term optional) {
    Operation none = new Operation.Call(new Symbol(NULL, List.of(), optional.type()));
    return new Equality(false, optional, new Term.Compound(none, List.of()));
  }

  static Expr coalesce(Expr optional, Expr fallback, Type type) {
    return call(COALESCE, type, optional, fallback);
  }

  /** A date or a time, which as a term would be a mere number. */
  static Expr literal(Expr.Literal literal) {
    return call(LITERAL, literal.type(), new Expr.Literal(literal.value()));
  }

  private static Expr call(String name, Type result, Expr... arguments) {
    List<Type> types = Arrays.stream(arguments).map(Expr::type).toList();
    return new Expr.Apply(new Symbol(name, types, result), List.of(arguments));
  }

  static boolean isNull(Term term) {
    return term instanceof Term.Compound c && calls(c.operation(), NULL);
  }

  /** A formula that compares optionals in place of their values, so that joins can be found. */
  static Formula bare(Formula formula) {
    if (formula instanceof Equality f) {
      return Formulas.equality(f.positive(), bare(f.left()), bare(f.right()));
    } else if (formula instanceof Order f) {
      return new Order(f.strict(), bare(f.low()), bare(f.high()));
    } else if (formula instanceof Quantified f) {
      return new Quantified(f.existential(), f.row(), f.set(), bare(f.body()));
    } else if (formula instanceof Junction f) {
      return Formulas.junction(f.conjunctive(), f.parts().stream().map(Builtins::bare).toList());
    }
    return formula;
  }

  private static Term bare(Term term) {
    return term instanceof Term.Compound c && calls(c.operation(), VALUE)
        ? bare(c.arguments().get(0))
        : term;
  }

  /** Whether the result is always one of the arguments. */
  static boolean copies(Operation operation) {
    return calls(operation, VALUE) || calls(operation, COALESCE);
  }

  /** The value of a date or a time that is written out. */
  static Optional<Value> literal(Term.Compound term) {
    return calls(term.operation(), LITERAL)
        ? Optional.of(((Term.Constant) term.arguments().get(0)).value())
        : Optional.empty();
  }

  /** The SQL for an operation on SQL values, if it is one of these. */
  static Optional<String> sql(Operation operation, List<String> arguments, Encoding encoding) {
    if (calls(operation, NULL)) {
      return Optional.of(encoding.plainDefault(operation.type(List.of())));
    } else if (calls(operation, COALESCE)) {
      return Optional.of("coalesce(" + String.join(", ", arguments) + ")");
    }
    return calls(operation, VALUE) ? Optional.of(arguments.get(0)) : Optional.empty();
  }

  private static boolean calls(Operation operation, String name) {
    return operation instanceof Operation.Call call && call.function().name().equals(name);
  }
}
