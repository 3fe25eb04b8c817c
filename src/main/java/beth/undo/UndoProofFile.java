package beth.undo;

import beth.nrc.Deadline;
import beth.nrc.LimitExceeded;
import beth.prooffile.ProofFile;
import beth.prooffile.ProofLines;
import beth.prooffile.StepReader;
import beth.rewrite.StoredClaims;
import beth.sql.UnsupportedSql;
import beth.syntax.Source;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Writes and checks the proof files of undo scripts. The format is described in docs/proofs.md. */
public final class UndoProofFile {
  private static final String MARGIN = "  |";

  private UndoProofFile() {}

  public static String write(UndoTheorem theorem, MigrationStep step) {
    StringBuilder text = new StringBuilder(ProofFile.header(1, "undo"));
    text.append("\nundo ").append(key(step)).append('\n');
    Stream.of(theorem.sql().split("\n"))
        .forEach(line -> text.append(MARGIN).append(line).append('\n'));
    text.append(theorem.mode() == Execution.Mode.PROOF_BY_CASES ? "cases\n" : "");
    for (UndoTheorem.Lemma lemma : theorem.lemmas()) {
      text.append(lemma.assuming() ? "\nequality assuming\n" : "\nequality\n");
      StoredClaims.write(text, lemma.theorem());
    }
    return StoredClaims.ended(text);
  }

  /** One word, by which a migration is found in its history. */
  private static String key(MigrationStep step) {
    return URLEncoder.encode(
        MigrationHistory.undoName(Source.path(step.file())), StandardCharsets.UTF_8);
  }

  /** Whether a file says that it is about an undo script. */
  public static boolean isOne(Source proof) {
    ProofLines lines = new ProofLines(proof);
    lines.advance();
    lines.advance();
    return lines.words().size() == 2 && lines.words().get(0).equals("undo");
  }

  /**
   * Checks a proof for the only migration of a history, or for the one that it names, without Z3.
   *
   * @throws InputException at the place where the file is malformed or a step does not follow
   */
  public static UndoTheorem check(List<MigrationStep> history, Source proof) {
    ProofLines lines = new ProofLines(proof);
    ProofFile.header(lines, 1);
    int start = lines.start();
    MigrationStep step =
        history.stream()
            .filter(
                found ->
                    isOne(proof) && (history.size() == 1 || lines.words().contains(key(found))))
            .findFirst()
            .orElseThrow(() -> lines.expected("\"undo\" and a migration of this history"));
    StringBuilder sql = new StringBuilder();
    for (lines.advance();
        !lines.words().isEmpty() && lines.words().get(0).startsWith("|");
        lines.advance()) {
      String line = proof.text().substring(lines.start(), lines.end());
      sql.append(line.substring(line.indexOf('|') + 1));
    }
    Execution.Mode mode = lines.at("cases") ? Execution.Mode.PROOF_BY_CASES : Execution.Mode.PROOF;
    if (lines.at("cases")) {
      lines.advance();
    }
    StepReader steps = new StepReader(lines);
    Deque<Map.Entry<Boolean, StoredClaims>> sections = new ArrayDeque<>();
    while (String.join(" ", lines.words()).matches("equality( assuming)?")) {
      boolean assuming = lines.words().size() > 1;
      lines.advance();
      sections.add(Map.entry(assuming, new StoredClaims(lines, steps, true)));
    }
    boolean unedited = StoredClaims.end(lines);
    try {
      return UndoTheorem.prove(
          new OldTables(step.before(), Deadline.never()),
          step.statements(),
          sql.toString(),
          mode,
          goal ->
              Optional.ofNullable(sections.poll())
                  .flatMap(
                      section ->
                          section
                              .getValue()
                              .check(goal.equality().apply(section.getKey())::prove, unedited)
                              .map(
                                  checked ->
                                      new UndoTheorem.Lemma(checked.theorem(), section.getKey())))
                  .orElseThrow(
                      () -> lines.error(start, "the claims do not show that " + goal.subject())));
    } catch (UnsupportedSql | LimitExceeded e) {
      throw lines.error(start, String.valueOf(e.getMessage()));
    }
  }
}
