package beth.synth;

import beth.kernel.Consequence;
import beth.kernel.Lemma;
import beth.kernel.Theorem;
import beth.nrc.Expr;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.nrc.Type.RecordType;
import beth.search.Prover;
import beth.simplify.ColumnMerge;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Solves a wide table column by column, where one proof would multiply the cases of all of them.
 * Z3's small models choose a key. Each other column, with the key, is then a lemma, and the table
 * is their join. The program is guessed from the columns' programs, and has its own proof.
 */
final class Columns {
  /** With fewer columns than this beside the key, their cases are few enough to multiply. */
  private static final int FEWEST = 3;

  /** The proof of the whole program has the cases of every column in it, one after another. */
  private static final int PROGRAM_ROUNDS = 6;

  private final Task task;
  private final Subtasks subtasks;
  private final RecordType row;
  private final List<String> key;
  private final List<Lemma> definitions = new ArrayList<>();

  /** The let for each column outside the key. */
  private final Map<String, String> lets = new LinkedHashMap<>();

  private final Task defined;

  private Columns(Task task, Subtasks subtasks, RecordType row) {
    this.task = task;
    this.subtasks = subtasks;
    this.row = row;
    this.key = key();
    Task current = task;
    for (String field : row.fields().keySet()) {
      if (!key.contains(field)) {
        lets.put(field, Subtasks.unused(current.specification(), "Column" + (lets.size() + 1)));
        definitions.add(new Lemma.Definition(current, let(field), projection(field)));
        current = definitions.get(definitions.size() - 1).rest();
      }
    }
    this.defined = current;
  }

  /**
   * The solution, if the target is a wide table and its columns are found in so many rounds.
   *
   * @param known a solution's proof of determinacy, if there is one, which then only lacks a
   *     program
   */
  static Optional<Verdict.Synthesized> solve(
      Task task, Subtasks subtasks, int rounds, Optional<Verdict.Synthesized> known) {
    return subtasks.guided()
            && task.target().type() instanceof Type.SetType table
            && table.element() instanceof RecordType row
            && row.fields().size() >= FEWEST
        ? new Columns(task, subtasks, row).solve(rounds, known)
        : Optional.empty();
  }

  private Optional<Verdict.Synthesized> solve(int rounds, Optional<Verdict.Synthesized> known) {
    Decision decision = subtasks.begin(Lemma.Recovery.goal(defined, List.copyOf(lets.values())));
    if (lets.size() < FEWEST
        || !(subtasks.search(decision, rounds) instanceof Prover.Derived derived)) {
      return Optional.empty();
    }
    Theorem columns = subtasks.check(decision, derived);
    List<Expr> guesses = guesses(columns);
    if (known.isPresent()) {
      return certified(task, guesses)
          .map(known.get().theorem()::withProgram)
          .map(theorem -> solution(theorem, known.get().search()));
    }
    Optional<Theorem> joined = key.isEmpty() ? Optional.empty() : join(columns, guesses, rounds);
    if (joined.isEmpty() && subtasks.options.logic() == Logic.CLASSICAL) {
      joined = certified(task, guesses).map(proved -> Theorem.byProgram(task, proved));
    }
    return joined.map(theorem -> solution(theorem, Prover.Engine.GUIDED));
  }

  /** The theorem that the columns determine the table, after the lemmas for them. */
  private Optional<Theorem> join(Theorem columns, List<Expr> guesses, int rounds) {
    Lemma recovery = new Lemma.Recovery(defined, columns);
    Decision decision = subtasks.begin(recovery.rest());
    if (!(subtasks.search(decision, rounds + 1) instanceof Prover.Derived derived)) {
      return Optional.empty();
    }
    Theorem table = subtasks.check(decision, derived);
    Theorem best = certified(recovery.rest(), guesses).map(table::withProgram).orElse(table);
    return Optional.of(best.after(recovery).after(definitions));
  }

  private Verdict.Synthesized solution(Theorem theorem, Prover.Engine engine) {
    return new Verdict.Synthesized(subtasks.extract(theorem), Optional.empty(), theorem, engine);
  }

  private List<Expr> guesses(Theorem columns) {
    Expr all = subtasks.extract(columns);
    Map<String, Expr> programs = new LinkedHashMap<>();
    for (String field : lets.keySet()) {
      Task column = Lemma.Recovery.goal(defined, List.of(let(field)));
      Optional<Consequence> found =
          subtasks.simplify(column, columns.task().partFor(let(field), all));
      if (found.isEmpty()) {
        return List.of();
      }
      programs.put(field, found.get().rightSide());
    }
    return ColumnMerge.guesses(task, key, programs, subtasks.deadline);
  }

  private Optional<Consequence> certified(Task goal, List<Expr> guesses) {
    return guesses.stream()
        .flatMap(guess -> subtasks.certifyByCases(goal, guess, PROGRAM_ROUNDS).stream())
        .findFirst();
  }

  /** A few fields that tell the rows apart in all small instances, or else none. */
  private List<String> key() {
    List<String> fields = List.copyOf(row.fields().keySet());
    if (isKey(fields.subList(0, 1))) {
      return fields.subList(0, 1);
    }
    List<String> kept = new ArrayList<>(fields);
    for (int i = fields.size() - 1; i >= 0 && kept.size() - i - 1 <= fields.size() / 2; i--) {
      String field = kept.remove(i);
      if (!isKey(kept)) {
        kept.add(i, field);
      }
    }
    return kept.size() <= fields.size() / 2 ? kept : List.of();
  }

  private boolean isKey(List<String> fields) {
    Expr first = new Expr.Name(Subtasks.unused(task.specification(), "a"), row);
    Expr second = new Expr.Name(Subtasks.unused(task.specification(), "b"), row);
    Expr claim =
        new Expr.Implies(
            new Expr.Comparison(Expr.Relation.EQUAL, record(first, fields), record(second, fields)),
            new Expr.Comparison(Expr.Relation.EQUAL, first, second));
    for (Expr member : List.of(second, first)) {
      claim =
          new Expr.Quantified(
              Expr.Quantifier.FORALL, ((Expr.Name) member).name(), task.target(), claim);
    }
    return subtasks.seemsTrue(task.specification(), claim);
  }

  private Expr projection(String field) {
    List<String> fields = new ArrayList<>(key);
    fields.add(field);
    Expr.Name member = new Expr.Name(Subtasks.unused(task.specification(), "r"), row);
    return new Expr.Comprehension(
        record(member, fields), List.of(new Expr.Generator(member.name(), task.target())));
  }

  private static Expr record(Expr member, List<String> fields) {
    Map<String, Expr> parts = new LinkedHashMap<>();
    fields.forEach(field -> parts.put(field, new Expr.Field(member, field)));
    return new Expr.RecordOf(parts);
  }

  private String let(String field) {
    return Objects.requireNonNull(lets.get(field));
  }
}
