package beth.sql.read;

import beth.sql.Algebra;
import beth.sql.Binding;
import beth.sql.Column;
import beth.sql.Identifier;
import beth.sql.Plan;
import beth.sql.Scalar;
import beth.sql.Scalar.Comparator;
import beth.sql.Scalar.Unread;
import beth.sql.SqlDialect;
import beth.sql.read.SqlExpression.Conversion;
import beth.sql.read.SqlExpression.Inner;
import beth.sql.read.SqlExpression.Invocation;
import beth.sql.read.SqlExpression.Operation;
import beth.sql.read.SqlExpression.Quantified;
import beth.sql.read.SqlExpression.Row;
import beth.sql.read.SqlExpression.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Binds operators, and writes out the predicates that stand for several comparisons. */
record OperatorBinder(BindingContext context, ScalarBinder scalars) {
  private static final Pattern ARRAY_ITEM =
      Pattern.compile(
          "\\s*(?:\"([^\"\\\\]*)\"|([^\\s\"\\\\{},](?:[^\"\\\\{},]*[^\\s\"\\\\{},])?))\\s*[,}]");

  Scalar operation(Operation operation) {
    Extent at = operation.at();
    List<SqlExpression> operands = operation.operands();
    String operator = operation.operator();
    return switch (operator) {
      case "and", "or", "not" -> {
        List<Scalar> parts = operands.stream().map(scalars::truth).toList();
        yield operator.equals("not") ? not(parts.get(0)) : junction(operator.equals("and"), parts);
      }
      case "is null", "is not null" ->
          junction(
              true,
              row(operands.get(0)).stream()
                  .map(value -> context.built(at, List.of(value), () -> isNull(value)))
                  .map(test -> operator.equals("is null") ? test : not(test))
                  .toList());
      case "is true", "is not true", "is false", "is not false", "is unknown", "is not unknown" ->
          test(operator, scalars.truth(operands.get(0)));
      case "in", "not in" -> in(operation);
      case "between", "not between", "between symmetric", "not between symmetric" ->
          between(operation);
      case "case", "case when" -> choice(operation);
      case "operator" -> foreign(operands.get(0));
      case "array", "[]" -> {
        List<Scalar> parts = scalars.bind(operands);
        yield context.built(at, parts, () -> context.calls.onArrays(operator, parts));
      }
      case "overlaps", "rollup", "cube", "grouping" -> {
        scalars.bind(operands);
        yield context.unread(at, operator.toUpperCase(Locale.ROOT) + " in this place");
      }
      default -> general(operation);
    };
  }

  /** A dump names the schema of an extension's operator, which its types choose without that. */
  private Scalar foreign(SqlExpression applied) {
    List<SqlExpression> sides =
        applied instanceof Quantified quantified
            ? List.of(quantified.left())
            : ((Operation) applied).operands();
    Scalar value = scalars.bind(applied);
    return sides.stream()
            .anyMatch(
                side ->
                    scalars
                        .trial(side)
                        .type()
                        .name()
                        .matches("citext|hstore|ltree|cube|vector|geometry|geography"))
        ? value
        : context.unread(applied.at(), "an operator of another schema");
  }

  private Scalar general(Operation operation) {
    Extent at = operation.at();
    List<SqlExpression> operands = operation.operands();
    String operator = operation.operator();
    if (operands.size() == 2
        && comparator(operator).isPresent()
        && operands.stream().anyMatch(Row.class::isInstance)) {
      Comparator comparator = comparator(operator).orElseThrow();
      List<Scalar> left = row(operands.get(0));
      if (operands.get(1) instanceof Inner inner && !inner.exists() && !comparator.nullSafe()) {
        return scalars.subquery(
            inner,
            plan ->
                context.built(
                    at,
                    left,
                    () ->
                        new Scalar.Subquery(
                            new Plan.Project(
                                plan,
                                List.of(
                                    Binding.of(
                                        Identifier.of("test"),
                                        context.understood(
                                            compare(at, comparator, left, refs(plan)))))))));
      }
      List<Scalar> right = row(operands.get(1));
      return operands.stream().allMatch(Row.class::isInstance)
          ? compare(at, comparator, left, right)
          : context.unread(at, "this comparison of rows");
    } else if (operands.size() == 2
        && operands.get(1) instanceof Invocation escape
        && operator.matches("!?~(~\\*?)?")
        && context.dialect.meansPostgres()
        && SqlNames.spell(context.dialect, escape.path())
            .equals(operator.contains("~~") ? "like_escape" : "similar_to_escape")
        && !escape.arguments().isEmpty()) {
      // This is how PostgreSQL prints ESCAPE and SIMILAR TO.
      List<SqlExpression> all = new ArrayList<>(List.of(operands.get(0)));
      all.addAll(escape.arguments());
      return apply(
          at,
          operator.contains("~~")
              ? operator
              : operator.replace("!", "not ").replace("~", "similar to"),
          scalars.bind(all));
    }
    return apply(at, operator, scalars.bind(operands));
  }

  private static List<Scalar> refs(Plan plan) {
    return plan.columns().stream().<Scalar>map(Column::ref).toList();
  }

  private List<Scalar> row(SqlExpression expression) {
    return expression instanceof Row row && !row.items().isEmpty()
        ? scalars.bind(row.items())
        : List.of(scalars.bind(expression));
  }

  /** A value or a row that the plan will hold several times. */
  private List<Scalar> repeated(SqlExpression expression, int times) {
    long before = context.work();
    List<Scalar> values = row(expression);
    context.charge(expression.at(), (context.work() - before) * (times - 1));
    return values;
  }

  private Optional<Comparator> comparator(String operator) {
    return Optional.ofNullable(
        switch (operator) {
          case "=" -> Comparator.EQUAL;
          case "==" -> context.dialect == SqlDialect.POSTGRES ? null : Comparator.EQUAL;
          case "<>", "!=" -> Comparator.NOT_EQUAL;
          case "<" -> Comparator.LESS;
          case "<=" -> Comparator.AT_MOST;
          case ">" -> Comparator.GREATER;
          case ">=" -> Comparator.AT_LEAST;
          case "is distinct from" -> Comparator.DISTINCT;
          case "is not distinct from" -> Comparator.NOT_DISTINCT;
          case "<=>" -> context.dialect == SqlDialect.MYSQL ? Comparator.NOT_DISTINCT : null;
          default -> null;
        });
  }

  private Scalar apply(Extent at, String operator, List<Scalar> operands) {
    Optional<Comparator> comparator = comparator(operator);
    if (comparator.isPresent()) {
      return compare(at, comparator.get(), operands.subList(0, 1), operands.subList(1, 2));
    } else if (operator.startsWith("not ") || operator.startsWith("!~~")) {
      return not(apply(at, operator.replaceFirst("not |!", ""), operands));
    }
    return context.built(
        at,
        operands,
        () ->
            switch (operator) {
              case "~~" -> context.calls.call("like", operands);
              case "~~*" -> context.calls.call("ilike", operands);
              case "xor" ->
                  new Scalar.Comparison(
                      Comparator.NOT_EQUAL,
                      context.conversions.condition(operands.get(0)),
                      context.conversions.condition(operands.get(1)));
              case "<=>" ->
                  context.dialect == SqlDialect.PORTABLE
                          && !Conversions.isOpaque(operands.get(0).type())
                      ? context.comparisons.compare(
                          Comparator.NOT_DISTINCT, operands.get(0), operands.get(1))
                      : context.calls.call(operator, operands);
              default -> context.calls.call(operator, operands);
            });
  }

  private Scalar compare(Extent at, Comparator comparator, List<Scalar> left, List<Scalar> right) {
    List<Scalar> all = Stream.concat(left.stream(), right.stream()).toList();
    return context.built(at, all, () -> context.comparisons.compare(comparator, left, right));
  }

  private static Scalar not(Scalar condition) {
    return condition instanceof Unread ? condition : new Scalar.Not(condition);
  }

  private static Scalar junction(boolean conjunctive, List<Scalar> parts) {
    return parts.stream()
        .filter(Unread.class::isInstance)
        .findFirst()
        .orElseGet(() -> conjunctive ? Algebra.and(parts) : Algebra.or(parts));
  }

  /** A composite value is NULL if all its fields are, and not NULL only if none is. */
  private Scalar isNull(Scalar value) {
    if (TypeNames.mayBeComposite(value.type())) {
      throw TypingFailure.unsupported("IS NULL on type " + value.type());
    }
    return new Scalar.IsNull(context.conversions.settle(value));
  }

  private static Scalar test(String operator, Scalar condition) {
    boolean negated = operator.contains("not ");
    if (condition instanceof Unread) {
      return condition;
    } else if (operator.endsWith("unknown")) {
      return negated ? not(new Scalar.IsNull(condition)) : new Scalar.IsNull(condition);
    }
    return new Scalar.Comparison(
        negated ? Comparator.DISTINCT : Comparator.NOT_DISTINCT,
        condition,
        operator.endsWith("true") ? Scalar.Literal.TRUE : Scalar.Literal.FALSE);
  }

  private Scalar in(Operation operation) {
    Extent at = operation.at();
    boolean negated = operation.operator().startsWith("not");
    List<SqlExpression> items = operation.operands().subList(1, operation.operands().size());
    List<Scalar> left = repeated(operation.operands().get(0), items.size());
    Comparator comparator = negated ? Comparator.NOT_EQUAL : Comparator.EQUAL;
    if (left.size() > 1) {
      return junction(
          negated, items.stream().map(item -> compare(at, comparator, left, row(item))).toList());
    }
    List<Scalar> values = scalars.bind(items);
    return context.built(
        at,
        Stream.concat(left.stream(), values.stream()).toList(),
        () ->
            junction(
                negated,
                context
                    .comparisons
                    .listed(left.get(0), values, value -> Algebra.reads(value).isEmpty())
                    .stream()
                    .map(value -> compare(at, comparator, left, List.of(value)))
                    .toList()));
  }

  private Scalar between(Operation operation) {
    Extent at = operation.at();
    boolean negated = operation.operator().startsWith("not");
    boolean symmetric = operation.operator().endsWith("symmetric");
    List<Scalar> subject = repeated(operation.operands().get(0), symmetric ? 4 : 2);
    List<Scalar> low = repeated(operation.operands().get(1), symmetric ? 2 : 1);
    List<Scalar> high = repeated(operation.operands().get(2), symmetric ? 2 : 1);
    BiFunction<List<Scalar>, List<Scalar>, Scalar> range =
        (from, to) ->
            junction(
                !negated,
                List.of(
                    compare(at, negated ? Comparator.LESS : Comparator.AT_LEAST, subject, from),
                    compare(at, negated ? Comparator.GREATER : Comparator.AT_MOST, subject, to)));
    return symmetric
        ? junction(negated, List.of(range.apply(low, high), range.apply(high, low)))
        : range.apply(low, high);
  }

  private Scalar choice(Operation operation) {
    List<SqlExpression> parts = operation.operands();
    boolean searched = operation.operator().equals("case when");
    List<Scalar> subject = searched ? List.of() : repeated(parts.get(0), parts.size() / 2);
    List<Scalar.When> branches = new ArrayList<>();
    List<Scalar> all = new ArrayList<>();
    for (int i = searched ? 0 : 1; i < parts.size() - 1; i += 2) {
      SqlExpression when = parts.get(i);
      Scalar condition =
          searched ? scalars.truth(when) : compare(when.at(), Comparator.EQUAL, subject, row(when));
      Scalar result = scalars.bind(parts.get(i + 1));
      branches.add(new Scalar.When(condition, result));
      all.addAll(List.of(condition, result));
    }
    Scalar otherwise = scalars.bind(parts.get(parts.size() - 1));
    all.add(otherwise);
    return context.built(operation.at(), all, () -> context.calls.choice(branches, otherwise));
  }

  Scalar quantified(Quantified quantified) {
    Extent at = quantified.at();
    if (quantified.right() instanceof Inner inner && !inner.exists()) {
      List<Scalar> left = row(quantified.left());
      Optional<Comparator> comparator =
          comparator(quantified.operator()).filter(c -> !c.nullSafe());
      return scalars.subquery(
          inner,
          plan -> {
            Scalar test =
                comparator
                    .map(c -> compare(at, quantified.all() ? c.negated() : c, left, refs(plan)))
                    .orElseGet(() -> context.unread(at, "this operator with a subquery"));
            Scalar any = test instanceof Unread ? test : new Scalar.Any(test, plan);
            return quantified.all() ? not(any) : any;
          });
    }
    Optional<List<Scalar>> elements = elements(quantified.right());
    List<Scalar> left = repeated(quantified.left(), elements.map(List::size).orElse(1));
    if (elements.isEmpty() || left.size() > 1) {
      List<Scalar> sides = List.of(left.get(0), scalars.bind(quantified.right()));
      String name =
          quantified
                  .operator()
                  .replace("!=", "<>")
                  .replace("~~*", "ilike")
                  .replace("~~", "like")
                  .replaceFirst("^!(?=i?like)", "not ")
              + (quantified.all() ? " all" : " any");
      return left.size() > 1
          ? context.unread(at, "a row as a value")
          : context.built(at, sides, () -> context.calls.onArrays(name, sides));
    }
    return junction(
        quantified.all(),
        elements.get().stream()
            .map(element -> apply(at, quantified.operator(), List.of(left.get(0), element)))
            .map(
                test -> context.built(at, List.of(test), () -> context.conversions.condition(test)))
            .toList());
  }

  /** The elements of an array that is written out, under any casts. */
  private Optional<List<Scalar>> elements(SqlExpression array) {
    if (array instanceof Conversion cast && !cast.type().equals(cast.element())) {
      // A cast right around the brackets gives the elements their type.
      Optional<List<Scalar>> inner =
          cast.operand() instanceof Operation list && list.operator().equals("array")
              ? Optional.of(scalars.bind(list.operands()))
              : elements(cast.operand());
      return inner.map(
          all ->
              all.stream().map(value -> scalars.cast(array.at(), value, cast.element())).toList());
    } else if (array instanceof Operation list && list.operator().equals("array")) {
      List<Scalar> values = scalars.bind(list.operands());
      return values.stream()
              .anyMatch(value -> value instanceof Unread || value.type().name().endsWith("[]"))
          ? Optional.empty()
          : Optional.of(
              context.typed(array.at(), () -> context.conversions.unify("ARRAY", values)));
    } else if (array instanceof Text text
        && text.value().startsWith("{")
        && text.value().endsWith("}")) {
      List<Scalar> values = new ArrayList<>();
      Matcher item = ARRAY_ITEM.matcher(text.value());
      for (int at = 1; at < text.value().length() && !text.value().equals("{}"); at = item.end()) {
        if (!item.region(at, text.value().length()).lookingAt()) {
          return Optional.empty();
        }
        values.add(
            "null".equalsIgnoreCase(item.group(2))
                ? Literals.NULL
                : Literals.string(item.group(item.group(1) == null ? 2 : 1)));
      }
      return Optional.of(values);
    }
    return Optional.empty();
  }
}
