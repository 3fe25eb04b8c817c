package beth.undo;

import beth.sql.AggregateCall;
import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Constraint;
import beth.sql.Identifier;
import beth.sql.Plan;
import beth.sql.PlanCopy;
import beth.sql.Relation;
import beth.sql.Routine;
import beth.sql.Scalar;
import beth.sql.SortKey;
import beth.sql.SqlType;
import beth.sql.WindowCall;
import beth.sql.read.Schema;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** Keys that the database makes up: the next value of a sequence, or a random UUID. */
final class Generators {
  private static final String PREFIX = "generated key ";
  private static final Pattern CALL =
      Pattern.compile("(?i).*\\b(nextval|gen_random_uuid|uuid_generate_v\\w+|uuidv[47])\\b.*");

  /** The rows that get a key from each generator, by which the key is a function of the row. */
  private final Map<String, Plan> sources = new LinkedHashMap<>();

  private final Map<String, Scalar.Call> calls = new HashMap<>();
  private final boolean numbered;

  /**
   * Starts with no generator.
   *
   * @param numbered whether to take one possible run, which can be evaluated, rather than any
   */
  Generators(boolean numbered) {
    this.numbered = numbered;
  }

  /** Whether a value of a statement is a call that makes a key, at most cast. */
  static boolean isCall(Scalar value) {
    return value instanceof Scalar.Cast cast
        ? isCall(cast.operand())
        : value instanceof Scalar.Unread unread
            && unread.reason().message().contains("volatile")
            && CALL.matcher(unread.reason().message()).matches();
  }

  /** The generators that some scalars call. */
  static Set<String> in(List<Scalar> scalars) {
    Set<String> names = new TreeSet<>();
    for (Scalar scalar : scalars) {
      if (scalar instanceof Scalar.Call call && call.routine().name().startsWith(PREFIX)) {
        names.add(call.routine().name());
      }
    }
    return names;
  }

  /** A key is a function of these rows only if none of them repeats. */
  Plan source(String generator) {
    return Objects.requireNonNull(sources.get(generator));
  }

  /** A view of a generator's keys, which are all different. */
  Constraint.Unique keys(String generator, Laws laws) {
    Plan rows = PlanCopy.fresh(source(generator));
    Scalar.Call key = Objects.requireNonNull(calls.get(generator));
    Scalar again = new Scalar.Call(key.routine(), Plans.refs(rows.columns()), key.type());
    Relation view = Plans.view("keys", laws.plan(Plans.select(rows, List.of(again))));
    return Constraint.Unique.of(view, view.columns());
  }

  /** A key for each row of a plan, of which nothing is known but that no other row has it. */
  Scalar.Call key(Plan rows, SqlType type) {
    String name = PREFIX + (sources.size() + 1);
    List<Scalar> row = comparable(Plans.refs(rows.columns()));
    Routine routine =
        new Routine(
            name,
            Routine.Notation.FUNCTION,
            Routine.Nulls.NEVER,
            Routine.Volatility.IMMUTABLE,
            false);
    Scalar.Call call = new Scalar.Call(routine, row, type);
    sources.put(name, PlanCopy.fresh(Plans.select(rows, row)));
    calls.put(name, call);
    return call;
  }

  /** Gives each row of a branch a key. */
  Contents.Branch keyed(Contents.Branch branch, ColumnDef column, Schema schema) {
    Scalar.Call any = key(branch.from(), column.type());
    if (!numbered) {
      return branch.with(Map.of(column.id(), any));
    }
    List<SortKey> order = new ArrayList<>();
    for (Scalar value : comparable(branch.values().values())) {
      if (value.type().kind() != SqlType.Kind.OTHER && !Algebra.reads(value).isEmpty()) {
        SqlType bytes = value.type().collated(new SqlType.Collation("C", true, true));
        Scalar key = value.type().isString() ? new Scalar.Cast(value, bytes, false) : value;
        order.add(new SortKey(key, false, false));
      }
    }
    Column number = new Column(new Identifier(any.routine().name(), true), SqlType.BIGINT, false);
    WindowCall call =
        new WindowCall(
            AggregateCall.of(number, "row_number"), List.of(), order, WindowCall.Frame.DEFAULT);
    String sql = "x + " + 1000 * sources.size();
    Scalar key =
        Assignments.of(
            column.type().isExactNumber()
                ? sql
                : "'00000000-0000-4000-8000-' || lpad(cast(" + sql + " as text), 12, '0')",
            schema,
            number.ref());
    return new Contents.Branch(
            new Plan.Window(branch.from(), List.of(call)), branch.values(), branch.own())
        .with(Map.of(column.id(), Assignments.stored(key, column.type())));
  }

  private static List<Scalar> comparable(Collection<Scalar> values) {
    return values.stream()
        .filter(value -> value.type().kind() != SqlType.Kind.INCOMPARABLE)
        .filter(value -> Plans.parts(value).stream().noneMatch(Scalar.Unread.class::isInstance))
        .toList();
  }
}
