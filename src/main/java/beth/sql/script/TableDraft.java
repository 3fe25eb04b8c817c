package beth.sql.script;

import beth.sql.Identifier;
import beth.sql.read.Fragment;
import beth.sql.read.SqlNames;
import beth.sql.script.SchemaObject.Field;
import beth.sql.script.SchemaObject.Table;
import beth.syntax.InputException;
import beth.syntax.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** A table while a statement changes it. */
final class TableDraft {
  final Declaration original;
  final List<Field> fields;
  final List<DeclaredConstraint> constraints;
  final List<Integer> parents;
  final List<Integer> children;
  final Map<String, String> options;
  Optional<Excerpt> bound;
  List<Excerpt> partitioning;
  private final ScriptStatement statement;

  TableDraft(ScriptStatement statement, Declaration declaration) {
    Table table = table(statement, declaration);
    this.statement = statement;
    original = declaration;
    fields = new ArrayList<>(table.fields());
    constraints = new ArrayList<>(declaration.constraints());
    parents = new ArrayList<>(table.parents());
    children = new ArrayList<>(table.children());
    options = new HashMap<>(table.options());
    bound = table.bound();
    partitioning = table.partitioning();
  }

  static Table table(ScriptStatement statement, Declaration declaration) {
    if (declaration.definition() instanceof SchemaObject.Unreadable unreadable) {
      throw unreadable.failure();
    }
    String cause = "this change to the view " + declaration.name();
    return declaration.table().orElseThrow(() -> statement.tokens.unsupported(cause));
  }

  Declaration declaration() {
    Table table =
        new Table(
            List.copyOf(fields),
            List.copyOf(parents),
            List.copyOf(children),
            bound,
            partitioning,
            Map.copyOf(options));
    return original.defined(table).constrained(constraints);
  }

  Optional<Field> find(Identifier name) {
    return SqlNames.find(statement.dialect, name, fields, Field::name).stream().findFirst();
  }

  Field field(Identifier name, Fragment place) {
    return find(name).orElseThrow(() -> noColumn(original.name(), fields, name, place));
  }

  static InputException noColumn(
      Identifier table, List<Field> fields, Identifier name, Fragment place) {
    List<String> known = fields.stream().map(field -> field.name().text()).toList();
    String hint = Spelling.suggestion(name.text(), known);
    return Diagnostics.error(place, "'" + table + "' has no column '" + name + "'" + hint);
  }

  void add(Field field, Fragment place) {
    String key = SqlNames.key(statement.dialect, field.name());
    if (fields.stream()
        .anyMatch(other -> SqlNames.key(statement.dialect, other.name()).equals(key))) {
      String cause = "'" + original.name() + "' has two columns called '" + field.name() + "'";
      throw Diagnostics.error(place, cause);
    }
    fields.add(field);
  }

  void replace(Field field) {
    fields.replaceAll(old -> old.id() == field.id() ? field : old);
  }

  /** Gives a new primary key its due: it is the only one, and its columns are never NULL. */
  void settlePrimaryKey(Predicate<Field> required) {
    List<DeclaredConstraint> primary =
        constraints.stream().filter(DeclaredConstraint::primary).toList();
    if (primary.size() > 1) {
      String cause = "'" + original.name() + "' has a primary key already";
      throw Diagnostics.error(primary.get(1).place().fragment(), cause);
    }
    for (DeclaredConstraint key : primary) {
      if (key.enforced()
          && original.constraints().stream()
              .noneMatch(old -> old.primary() && old.place().equals(key.place()))) {
        for (Excerpt part : key.body().clauses()) {
          current(part).filter(required).ifPresent(field -> replace(field.required(true)));
        }
      }
    }
  }

  /** The field that a part of a key names, which may have been renamed since. */
  Optional<Field> current(Excerpt part) {
    if (part.time() == statement.history.now()) {
      return part.name(statement.dialect).map(name -> field(name, part.fragment()));
    }
    return ExcerptReader.field(statement.history, part)
        .flatMap(then -> fields.stream().filter(field -> field.id() == then.id()).findFirst());
  }

  /** Enters this table among a parent's children, or takes it out. */
  void link(Declaration parent, boolean linked) {
    History history = statement.history;
    boolean circular =
        parent.id() == original.id()
            || history.descendants(original, history.now()).stream()
                .anyMatch(heir -> heir.id() == parent.id());
    if (circular) {
      throw Diagnostics.error(statement.fragment, "a table cannot descend from itself");
    }
    TableDraft above = new TableDraft(statement, parent);
    parents.removeIf(id -> id == parent.id());
    above.children.removeIf(id -> id == original.id());
    if (linked) {
      parents.add(parent.id());
      above.children.add(original.id());
    }
    history.put(above.declaration());
  }
}
