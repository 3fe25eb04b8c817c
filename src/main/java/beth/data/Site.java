package beth.data;

import beth.nrc.Type;
import beth.nrc.Type.RecordType;
import beth.nrc.Value;
import beth.nrc.Values;
import beth.syntax.Printer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A place in the type of a file. It counts what is lost there, over all rows. */
final class Site {
  /** The step to any member of a collection. No label is empty. */
  static final String ANY = "";

  private static final int MOST_KEYS = 10_000;
  private static final int MOST_UNDECLARED = 100;

  final Type type;

  /** The labels that lead here from the value as a whole. */
  final List<String> steps;

  long objects;
  long repeats;
  long unordered;
  long zones;

  /** The nulls of a field that may be missing, or the absences of one that may be null. */
  long mistaken;

  private final Map<String, Site> parts = new LinkedHashMap<>();
  private final Map<String, Boolean> resembling = new HashMap<>();
  private final Map<String, Shape> undeclared = new LinkedHashMap<>();
  private final Shape furtherUndeclared = new Shape();

  Site(Type type) {
    this(type, List.of());
  }

  Site(Type type, List<String> steps) {
    this.type = type;
    this.steps = steps;
  }

  /** What a collection or an optional holds, as a file has it: without keys. */
  static Type item(Type type) {
    return type instanceof Type.Keyed keyed ? keyed.item() : type.element();
  }

  /** The member of this collection for the item at a position of the file. */
  Value member(long position, Value item) {
    return type instanceof Type.ListType ? Values.entry(Value.Int.of(position), item) : item;
  }

  /** The same rows, whose repeats are counted as they pass. */
  Rows counted(Rows rows) {
    if (!type.isCollection()) {
      return rows;
    }
    return sink -> {
      try (Hashes hashes = new Hashes()) {
        rows.into(
            row -> {
              hashes.add(Hashes.of(row));
              sink.accept(row);
            });
        repeats += hashes.repeats();
      }
    };
  }

  /** A field of a record, or with {@link #ANY} what a collection or an optional holds. */
  Site part(String step) {
    Site part = parts.get(step);
    if (part == null) {
      List<String> longer = new ArrayList<>(steps);
      if (!(type instanceof Type.OptionalType)) {
        longer.add(step);
      }
      Type inner = type instanceof RecordType record ? record.field(step) : item(type);
      part = new Site(inner, longer);
      parts.put(step, part);
    }
    return part;
  }

  /** Whether a key spells one of this record's labels, exactly or loosely. */
  boolean resembles(String key) {
    if (resembling.size() > MOST_KEYS) {
      resembling.clear();
    }
    return resembling.computeIfAbsent(
        key,
        name -> ((RecordType) type).labels().stream().anyMatch(l -> FieldFinder.alike(l, name)));
  }

  /** What gathers the values of a key that this record lacks. */
  Shape undeclared(String key) {
    return undeclared.size() < MOST_UNDECLARED
        ? undeclared.computeIfAbsent(key, name -> new Shape())
        : undeclared.getOrDefault(key, furtherUndeclared);
  }

  /** Tells of the losses here and below. */
  void report(Losses losses) {
    String path = path();
    if (type.isCollection()) {
      losses.repeats(path, type, repeats);
      losses.order(path, type, unordered);
    }
    losses.add("dropped the time zone of ", zones, "value", Losses.in(path) + "; String keeps it");
    String prefix = path.isEmpty() ? "" : path + ".";
    undeclared.forEach(
        (key, shape) ->
            losses.undeclared(prefix + key, shape.declaration(key, objects), shape.count()));
    losses.add("dropped ", furtherUndeclared.count(), "value", " of further undeclared fields");
    parts.forEach(
        (label, part) -> {
          if (part.mistaken > 0) {
            boolean omissible = ((RecordType) type).mayLack(label);
            losses.add(
                "read ",
                part.mistaken,
                omissible ? "null" : "missing value",
                "%s as %s; %s keeps null and missing apart"
                    .formatted(
                        Losses.in(prefix + label),
                        omissible ? "missing" : "null",
                        Losses.brief(Printer.label(label) + "?: " + Printer.type(part.type))));
          }
          part.report(losses);
        });
  }

  /** Such as {@code orders[].tags}, from a row down. */
  private String path() {
    String path =
        steps.stream()
            .map(step -> step.isEmpty() ? "[]" : "." + step)
            .collect(Collectors.joining());
    return path.equals("[]") && type.isCollection() ? path : path.replaceFirst("^(\\[])?\\.?", "");
  }
}
