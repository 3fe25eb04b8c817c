package beth.rewrite.differential;

import beth.rewrite.differential.Draft.Item;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tables, views and a query, written as text by code that shares nothing with the product.
 *
 * @param views the definitions of {@code v1}, {@code v2} and so on
 * @param sorted the positions of the query's columns whose order it fixes
 * @param dialect as the option takes it; empty for the default
 */
record RandomProblem(
    long seed,
    RandomSchema schema,
    List<String> views,
    String query,
    List<Integer> sorted,
    List<String> kept,
    boolean exact,
    String dialect) {
  static RandomProblem of(long seed, boolean postgres) {
    Dice dice = new Dice(seed);
    RandomSchema schema = RandomSchema.of(dice, postgres);
    RandomPhrases phrases =
        new RandomPhrases(dice, dice.percent(35), dice.pick("1", "2", "9", "1.5"));
    RandomViews views = new RandomViews(phrases, schema);
    List<Draft> parts = new ArrayList<>();
    RandomQueries queries = new RandomQueries(phrases, schema, parts::add);
    Draft first = queries.select(2);
    List<Integer> sorted = List.of();
    boolean compound = dice.percent(12);
    if (!compound && dice.percent(16)) {
      sorted = queries.sort(first, !phrases.plain() && dice.percent(70));
    } else if (!compound && phrases.plain() && dice.percent(60)) {
      // Arithmetic shows the type that a value has come to have.
      first.outputs.replaceAll(
          o -> o.domain().isNumber() ? phrases.computedNumber(o, List.of()) : o);
    }
    String query = compound ? queries.compound(first, 1) : first.sql();
    parts.add(first);
    if (compound && dice.percent(20)) {
      views.add(query);
    } else {
      parts.forEach(views::cover);
    }
    if (views.definitions.isEmpty() || dice.percent(phrases.plain() ? 55 : 20)) {
      views.addUnrelated(first);
    }
    if (compound && dice.percent(15)) {
      query += " order by 1" + dice.pick("", " desc");
      sorted = List.of(0);
    } else if (!compound && dice.percent(15)) {
      first.anonymous = true;
      query = first.sql();
    }
    for (Item item : first.items) {
      if (item.table() == null && item.query().startsWith("(") && dice.percent(25)) {
        query =
            "with named as "
                + item.query()
                + " "
                + query.replace(item.sql(), "named " + item.alias());
        break;
      }
    }
    return new RandomProblem(
        seed,
        schema,
        dice.some(views.definitions.size(), views.definitions),
        query,
        sorted,
        List.copyOf(views.kept),
        dice.percent(45),
        postgres ? dice.pick("", "", "postgres") : "duckdb");
  }

  boolean postgres() {
    return !dialect.equals("duckdb");
  }

  RandomProblem withViews(List<String> others) {
    return new RandomProblem(seed, schema, others, query, sorted, kept, exact, dialect);
  }

  /** The names that a rewriting may read. */
  List<String> inputs() {
    Stream<String> names = IntStream.rangeClosed(1, views.size()).mapToObj(i -> "v" + i);
    return Stream.concat(names, kept.stream()).toList();
  }

  /** The statements before the query, with this word for the kind of the views. */
  List<String> declarations(String view) {
    List<String> all = new ArrayList<>();
    schema.tables().forEach(table -> all.add(table.declaration()));
    if (postgres() && all.toString().contains("nocase")) {
      all.add(
          0,
          "create collation nocase"
              + " (provider = icu, locale = 'und-u-ks-level2', deterministic = false)");
    }
    for (int i = 0; i < views.size(); i++) {
      all.add("create " + view + " v" + (i + 1) + " as " + views.get(i));
    }
    return all;
  }

  String text() {
    return Stream.concat(declarations("materialized view").stream(), Stream.of(query))
        .collect(Collectors.joining(";\n", "", ";\n"));
  }

  List<String> options() {
    List<String> options = new ArrayList<>(exact ? List.of("--exact") : List.of());
    options.addAll(dialect.isEmpty() ? List.of() : List.of("--dialect", dialect));
    kept.forEach(table -> options.addAll(List.of("--keep", table)));
    return options;
  }

  @Override
  public String toString() {
    return "-- problem " + seed + ": " + String.join(" ", options()) + "\n" + text();
  }
}
