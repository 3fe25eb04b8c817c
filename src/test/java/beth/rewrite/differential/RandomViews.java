package beth.rewrite.differential;

import beth.rewrite.differential.Draft.Item;
import beth.rewrite.differential.RandomPhrases.Measure;
import beth.rewrite.differential.RandomSchema.Table;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Views that hold what a query needs, or very nearly. */
final class RandomViews {
  /** Patterns, each followed by a small change to what it matches. */
  private static final List<String> SLIPS =
      List.of(
          " > ",
          " >= ",
          " >= ",
          " > ",
          " < ",
          " <= ",
          " <= ",
          " < ",
          " = ",
          " <> ",
          " > 9\\b",
          " >= 10",
          "(?<=[<>=] )\\d+(?![.\\d])",
          "2",
          "(?<=[<>=] )9[.\\d]*",
          "10",
          "'a'",
          "'A'",
          "'a'",
          "'a '",
          "left join",
          "join",
          "(?<=\\d) join",
          " left join",
          "full join",
          "left join",
          "\\) and \\(",
          ") or (",
          " not ",
          " ",
          "union all",
          "union",
          "^select (?!distinct)",
          "select distinct ",
          "count\\(t\\d+\\.\\w+\\)",
          "count(*)",
          "sum\\((?!distinct)",
          "sum(distinct ",
          "\\(distinct ",
          "(",
          "min\\(",
          "max(",
          "'(day|month)'",
          "'week'",
          "'day'",
          "'month'",
          " desc",
          "",
          "limit \\d",
          "limit 1",
          " \\+ ",
          " - ",
          " / 2\\b",
          " / 2.0");

  private static final Pattern STRICT_BOUND = Pattern.compile(" ([<>]) (\\d+)(?=\\))");

  final List<String> definitions = new ArrayList<>();
  final Set<String> kept = new LinkedHashSet<>();

  private final Dice dice;
  private final RandomPhrases phrases;
  private final RandomSchema schema;

  RandomViews(RandomPhrases phrases, RandomSchema schema) {
    this.dice = phrases.dice();
    this.phrases = phrases;
    this.schema = schema;
  }

  void add(String definition) {
    String sql = definition;
    for (int tries = dice.percent(14) ? 10 : 0; tries > 0 && sql.equals(definition); tries--) {
      int slip = 2 * dice.below(SLIPS.size() / 2);
      List<MatchResult> found = Pattern.compile(SLIPS.get(slip)).matcher(sql).results().toList();
      if (!found.isEmpty()) {
        MatchResult at = dice.pick(found);
        sql = sql.substring(0, at.start()) + SLIPS.get(slip + 1) + sql.substring(at.end());
      }
    }
    definitions.add(sql);
  }

  /**
   * Adds a view that has nothing to do with the query, but shares a literal or a column with it.
   */
  void addUnrelated(Draft query) {
    Table read = dice.pick(query.items).table();
    Item item = Item.of("u", read == null || dice.percent(20) ? dice.pick(schema.tables()) : read);
    List<Phrase> numbers = item.columns().stream().filter(c -> c.domain().isNumber()).toList();
    Phrase first = phrases.among(numbers, Domain.DECIMAL::equals, dice.pick(numbers));
    Phrase test =
        dice.percent(60)
            ? phrases.shared(first, numbers)
            : Phrase.test("%s < %s", first, dice.pick(numbers));
    add(
        dice.percent(phrases.plain() ? 80 : 40)
            ? "select u.id from " + item.sql() + " where " + test.bare()
            : new RandomQueries(phrases, schema, unused -> {}).select(1).sql());
  }

  /** Adds views for a query's own tables. Those nested in it are covered on their own. */
  void cover(Draft query) {
    int form = dice.below(100);
    boolean closed = query.where.stream().allMatch(query::covers);
    if (form < (query.limit.isEmpty() ? 6 : 40) && closed) {
      add(query.sql().replaceFirst("limit \\d( offset 1)?$", "limit " + dice.between(2, 5)));
    } else if (form < 45 && query.items.size() > 1) {
      query.items.stream().filter(item -> item.table() != null).forEach(i -> coverItem(query, i));
    } else if (form >= 86) {
      split(query);
    } else {
      Draft view = view(query, query.items, from(query), List.of());
      add(view.sql());
    }
  }

  private void coverItem(Draft query, Item item) {
    if (dice.percent(25)) {
      kept.add(item.table().name());
    } else {
      add(view(query, List.of(item), item.sql(), query.links).sql());
    }
  }

  /** The query's tables, perhaps joined more loosely, or with one to spare. */
  private String from(Draft query) {
    String from = query.from;
    if (dice.percent(15)) {
      from =
          from.replaceFirst(
              "(?<=\\d) (inner |left |right )?join", dice.pick(" left", " full") + " join");
    }
    Item item = dice.pick(query.items);
    int position = item.table() == null ? 0 : schema.tables().indexOf(item.table());
    if (position > 0
        && !from.matches(".*\\d, .*")
        && query.scope.stream().allMatch(c -> c.alias() != null)
        && dice.percent(15)) {
      Table parent = schema.tables().get(position - 1);
      from +=
          " %sjoin %s spare on spare.id = %s"
              .formatted(dice.pick("", "left "), parent.name(), item.columns().get(1));
    }
    return from;
  }

  /** Views of parts of the rows: two that may overlap or leave a gap, or one and the whole. */
  private void split(Draft query) {
    Phrase column = dice.pick(query.scope);
    Phrase bound = phrases.literal(column.domain());
    Phrase low = Phrase.test("%s < %s", column, bound);
    Phrase high =
        switch (dice.below(4)) {
          case 0 -> Phrase.test("%s >= %s", column, bound);
          case 1 -> Phrase.test("%s >= %s", column, phrases.literal(column.domain()));
          default -> Phrase.test("%s >= %s or %s is null", column, bound, column);
        };
    Draft view = view(query, query.items, query.from, dice.percent(50) ? List.of(low) : List.of());
    int form = dice.below(5);
    if (form == 0 && !query.where.isEmpty() && query.covers(query.where.get(0))) {
      view = view(withoutFirstCondition(query), query.items, query.from, List.of());
      add(view.sql());
      view.where.add(Phrase.test("%s is not true", query.where.get(0)));
      add(view.sql());
      return;
    }
    view.where.add(low);
    add(view.sql());
    if (form == 1) {
      query.items.stream().filter(i -> i.table() != null).forEach(i -> kept.add(i.table().name()));
    } else {
      view.where.set(view.where.size() - 1, high);
      add(view.sql());
    }
  }

  private static Draft withoutFirstCondition(Draft query) {
    Draft whole = new Draft();
    whole.items.addAll(query.items);
    whole.where.addAll(query.where.subList(1, query.where.size()));
    whole.keys.addAll(query.keys);
    whole.measures.addAll(query.measures);
    whole.outputs.addAll(query.outputs);
    return whole;
  }

  /** A view of some of a query's items, from which some conditions can still be tested. */
  private Draft view(Draft query, List<Item> items, String from, List<Phrase> tests) {
    Draft view = new Draft();
    view.items.addAll(items);
    view.from = from;
    items.forEach(item -> view.scope.addAll(item.columns()));
    List<Phrase> needed = new ArrayList<>(Phrase.columns(tests));
    for (Phrase condition : query.where) {
      boolean applied = view.covers(condition) && dice.percent(38);
      if (applied) {
        view.where.add(dice.percent(phrases.plain() ? 70 : 30) ? stepped(condition) : condition);
      } else if (view.covers(condition) && dice.percent(15)) {
        view.where.add(weaker(condition, view));
      }
      if (!applied) {
        needed.addAll(condition.columns());
      }
    }
    needed.addAll(Phrase.columns(query.order));
    boolean summary = dice.percent(query.grouped() ? 80 : 15);
    for (Phrase value : query.grouped() ? query.keys : query.outputs) {
      boolean windowed = value.sql().contains(" over (");
      if (value.domain().isTime() && value.alias() == null && dice.percent(40)) {
        value.columns().forEach(c -> needed.add(c.domain().isTime() ? phrases.bucket(c) : c));
      } else if (view.covers(value)
          && !value.columns().isEmpty()
          && !(windowed && summary)
          && dice.percent(50)) {
        needed.add(value);
      } else {
        needed.addAll(value.columns());
      }
    }
    for (Measure measure : query.measures) {
      if (summary && view.covers(measure.phrase()) && dice.percent(measure.distinct() ? 30 : 88)) {
        boolean average = measure.function().equals("avg") && dice.percent(85);
        view.measures.addAll(
            average ? List.of(measure.as("sum"), measure.as("count")) : List.of(measure));
      } else {
        needed.addAll(measure.phrase().columns());
      }
    }
    needed.addAll(dice.some(dice.percent(55) ? 1 : 0, view.scope));
    needed.stream().filter(view::covers).distinct().forEach(view.outputs::add);
    if (summary) {
      summarize(view, query);
    }
    view.distinct = !summary && dice.percent(15);
    if (view.outputs.size() > 1 && dice.percent(12)) {
      view.outputs.remove(dice.below(view.outputs.size()));
    } else if (view.outputs.isEmpty()) {
      view.outputs.add(dice.pick(view.scope));
    }
    return view;
  }

  /** Turns a strict bound into the next whole one, which is the same only for whole numbers. */
  private static Phrase stepped(Phrase condition) {
    String sql =
        STRICT_BOUND
            .matcher(condition.sql())
            .replaceAll(
                bound -> {
                  int step = bound.group(1).equals(">") ? 1 : -1;
                  return " " + bound.group(1) + "= " + (Integer.parseInt(bound.group(2)) + step);
                });
    return new Phrase(sql, condition.domain(), null, condition.parts());
  }

  private Phrase weaker(Phrase condition, Draft view) {
    List<Phrase> columns = condition.columns().isEmpty() ? view.scope : condition.columns();
    return dice.percent(50)
        ? Phrase.test("%s or %s", condition, phrases.condition(view.scope))
        : phrases.comparison(dice.pick(columns), List.of());
  }

  private void summarize(Draft view, Draft query) {
    view.keys.addAll(view.outputs);
    if (phrases.plain() ? view.outputs.isEmpty() : view.measures.isEmpty() || dice.percent(70)) {
      view.measures.add(Measure.ROWS);
    }
    view.measures.stream().distinct().map(Measure::phrase).forEach(view.outputs::add);
    if (phrases.plain()) {
      return;
    } else if (view.keys.size() <= 3
        && !view.keys.isEmpty()
        && dice.percent(query.sets == null ? 6 : 35)) {
      view.sets = dice.pick("rollup ", "cube ") + Draft.clause("(", view.keys) + ")";
      Stream<Phrase> flags =
          view.keys.stream().map(key -> Phrase.of(Domain.INTEGER, "grouping(%s)", key));
      view.outputs.addAll(dice.percent(70) ? flags.toList() : List.of());
    }
    if (dice.percent(query.having.isEmpty() ? 4 : 30)) {
      query.having.stream().filter(view::covers).forEach(view.having::add);
      if (view.having.isEmpty()) {
        view.having.add(Phrase.test("count(*) > " + dice.below(2)));
      }
    }
  }
}
