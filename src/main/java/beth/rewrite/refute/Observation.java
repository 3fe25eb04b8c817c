package beth.rewrite.refute;

import beth.rewrite.task.RewriteTask;
import beth.sql.Datum;
import beth.sql.Relation;
import beth.sql.eval.Bags;
import beth.sql.eval.Evaluation;
import beth.sql.eval.SqlDatabase;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A database, with hashes of what is seen of it. They guide a search, and prove nothing.
 *
 * @param parts the sorted hashes of each row of the inputs, and of each of their cells
 * @param doubt why some cell is not known
 */
record Observation(
    SqlDatabase database, long query, long inputs, List<Long> parts, Optional<String> doubt) {
  static Observation of(Evaluation evaluation, RewriteTask task, List<Relation> inputs) {
    List<List<Datum>> result = evaluation.rows(task.query());
    long query = 0;
    for (Map.Entry<List<Datum>, Integer> row : Bags.counts(result).entrySet()) {
      query += hash(0, row.getKey()) * (task.exact() ? row.getValue() : 1);
    }
    Optional<String> doubt = Bags.doubt(result);
    long sum = 0;
    List<Long> parts = new ArrayList<>();
    for (int i = 0; i < inputs.size(); i++) {
      List<List<Datum>> rows = evaluation.rows(inputs.get(i));
      doubt = doubt.or(() -> Bags.doubt(rows));
      for (List<Datum> row : rows) {
        long hash = hash(i, row);
        sum += hash;
        parts.add(hash);
        for (int column = 0; column < row.size(); column++) {
          parts.add(mix(mix(i, column), row.get(column).hashCode()));
        }
      }
    }
    Collections.sort(parts);
    return new Observation(evaluation.database(), query, sum, parts, doubt);
  }

  /** How many rows and cells of the inputs only one of two observations has. */
  int distance(Observation other) {
    int here = 0;
    int there = 0;
    int shared = 0;
    while (here < parts.size() && there < other.parts.size()) {
      int order = Long.compare(parts.get(here), other.parts.get(there));
      shared += order == 0 ? 1 : 0;
      here += order <= 0 ? 1 : 0;
      there += order >= 0 ? 1 : 0;
    }
    return parts.size() + other.parts.size() - 2 * shared;
  }

  private static long hash(int seed, List<Datum> row) {
    long hash = mix(seed, -1);
    for (Datum cell : row) {
      hash = mix(hash, cell.isNull() ? Long.MIN_VALUE : cell.hashCode());
    }
    return hash;
  }

  private static long mix(long hash, long value) {
    long mixed = (hash * 31 + value + 1) * 0x9E3779B97F4A7C15L;
    return (mixed ^ (mixed >>> 29)) * 0xBF58476D1CE4E5B9L;
  }
}
