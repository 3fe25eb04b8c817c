package beth.compile;

import beth.interpret.Clause;
import beth.interpret.Family;
import beth.interpret.Part;
import beth.logic.Formula;
import beth.logic.Formula.Equality;
import beth.logic.Query.Generator;
import beth.logic.Term;
import beth.nrc.Type;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The parts of an interpretation as SQL values. A family is a flat table of keys and members,
 * grouped by key and joined to its parent. The join is an outer one, so empty groups survive.
 */
final class Heads {
  /**
   * A table of members.
   *
   * @param columns the link of its subquery, then the leaves of a member
   * @param determined for each leaf, whether the leaves that are copied from the input fix it
   */
  record Members(String table, List<String> columns, List<Boolean> determined) {}

  private record Question(Family family, boolean only) {}

  /** A table with a row for each key of a family, whose first columns are the link. */
  private record Groups(Subquery subquery, String table, List<String> link) {}

  private final Statement statement;
  private final Dialect dialect;
  private final Encoding encoding;
  private final Conditions conditions;
  private final InRow inRow;

  Heads(Statement statement) {
    this.statement = statement;
    dialect = statement.dialect();
    encoding = statement.encoding();
    conditions = new Conditions(statement);
    inRow = new InRow(statement, conditions, this::value);
  }

  Subquery subquery(Frame outer, List<Term> key, List<Clause> clauses) {
    List<Match> matches = new ArrayList<>();
    clauses.forEach(
        c -> matches.add(Match.of(c.generators(), conditions.overTables(c.condition()))));
    return new Subquery(statement, outer, key, matches);
  }

  /** The members that the clauses give, of which there is at least one, for each key. */
  Members members(Subquery subquery, Type type, List<Clause> clauses, boolean distinct) {
    List<Select> arms = new ArrayList<>();
    List<String> columns = new ArrayList<>();
    boolean unique = false;
    for (int i = 0; i < clauses.size(); i++) {
      List<Part> head = clauses.get(i).head();
      Set<Term> read = new LinkedHashSet<>(subquery.link());
      read.addAll(statement.variables().of(head));
      // Duplicates go before lists are attached, when they are still cheap to compare.
      boolean nested = head.stream().anyMatch(part -> part instanceof Family || !inRow.stays(part));
      Optional<Frame> groups = regrouped(clauses.get(i), read);
      for (Frame matches :
          groups.isPresent()
              ? List.of(groups.get())
              : subquery.frames(conditions.joins(), i, read)) {
        Frame frame = nested && groups.isEmpty() ? matches.project(read) : matches;
        List<String> leaves = values(frame, head);
        Select arm = subquery.select(frame, columns);
        for (int leaf = 0; leaf < leaves.size(); leaf++) {
          List<String> path = type.leaves().get(leaf).path();
          columns.add(
              arm.append(leaves.get(leaf), path.isEmpty() ? "value" : path.get(path.size() - 1)));
        }
        arms.add(arm);
      }
      subquery.link().forEach(read::remove);
      unique = nested && read.stream().allMatch(term -> head.contains(new Part.Copy(term)));
    }
    if (arms.size() == 1 && !unique && distinct) {
      arms.get(0).distinct();
    }
    List<Boolean> determined = new ArrayList<>();
    for (Part part : clauses.get(0).head()) {
      determined.add(unique && arms.size() == 1 && !(part instanceof Part.Copy));
    }
    int width = subquery.link().size() + type.leaves().size();
    return new Members(
        statement.define("members", "", arms), columns.subList(0, width), determined);
  }

  /**
   * The groups themselves, if a clause scans a table only for the keys by which a family groups
   * that same table.
   */
  private Optional<Frame> regrouped(Clause clause, Set<Term> read) {
    for (Part part : clause.head()) {
      if (part instanceof Family family
          && read.equals(Set.copyOf(family.key()))
          && regroups(clause, family)) {
        Groups groups = groups(new Frame(statement), family, false);
        List<String> link = groups.link.stream().map(name -> groups.table + "." + name).toList();
        Frame frame = Frame.of(statement, groups.table, family.key(), link);
        frame.answers(new Question(family, false), groups.table);
        return Optional.of(frame);
      }
    }
    return Optional.empty();
  }

  private boolean regroups(Clause outer, Family family) {
    if (outer.generators().size() != 1
        || !outer.condition().isTrue()
        || family.key().isEmpty()
        || family.clauses().size() != 1
        || family.clauses().get(0).generators().size() != 1) {
      return false;
    }
    Generator rows = outer.generators().get(0);
    Clause inner = family.clauses().get(0);
    Generator again = inner.generators().get(0);
    if (!statement.isTable(rows.set())
        || !again.set().equals(rows.set())
        || !family.key().stream().allMatch(rows.row()::owns)) {
      return false;
    }
    List<Formula> rest = new ArrayList<>(inner.condition().parts(true));
    for (Term key : family.key()) {
      Term own = again.row().leaves().get(((Term.Variable) key).index());
      if (!rest.removeAll(List.of(new Equality(true, key, own), new Equality(true, own, key)))) {
        return false;
      }
    }
    return rest.isEmpty();
  }

  private List<String> values(Frame frame, List<Part> parts) {
    return parts.stream().map(part -> value(frame, part)).toList();
  }

  private String value(Frame frame, Part part) {
    if (part instanceof Part.Copy p) {
      return frame.value(p.term());
    } else if (part instanceof Part.Test p) {
      return "(" + conditions.test(frame, p.formula()) + ")";
    } else if (part instanceof Part.Case p) {
      return InRow.choice(
          conditions.test(frame, p.condition()), value(frame, p.yes()), value(frame, p.no()));
    } else if (part instanceof Part.Only p) {
      return only(frame, p);
    } else if (part instanceof Part.Computed p) {
      return statement.calculations().of(p.operation(), values(frame, p.arguments()), p.types());
    }
    Family family = (Family) part;
    if (inRow.gives(family)) {
      return inRow.value(frame, family);
    }
    String members = grouped(frame, family, false) + ".members";
    if (family.type() instanceof Type.OptionalType type) {
      return InRow.choice(
          members + " IS NOT NULL", encoding.some(type, dialect.first(members)), "NULL");
    }
    String set = "coalesce(" + members + ", " + dialect.list("") + ")";
    return family.type() instanceof Type.Keyed type ? encoding.keyed(type, set) : set;
  }

  private String only(Frame frame, Part.Only part) {
    Family family = part.family();
    Type type = family.type().element().leaves().get(part.leaf()).type();
    if (InRow.hasOneAtMost(family)) {
      return inRow.only(frame, part, encoding.plainDefault(type));
    }
    String value = grouped(frame, family, true) + ".only_" + part.leaf();
    return type instanceof Type.OptionalType
        ? value
        : "coalesce(" + value + ", " + encoding.plainDefault(type) + ")";
  }

  /** Joins a frame to each set of a family, or to the leaves of its only member. */
  private String grouped(Frame frame, Family family, boolean only) {
    return frame.once(
        new Question(family, only),
        () -> {
          Groups groups = groups(frame, family, only);
          groups.subquery.joinBack("LEFT", groups.table, groups.link);
          return groups.table;
        });
  }

  private Groups groups(Frame frame, Family family, boolean only) {
    Subquery subquery = subquery(frame, family.key(), family.clauses());
    Type type = family.type().element();
    boolean late = !only && dialect.checksListsCheaply() && keepsWholeRows(family, subquery);
    Members members = members(subquery, type, family.clauses(), !late);
    List<String> link = members.columns.subList(0, subquery.link().size());
    List<String> leaves = members.columns.subList(link.size(), members.columns.size());
    Select groups = Select.from(members.table);
    link.forEach(groups::groupBy);
    for (int i = 0; only && i < leaves.size(); i++) {
      groups.appendAs(
          InRow.choice("count(*) = 1", "min(" + leaves.get(i) + ")", "NULL"), "only_" + i);
    }
    if (!only) {
      groups.appendAs(encoding.collect(type, encoding.assemble(type, leaves), late), "members");
    }
    return new Groups(subquery, statement.define("groups", groups), link);
  }

  /**
   * Whether a family only files the rows of one input under their keys. A member then repeats only
   * if a row does, which is rare, so lists can be gathered before duplicates are removed.
   */
  private boolean keepsWholeRows(Family family, Subquery subquery) {
    Clause clause = family.clauses().get(0);
    return family.clauses().size() == 1
        && clause.generators().size() == 1
        && statement.isTable(clause.generators().get(0).set())
        && clause.head().stream().allMatch(part -> part instanceof Part.Copy && inRow.stays(part))
        && clause.generators().get(0).row().leaves().stream()
            .allMatch(leaf -> clause.head().contains(new Part.Copy(leaf)) || subquery.isKey(leaf));
  }
}
