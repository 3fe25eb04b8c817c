package beth.rewrite.differential;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A few tables, each of which may refer to the one before, and valid rows for them. */
record RandomSchema(List<Table> tables) {
  /** A column; a null {@code least} is no lower bound. */
  record Attribute(String name, Domain domain, String type, boolean notNull, Integer least) {
    String declaration() {
      return name
          + (" " + type + (notNull ? " not null" : ""))
          + (least == null ? "" : " check (" + name + " >= " + least + ")");
    }
  }

  /**
   * A table whose columns start with its id, and then that of the table before it, if any.
   *
   * @param key how many of the first columns are unique together
   * @param parent null unless there is a foreign key
   */
  record Table(String name, List<Attribute> columns, int key, boolean primary, Table parent) {
    String declaration() {
      List<String> parts = new ArrayList<>(columns.stream().map(Attribute::declaration).toList());
      if (key > 0) {
        List<String> names = columns.stream().limit(key).map(Attribute::name).toList();
        parts.add((primary ? "primary key (" : "unique (") + String.join(", ", names) + ")");
      }
      if (parent != null) {
        parts.add(
            "foreign key (%s) references %s (id)".formatted(columns.get(1).name(), parent.name()));
      }
      return "create table " + name + " (" + String.join(", ", parts) + ")";
    }
  }

  static RandomSchema of(Dice dice, boolean postgres) {
    List<Table> tables = new ArrayList<>();
    boolean caseless = dice.percent(20);
    for (String name : List.of("shop", "sale", "line").subList(0, dice.between(2, 3))) {
      Table before = tables.isEmpty() ? null : tables.get(tables.size() - 1);
      int key = dice.percent(before == null ? 85 : 45) ? 1 : dice.percent(25) ? 2 : 0;
      key = before == null ? key % 2 : key;
      boolean primary = key > 0 && dice.percent(80);
      List<Attribute> columns = new ArrayList<>();
      columns.add(new Attribute("id", Domain.INTEGER, "int", primary || dice.percent(40), null));
      if (before != null) {
        boolean notNull = (primary && key == 2) || dice.percent(55);
        columns.add(new Attribute(before.name() + "_id", Domain.INTEGER, "int", notNull, null));
      }
      columns.add(attribute(dice, "a", postgres));
      List<String> names =
          List.of(
              "b", "p", "p", "p", "q", "s", "s", "d", "ts", "ok", "f", "c", caseless ? "n" : "b");
      dice.some(dice.between(2, 4), names).stream()
          .distinct()
          .forEach(column -> columns.add(attribute(dice, column, postgres)));
      boolean refers = before != null && before.key() == 1 && dice.percent(75);
      tables.add(new Table(name, columns, key, primary, refers ? before : null));
    }
    return new RandomSchema(tables);
  }

  /** Columns of one name can be compared, so that any two tables have a natural join. */
  private static Attribute attribute(Dice dice, String name, boolean postgres) {
    String type =
        switch (name) {
          case "a" -> dice.pick("int", "int", "int", "int", "bigint", "numeric(6, 2)");
          case "b" -> dice.pick("int", "bigint", "smallint");
          case "p" -> "numeric(6, 2)";
          case "q" -> dice.pick("numeric(4, 1)", "numeric");
          case "f" -> dice.pick("double precision", "real");
          case "s" -> dice.pick("text", "varchar(5)", postgres ? "text collate \"C\"" : "text");
          case "c" -> "char(3)";
          case "n" -> "text collate nocase";
          case "d" -> "date";
          case "ts" -> "timestamp";
          default -> "boolean";
        };
    Domain domain =
        switch (name) {
          case "a", "b", "p", "q" -> type.startsWith("numeric") ? Domain.DECIMAL : Domain.INTEGER;
          case "f" -> Domain.FLOAT;
          case "s" -> Domain.TEXT;
          case "c" -> Domain.CHAR;
          case "n" -> Domain.CASELESS;
          case "d" -> Domain.DATE;
          case "ts" -> Domain.TIMESTAMP;
          default -> Domain.BOOLEAN;
        };
    Integer least = domain.isNumber() && dice.percent(10) ? dice.between(0, 2) : null;
    return new Attribute(name, domain, type, dice.percent(45), least);
  }

  /** Few rows over few values, so that rows meet and repeat. A null cell is NULL. */
  Map<Table, List<List<String>>> rows(Dice dice) {
    Map<Domain, List<String>> pools = new EnumMap<>(Domain.class);
    for (Domain domain : Domain.values()) {
      pools.put(domain, dice.some(dice.between(2, 5), domain.values));
    }
    Map<Table, List<List<String>>> database = new LinkedHashMap<>();
    for (Table table : tables) {
      List<List<String>> rows = new ArrayList<>();
      for (int left = dice.percent(8) ? 0 : dice.between(1, 7); left > 0; left--) {
        String[] row = new String[table.columns().size()];
        List<String> like = rows.isEmpty() || dice.percent(65) ? null : dice.pick(rows);
        for (int i = 0; i < row.length; i++) {
          Attribute column = table.columns().get(i);
          List<String> pool =
              column.name().endsWith("id")
                  ? List.of("1", "2", "3", "9")
                  : pools.get(column.domain());
          if (i == 1 && table.parent() != null) {
            pool = database.get(table.parent()).stream().map(parent -> parent.get(0)).toList();
          }
          boolean absent = pool.isEmpty() || (!column.notNull() && dice.percent(20));
          row[i] = like != null && i >= table.key() ? like.get(i) : absent ? null : dice.pick(pool);
        }
        if (fits(table, Arrays.asList(row), rows)) {
          rows.add(Arrays.asList(row));
        }
      }
      database.put(table, rows);
    }
    return database;
  }

  private static boolean fits(Table table, List<String> row, List<List<String>> rows) {
    for (int i = 0; i < row.size(); i++) {
      Attribute column = table.columns().get(i);
      if (row.get(i) == null
          ? column.notNull()
          : column.least() != null && Double.parseDouble(row.get(i)) < column.least()) {
        return false;
      }
    }
    List<String> key = row.subList(0, table.key());
    return key.isEmpty()
        || key.contains(null)
        || rows.stream().noneMatch(other -> other.subList(0, table.key()).equals(key));
  }

  static List<String> inserts(Map<Table, List<List<String>>> database) {
    return database.entrySet().stream()
        .filter(entry -> !entry.getValue().isEmpty())
        .map(
            entry ->
                entry.getValue().stream()
                    .map(row -> row.stream().map(Domain::quoted).collect(Collectors.joining(", ")))
                    .collect(
                        Collectors.joining(
                            "), (", "insert into " + entry.getKey().name() + " values (", ")")))
        .toList();
  }
}
