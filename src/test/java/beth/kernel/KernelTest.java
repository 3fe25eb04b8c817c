package beth.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.logic.Fixture;
import beth.logic.FormulaText;
import beth.logic.Sequent;
import beth.nrc.Deadline;
import beth.nrc.LimitExceeded;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

class KernelTest {
  private static final Fixture VARIABLES =
      new Fixture(
          """
          var A, B, C : {Atom}  var a, b, c : Atom  var i, j, k, m : Int
          var X, Y : {{Atom}}  var G, H : {(Atom, {Atom})}
          """);

  /** A proof by cases: L1 to L4 make B a member of Y whether or not B or A has members. */
  private static final String CASES =
      "A in Y; forall x in A: B in Y; forall x in B: B in Y; forall s in X: s = B |- X Y";

  private static final String BY_CASES =
      "z subset ; e forall L4 z.1 ; s subst e ; w %s z.2 L1"
          + " { p or L3 { q member z.2 p } { f forall p w.1 ; n or f } }"
          + " { p or L2 { q member z.2 p } { f forall p w.1 ; n or f } }";

  private static Proof accepts(String sequent, String steps) {
    Sequent claim = VARIABLES.sequent(sequent);
    Derivation derivation = Steps.parse(steps);
    Proof proof = Kernel.check(claim, derivation, Deadline.never());
    assertSame(claim, proof.sequent());
    assertSame(derivation, proof.derivation());
    assertEquals(derivation.rule(), proof.root().rule());
    return proof;
  }

  private static void rejects(String sequent, String steps, String message) {
    Rejection rejection = assertThrows(Rejection.class, () -> accepts(sequent, steps));
    assertEquals(message, rejection.getMessage());
    assertTrue(message.startsWith("step " + rejection.step().label() + " "));
  }

  private static List<String> added(Inference step, int premise) {
    return step.premises().get(premise).added().stream()
        .map(h -> h.name() + (h.goal() ? " denies " : " is ") + FormulaText.of(h.formula()))
        .toList();
  }

  @Test
  void subset() {
    Proof proof = accepts("a = a |- A A", "z subset ; m member z.2 z.1");
    assertEquals(List.of("z.1 is z_z ∈ A", "z.2 denies z_z ∉ A"), added(proof.root(), 0));
    assertEquals(-1, proof.root().premises().get(0).leaf());
    rejects("a != b", "z subset ; c clash L1", "step z (subset): the goal is no inclusion");
    rejects(
        "true |- A A",
        "z subset ; y subset ; m member y.2 y.1",
        "step y (subset): the goal is no inclusion");
    rejects("false |- A B", "c or L1", "step c (or): the proof of an inclusion starts with subset");
    rejects(
        "a in A |- A A",
        "z subset L1 ; m member z.2 z.1",
        "step z (subset): takes 0 argument(s), but has 1");
  }

  @Test
  void theNewElementOfAnInclusionIsFresh() {
    rejects(
        "a in B |- A B",
        "z subset ; m member z.2 L1",
        "step m (member): z_z and a are not the same term");
  }

  @Test
  void memberOfAtoms() {
    assertFalse(
        accepts("A subset B |- A B", "z subset ; f forall L1 z.1 ; m member z.2 f").classical());
    rejects(
        "true |- A B",
        "z subset ; m member z.2 z.1",
        "step m (member): B and A are not the same term");
    rejects(
        "a not in A; a in A |- A B",
        "z subset ; m member L1 L2",
        "step m (member): L1 is not an open goal");
    rejects(
        "true |- A A",
        "z subset ; m member z.2 z.2",
        "step m (member): z.2 is a goal, not a hypothesis");
    rejects(
        "a not in B |- A B",
        "z subset ; m member z.2 L1",
        "step m (member): L1 is not a membership: a ∉ B");
    rejects(
        "true |- A A",
        "z subset ; m member z.2",
        "step m (member): takes 2 argument(s), but has 1");
  }

  @Test
  void memberOfSetsNeedsBothInclusions() {
    String sequent = "B in Y; forall s in X: s subset B; forall s in X: B subset s |- X Y";
    String forward = "{ p forall L2 z.1 ; q forall p w.1 ; r member w.2 q }";
    String backward = "{ p forall L3 z.1 ; q forall p w.1 ; r member w.2 q }";
    Proof proof = accepts(sequent, "z subset ; w member z.2 L1 " + forward + " " + backward);
    Inference member = proof.root().premises().get(0).proof();
    assertEquals(List.of("w.1 is z_w ∈ z_z", "w.2 denies z_w ∉ B"), added(member, 0));
    assertEquals(List.of("w.1 is z_w ∈ B", "w.2 denies z_w ∉ z_z"), added(member, 1));
    assertFalse(proof.classical());
    rejects(
        sequent,
        "z subset ; w member z.2 L1 " + forward,
        "step w (member): needs 2 premise(s), but has 1");
    rejects(
        sequent,
        "z subset ; w member z.2 L1 " + forward + " " + forward,
        "step q (forall): z_z and B are not the same term");
  }

  @Test
  void memberOfRecordsNeedsTheSameAtomsAndSkipsTheSameSets() {
    String open = "z subset ; f forall L2 z.1 ; e and f ; ";
    String sequent = "(a, A) in H; forall g in G: g.1 = a and g.2 = A |- G H";
    accepts(sequent, open + "s subst e.1 e.2 ; m member z.2 L1");
    rejects(
        sequent,
        open + "s subst e.2 ; m member z.2 L1",
        "step m (member): z_z.1 and a are not the same term");
    rejects(
        sequent,
        open + "s subst e.1 ; m member z.2 L1",
        "step m (member): needs 2 premise(s), but has 0");
    String both = "{ t subst e.2 ; n member m.2 m.1 } ";
    Inference step = accepts(sequent, open + "s subst e.1 ; m member z.2 L1 " + both + both).root();
    while (step.rule() != Rule.MEMBER) {
      step = step.premises().get(0).proof();
    }
    assertEquals(List.of(1, 1), step.premises().stream().map(Inference.Premise::leaf).toList());
  }

  @Test
  void onlyTheClassicalRuleKeepsOuterGoalsOpen() {
    assertTrue(accepts(CASES, BY_CASES.formatted("member-classical")).classical());
    rejects(CASES, BY_CASES.formatted("member"), "step q (member): z.2 is not an open goal");
    rejects(
        "a not in A; a in A",
        "m member-classical L1 L2",
        "step m (member-classical): L1 is not an open goal");
  }

  @Test
  void aHypothesisIsNoGoal() {
    String sequent = "exists x in A: x not in A |- B C";
    rejects(
        sequent,
        "z subset ; e exists L1 ; m member e.2 e.1",
        "step m (member): e.2 is not an open goal");
    Proof proof = accepts(sequent, "z subset ; e exists L1 ; m differ e.2 e.1");
    Inference last = proof.root().premises().get(0).proof().premises().get(0).proof();
    assertEquals(List.of("e.2", "e.1"), last.arguments().stream().map(Hypothesis::name).toList());
  }

  @Test
  void aGoalIsNoHypothesis() {
    rejects(
        "true |- A A",
        "z subset ; d differ z.2 z.1",
        "step d (differ): z.2 is a goal, not a hypothesis");
  }

  @Test
  void and() {
    String sequent = "forall x in A: x != a and x != b; b in A";
    Proof proof = accepts(sequent, "f forall L1 L2 ; p and f ; c clash p.2");
    assertEquals(
        List.of("p.1 is b ≠ a", "p.2 is b ≠ b"), added(proof.root().premises().get(0).proof(), 0));
    rejects(
        "a != b or a != c",
        "p and L1 ; c clash p.1",
        "step p (and): L1 is not a conjunction: a ≠ b ∨ a ≠ c");
    rejects("a != b", "p and L1 ; c clash p", "step p (and): L1 is not a conjunction: a ≠ b");
    rejects("a != b", "p and", "step p (and): takes 1 argument(s), but has 0");
  }

  @Test
  void or() {
    String sequent = "a in A or a in B; a not in A; a not in B";
    accepts(sequent, "o or L1 { d differ L2 o } { d differ L3 o }");
    accepts("false", "o or L1");
    rejects(sequent, "o or L1 ; d differ L2 o", "step o (or): needs 2 premise(s), but has 1");
    rejects(
        sequent,
        "o or L1 { d differ L2 o } { d differ L2 o }",
        "step d (differ): A and B are not the same term");
    rejects(sequent, "o or L2", "step o (or): L2 is not a disjunction: a ∉ A");
    rejects(
        "exists x in A: x != a and x != b",
        "e exists L1 ; o or e.2",
        "step o (or): e.2 is not a disjunction: x_e ≠ a ∧ x_e ≠ b");
    rejects("false", "o or L1 L1", "step o (or): takes 1 argument(s), but has 2");
  }

  @Test
  void whatOneCaseLearnsIsGoneInTheNext() {
    rejects(
        "a = b or a = c; a != b",
        "o or L1 { s subst o ; c clash L2 } { c clash L2 }",
        "step c (clash): a and b are not the same term");
    rejects(
        "A != {} or a = c; A = {}",
        "o or L1 { e exists o ; f forall L2 e.1 ; n or f } { n or f }",
        "step n (or): nothing on this branch is named f");
  }

  @Test
  void anEquationOutlivesTheCasesUnderIt() {
    accepts("a = b; a != b or b != a", "s subst L1 ; o or L2 { c clash o } { c clash o }");
  }

  @Test
  void exists() {
    String sequent = "exists x in A: x not in B; A subset B";
    Proof proof = accepts(sequent, "e exists L1 ; f forall L2 e.1 ; d differ e.2 f");
    assertEquals(List.of("e.1 is x_e ∈ A", "e.2 is x_e ∉ B"), added(proof.root(), 0));
    rejects(
        sequent,
        "e exists L2 ; c clash e.2",
        "step e (exists): L2 is not an existential formula: ∀x ∈ A: x ∈ B");
    rejects("a in A", "e exists L1", "step e (exists): L1 is not an existential formula: a ∈ A");
    rejects(sequent, "e exists L1 L2", "step e (exists): takes 1 argument(s), but has 2");
  }

  @Test
  void witnessesAreFreshEachTime() {
    rejects(
        "exists x in A: x not in A",
        "e exists L1 ; f exists L1 ; d differ e.2 f.1",
        "step d (differ): x_e and x_f are not the same term");
  }

  @Test
  void aNameIsUsedOnceOnABranch() {
    rejects(
        "A != {}",
        "e exists L1 ; e exists L1 ; c clash e.2",
        "step e (exists): the name e.1 is already taken on this branch");
  }

  @Test
  void forall() {
    String sequent = "forall x in A: x not in B; a in A; a in B; a not in A; A != {}";
    assertEquals(
        List.of("f is a ∉ B"), added(accepts(sequent, "f forall L1 L2 ; d differ f L3").root(), 0));
    rejects(
        sequent, "f forall L1 L3 ; c clash f", "step f (forall): A and B are not the same term");
    rejects(
        sequent, "f forall L1 L4 ; c clash f", "step f (forall): L4 is not a membership: a ∉ A");
    rejects(sequent, "f forall L1 L1", "step f (forall): L1 is not a membership: ∀x ∈ A: x ∉ B");
    rejects(sequent, "f forall L5 L2", "step f (forall): L5 is not a universal formula: ∃x ∈ A: ⊤");
    rejects(sequent, "f forall L2 L2", "step f (forall): L2 is not a universal formula: a ∈ A");
    rejects(sequent, "f forall L1", "step f (forall): takes 2 argument(s), but has 1");
  }

  @Test
  void subst() {
    accepts("a = b; b = c; a != c", "s subst L1 L2 L1 ; c clash L3");
    accepts("A = B; a in A; a not in B", "s subst L1 ; d differ L3 L2");
    rejects("a != b", "s subst L1 ; c clash L1", "step s (subst): L1 is not an equation: a ≠ b");
    rejects("a in A", "s subst L1 ; c clash L1", "step s (subst): L1 is not an equation: a ∈ A");
    rejects(
        "i = 1; i = 2",
        "s subst L1 L2 ; c clash L1",
        "step s (subst): L2 equates different literals");
  }

  @Test
  void clash() {
    accepts("i = 1; i = 2", "s subst L1 ; c clash L2");
    accepts("1 = i; 2 = j; i = j", "s subst L1 L2 ; c clash L3");
    rejects("a != b", "c clash L1", "step c (clash): a and b are not the same term");
    rejects(
        "i = 1",
        "c clash L1",
        "step c (clash): L1 is not an equation of different literals: i = 1");
    rejects(
        "1 = i",
        "c clash L1",
        "step c (clash): L1 is not an equation of different literals: 1 = i");
    rejects(
        "i = 1",
        "s subst L1 ; c clash L1",
        "step c (clash): L1 is not an equation of different literals: i = 1");
    rejects(
        "a in A", "c clash L1", "step c (clash): L1 is not an equation or a disequality: a ∈ A");
    rejects("a != b", "c clash", "step c (clash): takes 1 argument(s), but has 0");
    rejects(
        "i = 1; i = 2",
        "s subst L1 ; c clash L2 ; d clash L2",
        "step c (clash): needs 0 premise(s), but has 1");
  }

  @Test
  void differOfSets() {
    String sequent = "A != B; A subset B; B subset A; a != b; A = C; a in A";
    Proof proof =
        accepts(
            sequent,
            "d differ L1 { f forall L2 d.1 ; c differ d.2 f } { f forall L3 d.1 ; c differ d.2 f"
                + " }");
    assertEquals(List.of("d.1 is z_d ∈ A", "d.2 is z_d ∉ B"), added(proof.root(), 0));
    assertEquals(List.of("d.1 is z_d ∈ B", "d.2 is z_d ∉ A"), added(proof.root(), 1));
    rejects(sequent, "d differ L4", "step d (differ): L4 is not a disequality of sets: a ≠ b");
    rejects(sequent, "d differ L5", "step d (differ): L5 is not a disequality of sets: A = C");
    rejects(sequent, "d differ L6", "step d (differ): L6 is not a disequality of sets: a ∈ A");
  }

  @Test
  void differOfMembers() {
    String sequent = "A not in X; B in X; A subset B; B subset A";
    Proof proof =
        accepts(
            sequent,
            "d differ L1 L2 { f forall L3 d.1 ; c differ d.2 f } { f forall L4 d.1 ; c differ d.2 f"
                + " }");
    assertEquals(List.of("d.1 is z_d ∈ A", "d.2 is z_d ∉ B"), added(proof.root(), 0));
    rejects(sequent, "d differ L1 L2", "step d (differ): needs 2 premise(s), but has 0");
    rejects(sequent, "d differ L2 L2", "step d (differ): L2 is not a non-membership: B ∈ X");
    rejects(
        "a not in A; b in A", "d differ L1 L2", "step d (differ): a and b are not the same term");
  }

  @Test
  void compare() {
    String sequent = "i <= j; j <= i; i != j";
    Proof proof =
        accepts(
            sequent, "o compare L1 { c chain o L2 } { s subst o ; c clash L3 } { c chain o L1 }");
    assertEquals(List.of("o is i < j"), added(proof.root(), 0));
    assertEquals(List.of("o is i = j"), added(proof.root(), 1));
    assertEquals(List.of("o is j < i"), added(proof.root(), 2));
    accepts(
        "i < 3; 1 < i; i != 2",
        "o compare L1 2 { c chain L2 o } { s subst o ; c clash L3 } { c chain o L1 }");
    rejects(sequent, "o compare L3", "step o (compare): L3 is not an inequality: i ≠ j");
    rejects(
        sequent,
        "o compare L1 { c chain o L2 } { c chain o L2 }",
        "step o (compare): needs 3 premise(s), but has 2");
    rejects(sequent, "o compare", "step o (compare): takes 1 argument(s), but has 0");
    rejects(sequent, "c chain L1 L2 5", "step c (chain): takes 0 number(s), but has 1");
  }

  @Test
  void chainInACycle() {
    accepts("i <= j; j < k; k <= i", "c chain L1 L2 L3");
    accepts("i < j; i = j", "s subst L2 ; c chain L1");
    rejects("i <= j; j <= i", "c chain L1 L2", "step c (chain): the chain can hold");
    rejects("i < j; j < k", "c chain L1 L2", "step c (chain): the chain can hold");
    rejects("i < j; k < i", "c chain L1 L2", "step c (chain): j and k are not the same term");
    rejects("i != j", "c chain L1", "step c (chain): L1 is not an inequality: i ≠ j");
    rejects("i < j", "c chain", "step c (chain): the chain can hold");
  }

  @Test
  void chainBetweenLiterals() {
    Proof proof = accepts("9 < i; i < 10", "c chain L1 L2");
    assertEquals(
        List.of("10 ≤ i", "i ≤ 9"), proof.root().links().stream().map(FormulaText::of).toList());
    accepts("10 <= i; i <= 9", "c chain L1 L2");
    accepts("9 < i; i <= 9", "c chain L1 L2");
    accepts("9 <= i; i < 9", "c chain L1 L2");
    accepts("8 < i; i < j; j < 10", "c chain L1 L2 L3");
    accepts("i < j; i = 9; j = 9", "s subst L2 L3 ; c chain L1");
    for (String possible :
        List.of(
            "8 < i; i < 10",
            "7 < i; i < 10",
            "9 <= i; i <= 10",
            "9 <= i; i <= 9",
            "9 <= i; i < 10",
            "8 < i; i <= 9",
            "9 < i; i < j",
            "j < i; i < 9")) {
      rejects(possible, "c chain L1 L2", "step c (chain): the chain can hold");
    }
    rejects(
        "i < j; i = 8; j = 9", "s subst L2 L3 ; c chain L1", "step c (chain): the chain can hold");
    rejects("8 < i; i <= j; j < 10", "c chain L1 L2 L3", "step c (chain): the chain can hold");
  }

  @Test
  void aBranchMayBeAsLongAsTheLimitAndNoLonger() throws Exception {
    FutureTask<Proof> atLimit = longBranch(Kernel.DEPTH_LIMIT);
    assertEquals(Rule.SUBST, atLimit.get().root().rule());
    Throwable cause =
        assertThrows(Exception.class, longBranch(Kernel.DEPTH_LIMIT + 1)::get).getCause();
    assertEquals(LimitExceeded.class, cause.getClass());
    assertEquals("a branch of the proof passes the limit of 20000 steps", cause.getMessage());
  }

  private static FutureTask<Proof> longBranch(int length) {
    Derivation branch = Steps.parse("end or L1");
    for (int i = 1; i < length; i++) {
      branch = new Derivation("s" + i, Rule.SUBST, List.of(), List.of(), List.of(branch));
    }
    Derivation whole = branch;
    FutureTask<Proof> check =
        new FutureTask<>(() -> Kernel.check(VARIABLES.sequent("false"), whole, Deadline.never()));
    new Thread(null, check, "deep", 1 << 26).start();
    return check;
  }

  @Test
  void checkingStopsAtTheDeadline() {
    assertThrows(
        Deadline.Expired.class,
        () ->
            Kernel.check(
                VARIABLES.sequent("false"), Steps.parse("o or L1"), Deadline.after(Duration.ZERO)));
  }
}
