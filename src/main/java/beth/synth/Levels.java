package beth.synth;

import beth.kernel.Lemma;
import beth.kernel.Theorem;
import beth.nrc.Expr;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.nrc.Type.RecordType;
import beth.search.Prover;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Solves a deeply nested target from the inside out. Two sets are shown equal by two inclusions, so
 * one proof doubles at each level. Here the rows of every third level, each with the keys of the
 * rows around it, are a lemma, and the levels above then compare those rows as wholes.
 */
final class Levels {
  /** So many levels are cheap in one proof, and keep the lets of the program few. */
  private static final int STRIDE = 3;

  private final Task task;
  private final Subtasks subtasks;
  private final List<Lemma> lemmas = new ArrayList<>();

  /** The lets for the levels, each after those inside it. */
  private final List<String> names = new ArrayList<>();

  private Task rest;

  private Levels(Task task, Subtasks subtasks) {
    this.task = task;
    this.subtasks = subtasks;
    this.rest = task;
  }

  /** The solution, if the target is deep and each level is found in so many rounds. */
  static Optional<Verdict.Synthesized> solve(Task task, Subtasks subtasks, int rounds) {
    if (task.target().type().depth() <= 2 * STRIDE) {
      return Optional.empty();
    }
    Levels levels = new Levels(task, subtasks);
    levels.define(task.target(), List.of(), List.of());
    return levels.solve(rounds);
  }

  /** Defines the levels in a value, which lies under some generators whose rows have some keys. */
  private void define(Expr value, List<Expr.Qualifier> path, List<Expr> keys) {
    if (value.type() instanceof RecordType record) {
      record.fields().keySet().forEach(label -> define(new Expr.Field(value, label), path, keys));
    } else if (value.type().depth() >= STRIDE) {
      Expr.Name row =
          new Expr.Name(
              Subtasks.unused(rest.specification(), "r" + (path.size() + 1)),
              value.type().element());
      List<Expr.Qualifier> inner = new ArrayList<>(path);
      inner.add(new Expr.Generator(row.name(), value));
      if (value.type().depth() > STRIDE) {
        define(row, inner, Stream.concat(keys.stream(), key(row, value, path).stream()).toList());
      }
      if (!path.isEmpty() && value.type().depth() % STRIDE == 0) {
        Map<String, Expr> head = new LinkedHashMap<>();
        keys.forEach(key -> head.put("key" + (head.size() + 1), key));
        head.put("row", row);
        names.add(Subtasks.unused(rest.specification(), "Level" + inner.size()));
        add(
            new Lemma.Definition(
                rest,
                names.get(names.size() - 1),
                new Expr.Comprehension(new Expr.RecordOf(head), inner)));
      }
    }
  }

  /** One atom that provably tells the rows of a set apart, or else all their atoms. */
  private List<Expr> key(Expr.Name row, Expr set, List<Expr.Qualifier> path) {
    Expr.Name other = new Expr.Name(Subtasks.unused(task.specification(), "other"), row.type());
    List<Expr> atoms = atoms(row);
    for (int i = 0; i < atoms.size() && atoms.size() > 1; i++) {
      Expr claim =
          new Expr.Implies(
              new Expr.Comparison(Expr.Relation.EQUAL, atoms.get(i), atoms(other).get(i)),
              new Expr.Comparison(Expr.Relation.EQUAL, row, other));
      for (Expr.Name member : List.of(other, row)) {
        claim = new Expr.Quantified(Expr.Quantifier.FORALL, member.name(), set, claim);
      }
      for (int level = path.size() - 1; level >= 0; level--) {
        Expr.Generator outer = (Expr.Generator) path.get(level);
        claim = new Expr.Quantified(Expr.Quantifier.FORALL, outer.name(), outer.source(), claim);
      }
      if (subtasks.plainlyHolds(task.specification(), claim)) {
        return List.of(atoms.get(i));
      }
    }
    return atoms;
  }

  private static List<Expr> atoms(Expr value) {
    if (value.type() instanceof RecordType record) {
      return record.fields().keySet().stream()
          .flatMap(label -> atoms(new Expr.Field(value, label)).stream())
          .toList();
    }
    return value.type() instanceof Type.AtomType ? List.of(value) : List.of();
  }

  private void add(Lemma lemma) {
    lemmas.add(lemma);
    rest = lemma.rest();
  }

  private Optional<Verdict.Synthesized> solve(int rounds) {
    Prover.Engine engine = Prover.Engine.TABLEAU;
    for (int level = 0; ; level++) {
      boolean last = level == names.size();
      Decision decision =
          subtasks.begin(last ? rest : Lemma.Recovery.goal(rest, List.of(names.get(level))));
      if (!(subtasks.search(decision, rounds) instanceof Prover.Derived derived)) {
        return Optional.empty();
      }
      engine = derived.engine() == Prover.Engine.GUIDED ? derived.engine() : engine;
      Theorem part = subtasks.solve(subtasks.check(decision, derived), engine).theorem();
      if (last) {
        Theorem theorem = part.after(lemmas);
        return Optional.of(
            new Verdict.Synthesized(subtasks.extract(theorem), Optional.empty(), theorem, engine));
      }
      add(new Lemma.Recovery(rest, part));
    }
  }
}
