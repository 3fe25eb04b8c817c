package beth.undo;

import beth.nrc.Deadline;
import beth.sql.UnsupportedSql;
import beth.sql.read.Fragment;
import beth.sql.read.SqlTokens;
import beth.syntax.InputException;
import java.util.List;
import java.util.Optional;

/** Spells out the types of CREATE DOMAIN, so that values of them can be made up. */
final class DomainTypes {
  private static final String SCRATCH = "\"a domain\"";

  private DomainTypes() {}

  /**
   * The same tables with the base type, default and constraints of each domain on its columns.
   * Empty if no column has a domain that is understood.
   */
  static Optional<SchemaState> spelledOut(SchemaState state, Deadline deadline) {
    Execution run = new Execution(new OldTables(state, deadline), Execution.Mode.SCHEMA);
    boolean changed = false;
    // The later ones may rest on the earlier.
    for (int i = state.objects().size() - 1; i >= 0; i--) {
      ObjectDef domain = state.objects().get(i);
      Optional<TableDef> model = domain.is("domain") ? model(domain, run.copy()) : Optional.empty();
      for (TableDef table : model.isPresent() ? run.state().tables() : List.<TableDef>of()) {
        for (ColumnDef column : table.columns()) {
          if (table.doubt().isEmpty() && domain.name().equals(name(column))) {
            spellOut(run, table.id(), column, model.orElseThrow());
            changed = true;
          }
        }
      }
    }
    return changed ? Optional.of(run.state()) : Optional.empty();
  }

  private static String name(ColumnDef column) {
    SqlTokens type = PgNames.tokens(column.typeSql());
    String name = PgNames.of(type.path());
    return type.atEnd() ? name : "";
  }

  /** A table with one column that is declared as the domain is. */
  private static Optional<TableDef> model(ObjectDef domain, Execution run) {
    try {
      run.state().requireKnown("domain", domain.name());
      SqlTokens tokens = PgNames.tokens(domain.sql());
      tokens.expect("create", "domain");
      tokens.path();
      tokens.accept("as");
      run.run(Fragment.of("", "create table " + SCRATCH + " (value " + tokens.rest().text() + ")"));
      return run.state().find(SCRATCH);
    } catch (InputException | UnsupportedSql e) {
      return Optional.empty();
    }
  }

  private static void spellOut(Execution run, int id, ColumnDef column, TableDef model) {
    ColumnDef base = model.columns().get(0);
    ColumnDef plain =
        column
            .typed(base.typeSql(), base.type())
            .required(column.notNull() || base.notNull())
            .defaulting(
                column.fallback().isEmpty() ? base.fallback() : column.fallback(),
                column.sequence());
    TableDef table = run.state().table(id);
    run.state().put(table.with(plain));
    for (ConstraintDef check : model.constraints()) {
      String condition = check.condition().sql(model.with(base.named(base.id(), column.name())));
      String sql = "alter table %s add constraint \"domain %d\" check (%s)";
      run.run(Fragment.of("", sql.formatted(table.name(), run.state().newId(), condition)));
    }
  }
}
