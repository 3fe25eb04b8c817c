package beth.syntax;

import beth.nrc.LimitExceeded;
import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import beth.nrc.Type.RecordType;
import beth.nrc.Type.SetType;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A type while it is being inferred: a node of a union-find forest. Parts are shared, so a small
 * text can describe a huge type; every traversal is bounded by the limits on types.
 *
 * <p>{@code Int} and {@code Number} are one shape. Which of them an expression has is worked out
 * afterwards, from its parts.
 */
final class Shape {
  private static final String ELEMENT = "";
  private static final int LONGEST_SHOWN = 300;

  /** An open shape is not known yet, except that it has the fields read from it so far. */
  private enum Kind {
    OPEN,
    ATOMIC,
    SET,
    RECORD
  }

  private final Kind kind;
  private final Map<String, Shape> parts;
  private @Nullable Shape link;
  private @Nullable Shape lastUnified;
  private @Nullable Type type;
  private boolean complete;
  private int size = 1;
  private int height = 1;

  private Shape(Kind kind, Map<String, Shape> parts) {
    this.kind = kind;
    this.parts = parts;
    measure();
  }

  static Shape open() {
    return new Shape(Kind.OPEN, new LinkedHashMap<>(0));
  }

  static Shape setOf(Shape element) {
    return new Shape(Kind.SET, Map.of(ELEMENT, element));
  }

  static Shape recordOf(Map<String, Shape> fields) {
    return new Shape(Kind.RECORD, fields);
  }

  static Shape of(Type type) {
    Shape shape;
    if (type instanceof RecordType record) {
      Map<String, Shape> fields = new LinkedHashMap<>();
      record.fields().forEach((label, field) -> fields.put(label, of(field)));
      shape = recordOf(fields);
    } else {
      shape =
          type instanceof SetType ? setOf(of(type.element())) : new Shape(Kind.ATOMIC, Map.of());
    }
    shape.type = type;
    return shape;
  }

  private void measure() {
    size = 1;
    complete = kind != Kind.OPEN;
    for (Shape part : parts.values()) {
      Shape root = part.root();
      size += root.size;
      height = Math.max(height, root.height + 1);
      complete &= root.complete;
      checkLimits(size, height);
    }
  }

  private static void checkLimits(int size, int height) {
    if (size > Limits.TYPE_SIZE) {
      throw new LimitExceeded(Limits.past("the size of a type", Limits.TYPE_SIZE, "parts"));
    } else if (height > Limits.TYPE_NESTING) {
      throw new LimitExceeded(Limits.past("the nesting of a type", Limits.TYPE_NESTING, "levels"));
    }
  }

  private Shape root() {
    Shape root = this;
    while (root.link != null) {
      root = root.link;
    }
    if (link != null) {
      link = root;
    }
    return root;
  }

  boolean isAtom() {
    return root().type == AtomType.ATOM;
  }

  boolean isWhole() {
    return root().type == AtomType.INT;
  }

  private boolean isNumeric() {
    return type != null && type.isNumeric();
  }

  boolean isSet() {
    return root().kind == Kind.SET;
  }

  /** The members' shape, or null if this cannot be a set. */
  @Nullable Shape element() {
    Shape root = root();
    if (root.kind == Kind.OPEN && root.parts.isEmpty()) {
      root.link = setOf(open());
    }
    return isSet() ? root().parts.get(ELEMENT) : null;
  }

  /** A field's shape, or null if this cannot have that field. */
  @Nullable Shape field(String label) {
    Shape root = root();
    if (root.kind == Kind.OPEN && !root.parts.containsKey(label)) {
      root.parts.put(label, open());
    }
    return root.kind == Kind.SET ? null : root.parts.get(label);
  }

  /** The labels of this record; none for any other shape. */
  Iterable<String> labels() {
    return (isSet() ? open() : root()).parts.keySet();
  }

  /** Makes two shapes the same, or returns false and leaves them fit only to be shown. */
  boolean unify(Shape other) {
    return unify(this, other, 1);
  }

  private static boolean unify(Shape first, Shape second, int depth) {
    checkLimits(1, depth);
    Shape a = first.root();
    Shape b = second.root();
    if (a == b || a.lastUnified == b) {
      return true;
    } else if (a.kind == Kind.OPEN || b.kind == Kind.OPEN) {
      return a.kind == Kind.OPEN ? a.become(b, depth) : b.become(a, depth);
    } else if (a.kind != b.kind || !a.parts.keySet().equals(b.parts.keySet())) {
      return false;
    } else if (a.kind == Kind.ATOMIC) {
      return a.type == b.type || (a.isNumeric() && b.isNumeric());
    }
    for (Map.Entry<String, Shape> part : a.parts.entrySet()) {
      if (!unify(part.getValue(), Objects.requireNonNull(b.parts.get(part.getKey())), depth + 1)) {
        return false;
      }
    }
    // Records stay apart, since each keeps the order in which its fields were written.
    a.lastUnified = b;
    a.measure();
    b.measure();
    return true;
  }

  private boolean become(Shape other, int depth) {
    if (other.holds(this, new int[1], 1)
        || (other.kind == Kind.OPEN && holds(other, new int[1], 1))) {
      return false;
    }
    for (Map.Entry<String, Shape> read : parts.entrySet()) {
      Shape field = other.field(read.getKey());
      if (field == null || !unify(read.getValue(), field, depth + 1)) {
        return false;
      }
    }
    link = other;
    return true;
  }

  /** The occurs check. */
  private boolean holds(Shape open, int[] visited, int depth) {
    checkLimits(++visited[0], depth);
    Shape root = root();
    if (root == open || root.complete) {
      return root == open;
    }
    for (Shape part : root.parts.values()) {
      if (part.holds(open, visited, depth + 1)) {
        return true;
      }
    }
    return false;
  }

  /** The type, once inference is over. What is still open is an atom, or has just its fields. */
  Type type() {
    return type(1);
  }

  private Type type(int depth) {
    checkLimits(1, depth);
    Shape root = root();
    if (root.type == null) {
      Map<String, Type> types = new LinkedHashMap<>();
      root.parts.forEach((label, part) -> types.put(label, part.type(depth + 1)));
      root.measure();
      if (root.kind == Kind.SET) {
        root.type = new SetType(Objects.requireNonNull(types.get(ELEMENT)));
      } else {
        root.type =
            root.kind == Kind.OPEN && types.isEmpty() ? AtomType.ATOM : new RecordType(types);
      }
    }
    return root.type;
  }

  /** For messages: what is not known shows as {@code _}, and a long type is cut short. */
  @Override
  public String toString() {
    StringBuilder out = new StringBuilder();
    show(out);
    return out.length() > LONGEST_SHOWN ? out.substring(0, LONGEST_SHOWN) + "..." : out.toString();
  }

  private void show(StringBuilder out) {
    Shape root = root();
    if (out.length() > LONGEST_SHOWN) {
      return;
    } else if (root.kind == Kind.OPEN && root.parts.isEmpty()) {
      out.append('_');
    } else if (root.complete && root.size <= 2) {
      out.append(Printer.type(root.type()));
    } else {
      out.append(root.kind == Kind.SET ? '{' : '(');
      int position = 0;
      for (Map.Entry<String, Shape> part : root.parts.entrySet()) {
        out.append(position++ > 0 ? ", " : "");
        boolean positional = root.parts.size() > 1 && part.getKey().equals("" + position);
        out.append(root.kind == Kind.SET || positional ? "" : Words.label(part.getKey()) + ": ");
        part.getValue().show(out);
      }
      out.append(root.kind == Kind.SET ? "}" : root.kind == Kind.OPEN ? ", ...)" : ")");
    }
  }
}
