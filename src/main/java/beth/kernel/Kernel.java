package beth.kernel;

import beth.logic.Formula;
import beth.logic.Formula.Equality;
import beth.logic.Formula.Junction;
import beth.logic.Formula.Membership;
import beth.logic.Formula.Order;
import beth.logic.Formula.Quantified;
import beth.logic.Row;
import beth.logic.Sequent;
import beth.logic.Substitution;
import beth.logic.Term;
import beth.nrc.Deadline;
import beth.nrc.LimitExceeded;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Checks derivations. Each rule is a method that returns the premises which the rule demands. The
 * rules of the theories are in {@link Chain}, {@link Congruence}, {@link LinearArithmetic} and
 * {@link Extrema}, and the rule for lemmas is in {@link Cut}.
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
  private final Set<Rule> rules = EnumSet.noneOf(Rule.class);

  private Kernel(Sequent sequent, Deadline deadline) {
    this.sequent = sequent;
    this.deadline = deadline;
    sequent.hypotheses().forEach((name, f) -> context.put(name, new Hypothesis(name, f, false)));
  }

  /** The proof that a derivation describes, or else a {@link Rejection} of its first bad step. */
  public static Proof check(Sequent sequent, Derivation derivation, Deadline deadline) {
    Kernel kernel = new Kernel(sequent, deadline);
    Inference root = kernel.infer(derivation, List.of(), 0);
    return new Proof(sequent, derivation, root, kernel.rules);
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

    int mark = equalities.mark();
    List<Hypothesis> arguments = arguments(step, goals);
    Operands operands = new Operands(step, arguments, equalities);
    List<Order> links = step.rule() == Rule.CHAIN ? Chain.chain(operands) : List.of();
    List<Case> cases = cases(operands);
    if (cases.size() != step.premises().size()) {
      throw new Rejection(
          step, "needs " + cases.size() + " premise(s), but has " + step.premises().size());
    }
    rules.add(step.rule());
    List<String> kept = step.rule() == Rule.MEMBER ? List.of() : goals;
    List<Inference.Premise> premises = new ArrayList<>();
    for (int i = 0; i < cases.size(); i++) {
      premises.add(premise(step, cases.get(i), step.premises().get(i), kept, depth + 1));
    }
    equalities.undo(mark);
    return new Inference(
        step.label(), step.rule(), arguments, step.numbers(), links, List.copyOf(premises));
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

  private List<Case> cases(Operands on) {
    return switch (on.step().rule()) {
      case SUBSET -> subset(on);
      case MEMBER, MEMBER_CLASSICAL -> member(on, true);
      case AND -> and(on);
      case OR -> or(on);
      case EXISTS -> exists(on);
      case FORALL -> forall(on);
      case SUBST -> subst(on);
      case CLASH -> clash(on);
      case DIFFER -> on.size() == 1 ? differ(on) : member(on, false);
      case COMPARE -> Chain.compare(on);
      case CHAIN -> List.of();
      case CONGRUENCE -> Congruence.congruence(on);
      case SPLIT -> LinearArithmetic.split(on);
      case FARKAS -> LinearArithmetic.farkas(on);
      case GREATEST -> Extrema.extreme(on, true);
      case LEAST -> Extrema.extreme(on, false);
      case CUT -> Cut.cut(on);
    };
  }

  //  Γ, z ∈ a ⊢ z ∈ b
  //  ----------------  z fresh
  //     Γ ⊢ a ⊆ b
  private List<Case> subset(Operands on) {
    on.arity(0, 0);
    Sequent.Inclusion inclusion = sequent.conclusion().orElseThrow();
    return List.of(witness(on, inclusion.small(), inclusion.large(), true, -1));
  }

  //  for each set leaf i where tᵢ and wᵢ are not the same term, with z fresh:
  //  Γ, z ∈ tᵢ ⊢ z ∈ wᵢ      Γ, z ∈ wᵢ ⊢ z ∈ tᵢ
  //  ------------------------------------------  t and w have the same atoms
  //              Γ, w ∈ u ⊢ t ∈ u, Δ
  //
  // member-classical keeps t ∈ u and Δ open in the premises. With two arguments, differ is the same
  // rule for a hypothesis t ∉ u: its premises assume z ∉ wᵢ or z ∉ tᵢ, and keep Δ.
  private List<Case> member(Operands on, boolean goal) {
    on.arity(2, 0);
    Membership absent = on.membership(0, false);
    Membership present = on.membership(1, true);
    on.same(absent.set(), present.set());
    List<Case> cases = new ArrayList<>();
    for (int i = 0; i < absent.element().size(); i++) {
      Term wanted = absent.element().get(i);
      Term offered = present.element().get(i);
      if (!wanted.isSet()) {
        on.same(wanted, offered);
      } else if (!equalities.same(wanted, offered)) {
        cases.add(witness(on, wanted, offered, goal, i));
        cases.add(witness(on, offered, wanted, goal, i));
      }
    }
    return cases;
  }

  //  Γ, z ∈ a, z ∉ b ⊢ Δ      Γ, z ∈ b, z ∉ a ⊢ Δ
  //  --------------------------------------------  a and b are sets, z fresh
  //                 Γ, a ≠ b ⊢ Δ
  private static List<Case> differ(Operands on) {
    on.arity(1, 0);
    if (!(on.formula(0) instanceof Equality e) || e.positive() || !e.left().isSet()) {
      throw on.expected(0, "a disequality of sets");
    }
    return List.of(
        witness(on, e.left(), e.right(), false, 0), witness(on, e.right(), e.left(), false, 0));
  }

  private static Case witness(Operands on, Term in, Term out, boolean goal, int leaf) {
    List<Term> fresh = Row.memberOf("z_" + on.step().label(), in).leaves();
    return new Case(
        List.of(new Membership(true, fresh, in), new Membership(false, fresh, out)), goal, leaf);
  }

  //   Γ, φ₁, …, φₙ ⊢ Δ
  //  -------------------
  //  Γ, φ₁ ∧ … ∧ φₙ ⊢ Δ
  private static List<Case> and(Operands on) {
    on.arity(1, 0);
    if (!(on.formula(0) instanceof Junction f) || !f.conjunctive()) {
      throw on.expected(0, "a conjunction");
    }
    return List.of(new Case(f.parts(), false, -1));
  }

  //  Γ, φ₁ ⊢ Δ   …   Γ, φₙ ⊢ Δ
  //  -------------------------  ⊥ is the case n = 0
  //     Γ, φ₁ ∨ … ∨ φₙ ⊢ Δ
  private static List<Case> or(Operands on) {
    on.arity(1, 0);
    if (!(on.formula(0) instanceof Junction f) || f.conjunctive()) {
      throw on.expected(0, "a disjunction");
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
  private static List<Case> exists(Operands on) {
    on.arity(1, 0);
    if (!(on.formula(0) instanceof Quantified f) || !f.existential()) {
      throw on.expected(0, "an existential formula");
    }
    List<Term> fresh = Row.memberOf(f.row().name() + "_" + on.step().label(), f.set()).leaves();
    return List.of(Case.of(new Membership(true, fresh, f.set()), instance(f, fresh)));
  }

  //        Γ, φ[t/x] ⊢ Δ
  //  -------------------------
  //  Γ, ∀x ∈ s. φ, t ∈ s ⊢ Δ
  private static List<Case> forall(Operands on) {
    on.arity(2, 0);
    if (!(on.formula(0) instanceof Quantified f) || f.existential()) {
      throw on.expected(0, "a universal formula");
    }
    Membership member = on.membership(1, true);
    on.same(f.set(), member.set());
    return List.of(Case.of(instance(f, member.element())));
  }

  private static Formula instance(Quantified formula, List<Term> element) {
    return Substitution.exact().bind(formula.row(), element).apply(formula.body());
  }

  //  Γ[b/a] ⊢ Δ[b/a]
  //  ---------------  at any type, for each argument in turn
  //   Γ, a = b ⊢ Δ
  private List<Case> subst(Operands on) {
    on.arity(on.size(), 0);
    for (int i = 0; i < on.size(); i++) {
      if (!(on.formula(i) instanceof Equality e) || !e.positive()) {
        throw on.expected(i, "an equation");
      }
      if (equalities.clash(e.left(), e.right())) {
        throw on.reject(on.step().arguments().get(i) + " equates different literals");
      }
      equalities.identify(e.left(), e.right());
    }
    return List.of(Case.of());
  }

  //  ------------      ------------  a and b are different literals
  //  Γ, t ≠ t ⊢ Δ      Γ, a = b ⊢ Δ
  private List<Case> clash(Operands on) {
    on.arity(1, 0);
    if (!(on.formula(0) instanceof Equality e)) {
      throw on.expected(0, "an equation or a disequality");
    } else if (!e.positive()) {
      on.same(e.left(), e.right());
    } else if (!equalities.clash(e.left(), e.right())) {
      throw on.expected(0, "an equation of different literals");
    }
    return List.of();
  }
}
