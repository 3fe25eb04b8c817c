package beth.lab;

import beth.lab.Tpch.Report;
import beth.sql.SqlDialect;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The time to rewrite the reports on TPC-H among 10 summary views, and among 1,000. */
final class CatalogPart {
  private static final int FEW = 10;
  private static final int MANY = 1_000;

  /** Tables, with what a summary of them may group by, measure and select. */
  private record Subject(
      String from, List<String> keys, List<String> measures, List<String> filters) {
    static Subject of(String from, String keys, String measures, String filters) {
      return new Subject(
          from,
          List.of(keys.split("; ")),
          List.of(measures.split("; ")),
          List.of(filters.split("; ")));
    }

    Subject join(Subject other, String on) {
      return new Subject(
          from + " join " + other.from + " on " + on,
          both(keys, other.keys),
          measures,
          both(filters, other.filters));
    }

    private static List<String> both(List<String> first, List<String> second) {
      return Stream.concat(first.stream(), second.stream()).toList();
    }
  }

  private CatalogPart() {}

  static String run(Path results) throws Exception {
    Rewritings few = new Rewritings(catalog(FEW), Tpch.KEPT, Map.of(), SqlDialect.POSTGRES);
    Rewritings many = new Rewritings(catalog(MANY), Tpch.KEPT, Map.of(), SqlDialect.POSTGRES);
    List<Report> reports = new ArrayList<>(Tpch.reports());
    int all = reports.size();
    reports.removeIf(
        report -> few.of(report.query()).isEmpty() || many.of(report.query()).isEmpty());
    List<Callable<?>> work = new ArrayList<>();
    for (Report report : reports) {
      work.add(() -> few.of(report.query()));
      work.add(() -> many.of(report.query()));
    }
    Stopwatch.medians(work, 3, Duration.ofSeconds(20));
    List<Duration> times = Stopwatch.medians(work, 7, Duration.ofSeconds(10));
    Table rows = new Table(List.of("report", "among_10_ms", "among_1000_ms", "ratio"));
    List<Double> ratios = new ArrayList<>();
    for (int i = 0; i < reports.size(); i++) {
      Duration small = times.get(2 * i);
      Duration large = times.get(2 * i + 1);
      ratios.add(Stopwatch.ratio(large, small));
      rows.add(
          List.of(
              reports.get(i).name(),
              Table.millis(small),
              Table.millis(large),
              Table.decimal(ratios.get(i))));
    }
    rows.writeCsv(results.resolve("catalog.csv"));
    Collections.sort(ratios);
    double worst = ratios.get(ratios.size() - 1);
    Targets targets = new Targets();
    targets.add(
        "Each report is rewritten in both catalogues",
        reports.size() + " of " + all,
        reports.size() == all);
    targets.add(
        "Each report's time among 1,000 views over that among 10 is at most 3.00",
        "median "
            + Table.decimal(ratios.get(ratios.size() / 2))
            + ", at most "
            + Table.decimal(worst),
        worst <= 3);
    return "Each time is in [catalog.csv](catalog.csv).\n\n" + targets.markdown();
  }

  /**
   * The views that the reports need, at seeded places among random summaries of the same tables.
   */
  private static String catalog(int size) throws IOException {
    Random random = new Random(1);
    List<String> views = new ArrayList<>(List.of(Tpch.text("views").strip().split(";")));
    List<Subject> subjects = subjects();
    while (views.size() < size) {
      Subject subject = subjects.get(random.nextInt(subjects.size()));
      List<String> keys = some(subject.keys(), 1 + random.nextInt(3), random);
      List<String> outputs = new ArrayList<>(keys);
      outputs.addAll(some(subject.measures(), 1 + random.nextInt(3), random));
      String list =
          IntStream.range(0, outputs.size())
              .mapToObj(i -> outputs.get(i) + " as c" + i)
              .collect(Collectors.joining(", "));
      String where =
          random.nextBoolean() ? "" : " where " + some(subject.filters(), 1, random).get(0);
      views.add(
          "create materialized view summary%d as select %s from %s%s group by %s"
              .formatted(views.size(), list, subject.from(), where, String.join(", ", keys)));
    }
    Collections.shuffle(views, random);
    return Tpch.text("tables") + Tpch.text("references") + String.join(";\n", views) + ";\n";
  }

  private static List<String> some(List<String> options, int count, Random random) {
    List<String> all = new ArrayList<>(options);
    Collections.shuffle(all, random);
    return all.subList(0, Math.min(count, all.size()));
  }

  private static List<Subject> subjects() {
    Subject lines =
        Subject.of(
            "lineitem",
            "l_returnflag; l_linestatus; l_shipmode; l_shipinstruct; l_suppkey; l_partkey; l_shipdate; l_commitdate; date_trunc('month', l_shipdate); date_trunc('week', l_receiptdate)",
            "count(*); sum(l_quantity); sum(l_extendedprice); sum(l_tax); avg(l_discount); max(l_shipdate); sum(l_extendedprice * (1 - l_discount))",
            "l_quantity > 40; l_returnflag = 'R'; l_shipdate >= date '1997-01-01'; l_discount < 0.03");
    Subject orders =
        Subject.of(
            "orders",
            "o_orderstatus; o_orderpriority; o_clerk; o_custkey; o_orderdate; extract(year from o_orderdate)",
            "count(*); sum(o_totalprice); min(o_totalprice); count(distinct o_custkey)",
            "o_orderstatus = 'F'; o_totalprice > 100000; o_orderdate < date '1995-01-01'");
    Subject customers =
        Subject.of(
            "customer", "c_nationkey; c_mktsegment", "count(*); sum(c_acctbal)", "c_acctbal < 0");
    Subject parts =
        Subject.of(
            "part",
            "p_mfgr; p_brand; p_type; p_size; p_container",
            "count(*); avg(p_retailprice)",
            "p_size < 10");
    Subject sales = lines.join(orders, "o_orderkey = l_orderkey");
    return List.of(
        lines,
        orders,
        customers,
        parts,
        sales,
        lines.join(parts, "p_partkey = l_partkey"),
        orders.join(customers, "c_custkey = o_custkey"),
        sales.join(customers, "c_custkey = o_custkey"));
  }
}
