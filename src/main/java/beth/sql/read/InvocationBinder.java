package beth.sql.read;

import beth.sql.AggregateCall;
import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Identifier;
import beth.sql.Routine;
import beth.sql.Scalar;
import beth.sql.Scalar.Unread;
import beth.sql.SortKey;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import beth.sql.WindowCall;
import beth.sql.WindowCall.Frame;
import beth.sql.read.NameScope.Place;
import beth.sql.read.Schema.Behaviour;
import beth.sql.read.Schema.DeclaredFunction;
import beth.sql.read.SqlExpression.Invocation;
import beth.sql.read.SqlExpression.Modifiers;
import beth.sql.read.SqlExpression.Ordering;
import beth.sql.read.SqlExpression.Over;
import beth.sql.read.SqlExpression.Row;
import beth.syntax.Spelling;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

/** Binds the calls of functions, aggregates and window functions. */
record InvocationBinder(BindingContext context, NameScope scope, ScalarBinder scalars) {
  Scalar invocation(Invocation call) {
    String name = SqlNames.spell(context.dialect, call.path());
    if (name.equals("$sum0")) {
      Scalar sum = call.over().isPresent() ? window(call, "sum") : aggregate(call, "sum");
      return context.built(
          call.at(),
          List.of(sum),
          () -> context.calls.call("coalesce", List.of(sum, Scalar.Literal.of(0))));
    }
    Behaviour behaviour = context.typed(call.at(), () -> context.behaviour(call.path()));
    boolean pairwise =
        context.dialect == SqlDialect.SQLITE
            && name.matches("min|max")
            && call.arguments().size() > 1;
    if (behaviour == Behaviour.SET_RETURNING) {
      throw context.unsupported(call.at(), "the function " + name + ", which returns rows,");
    } else if (call.over().isPresent()) {
      return window(call, name);
    } else if (!call.modifiers().equals(Modifiers.NONE)
        || (behaviour == Behaviour.AGGREGATE && !pairwise)) {
      return aggregate(call, name);
    } else if (behaviour == Behaviour.WINDOW) {
      throw context.error(call.at(), name + " needs OVER");
    }
    List<Scalar> arguments = scalars.bind(call.arguments());
    if (behaviour == Behaviour.VOLATILE) {
      return context.unread(call.at(), "the volatile function " + name);
    }
    return context.built(
        call.at(),
        arguments,
        () -> {
          List<DeclaredFunction> declared = declared(call, name);
          if (declared.isEmpty()) {
            return context.calls.call(name, arguments);
          }
          Routine routine =
              new Routine(
                  name,
                  Routine.Notation.FUNCTION,
                  declared.stream().allMatch(DeclaredFunction::strict)
                      ? Routine.Nulls.STRICT
                      : Routine.Nulls.UNKNOWN,
                  behaviour == Behaviour.STABLE
                      ? Routine.Volatility.STABLE
                      : Routine.Volatility.IMMUTABLE,
                  false);
          boolean single = declared.size() == 1 && context.dialect.meansPostgres();
          return new Scalar.Call(
              routine,
              context.conversions.passed(
                  arguments, single ? declared.get(0).parameters() : List.of()),
              result(declared));
        });
  }

  /** The user's functions of this name. Their parameters are not known, so none may be built in. */
  private List<DeclaredFunction> declared(Invocation call, String name) {
    List<DeclaredFunction> declared = context.schema.functions(call.path());
    if (!declared.isEmpty()
        && !Builtins.signatures(context.dialect, context.calls.canonical(name)).isEmpty()) {
      throw TypingFailure.unsupported(name + ", which is both built in and declared,");
    }
    return declared;
  }

  private static SqlType result(List<DeclaredFunction> overloads) {
    List<SqlType> types =
        overloads.stream()
            .map(function -> Conversions.unsized(function.result()))
            .distinct()
            .toList();
    return types.size() == 1 ? types.get(0) : SqlType.UNKNOWN;
  }

  private Scalar aggregate(Invocation call, String name) {
    NameScope owner = owner(call);
    if (owner.place() == Place.TRIAL) {
      return ScalarBinder.NO_ROW_VALUE;
    } else if (!owner.place().seesGroups()) {
      throw context.error(
          call.at(),
          "an aggregate cannot stand in "
              + owner.place().phrase
              + (owner.place() == Place.WHERE ? "; use HAVING" : ""));
    } else if (name.matches("min|max") && call.arguments().size() > 1) {
      throw context.unsupported(call.at(), name + " of several arguments");
    }
    owner.groups.markGrouped();
    if (name.equals("grouping") || name.equals("grouping_id")) {
      return grouping(call, owner);
    }
    return owner.in(
        Place.ARGUMENT,
        () -> scope.in(Place.ARGUMENT, () -> typed(call, name, List.of(), owner.groups::add)));
  }

  /** An aggregate belongs to the innermost query whose columns it reads. */
  private NameScope owner(Invocation call) {
    List<NameScope> chain = scope.chain();
    if (chain.stream().skip(1).allMatch(level -> level.range.members().isEmpty())) {
      return scope;
    }
    List<SqlExpression> parts = new ArrayList<>(call.arguments());
    call.modifiers().filter().ifPresent(parts::add);
    call.modifiers().order().forEach(key -> parts.add(key.value()));
    Supplier<List<Scalar>> trial = () -> scalars.bind(parts);
    for (NameScope level : chain) {
      Supplier<List<Scalar>> inner = trial;
      trial = () -> level.in(Place.TRIAL, inner);
    }
    Set<Column> read = new HashSet<>();
    for (Scalar value : trial.get()) {
      if (value instanceof Unread unread
          && !unread.reason().equals(ScalarBinder.NO_ROW_VALUE.reason())
          && chain.stream().skip(1).anyMatch(level -> level.place().seesGroups())) {
        throw new UnsupportedSql(unread.reason());
      }
      read.addAll(Algebra.reads(value));
    }
    return chain.stream()
        .filter(level -> level.range.plan().columns().stream().anyMatch(read::contains))
        .findFirst()
        .orElse(scope);
  }

  private Scalar grouping(Invocation call, NameScope owner) {
    List<Scalar> keys = new ArrayList<>();
    for (SqlExpression argument : call.arguments()) {
      keys.add(
          owner
              .groups
              .key(argument, owner.in(Place.TRIAL, () -> scalars.trial(argument)))
              .orElseThrow(
                  () ->
                      context.error(argument.at(), "an argument of GROUPING must be in GROUP BY")));
    }
    if (keys.isEmpty() || keys.size() > 31 || !call.modifiers().equals(Modifiers.NONE)) {
      throw context.unsupported(call.at(), "this form of GROUPING");
    }
    Column column =
        new Column(
            Identifier.of("grouping"),
            context.dialect.meansPostgres() ? SqlType.INTEGER : SqlType.BIGINT,
            false);
    return owner.groups.add(AggregateCall.of(column, "grouping", keys.toArray(Scalar[]::new)));
  }

  /** Types a call and uses it, unless a part of it or one of some other values is unread. */
  private Scalar typed(
      Invocation call, String name, List<Scalar> others, Function<AggregateCall, Scalar> use) {
    Modifiers modifiers = call.modifiers();
    Optional<Row> row = countedRow(call, name);
    List<Scalar> arguments = scalars.bind(row.map(Row::items).orElse(call.arguments()));
    Scalar filter = modifiers.filter().map(scalars::truth).orElse(Scalar.Literal.TRUE);
    List<SortKey> order = keys(modifiers.order());
    List<Scalar> all = new ArrayList<>(arguments);
    all.add(filter);
    all.addAll(others);
    order.forEach(key -> all.add(key.value()));
    return context.built(
        call.at(),
        all,
        () -> {
          List<DeclaredFunction> declared = declared(call, name);
          if (row.isPresent()) {
            return use.apply(countOfRows(true, arguments, filter));
          } else if (context.dialect == SqlDialect.PORTABLE
              && name.equals("count")
              && arguments.size() > 1
              && order.isEmpty()) {
            // Calcite counts the rows in which no argument is NULL.
            List<Scalar> conditions =
                new ArrayList<>(List.of(context.conversions.condition(filter)));
            arguments.forEach(value -> conditions.add(new Scalar.Not(new Scalar.IsNull(value))));
            return use.apply(countOfRows(modifiers.distinct(), arguments, Algebra.and(conditions)));
          }
          return use.apply(
              declared.isEmpty()
                  ? context.calls.aggregate(
                      name, modifiers.distinct(), arguments, filter, order, modifiers.withinGroup())
                  : new AggregateCall(
                      new Column(Identifier.of(name), result(declared), true),
                      name,
                      modifiers.distinct(),
                      arguments,
                      filter,
                      order,
                      modifiers.withinGroup()));
        });
  }

  private static AggregateCall countOfRows(boolean distinct, List<Scalar> fields, Scalar filter) {
    Column count = new Column(Identifier.of("count"), SqlType.BIGINT, false);
    if (!distinct) {
      return new AggregateCall(count, "count", false, List.of(), filter, List.of(), false);
    }
    fields.forEach(field -> ComparisonTyping.requireEquality(field.type(), "DISTINCT"));
    return new AggregateCall(
        count, AggregateCall.COUNT_ROWS, true, fields, filter, List.of(), false);
  }

  /** The row in {@code count(distinct (a, b))}. */
  private Optional<Row> countedRow(Invocation call, String name) {
    return name.equals("count")
            && (context.dialect.meansPostgres() || context.dialect == SqlDialect.DUCKDB)
            && call.modifiers().distinct()
            && call.modifiers().order().isEmpty()
            && call.arguments().size() == 1
            && call.arguments().get(0) instanceof Row row
            && row.items().size() > 1
        ? Optional.of(row)
        : Optional.empty();
  }

  private List<SortKey> keys(List<Ordering> order) {
    return order.stream()
        .map(
            key ->
                new SortKey(
                    scalars.key(key.value(), "ORDER BY"), key.descending(), key.nullsFirst()))
        .toList();
  }

  private Scalar window(Invocation call, String name) {
    if (scope.place() == Place.TRIAL) {
      return ScalarBinder.NO_ROW_VALUE;
    } else if (scope.place().compareTo(Place.SELECT) < 0) {
      throw context.error(call.at(), "a window function cannot stand in " + scope.place().phrase);
    }
    Over over = resolved(call.over().orElseThrow(), 0);
    return scope.in(
        Place.WINDOW,
        () -> {
          List<Scalar> partition =
              over.partition().stream().map(key -> scalars.key(key, "PARTITION BY")).toList();
          List<SortKey> order = keys(over.order());
          List<Scalar> others = new ArrayList<>(partition);
          order.forEach(key -> others.add(key.value()));
          if (!over.understood()) {
            others.add(context.unread(over.at(), "this frame"));
          }
          return typed(
              call,
              name,
              others,
              typed ->
                  add(
                      scope.windows,
                      new WindowCall(typed, partition, order, over.frame().orElse(Frame.DEFAULT))));
        });
  }

  /** The result of a call. Equal calls share a column. */
  private static Scalar add(List<WindowCall> calls, WindowCall call) {
    for (WindowCall earlier : calls) {
      Column column = earlier.call().column();
      if (earlier.equals(
          new WindowCall(call.call().into(column), call.partition(), call.order(), call.frame()))) {
        return column.ref();
      }
    }
    calls.add(call);
    return call.call().column().ref();
  }

  /** A window, with what it takes from a named one. */
  private Over resolved(Over over, int depth) {
    if (over.base().isEmpty()) {
      return over;
    }
    Identifier name = over.base().get();
    Set<Identifier> known = scope.namedWindows.keySet();
    Over base =
        context
            .single(
                over.at(),
                "window",
                name,
                SqlNames.find(context.dialect, name, known, Function.identity()))
            .filter(unused -> depth <= known.size())
            .map(scope.namedWindows::get)
            .map(found -> resolved(found, depth + 1))
            .orElseThrow(
                () ->
                    context.error(
                        over.at(),
                        "unknown window '"
                            + name
                            + "'"
                            + Spelling.suggestion(
                                name.text(), known.stream().map(Identifier::text).toList())));
    if (!over.partition().isEmpty()
        || (!over.order().isEmpty() && !base.order().isEmpty())
        || (base.frame().isPresent() && context.text(over.at()).startsWith("("))) {
      throw context.error(
          over.at(),
          "a window can only add an order or a frame to '" + name + "', which must have no frame");
    }
    return new Over(
        over.at(),
        Optional.empty(),
        base.partition(),
        over.order().isEmpty() ? base.order() : over.order(),
        over.frame().or(base::frame),
        over.understood() && base.understood());
  }
}
