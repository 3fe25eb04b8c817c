package beth.synth;

import beth.kernel.Consequence;
import beth.kernel.Theorem;
import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Specification.Assumption;
import beth.nrc.Subexpressions;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.nrc.Type.RecordType;
import beth.search.Prover;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * Undoes a view that recodes each row of a table, such as from sentinels to nulls. Fields that are
 * recoded independently are undone as tasks of their own, so their cases do not multiply. The
 * program is a guess from theirs, and has its own proof.
 */
final class Rowwise {
  private static final int FEWEST_GROUPS = 3;
  private static final int PROGRAM_ROUNDS = 3;

  private final Task task;
  private final Subtasks subtasks;
  private final Expr.Name view;
  private final Expr.RecordOf recoded;
  private final String oldRow;
  private final String newRow;
  private final RecordType row;

  private Rowwise(
      Task task, Subtasks subtasks, Expr.Name view, Expr.RecordOf recoded, String oldRow) {
    this.task = task;
    this.subtasks = subtasks;
    this.view = view;
    this.recoded = recoded;
    this.oldRow = oldRow;
    this.row = (RecordType) task.target().type().element();
    String initial = view.name().substring(0, 1).toLowerCase(Locale.ROOT);
    this.newRow = Subtasks.unused(task.specification(), initial.matches("[a-z]") ? initial : "row");
  }

  /**
   * The solution, if an input is such a view and each group of fields is undone in so many rounds.
   *
   * @param known a solution's proof of determinacy, if there is one
   */
  static Optional<Verdict.Synthesized> solve(
      Task task, Subtasks subtasks, int rounds, Optional<Verdict.Synthesized> known) {
    if (task.specification().isPlain()
        || (known.isEmpty() && subtasks.options.logic() != Logic.CLASSICAL)) {
      return Optional.empty();
    }
    for (String input : task.inputs()) {
      if (task.specification().definitions().get(input) instanceof Expr.Comprehension map
          && map.head() instanceof Expr.RecordOf recoded
          && map.qualifiers().size() == 1
          && map.qualifiers().get(0) instanceof Expr.Generator each
          && each.source().equals(task.target())
          && each.source().type().element() instanceof RecordType
          && Subexpressions.freeNames(recoded).equals(Set.of(each.name()))) {
        Optional<Consequence> proved =
            new Rowwise(task, subtasks, new Expr.Name(input, map.type()), recoded, each.name())
                .guess(rounds)
                .flatMap(guess -> subtasks.certify(task, guess, PROGRAM_ROUNDS));
        if (proved.isPresent()) {
          return proved.map(equality -> solution(task, equality, known));
        }
      }
    }
    return Optional.empty();
  }

  /** Whether the inputs have so many conditionals that a direct program would multiply them. */
  static boolean isPromising(Task task) {
    Map<String, Expr> definitions = task.specification().definitions();
    return task.inputs().stream()
        .anyMatch(
            input ->
                definitions.get(input) instanceof Expr.Comprehension map
                    && Subexpressions.of(map.head()).stream()
                            .filter(value -> Subexpressions.any(value, Expr.If.class::isInstance))
                            .count()
                        >= FEWEST_GROUPS);
  }

  private static Verdict.Synthesized solution(
      Task task, Consequence equality, Optional<Verdict.Synthesized> known) {
    Theorem theorem =
        known
            .map(found -> found.theorem().withProgram(equality))
            .orElseGet(() -> Theorem.byProgram(task, equality));
    Prover.Engine engine = known.map(Verdict.Synthesized::search).orElse(Prover.Engine.TABLEAU);
    return new Verdict.Synthesized(
        theorem.certified().orElseThrow(), Optional.empty(), theorem, engine);
  }

  private Optional<Expr> guess(int rounds) {
    List<Set<String>> groups = new ArrayList<>();
    for (Expr value : recoded.fields().values()) {
      Set<String> group = read(value, oldRow);
      groups.stream()
          .filter(other -> !Collections.disjoint(other, group))
          .toList()
          .forEach(
              other -> {
                groups.remove(other);
                group.addAll(other);
              });
      if (!group.isEmpty()) {
        groups.add(group);
      }
    }
    if (groups.size() < FEWEST_GROUPS
        || groups.stream().mapToInt(Set::size).sum() < row.labels().size()) {
      return Optional.empty();
    }
    Map<String, Expr> undone = new HashMap<>();
    for (Set<String> group : groups) {
      Decision decision = subtasks.begin(part(group));
      if (!(subtasks.search(decision, rounds) instanceof Prover.Derived derived)) {
        return Optional.empty();
      }
      Expr program = subtasks.solve(subtasks.check(decision, derived), derived.engine()).program();
      group.forEach(label -> undone.put(label, field(program, label)));
    }
    Map<String, Expr> fields = new LinkedHashMap<>();
    row.fields().keySet().forEach(f -> fields.put(f, Objects.requireNonNull(undone.get(f))));
    return Optional.of(
        new Expr.Comprehension(
            new Expr.RecordOf(fields, row.omissible()), List.of(new Expr.Generator(newRow, view))));
  }

  private static Expr field(Expr program, String label) {
    Expr record = program instanceof Expr.Widen e ? e.expanded() : program;
    return record instanceof Expr.RecordOf written
        ? Objects.requireNonNull(written.fields().get(label))
        : new Expr.Field(program, label);
  }

  /** The fields of a row that an expression may read. */
  private Set<String> read(Expr expr, String name) {
    Set<String> labels = new HashSet<>();
    if (expr instanceof Expr.Field e && isRow(e.record(), name)) {
      labels.add(e.label());
    } else if (isRow(expr, name)) {
      labels.addAll(row.labels());
    } else {
      Subexpressions.of(expr).forEach(part -> labels.addAll(read(part, name)));
    }
    return labels;
  }

  private boolean isRow(Expr expr, String name) {
    return expr.equals(new Expr.Name(name, row));
  }

  /** The task of finding some fields of one row from what they are recoded to. */
  private Task part(Set<String> group) {
    Map<String, Type> types = new LinkedHashMap<>(row.fields());
    types.keySet().retainAll(group);
    Set<String> omissible = new HashSet<>(row.omissible());
    omissible.retainAll(group);
    RecordType narrow = new RecordType(types, omissible);
    Expr.Name whole = new Expr.Name(newRow + "'", narrow);
    Map<String, Expr> fields = new LinkedHashMap<>(recoded.fields());
    fields.values().removeIf(value -> Collections.disjoint(read(value, oldRow), group));
    fields.replaceAll((label, value) -> over(whole, oldRow, value));
    Set<String> lacking = new HashSet<>(recoded.type().omissible());
    lacking.retainAll(fields.keySet());
    List<Assumption> given = new ArrayList<>();
    for (Assumption stated : task.specification().assumptions()) {
      for (Expr conjunct : conjuncts(stated.formula())) {
        if (conjunct instanceof Expr.Quantified all
            && all.quantifier() == Expr.Quantifier.FORALL
            && all.range().equals(task.target())) {
          conjuncts(all.body()).stream()
              .filter(test -> Subexpressions.freeNames(test).equals(Set.of(all.name())))
              .filter(test -> group.containsAll(read(test, all.name())))
              .forEach(test -> given.add(new Assumption("", over(whole, all.name(), test))));
        }
      }
    }
    Specification specification =
        new Specification(
            Map.of(whole.name(), narrow),
            Map.of(newRow, new Expr.RecordOf(fields, lacking)),
            given,
            task.specification().hidden());
    return new Task(specification, List.of(newRow), List.of(whole.name()));
  }

  private static List<Expr> conjuncts(Expr formula) {
    return formula instanceof Expr.And and ? and.operands() : List.of(formula);
  }

  /** An expression that reads a row by some name, as one over a narrower row. */
  private static Expr over(Expr.Name narrow, String name, Expr expr) {
    return new Expr.Let(name, narrow, retyped(expr, List.of(), new Expr.Name(name, narrow.type())));
  }

  private static Expr retyped(Expr expr, List<String> bound, Expr.Name row) {
    return expr instanceof Expr.Name e && e.name().equals(row.name()) && !bound.contains(e.name())
        ? row
        : Subexpressions.mapInScope(expr, bound, (part, inner) -> retyped(part, inner, row));
  }
}
