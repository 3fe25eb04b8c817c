package beth.data.engine;

import static beth.compile.Dialect.DUCKDB;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.compile.Dialect;
import beth.compile.Script;
import beth.interpret.Sample;
import beth.nrc.LimitExceeded;
import beth.nrc.Type;
import beth.nrc.Value;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DuckDbScriptTest extends ScriptContract {
  private static DuckDbEngine engine;

  @BeforeAll
  static void start() throws IOException {
    engine = new DuckDbEngine(Optional.empty());
  }

  @AfterAll
  static void stop() {
    engine.close();
  }

  @Override
  Dialect dialect() {
    return DUCKDB;
  }

  @Override
  void create(String table, String columns, List<String> rows) throws IOException {
    String json = DUCKDB.string("[" + String.join(",", rows) + "]");
    engine
        .database()
        .execute(
            "CREATE OR REPLACE TABLE %s AS SELECT r.* FROM (SELECT unnest(CAST(CAST(%s AS JSON) AS STRUCT%s[])) AS r)"
                .formatted(table, json, columns));
  }

  @Override
  List<Value> query(String sql, Type row) throws IOException {
    List<Value> rows = new ArrayList<>();
    engine.rows(sql, row, codec).into(rows::add);
    return rows;
  }

  @Override
  void execute(String statement) throws IOException {
    engine.database().execute(statement);
  }

  @Override
  boolean isOverflow(Exception error) {
    return error instanceof LimitExceeded
        && String.valueOf(error.getMessage()).startsWith("a result passes");
  }

  private static String script(Sample sample, Dialect dialect) {
    return Script.of("Q", sample.program(), sample.inputs(), dialect);
  }

  @ParameterizedTest
  @MethodSource("beth.data.engine.Shapes#linear")
  void thereIsNoProductOrSubqueryWhereAnEqualityJoinWillDo(String program) {
    String sql = script(Shapes.of(program), DUCKDB);
    assertFalse(
        sql.contains("CROSS JOIN") || sql.contains("ON TRUE") || sql.contains("(SELECT"), sql);
  }

  @Test
  void aKeyIsCheckedByGroupingAndNotByPairs() {
    String sql = script(Shapes.of("forall r in R, s in R: r.a = s.a implies r = s"), DUCKDB);
    assertTrue(sql.contains("GROUP BY"), sql);
    assertEquals(1, sql.lines().filter(line -> line.matches(".*JOIN .* = .*")).count(), sql);
  }

  @Test
  void whatADialectCannotHoldIsRefusedByName() {
    assertRefused("64 bits", Shapes.of("{ 9223372036854775808 | r <- R }"), DUCKDB);
    assertRefused("surrogate", Shapes.of("\"\\ud800\""), DUCKDB);
    assertRefused("'${x}'", Shapes.of("{ (`${x}`: r.a) | r <- R }"), Dialect.SPARK);
  }

  private static void assertRefused(String cause, Sample sample, Dialect dialect) {
    String message = assertThrows(LimitExceeded.class, () -> script(sample, dialect)).getMessage();
    assertTrue(message.contains(cause), message);
  }
}
