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
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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
      Type row = rows.stream().reduce(ParquetSchema::union).orElseThrow();
      Expr.Name list = new Expr.Name("rows", new Type.ListType(row));
      Losses losses = new Losses();
      engine.loadParquet(list.name(), list.type(), path, new Atoms(), losses);
      return InferredType.of(
          row,
          sink -> engine.evaluate(list).into(entry -> sink.accept(entry.field(Type.Keyed.VALUE))),
          losses.messages());
    }
  }

  /** A type for the values of two files, either of which may lack fields or show no type. */
  private static Type union(Type first, Type second) {
    if (first instanceof Type.OptionalType || second instanceof Type.OptionalType) {
      return Type.optional(union(Type.optional(first).element(), Type.optional(second).element()));
    } else if (first instanceof Type.Keyed a && second instanceof Type.Keyed b) {
      return a.of(union(a.item(), b.item()));
    } else if (first instanceof Type.RecordType a && second instanceof Type.RecordType b) {
      Map<String, Type> fields = new LinkedHashMap<>();
      Set<String> lacking = new HashSet<>();
      for (Type.RecordType each : List.of(a, b)) {
        for (String label : each.fields().keySet()) {
          fields.merge(label, each.present(label), ParquetSchema::union);
          if (each.mayLack(label)
              || !a.fields().containsKey(label)
              || !b.fields().containsKey(label)) {
            lacking.add(label);
          }
        }
      }
      fields.replaceAll(
          (label, type) -> lacking.contains(label) ? new Type.OptionalType(type) : type);
      return new Type.RecordType(fields, lacking);
    }
    return first == AtomType.JSON ? second : Type.join(first, second);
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
    AtomType atom =
        stored.equals(ParquetTypes.NOTHING) ? AtomType.JSON : ParquetTypes.closest(stored);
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
