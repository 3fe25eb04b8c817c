package beth.undo;

import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Scalar;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import beth.syntax.InputException;
import beth.undo.Contents.Branch;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The values and conditions over one table's row that a way back may be made of. They come from the
 * migration's own expressions, turned round.
 */
final class Vocabulary {
  private final Execution run;
  private final TableDef table;
  private final List<Column> columns;
  private final List<Set<Object>> origins = new ArrayList<>();
  private final Map<Scalar, Set<Object>> terms = new LinkedHashMap<>();
  private final Set<Scalar> guards = new LinkedHashSet<>();
  private final Set<Scalar> markers = new LinkedHashSet<>();
  private final Set<Scalar> literals = new LinkedHashSet<>();

  Vocabulary(Execution run, TableDef table) {
    this.run = run;
    this.table = table;
    this.columns = run.state().relation(table).columns();
    Contents contents = run.contents(table);
    table.columns().forEach(column -> origins.add(Origins.of(contents, column.id())));
    List<Integer> keyFirst = new ArrayList<>(IntStream.range(0, columns.size()).boxed().toList());
    keyFirst.sort(Comparator.comparing(i -> !isKey(table.columns().get(i))));
    keyFirst.forEach(this::equations);
    contents.branches().forEach(this::read);
    for (Column column : columns) {
      guards.add(new Scalar.IsNull(column.ref()));
      guards.add(Plans.present(column.ref()));
    }
  }

  TableDef table() {
    return table;
  }

  List<Column> columns() {
    return columns;
  }

  /** See {@link Origins}. */
  Set<Object> origins(int position) {
    return origins.get(position);
  }

  /** Each with what it is made from. */
  Map<Scalar, Set<Object>> terms() {
    return terms;
  }

  Set<Scalar> guards() {
    return guards;
  }

  /** The guards that say that a column has a value that the migration wrote. */
  Set<Scalar> markers() {
    return markers;
  }

  Set<Scalar> literals() {
    return literals;
  }

  boolean isKey(ColumnDef column) {
    return table.constraints().stream()
        .anyMatch(c -> c.isKey() && c.columns().contains(column.id()));
  }

  private void equations(int position) {
    Scalar column = columns.get(position).ref();
    if (column.type().kind() == SqlType.Kind.BOOLEAN) {
      guards.addAll(List.of(column, new Scalar.Not(column)));
    } else if (column.type().kind() == SqlType.Kind.ENUM) {
      column
          .type()
          .labels()
          .forEach(l -> guards.add(Plans.equal(column, Plans.text(l, column.type()))));
    } else if (column.type().kind() != SqlType.Kind.INCOMPARABLE) {
      List<Scalar> tests =
          origins.get(position).stream()
              .filter(o -> o instanceof Scalar.Literal l && isAlike(l.type(), column.type()))
              .map(literal -> Plans.equal(column, (Scalar) literal))
              .toList();
      markers.addAll(tests);
      guards.addAll(tests);
      if (tests.size() > 1) {
        guards.add(Algebra.or(tests));
      }
    }
  }

  /** Whether a value of one type can be stored in, and compared with, the other without a cast. */
  static boolean isAlike(SqlType a, SqlType b) {
    return (a.isExactNumber() && b.isExactNumber())
        || (a.kind() == b.kind() && (a.isString() || a.name().equals(b.name())));
  }

  private void read(Branch branch) {
    Map<Scalar, Scalar> held = new HashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      Scalar value = branch.value(table.columns().get(i).id());
      if (!Algebra.reads(value).isEmpty()) {
        held.putIfAbsent(value, columns.get(i).ref());
      }
    }
    for (int i = 0; i < columns.size(); i++) {
      Scalar value = branch.value(table.columns().get(i).id());
      if (!Plans.isAbsent(value)) {
        invert(value, columns.get(i).ref(), held, origins.get(i));
      }
    }
    List<Scalar> parts = Plans.parts(Plans.select(branch.from(), branch.values().values()));
    for (TableDef old : run.old().state().tables()) {
      if (run.old().isUsed(old.id())) {
        branch
            .origin(run.old().relation(old.id()))
            .ifPresent(row -> parts.addAll(checks(old, row, held)));
      }
    }
    for (Scalar part : parts) {
      if (part instanceof Scalar.Literal) {
        literals.add(part);
      } else if (part instanceof Scalar.Condition) {
        expressed(part, held)
            .ifPresent(guard -> guards.addAll(List.of(guard, Plans.untrue(guard))));
      }
    }
  }

  /** The parts of the old checks, whose equations may give a value. */
  private List<Scalar> checks(TableDef old, List<Column> row, Map<Scalar, Scalar> held) {
    List<Scalar> parts = new ArrayList<>();
    for (ConstraintDef check : old.constraints()) {
      try {
        if (!check.condition().isEmpty()) {
          parts.addAll(
              Plans.parts(run.old().state().read(check.condition(), old, row, SqlType.BOOLEAN)));
        }
      } catch (UnsupportedSql | InputException e) {
        // It gives no hint.
      }
    }
    for (Scalar part : parts) {
      if (part instanceof Scalar.Comparison test && test.comparator() == Scalar.Comparator.EQUAL) {
        for (List<Scalar> sides : List.of(test.operands(), List.of(test.right(), test.left()))) {
          expressed(sides.get(0), held)
              .ifPresent(term -> invert(sides.get(1), term, held, Set.of()));
        }
      }
    }
    // A condition on a column as it was may still hold of it as it is.
    for (int i = 0; i < row.size(); i++) {
      Scalar was = row.get(i).ref();
      table
          .find(old.columns().get(i).id())
          .filter(column -> isAlike(column.type(), was.type()))
          .ifPresent(c -> held.putIfAbsent(was, columns.get(table.columns().indexOf(c)).ref()));
    }
    return parts;
  }

  /** A value in terms of the columns that hold its parts. */
  private Optional<Scalar> expressed(Scalar value, Map<Scalar, Scalar> held) {
    return Optional.of(replaced(value, held))
        .filter(found -> columns.containsAll(Algebra.reads(found)))
        .filter(found -> Plans.parts(found).stream().allMatch(Vocabulary::isPlain));
  }

  private static Scalar replaced(Scalar value, Map<Scalar, Scalar> held) {
    return held.containsKey(value) ? held.get(value) : value.map(p -> replaced(p, held), p -> p);
  }

  static boolean isPlain(Scalar part) {
    return !(part instanceof Scalar.Nested
        || part instanceof Scalar.Unread
        || Plans.isUnstable(part));
  }

  /** Notes a term that equals a value, and those that may equal the value's parts. */
  private void invert(Scalar value, Scalar term, Map<Scalar, Scalar> held, Set<Object> origin) {
    terms.putIfAbsent(term, origin);
    if (value instanceof Scalar.Cast cast) {
      SqlType from = Assignments.target(cast.operand().type());
      boolean asItIs =
          isAlike(from, term.type())
              && (from.kind() != SqlType.Kind.CHAR || from.equals(term.type()));
      invert(cast.operand(), asItIs ? term : new Scalar.Cast(term, from, false), held, origin);
    } else if (value instanceof Scalar.Not not) {
      invert(not.operand(), new Scalar.Not(term), held, origin);
    } else if (value instanceof Scalar.Case choice) {
      Stream.concat(
              choice.branches().stream().map(Scalar.When::result), Stream.of(choice.otherwise()))
          .distinct()
          .forEach(result -> invert(result, term, held, origin));
    } else if (value instanceof Scalar.Call call && call.operands().size() == 1) {
      invert(call.operands().get(0), term, held, origin);
      if (term.type().isExactNumber() && (call.routine().is("-") || call.routine().is("abs"))) {
        invert(call.operands().get(0), Assignments.of("-x", run.state(), term), held, origin);
      }
    } else if (value instanceof Scalar.Call call && call.operands().size() == 2) {
      for (int side = 0; side < 2; side++) {
        Scalar operand = call.operands().get(side);
        boolean first = side == 0;
        expressed(call.operands().get(1 - side), held)
            .filter(unused -> Laws.constant(operand).isEmpty())
            .flatMap(other -> inverse(call, first, other, term))
            .ifPresent(back -> invert(operand, back, held, origin));
      }
    }
  }

  private Optional<Scalar> inverse(Scalar.Call call, boolean first, Scalar other, Scalar term) {
    int length = Laws.word(other).map(text -> text.codePointCount(0, text.length())).orElse(0);
    boolean whole = call.operands().get(first ? 0 : 1).type().kind() == SqlType.Kind.INTEGER;
    Optional<BigDecimal> factor = Laws.number(other).flatMap(Laws::reciprocal);
    if (call.routine().is("*") && factor.isPresent() && !whole && term.type().isExactNumber()) {
      return Optional.of(Laws.times(term, factor.get()));
    }
    String sql =
        switch (call.routine().name()) {
          case "+" -> "x - y";
          case "-" -> first ? "x + y" : "y - x";
          case "*" -> "x / y";
          case "/" -> first ? "x * y" : "";
          case "coalesce" -> first ? "nullif(x, y)" : "";
          case "nullif" -> first ? "coalesce(x, y)" : "";
          case "timezone" -> first ? "" : "x at time zone y";
          case "||" ->
              length == 0
                  ? ""
                  : first ? "left(x, -" + length + ")" : "substr(x, " + (length + 1) + ")";
          default -> "";
        };
    try {
      return sql.isEmpty()
          ? Optional.empty()
          : Optional.of(Assignments.of(sql, run.state(), term, other));
    } catch (UnsupportedSql | InputException e) {
      return Optional.empty();
    }
  }
}
