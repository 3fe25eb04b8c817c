package beth.sql.rewrite.witness;

import beth.sql.rewrite.plan.Relation;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Lays out a witness as text: the two databases, their views and results, and the INSERTs. */
public final class Exhibit {
  private final Witness witness;
  private final List<String> lines = new ArrayList<>();

  private Exhibit(Witness witness) {
    this.witness = witness;
  }

  public static String text(Witness witness) {
    Exhibit exhibit = new Exhibit(witness);
    exhibit.lines.add("These two databases have the same views, and the query tells them apart.");
    exhibit.lines.add("Rows marked * are on one side only. Whatever is not shown is empty.");
    exhibit.side("First database", witness.first(), witness.second());
    exhibit.side("Second database", witness.second(), witness.first());
    exhibit.views();
    exhibit.inserts("first", witness.first().database());
    exhibit.inserts("second", witness.second().database());
    return String.join("\n", exhibit.lines);
  }

  private void side(String title, Witness.Side side, Witness.Side other) {
    heading(title);
    for (Relation table : side.database().tables().keySet()) {
      show(table, side.database().table(table), other.database().table(table));
    }
    if (side.result().isEmpty()) {
      lines.add("  the query returns no rows");
    } else {
      List<String> header = witness.report().outputs().stream().map(o -> o.name().text()).toList();
      table("the query returns", header, side.result(), other.result());
    }
  }

  private void views() {
    if (witness.views().values().stream().anyMatch(grid -> !grid.rows().isEmpty())) {
      heading("In both");
      witness.views().forEach((view, grid) -> show(view, grid, grid));
    }
  }

  private void inserts(String which, Database database) {
    List<String> statements = database.inserts(witness.catalog());
    heading("-- " + which + " database" + (statements.isEmpty() ? ": no rows" : ""));
    lines.addAll(statements);
  }

  private void heading(String title) {
    lines.add("");
    lines.add(title);
  }

  private void show(Relation relation, Grid grid, Grid other) {
    if (!grid.rows().isEmpty()) {
      List<String> header = grid.columns().stream().map(c -> c.name().text()).toList();
      table(relation.sql(), header, grid.literals(), other.literals());
    }
  }

  private void table(
      String title, List<String> header, List<List<String>> rows, List<List<String>> shared) {
    int[] widths = new int[header.size()];
    for (List<String> row : Stream.concat(Stream.of(header), rows.stream()).toList()) {
      for (int i = 0; i < widths.length; i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    lines.add("  " + title);
    lines.add("      " + line(header, widths));
    rows.forEach(
        row -> lines.add((shared.contains(row) ? "      " : "    * ") + line(row, widths)));
  }

  private static String line(List<String> cells, int[] widths) {
    List<String> padded = new ArrayList<>();
    for (int i = 0; i < widths.length; i++) {
      padded.add(cells.get(i) + " ".repeat(widths[i] - cells.get(i).length()));
    }
    return String.join(" | ", padded).stripTrailing();
  }
}
