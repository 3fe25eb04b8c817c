package beth.undo;

import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * A constraint or an index as it is declared.
 *
 * @param body what follows the name of a constraint, or the table of an index
 * @param keys of a key or an index, or the columns that refer to a parent
 * @param condition of a check or of a partial index
 * @param parent the number of the table that a foreign key refers to, and else 0
 * @param valid false for one that is {@code NOT VALID}
 */
record ConstraintDef(
    String name,
    Kind kind,
    Template body,
    List<Template> keys,
    Template condition,
    int parent,
    List<Integer> referenced,
    boolean valid) {

  /** The kinds, each with the end of the names that PostgreSQL makes up for it. */
  enum Kind {
    PRIMARY("pkey"),
    UNIQUE("key"),
    CHECK("check"),
    EXCLUDE("excl"),
    UNIQUE_INDEX("idx"),
    INDEX("idx"),
    FOREIGN("fkey");

    final String label;

    Kind(String label) {
      this.label = label;
    }
  }

  ConstraintDef with(String other, boolean validated) {
    return new ConstraintDef(other, kind, body, keys, condition, parent, referenced, validated);
  }

  /** Whether another differs in its name at most. */
  boolean says(ConstraintDef other) {
    return with(other.name, valid).equals(other);
  }

  boolean isIndex() {
    return kind == Kind.INDEX || kind == Kind.UNIQUE_INDEX;
  }

  boolean isKey() {
    return kind == Kind.PRIMARY || kind == Kind.UNIQUE || kind == Kind.UNIQUE_INDEX;
  }

  boolean isForeign() {
    return kind == Kind.FOREIGN;
  }

  /** Whether a foreign key rests on this. */
  boolean supports(ConstraintDef other) {
    return isKey()
        && condition.isEmpty()
        && other.isForeign()
        && Set.copyOf(columns()).equals(Set.copyOf(other.referenced));
  }

  /** The columns in its keys. */
  List<Integer> columns() {
    return keys.stream().flatMap(key -> key.ids().stream()).toList();
  }

  boolean mentions(Collection<Integer> ids) {
    return !Collections.disjoint(body.ids(), ids);
  }

  boolean has(String words) {
    return body.text().toLowerCase(Locale.ROOT).replaceAll("\\s+", " ").contains(words);
  }

  /** Whether a foreign key changes its own rows on a {@code delete} or an {@code update}. */
  boolean acts(String event) {
    return has("on " + event + " cascade") || has("on " + event + " set");
  }
}
