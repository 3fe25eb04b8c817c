package beth.search;

import beth.kernel.Rule;
import beth.logic.Term;
import beth.nrc.Value;
import beth.search.Pattern.Kind;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A kernel rule with its arguments, and the facts that it adds in each of its cases. */
final class Move {
  private static final int[] GROUND = {};

  final Rule rule;
  final List<Fact> arguments;
  final List<BigDecimal> numbers;

  /** The terms that a congruence or a split is about. A literal to split on is in the numbers. */
  int[] terms = GROUND;

  /** Whether the move is a step of the current branch. */
  boolean applied;

  private @Nullable Pattern literal;
  private final Object key;
  private final Fact[] @Nullable [] cases;

  private Move(Rule rule, List<Fact> arguments, List<BigDecimal> numbers, Object key) {
    this.rule = rule;
    this.arguments = arguments;
    this.numbers = numbers;
    this.key = key;
    this.cases = new Fact[count()][];
  }

  private static Move of(Rule rule, List<Fact> arguments, List<BigDecimal> numbers, Object key) {
    Move known = arguments.get(0).remembered(key);
    return known != null ? known : new Move(rule, arguments, numbers, key);
  }

  /** The rule that takes a fact apart by itself. */
  static Move expand(Fact fact) {
    Extremum way = fact.extremum;
    if (way != null) {
      return of(way.rule(), List.of(fact), List.of(BigDecimal.valueOf(way.position())), way.rule());
    }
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
    return of(rule, List.of(fact), List.of(), rule);
  }

  /** Applies a universal fact, a non-membership or a goal to a member of its set. */
  static Move apply(Fact fact, Fact member) {
    Rule rule = fact.kind() == Kind.FORALL ? Rule.FORALL : fact.goal ? Rule.MEMBER : Rule.DIFFER;
    return of(rule, List.of(fact, member), List.of(), member);
  }

  /**
   * Asks whether a literal of a disjunction holds. The other disjuncts may then assume that it
   * fails.
   */
  static Move cut(Fact disjunction, int literal) {
    Pattern[] parts = disjunction.pattern.parts;
    int position = 2 + Arrays.stream(parts, 0, literal).mapToInt(Move::subformulas).sum();
    Move move = of(Rule.CUT, List.of(disjunction), List.of(BigDecimal.valueOf(-position)), literal);
    move.literal = parts[literal];
    return move;
  }

  private static int subformulas(Pattern pattern) {
    boolean junction = pattern.kind == Kind.AND || pattern.kind == Kind.OR;
    return 1 + (junction ? Arrays.stream(pattern.parts).mapToInt(Move::subformulas).sum() : 0);
  }

  static Move compare(Fact inequality, BigInteger number) {
    return of(Rule.COMPARE, List.of(inequality), List.of(new BigDecimal(number)), number);
  }

  static Move close(Rule rule, List<Fact> arguments) {
    return new Move(rule, arguments, List.of(), rule);
  }

  static Move farkas(List<Fact> summands, List<BigDecimal> coefficients) {
    return new Move(Rule.FARKAS, summands, coefficients, Rule.FARKAS);
  }

  static Move congruence(Occurrence s, Occurrence t) {
    return about(Rule.CONGRUENCE, List.of(s, t), t.number());
  }

  static Move split(Occurrence s, Occurrence t) {
    return about(Rule.SPLIT, List.of(s, t), t.number());
  }

  static Move split(Occurrence s, BigDecimal literal) {
    return about(Rule.SPLIT, List.of(s), literal);
  }

  private static Move about(Rule rule, List<Occurrence> terms, BigDecimal last) {
    List<Fact> facts = terms.stream().map(Occurrence::fact).toList();
    Move move = of(rule, facts, List.of(terms.get(0).number(), last), List.of(rule, terms, last));
    move.terms = terms.stream().mapToInt(Occurrence::term).toArray();
    return move;
  }

  /** Whether the arguments only point to terms, and are not themselves taken apart. */
  boolean aboutTerms() {
    return rule == Rule.CONGRUENCE || rule == Rule.SPLIT;
  }

  /** Whether the move takes its one argument apart, which then needs no other. */
  boolean expands() {
    return arguments.size() == 1 && !aboutTerms() && rule != Rule.CUT;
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
      case AND, EXISTS, GREATEST, LEAST, FORALL, SUBST, CONGRUENCE -> 1;
      case OR -> principal().pattern.parts.length;
      case CUT -> 2;
      case COMPARE, SPLIT -> 3;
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

  /** Whether a split compares a term with a literal of its own. */
  boolean onLiteral() {
    return numbers.size() > terms.length;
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
          facts[i] =
              fact(parts[i], from.environment, witness ? from.witnessDistance : distance, universe);
        }
        yield facts;
      }
      case OR -> {
        boolean subgoal = distance.wanted() && parts[index].parts.length > 0;
        yield new Fact[] {
          fact(parts[index], from.environment, subgoal ? distance.narrowed() : distance, universe)
        };
      }
      case FORALL -> {
        int[] member = arguments.get(1).terms;
        yield new Fact[] {fact(parts[0], bind(member, member.length - 1), distance, universe)};
      }
      case EXISTS, GREATEST, LEAST -> open(distance, universe);
      case CUT -> {
        Pattern asked = Objects.requireNonNull(literal);
        yield new Fact[] {
          fact(index == 0 ? asked : asked.negated(), from.environment, distance, universe)
        };
      }
      case MEMBER, DIFFER -> {
        int first = from.terms[separates() ? index / 2 : 0];
        int second = separates() ? arguments.get(1).terms[index / 2] : from.terms[1];
        Distance born =
            distance.wanted() ? distance.narrowed() : distance.plus(Distance.GENERATION);
        yield index % 2 == 0
            ? witness(first, second, born, from.goal, universe)
            : witness(second, first, born, from.goal, universe);
      }
      case CONGRUENCE ->
          new Fact[] {fact(Pattern.literal(Kind.EQUAL, false, terms), GROUND, distance, universe)};
      case COMPARE, SPLIT -> {
        int[] pair = rule == Rule.SPLIT ? terms : from.terms;
        int a = pair[0];
        int b =
            onLiteral()
                ? universe.of(new Term.Constant(Value.number(numbers.get(numbers.size() - 1))))
                : pair[1];
        Kind kind = index == 1 ? Kind.EQUAL : Kind.LESS;
        Pattern outcome = Pattern.literal(kind, false, index == 2 ? b : a, index == 2 ? a : b);
        yield new Fact[] {fact(outcome, GROUND, distance, universe)};
      }
      default -> new Fact[0];
    };
  }

  private Fact[] open(Distance distance, Universe universe) {
    Fact from = principal();
    Extremum way = from.extremum;
    Distance born = distance.plus(Distance.GENERATION / (distance.wanted() ? 4 : 1));
    List<Fact> facts = new ArrayList<>();
    int[] environment = from.environment;
    for (Pattern quantifier : way == null ? List.of(from.pattern) : way.path()) {
      int set = quantifier.set(environment);
      int[] member = universe.inventMember(set);
      if (!from.pattern.extrema.isEmpty()) {
        universe.raise(member, Extremum.height(from, universe));
      }
      environment = environment.clone();
      System.arraycopy(member, 0, environment, quantifier.offset, member.length);
      Pattern body = quantifier.parts[0];
      Fact property = fact(body, environment, body.kind == Kind.EXISTS ? distance : born, universe);
      property.witnessDistance = distance;
      facts.add(fact(Pattern.membership(Kind.IN, member, set, universe), GROUND, born, universe));
      facts.add(property);
    }
    if (way != null) {
      facts.add(way.unbeaten(environment, distance));
    }
    return facts.toArray(new Fact[0]);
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

  private static Fact fact(
      Pattern pattern, int[] environment, Distance distance, Universe universe) {
    Fact fact = new Fact(pattern.ground(environment, universe), environment, distance, false);
    fact.extremum = pattern.extrema.isEmpty() ? null : Extremum.choose(fact, universe);
    return fact;
  }
}
