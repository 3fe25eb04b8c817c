package beth.sql.read;

import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Identifier;
import beth.sql.Plan;
import beth.sql.Plan.JoinKind;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.Scalar.Comparator;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.read.FromRange.Field;
import beth.sql.read.FromRange.Member;
import beth.sql.read.SqlExpression.Name;
import beth.sql.read.SqlQuery.Alias;
import beth.sql.read.SqlQuery.Derived;
import beth.sql.read.SqlQuery.JoinType;
import beth.sql.read.SqlQuery.Joined;
import beth.sql.read.SqlQuery.Series;
import beth.sql.read.SqlQuery.Table;
import beth.sql.read.SqlQuery.TableReference;
import beth.syntax.Spelling;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Binds {@code FROM}. */
record FromBinder(BindingContext context, NameScope outer) {
  /**
   * The rows and names of a table or a join.
   *
   * @param lateral the scope of a lateral subquery: the tables on its left, and then the outer ones
   */
  FromRange range(TableReference reference, NameScope lateral) {
    if (reference instanceof Table table) {
      return table(table);
    } else if (reference instanceof Derived derived) {
      Plan plan =
          new QueryBinder(context).query(derived.query(), derived.lateral() ? lateral : outer);
      return named(
          plan, Member.of(List.of(Identifier.of("")), Field.of(plan.columns())), derived.alias());
    } else if (reference instanceof Series series) {
      return series(series, lateral);
    }
    FromRange joined = join((Joined) reference, lateral);
    return reference.alias().isEmpty()
        ? joined
        : named(joined.plan(), Member.of(List.of(), joined.visible()), reference.alias());
  }

  /** Its rows are understood, and its numbers are not. */
  private FromRange series(Series series, NameScope lateral) {
    Identifier function = Identifier.of("generate_series");
    Scalar count = new ScalarBinder(context, lateral).bind(series.count());
    if (!(count instanceof Scalar.Ref)
        || !count.type().isExactNumber()
        || !context.schema.functions(List.of(function)).isEmpty()) {
      throw context.unsupported(series.at(), "the function generate_series in FROM");
    }
    Identifier column =
        context.dialect.meansPostgres()
            ? series.alias().map(Alias::name).orElse(function)
            : function;
    Field number = new Field(column, context.unread(series.at(), "a number of generate_series"));
    return named(
        new Plan.Series(count), Member.of(List.of(function), List.of(number)), series.alias());
  }

  private FromRange table(Table table) {
    List<Identifier> path = table.path();
    List<String> known = new ArrayList<>();
    for (NameScope scope : path.size() == 1 ? outer.chain() : List.<NameScope>of()) {
      Optional<QueryBinder.Common> common =
          context.single(
              table.at(),
              "query",
              path.get(0),
              SqlNames.find(context.dialect, path.get(0), scope.commons, c -> c.alias().name()));
      if (common.isPresent()) {
        Plan plan = common.get().copy(context, table.at());
        Alias own = common.get().alias();
        return named(
            plan,
            Member.of(List.of(own.name()), renamed(Field.of(plan.columns()), own)),
            table.alias());
      }
      scope.commons.forEach(c -> known.add(c.alias().name().text()));
    }
    Relation relation =
        context
            .typed(table.at(), () -> context.schema.relation(path))
            .orElseThrow(
                () -> {
                  if (SqlNames.show(path)
                      .matches("(?i)(information_schema\\.|pg_catalog\\.|pg_|sqlite_).*")) {
                    return context.unsupported(
                        table.at(), "the system table " + SqlNames.show(path));
                  }
                  known.addAll(context.schema.relationNames());
                  return context.error(
                      table.at(),
                      "unknown table '"
                          + SqlNames.show(path)
                          + "'"
                          + (known.isEmpty()
                              ? "; declare it above, or in a file passed as --schema"
                              : Spelling.suggestion(SqlNames.show(path), known)));
                });
    if (table.only() && context.schema.hasChildren(relation)) {
      throw context.unsupported(table.at(), "ONLY on a table that has children");
    }
    Plan.Scan scan = Plan.Scan.of(relation);
    context.charge(table.at(), scan.columns().size());
    Supplier<List<Column>> key =
        () ->
            context.schema.primaryKey(relation).stream()
                .map(c -> scan.columns().get(relation.columns().indexOf(c)))
                .toList();
    return named(
        scan,
        new Member(path, Optional.of(relation), Field.of(scan.columns()), key, false),
        table.alias());
  }

  private FromRange named(Plan plan, Member member, Optional<Alias> alias) {
    boolean open = EmptyValues.empties(plan) && alias.map(a -> a.columns().isEmpty()).orElse(true);
    List<Field> fields = member.fields();
    if (fields.isEmpty() && EmptyValues.empties(plan) && alias.isPresent()) {
      fields = alias.get().columns().stream().map(name -> new Field(name, Literals.NULL)).toList();
    }
    Member named =
        alias.isEmpty()
            ? new Member(member.path(), member.table(), fields, member.key(), open)
            : new Member(
                List.of(alias.get().name()),
                Optional.empty(),
                renamed(fields, alias.get()),
                member.key(),
                open);
    return new FromRange(plan, List.of(named), named.fields());
  }

  private List<Field> renamed(List<Field> fields, Alias alias) {
    if (alias.columns().size() > fields.size()) {
      throw context.error(
          alias.at(),
          "'"
              + alias.name()
              + "' has "
              + fields.size()
              + " columns, but names for "
              + alias.columns().size());
    }
    List<Field> all = new ArrayList<>(fields);
    for (int i = 0; i < alias.columns().size(); i++) {
      all.set(i, new Field(alias.columns().get(i), fields.get(i).value()));
    }
    return all;
  }

  private FromRange join(Joined join, NameScope lateral) {
    JoinType type = join.type();
    FromRange left = range(join.left(), lateral);
    FromRange right = range(join.right(), lateral.inner(left));
    boolean padsLeft = type == JoinType.RIGHT || type == JoinType.FULL;
    if (padsLeft
        && !Collections.disjoint(
            Algebra.reads(new Scalar.Exists(right.plan())), left.plan().columns())) {
      throw context.error(
          join.at(), "the right side of a " + type + " JOIN cannot read its left side");
    }
    List<Name> shared = join.natural() ? common(join.at(), left, right) : join.using();
    List<Scalar> conditions = new ArrayList<>();
    for (Name name : shared) {
      conditions.add(
          context.typed(
              name.at(),
              () ->
                  context.comparisons.compare(
                      Comparator.EQUAL,
                      field(name, left, "left").value(),
                      field(name, right, "right").value())));
    }
    Plan product = new Plan.Join(JoinKind.INNER, left.plan(), right.plan(), Scalar.Literal.TRUE);
    FromRange both =
        new FromRange(
            product,
            concat(left.members(), right.members()),
            concat(left.visible(), right.visible()));
    join.on()
        .ifPresent(
            on -> conditions.add(new ScalarBinder(context, outer.inner(both)).condition(on)));
    Scalar condition = Algebra.and(conditions);
    if (type == JoinType.SEMI || type == JoinType.ANTI) {
      Scalar exists = new Scalar.Exists(Algebra.filter(right.plan(), condition));
      return new FromRange(
          new Plan.Filter(left.plan(), type == JoinType.SEMI ? exists : new Scalar.Not(exists)),
          left.members(),
          left.visible());
    }
    Plan plan =
        type == JoinType.RIGHT
            ? new Plan.Join(JoinKind.LEFT, right.plan(), left.plan(), condition)
            : new Plan.Join(JoinKind.valueOf(type.name()), left.plan(), right.plan(), condition);
    FromRange first = padsLeft ? left.padded() : left;
    FromRange second = type == JoinType.LEFT || type == JoinType.FULL ? right.padded() : right;
    return new FromRange(
        plan, concat(first.members(), second.members()), visible(join, shared, first, second));
  }

  private static <T> List<T> concat(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  private List<Name> common(Extent at, FromRange left, FromRange right) {
    return left.visible().stream()
        .map(Field::name)
        .filter(
            name -> !SqlNames.find(context.dialect, name, right.visible(), Field::name).isEmpty())
        .map(name -> new Name(at, List.of(name)))
        .toList();
  }

  private Field field(Name name, FromRange side, String which) {
    Identifier word = name.path().get(0);
    return context
        .single(
            name.at(),
            "column",
            word,
            SqlNames.find(context.dialect, word, side.visible(), Field::name))
        .orElseThrow(
            () ->
                context.error(
                    name.at(),
                    "the "
                        + which
                        + " side of this join has no column '"
                        + word
                        + "'"
                        + Spelling.suggestion(
                            word.text(),
                            side.visible().stream().map(field -> field.name().text()).toList())));
  }

  /** The columns of a join. A shared one stands first, or else where the left side has it. */
  private List<Field> visible(Joined join, List<Name> shared, FromRange left, FromRange right) {
    boolean mysql = context.dialect == SqlDialect.MYSQL;
    boolean turned = mysql && join.type() == JoinType.RIGHT && !shared.isEmpty();
    List<Field> all =
        new ArrayList<>(
            turned
                ? concat(right.visible(), left.visible())
                : concat(left.visible(), right.visible()));
    List<Field> merged = new ArrayList<>();
    for (Name name : shared) {
      Field one = field(name, left, "left");
      Field other = field(name, right, "right");
      if (!all.remove(turned ? one : other)) {
        throw context.error(name.at(), "'" + one.name() + "' is twice in USING");
      }
      Field field =
          new Field(
              one.name(),
              context.typed(name.at(), () -> merged(join.type(), one.value(), other.value())));
      all.set(all.indexOf(turned ? other : one), field);
      merged.add(field);
    }
    if (!mysql && !context.dialect.meansPostgres()) {
      return all;
    } else if (mysql) {
      merged.sort(java.util.Comparator.comparingInt(all::indexOf));
    }
    all.removeAll(merged);
    return concat(merged, all);
  }

  private Scalar merged(JoinType type, Scalar left, Scalar right) {
    if (type == JoinType.FULL) {
      return context.calls.call("coalesce", List.of(left, right));
    } else if (!context.dialect.meansPostgres()) {
      return type == JoinType.RIGHT ? right : left;
    }
    // PostgreSQL gives it the common type, and in an inner join takes a side that has this type.
    SqlType common = context.conversions.common("USING", List.of(left, right));
    SqlType shared = left.type().equals(right.type()) ? left.type() : common;
    Scalar chosen =
        type == JoinType.RIGHT
                || (type == JoinType.INNER
                    && !left.type().equals(shared)
                    && right.type().equals(shared))
            ? right
            : left;
    return chosen.type().kind() == SqlType.Kind.INTEGER && common.kind() == SqlType.Kind.INTEGER
        ? context.conversions.cast(chosen, common)
        : context.conversions.coerce(chosen, common);
  }
}
