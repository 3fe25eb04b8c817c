package beth.data.engine;

import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import beth.interpret.Sample;
import beth.lab.Specimen;
import beth.lab.Specs;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.Value;
import beth.syntax.Source;
import beth.synth.Options;
import beth.synth.Synthesizer;
import beth.synth.Verdict;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The synthesized program of a problem file, with a large valid instance and an arbitrary one. */
record Solved(Sample sample, Optional<Expr> domain, List<Map<String, Value>> instances) {
  /** The files under {@code specs} that have a program. */
  static Stream<Path> files() throws IOException {
    return Specs.all().stream()
        .filter(
            file -> Specimen.of(Source.read(file)).expected().equals(Optional.of("synthesized")));
  }

  static Solved of(Path file, boolean domain) {
    Specimen specimen = Specimen.of(Source.read(file));
    Deadline deadline = Deadline.after(Duration.ofMinutes(5));
    Verdict verdict =
        Synthesizer.answer(specimen.task(), Options.DEFAULT.withDomain(domain), deadline);
    Verdict.Synthesized found = assertInstanceOf(Verdict.Synthesized.class, verdict);
    Sample sample = new Sample(found.program(), specimen.task().inputTypes());
    List<Map<String, Value>> instances = new ArrayList<>(sample.instances(1, 1));
    specimen.instances(1, 12).stream()
        .max(Comparator.comparingInt(instance -> instance.toString().length()))
        .ifPresent(instances::add);
    return new Solved(sample, found.domain(), instances);
  }
}
