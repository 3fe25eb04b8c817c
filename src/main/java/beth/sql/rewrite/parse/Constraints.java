package beth.sql.rewrite.parse;

import beth.sql.rewrite.plan.Attribute;
import beth.sql.rewrite.plan.Constraint;
import beth.sql.rewrite.plan.Identifier;
import beth.sql.rewrite.plan.Predicate;
import beth.sql.rewrite.plan.Relation;
import beth.sql.rewrite.plan.Scalar;
import beth.sql.rewrite.plan.Template;
import beth.syntax.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import net.sf.jsqlparser.expression.Expression;

/** Reads keys, foreign keys and checks. */
final class Constraints {
  /** A foreign key as written. Its parent may be declared later, and may go without columns. */
  private record Reference(
      Relation table,
      List<Attribute> columns,
      List<Identifier> parent,
      List<Phrase> key,
      Phrase place) {}

  private final Declarations declarations;
  private final Map<Relation, List<Attribute>> primaryKeys = new HashMap<>();
  private final List<Reference> references = new ArrayList<>();

  Constraints(Declarations declarations) {
    this.declarations = declarations;
  }

  /** Reads a whole table constraint. */
  void ofTable(Relation table, Cursor cursor) {
    if (cursor.accept("constraint")) {
      cursor.name();
    }
    if (cursor.accept("foreign key")) {
      List<Attribute> columns = columns(table, cursor.list());
      cursor.expect("references");
      foreignKey(table, columns, cursor);
    } else {
      keyOrCheck(table, Optional.empty(), cursor);
    }
    cursor.expectEnd("the end of the constraint");
  }

  /** Reads one constraint of a column's definition. */
  void ofColumn(Relation table, Attribute column, Cursor cursor) {
    if (cursor.accept("references")) {
      foreignKey(table, List.of(column), cursor);
    } else {
      keyOrCheck(table, Optional.of(List.of(column)), cursor);
    }
  }

  private void keyOrCheck(Relation table, Optional<List<Attribute>> own, Cursor cursor) {
    Phrase place = cursor.here();
    if (cursor.accept("check")) {
      Phrase condition = cursor.enclosed();
      if (isEnforced(cursor)) {
        check(table, condition);
      }
      return;
    }
    boolean primary = cursor.accept("primary key");
    if (!primary && !cursor.accept("unique key", "unique")) {
      throw cursor.expected(own.isPresent() ? "a constraint or ','" : "a constraint");
    } else if (cursor.accept("nulls not distinct")) {
      declarations.omitKey(table, place.unsupported("NULLS NOT DISTINCT"));
    }
    cursor.accept("nulls distinct");
    List<Attribute> columns = own.orElseGet(() -> columns(table, cursor.list()));
    if (primary && primaryKeys.put(table, columns) != null) {
      throw place.error("'" + table + "' has a primary key already");
    } else if (isEnforced(cursor)) {
      declarations.add(new Constraint.Unique(table, columns));
      if (primary) {
        columns.forEach(column -> declarations.add(new Constraint.NotNull(table, column)));
      }
    }
  }

  /** Passes a constraint's options, and says whether the data must satisfy it. */
  private static boolean isEnforced(Cursor cursor) {
    boolean enforced = true;
    while (true) {
      if (cursor.accept("on delete", "on update")) {
        if (!cursor.accept("cascade", "restrict", "set null", "set default", "no action")) {
          throw cursor.expected("an action");
        }
      } else if (cursor.accept("initially", "on conflict")) {
        cursor.skip();
      } else if (cursor.accept("not valid", "not enforced")) {
        enforced = false;
      } else if (!cursor.accept("deferrable", "not deferrable", "enforced", "match simple")) {
        return enforced;
      }
    }
  }

  private void check(Relation table, Phrase condition) {
    Tree tree = new Tree(condition);
    List<Scope.Entry> columns =
        table.columns().stream()
            .map(c -> new Scope.Entry(Optional.of(table.name()), c.name(), c.read(), true))
            .toList();
    Scalars scalars =
        new Scalars(tree, new Queries(tree, declarations), Scope.empty().withColumns(columns));
    if (condition.tokens().stream().anyMatch(token -> token.is("select"))) {
      throw condition.error("a CHECK cannot hold a subquery");
    }
    Optional<Template> template = Optional.empty();
    try {
      Expression expression = tree.expression();
      template =
          Optional.of(
              Templates.copy(
                  tree,
                  expression,
                  condition.size(),
                  read -> ((Scalar.Read) scalars.resolve(read)).column()));
      String clause = "add check (" + condition.text() + ")";
      declarations.add(new Constraint.Check(table, scalars.condition(expression), clause));
    } catch (Unsupported e) {
      declarations.omitConstraint(table, e, template);
    }
  }

  private void foreignKey(Relation table, List<Attribute> columns, Cursor cursor) {
    Phrase place = cursor.here();
    List<Identifier> parent = cursor.path();
    List<Phrase> key = cursor.sees("(") ? cursor.list() : List.of();
    boolean full = cursor.accept("match full");
    if (!isEnforced(cursor)) {
      return;
    }
    references.add(new Reference(table, columns, parent, key, place));
    if (full && columns.size() > 1) {
      List<Predicate> nulls = columns.stream().map(c -> Predicate.isNull(c.read())).toList();
      Predicate none = new Predicate.Not(new Predicate.Junction(false, nulls));
      Predicate either =
          new Predicate.Junction(false, List.of(none, new Predicate.Junction(true, nulls)));
      declarations.add(
          new Constraint.Check(table, either, "match full " + Identifier.list(columns)));
    }
  }

  /** Adds the foreign keys read so far, whose parents must be known by now. */
  void link() {
    references.forEach(this::link);
    references.clear();
  }

  private void link(Reference reference) {
    Phrase place = reference.place();
    Relation parent = table(reference.parent(), place);
    List<Attribute> key =
        reference.key().isEmpty() ? primaryKeys.get(parent) : columns(parent, reference.key());
    if (key == null) {
      throw place.error("'" + parent + "' has no primary key to refer to");
    } else if (key.size() != reference.columns().size()) {
      throw place.error(reference.columns().size() + " columns refer to " + key.size());
    }
    try {
      for (int i = 0; i < key.size(); i++) {
        Scalars.meet(reference.columns().get(i).read(), key.get(i).read(), place);
      }
      declarations.add(
          new Constraint.ForeignKey(reference.table(), reference.columns(), parent, key));
    } catch (Unsupported e) {
      declarations.omitConstraint(reference.table(), e, Optional.empty());
    }
  }

  Relation table(List<Identifier> path, Phrase place) {
    return declarations.catalog().tables().stream()
        .filter(table -> table.isNamedBy(path))
        .findFirst()
        .orElseThrow(
            () ->
                declarations.has(path)
                    ? place.error("this must be a table, not a view")
                    : declarations.unknown(path, place));
  }

  /** Whether an item of a key is a column, with at most a direction after it. */
  static boolean isColumn(Phrase item) {
    return item.tokens().get(0).isName()
        && item.tokens().stream()
            .skip(1)
            .allMatch(t -> Set.of("asc", "desc").contains(t.keyword()));
  }

  static List<Attribute> columns(Relation table, List<Phrase> items) {
    return items.stream().map(item -> column(table, item)).toList();
  }

  static Attribute column(Relation table, Phrase item) {
    if (!isColumn(item)) {
      throw item.error("expected the name of a column");
    }
    Identifier name = item.tokens().get(0).name();
    List<String> known = table.columns().stream().map(Attribute::toString).toList();
    return table
        .column(name)
        .orElseThrow(
            () ->
                item.error(
                    "'%s' has no column '%s'%s"
                        .formatted(table, name.text(), Spelling.suggestion(name.text(), known))));
  }
}
