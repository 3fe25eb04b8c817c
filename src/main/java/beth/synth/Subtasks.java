package beth.synth;

import beth.kernel.Consequence;
import beth.kernel.Theorem;
import beth.logic.Formula;
import beth.logic.Lowering;
import beth.logic.Lowering.Determinacy;
import beth.logic.Sequent;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Specification;
import beth.nrc.Subexpressions;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.search.Claims;
import beth.search.Prover;
import beth.simplify.Programs;
import beth.simplify.Simplifier;
import beth.syntax.InputException;
import beth.syntax.Language;
import beth.syntax.Printer;
import beth.syntax.Source;
import beth.synth.Timings.Phase;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The steps that a task and its lemmas have in common, with the provers that they share. */
final class Subtasks implements AutoCloseable {
  /** The extra time to check and extract a proof that was found at the last moment. */
  static final Duration GRACE = Duration.ofMillis(400);

  /** A claim about a program is no harder than its task, so a few rounds are enough. */
  static final int CLAIM_ROUNDS = 2;

  final Options options;
  final Deadline deadline;
  final Timings timings;
  private final Prover prover;
  private final Prover claims;

  Subtasks(Options options, Deadline deadline, Timings timings) {
    this.options = options;
    this.deadline = deadline;
    this.timings = timings;
    this.prover = options.prover(deadline);
    this.claims = options.claimProver(deadline);
  }

  /** Starts the search for a task. */
  Decision begin(Task task) {
    Determinacy lowered = timings.time(Phase.LOWER, () -> Lowering.determinacy(task, deadline));
    Prover.Preference preference =
        options.logic() == Logic.CLASSICAL
            ? Prover.Preference.INTUITIONISTIC_FIRST
            : Prover.Preference.INTUITIONISTIC_ONLY;
    return timings.time(Phase.SEARCH, () -> new Decision(lowered, prover, preference, deadline));
  }

  /** Goes on until so many rounds have been searched in all. */
  Prover.Outcome search(Decision decision, int rounds) {
    return timings.time(Phase.SEARCH, () -> decision.after(rounds));
  }

  /** Whether Z3 may be asked about small instances. */
  boolean guided() {
    return prover.guides();
  }

  /** Whether the inputs determine the target on small instances, as far as Z3 may be asked. */
  boolean seemsDetermined(Task task) {
    return !guided()
        || lacksSmallModel(Lowering.determinacy(task, deadline).denialOverVariables(deadline));
  }

  /** The same for a claim. */
  boolean seemsTrue(Specification specification, Expr claim) {
    Sequent sequent = Lowering.entailment(specification, claim, deadline).sequent();
    return lacksSmallModel(List.copyOf(sequent.hypotheses().values()));
  }

  /** Whether the shortest search proves a claim. */
  boolean plainlyHolds(Specification specification, Expr claim) {
    try (Prover modest = Prover.modest(deadline, 1)) {
      return new Claims(specification, modest, deadline).decide(claim, 1) instanceof Claims.Holds;
    }
  }

  /** A name that no object has. */
  static String unused(Specification specification, String stem) {
    String name = stem;
    while (specification.variables().containsKey(name)
        || specification.definitions().containsKey(name)) {
      name += "_";
    }
    return name;
  }

  private boolean lacksSmallModel(List<Formula> formulas) {
    return !timings.time(Phase.SEARCH, () -> prover.hasSmallModel(formulas));
  }

  /** The kernel's theorem for what a search found. */
  Theorem check(Decision decision, Prover.Derived derived) {
    return timings.time(
        Phase.CHECK,
        () -> Theorem.of(decision.lowered(), derived.derivations(), deadline.plus(GRACE)));
  }

  Expr extract(Theorem theorem) {
    return timings.time(Phase.EXTRACT, () -> Extractor.program(theorem, deadline.plus(GRACE)));
  }

  /** The solution from a theorem without lemmas, with the best program that can be certified. */
  Verdict.Synthesized solve(Theorem bare, Prover.Engine engine) {
    Task task = bare.task();
    Expr plain = plain(bare);
    Optional<Consequence> best = options.simplify() ? simplify(task, plain) : Optional.empty();
    Expr raw = best.isPresent() || task.specification().isPlain() ? plain : extract(bare);
    Theorem theorem = best.or(() -> certify(task, raw)).map(bare::withProgram).orElse(bare);
    if (theorem.equality().isEmpty() && !keepsDefaults(task, raw)) {
      throw new LimitExceeded(
          "the inputs determine the target, but a program from the proof would have to mix what"
              + " get returns for no Int and for no Number, which the language cannot");
    }
    return new Verdict.Synthesized(
        theorem.program(unproved -> raw), Optional.empty(), theorem, engine);
  }

  private Expr plain(Theorem bare) {
    return timings.time(Phase.EXTRACT, () -> Extractor.plain(bare, deadline.plus(GRACE)));
  }

  /** A short program for a task, from a theorem for its {@link beth.logic.Opaque} form. */
  Optional<Simplifier.Result> simplifyFor(Task task, Theorem bare) {
    Programs programs = new Programs(bare.task(), plain(bare), claims, deadline);
    return timings.time(Phase.SIMPLIFY, () -> programs.simplifyFor(task));
  }

  /** A proof that the target equals a short program, given some program that it equals. */
  Optional<Consequence> simplify(Task task, Expr program) {
    return timings
        .time(Phase.SIMPLIFY, new Programs(task, program, claims, deadline)::simplify)
        .map(Simplifier.Result::equality);
  }

  /** A proof that the target equals a program, as its printed text is read. */
  Optional<Consequence> certify(Task task, Expr program) {
    return certify(task, program, CLAIM_ROUNDS);
  }

  Optional<Consequence> certify(Task task, Expr program, int rounds) {
    return certify(task, program, claims, rounds);
  }

  /** The same for a program with many independent cases, which a tableau alone would multiply. */
  Optional<Consequence> certifyByCases(Task task, Expr program, int rounds) {
    try (Prover guided = new Prover(deadline, Set.of(Prover.Engine.GUIDED), options.statistics())) {
      return certify(task, program, guided, rounds);
    }
  }

  private Optional<Consequence> certify(Task task, Expr program, Prover by, int rounds) {
    try {
      deadline.check();
      Expr claim = task.equalsTarget(reread(task, program));
      Claims.Result result =
          timings.time(
              Phase.SIMPLIFY,
              () -> new Claims(task.specification(), by, deadline).decide(claim, rounds));
      return result instanceof Claims.Holds holds
          ? Optional.of(holds.consequence())
          : Optional.empty();
    } catch (Deadline.Expired | LimitExceeded | InputException e) {
      return Optional.empty();
    }
  }

  private static Expr reread(Task task, Expr program) {
    Source text = new Source("program", Printer.line(program, task.specification().hidden()));
    return Language.expression(
        text, task.inputTypes(), task.specification().symbols(), task.target().type());
  }

  /**
   * Whether the text gives each {@code get({})} its numeric type, which it takes from around it.
   */
  private static boolean keepsDefaults(Task task, Expr program) {
    List<Type> defaults = numericDefaults(program).toList();
    try {
      return defaults.isEmpty()
          || !Subexpressions.any(program, part -> part.type() == Type.AtomType.NUMBER)
          || defaults.equals(numericDefaults(reread(task, program)).toList());
    } catch (InputException e) {
      return false;
    }
  }

  private static Stream<Type> numericDefaults(Expr expr) {
    return expr instanceof Expr.Get get
            && get.set() instanceof Expr.SetOf set
            && set.members().isEmpty()
        ? Stream.of(expr.type()).filter(Type::isNumeric)
        : Subexpressions.of(expr).stream().flatMap(Subtasks::numericDefaults);
  }

  Optional<Expr> domain(Task task, Expr program) {
    return timings
        .time(Phase.DOMAIN, new Programs(task, program, claims, deadline)::domain)
        .filter(domain -> Legibility.fault(task, domain, Type.SetType.BOOL).isEmpty());
  }

  @Override
  public void close() {
    prover.close();
    claims.close();
  }
}
