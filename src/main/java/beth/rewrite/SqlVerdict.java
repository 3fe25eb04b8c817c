package beth.rewrite;

import beth.rewrite.certify.SqlTheorem;
import beth.rewrite.refute.DatabasePair;
import beth.rewrite.refute.Remedy;
import beth.search.Prover;
import beth.synth.Logic;
import java.util.List;

/** The answer for one query. */
public sealed interface SqlVerdict {
  /**
   * A text that is proved to return the query's rows.
   *
   * @param logic that of the proof from which it was guessed, if it was
   * @param search what proved the theorem's claims
   */
  record Rewritten(SqlTheorem theorem, Logic logic, Prover.Engine search) implements SqlVerdict {}

  /**
   * The inputs do not determine the query.
   *
   * @param remedies changes, each of which is proved to allow a rewriting
   * @param notes sentences on the views that could not be used
   */
  record Refuted(DatabasePair pair, List<Remedy> remedies, List<String> notes)
      implements SqlVerdict {
    /** The remedies as users see them. */
    public List<String> advice() {
      return remedies.stream().map(Remedy::text).toList();
    }
  }

  /** Neither was shown. */
  record Unknown(String reason) implements SqlVerdict {}
}
