package beth.logic;

import beth.nrc.Type;
import java.util.ArrayList;
import java.util.List;

/**
 * A variable of any type, expanded to one {@link Term.Variable} for each leaf. Rows are compared by
 * identity: the name is for display alone.
 */
public final class Row {
  private final String name;
  private final Type type;
  private final List<Term> leaves;

  public Row(String name, Type type) {
    this.name = name;
    this.type = type;
    List<Term> variables = new ArrayList<>();
    for (Type.Leaf leaf : type.leaves()) {
      variables.add(new Term.Variable(this, variables.size(), leaf.type()));
    }
    this.leaves = List.copyOf(variables);
  }

  /** A new row for a member of the given set. */
  public static Row memberOf(String name, Term set) {
    return new Row(name, set.type().element());
  }

  public String name() {
    return name;
  }

  public Type type() {
    return type;
  }

  public List<Term> leaves() {
    return leaves;
  }

  /** Whether the term is a leaf of this row. */
  public boolean owns(Term term) {
    return term instanceof Term.Variable variable && variable.row() == this;
  }

  @Override
  public String toString() {
    return name;
  }
}
