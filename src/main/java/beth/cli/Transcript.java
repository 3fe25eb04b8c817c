package beth.cli;

import beth.answer.Answer;
import beth.answer.Answer.Outcome;
import beth.answer.Json;
import beth.answer.Question;
import beth.sql.read.Fragment;
import beth.syntax.Diagnostic;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What {@code synth} prints: each result as text or as a line of JSON, then a closing table. */
final class Transcript {
  private static final int LONGEST_QUERY = 160;

  /** A result as it will be printed. It holds no problem and no proof. */
  record Entry(String title, Outcome outcome, Duration time, String text, List<String> notes) {}

  private final Console console;
  private final boolean json;
  private final Tally tally = new Tally();
  private final Set<String> noted = new HashSet<>();
  private boolean started;

  Transcript(Console console, boolean json) {
    this.console = console;
    this.json = json;
  }

  /** Lays out a result. Any thread may call this. */
  Entry entry(Answer result, Optional<Path> proof) {
    String text = json ? line(result, proof) : paragraph(result, proof);
    return new Entry(result.title(), result.outcome(), result.time(), text, result.notes());
  }

  private static String line(Answer result, Optional<Path> proof) {
    Map<String, @Nullable Object> keys = new LinkedHashMap<>();
    keys.put("file", result.place().file());
    keys.put("target", result.question().map(Question::target).orElse(null));
    keys.put("verdict", result.outcome().word());
    keys.put("millis", result.time().toMillis());
    keys.putAll(result.description().json());
    List<String> queries = result.queries().stream().map(Fragment::text).toList();
    if (!queries.isEmpty()) {
      keys.put("queries", queries);
    }
    List<Diagnostic> warnings = result.warnings();
    if (!warnings.isEmpty()) {
      keys.put("warnings", warnings.stream().map(Diagnostic::summary).toList());
    }
    proof.ifPresent(path -> keys.put("proof", path.toString()));
    return Json.line(keys) + "\n";
  }

  /** An error has no paragraph: its note says it all. */
  private String paragraph(Answer result, Optional<Path> proof) {
    if (result.reply().isEmpty()) {
      return "";
    }
    Palette colours = console.outColours();
    String heading = colours.bold(result.title()) + ": " + colours.verdict(result.outcome());
    String queries =
        result.queries().stream().map(Transcript::quoted).collect(Collectors.joining());
    String body = result.description().text().stripTrailing();
    String saved = proof.map(path -> "\nproof: " + path).orElse("");
    return heading
        + (result.outcome() == Outcome.UNKNOWN ? ": " + body + queries : queries + "\n\n" + body)
        + (saved + "\n");
  }

  /** A line that tells which query an answer is for. */
  private static String quoted(Fragment query) {
    String text = query.text().replaceAll("[\\s\\p{Cntrl}]+", " ");
    boolean fits = text.codePointCount(0, text.length()) <= LONGEST_QUERY;
    return "\n  line "
        + query.line()
        + ": "
        + (fits ? text : text.substring(0, text.offsetByCodePoints(0, LONGEST_QUERY)) + "...");
  }

  /** Writing the text comes last and needs no memory, so if memory runs out this can be retried. */
  void print(Entry entry) {
    byte[] text = entry.text().getBytes(StandardCharsets.UTF_8);
    // The gap comes before the warnings, so that they stand with the answer that they are about.
    if (started && !json && text.length > 0) {
      console.out().write('\n');
      console.out().flush();
      started = false;
    }
    for (String note : entry.notes()) {
      if (noted.add(note)) {
        console.err().println(console.errColours().note(note, entry.text().isEmpty()));
      }
    }
    tally.add(entry.outcome(), entry.title(), entry.time());
    console.out().write(text, 0, text.length);
    console.out().flush();
    started |= text.length > 0;
  }

  /** Prints the table if there were several results, and returns the exit status. */
  int finish() {
    if (tally.tasks() > 1 && !console.out().checkError()) {
      console.err().println("\n" + tally.table());
    }
    return tally.status();
  }
}
