package beth.sql.rewrite.plan;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A class of columns and literals whose values meet, in a comparison, a set operation or a foreign
 * key. Classes merge while a file is read, and are only read afterwards. Values of two classes
 * never meet, so each class can have the encoding that suits it.
 */
public final class Domain {
  private Domain parent = this;
  private int members = 1;
  private ColumnType type;
  private int scale;
  private boolean onlyLiterals;
  private boolean padded;
  private boolean ordered;
  private boolean compared;
  private boolean condition;
  private final Set<String> literals = new LinkedHashSet<>();
  private volatile @Nullable NavigableMap<Datum, String> values;

  /** The class of a new column. */
  public Domain(ColumnType type) {
    this.type = type;
    this.scale = type.scale();
    this.padded = type.isPadded();
    this.onlyLiterals = type.kind() == Kind.UNKNOWN;
  }

  /** The class of a new literal, which takes the type of the first column that it meets. */
  public static Domain ofLiteral(ColumnType type, String text) {
    Domain domain = new Domain(type);
    domain.onlyLiterals = true;
    domain.literals.add(text);
    domain.scale = domain.scaleAs(type.kind());
    return domain;
  }

  /** The representative of this class. */
  public Domain root() {
    return parent == this ? this : parent.root();
  }

  /** The type of one member. */
  public ColumnType type() {
    return root().type;
  }

  public Kind kind() {
    return type().kind();
  }

  /** The most digits that follow the point in any value, or {@link ColumnType#DENSE}. */
  public int scale() {
    return root().scale;
  }

  /** Whether anything depends on the order of the values. */
  public boolean isOrdered() {
    return root().ordered;
  }

  /** Whether some condition reads the values. */
  public boolean isCompared() {
    return root().compared;
  }

  /** The literals, each with its first spelling. */
  public NavigableMap<Datum, String> literals() {
    NavigableMap<Datum, String> known = root().values;
    if (known == null) {
      NavigableMap<Datum, String> found = new TreeMap<>();
      root().literals.forEach(text -> found.putIfAbsent(datum(text), text));
      known = Collections.unmodifiableNavigableMap(found);
      root().values = known;
    }
    return known;
  }

  /** The value of one of this class's literals. */
  public Datum datum(String literal) {
    return kind().parse(literal).orElseThrow();
  }

  /** A value as text without quotes. SQLite compares times as text, so their spelling is kept. */
  public String format(Datum datum) {
    String usual = kind().format(datum);
    return kind() == Kind.BOOLEAN ? usual : literals().getOrDefault(datum, usual);
  }

  /** A value as an SQL literal that takes its type from where it stands. */
  public String sql(Datum datum) {
    return kind().isBare() ? format(datum) : "'" + format(datum).replace("'", "''") + "'";
  }

  /** Whether a truth value of this class stands as a condition by itself somewhere. */
  public boolean isCondition() {
    return root().condition;
  }

  public void markCondition() {
    root().condition = true;
  }

  public void markCompared() {
    root().compared = true;
  }

  /** Notes that order matters, and says whether the values have one. */
  public boolean markOrdered() {
    root().ordered |= kind().hasOrder();
    return kind().hasOrder();
  }

  /** Fixes the type of a literal that has become a column of a view. */
  public void settle() {
    root().onlyLiterals = false;
  }

  /**
   * Joins two classes, or else says why their values cannot meet exactly.
   *
   * @param threshold whether the other is a literal that is compared and never stored, so that it
   *     may fall between two values of this class
   */
  public Optional<String> merge(Domain other, boolean threshold) {
    Domain a = root();
    Domain b = other.root();
    if (a == b) {
      return Optional.empty();
    }
    boolean second = !b.convertsTo(a) || (a.onlyLiterals && !b.onlyLiterals && a.convertsTo(b));
    Domain lead = second ? b : a;
    Domain follower = second ? a : b;
    if (!follower.convertsTo(lead)) {
      return Optional.of("mixing " + a.type.sql() + " with " + b.type.sql());
    }
    Set<String> unchecked = new LinkedHashSet<>(follower.literals);
    if (follower.padded && !lead.padded) {
      unchecked.addAll(lead.literals);
    }
    for (String text : unchecked) {
      boolean padding = (a.padded || b.padded) && text.endsWith(" ");
      if (padding || lead.kind().parse(text).isEmpty()) {
        return Optional.of("the literal '" + text + "' as a value of type " + lead.type.sql());
      }
    }
    Kind kind = lead.kind();
    if ((a.ordered || b.ordered) && !kind.hasOrder()) {
      return Optional.of("order on type " + lead.type.sql());
    }
    Domain root = a.members >= b.members ? a : b;
    root.scale =
        threshold && !second ? a.scaleAs(kind) : Math.max(a.scaleAs(kind), b.scaleAs(kind));
    root.type = lead.type;
    root.members = a.members + b.members;
    root.onlyLiterals = a.onlyLiterals && b.onlyLiterals;
    root.padded = a.padded || b.padded;
    root.ordered = a.ordered || b.ordered;
    root.compared = a.compared || b.compared;
    root.condition = a.condition || b.condition;
    root.literals.addAll(root == a ? b.literals : a.literals);
    root.values = null;
    a.parent = root;
    b.parent = root;
    return Optional.empty();
  }

  private boolean convertsTo(Domain other) {
    Kind to = other.kind();
    if (kind() == to) {
      return to != Kind.OTHER || type.sql().equals(other.type.sql());
    }
    return switch (kind()) {
      case UNKNOWN -> true;
      case TEXT -> onlyLiterals && to != Kind.UNKNOWN;
      case NUMBER -> onlyLiterals && to.isBare();
      case DATE -> onlyLiterals && to == Kind.TIMESTAMP;
      default -> false;
    };
  }

  /** The scale that this class needs once it has the given kind. */
  private int scaleAs(Kind kind) {
    if (kind() == kind && !(onlyLiterals && members == 1)) {
      return scale;
    } else if (kind != Kind.NUMBER) {
      return kind() == kind ? scale : 0;
    }
    return literals.stream()
        .mapToInt(text -> Math.max(0, kind.parse(text).orElseThrow().number().scale()))
        .max()
        .orElse(0);
  }
}
