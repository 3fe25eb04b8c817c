package beth.sql.rewrite.parse;

import beth.sql.rewrite.plan.Attribute;
import beth.sql.rewrite.plan.Catalog;
import beth.sql.rewrite.plan.Constraint;
import beth.sql.rewrite.plan.Identifier;
import beth.sql.rewrite.plan.Plan;
import beth.sql.rewrite.plan.Relation;
import beth.sql.rewrite.plan.Template;
import beth.syntax.Diagnostic;
import beth.syntax.InputException;
import beth.syntax.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What a file has declared so far. */
final class Declarations {
  private final Map<String, Relation> relations = new LinkedHashMap<>();
  private final List<Constraint> constraints = new ArrayList<>();
  private final Map<String, Diagnostic> unsupportedViews = new HashMap<>();
  private final List<Omission> omissions = new ArrayList<>();

  Catalog catalog() {
    return new Catalog(List.copyOf(relations.values()), constraints);
  }

  List<Omission> omissions() {
    return List.copyOf(omissions);
  }

  boolean has(List<Identifier> path) {
    return relations.containsKey(key(path)) || unsupportedViews.containsKey(key(path));
  }

  void requireNew(List<Identifier> path, Phrase place) {
    if (has(path)) {
      throw place.error("'" + path.get(path.size() - 1).text() + "' is declared twice");
    }
  }

  private static String key(List<Identifier> path) {
    return path.get(path.size() - 1).key();
  }

  void add(Relation relation, Phrase place) {
    Set<String> names = new HashSet<>();
    for (Attribute column : relation.columns()) {
      if (!names.add(column.name().key())) {
        throw place.error("'" + relation + "' has two columns called '" + column + "'");
      }
    }
    relations.put(relation.name().key(), relation);
  }

  void add(Constraint constraint) {
    if (!constraints.contains(constraint)) {
      constraints.add(constraint);
    }
  }

  /** Leaves out a view. Only a materialized one is missed by queries that do not read it. */
  void omitView(List<Identifier> path, boolean materialized, Unsupported cause) {
    Diagnostic warning = because("the view " + path.get(path.size() - 1).text(), cause);
    unsupportedViews.put(key(path), warning);
    if (materialized) {
      omissions.add(new Omission.OfView(warning));
    }
  }

  void omitConstraint(Relation table, Unsupported cause, Optional<Template> check) {
    omissions.add(
        new Omission.OfConstraint(because("a constraint on " + table, cause), table, check));
  }

  void omitKey(Relation table, Unsupported cause) {
    omissions.add(new Omission.OfKey(because("a constraint on " + table, cause), table));
  }

  private static Diagnostic because(String what, Unsupported cause) {
    Diagnostic at = cause.diagnostic();
    String message = what + " is left out: " + at.message();
    return new Diagnostic(at.file(), at.line(), at.column(), at.length(), at.sourceLine(), message);
  }

  Relation relation(List<Identifier> path, Phrase place) {
    Diagnostic unsupported = unsupportedViews.get(key(path));
    Relation relation = relations.get(key(path));
    if (unsupported != null) {
      throw new Unsupported(unsupported);
    } else if (relation == null || !relation.isNamedBy(path)) {
      throw unknown(path, place);
    }
    return relation;
  }

  InputException unknown(List<Identifier> path, Phrase place) {
    String name = String.join(".", path.stream().map(Identifier::text).toList());
    List<String> known = relations.values().stream().map(Relation::sql).toList();
    return place.error("unknown table '" + name + "'" + Spelling.suggestion(name, known));
  }

  Plan scan(List<Identifier> path, Phrase place) {
    return catalog().scan(relation(path, place));
  }
}
