package beth.sql.rewrite;

import beth.nrc.Deadline;
import beth.nrc.LimitExceeded;
import beth.nrc.Task;
import beth.sql.rewrite.encode.Translation;
import beth.sql.rewrite.parse.Omission;
import beth.sql.rewrite.parse.Script;
import beth.sql.rewrite.plan.Identifier;
import beth.sql.rewrite.plan.Relation;
import beth.syntax.Diagnostic;
import beth.syntax.InputException;
import beth.syntax.Source;
import beth.syntax.Spelling;
import beth.synth.Options;
import java.util.ArrayList;
import java.util.List;

/** One query of an SQL file, to be rewritten over the views above it. Immutable. */
public final class Inquiry {
  private final String name;
  private final Script script;
  private final Script.Query query;
  private final List<Relation> kept;

  private Inquiry(String name, Script script, Script.Query query, List<Relation> kept) {
    this.name = name;
    this.script = script;
    this.query = query;
    this.kept = kept;
  }

  /**
   * The queries of a file in order, of which there is at least one.
   *
   * @param kept the names of the tables that a rewriting may read besides the materialized views
   * @throws InputException if the file is not valid SQL, or lacks a kept table
   */
  public static List<Inquiry> read(Source source, List<String> kept) {
    Script script = Script.read(source);
    if (script.queries().isEmpty()) {
      throw new InputException(source.name(), "there is no query; add a SELECT after the views");
    }
    List<Relation> relations = script.catalog().relations();
    List<Relation> tables = kept.stream().map(table -> find(table, relations, source)).toList();
    List<Inquiry> inquiries = new ArrayList<>();
    for (Script.Query query : script.queries()) {
      String name = "query" + (inquiries.size() + 1);
      while (relations.stream().map(Relation::toString).anyMatch(name::equals)) {
        name += "'";
      }
      inquiries.add(new Inquiry(name, script, query, tables));
    }
    return inquiries;
  }

  private static Relation find(String name, List<Relation> relations, Source source) {
    for (Relation relation : relations) {
      if (relation.name().matches(new Identifier(name, true))
          || relation.sql().equalsIgnoreCase(name)) {
        return relation;
      }
    }
    String hint = Spelling.suggestion(name, relations.stream().map(Relation::toString).toList());
    throw new InputException(source.name(), "there is no table '" + name + "' to keep" + hint);
  }

  /** What results and proofs call the query. */
  public String name() {
    return name;
  }

  /** What is left out above the query, and what its answer takes for granted. */
  public List<Diagnostic> warnings() {
    return query instanceof Script.Resolved resolved ? resolved.warnings() : List.of();
  }

  /**
   * The query as a task, which is the same each time that the file is read.
   *
   * @throws InputException if the query uses something unsupported
   */
  public Task task() {
    return translation().task();
  }

  Translation translation() {
    if (!(query instanceof Script.Resolved resolved)) {
      throw new InputException(((Script.Refused) query).reason());
    }
    List<Relation> inputs =
        resolved.catalog().relations().stream()
            .filter(relation -> relation.isMaterialized() || kept.contains(relation))
            .toList();
    return new Translation(name, resolved.report(), resolved.catalog(), inputs);
  }

  /** Runs on the calling thread, which needs a large stack. */
  public Answer answer(Options options, Deadline deadline) {
    if (!(query instanceof Script.Resolved resolved)) {
      return new Answer.Unknown(((Script.Refused) query).reason().summary());
    }
    try {
      List<Omission> omissions = resolved.omissions();
      return new Attempt(translation(), omissions, deadline)
          .answer(options, script.fixedColumnOrder());
    } catch (Deadline.Expired | LimitExceeded e) {
      return new Answer.Unknown(String.valueOf(e.getMessage()));
    }
  }
}
