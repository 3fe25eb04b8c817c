package beth.syntax;

import beth.nrc.LimitExceeded;
import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import beth.nrc.Type.RecordType;
import beth.nrc.Type.SetType;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A type while it is being inferred: a node of a union-find forest. Parts are shared, so a small
 * text can describe a huge type; every traversal is bounded by the limits on types.
 *
 * <p>{@code Int} and {@code Number} are one shape. Which of them an expression has is worked out
 * afterwards, from its parts. A string literal may turn out to be a date or a timestamp.
 */
final class Shape {
  private static final String ELEMENT = "";
  private static final int LONGEST_SHOWN = 300;

  /** An open shape is not known yet, except that it has the fields read from it so far. */
  private enum Kind {
    OPEN,
    ATOMIC,
    SET,
    RECORD,
    LIST,
    MAP,
    OPTIONAL,
    /** A field that may be missing. */
    OMISSIBLE
  }

  private final Kind kind;
  private final Map<String, Shape> parts;
  private @Nullable Shape link;
  private @Nullable Shape lastUnified;
  private @Nullable Shape lastJoin;
  private @Nullable Type type;
  private boolean complete;
  private boolean quoted;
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

  static Shape quoted() {
    Shape shape = of(AtomType.STRING);
    shape.quoted = true;
    return shape;
  }

  private static Shape around(Kind kind, Shape inner) {
    return new Shape(kind, Map.of(ELEMENT, inner));
  }

  static Shape setOf(Shape element) {
    return around(Kind.SET, element);
  }

  static Shape listOf(Shape item) {
    return around(Kind.LIST, item);
  }

  static Shape mapOf(Shape item) {
    return around(Kind.MAP, item);
  }

  static Shape optional(Shape value) {
    return value.isOptional() ? value : around(Kind.OPTIONAL, value);
  }

  /** A record, given the shapes that its fields have where they are not missing. */
  static Shape recordOf(Map<String, Shape> fields, Set<String> omissible) {
    Map<String, Shape> parts = new LinkedHashMap<>(fields);
    parts.replaceAll(
        (label, field) -> omissible.contains(label) ? around(Kind.OMISSIBLE, field) : field);
    return new Shape(Kind.RECORD, parts);
  }

  static Shape of(Type type) {
    Shape shape;
    if (type instanceof RecordType record) {
      Map<String, Shape> fields = new LinkedHashMap<>();
      record.fields().keySet().forEach(label -> fields.put(label, of(record.present(label))));
      shape = recordOf(fields, record.omissible());
    } else if (type instanceof Type.Keyed keyed) {
      shape = around(type instanceof Type.ListType ? Kind.LIST : Kind.MAP, of(keyed.item()));
    } else if (type instanceof AtomType) {
      shape = new Shape(Kind.ATOMIC, Map.of());
    } else {
      shape = around(type instanceof SetType ? Kind.SET : Kind.OPTIONAL, of(type.element()));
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

  boolean isOrdered() {
    Type known = root().type;
    return known != null && (known.isNumeric() || known.isTime());
  }

  /** Whether nothing is known of this shape. */
  boolean isOpen() {
    return root().kind == Kind.OPEN && root().parts.isEmpty();
  }

  /** Whether this is still just the shape of string literals. */
  boolean isQuoted() {
    return root().quoted;
  }

  boolean isSet() {
    return root().kind == Kind.SET;
  }

  boolean isList() {
    return root().kind == Kind.LIST;
  }

  boolean isMap() {
    return root().kind == Kind.MAP;
  }

  boolean isOptional() {
    return root().kind == Kind.OPTIONAL;
  }

  /** Whether this is a field that may be missing. */
  boolean isOmissible() {
    return root().kind == Kind.OMISSIBLE;
  }

  /** What a set, a list, a map, an optional value or an omissible field holds. */
  Shape inner() {
    return Objects.requireNonNull(root().parts.get(ELEMENT));
  }

  /** This shape without null. */
  Shape required() {
    return isOptional() ? inner() : this;
  }

  /** The members' shape, or null if this cannot be a set. */
  @Nullable Shape element() {
    if (isOpen()) {
      root().link = setOf(open());
    }
    return isSet() ? inner() : null;
  }

  /** A field's shape, or null if this cannot have that field. */
  @Nullable Shape field(String label) {
    Shape root = root();
    if (root.kind == Kind.OPEN && !root.parts.containsKey(label)) {
      root.parts.put(label, open());
    }
    return hasFields() ? root.parts.get(label) : null;
  }

  private boolean hasFields() {
    return root().kind == Kind.RECORD || root().kind == Kind.OPEN;
  }

  /** The labels of this record; none for any other shape. */
  Iterable<String> labels() {
    return hasFields() ? root().parts.keySet() : List.of();
  }

  /**
   * Makes two shapes the same but for nulls and missing fields, and gives the least that holds
   * both. If there is none, they are left fit only to be shown.
   */
  @Nullable Shape join(Shape other) {
    return join(this, other, 1);
  }

  private static @Nullable Shape join(Shape first, Shape second, int depth) {
    checkLimits(1, depth);
    Shape a = first.root();
    Shape b = second.root();
    if (a == b || a.lastUnified == b) {
      return a == b ? a : a.lastJoin;
    }
    for (Kind kind : List.of(Kind.OMISSIBLE, Kind.OPTIONAL)) {
      if (a.kind == kind || b.kind == kind) {
        Shape ours = a.kind == kind ? a.inner() : a;
        Shape inner = join(ours, b.kind == kind ? b.inner() : b, depth + 1);
        return inner == null
            ? null
            : a.kind == kind && inner == ours.root() ? a : around(kind, inner);
      }
    }
    if (a.kind == Kind.OPEN || b.kind == Kind.OPEN) {
      return (a.kind == Kind.OPEN ? a.become(b, depth) : b.become(a, depth)) ? a.root() : null;
    } else if (a.kind != b.kind) {
      return null;
    } else if (a.kind == Kind.ATOMIC) {
      return a.readsAs(b) || b.readsAs(a) || a.type == b.type || (a.isNumeric() && b.isNumeric())
          ? a.root()
          : null;
    }
    // Records stay apart, since each keeps the order in which its fields were written.
    Shape joined = a.joinParts(b, depth);
    if (joined != null) {
      a.lastUnified = b;
      a.lastJoin = joined;
      a.measure();
      b.measure();
    }
    return joined;
  }

  private boolean readsAs(Shape other) {
    if (quoted && other.type != null && (other.type.isTime() || other.type == type)) {
      link = other;
    }
    return link != null;
  }

  private @Nullable Shape joinParts(Shape other, int depth) {
    Map<String, Shape> joined = new LinkedHashMap<>(parts);
    other.parts.forEach(joined::putIfAbsent);
    boolean same = joined.size() == parts.size();
    for (Map.Entry<String, Shape> part : joined.entrySet()) {
      Shape ours = part.getValue();
      Shape theirs = other.parts.get(part.getKey());
      boolean shared = theirs != null && parts.containsKey(part.getKey());
      Shape both = shared ? join(ours, Objects.requireNonNull(theirs), depth + 1) : ours.root();
      if (both == null || !(shared || both.isOmissible())) {
        return null;
      }
      same &= both == ours.root();
      part.setValue(both);
    }
    return same ? this : new Shape(kind, joined);
  }

  private boolean become(Shape other, int depth) {
    if (other.holds(this, new int[1], 1)
        || (other.kind == Kind.OPEN && holds(other, new int[1], 1))) {
      return false;
    }
    for (Map.Entry<String, Shape> read : parts.entrySet()) {
      Shape field = other.field(read.getKey());
      if (field == null || join(read.getValue(), field, depth + 1) == null) {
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
      root.type = root.made(types);
    }
    return root.type;
  }

  private Type made(Map<String, Type> types) {
    if (hasFields()) {
      Set<String> omissible = new HashSet<>(parts.keySet());
      omissible.removeIf(label -> !Objects.requireNonNull(parts.get(label)).isOmissible());
      return isOpen() ? AtomType.ATOM : new RecordType(types, omissible);
    }
    Type inner = Objects.requireNonNull(types.get(ELEMENT));
    return switch (kind) {
      case SET -> new SetType(inner);
      case LIST -> new Type.ListType(inner);
      case MAP -> new Type.MapType(inner);
      default -> new Type.OptionalType(inner);
    };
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
    } else if (isOpen()) {
      out.append('_');
    } else if (root.complete && root.size <= 2) {
      out.append(Printer.type(root.type()));
    } else if (!hasFields()) {
      out.append(isSet() ? "{" : isMap() ? "{String => " : isList() ? "[" : "");
      inner().show(out);
      out.append(isOptional() ? '?' : isList() ? ']' : '}');
    } else {
      out.append('(');
      int position = 0;
      for (Map.Entry<String, Shape> part : root.parts.entrySet()) {
        Shape field = part.getValue();
        out.append(position++ > 0 ? ", " : "");
        boolean positional = root.parts.size() > 1 && part.getKey().equals("" + position);
        out.append(
            positional ? "" : Words.label(part.getKey()) + (field.isOmissible() ? "?: " : ": "));
        (field.isOmissible() ? field.inner() : field).show(out);
      }
      out.append(root.kind == Kind.OPEN ? ", ...)" : ")");
    }
  }
}
