package beth.sql.script;

import beth.sql.Identifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A constraint as it was written.
 *
 * @param name its own, or else the one that the engine most likely gave it
 * @param enforced false if it is NOT VALID or NOT ENFORCED
 * @param inherited false if it is declared for its table ONLY
 */
record DeclaredConstraint(
    Identifier name, boolean named, Excerpt place, Body body, boolean enforced, boolean inherited) {
  /** What a constraint says. */
  sealed interface Body {
    /** The parts that name the columns of its own table. */
    List<Excerpt> clauses();

    /** How PostgreSQL ends the name that it makes up. */
    String suffix();
  }

  /** A primary key, a unique constraint or a unique index. */
  record KeyBody(
      boolean primary, List<Excerpt> keys, boolean nullsDistinct, Optional<Excerpt> where)
      implements Body {
    @Override
    public List<Excerpt> clauses() {
      return Stream.concat(keys.stream(), where.stream()).toList();
    }

    @Override
    public String suffix() {
      return primary ? "pkey" : "key";
    }
  }

  /** A foreign key. Without referenced columns it refers to the primary key. */
  record ReferenceBody(
      List<Excerpt> clauses, List<Identifier> parent, List<Excerpt> referenced, boolean full)
      implements Body {
    @Override
    public String suffix() {
      return "fkey";
    }
  }

  /** A CHECK. */
  record CheckBody(Excerpt condition) implements Body {
    @Override
    public List<Excerpt> clauses() {
      return List.of(condition);
    }

    @Override
    public String suffix() {
      return "check";
    }
  }

  /** One that is left out, and why. */
  record Omitted(String reason) implements Body {
    @Override
    public List<Excerpt> clauses() {
      return List.of();
    }

    @Override
    public String suffix() {
      return "excl";
    }
  }

  /** No constraint, but something that a query on the table should be warned of. */
  record Remark(String text) implements Body {
    @Override
    public List<Excerpt> clauses() {
      return List.of();
    }

    @Override
    public String suffix() {
      return "";
    }
  }

  /** One that no statement can name. */
  static DeclaredConstraint of(Excerpt place, Body body) {
    return new DeclaredConstraint(Identifier.of(""), true, place, body, true, true);
  }

  boolean primary() {
    return body instanceof KeyBody key && key.primary();
  }

  DeclaredConstraint called(Identifier other) {
    return new DeclaredConstraint(other, true, place, body, enforced, inherited);
  }

  DeclaredConstraint saying(Body other) {
    return new DeclaredConstraint(name, named, place, other, enforced, inherited);
  }

  DeclaredConstraint enforced(boolean now) {
    return new DeclaredConstraint(name, named, place, body, now, inherited);
  }

  /** Whether another is written alike, as a partition's copy of its parent's constraint is. */
  boolean resembles(DeclaredConstraint other) {
    return spelling().equals(other.spelling());
  }

  private List<Object> spelling() {
    List<Object> parts = new ArrayList<>(List.of(body.suffix(), enforced));
    body.clauses().forEach(clause -> parts.add(clause.fragment().text()));
    if (body instanceof KeyBody key) {
      parts.add(key.nullsDistinct());
    } else if (body instanceof ReferenceBody reference) {
      parts.add(reference.parent());
    } else if (body.clauses().isEmpty()) {
      parts.add(body);
    }
    return parts;
  }
}
