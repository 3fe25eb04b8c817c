package beth.nrc;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * Functions that are given at some arguments. Elsewhere each has the plain default as its result.
 */
public record FunctionTables(Map<Symbol, Map<List<Value>, Value>> entries) implements Functions {
  public static final FunctionTables NONE = new FunctionTables(Map.of());

  public FunctionTables {
    Map<Symbol, Map<List<Value>, Value>> copy = new LinkedHashMap<>(entries);
    copy.replaceAll((function, table) -> Collections.unmodifiableMap(new LinkedHashMap<>(table)));
    entries = Collections.unmodifiableMap(copy);
  }

  /** Gives the results of other functions, and keeps a table of what it was asked. */
  public static final class Recorder implements Functions {
    private final Functions source;
    private final Map<Symbol, Map<List<Value>, Value>> called = new LinkedHashMap<>();

    public Recorder(Functions source) {
      this.source = source;
    }

    @Override
    public Value apply(Symbol function, List<Value> arguments) {
      return called
          .computeIfAbsent(function, unused -> new LinkedHashMap<>())
          .computeIfAbsent(List.copyOf(arguments), at -> source.apply(function, at));
    }

    public FunctionTables tables() {
      return new FunctionTables(called);
    }
  }

  @Override
  public Value apply(Symbol function, List<Value> arguments) {
    return entries
        .getOrDefault(function, Map.of())
        .getOrDefault(arguments, Defaults.PLAIN.of(function.result()));
  }

  /** The tables with every atom replaced. Of two entries that come to clash, the first stays. */
  public FunctionTables map(UnaryOperator<Value> atom) {
    Map<Symbol, Map<List<Value>, Value>> changed = new LinkedHashMap<>();
    entries.forEach(
        (function, table) -> {
          Map<List<Value>, Value> own = new LinkedHashMap<>();
          table.forEach(
              (at, result) -> own.putIfAbsent(at.stream().map(atom).toList(), atom.apply(result)));
          changed.put(function, own);
        });
    return new FunctionTables(changed);
  }
}
