package beth.logic;

import beth.nrc.Type;
import java.util.List;

/** One leaf of a value in normal form: an atom or a set, never a record. */
public sealed interface Item permits Term, Query, Item.Choice, Item.Only, Item.Computed {
  Type type();

  /** {@code if condition then yes else no}. */
  record Choice(Formula condition, Item yes, Item no) implements Item {
    @Override
    public Type type() {
      return Type.join(yes.type(), no.type());
    }
  }

  /** An operation on atoms, of which some are conditional and so are not terms. */
  record Computed(Operation operation, List<Item> arguments) implements Item {
    @Override
    public Type type() {
      return operation.type(arguments.stream().map(Item::type).toList());
    }
  }

  /**
   * One leaf of {@code get(set)}: of the only member, or else the default of the leaf's type.
   *
   * @param single whether the set is known to have one member wherever this is read
   */
  record Only(Query set, int leaf, boolean single) implements Item {
    public Only(Query set, int leaf) {
      this(set, leaf, false);
    }

    @Override
    public Type type() {
      List<Type.Leaf> leaves = set.type().element().leaves();
      return leaves.get(leaf).type();
    }
  }
}
