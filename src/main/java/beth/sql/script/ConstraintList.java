package beth.sql.script;

import beth.sql.Identifier;
import beth.sql.SqlDialect;
import beth.sql.read.SqlNames;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * Changes constraints by name. The name of one that was declared without is a guess, so a statement
 * that may mean it leaves it in doubt, and it is no longer assumed.
 */
final class ConstraintList {
  private static final int SURE_PREFIX = 20;

  private final ScriptStatement statement;
  private final List<DeclaredConstraint> constraints;

  ConstraintList(ScriptStatement statement, List<DeclaredConstraint> constraints) {
    this.statement = statement;
    this.constraints = constraints;
  }

  /**
   * Drops a constraint.
   *
   * @param word what the statement calls it, since MySQL may give an index a foreign key's name
   * @return the column, if the name was that of a NOT NULL
   */
  List<Excerpt> drop(Identifier name, String word) {
    String kinds =
        switch (word) {
          case "foreign" -> "fkey|excl";
          case "index", "key" -> "p?key|excl";
          default -> ".*";
        };
    Optional<DeclaredConstraint> found = find(name, kinds);
    found.ifPresentOrElse(constraints::remove, () -> doubt(name, kinds));
    return found
        .filter(gone -> gone.body().suffix().isEmpty())
        .map(DeclaredConstraint::place)
        .stream()
        .toList();
  }

  void rename(Identifier name, Identifier other) {
    change(name, old -> old.called(other));
  }

  void enforce(Identifier name, boolean enforced) {
    change(name, old -> old.enforced(enforced));
  }

  private void change(Identifier name, UnaryOperator<DeclaredConstraint> change) {
    find(name, ".*")
        .ifPresentOrElse(
            old -> constraints.set(constraints.indexOf(old), change.apply(old)),
            () -> doubt(name, ".*"));
  }

  private Optional<DeclaredConstraint> find(Identifier name, String kinds) {
    List<DeclaredConstraint> known =
        constraints.stream()
            .filter(one -> one.body().suffix().matches(kinds))
            .filter(one -> one.named() || statement.dialect != SqlDialect.MYSQL)
            .toList();
    List<DeclaredConstraint> found =
        SqlNames.find(statement.dialect, name, known, DeclaredConstraint::name);
    return found.stream().filter(one -> one.named() || found.size() == 1).findFirst();
  }

  private void doubt(Identifier name, String kinds) {
    String reason = "it may be the one that a later statement calls " + name;
    constraints.replaceAll(
        old ->
            !old.named() && old.body().suffix().matches(kinds) && mayBeCalled(old, name.folded())
                ? old.saying(new DeclaredConstraint.Omitted(reason))
                : old);
  }

  /** PostgreSQL makes a name of the table's, which it may shorten, and of a word for the kind. */
  private boolean mayBeCalled(DeclaredConstraint constraint, String name) {
    String guess = constraint.name().folded();
    String start = guess.substring(0, Math.min(guess.indexOf('_') + 1, SURE_PREFIX));
    String suffix =
        guess.endsWith("_idx")
            ? "idx"
            : constraint.body().suffix().replaceFirst("^key", "(key|idx)");
    return !statement.dialect.meansPostgres()
        || (name.startsWith(start) && name.matches(".*_" + suffix + "\\d*"));
  }
}
