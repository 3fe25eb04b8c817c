package beth.undo;

import beth.rewrite.encode.Lazy;
import beth.sql.Catalog;
import beth.sql.Constraint;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.eval.Bags;
import beth.sql.eval.Evaluation;
import beth.sql.read.Fragment;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/** One possible run of a migration, statement by statement, as views that can be evaluated. */
final class Trace {
  private final OldTables old;
  private final List<Fragment> statements;

  /** Before the first statement, after each, and at the end of the session. */
  private final List<Execution> stages = new ArrayList<>();

  private final Map<List<Object>, Relation> views = new LinkedHashMap<>();
  private final Lazy<Catalog> catalog = new Lazy<>(this::successful);

  Trace(OldTables old, List<Fragment> migration) {
    this.old = old;
    this.statements = Execution.effective(migration);
    Execution run = new Execution(old, Execution.Mode.SAMPLE);
    stages.add(run.copy());
    for (Fragment statement : statements) {
      run.run(statement);
      stages.add(run.copy());
    }
    stages.add(run.run(List.of()));
  }

  /** The same migration, from other declarations. */
  Trace from(SchemaState other) {
    return new Trace(new OldTables(other, old.deadline()), statements);
  }

  OldTables old() {
    return old;
  }

  Execution end() {
    return stages.get(stages.size() - 1);
  }

  /** The old tables that do not just keep their rows and the values of their columns. */
  List<TableDef> changed() {
    return old.state().tables().stream()
        .filter(table -> !end().isIntact(table, end().state().find(table.id())))
        .toList();
  }

  /** The old tables, with constraints on views that hold just if the migration succeeds. */
  Catalog catalog() {
    return catalog.get();
  }

  private Catalog successful() {
    changed().forEach(table -> old.relation(table.id()));
    List<Constraint> all = new ArrayList<>();
    List<Relation> extra = new ArrayList<>();
    for (int i = 1; i < stages.size(); i++) {
      Execution before = stages.get(i - 1);
      Execution stage = stages.get(i);
      IntPredicate differs =
          id ->
              id != 0
                  && !before
                      .state()
                      .find(id)
                      .map(t -> t.equals(stage.state().table(id)) && before.hasRowsOf(stage, id))
                      .orElse(false);
      for (TableDef table : stage.state().tables()) {
        if (differs.test(table.id())
            || table.constraints().stream().anyMatch(c -> differs.test(c.parent()))) {
          all.addAll(
              stage.newConstraints(
                  table, id -> view(stage, stage.state().table(id)), Samples::isComputable));
          // No value may fail, even one that is dropped later.
          all.add(new Constraint.Check(view(stage, table), Scalar.Literal.TRUE));
        }
      }
    }
    for (Execution.Requirement needed : end().requirements()) {
      Relation view =
          Plans.view("requirement", Plans.select(needed.rows(), List.of(needed.condition())));
      if (Plans.parts(view.definition().orElseThrow()).stream()
          .noneMatch(Scalar.Unread.class::isInstance)) {
        extra.add(view);
        all.add(new Constraint.Check(view, view.columns().get(0).ref()));
      }
    }
    extra.addAll(views.values());
    return old.catalog(extra, all.stream().distinct().toList());
  }

  Relation view(Execution stage, TableDef table) {
    Contents contents = stage.contents(table);
    return views.computeIfAbsent(
        List.of(table.name(), table.columns(), contents),
        unused ->
            Plans.view(table.name(), contents.map(Samples::computable).plan(table.columns())));
  }

  /** The tables of a stage that have rows if only those of the catalog had any. */
  List<Relation> tables(Execution stage) {
    List<TableDef> written = stage.written();
    return stage.state().tables().stream()
        .filter(table -> written.contains(table) || old.isUsed(table.id()))
        .map(table -> view(stage, table))
        .toList();
  }

  /** Whether every value and every constraint on the way can be evaluated. */
  boolean isComputable() {
    for (Execution stage : stages) {
      for (TableDef table : stage.written()) {
        if (!Samples.isComputable(stage.contents(table).plan(table.columns()))) {
          return false;
        }
      }
    }
    catalog();
    return stages.stream().allMatch(Execution::understoodConstraints);
  }

  /** The first statement after which two databases are the same. */
  Fragment merging(Evaluation first, Evaluation second) {
    for (int i = 0; i < statements.size(); i++) {
      if (tables(stages.get(i + 1)).stream()
          .allMatch(view -> Bags.identical(first.rows(view), second.rows(view)))) {
        return statements.get(i);
      }
    }
    return statements.get(statements.size() - 1);
  }
}
