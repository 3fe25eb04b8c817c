package beth.simplify;

import beth.logic.Linear;
import beth.nrc.Expr;
import beth.nrc.Subexpressions;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.nrc.Widening;
import beth.syntax.Printer;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds {@code {e(o ?? d) | …}} in {@code {e(x) | …, x <- o} ∪ {e(d) | …, o = null}}. */
final class NullCases {
  /** Every pair of operands is compared, so more stay as they are. */
  private static final int MOST_OPERANDS = 32;

  private final Expr.Name value;
  private final Expr optional;

  private NullCases(Expr.Name value, Expr optional) {
    this.value = value;
    this.optional = optional;
  }

  /** An expression that equals a union. */
  static Expr merged(Expr.SetOperation union) {
    List<Expr> operands = new ArrayList<>(operands(union).toList());
    for (int i = 0; i < operands.size() && operands.size() <= MOST_OPERANDS; i++) {
      for (int j = 0; j < operands.size(); j++) {
        Expr both =
            spelled(operands.get(i)) instanceof Expr.Comprehension some
                    && operands.get(j) instanceof Expr.Comprehension none
                ? merged(some, none)
                : null;
        if (both != null) {
          operands.set(i, both);
          operands.remove(j);
          Expr rest =
              operands.stream()
                  .reduce((a, b) -> new Expr.SetOperation(union.operator(), a, b))
                  .orElseThrow();
          return operands.size() == 1 ? both : merged((Expr.SetOperation) rest);
        }
      }
    }
    return union;
  }

  /** The members of an optional value as a comprehension, and any other set as it is. */
  private static Expr spelled(Expr set) {
    if (Idioms.optional(set) == null) {
      return set;
    }
    Expr.Name member = new Expr.Name("`x", set.type().element());
    return new Expr.Comprehension(member, List.of(new Expr.Generator(member.name(), set)));
  }

  static Stream<Expr> operands(Expr expr) {
    return expr instanceof Expr.SetOperation e && e.operator() == Expr.SetOperator.UNION
        ? Stream.concat(operands(e.left()), operands(e.right()))
        : Stream.of(expr);
  }

  private static @Nullable Expr merged(Expr.Comprehension some, Expr.Comprehension none) {
    for (Expr.Qualifier qualifier : some.qualifiers()) {
      Expr optional =
          qualifier instanceof Expr.Generator each ? Idioms.optional(each.source()) : null;
      Expr either =
          qualifier instanceof Expr.Generator each ? missingAsNull(each, some, none) : null;
      if (either != null) {
        return either;
      } else if (optional != null && optional.type().element() instanceof Type.AtomType atom) {
        Expr.Name value = new Expr.Name(((Expr.Generator) qualifier).name(), atom);
        Expr absent =
            new Expr.Comparison(Expr.Relation.EQUAL, optional, new Expr.Null(optional.type()));
        List<Expr.Qualifier> ours = new ArrayList<>(some.qualifiers());
        List<Expr.Qualifier> theirs = new ArrayList<>(none.qualifiers());
        if (ours.remove(qualifier)
            && theirs.remove(new Expr.Filter(absent))
            && ours.equals(theirs)) {
          Expr head = new NullCases(value, optional).head(some.head(), none.head());
          Expr both =
              head == null
                  ? null
                  : ours.isEmpty() ? Expr.SetOf.single(head) : new Expr.Comprehension(head, ours);
          if (both != null && !Subexpressions.freeNames(both).contains(value.name())) {
            return both;
          }
        }
      }
    }
    return null;
  }

  /** Both cases of a field that may be missing or null, if they treat missing as null. */
  private static @Nullable Expr missingAsNull(
      Expr.Generator each, Expr.Comprehension some, Expr.Comprehension none) {
    if (!(each.source() instanceof Expr.Members members
        && members.collection().type() instanceof Type.OptionalType
        && members.type().element() instanceof Type.OptionalType type)) {
      return null;
    }
    List<Expr.Qualifier> ours = new ArrayList<>(some.qualifiers());
    List<Expr.Qualifier> theirs = new ArrayList<>(none.qualifiers());
    Expr missing =
        new Expr.Comparison(Expr.Relation.EQUAL, members, Expr.SetOf.empty(members.type()));
    ours.remove(each);
    if (!theirs.remove(new Expr.Filter(missing)) || !ours.equals(theirs) || ours.isEmpty()) {
      return null;
    }
    Expr.Name value = new Expr.Name(each.name(), type);
    Expr both =
        new Expr.Comprehension(
            replaced(some.head(), value, new Expr.Flatten(members.collection())), ours);
    return Printer.line(replaced(some.head(), value, new Expr.Null(type)))
                .equals(Printer.line(none.head()))
            && !Subexpressions.freeNames(both).contains(value.name())
        ? both
        : null;
  }

  /** A name is left where a binder is around it, which could capture the replacement. */
  private static Expr replaced(Expr expr, Expr.Name name, Expr replacement) {
    return expr.equals(name)
        ? replacement
        : Subexpressions.mapInScope(
            expr,
            List.of(),
            (part, bound) -> bound.isEmpty() ? replaced(part, name, replacement) : part);
  }

  /** What is the one where there is a value, and the other where there is none; null if unknown. */
  private @Nullable Expr head(Expr some, Expr none) {
    if (some instanceof Expr.RecordOf a && none instanceof Expr.RecordOf b) {
      Map<String, Expr> fields = new LinkedHashMap<>(a.fields());
      for (Map.Entry<String, Expr> field : fields.entrySet()) {
        Expr both = head(field.getValue(), Objects.requireNonNull(b.fields().get(field.getKey())));
        if (both == null) {
          return null;
        }
        field.setValue(both);
      }
      return new Expr.RecordOf(fields, a.type().omissible());
    } else if (some.equals(none)) {
      return some;
    } else if (some.equals(value)) {
      return new Expr.Coalesce(optional, none);
    } else if (some.equals(Widening.some(value)) && none instanceof Expr.Null) {
      return optional;
    }
    Expr zero = new Expr.Literal(Value.Int.of(0));
    return some.type().isNumeric() && sum(with(zero, some)).equals(sum(none))
        ? with(new Expr.Coalesce(optional, zero), some)
        : null;
  }

  /** Only arithmetic is entered, since it binds no name. */
  private Expr with(Expr replacement, Expr expr) {
    if (expr instanceof Expr.Arithmetic) {
      return Subexpressions.map(expr, part -> with(replacement, part));
    }
    return expr.equals(value) ? replacement : expr;
  }

  private static Linear<Expr> sum(Expr expr) {
    if (expr instanceof Expr.Arithmetic e && e.operator() != Expr.Operator.TIMES) {
      return sum(e.left())
          .plus(BigDecimal.valueOf(e.operator() == Expr.Operator.PLUS ? 1 : -1), sum(e.right()));
    } else if (expr instanceof Expr.Arithmetic e && e.left() instanceof Expr.Literal factor) {
      return sum(e.right()).times(factor.value().decimal());
    }
    return expr instanceof Expr.Literal e
        ? Linear.constant(e.value().decimal())
        : Linear.unknown(expr);
  }
}
