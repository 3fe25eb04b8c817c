package beth.answer;

import beth.nrc.Deadline;
import beth.report.Card;
import beth.rewrite.certify.SqlTheorem;
import beth.search.Prover;
import beth.syntax.Diagnostic;
import beth.syntax.InputException;
import beth.synth.Options;
import beth.undo.MigrationHistory;
import beth.undo.MigrationStep;
import beth.undo.UndoDomain;
import beth.undo.UndoProofFile;
import beth.undo.UndoTheorem;
import beth.undo.UndoVerdict;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * How to undo a migration.
 *
 * @param guarded whether the script is to fail on rows that cannot go back
 * @param output the folder for the script's file, if it is wanted
 */
public record UndoQuestion(MigrationStep step, boolean guarded, Optional<Path> output)
    implements Question {
  private static final String DOMAIN =
      "\n-- These queries list the rows, written since, that cannot go back.\n";

  @Override
  public String target() {
    return "undo";
  }

  @Override
  public String problem() {
    return step.text();
  }

  @Override
  public Reply answer(Options options, Deadline deadline) {
    UndoVerdict verdict = step.undo(options, deadline);
    if (verdict instanceof UndoVerdict.Undone undone) {
      return undone(undone);
    } else if (verdict instanceof UndoVerdict.Lossy lossy) {
      Map<String, Object> json = new LinkedHashMap<>();
      json.put("counterexample", lossy.json());
      if (!lossy.pair().settings().isEmpty()) {
        json.put("settings", lossy.pair().settings());
      }
      json.put("statement", lossy.statement().text());
      json.put("line", lossy.statement().line());
      json.put("remedies", lossy.remedies());
      json.put("search", Prover.Engine.SAMPLING.word());
      String text = lossy.text();
      return new Reply(
          Answer.Outcome.REFUTED,
          new Description(text, json),
          List.of(),
          Optional.empty(),
          heading -> Card.lossy(heading, problem(), lossy.culprit(), text));
    }
    return Reply.unknown(((UndoVerdict.Unknown) verdict).reason(), this::problem);
  }

  private Reply undone(UndoVerdict.Undone undone) {
    UndoTheorem theorem = undone.theorem();
    String script = undone.script(guarded);
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("sql", script);
    json.put("certified", true);
    json.put("search", Prover.Engine.TABLEAU.word());
    List<Object> domain = new ArrayList<>();
    StringBuilder text = new StringBuilder(script);
    for (UndoDomain.Obstacle obstacle : undone.domain()) {
      domain.add(new TreeMap<>(Map.of("reason", obstacle.reason(), "query", obstacle.query())));
      if (!guarded) {
        text.append(domain.size() > 1 ? "" : DOMAIN);
        text.append("\n-- ").append(obstacle.reason().replace('\n', ' ')).append('\n');
        text.append(obstacle.query()).append(";\n");
      }
    }
    json.put("domain", domain);
    List<Diagnostic> caveats = new ArrayList<>();
    theorem.caveats().forEach(caveat -> caveats.add(Diagnostic.of(step.file(), caveat)));
    String shown = text.toString();
    if (output.isPresent()) {
      Path file = output.get().resolve(MigrationHistory.undoName(Path.of(step.file())));
      if (saved(file, script)) {
        json.put("output", file.toString());
        text.append("\nwritten to ").append(file);
      } else {
        caveats.add(
            Diagnostic.of(file.toString(), "this file is there already, and was left as it is"));
      }
    }
    List<SqlTheorem> lemmas = theorem.lemmas().stream().map(UndoTheorem.Lemma::theorem).toList();
    return new Reply(
        Answer.Outcome.SYNTHESIZED,
        new Description(text.toString(), json),
        caveats,
        Optional.of(unused -> UndoProofFile.write(theorem, step)),
        heading -> Card.script(heading, problem(), shown, lemmas));
  }

  private static boolean saved(Path file, String script) {
    try {
      Files.writeString(file, script, StandardOpenOption.CREATE_NEW);
      return true;
    } catch (FileAlreadyExistsException e) {
      return false;
    } catch (IOException e) {
      throw new InputException(file.toString(), "it cannot be written: " + Failures.describe(e));
    }
  }
}
