package beth.sql.rewrite;

import static org.junit.jupiter.api.Assertions.assertFalse;

import beth.nrc.Deadline;
import beth.nrc.Defaults;
import beth.nrc.Evaluator;
import beth.nrc.Value;
import beth.sql.rewrite.encode.Translation;
import beth.sql.rewrite.plan.Attribute;
import beth.sql.rewrite.plan.Constraint;
import beth.sql.rewrite.plan.Datum;
import beth.sql.rewrite.plan.Domain;
import beth.sql.rewrite.plan.Relation;
import beth.sql.rewrite.witness.Database;
import beth.sql.rewrite.witness.Dictionary;
import beth.sql.rewrite.witness.Grid;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;

/**
 * Fills an engine with random rows: NULLs, duplicates, and values at and beside the literals. The
 * engine decides which rows the constraints allow.
 */
final class RandomDatabase {
  private final Translation translation;
  private final Random random;
  private final Map<Domain, List<Datum>> pools = new HashMap<>();
  private final Map<Relation, Grid> tables = new LinkedHashMap<>();

  RandomDatabase(Translation translation, Random random) {
    this.translation = translation;
    this.random = random;
    translation
        .catalog()
        .tables()
        .forEach(t -> tables.put(t, new Grid(t.columns(), new ArrayList<>())));
  }

  /** Adds rows to empty tables. */
  Database fill(Engine engine) throws SQLException {
    for (Map.Entry<Relation, Grid> entry : tables.entrySet()) {
      Relation table = entry.getKey();
      List<List<Optional<Datum>>> rows = entry.getValue().rows();
      for (int n = random.nextInt(7); n > 0; n--) {
        List<Optional<Datum>> row =
            rows.isEmpty() || random.nextInt(6) > 0 ? row(table) : pick(rows);
        String values =
            String.join(", ", new Grid(table.columns(), List.of(row)).literals().get(0));
        boolean repeated = rows.contains(row);
        rows.add(row);
        if (!engine.accepts("insert into " + table.sql() + " values (" + values + ")")) {
          assertFalse(!repeated && evaluate().isPresent(), "the assumptions allow " + values);
          rows.remove(rows.size() - 1);
        }
      }
    }
    return new Database(tables);
  }

  Dictionary dictionary() {
    return Dictionary.of(translation, List.of(new Database(tables)));
  }

  /** All the objects of the task, unless an assumption fails. */
  Optional<Map<String, Value>> evaluate() {
    Map<String, Value> variables = dictionary().encode(new Database(tables));
    return Evaluator.complete(
        translation.task().specification(), variables, Defaults.PLAIN, Deadline.never());
  }

  private List<Optional<Datum>> row(Relation table) {
    List<Optional<Datum>> row = new ArrayList<>();
    for (Attribute column : table.columns()) {
      boolean required = translation.catalog().required(table).contains(column);
      row.add(random.nextInt(required ? 100 : 4) == 0 ? Optional.empty() : value(column));
    }
    for (Constraint.ForeignKey key : translation.catalog().on(table, Constraint.ForeignKey.class)) {
      List<List<Optional<Datum>>> parents = new Database(tables).table(key.parent()).rows();
      if (!parents.isEmpty() && random.nextInt(4) > 0) {
        List<Optional<Datum>> parent = pick(parents);
        for (int i = 0; i < key.columns().size(); i++) {
          Optional<Datum> value = parent.get(key.parent().columns().indexOf(key.key().get(i)));
          row.set(table.columns().indexOf(key.columns().get(i)), value);
        }
      }
    }
    return row;
  }

  private Optional<Datum> value(Attribute column) {
    List<Datum> pool = pools.computeIfAbsent(column.domain().root(), this::pool);
    Datum value = pick(pool);
    int scale = Math.min(column.type().scale(), 6);
    Datum rounded =
        value instanceof Datum.Point
            ? new Datum.Point(value.number().setScale(scale, RoundingMode.FLOOR))
            : value;
    return Optional.of(rounded).filter(column.type()::holds);
  }

  private List<Datum> pool(Domain domain) {
    List<Datum> all = new ArrayList<>();
    for (String text : List.of("1", "0", "2", "2024-01-01", "2024-01-02", "10:00", "11:00")) {
      domain.kind().parse(text).ifPresent(all::add);
    }
    for (Datum literal : domain.literals().keySet()) {
      all.addAll(List.of(literal, literal));
      if (literal instanceof Datum.Point) {
        BigDecimal step =
            BigDecimal.ONE.movePointLeft(domain.kind().isBare() ? Math.min(domain.scale(), 3) : 0);
        Stream.of(step, step.negate())
            .forEach(d -> all.add(new Datum.Point(literal.number().add(d))));
      }
    }
    if (all.isEmpty()) {
      return Stream.of(1, 2)
          .<Datum>map(n -> new Datum.Word("00000000-0000-0000-0000-00000000000" + n))
          .toList();
    }
    return Stream.generate(() -> pick(all)).limit(4).toList();
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
