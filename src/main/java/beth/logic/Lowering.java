package beth.logic;

import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Specification;
import beth.nrc.Subexpressions;
import beth.nrc.Task;
import beth.nrc.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** States questions about a specification as sequents. */
public final class Lowering {
  /**
   * Like the way in which {@link Unfolding} counts towards it, this is part of the proof format.
   */
  private static final int INLINING_LIMIT = 250_000;

  /** An assumption is named after the first few objects that it reads. */
  private static final int NAMES_IN_ORIGIN = 3;

  private final Specification specification;
  private final Map<String, Row> variables = new LinkedHashMap<>();
  private final Map<String, List<? extends Item>> objects = new HashMap<>();
  private final Map<String, Formula> hypotheses = new LinkedHashMap<>();
  private final Normalizer normalizer;

  /** One copy of a specification: a row for each variable, and what holds of them. */
  public record Copy(Map<String, Row> variables, List<Formula> hypotheses) {}

  /**
   * The question whether the inputs determine the target. Only lowering makes one, so that the
   * kernel may take its sequents to mean its task.
   */
  public static final class Determinacy {
    private final Task task;
    private final Specification specification;
    private final Map<String, Row> inputs;
    private final Copy left;
    private final Copy right;
    private final Formula difference;
    private final List<Sequent> leaves;

    private Determinacy(
        Task task,
        Specification specification,
        Map<String, Row> inputs,
        Copy left,
        Copy right,
        Formula difference,
        List<Sequent> leaves) {
      this.task = task;
      this.specification = specification;
      this.inputs = Collections.unmodifiableMap(inputs);
      this.left = left;
      this.right = right;
      this.difference = difference;
      this.leaves = List.copyOf(leaves);
    }

    public Task task() {
      return task;
    }

    /** The task's, with the inputs named wherever a definition repeats one. */
    public Specification specification() {
      return specification;
    }

    /** What the two copies share: the inputs, and any target that is defined from them. */
    public Map<String, Row> inputs() {
      return inputs;
    }

    public Copy left() {
      return left;
    }

    public Copy right() {
      return right;
    }

    /** That the copies disagree on the target. */
    public Formula difference() {
      return difference;
    }

    /**
     * For each leaf of the target, that the left one is included in the right one, which is enough
     * by symmetry. An atom stands for its singleton.
     */
    public List<Sequent> leaves() {
      return leaves;
    }

    /** Formulas that have a model exactly if the inputs do not determine the target. */
    public List<Formula> denial() {
      List<Formula> denial = new ArrayList<>(left.hypotheses());
      denial.addAll(right.hypotheses());
      denial.add(difference);
      return denial;
    }

    /**
     * Formulas with the same models as the denial, in which the inputs that are lets are inlined,
     * if they are not too long. A bound on the size of a model then bounds only the variables.
     */
    public List<Formula> denialOverVariables(Deadline deadline) {
      Unfolding unfolding = new Unfolding(INLINING_LIMIT, deadline);
      try {
        Lowering ours = new Lowering(specification, left.variables(), "", unfolding);
        Lowering theirs = new Lowering(specification, right.variables(), "", unfolding);
        List<Formula> denial = new ArrayList<>(ours.hypotheses.values());
        denial.addAll(theirs.hypotheses.values());
        for (String input : task.inputs()) {
          denial.add(
              unfolding.equal(List.copyOf(ours.object(input)), List.copyOf(theirs.object(input))));
        }
        denial.add(
            Formulas.not(
                unfolding.equal(
                    ours.normalizer.items(task.target()), theirs.normalizer.items(task.target()))));
        return denial;
      } catch (LimitExceeded e) {
        return denial();
      }
    }

    /** The same question with its hypotheses named by position. */
    public Determinacy byPosition() {
      List<Sequent> renamed = leaves.stream().map(Sequent::byPosition).toList();
      return new Determinacy(task, specification, inputs, left, right, difference, renamed);
    }
  }

  /** The question whether a claim follows. Only lowering makes one. */
  public static final class Entailment {
    private final Specification specification;
    private final Expr claim;
    private final Copy copy;
    private final Sequent sequent;

    private Entailment(Specification specification, Expr claim, Copy copy, Sequent sequent) {
      this.specification = specification;
      this.claim = claim;
      this.copy = copy;
      this.sequent = sequent;
    }

    public Specification specification() {
      return specification;
    }

    public Expr claim() {
      return claim;
    }

    public Copy copy() {
      return copy;
    }

    /** That the copy contradicts the claim's denial. */
    public Sequent sequent() {
      return sequent;
    }

    /** The same question with its hypotheses named by position. */
    public Entailment byPosition() {
      return new Entailment(specification, claim, copy, sequent.byPosition());
    }
  }

  /** Inputs that are definitions get a defining hypothesis. Other definitions are inlined. */
  private Lowering(
      Specification specification, Map<String, Row> inputs, String suffix, Unfolding unfolding) {
    this.specification = specification;
    this.normalizer = new Normalizer(this::object, unfolding);
    inputs.forEach((name, row) -> objects.put(name, row.leaves()));
    for (Map.Entry<String, Type> variable : specification.variables().entrySet()) {
      String name = variable.getKey();
      Row row =
          inputs.containsKey(name)
              ? inputs.get(name)
              : new Row(name + suffix, variable.getValue().erased());
      variables.put(name, row);
      objects.put(name, row.leaves());
      if (!variable.getValue().isPlain()) {
        Expr invariant = Erasure.invariant(new Expr.Name(name, variable.getValue()));
        add(hypotheses, "type(" + name + ")", normalizer.formula(invariant));
      }
    }
    for (Specification.Assumption assumption : specification.assumptions()) {
      List<String> read = new ArrayList<>(Subexpressions.freeNames(assumption.formula()));
      String objects = String.join(",", read.subList(0, Math.min(read.size(), NAMES_IN_ORIGIN)));
      add(hypotheses, "assume(" + objects + ")", normalizer.formula(assumption.formula()));
    }
    for (Map.Entry<String, Expr> definition : specification.definitions().entrySet()) {
      if (inputs.containsKey(definition.getKey())) {
        Expr name = new Expr.Name(definition.getKey(), definition.getValue().type());
        add(
            hypotheses,
            definition.getKey(),
            normalizer.formula(
                new Expr.Comparison(Expr.Relation.EQUAL, name, definition.getValue())));
      }
    }
  }

  private List<? extends Item> object(String name) {
    List<? extends Item> leaves = objects.get(name);
    if (leaves == null) {
      leaves =
          normalizer.items(Objects.requireNonNull(specification.definitions().get(name), name));
      objects.put(name, leaves);
    }
    return leaves;
  }

  /** Makes the origin one word without a dot, and numbers it if it is taken. */
  private static void add(Map<String, Formula> hypotheses, String origin, Formula formula) {
    char[] word = origin.toCharArray();
    for (int i = 0; i < word.length; i++) {
      word[i] = Character.isLetterOrDigit(word[i]) || "'(,)".indexOf(word[i]) >= 0 ? word[i] : '_';
    }
    String name = new String(word);
    for (int count = 2; hypotheses.putIfAbsent(name, formula) != null; count++) {
      name = new String(word) + "~" + count;
    }
  }

  private Copy copy() {
    return new Copy(variables, List.copyOf(hypotheses.values()));
  }

  private Map<String, Formula> with(Formula target) {
    Map<String, Formula> all = new LinkedHashMap<>(hypotheses);
    add(all, "target", target);
    return all;
  }

  public static Determinacy determinacy(Task task, Deadline deadline) {
    Specification specification = ViewMatching.apply(task, deadline);
    Map<String, Row> inputs = new LinkedHashMap<>();
    task.inputTypes().forEach((name, type) -> inputs.put(name, new Row(name, type.erased())));
    for (String target : task.targets()) {
      Expr name = new Expr.Name(target, specification.typeOf(target));
      Expr closed = specification.withDefinitions(name, task.inputs());
      if (task.inputs().containsAll(Subexpressions.freeNames(closed))) {
        inputs.putIfAbsent(target, new Row(target, name.type().erased()));
      }
    }
    Lowering left = new Lowering(specification, inputs, "", new Unfolding(deadline));
    Lowering right = new Lowering(specification, inputs, "'", new Unfolding(deadline));
    List<Item> ours = left.normalizer.items(task.target());
    List<Item> theirs = right.normalizer.items(task.target());
    Unfolding unfolding = new Unfolding(deadline);
    List<Sequent> leaves = new ArrayList<>();
    for (int i = 0; i < ours.size(); i++) {
      Item small = asSet(ours.get(i));
      Item large = asSet(theirs.get(i));
      Term below = named(small, task.name());
      Term above = named(large, task.name() + "'");
      leaves.add(
          Sequent.byOrigin(
              left.with(small instanceof Term ? Formulas.TRUE : unfolding.subset(below, small)),
              right.with(large instanceof Term ? Formulas.TRUE : unfolding.subset(large, above)),
              Optional.of(new Sequent.Inclusion(below, above))));
    }
    Formula difference = Formulas.not(unfolding.equal(ours, theirs));
    return new Determinacy(
        task, specification, inputs, left.copy(), right.copy(), difference, leaves);
  }

  /**
   * The denial of the claim is the sequent's right side. Definitions are inlined, which leaves the
   * search less to invent, except those that the claim and an assumption both read: what is assumed
   * of them is easiest to use by name. Joins of unions multiply out, so past a size all the
   * definitions that the claim reads are kept as variables.
   */
  public static Entailment entailment(Specification specification, Expr claim, Deadline deadline) {
    Map<String, Row> read = new LinkedHashMap<>();
    for (String name : Subexpressions.freeNames(claim)) {
      read.put(name, new Row(name, specification.typeOf(name).erased()));
    }
    Set<String> assumed = new HashSet<>();
    for (Specification.Assumption assumption : specification.assumptions()) {
      assumed.addAll(Subexpressions.freeNames(assumption.formula()));
    }
    Map<String, Row> kept = new LinkedHashMap<>(read);
    kept.keySet().retainAll(assumed);
    try {
      return new Lowering(specification, kept, "", new Unfolding(INLINING_LIMIT, deadline))
          .deny(claim);
    } catch (LimitExceeded e) {
      return new Lowering(specification, read, "", new Unfolding(deadline)).deny(claim);
    }
  }

  private Entailment deny(Expr claim) {
    Expr stronger = Erasure.strengthened(claim);
    // A target that converts sets itself may be the default, and then only the claim as it is
    // holds.
    boolean converts =
        stronger != claim
            && specification.definitions().values().stream()
                .anyMatch(body -> Subexpressions.any(body, Expr.Collect.class::isInstance));
    Expr either =
        converts && !stronger.equals(claim) ? new Expr.Or(List.of(stronger, claim)) : stronger;
    Formula denial = Formulas.not(normalizer.formula(either));
    Sequent sequent = Sequent.byOrigin(hypotheses, Map.of("claim", denial), Optional.empty());
    return new Entailment(specification, claim, copy(), sequent);
  }

  private static Item asSet(Item leaf) {
    if (leaf.type() instanceof Type.SetType) {
      return leaf;
    }
    Query.Block single = new Query.Block(List.of(), Formulas.TRUE, List.of(leaf));
    return new Query(new Type.SetType(leaf.type()), List.of(single));
  }

  /**
   * A variable to stand for a computed set. One inclusion ties it to the set: what lies between
   * every subset of the left set and every superset of the right one lies between the sets.
   */
  private static Term named(Item set, String name) {
    return set instanceof Term term ? term : new Row(name, set.type()).leaves().get(0);
  }
}
