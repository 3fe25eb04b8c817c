package beth.simplify;

import beth.logic.Erasure;
import beth.logic.Formula;
import beth.logic.Formulas;
import beth.logic.Item;
import beth.logic.Normalizer;
import beth.logic.Query;
import beth.logic.Query.Block;
import beth.logic.Query.Generator;
import beth.logic.Row;
import beth.logic.Substitution;
import beth.logic.Term;
import beth.logic.Terms;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.nrc.Type.RecordType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Guesses the program for a table from a program for each of its columns. Generators over the same
 * set are taken for the same row, and the blocks of a column become the cases of an {@code if}.
 * Nothing here is proved.
 */
public final class ColumnMerge {
  /**
   * Columns that read different sets multiply the kinds of row. Past this, merging gains nothing.
   */
  private static final int MOST_KINDS = 8;

  private final RecordType row;
  private final List<String> key;
  private final Map<String, Row> inputs = new LinkedHashMap<>();

  /** The generators that all the columns share, by their set and their number among its own. */
  private final Map<List<Object>, Generator> generators = new LinkedHashMap<>();

  private final Map<String, List<Case>> columns = new LinkedHashMap<>();

  /** A block of a column's program, with its conditions by fingerprint and its head by field. */
  private record Case(
      Set<Generator> over, Map<List<Object>, Formula> conditions, Map<String, List<Item>> head) {}

  private ColumnMerge(Task task, List<String> key) {
    this.row = (RecordType) task.target().type().element().erased();
    this.key = key;
    task.inputTypes().forEach((name, type) -> inputs.put(name, new Row(name, type.erased())));
  }

  /**
   * The guesses, shortest first.
   *
   * @param task one whose target is a set of records
   * @param programs for each field outside the key, the target's projection to the key and it
   */
  public static List<Expr> guesses(
      Task task, List<String> key, Map<String, Expr> programs, Deadline deadline) {
    ColumnMerge merge = new ColumnMerge(task, key);
    Normalizer normalizer =
        new Normalizer(name -> Objects.requireNonNull(merge.inputs.get(name)).leaves(), deadline);
    programs.forEach(
        (field, program) -> merge.add(field, normalizer.query(Erasure.unconverted(program))));
    Specification specification = task.specification();
    Phrasing phrasing = new Phrasing(merge.inputs, specification, specification.literals());
    Type type = task.target().type().erased();
    List<Set<Generator>> all = merge.kinds();
    List<Set<Generator>> widest = new ArrayList<>(all);
    widest.removeIf(kind -> !wider(kind, all).isEmpty());
    List<Expr> guesses = new ArrayList<>();
    for (List<Set<Generator>> kinds : new LinkedHashSet<>(List.of(widest, all))) {
      List<Block> blocks = kinds.stream().map(kind -> merge.block(kind, kinds)).toList();
      Item query = Substitution.exact().apply(new Query(type, blocks));
      guesses.add(
          Resugaring.of(phrasing.item(Tidy.item(query)), task.inputTypes(), task.target().type()));
    }
    return guesses;
  }

  private void add(String field, Query program) {
    RecordType type = (RecordType) program.type().element();
    List<Case> cases = new ArrayList<>();
    for (Block given : Substitution.exact().apply(program).blocks()) {
      Block block = Tidy.flat(given);
      Substitution renaming = Substitution.exact();
      Set<Generator> over = new LinkedHashSet<>();
      for (Generator generator : block.generators()) {
        Term set = renaming.apply(generator.set());
        long earlier = over.stream().filter(other -> other.set().equals(set)).count();
        Generator shared =
            generators.computeIfAbsent(
                List.of(set, earlier), unused -> new Generator(generator.row(), set));
        renaming.bind(generator.row(), shared.row().leaves());
        over.add(shared);
      }
      Map<List<Object>, Formula> conditions = new LinkedHashMap<>();
      for (Formula part : renaming.apply(block.condition()).parts(true)) {
        conditions.put(Fingerprint.of(part), part);
      }
      List<Item> leaves = block.head().stream().map(renaming::apply).toList();
      Map<String, List<Item>> head = new HashMap<>();
      for (String label : type.labels()) {
        int start = type.firstLeaf(label);
        head.put(label, leaves.subList(start, start + type.field(label).leaves().size()));
      }
      cases.add(new Case(over, conditions, head));
    }
    // The last case of an if needs no test, so it should be the one whose test says the most.
    cases.sort(
        Comparator.comparingInt((Case c) -> -c.over().size())
            .thenComparingInt(c -> Terms.count(all(c.conditions().values()))));
    columns.put(field, cases);
  }

  /** The sets of generators that give every column a value. */
  private List<Set<Generator>> kinds() {
    Set<Set<Set<Generator>>> choices = new LinkedHashSet<>();
    for (List<Case> cases : columns.values()) {
      choices.add(new LinkedHashSet<>(cases.stream().map(Case::over).toList()));
    }
    Set<Set<Generator>> kinds = Set.of(Set.of());
    for (Set<Set<Generator>> choice : choices) {
      Set<Set<Generator>> extended = new LinkedHashSet<>();
      for (Set<Generator> kind : kinds) {
        for (Set<Generator> more : choice) {
          Set<Generator> both = new HashSet<>(kind);
          both.addAll(more);
          extended.add(both);
        }
      }
      if (choices.size() > 1 && extended.size() > MOST_KINDS) {
        return List.of();
      }
      kinds = extended;
    }
    return List.copyOf(kinds);
  }

  private static List<Set<Generator>> wider(Set<Generator> kind, List<Set<Generator>> kinds) {
    return kinds.stream().filter(other -> other.containsAll(kind) && !other.equals(kind)).toList();
  }

  /** The rows of one kind, which are those that no wider kind gives. */
  private Block block(Set<Generator> kind, List<Set<Generator>> kinds) {
    Map<List<Object>, Formula> conditions = conditions(kind);
    List<Formula> parts = new ArrayList<>(conditions.values());
    for (Set<Generator> other : wider(kind, kinds)) {
      List<Generator> further = inOrder(other);
      further.removeAll(kind);
      Map<List<Object>, Formula> join = conditions(other);
      join.keySet().removeAll(conditions.keySet());
      parts.add(Formulas.quantify(false, further, Formulas.not(all(join.values()))));
    }
    List<Item> head = new ArrayList<>();
    for (String label : row.labels()) {
      String column = key.contains(label) ? columns.keySet().iterator().next() : label;
      List<Case> cases = cases(column, kind);
      head.addAll(value(label, key.contains(label) ? cases.subList(0, 1) : cases, conditions));
    }
    return new Block(inOrder(kind), all(parts), head);
  }

  /** What the widest cases of the columns demand of every row, and that their keys agree. */
  private Map<List<Object>, Formula> conditions(Set<Generator> kind) {
    Map<List<Object>, Formula> found = new LinkedHashMap<>();
    List<Item> firstKey = null;
    for (Map.Entry<String, List<Case>> column : columns.entrySet()) {
      Case widest = cases(column.getKey(), kind).get(0);
      List<Case> alike =
          columns.values().stream()
              .flatMap(List::stream)
              .filter(other -> other.over().equals(widest.over()))
              .toList();
      for (Map.Entry<List<Object>, Formula> condition : widest.conditions().entrySet()) {
        Predicate<Case> shares = other -> other.conditions().containsKey(condition.getKey());
        if (alike.stream().allMatch(shares) || column.getValue().stream().allMatch(shares)) {
          found.put(condition.getKey(), condition.getValue());
        }
      }
      List<Item> ownKey = key.stream().flatMap(label -> leaves(widest, label).stream()).toList();
      firstKey = firstKey == null ? ownKey : firstKey;
      for (int i = 0; i < ownKey.size(); i++) {
        if (ownKey.get(i) instanceof Term ours && firstKey.get(i) instanceof Term theirs) {
          Formula same = Formulas.equality(true, ours, theirs);
          found.put(Fingerprint.of(same), same);
        }
      }
    }
    return found;
  }

  /** The leaves of a field: that of the first case whose own conditions hold. */
  private static List<Item> value(
      String label, List<Case> cases, Map<List<Object>, Formula> given) {
    List<Item> value = new ArrayList<>(leaves(cases.get(cases.size() - 1), label));
    for (int i = cases.size() - 2; i >= 0; i--) {
      Map<List<Object>, Formula> own = new LinkedHashMap<>(cases.get(i).conditions());
      own.keySet().removeAll(given.keySet());
      List<Item> yes = leaves(cases.get(i), label);
      for (int leaf = 0; leaf < value.size(); leaf++) {
        if (!yes.get(leaf).equals(value.get(leaf))) {
          value.set(leaf, Conditionals.choice(all(own.values()), yes.get(leaf), value.get(leaf)));
        }
      }
    }
    return value;
  }

  private static List<Item> leaves(Case source, String label) {
    return Objects.requireNonNull(source.head().get(label));
  }

  private List<Case> cases(String column, Set<Generator> kind) {
    return Objects.requireNonNull(columns.get(column)).stream()
        .filter(one -> kind.containsAll(one.over()))
        .toList();
  }

  private List<Generator> inOrder(Set<Generator> kind) {
    List<Generator> ordered = new ArrayList<>(generators.values());
    ordered.retainAll(kind);
    return ordered;
  }

  private static Formula all(Collection<Formula> parts) {
    return Formulas.junction(true, List.copyOf(parts));
  }
}
