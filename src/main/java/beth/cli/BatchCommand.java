package beth.cli;

import beth.answer.Answer;
import beth.answer.Batch;
import beth.answer.ProblemPaths;
import beth.answer.ProofFolder;
import beth.answer.Question;
import beth.answer.Reply;
import beth.answer.ReportFile;
import beth.answer.Runner;
import beth.report.Card;
import beth.syntax.UsageException;
import beth.synth.Options;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.Stream;

/** A command that answers the questions of some files and folders, in order. */
abstract class BatchCommand implements Command {
  /** More threads than this would only use up memory for their stacks and solvers. */
  private static final int MOST_JOBS = 256;

  /** What is kept of a result until its turn. */
  private record Digest(Transcript.Entry entry, Optional<Card> card, Answer.Place place) {}

  @Override
  public Group group() {
    return Group.QUESTIONS;
  }

  @Override
  public String operands() {
    return "FILE|DIR...";
  }

  @Override
  public org.apache.commons.cli.Options options() {
    return new org.apache.commons.cli.Options()
        .addOption(Arguments.flag("json", "print one JSON object a line"))
        .addOption(Arguments.timeoutOption())
        .addOption(Arguments.option("jobs", "N", "answer N tasks at once (default: one a core)"))
        .addOption(Arguments.option("proofs", "DIR", "save each proof in DIR, for 'beth check'"))
        .addOption(Arguments.option("report", "FILE.html", "write the run as one web page"));
  }

  /** The files that the operands stand for. */
  List<String> files(List<String> operands) throws IOException {
    return ProblemPaths.expand(operands);
  }

  /** Answers the questions that a reader finds in each file, and returns the exit status. */
  final int run(
      Arguments arguments,
      Console console,
      Function<Path, List<? extends Question>> reader,
      Options options)
      throws IOException {
    int jobs =
        Math.min(arguments.count("jobs", Runtime.getRuntime().availableProcessors()), MOST_JOBS);
    Runner runner =
        new Runner(
            file -> List.copyOf(reader.apply(ProblemPaths.file(file))),
            (question, deadline) -> question.answer(options, deadline),
            arguments.timeout(),
            jobs > 1);
    if (arguments.operands().isEmpty()) {
      throw new UsageException("give at least one problem file or folder");
    }
    List<String> files = files(arguments.operands());
    if (files.stream().allMatch(file -> file.endsWith(".beth"))) {
      Stream.of("schema", "dialect", "keep", "exact", "rows")
          .filter(arguments::has)
          .forEach(option -> console.warn("--" + option + " has no effect on .beth files"));
    }
    String page = arguments.value("report").orElse(null);
    Optional<ReportFile> report =
        page == null ? Optional.empty() : Optional.of(new ReportFile(Arguments.path(page)));
    String folder = arguments.value("proofs").orElse(null);
    Optional<ProofFolder> proofs =
        folder == null
            ? Optional.empty()
            : Optional.of(new ProofFolder(Arguments.path(folder), files));
    Transcript transcript = new Transcript(console, arguments.has("json"));
    AtomicBoolean whole = new AtomicBoolean(true);
    try (Progress progress = new Progress(console, "tasks", files.size());
        Interruption interruption = new Interruption(progress::close)) {
      new Batch<>(
              runner,
              jobs,
              result ->
                  new Digest(
                      transcript.entry(result, proofs.flatMap(p -> save(result, p, interruption))),
                      report.map(wanted -> ReportFile.card(result)),
                      result.place()),
              progress)
          .run(
              files,
              digest -> {
                interruption.defer(() -> progress.above(() -> transcript.print(digest.entry())));
                report.ifPresent(file -> file.add(digest.card().orElseThrow()));
                Answer.Place place = digest.place();
                whole.set(place.index() == files.size() - 1 && place.number() == place.count());
                // A report covers the whole run, even if nobody reads the output any more.
                return report.isPresent() || !console.out().checkError();
              });
      report.ifPresent(file -> interruption.defer(file::write));
    }

    return whole.get() ? transcript.finish() : Status.CUT_SHORT;
  }

  private static Optional<Path> save(Answer result, ProofFolder folder, Interruption interruption) {
    String proof =
        result
            .reply()
            .flatMap(Reply::proof)
            .map(file -> file.apply(result.place().number()))
            .orElse(null);
    if (proof == null) {
      return Optional.empty();
    }
    interruption.defer(() -> folder.write(result.place(), proof));
    return Optional.of(folder.path(result.place()));
  }
}
