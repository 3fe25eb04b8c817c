package beth.synth;

import beth.kernel.Consequence;
import beth.kernel.Lemma;
import beth.kernel.Theorem;
import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Subexpressions;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.nrc.Type.RecordType;
import beth.search.Prover;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * Solves a task whose target is a let by recovering only those columns of its tables that it reads.
 * The others may be lost, or be long to put together again.
 */
final class Projections {
  private Projections() {}

  /**
   * The solution, if the target leaves a column unread and each step is found in so many rounds.
   */
  static Optional<Verdict.Synthesized> solve(Task task, Subtasks subtasks, int rounds) {
    Expr definition = task.specification().definitions().get(task.name());
    if (definition == null || task.targets().size() != 1 || task.inputs().contains(task.name())) {
      return Optional.empty();
    }
    List<Lemma> lemmas = new ArrayList<>();
    Map<String, String> standIns = new LinkedHashMap<>();
    Task defined = task;
    for (String name : Subexpressions.freeNames(definition)) {
      if (!task.inputs().contains(name)) {
        Optional<Expr> narrow = projection(name, definition, task.specification());
        standIns.put(
            name, narrow.isEmpty() ? name : Subtasks.unused(defined.specification(), "Rows"));
        if (narrow.isPresent()) {
          lemmas.add(
              new Lemma.Definition(
                  defined, Objects.requireNonNull(standIns.get(name)), narrow.get()));
          defined = lemmas.get(lemmas.size() - 1).rest();
        }
      }
    }
    if (lemmas.isEmpty()) {
      return Optional.empty();
    }
    Decision columns = subtasks.begin(Lemma.Recovery.goal(defined, List.copyOf(standIns.values())));
    if (!(subtasks.search(columns, rounds) instanceof Prover.Derived first)) {
      return Optional.empty();
    }
    Theorem part = subtasks.solve(subtasks.check(columns, first), first.engine()).theorem();
    lemmas.add(new Lemma.Recovery(defined, part));
    Task rest = lemmas.get(lemmas.size() - 1).rest();
    Optional<Consequence> equality =
        subtasks.certify(rest, Subexpressions.renamed(definition, standIns));
    Decision target = subtasks.begin(rest);
    if (equality.isEmpty() || !(subtasks.search(target, rounds) instanceof Prover.Derived second)) {
      return Optional.empty();
    }
    Theorem theorem = subtasks.check(target, second).withProgram(equality.get()).after(lemmas);
    Prover.Engine engine =
        first.engine() == Prover.Engine.GUIDED ? first.engine() : second.engine();
    return Optional.of(
        new Verdict.Synthesized(subtasks.extract(theorem), Optional.empty(), theorem, engine));
  }

  /** The columns of a table that a definition names, if it uses no row as a whole. */
  private static Optional<Expr> projection(
      String name, Expr definition, Specification specification) {
    if (!(specification.typeOf(name) instanceof Type.SetType table
        && table.element() instanceof RecordType row)) {
      return Optional.empty();
    }
    Set<String> read = new HashSet<>();
    collect(definition, row, read);
    Expr.Name member = new Expr.Name(Subtasks.unused(specification, "r"), row);
    Map<String, Expr> fields = new LinkedHashMap<>();
    row.fields().keySet().stream()
        .filter(read::contains)
        .forEach(label -> fields.put(label, new Expr.Field(member, label)));
    Expr.Generator rows = new Expr.Generator(member.name(), new Expr.Name(name, table));
    return fields.isEmpty() || fields.size() == row.fields().size()
        ? Optional.empty()
        : Optional.of(new Expr.Comprehension(new Expr.RecordOf(fields), List.of(rows)));
  }

  private static void collect(Expr expr, RecordType row, Set<String> read) {
    if (expr instanceof Expr.Field field
        && field.record() instanceof Expr.Name name
        && name.type().equals(row)) {
      read.add(field.label());
    } else if (expr.type().equals(row)) {
      read.addAll(row.labels());
    } else {
      Subexpressions.of(expr).forEach(part -> collect(part, row, read));
    }
  }
}
