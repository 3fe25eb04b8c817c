package beth.sql.rewrite.witness;

import beth.nrc.Value;
import beth.sql.rewrite.encode.Translation;
import beth.sql.rewrite.plan.Attribute;
import beth.sql.rewrite.plan.Datum;
import beth.sql.rewrite.plan.Domain;
import beth.sql.rewrite.plan.Relation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;

/** Pairs the values of some databases with codes, and converts rows both ways. */
public final class Dictionary {
  private final Translation translation;
  private final Map<Domain, Map<Datum, Value>> codes = new HashMap<>();
  private final Map<Domain, Map<Value, Datum>> values = new HashMap<>();

  Dictionary(Translation translation) {
    this.translation = translation;
  }

  /** The dictionary that the codecs give for some databases. */
  public static Dictionary of(Translation translation, List<Database> databases) {
    Map<Domain, NavigableSet<Datum>> held = new LinkedHashMap<>();
    for (Database database : databases) {
      for (Grid grid : database.tables().values()) {
        for (List<Optional<Datum>> row : grid.rows()) {
          for (int i = 0; i < row.size(); i++) {
            Domain domain = grid.columns().get(i).domain().root();
            row.get(i).ifPresent(held.computeIfAbsent(domain, d -> new TreeSet<>())::add);
          }
        }
      }
    }
    Dictionary dictionary = new Dictionary(translation);
    held.forEach(
        (domain, all) ->
            translation
                .codec(domain)
                .encodeAll(all)
                .forEach((d, code) -> dictionary.put(domain, code, d)));
    return dictionary;
  }

  void put(Domain domain, Value code, Datum value) {
    codes.computeIfAbsent(domain.root(), d -> new HashMap<>()).put(value, code);
    values.computeIfAbsent(domain.root(), d -> new HashMap<>()).put(code, value);
  }

  /** A database as the values of a task's variables. */
  public Map<String, Value> encode(Database database) {
    Map<String, Value> variables = new LinkedHashMap<>();
    database.tables().forEach((table, grid) -> variables.put(table.name().text(), encode(grid)));
    return variables;
  }

  private Value encode(Grid grid) {
    List<String> labels = Translation.labels(grid.columns());
    List<Value> records = new ArrayList<>();
    for (List<Optional<Datum>> row : grid.rows()) {
      Map<String, Value> fields = new LinkedHashMap<>();
      for (int i = 0; i < labels.size(); i++) {
        Domain domain = grid.columns().get(i).domain().root();
        Map<Datum, Value> known = codes.getOrDefault(domain, Map.of());
        Value none = translation.codec(domain).none();
        fields.put(
            labels.get(i), row.get(i).map(d -> Objects.requireNonNull(known.get(d))).orElse(none));
      }
      records.add(new Value.RecordValue(fields));
    }
    return new Value.SetValue(records);
  }

  /** A set of records whose codes are NULL's, literals' or in this dictionary. */
  public Grid decode(Value set, List<Attribute> columns) {
    List<String> labels = Translation.labels(columns);
    List<List<Optional<Datum>>> rows = new ArrayList<>();
    for (Value record : set.members()) {
      List<Optional<Datum>> row = new ArrayList<>();
      for (int i = 0; i < labels.size(); i++) {
        Domain domain = columns.get(i).domain().root();
        Value code = record.field(labels.get(i));
        row.add(
            Optional.ofNullable(values.getOrDefault(domain, Map.of()).get(code))
                .or(() -> translation.codec(domain).decode(code)));
      }
      rows.add(row);
    }
    return new Grid(columns, rows);
  }

  /** The values of a task's variables as a database. */
  Database decode(Map<String, Value> variables) {
    Map<Relation, Grid> tables = new LinkedHashMap<>();
    for (Relation table : translation.catalog().tables()) {
      Value rows = Objects.requireNonNull(variables.get(table.name().text()));
      tables.put(table, decode(rows, table.columns()));
    }
    return new Database(tables);
  }
}
