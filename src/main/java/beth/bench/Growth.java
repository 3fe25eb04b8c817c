package beth.bench;

import beth.soak.Specimen;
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
  DEEP(50);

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

  private static String descent(int levels, String binder) {
    return list(1, levels + 1, i -> "x" + i + binder + setAt(i));
  }

  private static String setAt(int level) {
    return level == 1 ? "D" : "x" + (level - 1) + ".kids";
  }
}
