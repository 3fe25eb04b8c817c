package beth.sql.rewrite;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Writes random schemas and queries, as text, with all the constructs that Beth translates. */
final class RandomSql {
  /** Types whose values can be compared with each other, and literals for them. */
  enum Family {
    NUMBER("int,int,int,bigint,decimal(4, 1)", "0", "1", "2", "-1", "1.5", "2.25"),
    TEXT("varchar(9)", "'a'", "'b'", "'it''s'"),
    DATE("date", "date '2024-01-01'", "date '2024-01-02'", "date '2024-03-01'"),
    BOOLEAN("boolean", "true", "false"),
    FLOAT("double precision", "0.5", "1", "2"),
    TIMESTAMP("timestamp", "timestamp '2024-01-01 00:00:00'", "timestamp '2024-01-01 12:30:00'");

    private final String types;
    private final String literals;

    Family(String types, String... literals) {
      this.types = types;
      this.literals = String.join(";", literals);
    }
  }

  /** A column or any other value. */
  record Value(String sql, Family family) {}

  /** A table, a query or a FROM clause, and its columns. */
  record Rows(String sql, List<Value> columns) {}

  private final Random random;
  private final List<Rows> tables = new ArrayList<>();
  private int names;

  RandomSql(Random random) {
    this.random = random;
  }

  /** Two tables with constraints, which later queries read. */
  String schema() {
    Family other = pick(List.of(Family.values()));
    StringBuilder text = new StringBuilder();
    boolean keyed = chance(2);
    for (String table : List.of("r", "s")) {
      List<Value> columns =
          List.of(
              new Value("k", Family.NUMBER),
              new Value(table + "a", Family.NUMBER),
              new Value(table + "b", other));
      List<String> elements = new ArrayList<>();
      for (Value column : columns) {
        String type =
            elements.isEmpty() ? "int" : pick(List.of(column.family().types.split(",(?! )", -1)));
        elements.add(column.sql() + " " + type + (chance(5) ? " not null" : ""));
      }
      if (table.equals("r") && keyed) {
        elements.add(chance(2) ? "primary key (k)" : "unique (k)");
      } else if (keyed && chance(2)) {
        elements.add("foreign key (k) references r (k)");
      } else if (chance(4)) {
        elements.add((chance(2) ? "primary key" : "unique") + " (k, " + table + "a)");
      }
      if (chance(5)) {
        elements.add("check (" + condition(columns, 0) + " or " + condition(columns, 0) + ")");
      }
      tables.add(new Rows(table, columns));
      text.append("create table " + table + " (" + String.join(", ", elements) + ");\n");
    }
    return text.toString();
  }

  /** Makes later queries read only these derived tables. */
  void readOnly(List<Rows> queries) {
    tables.clear();
    queries.forEach(query -> tables.add(new Rows("(" + query.sql() + ")", query.columns())));
  }

  Rows query(int depth) {
    if (depth > 0 && chance(8)) {
      Rows body = query(depth - 1);
      Rows named = new Rows("w" + ++names, body.columns());
      tables.add(named);
      Rows rest = query(List.of(), List.of(), depth - 1);
      tables.remove(named);
      return new Rows(
          "with " + named.sql() + " as (" + body.sql() + ") " + rest.sql(), rest.columns());
    }
    return query(List.of(), List.of(), depth);
  }

  /** A query with columns of the wanted families, or of any if none are. */
  private Rows query(List<Value> outer, List<Family> wanted, int depth) {
    Rows first = select(outer, wanted, depth);
    StringBuilder text = new StringBuilder(first.sql());
    for (int n = 0; depth > 0 && n < 2 && chance(4 + 2 * n); n++) {
      text.append(
          pick(
              List.of(
                  " union ",
                  " union all ",
                  " intersect ",
                  " except ",
                  " except ",
                  " intersect all ")));
      text.append(
          select(outer, first.columns().stream().map(Value::family).toList(), depth - 1).sql());
    }
    return new Rows(text.toString(), first.columns());
  }

  private Rows select(List<Value> outer, List<Family> wanted, int depth) {
    Rows from = from(depth);
    List<Value> scope = Stream.concat(from.columns().stream(), outer.stream()).toList();
    String rest =
        " from "
            + from.sql()
            + (chance(outer.isEmpty() ? 2 : 5) ? "" : " where " + condition(scope, depth));
    List<Value> items = new ArrayList<>();
    if (wanted.isEmpty() && chance(5)) {
      return grouped(from.columns(), rest);
    } else if (wanted.isEmpty()) {
      items.addAll(from.columns());
      Collections.shuffle(items, random);
      items.subList(Math.min(items.size(), 1 + random.nextInt(5)), items.size()).clear();
      items.replaceAll(
          item -> chance(8) ? new Value(value(scope, item.family(), depth), item.family()) : item);
    }
    wanted.forEach(family -> items.add(new Value(value(from.columns(), family, 0), family)));
    return listed(chance(4) ? "select distinct " : "select ", items, rest);
  }

  private Rows listed(String start, List<Value> items, String rest) {
    List<String> list = new ArrayList<>();
    List<Value> columns = new ArrayList<>();
    for (Value item : items) {
      columns.add(new Value("c" + (list.size() + 1), item.family()));
      list.add(item.sql() + " as c" + columns.size());
    }
    return new Rows(start + String.join(", ", list) + rest, columns);
  }

  private Rows grouped(List<Value> columns, String rest) {
    List<Value> keys =
        Stream.generate(() -> pick(columns)).limit(random.nextInt(3)).distinct().toList();
    List<Value> items = new ArrayList<>(keys);
    for (int n = keys.isEmpty() || chance(4) ? 1 + random.nextInt(2) : random.nextInt(2);
        n > 0;
        n--) {
      items.add(extremum(columns));
    }
    String by =
        keys.isEmpty()
            ? ""
            : " group by " + String.join(", ", keys.stream().map(Value::sql).toList());
    return listed(
        "select ", items, rest + by + (chance(4) ? " having " + condition(items, 0) : ""));
  }

  private Value extremum(List<Value> columns) {
    Value column = pick(columns);
    return column.family() == Family.BOOLEAN
        ? new Value("max(case when " + column.sql() + " then 1 end)", Family.NUMBER)
        : new Value((chance(2) ? "max(" : "min(") + column.sql() + ")", column.family());
  }

  private Rows from(int depth) {
    Rows rows = table(depth);
    for (int n = 0; n < depth && chance(2 + n); n++) {
      Rows right = table(depth - 1);
      List<Value> columns = new ArrayList<>(rows.columns());
      columns.addAll(right.columns());
      String join = pick(List.of(" join ", " left join ", " right join ", " full join "));
      String on;
      if (chance(10)) {
        join = " cross join ";
        on = "";
      } else if (n == 0 && hasKey(rows) && hasKey(right) && chance(3)) {
        columns.add(new Value("k", Family.NUMBER));
        return new Rows(rows.sql() + join + right.sql() + " using (k)", columns);
      } else {
        Value left = pick(rows.columns());
        List<Value> partners = ofFamily(right.columns(), left.family());
        on = " on " + (partners.isEmpty() ? "true" : left.sql() + " = " + pick(partners).sql());
        on += chance(3) ? (chance(3) ? " or " : " and ") + condition(columns, 0) : "";
      }
      rows = new Rows(rows.sql() + join + right.sql() + on, columns);
    }
    return rows;
  }

  private static boolean hasKey(Rows rows) {
    return rows.columns().get(0).sql().endsWith(".k");
  }

  private Rows table(int depth) {
    Rows table = pick(tables);
    if (depth > 0 && chance(5)) {
      Rows derived = query(List.of(), List.of(), depth - 1);
      table = new Rows("(" + derived.sql() + ")", derived.columns());
    }
    String alias = "x" + ++names;
    return new Rows(
        table.sql() + " " + alias,
        table.columns().stream().map(c -> new Value(alias + "." + c.sql(), c.family())).toList());
  }

  private String condition(List<Value> scope, int depth) {
    Value left = pick(scope);
    Family family = left.family();
    List<Value> others = scope.stream().filter(other -> !other.equals(left)).toList();
    Supplier<String> value = () -> value(others, family, depth - 1);
    Supplier<String> part = () -> condition(scope, depth - 1);
    Supplier<String> subquery = () -> "(" + query(scope, List.of(family), depth - 1).sql() + ")";
    String not = chance(2) ? "not " : "";
    boolean ordered = family != Family.BOOLEAN;
    String operator =
        pick(
            ordered
                ? List.of(" = ", " <> ", " < ", " <= ", " > ", " >= ")
                : List.of(" = ", " != "));
    return switch (random.nextInt(depth > 0 ? 23 : 8)) {
      case 0 -> left.sql() + " is " + not + "null";
      case 1 -> left.sql() + " is " + not + "distinct from " + value.get();
      case 2 ->
          left.sql() + " " + not + "in (" + value(others, family, 0) + ", " + value.get() + ")";
      case 3 ->
          ordered
              ? left.sql() + " " + not + "between " + value.get() + " and " + value.get()
              : not + left.sql();
      case 4, 5 -> left.sql() + operator + literal(family);
      case 6, 7 -> not + value.get() + operator + left.sql();
      case 8, 9 -> part.get() + " and " + part.get();
      case 10, 11 -> part.get() + " or " + part.get();
      case 12 -> "not (" + part.get() + " and " + part.get() + " or " + part.get() + ")";
      case 13 -> "(" + part.get() + ") is " + not + pick(List.of("true", "false", "null"));
      case 14 -> "exists " + subquery.get();
      case 18, 20, 21 -> "not exists " + subquery.get();
      case 15 -> left.sql() + " in " + subquery.get();
      case 16, 19 -> left.sql() + " not in " + subquery.get();
      case 17 -> left.sql() + operator + (chance(2) ? "all " : "any ") + subquery.get();
      default -> left.sql() + operator + extremeValue(scope, family);
    };
  }

  private String extremeValue(List<Value> scope, Family family) {
    Rows from = table(0);
    List<Value> columns = ofFamily(from.columns(), family);
    if (columns.isEmpty() || family == Family.BOOLEAN) {
      return literal(family);
    }
    String where = condition(Stream.concat(scope.stream(), columns.stream()).toList(), 0);
    return "(select " + extremum(columns).sql() + " from " + from.sql() + " where " + where + ")";
  }

  private String value(List<Value> scope, Family family, int depth) {
    List<Value> columns = ofFamily(scope, family);
    if (columns.isEmpty() || chance(6)) {
      return chance(10) ? "cast(null as " + family.types.split(",", -1)[0] + ")" : literal(family);
    }
    String column = pick(columns).sql();
    Supplier<String> other = () -> value(scope, family, depth - 1);
    return switch (depth > 0 ? random.nextInt(6) : 5) {
      case 0 -> "coalesce(" + column + ", " + other.get() + ")";
      case 1 -> "nullif(" + column + ", " + other.get() + ")";
      case 2 -> "case " + column + " when " + other.get() + " then " + pick(columns).sql() + " end";
      case 3 ->
          "case when "
              + condition(scope, depth - 1)
              + " then "
              + other.get()
              + " else "
              + column
              + " end";
      case 4 ->
          family == Family.BOOLEAN
              ? "(" + condition(scope, depth - 1) + ")"
              : extremeValue(scope, family);
      default -> column;
    };
  }

  private static List<Value> ofFamily(List<Value> values, Family family) {
    return values.stream().filter(value -> value.family() == family).toList();
  }

  private String literal(Family family) {
    return pick(List.of(family.literals.split(";", -1)));
  }

  boolean chance(int oneIn) {
    return random.nextInt(oneIn) == 0;
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
