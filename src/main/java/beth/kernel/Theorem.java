package beth.kernel;

import beth.logic.Lowering.Determinacy;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Specification;
import beth.nrc.Subexpressions;
import beth.nrc.Task;
import beth.nrc.Type;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Evidence that a task's inputs determine its target, and, if it is {@link #certified}, that a
 * program equals the target. It is made only from kernel proofs and from other theorems.
 *
 * <p>Its lemmas lead to a last task, which is settled by proofs of determinacy, by the proof of a
 * program, or by definition.
 */
public final class Theorem {
  private final List<Lemma> lemmas;
  private final Task last;
  private final @Nullable Determinacy lowered;
  private final List<Proof> proofs;
  private final @Nullable Consequence equality;

  private Theorem(
      List<Lemma> lemmas,
      Task last,
      @Nullable Determinacy lowered,
      List<Proof> proofs,
      @Nullable Consequence equality) {
    this.lemmas = List.copyOf(lemmas);
    this.last = last;
    this.lowered = lowered;
    this.proofs = List.copyOf(proofs);
    this.equality = equality;
  }

  /**
   * Checks a derivation for each leaf of a task's target.
   *
   * @throws Rejection at the first step that does not follow
   */
  public static Theorem of(Determinacy lowered, List<Derivation> derivations, Deadline deadline) {
    if (derivations.size() != lowered.leaves().size()) {
      throw new IllegalArgumentException("each leaf of the target needs one derivation");
    }
    List<Proof> proofs = new ArrayList<>();
    for (Derivation derivation : derivations) {
      proofs.add(Kernel.check(lowered.leaves().get(proofs.size()), derivation, deadline));
    }
    return new Theorem(List.of(), lowered.task(), lowered, proofs, null);
  }

  /** For a target that is made of the inputs, by definitions alone. */
  public static Theorem byDefinition(Task task) {
    Set<String> missing = Subexpressions.freeNames(definition(task));
    task.inputs().forEach(missing::remove);
    if (!missing.isEmpty()) {
      throw new IllegalArgumentException("the target also reads " + String.join(", ", missing));
    }
    return new Theorem(List.of(), task, null, List.of(), null);
  }

  /** For a target that is proved equal to a program, which shows that it is determined. */
  public static Theorem byProgram(Task task, Consequence proved) {
    return new Theorem(List.of(), task, null, List.of(), null).withProgram(proved);
  }

  private static Expr definition(Task task) {
    Specification specification = task.specification();
    Expr body = task.target();
    if (body instanceof Expr.Name target && !task.inputs().contains(target.name())) {
      body = specification.definitions().getOrDefault(target.name(), body);
    }
    return specification.withDefinitions(body, task.inputs());
  }

  /** With the program of a proof that {@code target = program}, for the {@link #last} task. */
  public Theorem withProgram(Consequence proved) {
    Expr program = proved.valueOf(last.target(), last.specification());
    if (!last.inputs().containsAll(Subexpressions.freeNames(program))) {
      throw new IllegalArgumentException("the program reads more than the inputs");
    }
    return new Theorem(lemmas, last, lowered, proofs, proved);
  }

  /** The theorem for a task that a lemma reduces to this theorem's. */
  public Theorem after(Lemma lemma) {
    if (!lemma.rest().equals(task())) {
      throw new IllegalArgumentException("the lemma leaves another task to prove");
    } else if (lemma instanceof Lemma.Abstraction abstraction
        && !(lemmas.isEmpty()
            && equality != null
            && equality.rightSide().equals(abstraction.restated()))) {
      throw new IllegalArgumentException("the lemma's program is not the one that was proved");
    }
    List<Lemma> all = new ArrayList<>(List.of(lemma));
    all.addAll(lemmas);
    return new Theorem(all, last, lowered, proofs, equality);
  }

  /** The same for lemmas of which each leads to the next. */
  public Theorem after(List<Lemma> chain) {
    Theorem theorem = this;
    for (int i = chain.size() - 1; i >= 0; i--) {
      theorem = theorem.after(chain.get(i));
    }
    return theorem;
  }

  public Task task() {
    return lemmas.isEmpty() ? last : lemmas.get(0).task();
  }

  public List<Lemma> lemmas() {
    return lemmas;
  }

  /** The task that the lemmas leave. */
  public Task last() {
    return last;
  }

  /** The sequents of the last task, if it is settled by proofs of them. */
  public Optional<Determinacy> lowered() {
    return Optional.ofNullable(lowered);
  }

  /** A proof of each of those sequents. */
  public List<Proof> proofs() {
    return proofs;
  }

  /** The proof of the last task's program, if it has one. */
  public Optional<Consequence> equality() {
    return Optional.ofNullable(equality);
  }

  /** The theorems of the recoveries, then this one: all that have a last task of their own. */
  public List<Theorem> parts() {
    List<Theorem> parts = new ArrayList<>();
    for (Lemma lemma : lemmas) {
      if (lemma instanceof Lemma.Recovery recovery) {
        parts.add(recovery.theorem());
      }
    }
    parts.add(this);
    return parts;
  }

  /**
   * Whether a proof that something is determined keeps outer goals open. Where the proof of a
   * program stands in for one, that counts too, since it is by contradiction.
   */
  public boolean classical() {
    for (Theorem part : parts()) {
      if (part.lowered == null
          ? part.equality != null
          : part.proofs.stream().anyMatch(Proof::classical)) {
        return true;
      }
    }
    return false;
  }

  /** The rules among all its proofs that hold only because sets are finite. */
  public Set<Rule> axioms() {
    Set<Rule> axioms = EnumSet.noneOf(Rule.class);
    for (Lemma lemma : lemmas) {
      if (lemma instanceof Lemma.Redefinition redefinition) {
        axioms.addAll(redefinition.equality().proof().axioms());
      }
    }
    for (Theorem part : parts()) {
      part.proofs.forEach(proof -> axioms.addAll(proof.axioms()));
      part.equality().ifPresent(proved -> axioms.addAll(proved.proof().axioms()));
    }
    return axioms;
  }

  /** The program, if every piece of it has been proved equal to what it stands for. */
  public Optional<Expr> certified() {
    List<Theorem> unproved = new ArrayList<>();
    Expr program =
        program(
            part -> {
              unproved.add(part);
              return part.last.target();
            });
    return unproved.isEmpty() ? Optional.of(program) : Optional.empty();
  }

  /**
   * The last task's program, under a let for each recovered object that it needs.
   *
   * @param extraction gives the program for the last task of a part that has only its proofs
   * @throws LimitExceeded if the program of a recovered object has a type that does not fit
   */
  public Expr program(Function<Theorem, Expr> extraction) {
    Expr program =
        equality != null
            ? equality.valueOf(last.target(), last.specification())
            : lowered == null ? definition(last) : extraction.apply(this);
    for (int i = lemmas.size() - 1; i >= 0; i--) {
      if (lemmas.get(i) instanceof Lemma.Recovery recovery) {
        program = bind(recovery.theorem(), program, extraction);
      } else if (lemmas.get(i) instanceof Lemma.Abstraction abstraction) {
        program = abstraction.program();
      }
    }
    return program;
  }

  private static Expr bind(Theorem lemma, Expr body, Function<Theorem, Expr> extraction) {
    List<String> read = new ArrayList<>(lemma.last.targets());
    read.retainAll(Subexpressions.freeNames(body));
    if (read.isEmpty()) {
      return body;
    }
    Expr values = lemma.program(extraction);
    Expr program = body;
    for (int i = read.size() - 1; i >= 0; i--) {
      String name = read.get(i);
      Expr value = lemma.last.partFor(name, values);
      requireFit(name, lemma.last.specification().typeOf(name), value.type(), body);
      program = new Expr.Let(name, value, program);
    }
    return program;
  }

  /**
   * In text a let has the type of its value, while the body was proved at the object's. A wider
   * value could make the body ill-typed, and any other type changes the default of a get.
   */
  private static void requireFit(String name, Type object, Type value, Expr body) {
    if (!object.accepts(value)) {
      throw new LimitExceeded(
          "a lemma computes an Int of "
              + name
              + " as a Number, and the language cannot convert it");
    } else if (!object.equals(value) && Subexpressions.any(body, Expr.Get.class::isInstance)) {
      throw new LimitExceeded(
          "a lemma computes a Number of "
              + name
              + " as an Int, which could change what get returns");
    }
  }
}
