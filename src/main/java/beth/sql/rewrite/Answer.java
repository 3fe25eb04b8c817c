package beth.sql.rewrite;

import beth.sql.rewrite.witness.Witness;
import beth.synth.Verdict;

/** The answer for one SQL query, with the verdict on its task. */
public sealed interface Answer {
  Verdict verdict();

  /**
   * The views determine the query.
   *
   * @param sql returns each of the query's rows once
   * @param exact whether the query is proved to return no row twice, so that the two agree as bags
   */
  record Rewritten(Verdict.Synthesized verdict, String sql, boolean exact) implements Answer {}

  /** The views do not determine the query. */
  record Refuted(Verdict.Refuted verdict, Witness witness) implements Answer {}

  /** Neither was shown. */
  record Unknown(Verdict.Unknown verdict) implements Answer {
    Unknown(String reason) {
      this(new Verdict.Unknown(reason));
    }
  }
}
