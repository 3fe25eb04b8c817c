package beth.sql.rewrite;

import beth.nrc.Deadline;
import beth.nrc.LimitExceeded;
import beth.nrc.Task;
import beth.sql.rewrite.encode.Translation;
import beth.sql.rewrite.parse.Script;
import beth.sql.rewrite.plan.Domain;
import beth.sql.rewrite.plan.Identifier;
import beth.sql.rewrite.plan.Kind;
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
   * @throws InputException if a declaration is not valid SQL, or a kept table is missing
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
    List<Diagnostic> warnings = new ArrayList<>();
    if (query instanceof Script.Resolved resolved) {
      resolved.omissions().forEach(omission -> warnings.add(omission.warning()));
      for (Relation table : resolved.catalog().tables()) {
        table.columns().stream()
            .filter(column -> dependsOnCollation(column.domain()))
            .map(
                column ->
                    "the strings in "
                        + table
                        + "."
                        + column
                        + " are taken to be in code point order")
            .forEach(message -> warnings.add(Diagnostic.of(script.file(), message)));
      }
    }
    return warnings;
  }

  /** A proof assumes nothing of the order of strings but how the literals stand to each other. */
  private static boolean dependsOnCollation(Domain domain) {
    return domain.kind() == Kind.TEXT && domain.isOrdered() && domain.literals().size() > 1;
  }

  /**
   * The query as a task, which is the same each time that the file is read.
   *
   * @throws InputException if the query is not valid SQL, or uses something unsupported
   */
  public Task task() {
    return translation().task();
  }

  private Script.Resolved resolved() {
    if (query instanceof Script.Refused refused) {
      throw new InputException(refused.reason());
    }
    return (Script.Resolved) query;
  }

  Translation translation() {
    Script.Resolved resolved = resolved();
    List<Relation> inputs =
        resolved.catalog().relations().stream()
            .filter(relation -> relation.isMaterialized() || kept.contains(relation))
            .toList();
    return new Translation(name, resolved.report(), resolved.catalog(), inputs);
  }

  /**
   * Runs on the calling thread, which needs a large stack.
   *
   * @throws InputException if the query is not valid SQL
   */
  public Answer answer(Options options, Deadline deadline) {
    if (query instanceof Script.Refused refused && refused.valid()) {
      return new Answer.Unknown(refused.reason().summary());
    }
    try {
      return new Attempt(translation(), resolved().omissions(), deadline)
          .answer(options, script.fixedColumnOrder());
    } catch (Deadline.Expired | LimitExceeded e) {
      return new Answer.Unknown(String.valueOf(e.getMessage()));
    }
  }
}
