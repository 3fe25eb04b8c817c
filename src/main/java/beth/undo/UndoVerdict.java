package beth.undo;

import beth.rewrite.refute.DatabasePair;
import beth.rewrite.refute.ExampleDatabase;
import beth.sql.read.Fragment;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The answer for one migration. */
public sealed interface UndoVerdict {
  /** A script that is proved to undo it, and the rows written since that cannot go back. */
  record Undone(UndoTheorem theorem, List<UndoDomain.Obstacle> domain) implements UndoVerdict {
    /** The script, with or without a first statement that fails on those rows. */
    public String script(boolean guarded) {
      String start =
          UndoSearch.BEGIN
              + (theorem.sql().startsWith(UndoSearch.BEGIN + TimeZones.UTC) ? TimeZones.UTC : "");
      return guarded && !domain.isEmpty()
          ? start + UndoDomain.guard(domain) + theorem.sql().substring(start.length())
          : theorem.sql();
    }
  }

  /**
   * Two old databases that it makes the same.
   *
   * @param tables the names of all the old tables
   * @param statement the first after which they are the same
   * @param remedies statements, each of which is proved to allow a script if it runs first
   */
  record Lossy(DatabasePair pair, List<String> tables, Fragment statement, List<String> remedies)
      implements UndoVerdict {
    /** The statement that loses data, with its place. */
    public String culprit() {
      return Phrases.place(statement) + ": " + Phrases.gist(statement);
    }

    /** The rows of every old table, in each database. */
    public Map<String, Object> json() {
      Map<String, Object> json = new LinkedHashMap<>();
      for (String side : List.of("first", "second")) {
        Map<String, Object> database = new LinkedHashMap<>();
        tables.forEach(table -> database.put(table, List.of()));
        database.putAll((side.equals("first") ? pair.first() : pair.second()).json());
        json.put(side, database);
      }
      return json;
    }

    public String text() {
      List<String> lines = new ArrayList<>();
      lines.add("This statement loses data:\n  " + culprit());
      lines.add("\nThe migration makes these two old databases the same.");
      for (ExampleDatabase database : List.of(pair.first(), pair.second())) {
        String title = database.equals(pair.first()) ? "first database" : "second database";
        lines.add("\n-- " + title + (database.rows().size() == 0 ? ": no rows" : ""));
        lines.addAll(database.inserts());
      }
      if (!remedies.isEmpty()) {
        String which = remedies.size() == 1 ? "this" : "any one of these lines";
        lines.add("\nIt can provably be undone if " + which + " runs first:");
        remedies.forEach(remedy -> lines.add("  " + remedy));
      }
      return String.join("\n", lines);
    }
  }

  /** Neither was shown. */
  record Unknown(String reason) implements UndoVerdict {}
}
