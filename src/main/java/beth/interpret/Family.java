package beth.interpret;

import beth.logic.Term;
import beth.nrc.Type;
import java.util.List;

/**
 * The sets at one place of the output, one for each value of the key. As a {@link Part} it stands
 * for the set whose key is the current value of those variables. Families are compared by identity.
 */
public final class Family implements Part {
  private final Type type;
  private final List<Term> key;
  private final List<Clause> clauses;

  Family(Type type, List<Term> key, List<Clause> clauses) {
    this.type = type;
    this.key = List.copyOf(key);
    this.clauses = List.copyOf(clauses);
  }

  /** The type of each set. */
  public Type type() {
    return type;
  }

  /** Exactly the variables of enclosing clauses that these clauses read. */
  public List<Term> key() {
    return key;
  }

  /** The membership relation, as a disjunction. */
  public List<Clause> clauses() {
    return clauses;
  }
}
