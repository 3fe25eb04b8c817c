package beth.rewrite.differential;

import beth.rewrite.differential.RandomPhrases.Measure;
import beth.rewrite.differential.RandomSchema.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** A {@code SELECT} in parts, so that views can be derived from it. */
final class Draft {
  /** An item of {@code FROM}: a table, or else a query. */
  record Item(String alias, Table table, String query, List<Phrase> columns) {
    static Item of(String alias, Table table) {
      List<Phrase> columns =
          table.columns().stream().map(c -> Phrase.column(alias, c.name(), c.domain())).toList();
      return new Item(alias, table, null, columns);
    }

    String sql() {
      return (table == null ? query : table.name()) + " " + alias;
    }
  }

  final List<Item> items = new ArrayList<>();
  String from = "";

  /** The conditions that are written in {@link #from}. */
  final List<Phrase> links = new ArrayList<>();

  final List<Phrase> scope = new ArrayList<>();
  final List<Phrase> where = new ArrayList<>();
  final List<Phrase> keys = new ArrayList<>();

  /** What follows {@code GROUP BY}, if that is more than the keys; else null. */
  String sets;

  final List<Measure> measures = new ArrayList<>();
  final List<Phrase> having = new ArrayList<>();
  final List<Phrase> outputs = new ArrayList<>();
  boolean distinct;

  /** Whether computed outputs are left without names. */
  boolean anonymous;

  final List<Phrase> order = new ArrayList<>();
  String limit = "";

  boolean grouped() {
    return !keys.isEmpty() || !measures.isEmpty();
  }

  /** Whether a phrase reads only this query's own tables. */
  boolean covers(Phrase phrase) {
    return items.stream()
        .flatMap(item -> item.columns().stream())
        .toList()
        .containsAll(phrase.columns());
  }

  /** The names of the outputs, which differ. */
  List<String> names() {
    List<String> names = new ArrayList<>();
    for (Phrase output : outputs) {
      boolean own = output.alias() != null && !names.contains(output.name());
      String name = own ? output.name() : "x" + (names.size() + 1);
      names.add(names.contains(name) ? name + "_" + names.size() : name);
    }
    return names;
  }

  String sql() {
    List<String> list = new ArrayList<>();
    for (String name : names()) {
      Phrase output = outputs.get(list.size());
      boolean bare = output.alias() == null ? anonymous : output.name().equals(name);
      list.add(output.bare() + (bare ? "" : " as " + name));
    }
    return ("select " + (distinct ? "distinct " : "") + String.join(", ", list) + " from " + from)
        + conjunction(" where ", where)
        + (sets == null ? clause(" group by ", keys) : " group by " + sets)
        + conjunction(" having ", having)
        + clause(" order by ", order)
        + limit;
  }

  private static String conjunction(String word, List<Phrase> conditions) {
    return conditions.size() < 2
        ? clause(word, conditions)
        : conditions.stream().map(Phrase::sql).collect(Collectors.joining(" and ", word, ""));
  }

  static String clause(String word, List<Phrase> phrases) {
    return phrases.isEmpty()
        ? ""
        : phrases.stream().map(Phrase::bare).collect(Collectors.joining(", ", word, ""));
  }
}
