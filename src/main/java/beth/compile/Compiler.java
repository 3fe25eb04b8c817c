package beth.compile;

import beth.data.Rows;
import beth.interpret.Clause;
import beth.interpret.Family;
import beth.interpret.Interpretation;
import beth.interpret.Part;
import beth.logic.Formulas;
import beth.logic.Term;
import beth.nrc.Expr;
import beth.nrc.Type;
import java.util.ArrayList;
import java.util.List;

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
    Interpretation interpretation = Interpretation.of(program, catalog.types());
    Statement statement = new Statement(catalog, interpretation.inputs());
    Type row = Rows.rowType(program.type());
    List<Clause> clauses = clauses(interpretation, row);
    Heads heads = new Heads(statement);
    Heads.Members members =
        heads.members(heads.subquery(new Frame(statement), List.of(), clauses), row, clauses);
    List<String> leaves = members.columns().stream().map(c -> members.table() + "." + c).toList();

    Encoding encoding = statement.encoding();
    Select result = Select.from(members.table());
    List<String> order = new ArrayList<>();
    List<Boolean> determined = new ArrayList<>();
    for (Encoding.Column column : Encoding.columns(row)) {
      List<String> own = Encoding.within(row, column.label(), leaves);
      String value = encoding.asWritten(column.type(), encoding.assemble(column.type(), own), 1);
      result.appendAs(value, catalog.dialect().identifier(column.name()));
      order.addAll(own);
      determined.addAll(Encoding.within(row, column.label(), members.determined()));
    }
    // Leaves that earlier ones determine cannot break a tie, and lists are slow to sort by.
    List<String> keys = order.subList(0, determined.lastIndexOf(false) + 1);
    boolean sorted = program.type().isCollection() && !keys.isEmpty();
    return statement.with()
        + result.text()
        + (sorted ? "\nORDER BY " + String.join(", ", keys) : "");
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
