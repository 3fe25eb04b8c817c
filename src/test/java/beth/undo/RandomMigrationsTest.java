package beth.undo;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.Migrations;
import beth.Undoing;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Random migrations are undone on PostgreSQL with nothing lost, or shown there to lose data. */
class RandomMigrationsTest {
  private static final int CASES = Integer.getInteger("migrations", 16);
  private static final int SEED = Integer.getInteger("seed", 1);

  private static final String SCHEMA =
      """
      create table p (id int primary key, n int default 3 check (n <> 5), s text, b boolean);
      create table c (id serial primary key, p int references p on delete cascade, n int not null,
        s text unique, b boolean not null default true);
      create table k (n int, s text not null, b boolean);
      create index on c (p, n) where b;
      """;

  /**
   * In a step, T is a table and N, S and B are columns of it: a number, a string and a flag. Each
   * name that ends in # is new. What follows the arrow takes the place of what is before it.
   */
  private static final List<String> LOSSLESS =
      List.of(
          "alter table T rename to t#; T>t#",
          "alter table T rename N to n#; N>n#",
          "alter table T add x# int not null default 7;",
          "alter table T add x# serial unique;",
          "alter table T alter N type bigint, alter N drop default;",
          "alter table T alter S drop not null, alter B set default false;",
          "create index i# on T (S); alter table T add check (N < 5000);",
          "update T set B = not B;",
          "update T set N = N + 10 where B;",
          "update T set S = 'x:' || S;",
          "alter table T add n# bigint; update T set n# = 1 - N; alter table T drop N; N>n#",
          """
          alter table T add s# text; update T set s# = case when B then 'yes' when not B then 'no' end;
          alter table T drop B, add b# boolean; B>b#\
          """,
          """
          create table l# (id serial primary key, word text not null unique);
          insert into l# (word) select distinct S from T where S is not null;
          alter table T add r# int references l#;
          update T set r# = l.id from l# l where l.word = T.S;
          alter table T drop S, add s# text; S>s#\
          """,
          """
          create table e# as select id, S from T where S is not null;
          alter table T drop S, add s# text; S>s#\
          """,
          "create table a# as select * from T where N > 1; delete from T where N > 1;");

  private static final List<String> RISKY =
      List.of(
          "update T set N = 0 where N is null;",
          "update T set S = 'a' where B;",
          "delete from T where N = 1;",
          "alter table T drop B, add b# boolean; B>b#",
          "create table t# as select distinct * from T; drop table T cascade; T>t#");

  @Test
  void nothingIsLost() throws Exception {
    int undone = 0;
    try (RoundTrips postgres = new RoundTrips()) {
      for (int seed = SEED; seed < SEED + CASES; seed++) {
        Random random = new Random(seed * 7919L);
        boolean risky = seed % 4 == 0;
        String migration = migration(random, risky);
        Undoing answer = Migrations.from(SCHEMA).undo(migration, Duration.ofSeconds(10));
        int ran = postgres.confirm(SCHEMA, migration, answer, random);
        undone += answer instanceof Undoing.Script && ran > 0 ? 1 : 0;
        // Rows that leave p take those of c with them.
        boolean loses = risky || migration.contains("delete from");
        assertFalse(answer instanceof Undoing.Lossy && !loses, migration);
      }
    }
    assertTrue(undone >= CASES / 2, undone + " of " + CASES);
  }

  private static String migration(Random random, boolean risky) {
    List<Map<String, String>> tables = new ArrayList<>();
    for (String table : List.of("p", "c", "k")) {
      tables.add(new HashMap<>(Map.of("T", table, "N", "n", "S", "s", "B", "b")));
    }
    StringBuilder sql = new StringBuilder();
    int steps = 1 + random.nextInt(4);
    for (int i = 0; i < steps; i++) {
      List<String> kinds = risky && i == steps - 1 ? RISKY : LOSSLESS;
      String step = kinds.get(random.nextInt(kinds.size())).replace("#", "" + i);
      Map<String, String> names = tables.get(random.nextInt(step.contains("select id") ? 2 : 3));
      int end = step.lastIndexOf(';') + 1;
      sql.append(
          Pattern.compile("\\b[TNSB]\\b")
              .matcher(step.substring(0, end))
              .replaceAll(m -> names.get(m.group())));
      sql.append('\n');
      if (end < step.length()) {
        names.put(step.substring(end + 1, end + 2), step.substring(end + 3));
      }
    }
    return sql.toString();
  }
}
