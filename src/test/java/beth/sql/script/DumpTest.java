package beth.sql.script;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import beth.sql.SqlDialect;
import beth.syntax.Diagnostic;
import beth.syntax.InputException;
import beth.syntax.Source;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files as pg_dump, mysqldump and sqlite3 write them, given as the schema of a problem. */
class DumpTest {
  private static final Path SAMPLES = Path.of("src/test/resources/beth/sql/script");

  @TempDir Path folder;

  private static Declarations schema(Path... files) {
    return ScriptReader.schema(List.of(files), SqlDialect.PORTABLE);
  }

  private static ScriptQuery query(Declarations schema, String sql) {
    return ScriptReader.problem(schema, new Source("queries.sql", sql)).queries().get(0);
  }

  private static String outline(Path... files) {
    return Outline.of(query(schema(files), "select 1").catalog());
  }

  @ParameterizedTest
  @CsvSource({"pg_dump, PORTABLE", "mysqldump, MYSQL", "sqlite, SQLITE"})
  void aDumpIsReadUnedited(String name, SqlDialect dialect) throws IOException {
    Path dump = SAMPLES.resolve(name + ".sql");
    String padded = Files.readString(dump, StandardCharsets.ISO_8859_1).replace("\n", " \r\n");
    assertEquals(
        outline(dump),
        outline(Files.writeString(folder.resolve(name), padded, StandardCharsets.ISO_8859_1)));
    assertEquals(dialect, schema(dump).dialect());
    assertEquals(1, schema(dump).skipped().size());
    assertEquals(Files.readString(SAMPLES.resolve(name + ".outline")).strip(), outline(dump));
  }

  @Test
  void aDumpCannotBeReadInAnotherDialect() {
    List<Path> dump = List.of(SAMPLES.resolve("mysqldump.sql"));
    assertEquals(
        "this is written for MySQL, and cannot be read with --dialect postgres; use --dialect mysql",
        assertThrows(InputException.class, () -> ScriptReader.schema(dump, SqlDialect.POSTGRES))
            .diagnostic()
            .message());
  }

  @Test
  void problemsShareASchemaButNotTheirOwnDeclarations() throws IOException {
    Declarations schema =
        schema(
            Files.writeString(folder.resolve("a.sql"), "create table t (a int); select 1"),
            Files.writeString(folder.resolve("b.sql"), "alter table t add unique (a)"));
    assertEquals(
        "t(a integer!) unique (a)",
        Outline.of(query(schema, "alter table t alter a set not null; table t").catalog()));
    assertEquals("t(a integer) unique (a)", Outline.of(query(schema, "table t").catalog()));
  }

  @Test
  void queriesHaveTheSearchPathOfTheDatabaseAndNotOfItsDump() throws IOException {
    String dump =
        """
        -- PostgreSQL database dump
        ALTER DATABASE shop SET search_path TO 'app', 'public';
        CREATE TABLE public.t (a int); CREATE TABLE app.t (b int);
        SET search_path = archive, pg_catalog; CREATE TABLE t (c int);
        """;
    assertEquals(
        "public.t(a integer)\nt(b integer)\narchive.t(c integer)",
        outline(Files.writeString(folder.resolve("dump.sql"), dump)));
  }

  @ParameterizedTest
  @CsvSource({"UTF-8, UTF8", "UTF-16, UTF8", "ISO-8859-1, LATIN1", "windows-1252, WIN1252"})
  void theEncodingIsTheOneThatTheFileShows(Charset charset, String named) throws IOException {
    String text = "--\r\nSET client_encoding = '" + named + "';\r\nCREATE TABLE caf\u00e9 (a int);";
    assertEquals(
        "caf\u00e9(a integer)", outline(Files.writeString(folder.resolve("a.sql"), text, charset)));
  }

  @Test
  void bytesThatAreNotTextMatterOnlyInWhatIsRead() throws IOException {
    String text =
        "create table t (a text); insert into t values ('\u00e9');\ncreate table u (a text check (a <> '\u00e9'))";
    Declarations schema =
        schema(Files.writeString(folder.resolve("a.sql"), text, StandardCharsets.ISO_8859_1));
    assertEquals(1, query(schema, "table t").plan().columns().size());
    assertEquals(
        "a byte here is not valid in the file's encoding; save the file as UTF-8",
        assertThrows(InputException.class, query(schema, "table u")::plan).diagnostic().message());
  }

  @Test
  void aCompressedDumpIsReadAndAnArchiveIsNamed() throws IOException {
    Path packed = folder.resolve("dump.sql.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(packed))) {
      Files.copy(SAMPLES.resolve("sqlite.sql"), out);
    }
    assertEquals(outline(SAMPLES.resolve("sqlite.sql")), outline(packed));
    Path archive = Files.writeString(folder.resolve("dump"), "PGDMP\1");
    assertEquals(
        "this is not SQL text; get that with pg_restore --schema-only --file=- FILE",
        assertThrows(InputException.class, () -> schema(archive)).diagnostic().message());
  }

  @Test
  void theEmptyFileOfAFailedDumpIsNamed() throws IOException {
    Path empty = Files.writeString(folder.resolve("dump.sql"), "");
    assertEquals(
        List.of(Diagnostic.of(empty.toString(), "this file declares nothing")),
        schema(empty).warnings());
  }

  @Test
  void dataIsNotBoundByTheLimitOnStatements() {
    String text = "insert into t values " + "(1, 'a;b'), ".repeat(1 << 20) + "(1, ''); select 1";
    assertEquals("select 1", ScriptReader.read(text).queries().get(0).text());
  }
}
