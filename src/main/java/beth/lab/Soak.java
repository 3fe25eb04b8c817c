package beth.lab;

import beth.lab.Audit.Fault;
import beth.nrc.Deadline;
import beth.nrc.Task;
import beth.nrc.Value;
import beth.smt.SolverUnavailable;
import beth.synth.Logic;
import beth.synth.Options;
import beth.synth.Synthesizer;
import beth.synth.Verdict;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;

/** Answers one random problem at a time, judges the answer, and shrinks any failure. */
public final class Soak {
  private static final int INSTANCES = 20;
  private static final Duration SHRINKING = Duration.ofSeconds(20);

  private final BiFunction<Task, Deadline, Verdict> synthesizer;
  private final Duration limit;

  /** How a problem ended. */
  public enum Outcome {
    INTUITIONISTIC,
    CLASSICAL,
    REFUTED,
    UNKNOWN,
    WRONG,
    CRASHED
  }

  /**
   * The result for one seed.
   *
   * @param instances how many valid instances a program was tried on
   * @param failure for a wrong answer or a crash, a small problem file that shows it
   */
  public record Finding(long seed, Outcome outcome, int instances, Optional<String> failure) {}

  private record Attempt(Outcome outcome, int instances, Optional<Fault> fault) {}

  public Soak(BiFunction<Task, Deadline, Verdict> synthesizer, Duration limit) {
    this.synthesizer = synthesizer;
    this.limit = limit;
  }

  /** Beth's answer, with one candidate for a suggestion: all would take a third of the run. */
  public static Verdict answer(Task task, Deadline deadline) {
    Options options =
        Options.DEFAULT.withCandidates(
            refuted -> Options.DEFAULT.candidates().apply(refuted).stream().limit(1).toList());
    return Synthesizer.answer(task, options, deadline);
  }

  /** Safe to call from several threads, each with a large stack. */
  public Finding run(long seed) {
    Specimen specimen = RandomProblems.of(seed);
    Attempt attempt = attempt(specimen, seed);
    Optional<String> failure = attempt.fault().map(fault -> shrunk(specimen, fault, seed));
    return new Finding(seed, attempt.outcome(), attempt.instances(), failure);
  }

  private Attempt attempt(Specimen specimen, long seed) {
    try {
      Verdict verdict = synthesizer.apply(specimen.task(), Deadline.after(limit));
      Outcome outcome = verdict instanceof Verdict.Refuted ? Outcome.REFUTED : Outcome.UNKNOWN;
      List<Map<String, Value>> instances = List.of();
      if (verdict instanceof Verdict.Synthesized found) {
        outcome = found.logic() == Logic.CLASSICAL ? Outcome.CLASSICAL : Outcome.INTUITIONISTIC;
        instances = specimen.instances(seed, INSTANCES);
      }
      Optional<Fault> fault = Audit.fault(specimen, verdict, instances);
      return new Attempt(fault.isPresent() ? Outcome.WRONG : outcome, instances.size(), fault);
    } catch (SolverUnavailable e) {
      throw e;
    } catch (RuntimeException | StackOverflowError | AssertionError e) {
      StackTraceElement[] trace = e.getStackTrace();
      String kind = e.getClass().getName() + (trace.length == 0 ? "" : " at " + trace[0]);
      Fault fault = new Fault(kind, String.valueOf(e.getMessage()));
      return new Attempt(Outcome.CRASHED, 0, Optional.of(fault));
    }
  }

  private String shrunk(Specimen specimen, Fault first, long seed) {
    Deadline patience = Deadline.after(SHRINKING);
    Specimen small =
        ProblemShrinker.shrink(
            specimen,
            candidate ->
                !patience.expired()
                    && attempt(candidate, seed)
                        .fault()
                        .filter(fault -> fault.kind().equals(first.kind()))
                        .isPresent());
    Fault fault = attempt(small, seed).fault().orElse(first);
    StringBuilder file = new StringBuilder("# From seed " + seed + ": " + fault.kind() + "\n");
    fault.detail().lines().forEach(line -> file.append("#   ").append(line).append('\n'));
    return file.append(small.source().text()).toString();
  }
}
