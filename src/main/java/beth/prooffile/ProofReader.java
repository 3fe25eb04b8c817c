package beth.prooffile;

import beth.kernel.Consequence;
import beth.kernel.Derivation;
import beth.kernel.Lemma;
import beth.kernel.Theorem;
import beth.logic.Lowering;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.syntax.Language;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Parses the sections of a proof file, and has the kernel check each in turn. */
final class ProofReader {
  private static final String THROUGH = "through";
  private static final String REDEFINE = "redefine";
  private static final String LET = "let";
  private static final String ABSTRACT = "abstract";

  private final ProofLines lines;
  private final StepReader steps;
  private final Deadline deadline = Deadline.never();

  /** Format 1 names hypotheses by position. */
  private boolean byPosition;

  ProofReader(ProofLines lines, StepReader steps) {
    this.lines = lines;
    this.steps = steps;
  }

  /** Reads the version and the task's number. */
  Task header(List<Task> tasks) {
    ProofFile.Header header = ProofFile.header(lines, tasks.size());
    byPosition = header.version() == 1;
    return tasks.get(header.number() - 1);
  }

  /** Reads the rest of the file. */
  Theorem theorem(Task whole) {
    List<Lemma> lemmas = new ArrayList<>();
    Task task = whole;
    int first = lines.start();
    while (opens(THROUGH) || opens(REDEFINE) || opens(LET)) {
      Task before = task;
      Lemma lemma =
          placed(
              lines.start(),
              () ->
                  opens(THROUGH)
                      ? recovery(before)
                      : opens(LET) ? definition(before) : redefinition(before));
      lemmas.add(lemma);
      task = lemma.rest();
    }
    Task last = task;
    boolean marked = lines.at("target");
    if (marked) {
      lines.advance();
    }
    Theorem theorem;
    if (!marked && opens(ABSTRACT)) {
      theorem = abstraction(last);
    } else if (marked ? lines.at("determined") : lemmas.isEmpty()) {
      theorem = withProgram(determined(last));
    } else if (lines.at("program")) {
      theorem = Theorem.byProgram(last, equality(last));
    } else {
      theorem = placed(first, () -> Theorem.byDefinition(last));
    }
    lines.skip("end");
    if (!lines.words().isEmpty()) {
      throw lines.error("nothing may follow \"end\"");
    }
    return theorem.after(lemmas);
  }

  /** Puts the kernel's refusal of a lemma at a line. */
  private <T> T placed(int line, Supplier<T> lemma) {
    try {
      return lemma.get();
    } catch (IllegalArgumentException e) {
      throw lines.error(line, String.valueOf(e.getMessage()));
    }
  }

  private boolean opens(String word) {
    return lines.words().size() > 1 && lines.words().get(0).equals(word);
  }

  private Lemma recovery(Task task) {
    List<String> objects = new ArrayList<>();
    while (opens(THROUGH)) {
      objects.add(name(task, THROUGH).name());
    }
    return new Lemma.Recovery(task, withProgram(determined(Lemma.Recovery.goal(task, objects))));
  }

  private Lemma definition(Task task) {
    List<String> words = lines.words();
    if (words.size() < 4 || !words.get(2).equals("=") || !words.get(1).matches("\\w+")) {
      throw lines.expected("\"let NAME = EXPRESSION\"");
    }
    int from = lines.source().text().indexOf('=', lines.start()) + 1;
    Expr value = expression(from, lines.end(), task, objects(task.specification()), null);
    lines.advance();
    return new Lemma.Definition(task, words.get(1), value);
  }

  /** The last lemma, with all that follows it. */
  private Theorem abstraction(Task task) {
    int from = lines.source().text().indexOf(ABSTRACT, lines.start()) + ABSTRACT.length();
    Expr program = expression(from, lines.end(), task, task.inputTypes(), task.target().type());
    Lemma.Abstraction lemma = new Lemma.Abstraction(task, program);
    lines.advance();
    lines.skip("target");
    Theorem bare = determined(lemma.rest());
    if (!lines.at("equal")) {
      throw lines.expected("\"equal\"");
    }
    return bare.withProgram(proved(bare.task(), lemma.restated())).after(lemma);
  }

  private Lemma redefinition(Task task) {
    Expr.Name name = name(task, REDEFINE);
    Specification before = Lemma.Redefinition.before(task.specification(), name.name());
    if (!lines.at("program")) {
      throw lines.expected("\"program\"");
    }
    List<String> scope = List.copyOf(objects(before).keySet());
    Consequence equality = equality(new Task(before, scope, List.of(name.name())));
    return new Lemma.Redefinition(task, name.name(), equality);
  }

  private static Map<String, Type> objects(Specification specification) {
    Map<String, Type> objects = new HashMap<>(specification.variables());
    specification.definitions().forEach((name, expr) -> objects.put(name, expr.type()));
    return objects;
  }

  /** The object that is named after the line's first word. */
  private Expr.Name name(Task task, String word) {
    int from = lines.source().text().indexOf(word, lines.start()) + word.length();
    Expr read = expression(from, lines.end(), task, objects(task.specification()), null);
    if (!(read instanceof Expr.Name name)) {
      throw lines.expected("the name of a var or a let");
    }
    lines.advance();
    return name;
  }

  private Expr expression(
      int from, int to, Task task, Map<String, Type> scope, @Nullable Type type) {
    return Language.expression(
        lines.source(), from, to, scope, task.specification().symbols(), type);
  }

  private Theorem determined(Task task) {
    List<Derivation> derivations = new ArrayList<>();
    int leaves = task.target().type().leaves().size();
    while (derivations.size() < leaves) {
      if (!lines.at("determined")) {
        throw lines.expected("\"determined\" (the target needs " + leaves + " such section(s))");
      }
      derivations.add(section());
    }
    Lowering.Determinacy lowered = Lowering.determinacy(task, deadline);
    return Theorem.of(byPosition ? lowered.byPosition() : lowered, derivations, deadline);
  }

  private Theorem withProgram(Theorem theorem) {
    return lines.at("program") ? theorem.withProgram(equality(theorem.last())) : theorem;
  }

  /** A program over the task's inputs, and the proof that it equals the target. */
  private Consequence equality(Task task) {
    int from = lines.end();
    // The program's own lines are indented, so none of them is taken for the next section.
    do {
      lines.advance();
    } while (!lines.words().isEmpty()
        && !(lines.at("equal") && lines.source().text().startsWith("equal", lines.start())));
    if (lines.words().isEmpty()) {
      throw lines.expected("\"equal\" at the start of a line");
    }
    return proved(
        task, expression(from, lines.start(), task, task.inputTypes(), task.target().type()));
  }

  private Consequence proved(Task task, Expr program) {
    Derivation derivation = section();
    Lowering.Entailment lowered =
        Lowering.entailment(task.specification(), task.equalsTarget(program), deadline);
    return Consequence.of(byPosition ? lowered.byPosition() : lowered, derivation, deadline);
  }

  private Derivation section() {
    lines.advance();
    return steps.read();
  }
}
