package beth.extract;

import beth.extract.Vocabulary.News;
import beth.kernel.Hypothesis;
import beth.kernel.Inference;
import beth.kernel.Inference.Premise;
import beth.kernel.Proof;
import beth.kernel.Rule;
import beth.logic.Formula;
import beth.logic.Formula.Membership;
import beth.logic.Linear;
import beth.logic.Term;
import beth.logic.Terms;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.Records;
import beth.nrc.Subexpressions;
import beth.nrc.Type;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Computes the {@link Interpolant} of a subproof, by induction.
 *
 * <p>A goal is read in one of two ways. If its element is shared, its denial is an ordinary
 * hypothesis of one side, and the walk is Δ0 interpolation. Otherwise the element is known to the
 * left alone and is <em>tracked</em>, and the walk collects a bound for it. To build a set leaf of
 * a tracked element, the walk puts a member of that leaf in focus, one level down. Each level walks
 * a subproof at most twice, so the work is polynomial in the proof for a given type.
 */
final class Walk {
  private final Vocabulary vocabulary;
  private final Deadline deadline;
  private final @Nullable Trace trace;
  private final Set<String> taken = new HashSet<>();
  private final Map<String, Role> roles = new HashMap<>();
  private int fresh;

  /**
   * How a hypothesis is read on the current branch.
   *
   * @param told whether a membership has been passed to the other side already
   * @param level for a tracked goal, how many sets deep its element lies; otherwise -1
   */
  private record Role(Side side, boolean told, int level) {
    static Role on(Side side) {
      return new Role(side, false, -1);
    }
  }

  /** A tracked element, as a member of one set leaf of the element a level above it. */
  private record Descent(int leaf, List<Term> element) {}

  /**
   * What is wanted of a subproof.
   *
   * @param path leads from the first goal's element to the one in focus
   * @param exact whether the formula is needed; if not, the bound may rely on both sides
   */
  private record Focus(List<Descent> path, boolean exact) {
    Focus down(int leaf, List<Term> element) {
      List<Descent> longer = new ArrayList<>(path);
      longer.add(new Descent(leaf, element));
      return new Focus(longer, exact);
    }
  }

  Walk(Proof proof, Map<Term, Expr> inputs, Deadline deadline, @Nullable Trace trace) {
    this.vocabulary = new Vocabulary(inputs);
    this.deadline = deadline;
    this.trace = trace;
    for (Expr input : inputs.values()) {
      taken.addAll(Subexpressions.freeNames(input));
    }
    int left = proof.sequent().left().size();
    for (String name : proof.sequent().hypotheses().keySet()) {
      roles.put(name, Role.on(roles.size() < left ? Side.LEFT : Side.RIGHT));
    }
    proof.sequent().hypotheses().values().stream().limit(left).forEach(vocabulary::noteEquations);
  }

  /** The Δ0 interpolant of a proof of a contradiction. */
  Expr interpolant(Inference root) {
    return walk(root, new Focus(List.of(), true)).formula();
  }

  /** A set between the two sides of the inclusion that a proof starts with. */
  Expr between(Inference root) {
    Premise premise = root.premises().get(0);
    Type type = ((Membership) premise.added().get(0).formula()).set().type();
    Expr bound = tracked(premise, 0, new Focus(List.of(), false)).set(type);
    Expr.Name member = member(premise, bound);
    Expr test = shared(premise, member, Side.LEFT, new Focus(List.of(), true)).formula();
    Expr result = filter(member, bound, test);
    if (trace != null) {
      trace.noteBound(root, result);
    }
    return result;
  }

  private Interpolant walk(Inference step, Focus focus) {
    deadline.check();
    int mark = vocabulary.mark();
    mention(step);
    List<News> news = vocabulary.open();
    Interpolant result =
        switch (step.rule()) {
          case CONGRUENCE ->
              cases(step, vocabulary.reader(equation(step, 0).left(), side(step, 0)), focus);
          case SPLIT -> split(step, focus);
          case FARKAS ->
              new Interpolant(new Sums(vocabulary, this::side).interpolant(step), List.of());
          case CUT -> cases(step, lemmaSide(step), focus);
          case AND, OR, EXISTS, COMPARE, CLASH, GREATEST, LEAST ->
              cases(step, side(step, 0), focus);
          case FORALL -> withMember(step, side(step, 0), focus);
          case DIFFER ->
              step.arguments().size() == 1
                  ? cases(step, side(step, 0), focus)
                  : withMember(step, side(step, 0), focus);
          case MEMBER, MEMBER_CLASSICAL -> goal(step, focus);
          case SUBST -> subst(step, 0, focus);
          case CHAIN -> chain(step);
          case SUBSET -> throw new IllegalStateException("subset is only ever the first step");
        };
    result = result.told(news);
    vocabulary.undo(mark);
    if (trace != null && focus.exact()) {
      trace.noteInterpolant(step, result.formula());
    } else if (trace != null && !result.bound().isEmpty()) {
      trace.noteBound(step, result.set(result.bound().get(0).type()));
    }
    return result;
  }

  /** Notes the terms that a step acts on. For a split, so do the sums that close its cases. */
  private void mention(Inference step) {
    mention(step.arguments(), "");
    for (Premise premise : step.rule() == Rule.SPLIT ? step.premises() : List.<Premise>of()) {
      if (premise.proof().rule() == Rule.FARKAS) {
        mention(premise.proof().arguments(), step.label());
      }
    }
  }

  private void mention(List<Hypothesis> hypotheses, String except) {
    for (Hypothesis hypothesis : hypotheses) {
      Formula formula = hypothesis.formula();
      boolean literal =
          !(formula instanceof Formula.Junction || formula instanceof Formula.Quantified);
      if (literal && !hypothesis.goal() && !hypothesis.name().equals(except)) {
        vocabulary.mention(formula, side(hypothesis));
      }
    }
  }

  private static Formula.Equality equation(Inference step, int premise) {
    return (Formula.Equality) step.premises().get(premise).added().get(0).formula();
  }

  /** A split belongs to a side that knows both its terms. */
  private Interpolant split(Inference step, Focus focus) {
    Term s = equation(step, 1).left();
    Term t = equation(step, 1).right();
    if (vocabulary.name(s) != null) {
      return cases(step, vocabulary.name(t) != null ? side(step, 0) : vocabulary.maker(t), focus);
    } else if (vocabulary.name(t) != null || vocabulary.maker(s) == vocabulary.maker(t)) {
      return cases(step, vocabulary.maker(s), focus);
    }
    return solve(step, vocabulary.maker(s) == Side.LEFT, focus);
  }

  /**
   * Neither side knows both terms, but sums show that they are equal. Those give shared bounds with
   * {@code low ≤ ours ≤ high} on the left, and {@code high ≤ theirs ≤ low} on the right. Once each
   * side has told the other how the bounds compare, both terms have the lower one as their name. If
   * that needs a division, the left finds another name, and tells that it lies between them.
   */
  private Interpolant solve(Inference step, boolean oursFirst, Focus focus) {
    Formula.Equality equation = equation(step, 1);
    Term ours = oursFirst ? equation.left() : equation.right();
    Sums.Quotient low = bound(step.premises().get(oursFirst ? 0 : 2), ours);
    Sums.Quotient high = bound(step.premises().get(oursFirst ? 2 : 0), ours);
    Optional<Linear<Term>> direct = low.decimal();
    Linear<Term> value =
        direct
            .filter(sum -> ours.type() != Type.AtomType.INT || Lattice.isWhole(sum))
            .or(
                () ->
                    Lattice.solve(ours, vocabulary)
                        .filter(sum -> direct.isEmpty() || Lattice.isWhole(sum)))
            .or(() -> direct)
            .orElseThrow(() -> Unwritable.because("divide"));
    List<News> news = new ArrayList<>();
    if (direct.equals(Optional.of(value))) {
      compare(value, Expr.Relation.AT_MOST, high)
          .ifPresent(fact -> news.add(new News(Side.LEFT, fact)));
      compare(value, Expr.Relation.AT_LEAST, high)
          .ifPresent(fact -> news.add(new News(Side.RIGHT, fact)));
    } else {
      compare(value, Expr.Relation.AT_LEAST, low)
          .ifPresent(fact -> news.add(new News(Side.LEFT, fact)));
      compare(value, Expr.Relation.AT_MOST, high)
          .ifPresent(fact -> news.add(new News(Side.LEFT, fact)));
    }
    Expr name = vocabulary.written(value);
    vocabulary.share(equation.left(), name);
    vocabulary.share(equation.right(), name);
    Premise equal = step.premises().get(1);
    assign(equal.added().get(0), Role.on(Side.LEFT));
    return walk(equal.proof(), focus).told(news);
  }

  /** A comparison without division, unless its sides are the same. */
  private Optional<Expr> compare(Linear<Term> sum, Expr.Relation relation, Sums.Quotient bound) {
    Expr left = vocabulary.written(bound.decimal().isPresent() ? sum : sum.times(bound.divisor()));
    Expr right = vocabulary.written(bound.decimal().orElse(bound.dividend()));
    return left.equals(right)
        ? Optional.empty()
        : Optional.of(new Expr.Comparison(relation, left, right));
  }

  private Sums.Quotient bound(Premise outer, Term ours) {
    if (outer.proof().rule() != Rule.FARKAS) {
      throw Unwritable.because("compare two numbers that the inputs do not give");
    }
    return new Sums(vocabulary, this::side).between(outer.proof(), outer.added().get(0), ours);
  }

  /** A side that can state a lemma: the parts that come from the other are over shared terms. */
  private Side lemmaSide(Inference step) {
    Set<Side> needed = EnumSet.noneOf(Side.class);
    for (int i = 0; i < step.arguments().size(); i++) {
      Formula part = step.premises().get(0).added().get(i).formula();
      if (Terms.free(part).stream().anyMatch(variable -> vocabulary.name(variable) == null)) {
        needed.add(side(step, i));
      }
    }
    if (needed.size() > 1) {
      throw Unwritable.because("state a lemma about the hidden objects of both copies");
    }
    return needed.isEmpty() ? Side.LEFT : needed.iterator().next();
  }

  /** A rule that acts within one side. */
  private Interpolant cases(Inference step, Side side, Focus focus) {
    List<Interpolant> results = new ArrayList<>();
    for (Premise premise : step.premises()) {
      int mark = vocabulary.mark();
      for (Hypothesis added : premise.added()) {
        assign(added, Role.on(side));
        if (side == Side.LEFT && !added.goal()) {
          vocabulary.noteEquations(added.formula());
        }
      }
      results.add(walk(premise.proof(), focus));
      vocabulary.undo(mark);
    }
    return results.size() == 1 ? results.get(0) : Interpolant.split(side, results);
  }

  /** A rule that acts on one side with a membership, which the other side may have to tell it. */
  private Interpolant withMember(Inference step, Side side, Focus focus) {
    Hypothesis hypothesis = step.arguments().get(1);
    Role role = role(hypothesis);
    if (role.side() == side || role.told()) {
      return cases(step, side, focus);
    }
    Membership membership = (Membership) hypothesis.formula();
    Expr set = vocabulary.shared(membership.set());
    Expr.Name member = new Expr.Name(freshName(), set.type().element());
    List<Expr> leaves = Records.leaves(member);
    List<Expr> known = new ArrayList<>();
    List<Expr> same = new ArrayList<>();
    for (int i = 0; i < leaves.size(); i++) {
      Expr name = vocabulary.name(membership.element().get(i));
      if (name == null) {
        vocabulary.share(membership.element().get(i), leaves.get(i));
      } else {
        known.add(name);
        same.add(new Expr.Comparison(Expr.Relation.EQUAL, leaves.get(i), name));
      }
    }
    roles.put(hypothesis.name(), new Role(role.side(), true, -1));
    Interpolant inner = cases(step, side, focus);
    roles.put(hypothesis.name(), role);
    if (known.size() < leaves.size()) {
      return inner.told(role.side(), new Expr.Generator(member.name(), set), same);
    }
    Expr element = Records.assemble(member.type(), known);
    return inner.told(role.side(), List.of(new Expr.Comparison(Expr.Relation.IN, element, set)));
  }

  /** An equation tells the other side something only if that side knows both of its terms. */
  private Interpolant subst(Inference step, int from, Focus focus) {
    if (from == step.arguments().size()) {
      return walk(step.premises().get(0).proof(), focus);
    }
    Formula.Equality equation = (Formula.Equality) step.arguments().get(from).formula();
    Expr left = vocabulary.name(equation.left());
    Expr right = vocabulary.name(equation.right());
    List<Expr> news =
        left == null
                || right == null
                || left.equals(right)
                || vocabulary.same(equation.left(), equation.right())
            ? List.of()
            : List.of(new Expr.Comparison(Expr.Relation.EQUAL, left, right));
    Side side = side(step, from);
    vocabulary.identify(equation.left(), equation.right());
    List<News> opened = vocabulary.open();
    return subst(step, from + 1, focus).told(opened).told(side, news);
  }

  /** Each maximal stretch of left links, summarised by its ends, which are shared. */
  private Interpolant chain(Inference step) {
    List<Formula.Order> links = step.links();
    int count = links.size();
    int right = 0;
    while (right < count && side(step, right) == Side.LEFT) {
      right++;
    }
    if (right == count) {
      return Interpolant.closed(Side.LEFT);
    }
    // A cycle is read from a right link, so that no stretch is cut in two.
    int start = links.get(0).low().equals(links.get(count - 1).high()) ? right : 0;
    List<Expr> stretches = new ArrayList<>();
    Term low = null;
    boolean strict = false;
    for (int n = 0; n < count; n++) {
      int i = (start + n) % count;
      if (side(step, i) == Side.LEFT) {
        low = low == null ? links.get(i).low() : low;
        strict |= links.get(i).strict();
        if (n + 1 == count || side(step, (i + 1) % count) == Side.RIGHT) {
          Expr.Relation relation = strict ? Expr.Relation.LESS : Expr.Relation.AT_MOST;
          Expr high = vocabulary.shared(links.get(i).high());
          stretches.add(new Expr.Comparison(relation, vocabulary.shared(low), high));
          low = null;
          strict = false;
        }
      }
    }
    return new Interpolant(Expr.And.of(stretches), List.of());
  }

  private Interpolant goal(Inference step, Focus focus) {
    Hypothesis goal = step.arguments().get(0);
    int level = role(goal).level();
    if (level < 0) {
      return withMember(step, side(step, 0), focus);
    }
    Membership wanted = (Membership) goal.formula();
    if (side(step, 1) == Side.LEFT) {
      // The goal's set is shared. Either the element is in it, or the left may assume it is not.
      Interpolant inside =
          Interpolant.bounded(inside(vocabulary.shared(wanted.set()), level, focus));
      return !focus.exact() && step.rule() == Rule.MEMBER
          ? inside
          : Interpolant.split(Side.LEFT, List.of(inside, cases(step, Side.LEFT, focus)));
    }
    return level < focus.path().size()
        ? descend(step, wanted, level, focus)
        : collect(step, wanted, focus);
  }

  /**
   * The goal is about an element above the focus: go on with the member that leads to the focus.
   */
  private Interpolant descend(Inference step, Membership wanted, int level, Focus focus) {
    Descent descent = focus.path().get(level);
    Expr known = vocabulary.name(wanted.element().get(descent.leaf()));
    if (known != null) {
      return Interpolant.bounded(inside(known, level + 1, focus));
    }
    Premise forward = step.premises().get(forwardIndex(step, descent.leaf()));
    List<Term> element = element(forward);
    for (int i = 0; i < element.size(); i++) {
      vocabulary.identify(element.get(i), descent.element().get(i));
    }
    return tracked(forward, level + 1, focus);
  }

  /**
   * The goal is about the element in focus, and the right side offers a candidate. Each set leaf
   * that is not shared is rebuilt as the members of its bound that pass the forward interpolant. If
   * the outer goals stay open, that is right unless some member passes both interpolants.
   */
  private Interpolant collect(Inference step, Membership wanted, Focus focus) {
    boolean open = focus.exact() || step.rule() == Rule.MEMBER_CLASSICAL;
    Focus exact = new Focus(focus.path(), true);
    List<Expr> leaves = new ArrayList<>();
    List<Interpolant> otherwise = new ArrayList<>();
    for (Term leaf : wanted.element()) {
      Expr known = vocabulary.name(leaf);
      if (known != null) {
        leaves.add(known);
        continue;
      }
      int index = forwardIndex(step, leaves.size());
      Premise forward = step.premises().get(index);
      Focus below = focus.down(leaves.size(), element(forward));
      Interpolant members = tracked(forward, below.path().size(), below);
      Expr candidates = members.set(leaf.type());
      Expr.Name member = member(forward, candidates);
      Interpolant ours = shared(forward, member, Side.LEFT, exact);
      leaves.add(filter(member, candidates, ours.formula()));
      if (open) {
        Interpolant theirs = shared(step.premises().get(index + 1), member, Side.RIGHT, exact);
        Interpolant both = Interpolant.split(Side.RIGHT, List.of(ours, theirs));
        otherwise.add(new Interpolant(members.formula(), List.of()));
        otherwise.add(
            both.told(Side.LEFT, new Expr.Generator(member.name(), candidates), List.of()));
      }
    }
    Expr element = Records.assemble(wanted.set().type().element(), leaves);
    otherwise.add(0, Interpolant.bounded(Expr.SetOf.single(element)));
    return Interpolant.split(Side.LEFT, otherwise);
  }

  /** Walks a premise {@code z ∈ a ⊢ z ∈ b} with {@code z} known to the left alone. */
  private Interpolant tracked(Premise premise, int level, Focus focus) {
    assign(premise.added().get(0), Role.on(Side.LEFT));
    assign(premise.added().get(1), new Role(Side.RIGHT, false, level));
    return walk(premise.proof(), focus);
  }

  /**
   * Walks a premise {@code z ∈ a ⊢ z ∈ b} with {@code z} shared, and {@code a} on the given side.
   */
  private Interpolant shared(Premise premise, Expr.Name member, Side side, Focus focus) {
    int mark = vocabulary.mark();
    List<Expr> leaves = Records.leaves(member);
    for (int i = 0; i < leaves.size(); i++) {
      vocabulary.share(element(premise).get(i), leaves.get(i));
    }
    assign(premise.added().get(0), Role.on(side));
    assign(premise.added().get(1), Role.on(side.other()));
    Interpolant result = walk(premise.proof(), focus);
    vocabulary.undo(mark);
    return result;
  }

  /** Given a set that holds the tracked element of a level, a set that holds the one in focus. */
  private Expr inside(Expr set, int level, Focus focus) {
    Expr result = set;
    for (Descent descent : focus.path().subList(level, focus.path().size())) {
      Expr.Name member = new Expr.Name(freshName(), result.type().element());
      Expr leaf = Records.leaves(member).get(descent.leaf());
      result =
          new Expr.Flatten(
              new Expr.Comprehension(leaf, List.of(new Expr.Generator(member.name(), result))));
    }
    return result;
  }

  private static Expr filter(Expr.Name member, Expr set, Expr test) {
    return new Expr.Comprehension(
        member, List.of(new Expr.Generator(member.name(), set), new Expr.Filter(test)));
  }

  private static int forwardIndex(Inference step, int leaf) {
    int index = 0;
    while (step.premises().get(index).leaf() != leaf) {
      index++;
    }
    return index;
  }

  private static List<Term> element(Premise premise) {
    return ((Membership) premise.added().get(0).formula()).element();
  }

  /** A name for the element of a premise, as it ranges over some candidates. */
  private Expr.Name member(Premise premise, Expr candidates) {
    Term set = ((Membership) premise.added().get(0).formula()).set();
    return new Expr.Name(freshName(), Type.join(set.type(), candidates.type()).element());
  }

  private String freshName() {
    String name = "w" + ++fresh;
    return taken.contains(name) ? freshName() : name;
  }

  private void assign(Hypothesis hypothesis, Role role) {
    roles.put(hypothesis.name(), role);
    if (trace != null) {
      trace.noteSide(hypothesis, role.side());
    }
  }

  private Role role(Hypothesis hypothesis) {
    return Objects.requireNonNull(roles.get(hypothesis.name()));
  }

  private Side side(Inference step, int argument) {
    return side(step.arguments().get(argument));
  }

  private Side side(Hypothesis hypothesis) {
    return role(hypothesis).side();
  }
}
