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

/** Compiles a program, by way of its interpretation, to one SQL query. */
public final class Compiler {
  private Compiler() {}

  /**
   * The query, without a closing semicolon, whose result is the program's value as {@link Encoding}
   * lays it out. Rows are distinct, and ordered by their columns from left to right.
   *
   * @throws beth.nrc.LimitExceeded if the dialect cannot hold a name or a literal
   */
  public static String compile(Expr program, InputTables catalog) {
    Interpretation interpretation = interpret(program, catalog.types());
    boolean nulls = Subexpressions.any(program, e -> e.type() instanceof Type.OptionalType);
    Statement statement = new Statement(catalog, interpretation.inputs(), nulls);
    Type row = Rows.rowType(program.type());
    List<Clause> clauses = clauses(interpretation, row);
    boolean table = Rows.isMany(program.type());
    boolean checked =
        program.type() instanceof Type.Keyed
            && Subexpressions.any(program, Expr.Collect.class::isInstance);
    Heads heads = new Heads(statement);
    Heads.Members members =
        heads.members(heads.subquery(new Frame(statement), List.of(), clauses), row, clauses, true);
    // Leaves that earlier ones determine cannot break a tie, and lists are slow to sort by.
    List<String> keys = new ArrayList<>();
    List<Boolean> determined = new ArrayList<>();
    for (Encoding.Column column : Encoding.columns(row)) {
      keys.addAll(Encoding.within(row, column.label(), members.columns()));
      determined.addAll(Encoding.within(row, column.label(), members.determined()));
    }
    keys.subList(table ? determined.lastIndexOf(false) + 1 : 0, keys.size()).clear();
    String source = members.table();
    String ending =
        keys.isEmpty() ? "" : "\nORDER BY " + String.join(", ", qualified(source, keys));
    List<String> where = checked ? List.of(hasKeys(statement, members, program.type())) : List.of();
    return select(
            statement,
            row,
            new Select(List.of(source), where),
            qualified(source, members.columns()))
        + ending;
  }

  static Interpretation interpret(Expr program, Map<String, Type> inputs) {
    Map<String, Type> tables = new LinkedHashMap<>(inputs);
    tables.replaceAll((name, type) -> Unwrapping.table(type));
    return Interpretation.unerased(Unwrapping.of(program, inputs), tables);
  }

  private static List<String> qualified(String table, List<String> columns) {
    return columns.stream().map(column -> table + "." + column).toList();
  }

  private static String select(Statement statement, Type row, Select result, List<String> leaves) {
    Encoding encoding = statement.encoding();
    for (Encoding.Column column : Encoding.columns(row)) {
      String value = encoding.assemble(column.type(), Encoding.within(row, column.label(), leaves));
      result.appendAs(
          encoding.asWritten(column.type(), value), statement.dialect().identifier(column.name()));
    }
    return statement.with() + result.text();
  }

  /** That a table of entries is a list or a map. Any other stands for the empty one. */
  private static String hasKeys(Statement statement, Heads.Members entries, Type type) {
    String key = entries.columns().get(0);
    Encoding encoding = statement.encoding();
    String test = "count(DISTINCT " + key + ") = count(*)";
    if (type instanceof Type.ListType) {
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
