package beth.sql.rewrite.encode;

import beth.sql.rewrite.plan.Attribute;
import beth.sql.rewrite.plan.Plan;
import beth.sql.rewrite.plan.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One target of a query's task: some of its columns. Most queries are one part. A summary has a
 * part for each extremum, because in one proof for all of them the cases of each would multiply.
 *
 * @param name that of the target
 * @param positions those of its columns in the query
 * @param labels those of its columns in the target
 */
public record Part(String name, List<Integer> positions, List<String> labels) {
  /** The parts of a query, whose names are added to those that are taken. */
  static List<Part> of(String name, Plan query, Set<String> taken) {
    List<Attribute> columns = query.columns();
    List<String> labels = Plans.labels(columns);
    Optional<Summary> summary = Summary.of(query);
    Set<Integer> extrema = Summary.extrema(query).keySet();
    if (summary.isEmpty() || extrema.size() < 2) {
      return List.of(new Part(name, IntStream.range(0, columns.size()).boxed().toList(), labels));
    }
    List<Integer> keys = summary.get().keys();
    List<Part> parts = new ArrayList<>();
    for (int extremum : extrema) {
      String own = name + "_" + labels.get(extremum);
      while (!taken.add(own)) {
        own += "'";
      }
      List<Integer> positions = Stream.concat(keys.stream(), Stream.of(extremum)).toList();
      parts.add(new Part(own, positions, positions.stream().map(labels::get).toList()));
    }
    return parts;
  }
}
