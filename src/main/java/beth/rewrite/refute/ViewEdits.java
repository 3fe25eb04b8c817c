package beth.rewrite.refute;

import beth.rewrite.task.RewriteTask;
import beth.sql.AggregateCall;
import beth.sql.Algebra;
import beth.sql.Binding;
import beth.sql.Catalog;
import beth.sql.Column;
import beth.sql.Identifier;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import beth.sql.print.SqlPrinter;
import beth.sql.read.Typing;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The changes that would make a view tell more of what a query needs. */
final class ViewEdits {
  private final SqlDialect dialect;
  private final Relation view;
  private final Lineage lineage;
  private final List<Plan> spine = new ArrayList<>();
  private final Map<Column, Scalar> available = new LinkedHashMap<>();
  private final Map<String, Edit> edits = new LinkedHashMap<>();
  private final Plan core;

  /** What an edit does, in the order in which a person would rather do it. */
  enum Action {
    AGGREGATE("add %s to %s"),
    COLUMN("add %s to %s"),
    KEY("group %2$s by %1$s too"),
    REMOVAL("remove %s from %s");

    private final String phrase;

    Action(String phrase) {
      this.phrase = phrase;
    }
  }

  /**
   * One change.
   *
   * @param part the call or the value that is added, or the node or the conjunct that is removed
   */
  record Edit(Relation view, Action action, String text, Object part) {}

  /** Nothing if some edit could not be put into words. */
  static Optional<ViewEdits> of(RewriteTask task, Relation view) {
    try {
      return Optional.of(new ViewEdits(task, view));
    } catch (UnsupportedSql unprintable) {
      return Optional.empty();
    }
  }

  private ViewEdits(RewriteTask task, Relation view) {
    this.dialect = task.catalog().dialect();
    this.view = view;
    Plan node = view.definition().orElseThrow();
    lineage = new Lineage(List.of(node));
    for (spine.add(node); node instanceof Plan.Unary unary; spine.add(node)) {
      node = unary.input();
    }
    core = spine.stream().filter(Plan.Aggregate.class::isInstance).findFirst().orElse(node);
    for (Column column :
        (core instanceof Plan.Aggregate aggregate ? aggregate.input() : core).columns()) {
      if (lineage.overTables(column.ref()).orElse(Scalar.Literal.TRUE)
          instanceof Scalar.Ref source) {
        available.putIfAbsent(source.column(), column.ref());
      }
    }
    additions(new Lineage(List.of(task.query())));
    spine.forEach(this::removals);
  }

  List<Edit> all() {
    return List.copyOf(edits.values());
  }

  private void additions(Lineage query) {
    List<Scalar> values = new ArrayList<>();
    for (Plan node : query.nodes) {
      if (node instanceof Plan.Aggregate aggregate && core instanceof Plan.Aggregate) {
        aggregate.calls().forEach(call -> aggregate(call, query));
        aggregate.keys().forEach(key -> query.overTables(key.value()).ifPresent(values::add));
      }
    }
    if (core instanceof Plan.Aggregate) {
      add(Typing.aggregate(dialect, "count", false, List.of(), Scalar.Literal.TRUE));
    }
    Set<Column> summed = query.aggregated();
    for (Column column :
        query.read().stream().sorted(Comparator.comparing(summed::contains)).toList()) {
      if (core instanceof Plan.Aggregate && column.type().kind() == SqlType.Kind.TIMESTAMP) {
        values.add(Typing.cast(dialect, column.ref(), SqlType.DATE));
      }
      values.add(column.ref());
    }
    for (Scalar value : values) {
      if (!Algebra.reads(value).isEmpty() && value.type().kind() != SqlType.Kind.INCOMPARABLE) {
        inView(value)
            .ifPresent(
                own ->
                    offer(
                        core instanceof Plan.Aggregate ? Action.KEY : Action.COLUMN,
                        "`" + text(own) + "`",
                        own));
      }
    }
  }

  private Optional<Scalar> inView(Scalar overTables) {
    return available.keySet().containsAll(Algebra.reads(overTables))
        ? Optional.of(Algebra.substitute(overTables, available))
        : Optional.empty();
  }

  /** An average rolls up as its sum and its count. */
  private void aggregate(AggregateCall call, Lineage query) {
    Function<Scalar, Optional<Scalar>> moved =
        scalar -> query.overTables(scalar).flatMap(this::inView);
    if (call.function().equals("grouping")
        || !call.order().isEmpty()
        || !call.scalars().stream().map(moved).allMatch(Optional::isPresent)) {
      return;
    }
    AggregateCall own = call.map(scalar -> moved.apply(scalar).orElseThrow());
    if (!call.function().equals("avg") || call.distinct()) {
      add(own.into(own.column().fresh()));
      return;
    }
    for (String part : List.of("count", "sum")) {
      add(Typing.aggregate(dialect, part, false, own.arguments(), own.filter()));
    }
  }

  private void add(AggregateCall call) {
    String arguments =
        call.arguments().isEmpty()
            ? "*"
            : call.arguments().stream().map(this::text).collect(Collectors.joining(", "));
    String filter =
        call.filter().equals(Scalar.Literal.TRUE)
            ? ""
            : " filter (where " + text(call.filter()) + ")";
    offer(
        Action.AGGREGATE,
        "`"
            + call.function()
            + (call.distinct() ? "(distinct " : "(")
            + arguments
            + ")"
            + filter
            + "`",
        call);
  }

  private void removals(Plan node) {
    if (node instanceof Plan.Sort sort && sort.cuts()) {
      offer(Action.REMOVAL, "the `limit`", node);
    } else if (node instanceof Plan.Distinct) {
      offer(Action.REMOVAL, "the `distinct`", node);
    } else if (node instanceof Plan.Filter filter && filter.input() instanceof Plan.Aggregate) {
      offer(Action.REMOVAL, "the `having`", node);
    } else if (node instanceof Plan.Filter filter) {
      for (Scalar conjunct : Algebra.parts(true, filter.condition())) {
        Set<Column> sources = lineage.sources(conjunct);
        if (lineage.overTables(conjunct).isPresent()
            && lineage.tables.stream().anyMatch(t -> t.columns().containsAll(sources))) {
          offer(Action.REMOVAL, "the condition `" + text(conjunct) + "`", conjunct);
        }
      }
    }
  }

  private void offer(Action action, String text, Object part) {
    edits.putIfAbsent(text, new Edit(view, action, text, part));
  }

  /** A column is given with its table where its name alone would not do. */
  private String text(Scalar scalar) {
    Scalar source = lineage.overTables(scalar).orElse(scalar);
    String text = SqlPrinter.scalar(source, dialect).replaceAll("\\s*\n\\s*", " ");
    if (source instanceof Scalar.Ref ref
        && available.keySet().stream()
                .filter(c -> c.name().folded().equals(ref.column().name().folded()))
                .count()
            > 1) {
      return lineage.tables.stream()
              .filter(table -> table.columns().contains(ref.column()))
              .findFirst()
              .map(table -> SqlPrinter.name(table, dialect) + ".")
              .orElse("")
          + text;
    }
    return text;
  }

  /** In words, those of some edits that are to this view. */
  String phrase(List<Edit> chosen) {
    List<String> clauses = new ArrayList<>();
    for (Action action : Action.values()) {
      List<String> texts =
          chosen.stream()
              .filter(edit -> edit.view() == view && edit.action() == action)
              .map(Edit::text)
              .toList();
      if (!texts.isEmpty()) {
        String list =
            (texts.size() == 1
                    ? ""
                    : String.join(", ", texts.subList(0, texts.size() - 1)) + " and ")
                + texts.get(texts.size() - 1);
        clauses.add(action.phrase.formatted(list, clauses.isEmpty() ? "`" + view + "`" : "it"));
      }
    }
    return String.join(", and ", clauses);
  }

  /** The task after some edits. The view keeps its name and its columns, and loses its indexes. */
  RewriteTask apply(RewriteTask task, List<Edit> offered) {
    List<Edit> chosen = offered.stream().filter(edit -> edit.view() == view).toList();
    if (chosen.isEmpty()) {
      return task;
    }
    List<Object> parts = chosen.stream().map(Edit::part).toList();
    Set<String> names =
        view.columns().stream().map(column -> column.name().folded()).collect(Collectors.toSet());
    List<Binding> values = new ArrayList<>();
    List<AggregateCall> calls = new ArrayList<>();
    for (Edit edit : chosen) {
      if (edit.part() instanceof AggregateCall call) {
        calls.add(
            call.into(
                new Column(
                    unused(names, Identifier.of(call.function())),
                    call.column().type(),
                    call.column().nullable())));
      } else if (edit.action() != Action.REMOVAL && edit.part() instanceof Scalar value) {
        values.add(
            Binding.of(
                unused(
                    names,
                    value instanceof Scalar.Ref ref
                        ? ref.column().name()
                        : Identifier.of("bucket")),
                value));
      }
    }
    List<Column> added =
        Stream.concat(
                values.stream().map(Binding::column), calls.stream().map(AggregateCall::column))
            .toList();
    Plan plan = spine.get(spine.size() - 1);
    for (int i = spine.size() - 1; i >= 0; i--) {
      Plan node = spine.get(i);
      plan = rebuilt(node, plan, parts, i < spine.indexOf(core) ? added : List.of());
      plan = node == core ? extended(plan, values, calls) : plan;
    }
    List<Column> columns = concat(view.columns(), added).stream().map(Column::fresh).toList();
    Relation changed = Relation.view(view.path(), true, columns, plan);
    Catalog old = task.catalog();
    Catalog catalog =
        new Catalog(
            old.dialect(),
            old.relations().stream()
                .map(relation -> relation == view ? changed : relation)
                .toList(),
            old.relations().stream()
                .filter(relation -> relation != view)
                .flatMap(relation -> old.constraints(relation).stream())
                .toList(),
            old.omissions());
    return task.withCatalog(catalog)
        .withInputs(task.inputs().stream().map(input -> input == view ? changed : input).toList());
  }

  private static Identifier unused(Set<String> names, Identifier wanted) {
    Identifier name = wanted;
    for (int n = 2; !names.add(name.folded()); n++) {
      name = new Identifier(wanted.text() + n, wanted.quoted());
    }
    return name;
  }

  /** A node over another input, less what is removed, and passing some more columns on. */
  private static Plan rebuilt(Plan node, Plan input, List<Object> parts, List<Column> added) {
    if (parts.contains(node)) {
      return input;
    } else if (node instanceof Plan.Filter filter) {
      return Algebra.filter(
          input,
          Algebra.and(
              Algebra.parts(true, filter.condition()).stream()
                  .filter(c -> !parts.contains(c))
                  .toList()));
    } else if (node instanceof Plan.Project project) {
      return new Plan.Project(
          input, concat(project.outputs(), added.stream().map(Binding::keep).toList()));
    }
    return node instanceof Plan.Unary ? node.map(unused -> input, scalar -> scalar) : node;
  }

  private static Plan extended(Plan core, List<Binding> values, List<AggregateCall> calls) {
    if (core instanceof Plan.Aggregate aggregate) {
      List<Column> keys = values.stream().map(Binding::column).toList();
      return new Plan.Aggregate(
          aggregate.input(), concat(aggregate.keys(), values),
          aggregate.sets().stream().map(set -> concat(set, keys)).toList(),
              concat(aggregate.calls(), calls));
    }
    return values.isEmpty()
        ? core
        : new Plan.Project(
            core, concat(core.columns().stream().map(Binding::keep).toList(), values));
  }

  private static <T> List<T> concat(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
