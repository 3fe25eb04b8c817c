package beth;

import beth.answer.SqlQuestion;
import beth.rewrite.SqlProofFile;
import beth.rewrite.SqlVerdict;
import beth.rewrite.certify.SqlTheorem;
import java.util.List;

/** The answer of {@link SqlTask#rewrite}. */
public sealed interface Rewriting {
  /** A query over the views, with a proof that the kernel has checked. */
  final class Found implements Rewriting {
    private final SqlTheorem theorem;
    private final int number;
    private final List<String> caveats;

    Found(SqlTheorem theorem, int number, List<String> caveats) {
      this.caveats = List.copyOf(caveats);
      this.theorem = theorem;
      this.number = number;
    }

    /** The text that the proof is about, without a closing semicolon. */
    public String sql() {
      return theorem.sql();
    }

    /** Whether it has the query's duplicates, and not only its set of rows. */
    public boolean exact() {
      return theorem.exact();
    }

    /**
     * What the proof takes for granted, and why it may mislead, such as an impossible {@code
     * CHECK}.
     */
    public List<String> caveats() {
      return caveats;
    }

    /** The text of a proof file, which {@code beth check} accepts for this problem. */
    public String proof() {
      return Workers.briefly(() -> SqlProofFile.write(theorem, number));
    }

    @Override
    public String toString() {
      return "found: " + sql();
    }
  }

  /** There is none: two valid databases have the same views, and the query tells them apart. */
  final class Refuted implements Rewriting {
    private final List<String> first;
    private final List<String> second;
    private final List<String> remedies;
    private final String explanation;

    Refuted(SqlVerdict.Refuted verdict) {
      first = List.copyOf(verdict.pair().first().inserts());
      second = List.copyOf(verdict.pair().second().inserts());
      remedies = verdict.advice();
      explanation = SqlQuestion.explanation(verdict);
    }

    /** The statements that put one database into empty tables. */
    public List<String> first() {
      return first;
    }

    /** Those for the other. */
    public List<String> second() {
      return second;
    }

    /** Changes, perhaps none, each of which provably allows a rewriting. */
    public List<String> remedies() {
      return remedies;
    }

    /**
     * What is lost, the databases, the query's rows in each, and any parameters that matter, for
     * people.
     */
    public String explanation() {
      return explanation;
    }

    @Override
    public String toString() {
      return "refuted: " + explanation;
    }
  }

  /** Neither a rewriting nor such databases were found. */
  final class Unknown implements Rewriting {
    private final String reason;

    Unknown(String reason) {
      this.reason = reason;
    }

    /** Why the search ended, in words for people. */
    public String reason() {
      return reason;
    }

    @Override
    public String toString() {
      return "unknown: " + reason;
    }
  }
}
