package beth.lab;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;

/** Times rivals in turn, so that they share any noise. */
final class Stopwatch {
  private Stopwatch() {}

  /** The median time of each, over at least some rounds, and more while a budget lasts. */
  static List<Duration> medians(List<Callable<?>> rivals, int rounds, Duration budget)
      throws Exception {
    List<List<Duration>> times = new ArrayList<>();
    rivals.forEach(unused -> times.add(new ArrayList<>()));
    long begin = System.nanoTime();
    for (int round = 0; round < rounds || System.nanoTime() - begin < budget.toNanos(); round++) {
      for (int turn = 0; turn < rivals.size(); turn++) {
        int next = (round + turn) % rivals.size();
        long start = System.nanoTime();
        rivals.get(next).call();
        times.get(next).add(Duration.ofNanos(System.nanoTime() - start));
      }
    }
    return times.stream().map(Stopwatch::median).toList();
  }

  static Duration median(List<Duration> times) {
    return Trial.median(times, time -> time);
  }

  static double ratio(Duration time, Duration other) {
    return time.toNanos() / (double) other.toNanos();
  }
}
