package beth.compile;

import beth.nrc.Type;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** The tables that hold a program's inputs, laid out as {@link Encoding} describes. */
public final class InputTables {
  private final Dialect dialect;
  private final boolean canonical;
  private final FreshNames names = new FreshNames();
  private final Map<String, Type> types = new LinkedHashMap<>();
  private final Map<String, String> tables = new LinkedHashMap<>();

  /**
   * An empty catalog.
   *
   * @param canonical whether every cell is known to be in canonical form. Rows may repeat even so.
   */
  public InputTables(Dialect dialect, boolean canonical) {
    this.dialect = dialect;
    this.canonical = canonical;
  }

  /** Declares an input, or gives it a new type, and returns the quoted name of its table. */
  public String declare(String input, Type type) {
    types.put(input, type);
    tables.computeIfAbsent(input, names::closestTo);
    return table(input);
  }

  /** The quoted name of an input's table. */
  public String table(String input) {
    return dialect.identifier(Objects.requireNonNull(tables.get(input), input));
  }

  public Map<String, Type> types() {
    return Collections.unmodifiableMap(types);
  }

  Dialect dialect() {
    return dialect;
  }

  boolean isCanonical() {
    return canonical;
  }

  /** A supply of names that hide no table. */
  FreshNames otherNames() {
    FreshNames others = new FreshNames();
    tables.values().forEach(others::closestTo);
    return others;
  }
}
