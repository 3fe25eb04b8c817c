package beth.rewrite.certify;

import static beth.rewrite.encode.Exprs.concat;

import beth.kernel.Consequence;
import beth.nrc.Deadline;
import beth.rewrite.encode.Bag;
import beth.rewrite.encode.Encoder;
import beth.rewrite.task.RewriteTask;
import beth.sql.Algebra;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.SqlType;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Evidence that some SQL text reads only a task's inputs, and returns the rows of its query. */
public final class SqlTheorem {
  private final String sql;
  private final boolean exact;
  private final boolean definitions;
  private final SortedMap<Integer, Consequence> claims;
  private final Set<String> caveats;

  private SqlTheorem(String sql, boolean exact, Obligations obligations) {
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
    Set<Relation> read = new LinkedHashSet<>();
    if (!readsOnly(rewriting, task, read)
        || rewriting.columns().size() != task.query().columns().size()
        || narrows(rewriting, task.query())) {
      return Optional.empty();
    }
    OrderedRows wanted = OrderedRows.of(task.query(), false);
    OrderedRows found = OrderedRows.of(rewriting, true);
    if (wanted.keys().isEmpty()) {
      found = found.unordered();
    }
    if (!wanted.allows(found) && !(wanted.ordered() && !wanted.keys().isEmpty())) {
      wanted = OrderedRows.whole(task.query());
      found = OrderedRows.whole(rewriting);
    }
    List<Scalar> ours = wanted.compared();
    List<Scalar> theirs = found.compared();
    if (!wanted.allows(found)
        || (wanted.cuts() && !exact)
        || !IntStream.range(0, ours.size())
            .allMatch(i -> Encoder.interchangeable(ours.get(i).type(), theirs.get(i).type()))) {
      return Optional.empty();
    }
    Encoder encoder = new Encoder(task.catalog(), Set.of(), deadline);
    read.removeIf(relation -> relation.definition().isEmpty());
    Obligations obligations = new Obligations(encoder, read, oracle, deadline);
    BagEquality bags = new BagEquality(obligations);
    int shown = wanted.values().size();
    Bag query = rows(encoder, "query", wanted.input(), ours, shown);
    Bag answer = rows(encoder, "rewriting", found.input(), theirs, shown);
    boolean proved =
        exact
            ? difference(encoder, bags, query, found) || bags.sameBag(query, answer, Premises.NONE)
            : bags.sameSet(query, answer, Premises.NONE);
    return proved ? Optional.of(new SqlTheorem(sql, exact, obligations)) : Optional.empty();
  }

  /** A view that is not in the catalog was defined by {@code WITH}. */
  private static boolean readsOnly(Plan plan, RewriteTask task, Set<Relation> read) {
    return Algebra.scanned(plan).stream()
        .allMatch(
            relation -> {
              if (task.inputs().contains(relation)) {
                read.add(relation);
                return true;
              }
              return relation.kind() == Relation.Kind.VIEW
                  && !task.catalog().relations().contains(relation)
                  && readsOnly(relation.definition().orElseThrow(), task, read);
            });
  }

  /**
   * Whether a rewriting adds, subtracts or multiplies in fewer bits than the query ever does.
   * Proofs know nothing of overflow, but such a rewriting could fail where the query does not.
   */
  private static boolean narrows(Plan rewriting, Plan query) {
    Map<String, Integer> least = leastBits(query);
    return leastBits(rewriting).entrySet().stream()
        .anyMatch(used -> used.getValue() < least.getOrDefault(used.getKey(), 0));
  }

  private static Map<String, Integer> leastBits(Plan plan) {
    Map<String, Integer> least = new HashMap<>();
    Algebra.walk(
        plan,
        node -> {},
        part -> {
          if (part instanceof Scalar.Call call
              && call.type().isExactNumber()
              && call.operands().size() == 2
              && Set.of("+", "-", "*").contains(call.routine().name())) {
            least.merge(
                call.routine().name(),
                call.type().kind() == SqlType.Kind.INTEGER
                    ? Math.min(call.type().size(), Long.SIZE)
                    : Long.SIZE,
                Math::min);
          }
        });
    return least;
  }

  /** The values that are shown must be identical, except that numbers may differ in scale. */
  private static Bag rows(Encoder encoder, String name, Plan plan, List<Scalar> values, int shown) {
    return () ->
        encoder.rows(name, plan, values).stream()
            .map(
                row ->
                    row.with(
                        IntStream.range(0, values.size())
                            .boxed()
                            .flatMap(
                                i ->
                                    i < shown && !values.get(i).type().isExactNumber()
                                        ? row.head().get(i).exactly().stream()
                                        : Stream.of(row.head().get(i)))
                            .toList()))
            .toList();
  }

  //       X = Q ⊎ Y
  //  -------------------   where every column is compared, and equal values look alike
  //  X EXCEPT ALL Y = Q
  private static boolean difference(
      Encoder encoder, BagEquality bags, Bag query, OrderedRows found) {
    if (!(found.input() instanceof Plan.SetOperation operation)
        || operation.operator() != Plan.SetOperator.EXCEPT
        || !operation.all()
        || !Set.copyOf(found.compared()).equals(Set.copyOf(OrderedRows.whole(operation).values()))
        || !operation.columns().stream()
            .allMatch(
                column -> column.type().isExactNumber() || column.type().equalityIsIdentity())) {
      return false;
    }
    Function<Plan, Bag> side =
        plan ->
            rows(
                encoder,
                "rewriting",
                plan,
                found.compared().stream().map(OrderedRows.whole(plan).within(operation)).toList(),
                found.values().size());
    Bag part = side.apply(operation.right());
    return bags.sameBag(
        side.apply(operation.left()),
        () ->
            concat(
                query.get().stream().map(term -> term.tagged("kept")).toList(),
                part.get().stream().map(term -> term.tagged("removed")).toList()),
        Premises.NONE);
  }

  public String sql() {
    return sql;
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
