package beth.undo;

import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Constraint;
import beth.sql.Datum;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.SqlType;
import beth.undo.Scope.Example;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The places where an old value may be found, while the tables have certain rows. */
final class Scopes {
  private static final int MOST_LOOKUPS = 2;
  private static final int MOST_SCOPES = 80;

  private final Execution run;
  private final Samples samples;
  private final Relation wanted;
  private final Map<Integer, Vocabulary> vocabularies = new HashMap<>();
  private final Map<Integer, Scope> own = new HashMap<>();
  private final IdentityHashMap<Scope, List<Scope>> wider = new IdentityHashMap<>();

  /** For the rows of an old table. */
  Scopes(Execution run, Samples samples, Relation wanted) {
    this.run = run;
    this.samples = samples;
    this.wanted = wanted;
  }

  private Vocabulary vocabulary(TableDef table) {
    return vocabularies.computeIfAbsent(table.id(), unused -> new Vocabulary(run, table));
  }

  /** A table by itself. */
  Scope of(TableDef table) {
    return own.computeIfAbsent(table.id(), unused -> evaluated(table));
  }

  private Scope evaluated(TableDef table) {
    List<Example> examples = new ArrayList<>();
    List<Contents.Branch> branches = run.contents(table).branches();
    int width = table.columns().size();
    for (int b = 0; b < branches.size(); b++) {
      Contents.Branch branch = Samples.computable(branches.get(b));
      List<Scalar> values = new ArrayList<>();
      table.columns().forEach(column -> values.add(branch.value(column.id())));
      values.addAll(Plans.refs(branch.origin(wanted).orElse(List.of())));
      List<List<List<Datum>>> results = samples.rows(Plans.select(branch.from(), values));
      for (int s = 0; s < results.size(); s++) {
        for (List<Datum> row : results.get(s)) {
          examples.add(
              new Example(s, b, row.subList(0, width), row.subList(width, row.size()), true));
        }
      }
    }
    List<Vocabulary> tables = List.of(vocabulary(table));
    return new Scope(tables, List.of(), Scope.row(tables), examples);
  }

  /**
   * A table whose rows stand for the wanted rows with the same key. A part of the key that it lacks
   * is tried with each literal.
   */
  List<Scope> aligned(TableDef table, List<Column> key) {
    Vocabulary vocabulary = vocabulary(table);
    Map<Column, Scalar> held = new LinkedHashMap<>();
    for (Column column : key) {
      IntStream.range(0, table.columns().size())
          .filter(i -> !Collections.disjoint(related(Set.of(column)), vocabulary.origins(i)))
          .findFirst()
          .ifPresent(i -> held.put(column, vocabulary.columns().get(i).ref()));
    }
    List<Column> lacking = key.stream().filter(column -> !held.containsKey(column)).toList();
    if (lacking.size() != 1) {
      return lacking.isEmpty() ? List.of(aligned(of(table), held)) : List.of();
    }
    List<Scope> all = new ArrayList<>();
    for (Scalar literal : samples.literals()) {
      if (Vocabulary.isAlike(literal.type(), lacking.get(0).type())) {
        held.put(lacking.get(0), literal);
        all.add(aligned(of(table), held));
      }
    }
    return all;
  }

  private Scope aligned(Scope scope, Map<Column, Scalar> key) {
    List<List<List<Datum>>> rows = samples.rows(Plan.Scan.of(wanted));
    List<Example> examples = new ArrayList<>();
    for (Example example : scope.examples()) {
      List<Datum> values =
          key.values().stream()
              .map(
                  value ->
                      samples.value(value, scope.row(), example.cells()).orElse(Datum.Null.VALUE))
              .toList();
      List<Datum> old =
          rows.get(example.sample()).stream()
              .filter(
                  row ->
                      key.keySet().stream()
                          .map(c -> row.get(wanted.columns().indexOf(c)))
                          .toList()
                          .equals(values))
              .findFirst()
              .orElse(List.of());
      examples.add(new Example(example.sample(), example.branch(), example.cells(), old, true));
    }
    return new Scope(scope.tables(), List.of(), scope.row(), examples);
  }

  /** The first answer for a scope or for one with further look-ups, the smaller ones first. */
  <T> Optional<T> first(Scope start, Function<Scope, Optional<T>> attempt) {
    Deque<Scope> pending = new ArrayDeque<>(List.of(start));
    for (int tried = 0; tried < MOST_SCOPES && !pending.isEmpty(); tried++) {
      Scope scope = pending.remove();
      Optional<T> found = attempt.apply(scope);
      if (found.isPresent()) {
        return found;
      } else if (scope.links().size() < MOST_LOOKUPS) {
        pending.addAll(wider(scope));
      }
    }
    return Optional.empty();
  }

  /** The scopes with one look-up more. */
  private List<Scope> wider(Scope scope) {
    List<Scope> known = wider.get(scope);
    if (known == null) {
      known = new ArrayList<>();
      Set<TableDef> others = new LinkedHashSet<>(run.written());
      for (Vocabulary near : scope.tables()) {
        Stream.concat(Stream.of(near.table()), run.old().state().find(near.table().id()).stream())
            .flatMap(table -> table.constraints().stream())
            .forEach(c -> run.state().find(c.parent()).ifPresent(others::add));
      }
      for (TableDef other : others) {
        // The printed SQL tells tables apart by their bare names.
        if (scope.tables().stream()
            .noneMatch(v -> PgNames.bare(v.table().name()).equals(PgNames.bare(other.name())))) {
          for (Scalar link : links(scope, vocabulary(other))) {
            joined(scope, of(other), link).ifPresent(known::add);
          }
        }
      }
      wider.put(scope, known);
    }
    return known;
  }

  /** Foreign keys, and then equations between columns that have an origin in common. */
  private Set<Scalar> links(Scope scope, Vocabulary far) {
    Set<Scalar> links = new LinkedHashSet<>();
    for (Vocabulary near : scope.tables()) {
      links.addAll(foreignKeys(near, far));
      links.addAll(foreignKeys(far, near));
      List<Scalar> keyed = new ArrayList<>();
      List<Scalar> all = new ArrayList<>();
      for (int i = 0; i < near.columns().size(); i++) {
        for (int j = 0; j < far.columns().size(); j++) {
          Scalar a = near.columns().get(i).ref();
          Scalar b = far.columns().get(j).ref();
          Set<Object> common = related(near.origins(i));
          common.retainAll(related(far.origins(j)));
          if (!common.isEmpty()
              && Vocabulary.isAlike(a.type(), b.type())
              && a.type().kind() != SqlType.Kind.INCOMPARABLE) {
            all.add(Plans.equal(b, a));
            if (near.isKey(near.table().columns().get(i))
                || far.isKey(far.table().columns().get(j))) {
              keyed.add(Plans.equal(b, a));
            }
          }
        }
      }
      Stream.of(List.of(Algebra.and(keyed)), keyed, all, List.of(Algebra.and(all)))
          .forEach(links::addAll);
    }
    links.remove(Scalar.Literal.TRUE);
    for (Scalar link : List.copyOf(links)) {
      far.markers().forEach(marker -> links.add(Algebra.and(List.of(link, marker))));
    }
    return links;
  }

  /** Some origins without the literals, and with the old columns that they refer to. */
  private Set<Object> related(Set<Object> origins) {
    Set<Object> all = new HashSet<>(origins);
    all.removeIf(Scalar.class::isInstance);
    for (Constraint.ForeignKey key : samples.foreignKeys()) {
      for (int i = 0; i < key.columns().size(); i++) {
        if (origins.contains(key.columns().get(i))) {
          all.add(key.referenced().get(i));
        }
      }
    }
    return all;
  }

  private List<Scalar> foreignKeys(Vocabulary child, Vocabulary parent) {
    List<Scalar> links = new ArrayList<>();
    for (ConstraintDef key : child.table().constraints()) {
      if (key.parent() == parent.table().id()) {
        List<Column> own = columns(child, key.columns());
        List<Column> theirs = columns(parent, key.referenced());
        links.add(
            Algebra.and(
                IntStream.range(0, own.size())
                    .mapToObj(i -> Plans.equal(theirs.get(i).ref(), own.get(i).ref()))
                    .toList()));
      }
    }
    return links;
  }

  private List<Column> columns(Vocabulary table, List<Integer> ids) {
    return OldTables.columns(table.table(), run.state().relation(table.table()), ids);
  }

  /** Empty if some row finds several, or none finds any. */
  private Optional<Scope> joined(Scope scope, Scope far, Scalar link) {
    run.old().deadline().check();
    List<Vocabulary> tables =
        Stream.concat(scope.tables().stream(), far.tables().stream()).toList();
    Relation row = Scope.row(tables);
    Map<Integer, List<Example>> bySample =
        far.examples().stream().collect(Collectors.groupingBy(Example::sample));
    List<Datum> none = Collections.nCopies(far.row().columns().size(), Datum.Null.VALUE);
    List<Example> examples = new ArrayList<>();
    for (Example near : scope.examples()) {
      Function<List<Datum>, List<Datum>> with =
          cells -> Stream.concat(near.cells().stream(), cells.stream()).toList();
      List<List<Datum>> matches =
          bySample.getOrDefault(near.sample(), List.of()).stream()
              .map(other -> with.apply(other.cells()))
              .filter(cells -> samples.value(link, row, cells).equals(Optional.of(Datum.Bool.TRUE)))
              .toList();
      if (matches.size() > 1) {
        return Optional.empty();
      }
      List<Datum> cells = matches.isEmpty() ? with.apply(none) : matches.get(0);
      examples.add(
          new Example(
              near.sample(),
              near.branch(),
              cells,
              near.old(),
              near.matched() && !matches.isEmpty()));
    }
    List<Scalar> links = Stream.concat(scope.links().stream(), Stream.of(link)).toList();
    return Optional.of(new Scope(tables, links, row, examples))
        .filter(found -> examples.stream().anyMatch(Example::matched));
  }
}
