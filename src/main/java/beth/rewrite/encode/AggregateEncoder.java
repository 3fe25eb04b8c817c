package beth.rewrite.encode;

import static beth.rewrite.encode.Exprs.FALSE;
import static beth.rewrite.encode.Exprs.ONE;
import static beth.rewrite.encode.Exprs.TRUE;
import static beth.rewrite.encode.Exprs.ZERO;
import static beth.rewrite.encode.Exprs.and;
import static beth.rewrite.encode.Exprs.atMost;
import static beth.rewrite.encode.Exprs.concat;
import static beth.rewrite.encode.Exprs.equal;
import static beth.rewrite.encode.Exprs.iff;
import static beth.rewrite.encode.Exprs.implies;
import static beth.rewrite.encode.Exprs.less;
import static beth.rewrite.encode.Exprs.not;
import static beth.rewrite.encode.Exprs.or;

import beth.nrc.Expr;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.sql.AggregateCall;
import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Datum;
import beth.sql.Plan;
import beth.sql.Scalar;
import beth.sql.SortKey;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Aggregates. Each is a function symbol, whose meaning is recorded as an {@link Aggregation} for
 * the counting rules, and as a definition that relates it to single rows for the kernel.
 */
final class AggregateEncoder {

  /** Those whose result does not depend on the order of the rows. */
  static final Set<String> UNORDERED =
      Set.of(
          "count",
          "sum",
          "avg",
          "min",
          "max",
          "bool_and",
          "bool_or",
          "bit_and",
          "bit_or",
          "bit_xor",
          "stddev",
          "stddev_pop",
          "stddev_samp",
          "variance",
          "var_pop",
          "var_samp");

  private final Encoder encoder;
  private final Theory theory;

  /**
   * Where an aggregate stands.
   *
   * @param key the same only for the same expression at the same moment
   * @param parameters all the values on which its bag depends
   */
  record Site(List<Object> key, List<Cell> parameters) {
    /** Inside a plan, which may read outer columns. */
    static Site of(Plan plan, Environment outer) {
      Set<Column> read = Algebra.reads(new Scalar.Exists(plan));
      return new Site(
          List.of(plan, outer.moment()), outer.get(read).stream().flatMap(Site::parts).toList());
    }

    /** A type that fixes the form needs no parameter for it. */
    private static Stream<Cell> parts(Cell cell) {
      return cell.type().equalityIsIdentity() ? Stream.of(cell) : cell.exactly().stream();
    }

    Site at(Object part, List<Cell> more) {
      return new Site(concat(key, List.of(part)), concat(parameters, more));
    }

    Site at(Object part) {
      return at(part, List.of());
    }
  }

  AggregateEncoder(Encoder encoder) {
    this.encoder = encoder;
    this.theory = encoder.theory();
  }

  /**
   * A call over a bag of rows.
   *
   * @param inhabited whether the bag is known not to be empty, as a group is
   */
  Cell call(
      Site site, AggregateCall call, Supplier<List<BagTerm<Environment>>> bag, boolean inhabited) {
    SqlType type = call.column().type();
    Supplier<List<BagTerm<Environment>>> rows =
        () ->
            BagTerm.map(
                bag.get(), row -> row.where(encoder.condition(call.filter(), row.head()).yes()));
    String function = call.function();
    if (function.equals("single_value")
        && call.arguments().size() == 1
        && !call.distinct()
        && call.arguments().get(0).type().equals(type)) {
      Scalar value = call.arguments().get(0);
      return only(
          site,
          () -> BagTerm.map(rows.get(), row -> row.with(encoder.scalar(value, row.head()))),
          type);
    } else if (function.equals(AggregateCall.COUNT_ROWS)) {
      return count(
          site,
          () ->
              BagTerm.map(
                  rows.get(), row -> row.grouped(encoder.scalars(call.arguments(), row.head()))),
          type);
    }
    SqlType of = call.arguments().isEmpty() ? SqlType.INTEGER : call.arguments().get(0).type();
    boolean numeric = of.isExactNumber() || of.kind() == SqlType.Kind.FLOAT;
    boolean extremum =
        Set.of("min", "max", "bool_and", "bool_or", "bit_and", "bit_or").contains(function)
            && ComparisonEncoder.comparable(of, type)
            // MySQL gives the bits of no rows a value.
            && !(function.startsWith("bit") && encoder.dialect() == SqlDialect.MYSQL);
    if (call.arguments().size() > 1
        || call.withinGroup()
        || !(extremum
            || function.equals("count")
            || (numeric && Set.of("sum", "avg").contains(function)))) {
      return unknown(site, call, rows);
    }
    Scalar argument = call.arguments().isEmpty() ? Scalar.Literal.of(1) : call.arguments().get(0);
    Supplier<List<BagTerm<Cell>>> values =
        () ->
            BagTerm.map(
                rows.get(),
                row -> {
                  Cell cell = encoder.scalar(argument, row.head());
                  BagTerm<Cell> known = row.where(not(cell.isNull())).with(cell.present());
                  return call.distinct() && !extremum
                      ? known.grouped(List.of(known.head())).with(known.head().as(null))
                      : known;
                });
    boolean certain =
        inhabited
            && call.filter().equals(Scalar.Literal.TRUE)
            && bag.get().stream()
                .allMatch(row -> encoder.scalar(argument, row.head()).isNull().equals(FALSE));
    Expr empty = certain ? FALSE : not(BagTerm.some(values.get(), row -> TRUE));
    if (extremum) {
      return extremum(
          site,
          function.equals("bool_or") ? "max" : function.equals("bool_and") ? "min" : function,
          type,
          values,
          empty);
    } else if (function.equals("count")) {
      return count(site, values, type);
    }
    return function.equals("sum")
        ? sum(site, values, type, empty)
        : average(site, values, of, type, empty);
  }

  /** An aggregate that is only a function of the bag of its arguments and sort keys. */
  private Cell unknown(Site site, AggregateCall call, Supplier<List<BagTerm<Environment>>> rows) {
    String name =
        List.of(
                call.function(),
                call.distinct(),
                call.withinGroup(),
                directions(call.order()),
                overloads(call.scalars()))
            .toString();
    return opaque(
        site,
        name,
        call.column().type(),
        List.of(),
        () ->
            BagTerm.map(
                rows.get(),
                row -> {
                  List<Cell> cells =
                      encoder.exactly(
                          concat(
                              call.arguments(), call.order().stream().map(SortKey::value).toList()),
                          row.head());
                  return (call.distinct() ? row.grouped(cells) : row).with(cells);
                }));
  }

  static String directions(List<SortKey> keys) {
    return keys.stream()
        .map(
            key ->
                key.descending()
                    + " "
                    + key.nullsFirst()
                    + " "
                    + ComparisonEncoder.order(key.value().type()))
        .toList()
        .toString();
  }

  static List<String> overloads(List<Scalar> scalars) {
    return scalars.stream().map(scalar -> ComparisonEncoder.order(scalar.type())).toList();
  }

  /** The number of members of a bag: zero if it is empty, one if it has one, and otherwise more. */
  <H> Cell count(Site site, Supplier<List<BagTerm<H>>> bag, SqlType type) {
    Cell one = encoder.calls().literal(Datum.of(1), SqlType.INTEGER);
    Expr key = theory.apply(site.at("count").key(), "count", Type.AtomType.INT, site.parameters());
    Polynomial sum = Polynomial.total(() -> BagTerm.map(bag.get(), row -> row.with(one)));
    theory.register(new Aggregation.Total(key, sum));
    theory.define(
        key,
        () ->
            and(
                byLabel(site, bag).map(parts -> equal(key, parts)).orElse(TRUE),
                atMost(ZERO, key),
                iff(less(ZERO, key), BagTerm.some(bag.get(), row -> TRUE)),
                iff(
                    less(ONE, key),
                    BagTerm.some(
                        bag.get(),
                        row -> BagTerm.some(bag.get(), other -> not(row.sameDerivation(other)))))));
    return Cell.of(type, FALSE, key).as(sum);
  }

  /** The sum of the counts of a union's parts. */
  private <H> Optional<Expr> byLabel(Site site, Supplier<List<BagTerm<H>>> bag) {
    List<String> labels = bag.get().stream().map(BagTerm::label).distinct().toList();
    return labels.stream()
        .filter(label -> labels.size() > 1)
        .map(
            label ->
                count(
                        site.at(label),
                        () -> bag.get().stream().filter(row -> row.label().equals(label)).toList(),
                        SqlType.BIGINT)
                    .key())
        .reduce((a, b) -> new Expr.Arithmetic(Expr.Operator.PLUS, a, b));
  }

  private Cell sum(Site site, Supplier<List<BagTerm<Cell>>> values, SqlType type, Expr empty) {
    boolean whole =
        type.kind() == SqlType.Kind.INTEGER
            || (type.isExactNumber()
                && values.get().stream()
                    .allMatch(row -> row.head().key().type() == Type.AtomType.INT));
    Expr key =
        theory.apply(
            site.at("sum").key(),
            "sum",
            whole ? Type.AtomType.INT : Type.AtomType.NUMBER,
            site.parameters());
    Polynomial sum = Polynomial.total(values);
    theory.register(new Aggregation.Total(key, sum));
    theory.define(
        key,
        () ->
            and(
                or(BagTerm.some(values.get(), row -> TRUE), equal(key, ZERO)),
                signed(key, values),
                BagTerm.every(
                    values.get(),
                    row ->
                        or(
                            equal(key, row.head().key()),
                            BagTerm.some(values.get(), other -> not(row.sameDerivation(other)))))));
    if (type.kind() == SqlType.Kind.FLOAT) {
      theory.caveat(
          "floating-point numbers may be added in another order, which can change the last digits");
      return Cell.of(type, empty, key).as(sum);
    }
    return Cell.of(type, empty, key, () -> scale(site, "sum", values)).as(sum);
  }

  /** A sum of constants, none of them negative, is positive just if one of them is. */
  private static Expr signed(Expr sum, Supplier<List<BagTerm<Cell>>> values) {
    return values.get().stream().allMatch(row -> isNatural(row.head().key()))
        ? and(
            atMost(ZERO, sum),
            iff(
                less(ZERO, sum),
                BagTerm.some(values.get(), row -> not(equal(row.head().key(), ZERO)))))
        : TRUE;
  }

  private static boolean isNatural(Expr key) {
    return key instanceof Expr.If choice
        ? isNatural(choice.yes()) && isNatural(choice.no())
        : key instanceof Expr.Literal literal
            && literal.value() instanceof Value.Int value
            && value.number().signum() >= 0;
  }

  private Cell average(
      Site site, Supplier<List<BagTerm<Cell>>> values, SqlType of, SqlType type, Expr empty) {
    CallEncoder calls = encoder.calls();
    List<Cell> parts =
        List.of(
            sum(site, values, of.isExactNumber() ? SqlType.NUMERIC : SqlType.DOUBLE, empty),
            count(site, values, SqlType.BIGINT));
    return calls
        .arithmetic()
        .average(parts.get(0), parts.get(1), values, of, type)
        .orElseGet(
            () ->
                calls.call(
                    new Scalar.Call(ArithmeticEncoder.DIVIDE, List.of(), type),
                    parts.stream().map(part -> calls.cast(part, type)).toList(),
                    ""));
  }

  /** The scale of a decimal that is computed from a bag of them. */
  private Expr scale(Site site, String function, Supplier<List<BagTerm<Cell>>> values) {
    return commonForm(values)
        .orElseGet(
            () ->
                opaque(
                        site.at("scale"),
                        "scale of " + function,
                        SqlType.BIGINT,
                        List.of(),
                        () -> BagTerm.map(values.get(), row -> row.with(row.head().exactly())))
                    .key());
  }

  private static Optional<Expr> commonForm(Supplier<List<BagTerm<Cell>>> values) {
    List<Expr> forms =
        values.get().stream().map(row -> row.head().form().get()).distinct().toList();
    return forms.size() == 1 && forms.get(0) instanceof Expr.Literal
        ? Optional.of(forms.get(0))
        : Optional.empty();
  }

  /**
   * Which of several equal values a group shows. The engine may take any, so nothing is lost by
   * taking the least in some unknown order of the forms.
   */
  Expr representative(Site site, SqlType type, Supplier<List<BagTerm<Cell>>> values) {
    return commonForm(values)
        .orElseGet(
            () ->
                extremum(
                        site,
                        "min",
                        SqlType.BIGINT,
                        () ->
                            BagTerm.map(
                                values.get(),
                                row ->
                                    row.with(
                                        Cell.of(SqlType.BIGINT, FALSE, row.head().form().get()))),
                        FALSE)
                    .key());
  }

  /** The best of a set, or for bits its bound, which rolls up alike but need not be a member. */
  private Cell extremum(
      Site site, String hint, SqlType type, Supplier<List<BagTerm<Cell>>> values, Expr empty) {
    boolean greatest = hint.equals("max");
    String name = hint + " " + ComparisonEncoder.order(type);
    boolean whole =
        type.isExactNumber()
            && values.get().stream().allMatch(row -> row.head().key().type() == Type.AtomType.INT);
    Expr key =
        theory.value(site.at(hint).key(), hint, whole ? SqlType.BIGINT : type, site.parameters());
    boolean paired = !type.equalityIsIdentity() && !type.isExactNumber();
    Expr form =
        theory.apply(
            site.at("form of " + hint).key(), "form", Type.AtomType.INT, site.parameters());
    Cell result = Cell.of(type, empty, key, () -> paired ? form : scale(site, hint, values));
    Function<Cell, List<Cell>> member = cell -> paired ? cell.exactly() : List.of(cell);
    Scalar.Comparator bounds = greatest ? Scalar.Comparator.AT_MOST : Scalar.Comparator.AT_LEAST;
    BiFunction<Cell, Cell, Expr> yields =
        (a, b) -> {
          if (hint.startsWith("bit")) {
            throw new UnsupportedSql(hint + " is no question about sets");
          }
          return encoder.comparisons().compare(bounds, a, b).yes();
        };
    // The greatest of the greatest members of some sets is the greatest member of their union.
    theory.register(
        new Aggregation.Extremum(
            name,
            paired ? List.of(key, form) : List.of(key),
            () ->
                BagTerm.expand(
                    values.get(),
                    row ->
                        theory.aggregation(row.head().key()).orElse(null)
                                    instanceof Aggregation.Extremum inner
                                && inner.name().equals(name)
                                && inner
                                    .results()
                                    .equals(
                                        member.apply(row.head()).stream().map(Cell::key).toList())
                            ? inner.members().get().stream()
                                .map(part -> row.times(part, part.head()))
                            : Stream.of(row.with(member.apply(row.head())))),
            yields));

    theory.define(
        key,
        () ->
            hint.startsWith("bit")
                ? TRUE
                : and(
                    BagTerm.every(values.get(), row -> yields.apply(row.head(), result.present())),
                    implies(
                        BagTerm.some(values.get(), row -> TRUE),
                        BagTerm.some(
                            values.get(),
                            row ->
                                Cell.same(
                                    member.apply(row.head()), member.apply(result.present()))))));
    return result;
  }

  /** A scalar subquery. With several rows it is an error, which equals only the same error. */
  Cell only(Site site, Supplier<List<BagTerm<Cell>>> rows, SqlType type) {
    Function<Cell, List<Cell>> parts =
        cell -> type.equalityIsIdentity() ? List.of(cell) : cell.exactly();
    Cell result =
        opaque(
            site.at("only"),
            "only",
            type,
            List.of(),
            () -> BagTerm.map(rows.get(), row -> row.with(parts.apply(row.head()))));

    theory.define(
        result.key(),
        () ->
            and(
                or(BagTerm.some(rows.get(), row -> TRUE), result.isNull()),
                BagTerm.every(
                    rows.get(),
                    row ->
                        or(
                            Cell.same(parts.apply(row.head()), parts.apply(result)),
                            BagTerm.some(rows.get(), other -> not(row.sameDerivation(other)))))));
    return result;
  }

  /** A function of some values and a bag, of which nothing else is known. */
  Cell opaque(Site site, String name, SqlType type, List<Cell> values, Bag bag) {
    List<Cell> parameters = concat(site.parameters(), values);
    Expr key = theory.value(site.at(name).key(), "aggregate", type, parameters);
    Expr form = theory.apply(site.at(name).at("form").key(), "form", Type.AtomType.INT, parameters);
    Expr absent =
        theory.apply(site.at(name).at("null").key(), "is_null", Type.AtomType.INT, parameters);
    Aggregation meaning =
        new Aggregation.Opaque(
            name + " " + ComparisonEncoder.order(type), List.of(key, form, absent), values, bag);
    theory.register(meaning);
    return Cell.of(type, equal(absent, ONE), key, () -> form);
  }
}
