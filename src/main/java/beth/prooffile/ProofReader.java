package beth.prooffile;

import beth.kernel.Derivation;
import beth.kernel.Kernel;
import beth.kernel.Rule;
import beth.nrc.Expr;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.syntax.InputException;
import beth.syntax.Language;
import beth.syntax.Source;
import beth.synth.Certificate;
import beth.synth.Route;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Parses a proof file, line by line. It knows the layout; the kernel judges the steps. */
final class ProofReader {
  private static final int MOST_STEPS = 500_000;
  private static final String THROUGH = "through";
  private static final Pattern LABEL = Pattern.compile("[\\p{L}\\p{N}_']+:");
  private static final Pattern NUMBER = Pattern.compile("-?[0-9]{1,1001}");
  private static final Pattern SPACE = Pattern.compile("[\\s\\p{Z}]+");

  private final Source source;
  private final IdentityHashMap<Derivation, Integer> offsets = new IdentityHashMap<>();

  /** The words of the current line, which are none at the end of the file. */
  private List<String> words = List.of();

  private int start;
  private int next;

  ProofReader(Source source) {
    this.source = source;
    advance();
  }

  /** Reads the version and the task's number. */
  Task header(List<Task> tasks) {
    if (words.size() != 3 || !words.subList(0, 2).equals(List.of("beth", "proof"))) {
      throw error("not a proof file: expected \"beth proof " + ProofFile.VERSION + "\"");
    } else if (!words.get(2).equals(Integer.toString(ProofFile.VERSION))) {
      throw error(
          "this proof has format version "
              + words.get(2)
              + ", and this release of Beth reads version "
              + ProofFile.VERSION);
    }
    advance();
    if (words.size() != 2 || !words.get(0).equals("task") || !words.get(1).matches("[0-9]{1,9}")) {
      throw expected("\"task\" and its number in the problem file");
    }
    int number = Integer.parseInt(words.get(1));
    if (number < 1 || number > tasks.size()) {
      throw error("there is no task " + number + ": the problem has " + tasks.size());
    }
    advance();
    return tasks.get(number - 1);
  }

  /** Reads the rest of the file. */
  Certificate certificate(Task whole) {
    Route route = route(whole);
    Task task = route.goal();
    List<Derivation> determinacy = new ArrayList<>();
    int leaves = task.target().type().leaves().size();
    while (determinacy.size() < leaves) {
      if (!at("determined")) {
        throw expected("\"determined\" (the target needs " + leaves + " such section(s))");
      }
      determinacy.add(section());
    }
    Optional<Certificate.Certified> program =
        at("program") ? Optional.of(program(task)) : Optional.empty();
    skip("end");
    if (!words.isEmpty()) {
      throw error("nothing may follow \"end\"");
    }
    return new Certificate(route.through(), determinacy, program);
  }

  private Route route(Task task) {
    Map<String, Type> objects = new HashMap<>(task.specification().variables());
    task.specification().definitions().forEach((name, expr) -> objects.put(name, expr.type()));
    List<String> through = new ArrayList<>();
    int first = start;
    while (words.size() > 1 && words.get(0).equals(THROUGH)) {
      int from = source.text().indexOf(THROUGH, start) + THROUGH.length();
      if (!(Language.expression(source, from, next, objects, null) instanceof Expr.Name name)) {
        throw expected("the name of a var or a let");
      }
      through.add(name.name());
      advance();
    }
    try {
      return new Route(task, through);
    } catch (IllegalArgumentException e) {
      throw error(first, String.valueOf(e.getMessage()));
    }
  }

  private Certificate.Certified program(Task task) {
    int from = next;
    // The program's own lines are indented, so none of them is taken for the next section.
    do {
      advance();
    } while (!words.isEmpty() && !(at("equal") && source.text().startsWith("equal", start)));
    if (words.isEmpty()) {
      throw expected("\"equal\" at the start of a line");
    }
    Expr program =
        Language.expression(source, from, start, task.inputTypes(), task.target().type());
    return new Certificate.Certified(program, section());
  }

  private Derivation section() {
    advance();
    Derivation derivation = steps(0);
    skip("qed");
    return derivation;
  }

  private Derivation steps(int depth) {
    if (!atStep()) {
      throw expected("a step, such as \"7: forall L1 3.1\"");
    } else if (depth >= Kernel.DEPTH_LIMIT) {
      throw error("past the limit on the steps of one branch (" + Kernel.DEPTH_LIMIT + ")");
    } else if (offsets.size() >= MOST_STEPS) {
      throw error("past the limit on the steps of a proof (" + MOST_STEPS + ")");
    }
    List<Derivation> premises = new ArrayList<>();
    Derivation step = step(premises);
    offsets.put(step, start);
    advance();
    if (atStep()) {
      premises.add(steps(depth + 1));
    } else {
      while (at("{")) {
        advance();
        premises.add(steps(depth + 1));
        skip("}");
      }
    }
    return step;
  }

  private Derivation step(List<Derivation> premises) {
    String label = words.get(0).substring(0, words.get(0).length() - 1);
    List<String> arguments = words.subList(2, words.size());
    BigInteger number = null;
    int with = arguments.size() - 2;
    if (with >= 0 && arguments.get(with).equals("with")) {
      if (!NUMBER.matcher(arguments.get(with + 1)).matches()) {
        throw error("\"with\" must be followed by an integer");
      }
      number = new BigInteger(arguments.get(with + 1));
      arguments = arguments.subList(0, with);
    }
    return new Derivation(label, rule(words.get(1)), List.copyOf(arguments), number, premises);
  }

  private Rule rule(String word) {
    for (Rule rule : Rule.values()) {
      if (rule.word().equals(word)) {
        return rule;
      }
    }
    String all = Arrays.stream(Rule.values()).map(Rule::word).collect(Collectors.joining(", "));
    throw error("no rule is called \"" + word + "\"; the rules are " + all);
  }

  private boolean atStep() {
    return words.size() >= 2 && LABEL.matcher(words.get(0)).matches();
  }

  private boolean at(String word) {
    return words.size() == 1 && words.get(0).equals(word);
  }

  private void skip(String word) {
    if (!at(word)) {
      throw expected("\"" + word + "\"");
    }
    advance();
  }

  /** Moves to the next line that holds more than a comment. */
  private void advance() {
    String text = source.text();
    words = List.of();
    while (words.isEmpty() && next < text.length()) {
      start = next;
      int end = text.indexOf('\n', start);
      next = end < 0 ? text.length() : end + 1;
      String line = text.substring(start, next);
      int comment = line.indexOf('#');
      words =
          SPACE
              .splitAsStream(comment < 0 ? line : line.substring(0, comment))
              .filter(word -> !word.isEmpty())
              .toList();
    }
    start = words.isEmpty() ? text.length() : start;
  }

  /** An error at the line of a step that this reader has read. */
  InputException at(Derivation step, String message) {
    return error(Objects.requireNonNull(offsets.get(step)), message);
  }

  private InputException expected(String wanted) {
    return error(
        words.isEmpty() ? "the proof ends early: expected " + wanted : "expected " + wanted);
  }

  private InputException error(String message) {
    return error(start, message);
  }

  private InputException error(int lineStart, String message) {
    String text = source.text();
    int from = lineStart;
    while (from < text.length() && (text.charAt(from) == ' ' || text.charAt(from) == '\t')) {
      from++;
    }
    return source.error(from, text.length(), message);
  }
}
