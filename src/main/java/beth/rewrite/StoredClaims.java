package beth.rewrite;

import beth.kernel.Derivation;
import beth.kernel.Kernel;
import beth.kernel.Rejection;
import beth.logic.Lowering;
import beth.logic.Sequent;
import beth.nrc.Deadline;
import beth.nrc.LimitExceeded;
import beth.prooffile.ProofLines;
import beth.prooffile.StepReader;
import beth.prooffile.StepWriter;
import beth.rewrite.certify.Oracle;
import beth.rewrite.certify.SqlTheorem;
import beth.synth.Logic;
import beth.synth.Options;
import beth.synth.Search;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.zip.CRC32;

/**
 * The derivations that a proof file holds for one theorem about SQL. They are named by the turn in
 * which the counting rules asked for them, and the rules of another release may ask other things.
 * So a file ends with a checksum, and the theorem of a file that nobody has edited is proved again
 * if its derivations no longer fit.
 */
public final class StoredClaims {
  private static final Duration PROVING_AGAIN = Duration.ofMinutes(1);
  private static final int MOST_ROUNDS = 4;

  private final Map<Integer, Derivation> claims = new TreeMap<>();
  private final StepReader steps;
  private final boolean definitions;

  /**
   * A theorem of a file that has been accepted.
   *
   * @param replayed false if it was proved again
   */
  public record Checked(SqlTheorem theorem, Logic logic, boolean replayed) {}

  /**
   * Reads the sections that start at the current line.
   *
   * @param definitions see {@link SqlTheorem#usesDefinitions}
   */
  public StoredClaims(ProofLines lines, StepReader steps, boolean definitions) {
    this.steps = steps;
    this.definitions = definitions;
    while (!lines.words().isEmpty() && lines.words().get(0).equals("claim")) {
      if (!String.join(" ", lines.words()).matches("claim [0-9]{1,9}")
          || claims.containsKey(Integer.parseInt(lines.words().get(1)))) {
        throw lines.expected("\"claim\" and a new number");
      }
      int turn = Integer.parseInt(lines.words().get(1));
      lines.advance();
      claims.put(turn, steps.read());
    }
  }

  /** Appends a section for each claim of a theorem. */
  public static void write(StringBuilder text, SqlTheorem theorem) {
    theorem
        .claims()
        .forEach(
            (turn, claim) -> {
              text.append("\nclaim ").append(turn).append('\n');
              StepWriter.write(text, claim.proof().sequent(), claim.proof().derivation());
            });
  }

  /** A file's text with its last line. */
  public static String ended(CharSequence text) {
    return text + "\nend " + checksum(text.toString()) + "\n";
  }

  /**
   * Reads a file's last line, and tells whether the file is, for all one knows, as it was written.
   */
  public static boolean end(ProofLines lines) {
    List<String> words = lines.words();
    if (!String.join(" ", words).matches("end( [0-9a-f]{8})?")) {
      throw lines.expected("\"end\", or \"claim\" and a new number");
    }
    String above = lines.source().text().substring(0, lines.start());
    lines.advance();
    if (!lines.words().isEmpty()) {
      throw lines.error("nothing may follow \"end\"");
    }
    return words.size() == 1 || words.get(1).equals(checksum(above));
  }

  private static String checksum(String text) {
    CRC32 sum = new CRC32();
    text.lines()
        .map(String::strip)
        .filter(line -> !line.startsWith("#"))
        .forEach(line -> sum.update(line.getBytes(StandardCharsets.UTF_8)));
    return "%08x".formatted(sum.getValue());
  }

  /**
   * Gives the derivations to some rules, which must take them all.
   *
   * @param unedited whether to prove the theorem again, without Z3, if they do not
   * @throws InputException at a step that does not follow
   */
  public Optional<Checked> check(
      BiFunction<Oracle, Deadline, Optional<SqlTheorem>> rules, boolean unedited) {
    Supplier<Optional<Checked>> again = () -> unedited ? provedAgain(rules) : Optional.empty();
    try {
      return rules
          .apply(
              new Answers((turn, question) -> Optional.ofNullable(claims.get(turn)), definitions),
              Deadline.never())
          .filter(theorem -> theorem.claims().keySet().equals(claims.keySet()))
          .map(theorem -> new Checked(theorem, Logic.INTUITIONISTIC, true))
          .or(again);
    } catch (Rejection e) {
      return Optional.of(again.get().orElseThrow(() -> steps.locate(e)));
    }
  }

  private Optional<Checked> provedAgain(BiFunction<Oracle, Deadline, Optional<SqlTheorem>> rules) {
    Deadline deadline = Deadline.after(PROVING_AGAIN);
    Options options = Options.DEFAULT.withEngines(Search.TABLEAU.engines());
    for (int round = 0; round <= MOST_ROUNDS; round++) {
      try (ClaimSearch search = new ClaimSearch(options, Math.max(round, 1), round > 0, deadline)) {
        Optional<SqlTheorem> theorem =
            rules.apply(
                new Answers(
                    (turn, question) ->
                        search
                            .derive(turn, question)
                            .or(() -> fitting(question.get().sequent(), deadline)),
                    round > 0),
                deadline);
        if (theorem.isPresent()) {
          return Optional.of(new Checked(theorem.get(), Logic.INTUITIONISTIC, false));
        }
      } catch (LimitExceeded e) {
        // The next round has more to spend.
      } catch (Deadline.Expired e) {
        break;
      }
    }
    return Optional.empty();
  }

  /** A claim that took a long search may still be asked, in another turn. */
  private Optional<Derivation> fitting(Sequent sequent, Deadline deadline) {
    for (Derivation derivation : claims.values()) {
      try {
        return Optional.of(Kernel.check(sequent, derivation, deadline).derivation());
      } catch (Rejection e) {
        // It is about another claim.
      }
    }
    return Optional.empty();
  }

  private record Answers(
      BiFunction<Integer, Supplier<Lowering.Entailment>, Optional<Derivation>> derivations,
      boolean usesDefinitions)
      implements Oracle {
    @Override
    public Optional<Derivation> derive(int turn, Supplier<Lowering.Entailment> question) {
      return derivations.apply(turn, question);
    }
  }
}
