package beth;

import beth.answer.ProblemFiles;
import beth.answer.SqlQuestion;
import beth.rewrite.RewriteProblem;
import beth.sql.SqlDialect;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Reads SQL problems: tables, materialized views and the queries below them. A reader is made by a
 * {@link Builder}, which reads the schema once for any number of problems.
 */
public final class SqlReader {
  private final ProblemFiles files;

  /**
   * Collects a reader's settings, which are the SQL options of {@code beth synth}. For one thread.
   */
  public static final class Builder {
    private final List<Path> schemas = new ArrayList<>();
    private final List<String> kept = new ArrayList<>();
    private final Map<String, Long> rows = new LinkedHashMap<>();
    private SqlDialect dialect = SqlDialect.PORTABLE;
    private boolean exact;

    private Builder() {}

    /** Adds a file of declarations, or a dump, that comes before each problem. */
    public Builder schema(Path file) {
      schemas.add(file);
      return this;
    }

    /**
     * Says whose SQL it is: {@code postgres}, {@code duckdb}, {@code sqlite} or {@code mysql}.
     *
     * @throws IllegalArgumentException for any other name
     */
    public Builder dialect(String name) {
      dialect =
          Arrays.stream(SqlDialect.values())
              .filter(known -> known.name().equalsIgnoreCase(name))
              .findFirst()
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          "the dialect is postgres, duckdb, sqlite or mysql, not '" + name + "'"));
      return this;
    }

    /** Lets rewritings read this table or plain view too, or with {@code *} every table. */
    public Builder keep(String table) {
      kept.add(table);
      return this;
    }

    /** Accepts only rewritings that have the query's duplicates. */
    public Builder exact() {
      exact = true;
      return this;
    }

    /**
     * Says how many rows a view or table has, so that the cheapest rewriting is chosen.
     *
     * @throws IllegalArgumentException if the count is negative
     */
    public Builder rows(String name, long count) {
      if (count < 0) {
        throw new IllegalArgumentException(name + " cannot have " + count + " rows");
      }
      rows.put(name, count);
      return this;
    }

    /**
     * Reads the schema.
     *
     * @throws ProblemException if one of its files cannot be read
     */
    public SqlReader build() {
      RewriteProblem.Settings settings =
          new RewriteProblem.Settings(List.copyOf(kept), exact, new LinkedHashMap<>(rows));
      List<Path> files = List.copyOf(schemas);
      return new SqlReader(Workers.briefly(() -> new ProblemFiles(files, dialect, settings)));
    }
  }

  private SqlReader(ProblemFiles files) {
    this.files = files;
  }

  /** Starts with no schema, no kept tables and PostgreSQL's meaning. */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * The queries of a text, in order. A fault inside one shows when that query is asked about.
   *
   * @throws ProblemException if the text cannot be cut into statements, or has no query
   */
  public List<SqlTask> parse(String text) {
    return tasks(Workers.briefly(() -> files.queries(Problem.source("text", text))));
  }

  /** As {@link #parse}, for a file. */
  public List<SqlTask> read(Path file) {
    return tasks(Workers.briefly(() -> files.queries(file)));
  }

  private static List<SqlTask> tasks(List<SqlQuestion> questions) {
    return IntStream.range(0, questions.size())
        .mapToObj(i -> new SqlTask(questions.get(i), i + 1))
        .toList();
  }
}
