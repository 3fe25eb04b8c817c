package beth.lab;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** How the time of {@code beth undo} grows with the length of a history. */
final class UndoPart {
  private static final int TABLES = 100;
  private static final int SHORT = 20;
  private static final int LONG = 200;
  private static final int RUNS = 3;
  private static final int MOST_RATIO = 12;
  private static final Duration LIMIT = Duration.ofMinutes(10);

  /** Each is for a table, {@code %1$s}. The last five follow the first five on the same tables. */
  private static final List<String> MIGRATIONS =
      List.of(
          "alter table %1$s rename column name to title; create index on %1$s (title);",
          "alter table %1$s add column active boolean not null default true;",
          "alter table %1$s alter column price type bigint using price * 100;",
          """
          create table %1$s_notes (id int primary key references %1$s, note text not null);
          insert into %1$s_notes select id, note from %1$s where note is not null;
          alter table %1$s drop column note;\
          """,
          """
          create table %1$s_kinds (id serial primary key, kind text not null unique);
          insert into %1$s_kinds (kind) select distinct kind from %1$s;
          alter table %1$s add column kind_id int references %1$s_kinds;
          update %1$s t set kind_id = k.id from %1$s_kinds k where k.kind = t.kind;
          alter table %1$s drop column kind;\
          """,
          "alter table %1$s drop column note;",
          """
          create table %1$s_old as select * from %1$s where not active;
          delete from %1$s where not active;\
          """,
          "update %1$s set price = price + 50;",
          "alter table %1$s alter column name set default '', add unique (name);",
          "alter table %1$s rename to %1$s_renamed;");

  private UndoPart() {}

  static String run(Setup setup, Path scratch) throws IOException {
    Path schema = scratch.resolve("schema.sql");
    String table =
        "create table t%d (id int primary key, name text not null, price decimal(8, 2),"
            + " note text, kind text not null);\n";
    Files.writeString(
        schema,
        IntStream.range(0, TABLES).mapToObj(table::formatted).collect(Collectors.joining()));
    Table rows = new Table(List.of("migrations", "run", "ms"));
    List<Duration> medians = new ArrayList<>();
    for (int count : List.of(SHORT, LONG)) {
      Path folder = history(scratch.resolve("history" + count), count);
      List<String> command =
          List.of(setup.launcher(), "undo", "--schema", schema.toString(), folder.toString());
      List<Duration> times = new ArrayList<>();
      for (int run = 1; run <= RUNS; run++) {
        setup.log().println("undo of " + count + " migrations, run " + run + " of " + RUNS);
        // Some migrations lose data, but none may be unknown.
        times.add(Child.run(command, LIMIT, scratch).expecting(1, "beth undo").time());
        rows.add(List.of(count, run, Table.millis(times.get(run - 1))));
      }
      medians.add(Trial.median(times, time -> time));
    }
    rows.writeCsv(setup.results().resolve("undo.csv"));
    Targets targets = new Targets();
    targets.ratio(
        "`beth undo` of %d migrations over %d tables, against %d".formatted(LONG, TABLES, SHORT),
        medians.get(1),
        medians.get(0),
        MOST_RATIO);
    return "Medians of %d cold runs, in [undo.csv](undo.csv).\n\n".formatted(RUNS)
        + targets.markdown();
  }

  /** Every ten migrations are one of each kind, on five more tables. */
  private static Path history(Path folder, int count) throws IOException {
    Files.createDirectories(folder);
    int kinds = MIGRATIONS.size();
    for (int i = 0; i < count; i++) {
      String table = "t" + (i / kinds * (kinds / 2) + i % (kinds / 2));
      Files.writeString(
          folder.resolve("V" + (i + 1) + "__step.sql"), MIGRATIONS.get(i % kinds).formatted(table));
    }
    return folder;
  }
}
