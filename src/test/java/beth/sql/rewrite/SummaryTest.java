package beth.sql.rewrite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import beth.synth.Options;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Queries with several extrema, which are proved one extremum at a time. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SummaryTest {
  private static final int SCALE = Integer.getInteger("beth.scale", 1);
  private static final String TABLE = "create table s (g int, h int not null, p int, q int);\n";

  private final Engine engine = new Engine();

  SummaryTest() throws SQLException {}

  @AfterAll
  void close() throws SQLException {
    engine.close();
  }

  private Answer audited(String text, boolean simplify) throws SQLException {
    return Audit.first(engine, TABLE + text, Options.DEFAULT.withSimplify(simplify), 4);
  }

  private static String views(List<String> queries) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < queries.size(); i++) {
      text.append("create materialized view v%d as %s;\n".formatted(i + 1, queries.get(i)));
    }
    return text.toString();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          select g, min(p) as a, max(q) as b from s group by g                                  | query1_a query1_b
          select max(p) as a, g, min(p) as a from s group by g                                  | query1_a query1_a'
          select min(p) as a, max(q) as b from s                                                | query1_a query1_b
          select g, min(p) as a from s group by g                                               | query1
          select min(p) as a, max(q) as b from s group by g                                     | query1
          select g, min(p) as a, max(q) as b from s group by g having min(p) > 0                | query1
          select * from (select g, min(p) as a, max(q) as b from s group by g) t where a < b    | query1
          """)
  void onlyAQueryThatShowsEveryGroupAndKeyIsSplit(String query, String targets) {
    Inquiry inquiry = SqlFile.of(TABLE + query).inquiries("s").get(0);
    assertEquals(List.of(targets.split(" ")), inquiry.task().targets());
  }

  @Test
  void partsTakeNoNameOfARelation() {
    String text = TABLE + "create table query1_a (x int); select min(p) as a, max(q) as b from s";
    assertEquals(
        List.of("query1_a'", "query1_b"), SqlFile.of(text).inquiries("s").get(0).task().targets());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          select g, min(p) as x, max(p) as y, max(q) as z from s group by g \
            | select g, x as a, y as b, z as c from v1
          select g, h, min(p) as x, max(p) as y, max(q) as z from s group by g, h \
            | select g, min(x) as a, max(y) as b, max(z) as c from v1 group by g
          select g, p, q from s \
            | select g, min(p) as a, max(p) as b, max(q) as c from v1 group by g
          select g, min(p) as a, max(p) as b from s group by g; select g, max(q) as c from s group by g \
            | select distinct v1.g, v1.a, v1.b, v2.c from v1 join v2 on v2.g is not distinct from v1.g
          """)
  void partsArePutTogetherAsAPersonWould(String views, String expected) throws SQLException {
    String query = "select g, min(p) as a, max(p) as b, max(q) as c from s group by g";
    Answer answer = audited(views(List.of(views.split(";", -1))) + query, true);
    String sql = assertInstanceOf(Answer.Rewritten.class, answer).sql();
    assertEquals(expected, sql.replaceAll("\\s+", " "));
  }

  @Test
  void randomRollUpsHoldOnDuckDb() throws SQLException {
    for (int seed = 0; seed < 16 * SCALE; seed++) {
      Random random = new Random(seed * 7919L);
      List<String> extrema = new ArrayList<>(List.of("min(p)", "max(p)", "min(q)", "max(q)"));
      Collections.shuffle(extrema, random);
      String keys = List.of("", "g", "g, h").get(random.nextInt(3));
      List<String> filters = random.nextBoolean() ? List.of("true") : List.of("h < 2", "h >= 2");
      List<String> views =
          filters.stream().map(filter -> summary(keys, extrema.subList(0, 2), filter)).toList();
      List<String> asked = seed % 4 == 3 ? extrema.subList(1, 3) : extrema.subList(0, 2);
      String query = summary(keys.isEmpty() || random.nextBoolean() ? "" : "g", asked, "true");
      Answer answer = audited(views(views) + query, seed % 2 == 0);
      assertEquals(seed % 4 == 3 ? "refuted" : "synthesized", Audit.verdict(answer), views + query);
    }
  }

  private static String summary(String keys, List<String> extrema, String filter) {
    List<String> items = new ArrayList<>(keys.isEmpty() ? List.of() : List.of(keys));
    extrema.forEach(extremum -> items.add(extremum + " as " + extremum.replaceAll("\\W", "")));
    String by = keys.isEmpty() ? "" : " group by " + keys;
    return "select " + String.join(", ", items) + " from s where " + filter + by;
  }
}
