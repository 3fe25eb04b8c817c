package beth.rewrite.refute;

import beth.nrc.Deadline;
import beth.rewrite.task.RewriteTask;
import beth.sql.Algebra;
import beth.sql.Catalog;
import beth.sql.Column;
import beth.sql.Constraint;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.print.SqlPrinter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Changes that may mend a refuted task. One is offered only if no pair of databases that has been
 * seen, and none that a short search finds, refutes the changed task.
 */
public final class RemedyCandidates {
  private static final int ROUNDS = 3;
  private static final int MOST_VIEWS = 3;
  private static final int MOST_NEAR = 12;
  private static final int MOST_PAIRED = 60;
  private static final int MOST_CONSTRAINTS = 3;

  private final RewriteTask task;
  private final Deadline deadline;
  private final Set<Relation> tables;
  private final List<Relation> near;
  private final Lineage lineage;
  private final List<DatabasePair> seen = new ArrayList<>();

  private RemedyCandidates(RewriteTask task, DatabasePair pair, Deadline deadline) {
    this.task = task;
    this.deadline = deadline;
    this.tables = Algebra.tables(task.query());
    Set<Column> wanted = new Lineage(List.of(task.query())).read();
    Map<Relation, Long> overlap = new LinkedHashMap<>();
    for (Relation input : task.inputs()) {
      Lineage own = new Lineage(List.of(Plan.Scan.of(input)));
      if (input.kind() == Relation.Kind.MATERIALIZED_VIEW
          && !Collections.disjoint(own.tables, tables)) {
        overlap.put(input, own.read().stream().mapToLong(c -> wanted.contains(c) ? 4 : -1).sum());
      }
    }
    this.near =
        overlap.keySet().stream()
            .sorted(Comparator.comparing(view -> -overlap.getOrDefault(view, 0L)))
            .limit(MOST_NEAR)
            .toList();
    this.lineage =
        new Lineage(
            Stream.concat(Stream.of(task.query()), near.stream().map(Plan.Scan::of)).toList());
    seen.add(pair);
  }

  /**
   * By kind: plain views to keep, constraints and changes to views, and tables to keep. Each remedy
   * is looked for only when it is asked for, which throws {@link Deadline.Expired} if the time is
   * up.
   */
  public static List<Stream<Remedy>> of(RewriteTask task, DatabasePair pair, Deadline deadline) {
    RemedyCandidates candidates = new RemedyCandidates(task, pair, deadline);
    return List.of(
        lazily(candidates::keepViews),
        Stream.concat(lazily(candidates::constraints), lazily(candidates::edits)),
        lazily(candidates::keepTables));
  }

  private static Stream<Remedy> lazily(Supplier<List<Remedy>> source) {
    return Stream.of(source).flatMap(remedies -> remedies.get().stream());
  }

  private boolean survives(RewriteTask changed) {
    deadline.check();
    if (seen.stream().anyMatch(pair -> pair.refutes(changed))) {
      return false;
    }
    SqlRefuter refuter = new SqlRefuter(changed, deadline);
    for (int round = 0; round < ROUNDS; round++) {
      Optional<DatabasePair> pair = refuter.search(round);
      if (pair.isPresent()) {
        seen.add(pair.get());
        return false;
      }
    }
    return true;
  }

  /** Single offers, or failing that one pair of them. */
  private List<Remedy> constraints() {
    List<List<Constraint>> offers = ForgottenConstraints.of(task.catalog(), lineage);
    List<Remedy> single = new ArrayList<>();
    Set<Constraint> enough = new HashSet<>();
    for (List<Constraint> offer : offers) {
      Remedy remedy = assuming(List.of(offer));
      if (single.size() < MOST_CONSTRAINTS
          && Collections.disjoint(offer, enough)
          && survives(remedy.task())) {
        single.add(remedy);
        enough.addAll(offer.size() == 1 ? offer : List.of());
      }
    }
    for (int later = 1; single.isEmpty() && later < Math.min(offers.size(), MOST_PAIRED); later++) {
      for (List<Constraint> earlier : offers.subList(0, later)) {
        // Two keys will mend almost anything, and are almost never true.
        if (Stream.of(earlier, offers.get(later))
            .anyMatch(offer -> !(offer.get(offer.size() - 1) instanceof Constraint.Unique))) {
          Remedy both = assuming(List.of(earlier, offers.get(later)));
          if (survives(both.task())) {
            return List.of(both);
          }
        }
      }
    }
    return single;
  }

  private Remedy assuming(List<List<Constraint>> offers) {
    Catalog catalog = task.catalog();
    String text =
        offers.stream()
            .map(
                offer ->
                    offer.stream()
                        .map(c -> SqlPrinter.constraint(c, catalog.dialect()) + ";")
                        .collect(Collectors.joining(" ")))
            .collect(Collectors.joining("\n"));
    return new Remedy(
        Remedy.Kind.CONSTRAINT,
        text,
        task.withCatalog(catalog.with(offers.stream().flatMap(List::stream).distinct().toList())));
  }

  /** To one view, or failing that to several. A view that others read is left alone. */
  private List<Remedy> edits() {
    Set<Relation> read = Algebra.scanned(task.query());
    task.catalog()
        .relations()
        .forEach(r -> r.definition().map(Algebra::scanned).ifPresent(read::addAll));
    List<ViewEdits> views =
        near.stream()
            .filter(view -> !read.contains(view))
            .limit(MOST_VIEWS)
            .flatMap(view -> ViewEdits.of(task, view).stream())
            .toList();
    List<Remedy> single = views.stream().flatMap(view -> edit(List.of(view)).stream()).toList();
    return single.isEmpty() && views.size() > 1 ? edit(views).stream().toList() : single;
  }

  /** The mildest kinds of edit that will do. */
  private Optional<Remedy> edit(List<ViewEdits> views) {
    List<ViewEdits.Edit> all =
        views.stream()
            .flatMap(view -> view.all().stream())
            .sorted(Comparator.comparing(ViewEdits.Edit::action))
            .toList();
    List<ViewEdits.Edit> removals =
        all.stream().filter(edit -> edit.action() == ViewEdits.Action.REMOVAL).toList();
    List<ViewEdits.Edit> aggregates =
        all.stream().filter(edit -> edit.action() == ViewEdits.Action.AGGREGATE).toList();
    Function<List<ViewEdits.Edit>, RewriteTask> apply =
        chosen -> {
          RewriteTask changed = task;
          for (ViewEdits view : views) {
            changed = view.apply(changed, chosen);
          }
          return changed;
        };
    for (List<ViewEdits.Edit> tier :
        Stream.of(aggregates, removals, all.subList(0, all.size() - removals.size()), all)
            .distinct()
            .toList()) {
      Optional<List<ViewEdits.Edit>> chosen = fewest(tier, apply);
      if (chosen.isPresent()) {
        String text =
            views.stream()
                .map(view -> view.phrase(chosen.get()))
                .filter(phrase -> !phrase.isEmpty())
                .collect(Collectors.joining(", and "));
        return Optional.of(new Remedy(Remedy.Kind.VIEW, text, apply.apply(chosen.get())));
      }
    }
    return Optional.empty();
  }

  private List<Remedy> keepViews() {
    return keep(
        task.catalog().relations().stream()
            .filter(view -> view.kind() == Relation.Kind.VIEW && !task.inputs().contains(view))
            .filter(view -> !Collections.disjoint(Algebra.tables(Plan.Scan.of(view)), tables))
            .limit(MOST_NEAR)
            .toList());
  }

  /** If possible one of the query's tables stays out, and then if possible one of facts. */
  private List<Remedy> keepTables() {
    List<Relation> others =
        lineage.tables.stream().filter(table -> !task.inputs().contains(table)).toList();
    Set<Relation> parents =
        others.stream()
            .flatMap(t -> task.catalog().constraints(t, Constraint.ForeignKey.class).stream())
            .map(Constraint.ForeignKey::parent)
            .collect(Collectors.toSet());
    for (Relation left :
        others.stream()
            .filter(tables::contains)
            .sorted(Comparator.comparing(parents::contains))
            .toList()) {
      List<Remedy> kept = keep(others.stream().filter(table -> table != left).toList());
      if (!kept.isEmpty()) {
        return kept;
      }
    }
    return keep(others.stream().filter(tables::contains).toList());
  }

  private List<Remedy> keep(List<Relation> relations) {
    Function<List<Relation>, RewriteTask> keeping =
        kept -> task.withInputs(Stream.concat(task.inputs().stream(), kept.stream()).toList());
    return fewest(relations, keeping).stream()
        .map(
            kept ->
                new Remedy(
                    Remedy.Kind.KEEP,
                    kept.stream()
                        .map(relation -> "--keep " + relation)
                        .collect(Collectors.joining(" ", "`", "`")),
                    keeping.apply(kept)))
        .toList();
  }

  /** If some changes survive together, those that cannot be spared. The last go first. */
  private <T> Optional<List<T>> fewest(List<T> changes, Function<List<T>, RewriteTask> apply) {
    if (changes.isEmpty() || !survives(apply.apply(changes))) {
      return Optional.empty();
    }
    List<T> needed = changes;
    for (int i = changes.size() - 1; i >= 0; i--) {
      List<T> fewer = new ArrayList<>(needed);
      fewer.remove(i);
      needed = !fewer.isEmpty() && survives(apply.apply(fewer)) ? fewer : needed;
    }
    return Optional.of(needed);
  }
}
