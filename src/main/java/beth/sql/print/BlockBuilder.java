package beth.sql.print;

import beth.sql.AggregateCall;
import beth.sql.Algebra;
import beth.sql.Binding;
import beth.sql.Column;
import beth.sql.Datum;
import beth.sql.Identifier;
import beth.sql.Plan;
import beth.sql.Plan.JoinKind;
import beth.sql.Plan.SetOperator;
import beth.sql.Scalar;
import beth.sql.Scalar.Comparator;
import beth.sql.SortKey;
import beth.sql.WindowCall;
import beth.sql.print.Referent.Use;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Packs a plan into as few {@code SELECT}s as SQL allows. Each node fills a clause of its input's
 * block if that clause is evaluated after those already filled, and else starts a new block over
 * the old one.
 */
final class BlockBuilder implements Plan.Visitor<SelectBlock> {
  /** The size of the largest expression that is written twice rather than given a name. */
  private static final int REPEATABLE = 12;

  private final Referents referents;

  /** The values of the columns of enclosing queries. */
  private final Map<Column, Scalar> outer;

  BlockBuilder(Referents referents, Map<Column, Scalar> outer) {
    this.referents = referents;
    this.outer = outer;
  }

  /** A builder that also sees the outputs of a block. */
  private BlockBuilder over(List<Binding> outputs) {
    Map<Column, Scalar> scope = new HashMap<>(outer);
    outputs.forEach(output -> scope.put(output.column(), output.value()));
    return new BlockBuilder(referents, scope);
  }

  /** A scalar of the plan, as a scalar of a block. */
  Scalar resolve(Scalar scalar) {
    if (scalar instanceof Scalar.Ref ref) {
      return outer.getOrDefault(ref.column(), ref);
    } else if (scalar instanceof Scalar.Any any) {
      return any(any);
    } else if (scalar instanceof Scalar.Nested nested) {
      Use use = nested instanceof Scalar.Exists ? Use.EXISTS : Use.VALUE;
      return inner(nested, use, List.of(), Comparator.EQUAL, nested.plan());
    }
    return scalar.map(this::resolve, UnaryOperator.identity());
  }

  private Scalar any(Scalar.Any any) {
    List<Scalar> tests = Algebra.parts(true, any.test());
    List<Column> columns = any.plan().columns();
    List<Scalar> left = new ArrayList<>();
    List<Scalar> right = new ArrayList<>();
    Comparator comparator = Comparator.EQUAL;
    for (Scalar test : tests) {
      if (test instanceof Scalar.Comparison comparison
          && !comparison.comparator().nullSafe()
          && (tests.size() == 1 || comparison.comparator() == Comparator.EQUAL)
          && Collections.disjoint(Algebra.reads(comparison.left()), columns)) {
        comparator = comparison.comparator();
        left.add(comparison.left());
        right.add(comparison.right());
      }
    }
    if (left.isEmpty() || left.size() < tests.size()) {
      // TRUE IN (SELECT test ...) is the OR of any test.
      left = List.of(Scalar.Literal.TRUE);
      right = List.of(any.test());
    }
    List<Binding> outputs = right.stream().map(v -> Binding.of(Identifier.of(""), v)).toList();
    return inner(any, Use.ANY, left, comparator, uncast(new Plan.Project(any.plan(), outputs)));
  }

  private Scalar inner(Scalar whole, Use use, List<Scalar> left, Comparator comparator, Plan plan) {
    List<Scalar> compared = left.stream().map(this::resolve).toList();
    List<Scalar> parts = new ArrayList<>(compared);
    outside(plan).forEach(column -> parts.add(resolve(column.ref())));
    return referents.define(
        whole, new Referent.Inner(use, compared, comparator, plan.accept(this), parts));
  }

  private static Set<Column> outside(Plan plan) {
    return Algebra.reads(new Scalar.Exists(plan));
  }

  /** Drops the casts that an engine makes when it brings the rows of a query to another type. */
  private static Plan uncast(Plan plan) {
    return plan instanceof Plan.Project
        ? plan.map(
            UnaryOperator.identity(),
            value -> value instanceof Scalar.Cast cast && cast.implicit() ? cast.operand() : value)
        : plan;
  }

  /** A value that is to keep its type wherever it is used. */
  private static Scalar explicit(Scalar value) {
    return value instanceof Scalar.Cast cast
            && cast.implicit()
            && cast.type().kind() != cast.operand().type().kind()
        ? new Scalar.Cast(cast.operand(), cast.type(), false)
        : value;
  }

  private SelectBlock reading(FromItem item, List<Column> columns) {
    referents.define(item);
    SelectBlock block = new SelectBlock();
    block.from.add(item);
    List<Binding> outputs = new ArrayList<>();
    for (int i = 0; i < columns.size(); i++) {
      outputs.add(new Binding(columns.get(i), item.columns.get(i).ref()));
    }
    block.outputs = outputs;
    return block;
  }

  /** A new block that reads this one as a derived table. */
  private SelectBlock wrap(SelectBlock block) {
    if (!block.cuts()) {
      block.order = List.of();
    }
    Set<String> taken = new HashSet<>();
    List<Column> fields = new ArrayList<>();
    for (Binding output : block.outputs) {
      Identifier name = output.column().name();
      if (!Quoting.isWord(name) && output.value() instanceof Scalar.Ref ref) {
        name = Quoting.isWord(ref.column().name()) ? ref.column().name() : name;
      }
      String stem = Quoting.isWord(name) ? name.folded() : "c";
      for (int n = 2; SelectWriter.unnamed(name) || !taken.add(name.folded()); n++) {
        name = Identifier.of(taken.contains(stem) ? stem + n : stem);
      }
      fields.add(new Column(name, output.column().type(), output.column().nullable()));
    }
    return reading(
        FromItem.derived(block, fields), block.outputs.stream().map(Binding::column).toList());
  }

  /** The same, keeping the order of the rows. */
  private SelectBlock wrapSorted(SelectBlock block) {
    List<SortKey> order = block.order;
    List<Scalar> values = new ArrayList<>(block.values());
    List<Binding> outputs = new ArrayList<>(block.outputs);
    for (SortKey key : order) {
      if (!values.contains(key.value())) {
        values.add(key.value());
        outputs.add(Binding.of(Identifier.of(""), key.value()));
      }
    }
    block.outputs = outputs;
    SelectBlock above = wrap(block);
    above.order =
        order.stream().map(key -> key.map(v -> above.values().get(values.indexOf(v)))).toList();
    return above;
  }

  /** Whether these scalars of the plan can be written in terms of a block's outputs. */
  private boolean admits(SelectBlock block, List<Scalar> scalars) {
    if (!block.grouped() && !block.windowed) {
      return true;
    }
    // A subquery would take an aggregate for its own, and cannot see a computed key. The parser of
    // PostgreSQL merges a key that is an AND or an OR with the operators around it.
    Set<Column> hidden = new HashSet<>();
    Set<Column> operands = new HashSet<>();
    for (Scalar scalar : scalars) {
      Algebra.walk(
          scalar,
          plan -> hidden.addAll(outside(plan)),
          part -> {
            if (part instanceof Scalar.Junction) {
              operands.addAll(Algebra.reads(part));
            }
          });
    }
    return block.outputs.stream()
        .noneMatch(
            output ->
                (hidden.contains(output.column())
                        && !(referents.of(output.value()) instanceof Referent.Field))
                    || (operands.contains(output.column())
                        && referents.of(output.value()) instanceof Referent.GroupKey key
                        && key.value() instanceof Scalar.Junction));
  }

  /** Whether scalars of the plan read a large output of a block more than some number of times. */
  private boolean repeats(SelectBlock block, List<Scalar> scalars, int most) {
    List<Scalar> parts = new ArrayList<>();
    scalars.forEach(scalar -> Algebra.walk(scalar, unused -> {}, parts::add));
    return block.outputs.stream()
        .anyMatch(
            output ->
                referents.size(output.value()) > REPEATABLE
                    && Collections.frequency(parts, output.column().ref()) > most);
  }

  @Override
  public SelectBlock scan(Plan.Scan scan) {
    List<Column> fields = scan.relation().columns().stream().map(Column::fresh).toList();
    return reading(FromItem.table(scan.relation(), fields), scan.columns());
  }

  /** A union of single rows, which is the one form that every engine can name the columns of. */
  @Override
  public SelectBlock values(Plan.Values values) {
    List<Column> columns = values.columns();
    List<Scalar> nulls = columns.stream().map(BlockBuilder::nothing).toList();
    SelectBlock union = compound(columns);
    for (List<Scalar> row : values.rows().isEmpty() ? List.of(nulls) : values.rows()) {
      SelectBlock block = new SelectBlock();
      List<Binding> outputs = new ArrayList<>();
      for (int i = 0; i < columns.size(); i++) {
        outputs.add(new Binding(columns.get(i), explicit(resolve(row.get(i)))));
      }
      block.outputs = outputs;
      union.operands.add(block);
    }
    if (values.rows().isEmpty()) {
      union.operands.get(0).where.add(Scalar.Literal.FALSE);
    }
    union.operators.addAll(Collections.nCopies(union.operands.size() - 1, "union all"));
    return union.operators.isEmpty() ? union.operands.get(0) : union;
  }

  @Override
  public SelectBlock series(Plan.Series series) {
    return reading(FromItem.series(resolve(series.count())), List.of());
  }

  private static Scalar nothing(Column column) {
    return new Scalar.Literal(Datum.Null.VALUE, column.type());
  }

  private static SelectBlock compound(List<Column> columns) {
    SelectBlock block = new SelectBlock();
    block.outputs = columns.stream().map(Binding::keep).toList();
    return block;
  }

  @Override
  public SelectBlock filter(Plan.Filter filter) {
    SelectBlock block = filter.input().accept(this);
    // DuckDB fails on some totals whose HAVING reads an enclosing query.
    if (block.fixed()
        || block.windowed
        || block.cuts()
        || !admits(block, filter.scalars())
        || repeats(block, filter.scalars(), block.grouped() ? 2 : 0)
        || (block.total() && !filter.columns().containsAll(Algebra.reads(filter.condition())))) {
      block = wrap(block);
    }
    (block.grouped() ? block.having : block.where)
        .addAll(Algebra.parts(true, over(block.outputs).resolve(filter.condition())));
    return block;
  }

  @Override
  public SelectBlock project(Plan.Project project) {
    SelectBlock block = project.input().accept(this);
    List<Binding> outputs = bind(project.outputs(), block);
    List<Scalar> values = outputs.stream().map(Binding::value).toList();
    boolean fits =
        block.compound()
            ? values.equals(block.values())
            : !block.distinct || Set.copyOf(values).equals(Set.copyOf(block.values()));
    if (!fits
        || !admits(block, project.scalars())
        || repeats(block, project.scalars(), block.grouped() ? 2 : 1)
        || (block.total()
            && values.stream().noneMatch(v -> referents.contains(v, Referent.Aggregated.class)))) {
      block = wrapSorted(block);
      outputs = bind(project.outputs(), block);
    }
    block.outputs = outputs;
    return block;
  }

  private List<Binding> bind(List<Binding> bindings, SelectBlock input) {
    BlockBuilder scope = over(input.outputs);
    return bindings.stream().map(b -> b.map(value -> explicit(scope.resolve(value)))).toList();
  }

  @Override
  public SelectBlock join(Plan.Join join) {
    JoinKind kind = join.kind();
    SelectBlock left = join.left().accept(this);
    if (!left.simple()
        || (kind == JoinKind.LEFT && left.from.isEmpty())
        || (kind == JoinKind.FULL && !(paddable(left) && placed(left)))) {
      left = wrap(left);
    }
    SelectBlock right = join.right().accept(over(left.outputs));
    boolean lateral = !Collections.disjoint(outside(join.right()), join.left().columns());
    // Inner and left joins can be continued; anything else needs parentheses.
    boolean continues =
        kind == JoinKind.INNER && right.from.stream().noneMatch(item -> item.kind == JoinKind.FULL);
    if (!right.simple()
        || (!continues && lateral && right.from.size() > 1)
        || (kind != JoinKind.INNER && !paddable(right))
        || (kind == JoinKind.FULL && !placed(right))) {
      right = wrap(right);
    }
    left.outputs = Stream.concat(left.outputs.stream(), right.outputs.stream()).toList();
    left.order = List.of();
    List<Scalar> conditions = Algebra.parts(true, over(left.outputs).resolve(join.condition()));
    if (continues || (kind == JoinKind.INNER && right.from.size() == 1)) {
      left.from.addAll(right.from);
    } else {
      if (!lateral) {
        new JoinPlacement(referents).place(right);
      }
      FromItem item = FromItem.of(right.from);
      item.kind = kind;
      left.from.add(item);
    }
    List<Scalar> clause =
        kind == JoinKind.INNER ? left.where : left.from.get(left.from.size() - 1).on;
    clause.addAll(conditions);
    clause.addAll(right.where);
    return left;
  }

  /** Whether padding the block's items with NULL makes its outputs NULL too. */
  private static boolean paddable(SelectBlock block) {
    return !block.from.isEmpty()
        && block.values().stream()
            .allMatch(value -> value instanceof Scalar.Ref ref && block.has(ref.column()));
  }

  /** Moves conditions to their joins, and tells whether none is left over. */
  private boolean placed(SelectBlock block) {
    new JoinPlacement(referents).place(block);
    return block.where.isEmpty();
  }

  @Override
  public SelectBlock aggregate(Plan.Aggregate aggregate) {
    if (aggregate.columns().isEmpty()) {
      return values(
          new Plan.Values(Collections.nCopies(aggregate.sets().size(), List.of()), List.of()));
    }
    SelectBlock block = aggregate.input().accept(this);
    block = block.simple() ? block : wrap(block);
    List<Binding> keys = bind(aggregate.keys(), block);
    Set<Scalar> awkward = awkward(aggregate, keys, block);
    Map<Scalar, Binding> computed = new LinkedHashMap<>();
    if (!awkward.isEmpty()) {
      // A derived table computes what cannot stand in the grouping itself.
      awkward.forEach(value -> computed.put(value, Binding.of(Identifier.of(""), value)));
      List<Binding> below = new ArrayList<>(block.outputs);
      below.addAll(keys);
      below.addAll(bind(List.copyOf(computed.values()), block));
      block.outputs = below;
      block = wrap(block);
      keys = bind(keys.stream().map(key -> Binding.keep(key.column())).toList(), block);
    }
    Map<Column, Scalar> values = new HashMap<>();
    List<Binding> outputs = new ArrayList<>();
    for (Binding key : keys) {
      Scalar value = key.value();
      if (aggregate.sets().stream().noneMatch(set -> set.contains(key.column()))) {
        value = nothing(key.column());
      } else if (!(value instanceof Scalar.Ref)) {
        value = referents.define(value, new Referent.GroupKey(value));
      }
      values.put(key.column(), value);
      outputs.add(new Binding(key.column(), value));
    }
    BlockBuilder rows = over(block.outputs);
    for (AggregateCall call : aggregate.calls()) {
      AggregateCall resolved =
          call.function().equals("grouping")
              ? call.map(over(outputs)::resolve)
              : call.map(
                  v -> rows.resolve(computed.containsKey(v) ? computed.get(v).column().ref() : v));
      Scalar result = referents.define(call.column().ref(), new Referent.Aggregated(resolved));
      outputs.add(new Binding(call.column(), result));
    }
    block.sets =
        aggregate.sets().stream()
            .map(set -> set.stream().map(values::get).distinct().toList())
            .toList();
    block.outputs = outputs;
    block.order = List.of();
    return block;
  }

  /** The scalars of a grouping that SQL would misread or refuse in their place. */
  private Set<Scalar> awkward(Plan.Aggregate aggregate, List<Binding> keys, SelectBlock block) {
    Set<Scalar> found = new LinkedHashSet<>();
    for (int i = 0; i < keys.size(); i++) {
      Binding key = keys.get(i);
      // A constant would be a position. Among grouping sets, a key is known only by its spelling.
      if (!referents.reads(key.value(), block::has)
          || referents.contains(key.value(), Referent.Inner.class)
          || (aggregate.sets().size() > 1
              && keys.stream()
                  .anyMatch(
                      other ->
                          !other.equals(key)
                              && referents.anywhere(other.value(), key.value()::equals)))) {
        found.add(aggregate.keys().get(i).value());
      }
    }
    BlockBuilder rows = over(block.outputs);
    for (AggregateCall call : aggregate.calls()) {
      // A call that reads only an enclosing query's columns would belong to that query.
      List<Scalar> parts = call.map(rows::resolve).scalars();
      if (!call.function().equals("grouping")
          && parts.stream().noneMatch(part -> referents.reads(part, block::has))) {
        call.scalars().stream()
            .filter(part -> referents.reads(rows.resolve(part), column -> true))
            .forEach(found::add);
      }
    }
    return found;
  }

  @Override
  public SelectBlock distinct(Plan.Distinct distinct) {
    SelectBlock block = distinct.input().accept(this);
    int last = block.operators.size() - 1;
    if (block.cuts() || (last >= 0 && block.operators.get(last).equals("except all"))) {
      block = wrap(block);
    }
    if (block.compound()) {
      block.operators.set(last, block.operators.get(last).replace(" all", ""));
    } else {
      block.distinct = true;
    }
    block.order = List.of();
    return block;
  }

  @Override
  public SelectBlock setOperation(Plan.SetOperation operation) {
    SetOperator operator = operation.operator();
    String word = operator.name().toLowerCase(Locale.ROOT) + (operation.all() ? " all" : "");
    SelectBlock left = uncast(operation.left()).accept(this);
    SelectBlock right = uncast(operation.right()).accept(this);
    // Engines disagree on whether INTERSECT binds tighter, and SQLite takes no parentheses.
    boolean leftChains =
        operator != SetOperator.INTERSECT
            || left.operators.stream().allMatch(other -> other.startsWith("intersect"));
    boolean rightChains =
        right.operators.stream().allMatch(w -> operator != SetOperator.EXCEPT && w.equals(word));
    SelectBlock block = compound(operation.columns());
    append(block, leftChains && !left.cuts() ? left : wrap(left));
    block.operators.add(word);
    append(block, rightChains && !right.cuts() ? right : wrap(right));
    return block;
  }

  private static void append(SelectBlock chain, SelectBlock side) {
    side.order = List.of();
    chain.operands.addAll(side.compound() ? side.operands : List.of(side));
    chain.operators.addAll(side.operators);
  }

  @Override
  public SelectBlock window(Plan.Window window) {
    SelectBlock block = window.input().accept(this);
    BlockBuilder scope = over(block.outputs);
    if (block.fixed()
        || block.cuts()
        || !admits(block, window.scalars())
        || window.scalars().stream()
            .map(scope::resolve)
            .anyMatch(value -> referents.contains(value, Referent.Windowed.class))
        || window.calls().stream()
            .map(call -> call.call().filter())
            .map(scope::resolve)
            .anyMatch(filter -> referents.contains(filter, Referent.Aggregated.class))) {
      block = wrap(block);
      scope = over(block.outputs);
    }
    List<Binding> outputs = new ArrayList<>(block.outputs);
    for (WindowCall call : window.calls()) {
      Column column = call.call().column();
      Referent meaning = new Referent.Windowed(call.map(scope::resolve));
      outputs.add(new Binding(column, referents.define(column.ref(), meaning)));
    }
    block.outputs = outputs;
    block.windowed = true;
    block.order = List.of();
    return block;
  }

  @Override
  public SelectBlock sort(Plan.Sort sort) {
    SelectBlock block = sort.input().accept(this);
    if (block.cuts()
        || !admits(block, sort.scalars())
        || (block.fixed()
            && !order(sort, block).stream()
                .map(SortKey::value)
                .allMatch(block.values()::contains))) {
      block = sort.keys().isEmpty() ? wrapSorted(block) : wrap(block);
    }
    block.order = sort.keys().isEmpty() ? block.order : order(sort, block);
    block.offset = sort.offset();
    block.limit = sort.limit();
    return block;
  }

  private List<SortKey> order(Plan.Sort sort, SelectBlock block) {
    return sort.keys().stream().map(key -> key.map(over(block.outputs)::resolve)).toList();
  }
}
