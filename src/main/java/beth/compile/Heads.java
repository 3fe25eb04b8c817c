package beth.compile;

import beth.interpret.Clause;
import beth.interpret.Family;
import beth.interpret.Part;
import beth.logic.Formula;
import beth.logic.Query.Generator;
import beth.logic.Term;
import beth.logic.Terms;
import beth.nrc.Type;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The parts of an interpretation as SQL values. A family is a flat table of keys and members,
 * grouped by key and joined to its parent. The join is an outer one, so empty groups survive.
 */
final class Heads {
  /**
   * A table, without duplicates unless they were asked to stay.
   *
   * @param columns the link of its subquery, then the leaves of a member
   * @param determined for each leaf, whether the leaves that are copied from the input fix it
   */
  record Members(String table, List<String> columns, List<Boolean> determined) {}

  private record Question(Family family, boolean only) {}

  private final Statement statement;
  private final Dialect dialect;
  private final Encoding encoding;
  private final Conditions conditions;

  Heads(Statement statement) {
    this.statement = statement;
    dialect = statement.dialect();
    encoding = statement.encoding();
    conditions = new Conditions(statement);
  }

  Subquery subquery(Frame outer, List<Term> key, List<Clause> clauses) {
    List<Match> matches = new ArrayList<>();
    clauses.forEach(
        c -> matches.add(Match.of(c.generators(), conditions.overTables(c.condition()))));
    return new Subquery(statement, outer, key, matches);
  }

  /** The members that the clauses give, of which there is at least one, for each key. */
  Members members(Subquery subquery, Type type, List<Clause> clauses) {
    return members(subquery, type, clauses, true);
  }

  private Members members(Subquery subquery, Type type, List<Clause> clauses, boolean distinct) {
    List<Select> arms = new ArrayList<>();
    List<String> columns = new ArrayList<>();
    boolean unique = false;
    for (int i = 0; i < clauses.size(); i++) {
      List<Part> head = clauses.get(i).head();
      Set<Term> read = new LinkedHashSet<>(subquery.link());
      read.addAll(statement.variables().of(head));
      // Duplicates go before lists are attached, when they are still cheap to compare.
      boolean nested = head.stream().anyMatch(part -> part instanceof Family || !staysInRow(part));
      for (Frame matches : subquery.frames(conditions.joins(), i, read)) {
        Frame frame = nested ? matches.project(read) : matches;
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

  List<String> values(Frame frame, List<Part> parts) {
    return parts.stream().map(part -> value(frame, part)).toList();
  }

  private String value(Frame frame, Part part) {
    if (part instanceof Part.Copy p) {
      return frame.value(p.term());
    } else if (part instanceof Part.Test p) {
      return "(" + test(frame, p.formula()) + ")";
    } else if (part instanceof Part.Case p) {
      return choice(test(frame, p.condition()), value(frame, p.yes()), value(frame, p.no()));
    } else if (part instanceof Part.Only p) {
      String fallback =
          encoding.plainDefault(p.family().type().element().leaves().get(p.leaf()).type());
      return p.family().clauses().isEmpty()
          ? fallback
          : "coalesce("
              + grouped(frame, p.family(), true)
              + ".only_"
              + p.leaf()
              + ", "
              + fallback
              + ")";
    } else if (part instanceof Part.Computed p) {
      return statement.calculations().of(p.operation(), values(frame, p.arguments()), p.types());
    }
    Family family = (Family) part;
    return staysInRow(family)
        ? fromLists(frame, family)
        : "coalesce(" + grouped(frame, family, false) + ".members, " + dialect.list("") + ")";
  }

  private String test(Frame frame, Formula formula) {
    return conditions.sql(frame, conditions.overTables(formula));
  }

  private static String choice(String condition, String yes, String no) {
    return "CASE WHEN " + condition + " THEN " + yes + " ELSE " + no + " END";
  }

  /** Joins a frame to each set of a family, or to the leaves of its only member. */
  private String grouped(Frame frame, Family family, boolean only) {
    return frame.once(
        new Question(family, only),
        () -> {
          Subquery subquery = subquery(frame, family.key(), family.clauses());
          Type type = family.type().element();
          boolean late = !only && dialect.checksListsCheaply() && keepsWholeRows(family, subquery);
          Members members = members(subquery, type, family.clauses(), !late);
          List<String> link = members.columns.subList(0, subquery.link().size());
          List<String> leaves = members.columns.subList(link.size(), members.columns.size());
          Select groups = Select.from(members.table);
          link.forEach(groups::groupBy);
          for (int i = 0; only && i < leaves.size(); i++) {
            String leaf = choice("count(*) = 1", "min(" + leaves.get(i) + ")", "NULL");
            groups.appendAs(leaf, "only_" + i);
          }
          if (!only) {
            groups.appendAs(dialect.collect(encoding.assemble(type, leaves), late), "members");
          }
          String table = statement.define("groups", groups);
          subquery.joinBack("LEFT", table, link);
          return table;
        });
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
        && clause.head().stream().allMatch(part -> part instanceof Part.Copy && staysInRow(part))
        && clause.generators().get(0).row().leaves().stream()
            .allMatch(leaf -> clause.head().contains(new Part.Copy(leaf)) || subquery.isKey(leaf));
  }

  /** Whether the part is computed from the current row, by no more than one pass over a list. */
  private boolean staysInRow(Part part) {
    if (part instanceof Part.Copy p) {
      return !Terms.any(p.term(), conditions::isInput);
    } else if (part instanceof Part.Computed p) {
      return p.arguments().stream().allMatch(this::staysInRow);
    } else if (part instanceof Part.Test p) {
      return conditions.staysInRow(p.formula());
    } else if (part instanceof Part.Case p) {
      return conditions.staysInRow(p.condition()) && staysInRow(p.yes()) && staysInRow(p.no());
    }
    return part instanceof Family family && family.clauses().stream().allMatch(this::staysInRow);
  }

  private boolean staysInRow(Clause clause) {
    return clause.generators().size() <= 1
        && clause.generators().stream().noneMatch(g -> conditions.isInput(g.set()))
        && conditions.staysInRow(clause.condition())
        && clause.head().stream().allMatch(this::staysInRow);
  }

  private String fromLists(Frame frame, Family family) {
    return family.clauses().stream()
        .map(clause -> fromList(frame.copy(), family.type().element(), clause))
        .reduce(dialect::concat)
        .map(dialect::sortedSet)
        .orElse(encoding.plainDefault(family.type()));
  }

  private String fromList(Frame frame, Type type, Clause clause) {
    if (clause.generators().isEmpty()) {
      String single = dialect.list(encoding.assemble(type, values(frame, clause.head())));
      return clause.condition().isTrue()
          ? single
          : choice(test(frame, clause.condition()), single, dialect.list(""));
    }
    Generator generator = clause.generators().get(0);
    String list = frame.value(generator.set());
    String member = conditions.enter(frame, generator.row());
    return dialect.transform(
        dialect.filter(list, member, test(frame, clause.condition())),
        member,
        encoding.assemble(type, values(frame, clause.head())));
  }
}
