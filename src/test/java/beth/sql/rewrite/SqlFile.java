package beth.sql.rewrite;

import beth.syntax.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * A problem's statements as text, for an engine to run. No string in it may hold a semicolon.
 *
 * @param schema with each materialized view as a plain one
 */
record SqlFile(String text, List<String> schema, List<String> queries) {
  static SqlFile of(String text) {
    List<String> schema = new ArrayList<>();
    List<String> queries = new ArrayList<>();
    Stream.of(text.replaceAll("--.*", "").split(";", -1))
        .map(String::strip)
        .filter(statement -> !statement.isEmpty())
        .forEach(
            statement ->
                (statement.toLowerCase(Locale.ROOT).startsWith("create") ? schema : queries)
                    .add(statement.replaceFirst("(?i)^create materialized", "create")));
    return new SqlFile(text, schema, queries);
  }

  List<Inquiry> inquiries(String... kept) {
    return Inquiry.read(new Source("test.sql", text), List.of(kept));
  }
}
