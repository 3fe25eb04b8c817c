package beth.lab;

import beth.export.Export;
import beth.export.Notation;
import beth.export.SmtLib;
import beth.export.Tptp;
import beth.lab.Trial.Outcome;
import beth.nrc.Deadline;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** A peer that is a program on the PATH. Its time includes its start, a few milliseconds. */
record External(String title, List<String> command, Notation notation, Path scratch)
    implements Peer {
  private static final Pattern DETERMINED =
      Pattern.compile("(?m)^unsat$|SZS status (Theorem|ContradictoryAxioms|Unsatisfiable)");
  private static final Pattern REFUTED = Pattern.compile("(?m)^sat$|SZS status CounterSatisfiable");

  static List<External> all(Path scratch) {
    List<External> peers = new ArrayList<>();
    for (String mode : List.of("--full-saturate-quant", "--finite-model-find")) {
      peers.add(new External("cvc5 " + mode, List.of("cvc5", mode), new SmtLib(), scratch));
    }
    peers.add(new External("E", List.of("eprover", "--auto", "--silent"), new Tptp(), scratch));
    return peers;
  }

  /** The first line of what the program says of its version, or nothing if it cannot be run. */
  Optional<String> version() {
    try {
      Child child =
          Child.run(List.of(command.get(0), "--version"), Duration.ofSeconds(10), scratch);
      return child
          .expecting(0, title)
          .output()
          .lines()
          .findFirst()
          .map(line -> line.replaceFirst("^This is ", ""));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  @Override
  public Trial attempt(Specimen problem, Duration limit) throws IOException {
    if (notation instanceof Tptp && Export.needsArithmetic(problem.task(), Deadline.never())) {
      return new Trial(Outcome.UNSUPPORTED, Duration.ZERO);
    }
    Path file = scratch.resolve("question." + notation.extension());
    Files.writeString(file, Export.of(problem.task(), notation, Deadline.never()));
    List<String> words = new ArrayList<>(command);
    words.add(file.toString());
    Child child = Child.run(words, limit, scratch);
    if (DETERMINED.matcher(child.output()).find()) {
      return new Trial(Outcome.DETERMINED, child.time());
    }
    boolean refuted = REFUTED.matcher(child.output()).find();
    return new Trial(refuted ? Outcome.REFUTED : Outcome.UNKNOWN, child.time());
  }
}
