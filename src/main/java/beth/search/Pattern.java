package beth.search;

import beth.logic.Operation;
import java.util.Arrays;
import java.util.List;

/**
 * A formula compiled for evaluation. A term is a constant's number, or the complement of a slot in
 * an environment that gives the bound variables.
 */
final class Pattern {
  /** The main connective. */
  enum Kind {
    AND,
    OR,
    EQUAL,
    UNEQUAL,
    IN,
    NOT_IN,
    LESS,
    AT_MOST,
    EXISTS,
    FORALL
  }

  /** A compound term, whose value goes into a slot beyond those of the bound variables. */
  static final class Subterm {
    final int slot;
    final Operation operation;
    final int[] arguments;

    Subterm(int slot, Operation operation, int[] arguments) {
      this.slot = slot;
      this.operation = operation;
      this.arguments = arguments;
    }
  }

  private static final Pattern[] NONE = {};
  private static final Subterm[] PLAIN = {};

  final Kind kind;

  /** The two sides of a comparison; an element's leaves, then its set; or a quantifier's range. */
  final int[] terms;

  /** The parts of a junction, or the body of a quantifier. */
  final Pattern[] parts;

  /** The first slot that a quantifier binds. */
  final int offset;

  /** Whether a literal or a quantifier speaks of sets where it could speak of atoms. */
  final boolean nested;

  /** How many existential quantifiers it holds. */
  final int inventions;

  /** The compound terms of a literal, each after those inside it. */
  Subterm[] subterms = PLAIN;

  /** For an existential quantifier, the ways to ask for an extreme witness. */
  List<Extremum> extrema = List.of();

  /** The size of environment that evaluation needs. */
  int slots;

  /** For a quantifier, a number that it shares with those that differ only in their free terms. */
  int shape = -1;

  /** For a quantifier with a shape, its free terms in order of first use. */
  int[] free = {};

  Pattern(Kind kind, int[] terms, Pattern[] parts, int offset, boolean nested) {
    this.kind = kind;
    this.terms = terms;
    this.parts = parts;
    this.offset = offset;
    this.nested = nested;
    int count = kind == Kind.EXISTS ? 1 : 0;
    for (Pattern part : parts) {
      count += part.inventions;
    }
    this.inventions = count;
  }

  /** The most rows that must be chosen together to use the formula. */
  int joinWidth() {
    int width = 0;
    for (int i = 0; i < parts.length && kind != Kind.EXISTS; i++) {
      width = Math.max(width, parts[i].joinWidth());
    }
    return kind == Kind.FORALL ? width + 1 : width;
  }

  static Pattern literal(Kind kind, boolean nested, int... terms) {
    return new Pattern(kind, terms, NONE, 0, nested);
  }

  static Pattern membership(Kind kind, int[] element, int set, Universe universe) {
    int[] terms = Arrays.copyOf(element, element.length + 1);
    terms[element.length] = set;
    boolean nested = false;
    for (int leaf : element) {
      nested |= universe.isSet(leaf);
    }
    return literal(kind, nested, terms);
  }

  static int resolve(int term, int[] environment) {
    return term >= 0 ? term : environment[~term];
  }

  static int[] resolve(int[] terms, int[] environment) {
    int[] constants = new int[terms.length];
    for (int i = 0; i < terms.length; i++) {
      constants[i] = resolve(terms[i], environment);
    }
    return constants;
  }

  /** This pattern, or for a literal with compound terms, one that has constants for them. */
  Pattern ground(int[] environment, Universe universe) {
    for (Subterm subterm : subterms) {
      environment[subterm.slot] =
          universe.compound(subterm.operation, resolve(subterm.arguments, environment));
    }
    return subterms.length == 0 ? this : literal(kind, nested, resolve(terms, environment));
  }

  /** The negation, with the shape that the kernel gives it. */
  Pattern negated() {
    Kind opposite =
        switch (kind) {
          case AND -> Kind.OR;
          case OR -> Kind.AND;
          case EQUAL -> Kind.UNEQUAL;
          case UNEQUAL -> Kind.EQUAL;
          case IN -> Kind.NOT_IN;
          case NOT_IN -> Kind.IN;
          case LESS -> Kind.AT_MOST;
          case AT_MOST -> Kind.LESS;
          case EXISTS -> Kind.FORALL;
          case FORALL -> Kind.EXISTS;
        };
    int[] own = kind == Kind.LESS || kind == Kind.AT_MOST ? new int[] {terms[1], terms[0]} : terms;
    Pattern[] denied = Arrays.stream(parts).map(Pattern::negated).toArray(Pattern[]::new);
    Pattern negation = new Pattern(opposite, own, denied, offset, nested);
    negation.subterms = subterms;
    return negation;
  }

  boolean isLiteral() {
    return terms.length > 0 && parts.length == 0;
  }

  /** Whether the pattern reads a given slot. */
  boolean reads(int slot) {
    for (Subterm subterm : subterms) {
      if (Arrays.stream(subterm.arguments).anyMatch(argument -> argument == ~slot)) {
        return true;
      }
    }
    for (int term : terms) {
      if (term == ~slot) {
        return true;
      }
    }
    for (Pattern part : parts) {
      if (part.reads(slot)) {
        return true;
      }
    }
    return false;
  }

  /** The set of a membership, or the range of a quantifier. */
  int set(int[] environment) {
    return resolve(terms[terms.length - 1], environment);
  }
}
