package beth.cli;

import beth.report.Card;
import beth.search.Statistics;
import beth.synth.Logic;
import beth.synth.Options;
import beth.synth.Search;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** {@code beth synth}: answers every task of some files and folders. */
final class SynthCommand implements Command {
  /** More threads than this would only use up memory for their stacks and solvers. */
  private static final int MOST_JOBS = 256;

  /** What is kept of a result until its turn. */
  private record Digest(Transcript.Entry entry, Optional<Card> card) {}

  @Override
  public String name() {
    return "synth";
  }

  @Override
  public String operands() {
    return "FILE|DIR...";
  }

  @Override
  public String summary() {
    return "Find a program for each task, or two instances that show there is none.";
  }

  @Override
  public String details() {
    return """
        A folder stands for the .beth and .sql files under it, in sorted order,
        and - for SQL on standard input.

        Exit status: 2 if any input or option is bad, else 3 if any task is unknown,
        else 1 if any is refuted, else 0.
        """;
  }

  @Override
  public org.apache.commons.cli.Options options() {
    return ProblemFiles.withOptions(
            new org.apache.commons.cli.Options()
                .addOption(Arguments.flag("json", "print one JSON object a line"))
                .addOption(Arguments.timeoutOption())
                .addOption(
                    Arguments.option("jobs", "N", "answer N tasks at once (default: one a core)"))
                .addOption(
                    Arguments.option("proofs", "DIR", "save each proof in DIR, for 'beth check'"))
                .addOption(Arguments.option("report", "FILE.html", "write the run as one web page"))
                .addOption(
                    Arguments.option(
                        "logic",
                        "LOGIC",
                        "intuitionistic, or classical (the default), which allows both"))
                .addOption(
                    Arguments.option(
                        "search",
                        "SEARCH",
                        "auto (the default); tableau, without Z3; or guided, by Z3 alone"))
                .addOption(Arguments.flag("stats", "show each engine's work, Z3 queries and wins"))
                .addOption(
                    Arguments.flag("raw", "print programs as extracted, without simplifying them")))
        .addOption(ProblemFiles.exactOption())
        .addOption(
            Arguments.option(
                "rows",
                "NAME=N",
                "how many rows a view or table has, to choose the cheapest rewriting"));
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    int cores = Runtime.getRuntime().availableProcessors();
    int jobs = Math.min(arguments.count("jobs", cores), MOST_JOBS);
    Statistics statistics = new Statistics();
    Examiner examiner = examiner(arguments, statistics, jobs);
    if (arguments.operands().isEmpty()) {
      throw new UsageException("give at least one problem file or folder");
    }
    List<String> files = ProblemPaths.expand(arguments.operands());
    String page = arguments.value("report").orElse(null);
    Optional<ReportFile> report =
        page == null ? Optional.empty() : Optional.of(new ReportFile(Arguments.path(page)));
    String folder = arguments.value("proofs").orElse(null);
    Optional<ProofFolder> proofs =
        folder == null
            ? Optional.empty()
            : Optional.of(new ProofFolder(Arguments.path(folder), files));
    Transcript transcript = new Transcript(console, arguments.has("json"));
    try (Progress progress = new Progress(console, "tasks", files.size());
        Interruption interruption = new Interruption(progress::close)) {
      new Batch<>(
              examiner,
              jobs,
              result ->
                  new Digest(
                      transcript.entry(result, proofs.flatMap(p -> save(result, p, interruption))),
                      report.map(wanted -> ReportFile.card(result))),
              progress)
          .run(
              files,
              digest -> {
                interruption.defer(() -> progress.above(() -> transcript.print(digest.entry())));
                report.ifPresent(file -> file.add(digest.card().orElseThrow()));
                // A report covers the whole run, even if nobody reads the output any more.
                return report.isPresent() || !console.out().checkError();
              });
      report.ifPresent(file -> interruption.defer(file::write));
    }
    int status = transcript.finish();
    if (arguments.has("stats")) {
      console.err().println("\n" + Tally.table(statistics));
    }
    return status;
  }

  private static Examiner examiner(Arguments arguments, Statistics statistics, int jobs) {
    Options options =
        Options.DEFAULT
            .withLogic(arguments.choice("logic", Logic.CLASSICAL))
            .withEngines(arguments.choice("search", Search.AUTO).engines())
            .withStatistics(statistics)
            .withSimplify(!arguments.has("raw"));
    ProblemFiles files = new ProblemFiles(arguments);
    return new Examiner(
        file -> files.read(ProblemPaths.file(file)),
        (question, deadline) -> question.answer(options, deadline),
        arguments.timeout(),
        jobs > 1);
  }

  private static Optional<Path> save(Result result, ProofFolder folder, Interruption interruption) {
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
