package beth.lab;

import java.util.List;
import java.util.Map;

/**
 * A job of the data benchmark.
 *
 * @param problem a problem whose only task is the job
 * @param tables for each input a query that makes it, in which {@code $n} is the number of rows of
 *     the largest, and {@code scrambled(m)} lists the numbers {@code i} below m in no useful order
 * @param direct the SQL that someone who knew the data's keys would write for the same result
 */
record Workload(String name, String problem, Map<String, String> tables, String direct) {
  /** The factor is a prime that divides no size in use, so each number comes once. */
  static final String SCRAMBLED =
      "CREATE MACRO scrambled(m) AS TABLE SELECT range * 2654435761 % m AS i FROM range(m)";

  /** A column that is null in one row of five, and a list of up to three items. */
  private static final String EXTRA =
      ", CASE WHEN i % 5 > 0 THEN i % 101 END AS note, [i % 7, i % 3, i % 7][:i % 4] AS tags";

  static final List<Workload> ALL =
      List.of(
          new Workload(
              "grouping",
              """
              var F : {(k: Atom, v: Atom, note: Int?, tags: [Int])}
              var G : {(k: Atom, vs: {(v: Atom, note: Int?, tags: [Int])})}
              key G(k)
              assume forall g in G: g.vs != {}
              assume F = { (k: g.k, v: x.v, note: x.note, tags: x.tags) | g <- G, x <- g.vs }
              synthesize G from F
              """,
              Map.of(
                  "F", "SELECT 'k' || i // 10 AS k, 'v' || i AS v" + EXTRA + " FROM scrambled($n)"),
              """
              SELECT k, list_sort(list({'v': v, 'note': note, 'tags': tags})) AS vs
              FROM F GROUP BY k ORDER BY k
              """),
          new Workload(
              "reassembly",
              """
              var Docs : {(id: Int, name: String, orders: {(id: Int, item: String, note: Int?, tags: [Int])})}
              key Docs(id)
              let Customers = { (id: d.id, name: d.name) | d <- Docs }
              let Orders =
                { (id: o.id, customer: d.id, item: o.item, note: o.note, tags: o.tags) | d <- Docs, o <- d.orders }
              invert Customers, Orders
              """,
              Map.of(
                  "Customers",
                  "SELECT i AS id, 'name ' || i AS name FROM scrambled($n // 8)",
                  "Orders",
                  "SELECT i AS id, i // 10 AS customer, 'item ' || i % 997 AS item"
                      + EXTRA
                      + " FROM scrambled($n)"),
              """
              SELECT c.id, c.name, coalesce(o.orders, []) AS orders
              FROM Customers AS c LEFT JOIN (
                SELECT customer, list_sort(list({'id': id, 'item': item, 'note': note, 'tags': tags})) AS orders
                FROM Orders GROUP BY customer
              ) AS o ON o.customer = c.id
              ORDER BY c.id
              """),
          new Workload(
              "view-join",
              """
              var Orders : {(id: Int, customer: Int, item: String, note: Int?, tags: [Int])}
              var Customers : {(id: Int, name: String, city: String)}
              let Bought = { (id: o.id, customer: o.customer, note: o.note, tags: o.tags) | o <- Orders }
              let Cities = { (customer: c.id, city: c.city) | c <- Customers }
              let Q =
                { (id: o.id, city: c.city, note: o.note, tags: o.tags) | o <- Orders, c <- Customers, c.id = o.customer }
              rewrite Q using Bought, Cities
              """,
              Map.of(
                  "Bought",
                  "SELECT i AS id, i // 10 AS customer" + EXTRA + " FROM scrambled($n)",
                  "Cities",
                  "SELECT i AS customer, 'city ' || i % 997 AS city FROM scrambled($n // 10)"),
              """
              SELECT b.id, c.city, b.note, b.tags
              FROM Bought AS b JOIN Cities AS c ON c.customer = b.customer
              ORDER BY b.id, c.city
              """));
}
