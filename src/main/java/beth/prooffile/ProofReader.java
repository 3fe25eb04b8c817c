package beth.prooffile;

import beth.kernel.Derivation;
import beth.nrc.Expr;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.syntax.Language;
import beth.synth.Certificate;
import beth.synth.Route;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Parses the sections of a proof file. */
final class ProofReader {
  private static final String THROUGH = "through";

  private final ProofLines lines;
  private final StepReader steps;

  ProofReader(ProofLines lines, StepReader steps) {
    this.lines = lines;
    this.steps = steps;
  }

  /** Reads the version and the task's number. */
  Task header(List<Task> tasks) {
    if (lines.words().size() != 3
        || !lines.words().subList(0, 2).equals(List.of("beth", "proof"))) {
      throw lines.error("not a proof file: expected \"beth proof " + ProofFile.VERSION + "\"");
    } else if (!lines.words().get(2).equals(Integer.toString(ProofFile.VERSION))) {
      throw lines.error(
          "this proof has format version "
              + lines.words().get(2)
              + ", and this release of Beth reads version "
              + ProofFile.VERSION);
    }
    lines.advance();
    if (lines.words().size() != 2
        || !lines.words().get(0).equals("task")
        || !lines.words().get(1).matches("[0-9]{1,9}")) {
      throw lines.expected("\"task\" and its number in the problem file");
    }
    int number = Integer.parseInt(lines.words().get(1));
    if (number < 1 || number > tasks.size()) {
      throw lines.error("there is no task " + number + ": the problem has " + tasks.size());
    }
    lines.advance();
    return tasks.get(number - 1);
  }

  /** Reads the rest of the file. */
  Certificate certificate(Task whole) {
    Route route = route(whole);
    Task task = route.goal();
    List<Derivation> determinacy = new ArrayList<>();
    int leaves = task.target().type().leaves().size();
    while (determinacy.size() < leaves) {
      if (!lines.at("determined")) {
        throw lines.expected("\"determined\" (the target needs " + leaves + " such section(s))");
      }
      determinacy.add(section());
    }
    Optional<Certificate.Certified> program =
        lines.at("program") ? Optional.of(program(task)) : Optional.empty();
    lines.skip("end");
    if (!lines.words().isEmpty()) {
      throw lines.error("nothing may follow \"end\"");
    }
    return new Certificate(route.through(), determinacy, program);
  }

  private Route route(Task task) {
    Map<String, Type> objects = new HashMap<>(task.specification().variables());
    task.specification().definitions().forEach((name, expr) -> objects.put(name, expr.type()));
    List<String> through = new ArrayList<>();
    int first = lines.start();
    while (lines.words().size() > 1 && lines.words().get(0).equals(THROUGH)) {
      int from = lines.source().text().indexOf(THROUGH, lines.start()) + THROUGH.length();
      if (!(Language.expression(lines.source(), from, lines.end(), objects, null)
          instanceof Expr.Name name)) {
        throw lines.expected("the name of a var or a let");
      }
      through.add(name.name());
      lines.advance();
    }
    try {
      return new Route(task, through);
    } catch (IllegalArgumentException e) {
      throw lines.error(first, String.valueOf(e.getMessage()));
    }
  }

  private Certificate.Certified program(Task task) {
    int from = lines.end();
    // The program's own lines are indented, so none of them is taken for the next section.
    do {
      lines.advance();
    } while (!lines.words().isEmpty()
        && !(lines.at("equal") && lines.source().text().startsWith("equal", lines.start())));
    if (lines.words().isEmpty()) {
      throw lines.expected("\"equal\" at the start of a line");
    }
    Expr program =
        Language.expression(
            lines.source(), from, lines.start(), task.inputTypes(), task.target().type());
    return new Certificate.Certified(program, section());
  }

  private Derivation section() {
    lines.advance();
    return steps.read();
  }
}
