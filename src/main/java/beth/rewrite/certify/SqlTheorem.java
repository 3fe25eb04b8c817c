package beth.rewrite.certify;

import beth.kernel.Consequence;
import beth.nrc.Deadline;
import beth.rewrite.encode.Encoder;
import beth.rewrite.task.RewriteTask;
import beth.sql.Algebra;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.SqlDialect;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Function;

/** Evidence that some SQL text returns the rows of a task's query. */
public final class SqlTheorem {
  private final String sql;
  private final boolean rewriting;
  private final boolean exact;
  private final boolean definitions;
  private final SortedMap<Integer, Consequence> claims;
  private final Set<String> caveats;

  private SqlTheorem(String sql, boolean rewriting, boolean exact, Obligations obligations) {
    this.rewriting = rewriting;
    this.sql = sql;
    this.exact = exact;
    this.definitions = obligations.usesDefinitions();
    this.claims = Collections.unmodifiableSortedMap(obligations.proved());
    this.caveats = obligations.theory().caveats();
  }

  /**
   * Reads a text, and tries to prove it a rewriting.
   *
   * @param reader gives a text the meaning that it would have in the query's place
   * @param exact whether to prove that it has the query's duplicates, or only its set of rows
   * @throws UnsupportedSql if the text or the query has no meaning here
   * @throws Rejection if the oracle gives a derivation that is not one
   */
  public static Optional<SqlTheorem> prove(
      RewriteTask task,
      Function<String, Plan> reader,
      String sql,
      boolean exact,
      Oracle oracle,
      Deadline deadline) {
    Plan rewriting = reader.apply(sql);
    MachineArithmetic.check(task.query(), rewriting);
    return task.inputs().containsAll(Algebra.scanned(rewriting))
        ? equal(
            task,
            rewriting,
            obligations -> new SqlTheorem(sql, true, exact, obligations),
            oracle,
            deadline)
        : Optional.empty();
  }

  /**
   * The same for a text that may read anything, and must have the query's bag of rows in any order.
   */
  public static Optional<SqlTheorem> equivalence(
      RewriteTask task,
      Function<String, Plan> reader,
      String sql,
      Oracle oracle,
      Deadline deadline) {
    return equal(
        task,
        reader.apply(sql),
        obligations -> new SqlTheorem(sql, false, true, obligations),
        oracle,
        deadline);
  }

  /** A theorem is kept only if its claim is proved. */
  private static Optional<SqlTheorem> equal(
      RewriteTask task,
      Plan other,
      Function<Obligations, SqlTheorem> claim,
      Oracle oracle,
      Deadline deadline) {
    if (task.catalog().dialect() == SqlDialect.MYSQL) {
      List.of(task.query(), other).forEach(MachineArithmetic::checkQuotients);
    }
    Encoder encoder = new Encoder(task.catalog(), Set.of(), deadline);
    List<Relation> views =
        Algebra.scanned(other).stream()
            .filter(relation -> relation.definition().isPresent())
            .toList();
    Obligations obligations = new Obligations(encoder, views, oracle, deadline);
    SqlTheorem theorem = claim.apply(obligations);
    return Optional.of(theorem)
        .filter(
            unused ->
                new QueryEquality(encoder, obligations, theorem.exact)
                    .holds(task.query(), other, theorem.rewriting));
  }

  public String sql() {
    return sql;
  }

  /** Whether the text reads only the task's inputs, and keeps the query's order. */
  public boolean isRewriting() {
    return rewriting;
  }

  /** Whether the text has the query's duplicates, and not only its set of rows. */
  public boolean exact() {
    return exact;
  }

  /** What is proved, in one line. */
  public String guarantee() {
    return exact
        ? "exact: this returns just what the query does, duplicates included"
        : "not exact: this returns the query's rows, but not always as many times";
  }

  /** Whether the claims were also asked with the definitions of their aggregates. */
  public boolean usesDefinitions() {
    return definitions;
  }

  /** What the kernel checked, by the turn in which the counting rules asked for it. */
  public SortedMap<Integer, Consequence> claims() {
    return claims;
  }

  /** What the proof takes for granted, and the user should be told. */
  public Set<String> caveats() {
    return caveats;
  }
}
