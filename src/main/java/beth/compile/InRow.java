package beth.compile;

import beth.interpret.Clause;
import beth.interpret.Family;
import beth.interpret.Part;
import beth.logic.Formula;
import beth.logic.Formulas;
import beth.logic.Query.Generator;
import beth.logic.Term;
import beth.logic.Terms;
import beth.nrc.Type;
import beth.nrc.Type.Keyed;
import beth.nrc.Type.ListType;
import beth.nrc.Type.OptionalType;
import beth.nrc.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** The families that need no grouping: they open optionals, and pass once over an array. */
final class InRow {
  private final Statement statement;
  private final Dialect dialect;
  private final Encoding encoding;
  private final Conditions conditions;
  private final BiFunction<Frame, Part, String> parts;

  InRow(Statement statement, Conditions conditions, BiFunction<Frame, Part, String> parts) {
    this.statement = statement;
    this.conditions = conditions;
    this.parts = parts;
    dialect = statement.dialect();
    encoding = statement.encoding();
  }

  static String choice(String condition, String yes, String no) {
    if (condition.equals("TRUE")) {
      return yes;
    } else if (condition.equals(yes + " IS NOT NULL")) {
      return "coalesce(" + yes + ", " + no + ")";
    }
    return "CASE WHEN "
        + condition
        + " THEN "
        + yes
        + (no.equals("NULL") ? "" : " ELSE " + no)
        + " END";
  }

  /** Whether the part reads no table, so that it may stand in a lambda. */
  boolean stays(Part part) {
    if (part instanceof Part.Copy p) {
      return !Terms.any(p.term(), conditions::isInput);
    } else if (part instanceof Part.Computed p) {
      return p.arguments().stream().allMatch(this::stays);
    } else if (part instanceof Part.Test p) {
      return conditions.staysInRow(p.formula());
    } else if (part instanceof Part.Case p) {
      return conditions.staysInRow(p.condition()) && stays(p.yes()) && stays(p.no());
    } else if (part instanceof Part.Only p) {
      return hasOneAtMost(p.family()) && p.family().clauses().stream().allMatch(this::stays);
    }
    Family family = (Family) part;
    return family.clauses().stream()
        .allMatch(
            clause ->
                stays(clause) && !(family.type() instanceof OptionalType && arrays(clause) > 0));
  }

  private boolean stays(Clause clause) {
    return arrays(clause) <= 1
        && clause.generators().stream().noneMatch(g -> conditions.isInput(g.set()))
        && conditions.staysInRow(clause.condition())
        && clause.head().stream().allMatch(this::stays);
  }

  private static long arrays(Clause clause) {
    return clause.generators().stream().filter(g -> !isOptional(g)).count();
  }

  private static boolean isOptional(Generator generator) {
    return generator.set().type() instanceof OptionalType;
  }

  static boolean hasOneAtMost(Family family) {
    return family.clauses().size() <= 1 && family.clauses().stream().allMatch(c -> arrays(c) == 0);
  }

  /** Whether {@link #value} can compute a family. Outside a lambda, its parts may read tables. */
  boolean gives(Family family) {
    return stays(family)
        || (!family.type().isCollection()
            && family.clauses().stream().allMatch(c -> arrays(c) == 0));
  }

  /** A leaf of the member of a family that {@link #hasOneAtMost}. */
  String only(Frame frame, Part.Only part, String fallback) {
    if (part.family().clauses().isEmpty()) {
      return fallback;
    }
    Clause clause = part.family().clauses().get(0);
    String guard = guard(frame, clause.generators(), clause.condition());
    return choice(guard, parts.apply(frame, clause.head().get(part.leaf())), fallback);
  }

  String value(Frame frame, Family family) {
    Type type = family.type();
    List<Clause> clauses = family.clauses();
    List<String> values = new ArrayList<>();
    if (clauses.isEmpty()) {
      return encoding.plainDefault(type);
    } else if (type instanceof OptionalType) {
      for (Clause clause : clauses) {
        String guard = guard(frame, clause.generators(), clause.condition());
        values.add(
            choice(
                guard, encoding.some(type, member(frame, type.element(), clause.head())), "NULL"));
      }
      return values.size() == 1 ? values.get(0) : "coalesce(" + String.join(", ", values) + ")";
    } else if (type instanceof ListType list && isWrittenOut(clauses)) {
      clauses.forEach(clause -> values.add(member(frame, list.item(), items(clause))));
      return dialect.list(String.join(", ", values));
    } else if (type instanceof Keyed && keepsKeys(family)) {
      Clause clause = clauses.get(0);
      return array(
          frame,
          clause,
          Encoding.member(type),
          type instanceof ListType ? items(clause) : clause.head());
    }
    clauses.forEach(clause -> values.add(array(frame, clause, type.element(), clause.head())));
    String set =
        encoding.sortedSet(type.element(), values.stream().reduce(dialect::concat).orElseThrow());
    return type instanceof Keyed keyed ? encoding.keyed(keyed, set) : set;
  }

  /** The head of an entry, without its key. */
  private static List<Part> items(Clause clause) {
    return clause.head().subList(1, clause.head().size());
  }

  private static boolean isWrittenOut(List<Clause> clauses) {
    return IntStream.range(0, clauses.size())
        .allMatch(
            i ->
                clauses.get(i).generators().isEmpty()
                    && clauses.get(i).condition().isTrue()
                    && clauses
                        .get(i)
                        .head()
                        .get(0)
                        .equals(new Part.Copy(new Term.Constant(Value.Int.of(i)))));
  }

  /** Whether a list or a map has exactly the keys of another. */
  private static boolean keepsKeys(Family family) {
    Clause clause = family.clauses().get(0);
    if (family.clauses().size() > 1
        || clause.generators().isEmpty()
        || !clause.condition().isTrue()) {
      return false;
    }
    Generator last = clause.generators().get(clause.generators().size() - 1);
    return last.set().type() instanceof Keyed
        && clause.head().get(0).equals(new Part.Copy(last.row().leaves().get(0)));
  }

  /** The array of a head's values, for the matches of a clause in their order. */
  private String array(Frame frame, Clause clause, Type type, List<Part> head) {
    List<Generator> generators = clause.generators();
    int at = (int) generators.stream().takeWhile(InRow::isOptional).count();
    if (at == generators.size()) {
      String guard = guard(frame, generators, clause.condition());
      return choice(guard, dialect.list(member(frame, type, head)), dialect.list(""));
    }
    Frame inside = frame.copy();
    String outer = guard(inside, generators.subList(0, at), Formulas.TRUE);
    Set<Term> read = statement.variables().of(head);
    read.addAll(statement.variables().of(clause.condition()));
    Frame.Lambda lambda = inside.enter(generators.get(at), read);
    String test = guard(inside, generators.subList(at + 1, generators.size()), clause.condition());
    String kept = dialect.filter(lambda.array(), lambda.variable(), test);
    return choice(
        outer,
        dialect.transform(kept, lambda.variable(), member(inside, type, head)),
        dialect.list(""));
  }

  /** Opens optionals, and says that each has a value and that a condition holds. */
  private String guard(Frame frame, List<Generator> optionals, Formula condition) {
    List<String> tests = new ArrayList<>();
    optionals.forEach(generator -> tests.add(frame.open(generator)));
    if (tests.isEmpty() || !condition.isTrue()) {
      String test = conditions.test(frame, condition);
      tests.add(tests.isEmpty() ? test : "(" + test + ")");
    }
    return String.join(" AND ", tests);
  }

  private String member(Frame frame, Type type, List<Part> head) {
    return encoding.assemble(type, head.stream().map(part -> parts.apply(frame, part)).toList());
  }
}
