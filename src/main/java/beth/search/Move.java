package beth.search;

import beth.kernel.Rule;
import beth.logic.Term;
import beth.search.Pattern.Kind;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A kernel rule with its arguments, and the facts that it adds in each of its cases. */
final class Move {
  private static final int[] GROUND = {};

  final Rule rule;
  final List<Fact> arguments;
  final @Nullable BigInteger number;

  /** Whether the move is a step of the current branch. */
  boolean applied;

  private final Object key;
  private final Fact[] @Nullable [] cases;

  private Move(Rule rule, List<Fact> arguments, @Nullable BigInteger number, Object key) {
    this.rule = rule;
    this.arguments = arguments;
    this.number = number;
    this.key = key;
    this.cases = new Fact[count()][];
  }

  private static Move of(Rule rule, List<Fact> arguments, @Nullable BigInteger number, Object key) {
    Move known = arguments.get(0).remembered(key);
    return known != null ? known : new Move(rule, arguments, number, key);
  }

  /** The rule that takes a fact apart by itself. */
  static Move expand(Fact fact) {
    Rule rule =
        switch (fact.kind()) {
          case AND -> Rule.AND;
          case OR -> Rule.OR;
          case EXISTS -> Rule.EXISTS;
          case EQUAL -> Rule.SUBST;
          case UNEQUAL -> Rule.DIFFER;
          case LESS, AT_MOST -> Rule.COMPARE;
          default -> throw new IllegalArgumentException(fact.kind() + " needs a member");
        };
    return of(rule, List.of(fact), null, rule);
  }

  /** Applies a universal fact, a non-membership or a goal to a member of its set. */
  static Move apply(Fact fact, Fact member) {
    Rule rule = fact.kind() == Kind.FORALL ? Rule.FORALL : fact.goal ? Rule.MEMBER : Rule.DIFFER;
    return of(rule, List.of(fact, member), null, member);
  }

  static Move compare(Fact inequality, BigInteger number) {
    return of(Rule.COMPARE, List.of(inequality), number, number);
  }

  static Move close(Rule rule, List<Fact> arguments) {
    return new Move(rule, arguments, null, rule);
  }

  Fact principal() {
    return arguments.get(0);
  }

  /** Whether the move tells two elements apart: it has two cases for each leaf. */
  boolean separates() {
    return arguments.size() == 2 && (rule == Rule.MEMBER || rule == Rule.DIFFER);
  }

  /** Makes later requests for this move return this object, with the same facts. */
  void remember() {
    principal().remember(key, this);
  }

  void forget() {
    principal().forget(key);
    Arrays.fill(cases, null);
  }

  private int count() {
    return switch (rule) {
      case AND, EXISTS, FORALL, SUBST -> 1;
      case OR -> principal().pattern.parts.length;
      case COMPARE -> 3;
      case MEMBER, DIFFER -> separates() ? 2 * (principal().terms.length - 1) : 2;
      default -> 0;
    };
  }

  /** The cases that the rule can have. An element's atoms never give one. */
  List<Integer> possibleCases(Universe universe) {
    List<Integer> possible = new ArrayList<>();
    for (int i = 0; i < cases.length; i++) {
      if (!separates() || universe.isSet(principal().terms[i / 2])) {
        possible.add(i);
      }
    }
    return possible;
  }

  /** The level at which the move acts. What is to be proved counts as young. */
  int level() {
    Fact principal = principal();
    if (arguments.size() == 1) {
      return principal.level;
    }
    int member = arguments.get(1).level;
    return principal.wanted
        ? Math.max(principal.level / 2, member / 4)
        : Math.max(principal.level, member) + Math.min(principal.level, member) / 4;
  }

  /** The facts of one case, which are made on first use. */
  Fact[] facts(int index, Universe universe) {
    Fact[] facts = cases[index];
    if (facts == null) {
      facts = make(index, universe);
      for (int i = 0; i < facts.length && facts.length > 1; i++) {
        facts[i].suffix = "." + (i + 1);
      }
      cases[index] = facts;
    }
    return facts;
  }

  private Fact[] make(int index, Universe universe) {
    Fact from = principal();
    Pattern[] parts = from.pattern.parts;
    switch (rule) {
      case AND -> {
        Fact[] facts = new Fact[parts.length];
        for (int i = 0; i < parts.length; i++) {
          int level = parts[i].kind == Kind.EXISTS ? from.witnessLevel : level();
          facts[i] = fact(parts[i], from.environment, level);
        }
        return facts;
      }
      case OR -> {
        return new Fact[] {fact(parts[index], from.environment, level())};
      }
      case FORALL -> {
        int[] member = arguments.get(1).terms;
        return new Fact[] {fact(parts[0], bind(member, member.length - 1), level())};
      }
      case EXISTS -> {
        int[] member = universe.inventMember(from.set());
        int born = level() + (from.wanted ? Fact.GENERATION / 4 : Fact.GENERATION);
        Fact body =
            fact(
                parts[0],
                bind(member, member.length),
                parts[0].kind == Kind.EXISTS ? level() : born);
        body.witnessLevel = level();
        return new Fact[] {
          fact(Pattern.membership(Kind.IN, member, from.set(), universe), GROUND, born), body
        };
      }
      case MEMBER, DIFFER -> {
        int first = from.terms[separates() ? index / 2 : 0];
        int second = separates() ? arguments.get(1).terms[index / 2] : from.terms[1];
        int born = level() + (from.wanted ? 0 : Fact.GENERATION);
        return index % 2 == 0
            ? witness(first, second, born, from.wanted, from.goal, universe)
            : witness(second, first, born, from.wanted, from.goal, universe);
      }
      case COMPARE -> {
        int a = from.terms[0];
        int b = number == null ? from.terms[1] : universe.of(Term.Constant.of(number));
        Kind kind = index == 1 ? Kind.EQUAL : Kind.LESS;
        Pattern outcome = Pattern.literal(kind, false, index == 2 ? b : a, index == 2 ? a : b);
        return new Fact[] {fact(outcome, GROUND, level())};
      }
      default -> {
        return new Fact[0];
      }
    }
  }

  /** A new element that is in one set and not in another. */
  static Fact[] witness(
      int in, int out, int level, boolean wanted, boolean goal, Universe universe) {
    int[] member = universe.inventMember(in);
    Fact[] facts = {
      new Fact(Pattern.membership(Kind.IN, member, in, universe), GROUND, level, wanted, false),
      new Fact(Pattern.membership(Kind.NOT_IN, member, out, universe), GROUND, level, wanted, goal)
    };
    facts[0].suffix = ".1";
    facts[1].suffix = ".2";
    return facts;
  }

  private int[] bind(int[] member, int width) {
    int[] environment = principal().environment.clone();
    System.arraycopy(member, 0, environment, principal().pattern.offset, width);
    return environment;
  }

  private Fact fact(Pattern pattern, int[] environment, int level) {
    return new Fact(pattern, environment, level, principal().wanted, false);
  }
}
