package beth.undo;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.Migrations;
import beth.Undoing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The problems of specs/undo, and what must be unknown or must be guarded against. */
class UndoSpecsTest {
  private static final Duration LIMIT = Duration.ofMinutes(2);
  private static final String TABLE = "create table t (id int primary key, n int, s text);";

  static List<Path> specs() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("specs/undo"))) {
      return files.sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("specs")
  void eachGetsItsVerdictWhichHoldsOnPostgres(Path file) throws Exception {
    String[] parts = Files.readString(file).split("-- migration\n", -1);
    Undoing answer = Migrations.from(parts[0]).undo(parts[1], LIMIT);
    if (parts[0].contains("-- expect: refuted")) {
      assertFalse(assertInstanceOf(Undoing.Lossy.class, answer).remedies().isEmpty());
    } else {
      assertInstanceOf(Undoing.Script.class, answer, answer::toString);
    }
    if (System.getenv("BETH_POSTGRES") != null) {
      try (RoundTrips postgres = new RoundTrips()) {
        assertTrue(postgres.confirm(parts[0], parts[1], answer, new Random(1)) > 0);
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          select backfill(); | backfill
          update t set s = slug(s); | function slug
          alter table t add u text default next_code(); | function next_code
          do $$ begin delete from t; end $$; | do $$
          create trigger audit after update on t execute function f(); update t set n = n + 1; | trigger audit
          insert into t values (1, 1, '') on conflict (id) do update set n = 2; | ON CONFLICT
          set search_path = other; alter table t add x int; | search_path
          create table c (t int references t on update cascade); update t set id = id + 1; | ON UPDATE
          create table c (at timestamp); set time zone 'UTC'; drop table c; | session's time zone
          alter table t enable row level security; | row level security
          """)
  void whatIsNotModelledIsUnknownByName(String migration, String name) throws Exception {
    Undoing answer = Migrations.from(TABLE).undo(migration, LIMIT);
    assertTrue(
        assertInstanceOf(Undoing.Unknown.class, answer).reason().contains(name), answer::toString);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          alter table t add x int; | insert into t values (1, 1, '') | update t set x = 1
          alter table t drop constraint t_pkey; | insert into t values (1) | insert into t values (1)
          alter table t alter n type bigint; | insert into t values (1, 5) | update t set n = 1e12
          create table c (n int); | insert into t values (1) | insert into c values (1)
          update t set n = n * 2; | insert into t values (1, 4) | update t set n = 5
          """)
  void theGuardRefusesJustTheRowsThatCannotGoBack(String migration, String harmless, String harmful)
      throws Exception {
    String script = ((Undoing.Script) Migrations.from(TABLE).undo(migration, LIMIT)).guardedSql();
    String guard = script.substring(0, script.lastIndexOf("$guard$;")) + "$guard$";
    try (RoundTrips postgres = new RoundTrips()) {
      assertTrue(postgres.runs(TABLE + migration + harmless + ";\n" + script));
      assertFalse(postgres.runs(TABLE + migration + harmless + ";" + harmful + ";\n" + guard));
    }
  }

  @Test
  void aConversionInAnUnknownTimeZoneIsNotUndone() throws Exception {
    Undoing answer =
        Migrations.from("create table t (at timestamp);")
            .undo("alter table t alter at type timestamptz;", LIMIT);
    assertTrue(assertInstanceOf(Undoing.Unknown.class, answer).reason().contains("time zone"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          create view v as select 1; alter view v rename to w; | drop view if exists w;
          create view v as select 1; alter view v rename to w; | create or replace view w as select 2;
          do $$ begin create index i on t (n); end $$; | drop index if exists i;
          create trigger g after update on t execute function f(); alter table t disable trigger g; | drop trigger g on t;
          create trigger g after update on t execute function f(); alter table t disable trigger user; | drop trigger g on t;
          alter table t alter s set statistics 500; | alter table t add u text; update t set u = s; alter table t drop s;
          """)
  void whatMayNotComeBackAsItWasIsUnknown(String before, String migration) throws Exception {
    assertInstanceOf(Undoing.Unknown.class, Migrations.from(TABLE + before).undo(migration, LIMIT));
  }

  @Test
  void aRemedyDoesNotRefuseWhatTheMigrationWrites() throws Exception {
    Undoing answer = Migrations.from(TABLE).undo("update t set s = '' where s is null;", LIMIT);
    assertEquals(
        List.of(
            "alter table t add constraint t_s_check check (s <> ''); -- and start the migration"
                + " with: alter table t drop constraint t_s_check;"),
        assertInstanceOf(Undoing.Lossy.class, answer).remedies().stream()
            .filter(remedy -> remedy.contains("<>"))
            .toList());
  }

  @Test
  void aQueryThatNeverHasARowIsLeftOut() throws Exception {
    Undoing.Script script =
        (Undoing.Script)
            Migrations.from("create table t (s text not null);")
                .undo(
                    "create type e as enum ('a'); alter table t alter s type e using s::e;", LIMIT);
    assertEquals(script.toString(), script.guardedSql());
  }

  @Test
  void whatIsRolledBackNeedsNoUndoing() throws Exception {
    String migration =
        "begin; savepoint a; delete from t; rollback to a; alter table t add x int; commit;";
    assertEquals(
        "begin;\nalter table t drop column x;\ncommit;\n",
        Migrations.from(TABLE).undo(migration, LIMIT).toString());
  }
}
