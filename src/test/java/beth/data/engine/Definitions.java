package beth.data.engine;

import beth.compile.Dialect;
import beth.compile.Encoding;
import beth.compile.Storage;
import beth.nrc.Deadline;
import beth.nrc.Defaults;
import beth.nrc.Evaluator;
import beth.nrc.Expr;
import beth.nrc.FunctionTables;
import beth.nrc.Subexpressions;
import beth.nrc.Symbol;
import beth.nrc.Type;
import beth.nrc.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** SQL functions that agree with the evaluator's wherever an expression calls them. */
final class Definitions {
  private Definitions() {}

  static List<String> of(Expr expr, Map<String, Value> instance, Dialect dialect) {
    FunctionTables.Recorder called = new FunctionTables.Recorder(Defaults.PLAIN::of);

    new Evaluator(instance, Defaults.PLAIN.with(called), Deadline.never()).value(expr);

    Map<Symbol, Map<List<Value>, Value>> tables = called.tables().entries();
    return Subexpressions.symbols(expr).stream()
        .map(f -> definition(f, tables.getOrDefault(f, Map.of()), dialect))
        .toList();
  }

  private static String definition(
      Symbol function, Map<List<Value>, Value> table, Dialect dialect) {
    Encoding encoding = new Encoding(dialect, Storage.NATIVE);
    StringBuilder body = new StringBuilder("CASE WHEN FALSE THEN NULL");
    table.forEach(
        (arguments, result) -> {
          body.append(" WHEN TRUE");
          for (int i = 0; i < arguments.size(); i++) {
            body.append(" AND a")
                .append(i)
                .append(" = ")
                .append(literal(arguments.get(i), dialect));
          }
          body.append(" THEN ").append(literal(result, dialect));
        });
    String type = encoding.typeName(function.result());
    String value =
        "CAST(%s ELSE %s END AS %s)"
            .formatted(body, literal(Defaults.PLAIN.of(function.result()), dialect), type);
    List<String> parameters = new ArrayList<>();
    for (Type parameter : function.parameters()) {
      parameters.add(
          "a"
              + parameters.size()
              + (dialect == Dialect.SPARK ? " " + encoding.typeName(parameter) : ""));
    }
    String head = dialect.identifier(function.name()) + "(" + String.join(", ", parameters) + ")";
    return dialect == Dialect.SPARK
        ? "CREATE OR REPLACE TEMPORARY FUNCTION %s RETURNS %s RETURN %s"
            .formatted(head, type, value)
        : "CREATE OR REPLACE MACRO %s AS %s".formatted(head, value);
  }

  private static String literal(Value atom, Dialect dialect) {
    return atom instanceof Value.Text text
        ? dialect.string(text.text())
        : atom.decimal().toPlainString();
  }
}
