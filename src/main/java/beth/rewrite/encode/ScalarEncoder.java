package beth.rewrite.encode;

import static beth.rewrite.encode.Exprs.TRUE;
import static beth.rewrite.encode.Exprs.exists;
import static beth.rewrite.encode.Exprs.not;

import beth.nrc.Expr;
import beth.nrc.Value;
import beth.sql.Column;
import beth.sql.Datum;
import beth.sql.Plan;
import beth.sql.Scalar;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import beth.sql.eval.SqlEvaluator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The value of a scalar in an environment. */
final class ScalarEncoder implements Scalar.Visitor<Cell> {
  private final Encoder encoder;
  private final Environment environment;

  ScalarEncoder(Encoder encoder, Environment environment) {
    this.encoder = encoder;
    this.environment = environment;
  }

  /** A condition, without the detour through a value. */
  Ternary condition(Scalar scalar) {
    if (scalar instanceof Scalar.Comparison c) {
      encoder.noteEquation(c);
      Cell left = c.left().accept(this);
      Cell right = c.right().accept(this);
      encoder.calls().arithmetic().compared(left, right);
      encoder.calls().arithmetic().compared(right, left);
      return encoder.comparisons().compare(c.comparator(), left, right);
    } else if (scalar instanceof Scalar.Junction junction) {
      List<Ternary> parts = junction.operands().stream().map(this::condition).toList();
      List<Expr> yes = parts.stream().map(Ternary::yes).toList();
      List<Expr> no = parts.stream().map(Ternary::no).toList();
      return junction.conjunctive()
          ? new Ternary(Expr.And.of(yes), Expr.Or.of(no))
          : new Ternary(Expr.Or.of(yes), Expr.And.of(no));
    } else if (scalar instanceof Scalar.Not not) {
      return condition(not.operand()).negated();
    } else if (scalar instanceof Scalar.IsNull test) {
      return Ternary.of(test.operand().accept(this).isNull());
    } else if (scalar instanceof Scalar.Exists exists) {
      return Ternary.of(
          BagTerm.some(encoder.plan(inhabitedAlike(exists.plan()), environment), row -> TRUE));
    } else if (scalar instanceof Scalar.Any any) {
      return new Ternary(
          BagTerm.some(
              encoder.plan(any.plan(), environment),
              row -> encoder.condition(any.test(), row.head()).yes()),
          BagTerm.every(
              encoder.plan(any.plan(), environment),
              row -> encoder.condition(any.test(), row.head()).no()));
    } else if (scalar.type().kind() != SqlType.Kind.BOOLEAN) {
      throw new UnsupportedSql(
          "a value of type " + scalar.type() + " as a condition is not supported");
    }
    return Ternary.of(scalar.accept(this));
  }

  /**
   * A plan that has a row just if the given one has: the first rows of a bag do if the bag does.
   */
  private static Plan inhabitedAlike(Plan plan) {
    return plan instanceof Plan.Project
            || (plan instanceof Plan.Sort sort && sort.offset() == 0 && sort.limit().orElse(1) > 0)
        ? inhabitedAlike(plan.inputs().get(0))
        : plan;
  }

  @Override
  public Cell ref(Scalar.Ref ref) {
    return environment.get(ref.column());
  }

  @Override
  public Cell literal(Scalar.Literal literal) {
    return encoder.calls().literal(literal.value(), literal.type());
  }

  @Override
  public Cell call(Scalar.Call call) {
    return applied(call);
  }

  @Override
  public Cell cast(Scalar.Cast cast) {
    return applied(cast);
  }

  /** A call or a cast. Its values are known at the literals that something is equated with. */
  private Cell applied(Scalar scalar) {
    return folded(scalar)
        .orElseGet(
            () -> {
              Cell cell = unfolded(scalar);
              List<Scalar> open =
                  scalar.operands().stream().filter(operand -> !isConstant(operand)).toList();
              Optional<Cell> known =
                  cell.key() instanceof Expr.Apply
                      ? folded(withLiterals(scalar))
                      : Optional.empty();
              if (known.isPresent()) {
                encoder.theory().state(cell.key(), () -> cell.same(known.get()));
              } else if (open.size() == 1 && cell.key() instanceof Expr.Apply) {
                encoder
                    .theory()
                    .state(
                        cell.key(),
                        () ->
                            Expr.And.of(
                                encoder.equated(open.get(0).type()).stream()
                                    .flatMap(
                                        literal -> {
                                          Scalar instance =
                                              scalar.map(
                                                  operand ->
                                                      isConstant(operand) ? operand : literal,
                                                  plan -> plan);
                                          return folded(instance)
                                              .map(value -> unfolded(instance).same(value))
                                              .stream();
                                        })
                                    .toList()));
              }
              return cell;
            });
  }

  /** A scalar with the strings and integers that its columns hold here, as in a row of VALUES. */
  private Scalar withLiterals(Scalar scalar) {
    if (!(scalar instanceof Scalar.Ref)) {
      return scalar.map(this::withLiterals, plan -> plan);
    }
    Cell cell = scalar.accept(this);
    SqlType type = scalar.type();
    if (cell.isNull().equals(Exprs.FALSE) && cell.key() instanceof Expr.Literal literal) {
      if (type.kind() == SqlType.Kind.INTEGER) {
        return new Scalar.Literal(new Datum.Exact(literal.value().decimal()), type);
      } else if (type.kind() == SqlType.Kind.TEXT
          && type.equalityIsIdentity()
          && literal.value() instanceof Value.Text text) {
        return new Scalar.Literal(new Datum.Text(text.text()), type);
      }
    }
    return scalar;
  }

  private Cell unfolded(Scalar scalar) {
    List<Cell> operands = scalar.operands().stream().map(operand -> operand.accept(this)).toList();
    return scalar instanceof Scalar.Call call
        ? encoder.calls().call(call, operands, environment.moment())
        : encoder.calls().cast(operands.get(0), scalar.type());
  }

  private Optional<Cell> folded(Scalar scalar) {
    return isConstant(scalar)
        ? SqlEvaluator.constant(scalar, encoder.dialect())
            .map(value -> encoder.calls().literal(value, scalar.type()))
        : Optional.empty();
  }

  private static boolean isConstant(Scalar scalar) {
    return !(scalar instanceof Scalar.Ref
            || scalar instanceof Scalar.Nested
            || scalar instanceof Scalar.Unread)
        && scalar.operands().stream().allMatch(ScalarEncoder::isConstant);
  }

  @Override
  public Cell comparison(Scalar.Comparison comparison) {
    return condition(comparison).cell();
  }

  @Override
  public Cell junction(Scalar.Junction junction) {
    return condition(junction).cell();
  }

  @Override
  public Cell not(Scalar.Not not) {
    return condition(not).cell();
  }

  @Override
  public Cell isNull(Scalar.IsNull test) {
    return condition(test).cell();
  }

  @Override
  public Cell exists(Scalar.Exists exists) {
    return condition(exists).cell();
  }

  @Override
  public Cell any(Scalar.Any any) {
    return condition(any).cell();
  }

  @Override
  public Cell choice(Scalar.Case choice) {
    CallEncoder calls = encoder.calls();
    Cell result = encoder.converted(choice.otherwise().accept(this), choice.type());
    for (int i = choice.branches().size() - 1; i >= 0; i--) {
      Scalar.When branch = choice.branches().get(i);
      Cell value = encoder.converted(branch.result().accept(this), choice.type());
      result = calls.choice(condition(branch.condition()).yes(), value, result, choice.type());
    }
    return result;
  }

  @Override
  public Cell subquery(Scalar.Subquery subquery) {
    Column column = subquery.plan().columns().get(0);
    Supplier<List<BagTerm<Cell>>> rows =
        () ->
            BagTerm.map(
                encoder.plan(subquery.plan(), environment),
                row -> row.with(row.head().get(column)));
    List<BagTerm<Cell>> terms = rows.get();
    if (terms.size() == 1 && terms.get(0).generators().isEmpty()) {
      return encoder
          .calls()
          .choice(
              terms.get(0).condition(),
              terms.get(0).head(),
              Cell.absent(column.type()),
              column.type());
    }
    return encoder
        .aggregates()
        .only(AggregateEncoder.Site.of(subquery.plan(), environment), rows, column.type());
  }

  @Override
  public Cell unread(Scalar.Unread unread) {
    throw new UnsupportedSql(unread.reason());
  }
}
