package beth.sql.script;

import beth.sql.Identifier;
import beth.sql.SqlDialect;
import beth.sql.read.Schema;
import beth.sql.script.Declaration.Space;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the relations that a text may name, without understanding it. */
final class Mentions {
  private static final String NAME = "\"[^\"\n]++\"|`[^`\n]++`|[\\p{L}_][\\p{L}\\p{N}_$]*+";
  private static final Pattern PATH =
      Pattern.compile("(" + NAME + ")(?=\\s*+\\.\\s*+(" + NAME + ")|)");
  private static final Pattern BRACKETED = Pattern.compile("\\[([^\\[\\]\"\n]++)]");

  private Mentions() {}

  /** The relations as they are at a time, for a text that was written at another. */
  static Collection<Declaration> in(History history, String text, int written, int time) {
    Map<Integer, Declaration> found = new LinkedHashMap<>();
    for (List<Identifier> path : paths(history, text)) {
      Stream.of(
              history.find(Space.RELATION, path, written, written).map(Declaration::id),
              history.find(Space.RELATION, path, written, time).map(Declaration::id),
              IndexStatements.named(history, path.get(path.size() - 1), written).stream()
                  .findFirst()
                  .flatMap(index -> IndexStatements.relation(history, index, written))
                  .map(Declaration::id))
          .flatMap(id -> id.flatMap(number -> history.get(number, time)).stream())
          .forEach(relation -> found.put(relation.id(), relation));
    }
    return found.values();
  }

  /** Whether a text may call a function of the user's that may read any table. */
  static boolean callsOut(History history, Excerpt clause, int time) {
    return paths(history, clause.fragment().text()).stream()
        .flatMap(path -> history.findAll(Space.FUNCTION, path, clause.time(), time).stream())
        .anyMatch(
            found ->
                !(found.definition() instanceof SchemaObject.UserFunction declared)
                    || !Set.of(Schema.Behaviour.IMMUTABLE, Schema.Behaviour.AGGREGATE)
                        .contains(declared.function().behaviour()));
  }

  private static Set<List<Identifier>> paths(History history, String text) {
    boolean brackets = history.dialect() == SqlDialect.SQLITE;
    Set<List<Identifier>> paths = new LinkedHashSet<>();
    Matcher matcher = PATH.matcher(brackets ? BRACKETED.matcher(text).replaceAll("\"$1\"") : text);
    while (matcher.find()) {
      Identifier first = name(matcher.group(1));
      paths.add(List.of(first));
      if (matcher.group(2) != null) {
        paths.add(List.of(first, name(matcher.group(2))));
      }
    }
    return paths;
  }

  private static Identifier name(String written) {
    boolean quoted = written.startsWith("\"") || written.startsWith("`");
    return new Identifier(quoted ? written.substring(1, written.length() - 1) : written, quoted);
  }
}
