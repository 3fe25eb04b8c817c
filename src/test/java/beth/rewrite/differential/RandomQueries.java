package beth.rewrite.differential;

import beth.rewrite.differential.Draft.Item;
import beth.rewrite.differential.RandomPhrases.Measure;
import beth.rewrite.differential.RandomSchema.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Queries whose rows do not depend on an engine's whim: whatever is cut or numbered is first sorted
 * by all that is seen of it.
 */
final class RandomQueries {
  private final Dice dice;
  private final RandomPhrases phrases;
  private final RandomSchema schema;

  /** Is told of each subquery and derived table. */
  private final Consumer<Draft> nested;

  private int aliases;

  RandomQueries(RandomPhrases phrases, RandomSchema schema, Consumer<Draft> nested) {
    this.dice = phrases.dice();
    this.phrases = phrases;
    this.schema = schema;
    this.nested = nested;
  }

  /** A query without order, in which queries may be nested to some depth. */
  Draft select(int depth) {
    Draft query = rows(depth);
    if (dice.percent(phrases.plain() ? 20 : 58)) {
      group(query);
    } else {
      for (int left = dice.between(1, 3); left > 0; left--) {
        query.outputs.add(phrases.value(query.scope, phrases.plain() && depth < 2 ? 45 : 18));
      }
      if (depth > 0 && dice.percent(5)) {
        query.outputs.add(dice.percent(70) ? total(query.scope, depth) : test(query.scope, depth));
      } else if (dice.percent(4)) {
        query.outputs.add(phrases.literal(dice.pick(query.scope).domain()));
      }
    }
    if (!phrases.plain() && dice.percent(10)) {
      query.outputs.add(window(query));
    }
    query.distinct = dice.percent(query.grouped() ? 4 : 22);
    return query;
  }

  /** {@code FROM} and {@code WHERE}. */
  Draft rows(int depth) {
    Draft query = new Draft();
    Item first = item(depth, null);
    query.items.add(first);
    query.scope.addAll(first.columns());
    query.from = first.sql();
    if (dice.percent(depth > 1 ? 42 : 15)) {
      boolean again = dice.percent(20);
      join(query, depth, !again);
      if (again && query.scope.stream().allMatch(column -> column.alias() != null)) {
        join(query, depth, true);
      }
    }
    for (int left = dice.pick(List.of(0, 0, 1, 1, 1, 2)); left > 0; left--) {
      boolean nests = depth > 0 && dice.percent(depth * 7);
      query.where.add(nests ? test(query.scope, depth) : phrases.condition(query.scope));
    }
    return query;
  }

  private Item item(int depth, Item beside) {
    String alias = "t" + ++aliases;
    if (depth > 0 && dice.percent(depth * (phrases.plain() ? 10 : 6))) {
      return derived(alias, depth);
    } else if (beside != null && dice.percent(3)) {
      Phrase key = Phrase.column(alias, "k", Domain.INTEGER);
      Phrase label = Phrase.column(alias, "label", Domain.TEXT);
      String rows = "(select * from (values (1, 'a'), (2, 'b'), (2, null)) as w (k, label))";
      return new Item(alias, null, rows, List.of(key, label));
    }
    Table table = dice.pick(schema.tables());
    if (beside != null && table.equals(beside.table())) {
      table = dice.pick(schema.tables());
    }
    return Item.of(alias, table);
  }

  private Item derived(String alias, int depth) {
    Draft inner = select(depth - 1);
    String sql;
    if (dice.percent(20)) {
      sql = compound(inner, depth - 1);
    } else {
      if (!phrases.plain() && dice.percent(12)) {
        sort(inner, true);
      }
      sql = inner.sql();
    }
    nested.accept(inner);
    return over(alias, "(" + sql + ")", inner);
  }

  private static Item over(String alias, String sql, Draft inner) {
    List<String> names = inner.names();
    List<Phrase> columns =
        IntStream.range(0, names.size())
            .mapToObj(i -> Phrase.column(alias, names.get(i), inner.outputs.get(i).domain()))
            .toList();
    return new Item(alias, null, sql, columns);
  }

  private void join(Draft query, int depth, boolean ends) {
    Item last = dice.pick(query.items);
    Item item = item(depth - 1, last);
    String kind =
        dice.pick("", "", "", "inner ", "left ", "left ", "left outer ", "right ", "full ");
    List<Phrase> shared =
        item.columns().stream()
            .filter(c -> last.columns().stream().anyMatch(other -> other.name().equals(c.name())))
            .toList();
    int form = dice.below(25);
    if (form < 4 && query.items.size() == 1 && item.table() != null && last.table() != null) {
      Phrase right = dice.pick(shared);
      query.from +=
          form < 2
              ? " natural " + kind + "join " + item.sql()
              : " " + kind + "join " + item.sql() + " using (" + right.name() + ")";
      for (Phrase column : form < 2 ? shared : List.of(right)) {
        Phrase left =
            last.columns().stream().filter(c -> c.name().equals(column.name())).findAny().get();
        Domain domain = left.domain().with(column.domain());
        query.scope.add(new Phrase(column.name(), domain, null, List.of(left, column)));
        query.links.add(Phrase.test("%s = %s", left, column));
      }
    } else if (form < 6 || form == 8) {
      // After a comma, a later join could not see the earlier items.
      query.from += (ends && dice.percent(70) ? ", " : " cross join ") + item.sql();
      if (form < 6) {
        query.where.add(link(last.columns(), item));
      }
    } else if (form == 6 && depth > 0) {
      lateral(query, depth);
      return;
    } else if (form == 7 && query.items.size() == 1) {
      // The second join is made first, with or without parentheses to say so.
      Item third = item(0, item);
      query.links.addAll(List.of(link(item.columns(), third), link(last.columns(), item)));
      String pair = item.sql() + " join " + third.sql() + " on " + query.links.get(0).bare();
      pair = dice.percent(70) ? pair : item.sql() + " cross join " + third.sql();
      query.from += " " + kind + "join " + (dice.percent(50) ? pair : "(" + pair + ")");
      query.from += " on " + query.links.get(1).bare();
      query.items.add(third);
      query.scope.addAll(third.columns());
    } else {
      Phrase on = link(last.columns(), item);
      if (dice.percent(15)) {
        Phrase more = phrases.condition(dice.percent(70) ? item.columns() : last.columns());
        on = Phrase.test("%s and %s", on, more);
      }
      query.from += " " + kind + "join " + item.sql() + " on " + on.bare();
      query.links.add(on);
    }
    query.items.add(item);
    query.scope.addAll(item.columns());
  }

  private void lateral(Draft query, int depth) {
    Draft inner = correlated(query.scope, depth, 100);
    inner.outputs.add(phrases.value(inner.scope, 20));
    if (dice.percent(50)) {
      sort(inner, true);
    }
    nested.accept(inner);
    Item item = over("t" + ++aliases, "lateral (" + inner.sql() + ")", inner);
    query.from +=
        dice.percent(50) ? " cross join " + item.sql() : " left join " + item.sql() + " on true";
    query.links.add(outside(inner, Domain.BOOLEAN, "true"));
    query.items.add(item);
    query.scope.addAll(item.columns());
  }

  /** An equality with an item: that of a foreign key, more often than not. */
  private Phrase link(List<Phrase> scope, Item item) {
    List<Phrase> natural = new ArrayList<>();
    List<Phrase> others = new ArrayList<>();
    for (Phrase left : scope) {
      for (Phrase right : item.columns()) {
        if (left.domain().meets(right.domain())) {
          boolean refers =
              left.alias() != null
                  && (item.table() != null && right.name().equals("id")
                      ? left.name().equals(item.table().name() + "_id")
                      : left.name().equals("id") && right.name().endsWith("_id"));
          (refers ? natural : others).add(Phrase.test("%s = %s", left, right));
        }
      }
    }
    List<Phrase> options =
        others.isEmpty() || (!natural.isEmpty() && dice.percent(80)) ? natural : others;
    return options.isEmpty() ? Phrase.test("true") : dice.pick(options);
  }

  private Draft correlated(List<Phrase> scope, int depth, int chance) {
    Draft inner = rows(depth - 1);
    if (dice.percent(chance)) {
      List<Phrase> qualified = scope.stream().filter(column -> column.alias() != null).toList();
      inner.where.add(link(qualified, inner.items.get(0)));
    }
    return inner;
  }

  /** A phrase for a subquery, which reads what that takes from outside. */
  private static Phrase outside(Draft inner, Domain domain, String sql) {
    List<Phrase> read = Phrase.columns(inner.where);
    read.removeIf(inner::covers);
    return new Phrase(sql, domain, null, read);
  }

  private Phrase subquery(Draft inner) {
    nested.accept(inner);
    return outside(inner, inner.outputs.get(0).domain(), "(" + inner.sql() + ")");
  }

  /** A subquery of one aggregate. */
  private Phrase total(List<Phrase> scope, int depth) {
    Draft inner = correlated(scope, depth, 60);
    inner.measures.add(phrases.measure(inner.scope));
    inner.outputs.add(inner.measures.get(0).phrase());
    return subquery(inner);
  }

  /** A condition with a subquery. */
  private Phrase test(List<Phrase> scope, int depth) {
    int form = dice.below(10);
    if (form < 2) {
      Phrase total = total(scope, depth);
      Phrase left = phrases.among(scope, total.domain()::meets, phrases.literal(total.domain()));
      return Phrase.test("%s " + phrases.comparator() + " %s", left, total);
    }
    Draft inner = correlated(scope, depth, form < 6 ? 95 : 20);
    String not = dice.percent(40) ? "not " : "";
    Phrase test;
    if (form < 6) {
      inner.outputs.add(Phrase.of(Domain.INTEGER, "1"));
      test = Phrase.test(not + "exists %s", subquery(inner));
    } else {
      Phrase left = phrases.value(scope, 8);
      inner.outputs.add(
          phrases.among(inner.scope, left.domain()::meets, phrases.literal(left.domain())));
      String operator = form < 9 ? not + "in" : phrases.comparator() + dice.pick(" any", " all");
      test = Phrase.test("%s " + operator + " %s", left, subquery(inner));
    }
    return dice.percent(10) ? Phrase.test("%s or %s", phrases.condition(scope), test) : test;
  }

  private void group(Draft query) {
    for (int left = dice.pick(List.of(0, 1, 1, 1, 1, 2, 2)); left > 0; left--) {
      Phrase key = phrases.value(query.scope, 8);
      key = key.domain().isTime() && dice.percent(60) ? phrases.bucket(key) : key;
      if (!query.keys.contains(key)) {
        query.keys.add(key);
      }
    }
    query.keys.stream().filter(key -> dice.percent(92)).forEach(query.outputs::add);
    for (int left = dice.between(1, 2); left > 0; left--) {
      Phrase result = measure(query);
      if (result.domain().isNumber() && dice.percent(12)) {
        Phrase other = phrases.among(List.of(measure(query)), Domain::isNumber, result);
        String format = dice.pick("(%s + %s)", "(%s / nullif(%s, 0))", "(coalesce(%s, 0) - %s)");
        result = Phrase.of(result.domain().with(other.domain()), format, result, other);
      }
      query.outputs.add(result);
    }
    if (dice.percent(18)) {
      query.having.add(phrases.comparison(measure(query), List.of()));
    }
    if (!phrases.plain() && !query.keys.isEmpty() && dice.percent(14)) {
      query.sets = sets(query.keys);
      if (dice.percent(40)) {
        query.outputs.add(Phrase.of(Domain.INTEGER, "grouping(%s)", dice.pick(query.keys)));
      }
    }
  }

  String sets(List<Phrase> keys) {
    String all = Draft.clause("(", keys) + ")";
    return switch (dice.below(4)) {
      case 0 -> "cube " + all;
      case 1 ->
          "grouping sets ("
              + all
              + ", "
              + dice.pick("()", "(" + dice.pick(keys).bare() + ")")
              + ")";
      default -> "rollup " + all;
    };
  }

  private Phrase measure(Draft query) {
    Measure measure = phrases.measure(query.scope);
    query.measures.add(measure);
    return measure.phrase();
  }

  private Phrase window(Draft query) {
    List<Phrase> seen = query.outputs.stream().filter(o -> !o.columns().isEmpty()).toList();
    if (seen.isEmpty()) {
      return Phrase.of(Domain.INTEGER, "count(*) over ()");
    }
    List<Phrase> scope = query.grouped() ? seen : query.scope;
    Phrase number = phrases.among(seen, Domain::isNumber, Phrase.of(Domain.INTEGER, "1"));
    List<Phrase> partition = dice.some(dice.percent(70) ? 1 : 0, scope);
    List<Phrase> order = dice.some(1, scope);
    int form = dice.below(8);
    if (form < 3) {
      order.addAll(seen);
    } else if (form > 5) {
      order.clear();
    }
    String call =
        switch (form) {
          case 0 -> "row_number()";
          case 1 -> dice.pick("lag(", "lead(", "first_value(") + number.bare() + ")";
          case 3, 4 -> dice.pick("rank()", "dense_rank()");
          default -> dice.pick("sum(", "sum(", "max(", "count(", "avg(") + number.bare() + ")";
        };
    String over =
        Draft.clause("partition by ", partition)
            + Draft.clause(" order by ", order)
            + (!order.isEmpty() && dice.percent(40) ? " desc" : "")
            + (form == 2 ? " rows between 1 preceding and current row" : "");
    List<Phrase> parts = new ArrayList<>(partition);
    parts.addAll(order);
    parts.add(number);
    Domain domain = call.endsWith("()") ? Domain.INTEGER : number.domain();
    return new Phrase(call + " over (" + over.strip() + ")", domain, null, parts);
  }

  /** Sorts a query, and gives the positions of the outputs whose order that fixes. */
  List<Integer> sort(Draft query, boolean cut) {
    List<Phrase> outputs = query.outputs;
    boolean hidden = !query.distinct && !query.grouped() && dice.percent(20);
    List<Phrase> keys = dice.some(1, hidden ? query.scope : outputs);
    if (cut || hidden) {
      outputs.stream().filter(output -> !keys.contains(output)).forEach(keys::add);
    }
    for (Phrase key : keys) {
      boolean positional = outputs.contains(key) && (key.columns().isEmpty() || dice.percent(30));
      String direction =
          dice.pick("", "", "", " desc", " desc", " nulls first", " desc nulls last");
      String text = positional ? String.valueOf(outputs.indexOf(key) + 1) : key.sql();
      query.order.add(new Phrase("(" + text + direction + ")", key.domain(), null, List.of(key)));
    }
    query.limit = cut ? " limit " + dice.between(1, 3) + (dice.percent(25) ? " offset 1" : "") : "";
    return keys.stream().filter(outputs::contains).map(outputs::indexOf).toList();
  }

  /** A set operation whose first side is given. */
  String compound(Draft first, int depth) {
    String sql = first.sql();
    for (int left = dice.percent(15) ? 2 : 1; left > 0; left--) {
      Draft other = rows(depth);
      if (dice.percent(50) && !first.grouped()) {
        // The same rows under other conditions, which one view may serve.
        other = new Draft();
        other.items.addAll(first.items);
        other.links.addAll(first.links);
        other.scope.addAll(first.scope);
        other.from = first.from;
        other.where.add(phrases.condition(first.scope));
        other.outputs.addAll(first.outputs);
      } else {
        for (Phrase output : first.outputs) {
          Phrase otherwise =
              dice.percent(20)
                  ? Phrase.of(output.domain(), "null")
                  : phrases.literal(output.domain());
          other.outputs.add(phrases.among(other.scope, output.domain()::meets, otherwise));
        }
      }
      nested.accept(other);
      String operator = dice.pick("union", "union", "union", "intersect", "except");
      sql += " " + operator + dice.pick(" ", " all ") + other.sql();
    }
    return sql;
  }
}
