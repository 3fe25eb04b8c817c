package beth.rewrite.refute;

import beth.sql.Column;
import beth.sql.Datum;
import beth.sql.Relation;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.eval.Bags;
import beth.sql.eval.Evaluation;
import beth.sql.eval.SqlValues;
import beth.sql.print.SqlPrinter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rows of a table, a view or a query on each side of a comparison, as SQL literals.
 *
 * @param role {@code target}, {@code view} or {@code table}
 */
public record ExampleTable(
    String name,
    String role,
    List<String> header,
    List<List<String>> first,
    List<List<String>> second) {
  private static final int MOST_ROWS = 12;

  static ExampleTable of(
      String name,
      String role,
      List<Column> columns,
      List<List<Datum>> first,
      List<List<Datum>> second,
      SqlDialect dialect) {
    return new ExampleTable(
        name,
        role,
        columns.stream().map(column -> column.name().text()).toList(),
        literals(first, columns, dialect),
        literals(second, columns, dialect));
  }

  static ExampleTable of(
      Relation relation, Evaluation first, Evaluation second, SqlDialect dialect) {
    String role = relation.kind() == Relation.Kind.TABLE ? "table" : "view";
    return of(
        SqlPrinter.name(relation, dialect),
        role,
        relation.columns(),
        first.rows(relation),
        second.rows(relation),
        dialect);
  }

  private static List<List<String>> literals(
      List<List<Datum>> rows, List<Column> columns, SqlDialect dialect) {
    return rows.stream()
        .map(
            row ->
                IntStream.range(0, row.size())
                    .mapToObj(i -> shown(row.get(i), columns.get(i).type(), dialect))
                    .toList())
        .toList();
  }

  /**
   * A quotient is shown without the zeros that fill its scale, and a call that was not computed
   * without the types that tell its overloads apart.
   */
  private static String shown(Datum value, SqlType type, SqlDialect dialect) {
    if (value instanceof Datum.Symbolic) {
      return SqlValues.show(value, type).replaceFirst("^\\((\\w+)\\(.*", "$1(...)");
    }
    boolean padded =
        value instanceof Datum.Exact exact && exact.value().scale() > Math.max(type.scale(), 6);
    return literal(padded ? Bags.key(List.of(value)).get(0) : value, type, dialect);
  }

  static String literal(Datum value, SqlType type, SqlDialect dialect) {
    return value instanceof Datum.Symbolic
        ? SqlValues.show(value, type)
        : SqlPrinter.literal(unpadded(value, type), type, dialect);
  }

  /** Not every engine pads a string, but all that do will pad it again. */
  static Datum unpadded(Datum value, SqlType type) {
    return value instanceof Datum.Text text
            && type.kind() == SqlType.Kind.CHAR
            && type.size() != SqlType.FREE
        ? new Datum.Text(text.value().replaceFirst(" +$", ""))
        : value;
  }

  /** One side as lines of text, with a mark on each row, or copy of a row, that the other lacks. */
  List<String> lines(String title, boolean firstSide) {
    List<List<String>> rows = firstSide ? first : second;
    if (rows.isEmpty()) {
      return role.equals("target") ? List.of("  " + title + " no rows") : List.of();
    }
    List<List<String>> partners = new ArrayList<>(firstSide ? second : first);
    int[] widths = new int[header.size()];
    for (List<String> row : Stream.concat(Stream.of(header), rows.stream()).toList()) {
      Arrays.setAll(widths, i -> Math.max(widths[i], row.get(i).length()));
    }
    List<String> body = new ArrayList<>();
    rows.forEach(row -> body.add((partners.remove(row) ? "      " : "    * ") + line(row, widths)));
    if (body.size() > MOST_ROWS) {
      body.sort(Comparator.comparing(line -> !line.startsWith("    *")));
      body.subList(MOST_ROWS - 2, body.size()).clear();
      body.add("      and " + (rows.size() - body.size()) + " more rows");
    }
    body.addAll(0, List.of("  " + title, "      " + line(header, widths)));
    return body;
  }

  private static String line(List<String> cells, int[] widths) {
    return IntStream.range(0, widths.length)
        .mapToObj(i -> cells.get(i) + " ".repeat(widths[i] - cells.get(i).length()))
        .collect(Collectors.joining(" | "))
        .stripTrailing();
  }
}
