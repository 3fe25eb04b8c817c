package beth.rewrite.match;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.nrc.Deadline;
import beth.rewrite.refute.SampleDatabases;
import beth.rewrite.task.RewriteTask;
import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Identifier;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.print.SqlPrinter;
import beth.sql.script.ScriptQuery;
import beth.sql.script.ScriptReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class MatcherTest {
  private static final String SALE = "create table sale (a int, b int, c int, d int, n int);";

  private static RewriteTask task(String script, List<String> kept, Map<String, Long> rows) {
    ScriptQuery query = ScriptReader.read(script).queries().get(0);
    List<Relation> inputs =
        query.catalog().relations().stream()
            .filter(
                r ->
                    r.kind() == Relation.Kind.MATERIALIZED_VIEW
                        || kept.contains("*")
                        || kept.contains(r.toString()))
            .toList();
    Map<Relation, Long> counts = new HashMap<>();
    inputs.forEach(
        input ->
            Optional.ofNullable(rows.get(input.toString()))
                .ifPresent(count -> counts.put(input, count)));
    return new RewriteTask(query.catalog(), query.plan(), inputs, true, counts);
  }

  private static Plan best(RewriteTask task) {
    return Matcher.candidates(task, Deadline.never()).next();
  }

  static List<Arguments> shapes() throws IOException {
    List<Arguments> all = new ArrayList<>();
    StringBuilder tables = new StringBuilder();
    List<String> views = new ArrayList<>();
    List<String> kept = List.of();
    String previous = "";
    try (InputStream in =
        Objects.requireNonNull(MatcherTest.class.getResourceAsStream("shapes.txt"))) {
      for (String line : new String(in.readAllBytes(), StandardCharsets.UTF_8).lines().toList()) {
        if (line.isEmpty()) {
          views.clear();
          kept = List.of();
        } else if (line.startsWith("create")) {
          tables.setLength(previous.isEmpty() ? 0 : tables.length());
          tables.append(line);
        } else if (line.startsWith("v ")) {
          views.add(
              "create materialized view v"
                  + (views.isEmpty() ? "" : views.size() + 1)
                  + " as"
                  + line.substring(1)
                  + ";");
        } else if (line.startsWith("k ")) {
          kept = List.of(line.substring(2).split(" "));
        } else if (!line.startsWith("#")) {
          all.add(
              Arguments.of(
                  line.substring(4), line.substring(0, 3), tables + String.join("", views), kept));
        }
        previous = line;
      }
    }
    return all;
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("shapes")
  void theFirstGuessIsRightAndPlain(String query, String shape, String schema, List<String> kept) {
    RewriteTask task = task(schema + query, kept, Map.of());
    SampleDatabases samples = new SampleDatabases(task);
    if (shape.equals("- -")) {
      assertFalse(Matcher.candidates(task, Deadline.never()).hasNext());
      return;
    }
    Plan guess = best(task);
    String sql = SqlPrinter.query(guess, task.catalog());
    assertTrue(task.inputs().containsAll(Algebra.scanned(guess)), sql);
    assertEquals(SampleDatabases.Agreement.SAME_BAG, samples.compare(guess), sql);
    assertEquals(names(task.query()), names(guess));
    assertEquals(
        shape,
        Trees.scans(guess).size()
            + " "
            + Pattern.compile("group by|select distinct").matcher(sql).results().count(),
        sql);
  }

  private static List<Identifier> names(Plan plan) {
    return Trees.each(plan.columns(), Column::name);
  }

  private static String summary(String name, String keys) {
    return "create materialized view %s as select %s, sum(n) as n from sale group by %s;"
        .formatted(name, keys, keys);
  }

  @Test
  void theViewWithTheFewestRowsIsRead() {
    String script =
        SALE
            + summary("fine", "a, b, c")
            + summary("coarse", "a, b")
            + "select a, sum(n) from sale group by a";
    assertEquals("[coarse]", Trees.scans(best(task(script, List.of("sale"), Map.of()))).toString());
    assertEquals(
        "[fine]",
        Trees.scans(best(task(script, List.of("sale"), Map.of("fine", 5L, "coarse", 9L))))
            .toString());
  }

  @Test
  void theOneViewThatFitsIsFoundAmongMany() {
    String others =
        IntStream.range(0, 300)
            .mapToObj(i -> summary("v" + i, i % 2 == 0 ? "a, b" : "a, c, d % " + i))
            .collect(Collectors.joining());
    String script =
        SALE
            + others
            + summary("last", "a, b, c, d")
            + "select d, sum(n) from sale where a > 1 group by d";
    assertEquals("[last]", Trees.scans(best(task(script, List.of(), Map.of()))).toString());
  }

  @Test
  void duplicatesAreGivenUpOnlyIfTheTaskAllows() {
    RewriteTask exact =
        task(SALE + summary("v", "a, b") + "select a from sale", List.of(), Map.of());
    assertFalse(Matcher.candidates(exact, Deadline.never()).hasNext());
    Plan guess =
        best(new RewriteTask(exact.catalog(), exact.query(), exact.inputs(), false, Map.of()));
    assertEquals("select a\nfrom v", SqlPrinter.query(guess, exact.catalog()));
  }
}
