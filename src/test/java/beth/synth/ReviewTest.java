package beth.synth;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.nrc.Deadline;
import beth.nrc.Problem;
import beth.refute.Candidates;
import beth.syntax.Language;
import beth.syntax.Source;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReviewTest {
  private static Problem problem(String text) {
    return Language.problem(new Source("a.beth", text));
  }

  private static Review review(String text) {
    Problem problem = problem(text);
    return Review.of(problem, problem.tasks().get(0), Options.DEFAULT, Deadline.never());
  }

  private static Verdict.Refuted refuted(String text) {
    return assertInstanceOf(Verdict.Refuted.class, review(text).verdict());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
          assume 1 in R assume 2 in S assume 1 not in R; these statements contradict each other, so any program is right: 'assume 1 in R', 'assume 1 not in R'
          assume exists x in R: x < x; no instance meets this statement, so any program is right: 'assume exists x in R: x < x'
          assume forall x in R: x > 5 assume 1 in S assume forall x in R: x < 3; these statements force R to be empty: 'assume forall x in R: x > 5', 'assume forall x in R: x < 3'
          assume forall x in R, y in R: x != y; this statement forces R to be empty: 'assume forall x in R, y in R: x != y'
          assume forall x in R: x <= 7; this statement forces V to be empty: 'assume forall x in R: x <= 7'
          assume forall x in R: x = 123456 + 1 assume R subset S;
          assume S subset R assume forall x in R: x != x; this statement forces R to be empty: 'assume forall x in R: x != x'
          assume R = {};
          """)
  void assumptionsThatLeaveNothingAreNamed(String statements, @Nullable String warning) {
    String text = "var R, S : {Int} let V = { x | x <- R, x > 7 } %s synthesize R from V";
    assertEquals(
        warning == null ? List.of() : List.of(warning),
        review(text.formatted(statements)).warnings());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          forall t in R: t.id > 0 and t.boss = null;
          forall t in R: t.tags = {};
          forall t in R: t.id > 0 implies t.boss = null;
          forall t in R, b in t.boss: b < b; R.boss to be null
          """)
  void aFieldMayBeEmptyOnPurpose(String formula, @Nullable String forced) {
    String text = "var R : {(id: Int, boss: Int?, tags: {Int})} assume %s synthesize R from R";
    assertEquals(
        forced == null
            ? List.of()
            : List.of("this statement forces " + forced + ": 'assume " + formula + "'"),
        review(text.formatted(formula)).warnings());
  }

  @Test
  void aSearchThatUsesUpTheTimeKeepsItsWarning() {
    Problem problem = problem("var R, S : {Int} assume forall s in S: s < s synthesize R from S");
    Deadline deadline = Deadline.never();
    Options spending =
        Options.DEFAULT.withCandidates(
            task -> {
              deadline.cancel();
              return List.of();
            });
    Review review = Review.of(problem, problem.tasks().get(0), spending, deadline);
    assertTrue(deadline.expired());
    assertEquals(
        List.of("this statement forces S to be empty: 'assume forall s in S: s < s'"),
        review.warnings());
  }

  @Test
  void aViewMayBeEmptyByItself() {
    assertEquals(
        List.of("V is always empty, by its definition"),
        review("var R : {Int} let V = { x | x <- R, x > 7, x < 8 } invert V").warnings());
  }

  @Test
  void anInnerSetMayBeForcedToBeEmpty() {
    String statement = "assume forall r in R, t in r.tags: t > 5 and t < 2";
    assertEquals(
        List.of("this statement forces R.tags to be empty: '" + statement + "'"),
        review("var R : {(id: Int, tags: {Int})} " + statement + " synthesize R from R")
            .warnings());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          var T : {Int} assume forall t in T: exists e in E: e.id = t and e.pay > 9; forall e in E: e.pay > 9 implies exists t in T: e.id = t
          var T : {Int} assume forall t in T: (id: t, pay: 9) in E; forall x in E: x.pay = 9 implies exists t in T: t = x.id
          var T : {(id: Int, pay: Int)} assume T subset E assume forall t in T: t.pay > 9; forall t in E: t.pay > 9 implies t in T
          var T : {(id: Int, pay: Int)} key T(id) assume forall t in T: t in E and t.pay > 9 assume forall u in T: u.id < 5; forall t in E: t.pay > 9 and t.id < 5 implies t in T
          var T : {Int} assume forall t in T: exists e in E: e.id = t assume forall t in T: (id: t, pay: 0) not in E; forall t in { e.id | e <- E }: (id: t, pay: 0) not in E implies t in T
          var T : {Int} var R : {(a: Int, b?: Int)} assume forall t in T: (a: t, b?: 1) in R synthesize T from R; forall x in R: x.b = 1 implies exists t in T: t = x.a
          var S, U, T : {Int} assume T subset S and T subset U synthesize T from S, U; S intersect U subset T
          var T : Int assume forall e in E: e.pay <= T; exists e in E: e.pay = T
          var S, T : {Int} assume S union T = { e.id | e <- E } synthesize T from E, S; S intersect T = {}
          """)
  void whatIsLikelyToBeMeantComesFirst(String statements, String meant) {
    String text = "var E : {(id: Int, pay: Int)} " + statements + " synthesize T from E";
    assertEquals("assume " + meant, refuted(text).suggestions().get(0));
  }

  @Test
  void aStatementBelowTheTaskIsSaidToStandThere() {
    String text =
        """
        var R : {(id: Int, a: Int, b: Int)}
        let A = { (r.id, r.a) | r <- R }  let B = { (r.id, r.b) | r <- R }
        invert A, B
        key R( id )
        """;
    Review review = review(text);
    assertEquals(
        List.of(
            "a task sees only the statements above it, and this stands below the last:"
                + " 'key R( id )'"),
        review.warnings());
    assertEquals(List.of("key R( id )"), refuted(text).suggestions());
    assertEquals(List.of("key R( id )  # stands below the task: move it up"), review.advice());
    assertEquals(List.of(), review(text + "invert A, B").warnings());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          forall g in Grants: g.role = "admin" implies g.user in Admins; forall x in Admins: exists g in Grants: g.role = "admin" and g.user = x
          forall g in Grants: g.user in Admins; forall x in Admins: exists g in Grants: g.user = x
          forall g in Grants: exists a in Admins: a = g.user; forall a in Admins: exists g in Grants: a = g.user
          { g.user | g <- Grants } subset Admins; Admins subset { g.user | g <- Grants }
          Admins subset { g.user | g <- Grants } and (forall g in Grants: g.user in Admins implies g.role = "admin"); { g.user | g <- Grants } subset Admins
          """)
  void theConverseComesFirstAndUnrelatedColumnsNever(String stated, String converse) {
    String text = "var Grants : {(user: String, role: String)} var Admins : {String} assume ";
    List<String> found = refuted(text + stated + " synthesize Admins from Grants").suggestions();
    assertEquals("assume " + converse, found.get(0));
    assertTrue(found.stream().noneMatch(one -> one.matches(".*role (= a|in ).*")), found::toString);
  }

  @Test
  void aKeyThatIsNamedLikeOneComesFirst() {
    String text =
        """
        var R : {(age: Int, city: String, user_id: Int)}
        let A = { (r.age, r.user_id, r.city) | r <- R }  invert A
        """;
    assertEquals(
        "key R(user_id)", Candidates.plausible(problem(text).tasks().get(0)).get(0).text());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          key R(id) let V = { (r.id, r.a, r.tags) | r <- R } invert V; the field b of R
          key R(id) let V = { (r.id, r.tags) | r <- R } invert V; the fields a and b of R
          let V = { (r.id, r.a) | r <- R } let Q = { r.b | r <- R } rewrite Q using V; the field b of R, on which Q depends
          let V = { (r.id, r.a, r.tags) | r <- R } let W = { (r.id, r.b, r.tags) | r <- R } invert V, W; which R.b goes with which R.a
          assume forall r in R: r.tags != {} let V = { (r.id, r.a, r.b, t) | r <- R, t <- r.tags } invert V; how R.tags is divided among the rows
          let V = { x | x <- A, x != 4 } invert V; whether A has a member such as 4
          let V = A union B invert V; which members belong to A and which to B
          var D : {(k: Int, m: {(x: Int, y: Int)})} key D(k) assume exists d in D, e in D: d.k < e.k let V = { (d.k, { m.x | m <- d.m }) | d <- D } invert V; the field y of D.m
          var n : Int synthesize n from A; the value of n
          var N : {{Int}} assume {} not in N let V = flatten(N) invert V; how the members of N are grouped
          """)
  void oneSentenceTellsWhatIsLost(String statements, String lost) {
    String text =
        "var R : {(id: Int, a: Int, b: String, tags: {Int})} var A, B : {Int} " + statements;
    assertEquals(
        "The inputs do not determine " + lost + ".",
        Loss.of(problem(text).tasks().get(0), refuted(text).counterexample()));
  }
}
