package beth.search;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The memberships of one class of sets. */
final class Members {
  /** Every one, in order of arrival. The branch adds and removes them. */
  final List<Fact> all = new ArrayList<>();

  private List<Fact> distinct = List.of();
  private int epoch = -1;
  private int examined;

  /** For a large set, a filter that spares most members the comparison with all the others. */
  private @Nullable BitSet hashes;

  /** The oldest of each group of equal elements. An epoch ends at each merge and each undo. */
  List<Fact> distinct(Classes classes, int current) {
    if (epoch != current) {
      epoch = current;
      distinct = new ArrayList<>(all.size());
      examined = 0;
      hashes = all.size() > 32 ? new BitSet() : null;
    }
    for (; examined < all.size(); examined++) {
      Fact member = all.get(examined);
      int hash = 0;
      for (int i = 0; i < member.terms.length - 1; i++) {
        hash = 31 * hash + classes.root(member.terms[i]);
      }
      member.elementHash = hash;
      int bit = (hash * 0x9E3779B1) >>> 20;
      int n = hashes == null || hashes.get(bit) ? distinct.size() - 1 : -1;
      if (hashes != null) {
        hashes.set(bit);
      }
      while (n >= 0
          && !(distinct.get(n).elementHash == hash && same(classes, member, distinct.get(n)))) {
        n--;
      }
      if (n < 0) {
        distinct.add(member);
      }
    }
    return distinct;
  }

  private static boolean same(Classes classes, Fact a, Fact b) {
    for (int i = 0; i < a.terms.length - 1; i++) {
      if (!classes.same(a.terms[i], b.terms[i])) {
        return false;
      }
    }
    return true;
  }
}
