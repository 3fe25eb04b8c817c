package beth.syntax;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The names that an expression can see. Once there are macros, no binder of the checked expression
 * hides another or an object: it gets a new name instead. That keeps expansion free of capture.
 */
final class Scope {
  /** What a written name stands for, and the name that it has in the checked expression. */
  record Binding(String name, Shape shape) {}

  private record Hidden(String written, Binding binding, @Nullable Binding outer) {}

  private final Map<String, Binding> objects = new LinkedHashMap<>();
  private final Set<String> taken = new HashSet<>();
  private final List<Hidden> trail = new ArrayList<>();
  private Map<String, Binding> locals = new HashMap<>();
  private boolean renaming;
  private int renamed;

  void declare(String name, Shape shape) {
    objects.put(name, new Binding(name, shape));
  }

  void avoidHiding() {
    renaming = true;
  }

  @Nullable Binding find(String written) {
    Binding local = locals.get(written);
    return local != null ? local : objects.get(written);
  }

  List<String> visible() {
    List<String> names = new ArrayList<>(locals.keySet());
    names.sort(null);
    names.addAll(objects.keySet());
    return names;
  }

  /** Binds a name until {@link #unbind}, and returns its name in the checked expression. */
  String bind(String written, Shape shape) {
    String name = written;
    while (renaming && (objects.containsKey(name) || !taken.add(name))) {
      name = written + "_" + ++renamed;
    }
    Binding binding = new Binding(name, shape);
    trail.add(new Hidden(written, binding, locals.put(written, binding)));
    return name;
  }

  /** Ends the latest bindings. */
  void unbind(int count) {
    for (int i = 0; i < count; i++) {
      Hidden last = trail.remove(trail.size() - 1);
      taken.remove(last.binding().name());
      if (last.outer() == null) {
        locals.remove(last.written());
      } else {
        locals.put(last.written(), last.outer());
      }
    }
  }

  /** Swaps the bound names for others, as a macro's body cannot see its caller's. */
  Map<String, Binding> replaceLocals(Map<String, Binding> others) {
    Map<String, Binding> before = locals;
    locals = others;
    return before;
  }
}
