package beth.sql.print;

import static beth.sql.print.Snippet.BREAK;

import beth.sql.Binding;
import beth.sql.Column;
import beth.sql.Identifier;
import beth.sql.Plan.JoinKind;
import beth.sql.Relation;
import beth.sql.Routine;
import beth.sql.Scalar;
import beth.sql.Scalar.Comparator;
import beth.sql.SortKey;
import beth.sql.SqlDialect;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes blocks as text. It does so twice: the first time finds out which columns are read, and
 * from where, and so which blocks need qualified names and which tables are lateral.
 */
final class SelectWriter {
  private final SqlDialect dialect;
  private final Referents referents;
  private final ScalarWriter scalars;
  private final ClauseWriter clauses;

  /** The names that no alias may have, in lower case. */
  private final Set<String> reserved;

  private final Map<Column, Relation> outer = new HashMap<>();
  private final Set<Column> read = new HashSet<>();
  private final Set<SelectBlock> qualified = new HashSet<>();
  private final Set<FromItem> lateral = new HashSet<>();

  /** The blocks being written, innermost first. */
  private final Deque<SelectBlock> open = new ArrayDeque<>();

  /** For each open block, the derived table that is being written in it. */
  private final Map<SelectBlock, FromItem> deriving = new HashMap<>();

  /** The qualifiers in scope. */
  private final Map<FromItem, Identifier> aliases = new HashMap<>();

  SelectWriter(SqlDialect dialect, Referents referents, Set<String> reserved) {
    this.dialect = dialect;
    this.referents = referents;
    this.reserved = reserved;
    this.scalars = new ScalarWriter(dialect, this::column);
    this.clauses = new ClauseWriter(dialect, scalars);
  }

  /** Whether this is what stands for a name in a column that has none. */
  static boolean unnamed(Identifier name) {
    return name.text().isEmpty() || name.text().equals("?column?");
  }

  String statement(SelectBlock block) {
    return twice(() -> query(block, block.outputs));
  }

  /** Makes some columns those of tables outside, whose names no alias may hide. */
  SelectWriter within(Map<Column, Relation> tables) {
    outer.putAll(tables);
    return this;
  }

  String expression(Scalar scalar) {
    return twice(() -> scalars.write(scalar).text());
  }

  /** The first writing is for its effect on the names that the second uses. */
  @SuppressWarnings("ReturnValueIgnored")
  private static String twice(Supplier<String> writing) {
    writing.get();
    return writing.get().replace(BREAK, "\n");
  }

  private String name(Identifier name) {
    return Quoting.name(name, dialect);
  }

  /** A query, with the select list that is wanted of it. */
  private String query(SelectBlock block, List<Binding> outputs) {
    return query(block, outputs, Set.of());
  }

  /** The same, where the other side of a set operation gives a type to NULL in some positions. */
  private String query(SelectBlock block, List<Binding> outputs, Set<Integer> typed) {
    new JoinPlacement(referents).place(block);
    List<FromItem> leaves = block.from.stream().flatMap(FromItem::leaves).toList();
    if (leaves.size() > 1) {
      qualified.add(block);
    }
    leaves.stream()
        .filter(item -> qualified.contains(block))
        .forEach(item -> aliases.put(item, alias(item)));
    open.push(block);
    List<String> lines = new ArrayList<>();
    lines.add(block.compound() ? chain(block, outputs) : selectList(block, outputs, typed));
    if (!block.where.isEmpty()) {
      lines.add("where " + scalars.conjunction(block.where));
    }
    if (block.grouped() && !block.total()) {
      lines.add("group by " + grouping(block, outputs));
    }
    if (!block.having.isEmpty()) {
      lines.add("having " + scalars.conjunction(block.having));
    }
    // A constant orders nothing, and a number would be taken for a position.
    List<SortKey> order =
        block.order.stream().filter(key -> referents.reads(key.value(), column -> true)).toList();
    if (!order.isEmpty()) {
      lines.add(clauses.order(order, value -> sortKey(value, block, outputs)));
    }
    if (block.cuts()) {
      lines.add(clauses.limit(block));
    }
    // Last, when it is known which columns of derived tables are read.
    if (!block.from.isEmpty()) {
      lines.add(1, "from " + from(block, block.from, BREAK));
    }
    open.pop();
    leaves.forEach(aliases::remove);
    return String.join(BREAK, lines);
  }

  private Identifier alias(FromItem item) {
    Set<String> taken = new HashSet<>();
    aliases.values().forEach(alias -> taken.add(alias.folded()));
    outer.values().forEach(table -> taken.add(table.name().folded()));
    List<String> stems = new ArrayList<>();
    if (item.relation != null) {
      Identifier own = item.relation.name();
      if (own.text().length() <= 2
          && item.relation.path().size() == 1
          && !taken.contains(own.folded())) {
        return own;
      }
      String word = own.folded();
      // Its initial, those of its words, or its first two letters.
      stems.add(word.substring(0, 1));
      stems.add(word.replaceAll("([^_])[^_]*_*", "$1"));
      stems.add(word.substring(0, Math.min(2, word.length())));
      stems.removeIf(s -> !s.matches("[a-z][a-z\\d]{0,2}"));
    }
    String stem = stems.isEmpty() ? "t" : stems.get(0);
    if (aliases.keySet().stream().anyMatch(other -> other.relation == item.relation)
        || stems.isEmpty()) {
      stems = List.of(stem);
    }
    return Stream.concat(stems.stream(), Stream.iterate(2, n -> n + 1).map(n -> stem + n))
        .filter(alias -> !taken.contains(alias) && !reserved.contains(alias))
        .map(Identifier::of)
        .filter(alias -> name(alias).equals(alias.text()))
        .findFirst()
        .orElseThrow();
  }

  private String chain(SelectBlock block, List<Binding> outputs) {
    StringBuilder text = new StringBuilder();
    List<SelectBlock> operands = block.operands;
    for (int i = 0; i < operands.size(); i++) {
      SelectBlock operand = operands.get(i);
      List<Binding> list = anonymous(operand.outputs);
      if (i == 0) {
        list = named(operand.outputs, outputs.stream().map(Binding::column).toList());
      } else {
        String operator = block.operators.get(i - 1);
        if (operator.matches("(except|intersect) all")) {
          clauses.require(operator, SqlDialect.SQLITE);
        }
        text.append(BREAK).append(operator).append(BREAK);
      }
      // PostgreSQL finds types pair by pair, and takes a NULL under DISTINCT for text.
      Set<Integer> typed = new HashSet<>();
      for (int j = 0; j < list.size() && !operand.distinct; j++) {
        if (i > 0 || !isNull(operands.get(1).values().get(j))) {
          typed.add(j);
        }
      }
      text.append(query(operand, list, typed));
    }
    return text.toString();
  }

  private static boolean isNull(Scalar value) {
    return value instanceof Scalar.Literal literal && literal.value().isNull();
  }

  private static List<Binding> anonymous(List<Binding> outputs) {
    return outputs.stream().map(output -> Binding.of(Identifier.of(""), output.value())).toList();
  }

  private static List<Binding> named(List<Binding> outputs, List<Column> columns) {
    return IntStream.range(0, columns.size())
        .mapToObj(i -> new Binding(columns.get(i), outputs.get(i).value()))
        .toList();
  }

  private String selectList(SelectBlock block, List<Binding> outputs, Set<Integer> typed) {
    List<String> items = new ArrayList<>();
    for (Binding output : outputs) {
      Scalar value = output.value();
      String text =
          isNull(value) && typed.contains(items.size()) ? "null" : scalars.write(value).text();
      Identifier name = output.column().name();
      // The name of a derived table's column is relied on, so it must hold on every engine.
      boolean implied =
          unnamed(name)
              || (referents.of(value) instanceof Referent.Field
                  ? same(((Scalar.Ref) value).column().name(), name)
                  : !read.contains(output.column()) && isDefault(name, value, text));
      items.add(implied ? text : text + " as " + name(name));
    }
    if (items.isEmpty()) {
      items.add(block.total() ? "count(*)" : "1");
    }
    String line = String.join(", ", items);
    return (block.distinct ? "select distinct " : "select ")
        + (line.length() <= 120 && !line.contains(BREAK)
            ? line
            : Snippet.indented(String.join("," + BREAK, items)));
  }

  private boolean same(Identifier one, Identifier other) {
    return spelled(one).equals(spelled(other));
  }

  private String spelled(Identifier name) {
    return name.quoted() || !dialect.meansPostgres() ? name.text() : name.folded();
  }

  /** Whether the engine gives this name to a computed value. */
  private boolean isDefault(Identifier name, Scalar value, String text) {
    if (name.text().equals(text) || !dialect.meansPostgres()) {
      return name.text().equals(text);
    }
    Referent meaning = referents.of(value);
    String given = "";
    if (meaning instanceof Referent.GroupKey key) {
      return isDefault(name, key.value(), text);
    } else if (meaning instanceof Referent.Aggregated aggregated) {
      given = aggregated.call().function();
    } else if (meaning instanceof Referent.Windowed windowed) {
      given = windowed.call().call().function();
    } else if (value instanceof Scalar.Call call
        && call.routine().notation() == Routine.Notation.FUNCTION) {
      given = call.routine().name();
    } else if (value instanceof Scalar.Case choice
        && choice.otherwise() instanceof Scalar.Literal) {
      given = "case";
    }
    return spelled(name).equals(given);
  }

  private String grouping(SelectBlock block, List<Binding> outputs) {
    if (block.sets.size() > 1) {
      return clauses.groupingSets(block.sets);
    }
    List<String> keys = new ArrayList<>();
    for (Scalar key : block.sets.get(0)) {
      String text = scalars.write(key).text();
      int position = outputs.stream().map(Binding::value).toList().indexOf(key) + 1;
      keys.add(text.length() > 40 && position > 0 ? String.valueOf(position) : text);
    }
    return String.join(", ", keys);
  }

  private String sortKey(Scalar value, SelectBlock block, List<Binding> outputs) {
    int position = outputs.stream().map(Binding::value).toList().indexOf(value);
    if (position >= 0) {
      Identifier name = outputs.get(position).column().name();
      boolean field = referents.of(value) instanceof Referent.Field;
      if (outputs.stream().filter(output -> hides(output, name)).count() == 1
          && !unnamed(name)
          && (block.compound()
              ? read.contains(outputs.get(position).column()) || Quoting.isWord(name)
              : field
                  ? !qualified.contains(block) || !same(((Scalar.Ref) value).column().name(), name)
                  : !isDefault(name, value, scalars.write(value).text()))) {
        // This makes a set operation spell the name out.
        read.add(outputs.get(position).column());
        return name(name);
      } else if (block.compound()) {
        return String.valueOf(position + 1);
      }
    }
    // Here the name of an output hides that of a column.
    if (referents.reads(
        value,
        column ->
            outputs.stream()
                .anyMatch(o -> hides(o, column.name()) && !o.value().equals(column.ref())))) {
      qualified.add(block);
    }
    return scalars.write(value).text();
  }

  private static boolean hides(Binding output, Identifier name) {
    Identifier own = output.column().name();
    own = unnamed(own) && output.value() instanceof Scalar.Ref ref ? ref.column().name() : own;
    return !unnamed(name) && own.folded().equals(name.folded());
  }

  /** From right to left, since only a later item can read an earlier one. */
  private String from(SelectBlock block, List<FromItem> items, String separator) {
    List<String> lines = new ArrayList<>();
    for (int i = items.size() - 1; i >= 0; i--) {
      FromItem item = items.get(i);
      boolean cross = item.kind == JoinKind.INNER && item.on.isEmpty();
      String on = cross ? "" : " on " + scalars.conjunction(item.on);
      if (item.kind == JoinKind.FULL) {
        clauses.require("full join", SqlDialect.MYSQL);
      }
      String join =
          switch (item.kind) {
            case INNER -> cross ? "cross join " : "join ";
            case LEFT -> "left join ";
            case FULL -> "full join ";
          };
      lines.add((i == 0 ? "" : join) + item(block, item) + on);
    }
    Collections.reverse(lines);
    return String.join(separator, lines);
  }

  private String item(SelectBlock block, FromItem item) {
    Relation relation = item.relation;
    SelectBlock query = item.query;
    Optional<Identifier> alias = Optional.ofNullable(aliases.get(item));
    if (relation != null) {
      return SqlPrinter.name(relation, dialect)
          + alias
              .filter(a -> !List.of(a).equals(relation.path()))
              .map(a -> " " + name(a))
              .orElse("");
    } else if (item.count != null) {
      clauses.require("generate_series", SqlDialect.SQLITE);
      clauses.require("generate_series", SqlDialect.MYSQL);
      String count = scalars.write(item.count).text();
      return "generate_series(1, " + count + ") " + name(alias.orElseGet(() -> alias(item)));
    } else if (query == null) {
      return "(" + from(block, item.joined, " ") + ")";
    }
    List<Binding> outputs = named(query.outputs, item.columns);
    List<Binding> wanted = outputs.stream().filter(o -> read.contains(o.column())).toList();
    if (query.fixed()
        || (query.total()
            && !wanted.isEmpty()
            && wanted.stream()
                .noneMatch(o -> referents.contains(o.value(), Referent.Aggregated.class)))) {
      wanted = outputs;
      read.addAll(item.columns);
    }
    deriving.put(block, item);
    String text = Snippet.enclosed(query(query, wanted));
    deriving.remove(block);
    if (lateral.contains(item)) {
      clauses.require("lateral join", SqlDialect.SQLITE);
      text = "lateral " + text;
    }
    return text + " " + name(alias.orElseGet(() -> alias(item)));
  }

  private Snippet column(Scalar.Ref ref, boolean negated) {
    Referent meaning = referents.of(ref);
    Snippet snippet;
    if (meaning instanceof Referent.Inner inner) {
      return inner(inner, negated);
    } else if (meaning instanceof Referent.GroupKey key) {
      snippet = scalars.write(key.value());
    } else if (meaning instanceof Referent.Aggregated aggregated) {
      snippet = Snippet.atom(clauses.aggregate(aggregated.call()));
    } else if (meaning instanceof Referent.Windowed windowed) {
      snippet = Snippet.atom(clauses.window(windowed.call()));
    } else if (outer.containsKey(ref.column())) {
      qualified.addAll(open);
      snippet =
          Snippet.atom(name(outer.get(ref.column()).name()) + "." + name(ref.column().name()));
    } else {
      String qualifier = meaning instanceof Referent.Field field ? qualifier(field, ref) : "";
      snippet = Snippet.atom(qualifier + name(ref.column().name()));
    }
    return negated ? ScalarWriter.negation(snippet) : snippet;
  }

  private String qualifier(Referent.Field field, Scalar.Ref ref) {
    read.add(ref.column());
    List<SelectBlock> crossed = new ArrayList<>();
    for (SelectBlock block : open) {
      crossed.add(block);
      if (block.has(ref.column())) {
        Optional.ofNullable(deriving.get(block)).ifPresent(lateral::add);
        break;
      }
    }
    if (crossed.size() > 1) {
      qualified.addAll(crossed);
    }
    Identifier alias = aliases.get(field.item());
    return alias == null ? "" : name(alias) + ".";
  }

  private Snippet inner(Referent.Inner inner, boolean negated) {
    SelectBlock query = inner.query();
    boolean listless = inner.use() == Referent.Use.EXISTS && !query.fixed();
    String rows = Snippet.enclosed(query(query, listless ? List.of() : anonymous(query.outputs)));
    if (inner.use() != Referent.Use.ANY) {
      Snippet value = Snippet.atom(inner.use() == Referent.Use.EXISTS ? "exists " + rows : rows);
      return negated ? ScalarWriter.negation(value) : value;
    }
    Snippet left =
        inner.left().size() == 1
            ? scalars.write(inner.left().get(0))
            : Snippet.atom("(" + scalars.list(inner.left()) + ")");
    Comparator comparator = inner.comparator();
    if (comparator == Comparator.EQUAL) {
      return ScalarWriter.test(left, (negated ? "not in " : "in ") + rows);
    }
    clauses.require("comparison with ANY or ALL", SqlDialect.SQLITE);
    String symbol = ScalarWriter.symbol(negated ? comparator.negated() : comparator);
    return ScalarWriter.test(left, symbol + (negated ? " all " : " any ") + rows);
  }
}
