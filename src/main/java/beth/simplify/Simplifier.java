package beth.simplify;

import beth.kernel.Consequence;
import beth.logic.Erasure;
import beth.logic.Item;
import beth.logic.Normalizer;
import beth.logic.Opaque;
import beth.logic.Query;
import beth.logic.Row;
import beth.logic.Substitution;
import beth.logic.Term;
import beth.logic.Terms;
import beth.nrc.Deadline;
import beth.nrc.Defaults;
import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Specification;
import beth.nrc.Subexpressions;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.search.Claims;
import beth.search.Prover;
import beth.syntax.InputException;
import beth.syntax.Language;
import beth.syntax.Printer;
import beth.syntax.Source;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds a small expression that provably equals a target under a specification.
 *
 * <p>Deletions are filtered on samples and then proved together, by one proof that the result
 * equals the target. A counterexample becomes a sample, and undoes the deletions that it refutes.
 * If the prover cannot decide, deletions are proved one at a time. Only a proved program is ever
 * returned.
 */
public final class Simplifier {
  /** Normal forms with more terms than this are too large to start from. */
  private static final int LARGEST_START = 60_000;

  /** A union with no more nodes has little to prune, but nested loops over it multiply. */
  private static final int SHORT_UNION = 40;

  /** After so many counterexamples the start itself is proved, in case time runs out. */
  private static final int PATIENCE = 4;

  private final Expr target;
  private final Set<String> hidden;
  private final Effort effort;
  private final Map<String, Row> inputs = new LinkedHashMap<>();
  private final Map<String, Type> inputTypes = new LinkedHashMap<>();
  private final Samples samples;
  private final Shards shards;
  private final Map<Expr, Term> abbreviations = new HashMap<>();
  private final Claims claims;
  private final Phrasing phrasing;
  private final Deadline deadline;
  private int rounds;
  private int searches;
  private int undecided;
  private @Nullable Task original;
  private @Nullable Result best;
  private List<Item> bestLeaves = List.of();
  private int bestCost = Integer.MAX_VALUE;

  /** A program as it reads when printed, and the kernel's proof that it equals the target. */
  public record Result(Expr program, Consequence equality) {}

  /**
   * Limits that do not depend on the clock.
   *
   * @param rounds of the prover, for each claim
   * @param searches the most claims to decide
   * @param undecided the most claims that may stay undecided
   * @param work the most work on samples
   * @param copies the most terms to copy for a normal form
   */
  record Effort(int rounds, int searches, int undecided, long work, int copies) {}

  Simplifier(
      Specification specification,
      Expr target,
      Set<String> inputNames,
      Effort effort,
      Prover prover,
      Deadline deadline) {

    this.target = target;
    this.hidden = specification.hidden();
    this.effort = effort;
    this.rounds = effort.rounds();
    this.deadline = deadline;
    for (String name : inputNames) {
      inputTypes.put(name, specification.typeOf(name));
      inputs.put(name, new Row(name, specification.typeOf(name).erased()));
    }
    this.samples = new Samples(inputs, target, deadline);
    Set<Value> literals = specification.literals();
    literals.addAll(Subexpressions.literals(target));
    this.phrasing = new Phrasing(inputs, specification, literals);
    this.shards = new Shards(inputs.values(), sets -> abbreviation(phrasing.union(sets)));
    this.claims = new Claims(specification, prover, deadline);
  }

  /** A term that stands for a set computed from the inputs, and is written as that set. */
  private Term abbreviation(Expr set) {
    return abbreviations.computeIfAbsent(
        Subexpressions.anonymous(set),
        unused -> {
          Row row = phrasing.abbreviate(set);
          samples.define(row, set);
          return row.leaves().get(0);
        });
  }

  /** Takes a task to write programs for, whose {@link Opaque} form is being solved. */
  void writeFor(@Nullable Task task) {
    original = task;
  }

  void addSample(Map<String, Value> instance, Defaults defaults) {
    samples.add(instance, defaults);
  }

  /**
   * Simplifies the first of some programs that is right, the last of which is known to be. If time
   * runs out, the result is the best that was proved by then.
   */
  Optional<Result> simplify(List<Expr> starts) {
    try {
      boolean fits = true;
      for (int i = 0; i < starts.size() && best == null && fits; i++) {
        fits = improve(starts.get(i));
      }
      for (int known = -1; !fits && best == null && !spent() && known < samples.count(); ) {
        known = samples.count();
        // A program that was so large is likely to be hard to prove, and there is no other.
        rounds = effort.rounds() + 1;
        improve(
            prunedAround(
                SHORT_UNION, prunedAround(Integer.MAX_VALUE, starts.get(starts.size() - 1))));
      }
      useLookups();
    } catch (Deadline.Expired e) {
      return Optional.ofNullable(best);
    }
    return Optional.ofNullable(best);
  }

  private void useLookups() {
    if (best == null || original != null || target.type().isPlain()) {
      return;
    }
    try {
      Expr joins = written(bestLeaves);
      Expr guess = phrasing.withLookups(joins);
      if (!guess.equals(joins)) {
        Expr program = reread(guess);
        if (decide(program) instanceof Claims.Holds holds) {
          best = new Result(program, holds.consequence());
        }
      }
    } catch (LimitExceeded | InputException e) {
      undecided++;
    }
  }

  /**
   * A program that is too large to multiply out, pruned on the samples with its unions of up to
   * some size left whole.
   */
  private Expr prunedAround(int size, Expr program) {
    Map<String, Term> unions = new HashMap<>();
    Expr around = abbreviated(program, List.of(), size, unions);
    List<Item> start = unions.isEmpty() ? null : normalised(around, unions);
    if (start == null) {
      return program;
    }
    List<List<Item>> history = new ArrayList<>(List.of(start));
    prune(history, Shrinking.PLAIN, candidate -> true);
    return phrasing.value(target.type().erased(), history.get(history.size() - 1));
  }

  private Expr abbreviated(Expr expr, List<String> bound, int size, Map<String, Term> unions) {
    if (expr instanceof Expr.SetOperation
        && Subexpressions.size(expr) <= size
        && Collections.disjoint(Subexpressions.freeNames(expr), bound)) {
      String name = "`" + unions.size();
      unions.put(name, abbreviation(Erasure.of(expr)));
      return new Expr.Name(name, expr.type());
    }
    return Subexpressions.mapInScope(
        expr, bound, (part, inner) -> abbreviated(part, inner, size, unions));
  }

  private @Nullable List<Item> normalised(Expr program, Map<String, Term> unions) {
    List<Item> leaves = new ArrayList<>();
    try {
      Normalizer normalizer =
          new Normalizer(
              name ->
                  unions.containsKey(name)
                      ? List.of(unions.get(name))
                      : Objects.requireNonNull(inputs.get(name)).leaves(),
              effort.copies(),
              deadline);
      for (Item leaf : normalizer.items(Erasure.unconverted(program))) {
        if (Terms.count(leaf) > LARGEST_START) {
          return null;
        }
        leaves.add(Tidy.item(Substitution.exact().apply(leaf)));
      }
    } catch (LimitExceeded e) {
      return null;
    }
    return leaves;
  }

  /** Tells whether the program is small enough to start from. */
  private boolean improve(Expr program) {
    List<Item> start = normalised(program, Map.of());
    if (start != null) {
      improve(start);
    }
    return start != null;
  }

  private void improve(List<Item> start) {
    List<List<Item>> history = new ArrayList<>(List.of(start));
    for (int failures = 0; !spent() && rollBack(history); failures++) {
      if (failures == PATIENCE && best == null) {
        secure(start);
      }
      prune(history, Shrinking.THOROUGH, candidate -> true);
      Claims.Result result = certify(history.get(history.size() - 1));
      if (result instanceof Claims.Holds) {
        return;
      } else if (result instanceof Claims.Undecided) {
        proveStepByStep(history);
        return;
      }
    }
  }

  /** Proves a program whose many conditions the samples cannot judge, less its self-joins. */
  private void secure(List<Item> start) {
    List<Item> joined = start.stream().map(Simplifier::withoutSelfJoins).toList();
    if (joined.equals(start) || !(certify(joined) instanceof Claims.Holds)) {
      certify(start);
    }
  }

  private static Item withoutSelfJoins(Item item) {
    if (!(item instanceof Query query)) {
      return item;
    }
    return new Query(query.type(), query.blocks().stream().map(Removal::selfJoins).toList());
  }

  /** Drops the programs that the samples refute, and all after them; tells whether any is left. */
  private boolean rollBack(List<List<Item>> history) {
    int low = 0;
    int high = history.size();
    while (low < high) {
      int middle =
          high == history.size() && low < high - 1 && low > 0 ? high - 1 : (low + high) / 2;
      if (agrees(history.get(middle))) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    history.subList(low, history.size()).clear();
    return !history.isEmpty();
  }

  private boolean agrees(List<Item> program) {
    for (int leaf = 0; leaf < program.size(); leaf++) {
      if (!samples.agree(program.get(leaf), leaf)) {
        return false;
      }
    }
    return true;
  }

  /** Extends a history by ever smaller programs that agree with the samples and pass a test. */
  private void prune(List<List<Item>> history, Shrinking shrinking, Predicate<List<Item>> test) {
    for (int leaf = 0; leaf < target.type().leaves().size(); leaf++) {
      int at = leaf;
      List<Item> program = history.get(history.size() - 1);
      List<Item> steps =
          shrinking.steps(
              program.get(leaf),
              List.copyOf(inputs.values()),
              shards,
              this::cost,
              item ->
                  samples.work() < effort.work()
                      && samples.agree(item, at)
                      && test.test(Pruner.replaced(program, at, item)));
      steps.forEach(item -> history.add(Pruner.replaced(program, at, item)));
    }
  }

  /** Goes back to a program that can be proved, and from there takes only deletions that can be. */
  private void proveStepByStep(List<List<Item>> history) {
    while (history.size() > 1 && !spent()) {
      history
          .subList(history.size() > 4 ? history.size() * 3 / 4 : history.size() - 1, history.size())
          .clear();
      if (certify(history.get(history.size() - 1)) instanceof Claims.Holds) {
        prune(
            history,
            Shrinking.PLAIN,
            program -> !spent() && certify(program) instanceof Claims.Holds);
        return;
      }
    }
  }

  private int cost(Item item) {
    return Cost.of(item, phrasing.shared(phrasing.item(item)));
  }

  private boolean spent() {
    return searches >= effort.searches() || undecided >= effort.undecided();
  }

  private Claims.Result certify(List<Item> leaves) {
    searches++;
    Claims.Result result = new Claims.Undecided();
    try {
      Expr program = reread(written(leaves));
      result = decide(program);
      int cost = leaves.stream().mapToInt(this::cost).sum();
      if (result instanceof Claims.Holds holds && cost <= bestCost) {
        best = new Result(program, holds.consequence());
        bestLeaves = leaves;
        bestCost = cost;
      } else if (result instanceof Claims.Fails fails) {
        samples.add(fails.instance(), fails.defaults());
      }
    } catch (LimitExceeded | InputException e) {
      // A program past the limits on size could not be checked by its reader either.
      undecided++;
      return result;
    }
    undecided += result instanceof Claims.Undecided ? 1 : 0;
    return result;
  }

  private Claims.Result decide(Expr program) {
    Expr proved = original == null ? program : Opaque.program(original, program);
    return claims.decide(new Expr.Comparison(Expr.Relation.EQUAL, target, proved), rounds);
  }

  private Expr written(List<Item> leaves) {
    List<Item> tidy = new ArrayList<>();
    leaves.forEach(leaf -> tidy.add(Tidy.item(leaf)));
    Expr plain = phrasing.value(target.type().erased(), tidy);
    return Resugaring.of(plain, scope(), type());
  }

  /** The program as the parser reads its text, which is what a proof file will certify. */
  private Expr reread(Expr program) {
    Source text = new Source("program", Printer.line(phrasing.shared(program), hidden));
    return Language.expression(text, scope(), Subexpressions.symbols(program), type());
  }

  private Map<String, Type> scope() {
    return original == null ? inputTypes : original.inputTypes();
  }

  private Type type() {
    return original == null ? target.type() : original.target().type();
  }
}
