package beth.compile;

import beth.nrc.Type;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** The tables that hold a program's inputs, laid out as {@link Encoding} describes. */
public final class InputTables {
  private Encoding encoding;
  private final FreshNames names = new FreshNames();
  private final Map<String, Type> types = new LinkedHashMap<>();
  private final Map<String, String> tables = new LinkedHashMap<>();

  /** An empty catalog. Whatever the storage, rows may repeat. */
  public InputTables(Dialect dialect, Storage storage) {
    encoding = new Encoding(dialect, storage);
  }

  /** Notes that every table has been converted. */
  public void storeAs(Storage storage) {
    encoding = new Encoding(dialect(), storage);
  }

  public Encoding encoding() {
    return encoding;
  }

  /** Declares an input, or gives it a new type, and returns the quoted name of its table. */
  public String declare(String input, Type type) {
    types.put(input, type);
    tables.computeIfAbsent(input, names::closestTo);
    return table(input);
  }

  /** The quoted name of an input's table. */
  public String table(String input) {
    return dialect().identifier(Objects.requireNonNull(tables.get(input), input));
  }

  public Map<String, Type> types() {
    return Collections.unmodifiableMap(types);
  }

  Dialect dialect() {
    return encoding.dialect();
  }

  boolean isCanonical() {
    return encoding.storage() != Storage.NATIVE;
  }

  /** A supply of names that hide no table. */
  FreshNames otherNames() {
    FreshNames others = new FreshNames();
    tables.values().forEach(others::closestTo);
    return others;
  }
}
