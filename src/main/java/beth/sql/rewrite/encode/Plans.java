package beth.sql.rewrite.encode;

import beth.nrc.Expr;
import beth.nrc.Expr.SetOperator;
import beth.nrc.LimitExceeded;
import beth.nrc.Type;
import beth.sql.rewrite.encode.Rows.Cell;
import beth.sql.rewrite.plan.Attribute;
import beth.sql.rewrite.plan.Plan;
import beth.sql.rewrite.plan.Plan.Binding;
import beth.sql.rewrite.plan.Relation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Encodes plans as sets of flat records. No plan that was accepted can count duplicates. */
final class Plans {
  private static final int VARIABLE_LIMIT = 20_000;

  /** A set of rows, and for each column its label and whether it may hold NULL. */
  record Table(Expr set, List<String> labels, List<Boolean> nullable) {}

  private final Truths truths;
  private final Set<String> globals;
  private final Map<Relation, Table> tables = new HashMap<>();
  private final Groups groups = new Groups(this);
  private int variables;

  /** An encoder whose variables hide none of the given names. */
  Plans(Codecs codecs, Set<String> globals) {
    this.truths = new Truths(codecs, this::rows);
    this.globals = globals;
  }

  Truths truths() {
    return truths;
  }

  void declare(Relation relation, Table table) {
    tables.put(relation, table);
  }

  Table table(Relation relation) {
    return Objects.requireNonNull(tables.get(relation));
  }

  Groups groups() {
    return groups;
  }

  /** One label for each column: its name, with primes if that is taken. */
  static List<String> labels(List<Attribute> columns) {
    List<String> labels = new ArrayList<>();
    for (Attribute column : columns) {
      String label = column.name().text();
      while (labels.contains(label)) {
        label += "'";
      }
      labels.add(label);
    }
    return labels;
  }

  /** The rows of a plan that reads no outer column. */
  Table table(Plan plan) {
    Rows rows = rows(plan, Rows.ONE);
    return collect(rows, labels(plan.columns()), rows.cells(plan.columns()));
  }

  static Table collect(Rows rows, List<String> labels, List<Cell> cells) {
    Map<String, Expr> fields = new LinkedHashMap<>();
    for (int i = 0; i < labels.size(); i++) {
      fields.put(labels.get(i), cells.get(i).code());
    }
    List<Boolean> nullable = cells.stream().map(Cell::nullable).toList();
    return new Table(rows.collect(new Expr.RecordOf(fields)), labels, nullable);
  }

  /** A new generator over a table, whose fields stand for the given columns. */
  Rows scan(Table table, List<Attribute> columns) {
    if (++variables > VARIABLE_LIMIT) {
      throw new LimitExceeded("with WITH queries expanded, past the limit of 20,000 table scans");
    }
    String name = "t" + variables;
    while (globals.contains(name)) {
      name += "'";
    }
    Type type = table.set().type().element();
    List<Cell> cells = new ArrayList<>();
    for (int i = 0; i < columns.size(); i++) {
      Expr field = new Expr.Field(new Expr.Name(name, type), table.labels().get(i));
      cells.add(new Cell(field, table.nullable().get(i)));
    }
    return new Rows(List.of(new Expr.Generator(name, table.set())), Map.of())
        .binding(columns, cells);
  }

  /** The rows of a plan, for each of the outer rows. */
  Rows rows(Plan plan, Rows outer) {
    if (plan instanceof Plan.Scan p) {
      return scan(table(p.relation()), p.columns());
    } else if (plan instanceof Plan.Filter p) {
      Rows input = rows(p.input(), outer);
      Expr condition = truths.is(true, p.condition(), outer.then(input));
      return Truths.knowing(p.condition(), input.where(condition));
    } else if (plan instanceof Plan.Distinct p) {
      return rows(p.input(), outer);
    } else if (plan instanceof Plan.Project p) {
      return bind(p.input(), p.bindings(), outer);
    } else if (plan instanceof Plan.Join p) {
      return join(p, outer);
    } else if (plan instanceof Plan.Combine p) {
      List<String> labels = labels(p.columns());
      Rows left = rows(p.left(), outer);
      Rows right = rows(p.right(), outer);
      Table a = collect(left, labels, left.cells(p.left().columns()));
      Table b = collect(right, labels, right.cells(p.right().columns()));
      return scan(combine(p.operator(), a, b), p.columns());
    } else if (plan instanceof Plan.Group p) {
      return groups.rows(p, outer);
    }
    return Rows.ONE;
  }

  Rows bind(Plan input, List<Binding> bindings, Rows outer) {
    Rows rows = rows(input, outer);
    Rows visible = outer.then(rows);
    return rows.binding(
        bindings.stream().map(Binding::column).toList(),
        bindings.stream().map(binding -> truths.value(binding.value(), visible)).toList());
  }

  private static Table combine(SetOperator operator, Table left, Table right) {
    List<Boolean> nullable = new ArrayList<>();
    for (int i = 0; i < left.labels().size(); i++) {
      boolean other = operator == SetOperator.UNION && right.nullable().get(i);
      nullable.add(left.nullable().get(i) || other);
    }
    return new Table(
        new Expr.SetOperation(operator, left.set(), right.set()), left.labels(), nullable);
  }

  private Rows join(Plan.Join join, Rows outer) {
    Rows left = rows(join.left(), outer);
    Rows right = rows(join.right(), outer.then(left));
    Expr on = truths.is(true, join.on(), outer.then(left).then(right));
    if (join.kind() == Plan.JoinKind.INNER) {
      return Truths.knowing(join.on(), left.then(right).where(on));
    }
    Rows padded = left.then(orNulls(right.where(on), join.right().columns()));
    if (join.kind() == Plan.JoinKind.LEFT) {
      return padded;
    }
    Rows unmatched = nulls(right.where(left.where(on).none()), join.left().columns());
    return union(padded, unmatched, join.columns());
  }

  /** The rows, or one row of NULLs if there are none. */
  private Rows orNulls(Rows rows, List<Attribute> columns) {
    return union(rows, nulls(Rows.ONE.where(rows.none()), columns), columns);
  }

  Rows nulls(Rows rows, List<Attribute> columns) {
    return rows.binding(columns, columns.stream().map(c -> truths.none(c.domain())).toList());
  }

  Rows union(Rows a, Rows b, List<Attribute> columns) {
    List<String> labels = labels(columns);
    Table first = collect(a, labels, a.cells(columns));
    Table second = collect(b, labels, b.cells(columns));
    return scan(combine(SetOperator.UNION, first, second), columns);
  }
}
