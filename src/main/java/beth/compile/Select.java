package beth.compile;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A {@code SELECT} whose list grows as later parts of the statement ask for columns, so that it
 * carries only what they read.
 */
final class Select {
  private final String from;
  private final List<String> where;
  private final FreshNames names = new FreshNames();
  private final List<String> items = new ArrayList<>();
  private final Map<String, String> columns = new LinkedHashMap<>();
  private final List<String> groups = new ArrayList<>();
  private boolean distinct;

  /** Selects from joined tables, or from the one empty row if there are none. */
  Select(List<String> joins, List<String> where) {
    this.from = String.join("\n", joins);
    this.where = List.copyOf(where);
  }

  static Select from(String table) {
    return new Select(List.of(table), List.of());
  }

  Select distinct() {
    distinct = true;
    return this;
  }

  /** The name of a column that holds the value, added if there is none yet. */
  String column(String value, String hint) {
    return columns.computeIfAbsent(value, absent -> append(value, hint));
  }

  /** Adds a column at the next position, as each arm of a union must. */
  String append(String value, String hint) {
    String name = names.plain(hint);
    appendAs(value, name);
    return name;
  }

  /** Adds the members of a list and their positions, and returns the names of both columns. */
  List<String> appendItems(Dialect dialect, String list, String hint) {
    List<String> both = List.of(names.plain(hint), names.plain("position"));
    items.add(dialect.unnest(list, both.get(0), both.get(1)));
    return both;
  }

  void appendAs(String value, String name) {
    items.add(value.equals(name) || value.endsWith("." + name) ? value : value + " AS " + name);
  }

  /** Groups by a column of the source, which keeps its name. */
  void groupBy(String column) {
    groups.add(column);
    appendAs(column, names.closestTo(column));
  }

  /**
   * Selects whose results make up this one's. Each has its share of the groups, if there are any.
   */
  List<String> shares(int count) {
    String share = "hash(" + String.join(", ", groups) + ") % " + count + " = ";
    return groups.isEmpty()
        ? List.of(text())
        : IntStream.range(0, count)
            .mapToObj(i -> text(Stream.concat(where.stream(), Stream.of(share + i)).toList()))
            .toList();
  }

  String text() {
    return text(where);
  }

  private String text(List<String> where) {
    StringBuilder text = new StringBuilder(distinct ? "SELECT DISTINCT " : "SELECT ");
    String line = String.join(", ", items);
    text.append(
        items.isEmpty() ? "1 AS one" : line.length() < 80 ? line : String.join(",\n  ", items));
    text.append(from.isEmpty() ? "" : "\nFROM " + from);
    text.append(where.isEmpty() ? "" : "\nWHERE " + String.join("\n  AND ", where));
    return text.append(groups.isEmpty() ? "" : "\nGROUP BY " + String.join(", ", groups))
        .toString();
  }
}
