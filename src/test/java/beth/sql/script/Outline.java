package beth.sql.script;

import beth.sql.Catalog;
import beth.sql.Constraint;
import beth.sql.Relation;
import beth.sql.SqlDialect;
import beth.sql.print.SqlPrinter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** A catalog as lines of text: each relation with its constraints, and then what is left out. */
final class Outline {
  private Outline() {}

  /** For all that a script declares. */
  static String of(String sql, SqlDialect dialect) {
    return of(catalog(sql, dialect));
  }

  static Catalog catalog(String sql, SqlDialect dialect) {
    List<ScriptQuery> queries = ScriptReader.read(sql + "\n;select 1", dialect).queries();
    return queries.get(queries.size() - 1).catalog();
  }

  static String of(Catalog catalog) {
    List<String> lines = new ArrayList<>();
    catalog.relations().forEach(relation -> lines.add(of(relation, catalog)));
    catalog.omissions().forEach(omission -> lines.add("! " + omission.reason().message()));
    return String.join("\n", lines);
  }

  /** A column that is never NULL has an exclamation mark. */
  static String of(Relation relation, Catalog catalog) {
    String columns =
        relation.columns().stream()
            .map(c -> c + " " + c.type() + (catalog.notNull(relation, c) ? "!" : ""))
            .collect(Collectors.joining(", ", "(", ")"));
    String kind =
        switch (relation.kind()) {
          case TABLE -> "";
          case VIEW -> "view ";
          case MATERIALIZED_VIEW -> "stored ";
        };
    return catalog.constraints(relation).stream()
        .filter(constraint -> !(constraint instanceof Constraint.NotNull))
        .map(constraint -> " " + of(constraint, catalog.dialect()))
        .collect(Collectors.joining("", kind + relation + columns, ""));
  }

  private static String of(Constraint constraint, SqlDialect dialect) {
    return SqlPrinter.constraint(constraint, dialect)
        .replaceFirst("^alter table .*? add |^create (unique )index .*? on \\S+ ", "$1")
        .replace("foreign key ", "")
        .replace(" references ", " -> ")
        .replaceAll("\\s+", " ");
  }
}
