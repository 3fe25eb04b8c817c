package beth.sql.rewrite.parse;

import beth.nrc.Expr;
import beth.sql.rewrite.parse.Scope.Entry;
import beth.sql.rewrite.plan.Identifier;
import beth.sql.rewrite.plan.Plan;
import beth.sql.rewrite.plan.Plan.JoinKind;
import beth.sql.rewrite.plan.Predicate;
import beth.sql.rewrite.plan.Scalar;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import net.sf.jsqlparser.expression.Alias;
import net.sf.jsqlparser.schema.Table;
import net.sf.jsqlparser.statement.select.FromItem;
import net.sf.jsqlparser.statement.select.Join;
import net.sf.jsqlparser.statement.select.LateralSubSelect;
import net.sf.jsqlparser.statement.select.ParenthesedFromItem;
import net.sf.jsqlparser.statement.select.Select;
import org.jspecify.annotations.Nullable;

/** Resolves a FROM clause: tables, derived tables and joins. */
final class FromClause {
  /** Rows, and the names of their columns. */
  record Rows(Plan plan, List<Entry> entries) {
    static Rows of(Plan plan, Optional<Identifier> table) {
      return new Rows(
          plan,
          plan.columns().stream().map(c -> new Entry(table, c.name(), c.read(), true)).toList());
    }
  }

  private final Tree tree;
  private final Queries queries;
  private final Declarations declarations;
  private final Scope outer;
  private final Clauses clauses;

  FromClause(Tree tree, Queries queries, Declarations declarations, Scope outer) {
    this.tree = tree;
    this.queries = queries;
    this.declarations = declarations;
    this.outer = outer;
    this.clauses = new Clauses(tree);
  }

  /** A comma binds looser than JOIN. */
  Rows resolve(@Nullable FromItem first, @Nullable List<Join> joins) {
    if (first == null) {
      return new Rows(new Plan.Unit(), List.of());
    }
    List<Rows> factors = new ArrayList<>(List.of(item(first)));
    for (Join join : Queries.orEmpty(joins)) {
      clauses.check(join);
      Rows right = item(join.getFromItem());
      if (join.isSimple() && !join.getOnExpressions().isEmpty()) {
        throw tree.at(join).error("ON needs JOIN, not a comma");
      }
      factors.add(join.isSimple() ? right : join(factors.remove(factors.size() - 1), join, right));
    }
    return factors.stream().reduce(FromClause::product).orElseThrow();
  }

  private static Rows product(Rows left, Rows right) {
    List<Entry> entries = new ArrayList<>(left.entries());
    entries.addAll(right.entries());
    return new Rows(
        new Plan.Join(JoinKind.INNER, left.plan(), right.plan(), Predicate.TRUE), entries);
  }

  private Rows item(FromItem item) {
    clauses.check(item);
    Rows rows;
    if (item instanceof Table table) {
      rows = table(table);
    } else if (item instanceof ParenthesedFromItem group) {
      rows = resolve(group.getFromItem(), group.getJoins());
    } else if (item instanceof Select select && !(item instanceof LateralSubSelect)) {
      rows = Rows.of(queries.plan(select, outer), Optional.empty());
    } else {
      throw tree.at(item).unsupported(item instanceof Select ? "LATERAL" : "a table function");
    }
    return item.getAlias() == null ? rows : aliased(rows, item.getAlias(), tree.at(item));
  }

  private Rows table(Table table) {
    List<Identifier> path = new ArrayList<>();
    table.getNameParts().forEach(part -> path.add(tree.name(String.valueOf(part))));
    Collections.reverse(path);
    Identifier name = path.get(path.size() - 1);
    Phrase place = tree.at(table).slice(0, 1);
    Plan plan =
        outer
            .query(name)
            .filter(query -> path.size() == 1)
            .map(query -> Queries.renamed(query, List.of(), place))
            .orElseGet(() -> declarations.scan(path, place));
    return Rows.of(plan, Optional.of(name));
  }

  private Rows aliased(Rows rows, Alias alias, Phrase place) {
    List<Identifier> names =
        Queries.orEmpty(alias.getAliasColumns()).stream().map(c -> tree.name(c.name)).toList();
    List<Entry> entries = new ArrayList<>();
    for (Entry entry : rows.entries()) {
      if (entry.bare()) {
        Identifier name = entries.size() < names.size() ? names.get(entries.size()) : entry.name();
        entries.add(new Entry(Optional.of(tree.name(alias.getName())), name, entry.value(), true));
      }
    }
    Queries.requireNames(names, entries.size(), place);
    return new Rows(rows.plan(), entries);
  }

  private Rows join(Rows left, Join join, Rows right) {
    List<Entry> entries = new ArrayList<>(product(left, right).entries());
    Scalars scalars = new Scalars(tree, queries, outer.withColumns(List.copyOf(entries)));
    List<Predicate> on = new ArrayList<>();
    join.getOnExpressions().forEach(condition -> on.add(scalars.condition(condition)));
    Phrase place = tree.at(join);
    for (Identifier name : shared(left, join, right)) {
      Entry a = only(left, name, place);
      Entry b = only(right, name, place);
      on.add(Conditions.compare(Expr.Relation.EQUAL, a.value(), b.value(), place));
      Scalar either = new Scalar.Case(Predicate.isNull(a.value()), b.value(), a.value());
      Scalar merged = join.isFull() ? either : join.isRight() ? b.value() : a.value();
      // The merged column stays in the left one's place, as in SQLite and DuckDB.
      int position = entries.indexOf(a);
      entries.set(position, new Entry(a.table(), a.name(), a.value(), false));
      entries.add(position, new Entry(Optional.empty(), a.name(), merged, true));
      entries.set(entries.indexOf(b), new Entry(b.table(), b.name(), b.value(), false));
    }
    Predicate condition = new Predicate.Junction(true, on);
    JoinKind kind = join.isFull() ? JoinKind.FULL : join.isLeft() ? JoinKind.LEFT : JoinKind.INNER;
    return new Rows(
        join.isRight()
            ? new Plan.Join(JoinKind.LEFT, right.plan(), left.plan(), condition)
            : new Plan.Join(kind, left.plan(), right.plan(), condition),
        entries);
  }

  /** The columns that USING or NATURAL joins on. */
  private List<Identifier> shared(Rows left, Join join, Rows right) {
    if (join.isNatural()) {
      return left.entries().stream()
          .filter(entry -> entry.bare() && !named(right, entry.name()).isEmpty())
          .map(Entry::name)
          .toList();
    }
    List<Identifier> names =
        join.getUsingColumns().stream().map(column -> tree.name(column.getColumnName())).toList();
    if (names.stream().map(Identifier::key).distinct().count() < names.size()) {
      throw tree.at(join).error("USING names a column twice");
    }
    return names;
  }

  private static List<Entry> named(Rows rows, Identifier name) {
    return rows.entries().stream().filter(e -> e.bare() && e.name().matches(name)).toList();
  }

  private static Entry only(Rows rows, Identifier name, Phrase place) {
    List<Entry> named = named(rows, name);
    if (named.size() != 1) {
      throw place.error("each side of this join must have one column '" + name.text() + "'");
    }
    return named.get(0);
  }
}
