package beth.search;

import beth.kernel.Rule;
import beth.search.Pattern.Kind;
import beth.search.Pattern.Subterm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A way to open an existential formula with its greatest or least witness. It is taken when the
 * formula asks for an element beyond one that was itself invented to be beyond another: plain
 * witnesses would climb for ever there.
 *
 * @param path the formula, then the existential conjuncts that lead to the inequality
 * @param literal an inequality with their rows on one side alone
 * @param side that side
 * @param position how a step points to that side
 */
record Extremum(List<Pattern> path, Pattern literal, int side, int position) {
  /** How an invented element lies beyond others: by how many steps, and in which directions. */
  record Height(int steps, int sides) {
    static final Height NONE = new Height(0, 0);
  }

  /** The ways to open an existential pattern. */
  static List<Extremum> of(Pattern existential) {
    List<Extremum> sides = new ArrayList<>();
    collect(List.of(existential), sides);
    return sides.stream()
        .filter(way -> way.isBound(way.side) && !way.isBound(1 - way.side))
        .toList();
  }

  private static void collect(List<Pattern> path, List<Extremum> sides) {
    for (Pattern conjunct : conjuncts(path.get(path.size() - 1))) {
      if (conjunct.kind == Kind.EXISTS) {
        collect(Stream.concat(path.stream(), Stream.of(conjunct)).toList(), sides);
      } else {
        addSides(conjunct, path, sides);
      }
    }
  }

  private static Pattern[] conjuncts(Pattern existential) {
    return existential.parts[0].kind == Kind.AND ? existential.parts[0].parts : existential.parts;
  }

  private static void addSides(Pattern pattern, List<Pattern> path, List<Extremum> sides) {
    if (pattern.kind == Kind.LESS || pattern.kind == Kind.AT_MOST) {
      sides.add(new Extremum(path, pattern, 0, sides.size() + 1));
      sides.add(new Extremum(path, pattern, 1, sides.size() + 1));
    } else if (pattern.kind == Kind.AND || pattern.kind == Kind.OR) {
      Arrays.stream(pattern.parts).forEach(part -> addSides(part, path, sides));
    }
  }

  private boolean isBound(int which) {
    return leaves(literal, literal.terms[which]).anyMatch(term -> ~term >= path.get(0).offset);
  }

  /** The constants and bound variables in a term of a literal. */
  private static IntStream leaves(Pattern literal, int term) {
    Subterm subterm = subterm(literal, term);
    return subterm == null
        ? IntStream.of(term)
        : Arrays.stream(subterm.arguments).flatMap(inner -> leaves(literal, inner));
  }

  private static @Nullable Subterm subterm(Pattern literal, int term) {
    return Arrays.stream(literal.subterms).filter(s -> s.slot == ~term).findFirst().orElse(null);
  }

  /** The way to open a fact, if it climbs. Several take turns, as a lexicographic order needs. */
  static @Nullable Extremum choose(Fact existential, Universe universe) {
    List<Extremum> climbing = new ArrayList<>(existential.pattern.extrema);
    climbing.removeIf(way -> way.steps(existential, universe) == 0);
    return climbing.isEmpty()
        ? null
        : climbing.get((height(existential, universe).steps() - 2) % climbing.size());
  }

  /** That of the witness of a fact. */
  static Height height(Fact existential, Universe universe) {
    int steps = 0;
    int sides = 0;
    for (Extremum way : existential.pattern.extrema) {
      steps = Math.max(steps, way.steps(existential, universe));
      sides |= 1 << way.side;
    }
    return new Height(steps + 1, sides);
  }

  /** How far the term that the witness must pass has itself climbed in this direction. */
  private int steps(Fact existential, Universe universe) {
    return leaves(literal, literal.terms[1 - side])
        .mapToObj(term -> universe.height(Pattern.resolve(term, existential.environment)))
        .filter(height -> (height.sides() & (1 << side)) != 0)
        .mapToInt(Height::steps)
        .max()
        .orElse(0);
  }

  Rule rule() {
    return side == 1 ? Rule.GREATEST : Rule.LEAST;
  }

  /** That no other witnesses are beyond those which an environment binds. */
  Fact unbeaten(int[] witness, Distance distance) {
    List<Subterm> subterms = new ArrayList<>();
    int[] terms = new int[2];
    terms[side] = copy(literal.terms[side], witness, false, subterms);
    terms[1 - side] = copy(literal.terms[side], witness, true, subterms);
    Pattern better = Pattern.literal(Kind.LESS, false, terms);
    better.subterms = subterms.toArray(better.subterms);
    int[] environment = Arrays.copyOf(witness, witness.length + subterms.size());
    return new Fact(with(better, 0).negated(), environment, distance, false);
  }

  private Pattern with(Pattern condition, int level) {
    Pattern quantifier = path.get(level);
    Pattern[] parts = {condition, quantifier.parts[0]};
    if (level + 1 < path.size()) {
      parts = conjuncts(quantifier).clone();
      parts[Arrays.asList(parts).indexOf(path.get(level + 1))] = with(condition, level + 1);
    }
    Pattern[] body = {new Pattern(Kind.AND, new int[0], parts, 0, false)};
    return new Pattern(Kind.EXISTS, quantifier.terms, body, quantifier.offset, quantifier.nested);
  }

  /** The key in new slots, with the witness in place of the variables if it is {@code fixed}. */
  private int copy(int term, int[] witness, boolean fixed, List<Subterm> into) {
    Subterm subterm = subterm(literal, term);
    if (subterm == null) {
      return fixed ? Pattern.resolve(term, witness) : term;
    }
    int[] arguments =
        Arrays.stream(subterm.arguments).map(inner -> copy(inner, witness, fixed, into)).toArray();
    int slot = witness.length + into.size();
    into.add(new Subterm(slot, subterm.operation, arguments));
    return ~slot;
  }
}
