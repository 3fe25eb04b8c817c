package beth.rewrite.encode;

import static beth.rewrite.encode.Exprs.FALSE;
import static beth.rewrite.encode.Exprs.TRUE;
import static beth.rewrite.encode.Exprs.row;

import beth.nrc.Expr;
import beth.nrc.Type;
import beth.sql.Catalog;
import beth.sql.Column;
import beth.sql.Constraint;
import beth.sql.Relation;
import beth.sql.SqlType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Stored relations as sets of records: a field for each column's key, one for each form that the
 * type does not fix, and a row number unless a key tells the rows apart.
 */
final class TableEncoder {
  private final Catalog catalog;
  private final Theory theory;
  private final Map<Relation, Layout> layouts = new LinkedHashMap<>();
  private final Map<String, Layout> byName = new HashMap<>();

  /** The labels of a relation's fields, and those of them that identify a row. */
  private record Layout(
      Relation relation,
      Expr.Name variable,
      List<String> keys,
      Map<Column, String> forms,
      List<String> identity,
      Set<Column> notNull) {}

  TableEncoder(Catalog catalog, Theory theory) {
    this.catalog = catalog;
    this.theory = theory;
  }

  private Layout layout(Relation relation) {
    return layouts.computeIfAbsent(
        relation,
        unused -> {
          Map<String, Type> fields = new LinkedHashMap<>();
          List<String> keys = new ArrayList<>();
          Map<Column, String> forms = new HashMap<>();
          relation
              .columns()
              .forEach(c -> keys.add(field(fields, c.name().text(), Theory.sort(c.type()))));
          for (Column column : relation.columns()) {
            if (!column.type().equalityIsIdentity()) {
              forms.put(column, field(fields, column.name().text() + "_form", Type.AtomType.INT));
            }
          }
          Set<Column> notNull = new HashSet<>();
          catalog
              .constraints(relation, Constraint.NotNull.class)
              .forEach(c -> notNull.add(c.column()));
          List<String> identity =
              catalog.constraints(relation, Constraint.Unique.class).stream()
                  .flatMap(unique -> unique.columns().stream())
                  .filter(notNull::containsAll)
                  .findFirst()
                  .map(
                      key ->
                          key.stream()
                              .map(column -> keys.get(relation.columns().indexOf(column)))
                              .toList())
                  .orElseGet(() -> List.of(field(fields, "row", Type.AtomType.INT)));
          Expr.Name variable =
              theory.variable(
                  relation, relation.toString(), new Type.SetType(new Type.RecordType(fields)));
          Layout layout = new Layout(relation, variable, keys, forms, identity, notNull);
          byName.put(variable.name(), layout);
          return layout;
        });
  }

  private static String field(Map<String, Type> fields, String hint, Type sort) {
    String label = hint.replaceAll("[`\\p{Cntrl}]", "_");
    while (label.isEmpty() || fields.putIfAbsent(label, sort) != null) {
      label += "_";
    }
    return label;
  }

  Optional<Relation> relation(String variable) {
    return Optional.ofNullable(byName.get(variable)).map(Layout::relation);
  }

  /** The rows of a relation, with its columns under the given names. */
  BagTerm<Environment> scan(Relation relation, List<Column> columns, Environment outer) {
    Layout layout = layout(relation);
    Expr.Generator generator = theory.generator(layout.variable());
    Expr row = row(generator);
    return new BagTerm<>(
        "",
        List.of(generator),
        TRUE,
        List.of(Cell.row(row)),
        outer.with(columns, position -> cell(layout, row, position)));
  }

  private Cell cell(Layout layout, Expr row, int position) {
    Column column = layout.relation().columns().get(position);
    Expr key = new Expr.Field(row, layout.keys().get(position));
    Supplier<Expr> form =
        () -> new Expr.Field(row, Objects.requireNonNull(layout.forms().get(column)));
    return layout.notNull().contains(column)
        ? Cell.of(column.type(), FALSE, key, form)
        : Cell.stored(column.type(), key, theory.sentinel(column.type()), form);
  }

  /** A derivation's identity as atoms: each row of a table gives way to its key. */
  List<Cell> atoms(BagTerm<?> term) {
    List<Cell> atoms = new ArrayList<>();
    for (Cell part : term.identity()) {
      Optional<Layout> layout =
          term.generators().stream()
              .filter(g -> row(g).equals(part.key()))
              .findFirst()
              .map(generator -> byName.get(((Expr.Name) generator.source()).name()));
      if (layout.isEmpty()) {
        atoms.add(part);
        continue;
      }
      for (String label : layout.get().identity()) {
        int position = layout.get().keys().indexOf(label);
        atoms.add(
            position < 0
                ? Cell.of(SqlType.BIGINT, FALSE, new Expr.Field(part.key(), label))
                : cell(layout.get(), part.key(), position));
      }
    }
    return atoms;
  }
}
