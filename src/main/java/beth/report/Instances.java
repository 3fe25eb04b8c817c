package beth.report;

import beth.nrc.Deadline;
import beth.nrc.Defaults;
import beth.nrc.Evaluator;
import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Symbol;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.refute.Counterexample;
import beth.rewrite.refute.DatabasePair;
import beth.rewrite.refute.ExampleTable;
import beth.rewrite.refute.PlanDifference;
import beth.syntax.Printer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The two instances of a counterexample side by side, with the rows that only one has marked. */
final class Instances {
  private static final int MOST_ROWS = 100;
  private static final int MOST_OBJECTS = 100;
  private static final int LONGEST_CELL = 1_000;

  /** On a phone, a row of more columns is shown as a list of labelled cells. */
  private static final int NARROW = 3;

  /**
   * One object in both instances.
   *
   * @param header empty if the rows have no fields to name
   */
  private record Sheet(
      String name,
      String role,
      List<String> header,
      List<List<String>> first,
      List<List<String>> second) {
    boolean differs() {
      return first.size() != second.size()
          || first.stream()
              .anyMatch(
                  row -> Collections.frequency(first, row) != Collections.frequency(second, row));
    }
  }

  private Instances() {}

  static String of(Task task, Counterexample pair) {
    Set<String> names = new LinkedHashSet<>(task.targets());
    names.addAll(task.inputs());
    names.addAll(task.specification().variables().keySet());
    List<Sheet> sheets = new ArrayList<>();
    for (String name : names) {
      String role = task.targets().contains(name) ? "target" : "hidden";
      Type type = task.specification().typeOf(name);
      Type row = type.isCollection() ? type.element() : type;
      sheets.add(
          new Sheet(
              Printer.name(name),
              task.inputs().contains(name) ? "input" : role,
              hasColumns(row) ? List.copyOf(fields(row).keySet()) : List.of(),
              rows(task.specification(), name, pair.first(), pair.defaults()),
              rows(task.specification(), name, pair.second(), pair.defaults())));
    }
    pair.functions().entries().forEach((function, table) -> sheets.add(sheet(function, table)));
    return markup(
        "These two instances agree on the inputs, but not on " + task.name() + ".", sheets);
  }

  private static Sheet sheet(Symbol function, Map<List<Value>, Value> table) {
    List<List<String>> calls = new ArrayList<>();
    table.forEach(
        (arguments, result) ->
            calls.add(
                List.of(
                    Printer.call(function, arguments), Printer.value(result, function.result()))));
    return new Sheet(
        Printer.name(function.name()), "function", List.of("call", "result"), calls, calls);
  }

  private static boolean hasColumns(Type row) {
    return !fields(row).isEmpty();
  }

  private static Map<String, Type> fields(Type row) {
    return row instanceof Type.RecordType record ? record.fields() : Map.of();
  }

  private static List<List<String>> rows(
      Specification specification, String name, Map<String, Value> variables, Defaults defaults) {
    Type type = specification.typeOf(name);
    Expr object = specification.withDefinitions(new Expr.Name(name, type), List.of());
    Value value = new Evaluator(variables, defaults, Deadline.never()).value(object);
    Type row = type.isCollection() ? type.element() : type;
    List<List<String>> rows = new ArrayList<>();
    for (Value member : type.isCollection() ? value.members() : List.of(value)) {
      List<String> cells = new ArrayList<>();
      fields(row).forEach((label, field) -> cells.add(Printer.value(member.field(label), field)));
      rows.add(hasColumns(row) ? cells : List.of(Printer.value(member, row)));
    }
    return rows;
  }

  static String of(DatabasePair pair) {
    return markup(
        pair.claim() + " Tables and views that are empty in both are left out.",
        pair.sheets().stream()
            .map(
                table ->
                    new Sheet(
                        table.name(), table.role(), table.header(), table.first(), table.second()))
            .toList());
  }

  static String of(PlanDifference difference) {
    Html html = new Html().open("p.aside");
    html.text(difference.claim() + " Rows that only one result has are marked ");
    html.leaf("mark", "≠").text(".").close();
    for (ExampleTable table : difference.sheets()) {
      side(html.leaf("h4", table.name()), table.header(), table.first(), table.second());
    }
    return html.toString();
  }

  private static String markup(String claim, List<Sheet> sheets) {
    Html html = new Html().open("p.aside").text(claim + " Rows that only one has are marked ");
    html.leaf("mark", "≠").text(".").close();
    html.open("div.instances").leaf("span", "").leaf("b", "First").leaf("b", "Second");
    for (Sheet sheet :
        sheets.stream()
            .sorted(Comparator.comparing(sheet -> !sheet.differs()))
            .limit(MOST_OBJECTS)
            .toList()) {
      html.open(sheet.differs() ? "div.object" : "div.object.shared").leaf("code", sheet.name());
      html.leaf("small", sheet.role() + (sheet.differs() ? ", differs" : ", the same")).close();
      side(html, sheet.header(), sheet.first(), sheet.second());
      side(html, sheet.header(), sheet.second(), sheet.first());
    }
    html.close();
    if (sheets.size() > MOST_OBJECTS) {
      html.leaf("p.cut", "Not shown: " + Html.count(sheets.size() - MOST_OBJECTS, "more object"));
    }
    return html.toString();
  }

  /** The common rows come first, in the same order on both sides, so that they line up. */
  private static void side(
      Html html, List<String> header, List<List<String>> rows, List<List<String>> others) {
    html.open("div.side");
    if (rows.isEmpty()) {
      html.leaf("i", "empty").close();
      return;
    }
    html.open(header.size() > NARROW ? "table.wide" : "table");
    if (!header.isEmpty()) {
      html.open("tr").leaf("th", "");
      header.forEach(label -> html.leaf("th", label));
      html.close();
    }
    Set<List<String>> common =
        others.stream()
            .filter(row -> Collections.frequency(rows, row) <= Collections.frequency(others, row))
            .collect(Collectors.toSet());
    Comparator<List<String>> lonelyLast = Comparator.comparing(row -> !common.contains(row));
    for (List<String> row :
        rows.stream().sorted(lonelyLast.thenComparing(List::toString)).limit(MOST_ROWS).toList()) {
      boolean lonely = !common.contains(row);
      html.open(lonely ? "tr.lonely" : "tr").leaf("td", lonely ? "≠" : "");
      for (int i = 0; i < row.size(); i++) {
        html.open(
            "td",
            header.size() > NARROW ? new String[] {"data-label", header.get(i)} : new String[0]);
        html.text(Html.clipped(row.get(i), LONGEST_CELL)).close();
      }
      html.close();
    }
    html.close();
    if (rows.size() > MOST_ROWS) {
      html.leaf("p.cut", "Not shown: " + Html.count(rows.size() - MOST_ROWS, "more row"));
    }
    html.close();
  }
}
