package beth.data;

import beth.nrc.Type;
import beth.nrc.Value;
import beth.nrc.Values;
import beth.syntax.InputException;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads delimited text against a type. */
final class CsvReader {
  private final TextFile file;
  private final Site site;
  private final Type type;
  private final Type rowType;
  private final List<CsvColumn> columns;
  private final List<Site> sites = new ArrayList<>();
  private final Atoms atoms;
  private final Losses losses;
  private final Map<Integer, Shape> undeclared = new LinkedHashMap<>();
  private final Set<Value> keys = new HashSet<>();
  private long rows;
  private long emptyRows;
  private long guarded;
  private long quotedEmpty;

  CsvReader(TextFile file, Site site, Atoms atoms, Losses losses) {
    this.file = file;
    this.atoms = atoms;
    this.losses = losses;
    this.site = site;
    type = site.type;
    rowType = CsvColumn.rowType(type);
    columns = CsvColumn.of(rowType);
    for (CsvColumn column : columns) {
      sites.add(
          new Site(
              column.type(), column.path().isEmpty() ? List.of(column.name()) : column.path()));
    }
  }

  void read(Reader text, Rows.Sink sink) throws IOException {
    try (CsvTable table =
        new CsvTable(file, text, start -> CsvLayout.find(file, start, columns), losses)) {
      List<String> names = table.layout.names();
      for (int i = 0; i < names.size(); i++) {
        if (!table.layout.positions().contains(i)) {
          undeclared.put(i, new Shape());
        }
      }
      boolean nullable = columns.stream().allMatch(CsvColumn::isOptional);
      table.forEach(
          cells -> {
            if (table.isEmptyRow(cells) ? nullable : !isHeaderAgain(table, cells)) {
              emptyRows += nullable && table.isEmptyRow(cells) ? 1 : 0;
              sink.accept(member(row(table, cells)));
              undeclared.forEach((i, shape) -> shape.cell(table.cell(cells, i)));
            }
          });
      undeclared.forEach(
          (i, shape) ->
              losses.undeclared(names.get(i), shape.declaration(names.get(i), 0), shape.count()));
      reportGuesses(table);
    }
    if (rows == 0 && !Rows.isMany(type)) {
      throw new InputException(file.name, "this input is a single row, but the file has none");
    }
  }

  private void reportGuesses(CsvTable table) {
    sites.forEach(cell -> cell.report(losses));
    losses.add(
        "kept the apostrophe of ", guarded, "cell", " such as '=x; --guard-formulas takes it off");
    if (table.quotesEveryCell()) {
      losses.add(
          "read ",
          quotedEmpty,
          "cell",
          " of \"\" as the empty string; a file that quotes every cell may mean null");
    }
    if (!table.isMarked()) {
      losses.add(
          "read ",
          emptyRows,
          "line",
          " with only empty cells as nulls, since every field allows that");
    }
  }

  private Value member(Value row) {
    if (++rows > 1 && !Rows.isMany(type)) {
      throw new Fault("this input is a single row, but the file has more");
    } else if (type instanceof Type.MapType && !keys.add(row.field(Type.Keyed.KEY))) {
      throw new Fault("an earlier row has this key, which a map does not allow")
          .inField(Type.Keyed.KEY);
    }
    return site.member(rows - 1, row);
  }

  /** Whether a row comes from joining files, and is not data. */
  private boolean isHeaderAgain(CsvTable table, @Nullable String[] cells) throws IOException {
    if (!table.repeatsHeader(cells)) {
      return false;
    }
    try {
      row(table, cells);
    } catch (Fault e) {
      return true;
    }
    // Names such as 1,2 or a,b are likely values.
    if (columns.stream().allMatch(column -> column.name().length() == 1)) {
      return false;
    }
    throw new Fault("this repeats the header; delete it, or give --header skip if it is data");
  }

  private Value row(CsvTable table, @Nullable String[] cells) {
    List<Value> values = new ArrayList<>(columns.size());
    for (int i = 0; i < columns.size(); i++) {
      CsvColumn column = columns.get(i);
      int position = table.layout.positions().get(i);
      String cell = position < 0 ? null : table.cell(cells, position);
      try {
        if (cell == null && !column.isOptional()) {
          String hint =
              Scalars.isText(column.type()) ? ", and an empty string is written \"\"" : "";
          throw new Fault("the value is missing; a ? after the type allows that" + hint);
        } else if (cell != null) {
          guarded += !file.options.guarded() && CsvWriter.isGuarded(cell) ? 1 : 0;
          quotedEmpty +=
              cell.isEmpty() && column.isOptional() && Scalars.isText(column.type().element())
                  ? 1
                  : 0;
        }
        values.add(cell == null ? Values.NULL : Scalars.parse(cell, sites.get(i), atoms));
      } catch (Fault e) {
        throw e.inField(column.name());
      }
    }
    return CsvColumn.row(rowType, values.iterator());
  }
}
