package beth.data.engine;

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

  static final List<Workload> ALL =
      List.of(
          new Workload(
              "grouping",
              """
              var F : {(Atom, Atom)}
              var G : {(Atom, {Atom})}
              key G(1)
              assume forall g in G: g.2 != {}
              assume F = { (g.1, x) | g <- G, x <- g.2 }
              synthesize G from F
              """,
              Map.of("F", "SELECT 'k' || i // 10 AS \"1\", 'v' || i AS \"2\" FROM scrambled($n)"),
              """
              SELECT "1", list_sort(list("2")) AS "2" FROM F GROUP BY "1" ORDER BY "1"
              """),
          new Workload(
              "reassembly",
              """
              var Docs : {(id: Int, name: String, orders: {(id: Int, item: String)})}
              key Docs(id)
              let Customers = { (id: d.id, name: d.name) | d <- Docs }
              let Orders = { (id: o.id, customer: d.id, item: o.item) | d <- Docs, o <- d.orders }
              invert Customers, Orders
              """,
              Map.of(
                  "Customers",
                  "SELECT i AS id, 'name ' || i AS name FROM scrambled($n // 8)",
                  "Orders",
                  "SELECT i AS id, i // 10 AS customer, 'item ' || i % 997 AS item"
                      + " FROM scrambled($n)"),
              """
              SELECT c.id, c.name, coalesce(o.orders, []) AS orders
              FROM Customers AS c LEFT JOIN (
                SELECT customer, list_sort(list({'id': id, 'item': item})) AS orders
                FROM Orders GROUP BY customer
              ) AS o ON o.customer = c.id
              ORDER BY c.id
              """),
          new Workload(
              "view-join",
              """
              var Orders : {(id: Int, customer: Int, item: String)}
              var Customers : {(id: Int, name: String, city: String)}
              let Bought = { (id: o.id, customer: o.customer) | o <- Orders }
              let Cities = { (customer: c.id, city: c.city) | c <- Customers }
              let Q = { (id: o.id, city: c.city) | o <- Orders, c <- Customers, c.id = o.customer }
              rewrite Q using Bought, Cities
              """,
              Map.of(
                  "Bought",
                  "SELECT i AS id, i // 10 AS customer FROM scrambled($n)",
                  "Cities",
                  "SELECT i AS customer, 'city ' || i % 997 AS city FROM scrambled($n // 10)"),
              """
              SELECT b.id, c.city FROM Bought AS b JOIN Cities AS c ON c.customer = b.customer
              ORDER BY b.id, c.city
              """));
}
