package beth.data.engine;

import beth.data.Rows;
import beth.nrc.Expr;
import beth.nrc.Expr.Relation;
import beth.nrc.Type;
import beth.nrc.Value;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * A condition that the data breaks.
 *
 * @param conjunct the first conjunct that fails
 * @param rows values of its universal variables for which it fails, outermost first
 */
public record Violation(Expr conjunct, List<Witness> rows) {
  /** The value of a quantified variable. */
  public record Witness(String variable, Type type, Value value) {}

  /**
   * Checks a formula over the engine's inputs. Witnesses are found one variable at a time, so each
   * step is a query with at most one row for each row of a range, however many pairs offend.
   */
  public static Optional<Violation> find(Engine engine, Expr formula) throws IOException {
    return new Search(engine).find(formula, body -> body);
  }

  /** A context puts a formula under the lets and witnesses that surround it. */
  private record Search(Engine engine, List<Witness> rows) {
    /** No program can use this name, since a problem file cannot hold a zero byte. */
    private static final String RESERVED = "\0witness";

    Search(Engine engine) {
      this(engine, new ArrayList<>());
    }

    Optional<Violation> find(Expr formula, UnaryOperator<Expr> context) throws IOException {
      if (formula instanceof Expr.Let let) {
        return find(let.body(), binding(context, let.name(), let.value()));
      } else if (!(formula instanceof Expr.And and)) {
        return fails(formula, context)
            ? Optional.of(new Violation(formula, rows))
            : Optional.empty();
      } else {
        Optional<Violation> found = Optional.empty();
        for (int i = 0; i < and.operands().size() && found.isEmpty(); i++) {
          found = find(and.operands().get(i), context);
        }
        return found;
      }
    }

    private boolean fails(Expr formula, UnaryOperator<Expr> context) throws IOException {
      if (formula instanceof Expr.Quantified all && all.quantifier() == Expr.Quantifier.FORALL) {
        return hasWitness(all.name(), all.range(), all.body(), context);
      } else if (formula instanceof Expr.Not not
          && not.operand() instanceof Expr.Quantified some
          && some.quantifier() == Expr.Quantifier.EXISTS) {
        return hasWitness(some.name(), some.range(), new Expr.Not(some.body()), context);
      } else if (formula instanceof Expr.Implies implies && !rows.isEmpty()) {
        // The implication is known to fail, so its conclusion does.
        return find(implies.conclusion(), context).isPresent();
      } else if (formula instanceof Expr.Comparison c && c.left().type().isCollection()) {
        if (c.relation() == Relation.SUBSET) {
          return exceeds(c.left(), c.right(), context);
        } else if (c.relation() == Relation.EQUAL && rows.isEmpty()) {
          return exceeds(c.left(), c.right(), context) || exceeds(c.right(), c.left(), context);
        }
      }
      return engine.evaluate(context.apply(formula)).collect(formula.type()).members().isEmpty();
    }

    private boolean exceeds(Expr small, Expr large, UnaryOperator<Expr> context)
        throws IOException {
      Expr extra = new Expr.SetOperation(Expr.SetOperator.MINUS, small, large);
      Optional<Value> row = engine.first(context.apply(extra));
      row.ifPresent(value -> rows.add(new Witness("member", small.type().element(), value)));
      return row.isPresent();
    }

    private boolean hasWitness(String name, Expr range, Expr body, UnaryOperator<Expr> context)
        throws IOException {
      Type type = range.type().element();
      Expr offenders =
          new Expr.Comprehension(
              new Expr.Name(name, type),
              List.of(new Expr.Generator(name, range), new Expr.Filter(new Expr.Not(body))));
      if (!offenders.type().isCollection()) {
        return !engine
            .evaluate(context.apply(offenders))
            .collect(offenders.type())
            .members()
            .isEmpty();
      }
      Optional<Value> row = engine.first(context.apply(offenders));
      if (row.isPresent()) {
        Expr.Name held = new Expr.Name(RESERVED + rows.size(), type);
        rows.add(new Witness(name, type, row.get()));
        engine.load(held.name(), type, Rows.of(row.get(), type));
        find(body, binding(context, name, held));
      }
      return row.isPresent();
    }

    private static UnaryOperator<Expr> binding(UnaryOperator<Expr> outer, String name, Expr value) {
      return body -> outer.apply(new Expr.Let(name, value, body));
    }
  }
}
