package beth.data.engine;

import beth.interpret.Sample;
import beth.nrc.Subexpressions;
import beth.nrc.Type;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;

/** A program for each way in which the compiler can plan a query. */
final class Shapes {
  private static final String INPUTS =
      """
      var R, S : {(a: Int, b: Int)}
      var N : {(a: Int, s: {Int})}
      var D : {(name: String, kids: {(on: Bool, id: Int, tags: {Int})})}
      var p : (n: Int, s: {Int}, on: Bool)
      var U : {(u: Unit)}
      var M : {(a: Int, x: Number, s: {Number})}
      function f(Int) : Int  function g(Number, String) : String  function c() : Number
      """;

  private Shapes() {}

  static Sample of(String program) {
    Sample all = Sample.of(INPUTS, program);
    Map<String, Type> read = new LinkedHashMap<>(all.inputs());
    read.keySet().retainAll(Subexpressions.freeNames(all.program()));
    return new Sample(all.program(), read);
  }

  /** Programs that need only equality joins. */
  static Stream<String> linear() {
    return Stream.of(
        "{ (r.a, { s.b | s <- S, s.a = r.a }) | r <- R }",
        "{ { s.b | s <- S, s.a = r.a } union {r.b} | r <- R }",
        "R minus S",
        "{ (r.a, r in S) | r <- R }",
        "{ r | r <- R, r in S or (a: r.b, b: r.a) in S }",
        "{ r | r <- R, forall s in R: s.a = r.a implies s.b <= r.b }",
        "{ r | r <- R, exists s in S: s.a = r.a and s.b != r.b }",
        "{ r | r <- R, exists s in S: s.a = r.a and s.b < r.b and s.b != 0 and r.a < s.b }",
        "{ r | r <- R, exists s in S: s.a = r.a or s.b = r.b }",
        "{ r | r <- R, not exists s in S: s.a = r.a or s.b = r.b }",
        "{ (r.a, s.b) | r <- R, s <- S, r.a = s.a or r.b = s.b }",
        "{ (r.a, s.b) | r <- R, s <- S, exists t in R: t.a = r.b and t.b = s.a }",
        "{ (r.b, n.a) | r <- R, n <- N, r.a in n.s }",
        "{ (n.a, m.a) | n <- N, m <- N, n.s = m.s }",
        "{ (n.a, { r.b | x <- n.s, r <- R, r.a = x }) | n <- N }",
        "{ n | n <- N, forall x in n.s: exists r in R: r.a = x }",
        "{ (r.a, get({ s.b | s <- S, s.a = r.a })) | r <- R }",
        "{ (r.a, get({ n | n <- N, n.a = r.a })) | r <- R }",
        "{ (d.name, { (k.tags minus {k.id}, k.on) | k <- d.kids, k.on or 1 in k.tags }) | d <- D }",
        "{ d | d <- D, exists k in d.kids: forall t in k.tags: t != k.id }",
        "{ (r.a, x) | r <- R, x <- { s.b | s <- S, s.a = r.a }, x = r.b }",
        "{ (r.a + r.b, 2 * r.a - 1, -r.b, r.a * r.b) | r <- R }",
        "{ (m.x * m.x, 0.5 * m.a, m.x - m.a, { y + m.x | y <- m.s, 2 * y > m.a }) | m <- M }",
        "{ (r.a, s.b) | r <- R, s <- S, r.a + 1 = s.a - s.b }",
        "{ (r.b, m.x) | r <- R, m <- M, r.a = m.x }",
        "{ (f(r.a), g(r.b, \"x\"), c() + r.a) | r <- R, s <- S, f(r.b) = s.a }",
        "{ (r.a, get({ s.b | s <- S, s.a = r.a }) + (if r.a < r.b then r.a else 0.5)) | r <- R }");
  }

  static Stream<String> all() {
    return Stream.concat(
        linear(),
        Stream.of(
            "{ r | r <- R, forall s in R: s.b <= r.b }",
            "{ (r, s) | r <- R, s <- S, r.a < s.b }",
            "{ (r.a, { s | s <- S, s.a < r.b }) | r <- R }",
            "{ (n.a, m.a) | n <- N, m <- N, n.s subset m.s }",
            "{ r.a | r <- R, { s.b | s <- S, s.a = r.a } = p.s }",
            "{ (r.a, if p.on then p.s else {r.b, p.n}) | r <- R, r.a != p.n }",
            "(same: R = S, all: R, one: get(R), none: { r | r <- R, false })",
            "{ r | r <- R, false }",
            "{ x | n <- {get(N)}, x <- n.s }",
            "{ (u, ()) | u <- U }",
            "{ {}, {{}}, {R} }",
            "R subset S",
            "{ r | r <- R, forall s in R: s.a + s.b <= r.a + r.b }",
            "{ (m.a, n.a) | m <- M, n <- N, m.s = n.s }",
            "{ (m.a in m.s, m.x in p.s, m.s union p.s) | m <- M }",
            "{ r.a | r <- R } union { m.x | m <- M }",
            "()"));
  }
}
