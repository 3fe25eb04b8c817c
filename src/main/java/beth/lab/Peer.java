package beth.lab;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Something that may decide whether a task's inputs determine its target. */
interface Peer {
  String title();

  /** One attempt, on one thread. */
  Trial attempt(Specimen problem, Duration limit) throws IOException;

  /** The median of five attempts if the first decides within a second, and else that first one. */
  default Trial measure(Specimen problem, Duration limit) throws IOException {
    List<Trial> trials = new ArrayList<>(List.of(attempt(problem, limit)));
    while (trials.get(0).decided() && trials.get(0).time().toSeconds() < 1 && trials.size() < 5) {
      trials.add(attempt(problem, limit));
    }
    return Trial.median(trials, Trial::time).judged(problem);
  }
}
