package beth.compile;

import beth.data.Rows;
import beth.interpret.Variables;
import beth.logic.Row;
import beth.logic.Term;
import beth.nrc.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** The statement under construction: its common tables, and the inputs that it may read. */
final class Statement {
  private record Definition(String name, String modifier, List<Select> arms) {
    String union() {
      return arms.stream().map(Select::text).collect(Collectors.joining("\nUNION\n"));
    }
  }

  private static final int SHARES = 32;

  private final InputTables catalog;
  private final Encoding encoding;
  private final Variables variables;
  private final Calculations calculations;
  private final FreshNames names;
  private final List<Definition> definitions = new ArrayList<>();
  private final Map<Row, String> inputs = new HashMap<>();
  private final Map<Row, String> tables = new HashMap<>();

  /** An empty statement, in which some atoms may be null or none. */
  Statement(InputTables catalog, Map<String, Row> rows, boolean nulls) {
    this.catalog = catalog;
    encoding = catalog.encoding();
    calculations = new Calculations(encoding, nulls);
    variables = new Variables(rows.values());
    names = catalog.otherNames();
    rows.forEach((name, row) -> inputs.put(row, name));
  }

  Dialect dialect() {
    return catalog.dialect();
  }

  Encoding encoding() {
    return encoding;
  }

  Calculations calculations() {
    return calculations;
  }

  Variables variables() {
    return variables;
  }

  /** A new name for an alias or the variable of a lambda. */
  String fresh(String hint) {
    return names.plain(hint);
  }

  /** Adds a common table and returns its name. The select may still gain columns. */
  String define(String hint, Select select) {
    return define(hint, "", List.of(select));
  }

  /** The same for a union, with a modifier such as {@link Dialect#computedOnce}. */
  String define(String hint, String modifier, List<Select> arms) {
    String name = fresh(hint);
    definitions.add(new Definition(name, modifier, arms));
    return name;
  }

  /** Whether the term is an input that has one row of a table for each member. */
  boolean isTable(Term term) {
    return term instanceof Term.Variable variable
        && inputs.containsKey(variable.row())
        && variable.row().type().isCollection();
  }

  /** The table of an input, with every cell in canonical form. */
  String table(Row input) {
    return tables.computeIfAbsent(input, this::canonicalTable);
  }

  private String canonicalTable(Row input) {
    String table = catalog.table(Objects.requireNonNull(inputs.get(input)));
    Type row = Rows.rowType(input.type());
    if (catalog.isCanonical()
        || row.leaves().stream()
            .allMatch(leaf -> encoding.canonical(leaf.type(), "x").equals("x"))) {
      return table;
    }
    String alias = fresh("t");
    Select select = Select.from(table + " AS " + alias);
    for (Encoding.Column column : Encoding.columns(row)) {
      String name = dialect().identifier(column.name());
      select.appendAs(encoding.canonical(column.type(), alias + "." + name), name);
    }
    return define(input.name(), select);
  }

  /** The value of a term that is neither a variable nor a table. */
  String constant(Term term, boolean stored) {
    if (term instanceof Term.Constant constant) {
      return encoding.literal(constant.value(), constant.type(), stored);
    } else if (term instanceof Term.Variable leaf) {
      String alias = fresh(leaf.row().name());
      String value = encoding.rowLeaves(leaf.row().type(), alias).get(leaf.index());
      return "(SELECT " + value + " FROM " + table(leaf.row()) + " AS " + alias + ")";
    }
    return encoding.plainDefault(term.type());
  }

  /** The {@code WITH} clause. Ask for it last, when no table can gain a column. */
  String with() {
    List<String> texts = new ArrayList<>();
    for (Definition table : definitions) {
      texts.add(
          table.name
              + " AS "
              + table.modifier
              + "(\n  "
              + table.union().replace("\n", "\n  ")
              + "\n)");
    }
    return texts.isEmpty() ? "" : "WITH " + String.join(",\n", texts) + "\n";
  }

  /** In place of {@link #with}, statements for DuckDB that store each common table. */
  List<String> steps() {
    List<String> steps = new ArrayList<>();
    for (Definition table : definitions) {
      String command = "CREATE OR REPLACE TABLE " + table.name + " AS ";
      for (String share :
          table.arms.size() == 1 ? table.arms.get(0).shares(SHARES) : List.of(table.union())) {
        steps.add(command + share);
        command = "INSERT INTO " + table.name + " ";
      }
    }
    return steps;
  }
}
