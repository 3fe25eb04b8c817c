package beth.answer;

import beth.nrc.Deadline;
import beth.report.Card;
import beth.rewrite.QueryPair;
import beth.rewrite.SqlProofFile;
import beth.rewrite.certify.SqlTheorem;
import beth.search.Prover;
import beth.sql.read.Fragment;
import beth.syntax.Diagnostic;
import beth.synth.Options;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Whether two queries of a file are equivalent.
 *
 * @param number the second's position in the file, from 1
 */
public record ComparisonQuestion(SqlQuestion first, SqlQuestion second, int number)
    implements Question {
  static final String EQUIVALENT =
      "The two queries return the same rows in every valid database, duplicates included.";

  @Override
  public String target() {
    return first.target() + " and " + second.target();
  }

  @Override
  public String problem() {
    return second.file().text().orElse(first.query().text() + ";\n" + second.query().text() + ";");
  }

  @Override
  public List<Diagnostic> warnings() {
    return Stream.of(first, second).flatMap(query -> query.warnings().stream()).distinct().toList();
  }

  @Override
  public List<Fragment> queries() {
    return List.of(first.query().fragment(), second.query().fragment());
  }

  @Override
  public List<String> remarks() {
    return second.remarks();
  }

  /** To be asked before a search, which may leave no time. */
  public List<Diagnostic> impossibleChecks(Deadline deadline) {
    return Stream.of(first, second)
        .flatMap(query -> query.impossibleChecks(deadline).stream())
        .distinct()
        .toList();
  }

  /** What a proof of equivalence takes for granted, and the impossible checks. */
  public List<Diagnostic> caveats(SqlTheorem theorem, List<Diagnostic> checks) {
    return Stream.concat(second.caveats(theorem).stream(), checks.stream()).toList();
  }

  public QueryPair.Finding compare(Options options, Deadline deadline) {
    return new QueryPair(first.query(), second.query()).compare(options, deadline);
  }

  @Override
  public Reply answer(Options options, Deadline deadline) {
    List<Diagnostic> checks = impossibleChecks(deadline);
    QueryPair.Finding finding = compare(options, deadline);
    Map<String, Object> json = new LinkedHashMap<>();
    if (finding instanceof QueryPair.Equivalent found) {
      json.put("search", found.search().word());
      return new Reply(
          Answer.Outcome.EQUIVALENT,
          new Description(EQUIVALENT, json),
          caveats(found.theorem(), checks),
          Optional.of(unused -> SqlProofFile.write(found.theorem(), number)),
          heading -> Card.of(heading, problem(), EQUIVALENT, found.theorem()));
    } else if (finding instanceof QueryPair.Different found) {
      json.put("database", found.difference().database().json());
      if (!found.difference().settings().isEmpty()) {
        json.put("settings", found.difference().settings());
      }
      json.put("search", Prover.Engine.SAMPLING.word());
      String text = found.difference().text();
      return new Reply(
          Answer.Outcome.DIFFERENT,
          new Description(text, json),
          checks,
          Optional.empty(),
          heading -> Card.different(heading, problem(), found.difference()));
    }
    return Reply.unknown(((QueryPair.Undecided) finding).reason(), checks, this::problem);
  }
}
