package beth.search;

import beth.kernel.Rule;
import beth.logic.Operation;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.smt.Session;
import beth.smt.Session.Sort;
import beth.smt.Solver;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * A quantifier-free approximation of a sequent, held by Z3. Each fact has a Boolean that implies
 * it, and each known move is a clause from its arguments to its cases, behind a switch. If the
 * clauses cannot be satisfied, their moves close every branch.
 */
final class GroundProblem {
  /** The rules whose work Z3's own theories do. */
  private static final Set<Rule> THEORY = Set.of(Rule.SUBST, Rule.CLASH, Rule.CHAIN, Rule.FARKAS);

  private final Session session;
  private final Solver solver;
  private final Universe universe;
  private final boolean arithmetic;
  private final Map<Integer, Long> constants = new HashMap<>();
  private final Map<Fact, Long> labels = new HashMap<>();
  private final Map<Move, Map<Integer, Long>> cases = new HashMap<>();
  private final Map<Long, Move> switches = new LinkedHashMap<>();
  private final List<Move> moves = new ArrayList<>();

  GroundProblem(Session session, Patterns patterns, Start start) {
    this.session = session;
    this.solver = session.solver();
    this.universe = patterns.universe;
    this.arithmetic = patterns.arithmetic();
    for (Fact fact : start.facts()) {
      solver.add(label(fact));
    }
  }

  /** The known moves that a branch does not make by itself, each after those that it rests on. */
  List<Move> moves() {
    return moves;
  }

  Solver.Status check(Budget budget) {
    return budget.check(solver, new ArrayList<>(switches.keySet()));
  }

  /** After a satisfiable check, the first of the given cases that the model takes, or -1. */
  int chosen(Move move, List<Integer> among) {
    Map<Integer, Long> known = cases.get(move);
    if (known != null) {
      for (int index : among) {
        if (solver.isTrue(Objects.requireNonNull(known.get(index)))) {
          return index;
        }
      }
    }
    return -1;
  }

  /** After an unsatisfiable check, moves that suffice, less each one that can be spared. */
  List<Move> core(Budget budget) {
    List<Long> newestFirst = new ArrayList<>(switches.keySet());
    Collections.reverse(newestFirst);
    Set<Long> core = Set.copyOf(Cores.minimal(solver, newestFirst, budget));
    return switches.entrySet().stream()
        .filter(on -> core.contains(on.getKey()))
        .map(Map.Entry::getValue)
        .toList();
  }

  /** Adds the clause of a move, and tells whether it is new. */
  boolean learn(Move move) {
    if (THEORY.contains(move.rule) || cases.containsKey(move)) {
      return false;
    }
    move.remember();
    List<Long> premises = premises(move);
    Map<Integer, Long> outcomes = new LinkedHashMap<>();
    for (int index : move.possibleCases(universe)) {
      List<Long> parts = new ArrayList<>();
      for (Fact fact : move.facts(index, universe)) {
        parts.add(label(fact));
      }
      if (move.separates()) {
        parts.add(session.not(equalLeaves(move, index / 2)));
      }
      outcomes.put(index, session.junction(true, parts));
    }
    if (move.rule != Rule.AND) {
      long on = session.unknown(Sort.BOOLEAN);
      premises.add(on);
      switches.put(on, move);
      moves.add(move);
    }
    cases.put(move, outcomes);
    long conclusion = session.junction(false, new ArrayList<>(outcomes.values()));
    solver.add(session.implies(session.junction(true, premises), conclusion));
    return true;
  }

  private List<Long> premises(Move move) {
    List<Long> premises = new ArrayList<>();
    for (Fact argument : move.arguments) {
      premises.add(label(argument));
    }
    Fact principal = move.principal();
    if (move.rule == Rule.CONGRUENCE) {
      premises.add(session.equal(constant(move.terms[0]), constant(move.terms[1])));
    } else if (move.rule == Rule.FORALL || move.separates()) {
      premises.add(session.equal(constant(principal.set()), constant(move.arguments.get(1).set())));
    }
    for (int i = 0; move.separates() && i < principal.terms.length - 1; i++) {
      if (!universe.isSet(principal.terms[i])) {
        premises.add(equalLeaves(move, i));
      }
    }
    return premises;
  }

  private long equalLeaves(Move move, int leaf) {
    return session.equal(
        constant(move.principal().terms[leaf]), constant(move.arguments.get(1).terms[leaf]));
  }

  private long label(Fact fact) {
    Long known = labels.get(fact);
    if (known != null) {
      return known;
    }
    long label = session.unknown(Sort.BOOLEAN);
    labels.put(fact, label);
    if (fact.pattern.parts.length == 0 && fact.terms.length > 0) {
      solver.add(session.implies(label, literal(fact)));
    }
    return label;
  }

  private long literal(Fact fact) {
    List<Long> terms = new ArrayList<>();
    for (int term : fact.terms) {
      terms.add(constant(term));
    }
    return switch (fact.kind()) {
      case EQUAL -> session.equal(terms.get(0), terms.get(1));
      case UNEQUAL -> session.not(session.equal(terms.get(0), terms.get(1)));
      case IN -> apply("member", Sort.BOOLEAN, terms);
      case NOT_IN -> session.not(apply("member", Sort.BOOLEAN, terms));
      default ->
          session.less(fact.kind() == Pattern.Kind.LESS, rank(fact.terms[0]), rank(fact.terms[1]));
    };
  }

  private long apply(Object name, Sort range, List<Long> objects) {
    return session.apply(name, Collections.nCopies(objects.size(), Sort.OBJECT), range, objects);
  }

  /** The number that an object stands for. Only a split makes objects of one rank equal. */
  private long rank(int constant) {
    Sort sort = universe.type(constant) == Type.AtomType.NUMBER ? Sort.REAL : Sort.INTEGER;
    return apply("rank", sort, List.of(constant(constant)));
  }

  private long constant(int constant) {
    Long known = constants.get(constant);
    if (known != null) {
      return known;
    }
    Operation operation = universe.operation(constant);
    int[] operands = universe.arguments(constant);
    List<Long> arguments = Arrays.stream(operands).mapToObj(this::constant).toList();
    long object =
        operation == null ? session.unknown(Sort.OBJECT) : apply(operation, Sort.OBJECT, arguments);
    constants.put(constant, object);
    Value literal = universe.literal(constant);
    // Z3 learns no more of an operation than the kernel knows, or its core would not replay.
    if (literal != null) {
      // Strings are never compared with numbers, so any ranks that differ keep them distinct.
      BigDecimal rank =
          literal instanceof Value.Text ? BigDecimal.valueOf(constant) : literal.decimal();
      solver.add(session.equal(rank(constant), session.number(rank)));
    } else if (operation instanceof Operation.Sum sum) {
      List<Long> ranks = Arrays.stream(operands).mapToObj(this::rank).toList();
      solver.add(
          session.equal(rank(constant), session.sum(sum.constant(), sum.coefficients(), ranks)));
    } else if (operation instanceof Operation.Product) {
      solver.add(
          session.equal(
              object, apply(operation, Sort.OBJECT, List.of(arguments.get(1), arguments.get(0)))));
    }
    if (arithmetic && universe.type(constant) == Type.AtomType.INT) {
      solver.add(session.equal(rank(constant), apply("rank", Sort.REAL, List.of(object))));
    }
    return object;
  }
}
