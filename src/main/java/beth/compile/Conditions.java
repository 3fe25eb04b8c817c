package beth.compile;

import beth.logic.Formula;
import beth.logic.Formula.Equality;
import beth.logic.Formula.Junction;
import beth.logic.Formula.Membership;
import beth.logic.Formula.Order;
import beth.logic.Formula.Quantified;
import beth.logic.Formulas;
import beth.logic.Query.Generator;
import beth.logic.Row;
import beth.logic.Term;
import beth.logic.Terms;
import beth.nrc.Type;
import beth.nrc.Type.OptionalType;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Δ0 formulas as SQL conditions, which are never null. A quantifier over an optional is a test for
 * null, and one over an array in the row is an array function. Any other is a semi-join or an
 * anti-join, or under a disjunction an outer join.
 */
final class Conditions {
  private final Statement statement;
  private final Dialect dialect;
  private final Joins joins;

  Conditions(Statement statement) {
    this.statement = statement;
    dialect = statement.dialect();
    joins = new Joins(statement, this);
  }

  Joins joins() {
    return joins;
  }

  /** An equivalent formula in which a table is only ever the range of a quantifier. */
  Formula overTables(Formula formula) {
    if (formula instanceof Junction f) {
      return Formulas.junction(f.conjunctive(), f.parts().stream().map(this::overTables).toList());
    } else if (formula instanceof Quantified f) {
      return new Quantified(f.existential(), f.row(), f.set(), overTables(f.body()));
    } else if (formula instanceof Membership f
        && !f.set().type().isBool()
        && (!statement.variables().isVariable(f.set())
            || Terms.any(f, statement::isTable)
            || mixes(f))) {
      return overTables(Match.unfold(f));
    } else if (formula instanceof Equality f && Terms.any(f, statement::isTable)) {
      Formula equal = Formulas.and(subset(f.left(), f.right()), subset(f.right(), f.left()));
      return overTables(f.positive() ? equal : Formulas.not(equal));
    }
    return Builtins.bare(formula);
  }

  /** Whether the array functions cannot do it: find an entry, a null, or an Int among Numbers. */
  private static boolean mixes(Membership f) {
    return !f.set().type().isCollection()
        || f.set().type().element() instanceof OptionalType
        || !f.set().type().element().leaves().stream()
            .map(Type.Leaf::type)
            .toList()
            .equals(f.element().stream().map(Term::type).toList());
  }

  private static Formula subset(Term small, Term large) {
    Row row = Row.memberOf("m", small);
    return new Quantified(false, row, small, new Membership(true, row.leaves(), large));
  }

  /** Keeps the rows of a frame that meet all the conjuncts. */
  void require(Frame frame, List<Formula> conjuncts) {
    List<Formula> later = new ArrayList<>();
    for (Formula conjunct : conjuncts) {
      if (needsNoJoin(conjunct)) {
        frame.filter(operand(frame, conjunct), false);
      } else {
        later.add(conjunct);
      }
    }
    for (Formula conjunct : later) {
      Optional<String> test =
          conjunct instanceof Quantified f && !(f.set().type() instanceof OptionalType)
              ? quantifier(frame, f, true)
              : Optional.of(operand(frame, conjunct));
      test.ifPresent(condition -> frame.filter(condition, true));
    }
  }

  private boolean needsNoJoin(Formula formula) {
    if (formula instanceof Junction f) {
      return f.parts().stream().allMatch(this::needsNoJoin);
    }
    return !(formula instanceof Quantified) || staysInRow(formula);
  }

  /** Whether the formula may stand in a lambda, where no table can be read. */
  boolean staysInRow(Formula formula) {
    return !Terms.any(formula, this::isInput);
  }

  boolean isInput(Term term) {
    return term instanceof Term.Variable && !statement.variables().isVariable(term);
  }

  /** The formula as a condition on the rows of a frame, which gains the lookups that it reads. */
  String test(Frame frame, Formula formula) {
    return sql(frame, overTables(formula));
  }

  private String sql(Frame frame, Formula formula) {
    if (formula instanceof Equality f) {
      return equation(frame, f);
    } else if (formula instanceof Order f) {
      return frame.operand(f.low()) + (f.strict() ? " < " : " <= ") + frame.operand(f.high());
    } else if (formula instanceof Membership f) {
      return (f.positive() ? "" : "NOT ") + member(frame, f);
    } else if (formula instanceof Quantified f && f.set().type() instanceof OptionalType) {
      return overOptional(frame, f);
    } else if (formula instanceof Quantified f) {
      return staysInRow(f) ? overList(frame, f) : quantifier(frame, f, false).orElseThrow();
    }
    Junction f = (Junction) formula;
    List<String> parts = f.parts().stream().map(part -> operand(frame, part)).toList();
    if (parts.isEmpty()) {
      return f.conjunctive() ? "TRUE" : "FALSE";
    }
    return String.join(f.conjunctive() ? " AND " : " OR ", parts);
  }

  private String equation(Frame frame, Equality f) {
    if (Builtins.isNull(f.right())) {
      return frame.operand(f.left()) + (f.positive() ? " IS NULL" : " IS NOT NULL");
    }
    Encoding encoding = statement.encoding();
    Type type = Type.join(f.left().type(), f.right().type());
    return encoding.equation(
        f.positive(),
        encoding.widened(frame.operand(f.left()), f.left().type(), type),
        encoding.widened(frame.operand(f.right()), f.right().type(), type),
        type instanceof OptionalType);
  }

  private String overOptional(Frame frame, Quantified f) {
    String present = frame.open(new Generator(f.row(), f.set()));
    String guard = f.existential() ? present : frame.value(f.set()) + " IS NULL";
    if (f.existential() ? f.body().isTrue() : f.body().isFalse()) {
      return guard;
    }
    return "(" + guard + (f.existential() ? " AND " : " OR ") + operand(frame, f.body()) + ")";
  }

  private String operand(Frame frame, Formula formula) {
    String text = sql(frame, formula);
    return formula instanceof Junction f && f.parts().size() > 1 ? "(" + text + ")" : text;
  }

  private String member(Frame frame, Membership membership) {
    String set = frame.value(membership.set());
    if (membership.set().type().isBool()) {
      return set;
    }
    List<String> leaves = membership.element().stream().map(frame::value).toList();
    return dialect.contains(
        set, statement.encoding().assemble(membership.set().type().element(), leaves));
  }

  private String overList(Frame frame, Quantified formula) {
    Frame inside = frame.copy();
    Frame.Lambda lambda =
        inside.enter(
            new Generator(formula.row(), formula.set()), statement.variables().of(formula.body()));
    String test =
        sql(inside, formula.existential() ? formula.body() : Formulas.not(formula.body()));
    String witnesses = dialect.filter(lambda.array(), lambda.variable(), test);
    return dialect.isEmpty(witnesses, !formula.existential());
  }

  /**
   * Looks up whether a quantifier holds.
   *
   * @param required whether rows for which it fails may be dropped
   * @return the condition, unless the join has applied it already
   */
  private Optional<String> quantifier(Frame frame, Quantified formula, boolean required) {
    boolean positive = formula.existential();
    Formula body = positive ? formula.body() : Formulas.not(formula.body());
    Set<Term> key = statement.variables().of(formula);
    Match match = Match.of(List.of(new Generator(formula.row(), formula.set())), body);
    Optional<String> extreme = Extremes.exists(statement, joins, frame, match, key);
    if (extreme.isPresent()) {
      return extreme.map(test -> (positive ? "" : "NOT ") + test);
    } else if (body.parts(false).size() > 1 && !key.isEmpty()) {
      List<Formula> cases = new ArrayList<>();
      for (Formula part : body.parts(false)) {
        cases.add(overTables(Formulas.quantify(true, formula.row(), formula.set(), part)));
      }
      Formula some = Formulas.junction(false, cases);
      if (!required) {
        return Optional.of(operand(frame, positive ? some : Formulas.not(some)));
      }
      require(frame, (positive ? some : Formulas.not(some)).parts(true));
      return Optional.empty();
    }
    return lookUp(new Subquery(statement, frame, key, List.of(match)), positive, required);
  }

  private Optional<String> lookUp(Subquery subquery, boolean positive, boolean required) {
    boolean filtering = required && !subquery.link().isEmpty();
    List<Frame> frames = subquery.frames(joins, 0, List.of());
    List<Select> arms = new ArrayList<>();
    List<String> columns = new ArrayList<>();
    for (Frame frame : frames) {
      Select arm = subquery.select(frame, columns);
      if (!filtering) {
        arm.appendAs("TRUE", "found");
      }
      arms.add(filtering || frames.size() > 1 ? arm : arm.distinct());
    }
    String table = statement.define("witnesses", "", arms);
    if (filtering) {
      subquery.joinBack(positive ? "SEMI" : "ANTI", table, columns);
      return Optional.empty();
    }
    subquery.joinBack("LEFT", table, columns);
    return Optional.of(table + (positive ? ".found IS NOT NULL" : ".found IS NULL"));
  }
}
