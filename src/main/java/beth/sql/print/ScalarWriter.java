package beth.sql.print;

import beth.sql.Algebra;
import beth.sql.Datum;
import beth.sql.Identifier;
import beth.sql.Routine;
import beth.sql.Scalar;
import beth.sql.Scalar.Comparator;
import beth.sql.Scalar.Comparison;
import beth.sql.Scalar.Literal;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.SqlType.Kind;
import beth.sql.UnsupportedSql;
import beth.sql.print.Snippet.Precedence;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;

/** Writes the scalars of a {@link SelectBlock}, and leaves their columns to its caller. */
final class ScalarWriter implements Scalar.Visitor<Snippet> {
  /** The functions whose arguments are brought to one type. */
  private static final Set<String> UNIFORM =
      Set.of("coalesce", "ifnull", "nullif", "greatest", "least");

  /** The operators that have a form with {@code NOT}. */
  private static final Set<String> PATTERNS =
      Set.of("like", "ilike", "similar to", "glob", "regexp", "rlike");

  private final SqlDialect dialect;
  private final LiteralWriter literals;

  /** Writes a column, or else its negation. */
  private final BiFunction<Scalar.Ref, Boolean, Snippet> columns;

  ScalarWriter(SqlDialect dialect, BiFunction<Scalar.Ref, Boolean, Snippet> columns) {
    this.dialect = dialect;
    this.literals = new LiteralWriter(dialect);
    this.columns = columns;
  }

  Snippet write(Scalar scalar) {
    return scalar.accept(this);
  }

  String list(List<Scalar> scalars) {
    return Snippet.commas(scalars.stream().map(this::write).toList());
  }

  static Snippet negation(Snippet operand) {
    return new Snippet("not " + operand.above(Precedence.COMPARISON), Precedence.NOT);
  }

  static Snippet test(Snippet subject, String rest) {
    return new Snippet(subject.above(Precedence.COMPARISON) + " " + rest, Precedence.COMPARISON);
  }

  @Override
  public Snippet ref(Scalar.Ref ref) {
    return columns.apply(ref, false);
  }

  @Override
  public Snippet literal(Literal literal) {
    return literals.typed(literal);
  }

  /** Writes values that are brought to one type, where one that shows the type speaks for all. */
  private List<Snippet> alike(List<Scalar> values) {
    List<SqlType> shown = new ArrayList<>();
    boolean converted = false;
    for (Scalar value : values) {
      if (value instanceof Scalar.Cast cast && cast.implicit()) {
        converted |= cast.operand().type().kind() == Kind.CHAR;
      } else if (!(value instanceof Literal literal)
          || (literals.evident(literal) && !(literal.value() instanceof Datum.Text))) {
        shown.add(value.type());
      }
    }
    List<Snippet> written = new ArrayList<>();
    for (Scalar value : values) {
      if (!(value instanceof Literal literal)) {
        written.add(zoned(value, shown));
      } else if (shown.stream().anyMatch(type -> lends(type, literal))) {
        written.add(literals.plain(literal));
      } else {
        // Beside a char, a bare string would be a char too.
        boolean text = converted && literal.type().kind() == Kind.TEXT;
        written.add(write(text ? new Scalar.Cast(literal, SqlType.TEXT, false) : literal));
        shown.add(literal.type());
      }
    }
    return written;
  }

  /** A time without an offset is in the session's zone when it stands beside a time with one. */
  private Snippet zoned(Scalar value, List<SqlType> shown) {
    return value instanceof Scalar.Cast cast
            && cast.type().kind() == Kind.TIMESTAMPTZ
            && cast.operand() instanceof Literal literal
            && literal.type().kind() == Kind.TIMESTAMP
            && shown.stream().anyMatch(type -> type.kind() == Kind.TIMESTAMPTZ)
        ? literals.plain(literal)
        : write(value);
  }

  /** Whether the plain form of a constant takes its type from a value of this type. */
  private static boolean lends(SqlType type, Literal literal) {
    SqlType own = literal.type();
    return type.kind() == own.kind()
        && switch (own.kind()) {
          case FLOAT -> literal.value().isNull() || (own.size() == 64 && type.size() == 64);
          case INTERVAL -> literal.value().isNull();
          default -> true;
        };
  }

  @Override
  public Snippet call(Scalar.Call call) {
    Routine routine = call.routine();
    List<Scalar> operands = call.operands();
    if (!routine.builtIn() && routine.name().matches("array|\\[]|.* (any|all)")) {
      return onArrays(routine.name(), operands);
    }
    return switch (routine.notation()) {
      case BARE -> Snippet.atom(routine.name());
      case PREFIX ->
          new Snippet(
              routine.name() + write(operands.get(0)).atLeast(Precedence.ATOM),
              routine.name().equals("-") ? Precedence.SIGN : Precedence.OTHER);
      case INFIX -> infix(call, "");
      case FUNCTION ->
          Snippet.atom(function(routine) + "(" + arguments(routine, shown(call)) + ")");
    };
  }

  private Snippet onArrays(String name, List<Scalar> operands) {
    if (name.equals("array")) {
      return Snippet.atom("array[" + Snippet.commas(alike(operands)) + "]");
    }
    Snippet first = write(operands.get(0));
    String second = write(operands.get(1)).text();
    return name.equals("[]")
        ? Snippet.atom(
            (operands.get(0) instanceof Scalar.Ref ? first.text() : "(" + first.text() + ")")
                + "["
                + second
                + "]")
        : new Snippet(
            first.atLeast(Precedence.ATOM) + " " + name + " (" + second + ")",
            Precedence.COMPARISON);
  }

  /** The operands of a call. If its parameters are not known, a bare string might not be text. */
  private List<Scalar> shown(Scalar.Call call) {
    return call.operands().stream()
        .map(
            o ->
                !call.routine().builtIn()
                        && dialect.meansPostgres()
                        && o instanceof Literal
                        && o.type().kind() == Kind.TEXT
                    ? new Scalar.Cast(o, o.type(), false)
                    : o)
        .toList();
  }

  private String function(Routine routine) {
    return routine.name().matches("[\\p{L}\\w$.]+")
        ? routine.name()
        : Quoting.name(new Identifier(routine.name(), true), dialect);
  }

  private String arguments(Routine routine, List<Scalar> operands) {
    if (routine.is("extract")
        && operands.get(0) instanceof Literal literal
        && literal.value() instanceof Datum.Text unit) {
      String word = unit.value().matches("[a-z_]+") ? unit.value() : write(literal).text();
      return word + " from " + write(operands.get(1)).text();
    } else if (routine.is("position")) {
      return write(operands.get(0)).above(Precedence.COMPARISON)
          + " in "
          + write(operands.get(1)).above(Precedence.COMPARISON);
    }
    return routine.builtIn() && UNIFORM.contains(routine.name())
        ? Snippet.commas(alike(operands))
        : list(operands);
  }

  private Snippet infix(Scalar.Call call, String not) {
    String name = call.routine().name();
    List<Scalar> operands = shown(call);
    boolean numbers =
        operands.stream().allMatch(o -> o.type().isExactNumber() || o.type().kind() == Kind.FLOAT);
    List<Snippet> sides = numbers ? alike(operands) : operands.stream().map(this::write).toList();
    if (dialect == SqlDialect.DUCKDB
        && name.equals("/")
        && operands.stream().allMatch(ScalarWriter::wasExact)) {
      // DuckDB divides any exact numbers as doubles.
      sides =
          operands.stream()
              .map(o -> o instanceof Literal literal ? literals.plain(literal) : write(o))
              .toList();
    }
    Precedence own =
        switch (name) {
          case "+", "-" -> Precedence.SUM;
          case "*", "/", "%" -> Precedence.PRODUCT;
          default -> PATTERNS.contains(name) ? Precedence.COMPARISON : Precedence.OTHER;
        };
    String left = sides.get(0).atLeast(own);
    String right = sides.get(1).above(own);
    if (own == Precedence.COMPARISON) {
      left = sides.get(0).above(own);
      right += sides.size() > 2 ? " escape " + sides.get(2).atLeast(Precedence.ATOM) : "";
    } else if (own == Precedence.OTHER) {
      boolean chain =
          operands.get(0) instanceof Scalar.Call first && first.routine().name().equals(name);
      left = chain ? left : sides.get(0).atLeast(Precedence.ATOM);
      right = sides.get(1).atLeast(Precedence.ATOM);
    }
    return new Snippet(left + " " + not + name + " " + right, own);
  }

  /** Whether this is a double that is written as an exact number. */
  private static boolean wasExact(Scalar value) {
    return value instanceof Scalar.Cast cast
        ? cast.implicit() && cast.operand().type().isExactNumber()
        : value instanceof Literal literal
            && literal.type().size() == 64
            && literal.value() instanceof Datum.Real real
            && Double.isFinite(real.value());
  }

  @Override
  public Snippet cast(Scalar.Cast cast) {
    SqlType from = cast.operand().type();
    SqlType to = cast.type();
    Snippet value = write(cast.operand());
    if (cast.implicit()) {
      return value;
    }
    String collation = to.collation().name();
    boolean collates = !collation.isEmpty() && !to.collation().equals(from.collation());
    if (!collates || !to.equals(from.collated(to.collation()))) {
      if (cast.operand() instanceof Literal literal && literal.value().isNull()) {
        value = literals.plain(literal);
      }
      value = Snippet.atom("cast(" + value.text() + " as " + literals.type(to) + ")");
    }
    if (!collates) {
      return value;
    }
    String name = Quoting.name(new Identifier(collation, dialect.meansPostgres()), dialect);
    return new Snippet(value.atLeast(Precedence.ATOM) + " collate " + name, Precedence.OTHER);
  }

  static String symbol(Comparator comparator) {
    return switch (comparator) {
      case EQUAL -> "=";
      case NOT_EQUAL -> "<>";
      case LESS -> "<";
      case AT_MOST -> "<=";
      case GREATER -> ">";
      case AT_LEAST -> ">=";
      case NOT_DISTINCT -> "is not distinct from";
      case DISTINCT -> "is distinct from";
    };
  }

  /** The subject of comparisons, and then what it is compared with. */
  private List<Snippet> sides(List<Comparison> comparisons) {
    List<Scalar> values = new ArrayList<>(List.of(comparisons.get(0).left()));
    comparisons.forEach(comparison -> values.add(comparison.right()));
    List<Snippet> sides = alike(values);
    for (int i = 1; i < values.size(); i++) {
      // A number is compared as it is with an integer, and as a double with any float.
      if (values.get(i) instanceof Literal literal
          && (literal.type().isExactNumber() || literal.type().equals(SqlType.DOUBLE))
          && !(values.get(0) instanceof Scalar.Cast cast && cast.implicit())
          && (!(literal.value() instanceof Datum.Real real) || Double.isFinite(real.value()))) {
        sides.set(i, literals.plain(literal));
      }
    }
    return sides;
  }

  @Override
  public Snippet comparison(Comparison comparison) {
    Comparator comparator = comparison.comparator();
    List<Snippet> sides = sides(List.of(comparison));
    String right = sides.get(1).above(Precedence.COMPARISON);
    boolean distinct = comparator == Comparator.DISTINCT;
    if (comparator.nullSafe()
        && comparison.right() instanceof Literal literal
        && literal.value() instanceof Datum.Bool) {
      return test(sides.get(0), (distinct ? "is not " : "is ") + right);
    } else if (comparator.nullSafe() && dialect == SqlDialect.MYSQL) {
      Snippet same = test(sides.get(0), "<=> " + right);
      return distinct ? negation(same) : same;
    }
    return test(sides.get(0), symbol(comparator) + " " + right);
  }

  @Override
  public Snippet junction(Scalar.Junction junction) {
    boolean and = junction.conjunctive();
    List<Snippet> parts = parts(and, Algebra.parts(and, junction), "");
    return parts.size() == 1
        ? parts.get(0)
        : new Snippet(joined(parts, and ? " and " : " or "), and ? Precedence.AND : Precedence.OR);
  }

  private static String joined(List<Snippet> parts, String operator) {
    return parts.stream().map(p -> p.above(Precedence.AND)).collect(Collectors.joining(operator));
  }

  /** The conditions of a clause, on a line each if they are long. */
  String conjunction(List<Scalar> conditions) {
    List<Snippet> parts = parts(true, conditions.stream().distinct().toList(), "");
    String line = parts.size() == 1 ? parts.get(0).text() : joined(parts, " and ");
    return parts.size() == 1 || (line.length() <= 80 && !line.contains(Snippet.BREAK))
        ? line
        : Snippet.indented(joined(parts, Snippet.BREAK + "and "));
  }

  /** The operands of a junction, with those that make a range or a list written as one. */
  private List<Snippet> parts(boolean conjunctive, List<Scalar> operands, String not) {
    List<Snippet> parts = new ArrayList<>();
    List<Scalar> rest = new ArrayList<>(operands);
    while (!rest.isEmpty()) {
      List<Comparison> group = group(conjunctive, rest);
      if (group.size() < 2) {
        parts.add(write(rest.remove(0)));
        continue;
      }
      rest.removeAll(group);
      List<Snippet> sides = sides(group);
      Comparator comparator = group.get(0).comparator();
      String predicate =
          comparator == Comparator.AT_LEAST
              ? not
                  + "between "
                  + sides.get(1).above(Precedence.COMPARISON)
                  + " and "
                  + sides.get(2).above(Precedence.COMPARISON)
              : (conjunctive == not.isEmpty() ? "not in (" : "in (")
                  + Snippet.commas(sides.subList(1, sides.size()))
                  + ")";
      parts.add(test(sides.get(0), predicate));
    }
    return parts.isEmpty()
        ? List.of(write(conjunctive ? Scalar.Literal.TRUE : Scalar.Literal.FALSE))
        : parts;
  }

  /** The operands that make a range or a list with the first. */
  private static List<Comparison> group(boolean conjunctive, List<Scalar> operands) {
    // An engine brings a list to one type at once, which differs where the subject is converted.
    if (!(operands.get(0) instanceof Comparison first)
        || (first.left() instanceof Scalar.Cast cast && cast.implicit())) {
      return List.of();
    }
    List<Comparison> related =
        operands.stream()
            .filter(o -> o instanceof Comparison other && other.left().equals(first.left()))
            .map(Comparison.class::cast)
            .toList();
    if (conjunctive && first.comparator() == Comparator.AT_LEAST) {
      return related.stream()
          .filter(other -> other.comparator() == Comparator.AT_MOST)
          .findFirst()
          .map(upper -> List.of(first, upper))
          .orElse(List.of());
    }
    Comparator member = conjunctive ? Comparator.NOT_EQUAL : Comparator.EQUAL;
    List<Comparison> members =
        related.stream()
            .filter(other -> other.comparator() == member && other.right() instanceof Literal)
            .toList();
    return members.contains(first) && first.left().type().kind() != Kind.FLOAT
        ? members
        : List.of();
  }

  @Override
  public Snippet not(Scalar.Not not) {
    Scalar operand = not.operand();
    if (operand instanceof Scalar.Ref ref) {
      return columns.apply(ref, true);
    } else if (operand instanceof Scalar.Not twice) {
      return write(twice.operand());
    } else if (operand instanceof Scalar.IsNull test) {
      return test(write(test.operand()), "is not null");
    } else if (operand instanceof Comparison c) {
      return write(new Comparison(c.comparator().negated(), c.left(), c.right()));
    } else if (operand instanceof Scalar.Call call
        && call.routine().notation() == Routine.Notation.INFIX
        && PATTERNS.contains(call.routine().name())) {
      return infix(call, "not ");
    } else if (operand instanceof Scalar.Junction junction
        && group(junction.conjunctive(), junction.operands()).size()
            == junction.operands().size()) {
      return parts(junction.conjunctive(), junction.operands(), "not ").get(0);
    }
    return negation(write(operand));
  }

  @Override
  public Snippet isNull(Scalar.IsNull test) {
    return test(write(test.operand()), "is null");
  }

  @Override
  public Snippet choice(Scalar.Case choice) {
    List<Scalar> values = new ArrayList<>();
    choice.branches().forEach(when -> values.add(when.result()));
    boolean otherwise =
        !(choice.otherwise() instanceof Literal literal && literal.value().isNull());
    if (otherwise || values.isEmpty()) {
      values.add(choice.otherwise());
    }
    List<Snippet> results = alike(values);
    if (choice.branches().isEmpty()) {
      return results.get(0);
    }
    StringBuilder text = new StringBuilder("case");
    for (int i = 0; i < choice.branches().size(); i++) {
      text.append(" when ").append(write(choice.branches().get(i).condition()).text());
      text.append(" then ").append(results.get(i).text());
    }
    text.append(otherwise ? " else " + results.get(results.size() - 1).text() : "");
    return Snippet.atom(text + " end");
  }

  @Override
  public Snippet exists(Scalar.Exists exists) {
    throw unresolved();
  }

  @Override
  public Snippet any(Scalar.Any any) {
    throw unresolved();
  }

  @Override
  public Snippet subquery(Scalar.Subquery subquery) {
    throw unresolved();
  }

  private static IllegalStateException unresolved() {
    return new IllegalStateException("a subquery must be made a block before it is written");
  }

  @Override
  public Snippet unread(Scalar.Unread unread) {
    throw new UnsupportedSql(unread.reason());
  }
}
