package beth.rewrite.encode;

import java.util.List;
import java.util.function.Supplier;

/** A bag of rows. Each call gives the same terms in the same order, with new generators. */
public interface Bag extends Supplier<List<BagTerm<List<Cell>>>> {}
