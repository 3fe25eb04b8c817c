package beth.kernel;

import beth.logic.Formula;
import beth.logic.Formula.Equality;
import beth.logic.Formula.Junction;
import beth.logic.Formula.Membership;
import beth.logic.Formula.Order;
import beth.logic.Formula.Quantified;
import beth.logic.FormulaText;
import beth.logic.Row;
import beth.logic.Sequent;
import beth.logic.Substitution;
import beth.logic.Term;
import beth.nrc.Deadline;
import beth.nrc.LimitExceeded;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Checks derivations. Each rule is a method that returns the premises which the rule demands.
 *
 * <p>Hypotheses are never consumed, so contraction and weakening need no rules. The kernel makes
 * every new variable itself, so it is fresh. Below, Γ is the hypotheses and Δ the open goals.
 */
public final class Kernel {
  /** The most steps on one branch of a proof. */
  public static final int DEPTH_LIMIT = 20_000;

  private final Map<String, Hypothesis> context = new HashMap<>();
  private final Equalities equalities = new Equalities();
  private final Sequent sequent;
  private final Deadline deadline;
  private boolean classical;

  /** One premise: the formulas that it adds, of which the last may be a goal. */
  private record Case(List<Formula> formulas, boolean goal, int leaf) {
    static Case of(Formula... formulas) {
      return new Case(List.of(formulas), false, -1);
    }
  }

  private Kernel(Sequent sequent, Deadline deadline) {
    this.sequent = sequent;
    this.deadline = deadline;
    sequent.hypotheses().forEach((name, f) -> context.put(name, new Hypothesis(name, f, false)));
  }

  /** The proof that a derivation describes, or else a {@link Rejection} of its first bad step. */
  public static Proof check(Sequent sequent, Derivation derivation, Deadline deadline) {
    Kernel kernel = new Kernel(sequent, deadline);
    Inference root = kernel.infer(derivation, List.of(), 0);
    return new Proof(sequent, derivation, root, kernel.classical);
  }

  private Inference infer(Derivation step, List<String> goals, int depth) {
    deadline.check();
    if (depth >= DEPTH_LIMIT) {
      throw new LimitExceeded(
          "a branch of the proof passes the limit of " + DEPTH_LIMIT + " steps");
    }
    boolean opening = depth == 0 && sequent.conclusion().isPresent();
    if (opening != (step.rule() == Rule.SUBSET)) {
      throw new Rejection(
          step,
          opening ? "the proof of an inclusion starts with subset" : "the goal is no inclusion");
    }
    if (step.number() != null && step.rule() != Rule.COMPARE) {
      throw new Rejection(step, "only compare takes a number");
    }
    int mark = equalities.mark();
    List<Hypothesis> arguments = arguments(step, goals);
    List<Order> links = step.rule() == Rule.CHAIN ? chain(step) : List.of();
    List<Case> cases = cases(step);
    if (cases.size() != step.premises().size()) {
      throw new Rejection(
          step, "needs " + cases.size() + " premise(s), but has " + step.premises().size());
    }
    classical |= step.rule() == Rule.MEMBER_CLASSICAL;
    List<String> kept = step.rule() == Rule.MEMBER ? List.of() : goals;
    List<Inference.Premise> premises = new ArrayList<>();
    for (int i = 0; i < cases.size(); i++) {
      premises.add(premise(step, cases.get(i), step.premises().get(i), kept, depth + 1));
    }
    equalities.undo(mark);
    return new Inference(step.label(), step.rule(), arguments, links, List.copyOf(premises));
  }

  private Inference.Premise premise(
      Derivation step, Case given, Derivation proof, List<String> outerGoals, int depth) {
    List<Hypothesis> added = new ArrayList<>();
    List<String> goals = outerGoals;
    int count = given.formulas().size();
    for (int i = 0; i < count; i++) {
      String name = count == 1 ? step.label() : step.label() + "." + (i + 1);
      Hypothesis next = new Hypothesis(name, given.formulas().get(i), given.goal() && i == 1);
      if (context.putIfAbsent(name, next) != null) {
        throw new Rejection(step, "the name " + name + " is already taken on this branch");
      }
      if (next.goal()) {
        goals = new ArrayList<>(outerGoals);
        goals.add(name);
      }
      added.add(next);
    }
    Inference inference = infer(proof, goals, depth);
    for (Hypothesis hypothesis : added) {
      context.remove(hypothesis.name());
    }
    return new Inference.Premise(List.copyOf(added), given.leaf(), inference);
  }

  /** Looks up the arguments. A goal may be only the first argument of a membership rule. */
  private List<Hypothesis> arguments(Derivation step, List<String> goals) {
    boolean onGoal = step.rule() == Rule.MEMBER || step.rule() == Rule.MEMBER_CLASSICAL;
    List<Hypothesis> found = new ArrayList<>();
    for (String name : step.arguments()) {
      Hypothesis hypothesis = context.get(name);
      if (hypothesis == null) {
        throw new Rejection(step, "nothing on this branch is named " + name);
      } else if (onGoal && found.isEmpty()) {
        if (!goals.contains(name)) {
          throw new Rejection(step, name + " is not an open goal");
        }
      } else if (hypothesis.goal()) {
        throw new Rejection(step, name + " is a goal, not a hypothesis");
      }
      found.add(hypothesis);
    }
    return List.copyOf(found);
  }

  private List<Case> cases(Derivation step) {
    return switch (step.rule()) {
      case SUBSET -> subset(step);
      case MEMBER, MEMBER_CLASSICAL -> member(step, true);
      case AND -> and(step);
      case OR -> or(step);
      case EXISTS -> exists(step);
      case FORALL -> forall(step);
      case SUBST -> subst(step);
      case CLASH -> clash(step);
      case DIFFER -> step.arguments().size() == 1 ? differ(step) : member(step, false);
      case COMPARE -> compare(step);
      case CHAIN -> List.of();
    };
  }

  //  Γ, z ∈ a ⊢ z ∈ b
  //  ----------------  z fresh
  //     Γ ⊢ a ⊆ b
  private List<Case> subset(Derivation step) {
    arity(step, 0);
    Sequent.Inclusion inclusion = sequent.conclusion().orElseThrow();
    return List.of(witness(step, inclusion.small(), inclusion.large(), true, -1));
  }

  //  for each set leaf i where tᵢ and wᵢ are not the same term, with z fresh:
  //  Γ, z ∈ tᵢ ⊢ z ∈ wᵢ      Γ, z ∈ wᵢ ⊢ z ∈ tᵢ
  //  ------------------------------------------  t and w have the same atoms
  //              Γ, w ∈ u ⊢ t ∈ u, Δ
  //
  // member-classical keeps t ∈ u and Δ open in the premises. With two arguments, differ is the same
  // rule for a hypothesis t ∉ u: its premises assume z ∉ wᵢ or z ∉ tᵢ, and keep Δ.
  private List<Case> member(Derivation step, boolean goal) {
    arity(step, 2);
    Membership absent = membership(step, 0, false);
    Membership present = membership(step, 1, true);
    same(step, absent.set(), present.set());
    List<Case> cases = new ArrayList<>();
    for (int i = 0; i < absent.element().size(); i++) {
      Term wanted = absent.element().get(i);
      Term offered = present.element().get(i);
      if (!wanted.isSet()) {
        same(step, wanted, offered);
      } else if (!equalities.same(wanted, offered)) {
        cases.add(witness(step, wanted, offered, goal, i));
        cases.add(witness(step, offered, wanted, goal, i));
      }
    }
    return cases;
  }

  //  Γ, z ∈ a, z ∉ b ⊢ Δ      Γ, z ∈ b, z ∉ a ⊢ Δ
  //  --------------------------------------------  a and b are sets, z fresh
  //                 Γ, a ≠ b ⊢ Δ
  private List<Case> differ(Derivation step) {
    if (!(formula(step, 0) instanceof Equality e) || e.positive() || !e.left().isSet()) {
      throw expected(step, 0, "a disequality of sets");
    }
    return List.of(
        witness(step, e.left(), e.right(), false, 0), witness(step, e.right(), e.left(), false, 0));
  }

  private static Case witness(Derivation step, Term in, Term out, boolean goal, int leaf) {
    List<Term> fresh = Row.memberOf("z_" + step.label(), in).leaves();
    return new Case(
        List.of(new Membership(true, fresh, in), new Membership(false, fresh, out)), goal, leaf);
  }

  //   Γ, φ₁, …, φₙ ⊢ Δ
  //  -------------------
  //  Γ, φ₁ ∧ … ∧ φₙ ⊢ Δ
  private List<Case> and(Derivation step) {
    arity(step, 1);
    if (!(formula(step, 0) instanceof Junction f) || !f.conjunctive()) {
      throw expected(step, 0, "a conjunction");
    }
    return List.of(new Case(f.parts(), false, -1));
  }

  //  Γ, φ₁ ⊢ Δ   …   Γ, φₙ ⊢ Δ
  //  -------------------------  ⊥ is the case n = 0
  //     Γ, φ₁ ∨ … ∨ φₙ ⊢ Δ
  private List<Case> or(Derivation step) {
    arity(step, 1);
    if (!(formula(step, 0) instanceof Junction f) || f.conjunctive()) {
      throw expected(step, 0, "a disjunction");
    }
    List<Case> cases = new ArrayList<>();
    for (Formula part : f.parts()) {
      cases.add(Case.of(part));
    }
    return cases;
  }

  //  Γ, y ∈ s, φ[y/x] ⊢ Δ
  //  --------------------  y fresh
  //   Γ, ∃x ∈ s. φ ⊢ Δ
  private List<Case> exists(Derivation step) {
    arity(step, 1);
    if (!(formula(step, 0) instanceof Quantified f) || !f.existential()) {
      throw expected(step, 0, "an existential formula");
    }
    List<Term> fresh = Row.memberOf(f.row().name() + "_" + step.label(), f.set()).leaves();
    return List.of(Case.of(new Membership(true, fresh, f.set()), instance(f, fresh)));
  }

  //        Γ, φ[t/x] ⊢ Δ
  //  -------------------------
  //  Γ, ∀x ∈ s. φ, t ∈ s ⊢ Δ
  private List<Case> forall(Derivation step) {
    arity(step, 2);
    if (!(formula(step, 0) instanceof Quantified f) || f.existential()) {
      throw expected(step, 0, "a universal formula");
    }
    Membership member = membership(step, 1, true);
    same(step, f.set(), member.set());
    return List.of(Case.of(instance(f, member.element())));
  }

  private static Formula instance(Quantified formula, List<Term> element) {
    return Substitution.exact().bind(formula.row(), element).apply(formula.body());
  }

  //  Γ[b/a] ⊢ Δ[b/a]
  //  ---------------  at any type, for each argument in turn
  //   Γ, a = b ⊢ Δ
  private List<Case> subst(Derivation step) {
    for (int i = 0; i < step.arguments().size(); i++) {
      if (!(formula(step, i) instanceof Equality e) || !e.positive()) {
        throw expected(step, i, "an equation");
      }
      if (equalities.clash(e.left(), e.right())) {
        throw new Rejection(step, step.arguments().get(i) + " equates different literals");
      }
      equalities.identify(e.left(), e.right());
    }
    return List.of(Case.of());
  }

  //  ------------      ------------  a and b are different literals
  //  Γ, t ≠ t ⊢ Δ      Γ, a = b ⊢ Δ
  private List<Case> clash(Derivation step) {
    arity(step, 1);
    if (!(formula(step, 0) instanceof Equality e)) {
      throw expected(step, 0, "an equation or a disequality");
    } else if (!e.positive()) {
      same(step, e.left(), e.right());
    } else if (!equalities.clash(e.left(), e.right())) {
      throw expected(step, 0, "an equation of different literals");
    }
    return List.of();
  }

  //  Γ, a < c ⊢ Δ      Γ, a = c ⊢ Δ      Γ, c < a ⊢ Δ
  //  ------------------------------------------------  c is the step's number, or else b
  //                Γ, a ≤ b ⊢ Δ   (or a < b)
  private List<Case> compare(Derivation step) {
    arity(step, 1);
    Order order = order(step, 0);
    BigInteger number = step.number();
    Term a = order.low();
    Term c = number == null ? order.high() : Term.Constant.of(number);
    return List.of(
        Case.of(new Order(true, a, c)),
        Case.of(new Equality(true, a, c)),
        Case.of(new Order(true, c, a)));
  }

  //  ------------------------------------------  each ≺ is < or ≤, and the chain is impossible
  //  Γ, a₀ ≺ a₁, a₁ ≺ a₂, …, aₙ₋₁ ≺ aₙ ⊢ Δ
  private List<Order> chain(Derivation step) {
    List<Order> links = new ArrayList<>();
    for (int i = 0; i < step.arguments().size(); i++) {
      Order link = order(step, i);
      if (i > 0) {
        same(step, links.get(i - 1).high(), link.low());
      }
      links.add(
          new Order(
              link.strict(), equalities.resolve(link.low()), equalities.resolve(link.high())));
    }
    List<Order> tight = links.isEmpty() ? links : Chain.tighten(links);
    if (tight.isEmpty() || !Chain.impossible(tight)) {
      throw new Rejection(step, "the chain can hold");
    }
    return List.copyOf(tight);
  }

  private Formula formula(Derivation step, int index) {
    return Objects.requireNonNull(context.get(step.arguments().get(index))).formula();
  }

  private Membership membership(Derivation step, int index, boolean positive) {
    if (formula(step, index) instanceof Membership f && f.positive() == positive) {
      return f;
    }
    throw expected(step, index, positive ? "a membership" : "a non-membership");
  }

  private Order order(Derivation step, int index) {
    if (formula(step, index) instanceof Order f) {
      return f;
    }
    throw expected(step, index, "an inequality");
  }

  private void same(Derivation step, Term a, Term b) {
    if (!equalities.same(a, b)) {
      throw new Rejection(step, a + " and " + b + " are not the same term");
    }
  }

  private static void arity(Derivation step, int count) {
    if (step.arguments().size() != count) {
      throw new Rejection(
          step, "takes " + count + " argument(s), but has " + step.arguments().size());
    }
  }

  private Rejection expected(Derivation step, int index, String kind) {
    String found = FormulaText.of(formula(step, index));
    return new Rejection(step, step.arguments().get(index) + " is not " + kind + ": " + found);
  }
}
