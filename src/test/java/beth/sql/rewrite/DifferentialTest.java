package beth.sql.rewrite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.Value;
import beth.sql.rewrite.encode.Translation;
import beth.sql.rewrite.plan.Attribute;
import beth.sql.rewrite.plan.Datum;
import beth.sql.rewrite.print.Rewriting;
import beth.sql.rewrite.witness.Grid;
import beth.synth.Options;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/**
 * Random schemas, queries and databases, with DuckDB as the judge. The properties {@code beth.seed}
 * and {@code beth.scale} choose other cases, and more of them.
 */
class DifferentialTest {
  private static final int SEED = Integer.getInteger("beth.seed", 0);
  private static final int SCALE = Integer.getInteger("beth.scale", 1);

  private static final List<String> CONSTRUCTS =
      List.of(
          "left join",
          "right join",
          "full join",
          "using (",
          "not in (select",
          "not exists",
          "union",
          "intersect",
          "except",
          "min(",
          "max(",
          "having",
          "case ",
          "coalesce",
          "with ");

  private final Map<String, Integer> counts = new TreeMap<>();

  private void count(String what) {
    counts.merge(what, 1, Integer::sum);
  }

  private void assertReached(String what, int least) {
    assertTrue(counts.getOrDefault(what, 0) >= least, what + " is rare: " + counts);
  }

  /**
   * Each query is also written back as SQL, which tries the printer on more than proofs give it.
   */
  @Test
  void translationsAgreeWithDuckDb() throws SQLException {
    try (Engine engine = new Engine()) {
      for (int seed = SEED; seed < SEED + 100 * SCALE; seed++) {
        Random random = new Random(seed * 7919L);
        RandomSql sql = new RandomSql(random);
        StringBuilder text = new StringBuilder("-- seed " + seed + "\n" + sql.schema());
        text.append(sql.query(1 + seed % 2).sql()).append(";\n").append(sql.query(1).sql());
        SqlFile file = SqlFile.of(text.toString());
        List<Inquiry> inquiries = file.inquiries("r", "s");
        for (int i = 0; i < inquiries.size(); i++) {
          compare(engine, file, inquiries.get(i), file.queries().get(i), random);
        }
      }
    }
    CONSTRUCTS.forEach(construct -> assertReached(construct, 3));
    assertReached("result with a NULL", 50);
    System.out.println("Translations compared with DuckDB: " + counts);
  }

  private void compare(Engine engine, SqlFile file, Inquiry inquiry, String query, Random random)
      throws SQLException {
    Translation translation = inquiry.translation();
    Expr program = translation.encode(translation.report().plan());
    String written = Rewriting.of(translation, program, Deadline.never()).sql(true);
    for (int round = 0; round < 2; round++) {
      engine.reset(file.schema());
      RandomDatabase database = new RandomDatabase(translation, random);
      String context =
          file.text() + "\n" + query + "\n" + database.fill(engine).inserts(translation.catalog());
      Optional<Engine.Result> expected = engine.queryIfImplemented(query);
      if (expected.isEmpty()) {
        count("not implemented by DuckDB");
        return;
      }
      List<List<String>> rows = expected.get().distinctRows();
      Map<String, Value> objects =
          database.evaluate().orElseThrow(() -> new AssertionError(context));
      Value result = Objects.requireNonNull(objects.get(inquiry.name()));
      assertEquals(
          rows,
          text(database.dictionary().decode(result, translation.report().plan().columns())),
          context);
      if (written.length() < 5_000) {
        assertEquals(rows, engine.query(written).rows(), context + "\n" + written);
        count("written back");
      }
      count("database");
      if (!rows.isEmpty()) {
        CONSTRUCTS.stream().filter(query::contains).forEach(this::count);
        count(
            rows.stream().anyMatch(row -> row.contains("null"))
                ? "result with a NULL"
                : "other result");
      }
    }
  }

  private static List<List<String>> text(Grid grid) {
    List<List<String>> rows = new ArrayList<>();
    for (List<Optional<Datum>> row : grid.rows()) {
      List<String> cells = new ArrayList<>();
      for (Attribute column : grid.columns()) {
        cells.add(row.get(cells.size()).map(column.domain().kind()::format).orElse("null"));
      }
      rows.add(cells);
    }
    return Engine.sorted(rows);
  }

  @Test
  void rewritingsAndCounterexamplesHoldOnDuckDb() throws SQLException {
    try (Engine engine = new Engine()) {
      for (int seed = SEED; seed < SEED + 40 * SCALE; seed++) {
        SqlFile file = problem(seed);
        Inquiry inquiry = file.inquiries().get(0);
        Options options = Options.DEFAULT.withSimplify(seed % 8 != 0);
        Answer answer = Audit.answer(inquiry, options, Duration.ofSeconds(2));
        new Audit(engine, file).check(inquiry, file.queries().get(0), answer, 4);
        count(
            answer instanceof Answer.Unknown unknown
                ? "unknown: " + unknown.verdict().reason().split("[;,]", -1)[0]
                : Audit.verdict(answer));
        if (answer instanceof Answer.Rewritten rewritten) {
          count(rewritten.exact() ? "exact" : "not exact");
          count(rewritten.sql().endsWith("where false") ? "empty rewriting" : "other rewriting");
        }
        if (!(answer instanceof Answer.Unknown)) {
          CONSTRUCTS.stream().filter(file.text()::contains).forEach(this::count);
        }
      }
    }
    List.of("other rewriting", "refuted").forEach(verdict -> assertReached(verdict, 8));
    List.of("exact", "left join", "right join", "not in (select", "except", "min(", "max(")
        .forEach(what -> assertReached(what, 1));
    System.out.println("Answers checked on DuckDB: " + counts);
  }

  /** Every second query is made from the views' own text, so that it has a rewriting. */
  static SqlFile problem(int seed) {
    RandomSql sql = new RandomSql(new Random(seed * 104_729L));
    StringBuilder text = new StringBuilder("-- seed " + seed + "\n" + sql.schema());
    List<RandomSql.Rows> views = new ArrayList<>();
    do {
      RandomSql.Rows view = sql.query(sql.chance(2) ? 0 : 1);
      views.add(view);
      text.append("create materialized view v" + views.size() + " as " + view.sql() + ";\n");
    } while (views.size() < 3 && sql.chance(2));
    if (seed % 2 == 0) {
      sql.readOnly(views);
    }
    return SqlFile.of(text + sql.query(1).sql() + ";\n");
  }
}
