package beth.data.engine;

import beth.compile.Encoding;
import beth.compile.Origins;
import beth.data.Atoms;
import beth.data.Losses;
import beth.data.Rows;
import beth.nrc.Evaluator;
import beth.nrc.Expr;
import beth.nrc.Type;
import beth.nrc.Value;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The plain evaluator, with all data in memory. It starts DuckDB only to convert Parquet. */
public final class ReferenceEngine implements Engine {
  private final Map<String, Value> inputs = new HashMap<>();
  private final Map<String, Type> types = new HashMap<>();
  private final Map<String, String> stored = new HashMap<>();

  @Override
  public void load(String name, Type type, Rows rows) throws IOException {
    inputs.put(name, rows.collect(type));
    types.put(name, type);
  }

  @Override
  public void loadParquet(String name, Type type, Path path, Atoms atoms, Losses losses)
      throws IOException {
    try (DuckDbEngine converter = new DuckDbEngine(Optional.empty())) {
      converter.loadParquet(name, type, path, atoms, losses);
      stored.putAll(converter.storedTypes());
      load(name, type, converter.evaluate(new Expr.Name(name, type)));
    }
  }

  @Override
  public Rows evaluate(Expr program) {
    return sink -> {
      for (Value row : rows(program)) {
        sink.accept(row);
      }
    };
  }

  @Override
  public Optional<Value> first(Expr program) throws IOException {
    return rows(program).stream().findFirst();
  }

  private List<Value> rows(Expr program) throws IOException {
    List<Value> rows = new ArrayList<>();
    Rows.of(Evaluator.evaluate(program, inputs), program.type()).into(rows::add);
    Type type = Rows.rowType(program.type());
    Comparator<Value> order = (a, b) -> SqlOrder.compare(type, a, b);
    if (Encoding.hasFields(type)) {
      order =
          Encoding.columns(type).stream()
              .<Comparator<Value>>map(
                  c -> (a, b) -> SqlOrder.compare(c.type(), a.field(c.label()), b.field(c.label())))
              .reduce(Comparator::thenComparing)
              .orElseThrow();
    }
    rows.sort(order);
    return rows;
  }

  @Override
  public void writeParquet(Expr program, Path file) throws IOException {
    try (DuckDbEngine converter = new DuckDbEngine(Optional.empty())) {
      converter.load("result", program.type(), evaluate(program));
      converter.writeParquet(
          new Expr.Name("result", program.type()), Origins.carry(stored, program, types), file);
    }
  }

  @Override
  public double progress() {
    return 0;
  }

  @Override
  public void close() {
    inputs.clear();
  }
}
