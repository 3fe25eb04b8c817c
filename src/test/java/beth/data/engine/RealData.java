package beth.data.engine;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import beth.interpret.Sample;
import beth.nrc.Subexpressions;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.nrc.Values;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Programs and data with optionals, missing fields, lists, maps, times and Json. */
final class RealData {
  private static final String INPUTS =
      """
      type Row = (k: Int, o: Int?, m?: Int, b?: Int?, on: Bool?, d: Date?, j: Json, l: [Int?],
                  f: {String => Int}, p: (x: Int?, s: {Int?})?, n: [Int]?)
      var T, U : {Row}
      var W : {(at: Timestamp, x: Number?, s: String?, u: Unit?, deep: [(a?: {String => [Date]}, z: {Number})])}
      var L : [(a: Int?, s: String)]
      var M : {String => Int?}
      var o : Int?
      var q : (l: [Int?], p: (x: Int?)?)
      """;

  /**
   * For each sort, the ways to write it. A capital in angle brackets is a hole, {@code @} is a row
   * in scope, and {@code $} is a new row, which holes after it may use. The first two end the
   * recursion.
   */
  private static final Map<String, List<String>> GRAMMAR =
      Map.of(
          "I",
              List.of(
                  "@.k",
                  "1",
                  "(<O> ?? <I>)",
                  "(<I> + <I>)",
                  "((@.p ?? (x: 2, s: {})).x ?? 0)",
                  "get({ $.k | $ <- U, <B> })"),
          "O",
              List.of(
                  "@.o",
                  "@.m",
                  "(@.b ?? @.o)",
                  "o",
                  "(<O> ?? <O>)",
                  "(if <B> then <O> else null)",
                  "(if <B> then <I> else <O>)",
                  "get(<S>)",
                  "get({ y.x | y <- @.p })"),
          "S",
              List.of(
                  "{ y | y <- @.l }",
                  "{ y | z <- @.p, y <- z.s }",
                  "{<O>, <O>}",
                  "{ <O> | $ <- U, <B> }",
                  "(<S> minus <S>)",
                  "(<S> union { y + 1 | y <- <O> })",
                  "{ e.value | e <- entries(<L>), e.key < 2 }"),
          "L",
              List.of(
                  "@.l",
                  "q.l",
                  "[<O>, <I>]",
                  "[ y ?? <O> | y <- <L> ]",
                  "(@.n ?? <L>)",
                  "list({ (key: $.k, value: <O>) | $ <- U, <B> })",
                  "list({ e | e <- entries(<L>), e.value != null })"),
          "F",
              List.of(
                  "@.f",
                  "map({ e | e <- entries(@.f), e.value > 0 })",
                  "map(entries(@.f) union entries(@.f))",
                  "map({ (key: e.key, value: <I>) | e <- entries(<F>) })"),
          "B",
              List.of(
                  "@.o = @.m",
                  "@.o = @.k",
                  "<O> = <O>",
                  "<O> != <O>",
                  "<O> = null",
                  "<I> < <I>",
                  "<O> in <S>",
                  "<O> in <L>",
                  "<L> = <L>",
                  "<F> != <F>",
                  "@.p = @.p",
                  "@.p != @.p",
                  "@.j = @.j",
                  "(exists y in @.b: y = <O>)",
                  "(@.on ?? false)",
                  "@ in U",
                  "(exists y in <O>: y <= <I>)",
                  "(forall y in @.d: exists z in @.d: y < z)",
                  "(exists $ in U: <B> and <B>)",
                  "(forall $ in T: <B> or <B>)",
                  "(<B> or <B>)",
                  "(not <B>)"),
          "V",
              List.of(
                  "@.p",
                  "(@.on, @.d, @.j, @.n)",
                  "<O>",
                  "<S>",
                  "<L>",
                  "<F>",
                  "<B>",
                  "(a?: <O>, b: <V>)",
                  "(if <B> then (a: <L>) else null)",
                  "{ <V> | $ <- U, <B> }",
                  "[ (y, <V>) | y <- <L> ]"),
          "Q",
              List.of(
                  "{ (r.k, <V>) | r <- T }",
                  "{ <V> | r <- T, <B> }",
                  "{ (r.k, r.o) | r <- T, <B> }",
                  "{ (r.k, $.k, <V>) | r <- T, $ <- U, <B> }"));

  private static final Pattern PART = Pattern.compile("<([A-Z])>|@|\\$");

  private RealData() {}

  static Sample of(String program) {
    Sample all = Sample.of(INPUTS, program);
    Map<String, Type> read = new LinkedHashMap<>(all.inputs());
    read.keySet().retainAll(Subexpressions.freeNames(all.program()));
    return new Sample(all.program(), read);
  }

  /** A program for each plan that random ones seldom or never reach. */
  static Stream<String> programs() {
    return Stream.of(
        "T",
        "W",
        "L",
        "M",
        "o",
        "q",
        "T minus U",
        "(first: L, second: M)",
        "[ (r.s, r.a ?? 0) | r <- L ]",
        "{ (e.key, x.a) | e <- entries(M), x <- L, e.value = x.a }",
        "list({ (key: t.k, value: t.o) | t <- T })",
        "list({ (key: t.k, value: 1) | t <- T })",
        "map({ (key: r.s, value: r.a) | r <- L })",
        "{ (t.o, { u.l | u <- T, u.o = t.o }) | t <- T }",
        "{ (t.p, { (u.k, u.f) | u <- T, u.p = t.p }) | t <- T }",
        "{ (t.k, { u.k | u <- U, u.o = t.k }) | t <- T }",
        "{ (t.o, { u.k | u <- U, t.o = u.k }) | t <- T }",
        "{ t.k | t <- T, forall u in T: u.k = t.k implies u.o = t.o }",
        "{ t.k | t <- T, exists u in U: u.k = t.k and u.p != t.p }",
        "{ (t.k, get({ (u.o, u.p, u.l) | u <- U, u.k = t.k })) | t <- T }",
        "{ (t.k, e.key, e.value) | t <- T, e <- entries(t.l) }",
        "{ (t.k, x) | t <- T, l <- t.n, x <- l }",
        "{ (t.k, [ { u.k | u <- U, u.o = x } | x <- t.l ]) | t <- T }",
        "{ (w.at, { x * x + 0.5 | x <- w.x }, w.s ?? \"none\") | w <- W, v <- W, v.at < w.at }",
        "{ (w.at, { v.deep | v <- W, v.at <= w.at, v.deep != w.deep }) | w <- W }",
        "{ d | w <- W, x <- w.deep, a <- x.a, e <- entries(a), d <- e.value }",
        "{ (t.d ?? \"2024-02-29\", t.o ?? 0.5) | t <- T }",
        "{ w.at | w <- W, w.at > \"1970-01-01T00:00:00.5Z\" }",
        "{ (t.k, u.k) | t <- T, u <- U, exists p in u.p: p.x = o }",
        "{ (a: t.k) | t <- T } union { (a: t.o) | t <- U }");
  }

  static Sample program(long seed) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    List<String> queries = GRAMMAR.get("Q");
    String text = fill(queries.get(random.nextInt(queries.size())), 3, 0, random);
    return assertDoesNotThrow(() -> of(text), text);
  }

  private static String fill(String form, int depth, int outer, Random random) {
    int rows = form.contains("$") ? outer + 1 : outer;
    return PART.matcher(form)
        .replaceAll(
            part -> {
              if (part.group(1) == null) {
                int row =
                    part.group().equals("$") || random.nextBoolean()
                        ? rows
                        : random.nextInt(rows + 1);
                return row == 0 ? "r" : "r" + row;
              }
              List<String> forms = GRAMMAR.get(part.group(1));
              boolean leaf = depth == 0 || random.nextInt(4) == 0;
              return fill(
                  forms.get(random.nextInt(leaf ? 2 : forms.size())), depth - 1, rows, random);
            });
  }

  static Map<String, Value> instance(Sample sample, long seed) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    Map<String, Value> instance = new LinkedHashMap<>();
    sample
        .inputs()
        .forEach((name, type) -> instance.put(name, value(type, 4 + random.nextInt(4), random)));
    if (instance.containsKey("T") && instance.containsKey("U")) {
      List<Value> rows = new ArrayList<>(instance.get("U").members());
      rows.add(instance.get("T").members().get(0));
      instance.put("U", new Value.SetValue(rows));
    }
    return instance;
  }

  /** A value over so few atoms that rows meet. A collection is drawn with the given size. */
  private static Value value(Type type, int size, Random random) {
    if (type instanceof Type.AtomType) {
      int n = random.nextInt(3);
      return type.erased() == Type.AtomType.STRING
          ? new Value.Text(List.of("\"a\"", "\"\uFF21\"", "\"\uD83D\uDE00\"").get(n))
          : type.erased() == Type.AtomType.INT
              ? Value.Int.of(n)
              : Value.number(BigDecimal.valueOf(750_001L * (n - 1), type.isTime() ? 6 : 3));
    } else if (type instanceof Type.RecordType record) {
      Map<String, Value> fields = new HashMap<>();
      record
          .fields()
          .forEach((label, field) -> fields.put(label, value(field, random.nextInt(3), random)));
      return new Value.RecordValue(fields);
    }
    List<Value> members =
        Stream.generate(() -> value(type.element(), random.nextInt(3), random))
            .limit(size)
            .toList();
    return Values.fitted(new Value.SetValue(members), type);
  }
}
