package beth.compile;

import beth.data.Rows;
import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Subexpressions;
import beth.nrc.Symbol;
import beth.nrc.Type;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** A program as SQL for users' own tables, with comments that say what those must hold. */
public final class Script {
  private Script() {}

  /** One query, or one for each field if the result is a record of collections. */
  public static String of(String name, Expr program, Map<String, Type> inputs, Dialect dialect) {
    InputTables catalog = new InputTables(dialect, Storage.NATIVE);
    Encoding encoding = catalog.encoding();
    StringBuilder text = new StringBuilder();
    inputs.forEach(
        (input, type) -> {
          String table = catalog.declare(input, type);
          text.append(
              comment(
                  "Reads "
                      + table
                      + encoding.definition(type)
                      + (Rows.isMany(type) ? "" : ", one row")));
        });
    FreshNames functions = new FreshNames();
    for (Symbol function : Subexpressions.symbols(program)) {
      if (!functions.closestTo(function.name()).equals(function.name())) {
        throw new LimitExceeded(
            "SQL cannot tell the function '" + function.name() + "' by its name: rename it");
      }
      String parameters =
          function.parameters().stream()
              .map(encoding::typeName)
              .collect(Collectors.joining(", ", "(", ")"));
      text.append(
          comment(
              "Calls "
                  + dialect.identifier(function.name())
                  + parameters
                  + ", which returns "
                  + encoding.typeName(function.result())));
    }
    Map<String, Expr> results = new LinkedHashMap<>();
    if (Rows.isRecordOfCollections(program.type())) {
      Encoding.columns(program.type())
          .forEach(c -> results.put(c.label(), new Expr.Field(program, c.label())));
    } else {
      results.put(name, program);
    }
    results.forEach(
        (label, result) ->
            text.append('\n')
                .append(comment(label))
                .append(Compiler.compile(result, catalog))
                .append(";\n"));
    return text.toString();
  }

  /** In Spark, a backslash continues a comment on the next line, and a dollar starts a variable. */
  private static String comment(String text) {
    return "-- " + text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}\\\\$]", "_") + "\n";
  }
}
