package beth.data.engine;

import static beth.compile.Dialect.SPARK;
import static org.junit.jupiter.api.Assertions.assertEquals;

import beth.compile.Dialect;
import beth.compile.Encoding;
import beth.compile.Script;
import beth.data.Atoms;
import beth.data.Losses;
import beth.interpret.Sample;
import beth.nrc.Expr;
import beth.nrc.Type;
import beth.nrc.Value;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the Spark dialect on Apache Spark in local mode. */
class SparkScriptTest extends ScriptContract {
  @TempDir static Path folder;
  private static SparkSession spark;

  @BeforeAll
  static void start() {
    spark =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.ui.enabled", false)
            .config("spark.log.level", "ERROR")
            .config("spark.sql.warehouse.dir", folder.resolve("warehouse").toString())
            // The tables are tiny, so planning and code generation would take all the time.
            .config("spark.sql.shuffle.partitions", 2)
            .config("spark.sql.adaptive.enabled", false)
            .config("spark.sql.codegen.wholeStage", false)
            .config("spark.sql.codegen.factoryMode", "NO_CODEGEN")
            .getOrCreate();
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  @Override
  Dialect dialect() {
    return SPARK;
  }

  @Override
  void create(String table, String columns, List<String> rows) {
    String schema = columns.substring(1, columns.length() - 1);
    Dataset<String> lines = spark.createDataset(rows, Encoders.STRING());
    lines
        .select(functions.from_json(lines.col("value"), StructType.fromDDL(schema)).as("r"))
        .select("r.*")
        .createOrReplaceTempView(table);
  }

  @Override
  List<Value> query(String sql, Type row) throws IOException {
    List<Value> rows = new ArrayList<>();
    Map<String, String> options =
        Map.of("ignoreNullFields", "false", "timestampFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXX");
    Column json = functions.to_json(functions.struct(functions.col("*")), options);
    for (Row result : spark.sql(sql).select(json).collectAsList()) {
      rows.add(parse(result.getString(0), row));
    }
    return rows;
  }

  @Override
  void execute(String statement) {
    spark.sql(statement);
  }

  @Override
  boolean isOverflow(Exception error) {
    String message = String.valueOf(error.getMessage());
    return message.contains(Encoding.OVERFLOW) || message.contains("OUT_OF_RANGE");
  }

  @ParameterizedTest
  @MethodSource("beth.data.engine.Solved#files")
  void synthesizedProgramsAgreeWithTheEvaluator(Path file) throws IOException {
    Solved solved = Solved.of(file, false);
    agree(solved.sample(), solved.instances());
  }

  /** The recipe of the manual: files in, a folder of Parquet out, which Beth can read again. */
  @Test
  void theRecipeGoesFromParquetToParquet() throws IOException {
    Sample sample = Shapes.of("{ (a: r.a, s: { s.b | s <- R, s.a = r.a }) | r <- R }");
    String input = folder.resolve("in.parquet").toString();
    Path output = folder.resolve("out.parquet");
    spark.range(4).selectExpr("id % 2 AS a", "id AS b").write().parquet(input);
    spark.read().parquet(input).createOrReplaceTempView("R");
    spark
        .sql(Script.of("Q", sample.program(), sample.inputs(), SPARK))
        .write()
        .parquet(output.toString());
    try (Engine engine = new DuckDbEngine(Optional.empty())) {
      Type type = sample.program().type();
      engine.loadParquet("Q", type, output, new Atoms(), new Losses());
      assertEquals(
          Sample.value("{(a: 0, s: {0, 2}), (a: 1, s: {1, 3})}"),
          engine.evaluate(new Expr.Name("Q", type)).collect(type));
    }
  }
}
