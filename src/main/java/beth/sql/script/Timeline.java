package beth.sql.script;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A map that remembers every state it has had, so that a query or a view can see its own moment
 * without a copy. Times never go back.
 */
final class Timeline<K, V> {
  private final @Nullable Timeline<K, V> earlier;
  private final Map<K, NavigableMap<Integer, Optional<V>>> changes = new LinkedHashMap<>();

  /** Continues another, which must change no more, and which several may continue. */
  Timeline(@Nullable Timeline<K, V> earlier) {
    this.earlier = earlier;
  }

  Optional<V> get(K key, int time) {
    NavigableMap<Integer, Optional<V>> history = changes.get(key);
    Map.Entry<Integer, Optional<V>> last = history == null ? null : history.floorEntry(time);
    if (last != null) {
      return last.getValue();
    }
    return earlier == null ? Optional.empty() : earlier.get(key, time);
  }

  void put(K key, int time, Optional<V> value) {
    changes.computeIfAbsent(key, unused -> new TreeMap<>()).put(time, value);
  }

  /** The keys that ever had a value, oldest first. */
  Set<K> keys() {
    Set<K> keys = earlier == null ? new LinkedHashSet<>() : earlier.keys();
    keys.addAll(changes.keySet());
    return keys;
  }
}
