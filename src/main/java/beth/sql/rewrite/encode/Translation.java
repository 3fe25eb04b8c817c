package beth.sql.rewrite.encode;

import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Specification.Assumption;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.sql.rewrite.encode.Rows.Cell;
import beth.sql.rewrite.plan.Attribute;
import beth.sql.rewrite.plan.Catalog;
import beth.sql.rewrite.plan.Constraint;
import beth.sql.rewrite.plan.Datum;
import beth.sql.rewrite.plan.Domain;
import beth.sql.rewrite.plan.Kind;
import beth.sql.rewrite.plan.Plan;
import beth.sql.rewrite.plan.Relation;
import beth.sql.rewrite.plan.Report;
import beth.sql.rewrite.plan.Summary;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One query as a task: tables are variables, views and the query are definitions, and constraints
 * are assumptions. It is for one thread at a time.
 */
public final class Translation {
  private final Catalog catalog;
  private final Report report;
  private final List<Relation> inputs;
  private final Codecs codecs = new Codecs();
  private final Plans plans;
  private final Truths truths;
  private final String name;
  private final List<Part> parts;
  private final Task task;

  /**
   * Translates a query.
   *
   * @param name what the task calls the query, which is no relation's name
   * @param inputs the relations that a rewriting may read
   */
  public Translation(String name, Report report, Catalog catalog, List<Relation> inputs) {
    this.name = name;
    this.catalog = catalog;
    this.report = report;
    this.inputs = List.copyOf(inputs);
    Set<String> globals = new HashSet<>(List.of(name));
    catalog.relations().forEach(relation -> globals.add(relation.name().text()));
    this.parts = Part.of(name, report.plan(), globals);
    this.plans = new Plans(codecs, globals);
    this.truths = plans.truths();
    Map<String, Type> variables = new LinkedHashMap<>();
    Map<String, Expr> definitions = new LinkedHashMap<>();
    for (Relation relation : catalog.relations()) {
      String own = relation.name().text();
      Plans.Table table = relation.definition().map(plans::table).orElseGet(() -> stored(relation));
      if (relation.isTable()) {
        variables.put(own, table.set().type());
      } else {
        definitions.put(own, table.set());
      }
      Expr set = new Expr.Name(own, table.set().type());
      plans.declare(relation, new Plans.Table(set, table.labels(), table.nullable()));
    }
    definitions.put(name, plans.table(report.plan()).set());
    List<Assumption> assumptions = new ArrayList<>();
    catalog.tables().forEach(table -> assumptions.addAll(constraints(table)));
    assumptions.addAll(plans.groups().lemmas(catalog.relations(), report.plan()));
    if (parts.size() > 1) {
      parts.forEach(part -> definitions.put(part.name(), encode(report.plan(), part)));
    }
    this.task =
        new Task(
            new Specification(variables, definitions, assumptions),
            inputs.stream().map(input -> input.name().text()).toList(),
            parts.stream().map(Part::name).toList());
  }

  public Task task() {
    return task;
  }

  /** The name of the definition that is the whole query. */
  public String name() {
    return name;
  }

  /** The task's targets. */
  public List<Part> parts() {
    return parts;
  }

  public Catalog catalog() {
    return catalog;
  }

  public Report report() {
    return report;
  }

  public List<Relation> inputs() {
    return inputs;
  }

  public Codec codec(Domain domain) {
    return codecs.of(domain);
  }

  /** The labels under which records hold the given columns of one plan or relation. */
  public static List<String> labels(List<Attribute> columns) {
    return Plans.labels(columns);
  }

  /** Whether a column of a relation may hold NULL, as far as its definition plainly shows. */
  public boolean isNullable(Relation relation, Attribute column) {
    return plans.table(relation).nullable().get(relation.columns().indexOf(column));
  }

  /**
   * Another plan with the query's columns, as a value of the target's type. A plan that has the
   * query's parts is the query, since each part has one row for a key.
   */
  public Expr encode(Plan plan) {
    if (parts.size() == 1) {
      return plans.table(plan).set();
    }
    Map<String, Expr> fields = new LinkedHashMap<>();
    parts.forEach(part -> fields.put(part.name(), encode(plan, part)));
    return new Expr.RecordOf(fields);
  }

  private Expr encode(Plan plan, Part part) {
    Plan narrow = Summary.narrowed(plan, part.positions());
    Rows rows = plans.rows(narrow, Rows.ONE);
    return Plans.collect(rows, part.labels(), rows.cells(narrow.columns())).set();
  }

  /** A claim that implies that the query returns no row twice. */
  public Expr hasNoDuplicates() {
    return new Duplicates(plans).absentFrom(report);
  }

  /** That these columns of the query's plan hold no NULL. */
  public Assumption withoutNulls(List<Attribute> columns) {
    Rows rows = plans.rows(report.plan(), Rows.ONE);
    return new Assumption("the query reads no NULL", rows.every(allPresent(rows, columns)));
  }

  private Plans.Table stored(Relation table) {
    List<String> labels = labels(table.columns());
    Map<String, Type> fields = new LinkedHashMap<>();
    for (int i = 0; i < labels.size(); i++) {
      fields.put(labels.get(i), codec(table.columns().get(i).domain()).type());
    }
    List<Attribute> required = catalog.required(table);
    return new Plans.Table(
        new Expr.Name(table.name().text(), new Type.SetType(new Type.RecordType(fields))),
        labels,
        table.columns().stream().map(column -> !required.contains(column)).toList());
  }

  /** What concerns one row at a time is a single assumption, so it takes a single instance. */
  private List<Assumption> constraints(Relation table) {
    List<Assumption> assumptions = new ArrayList<>();
    Rows row = scan(table);
    List<Expr> local = new ArrayList<>();
    for (Constraint constraint : catalog.on(table, Constraint.class)) {
      if (constraint instanceof Constraint.NotNull || constraint instanceof Constraint.Check) {
        local.add(satisfies(row, constraint));
      } else {
        assumptions.add(assumption(List.of(constraint)));
      }
    }
    for (Attribute column : table.columns()) {
      if (column.domain().kind() == Kind.BOOLEAN) {
        local.add(isTruthValue(row.cell(column), column));
      }
    }
    if (!local.isEmpty()) {
      assumptions.add(
          0, new Assumption("the rows of " + table.sql(), row.every(Expr.And.of(local))));
    }
    return assumptions;
  }

  private Expr isTruthValue(Cell cell, Attribute column) {
    return Expr.Or.of(
        List.of(
            Truths.relate(
                Expr.Relation.EQUAL, cell, truths.literal(Datum.Word.TRUE, column.domain())),
            Truths.relate(
                Expr.Relation.EQUAL, cell, truths.literal(Datum.Word.FALSE, column.domain())),
            truths.absent(cell, column.domain())));
  }

  /** Some constraints as one assumption, whose text is the statements that would add them. */
  public Assumption assumption(List<Constraint> constraints) {
    List<Expr> formulas = new ArrayList<>();
    for (Constraint constraint : constraints) {
      Rows row = scan(constraint.table());
      formulas.add(row.every(satisfies(row, constraint)));
    }
    String text = String.join(" ", constraints.stream().map(Constraint::sql).toList());
    return new Assumption(text, Expr.And.of(formulas));
  }

  private Expr satisfies(Rows row, Constraint constraint) {
    if (constraint instanceof Constraint.NotNull c) {
      return truths.present(new Cell(row.cell(c.column()).code(), true), c.column().domain());
    } else if (constraint instanceof Constraint.Check c) {
      return new Expr.Not(truths.is(false, c.condition(), row));
    } else if (constraint instanceof Constraint.Unique c) {
      Rows other = scan(c.table());
      List<Attribute> all = c.table().columns();
      return other
          .where(allPresent(row, c.columns()))
          .where(Truths.same(row.cells(c.columns()), other.cells(c.columns())))
          .every(Truths.same(row.cells(all), other.cells(all)));
    }
    Constraint.ForeignKey c = (Constraint.ForeignKey) constraint;
    Rows parent = scan(c.parent());
    return Rows.ONE
        .where(allPresent(row, c.columns()))
        .every(parent.some(Truths.same(row.cells(c.columns()), parent.cells(c.key()))));
  }

  private Expr allPresent(Rows row, List<Attribute> columns) {
    return Expr.And.of(columns.stream().map(c -> truths.present(row.cell(c), c.domain())).toList());
  }

  private Rows scan(Relation table) {
    return plans.scan(plans.table(table), table.columns());
  }
}
