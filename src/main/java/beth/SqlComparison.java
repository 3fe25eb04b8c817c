package beth;

import beth.rewrite.refute.PlanDifference;
import java.util.List;

/** The answer of {@link SqlTask#compare}. */
public sealed interface SqlComparison {
  /** The queries return the same rows, by a proof that the kernel has checked. */
  final class Equivalent implements SqlComparison {
    private final List<String> caveats;

    Equivalent(List<String> caveats) {
      this.caveats = List.copyOf(caveats);
    }

    /**
     * What the proof takes for granted, and why it may mislead, such as an impossible {@code
     * CHECK}.
     */
    public List<String> caveats() {
      return caveats;
    }

    @Override
    public String toString() {
      return "equivalent";
    }
  }

  /** The queries differ on a valid database, on which both were run. */
  final class Different implements SqlComparison {
    private final List<String> database;
    private final String explanation;

    Different(PlanDifference difference) {
      database = List.copyOf(difference.database().inserts());
      explanation = difference.text();
    }

    /** The statements that put the database into empty tables. */
    public List<String> database() {
      return database;
    }

    /** The database, each query's rows, and any parameters that matter, for people. */
    public String explanation() {
      return explanation;
    }

    @Override
    public String toString() {
      return "different: " + explanation;
    }
  }

  /** Neither a proof nor such a database was found. */
  final class Unknown implements SqlComparison {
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
