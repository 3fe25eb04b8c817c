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

  /** The distance at which the move acts. */
  Distance distance() {
    Distance own = principal().distance;
    return arguments.size() == 1 ? own : own.at(arguments.get(1).distance);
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
    Distance distance = distance();
    return switch (rule) {
      case AND -> {
        Fact[] facts = new Fact[parts.length];
        for (int i = 0; i < parts.length; i++) {
          boolean witness = parts[i].kind == Kind.EXISTS;
          facts[i] = fact(parts[i], from.environment, witness ? from.witnessDistance : distance);
        }
        yield facts;
      }
      case OR -> {
        boolean subgoal = distance.wanted() && parts[index].parts.length > 0;
        yield new Fact[] {
          fact(parts[index], from.environment, subgoal ? distance.narrowed() : distance)
        };
      }
      case FORALL -> {
        int[] member = arguments.get(1).terms;
        yield new Fact[] {fact(parts[0], bind(member, member.length - 1), distance)};
      }
      case EXISTS -> open(distance, universe);
      case MEMBER, DIFFER -> {
        int first = from.terms[separates() ? index / 2 : 0];
        int second = separates() ? arguments.get(1).terms[index / 2] : from.terms[1];
        Distance born =
            distance.wanted() ? distance.narrowed() : distance.plus(Distance.GENERATION);
        yield index % 2 == 0
            ? witness(first, second, born, from.goal, universe)
            : witness(second, first, born, from.goal, universe);
      }
      case COMPARE -> {
        int a = from.terms[0];
        int b = number == null ? from.terms[1] : universe.of(Term.Constant.of(number));
        Kind kind = index == 1 ? Kind.EQUAL : Kind.LESS;
        Pattern outcome = Pattern.literal(kind, false, index == 2 ? b : a, index == 2 ? a : b);
        yield new Fact[] {fact(outcome, GROUND, distance)};
      }
      default -> new Fact[0];
    };
  }

  private Fact[] open(Distance distance, Universe universe) {
    int set = principal().set();
    Pattern body = principal().pattern.parts[0];
    int[] member = universe.inventMember(set);
    Distance born = distance.plus(Distance.GENERATION / (distance.wanted() ? 4 : 1));
    Fact property =
        fact(body, bind(member, member.length), body.kind == Kind.EXISTS ? distance : born);
    property.witnessDistance = distance;
    return new Fact[] {
      fact(Pattern.membership(Kind.IN, member, set, universe), GROUND, born), property
    };
  }

  /** A new element that is in one set and not in another. */
  static Fact[] witness(int in, int out, Distance distance, boolean goal, Universe universe) {
    int[] member = universe.inventMember(in);
    Fact[] facts = {
      new Fact(Pattern.membership(Kind.IN, member, in, universe), GROUND, distance, false),
      new Fact(Pattern.membership(Kind.NOT_IN, member, out, universe), GROUND, distance, goal)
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

  private static Fact fact(Pattern pattern, int[] environment, Distance distance) {
    return new Fact(pattern, environment, distance, false);
  }
}
