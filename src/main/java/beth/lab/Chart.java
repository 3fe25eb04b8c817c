package beth.lab;

import java.time.Duration;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A line chart of times on a logarithmic axis, drawn as SVG. Its labels are the program's own. */
final class Chart {
  /** Okabe and Ito's colours, which stay apart for colour-blind readers. */
  private static final List<String> COLOURS =
      List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00");

  private static final int WIDTH = 640;
  private static final int HEIGHT = 400;
  private static final int LEFT = 70;
  private static final int RIGHT = WIDTH - 25;
  private static final int TOP = 65;
  private static final int BOTTOM = HEIGHT - 50;

  private final String title;
  private final String axis;
  private final Map<String, List<Point>> series = new LinkedHashMap<>();

  /** A time at a size or a rank. */
  record Point(int x, Duration time) {
    double decade() {
      return Math.log10(Math.max(1_000, time.toNanos()) / 1e6);
    }
  }

  /** The axes' ranges: x from 0, and milliseconds between two powers of ten. */
  private record Frame(int lastX, int lowDecade, int highDecade) {
    double x(int value) {
      return LEFT + (RIGHT - LEFT) * value / (double) lastX;
    }

    double y(double decade) {
      return BOTTOM - (BOTTOM - TOP) * (decade - lowDecade) / (highDecade - lowDecade);
    }
  }

  Chart(String title, String axis) {
    this.title = title;
    this.axis = axis;
  }

  void add(String name, List<Point> points) {
    series.put(name, points);
  }

  /** One image of the charts, two to a row. */
  static String svg(List<Chart> charts) {
    int width = WIDTH * Math.min(2, charts.size());
    int height = HEIGHT * ((charts.size() + 1) / 2);
    StringBuilder out = new StringBuilder();
    element(
        out,
        "<svg xmlns='http://www.w3.org/2000/svg' width='%1$d' height='%2$d' viewBox='0 0 %1$d %2$d'"
            + " font-family='sans-serif' font-size='12'>",
        width,
        height);
    element(out, "<rect width='%d' height='%d' fill='white'/>", width, height);
    for (int i = 0; i < charts.size(); i++) {
      element(out, "<g transform='translate(%d %d)'>", WIDTH * (i % 2), HEIGHT * (i / 2));
      charts.get(i).draw(out);
      out.append("</g>\n");
    }
    return out.append("</svg>\n").toString();
  }

  private void draw(StringBuilder out) {
    List<Point> all = series.values().stream().flatMap(List::stream).toList();
    DoubleSummaryStatistics decades = all.stream().mapToDouble(Point::decade).summaryStatistics();
    int low = all.isEmpty() ? 0 : (int) Math.floor(decades.getMin());
    int high = all.isEmpty() ? 1 : (int) Math.floor(decades.getMax()) + 1;
    int largest = all.stream().mapToInt(Point::x).max().orElse(1);
    int step = step(largest);
    Frame frame = new Frame((largest + step - 1) / step * step, low, high);
    element(out, "<text x='%d' y='24' font-size='15' font-weight='bold'>%s</text>", LEFT, title);
    for (int decade = low; decade <= high; decade++) {
      double y = frame.y(decade);
      element(out, "<path d='M%d %.1fH%d' stroke='#ddd'/>", LEFT, y, RIGHT);
      text(out, LEFT - 8, y + 4, "end", timeLabel(decade));
    }
    for (int x = 0; x <= frame.lastX(); x += step) {
      element(out, "<path d='M%.1f %dv5' stroke='#888'/>", frame.x(x), BOTTOM);
      text(out, frame.x(x), BOTTOM + 18, "middle", Integer.toString(x));
    }
    text(out, (LEFT + RIGHT) / 2.0, BOTTOM + 38, "middle", axis);
    int drawn = 0;
    double legend = LEFT;
    for (Map.Entry<String, List<Point>> line : series.entrySet()) {
      String colour = COLOURS.get(drawn++ % COLOURS.size());
      element(out, "<circle cx='%.1f' cy='44' r='5' fill='%s'/>", legend + 5, colour);
      text(out, legend + 14, 48, "start", line.getKey());
      legend += 32 + 6.2 * line.getKey().length();
      curve(out, frame, line.getValue(), colour);
    }
  }

  private static void curve(StringBuilder out, Frame frame, List<Point> points, String colour) {
    StringBuilder path = new StringBuilder();
    for (Point point : points) {
      double x = frame.x(point.x());
      double y = frame.y(point.decade());
      path.append(String.format(Locale.ROOT, "%.1f,%.1f ", x, y));
      element(out, "<circle cx='%.1f' cy='%.1f' r='2.5' fill='%s'/>", x, y, colour);
    }
    element(
        out, "<polyline points='%s' fill='none' stroke='%s' stroke-width='1.5'/>", path, colour);
  }

  /** The least of 1, 2, 5, 10, 20 and so on that gives at most ten ticks. */
  private static int step(int largest) {
    for (int power = 1; ; power *= 10) {
      for (int digit : List.of(1, 2, 5)) {
        if (10 * digit * power >= largest) {
          return digit * power;
        }
      }
    }
  }

  private static String timeLabel(int decade) {
    if (decade < 0) {
      return Math.round(Math.pow(10, decade + 3)) + " µs";
    }
    return decade < 3
        ? Math.round(Math.pow(10, decade)) + " ms"
        : Math.round(Math.pow(10, decade - 3)) + " s";
  }

  private static void text(StringBuilder out, double x, double y, String anchor, String text) {
    element(out, "<text x='%.1f' y='%.1f' text-anchor='%s'>%s</text>", x, y, anchor, text);
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is in no dependency of the product.
  private static void element(StringBuilder out, String format, Object... arguments) {
    out.append(String.format(Locale.ROOT, format, arguments)).append('\n');
  }
}
