package beth.syntax;

import beth.nrc.Type;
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
  static final class Binding {
    private final String name;
    private final Shape shape;
    private @Nullable Type type;

    private Binding(String name, Shape shape) {
      this.name = name;
      this.shape = shape;
    }

    String name() {
      return name;
    }

    Shape shape() {
      return shape;
    }

    /** Takes the type of what the name is bound to, which tells an Int from a Number. */
    void settle(Type exact) {
      type = exact;
    }

    Type type() {
      return type != null ? type : shape.type();
    }
  }

  private record Hidden(String written, Binding binding, @Nullable Binding outer) {}

  private final Map<String, Binding> objects = new LinkedHashMap<>();
  private final Set<String> taken = new HashSet<>();
  private final List<Hidden> trail = new ArrayList<>();
  private Map<String, Binding> locals = new HashMap<>();
  private boolean renaming;
  private int renamed;

  Binding declare(String name, Shape shape) {
    Binding binding = new Binding(name, shape);
    objects.put(name, binding);
    return binding;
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

  /** Binds a name until {@link #unbind}, perhaps under another in the checked expression. */
  Binding bind(String written, Shape shape) {
    String name = written;
    while (renaming && (objects.containsKey(name) || !taken.add(name))) {
      name = written + "_" + ++renamed;
    }
    Binding binding = new Binding(name, shape);
    trail.add(new Hidden(written, binding, locals.put(written, binding)));
    return binding;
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

  /** Ends all bindings, also those that a fault has left. */
  void unbindAll() {
    trail.clear();
    taken.clear();
    locals = new HashMap<>();
  }

  /** Swaps the bound names for others, as a macro's body cannot see its caller's. */
  Map<String, Binding> replaceLocals(Map<String, Binding> others) {
    Map<String, Binding> before = locals;
    locals = others;
    return before;
  }
}
