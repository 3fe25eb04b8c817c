package beth.sql.rewrite.print;

import static beth.sql.rewrite.print.Clause.Junction.TRUE;

import beth.sql.rewrite.plan.Datum;
import beth.sql.rewrite.plan.Identifier;
import beth.sql.rewrite.plan.Kind;
import beth.sql.rewrite.print.Clause.Comparison;
import beth.sql.rewrite.print.Clause.Exists;
import beth.sql.rewrite.print.Clause.Junction;
import beth.sql.rewrite.print.Clause.NullTest;
import beth.sql.rewrite.print.Clause.Operator;
import beth.sql.rewrite.print.Operand.Alias;
import beth.sql.rewrite.print.Operand.Column;
import beth.sql.rewrite.print.Operand.Literal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Writes the clauses of a SELECT, at one depth of subqueries. */
final class Writer {
  private final Map<Alias, Identifier> names;
  private final boolean qualified;

  private Writer(Map<Alias, Identifier> names, boolean qualified) {
    this.names = names;
    this.qualified = qualified;
  }

  /** A writer for a SELECT. Columns go bare if it reads one view, once. */
  static Writer of(Select select) {
    List<Alias> all = new ArrayList<>(select.from());
    select.outer().forEach(join -> all.add(join.table()));
    boolean qualified = all.size() > 1 || select.hasSubquery();
    return new Writer(Map.of(), qualified).entering(all);
  }

  private Writer entering(List<Alias> aliases) {
    Map<Alias, Identifier> more = new LinkedHashMap<>(names);
    for (Alias alias : aliases) {
      Identifier own = alias.relation().name();
      Identifier name = !qualified || own.text().length() <= 2 ? own : initial(own, "");
      for (int n = 2; more.values().stream().anyMatch(name::matches); n++) {
        // A second y1 must not look like its sibling y2.
        boolean numbered = own.key().matches("[a-z][0-9]");
        name = numbered ? new Identifier(own.key() + "_" + n, false) : initial(own, "" + n);
      }
      more.put(alias, name);
    }
    return new Writer(more, qualified);
  }

  /** The first letter of the first word that is more than a prefix such as {@code mv_}. */
  private static Identifier initial(Identifier name, String suffix) {
    String letters = name.key().replaceFirst("^m?v_", "").replaceAll("[^a-z]", "");
    return new Identifier((letters + "t").charAt(0) + suffix, false);
  }

  private String table(Alias alias) {
    Identifier name = Objects.requireNonNull(names.get(alias));
    return alias.relation().sql() + (name.equals(alias.relation().name()) ? "" : " " + name.sql());
  }

  /** FROM, the joins and WHERE. A comparison of two views goes in the ON of the later one. */
  List<Block> clauses(List<Alias> from, List<Select.LeftJoin> outer, Clause where) {
    List<Block> lines = new ArrayList<>();
    List<Clause> rest = new ArrayList<>(where.parts(true));
    List<Alias> joined = new ArrayList<>();
    List<Alias> waiting = new ArrayList<>(from);
    while (!waiting.isEmpty()) {
      Alias next =
          waiting.stream()
              .filter(a -> !links(a, joined, rest).isEmpty())
              .findFirst()
              .orElse(waiting.get(0));
      List<Clause> on = links(next, joined, rest);
      lines.add(
          on.isEmpty()
              ? Block.of((joined.isEmpty() ? "from " : "cross join ") + table(next))
              : conditions("join " + table(next) + " on", Clause.junction(true, on)));
      rest.removeAll(on);
      waiting.remove(next);
      joined.add(next);
    }
    outer.forEach(
        join -> lines.add(conditions("left join " + table(join.table()) + " on", join.on())));
    if (!rest.isEmpty()) {
      lines.add(conditions("where", Clause.junction(true, rest)));
    }
    return lines;
  }

  private static List<Clause> links(Alias next, List<Alias> joined, List<Clause> parts) {
    return parts.stream()
        .filter(
            p ->
                p instanceof Comparison
                    && p.mentions(next)
                    && joined.stream().anyMatch(p::mentions))
        .toList();
  }

  private Block conditions(String keyword, Clause clause) {
    return Block.hanging(keyword + " ", terms(clause));
  }

  /** The parts of a clause, each but the first with its AND or OR before it. */
  private List<Block> terms(Clause clause) {
    if (!(clause instanceof Junction junction) || junction.parts().isEmpty()) {
      return List.of(atom(clause));
    }
    boolean conjunctive = junction.conjunctive();
    List<Block> terms = new ArrayList<>();
    Set<Clause> rest = new LinkedHashSet<>(junction.parts());
    while (!rest.isEmpty()) {
      Clause part = rest.iterator().next();
      rest.remove(part);
      Block term = idiom(part, rest, conjunctive).orElseGet(() -> nested(part));
      terms.add(terms.isEmpty() ? term : term.after(conjunctive ? "and " : "or "));
    }
    return terms;
  }

  private Block nested(Clause clause) {
    List<Block> terms = terms(clause);
    return terms.size() == 1 ? terms.get(0) : Block.enclosed("(", terms, ")");
  }

  /** IN, NOT IN or BETWEEN for a comparison with a literal, taking the parts that it covers. */
  private Optional<Block> idiom(Clause part, Set<Clause> rest, boolean conjunctive) {
    if (!(part instanceof Comparison first) || !(first.right() instanceof Literal)) {
      return Optional.empty();
    }
    Operator operator = first.operator();
    boolean listed = operator == (conjunctive ? Operator.NOT_EQUAL : Operator.EQUAL);
    boolean bounded =
        conjunctive && (operator == Operator.AT_LEAST || operator == Operator.AT_MOST);
    List<Comparison> others = new ArrayList<>();
    for (Clause other : rest) {
      if (other instanceof Comparison c
          && c.left().equals(first.left())
          && c.right() instanceof Literal
          && c.operator() == (listed ? operator : operator.converse())) {
        others.add(c);
      }
    }
    if (others.isEmpty() || !(listed || bounded)) {
      return Optional.empty();
    }
    List<Comparison> covered = new ArrayList<>(listed ? others : others.subList(0, 1));
    covered.forEach(rest::remove);
    covered.add(operator == Operator.AT_MOST ? 1 : 0, first);
    List<String> values = covered.stream().map(c -> operand(c.right())).toList();
    String column = operand(first.left());
    return Optional.of(
        listed
            ? Block.list(column + (conjunctive ? " not in (" : " in ("), values, ")")
            : Block.of(column + " between " + String.join(" and ", values)));
  }

  private Block atom(Clause clause) {
    if (clause instanceof NullTest test) {
      return Block.of(operand(test.column()) + (test.isNull() ? " is null" : " is not null"));
    } else if (clause instanceof Comparison comparison) {
      return Block.of(comparison(comparison));
    } else if (clause instanceof Exists exists) {
      return entering(exists.from()).subquery(exists);
    }
    return Block.of(Boolean.toString(clause.equals(TRUE)));
  }

  /** The column of the view that came into scope last goes first. */
  private String comparison(Comparison c) {
    if (c.right() instanceof Literal literal && literal.domain().isCondition()) {
      boolean wanted = literal.datum().equals(Datum.Word.TRUE) == (c.operator() == Operator.EQUAL);
      return (wanted ? "" : "not ") + operand(c.left());
    }
    List<Alias> order = List.copyOf(names.keySet());
    return c.right() instanceof Column right
            && order.indexOf(right.table()) > order.indexOf(c.left().table())
        ? operand(right) + " " + c.operator().converse().sql() + " " + operand(c.left())
        : operand(c.left()) + " " + c.operator().sql() + " " + operand(c.right());
  }

  private Block subquery(Exists exists) {
    Optional<Membership> membership = Membership.of(exists, List.copyOf(names.keySet()));
    List<Block> lines = new ArrayList<>();
    lines.add(Block.of("select " + membership.map(m -> operand(m.inner())).orElse("1")));
    lines.addAll(
        clauses(
            exists.from(), List.of(), membership.map(Membership::filter).orElse(exists.where())));
    String test = exists.positive() ? "" : "not ";
    return Block.enclosed(
        membership.map(m -> operand(m.outer()) + " " + test + "in (").orElse(test + "exists ("),
        lines,
        ")");
  }

  /** A column or a literal, in a comparison. */
  private String operand(Operand operand) {
    if (operand instanceof Column column) {
      String table = Objects.requireNonNull(names.get(column.table())).sql();
      return (qualified ? table + "." : "") + column.attribute().name().sql();
    }
    return operand instanceof Literal literal ? literal.domain().sql(literal.datum()) : "null";
  }

  /** A value of a select list. {@code date('...')} is the one date that all engines read. */
  String value(Operand value) {
    if (!(value instanceof Operand.Case choice)) {
      boolean date = value instanceof Literal literal && literal.domain().kind() == Kind.DATE;
      return date ? "date(" + operand(value) + ")" : operand(value);
    } else if (choice.condition() instanceof NullTest test
        && test.column().equals(test.isNull() ? choice.no() : choice.yes())) {
      String fallback = value(test.isNull() ? choice.yes() : choice.no());
      return "coalesce(" + operand(test.column()) + ", " + fallback + ")";
    }
    if (choice.condition() instanceof Comparison c
        && c.operator() == Operator.NOT_EQUAL
        && c.right() instanceof Literal
        && choice.equals(new Operand.Case(c, c.left(), new Operand.Null()))) {
      return "nullif(" + operand(c.left()) + ", " + operand(c.right()) + ")";
    }
    StringBuilder text = new StringBuilder("case");
    Operand rest = choice;
    for (; rest instanceof Operand.Case next; rest = next.no()) {
      String condition = Block.hanging("", terms(next.condition())).line();
      text.append(" when ").append(condition).append(" then ").append(value(next.yes()));
    }
    return text + (rest instanceof Operand.Null ? "" : " else " + value(rest)) + " end";
  }
}
