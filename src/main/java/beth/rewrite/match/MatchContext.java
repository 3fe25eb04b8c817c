package beth.rewrite.match;

import static beth.rewrite.match.Trees.concat;
import static beth.rewrite.match.Trees.each;
import static beth.rewrite.match.Trees.isCall;
import static beth.rewrite.match.Trees.notNull;
import static beth.rewrite.match.Trees.plain;
import static beth.rewrite.match.Trees.project;
import static beth.rewrite.match.Trees.refs;
import static beth.rewrite.match.Trees.replace;
import static beth.rewrite.match.Trees.require;
import static beth.rewrite.match.Trees.substitute;
import static beth.rewrite.match.Trees.those;
import static beth.rewrite.match.Trees.touches;
import static beth.rewrite.match.Trees.without;
import static beth.rewrite.match.Trees.zip;
import static beth.sql.PlanCopy.copy;
import static beth.sql.PlanCopy.fresh;

import beth.nrc.Deadline;
import beth.rewrite.task.RewriteTask;
import beth.sql.Algebra;
import beth.sql.Catalog;
import beth.sql.Column;
import beth.sql.Constraint;
import beth.sql.Identifier;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.SqlType;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What all steps of one search share: the catalog, and the numbers of terms. */
final class MatchContext {
  private static final int MOST_STEPS = 200;
  private final RewriteTask task;
  private final Map<List<Object>, Column> places = new HashMap<>();
  private final Deadline deadline;
  private final Map<List<Object>, Integer> numbers = new HashMap<>();
  private final List<SqlType> types = new ArrayList<>();
  private final Map<List<Object>, Scalar> representatives = new HashMap<>();
  private final List<Scalar.Nested> subqueries = new ArrayList<>();
  private final Map<Relation, Plan> derived = new HashMap<>();
  private final IdentityHashMap<Plan, List<List<Scalar>>> derivedKeys = new IdentityHashMap<>();
  private final IdentityHashMap<Plan, List<Scalar>> assumptions = new IdentityHashMap<>();
  private final IdentityHashMap<Plan, List<Constraint.ForeignKey>> foreignKeys =
      new IdentityHashMap<>();
  private final List<Column> correlated = new ArrayList<>();
  private int steps;
  private Licence licence = Licence.NONE;
  private int work = Integer.MAX_VALUE;

  MatchContext(RewriteTask task, Deadline deadline) {
    this.task = task;
    this.deadline = deadline;
  }

  Catalog catalog() {
    return task.catalog();
  }

  Deadline deadline() {
    return deadline;
  }

  SqlFactory sql() {
    return new SqlFactory(catalog().dialect());
  }

  SelectForm reduce(SelectForm form) {
    return new JoinReduction(this).reduce(form);
  }

  int number(List<Object> signature, SqlType type) {
    return numbers.computeIfAbsent(
        signature,
        unused -> {
          types.add(type);
          return types.size() - 1;
        });
  }

  /** The distance between neighbouring values of a term, or zero. */
  BigDecimal step(int term) {
    SqlType type = types.get(term);
    return switch (type.kind()) {
      case INTEGER, BOOLEAN, ENUM, TIMESTAMP, TIMESTAMPTZ -> BigDecimal.ONE;
      case DATE -> TimeBucket.DAY;
      case DECIMAL ->
          type.scale() == SqlType.FREE
              ? BigDecimal.ZERO
              : BigDecimal.ONE.movePointLeft(type.scale());
      default -> BigDecimal.ZERO;
    };
  }

  /** A table that stands for a part of a view. */
  Relation standIn(Plan plan) {
    Relation table =
        Relation.table(
            List.of(Identifier.of("part")),
            each(plan.columns(), Column::fresh),
            Set.of(),
            Map.of());
    derived.put(table, plan);
    return table;
  }

  /** The real tables that a plan reads. */
  Set<Relation> tables(Plan plan) {
    Set<Relation> all = new HashSet<>();
    for (Relation table : Algebra.tables(plan)) {
      Plan part = derived.get(table);
      all.addAll(part == null ? Set.of(table) : tables(part));
    }
    return all;
  }

  static Scalar.Exists existence(Scalar.Any any) {
    return new Scalar.Exists(new Plan.Filter(any.plan(), any.test()));
  }

  /** The first subquery met that has the same value as this one. */
  Scalar representative(Scalar.Nested subquery, TermValues values) {
    Map<Column, Scalar> renamed = new HashMap<>();
    for (Column column : Algebra.reads(subquery)) {
      if (!correlated.contains(column)) {
        correlated.add(column);
      }
      those(
              correlated,
              other ->
                  other.type().equals(column.type())
                      && values.of(other.ref()).equals(values.of(column.ref())))
          .stream()
          .findFirst()
          .ifPresent(first -> renamed.put(column, first.ref()));
    }
    Scalar.Nested own = (Scalar.Nested) Algebra.substitute(subquery, renamed);
    List<Object> key = List.of(own.getClass(), canonical(result(own)));
    Scalar found = representatives.get(key);
    if (found == null) {
      found =
          List.copyOf(subqueries).stream()
              .filter(other -> equivalent(own, other))
              .findFirst()
              .orElse(own);
      representatives.put(key, found);
      if (found.equals(own)) {
        subqueries.add(own);
      }
    }
    return found;
  }

  /** A key that is equal for plans which differ only in the columns that they define. */
  Plan canonical(Plan plan) {
    return copy(
        plan,
        (index, column) ->
            places.computeIfAbsent(List.of(index, column.type()), unused -> column.fresh()));
  }

  /** Counts a step of the search, and tells whether detours are still within their budget. */
  boolean mayGoOn() {
    deadline.check();
    return ++steps < MOST_STEPS;
  }

  /** What a late round may do that the others may not. */
  enum Licence {
    NONE,
    /** Turn summaries back into the rows that they have counted. */
    REPEAT_ROWS,
    /** Leave it to the proof that a view's filter, which has a function in it, loses no row. */
    PRESUME_FILTERS
  }

  boolean may(Licence wanted) {
    return licence == wanted;
  }

  void grant(Licence granted) {
    licence = granted;
  }

  /** Whether a condition of a view is taken to follow from some others on the same columns. */
  boolean presumes(Scalar condition, List<Scalar> given) {
    if (!may(Licence.PRESUME_FILTERS)) {
      return false;
    }
    List<Scalar> related = those(given, other -> touches(other, Algebra.reads(condition)));
    boolean[] function = {false};
    Algebra.walk(
        Algebra.and(concat(related, List.of(condition))),
        unused -> {},
        part -> function[0] |= part instanceof Scalar.Call && !isCall(part, "like"));
    return !related.isEmpty() && function[0];
  }

  /** Starts a round, which may assume so many sets of facts. */
  void renewBudget(int sets) {
    steps = 0;
    work = sets;
  }

  /**
   * Once a round has done its work, each further step fails, which leaves time to other searches.
   */
  void spend() {
    require(--work >= 0);
  }

  private static int depth(Scalar.Nested subquery) {
    int[] deepest = {0};
    replace(
        subquery.plan(),
        Scalar.Nested.class::isInstance,
        inner -> {
          deepest[0] = Math.max(deepest[0], 1 + depth((Scalar.Nested) inner));
          return inner;
        });
    return deepest[0];
  }

  private boolean equivalent(Scalar.Nested one, Scalar.Nested other) {
    if (!one.getClass().equals(other.getClass())
        || !Algebra.reads(one).equals(Algebra.reads(other))
        || depth(one) != depth(other)
        || !tables(one.plan()).equals(tables(other.plan()))) {
      return false;
    }
    ViewForm view = ViewForm.ofPart(this, fresh(result(other)));
    return PlanSearch.derive(
            this, NormalForms.of(fresh(result(one))), view, !(one instanceof Scalar.Subquery))
        .filter(
            selection ->
                selection.where().isEmpty()
                    && selection.values().equals(refs(view.relation().columns())))
        .isPresent();
  }

  private static Plan result(Scalar.Nested subquery) {
    return subquery instanceof Scalar.Subquery
        ? subquery.plan()
        : project(subquery.plan(), subquery.operands());
  }

  RowFacts noFacts() {
    return new RowFacts(this, Set.of(), List.of());
  }

  RowFacts facts(JoinBlock block) {
    return facts(noFacts(), block);
  }

  /** Adds what is true of the rows of a block before its filter. */
  RowFacts facts(RowFacts outside, JoinBlock block) {
    List<Scalar> all = new ArrayList<>();
    block.atoms().forEach(atom -> all.addAll(assumptions(atom)));
    for (JoinBlock optional : block.optionals()) {
      List<Scalar> present = new ArrayList<>(those(optional.where(), Trees::plain));
      optional.atoms().forEach(atom -> present.addAll(assumptions(atom)));
      all.add(
          Algebra.or(
              List.of(
                  Algebra.and(present),
                  Algebra.and(each(refs(optional.columns()), Scalar.IsNull::new)))));
    }
    return outside.and(all);
  }

  /** The constraints on each row of an atom. */
  List<Scalar> assumptions(Plan atom) {
    List<Scalar> all = assumptions.get(atom);
    if (all == null) {
      all =
          concat(
              each(refs(those(atom.columns(), column -> !column.nullable())), Trees::notNull),
              atom instanceof Plan.Scan scan ? constraints(scan) : valued(atom));
      assumptions.put(atom, all);
    }
    return all;
  }

  private List<Scalar> constraints(Plan.Scan scan) {
    Plan part = derived.get(scan.relation());
    if (part != null) {
      return substitute(assumptions(part), zip(part.columns(), refs(scan.columns())));
    }
    List<Scalar> all =
        each(
            catalog().constraints(scan.relation(), Constraint.NotNull.class),
            c -> notNull(c.column().ref()));
    catalog()
        .constraints(scan.relation(), Constraint.Check.class)
        .forEach(
            c ->
                all.add(
                    new Scalar.Comparison(
                        Scalar.Comparator.DISTINCT, c.condition(), Scalar.Literal.FALSE)));
    scan.relation()
        .generated()
        .forEach(
            (column, value) ->
                all.add(
                    new Scalar.Comparison(Scalar.Comparator.NOT_DISTINCT, column.ref(), value)));
    return substitute(all, zip(scan.relation().columns(), refs(scan.columns())));
  }

  /** Which columns of a derived atom are equal, and which have values. */
  private List<Scalar> valued(Plan plan) {
    if (plan instanceof Plan.Window || plan instanceof Plan.Sort) {
      return assumptions(plan.inputs().get(0));
    }
    SelectForm form = NormalForms.of(plan);
    if (form.sets().size() > 1 || form.total() || form.block().atoms().equals(List.of(plan))) {
      return List.of();
    }
    RowFacts rows = facts(form.block()).and(those(form.block().where(), Trees::plain));
    RowFacts groups = rows.and(RollUp.bounds(form.calls(), rows));
    List<Scalar> all = new ArrayList<>();
    Map<List<Object>, Scalar> firsts = new HashMap<>();
    for (ColumnPool.Offer offer :
        those(
            ColumnPool.offers(form.unkeyed(form.outputs()), refs(plan.columns())),
            o -> plain(o.meaning()))) {
      Scalar equal =
          firsts.putIfAbsent(
              List.of(groups.value(offer.meaning()), offer.value().type().kind()), offer.value());
      if (equal != null) {
        all.add(new Scalar.Comparison(Scalar.Comparator.NOT_DISTINCT, equal, offer.value()));
      }
      if (groups.hasValue(offer.meaning())) {
        all.add(notNull(offer.value()));
      }
    }
    return all;
  }

  /** The foreign keys that the columns of an atom take over from tables, on those columns. */
  List<Constraint.ForeignKey> foreignKeys(Plan atom) {
    List<Constraint.ForeignKey> keys = foreignKeys.get(atom);
    if (keys == null) {
      keys = traceForeignKeys(atom);
      foreignKeys.put(atom, keys);
    }
    return keys;
  }

  private List<Constraint.ForeignKey> traceForeignKeys(Plan atom) {
    if (atom instanceof Plan.Scan scan) {
      Plan part = derived.get(scan.relation());
      return part == null
          ? moved(
              catalog().constraints(scan.relation(), Constraint.ForeignKey.class),
              refs(scan.relation().columns()),
              atom)
          : moved(foreignKeys(part), refs(part.columns()), atom);
    }
    SelectForm form = NormalForms.of(atom);
    return moved(
        without(form.block().atoms(), atom).stream()
            .flatMap(inner -> foreignKeys(inner).stream())
            .toList(),
        form.unkeyed(form.outputs()),
        atom);
  }

  private static List<Constraint.ForeignKey> moved(
      List<Constraint.ForeignKey> keys, List<Scalar> meanings, Plan atom) {
    return each(
        those(keys, key -> meanings.containsAll(refs(key.columns()))),
        key ->
            new Constraint.ForeignKey(
                key.relation(),
                each(key.columns(), column -> atom.columns().get(meanings.indexOf(column.ref()))),
                key.parent(),
                key.referenced()));
  }

  /** The lists of values on which no two rows of an atom agree, among those that meet the facts. */
  List<List<Scalar>> keys(Plan atom, RowFacts facts) {
    if (!(atom instanceof Plan.Scan scan)) {
      return keysOfDerived(atom);
    }
    Plan part = derived.get(scan.relation());
    if (part != null) {
      return each(
          keysOfDerived(part), key -> substitute(key, zip(part.columns(), refs(scan.columns()))));
    }
    Map<Column, Scalar> own = zip(scan.relation().columns(), refs(scan.columns()));
    return catalog().constraints(scan.relation(), Constraint.Unique.class).stream()
        .filter(
            unique ->
                unique.where().equals(Scalar.Literal.TRUE)
                    || facts.implies(Algebra.substitute(unique.where(), own)))
        .filter(
            unique ->
                !unique.nullsDistinct()
                    || substitute(unique.keys(), own).stream().allMatch(facts::hasValue))
        .map(unique -> substitute(unique.keys(), own))
        .toList();
  }

  private List<List<Scalar>> keysOfDerived(Plan plan) {
    return derivedKeys.computeIfAbsent(
        plan,
        unused -> {
          if (plan instanceof Plan.SetOperation set && !set.all()) {
            return List.of(refs(plan.columns()));
          }
          SelectForm form = NormalForms.of(plan);
          return form.sets().size() == 1 && form.outputs().containsAll(refs(form.sets().get(0)))
              ? List.of(
                  each(
                      form.sets().get(0),
                      key -> plan.columns().get(form.outputs().indexOf(key.ref())).ref()))
              : List.of();
        });
  }
}
