package beth.rewrite.match;

import beth.sql.Relation;
import beth.sql.Scalar;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * Some rows of a view, in normal form. Each derived atom that is not lateral is a scan of a
 * stand-in.
 *
 * @param parts the definitions of the stand-ins
 * @param selector the condition on the view's columns that picks these rows, if there is one, given
 *     the outputs whose NULLs are not wanted
 * @param padded for each side of a full join that the rows must have, the outputs that are NULL
 *     without it
 * @param inflated whether the view has duplicates other than the form's
 */
record ViewShape(
    Relation relation,
    SelectForm form,
    List<ViewForm> parts,
    Function<Set<Integer>, Optional<Scalar>> selector,
    List<List<Integer>> padded,
    boolean inflated) {
  /** The outputs, over the columns of the join and the calls. */
  List<Scalar> meanings() {
    return form.unkeyed(form.outputs());
  }

  /** The same rows, as if the view had no others. */
  ViewShape alone() {
    return new ViewShape(
        relation, form, parts, valued -> Optional.of(Scalar.Literal.TRUE), padded, inflated);
  }

  /** Another reading of some of these rows, as yet without stand-ins. */
  ViewShape as(SelectForm other, List<List<Integer>> sides, boolean repeats) {
    return new ViewShape(relation, other, List.of(), selector, sides, repeats);
  }
}
