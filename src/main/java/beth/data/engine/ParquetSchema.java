package beth.data.engine;

import beth.data.Atoms;
import beth.data.InferredType;
import beth.data.Losses;
import beth.nrc.Expr;
import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;

/** Infers the type of Parquet. Files call nearly everything nullable, so the values decide that. */
public final class ParquetSchema {
  private ParquetSchema() {}

  /** The type of a file, or of a folder of them. */
  public static InferredType of(Path path) throws IOException {
    try (DuckDbEngine engine = new DuckDbEngine(Optional.empty())) {
      List<Type> rows = new ArrayList<>();
      ParquetFile.forEach(
          engine.database(),
          path,
          file -> {
            Supplier<Type> row = record(file, Place.row(""));
            file.scan();
            rows.add(row.get());
          });
      Type row = rows.stream().reduce(Type::join).orElseThrow();
      Expr.Name list = new Expr.Name("rows", new Type.ListType(row));
      engine.loadParquet(list.name(), list.type(), path, new Atoms(), new Losses());
      return InferredType.of(
          row,
          sink -> engine.evaluate(list).into(entry -> sink.accept(entry.field(Type.Keyed.VALUE))));
    }
  }

  /** A type that is known once the file has been scanned. */
  private static Supplier<Type> type(ParquetFile file, Place place, String stored)
      throws IOException {
    AtomicBoolean nulls = new AtomicBoolean();
    file.find(place, place.value() + " IS NULL", row -> nulls.set(true));
    Supplier<Type> present = present(file, place.present(), stored);
    return () -> nulls.get() ? Type.optional(present.get()) : present.get();
  }

  private static Supplier<Type> present(ParquetFile file, Place place, String stored)
      throws IOException {
    if (stored.endsWith("]")) {
      Supplier<Type> item = type(file, place.member(), ParquetFile.memberType(stored));
      return () -> new Type.ListType(item.get());
    } else if (ParquetFile.isMap(stored)) {
      Supplier<Type> entry = record(file, ParquetFile.asList(place, stored).member());
      return () -> new Type.MapType(((Type.RecordType) entry.get()).field(Type.Keyed.VALUE));
    } else if (ParquetFile.isStruct(stored)) {
      return record(file, place);
    }
    AtomType atom = ParquetTypes.closest(stored);
    return () ->
        stored.equals("BOOLEAN") ? Type.SetType.BOOL : atom == AtomType.JSON ? Type.json() : atom;
  }

  private static Supplier<Type> record(ParquetFile file, Place place) throws IOException {
    Map<String, Supplier<Type>> parts = new LinkedHashMap<>();
    for (ParquetFile.Field field : file.fields(place)) {
      parts.put(field.name(), type(file, place.field(field.name(), field.alias()), field.type()));
    }
    return () -> {
      Map<String, Type> fields = new LinkedHashMap<>();
      parts.forEach((label, part) -> fields.put(label, part.get()));
      return new Type.RecordType(fields);
    };
  }
}
