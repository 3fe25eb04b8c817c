package beth.sql.read;

import beth.sql.Identifier;
import beth.sql.Plan;
import beth.sql.Scalar;
import beth.sql.Scalar.Unread;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import beth.sql.read.NameScope.Place;
import beth.sql.read.Schema.Behaviour;
import beth.sql.read.SqlExpression.Collated;
import beth.sql.read.SqlExpression.Constant;
import beth.sql.read.SqlExpression.Conversion;
import beth.sql.read.SqlExpression.Expanded;
import beth.sql.read.SqlExpression.Inner;
import beth.sql.read.SqlExpression.Invocation;
import beth.sql.read.SqlExpression.Name;
import beth.sql.read.SqlExpression.Numeral;
import beth.sql.read.SqlExpression.Opaque;
import beth.sql.read.SqlExpression.Operation;
import beth.sql.read.SqlExpression.Quantified;
import beth.sql.read.SqlExpression.Row;
import beth.sql.read.SqlExpression.Text;
import beth.syntax.Diagnostic;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Function;

/**
 * Resolves the names in an expression and types it. What is not understood gives {@link Unread},
 * and so does whatever is built on it.
 */
record ScalarBinder(BindingContext context, NameScope scope) {
  /** What a trial gives for an aggregate or a window, which is no value of a row. */
  static final Unread NO_ROW_VALUE =
      new Unread(Diagnostic.of("", "no value of a row"), SqlType.UNKNOWN);

  Scalar bind(SqlExpression expression) {
    context.charge(expression.at(), 1);
    Optional<Scalar> key =
        scope.place().seesGroups()
            ? scope.groups.match(expression, () -> trial(expression))
            : Optional.empty();
    return key.orElseGet(() -> compute(expression));
  }

  List<Scalar> bind(List<SqlExpression> expressions) {
    return expressions.stream().map(this::bind).toList();
  }

  /** An expression in terms of rows, without a trace in the groups or windows. */
  Scalar trial(SqlExpression expression) {
    return scope.in(Place.TRIAL, () -> bind(expression));
  }

  /** A condition that decides which rows there are. */
  Scalar condition(SqlExpression expression) {
    return context.understood(truth(expression));
  }

  Scalar truth(SqlExpression expression) {
    Scalar value = bind(expression);
    return context.built(
        expression.at(), List.of(value), () -> context.conversions.condition(value));
  }

  /** A value by which rows are grouped or sorted. */
  Scalar key(SqlExpression expression, String clause) {
    Scalar value = bind(expression);
    return context.built(
        expression.at(),
        List.of(value),
        () -> {
          ComparisonTyping.requireEquality(value.type(), clause);
          return context.conversions.settle(value);
        });
  }

  private Scalar compute(SqlExpression expression) {
    Extent at = expression.at();
    if (expression instanceof Name name) {
      return name(name);
    } else if (expression instanceof Expanded expanded) {
      return scope.seen(at, expanded.field().value());
    } else if (expression instanceof Constant constant) {
      return constant.value();
    } else if (expression instanceof Text text) {
      return Literals.string(text.value());
    } else if (expression instanceof Numeral number) {
      return context.built(at, List.of(), () -> Literals.number(context.dialect, number.digits()));
    } else if (expression instanceof Operation operation) {
      return new OperatorBinder(context, this).operation(operation);
    } else if (expression instanceof Quantified quantified) {
      return new OperatorBinder(context, this).quantified(quantified);
    } else if (expression instanceof Invocation invocation) {
      return new InvocationBinder(context, scope, this).invocation(invocation);
    } else if (expression instanceof Conversion conversion) {
      Scalar cast = cast(at, bind(conversion.operand()), conversion.type());
      return cast instanceof Unread unread && !conversion.type().isString()
          ? new Unread(unread.reason(), conversion.type())
          : cast;
    } else if (expression instanceof Collated collated) {
      Scalar value = bind(collated.operand());
      return context.built(
          at,
          List.of(value),
          () ->
              context.conversions.collate(
                  value, TypeNames.collation(collated.collation(), context.schema)));
    } else if (expression instanceof Inner inner) {
      return subquery(inner, plan -> inner.exists() ? new Scalar.Exists(plan) : value(plan));
    } else if (expression instanceof Row row) {
      bind(row.items());
      return context.unread(at, "a row as a value");
    } else if (expression instanceof Opaque opaque) {
      return unread(
          context.unsupported(at, opaque.construct()),
          at,
          context.text(at).matches("(?is)array\\s*\\(.*"));
    }
    return context.unread(at, "a whole row as a value");
  }

  Scalar cast(Extent at, Scalar value, SqlType type) {
    return context.built(at, List.of(value), () -> context.conversions.cast(value, type));
  }

  private Scalar name(Name name) {
    Identifier word = name.path().get(0);
    if (name.path().size() == 1
        && !word.quoted()
        && Builtins.category(context.dialect, context.calls.canonical(word.folded())).equals("bare")
        && !word.folded().matches("now|curdate|transaction_timestamp")) {
      // Where the word is reserved, a column of that name was declared in quotes.
      boolean column =
          !word.folded().startsWith("current_")
              && scope.chain().stream()
                  .anyMatch(
                      level ->
                          level
                              .field(name, false)
                              .filter(
                                  f -> !f.name().quoted() || context.dialect == SqlDialect.DUCKDB)
                              .isPresent());
      if (!column) {
        return context.built(
            name.at(), List.of(), () -> context.calls.call(word.folded(), List.of()));
      }
    }
    return scope.column(name);
  }

  private Scalar value(Plan plan) {
    if (plan.columns().size() != 1) {
      throw TypingFailure.invalid(
          "a subquery that is used as a value must have one column, not " + plan.columns().size());
    }
    // SQLite takes the first row, where the others fail.
    return new Scalar.Subquery(
        context.dialect == SqlDialect.SQLITE ? SelectBinder.firstRow(plan) : plan);
  }

  /** Something that is built on a subquery. */
  Scalar subquery(Inner inner, Function<Plan, Scalar> use) {
    Plan plan;
    try {
      plan = new QueryBinder(context).query(inner.query(), scope);
    } catch (UnsupportedSql e) {
      return unread(e, inner.at(), true);
    }
    return context.built(inner.at(), List.of(), () -> use.apply(plan));
  }

  /** A value that was not looked into, unless something in it may change which rows there are. */
  private Scalar unread(UnsupportedSql failure, Extent at, boolean subquery) {
    // An aggregate makes one group of the innermost query whose columns it reads.
    List<NameScope> ungrouped =
        scope.chain().stream()
            .filter(level -> level.place().seesGroups() && !level.groups.isGrouped())
            .toList();
    BiPredicate<Behaviour, List<Identifier>> changesRows =
        (behaviour, names) ->
            behaviour == Behaviour.AGGREGATE
                ? ungrouped.stream()
                    .anyMatch(
                        level ->
                            (!subquery && level.equals(scope))
                                || names.stream().anyMatch(level.range::declares))
                : behaviour == Behaviour.SET_RETURNING && !subquery;
    if (context.holdsCall(at, changesRows)) {
      throw failure;
    }
    return new Unread(failure.diagnostic().orElseThrow(() -> failure), SqlType.UNKNOWN);
  }
}
