package beth.compile;

import beth.nrc.LimitExceeded;
import beth.nrc.Type;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What differs between the engines. Arguments and results are SQL text, unless named otherwise. */
public enum Dialect {
  DUCKDB,
  SPARK;

  /** A name, quoted. It must be one that {@link FreshNames} gave. */
  public String identifier(String name) {
    if (this == DUCKDB) {
      return '"' + name.replace("\"", "\"\"") + '"';
    } else if (name.contains("${")) {
      throw new LimitExceeded(
          "Spark cannot run a name that contains '${', as '" + name + "' does: rename it");
    }
    return '`' + name.replace("`", "``") + '`';
  }

  /** A string literal, on one line. */
  public String string(String text) {
    if (!StandardCharsets.UTF_8.newEncoder().canEncode(text)) {
      throw new LimitExceeded("SQL cannot hold a string with half of a surrogate pair");
    }
    StringBuilder literal = new StringBuilder("'");
    boolean spliced = false;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (this == SPARK) {
        // Spark replaces ${name} before it parses, in literals too.
        boolean special = c < ' ' || c == '\'' || c == '\\' || c == '$';
        literal.append(special ? "\\u%04x".formatted((int) c) : String.valueOf(c));
      } else if (c < ' ') {
        literal.append("' || chr(").append((int) c).append(") || '");
        spliced = true;
      } else {
        literal.append(c == '\'' ? "''" : String.valueOf(c));
      }
    }
    return spliced ? "(" + literal + "')" : literal + "'";
  }

  String atomType(Type type) {
    if (type.isTime()) {
      return type == Type.AtomType.DATE ? "DATE" : "TIMESTAMP";
    } else if (type == Type.AtomType.NUMBER) {
      return "DECIMAL(" + Encoding.DIGITS + ", " + Encoding.PLACES + ")";
    }
    return type == Type.AtomType.INT ? "BIGINT" : pick("VARCHAR", "STRING");
  }

  String listType(String element) {
    return pick(element + "[]", "ARRAY<" + element + ">");
  }

  String mapType(String item) {
    return pick("MAP(VARCHAR, " + item + ")", "MAP<STRING, " + item + ">");
  }

  /** The type of structs, from unquoted names to types. */
  String structType(Map<String, String> fields) {
    List<String> parts = new ArrayList<>();
    fields.forEach((name, type) -> parts.add(identifier(name) + pick(" ", ": ") + type));
    return pick("STRUCT(", "STRUCT<") + String.join(", ", parts) + pick(")", ">");
  }

  /** A struct, from unquoted names to values. */
  public String struct(Map<String, String> fields) {
    List<String> parts = new ArrayList<>();
    fields.forEach(
        (name, value) ->
            parts.add(
                this == DUCKDB ? identifier(name) + " := " + value : string(name) + ", " + value));
    return pick("struct_pack(", "named_struct(") + String.join(", ", parts) + ")";
  }

  /** The field of a struct that has this unquoted name. */
  public String field(String struct, String name) {
    return struct + "[" + string(name) + "]";
  }

  String list(String members) {
    return pick("[" + members + "]", "array(" + members + ")");
  }

  /**
   * Whether to look for duplicates in each group costs less than a {@code DISTINCT} over all
   * groups, whose hash table outgrows the caches. Spark's test on a list of structs is quadratic.
   */
  boolean checksListsCheaply() {
    return this == DUCKDB;
  }

  /**
   * The aggregate that makes a sorted list without duplicates.
   *
   * @param mayRepeat whether members may repeat, which needs {@link #checksListsCheaply}
   */
  String collect(String member, boolean mayRepeat) {
    if (mayRepeat) {
      // DuckDB computes equal aggregates once. Members whose hashes all differ are distinct.
      String list = "list(" + member + ")";
      return "list_sort(CASE WHEN list_unique(%s) = count(*)\n  THEN %s\n  ELSE list_distinct(%s) END)"
          .formatted(transform(list, "e_0", "hash(e_0)"), list, list);
    }
    return pick("list_sort(list(", "sort_array(collect_list(") + member + "))";
  }

  /** The list in order and without duplicates. */
  String sortedSet(String list) {
    return pick("list_sort(", "sort_array(") + distinct(list) + ")";
  }

  public String distinct(String list) {
    return pick("list_distinct(", "array_distinct(") + list + ")";
  }

  String first(String list) {
    return list + pick("[1]", "[0]");
  }

  /** The position from 0 that the second variable of a lambda stands for. */
  String position(String index) {
    return pick(index + " - 1", "CAST(" + index + " AS BIGINT)");
  }

  /** In a select list, one row for each member, with its name and that of its position from 0. */
  String unnest(String list, String member, String position) {
    return pick(
            "unnest(%1$s) AS %2$s, generate_subscripts(%1$s, 1) - 1 AS %3$s",
            "posexplode(%1$s) AS (%3$s, %2$s)")
        .formatted(list, member, position);
  }

  /** In a select list, one row for each member. */
  String unnest(String list) {
    return pick("unnest(", "explode(") + list + ")";
  }

  String contains(String list, String member) {
    return pick("list_contains(", "array_contains(") + list + ", " + member + ")";
  }

  public String isEmpty(String list, boolean empty) {
    return size(list) + (empty ? " = 0" : " > 0");
  }

  public String size(String list) {
    return pick("len(", "size(") + list + ")";
  }

  String concat(String one, String other) {
    return pick("list_concat(", "concat(") + one + ", " + other + ")";
  }

  public String transform(String list, String variable, String body) {
    return body.equals(variable)
        ? list
        : pick("list_transform(", "transform(") + list + lambda(variable, body);
  }

  public String filter(String list, String variable, String condition) {
    return condition.equals("TRUE")
        ? list
        : pick("list_filter(", "filter(") + list + lambda(variable, condition);
  }

  private String lambda(String variable, String body) {
    String grouped = variable.contains(",") ? "(" + variable + ")" : variable;
    return pick(", lambda " + variable + ": ", ", " + grouped + " -> ") + body + ")";
  }

  /**
   * A short value that tells distinct rows apart. Spark may compute a common table twice, and can
   * number rows repeatably only on one machine, so there it is a digest.
   */
  String identity(List<String> columns, boolean times) {
    String exactly = times ? ", map('timestampFormat', 'yyyy-MM-dd HH:mm:ss.SSSSSSXXXXX')" : "";
    return pick(
        "row_number() OVER ()",
        "sha2(to_json(struct(" + String.join(", ", columns) + ")" + exactly + "), 256)");
  }

  /** What makes every reader of a common table see the same {@link #identity}. */
  String computedOnce() {
    return pick("MATERIALIZED ", "");
  }

  private String pick(String duckdb, String spark) {
    return this == DUCKDB ? duckdb : spark;
  }
}
