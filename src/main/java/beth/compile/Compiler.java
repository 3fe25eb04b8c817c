package beth.compile;

import beth.data.Rows;
import beth.interpret.Clause;
import beth.interpret.Family;
import beth.interpret.Interpretation;
import beth.interpret.Part;
import beth.logic.Formulas;
import beth.logic.Term;
import beth.nrc.Expr;
import beth.nrc.Subexpressions;
import beth.nrc.Type;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Compiles a program, by way of its interpretation, to one SQL query. */
public final class Compiler {
  /** A cheaper query for the same rows, and a query for whether the data allows it. */
  public record Shortcut(String test, String query) {}

  private final Expr program;
  private final Statement statement;
  private final Type row;
  private final List<Clause> clauses;

  private Compiler(Expr program, InputTables catalog) {
    Interpretation interpretation = interpret(program, catalog.types());
    boolean nulls = Subexpressions.any(program, e -> e.type() instanceof Type.OptionalType);
    this.program = program;
    statement = new Statement(catalog, interpretation.inputs(), nulls);
    row = Rows.rowType(program.type());
    clauses = clauses(interpretation, row);
  }

  /**
   * The query, without a closing semicolon, whose result is the program's value as {@link Encoding}
   * lays it out. Rows are distinct, and ordered by their columns from left to right.
   *
   * @throws beth.nrc.LimitExceeded if the dialect cannot hold a name or a literal
   */
  public static String compile(Expr program, InputTables catalog) {
    return new Compiler(program, catalog).query(false);
  }

  /**
   * Statements for DuckDB, of which the last is such a query. They need less memory: DuckDB cannot
   * spill the lists of a grouping, so these make a few groups at a time.
   */
  public static List<String> inSteps(Expr program, InputTables catalog) {
    Compiler compiler = new Compiler(program, catalog);
    String last = compiler.select(false);
    List<String> steps = compiler.statement.steps();
    steps.add(last);
    return steps;
  }

  /**
   * For tables of Beth's own, the query if the first column of a flat result is a key. Then no row
   * repeats, and that column gives the order. To test this costs less than to compare whole rows.
   */
  public static Optional<Shortcut> shortcut(Expr program, InputTables catalog) {
    return new Compiler(program, catalog).shortcut();
  }

  private Optional<Shortcut> shortcut() {
    List<Part> head = inColumnOrder(clauses.get(0).head());
    if (clauses.size() > 1
        || head.size() < 2
        || head.stream().anyMatch(Family.class::isInstance)
        || !(head.get(0) instanceof Part.Copy first)) {
      return Optional.empty();
    }
    return Keys.tests(statement, clauses.get(0), first.term())
        .map(tests -> new Shortcut("SELECT " + String.join(" AND ", tests), query(true)));
  }

  private String query(boolean keyed) {
    String select = select(keyed);
    return statement.with() + select;
  }

  private String select(boolean keyed) {
    Heads heads = new Heads(statement);
    Heads.Members members =
        heads.members(
            heads.subquery(new Frame(statement), List.of(), clauses), row, clauses, !keyed);
    boolean checked =
        program.type() instanceof Type.Keyed
            && Subexpressions.any(program, Expr.Collect.class::isInstance);
    Select result =
        new Select(List.of(members.table()), checked ? List.of(hasKeys(members)) : List.of());
    List<String> leaves =
        members.columns().stream().map(column -> members.table() + "." + column).toList();
    Encoding encoding = statement.encoding();
    for (Encoding.Column column : Encoding.columns(row)) {
      String value = encoding.assemble(column.type(), Encoding.within(row, column.label(), leaves));
      result.appendAs(
          encoding.asWritten(column.type(), value), statement.dialect().identifier(column.name()));
    }
    // Leaves that earlier ones determine cannot break a tie, and lists are slow to sort by.
    int width = keyed ? 1 : inColumnOrder(members.determined()).lastIndexOf(false) + 1;
    boolean sorted = width > 0 && Rows.isMany(program.type());
    return result.text()
        + (sorted
            ? "\nORDER BY " + String.join(", ", inColumnOrder(leaves).subList(0, width))
            : "");
  }

  private <T> List<T> inColumnOrder(List<T> leaves) {
    return Encoding.columns(row).stream()
        .flatMap(column -> Encoding.within(row, column.label(), leaves).stream())
        .toList();
  }

  static Interpretation interpret(Expr program, Map<String, Type> inputs) {
    Map<String, Type> tables = new LinkedHashMap<>(inputs);
    tables.replaceAll((name, type) -> Unwrapping.table(type));
    return Interpretation.unerased(Unwrapping.of(program, inputs), tables);
  }

  /** That a table of entries is a list or a map. Any other stands for the empty one. */
  private String hasKeys(Heads.Members entries) {
    String key = entries.columns().get(0);
    Encoding encoding = statement.encoding();
    String test = "count(DISTINCT " + key + ") = count(*)";
    if (program.type() instanceof Type.ListType) {
      test +=
          " AND min(%1$s) = %2$s AND max(%1$s) = %3$s"
              .formatted(key, encoding.integer("0"), encoding.integer("count(*) - 1"));
    }
    return "(SELECT " + test + " FROM " + entries.table() + ")";
  }

  /** The clauses for the rows of the result. An empty result still needs typed columns. */
  private static List<Clause> clauses(Interpretation interpretation, Type row) {
    if (!interpretation.type().isCollection()) {
      return List.of(new Clause(List.of(), Formulas.TRUE, interpretation.output()));
    }
    List<Clause> clauses = ((Family) interpretation.output().get(0)).clauses();
    List<Part> defaults = new ArrayList<>();
    row.leaves().forEach(leaf -> defaults.add(new Part.Copy(new Term.Default(leaf.type()))));
    return clauses.isEmpty() ? List.of(new Clause(List.of(), Formulas.FALSE, defaults)) : clauses;
  }
}
