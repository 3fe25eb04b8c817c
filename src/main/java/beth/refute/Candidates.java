package beth.refute;

import beth.nrc.Expr;
import beth.nrc.Expr.Generator;
import beth.nrc.Expr.Quantifier;
import beth.nrc.Expr.Relation;
import beth.nrc.Records;
import beth.nrc.Specification;
import beth.nrc.Specification.Assumption;
import beth.nrc.Subexpressions;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.nrc.Widening;
import beth.syntax.Printer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The simple assumptions that a schema may lack. */
public final class Candidates {
  /** Keys of two fields are tried only in rows up to this wide. */
  private static final int NARROW = 6;

  private static final int MOST_COLUMNS = 80;
  private static final int MOST_DISJOINT = 6;

  private final Specification specification;
  private final List<Place> places = new ArrayList<>();

  /** A set inside a variable, with the generators that lead to it and its name in messages. */
  private record Place(String variable, List<Generator> path, Expr set, String label) {
    /** The set, or the list or optional value whose members it is. */
    Expr holder() {
      return set instanceof Expr.Members members ? members.collection() : set;
    }

    Expr compared(Relation relation) {
      Type type = holder().type();
      Expr test;
      if (type instanceof Type.ListType) {
        test = new Expr.Comparison(relation, holder(), new Expr.ListOf(List.of(), type));
      } else if (type instanceof Type.OptionalType
          && !(type.element() instanceof Type.OptionalType)) {
        test = new Expr.Comparison(relation, holder(), new Expr.Null(type));
      } else {
        test = new Expr.Comparison(relation, set, Expr.SetOf.empty(set.type()));
      }
      return quantify(Quantifier.FORALL, path, test);
    }
  }

  /** An atom of each member of a place. */
  private record Column(Place place, int leaf, Type type, List<String> labels) {
    String name() {
      return !labels.isEmpty()
          ? labels.get(labels.size() - 1)
          : place.holder() instanceof Expr.Field field ? field.label() : place.variable();
    }

    /** Whether it is a position in a tuple or a plain set, which says little of what it holds. */
    boolean unnamed() {
      return labels.stream().allMatch(label -> label.matches("[0-9]+"));
    }
  }

  private Candidates(Task task) {
    specification = task.specification();
    List<String> mentioned = new ArrayList<>(task.inputs());
    mentioned.addAll(task.targets());
    Set<String> reached = specification.reachedFrom(mentioned);
    specification
        .variables()
        .forEach(
            (name, type) -> {
              if (reached.contains(name)) {
                explore(name, List.of(), new Expr.Name(name, type), Printer.name(name));
              }
            });
  }

  /** All keys, non-empty sets and foreign keys, simplest first. */
  public static List<Assumption> of(Task task) {
    Candidates candidates = new Candidates(task);
    List<Assumption> all = new ArrayList<>(candidates.keys(1, label -> true));
    all.addAll(candidates.nonEmpty(true));
    all.addAll(candidates.nonEmpty(false));
    all.addAll(candidates.foreignKeys(Candidates::suggests));
    all.addAll(candidates.keys(2, label -> true));
    all.addAll(candidates.foreignKeys((from, to) -> !suggests(from, to)));
    return all;
  }

  /**
   * What the author of a task may have forgotten, most plausible first. A foreign key between
   * columns that have nothing to do with each other is left out.
   */
  public static List<Assumption> plausible(Task task) {
    Candidates candidates = new Candidates(task);
    Specification specification = task.specification();
    Set<String> taken = new HashSet<>(specification.variables().keySet());
    taken.addAll(specification.definitions().keySet());
    List<Assumption> all = new ArrayList<>();
    List<Expr> stated =
        specification.assumptions().stream()
            .filter(statement -> !statement.text().startsWith("key "))
            .map(Assumption::formula)
            .toList();
    List<Expr> converses = new ArrayList<>(Converses.joint(stated));
    stated.forEach(formula -> converses.addAll(Converses.of(formula, taken)));
    converses.forEach(converse -> all.add(candidates.assume(converse)));
    Affinities affinities = new Affinities(specification);
    BiPredicate<Column, Column> related =
        (from, to) ->
            !(from.unnamed() && to.unnamed())
                && affinities.refers(from.name(), to.place().variable(), to.name());
    all.addAll(candidates.keys(1, Affinities::identifies));
    all.addAll(candidates.sentinels());
    all.addAll(candidates.nonEmpty(true));
    all.addAll(candidates.foreignKeys(related));
    all.addAll(candidates.disjoint());
    all.addAll(candidates.keys(1, label -> !Affinities.identifies(label)));
    all.addAll(candidates.nonEmpty(false));
    all.addAll(candidates.keys(2, label -> true));
    all.addAll(candidates.foreignKeys((from, to) -> from.unnamed() && to.unnamed()));
    return all;
  }

  /** For each set in the variables under a task, by a name such as R.tags, that it is empty. */
  public static Map<String, Expr> emptiness(Task task) {
    Map<String, Expr> claims = new LinkedHashMap<>();
    new Candidates(task)
        .places.forEach(place -> claims.put(place.label(), place.compared(Relation.EQUAL)));
    return claims;
  }

  private void explore(String variable, List<Generator> path, Expr value, String label) {
    List<Expr> leaves = Records.leaves(value);
    for (int i = 0; i < leaves.size(); i++) {
      Expr leaf = leaves.get(i);
      Type type = leaf.type();
      if (!(type instanceof Type.AtomType) && !type.isBool()) {
        Expr set =
            type instanceof Type.SetType
                ? leaf
                : type instanceof Type.MapType ? new Expr.Entries(leaf) : new Expr.Members(leaf);
        List<String> fields = value.type().leaves().get(i).path();
        String inner =
            fields.isEmpty() && !path.isEmpty()
                ? "each member of " + label
                : label
                    + fields.stream()
                        .map(f -> "." + Printer.label(f))
                        .collect(Collectors.joining());
        places.add(new Place(variable, path, set, inner));
        Expr.Name member = member(set, "r" + (path.isEmpty() ? "" : path.size()));
        explore(variable, extended(path, member, set), member, inner);
      }
    }
  }

  private Expr.Name member(Expr set, String wanted) {
    boolean taken =
        specification.variables().containsKey(wanted)
            || specification.definitions().containsKey(wanted);
    return taken ? member(set, wanted + "'") : new Expr.Name(wanted, set.type().element());
  }

  private static List<Generator> extended(List<Generator> path, Expr.Name member, Expr set) {
    List<Generator> longer = new ArrayList<>(path);
    longer.add(new Generator(member.name(), set));
    return longer;
  }

  private List<Assumption> keys(int size, Predicate<String> wanted) {
    List<Assumption> keys = new ArrayList<>();
    for (Place place : places) {
      if (!(place.set().type().element() instanceof Type.RecordType row)
          || place.set() instanceof Expr.Entries
          || place.holder().type() instanceof Type.OptionalType) {
        continue;
      }
      List<String> fields = new ArrayList<>(row.fields().keySet());
      fields.removeIf(field -> !(row.field(field) instanceof Type.AtomType));
      for (int i = 0; i < fields.size() && size < row.fields().size(); i++) {
        if (size == 1 && wanted.test(fields.get(i))) {
          keys.add(key(place, List.of(fields.get(i))));
        }
        for (int j = i + 1; size == 2 && j < fields.size() && fields.size() <= NARROW; j++) {
          keys.add(key(place, List.of(fields.get(i), fields.get(j))));
        }
      }
    }
    return keys;
  }

  private Assumption key(Place place, List<String> fields) {
    Expr.Name a = member(place.set(), "a");
    Expr.Name b = member(place.set(), "b");
    List<Expr> agree = new ArrayList<>();
    for (String field : fields) {
      agree.add(equal(new Expr.Field(a, field), new Expr.Field(b, field)));
    }
    List<Generator> both = extended(extended(place.path(), a, place.set()), b, place.set());
    Expr formula =
        quantify(Quantifier.FORALL, both, new Expr.Implies(Expr.And.of(agree), equal(a, b)));
    if (!(place.set() instanceof Expr.Name) || !place.path().isEmpty()) {
      return assume(formula);
    }
    String labels = fields.stream().map(Printer::label).collect(Collectors.joining(", "));
    return new Assumption("key " + Printer.name(place.variable()) + "(" + labels + ")", formula);
  }

  private List<Assumption> nonEmpty(boolean inner) {
    return places.stream()
        .filter(place -> place.path().isEmpty() != inner)
        .map(place -> assume(place.compared(Relation.NOT_EQUAL)))
        .toList();
  }

  /** That a field never holds what {@code ??} puts for its null: all together, then each alone. */
  private List<Assumption> sentinels() {
    List<Expr.Coalesce> uses = new ArrayList<>();
    specification.definitions().values().forEach(body -> noteFallbacks(body, uses));
    Map<List<Generator>, Set<Expr>> byRows = new LinkedHashMap<>();
    for (Place place : places) {
      for (Expr.Coalesce use : uses) {
        Expr sentinel = sentinel(place.holder(), use);
        if (sentinel != null) {
          byRows
              .computeIfAbsent(place.path(), unused -> new LinkedHashSet<>())
              .add(
                  new Expr.Comparison(Relation.NOT_EQUAL, place.holder(), Widening.some(sentinel)));
        }
      }
    }
    List<Expr> each = new ArrayList<>();
    List<Expr> together = new ArrayList<>();
    byRows.forEach(
        (rows, tests) -> {
          tests.forEach(test -> each.add(quantify(Quantifier.FORALL, rows, test)));
          together.add(quantify(Quantifier.FORALL, rows, Expr.And.of(List.copyOf(tests))));
        });
    if (each.size() > 1) {
      each.add(0, Expr.And.of(together));
    }
    return each.stream().map(this::assume).toList();
  }

  private static void noteFallbacks(Expr expr, List<Expr.Coalesce> uses) {
    if (expr instanceof Expr.Coalesce use) {
      uses.add(use);
    }
    Subexpressions.of(expr).forEach(part -> noteFallbacks(part, uses));
  }

  /** The constant or the other field that a use puts for a field, if it is a use of that field. */
  private static @Nullable Expr sentinel(Expr optional, Expr.Coalesce use) {
    if (!(optional instanceof Expr.Field field
        && use.optional() instanceof Expr.Field used
        && used.label().equals(field.label())
        && used.record().type().equals(field.record().type())
        && Widening.alike(use.type(), field.type().element()))) {
      return null;
    } else if (use.fallback() instanceof Expr.Field other && other.record().equals(used.record())) {
      return new Expr.Field(field.record(), other.label());
    }
    return Subexpressions.freeNames(use.fallback()).isEmpty() ? use.fallback() : null;
  }

  /** That two outermost sets of one type have no member in common. */
  private List<Assumption> disjoint() {
    List<Expr> sets =
        places.stream()
            .filter(p -> p.path().isEmpty() && p.holder().type().isCollection())
            .map(Place::set)
            .limit(MOST_DISJOINT)
            .toList();
    List<Assumption> all = new ArrayList<>();
    for (int i = 0; i < sets.size(); i++) {
      for (Expr other : sets.subList(i + 1, sets.size())) {
        if (other.type().equals(sets.get(i).type())) {
          Expr common = new Expr.SetOperation(Expr.SetOperator.INTERSECT, sets.get(i), other);
          all.add(assume(equal(common, Expr.SetOf.empty(other.type()))));
        }
      }
    }
    return all;
  }

  /** Inclusions between columns of different variables. */
  private List<Assumption> foreignKeys(BiPredicate<Column, Column> wanted) {
    List<Column> columns = new ArrayList<>();
    for (Place place : places) {
      List<Type.Leaf> leaves = place.set().type().element().leaves();
      for (int i = 0; i < leaves.size(); i++) {
        if (leaves.get(i).type() instanceof Type.AtomType) {
          columns.add(new Column(place, i, leaves.get(i).type(), leaves.get(i).path()));
        }
      }
    }
    List<Assumption> all = new ArrayList<>();
    for (Column from : columns.size() > MOST_COLUMNS ? List.<Column>of() : columns) {
      for (Column to : columns) {
        if (from.type() == to.type()
            && to.place().path().isEmpty()
            && !from.place().variable().equals(to.place().variable())
            && wanted.test(from, to)) {
          all.add(foreignKey(from, to));
        }
      }
    }
    return all;
  }

  private static boolean suggests(Column from, Column to) {
    return to.labels().isEmpty() || to.labels().equals(from.labels()) || to.labels().contains("id");
  }

  private Assumption foreignKey(Column from, Column to) {
    if (from.labels().isEmpty()
        && to.labels().isEmpty()
        && from.place().holder().type().isCollection()
        && to.place().holder().type().isCollection()) {
      Expr included = new Expr.Comparison(Relation.SUBSET, from.place().set(), to.place().set());
      return assume(quantify(Quantifier.FORALL, from.place().path(), included));
    }
    Expr.Name child = member(from.place().set(), "a");
    Expr.Name parent = member(to.place().set(), "b");
    Expr value = Records.leaves(child).get(from.leaf());
    Expr found =
        to.labels().isEmpty()
            ? new Expr.Comparison(Relation.IN, value, to.place().set())
            : new Expr.Quantified(
                Quantifier.EXISTS,
                parent.name(),
                to.place().set(),
                equal(Records.leaves(parent).get(to.leaf()), value));
    List<Generator> rows = extended(from.place().path(), child, from.place().set());
    return assume(quantify(Quantifier.FORALL, rows, found));
  }

  private static Expr equal(Expr a, Expr b) {
    return new Expr.Comparison(Relation.EQUAL, a, b);
  }

  static Expr quantify(Quantifier quantifier, List<Generator> over, Expr body) {
    Expr formula = body;
    for (int i = over.size() - 1; i >= 0; i--) {
      formula = new Expr.Quantified(quantifier, over.get(i).name(), over.get(i).source(), formula);
    }
    return formula;
  }

  private Assumption assume(Expr formula) {
    return new Assumption("assume " + Printer.line(formula, specification.hidden()), formula);
  }
}
