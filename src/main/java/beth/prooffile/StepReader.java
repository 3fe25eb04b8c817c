package beth.prooffile;

import beth.kernel.Derivation;
import beth.kernel.Kernel;
import beth.kernel.Rejection;
import beth.kernel.Rule;
import beth.syntax.InputException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Parses the derivations of a proof file. It knows the layout; the kernel judges the steps. */
public final class StepReader {
  private static final int MOST_STEPS = 500_000;
  private static final Pattern LABEL = Pattern.compile("[\\p{L}\\p{N}_']+:");
  private static final Pattern NUMBER = Pattern.compile("-?[0-9]{1,4000}(\\.[0-9]{1,4000})?");

  /** In any other rule, "with" may be a label, unless it is the last word but one. */
  private static final Set<Rule> MANY_NUMBERS =
      EnumSet.of(Rule.CONGRUENCE, Rule.SPLIT, Rule.FARKAS, Rule.CUT);

  private final ProofLines lines;
  private final IdentityHashMap<Derivation, Integer> offsets = new IdentityHashMap<>();

  /** A reader that shares the cursor with whatever reads the rest of the file. */
  public StepReader(ProofLines lines) {
    this.lines = lines;
  }

  /** Reads one derivation, from the current line to just past its {@code qed}. */
  public Derivation read() {
    Derivation derivation = steps(0);
    lines.skip("qed");
    return derivation;
  }

  /** The kernel's rejection of a step that was read here, as an error at that step's line. */
  public InputException locate(Rejection rejection) {
    int line = Objects.requireNonNull(offsets.get(rejection.step()));
    return lines.error(line, String.valueOf(rejection.getMessage()));
  }

  private Derivation steps(int depth) {
    if (!atStep()) {
      throw lines.expected("a step, such as \"7: forall L1 3.1\"");
    } else if (depth >= Kernel.DEPTH_LIMIT) {
      throw lines.error("past the limit on the steps of one branch (" + Kernel.DEPTH_LIMIT + ")");
    } else if (offsets.size() >= MOST_STEPS) {
      throw lines.error("past the limit on the steps of a proof (" + MOST_STEPS + ")");
    }
    List<Derivation> premises = new ArrayList<>();
    Derivation step = step(premises);
    offsets.put(step, lines.start());
    lines.advance();
    if (atStep()) {
      premises.add(steps(depth + 1));
    } else {
      while (lines.at("{")) {
        lines.advance();
        premises.add(steps(depth + 1));
        lines.skip("}");
      }
    }
    return step;
  }

  private Derivation step(List<Derivation> premises) {
    String label = lines.words().get(0).substring(0, lines.words().get(0).length() - 1);
    List<String> arguments = lines.words().subList(2, lines.words().size());
    Rule rule = rule(lines.words().get(1));
    List<BigDecimal> numbers = new ArrayList<>();
    int with = arguments.lastIndexOf("with");
    if (with >= 0 && (with == arguments.size() - 2 || MANY_NUMBERS.contains(rule))) {
      for (String word : arguments.subList(with + 1, arguments.size())) {
        if (!NUMBER.matcher(word).matches()) {
          throw lines.error("\"with\" must be followed by numbers");
        }
        numbers.add(new BigDecimal(word));
      }
      arguments = arguments.subList(0, with);
    }

    return new Derivation(label, rule, List.copyOf(arguments), numbers, premises);
  }

  private Rule rule(String word) {
    for (Rule rule : Rule.values()) {
      if (rule.word().equals(word)) {
        return rule;
      }
    }
    String all = Arrays.stream(Rule.values()).map(Rule::word).collect(Collectors.joining(", "));
    throw lines.error("no rule is called \"" + word + "\"; the rules are " + all);
  }

  private boolean atStep() {
    return lines.words().size() >= 2 && LABEL.matcher(lines.words().get(0)).matches();
  }
}
