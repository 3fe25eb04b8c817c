package beth.logic;

import beth.nrc.Type;
import java.util.List;

/** One leaf of a value in normal form: an atom or a set, never a record. */
public sealed interface Item permits Term, Query, Item.Choice, Item.Only {
  Type type();

  /** {@code if condition then yes else no}. */
  record Choice(Formula condition, Item yes, Item no) implements Item {
    @Override
    public Type type() {
      return yes.type();
    }
  }

  /** One leaf of {@code get(set)}: of the only member, or else the default of the leaf's type. */
  record Only(Query set, int leaf) implements Item {
    @Override
    public Type type() {
      List<Type.Leaf> leaves = set.type().element().leaves();
      return leaves.get(leaf).type();
    }
  }
}
