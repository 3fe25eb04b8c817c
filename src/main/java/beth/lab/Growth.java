package beth.lab;

import beth.syntax.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Families of solvable problems that grow with one number. */
public enum Growth {
  /** A keyed table of N columns, split into two halves, to be inverted. */
  WIDE(10_000),
  /** N views over N tables, of which the query needs three. */
  VIEWS(10_000),
  /** A path of 2N edges, from a view of the paths of two. */
  CHAIN(100),
  /** Documents nested N sets deep, shredded into one table a level, to be inverted. */
  DEEP(50),
  /** A keyed table of N columns, each recoded by a conditional, to be inverted. */
  COLUMNS(1_000),
  /** N migrations in a row, which split and rejoin, group, regroup and flatten, to be undone. */
  MIGRATIONS(1_000),
  /** A table cut into N ranges of days, to be put together again. */
  SHARDS(1_000);

  private final int most;

  private record Parts(String reference, List<String> statements) {}

  Growth(int most) {
    this.most = most;
  }

  /** The largest size on offer, which keeps the file within the language's limits. */
  public int most() {
    return most;
  }

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The problem file of size {@code n}, with its expected verdict and a reference answer. */
  public String text(int n) {
    Parts parts =
        switch (this) {
          case WIDE -> wide(n);
          case VIEWS -> views(n);
          case CHAIN -> chain(n);
          case DEEP -> deep(n);
          case COLUMNS -> columns(n);
          case MIGRATIONS -> migrations(n);
          case SHARDS -> shards(n);
        };
    return "# expect: synthesized\n# reference: %s\n%s\n"
        .formatted(parts.reference(), String.join("\n", parts.statements()));
  }

  public Specimen specimen(int n) {
    return Specimen.of(new Source(word() + " " + n, text(n)));
  }

  /** The items numbered from {@code from} up to {@code to}, each after a comma. */
  private static String more(int from, int to, IntFunction<String> item) {
    return IntStream.range(from, to)
        .mapToObj(i -> ", " + item.apply(i))
        .collect(Collectors.joining());
  }

  private static String list(int from, int to, IntFunction<String> item) {
    return more(from, to, item).substring(2);
  }

  private static Parts wide(int n) {
    int half = n / 2;
    IntFunction<String> copied = i -> "c" + i + ": t.c" + i;
    return new Parts(
        "{ (id: a.id%s) | a <- A, b <- B, a.id = b.id }"
            .formatted(more(0, n, i -> "c" + i + (i < half ? ": a.c" : ": b.c") + i)),
        List.of(
            "var T : {(id: Atom" + more(0, n, i -> "c" + i + ": Atom") + ")}",
            "key T(id)",
            "let A = { (id: t.id" + more(0, half, copied) + ") | t <- T }",
            "let B = { (id: t.id" + more(half, n, copied) + ") | t <- T }",
            "invert A, B"));
  }

  private static Parts views(int n) {
    List<String> statements = new ArrayList<>();
    statements.add("var " + list(0, n, i -> "T" + i) + " : {(Atom, Atom)}");
    for (int view = 0; view < n; view++) {
      int first = view;
      statements.add("let V" + view + " = " + join(2, i -> "T" + (first + i) % n));
    }
    statements.add("let Q = " + join(6, i -> "T" + (n / 2 + i) % n));
    statements.add("rewrite Q using " + list(0, n, i -> "V" + i));
    return new Parts(join(3, i -> "V" + (n / 2 + 2 * i) % n), statements);
  }

  private static String join(int length, IntFunction<String> table) {
    String steps =
        more(
            1,
            length,
            i -> "x" + i + " <- " + table.apply(i) + ", x" + (i - 1) + ".2 = x" + i + ".1");
    return "{ (x0.1, x" + (length - 1) + ".2) | x0 <- " + table.apply(0) + steps + " }";
  }

  private static Parts chain(int n) {
    return new Parts(
        power("V", n),
        List.of(
            "var E : {(Atom, Atom)}",
            "let V = " + power("E", 2),
            "let Q = " + power("E", 2 * n),
            "rewrite Q using V"));
  }

  private static String power(String edges, int length) {
    return length == 1
        ? edges
        : "{ (p.1, e.2) | p <- %s, e <- %s, p.2 = e.1 }".formatted(power(edges, length - 1), edges);
  }

  private static Parts deep(int n) {
    String type = "{(id: Atom)}";
    String reference = "";
    for (int level = n; level >= 1; level--) {
      String row = "r" + level;
      String kids = level == n ? "" : ", kids: " + reference;
      String parents = more(1, level, i -> row + ".k" + i + " = r" + i + ".k" + i);
      reference =
          "{ (id: " + row + ".k" + level + kids + ") | " + row + " <- L" + level + parents + " }";
      type = level == n ? type : "{(id: Atom, kids: " + type + ")}";
    }
    List<String> statements = new ArrayList<>(List.of("var D : " + type));
    for (int level = 1; level < n; level++) {
      statements.add(
          "assume forall %1$s, y in %2$s: %3$s.id = y.id implies %3$s = y"
              .formatted(descent(level, " in "), setAt(level), "x" + level));
    }
    for (int level = 1; level <= n; level++) {
      String keys = list(1, level + 1, i -> "k" + i + ": x" + i + ".id");
      statements.add("let L" + level + " = { (" + keys + ") | " + descent(level, " <- ") + " }");
    }
    statements.add("invert " + list(1, n + 1, i -> "L" + i));
    return new Parts(reference, statements);
  }

  private static Parts columns(int n) {
    List<String> statements =
        new ArrayList<>(
            List.of(
                "var T : {(id: Atom" + more(0, n, i -> "c" + i + ": String") + ")}", "key T(id)"));
    for (int i = 0; i < n; i++) {
      statements.add("assume forall t in T: t.c" + i + " in {\"yes\", \"no\"}");
    }
    String coded = more(0, n, i -> "c%1$d: if t.c%1$d = \"yes\" then 1 else 0".formatted(i));
    statements.add("let Coded = { (id: t.id" + coded + ") | t <- T }");
    statements.add("invert Coded");
    String decoded = more(0, n, i -> "c%1$d: if r.c%1$d = 1 then \"yes\" else \"no\"".formatted(i));
    return new Parts("{ (id: r.id" + decoded + ") | r <- Coded }", statements);
  }

  private static Parts migrations(int n) {
    List<String> statements =
        new ArrayList<>(
            List.of("var T0 : {(id: Atom, c0: Atom, c1: Atom, c2: Atom)}", "key T0(id)"));
    for (int step = 1; step <= n; step++) {
      String last = "T" + (step - 1);
      int column = step % 3;
      int before = (step - 1) % 3;
      String rest = rest(column, i -> "s");
      statements.add(
          "let T"
              + step
              + " = "
              + switch (step % 4) {
                case 1 ->
                    "{ (c%1$d: a.2, %2$s) | a <- { (r.id, r.c%1$d) | r <- %3$s }, s <- { (%2$s) | s <- %3$s }, a.1 = s.id }"
                        .formatted(column, rest, last);
                case 2 ->
                    "{ (c%1$d: r.c%1$d, rows: { (%2$s) | s <- %3$s, s.c%1$d = r.c%1$d }) | r <- %3$s }"
                        .formatted(column, rest, last);
                case 3 ->
                    "{ (c%1$d: r.c%1$d, rows: { (%2$s) | h <- %3$s, s <- h.rows, s.c%1$d = r.c%1$d }) | g <- %3$s, r <- g.rows }"
                        .formatted(column, rest(column, i -> i == before ? "h" : "s"), last);
                default -> flattened(step - 1);
              });
    }
    statements.add("invert T" + n);
    return new Parts(n % 4 < 2 ? "T" + n : flattened(n), statements);
  }

  /** The fields of a migrated row but one, each read from a variable. */
  private static String rest(int column, IntFunction<String> row) {
    return "id: s.id"
        + more(
            1,
            3,
            i -> "c%1$d: %2$s.c%1$d".formatted((column + i) % 3, row.apply((column + i) % 3)));
  }

  private static String flattened(int step) {
    return "{ (c%1$d: g.c%1$d, %2$s) | g <- T%3$d, s <- g.rows }"
        .formatted(step % 3, rest(step % 3, i -> "s"), step);
  }

  private static Parts shards(int n) {
    List<String> statements =
        new ArrayList<>(
            List.of(
                "var T : {(sensor: Atom, day: Int, reading: Int)}",
                "key T(sensor, day)",
                "assume forall t in T: t.day >= 0 and t.day < " + 30 * n));
    for (int i = 0; i < n; i++) {
      statements.add(
          "let S%d = { t | t <- T, t.day >= %d, t.day < %d }".formatted(i, 30 * i, 30 * i + 30));
    }
    String shards = list(0, n, i -> "S" + i);
    statements.add("invert " + shards);
    return new Parts(shards.replace(",", " union"), statements);
  }

  private static String descent(int levels, String binder) {
    return list(1, levels + 1, i -> "x" + i + binder + setAt(i));
  }

  private static String setAt(int level) {
    return level == 1 ? "D" : "x" + (level - 1) + ".kids";
  }
}
